package collect

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// Fitting asks of a round only whether it has a truck and is sound. What is not is cut into trips anew, and then
// gives up tasks. Those, and all that are in no round, are placed by ever larger changes: see fit_place.go.

// Fit mends every broken rule that no lock protects, and places all that can be placed, moving as little as it can.
func (w *Work) Fit(plan *model.CollectionPlan) (*model.CollectionPlan, []model.TaskMove) {
	plan = w.recut(plan)
	fitted := w.ByCircuit(plan, func(c *Work, part *model.CollectionPlan) *model.CollectionPlan {
		d := c.draftOf(part)
		if left := d.fit(); len(left) > 0 {
			d.reshuffle(left)
		}
		d.explain()
		return d.plan()
	})
	return fitted, w.moves(plan, fitted)
}

// moves lists the work that has another truck in one plan than in an earlier one.
func (w *Work) moves(before, after *model.CollectionPlan) []model.TaskMove {
	trucks := map[string][2]string{}
	for side, plan := range []*model.CollectionPlan{before, after} {
		eachStretch(plan, func(r *model.Round, s *model.Stretch) {
			pair := trucks[s.Task]
			pair[side] = r.Truck
			trucks[s.Task] = pair
		})
	}
	moves := []model.TaskMove{}
	for i := range w.Tasks {
		t := &w.Tasks[i]
		from, to := trucks[t.ID][0], trucks[t.ID][1]
		if from == to {
			continue
		}
		at := slices.IndexFunc(moves, func(m model.TaskMove) bool { return m.From == from && m.To == to })
		if at < 0 {
			at, moves = len(moves), append(moves, model.TaskMove{From: from, To: to, Names: []string{}})
		}
		m := &moves[at]
		if m.Tasks, m.Kg = append(m.Tasks, t.ID), m.Kg+t.Load.Kg; t.Name != "" && !slices.Contains(m.Names, t.Name) {
			m.Names = append(m.Names, t.Name)
		}
	}
	slices.SortStableFunc(moves, func(a, b model.TaskMove) int { return cmp.Compare(len(b.Tasks), len(a.Tasks)) })
	return moves
}

// fit gives the tasks that only a search might place. It leaves the rounds measured.
func (d *draft) fit() (left []int32) {
	d.tidyAll()
	d.releaseTrucks()
	var waiting []int32
	for i := range d.rounds {
		if r := &d.rounds[i]; !r.locked && !d.isSound(r) {
			waiting = append(waiting, d.mend(i)...)
		}
	}
	slices.SortStableFunc(d.truckless, func(a, b round) int { return cmp.Compare(d.serviceS(b.tasks()), d.serviceS(a.tasks())) })
	for _, r := range d.truckless {
		for _, task := range r.tasks() {
			delete(d.pinned, task)
		}
		best, rest := d.onIdleTruck(r.order())
		if waiting = append(waiting, rest...); len(best.Visits) > 0 {
			d.rounds = append(d.rounds, best)
		}
	}
	left = d.placeAll(d.withUnplaced(waiting))
	d.rounds = slices.DeleteFunc(d.rounds, func(r round) bool { return len(r.Visits) == 0 })
	return left
}

func (d *draft) tidyAll() {
	for i := range d.rounds {
		d.tidy(&d.rounds[i])
	}
	d.rounds = slices.DeleteFunc(d.rounds, func(r round) bool { return len(r.Visits) == 0 })
	for i := range d.rounds {
		d.measure(&d.rounds[i])
	}
}

func (w *Work) isSound(r *round) bool {
	return r.Seconds <= int64(w.shiftS) && !slices.ContainsFunc(w.tripKgs(r), func(kg int32) bool { return kg > w.capacityKg(r.Kind) })
}

// trucksOf names the trucks of a kind that the work may use.
func (w *Work) trucksOf(kind int32) (names []string) {
	if w.trucks != nil {
		return w.trucks[kind]
	}
	for number := range w.available()[kind] {
		names = append(names, w.truckName(kind, number+1))
	}
	return names
}

