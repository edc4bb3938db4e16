package postman

import (
	"errors"
	"math/rand/v2"
	"testing"

	"example.com/schoolrun/solver/internal/engine/queue"
)

// shortestTour searches over every vertex and set of links served. It gives -1 if there is no tour.
func shortestTour(p Problem) int64 {
	type state struct{ at, unserved int32 }
	start := state{at: p.Start}
	for i, link := range p.Links {
		if link.Required {
			start.unserved |= 1 << i
		}
	}
	var pending queue.Queue[state]
	settled := map[state]bool{}
	for pending.Push(0, start); pending.Len() > 0; {
		cost, s := pending.Pop()
		if s == (state{at: p.Start}) {
			return cost
		}
		for i, link := range p.Links {
			if !settled[s] && (link.From == s.at || link.TwoWay && link.To == s.at) {
				pending.Push(cost+link.Cost, state{link.From + link.To - s.at, s.unserved &^ (1 << i)})
			}
		}
		settled[s] = true
	}
	return -1
}

func walkCost(t *testing.T, p Problem, tour Tour) (cost int64) {
	t.Helper()
	at, served := p.Start, make([]int, len(p.Links))
	for _, step := range tour.Steps {
		link := p.Links[step.Link]
		if step.Backward {
			link.From, link.To = link.To, link.From
		}
		if link.From != at || step.Backward && !link.TwoWay {
			t.Fatalf("step %v cannot be driven from %d", step, at)
		}
		if at, cost = link.To, cost+link.Cost; step.Serves {
			served[step.Link]++
		}
	}
	for i, link := range p.Links {
		if link.Required != (served[i] == 1) || served[i] > 1 {
			t.Fatalf("link %d is served %d times", i, served[i])
		}
	}
	if at != p.Start || cost != tour.Cost {
		t.Fatalf("the tour ends at %d, and costs %d, not %d", at, cost, tour.Cost)
	}
	return cost
}

func TestToursAgreeWithBruteForce(t *testing.T) {
	exact := 0
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		twoWayPercent, isRural := []int{100, 0, 50}[seed%3], seed%2 == 0
		p := Problem{Vertices: 2 + random.IntN(5)}
		for range 3 + random.IntN(7) {
			p.Links = append(p.Links, Link{
				random.Int32N(int32(p.Vertices)), random.Int32N(int32(p.Vertices)), 1 + random.Int64N(30),
				random.IntN(100) < twoWayPercent, !isRural || random.IntN(2) == 0,
			})
		}
		optimum := shortestTour(p)
		best, err := Solve(p, Best)
		if errors.Is(err, ErrCutOff) != (optimum < 0) {
			t.Fatalf("seed %d: %v, but the optimum is %d", seed, err, optimum)
		}
		if err != nil {
			continue
		}
		if cost := walkCost(t, p, best); best.Exact && cost != optimum || !isRural && twoWayPercent != 50 && !best.Exact || !isRural && 3*cost > 5*optimum {
			t.Fatalf("seed %d: %+v, but the optimum is %d", seed, best, optimum)
		}
		for _, method := range []Method{EvenFirst, BalanceFirst} {
			if tour, _ := Solve(p, method); walkCost(t, p, tour) < best.Cost {
				t.Fatalf("seed %d: method %d beats the best", seed, method)
			}
		}
		if best.Exact {
			exact++
		}
	}
	if exact < 500 {
		t.Fatalf("only %d tours were exact", exact)
	}
}

// Three loops meet at one junction, and can be driven in either order.
func TestTurnsChooseAmongEqualTours(t *testing.T) {
	p := Problem{Vertices: 5, Start: 1}
	for _, ends := range [][2]int32{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {3, 4}, {4, 0}, {0, 0}} {
		p.Links = append(p.Links, Link{From: ends[0], To: ends[1], Cost: 1, Required: true})
	}
	for _, dear := range []int32{3, 6} {
		p.TurnCost = func(from, to Step) int64 {
			if from.Link == 2 && to.Link == dear {
				return 10
			}
			return 0
		}
		tour, _ := Solve(p, Best)
		if walkCost(t, p, tour); tour.Steps[2].Link == dear {
			t.Errorf("%v turns from link 2 into %d", tour.Steps, dear)
		}
	}
}
