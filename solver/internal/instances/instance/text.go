package instance

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/model"
)

const runSeparator = "|"

// Format writes a solution in the manner of CVRPLIB, with the cost that Verify finds. If the fleet
// has several types, a row "Types:" gives each route's, counting from 1.
func Format(in *Instance, solution *Solution) string {
	var rows []string
	if in.Kind == ManySchools {
		rows = busRows(in, solution)
	} else {
		rows = routeRows(in, solution)
	}
	cost, _ := Verify(in, solution)
	decimals := 2
	if cost == math.Trunc(cost) {
		decimals = 0
	}
	return strings.Join(append(rows, "Cost "+strconv.FormatFloat(cost, 'f', decimals, 64)), "\n") + "\n"
}

func (in *Instance) labels(nodes []int) string {
	return joined(nodes, func(node int) string { return fmt.Sprint(in.label(node)) })
}

func joined(nodes []int, label func(int) string) string {
	words := make([]string, len(nodes))
	for i, node := range nodes {
		words[i] = label(node)
	}
	return strings.Join(words, " ")
}

func routeRows(in *Instance, solution *Solution) (rows []string) {
	var types []string
	labels := in.labels
	if in.Kind == ArcRouting {
		ofStep := in.stepLabels()
		labels = func(steps []int) string {
			return joined(steps, func(step int) string { return ofStep[step] })
		}
	}
	for _, route := range solution.Routes {
		if len(route.Nodes) > 0 {
			rows = append(rows, fmt.Sprintf("Route #%d: %s", len(rows)+1, labels(route.Nodes)))
			types = append(types, strconv.Itoa(route.Type+1))
		}
	}
	if len(in.Fleet) > 1 {
		rows = append(rows, "Types: "+strings.Join(types, " "))
	}
	if in.Kind == StopSelection {
		rows = append(rows, "Stops: "+in.labels(solution.StopOf))
	}
	if longest := LongestRoute(in, solution); longest > 0 {
		rows = append(rows, fmt.Sprintf("Longest %.2f", longest))
	}
	return rows
}

func busRows(in *Instance, solution *Solution) (rows []string) {
	for _, bus := range solution.Buses {
		var runs []string
		for _, route := range bus {
			if within(route, len(solution.Routes)) && len(solution.Routes[route].Nodes) > 0 {
				runs = append(runs, in.labels(solution.Routes[route].Nodes))
			}
		}
		if len(runs) > 0 {
			rows = append(rows, fmt.Sprintf("Bus #%d: %s", len(rows)+1, strings.Join(runs, " "+runSeparator+" ")))
		}
	}
	return rows
}

// ParseSolution reads the text that Format writes. It skips other rows, and the stated cost too:
// that is for Verify to find.
func ParseSolution(in *Instance, file File) (*Solution, []model.Problem) {
	s := newScanner(file.Name, file.Data)
	solution := &Solution{}
	stopIndex := map[string]int{}
	for i, node := range in.Nodes {
		stopIndex[node.ID] = i
	}
	var types []int
	steps := newStepReader(in)
	for line := s.line(); line != ""; line = s.line() {
		key, _ := keyword(line)
		_, list, _ := strings.Cut(line, ":")
		switch {
		case key == "BUS" && in.Kind == ManySchools:
			parseBus(s, list, stopIndex, solution)
		case key == "ROUTE" && in.Kind == ArcRouting:
			solution.Routes = append(solution.Routes, steps.route(s, list, len(solution.Routes)+1))
		case key == "ROUTE" && in.Kind != ManySchools:
			solution.Routes = append(solution.Routes, Route{Nodes: s.wholes(list)})
		case key == "TYPES":
			types = s.wholes(list)
		case key == "STOPS":
			solution.StopOf = s.wholes(list)
		}
	}
	if (len(in.Fleet) > 1 || types != nil) && len(types) != len(solution.Routes) {
		s.row = 0
		s.fail("solution_type_count", model.Values{"found": len(types), "expected": len(solution.Routes)})
	}
	if !s.ok() {
		return nil, []model.Problem{*s.problem}
	}
	for i, number := range types {
		solution.Routes[i].Type = number - 1
	}
	return solution, nil
}

func (s *scanner) wholes(list string) (numbers []int) {
	for word := range strings.FieldsSeq(list) {
		numbers = append(numbers, s.whole(word, -1, maxValue))
	}
	return numbers
}

func parseBus(s *scanner, list string, stopIndex map[string]int, solution *Solution) {
	var bus []int
	for run := range strings.SplitSeq(list, runSeparator) {
		var route Route
		for id := range strings.FieldsSeq(run) {
			stop, known := stopIndex[id]
			if !known {
				s.fail("solution_unknown_node", model.Values{"route": len(solution.Routes) + 1, "node": quoted(id)})
			}
			route.Nodes = append(route.Nodes, stop)
		}
		bus = append(bus, len(solution.Routes))
		solution.Routes = append(solution.Routes, route)
	}
	solution.Buses = append(solution.Buses, bus)
}
