package zamboni

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/draft"
	"example.com/schoolrun/solver/internal/engine/search"
)

// matrixProblem has a depot at node 0, and a customer who takes one seat at each other node.
func matrixProblem(matrix [][]int32, seats int32, buses int) *classic.Problem {
	p := &search.Problem{
		Nodes: len(matrix), Tables: []search.Table{{Distance: slices.Concat(matrix...)}}, Pools: []int{buses},
		Vehicles: []search.Vehicle{{Seats: seats, DistanceCost: 1, MaxDuration: search.Unlimited}},
	}
	for site := range int32(len(matrix) - 1) {
		p.Sites = append(p.Sites, search.Site{Ways: []int32{site + 1}})
		p.Riders = append(p.Riders, search.Rider{Options: []search.Option{{Site: site, MaxRide: search.Unlimited}}, Heads: 1, Seats: 1})
	}
	return &classic.Problem{Problem: p}
}

func matrixOf(nodes int, distance func(from, to int) int32) [][]int32 {
	matrix := make([][]int32, nodes)
	for from := range matrix {
		matrix[from] = make([]int32, nodes)
		for to := range matrix {
			if from != to {
				matrix[from][to] = distance(from, to)
			}
		}
	}
	return matrix
}

func randomMatrix(random *rand.Rand, nodes int) [][]int32 {
	return matrixOf(nodes, func(_, _ int) int32 { return random.Int32N(100) })
}

func symmetric(matrix [][]int32) [][]int32 {
	return matrixOf(len(matrix), func(from, to int) int32 { return matrix[min(from, to)][max(from, to)] })
}

func lineMatrix(places ...int32) [][]int32 {
	return matrixOf(len(places), func(from, to int) int32 { return max(places[from]-places[to], places[to]-places[from]) })
}

func within(p *classic.Problem, work func(*draft.Frame)) {
	classic.Complete(classic.Method{Solve: func(run *classic.Run) { work(draft.NewFrame(run)) }}, p, 0, math.MaxInt64)
}

func nodesOf(stops []draft.Stop) (nodes []int32) {
	for _, stop := range stops {
		nodes = append(nodes, stop.Node)
	}
	return nodes
}

func TestTheStudysFleets(t *testing.T) {
	// Seats are less those kept free. The school's two buses of 50 stand by, and its two minibuses must be used.
	const minibuses, minibusSeats = 2, 30
	school := fleet{{seats: 40, count: 5}, {seats: 42, count: 1}, {seats: 46, count: 8}, {seats: 53, count: 1}, {seats: 55, count: 1}, {seats: 57, count: 1}}
	for pupils, want := range map[int32]int{748: 17, 780: 18} {
		if got := minibuses + leastFleet(school, pupils-minibuses*minibusSeats, 0).size(); got != want {
			t.Errorf("%d pupils: %d buses, want %d", pupils, got, want)
		}
	}
	contractor := fleet{{seats: 41, count: 3}, {seats: 43, count: 2}, {seats: 46, count: 1}}
	if got := leastFleet(contractor, 249, 0).size(); got != 6 {
		t.Errorf("contractor: %d buses, want 6", got)
	}
}

func TestLeastFleetAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		var whole fleet
		for range 4 {
			whole = append(whole, kind{seats: 1 + random.Int32N(20), chairs: random.Int32N(3), count: random.IntN(4)})
		}
		if random.IntN(2) == 0 {
			whole[0].required = whole[0].count
		}
		seats, chairs, want := 1+random.Int32N(60), random.Int32N(6), whole.size()
		suffices := func(fl fleet) bool {
			places := 0
			for _, k := range fl {
				places += int(k.chairs) * k.count
			}
			return fl.seats() >= int64(seats) && places >= int(chairs)
		}
		for counts := range 256 {
			part := slices.Clone(whole)
			for i := range part {
				part[i].count = max(part[i].required, min(part[i].count, counts>>(2*i)&3))
			}
			if suffices(part) {
				want = min(want, part.size())
			}
		}
		if got := leastFleet(whole, seats, chairs); got.size() != want || suffices(got) != suffices(whole) {
			t.Fatalf("%d seats and %d chairs from %v: got %v, want %d buses", seats, chairs, whole, got, want)
		}
	}
}

func TestStopsGoToTheNearestGarageWithSeats(t *testing.T) {
	p := matrixProblem(lineMatrix(0, 10, 20, 30, 90, 100), 2, 1)
	p.Sites, p.Riders, p.Pools = p.Sites[:4], p.Riders[:4], []int{1, 1}
	p.Vehicles = append(p.Vehicles, search.Vehicle{Start: 5, End: 5, Pool: 1, Seats: 9})
	within(p, func(f *draft.Frame) {
		garages := splitByGarage(f, f.Stops())
		if west, east := nodesOf(garages[0].stops), nodesOf(garages[1].stops); !slices.Equal(west, []int32{1, 2}) || !slices.Equal(east, []int32{4, 3}) {
			t.Errorf("split into %v and %v", west, east)
		}
	})
}

func TestSeedsLieApartAndGatherTheirStops(t *testing.T) {
	// The stop at 52 is nearer to the seed at 100, but lengthens the other's ring less.
	within(matrixProblem(lineMatrix(0, 1, 35, 52, 95, 100), 9, 1), func(f *draft.Frame) {
		stops := f.Stops()
		seeds := chooseSeeds(f, splitByGarage(f, stops)[0], 2)
		if !slices.Equal(seeds, []depot{{5, 5}, {1, 1}}) {
			t.Errorf("seeds %v", seeds)
		}
		if got := nodesOf(clusterByRatio(f, stops, seeds)[1].stops); !slices.Equal(got, []int32{1, 2, 3}) {
			t.Errorf("the second cluster is %v", got)
		}
	})
}

