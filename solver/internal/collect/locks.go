package collect

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// A locked round stays as it is. A locked task is pinned: it stays on its truck, at any place in its day.

// Lock gives a plan with some tasks, or their rounds, locked or unlocked. It is nil if the change is of another kind.
func Lock(plan *model.CollectionPlan, change model.RoundChange) (*model.CollectionPlan, *model.Message) {
	locks := change.Action == "lock_tasks" || change.Action == "lock_round"
	ofRound := change.Action == "lock_round" || change.Action == "unlock_round"
	if !locks && !ofRound && change.Action != "unlock_tasks" {
		return nil, nil
	}
	next := withStretches(plan, func(s *model.Stretch) []model.Stretch { return []model.Stretch{*s} })
	isFound := map[string]bool{}
	for _, id := range change.Tasks {
		isFound[id] = false
	}
	eachStretch(next, func(r *model.Round, s *model.Stretch) {
		if _, isMeant := isFound[s.Task]; !isMeant || s.Task == "" {
			return
		}
		if isFound[s.Task] = true; ofRound {
			r.Locked = locks
		} else {
			s.Locked = locks
		}
	})
	if at := slices.IndexFunc(change.Tasks, func(id string) bool { return !isFound[id] }); at >= 0 {
		return nil, &model.Message{Code: "rounds_lock_unplaced", Values: model.Values{"id": change.Tasks[at]}}
	}
	return next, nil
}

// WhyLeft says what kept fitting from mending a fault.
func WhyLeft(plan *model.CollectionPlan, fault model.Fault) model.Message {
	why := model.Message{Code: "rounds_why_stuck"}
	eachStretch(plan, func(r *model.Round, s *model.Stretch) {
		if r.ID() == fault.Bus && r.Locked {
			why = model.Message{Code: "rounds_why_locked", Values: model.Values{"truck": r.Truck}}
		} else if r.ID() == fault.Bus && s.Locked {
			why = model.Message{Code: "rounds_why_pinned", Values: model.Values{"truck": r.Truck}}
		}
	})
	return why
}

func (d *draft) hasPins(r *round) bool {
	return slices.ContainsFunc(r.Visits, func(v visit) bool { return d.pinned[v.Task] })
}

// markLocks notes the draft's locks in the plan that was drawn of it.
func (d *draft) markLocks(plan *model.CollectionPlan) {
	for i := range plan.Rounds {
		plan.Rounds[i].Locked = d.rounds[i].locked
	}
	eachStretch(plan, func(_ *model.Round, s *model.Stretch) { s.Locked = s.Task != "" && d.pinned[d.byID[s.Task]] })
}

// research is a search that begins from some of a draft's rounds.
type research struct {
	*draft
	// work lacks the trucks and tasks of the held rounds, and knows the pins.
	work        *Work
	start, held []round
}

// searchOf holds all of a measured draft's rounds but the sound ones among those given.
func (d *draft) searchOf(free []int) *research {
	work := *d.Work
	work.Tasks, work.pins, work.trucks = slices.Clone(d.Tasks), d.pinned, make([][]string, len(d.Trucks))
	s, counts := &research{draft: d, work: &work}, d.idle()
	for i, r := range d.rounds {
		if slices.Contains(free, i) && d.isSound(&r) {
			s.start, counts[r.Kind] = append(s.start, r), counts[r.Kind]+1
			continue
		}
		s.held = append(s.held, r)
		for _, task := range r.tasks() {
			work.Tasks[task].Excluded = &model.Message{}
		}
	}
	// The search only counts them. Its rounds are named afterwards.
	for kind, count := range counts {
		work.trucks[kind] = make([]string, count)
	}
	return s
}

func (s *research) planner(options crew.Options) *Planner {
	p := &Planner{work: s.work, options: options, exchange: crew.NewExchange[[]outcome](options), rounds: s.start, from_: s}
	p.setBudget(options.Budget)
	return p
}