// idle counts by kind the trucks that have no round.
func (d *draft) idle() []int {
	counts := d.available()
	for _, r := range d.rounds {
		counts[r.Kind] = max(0, counts[r.Kind]-1)
	}
	return counts
}

// releaseTrucks takes the trucks from the rounds that may not have them. Where a kind is short, locks come first.
func (d *draft) releaseTrucks() {
	const held, listed, unlisted = 0, 1, 2
	claims := make([]int, len(d.rounds))
	for i := range d.rounds {
		if r := &d.rounds[i]; !r.locked && !r.hasAny(d.pinned) {
			claims[i] = listed + ints.OneIf(!d.Trucks[r.Kind].Standard && !slices.Contains(d.trucksOf(r.Kind), r.truck))
		}
	}
	counts, keeps := d.available(), make([]bool, len(d.rounds))
	for claim := held; claim <= unlisted; claim++ {
		for i, r := range d.rounds {
			isRepeated := slices.ContainsFunc(d.rounds[:i], func(other round) bool { return other.truck == r.truck })
			if claims[i] == claim && (claim == held || counts[r.Kind] > 0 && !isRepeated && (claim == listed || d.trucks == nil)) {
				keeps[i], counts[r.Kind] = true, counts[r.Kind]-1
			}
		}
	}
	all := d.rounds
	d.rounds = nil
	for i, r := range all {
		if keeps[i] {
			d.rounds = append(d.rounds, r)
		} else {
			d.truckless = append(d.truckless, r)
		}
	}
}

// mend makes a round sound if its pins allow, and gives the tasks that then wait for a place. It takes an idle
// truck in place of its own only if that spares it tasks for which the other rounds have no room.
func (d *draft) mend(index int) (waiting []int32) {
	was := d.rounds[index]
	kept, rest := d.trimmed(was.Kind, was.order(), index)
	if d.replace(index, kept); d.placeIfAllFit(rest) {
		return nil
	}
	if !was.hasAny(d.pinned) {
		if swapped, over := d.onIdleTruck(was.order()); len(over) == 0 {
			d.rounds[index] = swapped
			return nil
		}
	}
	return rest
}

func (d *draft) replace(index int, r round) {
	r.truck, r.locked = d.rounds[index].truck, d.rounds[index].locked
	d.rounds[index] = r
}

// onIdleTruck gives the round of the idle truck that does most of an order, and then costs least, and the rest.
func (d *draft) onIdleTruck(order []visit) (best round, rest []int32) {
	rest = (&round{Visits: order}).tasks()
	for kind, count := range d.idle() {
		if count == 0 {
			continue
		}
		r, over := d.trimmed(int32(kind), order, -1)
		if len(r.Visits) > 0 && (len(over) < len(rest) || len(over) == len(rest) && d.cost(r) < d.cost(best)) {
			best, rest = r, over
		}
	}
	return best, rest
}

// cut makes a measured round of tasks in their order, unloading where that costs least.
func (d *draft) cut(kind int32, order []visit) round {
	if len(order) == 0 {
		return round{Kind: kind}
	} else if d.Rules.Balance {
		if even := d.evenly(kind, order); d.isSound(&even) {
			return even
		}
	}
	r := d.unloadAlong(kind, order, 0)
	if len(d.tripKgs(&r)) < 2 || d.available()[kind] == 0 {
		return r
	}
	if d.whole == nil {
		d.whole = d.stateWhole()
		d.whole.measureYards()
	}
	if best := d.whole.follow(kind, r.order(), search.Unlimited); len(best.tasks()) == len(order) && (best.Seconds <= int64(d.shiftS) || best.Seconds < r.Seconds) {
		return best
	}
	return r
}

