package collect

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/model"
)

// replan is a search that begins from some of a draft's rounds.
type replan struct {
	*draft
	// work lacks the trucks and tasks of the held rounds, and knows the pins.
	work        *Work
	start, held []round
}

// searchOf holds all of a measured draft's rounds but the sound ones among those given.
func (d *draft) searchOf(free []int) *replan {
	work := *d.Work
	work.Tasks, work.pins, work.trucks = slices.Clone(d.Tasks), d.pinned, make([][]string, len(d.Trucks))
	s, counts := &replan{draft: d, work: &work}, d.idle()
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

func (s *replan) planner(options crew.Options) *Planner {
	p := &Planner{work: s.work, options: options, exchange: crew.NewExchange[[]outcome](options), rounds: s.start, origin: s}
	p.setBudget(options.Budget)
	return p
}

// SearcherFrom prepares a search that begins from a plan, once that is fitted, and keeps its locks.
func SearcherFrom(w *Work, plan *model.CollectionPlan, options crew.Options) Searcher {
	var drafts []*draft
	fitted := w.ByCircuit(w.recut(plan), func(c *Work, part *model.CollectionPlan) *model.CollectionPlan {
		d := c.draftOf(part)
		d.fit()
		d.rounds, drafts = d.named(d.rounds), append(drafts, d)
		return d.plan()
	})
	plannerOf := func(d *draft) *Planner {
		d.tidyAll()
		return d.searchOf(d.unlockedNear(orb.Point{})).planner(options)
	}
	if w.circuits == nil {
		return plannerOf(drafts[0])
	}
	p := &circuitsPlanner{work: w, options: options, inboxes: make([][][]byte, len(drafts)), keepsTrucks: true}
	b := w.newBookings()
	for i, part := range w.partsOf(fitted) {
		b.book(w.circuits[i], part.Rounds)
	}
	for i, d := range drafts {
		d.trucks = b.holdWithSpares(w.circuits[i], d.rounds)
		p.planners = append(p.planners, plannerOf(d))
		p.planners[i].show(true)
	}
	return p
}

// holdWithSpares gives a circuit, by kind, the trucks of its rounds and one more that is free.
func (b *bookings) holdWithSpares(c *Work, rounds []round) [][]string {
	trucks := make([][]string, len(c.Trucks))
	for _, r := range rounds {
		trucks[r.Kind] = append(trucks[r.Kind], r.truck)
	}
	for kind, free := range b.freeFor(c) {
		if at := slices.IndexFunc(free, func(name string) bool { return !slices.Contains(trucks[kind], name) }); at >= 0 {
			trucks[kind] = append(trucks[kind], free[at])
			b.hold(free[at], c)
		}
	}
	return trucks
}

// briefly searches alone, and for a set number of iterations, so that the outcome is the same everywhere.
func (s *replan) briefly() []round {
	const leastIterations = 1500
	budget := crew.Budget{Iterations: leastIterations}
	for i := range s.start {
		budget.Iterations += int64(len(s.start[i].Visits))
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
func (s *replan) rounds(found []round) []round {
	type likeness struct{ was, is, tasks int }
	var pairs []likeness
	found = slices.Clone(found)
	for was := range s.start {
		did := setOf(s.start[was].tasks())
		for is := range found {
			pair := likeness{was: was, is: is}
			for _, task := range found[is].tasks() {
				pair.tasks += ints.OneIf(did[task]) * (1 + len(s.Tasks)*ints.OneIf(s.pinned[task]))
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

func (s *replan) plan(found []round) *model.CollectionPlan {
	d := *s.draft
	d.rounds, d.reasons = s.rounds(found), map[string]model.Message{}
	for i := range d.rounds {
		// Drawing turns halts in place, and the search still has these.
		d.rounds[i].Visits = slices.Clone(d.rounds[i].Visits)
	}
	d.explain()
	return d.plan()
}
