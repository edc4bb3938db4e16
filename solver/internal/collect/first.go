package collect

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

const (
	// tourMarginM is how far from its tasks a round's tour may stray.
	tourMarginM = 150
	// fullEnough is the part of a shift at which a first round is taken as it is.
	fullEnough = 0.975
	// overfill aims a tour a little past the shift, to which it is then cut. A tour of more than
	// mostOverfill is made anew, as its tail would leave scattered streets behind.
	overfill, mostOverfill = 1.02, 1.1
	// peelTrials bounds the sizes that are tried for a round, once one fits.
	peelTrials = 4
)

// peeler makes a first plan, round by round. Each is the compact piece at the rim of the remaining
// area that just fills a shift.
type peeler struct {
	*Work
	// whole is nil for balance, which has its own way to cut trips.
	whole     *whole
	rounds    []round
	remaining []int32
	spare     []int
	// aimS is the length of a round, which is less than the shift to make them equal.
	aimS int64
	// serviceShare is the part of the last round that was spent on tasks: the guess for the next.
	serviceShare float64
	fromMiddle   []int64
	// isShort says that the trucks cannot do everything, so that they had best stay near home.
	isShort bool
	exact   bool
}

func (w *Work) newPeeler(aimS int64) *peeler {
	p := &peeler{Work: w, remaining: w.withinShift(), spare: w.available(), aimS: aimS, serviceShare: 0.7}
	if !w.Rules.Balance {
		p.whole = w.stateWhole()
		p.whole.measureYards()
	}
	trucks := 0
	for _, count := range p.spare {
		trucks += count
	}
	p.isShort = w.serviceS(p.remaining) > int64(trucks)*int64(w.shiftS)
	return p
}

// withinShift gives the tasks that some truck could do if it did nothing else.
func (w *Work) withinShift() (tasks []int32) {
	var visits []visit
	var starts, ends []streets.Position
	for task := range w.chores {
		for way, along := range w.chores[task].ways {
			if w.Tasks[task].Excluded == nil {
				visits, starts, ends = append(visits, visit{int32(task), int32(way)}), append(starts, along.start), append(ends, along.end)
			}
		}
	}
	garages := slices.Compact(slices.Clone(w.garages))
	tips, unloadS := garages, make([]int32, len(garages)+len(w.Dumps))
	for dump := range w.Dumps {
		tips, unloadS[dump] = w.tips, int32(w.Dumps[dump].UnloadS)
	}
	out, home := w.router(false).Table(garages, starts), w.router(false).Table(tips, garages)
	// A table with a row for each task is slow, so those with time to spare are taken on trust.
	const ample = 4
	var doubtful []int
	var doubtfulEnds []streets.Position
	for i, v := range visits {
		if ample*(int64(out.Seconds[i]+home.Seconds[0]))+int64(unloadS[0])+int64(w.Tasks[v.Task].ServiceS) <= int64(w.shiftS) {
			tasks = append(tasks, v.Task)
		} else {
			doubtful, doubtfulEnds = append(doubtful, i), append(doubtfulEnds, ends[i])
		}
	}
	away := w.router(true).Table(doubtfulEnds, tips)
	for row, i := range doubtful {
		for pair := range len(garages) * len(tips) {
			garage, tip := pair/len(tips), pair%len(tips)
			drivingS := out.Seconds[garage*len(visits)+i] + away.Seconds[row*len(tips)+tip] + home.Seconds[tip*len(garages)+garage]
			if int64(drivingS+unloadS[tip])+int64(w.Tasks[visits[i].Task].ServiceS) <= int64(w.shiftS) {
				tasks = append(tasks, visits[i].Task)
			}
		}
	}
	slices.Sort(tasks)
	return slices.Compact(tasks)
}

func (w *Work) serviceS(tasks []int32) (seconds int64) {
	for _, task := range tasks {
		seconds += int64(w.Tasks[task].ServiceS)
	}
	return seconds
}

func (w *Work) vertexOf(task int32) int32 { return w.graph().vertexAt[w.chores[task].from] }

