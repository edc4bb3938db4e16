package instance

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

// Obstacles gives the first plain proof that an instance has no solution, as a fatal problem of
// the file. Finding none does not prove that there is a solution.
func Obstacles(in *Instance, file string) []model.Problem {
	refuse := func(code string, values model.Values) []model.Problem {
		return []model.Problem{fatal(model.Source{File: file}, code, values)}
	}
	if in.Kind == ArcRouting {
		if obstacle := in.networkObstacle(); obstacle != nil {
			return refuse(obstacle.Code, obstacle.Values)
		}
		return nil
	}
	var largest, fleet int
	var isUnlimited bool
	for _, vehicle := range in.Fleet {
		largest, fleet = max(largest, vehicle.Capacity), fleet+vehicle.Count*vehicle.Capacity
		isUnlimited = isUnlimited || vehicle.Count == 0
	}
	demand := 0
	for node, isDepot := range in.depotSet() {
		if isDepot {
			continue
		}
		if in.Nodes[node].Demand > largest {
			return refuse("instance_demand_too_large", model.Values{"node": in.label(node), "found": in.Nodes[node].Demand, "most": largest})
		}
		if in.isOutOfRange(node) {
			return refuse("instance_stop_too_far", model.Values{"node": in.label(node)})
		}
		demand += in.Nodes[node].Demand
	}
	if !isUnlimited && demand > fleet {
		return refuse("instance_fleet_too_small", model.Values{"found": demand, "most": fleet})
	}
	return nil
}

// isOutOfRange reports whether even a route to the node alone is too long. That proves nothing
// with a matrix, in which a detour may be shorter than the direct way.
func (in *Instance) isOutOfRange(node int) bool {
	if in.Kind != Capacitated || in.Matrix != nil {
		return false
	}
	return !slices.ContainsFunc(in.Fleet, func(vehicle VehicleType) bool {
		length := 2 * in.Distance(vehicle.Depot, node)
		if in.Rounded {
			// Each leg of a route may be rounded down by a half.
			length -= 1 + float64(len(in.Nodes))/2
		}
		return vehicle.MaxDuration == 0 || length+in.Nodes[node].Service <= vehicle.MaxDuration+durationTolerance
	})
}
