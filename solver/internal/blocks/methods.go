package blocks

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/classic/silva"
	"example.com/schoolrun/solver/model"
)

// The published methods.
const (
	OutOfKilter = "out-of-kilter"
	Boost       = "boost"
)

// mostTrips is about the size of the study's largest timetable.
const mostTrips = 3000

// Refusal says why the published methods cannot be used, or gives nil.
func Refusal(timetable *model.Timetable, rules model.BlockRules) *model.Message {
	if rules.Buses > 0 {
		return &model.Message{Code: "silva_no_moves"}
	}
	if len(timetable.Trips) > mostTrips {
		return &model.Message{Code: "silva_too_many_trips", Values: model.Values{"trips": len(timetable.Trips), "most": mostTrips}}
	}
	return nil
}

// PlanBy is [Plan] by a published method. The proof sets its schedule against the optimum.
func PlanBy(method string, timetable *model.Timetable, rules model.BlockRules) (schedule *model.Schedule, fewest int, proof *model.Proof) {
	solve := silva.OutOfKilter
	if method == Boost {
		solve = silva.Boost
	}
	l := newLinker(timetable, rules)
	a := l.newAssignment(timetable.Trips, l.costWeights(), 0)
	chains, best := a.solveBy(solve), a.solve()
	return l.layOut(timetable.Trips, chains), len(best), a.compare(chains, best)
}

// solveBy gives the chains by first departure. Each kind of vehicle is a problem of its own.
func (a *assignment) solveBy(solve func(silva.Problem) []int) [][]int {
	var kinds []string
	ranksOf := map[string][]int{}
	for rank, trip := range a.ranked {
		if ranksOf[trip.Vehicle] == nil {
			kinds = append(kinds, trip.Vehicle)
		}
		ranksOf[trip.Vehicle] = append(ranksOf[trip.Vehicle], rank)
	}
	next := make([]int, len(a.ranked))
	for _, kind := range kinds {
		ranks := ranksOf[kind]
		var indexes []int
		for _, rank := range ranks {
			indexes = append(indexes, a.order[rank])
		}
		for from, to := range solve(a.state(indexes, a.busCost)) {
			if to != silva.Garage {
				next[ranks[from]] = ranks[to]
			}
		}
	}
	return a.chains(next)
}

// state gives some trips, in working order, as the study's problem.
func (a *assignment) state(indexes []int, busCost int64) silva.Problem {
	trips, groups := make([]model.Trip, len(indexes)), make([]int, len(indexes))
	var underWay []model.Clock
	p, w := silva.Problem{Trips: len(trips)}, a.weights
	for i, index := range indexes {
		trips[i], groups[i] = a.Trips[index], a.groupOf[a.Trips[index].Line]
		underWay = append(slices.DeleteFunc(underWay, func(end model.Clock) bool { return end <= trips[i].Depart }), trips[i].Arrive)
		p.Peak = max(p.Peak, len(underWay))
	}
	p.Link = func(from, to int) silva.Link {
		if from == silva.Garage {
			return silva.Link{Cost: busCost + w.empty*int64(a.pullOutS(trips[to].From))}
		}
		before := &trips[from]
		if to == silva.Garage {
			return silva.Link{Cost: w.empty * int64(a.pullInS(before.To))}
		}
		gapS := int(trips[to].Depart - before.Arrive)
		leastS, longS := a.gaps(before.To, trips[to].From)
		switch driveS := leastS - a.rules.LayoverS; {
		case gapS < leastS || to <= from:
			return silva.Link{Late: int64(max(1, leastS-gapS))}
		case gapS < longS:
			return silva.Link{Cost: w.empty*int64(driveS) + w.wait*int64(gapS-driveS) - a.bonus[groups[from]][groups[to]]}
		}
		return silva.Link{Cost: w.empty*int64(longS-a.stayS) + w.wait*int64(a.stayS), Long: true}
	}
	return p
}

// objective is the cost of the chains, less their bonuses.
func (a *assignment) objective(chains [][]int) float64 {
	var total int64
	for _, chain := range chains {
		link := a.state(chain, 0).Link
		for i := range chain {
			// The garage is numbered just before the first trip.
			total += link(i-1, i).Cost
		}
		total += link(len(chain)-1, silva.Garage).Cost
	}
	return math.Round(float64(total)*100/costScale) / 100
}

// compare states the gap in buses or, if there is none, in cost.
func (a *assignment) compare(chains, best [][]int) *model.Proof {
	proof := &model.Proof{Objective: a.objective(chains), Bound: a.objective(best)}
	claim := model.Message{Code: "silva_gap"}
	if len(chains) > len(best) {
		claim = model.Message{Code: "silva_gap_buses", Values: model.Values{"buses": len(chains), "fewest": len(best), "cost": proof.Bound}}
		proof.Objective, proof.Bound = float64(len(chains)), float64(len(best))
	}
	// Bonuses can make either value negative.
	proof.GapPercent = 100 * (proof.Objective - proof.Bound) / cmp.Or(max(proof.Objective, -proof.Bound), 1)
	if proof.Optimal = proof.Objective == proof.Bound; proof.Optimal {
		claim.Code = "silva_optimal"
	} else if claim.Values == nil {
		claim.Values = model.Values{"gap": max(0.01, math.Round(proof.GapPercent*100)/100)}
	}
	proof.Claim = []model.Message{claim}
	if len(a.rules.Preferred) > 0 {
		proof.Claim = append(proof.Claim, model.Message{Code: "silva_bonuses"})
	}
	return proof
}
