// Package fleet plans the day's fleet after Negreiros (1990, chapter III): which vehicles work and
// which stand in reserve, and which serves each area. It reads both from tables, and writes the
// hours worked back into them.
package fleet

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/model"
)

// Vehicle is one truck or bus. Its capacity is in the unit of all loads, and its cost is for a trip.
type Vehicle struct {
	ID       string  `json:"id"`
	Capacity float64 `json:"capacity"`
	Cost     float64 `json:"cost"`
	// Hours count from the last service, and HoursOnEnd from the last rest.
	Hours       float64 `json:"hours"`
	HoursOnEnd  float64 `json:"hours_on_end"`
	Wheelchairs int     `json:"wheelchairs"`
	Away        bool    `json:"away"`
	// row is its index in the table's rows.
	row int
}

// Area is the work of one vehicle for the day.
type Area struct {
	ID string
	// Loads are in the order of [Levels].
	Loads [3]float64
	// Hours of 0 stand for a whole shift.
	Hours       float64
	MostTrips   int
	Wheelchairs int
}

// Levels names the three estimates of a load.
func Levels() []string { return []string{"low", "mean", "high"} }

const meanLoad = 1

// Day is all that is planned.
type Day struct {
	Vehicles []Vehicle
	Areas    []Area
	Limits   Limits
}

// The duties of a vehicle.
const (
	Works   = "works"
	Reserve = "reserve"
	Away    = "away"
)

// Entry is a vehicle and what it does.
//
//ts:name RosterVehicle
type Entry struct {
	Vehicle
	Duty    string `json:"duty"` // ts: "works" | "reserve" | "away"
	Overdue bool   `json:"overdue"`
	// MustRest says that it is past the limit on hours on end.
	MustRest bool `json:"must_rest"`
}

// Roster is the plan for a day. Its totals are those of the vehicles that work.
type Roster struct {
	Vehicles        []Entry `json:"vehicles"`
	Cost            float64 `json:"cost"`
	CostPerCapacity float64 `json:"cost_per_capacity"`
	Capacity        float64 `json:"capacity"`
	// Feasible says that every limit is met. Exact says that no better choice of reserve exists.
	Feasible bool `json:"feasible"`
	Exact    bool `json:"exact"`
	// Bound is a value that what is minimised cannot go below, with as few overdue vehicles at work.
	Bound float64 `json:"bound"`
	// Assignments has one for each of the [Levels], or none if there are no areas.
	Assignments []Assignment    `json:"assignments"`
	Warnings    []model.Problem `json:"warnings"`
}

// Plan gives the best roster, or where the limits cannot all be met the nearest, with the reasons.
func (d *Day) Plan() *Roster {
	r := &Roster{Feasible: true, Vehicles: []Entry{}, Assignments: []Assignment{}, Warnings: []model.Problem{}}
	for _, v := range d.Vehicles {
		entry := Entry{Vehicle: v, Duty: Reserve, Overdue: v.Hours > d.Limits.ServiceHours, MustRest: v.HoursOnEnd > d.Limits.MaxHoursOnEnd}
		if v.Away {
			entry.Duty = Away
		}
		r.Vehicles = append(r.Vehicles, entry)
	}
	// Of vehicles that are alike the least used work, which makes them take turns.
	var fit []*Entry
	for i := range r.Vehicles {
		if entry := &r.Vehicles[i]; !entry.Away && !entry.MustRest {
			fit = append(fit, entry)
		}
	}
	slices.SortStableFunc(fit, func(a, b *Entry) int {
		return cmp.Or(cmp.Compare(a.Hours, b.Hours), cmp.Compare(a.HoursOnEnd, b.HoursOnEnd))
	})
	working := d.chooseWorking(r, fit)
	var overdue []string
	for _, entry := range working {
		entry.Duty = Works
		r.Cost += entry.Cost
		r.Capacity += entry.Capacity
		r.CostPerCapacity += entry.Cost / entry.Capacity
		if entry.Overdue {
			overdue = append(overdue, entry.ID)
		}
	}
	r.Cost, r.Capacity = rounded(r.Cost, cents), rounded(r.Capacity, thousandths)
	r.CostPerCapacity = rounded(r.CostPerCapacity, 1e5)
	if len(overdue) > 0 {
		r.warn("roster_overdue_work", model.Values{"count": len(overdue), "names": listed(overdue)})
	}
	if len(d.Areas) > 0 {
		for level := range Levels() {
			r.Assignments = append(r.Assignments, assign(working, d.Areas, level))
		}
		d.explainUnserved(r)
	}
	return r
}

func (r *Roster) warn(code string, values model.Values) {
	r.Warnings = append(r.Warnings, model.Problem{Message: model.Message{Code: code, Values: values}})
}

// fail notes a limit that cannot be met.
func (r *Roster) fail(code string, values model.Values) {
	r.Feasible = false
	r.warn(code, values)
}

// Costs are compared in cents and loads in thousandths, so that sums are exact.
const (
	cents       = 100
	thousandths = 1000
)

func scaled(value, parts float64) int64    { return int64(math.Round(value * parts)) }
func rounded(value, parts float64) float64 { return math.Round(value*parts) / parts }
