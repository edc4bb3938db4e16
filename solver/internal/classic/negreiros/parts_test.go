package negreiros

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/engine/postman"
	"example.com/schoolrun/solver/internal/engine/search"
)

func TestLongestFollowsATourAsFarAsTimeAllows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t, 7)
		addVehicles(p, 1, search.Vehicle{Seats: search.Unlimited, TimeCost: 1})
		a := areaOf(p)
		a.Dump = nil
		tour, vehicle := a.tour(postman.Best), int32(len(a.Vehicles)-1)
		duration := rapid.Int32Range(0, 200).Draw(t, "duration")
		v, want := &a.Vehicles[vehicle], 0
		at, spent := v.Start, int64(0)
		for i, call := range tour {
			at, spent = call.Node, spent+a.drive(v, at, call.Node).time
			if spent+a.drive(v, at, v.End).time <= int64(duration) {
				want = i + 1
			}
		}
		if len(tour) == 0 {
			return
		}
		if got := Longest(a, vehicle, tour, duration).Calls; !slices.EqualFunc(got, tour[:want], func(x, y search.Call) bool { return x.Node == y.Node }) {
			t.Fatalf("got %v, want %v", got, tour[:want])
		}
	})
}
