package search

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func run(s *Search, iterations int64) *Solution {
	for done := int64(0); done < iterations; {
		done += s.Advance(float64(done) / float64(iterations))
	}
	return s.Best()
}

func TestSmallProblemsReachTheOptimumOfBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		f := randomFeatures(random, 3+int(seed%3))
		if f.dump {
			f.riders = min(f.riders, 4)
		}
		p := randomProblem(random, f)
		best := run(New(p, seed, nil), 4000)
		audit(t, p, best)
		if got, want := (score{best.UnservedHeads, best.Cost}), bruteForce(p); got != want {
			t.Errorf("seed %d, %+v: found %v, the optimum is %v", seed, f, got, want)
		}
	}
}

func TestLargerProblemsKeepEveryRule(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 2))
		p := randomProblem(random, randomFeatures(random, 40+int(seed)*2))
		s := New(p, seed, nil)
		first := s.Best()
		audit(t, p, first)
		best := run(s, 1500)
		audit(t, p, best)
		if first.Beats(best) {
			t.Errorf("seed %d: the search lost its first solution", seed)
		}
		settled := Settle(p, best, true)
		audit(t, p, settled)
		if settled.UnservedHeads > best.UnservedHeads {
			t.Errorf("seed %d: settling left riders behind", seed)
		}
	}
}

func TestPredictedChangesEqualRecomputedOnes(t *testing.T) {
	checked := 0
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 3))
		f := randomFeatures(random, 30)
		f.choice = false
		p := randomProblem(random, f)
		s := New(p, seed, nil)
		for range 20 {
			start, before := s.mark(), s.objective()
			s.waiting = s.waiting[:0]
			s.chooseStrings(s.randomSite())
			s.dropStrings()
			for _, rider := range s.waiting {
				if best := s.bestInsertion(rider); best.cost < unaffordable {
					want := s.objective() + best.cost
					if s.insert(rider, &best); s.objective() != want || s.totals.cost != currentCost(s) {
						t.Fatalf("seed %d: predicted %d, kept %d, recomputed %d", seed, want, s.objective(), currentCost(s))
					}
					checked++
				}
			}
			if s.rollBack(start); s.objective() != before || currentCost(s) != s.totals.cost {
				t.Fatalf("seed %d: undoing did not restore the solution", seed)
			}
		}
	}
	if checked < 1000 {
		t.Fatalf("only %d insertions were checked", checked)
	}
}

func currentCost(s *Search) (total int64) {
	for slot := range s.slots {
		route := Route{Vehicle: s.routes[slot].vehicleType}
		for site := s.calls[s.head(slot)].next; site < s.siteCount; site = s.calls[site].next {
			call := Call{site, s.calls[site].node, []int32{site}}
			if site >= s.workCount {
				call.Site, call.Riders = DumpSite, nil
			}
			route.Calls = append(route.Calls, call)
		}
		if cost, _ := drive(s.problem, route); len(route.Calls) > 0 {
			total += cost
		}
	}
	return total
}

func TestTheSameSeedGivesTheSameSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	p := randomProblem(random, features{riders: 60, timed: true, choice: true, ways: true, mixed: true})
	if first, second := run(New(p, 7, nil), 1000), run(New(p, 7, nil), 1000); !reflect.DeepEqual(first, second) {
		t.Fatal("two runs differ")
	}
}

func TestKeptNeighboursChangeNoSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 0))
	var kept Neighbours
	for range 6 {
		p := randomProblem(random, randomFeatures(random, 80))
		want := run(New(p, 1, nil), 640)
		p.Neighbours = &kept
		for seed := range uint64(2) {
			run(New(p, 2+seed, nil), 128)
			if got := run(New(p, 1, nil), 640); !reflect.DeepEqual(got, want) {
				t.Fatalf("the cost is %d, and %d with new lists", got.Cost, want.Cost)
			}
		}
	}
}

func TestASearchGoesOnFromTheRoutesThatItIsGiven(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 5))
	p := randomProblem(random, features{riders: 60, timed: true, ways: true, mixed: true})
	given := run(New(p, 1, nil), 5000)
	if given.Beats(New(p, 2, given).Best()) {
		t.Fatal("the start is worse than the routes given")
	}
	for i := range p.Vehicles {
		p.Vehicles[i].Seats = 4
	}
	audit(t, p, New(p, 2, given).Best())
}

