package check

import (
	"math"

	"example.com/schoolrun/solver/model"
)

// checkAccess sees that every rider can get between home and stop.
func (t *trial) checkAccess() {
	walks := t.walksByJourney()
	for i := range t.rides {
		r := &t.rides[i]
		switch walk := walks[walkKey{r.pupil, r.journey}]; {
		case r.who.Stop != "":
			t.checkPinned(r)
		case walk != nil:
			r.walked = true
			t.checkWalk(r, walk)
		default:
			t.checkDoor(r)
		}
	}
}

type walkKey struct {
	pupil   string
	journey journey
}

func (t *trial) walksByJourney() map[walkKey]*model.Walk {
	walks := make(map[walkKey]*model.Walk, 2*len(t.plan.Walks))
	for i := range t.plan.Walks {
		walk := &t.plan.Walks[i]
		if _, known := t.pupilAt(site{pupil: walk.Pupil}); !known {
			continue
		}
		for j := toSchool; j <= toHome; j++ {
			// A walk for one journey outranks a walk for both.
			if key := (walkKey{walk.Pupil, j}); walk.Journey == j.period() || walk.Journey == "" && walks[key] == nil {
				walks[key] = walk
			}
		}
	}
	return walks
}

func (t *trial) checkPinned(r *ride) {
	// A visit that bears the stop's id has been measured already.
	if stop := t.stops[r.who.Stop]; r.stop.Place != r.who.Stop && (stop == nil || !t.inFrontOf(stop.At, r.stop.At)) {
		t.fault("fault_not_own_stop", r.site, model.Values{"stop": r.who.Stop})
	}
}

func (t *trial) checkDoor(r *ride) {
	metres, limitM := t.town.apartM(r.home(), r.stop.At), t.rules.WalkLimitM(r.who)
	// Other programs give no walks. Then only the distance can be judged, and not the side.
	mayWalk := len(t.plan.Walks) == 0 && limitM > 0
	switch {
	case mayWalk && metres > doorstepM && metres <= limitM+doorstepM:
	case t.inFrontOf(r.home(), r.stop.At):
		if r.needsKerb() && !r.stand.opensTowards(t.town.metres(r.home()), t.doorSide()) {
			t.fault("fault_wrong_kerb", r.site, nil)
		}
	case mayWalk:
		t.fault("fault_walk_too_long", r.site, model.Values{"metres": math.Round(metres), "limit": limitM})
	default:
		t.fault("fault_not_at_door", r.site, model.Values{"metres": math.Round(metres)})
	}
}

func (t *town) walkingFlaw(a int32) string {
	switch {
	case a == nothing, !t.arms[a].way.Walkable:
		return "fault_walk_off_ways"
	case t.arms[a].way.unpaved:
		return "fault_walk_no_pavement"
	}
	return ""
}

func (t *trial) checkWalk(r *ride, walk *model.Walk) {
	line := walk.Line
	if !drawable(line) || t.town.apartM(line[len(line)-1], r.stop.At) > onStreetM {
		t.fault("fault_walk_misses_stop", r.site, nil)
		return
	}
	if !t.inFrontOf(r.home(), line[0]) {
		t.fault("fault_walk_misses_home", r.site, model.Values{"metres": math.Round(t.town.apartM(r.home(), line[0]))})
		return
	}
	t.walkSteps = t.town.trace(line, t.town.walkingFlaw, t.walkSteps[:0])
	metres := 0.0
	for _, s := range t.walkSteps {
		if s.flaw != "" {
			t.fault(s.flaw, r.site, model.Values{"at": position(line[s.vertex])})
			return
		}
		metres += length(s.heading())
	}
	if limitM := t.rules.WalkLimitM(r.who); metres > limitM+roundingM {
		t.fault("fault_walk_too_long", r.site, model.Values{"metres": math.Round(metres), "limit": limitM})
	} else if !(math.Abs(metres-walk.Metres) <= 0.01*metres+onStreetM) {
		t.fault("fault_walk_metres", r.site, model.Values{"stated": finite(walk.Metres), "actual": math.Round(metres)})
	}
	if hazard, crossed := t.hazardOn(r, walk); crossed {
		t.fault("fault_walk_hazard", r.site, model.Values{"hazard": hazard})
	}
	t.checkSides(r, line)
}

func (t *trial) hazardOn(r *ride, walk *model.Walk) (name string, found bool) {
	if len(t.walkSteps) == 0 {
		return "", false
	}
	name, found = t.hazards.holds(walk.Line[0])
	if !found {
		name, found = t.hazards.crossedBy(edge{t.town.metres(r.home()), t.walkSteps[0].from}, false)
	}
	for i := 0; i < len(t.walkSteps) && !found; i++ {
		w := t.town.arms[t.walkSteps[i].arm].way
		name, found = t.hazards.crossedBy(t.walkSteps[i].edge, w.Bridge || w.Tunnel)
	}
	return name, found
}
