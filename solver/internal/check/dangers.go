package check

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// sharedRoadKmh is the highest limit at which a major road needs no pavement.
const sharedRoadKmh = 35

// judgeOnFoot finds whether a pupil may cross the way, and follow it.
func (w *way) judgeOnFoot(rules *model.Rules) {
	listed := func(classes []string) bool {
		return slices.ContainsFunc(classes, func(c string) bool { return c == w.Class || c == strings.TrimSuffix(w.Class, "_link") })
	}
	kmh, wideFrom := float64(max(w.MaxSpeedKmh, float32(w.TrafficKmh))), rules.WideRoadLanes
	if w.Forward != w.Backward && w.Lanes > 1 {
		wideFrom--
	}
	speeding := rules.FastRoadKmh > 0 && kmh > rules.FastRoadKmh
	busy := w.Motorway || speeding || listed(rules.MajorRoads) || rules.WideRoadLanes > 0 && int(w.Lanes) >= wideFrom
	w.major = w.WalkAcross == locality.Banned || busy && w.WalkAcross != locality.Allowed
	calm := kmh > 0 && kmh <= sharedRoadKmh
	switch {
	case w.WalkAlong == locality.Allowed:
	case w.WalkAlong == locality.Banned:
		w.notOnFoot = "fault_walk_banned"
	case !w.Walkable:
		w.notOnFoot = "fault_walk_off_ways"
	case w.Wet:
		w.notOnFoot = "fault_walk_unsafe_place"
	case w.Pavement != locality.PavementPresent && (speeding || listed(rules.FastRoads)),
		w.Pavement == locality.PavementAbsent && busy && !calm:
		w.notOnFoot = "fault_walk_no_pavement"
	}
}

// obstacles are the railways and the walls.
type obstacles struct{ railways, walls *outline }

func newObstacles(t *town, lines []locality.Obstacle) obstacles {
	o := obstacles{newOutline(t), newOutline(t)}
	for _, line := range lines {
		if line.Danger == locality.DangerRailway {
			o.railways.addBorder("", line.Line, false)
		} else {
			o.walls.addBorder("", line.Line, false)
		}
	}
	return o
}

// bar reports whether the straight way from a home to a street is barred. A garden's own wall has a gate.
func (o obstacles) bar(approach edge) bool {
	_, railway := o.railways.crossedBy(approach, false)
	_, wall := o.walls.crossedBy(approach, false)
	return railway || wall && length(approach.heading()) > doorstepM+roundingM
}

// onTheLevel reports whether a step along a way crosses a railway.
func (o obstacles) onTheLevel(e edge, w *way) bool {
	_, crosses := o.railways.crossedBy(e, w.offGround() || w.Layer != 0 || w.WalkAlong == locality.Allowed)
	return crosses
}

// checkObstacles reports whether the walk in hand is clear of railways, fords and walls.
func (t *trial) checkObstacles(r *ride, line orb.LineString) bool {
	code, at := "", line[0]
	if t.obstacles.bar(edge{t.town.metres(r.home()), t.town.metres(line[0])}) {
		code = "fault_walk_obstacle"
	}
	for i := 0; i < len(t.walkSteps) && code == ""; i++ {
		s := t.walkSteps[i]
		if s.arm != nothing && t.obstacles.onTheLevel(s.edge, t.town.arms[s.arm].way) ||
			i > 0 && t.town.passesBarrier(t.walkSteps[i-1], s, func(n *node) bool { return n.unsafe }) {
			code, at = "fault_walk_unsafe_place", line[s.vertex]
		}
	}
	if code != "" {
		t.fault(code, r.site, model.Values{"at": position(at)})
	}
	return code == ""
}
