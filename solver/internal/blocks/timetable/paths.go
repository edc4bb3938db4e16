package timetable

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// Paths are the lines that a map needs for a day's schedules.
type Paths struct {
	Lines []orb.LineString `json:"lines"`
	// Trips has an index into Lines for each trip, or -1 if a terminal has no position.
	Trips []int `json:"trips"`
	// Drives has an index into Lines for each empty drive, by its terminals as "from>to".
	Drives map[string]int `json:"drives"`
}

// Paths gives trips their shapes, and the schedules' empty drives their streets. The rest are
// straight lines.
func (d *Day) Paths(schedules ...*model.Schedule) Paths {
	paths := Paths{Lines: []orb.LineString{}, Drives: map[string]int{}}
	indexes := map[string]int{}
	indexOf := func(key string, draw func() orb.LineString) int {
		if _, known := indexes[key]; !known {
			indexes[key] = -1
			if line := draw(); len(line) >= 2 {
				indexes[key], paths.Lines = len(paths.Lines), append(paths.Lines, line)
			}
		}
		return indexes[key]
	}
	shapes := d.readShapes()
	for i, trip := range d.Trips {
		index := -1
		if d.feed != nil {
			index = indexOf("shape "+d.origins[i].shape, func() orb.LineString { return shapes[d.origins[i].shape] })
		}
		if index < 0 {
			index = indexOf("trip "+pairKey(trip.From, trip.To), func() orb.LineString { return d.straight(trip.From, trip.To) })
		}
		paths.Trips = append(paths.Trips, index)
	}
	for _, schedule := range schedules {
		for _, block := range schedule.Blocks {
			for _, a := range block.Activities {
				if a.Kind != model.DrivingEmpty {
					continue
				}
				key := pairKey(a.From, a.To)
				if index := indexOf(key, func() orb.LineString { return d.driven(a.From, a.To) }); index >= 0 {
					paths.Drives[key] = index
				}
			}
		}
	}
	return paths
}

func pairKey(from, to int) string { return strconv.Itoa(from) + ">" + strconv.Itoa(to) }

func (d *Day) straight(from, to int) orb.LineString {
	if d.Terminals[from].At == nil || d.Terminals[to].At == nil {
		return nil
	}
	return orb.LineString{*d.Terminals[from].At, *d.Terminals[to].At}
}

func (d *Day) driven(from, to int) orb.LineString {
	start, hasStart := d.onStreets[from]
	end, hasEnd := d.onStreets[to]
	if hasStart && hasEnd {
		if leg, found := d.network.Router(nil).Path(start, end); found && len(leg.Line) >= 2 {
			return leg.Line
		}
	}
	return d.straight(from, to)
}

// readShapes gives the shapes of the day's trips. They are only drawn, so any that cannot be read
// are left to straight lines.
func (d *Day) readShapes() map[string]orb.LineString {
	if d.feed == nil {
		return nil
	}
	type vertex struct {
		sequence float64
		at       orb.Point
	}
	wanted := map[string][]vertex{}
	for _, origin := range d.origins {
		wanted[origin.shape] = nil
	}
	t := d.feed.open(&findings{}, "shapes.txt", anyRows, "shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence")
	for kept := 0; t.next(); {
		id := t.text("shape_id")
		vertices, isWanted := wanted[id]
		if !isWanted {
			continue
		}
		if at := parsePoint(t.text("shape_pt_lon"), t.text("shape_pt_lat")); at != nil {
			wanted[id] = append(vertices, vertex{t.number("shape_pt_sequence", 0, math.MaxInt32), *at})
		}
		if kept++; kept > mostKeptRows {
			return nil
		}
	}
	if t.errors > 0 {
		return nil
	}
	shapes := map[string]orb.LineString{}
	for id, vertices := range wanted {
		slices.SortStableFunc(vertices, func(a, b vertex) int { return cmp.Compare(a.sequence, b.sequence) })
		for _, v := range vertices {
			shapes[id] = append(shapes[id], v.at)
		}
	}
	return shapes
}