func TestConstructionsOnALine(t *testing.T) {
	// Savings pairs the two furthest, and nearest neighbour the two nearest.
	p := matrixProblem(lineMatrix(0, 10, 20, 30), 2, 3)
	for _, c := range []struct {
		method classic.Method
		cost   int64
	}{{Savings(), 80}, {Nearest(), 100}, {Pipeline(), 80}} {
		if got := classic.Complete(c.method, p, 0, 100).Best().Cost; got != c.cost {
			t.Errorf("%s costs %d, want %d", c.method.Name, got, c.cost)
		}
	}
}

func TestNoReversalOrMoveOfAStretchGainsAfterUntangling(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for range 30 {
		within(matrixProblem(randomMatrix(random, 9), 9, 1), func(f *draft.Frame) {
			d := f.Empty()
			route, _ := f.Price(0, f.Stops())
			d.Add(route)
			d.Descend(untangle(d))
			stops := d.Routes[0].Stops
			for k := range len(stops) + 1 {
				for j := range k {
					for i := range j + 1 {
						for reversed := range 2 {
							if d.Reorder(0, slices.Concat(stops[:i], facing(f, stops[j:k], reversed), stops[i:j], stops[k:])) {
								t.Errorf("cuts at %d, %d and %d still gain", i, j, k)
							}
						}
					}
				}
			}
		})
	}
}

func TestTheStudysTour(t *testing.T) {
	run := classic.Complete(Tour(), matrixProblem([][]int32{
		{0, 76, 43, 38, 51, 42, 19, 80},
		{42, 0, 49, 26, 78, 52, 39, 87},
		{48, 28, 0, 36, 53, 44, 68, 61},
		{72, 31, 29, 0, 42, 49, 50, 38},
		{30, 52, 38, 47, 0, 64, 75, 82},
		{66, 51, 83, 51, 22, 0, 37, 71},
		{77, 62, 93, 54, 69, 38, 0, 26},
		{42, 58, 66, 76, 41, 52, 83, 0},
	}, 7, 1), 0, 1000)
	if run.Best().Cost != 251 || run.Bound() != 251 {
		t.Errorf("cost %d and bound %d, want 251", run.Best().Cost, run.Bound())
	}
}

func shortestTour(matrix [][]int32, at int, visited uint) int64 {
	if visited == 1<<len(matrix)-1 {
		return int64(matrix[at][0])
	}
	least := int64(math.MaxInt64)
	for next := range matrix {
		if visited>>next&1 == 0 {
			least = min(least, int64(matrix[at][next])+shortestTour(matrix, next, visited|1<<next))
		}
	}
	return least
}

func TestToursAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	for trial := range 200 {
		matrix := randomMatrix(random, 2+trial%8)
		if random.IntN(2) == 0 {
			matrix = symmetric(matrix)
		}
		run := classic.Complete(Tour(), matrixProblem(matrix, 9, 1), 0, 1000)
		if want := shortestTour(matrix, 0, 1); run.Best().Cost != want || run.Bound() != want {
			t.Fatalf("%v: cost %d and bound %d, want %d", matrix, run.Best().Cost, run.Bound(), want)
		}
	}
}

func TestATourCutShortReportsATrueBound(t *testing.T) {
	p := matrixProblem(symmetric(randomMatrix(rand.New(rand.NewPCG(4, 0)), 20)), 20, 1)
	short, whole := classic.Complete(Tour(), p, 0, 1), classic.Complete(Tour(), p, 0, math.MaxInt64)
	if optimum := whole.Best().Cost; whole.Bound() != optimum || short.Bound() <= 0 || short.Bound() >= optimum {
		t.Errorf("bounds %d and %d for an optimum of %d", short.Bound(), whole.Bound(), optimum)
	}
}

func TestATourIsNotProvedBestWhereTwoBusesAreCheaper(t *testing.T) {
	run := classic.Complete(Tour(), matrixProblem([][]int32{{0, 1, 1}, {1, 0, 50}, {1, 50, 0}}, 2, 2), 0, 100)
	if run.Best().Cost != 52 || run.Bound() != 4 {
		t.Errorf("cost %d and bound %d, want 52 and 4", run.Best().Cost, run.Bound())
	}
}

func TestRefusalsNameTheRule(t *testing.T) {
	for code, change := range map[string]func(*classic.Problem){
		"method_cannot_unload":      func(p *classic.Problem) { p.Dump = &search.Site{Ways: []int32{0}} },
		"method_cannot_limit_stops": func(p *classic.Problem) { p.Places = []search.Place{{MaxHeads: 1}} },
		"method_stop_count":         func(p *classic.Problem) { *p = *matrixProblem(lineMatrix(make([]int32, mostTourStops+2)...), 999, 1) },
		"tour_lacks_seats":          func(p *classic.Problem) { p.Vehicles[0].Seats = 1 },
		"tour_cannot_choose_stops":  func(p *classic.Problem) { p.Riders[0].Options = append(p.Riders[0].Options, p.Riders[1].Options...) },
		"tour_breaks_limits":        func(p *classic.Problem) { p.Tables[0].Time, p.Vehicles[0].MaxDuration = p.Tables[0].Distance, 30 },
	} {
		p := matrixProblem(lineMatrix(0, -10, 10), 2, 2)
		if refusal := Tour().Refusal(p); refusal != nil {
			t.Fatalf("a plain tour is refused: %v", refusal)
		}
		change(p)
		if refusal := Tour().Refusal(p); refusal == nil || refusal.Code != code || !catalogue.Has(code) {
			t.Errorf("got %v, want %s", refusal, code)
		}
	}
}
