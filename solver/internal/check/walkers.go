package check

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/queue"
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
		!slices.ContainsFunc(ends, func(n int32) bool { return j.onFoot[zone][n] })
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

func (j *Judge) nodesWithin(zone walkZone) map[int32]bool {
	const cmPerM = 100
	reached, t := map[int32]bool{}, j.town
	var pending queue.Queue[int32]
	for _, n := range t.nodesOfStreetsNear(zone.school, doorstepM+roundingM) {
		pending.Push(0, n)
	}
	for pending.Len() > 0 {
		cm, n := pending.Pop()
		if reached[n] || float64(cm) > (1.01*zone.limitM+roundingM)*cmPerM {
			continue
		}
		reached[n] = true
		for a := t.nodes[n].firstArm; a != nothing && !t.nodes[n].stopsWalkers; a = t.arms[a].next {
			e, w := t.edge(a), t.arms[a].way
			if _, hazard := j.hazards.crossedBy(e, w.offGround()); !hazard && w.notOnFoot == "" && !j.obstacles.onTheLevel(e, w) {
				pending.Push(cm+int64(length(e.heading())*cmPerM), t.arms[a].to)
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
