package santos

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

const plenty = 1 << 40

func outcomeOf(run *classic.Run) outcome {
	best := run.Best()
	found := outcome{best.UnservedHeads, best.Cost}
	for _, route := range best.Routes {
		cost, _ := run.Appraiser.Route(route)
		found[2] = max(found[2], lengthOf(run.Problem.Problem, route, cost))
	}
	return found
}

// The proofs start from the engine's first guess, so that they have something to find.
func TestProofsAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		p := randomProblem(seed)
		want := optimumOf(p.Problem, false)
		for _, method := range []classic.Method{benders("exact", false, 0), benders("exact-basic", true, 0)} {
			if refusal := method.Refusal(p); refusal != nil {
				t.Fatalf("seed %d: %v", seed, refusal)
			}
			if run := classic.Complete(method, p, seed, plenty); outcomeOf(run) != want || run.Bound() != want[1] {
				t.Errorf("seed %d, %s: got %v with bound %d, want %v", seed, method.Name, outcomeOf(run), run.Bound(), want)
			}
		}
	}
}

// doorToDoor has a rider at each site, and vans of two sizes.
func doorToDoor(riders int) *classic.Problem {
	p := randomProblem(1)
	d := dice{classic.Start(BRKGA(), p, 1).Random}
	p.Problem = &search.Problem{Nodes: riders + 1, Tables: []search.Table{{Distance: d.table(riders+1, false), Time: d.table(riders+1, false)}}, Pools: []int{1, 3}}
	p.Points = make([]orb.Point, riders+1)
	for site := range int32(riders) {
		p.Points[site+1][0] = float64(site + 1)
		p.Sites = append(p.Sites, search.Site{Ways: []int32{site + 1}})
		p.Riders = append(p.Riders, search.Rider{Heads: 1, Seats: 1, ServiceTime: d.between(1, 6), Options: []search.Option{{Site: site, MaxRide: 90}}})
	}
	for pool := range int32(2) {
		p.Vehicles = append(p.Vehicles, search.Vehicle{Pool: pool, Seats: 8 - 3*pool, MaxDuration: 200, FixedCost: 30, DistanceCost: 1})
	}
	return p
}

func TestAProofCutShortGivesATrueBound(t *testing.T) {
	p := doorToDoor(14)
	optimum, open := classic.Complete(Exact(), p, 1, plenty).Bound(), 0
	for iterations := int64(1); iterations < 200; iterations += 1 + iterations/2 {
		run := classic.Complete(benders("exact", false, 0), p, 1, iterations)
		if run.Bound() <= 0 || run.Bound() > optimum || run.Best().Cost < optimum {
			t.Errorf("after %d iterations, %d to %d misses the optimum %d", iterations, run.Bound(), run.Best().Cost, optimum)
		}
		if run.Bound() < run.Best().Cost {
			open++
		}
	}
	if open == 0 {
		t.Error("no run was cut short")
	}
}

// The decoder leaves the ways to the appraiser, which does not always find those that keep tight limits.
func TestBRKGAMostlyFindsSmallOptimaAndRepeatsItself(t *testing.T) {
	const problems = 60
	optimal := 0
	for seed := range uint64(problems) {
		p := randomProblem(seed)
		got, want := classic.Complete(BRKGA(), p, seed, 5).Best(), classic.Complete(benders("exact", false, 0), p, seed, plenty).Best()
		if got.Beats(want) {
			t.Errorf("seed %d: %v beats the optimum %v", seed, got, want)
		}
		if !want.Beats(got) {
			optimal++
		}
		if again := classic.Complete(BRKGA(), p, seed, 5).Best(); !reflect.DeepEqual(got, again) {
			t.Errorf("seed %d: got %v and then %v", seed, got, again)
		}
	}
	if optimal < problems/2 {
		t.Errorf("only %d of %d are optimal", optimal, problems)
	}
}

