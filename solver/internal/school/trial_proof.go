package school

import (
	"maps"
	"reflect"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// tally adds up what a method found and proved for each stage.
type tally struct {
	cost, bound, unservedHeads int64
	// hasUnbounded is set if nothing was proved of some stage.
	hasUnbounded bool
}

// add counts a solution that has become its stage's trips.
func (t *tally) add(a *attempt, found *search.Solution, bound int64) {
	// Pupils take the same time at the school's door in any solution, so the problem leaves it out.
	var atDoor int64
	for _, trip := range a.stage.trips {
		for i, h := range trip.Halts {
			if h.School != none {
				atDoor += a.group.timeCost * int64(a.group.dwellS(&trip.Halts[i])-int32(a.group.Rules.StopS))
			}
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
func (t *tally) proof(method classic.Method, groups []*group, b *board) *model.Proof {
	if t.cost == 0 || t.hasUnbounded && !method.Proves {
		return nil
	}
	schedule, stages := b.chainer.Schedule(), len(groups[0].stages)
	chooses := slices.ContainsFunc(groups, (*group).choosesStops)
	// Shares of a bus's cost are rounded down, by less than a unit each.
	excess := schedule.Cost - t.cost
	addsUp := method.Proves && len(groups) == 1 && len(groups[0].schools) == 1 && (stages == 1 || !chooses) && t.unservedHeads == 0
	isWhole := addsUp && excess >= 0 && excess <= int64(stages*len(schedule.Days))

	proof := classic.NewProof(t.cost, t.bound, 1/costUnits)
	switch claim := &proof.Claim[0]; {
	case b.doublesRuns(schedule):
		return unproved(schedule, "proof_none_doubled")
	case len(schedule.Undriven) > 0 || schedule.UnservedHeads != t.unservedHeads || !isWhole && !b.hasLatest(schedule):
		return unproved(schedule, "proof_none_other_runs")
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

// unproved is the proof for a plan that the stages' bounds say nothing about.
func unproved(schedule days.Schedule, reason string) *model.Proof {
	return &model.Proof{Objective: float64(schedule.Cost) / costUnits, GapPercent: 100, Claim: []model.Message{{Code: reason}}}
}

// doublesRuns reports whether a bus drives several runs for one bell, which no stage's problem allows.
func (b *board) doublesRuns(schedule days.Schedule) bool {
	for _, day := range schedule.Days {
		driven := map[journey]bool{}
		for _, stint := range day.Stints {
			for _, h := range b.routings[stint.Group][schedule.Routings[stint.Group]].Trips[stint.Run].Halts {
				if h.School == none || len(h.Board)+len(h.Alight) == 0 {
					continue
				}
				j := journey{h.School, len(h.Board) > 0}
				if driven[j] {
					return true
				}
				driven[j] = true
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
	return slices.ContainsFunc(g.parties, func(p party) bool { return len(p.accesses) > 1 || p.accesses[0].walks })
}
