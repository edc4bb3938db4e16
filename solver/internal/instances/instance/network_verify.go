package instance

import (
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

// rounds checks the routes of an ArcRouting instance, and returns their cost.
func (v *verifier) rounds() (cost float64) {
	n, labels := v.Network, v.stepLabels()
	served, working := make([]int, len(n.Tasks)), 0
	for i, route := range v.Routes {
		if slices.ContainsFunc(route.Nodes, func(step int) bool { return !within(step, len(labels)) || labels[step] == "" }) {
			v.fault("solution_unknown_node", model.Values{"route": i + 1, "node": "?"})
			return 0
		}
		for _, step := range route.Nodes {
			if step/2 < len(n.Tasks) {
				served[step/2]++
			}
		}
		cost, working = cost+v.round(i), working+min(1, len(route.Nodes))
	}
	for task, times := range served {
		if times == 0 {
			v.fault("solution_not_visited", model.Values{"node": labels[2*task]})
		} else if times > 1 {
			v.fault("solution_visited_twice", model.Values{"node": labels[2*task]})
		}
	}
	if most := v.Fleet[0].Count; most > 0 && working > most {
		v.fault("solution_too_many_vehicles", model.Values{"type": 1, "found": working, "most": most})
	}
	return cost
}

func (v *verifier) round(route int) (cost float64) {
	n, vehicle, steps := v.Network, v.Fleet[0], v.Routes[route].Nodes
	at, load, heaviest := vehicle.Depot, 0, 0
	for _, step := range steps {
		from, to, stepCost := n.Step(step)
		at, cost = to, cost+float64(n.DistancesFrom(at)[from])+float64(stepCost)
		if step/2 < len(n.Tasks) {
			load += n.Tasks[step/2].Demand
		} else {
			load = 0
		}
		heaviest = max(heaviest, load)
	}
	cost += float64(n.DistancesFrom(at)[vehicle.Depot])
	if heaviest > vehicle.Capacity {
		v.fault("solution_over_capacity", model.Values{"route": route + 1, "found": heaviest, "most": vehicle.Capacity})
	}
	if len(n.Dumps) > 0 && len(steps) > 0 && steps[len(steps)-1]/2 < len(n.Tasks) {
		v.fault("solution_not_unloaded", model.Values{"route": route + 1})
	}
	if vehicle.MaxDuration > 0 && cost > vehicle.MaxDuration {
		v.fault("solution_too_long", model.Values{"route": route + 1, "found": cost, "most": vehicle.MaxDuration})
	}
	return cost
}

// networkObstacle names a task that no vehicle can serve, if there is one.
func (in *Instance) networkObstacle() *model.Message {
	n, vehicle, labels := in.Network, in.Fleet[0], in.stepLabels()
	for index, task := range n.Tasks {
		if task.Demand > vehicle.Capacity {
			return &model.Message{Code: "instance_demand_too_large", Values: model.Values{"node": labels[2*index], "found": task.Demand, "most": vehicle.Capacity}}
		}
		least := NoPath
		for _, step := range n.Ways(index) {
			from, to, cost := n.Step(step)
			_, home := in.WayHome(to)
			least = min(least, int(n.DistancesFrom(vehicle.Depot)[from])+cost+home)
		}
		if least > maxRoundCost {
			return &model.Message{Code: "instance_task_cut_off", Values: model.Values{"node": labels[2*index]}}
		}
		if vehicle.MaxDuration > 0 && float64(least) > vehicle.MaxDuration {
			return &model.Message{Code: "instance_stop_too_far", Values: model.Values{"node": labels[2*index]}}
		}
	}
	return nil
}

// maxRoundCost bounds a route that serves one task, so that the search's 32 bits suffice.
const maxRoundCost = 1 << 25

// stepReader turns the words of a solution into steps. Like tasks share a label, and are taken in turn.
type stepReader struct {
	steps map[string][]int
	taken map[int]bool
}

func newStepReader(in *Instance) stepReader {
	reader := stepReader{map[string][]int{}, map[int]bool{}}
	if in.Kind != ArcRouting {
		return reader
	}
	for step, label := range in.stepLabels() {
		reader.steps[label] = append(reader.steps[label], step)
	}
	return reader
}

func (r stepReader) route(s *scanner, list string, number int) (route Route) {
	for label := range strings.FieldsSeq(list) {
		steps := r.steps[label]
		if len(steps) == 0 {
			s.fail("solution_unknown_node", model.Values{"route": number, "node": quoted(label)})
			return route
		}
		step := steps[max(0, slices.IndexFunc(steps, func(step int) bool { return !r.taken[step/2] }))]
		route.Nodes, r.taken[step/2] = append(route.Nodes, step), true
	}
	return route
}
