package search

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAppraisalsAgreeWithDriving(t *testing.T) {
	refused := 0
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 6))
		p := randomProblem(random, randomFeatures(random, 12))
		best, appraiser := run(New(p, seed, nil), 200), NewAppraiser(p)
		claimed := score{best.UnservedHeads, best.Cost}
		if !appraiser.Solution(best) || claimed.beats(score{best.UnservedHeads, best.Cost}) {
			t.Fatalf("seed %d: %v was appraised as %v", seed, claimed, best)
		}
		audit(t, p, best)
		for _, route := range best.Routes {
			slices.Reverse(route.Calls)
			route.Vehicle = random.Int32N(int32(len(p.Vehicles)))
			cost, ok := appraiser.Route(route)
			if want, keeps := drive(p, route); ok != keeps || ok && cost != want {
				t.Fatalf("seed %d: %v costs %d (%v), not %d (%v)", seed, route, want, keeps, cost, ok)
			}
			if !ok {
				refused++
			}
		}
		if len(best.Routes) > 0 && appraiser.Solution(&Solution{Routes: []Route{best.Routes[0], best.Routes[0]}}) {
			t.Fatalf("seed %d: a route was driven twice", seed)
		}
	}
	if refused == 0 {
		t.Fatal("no route broke a rule")
	}
}
