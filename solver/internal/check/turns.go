package check

import (
	"slices"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// hop is a piece of street from one node to the next, however many lines draw it.
type hop struct{ from, to int32 }

func (t *town) hopOf(a int32) hop { return hop{t.arms[a^1].to, t.arms[a].to} }

// turnRule has the hops of a rule's path after the first.
type turnRule struct {
	rest []hop
	only bool
}

// addFeatures leaves out a rule whose path a bus cannot drive to its end.
func (t *town) addFeatures(features *locality.StreetFeatures) {
	for _, barrier := range features.Barriers {
		if n := t.nodeOn(barrier.At); n != nothing {
			t.addGate(n, barrier.Limits)
			node := &t.nodes[n]
			node.stopsBuses, node.stopsWalkers = node.stopsBuses || barrier.StopsBuses, node.stopsWalkers || barrier.StopsWalkers
			node.unsafe = node.unsafe || barrier.StopsWalkers && barrier.Danger != ""
		}
	}
	for _, p := range features.Crossings {
		if n := t.nodeOn(p); n != nothing {
			t.nodes[n].crossing = true
		}
	}
	t.turnRules = map[hop][]turnRule{}
	for _, rule := range features.TurnRules {
		var hops []hop
		drivable := true
		for i := 1; i < len(rule.Path) && drivable; i++ {
			if onGrid(rule.Path[i-1]) == onGrid(rule.Path[i]) {
				continue
			}
			a := t.armTo(t.nodeOn(rule.Path[i-1]), onGrid(rule.Path[i]), t.drivingFlaw)
			if drivable = a != nothing; drivable {
				hops = append(hops, t.hopOf(a))
			}
		}
		if drivable && len(hops) >= 2 {
			t.turnRules[hops[0]] = append(t.turnRules[hops[0]], turnRule{hops[1:], rule.Only})
		}
	}
}

// nodeBetween gives the node at which one step's piece of street ends and the next one's begins,
// or nothing.
func (t *town) nodeBetween(before, after step) int32 {
	if before.arm == nothing || after.arm == nothing {
		return nothing
	}
	n := t.arms[before.arm].to
	if n != t.hopOf(after.arm).from || length(after.from-t.nodes[n].at) > onStreetM {
		return nothing
	}
	return n
}

// passesBarrier reports whether two steps go through a node that stops them. Turning back at it is no fault.
func (t *town) passesBarrier(before, after step, stops func(*node) bool) bool {
	n := t.nodeBetween(before, after)
	return n != nothing && stops(&t.nodes[n]) && t.arms[after.arm].to != t.hopOf(before.arm).from
}

func (t *trial) checkTurns(run *model.Run, steps []step) {
	for i := 1; i < len(steps); i++ {
		if t.town.nodeBetween(steps[i-1], steps[i]) == nothing {
			continue
		}
		code := ""
		if t.town.passesBarrier(steps[i-1], steps[i], func(n *node) bool { return n.stopsBuses }) {
			code = "fault_barrier"
		} else if slices.ContainsFunc(t.town.turnRules[t.town.hopOf(steps[i-1].arm)], func(rule turnRule) bool { return t.breaks(rule, steps[i-1:]) }) {
			code = "fault_banned_turn"
		}
		if code != "" {
			t.fault(code, site{run: run}, model.Values{"at": position(run.Line[steps[i].vertex])})
		}
	}
}

// breaks follows steps, of which the first is on a rule's first hop. A bus that enters a school or
// a garage on the way has left the street, and begins afresh.
func (j *Judge) breaks(rule turnRule, steps []step) bool {
	rest := rule.rest
	for i := 1; i < len(steps) && len(rest) > 0; i++ {
		switch before, s := steps[i-1], steps[i]; {
		case s.arm == nothing || j.isGate(s.from):
			return false
		case j.town.hopOf(s.arm) == j.town.hopOf(before.arm):
		case j.town.hopOf(s.arm) == rest[0]:
			rest = rest[1:]
		default:
			return rule.only && j.town.nodeBetween(before, s) != nothing
		}
	}
	return !rule.only && len(rest) == 0
}
