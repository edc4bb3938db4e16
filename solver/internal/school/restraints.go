package school

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

// origin is a plan that a planner begins from. It is an interface so that a build that never
// begins from a plan holds none of that code.
type origin interface {
	// restrain sets the town's restraints, and gives the trips that must be driven as they are.
	restrain(*town) []trip
	// tripsOf gives the group's part of the plan. It is sound if it breaks no rule.
	tripsOf(*group) (trips []trip, sound bool)
	// complete gives the plan to show for a draft.
	complete(*model.Plan) *model.Plan
}

// ride is one of a pupil's two journeys.
type ride struct {
	pupil    int32
	outbound bool
}

// restraints are what an earlier plan asks of a new one. The zero value asks nothing.
type restraints struct {
	// held rides are not to be routed, as they have their seats.
	held map[ride]bool
	// pins keep rides at their stops and on their buses.
	pins map[ride]pin
	// habits are the stops that pupils use now, which stay on offer.
	habits map[ride]access
	// ownBuses counts the buses that pins name.
	ownBuses int
}

type pin struct {
	kerbside
	own int32
}

// weightOf makes locked pupils the last to be left behind when buses are too few.
func weightOf(locked bool) int32 {
	if locked {
		return 8
	}
	return 1
}

// isBound reports whether one of the pupil's journeys is held or pinned.
func (r *restraints) isBound(pupil int32) bool {
	in, home := ride{pupil, false}, ride{pupil, true}
	return r.held[in] || r.held[home] || r.pins[in].own > 0 || r.pins[home].own > 0
}

// pin gives the party its locked stop, if one of its pupils has one.
func (r *restraints) pin(p *party) bool {
	for _, pupil := range p.pupils {
		if locked := r.pins[ride{pupil, p.Outbound}]; locked.own > 0 {
			p.own, p.accesses = locked.own, []access{{kerbside: locked.kerbside}}
			return true
		}
	}
	return false
}

func (r *restraints) offerHabits(walking []*party) {
	for _, p := range walking {
		habit, known := r.habits[ride{p.pupils[0], p.Outbound}]
		suits := known && habit.walkM <= p.walkM && !slices.ContainsFunc(p.pupils, func(pupil int32) bool {
			return r.habits[ride{pupil, p.Outbound}].kerbside != habit.kerbside
		})
		if suits && len(p.accesses) > 0 && !slices.ContainsFunc(p.accesses, func(a access) bool { return a.serves(habit.kerbside) }) {
			p.accesses = append(p.accesses, habit)
		}
	}
}

// keepOnOwnBus bars a trip with pinned pupils from all buses but theirs.
func (t *town) keepOnOwnBus(run *trip) {
	if t.ownBuses == 0 {
		return
	}
	for _, h := range run.stops() {
		for i, pupil := range slices.Concat(h.Board, h.Alight) {
			own := t.pins[ride{pupil, i >= len(h.Board)}].own
			if own == 0 {
				continue
			}
			run.Locked = true
			for index, k := range t.kinds {
				run.Fits[index] = run.Fits[index] && k.own == own
			}
		}
	}
}