// briefly searches alone, and for a set number of iterations, so that the outcome is the same everywhere.
func (s *research) briefly() []round {
	const leastIterations, iterationsPerTask = 3000, 5
	budget := crew.Budget{Iterations: leastIterations}
	for i := range s.start {
		budget.Iterations += iterationsPerTask * int64(len(s.start[i].Visits))
	}
	p := s.planner(crew.Options{Budget: budget, Seed: 1, Workers: 1})
	for {
		if status, err := p.Step(nil); status.Done || err != nil {
			return p.rounds
		}
	}
}

// rounds gives the held rounds with those that were found. Each of these gets the truck that has its pins, or else
// the one of its kind that did most of it.
func (s *research) rounds(found []round) []round {
	type likeness struct{ was, is, tasks int }
	var pairs []likeness
	found = slices.Clone(found)
	for was := range s.start {
		did := setOf(s.start[was].tasks())
		for is := range found {
			pair := likeness{was: was, is: is}
			for _, task := range found[is].tasks() {
				pair.tasks += count(did[task]) * (1 + len(s.Tasks)*count(s.pinned[task]))
			}
			if found[is].truck = ""; pair.tasks > 0 && found[is].Kind == s.start[was].Kind {
				pairs = append(pairs, pair)
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b likeness) int { return cmp.Compare(b.tasks, a.tasks) })
	isGiven := make([]bool, len(s.start))
	for _, pair := range pairs {
		if !isGiven[pair.was] && found[pair.is].truck == "" {
			found[pair.is].truck, isGiven[pair.was] = s.start[pair.was].truck, true
		}
	}
	// Trucks keep their places in the plan, and so their colours.
	places := map[string]int{}
	for i, r := range s.draft.rounds {
		places[r.truck] = i - len(s.draft.rounds)
	}
	places[""] = 0
	all := slices.Concat(s.held, found)
	slices.SortStableFunc(all, func(a, b round) int { return cmp.Compare(places[a.truck], places[b.truck]) })
	return all
}

func (s *research) plan(found []round) *model.CollectionPlan {
	d := *s.draft
	d.rounds, d.reasons = s.rounds(found), map[string]model.Message{}
	for i := range d.rounds {
		// Drawing turns halts in place, and the search still has these.
		d.rounds[i].Visits = slices.Clone(d.rounds[i].Visits)
	}
	d.explain()
	return d.plan()
}

// pinnedHeads makes a pinned task outweigh all that a round could do in its place.
const pinnedHeads = 100_000

// holdPins gives each route with pins a vehicle of its own, which alone has the time to reach them. The engine has
// no other way to bar a vehicle where there is a dump.
func (st *statement) holdPins() {
	// A sector's sum of such times must not overflow.
	const barredS = 1 << 20
	owners := slices.Repeat([]int{-1}, st.Nodes)
	for i, route := range st.start.Routes {
		for _, call := range route.Calls {
			if call.Site != search.DumpSite && st.pins[st.tasks[call.Site]] {
				for _, node := range st.Sites[call.Site].Ways {
					owners[node] = i
				}
			}
		}
	}
	if slices.Max(owners) < 0 {
		return
	}
	plain := st.Tables[0].Time
	timesFor := func(owner int) []int32 {
		times := slices.Clone(plain)
		for node, other := range owners {
			for from := 0; from < st.Nodes && other >= 0 && other != owner; from++ {
				times[from*st.Nodes+node] = barredS
			}
		}
		return times
	}
	unpinned := timesFor(-1)
	for i := range st.Tables {
		st.Tables[i].Time = unpinned
	}
	for i := range st.Vehicles {
		st.Vehicles[i].MaxDuration = min(st.Vehicles[i].MaxDuration, barredS-1)
	}
	for i := range st.start.Routes {
		if route := &st.start.Routes[i]; slices.Contains(owners, i) {
			own := st.Vehicles[route.Vehicle]
			st.Pools[own.Pool]--
			st.Tables, st.Pools = append(st.Tables, search.Table{Distance: st.Tables[own.Table].Distance, Time: timesFor(i)}), append(st.Pools, 1)
			own.Table, own.Pool = int32(len(st.Tables)-1), int32(len(st.Pools)-1)
			st.Vehicles, st.kinds = append(st.Vehicles, own), append(st.kinds, st.kinds[route.Vehicle])
			route.Vehicle = int32(len(st.Vehicles) - 1)
		}
	}
}
