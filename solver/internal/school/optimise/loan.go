package optimise

import (
	"math/rand/v2"
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/school/rules"
)

// loan is a bus of a scarce kind, such as one with a lift, that a group routes on in place of one of its own. No
// group would give such a bus up, as none knows of the others' pupils. The chainer can exchange them.
type loan struct {
	kind int
	seed uint64
	// leftOut is how many pupils the group leaves out without it.
	leftOut int64
}

// loanFor draws a loan for a pupil whom a routing leaves out, and whom only some kinds could carry. It may give nil.
func (g *group) loanFor(r routing, random *rand.Rand) *loan {
	isRouted := map[rules.JourneyID]bool{}
	for _, t := range r.Trips {
		for _, rider := range t.Riders {
			isRouted[rider.Journey] = true
		}
	}
	var wanted []int
	for _, p := range g.parties {
		if isRouted[p.Journeys[0]] || !slices.ContainsFunc(g.kinds, func(k kind) bool { return !k.Holds(p.Load) }) {
			continue
		}
		for i, k := range g.kinds {
			if k.Holds(p.Load) {
				wanted = append(wanted, i)
			}
		}
	}
	if len(wanted) == 0 {
		return nil
	}
	return &loan{wanted[random.IntN(len(wanted))], random.Uint64(), r.LeftOut}
}

// exchanged gives each stage's openings with one bus that the group uses now turned into the loan's kind.
func (l *loan) exchanged(stages [][]days.Opening, kinds []kind) [][]days.Opening {
	used, others := 0, []days.Opening(nil)
	for _, o := range stages[0] {
		if o.Kind == l.kind {
			used += len(o.Runs)
		} else if len(o.Runs) > 0 && kinds[o.Kind].own == 0 {
			others = append(others, o)
		}
	}
	if len(others) == 0 || used >= len(kinds[l.kind].buses) {
		return stages
	}
	const lent = -1
	given := others[l.seed%uint64(len(others))].Buses
	for stage, openings := range stages {
		if at := slices.IndexFunc(openings, func(o days.Opening) bool { return o.Buses == given }); at != none {
			o := openings[at]
			o.Kind, o.Count, o.Buses, openings[at].Count = l.kind, 1, lent, o.Count-1
			stages[stage] = append(openings, o)
		}
	}
	return stages
}
