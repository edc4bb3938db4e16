package instance

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/model"
)

// Allowances for the error of floating point.
const (
	durationTolerance = 1e-6
	clockToleranceS   = 1e-3
)

type verifier struct {
	*Instance
	*Solution
	faults []model.Message
}

// Verify recomputes the cost of a solution and lists the rules that it breaks. The cost means
// nothing if there are faults.
func Verify(in *Instance, solution *Solution) (cost float64, faults []model.Message) {
	v := &verifier{Instance: in, Solution: solution}
	if in.Kind == ArcRouting {
		cost = v.rounds()
		return cost, v.faults
	}
	if !v.wellFormed() {
		return 0, v.faults
	}
	v.visits()
	v.loads()
	if in.Kind == ManySchools {
		cost = v.buses()
	} else {
		cost = v.routes()
	}
	return cost, v.faults
}

func (v *verifier) fault(code string, values model.Values) {
	v.faults = append(v.faults, model.Message{Code: code, Values: values})
}

func hundredths(value float64) float64 { return math.Round(value*100) / 100 }

func within(index, length int) bool { return index >= 0 && index < length }

// label is what the text of a solution calls a node.
func (in *Instance) label(node int) any {
	if in.Kind == ManySchools && within(node, len(in.Nodes)) {
		return in.Nodes[node].ID
	}
	return node
}

func (in *Instance) depotSet() []bool {
	isDepot := make([]bool, len(in.Nodes))
	for _, depot := range in.Depots {
		isDepot[depot] = true
	}
	return isDepot
}

// wellFormed checks the routes' indexes, so that the other checks may trust them.
func (v *verifier) wellFormed() bool {
	isDepot := v.depotSet()
	for i, route := range v.Routes {
		if !within(route.Type, len(v.Fleet)) {
			v.fault("solution_unknown_type", model.Values{"route": i + 1, "type": route.Type + 1})
		}
		for _, node := range route.Nodes {
			if !within(node, len(v.Nodes)) || isDepot[node] {
				v.fault("solution_unknown_node", model.Values{"route": i + 1, "node": node})
			}
		}
	}
	if len(v.StopOf) != len(v.Pupils) {
		v.fault("solution_stop_count", model.Values{"found": len(v.StopOf), "expected": len(v.Pupils)})
	}
	return len(v.faults) == 0
}

func (v *verifier) visits() {
	visits := make([]int, len(v.Nodes))
	for _, route := range v.Routes {
		for _, node := range route.Nodes {
			visits[node]++
		}
	}
	for node, isDepot := range v.depotSet() {
		if visits[node] > 1 {
			v.fault("solution_visited_twice", model.Values{"node": v.label(node)})
		}
		if visits[node] == 0 && !isDepot && v.Kind != StopSelection {
			v.fault("solution_not_visited", model.Values{"node": v.label(node)})
		}
	}
	for pupil, stop := range v.StopOf {
		switch {
		case !within(stop, len(visits)) || visits[stop] == 0:
			v.fault("solution_stop_not_visited", model.Values{"pupil": pupil + 1, "node": stop})
		case !v.Reaches(pupil, stop):
			v.fault("solution_walk_too_long", model.Values{"pupil": pupil + 1, "node": stop})
		}
	}
}

func (v *verifier) loads() {
	boarding := map[int]int{}
	for _, stop := range v.StopOf {
		boarding[stop]++
	}
	for i, route := range v.Routes {
		load := 0
		for _, node := range route.Nodes {
			load += v.Nodes[node].Demand + boarding[node]
		}
		if capacity := v.Fleet[route.Type].Capacity; load > capacity {
			v.fault("solution_over_capacity", model.Values{"route": i + 1, "found": load, "most": capacity})
		}
	}
}

// measure gives the length of a round trip, and the time that it stands.
func (in *Instance) measure(route Route, stopOf []int) (length, service float64) {
	depot := in.Fleet[route.Type].Depot
	at := depot
	for _, node := range route.Nodes {
		at, length, service = node, length+in.Distance(at, node), service+in.Nodes[node].Service
	}
	for pupil, time := range in.Boarding {
		if slices.Contains(route.Nodes, stopOf[pupil]) {
			service += time
		}
	}
	return length + in.Distance(at, depot), service
}

// LongestRoute gives the greatest duration of a route, if pupils have boarding times and the solution is sound. Otherwise it is 0.
func LongestRoute(in *Instance, solution *Solution) (longest float64) {
	if in.Boarding == nil {
		return 0
	}
	if _, faults := Verify(in, solution); len(faults) > 0 {
		return 0
	}
	for _, route := range solution.Routes {
		length, service := in.measure(route, solution.StopOf)
		longest = max(longest, length+service)
	}
	return longest
}

// routes checks round trips from depots, and returns their cost.
func (v *verifier) routes() (cost float64) {
	used := make([]int, len(v.Fleet))
	for i, route := range v.Routes {
		if len(route.Nodes) == 0 {
			continue
		}
		used[route.Type]++
		vehicle := v.Fleet[route.Type]
		length, service := v.measure(route, v.StopOf)
		if vehicle.MaxDuration > 0 && length+service > vehicle.MaxDuration+durationTolerance {
			v.fault("solution_too_long", model.Values{"route": i + 1, "found": hundredths(length + service), "most": vehicle.MaxDuration})
		}
		cost += vehicle.FixedCost + float64(vehicle.UnitCost*length)
	}
	for i, vehicle := range v.Fleet {
		if vehicle.Count > 0 && used[i] > vehicle.Count {
			v.fault("solution_too_many_vehicles", model.Values{"type": i + 1, "found": used[i], "most": vehicle.Count})
		}
	}
	return cost
}

// buses checks the working day of each bus, and returns the number that work.
func (v *verifier) buses() (working float64) {
	driven := make([]int, len(v.Routes))
	for _, bus := range v.Buses {
		var previous *School
		for _, i := range bus {
			if !within(i, len(v.Routes)) {
				v.fault("solution_route_buses", model.Values{"route": i + 1})
			} else if len(v.Routes[i].Nodes) > 0 {
				driven[i]++
				previous = v.run(i, previous)
			}
		}
		if previous != nil {
			working++
		}
	}
	for i, route := range v.Routes {
		if len(route.Nodes) > 0 && driven[i] != 1 {
			v.fault("solution_route_buses", model.Values{"route": i + 1})
		}
	}
	return working
}

// run checks a route whose bus comes from the previous school, if any, and returns the route's school.
func (v *verifier) run(route int, previous *School) *School {
	stops := v.Routes[route].Nodes
	first := v.Nodes[stops[0]]
	school := &v.Schools[first.School]
	at, rideS := first.At, 0.0
	for _, index := range stops[1:] {
		stop := v.Nodes[index]
		if stop.School != first.School {
			v.fault("solution_mixed_schools", model.Values{"route": route + 1, "node": stop.ID})
		}
		at, rideS = stop.At, rideS+Manhattan.Between(at, stop.At)/ParkFeetPerS+stop.Service
	}
	rideS += Manhattan.Between(at, school.At) / ParkFeetPerS
	if rideS > v.MaxRideS+clockToleranceS {
		v.fault("solution_too_long", model.Values{"route": route + 1, "found": hundredths(rideS), "most": v.MaxRideS})
	}
	if previous != nil {
		unloadedS := previous.BellS + Manhattan.Between(previous.At, first.At)/ParkFeetPerS + first.Service + rideS + ParkUnloadS
		if unloadedS > school.BellS+clockToleranceS {
			v.fault("solution_late", model.Values{"route": route + 1, "seconds": hundredths(unloadedS - school.BellS)})
		}
	}
	return school
}
