package collect

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/streets"
)

const (
	// compactFrom is the number of tasks below which the cheapest plan is compact enough.
	compactFrom = 200
	// strayPrice is the metres charged for each metre of street that lies one radius further from
	// its round's centre than from another's.
	strayPrice = 3
	// balanceSlack is how far above its round's mean a balanced trip may be.
	balanceSlack = 1.05
)

func (w *Work) keepsCompact() bool { return w.Rules.Compact && len(w.Tasks) > compactFrom }

// sector is a few neighbouring rounds, with some tasks that are in none and the trucks that it may add.
type sector struct {
	rounds []round
	left   []int32
	spare  []int
	// If it drains, the round at giver hands work to the others.
	drains bool
	giver  int
}

func (s *sector) tasks() (tasks []int32) {
	for i := range s.rounds {
		tasks = append(tasks, s.rounds[i].tasks()...)
	}
	return append(tasks, s.left...)
}

// statement is a sector as the engine's problem. A table node is a visit or a garage. Legs run from
// the middle of one task to the middle of the next, which gives the engine a true sense of nearness.
type statement struct {
	classic.Problem
	*Work
	tasks  []int32 // by site
	visits []visit // by node; the garages follow
	kinds  []int32 // by vehicle
	// statedFor gives, by vehicle, the round of the sector whose copy of its kind it is.
	statedFor []int
	start     *search.Solution
}

func apartM(a, b orb.Point) float64 {
	x, y := a[0]-b[0], a[1]-b[1]
	return math.Sqrt(float64(x*x) + float64(y*y))
}

func (w *Work) centreOf(tasks []int32) (centre orb.Point) {
	for _, task := range tasks {
		centre[0], centre[1] = centre[0]+w.chores[task].at[0], centre[1]+w.chores[task].at[1]
	}
	return orb.Point{centre[0] / float64(len(tasks)), centre[1] / float64(len(tasks))}
}

// heads weighs a task when not all can be done: by its load or, with no limit on that, by its time.
func (w *Work) heads(task int32) int32 {
	const kgPerHead, secondsPerHead = 10, 10
	if w.pins[task] {
		return pinnedHeads
	} else if w.Rules.LoadLimit {
		return 1 + min(w.chores[task].kg/kgPerHead, 1000)
	}
	return 1 + int32(min(w.Tasks[task].ServiceS/secondsPerHead, 1000))
}

func (w *Work) state(s *sector) *statement {
	p := &search.Problem{Pools: slices.Clone(s.spare)}
	st := &statement{Problem: classic.Problem{Problem: p}, Work: w, tasks: s.tasks(), start: &search.Solution{}}
	for site, task := range st.tasks {
		_, seconds := w.service(visit{Task: task})
		p.Sites = append(p.Sites, search.Site{Ways: st.addNodes(task, len(w.chores[task].ways)), ServiceTime: seconds - 2*w.half(visit{Task: task}).seconds})
		p.Riders = append(p.Riders, search.Rider{Options: []search.Option{{Site: int32(site), MaxRide: search.Unlimited}}, Heads: w.heads(task), Seats: w.chores[task].kg})
	}
	if w.Rules.LoadLimit {
		p.Dump = &search.Site{Ways: st.addNodes(unloading, len(w.Dumps))}
	}
	for _, truck := range w.Trucks {
		st.Points = append(st.Points, w.Network.Flatten(truck.At))
	}
	p.Nodes = len(st.Points)
	for _, r := range s.rounds {
		p.Pools[r.Kind]++
	}
	p.Tables = []search.Table{st.legs()}
	st.addVehicles(s)
	st.holdPins()
	return st
}

func (st *statement) addNodes(task int32, ways int) (nodes []int32) {
	for way := range int32(ways) {
		nodes, st.visits = append(nodes, int32(len(st.visits))), append(st.visits, visit{task, way})
		if task == unloading {
			st.Points = append(st.Points, st.Network.Flatten(st.Dumps[way].At))
		} else {
			st.Points = append(st.Points, st.chores[task].at)
		}
	}
	return nodes
}

// half is the part of a task that is counted in the leg before it, and again in the leg after: half
// of what it takes just to drive along it.
func (w *Work) half(v visit) effort {
	if v.Task == unloading {
		return effort{}
	}
	metres, seconds := w.service(v)
	return effort{metres / 2, min(seconds, int32(float64(metres)*3.6/w.Rules.LoadedKmh)) / 2}
}

