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

// neverS is more lateness than any exchange of links can spare.
const neverS = 1 << 50

// Refusal says why a published method cannot be used, or gives nil.
func Refusal(method string, timetable *model.Timetable, rules model.BlockRules) *model.Message {
	if rules.Buses > 0 && method != Boost {
		return &model.Message{Code: "silva_no_moves"}
	}
	if len(timetable.Trips) > mostTrips {
		return &model.Message{Code: "silva_too_many_trips", Values: model.Values{"trips": len(timetable.Trips), "most": mostTrips}}
	}
	return nil
}

// PlanBy is [Plan] by a published method. The proof sets its schedule against that of Plan.
func PlanBy(method string, timetable *model.Timetable, rules model.BlockRules) (schedule *model.Schedule, fewest int, proof *model.Proof) {
	l := newLinker(timetable, rules)
	best, fewest := Plan(timetable, rules)
	pieces := l.pieces()
	r, fleet := l.rank(pieces), l.fleetByKind(best)
	// Each kind of vehicle is a problem of its own.
	next, ranksOf := make([]int, len(pieces)), map[string][]int{}
	for rank, p := range r.ranked {
		ranksOf[p.Vehicle] = append(ranksOf[p.Vehicle], rank)
	}
	for kind, ranks := range ranksOf {
		solve := silva.OutOfKilter
		if method == Boost {
			solve = func(p silva.Problem) []int { return silva.Boost(p, fleet[kind]) }
		}
		for from, to := range solve(r.state(ranks)) {
			if to != silva.Garage {
				next[ranks[from]] = ranks[to]
			}
		}
	}
	chains := r.chains(next)
	moved, _ := l.fit(pieces, chains)
	schedule = l.scheduleOf(moved, chains)
	return schedule, fewest, l.compare(schedule, best)
}

// fleetByKind shares a given fleet as the best schedule does. Spare vehicles go to the commonest kind.
func (l *linker) fleetByKind(best *model.Schedule) map[string]int {
	if l.rules.Buses == 0 {
		return nil
	}
	fleet, commonest := map[string]int{}, ""
	for _, block := range best.Blocks {
		kind := l.Trips[tripsOf(block)[0]].Vehicle
		if fleet[kind]++; fleet[kind] > fleet[commonest] {
			commonest = kind
		}
	}
	fleet[commonest] += max(0, l.rules.Buses-len(best.Blocks))
	return fleet
}

func tripsOf(block model.Block) (trips []int) {
	for _, a := range block.Activities {
		if a.Kind == model.OnTrip {
			trips = append(trips, a.Trip)
		}
	}
	return trips
}

// state gives some pieces, by rising rank, as the study's problem.
func (r *ranking) state(ranks []int) silva.Problem {
	var underWay []model.Clock
	p, w, busCost := silva.Problem{Trips: len(ranks)}, r.costWeights(), r.busCost()
	for _, rank := range ranks {
		underWay = append(slices.DeleteFunc(underWay, func(end model.Clock) bool { return end <= r.ranked[rank].Depart }), r.ranked[rank].Arrive)
		p.Peak = max(p.Peak, len(underWay))
	}
	p.Link = func(from, to int) silva.Link {
		switch {
		case from == silva.Garage:
			return silva.Link{Cost: busCost + w.empty*int64(r.pullOutS(r.ranked[ranks[to]].From))}
		case to == silva.Garage:
			return silva.Link{Cost: w.empty * int64(r.pullInS(r.ranked[ranks[from]].To))}
		case to <= from && r.rules.Buses > 0:
			// Late links may stay, and these could close a ring that no bus runs.
			return silva.Link{Late: neverS}
		}
		cost, lateS, long := r.link(w, &r.ranked[ranks[from]], &r.ranked[ranks[to]])
		if lateS > 0 || to <= from {
			return silva.Link{Late: int64(max(1, lateS))}
		}
		return silva.Link{Cost: cost, Long: long}
	}
	return p
}

// busCost is more than all links together can differ by.
func (r *ranking) busCost() int64 {
	var inS, outS int
	for _, p := range r.ranked {
		inS, outS = max(inS, r.pullInS(p.To)), max(outS, r.pullOutS(p.From))
	}
	w := r.costWeights()
	return int64(len(r.ranked)+1) * (1 + slices.Max(slices.Concat(r.bonus...)) + (w.empty+w.wait)*int64(inS+r.stayS+outS))
}

// objective is the cost of a schedule, less its bonuses.
func (l *linker) objective(schedule *model.Schedule) float64 {
	total := l.costOf(schedule.Totals)
	for _, block := range schedule.Blocks {
		group := 0
		for _, a := range block.Activities {
			switch a.Kind {
			case model.InGarage:
				group = 0
			case model.OnTrip:
				next := l.groupOf[l.Trips[a.Trip].Line]
				total, group = total-l.bonus[group][next], next
			}
		}
	}
	return inUnits(total)
}

func movedMinutes(schedule *model.Schedule) float64 {
	seconds := 0
	for _, move := range schedule.Moves {
		seconds += max(move.ByS, -move.ByS)
	}
	return math.Round(float64(seconds)/60*100) / 100
}

// compare states the gap in moves or, if there are none, in buses, or else in cost.
func (l *linker) compare(schedule, best *model.Schedule) *model.Proof {
	if schedule.Moves != nil || best.Moves != nil {
		// Neither's moves are proved the least, so there is no bound.
		values := model.Values{"minutes": movedMinutes(schedule), "default": movedMinutes(best)}
		return &model.Proof{Objective: movedMinutes(schedule), GapPercent: 100, Claim: []model.Message{{Code: "silva_moves", Values: values}}}
	}
	proof := &model.Proof{Objective: l.objective(schedule), Bound: l.objective(best)}
	claim := model.Message{Code: "silva_gap"}
	if buses, fewest := len(schedule.Blocks), len(best.Blocks); buses > fewest {
		claim = model.Message{Code: "silva_gap_buses", Values: model.Values{"buses": buses, "fewest": fewest, "cost": proof.Bound}}
		proof.Objective, proof.Bound = float64(buses), float64(fewest)
	}
	// Bonuses can make either value negative.
	proof.GapPercent = 100 * (proof.Objective - proof.Bound) / cmp.Or(max(proof.Objective, -proof.Bound), 1)
	if proof.Optimal = proof.Objective == proof.Bound; proof.Optimal {
		claim.Code = "silva_optimal"
	} else if claim.Values == nil {
		claim.Values = model.Values{"gap": max(0.01, math.Round(proof.GapPercent*100)/100)}
	}
	proof.Claim = []model.Message{claim}
	if len(l.rules.Preferred) > 0 {
		proof.Claim = append(proof.Claim, model.Message{Code: "silva_bonuses"})
	}
	return proof
}
