package scatter_test

import (
	"testing"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/scatter"
	"example.com/schoolrun/solver/internal/instances/instance"
	"example.com/schoolrun/solver/internal/instances/solve"
)

func TestMeanGapIsBelowTheStudys(t *testing.T) {
	const studysGap = 0.0467
	meanGap := 0.0
	for name, bestKnown := range map[string]float64{"CMT1": 524.61, "CMT2": 835.26, "CMT3": 826.14, "CMT4": 1028.42} {
		data := shareddata.Read(t, "benchmarks/cvrp-cmt/"+name+".vrp")
		in, problems := instance.Read([]instance.File{{Name: name + ".vrp", Data: data}}, instance.Options{})
		if in == nil {
			t.Fatal(problems)
		}
		statement := solve.State(in)
		best := classic.Complete(scatter.Search(), &statement.Problem, 1, 400).Best()
		length := 0.0
		for _, route := range statement.Solution(best).Routes {
			at := in.Depots[0]
			for _, node := range append(route.Nodes, at) {
				length, at = length+in.Distance(at, node), node
			}
		}
		gap := length/bestKnown - 1
		if meanGap += gap / 4; best.UnservedHeads > 0 || gap < -1e-4 {
			t.Errorf("%s: gap %.4f with %d unserved", name, gap, best.UnservedHeads)
		}
	}
	if meanGap >= studysGap {
		t.Errorf("mean gap %.4f", meanGap)
	}
}
