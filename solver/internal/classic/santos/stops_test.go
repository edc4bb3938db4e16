package santos

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
)

// byStops has from one to five districts. On odd seeds it starts from nothing, so it has to find who can be served.
func byStops(seed uint64) classic.Method {
	return classic.Method{Solve: func(run *classic.Run) {
		if run.Offer(&search.Solution{}); seed%2 == 0 {
			startFromEngine(run, 0)
		}
		proveByStops(run, newRoll(run.Problem).divide(1+int(seed%5)))
	}}
}

func oneWayProblem(seed uint64) *classic.Problem {
	p := randomProblem(seed)
	for i := range p.Riders {
		p.Riders[i].Outbound = seed%3 == 0
	}
	return p
}

func TestTheProofByStopsAgreesWithBruteForce(t *testing.T) {
	for seed := range uint64(200) {
		p := oneWayProblem(seed)
		want, run := optimumOf(p.Problem, true), classic.Complete(byStops(seed/4), p, seed, plenty)
		got := outcomeOf(run)
		if p.RideCost > 0 || p.Tables[0].Time == nil {
			got[2] = want[2]
		}
		// The engine's start may call twice at one stop, and be the better for it.
		if slices.Compare(got[:], want[:]) < 0 && callsTwice(p.Problem, run.Best().Routes...) {
			continue
		}
		if got != want || run.Bound() != want[1] {
			t.Errorf("seed %d: got %v with bound %d, want %v", seed, got, run.Bound(), want)
		}
	}
}

// crowdedProblem has ten riders who choose among four stops, and whose waiting for each other is dear.
func crowdedProblem(seed uint64) *classic.Problem {
	d, p := dice{rand.New(rand.NewPCG(seed, 2))}, doorToDoor(4)
	p.Tables, p.RideCost, p.Riders = []search.Table{{Distance: d.table(p.Nodes, false), Time: d.table(p.Nodes, false)}}, 3, nil
	for range 10 {
		rider := search.Rider{Heads: d.between(1, 2), Seats: d.between(1, 2), ServiceTime: d.between(1, 12), Outbound: seed%2 == 0}
		for _, site := range d.Perm(4)[:d.between(1, 3)] {
			rider.Options = append(rider.Options, search.Option{Site: int32(site), MaxRide: d.between(70, 140), Cost: int64(d.between(0, 40))})
		}
		p.Riders = append(p.Riders, rider)
	}
	for i := range p.Vehicles {
		p.Vehicles[i].DistanceCost, p.Vehicles[i].FixedCost, p.Vehicles[i].Seats = 10, 500, p.Vehicles[i].Seats+2
	}
	return p
}

func TestTheTwoProofsAgreeAndEachBoundOnTheWayIsTrue(t *testing.T) {
	for seed := range uint64(12) {
		p := crowdedProblem(seed)
		want := classic.Complete(benders("exact", false, 5), p, seed, plenty).Best()
		for _, iterations := range []int64{1, 2, plenty} {
			run := classic.Complete(byStops(seed), p, seed, iterations)
			if got := run.Best(); got.Beats(want) || got.UnservedHeads == want.UnservedHeads && run.Bound() > want.Cost ||
				iterations == plenty && (want.Beats(got) || run.Bound() != want.Cost) {
				t.Errorf("seed %d after %d: got %v with bound %d, want %v", seed, iterations, got, run.Bound(), want)
			}
		}
	}
}

func TestTheStudysDecompositionsAgreeWithBruteForce(t *testing.T) {
	compared := 0
	for seed := range uint64(80) {
		p := randomProblem(seed)
		want := optimumOf(p.Problem, false)
		for _, method := range []classic.Method{Benders1(), Benders2()} {
			run := classic.Complete(method, p, seed, plenty)
			if got := outcomeOf(run); want[0] == 0 && (got[0] > 0 || got[1] != want[1] || run.Bound() != want[1]) || got[0] == want[0] && run.Bound() > want[1] {
				t.Errorf("seed %d, %s: got %v with bound %d, want %v", seed, method.Name, got, run.Bound(), want)
			}
		}
		if want[0] == 0 {
			compared++
		}
	}
	if compared < 20 {
		t.Errorf("only %d problems serve everyone", compared)
	}
}

func TestRelaxedRoutingSeesMoreThanTheCheapestLegs(t *testing.T) {
	// Two stops lie 1 apart and 100 from the school.
	p := doorToDoor(2)
	p.Tables, p.Vehicles = []search.Table{{Distance: []int32{0, 100, 100, 100, 0, 1, 100, 1, 0}}}, []search.Vehicle{{Seats: 10, DistanceCost: 1}}
	r := newRelaxation(withClock(p.Problem), &pacer{})
	full := []demand{{Rider: search.Rider{Seats: 10}}, {Rider: search.Rider{Seats: 10}, Option: search.Option{Site: 1}}}
	// With both full, the rows (4.44) let the two legs between them add up to only one.
	if legs, empty, loaded := r.cheapestLegs(3), r.cost(3, nil), r.cost(3, full); legs != 2 || empty != 2 || loaded != 201 {
		t.Errorf("got %d, %d and %d", legs, empty, loaded)
	}
}

func TestThePlainBRKGAFindsTheOptimumOfFourDoors(t *testing.T) {
	p := doorToDoor(4)
	p.Vehicles = p.Vehicles[1:]
	if got, want := classic.Complete(PlainBRKGA(), p, 1, 5).Best(), optimumOf(p.Problem, false); got.UnservedHeads != want[0] || got.Cost != want[1] {
		t.Errorf("got %v, want %v", got, want)
	}
}