// toured gives tasks in the order of a postman.
func (w *Work) toured(kind int32, tasks []int32) []visit {
	if len(tasks) == 0 {
		return nil
	}
	order, _ := w.tour(tasks, w.nearestVertex(tasks, kind), tourMarginM)
	return order
}

// trimmed gives a round with as much of an order as a kind of truck can do, and the rest. It keeps the order unless
// another spares tasks. It is unsound only for its pins. own is its index, if it is among the draft's rounds.
func (d *draft) trimmed(kind int32, order []visit, own int) (r round, rest []int32) {
	order = slices.DeleteFunc(slices.Clone(order), func(v visit) bool {
		isHeavy := d.chores[v.Task].kg > d.capacityKg(kind) && !d.pinned[v.Task]
		if isHeavy {
			rest = append(rest, v.Task)
		}
		return isHeavy
	})
	if r = d.cut(kind, order); r.Seconds <= int64(d.shiftS) {
		return r, rest
	}
	leaving := d.leavingOrder(&r, own)
	// without gives the round that lacks the first so many of them.
	without := func(size int) round {
		leaves := setOf(leaving[:size])
		r := d.cut(kind, slices.DeleteFunc(slices.Clone(order), func(v visit) bool { return leaves[v.Task] }))
		if r.Seconds > int64(d.shiftS) {
			if anew := d.cut(kind, d.toured(kind, r.tasks())); anew.Seconds < r.Seconds {
				return anew
			}
		}
		return r
	}
	// Where the pins alone overrun, nothing is gained by adding to them.
	size := len(leaving)
	r = without(size)
	for fails := -1; size-fails > 1 && r.Seconds <= int64(d.shiftS); {
		middle := (fails + size) / 2
		if tried := without(middle); tried.Seconds <= int64(d.shiftS) {
			r, size = tried, middle
		} else {
			fails = middle
		}
	}
	leaves := setOf(leaving[:size])
	for _, v := range order {
		if leaves[v.Task] {
			rest = append(rest, v.Task)
		}
	}
	return r, rest
}

func setOf(tasks []int32) map[int32]bool {
	set := make(map[int32]bool, len(tasks))
	for _, task := range tasks {
		set[task] = true
	}
	return set
}

// leavingOrder gives a round's tasks that are not pinned, from the side of its neighbour with most time to spare,
// or else from the side furthest from its garage.
func (d *draft) leavingOrder(r *round, own int) []int32 {
	const neighbours = 3
	tasks, garage := r.tasks(), d.Network.Flatten(d.Trucks[r.Kind].At)
	side := d.chores[slices.MaxFunc(tasks, func(a, b int32) int {
		return cmp.Compare(apartM(d.chores[a].at, garage), apartM(d.chores[b].at, garage))
	})].at
	near := slices.DeleteFunc(d.unlockedNear(d.centreOf(tasks)), func(i int) bool { return i == own || d.rounds[i].Seconds >= int64(d.shiftS) })
	if len(near) > 0 {
		idlest := slices.MinFunc(near[:min(len(near), neighbours)], func(a, b int) int { return cmp.Compare(d.rounds[a].Seconds, d.rounds[b].Seconds) })
		side = d.centreOf(d.rounds[idlest].tasks())
	}
	tasks = slices.DeleteFunc(tasks, func(task int32) bool { return d.pinned[task] })
	slices.SortStableFunc(tasks, func(a, b int32) int { return cmp.Compare(apartM(d.chores[a].at, side), apartM(d.chores[b].at, side)) })
	return tasks
}

// explain gives the reasons for the tasks that are still in no round.
func (d *draft) explain() {
	for _, task := range d.unplaced() {
		t := &d.Tasks[task]
		d.reasons[t.ID] = d.reasonLeft(task)
		if at, _ := d.roomFor(task, true); at >= 0 {
			d.reasons[t.ID] = model.Message{Code: "rounds_left_locked", Values: model.Values{"name": nameOf(t), "truck": d.rounds[at].truck}}
		}
	}
}
