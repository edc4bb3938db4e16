package solver

import (
	"slices"

	"example.com/schoolrun/solver/internal/instance"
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
	if work, is := work.(*instanceTask); is && work.instance.Kind == instance.Capacitated {
		return instanceTable(work.instance), nil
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
