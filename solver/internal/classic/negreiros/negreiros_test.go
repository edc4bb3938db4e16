package negreiros

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/postman"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

const noDump = -1

// problemOn states links as a problem with its garage at vertex 0. The first are served, one for each load.
func problemOn(vertices int, links []postman.Link, loads []int32, dump int32) *classic.Problem {
	p := &classic.Problem{Problem: &search.Problem{}, Streets: &classic.Streets{Problem: postman.Problem{Vertices: vertices, Links: links}}}
	var own []int64
	addNode := func(from, to int32, cost int64) []int32 {
		p.Streets.Ends, own = append(p.Streets.Ends, [2]int32{from, to}), append(own, cost)
		return []int32{int32(len(own) - 1)}
	}
	addNode(0, 0, 0)
	for site, load := range loads {
		link := &links[site]
		link.Required = true
		ways := addNode(link.From, link.To, link.Cost)
		if link.TwoWay {
			ways = append(ways, addNode(link.To, link.From, link.Cost)...)
		}
		p.Sites = append(p.Sites, search.Site{Ways: ways})
		p.Riders = append(p.Riders, search.Rider{Options: []search.Option{{Site: int32(site), MaxRide: search.Unlimited}}, Heads: 1, Seats: load})
	}
	if dump != noDump {
		p.Dump = &search.Site{Ways: addNode(dump, dump, 1)}
	}
	roads := newPaths(&p.Streets.Problem)
	drive := func(from, to int32) int64 {
		_ = slices.Collect(roads.outwards(from))
		return roads.costs[to]
	}
	var legs []int32
	for a, from := range p.Streets.Ends {
		for b, to := range p.Streets.Ends {
			leg := drive(from[1], to[0]) + own[b]
			if b == 0 && a > 0 && dump != noDump {
				leg = drive(from[1], dump) + 1 + drive(dump, 0)
			}
			legs = append(legs, int32(leg))
		}
	}
	p.Nodes, p.Tables = len(own), []search.Table{{Distance: legs, Time: legs}}
	return p
}

func addVehicles(p *classic.Problem, count int, v search.Vehicle) {
	v.Pool, v.DistanceCost = int32(len(p.Pools)), 1
	p.Vehicles, p.Pools = append(p.Vehicles, v), append(p.Pools, count)
}

// drawProblem gives a ring with chords and points, some of it one-way, and no vehicles.
func drawProblem(t *rapid.T, mostSites int) *classic.Problem {
	vertices := rapid.Int32Range(2, 6).Draw(t, "vertices")
	vertex := rapid.Int32Range(0, vertices-1)
	link := func(from, to int32) postman.Link {
		return postman.Link{From: from, To: to, Cost: rapid.Int64Range(1, 9).Draw(t, "cost"), TwoWay: rapid.Bool().Draw(t, "two-way")}
	}
	loads := rapid.SliceOfN(rapid.Int32Range(0, 5), 1, mostSites).Draw(t, "loads")
	var links []postman.Link
	for range loads {
		links = append(links, link(vertex.Draw(t, "from"), vertex.Draw(t, "to")))
	}
	for from := range vertices {
		links = append(links, link(from, (from+1)%vertices))
	}
	return problemOn(int(vertices), links, loads, rapid.Int32Range(noDump, vertices-1).Draw(t, "dump"))
}

func drawVehicle(t *rapid.T, leastSeats, leastDuration int32) search.Vehicle {
	return search.Vehicle{
		Seats: rapid.Int32Range(leastSeats, 25).Draw(t, "seats"), FixedCost: rapid.Int64Range(0, 40).Draw(t, "fixed"),
		MaxDuration: rapid.Int32Range(leastDuration, 300).Draw(t, "shift"),
	}
}

func areaOf(p *classic.Problem) *Area {
	return &Area{Problem: p.Problem, Streets: p.Streets, Leg: legsIn(p.Problem), Next: func() bool { return true }}
}

func TestEveryMethodKeepsTheRulesAndServesAllThatItCan(t *testing.T) {
	const roundTrip = 150
	rapid.Check(t, func(t *rapid.T) {
		p, ample := drawProblem(t, 25), rapid.Bool().Draw(t, "ample")
		addVehicles(p, rapid.IntRange(0, 2).Draw(t, "count"), drawVehicle(t, 1, 10))
		if ample {
			addVehicles(p, len(p.Sites), drawVehicle(t, 5, roundTrip))
		}
		for _, method := range All() {
			method.Solve(areaOf(p), func(routes []search.Route) {
				solution := &search.Solution{Routes: routes}
				if !search.NewAppraiser(p.Problem).Solution(solution) || ample && solution.UnservedHeads > 0 {
					t.Fatalf("%s gave %+v", method.Name, solution)
				}
			})
		}
	})
}

