// Package totals adds up a finished school plan: its rides, loads and summary. Planning and output
// both use it, so that every figure is worked out one way.
package totals

import (
	"math"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Summarise works out a plan's totals. The cost is the day cost of each bus used, its km at its
// cost per km, and the hours within runs at the rules' cost per hour.
func Summarise(district *locality.District, plan *model.Plan) model.Summary {
	s := model.Summary{Runs: len(plan.Runs), Unserved: len(plan.Unserved), Walkers: len(plan.Walkers)}
	addDriving(&s, district, plan)

	rides := Rides(plan)
	s.Served = countServed(district, rides)
	s.MeanRideMin, s.LongestRideMin = meanAndMost(RideMinutes(rides))
	s.MeanWalkM, s.LongestWalkM = meanAndMost(WalkMetres(plan))
	return s
}

func addDriving(s *model.Summary, district *locality.District, plan *model.Plan) {
	fleet := make(map[string]model.Bus, len(district.Buses))
	for _, bus := range district.Buses {
		fleet[bus.ID] = bus
	}
	counted := map[string]bool{}
	for _, school := range district.Schools {
		counted[school.ID] = true
	}
	used := map[string]bool{}
	var km, hours, cost float64
	for _, run := range plan.Runs {
		bus := fleet[run.Bus]
		if !used[run.Bus] {
			used[run.Bus] = true
			cost += bus.CostPerDay
		}
		km += run.Km
		hours += float64(run.End-run.Start) / 3600
		cost += run.Km * bus.CostPerKm
		for _, visit := range run.Visits {
			if !counted[visit.Place] {
				counted[visit.Place] = true
				s.Stops++
			}
		}
	}
	s.Buses, s.Km, s.Hours = len(used), Round(km, 3), Round(hours, 2)
	s.Cost = Round(cost+hours*district.Rules.CostPerHour, 2)
}

func countServed(district *locality.District, rides []Ride) (served int) {
	type trip struct {
		pupil   string
		journey model.Period
	}
	ridden := make(map[trip]bool, len(rides))
	for _, ride := range rides {
		ridden[trip{ride.Pupil, ride.Journey}] = true
	}
	for i := range district.Pupils {
		pupil := &district.Pupils[i]
		wanted, missed := false, false
		for _, journey := range [...]model.Period{model.Morning, model.Afternoon} {
			if district.Rules.Wants(pupil, journey) {
				wanted = true
				missed = missed || !ridden[trip{pupil.ID, journey}]
			}
		}
		if wanted && !missed {
			served++
		}
	}
	return served
}

func meanAndMost(values []float64) (mean, most float64) {
	for _, value := range values {
		mean += value / float64(len(values))
		most = max(most, value)
	}
	return Round(mean, 1), Round(most, 1)
}

// Round rounds to so many decimals.
func Round(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale) / scale
}
