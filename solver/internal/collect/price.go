package collect

import (
	"math"
	"math/bits"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/model"
)

// price gives each round its cost, and the summary the number of trucks and the week's totals. A truck's
// day is paid once, however many shifts it has.
func (w *Work) price(rounds []model.Round, summary *model.CollectionSummary) {
	var workingDays model.Days
	for i := range rounds {
		workingDays |= rounds[i].Days
	}
	weekly := func(days model.Days) float64 { return float64(bits.OnesCount16(uint16(days&workingDays))) / 2 }
	paid, week := map[string]model.Days{}, model.WeekTotals{}
	for i := range rounds {
		r, days, dayCost := &rounds[i], rounds[i].Days, 0.0
		if days == 0 {
			days = model.EveryDay
		}
		givenCost := r.Cost
		r.Cost = float64(float64(r.Totals.Seconds) / 3600 * w.RulesOf(r.Zone).CostPerHour)
		if kind := w.kindNamed(r.Fleet); kind >= 0 {
			r.Cost, dayCost = r.Cost+float64(w.Trucks[kind].CostPerKm*r.Totals.Km), w.Trucks[kind].CostPerDay
		} else {
			r.Cost = max(r.Cost, givenCost)
		}
		unpaid := days &^ paid[r.Truck]
		week.Cost += float64(weekly(days)*toTheCent(r.Cost)) + float64(weekly(unpaid)*dayCost)
		week.Km, week.Tonnes = week.Km+float64(weekly(days)*r.Totals.Km), week.Tonnes+float64(weekly(days)*r.Totals.Tonnes)
		r.Cost = toTheCent(r.Cost + float64(dayCost*float64(ints.OneIf(unpaid != 0))))
		summary.Cost, paid[r.Truck] = summary.Cost+r.Cost, paid[r.Truck]|days
	}
	summary.Trucks, summary.Cost = len(paid), toTheCent(summary.Cost)
	summary.Week = model.WeekTotals{Km: math.Round(week.Km*1000) / 1000, Tonnes: math.Round(week.Tonnes*1000) / 1000, Cost: toTheCent(week.Cost)}
}

func toTheCent(cost float64) float64 { return units.Round(cost, 2) }
