// Package fleet plans the day's fleet after Negreiros (1990, chapter III): which vehicles work and
// which stand in reserve, and which vehicle and crew serve each area. It reads all from tables, and
// writes the hours worked and the log back into them.
package fleet

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/model"
)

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
	When
	Unit            string  `json:"unit,omitempty"` // ts?: "kg" | "t" | "seats"
	Vehicles        []Entry `json:"vehicles"`
	Crews           []Crew  `json:"crews,omitempty"`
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
	// Areas names those of every date, to pin to. Zones can only be preferred.
	Areas []string `json:"areas,omitempty"`
	Zones []string `json:"zones,omitempty"`
	// Closed has the log's records of the day. If there are any, the roster is the one that was closed.
	Closed []Record `json:"closed,omitempty"`
	// ClosedDays has the latest first, and Logged the sums of each vehicle over them.
	ClosedDays []When   `json:"closed_days,omitempty"`
	Logged     []Logged `json:"logged,omitempty"`
}

// Plan gives the best roster, or where the limits cannot all be met the nearest, with the reasons.
func (d *Day) Plan() *Roster {
	var r *Roster
	if records := d.records(); records != nil {
		r = d.closedRoster(records)
	} else {
		r = d.planAfter(d.beforeAbsences())
	}
	r.Areas, r.Zones = d.names()
	r.ClosedDays, r.Logged = d.sumLog()
	return r
}

// beforeAbsences gives the assignments to stay close to. If none has been given out, they are those that
// the day would have had with nobody missing.
func (d *Day) beforeAbsences() []Assignment {
	if d.isGivenOut() {
		return d.Earlier
	}
	whole, hasUsual := *d, d.hasUsual()
	whole.Vehicles = mapped(d.Vehicles, func(v Vehicle) Vehicle {
		// Usual vehicles hold the roster steady through a long spell.
		v.Away = v.Away && v.isOutOfService && hasUsual
		return v
	})
	whole.Crews = mapped(d.Crews, func(c Crew) Crew { c.Away = false; return c })
	if len(d.Areas) == 0 || slices.Equal(whole.Vehicles, d.Vehicles) && !slices.ContainsFunc(d.Crews, func(c Crew) bool { return c.Away }) {
		return nil
	}
	return whole.planAfter(nil).Assignments
}

func (d *Day) isGivenOut() bool { return len(d.Earlier) == len(Levels()) }

func (d *Day) hasUsual() bool {
	return slices.ContainsFunc(d.Areas, func(a Area) bool { return a.Usual != "" })
}

func (d *Day) newRoster() *Roster {
	r := &Roster{When: d.When, Unit: d.Unit, Crews: d.Crews, Feasible: true, Assignments: []Assignment{}, Warnings: []model.Problem{}}
	r.Vehicles = mapped(d.Vehicles, func(v Vehicle) Entry {
		entry := Entry{Vehicle: v, Duty: Reserve, Overdue: v.Hours > d.Limits.ServiceHours, MustRest: v.HoursOnEnd > d.Limits.MaxHoursOnEnd}
		if v.Away {
			entry.Duty = Away
		}
		return entry
	})
	return r
}

// planner makes one roster.
type planner struct {
	*Day
	roster *Roster
	// fit are the vehicles that may work.
	fit     []*Entry
	earlier []Assignment
	pins    pairs
	// keeps says that some area has a vehicle to keep.
	keeps bool
}

func (d *Day) planAfter(earlier []Assignment) *Roster {
	r := d.newRoster()
	r.Warnings = append(r.Warnings, d.warnings...)
	p := &planner{Day: d, roster: r, earlier: earlier, keeps: earlier != nil || d.hasUsual()}
	for i := range r.Vehicles {
		if entry := &r.Vehicles[i]; !entry.Away && !entry.MustRest && entry.Pin != Reserve {
			p.fit = append(p.fit, entry)
		}
	}
	// Of vehicles that are alike the least used work, which makes them take turns.
	slices.SortStableFunc(p.fit, func(a, b *Entry) int {
		return cmp.Or(cmp.Compare(a.Hours, b.Hours), cmp.Compare(a.HoursOnEnd, b.HoursOnEnd))
	})
	p.pin()
	working := p.chooseWorking()
	var overdue []string
	for _, entry := range working {
		if entry.Duty = Works; entry.Overdue {
			overdue = append(overdue, entry.ID)
		}
	}
	if r.addUp(); len(overdue) > 0 {
		r.warn("roster_overdue_work", model.Values{"count": len(overdue), "names": listed(overdue)})
	}
	if len(d.Areas) > 0 {
		for level := range Levels() {
			r.Assignments = append(r.Assignments, p.assign(working, level))
		}
		p.explainUnserved()
		p.addCrews()
	}
	return r
}

func (r *Roster) addUp() {
	for _, entry := range r.Vehicles {
		if entry.Duty == Works {
			r.Cost += entry.Cost
			r.Capacity += entry.Capacity
			r.CostPerCapacity += entry.Cost / entry.Capacity
		}
	}
	r.Cost, r.Capacity = rounded(r.Cost, cents), rounded(r.Capacity, thousandths)
	r.CostPerCapacity = rounded(r.CostPerCapacity, 1e5)
}

func (r *Roster) entry(id string) *Entry {
	if at := slices.IndexFunc(r.Vehicles, func(e Entry) bool { return e.ID == id }); at >= 0 {
		return &r.Vehicles[at]
	}
	return nil
}

func warning(code string, values model.Values) model.Problem {
	return model.Problem{Message: model.Message{Code: code, Values: values}}
}

func (r *Roster) warn(code string, values model.Values) {
	values["unit"] = UnitSymbol(r.Unit)
	r.Warnings = append(r.Warnings, warning(code, values))
}

// UnitSymbol gives what follows a load in a message. It is empty but for a weight.
func UnitSymbol(unit string) string { return map[string]string{"kg": "\u00a0kg", "t": "\u00a0t"}[unit] }

// fail notes a limit that cannot be met.
func (r *Roster) fail(code string, values model.Values) {
	r.Feasible = false
	r.warn(code, values)
}

// Costs are compared in cents, and loads and hours in thousandths, so that sums are exact.
const (
	cents       = 100
	thousandths = 1000
)

func scaled(value, parts float64) int64    { return int64(math.Round(value * parts)) }
func rounded(value, parts float64) float64 { return math.Round(value*parts) / parts }
