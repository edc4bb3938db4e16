package fleet

import (
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/engine/flow"
	"example.com/schoolrun/solver/model"
)

// Assignment gives the areas their vehicles, for one estimate of the loads.
type Assignment struct {
	Load string `json:"load"` // ts: "low" | "mean" | "high"
	// Jobs has one for each area, in their order.
	Jobs  []Job   `json:"jobs"`
	Trips int     `json:"trips"`
	Cost  float64 `json:"cost"`
}

// Job is an area and the vehicle that serves it, if any does.
//
//ts:name FleetJob
type Job struct {
	Area    string  `json:"area"`
	Load    float64 `json:"load"`
	Vehicle string  `json:"vehicle,omitempty"`
	Trips   int     `json:"trips"`
	Cost    float64 `json:"cost"`
}

// mostTrips is far more than a day holds. An area that needs more has its load in another unit.
const mostTrips = 200

// trips gives the trips that a vehicle needs for an area, or 0 if it cannot serve it. Even an area
// with no load is visited.
func (a *Area) trips(v *Vehicle, level int) int {
	capacity := scaled(v.Capacity, thousandths)
	trips := max(1, (scaled(a.Loads[level], thousandths)+capacity-1)/capacity)
	if trips > int64(a.MostTrips) || v.Wheelchairs < a.Wheelchairs {
		return 0
	}
	return int(trips)
}

// assign serves as many areas as can be served, at the least sum of trips times cost.
func assign(working []*Entry, areas []Area, level int) Assignment {
	const unserved = int64(mostRows) * mostTrips * mostCost * cents
	costs := make([][]int64, len(areas))
	for a := range areas {
		costs[a] = slices.Repeat([]int64{unserved}, max(len(working), len(areas)))
		for v, entry := range working {
			if trips := areas[a].trips(&entry.Vehicle, level); trips > 0 {
				costs[a][v] = int64(trips) * scaled(entry.Cost, cents)
			}
		}
	}
	result := Assignment{Load: Levels()[level]}
	for a, v := range flow.Assign(costs) {
		job := Job{Area: areas[a].ID, Load: areas[a].Loads[level]}
		if costs[a][v] != unserved {
			job.Vehicle, job.Trips, job.Cost = working[v].ID, areas[a].trips(&working[v].Vehicle, level), float64(costs[a][v])/cents
		}
		result.Jobs = append(result.Jobs, job)
		result.Trips += job.Trips
		result.Cost = rounded(result.Cost+job.Cost, cents)
	}
	return result
}

// explainUnserved names the areas with no vehicle at the mean load, and any more at the high one.
func (d *Day) explainUnserved(r *Roster) {
	var left []string
	for a, area := range d.Areas {
		if r.Assignments[meanLoad].Jobs[a].Vehicle != "" {
			continue
		}
		suits := func(v Vehicle) bool { return area.trips(&v, meanLoad) > 0 }
		roomless := area
		roomless.Wheelchairs = 0
		switch {
		case slices.ContainsFunc(d.Vehicles, suits):
			left = append(left, area.ID)
		case slices.ContainsFunc(d.Vehicles, func(v Vehicle) bool { return roomless.trips(&v, meanLoad) > 0 }):
			r.fail("roster_area_wheelchairs", model.Values{"name": area.ID, "count": area.Wheelchairs})
		default:
			r.fail("roster_area_too_heavy", model.Values{"name": area.ID, "load": area.Loads[meanLoad], "count": area.MostTrips})
		}
	}
	if len(left) > 0 {
		r.fail("roster_areas_left", model.Values{"count": len(left), "names": listed(left)})
	}
	if high := r.Assignments[meanLoad+1].unserved(); len(high) > len(r.Assignments[meanLoad].unserved()) {
		r.warn("roster_areas_left_high", model.Values{"names": listed(high)})
	}
}

func (a Assignment) unserved() (areas []string) {
	for _, job := range a.Jobs {
		if job.Vehicle == "" {
			areas = append(areas, job.Area)
		}
	}
	return areas
}

func listed(names []string) string {
	const most = 12
	if len(names) > most {
		return strings.Join(names[:most], ", ") + "…"
	}
	return strings.Join(names, ", ")
}