func TestNobodyToServeAndNothingToServeWith(t *testing.T) {
	idle, stranded := doorToDoor(0), doorToDoor(3)
	stranded.Vehicles = nil
	for _, method := range []classic.Method{BRKGA(), PlainBRKGA(), Exact(), ExactBasic(), Benders1(), Benders2()} {
		for _, p := range []*classic.Problem{idle, stranded} {
			if best := classic.Complete(method, p, 1, 1000).Best(); best.Cost != 0 || int(best.UnservedHeads) != len(p.Riders) {
				t.Errorf("%s: got %v", method.Name, best)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	dumping, varied, choosy := doorToDoor(3), doorToDoor(mostItems), doorToDoor(mostItems)
	dumping.Dump = &dumping.Sites[0]
	varied.Vehicles = slices.Repeat(varied.Vehicles, 9)
	for i := range choosy.Sites {
		choosy.Sites[i].Ways = []int32{int32(i + 1), 2, 3, 4}
	}
	export := func(p *classic.Problem) *model.Message {
		_, refusal := WriteLP(p, ByLegs)
		return refusal
	}
	for _, c := range []struct {
		got  *model.Message
		want string
	}{
		{BRKGA().Refusal(dumping), "santos_no_unloading"},
		{Exact().Refusal(dumping), "santos_no_unloading"},
		{export(dumping), "santos_no_unloading"},
		{Exact().Refusal(doorToDoor(mostItems + 1)), "santos_too_many_pupils"},
		{Exact().Refusal(varied), "santos_too_many_kinds"},
		{Exact().Refusal(choosy), "santos_too_many_choices"},
		{Benders1().Refusal(doorToDoor(mostDemands + 1)), "santos_too_many_calls"},
		{export(doorToDoor(300)), "santos_model_too_large"},
	} {
		if c.got == nil || c.got.Code != c.want || !catalogue.Has(c.want) {
			t.Errorf("got %v, want %s", c.got, c.want)
		}
	}
}

const solveWithHiGHS = `
require("highs")().then(highs => {
	const files = JSON.parse(require("fs").readFileSync(0, "utf8"));
	const solved = files.map(file => highs.solve(file, {output_flag: false, mip_rel_gap: 0}));
	console.log(JSON.stringify(solved.map(s => ({status: s.Status, cost: s.Status === "Optimal" ? s.ObjectiveValue : 0}))));
});`

func TestHiGHSReachesOurOptimum(t *testing.T) {
	if err := exec.CommandContext(t.Context(), "node", "-e", `require.resolve("highs")`).Run(); err != nil {
		if os.Getenv("CI") != "" {
			t.Fatalf("node and the npm package highs are needed: %v", err)
		}
		t.Skip("node or the npm package highs is missing: run npm ci")
	}
	var files []string
	var optima []*search.Solution
	for seed := range uint64(12) {
		p := randomProblem(seed)
		file, refusal := WriteLP(p, []Objective{ByLegs, ByStops}[(seed+seed/4)%2])
		if refusal != nil {
			t.Fatal(refusal)
		}
		files, optima = append(files, string(file)), append(optima, classic.Complete(Exact(), p, seed, plenty).Best())
	}
	input, _ := json.Marshal(files)
	node := exec.CommandContext(t.Context(), "node", "-e", solveWithHiGHS)
	node.Stdin, node.Stderr = bytes.NewReader(input), os.Stderr
	output, err := node.Output()
	var results []struct {
		Status string
		Cost   float64
	}
	if err != nil || json.Unmarshal(output, &results) != nil || len(results) != len(files) {
		t.Fatalf("HiGHS gave %s: %v", output, err)
	}
	for i, got := range results {
		if want := optima[i]; want.UnservedHeads > 0 && got.Status != "Infeasible" || want.UnservedHeads == 0 && math.Abs(got.Cost-float64(want.Cost)) > 0.5 {
			t.Errorf("seed %d: got %v, want %v", i, got, want)
		}
	}
	if !slices.ContainsFunc(optima, func(optimum *search.Solution) bool { return optimum.UnservedHeads == 0 }) {
		t.Error("no problem has a solution")
	}
}