// line puts a depot and sites at the given positions on a line, with distance for time.
func line(positions ...int32) *Problem {
	positions = append([]int32{0}, positions...)
	p := &Problem{Nodes: len(positions), Symmetric: true, Pools: []int{9}, Vehicles: []Vehicle{{Seats: 99, MaxDuration: Unlimited, DistanceCost: 100}}}
	var table []int32
	for node, a := range positions {
		for _, b := range positions {
			table = append(table, max(a-b, b-a))
		}
		if node > 0 {
			p.Sites = append(p.Sites, Site{Ways: []int32{int32(node)}})
		}
	}
	p.Tables = []Table{{table, table}}
	return p
}

func riderAt(sites ...int32) Rider {
	rider := Rider{Heads: 1, Seats: 1}
	for _, site := range sites {
		rider.Options = append(rider.Options, Option{Site: site, MaxRide: 1000})
	}
	return rider
}

func TestTheLongestRideBreaksTies(t *testing.T) {
	p := line(10, 20, 30)
	p.Riders = []Rider{riderAt(0), riderAt(1), riderAt(2)}
	for seed := range uint64(10) {
		if best := run(New(p, seed, nil), 500); len(best.Routes) != 1 || best.Routes[0].Calls[0].Site != 2 {
			t.Fatalf("seed %d: %v does not collect on the way back", seed, best.Routes)
		}
	}
}

func TestPlacesLimitHeadsAndKeepRivalsApart(t *testing.T) {
	p := line(10, 11, 30)
	p.Places = []Place{{MaxHeads: 2, Rivals: []int32{1}}, {MaxHeads: 2, Rivals: []int32{0}}}
	p.Sites[0].Place, p.Sites[1].Place = 1, 2
	p.Riders = []Rider{riderAt(0, 1, 2), riderAt(0, 1, 2), riderAt(0, 1, 2)}
	if best := run(New(p, 1, nil), 500); best.UnservedHeads != 0 || best.Cost != 6000 {
		t.Fatalf("three riders need the far site, but got %+v", best)
	}
	p.Riders = p.Riders[:2]
	if best := run(New(p, 1, nil), 500); best.UnservedHeads != 0 || best.Cost != 2000 {
		t.Fatalf("two riders fit the near site, but got %+v", best)
	}
}

func TestSettlingPrefersTheCheapestOptionToTimeAboard(t *testing.T) {
	p := line(10, 20)
	p.RideCost, p.Riders = 5, []Rider{riderAt(0), riderAt(1), riderAt(0, 1)}
	p.Riders[2].Options[0].Cost = 1
	best := run(New(p, 1, nil), 500)
	if before, after := best.Routes[0].Calls[0].Riders, Settle(p, best, true).Routes[0].Calls[0].Riders; len(before) != 1 || len(after) != 2 {
		t.Fatalf("the far site has riders %v, and %v once settled", before, after)
	}
}

func TestPartitionCombinesRoutesOfTwoSolutions(t *testing.T) {
	p := partition{sites: 6, routes: 3, limits: []int{3}, effort: 1e6}
	for _, c := range [][3]int32{{0, 1, 10}, {2, 3, 10}, {4, 5, 10}, {0, 2, 8}, {1, 3, 9}, {1, 4, 7}, {3, 5, 14}} {
		p.columns = append(p.columns, column{cost: float64(c[2]), first: int32(len(p.members)), length: 2})
		p.members = append(p.members, c[0], c[1])
	}
	if chosen := p.solve(29); len(chosen) != 3 || p.upper != 27 {
		t.Fatalf("chose %v at %v, want three columns at 27", chosen, p.upper)
	}
}

func TestLogarithmAndPowerAreNearEnough(t *testing.T) {
	for _, x := range []float64{1e-9, 0.013, 0.5, 1, 1.99, 7, 1e6} {
		if math.Abs(logarithm(x)-math.Log(x)) > 1e-4 || math.Abs(power(x, 0.3)/math.Pow(x, 0.3)-1) > 1e-3 {
			t.Errorf("at %v: logarithm %v, power %v", x, logarithm(x), power(x, 0.3))
		}
	}
}
