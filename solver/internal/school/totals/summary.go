// Package totals adds up a finished school plan: its rides, loads and summary. Planning and output
// both use it, so that every figure is worked out one way.
package totals

import (
	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Summarise works out a plan's totals. The cost is the day cost of each bus used, its km at its
// cost per km, and the hours within runs at the rules' cost per hour.
func Summarise(district *locality.District, plan *model.Plan) model.Summary {
	s := model.Summary{Runs: len(plan.Runs)}
	addDriving(&s, district, plan)

	rides := Rides(plan)
	countPupils(&s, district, plan, rides)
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
	s.Buses, s.Km, s.Hours = len(used), units.Round(km, 3), units.Round(hours, 2)
	s.Cost = units.Round(cost+hours*district.Rules.CostPerHour, 2)
}

// countPupils counts a child once, however many records the week has of them. One who walks from one home and
// rides from another is served.
func countPupils(s *model.Summary, district *locality.District, plan *model.Plan, rides []Ride) {
	ridden := make(map[SeatKey]bool, len(rides))
	for _, ride := range rides {
		ridden[SeatKey{ride.Pupil, ride.Journey}] = true
	}
	unserved, walks := map[string]bool{}, map[string]bool{}
	for _, u := range plan.Unserved {
		unserved[u.Pupil] = true
	}
	for _, walker := range plan.Walkers {
		walks[walker.Pupil] = true
	}
	s.Unserved, s.Walkers = len(plan.Unserved), len(plan.Walkers)
	for rest := district.Pupils; len(rest) > 0; {
		var records, unservedRecords, walking int
		var rode, missed bool
		for ; records < len(rest) && (records == 0 || rest[records].Person() != rest[records].ID); records++ {
			pupil := &rest[records]
			if unserved[pupil.ID] {
				unservedRecords++
			} else if walks[pupil.ID] {
				walking++
			}
			for _, journey := range [...]model.Period{model.Morning, model.Afternoon} {
				if has := ridden[SeatKey{pupil.ID, journey}]; district.Rules.Wants(pupil, journey) {
					rode, missed = rode || has, missed || !has && (!walks[pupil.ID] || len(pupil.Places) == 0)
				}
			}
		}
		if rode && !missed {
			s.Served++
		}
		if rest = rest[records:]; records > 1 {
			s.Unserved -= max(0, unservedRecords-1)
			if s.Walkers -= walking; walking > 0 && !rode && unservedRecords == 0 {
				s.Walkers++
			}
		}
	}
}

func meanAndMost(values []float64) (mean, most float64) {
	for _, value := range values {
		mean += value / float64(len(values))
		most = max(most, value)
	}
	return units.Round(mean, 1), units.Round(most, 1)
}
