package collect

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/model"
)

// draft is a plan that is being changed.
type draft struct {
	*Work
	rounds []round
	byID   map[string]int32
	// reasons are those that the plan gave for the tasks that it left.
	reasons map[string]model.Message
	// pinned has the tasks that are locked to their trucks, and truckless the rounds whose trucks are gone.
	pinned    map[int32]bool
	truckless []round
	// whole is made on first use.
	whole *whole
}

// draftOf keeps a plan's trucks and order, as far as its tasks and trucks still exist.
func (w *Work) draftOf(plan *model.CollectionPlan) *draft {
	d := &draft{Work: w, byID: w.tasksByID(), reasons: map[string]model.Message{}, pinned: map[int32]bool{}}
	for _, left := range plan.Left {
		if left.Excluded == nil {
			d.reasons[left.ID] = left.Reason
		}
	}
	taken := map[int32]bool{}
	for _, given := range plan.Rounds {
		r := round{Kind: w.kindNamed(given.Fleet), truck: given.Truck, locked: given.Locked}
		for _, trip := range given.Trips {
			for _, s := range trip.Stretches {
				if v, known := d.visitOf(&s); known && !taken[v.Task] {
					r.Visits, taken[v.Task] = append(r.Visits, v), v.Task != unloading
					if s.Locked && r.Kind >= 0 {
						d.pinned[v.Task] = v.Task != unloading
					}
				}
			}
		}
		if r.Kind < 0 {
			d.truckless = append(d.truckless, r)
		} else {
			d.rounds = append(d.rounds, r)
		}
	}
	return d
}

// anyDump is the Way of an unloading whose dump is yet to be chosen.
const anyDump = -1

func (d *draft) visitOf(s *model.Stretch) (visit, bool) {
	if s.Action == model.StretchUnload {
		return visit{unloading, int32(slices.IndexFunc(d.Dumps, func(dump model.Dump) bool { return dump.ID == s.Dump }))}, d.Rules.LoadLimit
	}
	task, known := d.byID[s.Task]
	if !known || d.Tasks[task].Excluded != nil {
		return visit{}, false
	}
	v := visit{Task: task}
	if len(d.chores[task].ways) == 2 && d.Tasks[task].Kind == model.TaskStreet && len(s.Line) > 1 {
		line := d.Tasks[task].Lines[0]
		offM := func(first, second int) float64 {
			return apartM(d.Network.Flatten(s.Line[0]), d.Network.Flatten(line[first])) + apartM(d.Network.Flatten(s.Line[1]), d.Network.Flatten(line[second]))
		}
		v.Way = int32(ints.OneIf(offM(len(line)-1, len(line)-2) < offM(0, 1)))
	}
	return v, true
}

// tidy drops the trips that collect nothing, ends the last at a dump, and gives halts the direction
// that a plan does not record.
func (d *draft) tidy(r *round) {
	isDump := func(v visit) bool { return v.Task == unloading }
	if d.Rules.LoadLimit {
		r.Visits = append(r.Visits, visit{unloading, anyDump})
	}
	r.Visits = slices.CompactFunc(r.Visits, func(a, b visit) bool { return isDump(a) && isDump(b) })
	if len(r.Visits) > 0 && isDump(r.Visits[0]) {
		r.Visits = r.Visits[1:]
	}
	for i, v := range r.Visits {
		if v.Way == anyDump {
			d.chooseWay(r, i)
		}
	}
	d.turnHalts(r)
}

func (d *draft) plan() *model.CollectionPlan {
	for i := range d.rounds {
		d.tidy(&d.rounds[i])
	}
	d.rounds = slices.DeleteFunc(d.rounds, func(r round) bool { return len(r.Visits) == 0 })
	plan := d.Work.plan(d.rounds, func(task int32) model.Message {
		t := &d.Tasks[task]
		if t.Excluded != nil {
			return *t.Excluded
		} else if reason, known := d.reasons[t.ID]; known {
			return reason
		}
		return model.Message{Code: "collect_not_yet_placed", Values: model.Values{"name": nameOf(t)}}
	})
	d.markLocks(plan)
	return plan
}

// Retime redraws a plan for the present input, keeping its trucks and their order of work.
func (w *Work) Retime(plan *model.CollectionPlan) *model.CollectionPlan {
	return w.ByCircuit(w.recut(plan), func(c *Work, part *model.CollectionPlan) *model.CollectionPlan { return c.draftOf(part).plan() })
}

// change is Change within one circuit.
func (w *Work) change(plan *model.CollectionPlan, change model.RoundChange) (*model.CollectionPlan, *model.Message) {
	unknown := func(id string) *model.Message {
		return &model.Message{Code: "collect_change_unknown", Values: model.Values{"id": id}}
	}
	if change.Action != "move_tasks" {
		return nil, unknown(change.Action)
	}
	d := w.draftOf(plan)
	var tasks []int32
	for _, id := range change.Tasks {
		task, known := d.byID[id]
		if !known {
			return nil, unknown(id)
		} else if why := w.Tasks[task].Excluded; why != nil {
			return nil, why
		} else if !slices.Contains(tasks, task) {
			tasks = append(tasks, task)
		}
	}
	target := slices.IndexFunc(d.rounds, func(r round) bool { return r.truck == change.ToTruck })
	if kind := w.kindNamed(change.ToTruck); target < 0 && kind >= 0 {
		target, d.rounds = len(d.rounds), append(d.rounds, round{Kind: kind})
	} else if target < 0 && change.ToTruck != "" {
		return nil, unknown(change.ToTruck)
	}
	for i := range d.rounds {
		r := &d.rounds[i]
		d.tidy(r)
		r.Visits = slices.DeleteFunc(r.Visits, func(v visit) bool { return slices.Contains(tasks, v.Task) })
	}
	trip := 0
	if target >= 0 {
		trip = d.openTrip(&d.rounds[target], change.ToTrip)
	} else {
		d.tidyAll()
		tasks = d.placeWithIdle(tasks)
	}
	for _, task := range tasks {
		d.insert(task, target, trip)
	}
	return d.plan(), nil
}

