package instance

import (
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/catalogue"
)

// judge returns the cost of a solution's text and the codes of what is wrong with it.
func judge(t *testing.T, in *Instance, text string) (cost float64, codes []string) {
	t.Helper()
	solution, problems := ParseSolution(in, File{Name: "a.sol", Data: []byte(text)})
	if problems != nil {
		return 0, []string{problems[0].Code}
	}
	cost, faults := Verify(in, solution)
	for _, fault := range faults {
		if words := catalogue.Text("en", fault); !catalogue.Has(fault.Code) || strings.Contains(words, "{") {
			t.Errorf("%s reads %q", fault.Code, words)
		}
		codes = append(codes, fault.Code)
	}
	return cost, codes
}

func TestSoundSolutionsKeepTheirTextAndCost(t *testing.T) {
	for text, files := range map[string][]string{
		"Route #1: 1 2\nRoute #2: 3\nCost 26\n":             {smallVRPLIB},
		"Route #1: 1\nRoute #2: 2\nTypes: 1 2\nCost 57\n":   {smallMixedFleet},
		"Route #1: 1\nRoute #2: 2\nTypes: 1 2\nCost 26\n":   {smallCordeau},
		"Route #1: 1\nRoute #2: 2\nStops: 1 1 2\nCost 26\n": {smallSchittekat},
		"Bus #1: s1 | s3\nBus #2: s2\nCost 2\n":             {smallStops, smallSchools},
	} {
		in := mustRead(t, Options{}, files...)
		if _, codes := judge(t, in, text); codes != nil {
			t.Fatalf("%q: %v", text, codes)
		}
		solution, _ := ParseSolution(in, File{Data: []byte(text)})
		if got := Format(in, solution); got != text {
			t.Errorf("%q came back as %q", text, got)
		}
	}
}

func TestEachBrokenRuleIsFound(t *testing.T) {
	read := func(texts ...string) *Instance { return mustRead(t, Options{}, texts...) }
	plain, fleet, walks, park := read(smallVRPLIB), read(smallMixedFleet), read(smallSchittekat), read(smallSchools, smallStops)
	for _, c := range []struct {
		code string
		in   *Instance
		text string
	}{
		{"solution_not_visited", plain, "Route #1: 1 2"},
		{"solution_visited_twice", plain, "Route #1: 1 2\nRoute #2: 3 2"},
		{"solution_unknown_node", plain, "Route #1: 1 2 0 3"},
		{"solution_unknown_node", plain, "Route #1: 1 2\nRoute #2: 3 4"},
		{"instance_not_number", plain, "Route #1: 1 two"},
		{"solution_over_capacity", plain, "Route #1: 1 3\nRoute #2: 2"},
		{"solution_too_long", read("2 20 21.9 2\n0 0\n3 4 6\n0 8 5"), "Route #1: 1 2"},
		{"solution_type_count", fleet, "Route #1: 1 2"},
		{"solution_unknown_type", fleet, "Route #1: 1 2\nTypes: 3"},
		{"solution_over_capacity", fleet, "Route #1: 1 2\nTypes: 1"},
		{"solution_too_many_vehicles", fleet, "Route #1: 1\nRoute #2: 2\nTypes: 2 2"},
		{"solution_too_long", read(smallCordeau), "Route #1: 1 2\nTypes: 2"},
		{"solution_stop_count", walks, "Route #1: 1\nStops: 1 1"},
		{"solution_stop_not_visited", walks, "Route #1: 1\nStops: 1 1 2"},
		{"solution_walk_too_long", walks, "Route #1: 1\nRoute #2: 2\nStops: 1 2 2"},
		{"solution_over_capacity", walks, "Route #1: 1 2\nStops: 1 1 2"},
		{"solution_over_capacity", park, "Bus #1: s1 s2 | s3"},
		{"solution_mixed_schools", park, "Bus #1: s1 s3\nBus #2: s2"},
		{"solution_late", park, "Bus #1: s3 | s1\nBus #2: s2"},
		{"solution_unknown_node", park, "Bus #1: s9"},
		{"solution_too_long", mustRead(t, Options{MaxRideS: 299}, smallSchools, smallStops), "Bus #1: s1 | s3\nBus #2: s2"},
	} {
		if _, codes := judge(t, c.in, c.text); !slices.Equal(codes, []string{c.code}) {
			t.Errorf("%q: found %v, want %s", c.text, codes, c.code)
		}
	}
}

func TestARunNeedsABus(t *testing.T) {
	in := mustRead(t, Options{}, smallSchools, smallStops)
	solution := oneRouteEach(in)
	solution.Buses = solution.Buses[1:]
	if _, faults := Verify(in, solution); len(faults) != 1 || faults[0].Code != "solution_route_buses" {
		t.Errorf("faults: %v", faults)
	}
}

// oneRouteEach gives each node its own route and bus, and each pupil the emptiest stop in reach.
func oneRouteEach(in *Instance) *Solution {
	solution := &Solution{}
	for node, isDepot := range in.depotSet() {
		if !isDepot {
			solution.Buses = append(solution.Buses, []int{len(solution.Routes)})
			solution.Routes = append(solution.Routes, Route{Nodes: []int{node}})
		}
	}
	boarding := make([]int, len(in.Nodes))
	for pupil := range in.Pupils {
		best := 0
		for node := range in.Nodes {
			if in.Reaches(pupil, node) && (best == 0 || boarding[node] < boarding[best]) {
				best = node
			}
		}
		boarding[best]++
		solution.StopOf = append(solution.StopOf, best)
	}
	return solution
}
