package check

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// vergeM may be walked, at either end of a walk, beside a road that is not to be followed.
const vergeM = 15

func (t *town) walkingFlaw(a int32) string {
	if a == nothing {
		return "fault_walk_off_ways"
	}
	return t.arms[a].way.notOnFoot
}

func (t *trial) checkWalk(r *ride, walk *model.Walk) {
	if !drawable(walk.Line) || t.town.apartM(walk.Line[len(walk.Line)-1], r.stop.At) > onStreetM {
		t.fault("fault_walk_misses_stop", r.site, nil)
		return
	}
	line := t.withoutGardenPath(walk.Line, r.home())
	t.walkSteps = t.town.trace(line, t.town.walkingFlaw, t.walkSteps[:0])
	// Such a walk must be drawn anew, so whatever else is wrong with it does not matter.
	if hazard, crossed := t.hazardOn(line, r.home()); crossed {
		t.fault("fault_walk_hazard", r.site, model.Values{"hazard": hazard})
		return
	}
	if !t.checkObstacles(r, line) {
		return
	}
	approachM, metres := t.town.apartM(r.home(), line[0]), 0.0
	if !t.inFrontOf(r.home(), line[0]) {
		if t.canWalkFromDoor(r.home()) {
			t.fault("fault_walk_misses_home", r.site, model.Values{"metres": math.Round(approachM)})
			return
		}
		metres = approachM - doorstepM
	}
	for i, s := range t.walkSteps {
		stepM := length(s.heading())
		onVerge := (i == 0 || i == len(t.walkSteps)-1) && s.arm != nothing && stepM <= vergeM+roundingM
		if s.flaw != "" && !onVerge {
			t.fault(s.flaw, r.site, model.Values{"at": position(line[s.vertex])})
			return
		}
		if i > 0 && t.town.passesBarrier(t.walkSteps[i-1], s, func(n *node) bool { return n.stopsWalkers }) {
			t.fault("fault_walk_barrier", r.site, model.Values{"at": position(line[s.vertex])})
			return
		}
		metres += stepM
	}
	// The stated metres may include any part of the way from the home to the street.
	slackM := 0.01*metres + onStreetM
	if limitM := t.rules.WalkLimitM(r.who); metres > limitM+roundingM {
		t.fault("fault_walk_too_long", r.site, model.Values{"metres": math.Round(metres), "limit": limitM})
	} else if stated := finite(walk.Metres); stated < metres-slackM || stated > metres+approachM+slackM {
		t.fault("fault_walk_metres", r.site, model.Values{"stated": stated, "actual": math.Round(metres)})
	}
	if vertex, cuts := t.cutAcrossMajorRoad(line, r.home()); cuts {
		t.fault("fault_walk_crosses_major", r.site, model.Values{"at": position(line[vertex])})
		return
	}
	t.checkSides(r, line)
}

// withoutGardenPath drops the first point of a walk that is drawn from the home itself.
func (j *Judge) withoutGardenPath(line orb.LineString, home orb.Point) orb.LineString {
	if len(line) < 2 || j.town.apartM(line[0], home) > leastStepM {
		return line
	}
	first := edge{j.town.metres(line[0]), j.town.metres(line[1])}
	if length(first.heading()) > doorstepM && j.town.armUnder(first, j.town.walkingFlaw) != nothing {
		return line // The home is drawn on the street.
	}
	return line[1:]
}

// canWalkFromDoor reports whether a pupil can step onto a street at the door, and walk along it.
func (j *Judge) canWalkFromDoor(home orb.Point) bool {
	approach := edge{j.town.metres(home), j.town.metres(j.doorOf(home).at)}
	_, hazard := j.hazards.crossedBy(approach, false)
	return length(approach.heading()) <= doorstepM && !hazard && !j.obstacles.bar(approach) && !j.cutsMajorRoad(approach) &&
		slices.ContainsFunc(j.town.near(approach.to, leastStepM), func(a int32) bool {
			return j.town.edge(a).distanceM(approach.to) <= leastStepM && j.town.walkingFlaw(a) == ""
		})
}

// hazardOn names the first hazard that the walk in hand meets, from the home on.
func (t *trial) hazardOn(line orb.LineString, home orb.Point) (hazard string, crossed bool) {
	hazard, crossed = t.hazards.crossedBy(edge{t.town.metres(home), t.town.metres(line[0])}, false)
	if !crossed && len(t.walkSteps) > 0 {
		hazard, crossed = t.hazards.holds(line[0])
	}
	for i := 0; i < len(t.walkSteps) && !crossed; i++ {
		s := t.walkSteps[i]
		hazard, crossed = t.hazards.crossedBy(s.edge, s.arm != nothing && t.town.arms[s.arm].way.offGround())
	}
	return hazard, crossed
}

// cutAcrossMajorRoad finds where the walk in hand crosses a major road between vertices.
func (t *trial) cutAcrossMajorRoad(line orb.LineString, home orb.Point) (vertex int, cuts bool) {
	if t.cutsMajorRoad(edge{t.town.metres(home), t.town.metres(line[0])}) {
		return 0, true
	}
	for _, s := range t.walkSteps {
		if w := t.town.arms[s.arm].way; !w.offGround() && !w.Crossing && !w.major && t.cutsMajorRoad(s.edge) {
			return s.vertex, true
		}
	}
	return 0, false
}

// cutsMajorRoad leaves the ends of e to checkSides, since they may well lie on the road.
func (j *Judge) cutsMajorRoad(e edge) bool {
	metres := length(e.heading())
	if metres <= 2*centreLineM {
		return false
	}
	end := e.heading() * complex(centreLineM/metres, 0)
	_, cuts := j.majors.crossedBy(edge{e.from + end, e.to - end}, false)
	return cuts
}
