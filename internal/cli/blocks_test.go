package cli

import (
	"strings"
	"testing"
)

func TestBlocks(t *testing.T) {
	enterTown(t, map[string]string{
		"trips.csv":     "trip,line,from,depart,to,arrive\n1,X,A,07:00,B,07:30\n2,Y,A,07:33,B,08:00\n3,X,B,12:00,A,12:30\n",
		"deadheads.csv": "from,to,minutes\ngarage,A,10\ngarage,B,12\nA,B,5\n",
		"late.csv":      "block,trip\nx,1\nx,2\nx,3\n",
	})
	const command = "blocks trips.csv deadheads.csv"
	if got := expect(t, 0, "from the table", command); !strings.HasPrefix(got.stdout, "block,trip,") || strings.Count(got.stdout, "\n") != 4 {
		t.Errorf("blocks:\n%s", got.stdout)
	}
	expect(t, 0, "Trip 1: 2 min earlier, from 07:00:00 to 06:58:00", command+" --buses 1")
	expect(t, 0, "Preferred links met                 1", command+" --buses 1 --prefer X>Y")
	expect(t, 0, `the line "Z"`, command+" --prefer X>Z -o blocks.csv")
	expect(t, 0, "In the garage between trips (min)   216", command+" -o blocks.xlsx")
	expect(t, 0, "", "check blocks.xlsx trips.csv deadheads.csv")
	expect(t, 0, "moves trips by 2 min in all", command+" --buses 1 --method boost")
	expect(t, 0, "", "check blocks.csv trips.csv deadheads.csv")
	if got := expect(t, 1, "", "check late.csv trips.csv deadheads.csv"); !strings.Contains(got.stdout, `2 min late for trip "2"`) {
		t.Errorf("verdict:\n%s", got.stdout)
	}
	expect(t, 1, "only if the timetable is a GTFS feed", command+" --feed out.zip")
	expect(t, 1, "trips.csv", command+" -o trips.csv")
	expect(t, 2, "buses", command+" --buses 0")
	expect(t, 2, "--feed", command+" --feed x -o x")
}
