package solver

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/schoolrun/catalogue"
)

// linkedFeed has two trips that end at b together, two that leave it, and a tram.
func linkedFeed(transfers string, changes texts) File {
	members := texts{
		"routes.txt":      "route_id,route_short_name,route_type\nr,7,3\nt,T,0\n",
		"trips.txt":       "route_id,service_id,trip_id\nr,week,p\nr,week,q\nr,week,x\nr,week,y\nt,week,tram\nr,fair,extra\n",
		"frequencies.txt": "", "transfers.txt": "from_trip_id,to_trip_id,transfer_type\n" + transfers,
		"stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" +
			"p,7:00:00,,a,1\np,7:20:00,,b,2\nq,7:00:00,,a,1\nq,7:20:00,,b,2\nx,7:20:00,,m,1\nx,7:40:00,,a,2\ny,11:00:00,,b,1\ny,11:20:00,,a,2\n" +
			"tram,8:00:00,,b,1\ntram,8:10:00,,a,2\nextra,8:00:00,,b,1\nextra,8:10:00,,a,2\n",
	}
	for name, text := range changes {
		members[name] = text
	}
	return smallFeed(members)
}

func describeBlocks(result *Blocks) string {
	var blocks []string
	for _, block := range result.Schedule.Blocks {
		var trips []string
		for _, a := range block.Activities {
			if a.Trip >= 0 {
				trips = append(trips, result.Timetable.Trips[a.Trip].ID)
			}
		}
		blocks = append(blocks, strings.Join(trips, " "))
	}
	return strings.Join(blocks, ", ")
}

func warningsOf(result *Blocks) (text string) {
	for _, warning := range result.Warnings {
		text += catalogue.Problem("en", warning)
	}
	return text
}

func memberOf(t *testing.T, result *Blocks, name string) string {
	t.Helper()
	written, err := result.Feed()
	if err != nil {
		t.Fatal(err)
	}
	archive, _ := zip.NewReader(bytes.NewReader(written.Data), int64(len(written.Data)))
	text, _ := fs.ReadFile(archive, name)
	return string(text)
}

func TestLinkedTripsShareABlock(t *testing.T) {
	settings := texts{"date": "2025-03-03", "layover_min": "5"}
	for _, c := range []struct{ transfers, blocks, warning string }{
		{"p,x,4\nq,y,5\np,x,4\np,extra,4\np,y,1\n", "p x, q y, tram", ""},
		{"q,x,5\nx,y,4\n", "p, q x y, tram", ""},
		{"p,y,5\np,x,4\nq,y,4\n", "p x, q y, tram", `row 2: The link from trip "p" to trip "y" is not kept: one of the two already`},
		{"p,x,4\nq,y,4\nx,p,4\ny,y,4\n", "p x, q y, tram", "row 4: 2 links, such as"},
		{"p,x,4\nq,y,4\nx,tram,4\n", "p x, q y, tram", "different kinds of vehicle"},
		{"p,x,4\nq,y,4\nx,zz,4\n", "p x, q y, tram", "lacks one of the two"},
	} {
		result := mustBlock(t, settings, linkedFeed(c.transfers, nil))
		expectEqual(t, describeBlocks(result), c.blocks)
		if got := warningsOf(result); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%q warns %q", c.transfers, got)
		}
		// The passengers for y are not taken to the garage, long though the wait is.
		expectEqual(t, result.Schedule.Totals.GarageReturns, 0)
	}
}

func TestTheJudgeAndTheMovesKeepLinks(t *testing.T) {
	files := tables("", "garage,A,5\n")
	files[0].Data = []byte("trip,from,depart,to,arrive,next\np,A,7:00,A,7:30,x\nq,A,7:01,A,7:02,\nx,A,7:35,A,8:00,\n")
	for _, foreign := range []string{"1,p\n2,q\n2,x\n", "1,p\n2,q\n3,x\n"} {
		verdict, err := timetableSession(nil, files...).Check(File{"blocks.csv", []byte("block,trip\n" + foreign)})
		if err != nil || len(verdict.Faults) != 1 || verdict.Faults[0].Code != "block_link_broken" {
			t.Errorf("%q: %+v, %v", foreign, verdict, err)
		}
	}
	result := mustBlock(t, texts{"buses": "1"}, files...)
	if blocks := describeBlocks(result); !strings.Contains(blocks, "p x") || len(result.Schedule.Blocks) != 1 {
		t.Errorf("got %s", blocks)
	}
}

