package solve

import (
	"math"
	"testing"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/instances/instance"
)

func read(t *testing.T, name, text string) *instance.Instance {
	t.Helper()
	in, problems := instance.Read([]instance.File{{Name: name, Data: []byte(text)}}, instance.Options{})
	if in == nil {
		t.Fatal(problems)
	}
	return in
}

func finish(t *testing.T, s *Solver) *instance.Solution {
	t.Helper()
	for {
		status, err := s.Step(nil)
		if err != nil {
			t.Fatal(err)
		}
		if status.Done {
			return s.Solution()
		}
	}
}

const oneWayRing = `NAME : ring
TYPE : ACVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EXPLICIT
EDGE_WEIGHT_FORMAT : FULL_MATRIX
CAPACITY : 3
EDGE_WEIGHT_SECTION
0 1 9 9
9 0 1 9
9 9 0 1
1 9 9 0
DEMAND_SECTION
1 0
2 1
3 1
4 1
DEPOT_SECTION
1
-1
`

func TestSmallInstancesReachTheirOptima(t *testing.T) {
	for _, c := range []struct {
		name, text string
		cost       float64
	}{
		{"asymmetric.vrp", oneWayRing, 4},
		{"one-route.txt", "2 9 999999 0\n0 0\n3 4 1\n3 -4 1\n", 18},
		{"duration-at-its-limit.txt", "2 9 20 1\n0 0\n3 4 1\n3 -4 1\n", 18},
		{"duration-too-short.txt", "2 9 19 1\n0 0\n3 4 1\n3 -4 1\n", 20},
		{"shared-stop.xpress", "3 2 1 5 3\n0 0\n10 0\n10 3\n10 6\n10 1\n10 5\n", 2 * math.Sqrt(109)},
	} {
		in := read(t, c.name, c.text)
		cost, faults := instance.Verify(in, finish(t, New(in, crew.Options{Budget: crew.Budget{Iterations: 500}, Workers: 1})))
		if len(faults) > 0 || math.Abs(cost-c.cost) > 1e-9 {
			t.Errorf("%s: cost %v and faults %v, want %v", c.name, cost, faults, c.cost)
		}
	}
}

func TestKeepingOnNeverLosesTheBest(t *testing.T) {
	text := "12 20 999999 0\n50 50\n3 91 7\n88 12 5\n41 7 6\n67 72 4\n15 33 8\n93 58 3\n29 64 9\n54 25 5\n76 95 6\n8 9 4\n61 44 7\n35 86 5\n"
	in := read(t, "twelve.txt", text)
	s := New(in, crew.Options{Budget: crew.Budget{Iterations: 2000}, Workers: 1})
	before, _ := instance.Verify(in, finish(t, s))
	s.Extend(crew.Budget{Iterations: 1})
	if after, faults := instance.Verify(in, finish(t, s)); after > before || len(faults) > 0 {
		t.Errorf("%v became %v, with faults %v", before, after, faults)
	}
}