// peel adds a round, or gives up a task. It reports whether there is more to do.
func (p *peeler) peel() bool {
	first := int32(slices.IndexFunc(p.spare, func(count int) bool { return count > 0 }))
	if first < 0 || len(p.remaining) == 0 {
		return false
	}
	p.orderRemaining(first)
	best := p.nextRound()
	done := map[int32]bool{p.remaining[0]: len(best.Visits) == 0}
	for _, task := range best.tasks() {
		done[task] = true
	}
	if len(best.Visits) > 0 {
		p.rounds = append(p.rounds, best)
		p.spare[best.Kind]--
	}
	p.remaining = slices.DeleteFunc(p.remaining, func(task int32) bool { return done[task] })
	return true
}

// nextRound fills a truck like the last. Tours are slow to make, so another kind is filled only if it
// does the same tour for less.
func (p *peeler) nextRound() (best round) {
	kinds := p.kindsToTry()
	if len(p.rounds) > 0 {
		if at := slices.Index(kinds, p.rounds[len(p.rounds)-1].Kind); at > 0 {
			kinds[0], kinds[at] = kinds[at], kinds[0]
		}
	}
	for _, kind := range kinds {
		if len(best.Visits) > 0 && len(p.rounds) > 0 && len(best.tasks()) < len(p.remaining) {
			if p.priceOf(p.unloadAlong(kind, best.order(), 0), true) >= p.priceOf(best, true) {
				continue
			}
		}
		if r := p.fill(kind); p.worth(r) > p.worth(best) {
			best = r
		}
	}
	return best
}

func (p *peeler) worth(r round) float64 {
	return float64(p.serviceS(r.tasks())+int64(len(r.tasks()))) / float64(p.priceOf(r, false)+1)
}

// priceOf is a round's cost, with all of its day or only the part that it uses. Where trucks are too
// few, nothing counts but their time.
func (p *peeler) priceOf(r round, byTheHour bool) int64 {
	unused := 0.0
	if byTheHour {
		unused = 1 - float64(r.Seconds)/float64(p.shiftS)
	}
	if p.isShort {
		return int64(float64(p.shiftS) * (1 - unused))
	}
	return p.cost(r) - int64(float64(p.tariff(r.Kind).day)*unused)
}

