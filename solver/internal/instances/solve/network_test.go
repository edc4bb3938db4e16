package solve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/instances/instance"
)

func solved(t *testing.T, in *instance.Instance, iterations int64) (*instance.Solution, float64) {
	t.Helper()
	solution := finish(t, New(in, crew.Options{Budget: crew.Budget{Iterations: iterations}, Seed: 1, Workers: 1}))
	cost, faults := instance.Verify(in, solution)
	if len(faults) > 0 {
		t.Fatal(faults)
	}
	return solution, cost
}

// cheapestRounds tries every order and direction of the tasks, with an unloading or a new route between any two.
func cheapestRounds(in *instance.Instance, routes []instance.Route, served int) float64 {
	n, last := in.Network, len(routes)-1
	then := func(steps ...int) []instance.Route {
		nodes := append(routes[last].Nodes[:len(routes[last].Nodes):len(routes[last].Nodes)], steps...)
		return append(routes[:last:last], instance.Route{Nodes: nodes})
	}
	dump, least := 2*len(n.Tasks), math.Inf(1)
	if served == 1<<len(n.Tasks)-1 {
		if cost, faults := instance.Verify(in, &instance.Solution{Routes: then(dump)}); len(faults) == 0 {
			return cost
		}
	}
	for task := range n.Tasks {
		for _, step := range n.Ways(task) {
			if served>>task&1 == 1 {
				continue
			}
			if least = min(least, cheapestRounds(in, then(step), served|1<<task)); served != 0 {
				least = min(least, cheapestRounds(in, then(dump, step), served|1<<task),
					cheapestRounds(in, append(then(dump), instance.Route{Nodes: []int{step}}), served|1<<task))
			}
		}
	}
	return least
}

func TestRoundsWithADumpAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 1))
		text := "NAME : ring\nREQ_EDGES : 2\nREQ_ARCS : 2\nCAPACITY : 9\nDUMPING_COST : 5\nMAX_TRIP : 170\nDEPOT : 0\nDUMPING_SITES : 2\n"
		for link := range 4 {
			text += fmt.Sprintf("LIST_REQ_%s :\n(%d,%d) serv_cost %d trav_cost %d demand %d\n",
				[]string{"EDGES", "ARCS"}[link%2], link, (link+1)%4, 20+random.IntN(20), 1+random.IntN(12), 2+random.IntN(6))
		}
		in := read(t, "ring.dat", text)
		if _, cost := solved(t, in, 20000); cost != cheapestRounds(in, []instance.Route{{}}, 0) {
			t.Errorf("seed %d: found %v, the optimum is %v", seed, cost, cheapestRounds(in, []instance.Route{{}}, 0))
		}
	}
}

func TestTheArcRoutingSetsAreSolved(t *testing.T) {
	for _, name := range []string{"carp/gdb/gdb1.dat", "carp/egl/egl-e1-A.dat", "nearp/CBMix23.dat", "nearp/BHW2.dat", "mcarptif/Act-IF-b.txt"} {
		path := shareddata.Path(t, "benchmarks/"+name)
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		in := read(t, name, string(data))
		solution, _ := solved(t, in, 2000)
		if len(in.Network.Dumps) > 0 {
			continue // The independent checker does not know this set.
		}
		written := filepath.Join(t.TempDir(), "solution")
		if err := os.WriteFile(written, []byte(instance.Format(in, solution)), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.CommandContext(t.Context(), "python3", shareddata.Tool(t, "verify_solution.py"), path, written).CombinedOutput(); err != nil {
			t.Errorf("%s: %v: %s", name, err, out)
		}
	}
}
