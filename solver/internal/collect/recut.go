package collect

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/model"
)

// A task's id follows from where it lies, so a new halt, or a zone's new edge, ends some tasks and begins others
// on the same street.

// heir is a new task that lies where a stretch did one that is gone.
type heir struct {
	task *model.Task
	passing
}

// recut gives a plan in which new tasks stand in the place of those that they were cut from, for draftOf to read.
func (w *Work) recut(plan *model.CollectionPlan) *model.CollectionPlan {
	byID, isKnown, lines := w.tasksByID(), make([]bool, len(w.Tasks)), w.newTraces()
	var gone []*model.Stretch
	eachStretch(plan, func(_ *model.Round, s *model.Stretch) {
		if task, exists := byID[s.Task]; exists {
			isKnown[task] = true
		} else if s.Task != "" && len(s.Line) > 0 {
			lines.add(len(gone), s.Line)
			gone = append(gone, s)
		}
	})
	if gone == nil {
		return plan
	}
	for _, left := range plan.Left {
		if task, exists := byID[left.ID]; exists {
			isKnown[task] = true
		}
	}
	heirs := map[*model.Stretch][]heir{}
	for task := range w.Tasks {
		if isKnown[task] {
			continue
		}
		if at, found := w.forebear(task, gone, lines); found {
			heirs[gone[at.line]] = append(heirs[gone[at.line]], heir{&w.Tasks[task], at})
		}
	}
	return withStretches(plan, func(s *model.Stretch) []model.Stretch {
		slices.SortStableFunc(heirs[s], func(a, b heir) int { return cmp.Compare(a.alongM, b.alongM) })
		stretches := []model.Stretch{*s}
		for _, h := range heirs[s] {
			next := model.Stretch{Action: s.Action, Task: h.task.ID, Line: h.task.Lines[0], Locked: s.Locked}
			if h.isBack {
				next.Line = reversed(next.Line)
			}
			stretches = append(stretches, next)
		}
		return stretches
	})
}

// forebear finds the stretch that did a task's street on the same side, or parked for its lane.
func (w *Work) forebear(task int, gone []*model.Stretch, lines traces) (passing, bool) {
	const reachM = 5
	t := &w.Tasks[task]
	if t.Kind == model.TaskLane {
		at := slices.IndexFunc(gone, func(s *model.Stretch) bool {
			return s.WalkM > 0 && s.Name == t.Name && math.Abs(s.WalkM-t.Metres) < 1 && apartM(w.Network.Flatten(s.Line[0]), w.chores[task].at) <= 2*haltPullM
		})
		return passing{line: at}, at >= 0
	}
	found := lines.along(t, reachM)
	if found == nil {
		return passing{}, false
	}
	misfits := func(p passing) int {
		return ints.OneIf(p.isBack && len(w.chores[task].ways) == 1) + ints.OneIf(gone[p.line].Side != t.Side)
	}
	return slices.MinFunc(found, func(a, b passing) int {
		return cmp.Or(cmp.Compare(misfits(a), misfits(b)), cmp.Compare(a.offM, b.offM))
	}), true
}

func eachStretch(plan *model.CollectionPlan, visit func(*model.Round, *model.Stretch)) {
	for i := range plan.Rounds {
		for _, trip := range plan.Rounds[i].Trips {
			for k := range trip.Stretches {
				visit(&plan.Rounds[i], &trip.Stretches[k])
			}
		}
	}
}

// withStretches gives a copy of a plan with others in the place of each stretch.
func withStretches(plan *model.CollectionPlan, others func(*model.Stretch) []model.Stretch) *model.CollectionPlan {
	next := *plan
	next.Rounds = slices.Clone(plan.Rounds)
	for i := range next.Rounds {
		r := &next.Rounds[i]
		r.Trips = slices.Clone(r.Trips)
		for k, trip := range r.Trips {
			r.Trips[k].Stretches = make([]model.Stretch, 0, len(trip.Stretches))
			for s := range trip.Stretches {
				r.Trips[k].Stretches = append(r.Trips[k].Stretches, others(&trip.Stretches[s])...)
			}
		}
	}
	return &next
}