// kindsToTry gives a few of the spare kinds that can take the first task: the cheapest for a day and
// for their load, the largest, and the nearest.
func (p *peeler) kindsToTry() (kinds []int32) {
	var able []int32
	for kind, count := range p.spare {
		if count > 0 && p.capacityKg(int32(kind)) >= p.chores[p.remaining[0]].kg {
			able = append(able, int32(kind))
		}
	}
	if len(able) <= 1 {
		return able
	}
	for _, key := range []func(int32) float64{
		func(kind int32) float64 { return p.Trucks[kind].CostPerDay },
		func(kind int32) float64 { return p.Trucks[kind].CostPerDay / float64(p.capacityKg(kind)) },
		func(kind int32) float64 { return -float64(p.capacityKg(kind)) },
		func(kind int32) float64 {
			return apartM(p.Network.Flatten(p.Trucks[kind].At), p.chores[p.remaining[0]].at)
		},
	} {
		kinds = append(kinds, slices.MinFunc(able, func(a, b int32) int { return cmp.Compare(key(a), key(b)) }))
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

// orderRemaining puts first the tasks around the outermost one, by road. Leaning outwards leaves no
// slivers along the rim.
func (p *peeler) orderRemaining(kind int32) {
	g := p.graph()
	if p.fromMiddle == nil {
		centre := p.centreOf(p.remaining)
		inmost := slices.MinFunc(p.remaining, func(a, b int32) int {
			return cmp.Compare(apartM(p.chores[a].at, centre), apartM(p.chores[b].at, centre))
		})
		p.fromMiddle = g.distances(farAway, p.vertexOf(inmost))
	}
	seed := p.vertexOf(slices.MaxFunc(p.remaining, func(a, b int32) int {
		return cmp.Compare(p.fromMiddle[p.vertexOf(a)], p.fromMiddle[p.vertexOf(b)])
	}))
	if p.isShort {
		seed = p.nearestVertex(p.remaining, kind)
	}
	fromSeed, keys := g.distances(farAway, seed), make([]int64, len(p.Tasks))
	for _, task := range p.remaining {
		for _, vertex := range [...]int32{p.vertexOf(task), g.vertexAt[p.chores[task].to]} {
			keys[task] += 3*fromSeed[vertex] - int64(ints.OneIf(!p.isShort))*p.fromMiddle[vertex]
		}
	}
	slices.SortFunc(p.remaining, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
}

// nearestVertex gives the start of the task that is nearest to a garage.
func (w *Work) nearestVertex(tasks []int32, kind int32) int32 {
	garage := w.Network.Flatten(w.Trucks[kind].At)
	return w.vertexOf(slices.MinFunc(tasks, func(a, b int32) int {
		return cmp.Compare(apartM(w.chores[a].at, garage), apartM(w.chores[b].at, garage))
	}))
}

// fill gives the round of as many of the first remaining tasks as fit. It has no visits if none does.
func (p *peeler) fill(kind int32) (best round) {
	tasks := slices.DeleteFunc(slices.Clone(p.remaining), func(task int32) bool { return p.chores[task].kg > p.capacityKg(kind) })
	fits, fails := 0, len(tasks)+1
	if p.serviceS(tasks) <= int64(p.shiftS) {
		if r := p.roundOf(kind, tasks); r.Seconds <= int64(p.shiftS) {
			return r
		}
		fails, p.exact = len(tasks), false
	}
	aim := overfill
	if p.Rules.Balance {
		aim = (1 + fullEnough) / 2
	}
	for trial := 0; fails-fits > 1 && (fits == 0 || trial < peelTrials && float64(best.Seconds) < fullEnough*float64(p.aimS)); trial++ {
		size := 0
		for leftS := int64(p.serviceShare * float64(p.aimS) * aim); size < len(tasks) && leftS > 0; size++ {
			leftS -= int64(p.Tasks[tasks[size]].ServiceS) + 1
		}
		if size = min(max(size, fits+1), fails-1); trial >= peelTrials {
			size = max(1, min(size, fails*7/8))
		}
		r := p.roundOf(kind, tasks[:size])
		p.serviceShare = float64(p.serviceS(tasks[:size])+int64(size)) / float64(r.Seconds+1)
		if r.Seconds <= p.aimS {
			best, fits = r, size
			continue
		}
		fails, p.exact = size, false
		if !p.Rules.Balance && float64(r.Seconds) < mostOverfill*float64(p.aimS) {
			if cut := p.whole.follow(kind, r.order(), int32(p.aimS)); cut.Seconds <= p.aimS && p.serviceS(cut.tasks()) > p.serviceS(best.tasks()) {
				return cut
			}
		}
	}
	return best
}

// roundOf gives the postman tour of the tasks, cut into trips.
func (p *peeler) roundOf(kind int32, tasks []int32) round {
	if len(p.rounds) == 0 && len(tasks) == len(p.remaining) && !p.Rules.LoadLimit {
		order, leastM := p.tour(tasks, p.garageVertex(kind), wholeTownM)
		r := p.unloadAlong(kind, order, 0)
		// A banned turn may have made the drive longer than the tour.
		p.exact = leastM > 0 && len(slices.Compact(slices.Clone(p.garages))) == 1 && p.lengthM(&r) <= leastM+1
		return r
	}
	order, _ := p.tour(tasks, p.nearestVertex(tasks, kind), tourMarginM)
	if p.Rules.Balance {
		return p.evenly(kind, order)
	}
	r := p.unloadAlong(kind, order, 0)
	if len(p.tripKgs(&r)) > 1 {
		if cut := p.whole.follow(kind, r.order(), search.Unlimited); len(cut.tasks()) == len(tasks) {
			return cut
		}
	}
	return r
}

// lengthM is a round's length with no rounding.
func (w *Work) lengthM(r *round) (metres float64) {
	for i := range len(r.Visits) + 1 {
		d := w.driveTo(r, i)
		passages, _, _ := w.router(d.loaded).Passages(d.from, d.to)
		for _, passage := range passages {
			metres += passage.Metres
		}
	}
	for _, task := range r.tasks() {
		metres += w.chores[task].to.AlongM - w.chores[task].from.AlongM
	}
	return metres
}

// reasonLeft says why a task is in no round.
func (w *Work) reasonLeft(task int32) model.Message {
	if why := w.Tasks[task].Excluded; why != nil {
		return *why
	}
	why := model.Message{Code: "collect_left_shift", Values: model.Values{"name": nameOf(&w.Tasks[task])}}
	if w.isWithoutTrucks {
		why.Code = "collect_left_no_truck"
	} else if w.zone.ID != "" {
		why.Code, why.Values["zone"] = "collect_left_zone_shift", cmp.Or(w.zone.Name, w.zone.ID)
	}
	return why
}
