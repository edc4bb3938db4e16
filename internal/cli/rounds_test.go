package cli

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

func TestTodaysRoundsAreComparedFittedAndPlannedAnew(t *testing.T) {
	street := func(name, line string) string {
		return `{"type":"Feature","properties":{"highway":"residential","name":"` + name + `"},"geometry":{"type":"LineString","coordinates":` + line + `}}`
	}
	const today = "Crew,Where\nNorth,Mill Rd\nSouth,High St\n"
	enterTown(t, map[string]string{
		"streets.geojson": `{"type":"FeatureCollection","features":[` + street("High Street", "[[9,45],[9.004,45]]") + "," +
			street("Mill Road", "[[9.004,45],[9.004,45.003]]") + "," + street("Oak Lane", "[[9.004,45],[9.006,45]]") + "]}",
		"zone.geojson": `{"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[[8.9,44.9],[9.1,44.9],[9,45.1],[8.9,44.9]]]}}`,
		"today.csv":    today,
	})
	const input, search = " streets.geojson zone.geojson", " --iterations 300 --workers 1"
	expect(t, 0, "no truck -> ", "collect --from today.csv -o fitted.geojson"+input)
	expect(t, 0, "Every street keeps its truck", "collect --from fitted.geojson -o fitted.geojson"+input)
	expect(t, 0, "Served: 100%", "collect --from today.csv --replan -o new.geojson"+input+search)

	got := expect(t, 0, "not for the same work", "compare today.csv new.geojson"+input)
	if first := strings.Fields(strings.Split(got.stdout, "\n")[1]); strings.Join(first, " ") != "Trucks 2 1 -1" {
		t.Errorf("comparison:\n%s", got.stdout)
	}
	var sides []struct{ Figures struct{ Seconds int } }
	got = expect(t, 0, "", "compare new.geojson --json --what-if collect_kmh=3"+input+search)
	if err := json.Unmarshal([]byte(got.stdout), &sides); err != nil || sides[1].Figures.Seconds <= sides[0].Figures.Seconds {
		t.Errorf("%v:\n%s", err, got.stdout)
	}

	expect(t, 2, "--from", "collect --replan"+input)
	expect(t, 1, "today.csv", "collect --from today.csv -o today.csv"+input)
	if kept, _ := os.ReadFile("today.csv"); string(kept) != today {
		t.Error("the table was overwritten")
	}
}
