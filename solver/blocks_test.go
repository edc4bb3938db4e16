package solver

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver/internal/blocks/timetable"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

type texts = map[string]string

func timetableSession(settings texts, files ...File) *Session {
	session := &Session{}
	session.Add(files...)
	session.Configure(Config{Job: JobTimetable, Settings: settings})
	return session
}

func mustBlock(t *testing.T, settings texts, files ...File) *Blocks {
	t.Helper()
	result, err := timetableSession(settings, files...).Blocks()
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func sharedTimetable(t *testing.T, names ...string) (files []File) {
	t.Helper()
	for _, name := range names {
		data, err := os.ReadFile(shareddata.Path(t, "timetables/"+name))
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, File{name, data})
	}
	return files
}

// smallFeed lies in a folder of its zip. Stops a and a2 are 11 m apart, and b is 2.2 km north.
func smallFeed(changes texts) File {
	members := texts{
		"stops.txt":          "\ufeffstop_id,stop_name,stop_lat,stop_lon\na,Pra\xe7a,50,10\na2,Across,50.0001,10\nb,North,50.02,10\nm,Middle,50.01,10\n",
		"routes.txt":         "route_id,route_short_name,route_type\nr,7,3\n",
		"calendar.txt":       "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nweek,1,1,1,1,1,0,0,20250303,20250316\n",
		"calendar_dates.txt": "service_id,date,exception_type\nweek,20250304,2\nfair,20250306,1\nfair,20250309,1\n",
		"trips.txt":          "route_id,service_id,trip_id,shape_id\nr,week,out,s\nr,week,night,\nr,week,often,\nr,fair,extra,\n",
		"frequencies.txt":    "trip_id,start_time,end_time,headway_secs\noften,09:00:00,09:30:00,600\n",
		"shapes.txt":         "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\ns,50.02,10,10\ns,50,10,1\ns,50.01,10.01,2\n",
		"stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nout,7:20:00,,b,10\nout,,,m,2\nout,,7:00:00,a,1\n" +
			"night,23:50:00,23:50:00,b,1\nnight,24:10:00,24:10:00,a2,2\noften,00:00:00,00:00:00,a,1\noften,00:15:00,00:15:00,a2,2\n" +
			"extra,12:00:00,12:00:00,a,1\nextra,12:20:00,12:20:00,b,2\n",
	}
	maps.Copy(members, changes)
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if members[name] != "" {
			member, _ := archive.Create("city/" + name)
			_, _ = member.Write([]byte(members[name]))
		}
	}
	_ = archive.Close()
	return File{"feed.zip", packed.Bytes()}
}

func tables(trips, drives string) []File {
	return []File{{"trips.csv", []byte("trip,line,from,depart,to,arrive\n" + trips)}, {"deadheads.csv", []byte("from,to,minutes\n" + drives)}}
}

func expectEqual(t *testing.T, got, want any) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestGeneratedTimetablesReachTheirOptima(t *testing.T) {
	for name, want := range (texts{"town-309": "35 11036", "city-2732": "228 56492"}) {
		totals := mustBlock(t, nil, sharedTimetable(t, name+"/trips.csv", name+"/deadheads.csv")...).Schedule.Totals
		expectEqual(t, fmt.Sprint(totals.Buses, totals.Cost), want)
	}
}

func TestRealFeedsAreBlockedAndWrittenBack(t *testing.T) {
	for _, c := range []struct {
		name, date string
		trips, own int
	}{{"umich_ann_arbor.zip", "2022-01-05", 1428, 83}, {"poa_eptc.zip", "", 2374, 0}, {"spo.zip", "", 7948, 0}} {
		settings := texts{"date": c.date}
		result := mustBlock(t, settings, sharedTimetable(t, c.name)...)
		totals := result.Schedule.Totals
		expectEqual(t, totals.Trips, c.trips)
		if c.own > 0 && (result.Own.Totals.Buses != c.own || totals.Buses > c.own) {
			t.Errorf("%s: %d buses beside the operator's %d", c.name, totals.Buses, result.Own.Totals.Buses)
		}
		written, err := result.Feed()
		if err != nil {
			t.Fatal(err)
		}
		expectEqual(t, mustBlock(t, settings, written).Own.Totals, totals)
	}
}

