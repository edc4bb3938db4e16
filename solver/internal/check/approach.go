package check

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// Approaches lists the journeys that have something to tell.
func (j *Judge) Approaches(plan *model.Plan) (all []model.Approach) {
	if j.town == nil {
		j.survey()
	}
	t := &trial{Judge: j, plan: plan}
	walks := t.walksByJourney()
	for i := range plan.Runs {
		run := &plan.Runs[i]
		for k := range run.Visits {
			visit := &run.Visits[k]
			if j.schools[visit.Place] != nil {
				continue
			}
			stand := t.standOnLine(run, *visit)
			for way, ids := range [...][]string{toSchool: visit.Board, toHome: visit.Alight} {
				for _, id := range ids {
					if pupil, known := j.pupils[id]; known {
						r := &ride{who: &j.district.Pupils[pupil], journey: journey(way), stop: visit, stand: stand, kerb: true}
						if a := t.approach(r, walks[walkKey{id, r.journey}]); a.Crosses || a.FromHomeM > 0 {
							all = append(all, a)
						}
					}
				}
			}
		}
	}
	return all
}

// standOnLine is standAt for a run that has not been traced.
func (t *trial) standOnLine(run *model.Run, visit model.Visit) stand {
	const around = 3
	if visit.Vertex < 0 || visit.Vertex >= len(run.Line) {
		return nil
	}
	first := max(0, visit.Vertex-around)
	line := run.Line[first:min(len(run.Line), visit.Vertex+around+1)]
	if !drawable(line) {
		return nil
	}
	visit.Vertex -= first
	t.runSteps = t.town.trace(line, func(int32) string { return "" }, t.runSteps[:0])
	return t.standAt(&visit, t.runSteps)
}

// approach judges the sides of a ride as if its pupil might not cross: a fault then shows that they do.
func (t *trial) approach(r *ride, walk *model.Walk) model.Approach {
	a, home := model.Approach{Pupil: r.who.ID, Journey: r.journey.period()}, r.home()
	if stop := t.stops[r.who.Stop]; home == (orb.Point{}) || stop != nil && stop.At == home {
		return a // Where they live is not known.
	}
	var line orb.LineString
	t.faults, t.walkSteps = nil, t.walkSteps[:0]
	if walk != nil && drawable(walk.Line) {
		line = t.withoutGardenPath(walk.Line, home)
		t.walkSteps = t.town.trace(line, t.town.walkingFlaw, t.walkSteps)
	} else if metres := t.town.apartM(home, r.stop.At); metres > doorstepM {
		a.FromHomeM = math.Round(metres)
	}
	if slices.ContainsFunc(t.walkSteps, func(s step) bool { return s.arm == nothing }) {
		t.walkSteps = nil
	}
	t.checkSides(r, line)
	a.Crosses = len(t.faults) > 0
	return a
}
