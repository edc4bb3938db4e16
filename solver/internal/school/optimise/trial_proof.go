package optimise

import (
	"maps"
	"reflect"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// tally adds up what a method found and proved for each stage.
type tally struct {
	cost, bound, unservedHeads int64
	journeys                   int
	// hasUnbounded is set if nothing was proved of some stage.
	hasUnbounded bool
}

// add counts a solution that has become its stage's trips.
func (t *tally) add(a *attempt, found *search.Solution, bound int64) {
	// Pupils take the same time at the school's door in any solution, so the problem leaves it out.
	var atDoor int64
	for _, trip := range a.stage.trips {
		for _, r := range trip.Riders {
			t.journeys++
			atDoor += a.group.TimeCost * int64(a.group.Journeys[r.Journey].SchoolS)
		}
	}
	t.cost, t.unservedHeads = t.cost+found.Cost+atDoor, t.unservedHeads+found.UnservedHeads
	if bound > 0 || found.Cost == 0 {
		t.bound += min(bound, found.Cost) + atDoor
	}
	t.hasUnbounded = t.hasUnbounded || bound == 0
}

// proof says what follows for the plan. Each stage's bound holds for that stage alone. Their sum
// holds for the day if no stage depends on another, and proves a day that costs just as much.
func (t *tally) proof(method classic.Method, groups []*group, b *board, final *plan.Plan) *model.Proof {
	// A bound on cost says nothing of a plan that aims at more.
	if t.cost == 0 || t.hasUnbounded && !method.Proves || b.IsCareful() || b.Margins != (rules.Margins{}) {
		return nil
	}
	schedule, stages := b.chainer.Schedule(), len(groups[0].stages)
	chooses := slices.ContainsFunc(groups, (*group).choosesStops)
	// Shares of a bus's cost are rounded down, by less than a unit each.
	excess := schedule.Cost - t.cost
	addsUp := method.Proves && len(groups) == 1 && len(groups[0].schools) == 1 && (stages == 1 || !chooses) && t.unservedHeads == 0
	isWhole := addsUp && excess >= 0 && excess <= int64(stages*len(schedule.Days))

	// The stages know only that a bus which must be used is paid for anyway. If they leave it idle, their bound still holds.
	paid, isIdle := b.mustWork(schedule)
	cost, bound := t.cost+paid, t.bound+paid*min(1, t.bound)
	if isIdle {
		cost += max(1, final.Cost()-schedule.Cost)
	}
	proof := classic.NewProof(cost, bound, 1/rules.CostUnits)
	switch claim := &proof.Claim[0]; {
	case b.doublesRuns(schedule):
		return unproved(schedule, "proof_none_doubled")
	case len(schedule.Undriven) > 0 || schedule.UnservedHeads != t.unservedHeads || !isWhole && !b.hasLatest(schedule),
		t.unservedHeads > 0 && (isIdle || final.Cost() != schedule.Cost):
		// Repair has finished a hasty search's plan. The bound holds for any that serves as many.
		if cost = final.Cost() + paid; t.bound == 0 || t.bound == t.cost || cost <= bound || seatedJourneys(final) < t.journeys {
			return unproved(schedule, "proof_none_other_runs")
		}
		proof = classic.NewProof(cost, bound, 1/rules.CostUnits)
		proof.Claim[0].Code = "proof_runs_open"
	case isIdle && t.bound > 0:
		claim.Code = "proof_open_must_use"
	case isWhole && proof.Optimal:
		claim.Code = "proof_day_optimal"
	case isWhole || t.bound == 0:
	case proof.Optimal:
		claim.Code = "proof_runs_optimal"
	default:
		claim.Code = "proof_runs_open"
	}
	proof.Claim = append(proof.Claim, model.Message{Code: "proof_assumes_runs"})
	if chooses {
		proof.Claim = append(proof.Claim, model.Message{Code: "proof_assumes_stops"})
	}
	return proof
}

func seatedJourneys(p *plan.Plan) (served int) {
	for _, isSeated := range p.Roll() {
		if isSeated {
			served++
		}
	}
	return served
}

// unproved is the proof for a plan that the stages' bounds say nothing about.
func unproved(schedule days.Schedule, reason string) *model.Proof {
	return &model.Proof{Objective: float64(schedule.Cost) / rules.CostUnits, GapPercent: 100, Claim: []model.Message{{Code: reason}}}
}

// mustWork gives the daily cost of the buses that must be used, and whether a schedule leaves any idle.
func (b *board) mustWork(schedule days.Schedule) (paid int64, isIdle bool) {
	idle := 0
	for i, spec := range b.Specs {
		if spec.MustWork && spec.IsUsable() {
			paid, idle = paid+int64(b.Buses[i].CostPerDay*rules.CostUnits), idle+1
		}
	}
	for _, day := range schedule.Days {
		if b.kinds[day.Kind].MustWork {
			idle--
		}
	}
	return paid, idle > 0
}

// doublesRuns reports whether a bus drives several runs for one bell, which no stage's problem allows.
func (b *board) doublesRuns(schedule days.Schedule) bool {
	for _, day := range schedule.Days {
		driven := map[rules.Bell]bool{}
		for _, stint := range day.Stints {
			for _, bell := range b.trip(schedule, stint.RunID).Bells {
				if driven[bell] {
					return true
				}
				driven[bell] = true
			}
		}
	}
	return false
}

// hasLatest reports whether a schedule drives the routing that each group was given last.
func (b *board) hasLatest(schedule days.Schedule) bool {
	for group, chosen := range schedule.Routings {
		routings := b.routings[group]
		if latest := slices.Max(slices.Collect(maps.Keys(routings))); !reflect.DeepEqual(routings[chosen].Trips, routings[latest].Trips) {
			return false
		}
	}
	return true
}

func (g *group) choosesStops() bool {
	return slices.ContainsFunc(g.parties, func(p *rules.Party) bool { return len(p.Accesses) > 1 || p.Accesses[0].Walks })
}
