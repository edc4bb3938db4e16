package mend

import (
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func (e *editor) ruleOnFoot(b block, action string) {
	e.cutOut(b, func(s *locality.Street, _ bool) {
		switch action {
		case model.ActionAllowWalk:
			s.WalkAlong = locality.Allowed
		case model.ActionBanWalk:
			s.WalkAlong = locality.Banned
		case model.ActionAllowCrossing:
			s.WalkAcross = locality.Allowed
		case model.ActionBanCrossing:
			s.WalkAcross = locality.Banned
		}
	})
	if action != model.ActionAllowWalk {
		return
	}
	for _, p := range b.line() {
		for i := range e.barriers {
			if flat.VertexAt(e.barriers[i].At) == flat.VertexAt(p) {
				e.barriers[i].StopsWalkers = false
			}
		}
	}
}

// postGuard prefers the corner of the block, where a guard serves every street that meets there.
func (e *editor) postGuard(at orb.Point) string {
	const cornerM = 15
	target, foot, found := e.nearest(at, ReachM, true)
	if !found {
		return lost
	}
	b, r := e.blockOf(target), rulerAt(at)
	switch start, end := b[0].from, b.last().to; {
	case r.metres(foot, start) <= min(cornerM, r.metres(foot, end), b.metres()/3):
		at = start
	case r.metres(foot, end) <= min(cornerM, b.metres()/3):
		at = end
	default:
		e.attach(&at)
	}
	e.crossings = append(e.crossings, at)
	return ""
}