// cheapestCuts tries every vehicle, and a new route or an unloading before every call. v is nil between routes.
func cheapestCuts(a *Area, tour []search.Call, v *search.Vehicle, at, load int32, spent effort) int64 {
	least := int64(math.MaxInt32)
	if v == nil {
		if len(tour) == 0 {
			return 0
		}
		for i := range a.Vehicles {
			least = min(least, a.Vehicles[i].FixedCost+cheapestCuts(a, tour, &a.Vehicles[i], 0, 0, effort{}))
		}
		return least
	}
	node := tour[0].Node
	load, spent = load+a.Riders[tour[0].Site].Seats, spent.plus(a.drive(v, at, node))
	if load > v.Seats {
		return least
	}
	if whole := spent.plus(a.drive(v, node, v.End)); whole.time <= int64(v.MaxDuration) {
		least = whole.cost + cheapestCuts(a, tour[1:], nil, 0, 0, effort{})
	}
	if len(tour) > 1 {
		if least = min(least, cheapestCuts(a, tour[1:], v, node, load, spent)); a.Dump != nil {
			dump := a.Dump.Ways[0]
			least = min(least, cheapestCuts(a, tour[1:], v, dump, 0, spent.plus(a.drive(v, node, dump))))
		}
	}
	return least
}

func TestTheSplitAgreesWithEveryWayToCut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 7)
		addVehicles(p, len(p.Sites), drawVehicle(t, 1, 10))
		addVehicles(p, len(p.Sites), drawVehicle(t, 5, 150))
		a := areaOf(p)
		tour := a.tour(postman.Best)
		var got int64
		for _, route := range split(a, tour) {
			v := &a.Vehicles[route.Vehicle]
			at := v.Start
			for _, call := range route.Calls {
				got, at = got+a.drive(v, at, call.Node).cost, call.Node
			}
			got += v.FixedCost + a.drive(v, at, v.End).cost
		}
		if want := cheapestCuts(a, tour, nil, 0, 0, effort{}); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
}

// star has six dead ends of lengths 1 to 6, each with a load of 1, around a garage and a dump.
func star(seats int32) *classic.Problem {
	var links []postman.Link
	for arm := range int32(6) {
		links = append(links, postman.Link{To: arm + 1, Cost: int64(arm + 1), TwoWay: true})
	}
	p := problemOn(7, links, slices.Repeat([]int32{1}, 6), 0)
	addVehicles(p, 1, search.Vehicle{Seats: seats, MaxDuration: search.Unlimited})
	return p
}

func named(name string) Method {
	return All()[slices.IndexFunc(All(), func(m Method) bool { return m.Name == name })]
}

func TestTheSelectionRulesAndBalance(t *testing.T) {
	const dump = search.DumpSite
	for name, want := range map[string][]int32{
		"marcolix-far":               {5, 4, 3, 2, dump, 1, 0},
		"marcolix-far-near":          {5, 4, 3, 2, dump, 0, 1},
		"marcolix-near":              {0, 1, 2, 3, dump, 4, 5},
		"marcolix-near-far":          {0, 1, 2, 3, dump, 5, 4},
		"marcolix-near-far-balanced": {0, 1, 2, dump, 5, 4, 3},
	} {
		var got []int32
		for _, call := range classic.Complete(named(name).Classic(), star(4), 1, 100).Best().Routes[0].Calls {
			got = append(got, call.Site)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestRulesThatCannotBeHonouredAreNamed(t *testing.T) {
	balanced := areaOf(star(4))
	balanced.Balance = true
	for want, got := range map[string]*model.Message{
		"negreiros_no_load_limit": named("frederickson-1").Classic().Refusal(star(5)),
		"negreiros_no_balance":    named("ulusoy").Refusal(balanced),
		"negreiros_needs_streets": named("marcolix").Classic().Refusal(&classic.Problem{}),
	} {
		if got == nil || got.Code != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
	if named("frederickson-2").Classic().Refusal(star(6)) != nil || named("marcolix").Refusal(balanced) != nil {
		t.Error("a method that applies was refused")
	}
}
