package check

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// walkZone is the streets within a safe walk of a school.
type walkZone struct {
	school orb.Point
	limitM float64
}

// lacksWayOnFoot reports whether a home surely has no safe walk to school. A plan does not draw these walks,
// so the benefit of every doubt goes to it: the two ends are free, and the sides of roads are not followed.
func (j *Judge) lacksWayOnFoot(home orb.Point, zone walkZone) bool {
	if j.onFoot[zone] == nil {
		j.onFoot[zone] = j.nodesWithin(zone)
	}
	ends := j.town.nodesOfStreetsNear(home, doorstepM+roundingM)
	return j.doorOf(home).metres <= doorstepM && j.doorOf(zone.school).metres <= doorstepM &&
		!slices.ContainsFunc(ends, func(n int32) bool {
			_, reached := j.onFoot[zone][n]
			return reached
		})
}

func (t *town) nodesOfStreetsNear(p orb.Point, withinM float64) (nodes []int32) {
	at := t.metres(p)
	for _, a := range t.near(at, withinM) {
		if t.edge(a).distanceM(at) <= withinM {
			nodes = append(nodes, t.arms[a].to, t.arms[a^1].to)
		}
	}
	return nodes
}

// nodesWithin gives the metres to each node that can be walked to from the school.
func (j *Judge) nodesWithin(zone walkZone) map[int32]float64 {
	t, reached := j.town, map[int32]float64{}
	pending := t.nodesOfStreetsNear(zone.school, doorstepM+roundingM)
	for _, n := range pending {
		reached[n] = 0
	}
	for ; len(pending) > 0; pending = pending[1:] {
		n := pending[0]
		for a := t.nodes[n].firstArm; a != nothing && !t.nodes[n].stopsWalkers; a = t.arms[a].next {
			e, w, to := t.edge(a), t.arms[a].way, t.arms[a].to
			metres := reached[n] + length(e.heading())
			if known, seen := reached[to]; seen && known <= metres || metres > 1.01*zone.limitM+roundingM {
				continue
			}
			if _, hazard := j.hazards.crossedBy(e, w.offGround()); !hazard && w.notOnFoot == "" && !j.obstacles.onTheLevel(e, w) {
				reached[to], pending = metres, append(pending, to)
			}
		}
	}
	return reached
}

// firstHome is the address of the pupil's first journey in the plan.
func (j *Judge) firstHome(p *model.Pupil) orb.Point {
	if j.rules.Wants(p, model.Morning) {
		return p.Home
	}
	return p.HomeIn(model.Afternoon)
}
