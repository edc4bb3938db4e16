package solve

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/instances/instance"
)

const (
	// parkTicksPerS makes the times at stops and schools whole numbers.
	parkTicksPerS = 100
	// parkGarage is the terminal that is no time from anywhere. The schools follow, then the stops.
	parkGarage = 0
	// Only buses count, so a tick of driving, at 1, merely breaks ties.
	parkDayCost = 1 << 30

	// Many short searches with the chains stirred between them do better than few long ones.
	parkIterationsPerStop = 2
	parkTurnsPerRound     = 8
	parkOpenings          = 40
)

// parkDistrict re-routes one school at a time into the time that the buses can spare.
type parkDistrict struct {
	in         *instance.Instance
	random     *rand.Rand
	chainer    *days.Chainer
	schools    []parkSchool
	turns      int
	iterations int64
}

type parkSchool struct {
	// stops are nodes of the instance. The engine's sites and first nodes are their indexes.
	stops []int
	// routings holds the routes of each routing that the chainer may still choose.
	routings map[int][]search.Route
}

func newParkDistrict(in *instance.Instance, seed uint64) *parkDistrict {
	d := &parkDistrict{in: in, random: rand.New(rand.NewPCG(seed, 1)), schools: make([]parkSchool, len(in.Schools))}
	for school := range d.schools {
		d.schools[school].routings = map[int][]search.Route{}
	}
	for node, stop := range in.Nodes {
		d.schools[stop.School].stops = append(d.schools[stop.School].stops, node)
	}
	d.chainer = days.New(days.Config{
		Kinds:  []days.Kind{{Garage: parkGarage, Count: len(in.Nodes), DayCost: parkDayCost, TimeCost: 1}},
		Groups: len(in.Schools), GarageStay: days.Never, Seed: seed,
		Travel: func(_, from, to int32) (distance, time int32) { return 0, d.travel(from, to) },
	})
	return d
}

// parkTicks rounds up, so that what is on time here is on time in real numbers.
func parkTicks(seconds float64) int32 {
	return int32(min(math.Ceil(float64(seconds*parkTicksPerS)-1e-6), days.Impossible))
}

func (d *parkDistrict) stopTerminal(node int) int32 { return int32(1 + len(d.schools) + node) }

func (d *parkDistrict) place(terminal int32) orb.Point {
	if school := int(terminal) - 1; school < len(d.schools) {
		return d.in.Schools[school].At
	}
	return d.in.Nodes[terminal-d.stopTerminal(0)].At
}

func (d *parkDistrict) travel(from, to int32) int32 {
	if from == parkGarage || to == parkGarage {
		return 0
	}
	return parkTicks(instance.Manhattan.Between(d.place(from), d.place(to)) / instance.ParkFeetPerS)
}

func (d *parkDistrict) isRouted() bool { return d.turns >= len(d.schools) }

// advance re-routes a school and improves the chains. It gives the engine's iterations.
func (d *parkDistrict) advance() int64 {
	school := d.turns
	if d.isRouted() {
		school = d.random.IntN(len(d.schools))
	}
	d.turns++
	before := d.iterations
	d.reroute(school)
	if d.turns%parkTurnsPerRound == 0 {
		d.chainer.Improve(1)
	}
	return d.iterations - before
}

func (d *parkDistrict) reroute(school int) {
	s := &d.schools[school]
	if len(s.stops) == 0 {
		d.iterations++
		return
	}
	openings := d.chainer.Openings(school, []int32{parkTicks(d.in.Schools[school].BellS)}, parkOpenings)[0]
	start := &search.Solution{Routes: slices.Clone(s.routings[d.chainer.Drafted(school)])}
	for vehicle, opening := range openings {
		for _, run := range opening.Runs {
			start.Routes[run].Vehicle = int32(vehicle)
		}
	}
	engine := search.New(d.problem(school, openings), d.random.Uint64(), start)
	batches := 1 + parkIterationsPerStop*len(s.stops)/search.Batch
	for batch := range batches {
		d.iterations += engine.Advance(float64(batch) / float64(batches))
	}
	found := engine.Best()
	routing := days.Routing{UnservedHeads: found.UnservedHeads}
	for _, route := range found.Routes {
		routing.Runs = append(routing.Runs, d.run(school, route))
	}
	s.routings[d.chainer.Add(school, routing)] = found.Routes
	maps.DeleteFunc(s.routings, func(number int, _ []search.Route) bool { return !d.chainer.Pooled(school, number) })
}

// problem has a type of vehicle for each opening.
func (d *parkDistrict) problem(school int, openings []days.Opening) *search.Problem {
	p := &search.Problem{}
	var terminals []int32
	for i, node := range d.schools[school].stops {
		stop := &d.in.Nodes[node]
		terminals = append(terminals, d.stopTerminal(node))
		p.Sites = append(p.Sites, search.Site{Ways: []int32{int32(i)}, ServiceTime: parkTicks(stop.Service)})
		option := search.Option{Site: int32(i), MaxRide: int32(min(d.in.MaxRideS*parkTicksPerS, days.Impossible-1))}
		p.Riders = append(p.Riders, search.Rider{Options: []search.Option{option}, Heads: 1, Seats: int32(stop.Demand)})
	}
	end, arrival := int32(len(terminals)), parkTicks(d.in.Schools[school].BellS)-parkTicks(instance.ParkUnloadS)
	terminals = append(terminals, int32(1+school))
	for i, opening := range openings {
		vehicle := search.Vehicle{
			Start: int32(len(terminals)), End: end, Pool: int32(i), Seats: int32(d.in.Fleet[0].Capacity),
			MaxDuration: max(0, arrival-opening.FreeAt), FixedCost: opening.FixedCost, DistanceCost: 1 + opening.TimeCost,
		}
		if opening.From == parkGarage {
			vehicle.MaxDuration = search.Unlimited
		}
		terminals, p.Vehicles, p.Pools = append(terminals, opening.From), append(p.Vehicles, vehicle), append(p.Pools, opening.Count)
	}
	p.Nodes = len(terminals)
	times := make([]int32, p.Nodes*p.Nodes)
	for i, from := range terminals {
		for j, to := range terminals[:end+1] {
			times[i*p.Nodes+j] = d.travel(from, to)
		}
	}
	p.Tables = []search.Table{{Distance: times, Time: times}}
	return p
}

func (d *parkDistrict) run(school int, route search.Route) days.Run {
	stops := d.schools[school].stops
	run := days.Run{To: int32(1 + school), Duration: parkTicks(instance.ParkUnloadS), Fits: []bool{true}}
	run.From = run.To
	for _, call := range slices.Backward(route.Calls) {
		node := stops[call.Site]
		run.Duration += parkTicks(d.in.Nodes[node].Service) + d.travel(d.stopTerminal(node), run.From)
		run.From = d.stopTerminal(node)
	}
	run.Earliest = parkTicks(d.in.Schools[school].BellS) - run.Duration
	run.Latest = run.Earliest
	return run
}

func (d *parkDistrict) solution() *instance.Solution {
	solution, schedule := &instance.Solution{}, d.chainer.Schedule()
	for _, day := range schedule.Days {
		var bus []int
		for _, stint := range day.Stints {
			school := &d.schools[stint.Group]
			var route instance.Route
			for _, call := range school.routings[schedule.Routings[stint.Group]][stint.Run].Calls {
				route.Nodes = append(route.Nodes, school.stops[call.Site])
			}
			bus, solution.Routes = append(bus, len(solution.Routes)), append(solution.Routes, route)
		}
		solution.Buses = append(solution.Buses, bus)
	}
	return solution
}