func TestAFeedGivesTheTripsOfItsDate(t *testing.T) {
	weekday := "out 07:00:00-07:20:00, night 23:50:00-24:10:00, often 09:00:00-09:15:00, " +
		"often@09:10:00 09:10:00-09:25:00, often@09:20:00 09:20:00-09:35:00"
	for date, want := range (texts{
		"2025-03-03": weekday, "20250314": weekday, "2025-03-09": "extra 12:00:00-12:20:00", "": weekday + ", extra 12:00:00-12:20:00",
	}) {
		var trips []string
		for _, trip := range mustBlock(t, texts{"date": date}, smallFeed(nil)).Timetable.Trips {
			trips = append(trips, fmt.Sprintf("%s %v-%v", trip.ID, trip.Depart, trip.Arrive))
		}
		expectEqual(t, strings.Join(trips, ", "), want)
	}
}

func TestTheReplyHasWhatAMapAndATimelineNeed(t *testing.T) {
	session := &Session{}
	session.Add(smallFeed(nil))
	session.Configure(Config{Settings: texts{"garage": "10.02,50", "max_ride_min": "45"}})
	reply, err := session.Handle("blocks", nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	var got struct {
		requests.TimetableView
		Schedule model.Schedule
		Paths    timetable.Paths
	}
	if err := json.Unmarshal(reply.Body, &got); err != nil {
		t.Fatal(err)
	}
	expectEqual(t, *got.Calendar, "{2025-03-03 2025-03-14 2025-03-06}")
	expectEqual(t, []any{got.Date, got.Notes[0].Code, got.Driving}, "[2025-03-06 timetable_busiest_date {0 0 6 0}]")
	expectEqual(t, []any{got.Terminals[0].Name, got.Terminals[0].Stops, *got.Terminals[got.Garage].At}, "[Praça [a a2] [10.02 50]]")
	expectEqual(t, got.Paths.Lines[got.Paths.Trips[0]], "[[10 50] [10.01 50.01] [10 50.02]]")
	expectEqual(t, got.Schedule.Blocks[0].Activities[0], "{empty 06:55:00 07:00:00 2 0 -1}")
	expectEqual(t, got.Paths.Lines[got.Paths.Drives["2>0"]], "[[10.02 50] [10 50]]")
}

func TestDrivingComesFromTheBestSource(t *testing.T) {
	detour := File{"streets.geojson", []byte(`{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"highway":"residential"},
		"geometry":{"type":"LineString","coordinates":[[10,50],[10.1,50],[10.1,50.02],[10,50.02]]}}]}`)}
	table := File{"deadheads.csv", []byte("from;to;minutes\na2;b;12,5\n")}
	drive := func(files ...File) (int, string) {
		result := mustBlock(t, texts{"date": "2025-03-03"}, append(files, smallFeed(nil))...)
		return result.Timetable.Drive(1, 0), result.Notes[len(result.Notes)-1].Code
	}
	expectEqual(t, fmt.Sprint(drive()), "420driving_from_straight_lines")
	expectEqual(t, fmt.Sprint(drive(detour, table)), "750driving_from_table")
	if seconds, note := drive(detour); seconds < 1200 || note != "driving_from_streets" {
		t.Errorf("16 km of streets take %d s, by %s", seconds, note)
	}
}

func TestTheWrittenFeedKeepsOtherDatesAndHasTheMoves(t *testing.T) {
	feed := smallFeed(texts{"trips.txt": "route_id,service_id,trip_id,block_id\nr,week,often,\nr,fair,extra,20250303-1\n"})
	written, err := mustBlock(t, texts{"date": "2025-03-03", "buses": "1"}, feed).Feed()
	if err != nil {
		t.Fatal(err)
	}
	archive, _ := zip.NewReader(bytes.NewReader(written.Data), int64(len(written.Data)))
	for name, want := range (texts{
		"trips.txt":       "r,week,often,20250303-b1\nr,week,often@09:10:00,20250303-b1\nr,week,often@09:20:00,20250303-b1\nr,fair,extra,20250303-1\n",
		"stop_times.txt":  "often,08:55:00,08:55:00,a,1\noften@09:10:00,09:10:00,09:10:00,a,1\noften@09:20:00,09:25:00,09:25:00,a,1\n",
		"frequencies.txt": "headway_secs\n", "routes.txt": "r,7,3\n",
	}) {
		got, err := fs.ReadFile(archive, name)
		if err != nil || !strings.Contains(string(got), want) || name == "frequencies.txt" && !strings.HasSuffix(string(got), want) {
			t.Errorf("%s: %v\n%s", name, err, got)
		}
	}
}

func TestFormulasStayTextAndReadBack(t *testing.T) {
	session := timetableSession(nil, tables("=1+1,@L,+A,07:00,+A,07:30\n", "garage,+A,5\n")...)
	result, err := session.Blocks()
	if err != nil {
		t.Fatal(err)
	}
	_, row, _ := strings.Cut(string(result.CSV().Data), "\n")
	expectEqual(t, row, "1,'=1+1,'@L,'+A,07:00:00,'+A,07:30:00,5,0,0,0\n")
	if verdict, err := session.Check(result.CSV()); err != nil || verdict.Faults != nil {
		t.Error(verdict, err)
	}
}

func TestBadTimetablesAreNamed(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, _ = archive.CreateRaw(&zip.FileHeader{Name: "trips.txt", UncompressedSize64: 1 << 40})
	_ = archive.Close()
	const trip, drive = "t1,L,A,07:00,A,07:30\n", "garage,A,5\n"
	feed := func(changes texts) []File { return []File{smallFeed(changes)} }
	times := func(rows string) []File {
		return feed(texts{"stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" + rows})
	}
	for _, c := range []struct {
		files    []File
		settings texts
		want     string
	}{
		{tables(trip+"t2,L,A,23:50,A,00:10\n", drive), nil, `trips.csv, row 3: Trip "t2" ends at 00:10:00, before it starts`},
		{tables(trip+"t2,L,A,08:00,Z,08:10\n", drive), nil, `trips.csv, row 3: Trip "t2" uses the terminal "Z"`},
		{tables(trip+trip, drive), nil, `row 3: Trip "t1" is listed twice`},
		{tables("t1,L,A,7h,A,07:30\n", drive), nil, `row 2: depart is "7h"`},
		{tables("t1,L,A\n", drive), nil, `row 2: "to" is empty`},
		{tables("\"t1,L,A\n", drive), nil, "row 2: A quotation mark"},
		{tables("", drive), nil, "no trip"},
		{tables(trip, "garage,A,NaN\n"), nil, `deadheads.csv, row 2: minutes is "NaN"`},
		{tables(trip, "depot,A,5\n"), nil, `No place is named "garage"`},
		{tables(trip, drive)[:1], nil, "need their empty driving times"},
		{tables(trip, drive)[1:], nil, "There are no trips"},
		{tables(trip, drive), texts{"layover": "5"}, `no setting "layover"`},
		{tables(trip, drive), texts{"prefer": "L"}, `preference "L"`},
		{tables(trip, drive), texts{"buses": "1.5"}, `buses is "1.5"`},
		{append(feed(nil), tables(trip, drive)...), nil, "one timetable at a time"},
		{[]File{{"trips.csv", []byte("trip,from,to\n")}}, nil, `column "depart" is missing`},
		{[]File{{"feed.zip", []byte("hello")}}, nil, "feed.zip: This is not a timetable"},
		{[]File{{"feed.zip", smallFeed(nil).Data[:1500]}}, nil, "cannot be unpacked"},
		{[]File{{"feed.zip", bomb.Bytes()}}, nil, "larger than 1024 MB"},
		{feed(nil), texts{"date": "2025-03-04"}, "No trip runs on 2025-03-04. The feed has service from 2025-03-03 to 2025-03-14"},
		{feed(nil), texts{"date": "2025-02-30"}, `"2025-02-30" is not a date`},
		{feed(nil), texts{"garage": "50,10"}, "longitude first"},
		{feed(nil), texts{"garage": "yard"}, `garage "yard"`},
		{feed(texts{"stops.txt": ""}), nil, "has no stops.txt"},
		{feed(texts{"stops.txt": "stop_id\n" + strings.Repeat("x", 2<<20)}), nil, "a row that is too long"},
		{feed(texts{"frequencies.txt": "trip_id,start_time,end_time,headway_secs\nout,0:00:00,99:00:00,1\n"}), nil, "at most 200000"},
		{feed(texts{"frequencies.txt": "trip_id,start_time,end_time,headway_secs\nout,0:00:00,9:00:00,0\n"}), nil, `headway_secs is "0"`},
		{times("out,8:00:00,,a,1\nout,7:00:00,,b,2\n"), nil, `feed.zip/stop_times.txt, row 3: Trip "out" ends at 07:00:00`},
		{times("out,8:00:00,,a,1\nout,9:00:00,,zz,2\n"), nil, `Trip "out" begins or ends at the stop "zz"`},
		{times("out,8:00:00,,a,1\nout,,,b,2\n"), nil, `Trip "out" has no readable time at the stop "b"`},
	} {
		_, err := timetableSession(c.settings, c.files...).Blocks()
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "{") {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	warning := mustBlock(t, nil, times("out,8:00:00,,a,1\nout,9:00:00,,b,2\n")...).Warnings[0]
	expectEqual(t, catalogue.Problem("en", warning),
		`feed.zip/trips.txt, row 3: 2 trips have fewer than two rows in stop_times.txt, and are in no block: night, often`)
}