// legs has the time of unloading in the legs to a dump. Those home go by the best dump.
func (st *statement) legs() search.Table {
	nodes, visits := st.Nodes, len(st.visits)
	working := visits - len(st.Dumps)
	starts, ends := make([]streets.Position, visits, nodes), make([]streets.Position, visits, nodes)
	in, out := make([]effort, nodes), make([]effort, nodes)
	for node, v := range st.visits {
		starts[node], ends[node] = st.ends(v)
		if in[node], out[node] = st.half(v), st.half(v); v.Task == unloading {
			_, in[node].seconds = st.service(v)
		}
	}
	starts, ends = append(starts, st.garages...), append(ends, st.garages...)
	loaded, empty := st.router(true).Table(ends[:working], starts), st.router(false).Table(ends[working:], starts)
	t := search.Table{Distance: append(loaded.Metres, empty.Metres...), Time: append(loaded.Seconds, empty.Seconds...)}
	for a := range nodes {
		metres, seconds := t.Distance[a*nodes:][:nodes], t.Time[a*nodes:][:nodes]
		for b := range nodes {
			metres[b] += out[a].metres + in[b].metres
			seconds[b] += out[a].seconds + in[b].seconds
		}
	}
	for home := visits; home < nodes && working < visits; home++ {
		tariff := st.tariff(int32(home - visits))
		for a := range working {
			var best effort
			for dump := working; dump < visits; dump++ {
				via := effort{t.Distance[a*nodes+dump] + t.Distance[dump*nodes+home], t.Time[a*nodes+dump] + t.Time[dump*nodes+home]}
				if dump == working || tariff.of(via) < tariff.of(best) {
					best = via
				}
			}
			t.Distance[a*nodes+home], t.Time[a*nodes+home] = best.metres, best.seconds
		}
	}
	return t
}

// addVehicles states the trucks, and the sector's rounds as a start. To keep rounds compact or balanced, or
// to drain one, each kind of truck is stated once for each round, with a table, a capacity or a price of its own.
func (st *statement) addVehicles(s *sector) {
	compact := st.keepsCompact() && len(s.rounds) > 1
	copies := 1
	if compact {
		st.Tables, copies = st.compactTables(s), len(s.rounds)
	} else if st.Rules.Balance || s.drains {
		copies = max(1, len(s.rounds))
	}
	nodeOf, siteOf := map[visit]int32{}, map[int32]int32{unloading: search.DumpSite}
	for node, v := range st.visits {
		nodeOf[v] = int32(node)
	}
	for site, task := range st.tasks {
		siteOf[task] = int32(site)
	}
	for index := range copies {
		for kind := range int32(len(st.Trucks)) {
			if st.Pools[kind] == 0 || s.drains && !s.mayDrive(index, kind) {
				continue
			}
			home, tariff := int32(len(st.visits))+kind, st.tariff(kind)
			vehicle := search.Vehicle{
				Start: home, End: home, Pool: kind, Table: int32(index * ints.OneIf(compact)), Seats: st.capacityKg(kind),
				MaxDuration: st.shiftS, FixedCost: tariff.day, DistanceCost: tariff.metre, TimeCost: tariff.second,
			}
			if st.Rules.Balance && st.Rules.LoadLimit && len(s.rounds) > 0 {
				vehicle.Seats = min(vehicle.Seats, st.balancedKg(&s.rounds[index]))
			}
			if s.drains {
				vehicle.Pool = int32(index)
				vehicle.TimeCost += int64(ints.OneIf(index == s.giver)) * st.givingPrice(s)
			}
			st.Vehicles, st.kinds, st.statedFor = append(st.Vehicles, vehicle), append(st.kinds, kind), append(st.statedFor, index)
		}
	}
	if s.drains {
		// With a pool for each round, the giver cannot slip into a cheaper copy.
		st.Pools = slices.Repeat([]int{1}, copies)
	}
	for i, r := range s.rounds {
		first := slices.Index(st.statedFor, i%copies)
		route := search.Route{Vehicle: int32(first + slices.Index(st.kinds[first:], r.Kind))}
		for _, v := range r.Visits[:len(r.Visits)-ints.OneIf(st.Rules.LoadLimit)] {
			call := search.Call{Site: siteOf[v.Task], Node: nodeOf[v]}
			if v.Task != unloading {
				call.Riders = []int32{call.Site}
			}
			route.Calls = append(route.Calls, call)
		}
		st.start.Routes = append(st.start.Routes, route)
	}
}

