package collect

import (
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// correct gives the tasks along a line what the user said of them. A load is shared by length, so it holds
// when the block comes to be cut, or passed once for each side. Other streets keep their loads.
func (w *Work) correct(c *locality.Correction) {
	line := w.flattened(c.Line)
	around, lineM := c.Line.Bound().Pad(0.0001), planar.Length(line)
	var tasks []*model.Task
	var metres []float64
	var allM float64
	for i := range w.Tasks {
		t := &w.Tasks[i]
		if len(t.Lines) == 0 || !around.Intersects(t.Lines[0].Bound()) {
			continue
		}
		if own := w.flattened(t.Lines[0]); liesAlong(own, line) || liesAlong(line, own) {
			sharedM := t.Metres
			if t.Kind == model.TaskStreet && t.Metres > lineM+alongM {
				sharedM = lineM
			}
			tasks, metres, allM = append(tasks, t), append(metres, sharedM), allM+sharedM
		}
	}
	if tasks == nil {
		w.warn(c.Source, "collect_correction_lapsed", model.Values{"at": locality.PositionText(c.Line[0])})
	}
	for i, t := range tasks {
		if c.Load != nil && allM > 0 {
			t.Load = t.Load.Times(1 - metres[i]/t.Metres).Plus(c.Load.Times(metres[i] / allM))
		}
		if c.Message != nil {
			t.Message = *c.Message
		}
	}
}

// alongM is how far apart two drawings of one street may be.
const alongM = 3

func (w *Work) flattened(line orb.LineString) (flat orb.LineString) {
	for _, point := range line {
		flat = append(flat, w.Network.Flatten(point))
	}
	return flat
}

func liesAlong(part, line orb.LineString) bool {
	return planar.Length(part) > min(alongM, planar.Length(line)/2) &&
		!slices.ContainsFunc(part, func(p orb.Point) bool { return planar.DistanceFrom(line, p) > alongM })
}

// WithMessages gives a copy of a plan with the tasks' present messages, as a new one does not redraw the rounds.
func (w *Work) WithMessages(plan *model.CollectionPlan) *model.CollectionPlan {
	told, byID := *plan, w.tasksByID()
	told.Rounds = slices.Clone(plan.Rounds)
	for i := range told.Rounds {
		trips := slices.Clone(told.Rounds[i].Trips)
		for k := range trips {
			trips[k].Stretches = slices.Clone(trips[k].Stretches)
			for at, s := range trips[k].Stretches {
				if task, known := byID[s.Task]; known {
					trips[k].Stretches[at].Message = w.Tasks[task].Message
				}
			}
		}
		told.Rounds[i].Trips = trips
	}
	return &told
}
