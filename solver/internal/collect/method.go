package collect

import (
	"iter"
	"slices"
	"time"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/negreiros"
	"example.com/schoolrun/solver/internal/crew"
	"example.com/schoolrun/solver/internal/search"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// whole is all the work as one problem, for the published methods. It has no tables, which would not
// fit in memory. A node is a task's way, a dump or a garage, in that order, and a leg includes the
// visit that it leads to.
type whole struct {
	statement
	// working counts the nodes of tasks. The rest are yards.
	working            int
	toYards, fromYards streets.Table
}

func (w *Work) stateWhole() *whole {
	p := &search.Problem{Pools: w.available()}
	st := &whole{statement: statement{Problem: classic.Problem{Problem: p}, Work: w}}
	for task := range int32(len(w.Tasks)) {
		if c := &w.chores[task]; w.Tasks[task].Excluded == nil {
			st.tasks, p.Riders = append(st.tasks, task), append(p.Riders, search.Rider{Seats: c.kg})
			p.Sites = append(p.Sites, search.Site{Ways: st.addNodes(task, len(c.ways))})
		}
	}
	if st.working = len(st.visits); w.Rules.LoadLimit {
		p.Dump = &search.Site{Ways: st.addNodes(unloading, len(w.Dumps))}
	}
	for kind := range int32(len(w.Trucks)) {
		if home, tariff := int32(len(st.visits))+kind, w.tariff(kind); p.Pools[kind] > 0 {
			st.kinds, p.Vehicles = append(st.kinds, kind), append(p.Vehicles, search.Vehicle{
				Start: home, End: home, Pool: kind, Seats: w.capacityKg(kind), MaxDuration: w.shiftS,
				FixedCost: tariff.day, DistanceCost: tariff.metre, TimeCost: tariff.second,
			})
		}
	}
	return st
}

func (st *whole) area() *negreiros.Area {
	return &negreiros.Area{Problem: st.Problem.Problem, Balance: st.Rules.Balance, Leg: st.leg}
}

// streetGraph keeps the town's own numbers for the vertices.
func (st *whole) streetGraph() *classic.Streets {
	g, start := st.graph(), st.garageVertex(st.kinds[0])
	edges := st.edgesAround(st.tasks, start, farAway/unitsPerMetre)
	s := &classic.Streets{Problem: st.postmanProblem(edges, start)}
	s.Vertices, s.Start = len(g.incident), start
	for i := range edges {
		s.Links[i] = edges[i].Link
	}
	for _, v := range st.visits[:st.working] {
		c := &st.chores[v.Task]
		e := g.edgeBetween(c.from, c.to, c.ways[v.Way].back, false)
		s.Ends = append(s.Ends, [2]int32{e.From, e.To})
	}
	for _, yard := range slices.Concat(st.tips, st.garages) {
		// The graph is not cut at a dump, for which the start of its block is near enough.
		at := st.Network.StationOf(yard.Spot)
		if _, isCut := g.vertexAt[at]; !isCut {
			at.AlongM = 0
		}
		s.Ends = append(s.Ends, [2]int32{g.vertexAt[at], g.vertexAt[at]})
	}
	return s
}

// measureYards finds the drives between every task and every yard, which are long and many.
func (st *whole) measureYards() {
	starts, ends := make([]streets.Position, st.working), make([]streets.Position, st.working)
	for node := range starts {
		starts[node], ends[node] = st.ends(st.visits[node])
	}
	yards := slices.Concat(st.tips, st.garages)
	st.toYards, st.fromYards = st.router(true).Table(ends, yards), st.router(false).Table(yards, slices.Concat(starts, yards))
}

// leg goes home by the best dump.
func (st *whole) leg(from, to int32) (metres, seconds int32) {
	a, b, visits := int(from), int(to), len(st.visits)
	nodes := visits + len(st.garages)
	switch {
	case a >= st.working:
		cell := (a-st.working)*nodes + b
		metres, seconds = st.fromYards.Metres[cell], st.fromYards.Seconds[cell]
	case b >= visits && st.Dump != nil:
		tariff := st.tariff(int32(b - visits))
		for i, dump := range st.Dump.Ways {
			thereM, thereS := st.leg(from, dump)
			backM, backS := st.leg(dump, to)
			if via := (effort{thereM + backM, thereS + backS}); i == 0 || tariff.of(via) < tariff.of(effort{metres, seconds}) {
				metres, seconds = via.metres, via.seconds
			}
		}
	case b >= st.working:
		cell := a*(nodes-st.working) + b - st.working
		metres, seconds = st.toYards.Metres[cell], st.toYards.Seconds[cell]
	default:
		d := drive{loaded: true}
		_, d.from = st.ends(st.visits[a])
		d.to, _ = st.ends(st.visits[b])
		e := st.effortOf(d)
		metres, seconds = e.metres, e.seconds
	}
	if b >= visits {
		return metres, seconds
	}
	ownM, ownS := st.service(st.visits[b])
	return metres + ownM, seconds + ownS
}

// Refusal names a rule in force that a method cannot honour, or gives nil.
func (w *Work) Refusal(method negreiros.Method) *model.Message {
	return method.Refusal(w.stateWhole().area())
}

// Trial is the only working member of a search by a published method.
type Trial struct {
	meter      crew.Meter
	resume     func() (struct{}, bool)
	iterations int64
	best       []round
	plan       *model.CollectionPlan
}

// NewTrial prepares to plan work that has no fatal problem, by a method that is not refused.
func NewTrial(w *Work, method negreiros.Method, options crew.Options) *Trial {
	t := &Trial{meter: crew.NewMeter(options.Budget)}
	t.resume, _ = iter.Pull(func(yield func(struct{}) bool) {
		st := w.stateWhole()
		area := st.area()
		area.Next = func() bool { return yield(struct{}{}) && t.meter.Fraction() < 1 }
		area.Streets = st.streetGraph()
		st.measureYards()
		method.Solve(area, func(routes []search.Route) {
			if rounds := st.rounds(&search.Solution{Routes: routes}); t.best == nil || slices.Compare(w.score(rounds), w.score(t.best)) < 0 {
				t.best = rounds
			}
		})
		t.plan = w.plan(t.best, w.reasonLeft)
	})
	return t
}

// Step implements [crew.Member].
func (t *Trial) Step([][]byte) (crew.Status, error) {
	for end := time.Now().Add(crew.Slice); t.plan == nil && time.Now().Before(end); t.iterations++ {
		t.resume()
		t.meter.Count(1)
	}
	if t.plan == nil {
		return crew.Status{Phase: crew.PhaseSearching, Fraction: t.meter.Fraction(), Iterations: t.iterations}, nil
	}
	return crew.Status{Phase: crew.PhaseFinishing, Fraction: 1, Iterations: t.iterations, Fresh: true, Done: true}, nil
}

// Stop lets the method finish the plan in hand.
func (t *Trial) Stop() { t.meter.Stop() }

// Extend does nothing, as the methods draw no lots.
func (*Trial) Extend(crew.Budget) {}

// Plan gives the plan, or nil before the end.
func (t *Trial) Plan() *model.CollectionPlan { return t.plan }