// openTrip gives the number of the trip that is meant, or 0 for any, adding one if it is past the last.
func (d *draft) openTrip(r *round, trip int) int {
	trips := len(d.tripKgs(r))
	if !d.Rules.LoadLimit {
		return 0
	} else if trip > trips || trips == 0 {
		r.Visits = append(r.Visits, visit{Task: unloading})
		d.chooseWay(r, len(r.Visits)-1)
		return trips + 1
	}
	return max(0, trip)
}

// gap is a place before a visit, or after the last, where a task might go.
type gap struct {
	round, index int
	overloads    bool
	offM         float64
}

// insert puts a task where it breaks the fewest rules and then costs least: in the round and trip
// given, or in any for -1 and 0.
func (d *draft) insert(task int32, target, trip int) {
	const gapsTried = 24
	gaps := d.gaps(task, target, trip)
	slices.SortStableFunc(gaps, func(a, b gap) int {
		return cmp.Or(cmp.Compare(ints.OneIf(a.overloads), ints.OneIf(b.overloads)), cmp.Compare(a.offM, b.offM))
	})
	var best round
	var bestAt int
	var least []int64
	for _, g := range gaps[:min(len(gaps), gapsTried)] {
		before := d.rounds[g.round]
		d.measure(&before)
		r := d.with(task, g)
		d.measure(&r)
		if score := []int64{int64(ints.OneIf(g.overloads) + ints.OneIf(r.Seconds > int64(d.shiftS))), d.cost(r) - d.cost(before)}; least == nil || slices.Compare(score, least) < 0 {
			best, bestAt, least = r, g.round, score
		}
	}
	if least != nil {
		d.rounds[bestAt] = best
	}
}

func (d *draft) gaps(task int32, target, wantedTrip int) (gaps []gap) {
	for i := range d.rounds {
		r := &d.rounds[i]
		if target >= 0 && i != target {
			continue
		}
		kgs, trip := append(d.tripKgs(r), 0), 0
		for index := range len(r.Visits) + ints.OneIf(!d.Rules.LoadLimit) {
			if wantedTrip == 0 || wantedTrip == trip+1 {
				g, drive := gap{round: i, index: index, overloads: kgs[trip]+d.chores[task].kg > d.capacityKg(r.Kind)}, d.driveTo(r, index)
				from, to := d.Network.Flatten(d.Network.Point(drive.from.Spot)), d.Network.Flatten(d.Network.Point(drive.to.Spot))
				g.offM = apartM(from, d.chores[task].at) + apartM(d.chores[task].at, to) - apartM(from, to)
				gaps = append(gaps, g)
			}
			trip += ints.OneIf(index < len(r.Visits) && r.Visits[index].Task == unloading)
		}
	}
	return gaps
}

// Adopt completes a plan from elsewhere, leaving its stretches as they are: it gives it true totals,
// and the whole of each task that it leaves.
func (w *Work) Adopt(plan *model.CollectionPlan) *model.CollectionPlan {
	byID, left := w.tasksByID(), []model.LeftTask{}
	for _, given := range plan.Left {
		if task, known := byID[given.ID]; known {
			left = append(left, model.LeftTask{Task: w.Tasks[task], Reason: given.Reason})
		}
	}
	plan.Rounds, plan.Left = append([]model.Round{}, plan.Rounds...), left
	w.adoptZones(plan.Rounds)
	w.summarise(plan)
	return plan
}

func (w *Work) tasksByID() map[string]int32 {
	byID := make(map[string]int32, len(w.Tasks))
	for task := range w.Tasks {
		byID[w.Tasks[task].ID] = int32(task)
	}
	return byID
}

// WithLostRounds gives a retimed plan with the rounds, as they were, that retiming dropped because their kinds of
// truck are gone. Such a plan can be summed up, but not driven.
func (w *Work) WithLostRounds(retimed, given *model.CollectionPlan) (whole *model.CollectionPlan, lost []model.Round) {
	lost = slices.DeleteFunc(slices.Clone(given.Rounds), func(r model.Round) bool { return w.kindNamed(r.Fleet) >= 0 })
	isDone := map[string]bool{}
	eachStretch(w.recut(given), func(_ *model.Round, s *model.Stretch) { isDone[s.Task] = true })
	whole = &model.CollectionPlan{
		Rounds: slices.Concat(retimed.Rounds, lost),
		Left:   slices.DeleteFunc(slices.Clone(retimed.Left), func(t model.LeftTask) bool { return len(lost) > 0 && isDone[t.ID] && t.Excluded == nil }),
	}
	w.summarise(whole)
	return whole, lost
}
