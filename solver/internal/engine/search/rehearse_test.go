package search

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// rehearsedProblem has a fleet with room for everyone, or one that may be too small.
func rehearsedProblem(t *testing.T, seed uint64, riders int, isAmple bool) *Problem {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 9))
	p := randomProblem(random, features{riders: riders})
	p.Symmetric, p.Tables = true, []Table{{Distance: randomTable(random, p.Nodes, true)}}
	if isAmple {
		p.Pools[0] = riders
	}
	if !traitsOf(p).rehearsed {
		t.Fatal("the problem is not rehearsed")
	}
	return p
}

func TestRehearsedProblemsReachTheOptimumOfBruteForce(t *testing.T) {
	for seed := range uint64(100) {
		p := rehearsedProblem(t, seed, 3+int(seed%4), seed%3 > 0)
		best := run(New(p, seed, nil), 4000)
		audit(t, p, best)
		if got, want := (score{best.UnservedHeads, best.Cost}), bruteForce(p); got != want {
			t.Errorf("seed %d: found %v, the optimum is %v", seed, got, want)
		}
	}
}

func TestARehearsalChangesNothingOrWhatItForesaw(t *testing.T) {
	var done, refused, ousted, opened int
	for seed := range uint64(30) {
		p := rehearsedProblem(t, seed, 40, true)
		vehicle := &p.Vehicles[0]
		vehicle.FixedCost -= vehicle.FixedCost % vehicle.DistanceCost
		s := New(p, seed, nil)
		for range 200 {
			calls, room, before := slices.Clone(s.calls), slices.Clone(s.room), s.objective()
			limit := before + vehicle.DistanceCost*int64(s.random.below(150))
			s.mark()
			s.waiting = s.waiting[:0]
			s.chooseStrings(s.randomSite())
			if !s.rehearse(limit) {
				if refused++; !slices.Equal(calls, s.calls) || !slices.Equal(room, s.room) || s.objective() != before {
					t.Fatalf("seed %d: a refused rehearsal left a trace", seed)
				}
				continue
			}
			if foreseen := limit - vehicle.DistanceCost*s.rehearsal.slack; s.objective() != foreseen || currentCost(s) != foreseen || s.totals.overload > 0 {
				t.Fatalf("seed %d: foresaw %d, kept %d, recomputed %d, %d seats too many", seed, foreseen, s.objective(), currentCost(s), s.totals.overload)
			}
			done, opened = done+1, opened+int(s.rehearsal.opened)
			if slices.ContainsFunc(s.rehearsal.placed, func(p placedCall) bool { return p.ousted != none }) {
				ousted++
			}
			s.accept(0)
		}
		audit(t, p, s.Best())
	}
	if min(done, refused, ousted, opened) < 10 {
		t.Fatalf("too few of some kind: %d done, %d refused, %d that ousted, %d new routes", done, refused, ousted, opened)
	}
}
