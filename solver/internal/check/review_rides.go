package check

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

const (
	carriedAwayM = 2000
	nearSchoolM  = 1600
	longRideS    = 1800
	// atGateM is how near to a visit at school a bus may turn round uncounted.
	atGateM = 5
)

// passage is a pupil's ride on a run.
type passage struct {
	pupil string
	run   *model.Run
}

func crowM(a, b orb.Point) float64 {
	return finite(length(complex((a.Lon()-b.Lon())*math.Cos(a.Lat()*math.Pi/180), a.Lat()-b.Lat())) * metresPerDegree)
}

func (r *reviewer) reviewRides(run *model.Run) {
	boardedAt := map[string]int{}
	for i := range run.Visits {
		off := &run.Visits[i]
		_, atSchool := r.bellAt(off)
		var furtherM []float64
		if atSchool {
			furtherM = furtherFrom(off.At, run.Visits[:i])
		}
		for _, pupil := range off.Alight {
			switch k, boarded := boardedAt[pupil]; {
			case boarded && atSchool:
				r.toSchool = append(r.toSchool, passage{pupil, run})
				on, at := &run.Visits[k], site{run, k + 1, pupil}
				r.carriedAway.weigh(at, 1, furtherM[k], carriedAwayM)
				if crowM(on.At, off.At) < nearSchoolM {
					r.nearYetLong.weigh(at, 1, float64(off.Arrive-on.Depart), longRideS)
				}
			case boarded:
				r.toHome = append(r.toHome, passage{pupil, run})
			}
		}
		for _, pupil := range off.Board {
			boardedAt[pupil] = i
		}
	}
}

// furtherFrom gives, for each visit, how much further from the gate the bus goes after it.
func furtherFrom(gate orb.Point, visits []model.Visit) []float64 {
	furtherM, furthestM := make([]float64, len(visits)), 0.0
	for i := range slices.Backward(visits) {
		metres := crowM(visits[i].At, gate)
		furthestM = max(furthestM, metres)
		furtherM[i] = furthestM - metres
	}
	return furtherM
}

// reviewBusesHome takes the run that brings home the most strangers as the worst.
func (r *reviewer) reviewBusesHome() {
	morningBus := make(map[string]string, len(r.toSchool))
	for _, p := range r.toSchool {
		morningBus[p.pupil] = p.run.Bus
	}
	strangers := map[*model.Run]float64{}
	for _, p := range r.toHome {
		if bus, both := morningBus[p.pupil]; both {
			if bus != p.run.Bus {
				strangers[p.run]++
			}
			r.otherBus.note(site{run: p.run, pupil: p.pupil}, 1, strangers[p.run], bus != p.run.Bus)
		}
	}
}

// reviewTurns finds where the line doubles back between the first and the last visit, away from a school.
func (r *reviewer) reviewTurns(run *model.Run) {
	line, turns := run.Line, 0.0
	for i := min(max(run.Visits[0].Vertex, 0), len(line)) + 1; i < min(run.Visits[len(run.Visits)-1].Vertex, len(line)-1); i++ {
		turnsRound := onGrid(line[i-1]) == onGrid(line[i+1]) && !slices.ContainsFunc(run.Visits, func(v model.Visit) bool {
			return r.schools[v.Place] != nil && crowM(line[i], v.At) <= atGateM
		})
		if turnsRound {
			turns++
		}
		r.turnRounds.note(site{run: run}, 1, turns, turnsRound)
	}
}
