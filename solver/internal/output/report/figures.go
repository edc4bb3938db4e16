package report

import (
	"cmp"

	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// StandardSchoolDays is the length of a school year when the user gives none.
const StandardSchoolDays = 200

// Figures are what two plans are compared by. All but CostPerYear are for one day.
type Figures struct {
	model.Summary
	KmParts     KmParts `json:"km_parts"`
	SchoolDays  int     `json:"school_days"`
	CostPerYear float64 `json:"cost_per_year"`
	// SeatsFilledPercent sets the seats taken when each run is at its fullest against the seats
	// of those runs' buses.
	SeatsFilledPercent float64 `json:"seats_filled_percent"`
	BrokenRules        int     `json:"broken_rules"`
}

// KmParts divides all driving by what lies at the two ends of each leg. The parts add up to the
// summary's km.
type KmParts struct {
	// ToFirstStop is driven empty, to where a run's first pupils board. After school that is the school.
	ToFirstStop    float64 `json:"to_first_stop"`
	BetweenStops   float64 `json:"between_stops"`
	ToSchool       float64 `json:"to_school"`
	FromSchool     float64 `json:"from_school"`
	BetweenSchools float64 `json:"between_schools"`
	// ToGarage is driven empty, after a run's last visit.
	ToGarage float64 `json:"to_garage"`
}

// FiguresOf works out the figures of any plan, given the number of rules that it breaks.
// The school days count only if there is no calendar, and at 0 the year is a standard one.
func FiguresOf(district *locality.District, plan *model.Plan, brokenRules, schoolDays int) Figures {
	f := Figures{Summary: totals.Summarise(district, plan), SchoolDays: cmp.Or(district.Calendar.SchoolDays, schoolDays, StandardSchoolDays), BrokenRules: brokenRules}
	f.CostPerYear = units.Round(f.Cost*float64(f.SchoolDays), 2)
	f.SeatsFilledPercent = seatsFilledPercent(district, plan)

	isSchool := map[string]bool{}
	for _, school := range district.Schools {
		isSchool[school.ID] = true
	}
	for i := range plan.Runs {
		f.KmParts.add(&plan.Runs[i], isSchool)
	}
	f.KmParts.roundTo(f.Km)
	return f
}

func (k *KmParts) add(run *model.Run, isSchool map[string]bool) {
	lineM := geo.Length(run.Line)
	if lineM == 0 {
		k.ToGarage += run.Km
		return
	}
	at, last := 0, len(run.Line)-1
	driveTo := func(vertex int, part *float64) {
		// A plan made elsewhere may have its visits out of order, and its own idea of the km.
		vertex = min(max(vertex, at), last)
		*part += run.Km * geo.Length(run.Line[at:vertex+1]) / lineM
		at = vertex
	}
	for i, visit := range run.Visits {
		part := &k.ToFirstStop
		if i > 0 {
			part = k.between(isSchool[run.Visits[i-1].Place], isSchool[visit.Place])
		}
		driveTo(visit.Vertex, part)
	}
	driveTo(last, &k.ToGarage)
}

func (k *KmParts) between(fromSchool, toSchool bool) *float64 {
	switch {
	case fromSchool && toSchool:
		return &k.BetweenSchools
	case fromSchool:
		return &k.FromSchool
	case toSchool:
		return &k.ToSchool
	}
	return &k.BetweenStops
}

// roundTo rounds the parts to metres, and gives what rounding leaves over to the largest.
func (k *KmParts) roundTo(totalKm float64) {
	largest := &k.ToFirstStop
	for _, part := range []*float64{&k.ToFirstStop, &k.BetweenStops, &k.ToSchool, &k.FromSchool, &k.BetweenSchools, &k.ToGarage} {
		*part = units.Round(*part, 3)
		totalKm -= *part
		if *part > *largest {
			largest = part
		}
	}
	*largest = units.Round(*largest+totalKm, 3)
}

func seatsFilledPercent(district *locality.District, plan *model.Plan) float64 {
	loader := totals.NewLoader(&district.Rules, district.Pupils, district.Buses)
	taken, seats := 0, 0
	for _, run := range plan.Runs {
		if load := loader.Peak(run.Visits, run.Bus); load.Taken > 0 && load.Places > 0 {
			taken, seats = taken+load.Taken, seats+load.Places
		}
	}
	if seats == 0 {
		return 0
	}
	return units.Round(100*float64(taken)/float64(seats), 1)
}