// balancedKg is the most that a trip of the round may take.
func (w *Work) balancedKg(r *round) int32 {
	kgs, total := w.tripKgs(r), 0.0
	for _, kg := range kgs {
		total += float64(kg)
	}
	return max(slices.Max(kgs), int32(min(unlimitedKg, min(total, total/float64(len(kgs)))*balanceSlack)))
}

// compactTables gives each round a table in which the streets nearer to another round's centre are longer.
// A giver lays no claim to its streets.
func (st *statement) compactTables(s *sector) (tables []search.Table) {
	rounds := s.rounds
	var centres []orb.Point
	var sumM, tasks float64
	for i := range rounds {
		centres = append(centres, st.centreOf(rounds[i].tasks()))
		for _, task := range rounds[i].tasks() {
			sumM, tasks = sumM+apartM(st.chores[task].at, centres[i]), tasks+1
		}
	}
	radiusM, plain := 1+sumM/tasks, st.Tables[0]
	for _, centre := range centres {
		stray := make([]int32, st.Nodes)
		for node, v := range st.visits {
			ownM := apartM(st.Points[node], centre)
			nearestM := ownM
			for i, other := range centres {
				if !s.drains || i != s.giver {
					nearestM = min(nearestM, apartM(st.Points[node], other))
				}
			}
			stray[node] = int32(float64(st.half(v).metres) * strayPrice * min(2, (ownM-nearestM)/radiusM))
		}
		distances := slices.Clone(plain.Distance)
		for a := range st.Nodes {
			for b, row := 0, distances[a*st.Nodes:][:st.Nodes]; b < len(row); b++ {
				row[b] += stray[a] + stray[b]
			}
		}
		tables = append(tables, search.Table{Distance: distances, Time: plain.Time})
	}
	return tables
}

// rounds gives a solution as measured rounds.
func (st *statement) rounds(solution *search.Solution) (rounds []round) {
	for _, route := range solution.Routes {
		r := round{Kind: st.kinds[route.Vehicle]}
		for _, call := range route.Calls {
			r.Visits = append(r.Visits, st.visits[call.Node])
		}
		if last := len(r.Visits); st.Rules.LoadLimit && r.Visits[last-1].Task != unloading {
			r.Visits = append(r.Visits, visit{Task: unloading})
			st.chooseWay(&r, last)
		}
		st.measure(&r)
		if st.Rules.Balance {
			if even := st.evenly(r.Kind, r.order()); !st.isBalanced(&r) && even.Seconds <= int64(st.shiftS) {
				r = even
			}
		}
		rounds = append(rounds, r)
	}
	return rounds
}

// isBalanced allows a round's trips to differ by a tenth, or by its heaviest task.
func (w *Work) isBalanced(r *round) bool {
	kgs := w.tripKgs(r)
	if len(kgs) < 2 {
		return true
	}
	marginKg := slices.Max(kgs) / 10
	for _, task := range r.tasks() {
		marginKg = max(marginKg, w.chores[task].kg)
	}
	return slices.Max(kgs)-slices.Min(kgs) <= marginKg
}

// score orders sets of rounds for the same tasks: more work done, then fewer rounds out of balance, then less cost.
func (w *Work) score(rounds []round) []int64 { return w.scoreLess(rounds, 0) }

func (w *Work) scoreLess(rounds []round, credit int64) []int64 {
	var heads, uneven int64
	for i := range rounds {
		if rounds[i].Seconds > int64(w.shiftS) {
			return []int64{1}
		}
		for _, task := range rounds[i].tasks() {
			heads += int64(w.heads(task))
		}
		uneven += int64(ints.OneIf(w.Rules.Balance && !w.isBalanced(&rounds[i])))
	}
	return []int64{-heads, uneven, w.cost(rounds...) - credit}
}

// better prefers the first of two sets of rounds that are as good.
func (w *Work) better(a, b []round) []round {
	if slices.Compare(w.score(b), w.score(a)) < 0 {
		return b
	}
	return a
}
