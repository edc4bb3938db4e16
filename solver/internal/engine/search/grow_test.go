package search

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGrownRoutesKeepEveryRule(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 9))
		f := randomFeatures(random, 5+int(seed%60))
		f.dump = false
		p := randomProblem(random, f)
		p.GrowsRoutes = true
		s := New(p, seed, nil)
		audit(t, p, s.Best())
		audit(t, p, run(s, Batch))
	}
}

func TestGrownRoutesTakeNeighboursFromTheFurthestOn(t *testing.T) {
	p := line(101, 1, 51, 100, 3, 52, 2, 102, 50)
	p.GrowsRoutes, p.Vehicles[0].Seats = true, 3
	for site := range int32(len(p.Sites)) {
		p.Riders = append(p.Riders, riderAt(site))
	}
	var got [][]int32
	for _, route := range New(p, 1, nil).Best().Routes {
		var sites []int32
		for _, call := range route.Calls {
			sites = append(sites, call.Site)
		}
		got = append(got, slices.Sorted(slices.Values(sites)))
	}
	if want := [][]int32{{0, 3, 7}, {2, 5, 8}, {1, 4, 6}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("the routes are %v", got)
	}
}
