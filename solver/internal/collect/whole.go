package collect

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/negreiros"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/streets"
)

// whole is all the work as one problem. It has no tables, which would not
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

// splitTour gives the rounds into which one postman tour of all the work is best cut.
func (st *whole) splitTour() []round {
	area := st.area()
	area.Streets, area.Next = st.streetGraph(), func() bool { return true }
	return st.rounds(&search.Solution{Routes: negreiros.Ulusoy(area)})
}

// follow gives the round that does as much of an order as fits in some seconds, and unloads where that
// costs least. It has no visits if none fits.
func (st *whole) follow(kind int32, order []visit, seconds int32) round {
	tour := make([]search.Call, len(order))
	for i, v := range order {
		site, _ := slices.BinarySearch(st.tasks, v.Task)
		tour[i] = search.Call{Site: int32(site), Node: st.Sites[site].Ways[v.Way]}
	}
	route := negreiros.Longest(st.area(), int32(slices.Index(st.kinds, kind)), tour, seconds)
	if len(route.Calls) == 0 {
		return round{Kind: kind}
	}
	return st.rounds(&search.Solution{Routes: []search.Route{route}})[0]
}