func TestLinksOfFrequentTripsAreWrittenForEachDeparture(t *testing.T) {
	feed := linkedFeed("p,y,4\nq,x,2\n", texts{"frequencies.txt": "trip_id,start_time,end_time,headway_secs\np,7:00:00,8:30:00,1800\ny,7:00:00,8:30:00,1800\n"})
	expectEqual(t, memberOf(t, mustBlock(t, texts{"date": "2025-03-03"}, feed), "transfers.txt"),
		"from_trip_id,to_trip_id,transfer_type\np,y@07:30:00,4\np@07:30:00,y@08:00:00,4\nq,x,2\n")
}

func TestTheOldBlocksNameIsNotWrittenBesideANewOne(t *testing.T) {
	feed := smallFeed(texts{"trips.txt": "route_id,service_id,trip_id,block_id,block_name,block_code\nr,week,out,9,Ninth,N\nr,fair,extra,8,Eighth,E\n"})
	_, rows, _ := strings.Cut(memberOf(t, mustBlock(t, texts{"date": "2025-03-03"}, feed), "trips.txt"), "\n")
	expectEqual(t, rows, "r,week,out,20250303-1,20250303-1,\nr,fair,extra,8,Eighth,E\n")
}

func TestTripsOnDemandAreSetAsideByName(t *testing.T) {
	feed := func(header, rows string) File {
		return smallFeed(texts{"frequencies.txt": "", "stop_times.txt": "trip_id,stop_sequence," + header + "\n" + rows})
	}
	// The first leaves its road for those who ask, but has fixed ends. The fair has nothing to chain.
	const rows = "out,1,a,7:00:00,,,\nout,2,,,,zone,7:05:00\nout,3,b,24:20:00,,,\n" +
		"night,1,a,8:00:00,,,\nnight,2,,,,zone,8:00:00\noften,1,a,,,,9:00:00\nextra,1,,,,zone,\nextra,2,,,,zone,\n"
	var result *Blocks
	for _, columns := range []string{"location_id,start_pickup_drop_off_window", "location_group_id,start_pickup_dropoff_window"} {
		result = mustBlock(t, nil, feed("stop_id,arrival_time,departure_time,"+columns, rows))
		expectEqual(t, []any{describeBlocks(result), result.Timetable.Date}, "[out 2025-03-03]")
		if got := warningsOf(result); !strings.Contains(got, "2 trips run on demand") || !strings.HasSuffix(got, "night, often") {
			t.Error(got)
		}
	}
	if _, err := timetableSession(nil, feed("location_id", "out,1,zone\nout,2,zone\n")).Blocks(); !strings.Contains(fmt.Sprint(err), "Every trip of the feed runs on demand") {
		t.Error(err)
	}

	file, err := result.Workbook("pt")
	if err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(file.Data))
	if err != nil {
		t.Fatal(err)
	}
	for sheet, want := range (texts{
		"Viagens": "[[1 out 7 Praça 7:00:00 North 24:20:00 0 0 0 0]]", "Ônibus": "[[1 7:00:00 24:27:00 1 1040 7 0 0 0]]",
		"Fora dos blocos": "[[night É sob demanda.] [often É sob demanda.]]",
	}) {
		got, err := book.GetRows(sheet)
		if err != nil {
			t.Fatal(err)
		}
		expectEqual(t, got[1:], want)
	}
	if verdict, err := timetableSession(nil, feed("stop_id,arrival_time,departure_time,location_id,start_pickup_drop_off_window", rows)).Check(file); err != nil || verdict.Faults != nil {
		t.Error(verdict, err)
	}
}

func TestTheDemoTimetableHasPeaksAndRunsPastMidnight(t *testing.T) {
	result := mustBlock(t, nil, DemoTimetable()...)
	expectEqual(t, []any{warningsOf(result), result.Notes[len(result.Notes)-1].Code}, "[ driving_from_streets]")
	if totals := result.Schedule.Totals; totals.GarageReturns == 0 || totals.Buses < 8 || totals.Buses > 16 || !strings.Contains(string(result.CSV().Data), ",25:") {
		t.Errorf("%+v", totals)
	}
}
