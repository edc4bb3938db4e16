package school

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/days"
	"example.com/schoolrun/solver/internal/search"
	"example.com/schoolrun/solver/model"
)

// tally adds up what a method found and proved for each stage.
type tally struct {
	cost, bound, unservedHeads int64
	// hasUnbounded is set if nothing was proved of some stage.
	hasUnbounded bool
}

func (t *tally) add(found *search.Solution, bound int64) {
	t.cost, t.bound, t.unservedHeads = t.cost+found.Cost, t.bound+min(bound, found.Cost), t.unservedHeads+found.UnservedHeads
	t.hasUnbounded = t.hasUnbounded || bound == 0
}

// proof says what follows for the plan. Each stage's bound holds for that stage alone. Their sum
// holds for the day if no stage depends on another, and the day's cost is then set against it.
func (t *tally) proof(method classic.Method, groups []*group, b *board) *model.Proof {
	schedule := b.chainer.Schedule()
	if t.cost == 0 || t.hasUnbounded && !method.Proves || !t.isDrivenBy(schedule, b) {
		return nil
	}
	chooses := slices.ContainsFunc(groups, (*group).choosesStops)
	stages := len(groups[0].stages)
	// Shares of a bus's cost are rounded down, by less than a unit each.
	excess := schedule.Cost - t.cost
	isWhole := len(groups) == 1 && (stages == 1 || method.Proves && !chooses) && excess >= 0 && excess <= int64(stages*len(schedule.Days))

	proof := classic.NewProof(t.cost, t.bound, 1/costUnits)
	switch claim := &proof.Claim[0]; {
	case isWhole && proof.Optimal:
		claim.Code = "proof_day_optimal"
	case isWhole:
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

// isDrivenBy reports whether a schedule drives the very routes that were tallied, and all of them.
func (t *tally) isDrivenBy(schedule days.Schedule, b *board) bool {
	for group, chosen := range schedule.Routings {
		if chosen != slices.Max(slices.Collect(maps.Keys(b.routings[group]))) {
			return false
		}
	}
	return len(schedule.Undriven) == 0 && schedule.UnservedHeads == t.unservedHeads
}

func (g *group) choosesStops() bool {
	return slices.ContainsFunc(g.parties, func(p party) bool { return len(p.accesses) > 1 || p.accesses[0].walks })
}
