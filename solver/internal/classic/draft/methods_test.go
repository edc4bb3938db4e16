package draft_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/scatter"
	"example.com/schoolrun/solver/internal/classic/zamboni"
	"example.com/schoolrun/solver/internal/engine/search"
)

func methods() []classic.Method {
	return []classic.Method{zamboni.Pipeline(), zamboni.Savings(), zamboni.Sweep(), zamboni.Nearest(), zamboni.Tour(), scatter.Search()}
}

// town has a school at node 0 and garages at 1 and 2, on a grid where driving east is slower. Its
// sites have two ways; its riders have ride limits, and some have wheelchairs or a second site.
// Either kind of bus can serve any one rider, but for wheelchairs.
func town(seed uint64, riders, busesOfEachKind int) *classic.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &classic.Problem{Problem: &search.Problem{Nodes: 3 + 2*riders, RideCost: random.Int64N(2), Pools: []int{busesOfEachKind, busesOfEachKind}}}
	for node := range p.Nodes {
		p.Points = append(p.Points, orb.Point{float64(random.IntN(50)), float64(random.IntN(50))})
		if node > 3 && node%2 == 0 {
			p.Points[node] = orb.Point{p.Points[node-1][0] + 2, p.Points[node-1][1]}
		}
	}
	var distance []int32
	for _, from := range p.Points {
		for _, to := range p.Points {
			east, north := int32(to[0]-from[0]), int32(to[1]-from[1])
			distance = append(distance, max(2*east, -east)+max(north, -north))
		}
	}
	p.Tables = []search.Table{{Distance: distance, Time: distance}}
	hasChoice, isMidday := random.IntN(2) == 0, random.IntN(3) == 0
	for site := range int32(riders) {
		p.Sites = append(p.Sites, search.Site{Ways: []int32{3 + 2*site, 4 + 2*site}, ServiceTime: 2})
		rider := search.Rider{Heads: 1, Seats: 1 + random.Int32N(3), Chairs: random.Int32N(6) / 5, ServiceTime: 1, Outbound: isMidday && random.IntN(2) == 0}
		rider.Options = []search.Option{{Site: site, MaxRide: 160 + random.Int32N(200), Cost: random.Int64N(9)}}
		if hasChoice && site > 0 {
			rider.Options = append(rider.Options, search.Option{Site: site - 1, MaxRide: 200})
		}
		p.Riders = append(p.Riders, rider)
	}
	p.Vehicles = []search.Vehicle{
		{Start: 1, Seats: 16, MaxDuration: 600, FixedCost: 900, DistanceCost: 3, TimeCost: 1},
		{Start: 2, Pool: 1, Seats: 9, Chairs: 2, SeatsPerChair: 2, MaxDuration: 600, FixedCost: 400, DistanceCost: 2, TimeCost: 1},
	}
	return p
}

func TestEveryoneIsServedByAnAmpleFleetWhateverTheBudget(t *testing.T) {
	for seed := range uint64(40) {
		riders := int(seed)
		p := town(seed, riders, riders)
		for _, method := range methods() {
			for _, iterations := range []int64{1, 10} {
				if method.Refusal(p) != nil {
					continue
				}
				// A run keeps only solutions that break no rule.
				if best := classic.Complete(method, p, seed, iterations).Best(); best == nil || best.UnservedHeads > 0 {
					t.Errorf("seed %d: %s gives %+v", seed, method.Name, best)
				}
			}
		}
	}
}

func TestAFleetThatIsTooSmallIsFilledAndTheResultRepeats(t *testing.T) {
	for seed := range uint64(20) {
		buses := int(seed % 2)
		p := town(seed, 40, buses)
		for _, method := range methods() {
			if method.Refusal(p) != nil {
				continue
			}
			best := classic.Complete(method, p, seed, 5).Best()
			if best == nil || len(best.Routes) != 2*buses || best.UnservedHeads > int64(40-6*buses) {
				t.Errorf("seed %d: %s gives %+v", seed, method.Name, best)
			}
			if !reflect.DeepEqual(best, classic.Complete(method, p, seed, 5).Best()) {
				t.Errorf("seed %d: %s does not repeat", seed, method.Name)
			}
		}
	}
}

func TestNoMethodUndercutsTheToursBound(t *testing.T) {
	tours := 0
	for seed := range uint64(150) {
		p := town(seed, 2+int(seed%5), 2)
		if zamboni.Tour().Refusal(p) != nil {
			continue
		}
		tours++
		bound := classic.Complete(zamboni.Tour(), p, seed, 100).Bound()
		for _, method := range methods() {
			if best := classic.Complete(method, p, seed, 100).Best(); bound <= 0 || best.UnservedHeads == 0 && best.Cost < bound {
				t.Errorf("seed %d: %s costs %d, and the bound is %d", seed, method.Name, best.Cost, bound)
			}
		}
	}
	if tours < 20 {
		t.Errorf("only %d towns suit a tour", tours)
	}
}

func TestRidersMoveOnToMakeRoomAtAFullStop(t *testing.T) {
	p := town(1, 3, 3)
	p.Vehicles = p.Vehicles[:1]
	for rider, sites := range [][2]int32{{0, 2}, {1, 0}, {0, 1}} {
		p.Riders[rider] = search.Rider{Heads: 1, Seats: p.Vehicles[0].Seats, Options: []search.Option{{Site: sites[0], MaxRide: 600}, {Site: sites[1], MaxRide: 600, Cost: 9}}}
	}
	if best := classic.Complete(zamboni.Savings(), p, 0, 1).Best(); best.UnservedHeads > 0 {
		t.Errorf("got %+v", best)
	}
}
