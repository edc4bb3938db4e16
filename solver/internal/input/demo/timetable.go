//go:build !core

package demo

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/model"
)

// busLine runs both ways between two stops.
type busLine struct {
	name, from, to string
	path           []flat.Vec
	periods        []period
}

// period has departures at a steady interval. Its times are in minutes.
type period struct{ first, last, every int }

func (t *town) busLines() []busLine {
	south, east, north, west := xy(0, -20), xy(440, 330), xy(-20, 760), xy(-460, 330)
	westCross, eastCross, southCross, mill := xy(-1300, 560), xy(1400, 680), xy(-30, -750), xy(-1640, -800)
	across := slices.Concat(t.along("Western Road", xy(-2000, 820), west), t.along("High Street", west, east), t.along("Eastgate", east, xy(2200, 790)))
	down := slices.Concat(t.along("North Road", xy(120, 1500), north), t.along("Market Street", north, south), t.along("Bridge Street", south, xy(120, -1350)))
	round := slices.Concat(t.along("Mill Road", mill, westCross), t.along("Heath Avenue", westCross, eastCross), t.along("Ferry Road", eastCross, xy(1350, -620)))
	valley := slices.Concat(t.along("Valley Road", mill, southCross), t.along("Brook Road", southCross, xy(2400, -1280)))
	allDay := []period{{360, 400, 20}, {420, 540, 12}, {570, 930, 30}, {960, 1104, 12}, {1130, 1340, 30}}
	return []busLine{
		{"1", "Westfield", "Eastfield", across, allDay},
		{"2", "North Cross", "The Common", down, allDay},
		{"3", "Millbrook", "Ferry Steps", round, []period{{395, 1235, 40}}},
		{"4", "Millbrook", "Brookham", valley, []period{{410, 530, 20}, {950, 1090, 20}}},
		{"N", "Westfield", "Eastfield", across, []period{{1380, 1500, 60}}},
	}
}

// along gives a main road between its vertices nearest to two points.
func (t *town) along(road string, from, to flat.Vec) []flat.Vec {
	line := slices.Clone(t.streets[slices.IndexFunc(t.streets, func(s *street) bool { return s.name == road })].line)
	from, to = t.vertexOf(road, from), t.vertexOf(road, to)
	if slices.Index(line, from) > slices.Index(line, to) {
		slices.Reverse(line)
	}
	return line[slices.Index(line, from) : slices.Index(line, to)+1]
}

// TimetableFiles gives the town's streets, and its public buses as a GTFS feed.
func TimetableFiles() []intake.File {
	t, feed := build(), feedFiles{}
	feed.add("agency.txt", "agency_name,agency_url,agency_timezone", "Alderford Buses,https://example.org,America/Chicago")
	feed.add("calendar.txt", "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date", "weekday,1,1,1,1,1,0,0,20260105,20351228")
	stops := map[string]flat.Vec{"garage": t.vertexOf("Mill Road", xy(-1610, -350))}
	for _, line := range t.busLines() {
		stops[line.from], stops[line.to] = line.path[0], line.path[len(line.path)-1]
		feed.add("routes.txt", "route_id,route_short_name,route_type", "%[1]s,%[1]s,3", line.name)
		feed.addTrips(line, "out", 0)
		line.from, line.to, line.path = line.to, line.from, slices.Clone(line.path)
		slices.Reverse(line.path)
		feed.addTrips(line, "back", 18)
	}
	for _, id := range slices.Sorted(maps.Keys(stops)) {
		name := id
		if id == "garage" {
			name = "South garage"
		}
		feed.add("stops.txt", "stop_id,stop_name,stop_lon,stop_lat", "%s,%s,%s", id, name, appendPosition(nil, townPlane(), stops[id]))
	}
	return []intake.File{t.streetsAsFile(), {Name: "alderford-timetable.zip", Data: feed.zip()}}
}

type feedFiles map[string][]byte

func (f feedFiles) add(name, header, row string, values ...any) {
	if f[name] == nil {
		f[name] = []byte(header + "\n")
	}
	f[name] = fmt.Appendf(f[name], row+"\n", values...)
}

func (f feedFiles) addTrips(line busLine, direction string, laterMin int) {
	const metresPerMin = 280
	shape, lengthM := line.name+"-"+direction, 0.0
	for i, at := range line.path {
		f.add("shapes.txt", "shape_id,shape_pt_lon,shape_pt_lat,shape_pt_sequence", "%s,%s,%d", shape, appendPosition(nil, townPlane(), at), i)
		lengthM += at.To(line.path[max(0, i-1)])
	}
	for _, p := range line.periods {
		for minute := p.first + laterMin; minute <= p.last+laterMin; minute += p.every {
			id := fmt.Sprintf("%s-%02d%02d", shape, minute/60, minute%60)
			f.add("trips.txt", "route_id,service_id,trip_id,shape_id", "%s,weekday,%s,%s", line.name, id, shape)
			for i, stop := range []string{line.from, line.to} {
				time := model.Clock(60 * (minute + i*int(lengthM/metresPerMin)))
				f.add("stop_times.txt", "trip_id,arrival_time,departure_time,stop_id,stop_sequence", "%s,%s,%s,%s,%d", id, time, time, stop, i+1)
			}
		}
	}
}

func (f feedFiles) zip() []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	// Writing to memory cannot fail.
	for _, name := range slices.Sorted(maps.Keys(f)) {
		member, _ := archive.Create(name)
		_, _ = member.Write(f[name])
	}
	_ = archive.Close()
	return packed.Bytes()
}
