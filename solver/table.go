package solver

import (
	"slices"

	"example.com/schoolrun/solver/internal/instances/instance"
	"example.com/schoolrun/solver/internal/school/optimise"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Table states a session's input as a plain vehicle routing problem, so that another solver can be
// given the very lengths and durations that Schoolrun searches on.
type Table struct {
	// Places is the number of places. Those of a benchmark instance are numbered as in its solutions.
	Places int
	// Length is what a leg is priced by. Duration is what it counts towards a vehicle's MaxDuration,
	// with the time spent at its end. On streets they are metres and seconds.
	Length, Duration func(from, to int) float64
	// Whole says that all lengths are integers.
	Whole    bool
	Visits   []TableVisit
	Vehicles []TableVehicle
}

// TableVisit is a place that one vehicle must visit.
type TableVisit struct{ Place, Load int }

// TableVehicle is a number of like vehicles that drive from the place Start to the place End.
type TableVehicle struct {
	Start, End int
	// Count and MaxDuration are 0 for no limit.
	Count, Capacity int
	// A route costs FixedCost plus UnitCost times its length.
	FixedCost, UnitCost, MaxDuration float64
}

// Table gives the input as a [Table]. That is possible for a benchmark instance without a choice of
// stops or a chaining of runs, and for the morning of one school whose pupils do not walk.
func (s *Session) Table() (table *Table, err error) {
	defer guard(&err)
	work, err := s.readyTask()
	if err != nil {
		return nil, err
	}
	switch work := work.(type) {
	case *instanceTask:
		if work.instance.Kind == instance.Capacitated {
			return instanceTable(work.instance), nil
		}
	case *schoolTask:
		if isPlainMorning(work.district) {
			return morningTable(optimise.TravelTable(work.town())), nil
		}
	}
	return nil, refusal("no_plain_table", nil)
}

func instanceTable(in *instance.Instance) *Table {
	table := &Table{
		Places: len(in.Nodes), Whole: in.Rounded, Length: in.Distance,
		Duration: func(from, to int) float64 {
			if from == to {
				return 0
			}
			return in.Distance(from, to) + in.Nodes[to].Service
		},
	}
	for place, node := range in.Nodes {
		if !slices.Contains(in.Depots, place) {
			table.Visits = append(table.Visits, TableVisit{place, node.Demand})
		}
	}
	for _, v := range in.Fleet {
		table.Vehicles = append(table.Vehicles, TableVehicle{v.Depot, v.Depot, v.Count, v.Capacity, v.FixedCost, v.UnitCost, v.MaxDuration})
	}
	return table
}

func isPlainMorning(d *locality.District) bool {
	return len(d.Schools) == 1 && slices.Equal(d.Rules.Periods, []model.Period{model.Morning}) &&
		!slices.ContainsFunc(d.Pupils, func(p model.Pupil) bool { return p.Stop == "" && d.Rules.WalkLimitM(&p) > 0 })
}

// morningTable gives each garage two places, so that a route's duration is its first pupil's ride:
// leaving the one takes no time, and the way to the other leads past the school, where time stops.
func morningTable(t optimise.Tabulated) *Table {
	type place struct {
		index, serviceS int
		start, end      bool
	}
	var places []place
	table := &Table{Whole: true}
	for _, stop := range t.Stops {
		table.Visits = append(table.Visits, TableVisit{len(places), stop.Pupils})
		places = append(places, place{index: stop.Index, serviceS: stop.ServiceS})
	}
	for _, bus := range t.Buses {
		garage := place{index: bus.Garage, start: true}
		if !slices.Contains(places, garage) {
			places = append(places, garage, place{index: bus.Garage, end: true})
		}
		start := slices.Index(places, garage)
		table.Vehicles = append(table.Vehicles, TableVehicle{
			start, start + 1, 1, bus.Seats, bus.CostPerDay, bus.CostPerKm / 1000, float64(t.MaxRideS),
		})
	}
	leg := func(from, to int) (metres, seconds int32) {
		a, b := places[from], places[to]
		switch {
		case from == to || a.end || b.start || a.start && b.end:
			return 0, 0
		case a.start:
			return t.Metres[a.index][b.index], 0
		case b.end:
			return t.Metres[a.index][t.School] + t.Metres[t.School][b.index], t.Seconds[a.index][t.School]
		}
		return t.Metres[a.index][b.index], t.Seconds[a.index][b.index] + int32(b.serviceS)
	}
	table.Places = len(places)
	table.Length = func(from, to int) float64 {
		metres, _ := leg(from, to)
		return float64(metres)
	}
	table.Duration = func(from, to int) float64 {
		_, seconds := leg(from, to)
		return float64(seconds)
	}
	return table
}
