package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"time"

	"example.com/schoolrun/solver"
)

// vroom runs VROOM 1.14 on our own table of lengths and durations. It has no seed.
type vroom struct {
	path  string
	level int
}

// tableRoute is a route on a [solver.Table], as indexes of its vehicles and visits.
type tableRoute struct {
	vehicle int
	visits  []int
}

type object = map[string]any

func (v vroom) search(ctx context.Context, p problem, b budget) (answer, error) {
	table, err := p.session().Table()
	if err != nil {
		return answer{}, fmt.Errorf("%w: %w", errNotApplicable, err)
	}
	request, vehicleOf := vroomRequest(table)
	input, err := json.Marshal(request)
	if err != nil {
		return answer{}, err
	}
	command := exec.CommandContext(ctx, v.path, "-x", fmt.Sprint(v.level), "-t", fmt.Sprint(b.workers), "-l", fmt.Sprint(b.seconds))
	var complaints strings.Builder
	command.Stdin, command.Stderr = bytes.NewReader(input), &complaints
	started := time.Now()
	output, err := command.Output()
	found := answer{seconds: time.Since(started).Seconds()}
	if err != nil {
		return found, fmt.Errorf("%w %s", err, strings.TrimSpace(complaints.String()))
	}
	routes, err := vroomRoutes(output, vehicleOf, len(table.Visits))
	switch {
	case err != nil:
	case p.scenario:
		found.onTable = judgeOnTable(table, routes)
	default:
		found.solution = solutionText(table, routes)
	}
	return found, err
}

// vroomRequest states a table in VROOM's integers, and gives the table's vehicle for each of VROOM's.
func vroomRequest(table *solver.Table) (request object, vehicleOf []int) {
	scale := 1000.0
	if table.Whole {
		scale = 1
	}
	// Durations go up and limits down, so that what VROOM finds feasible is so.
	matrix := func(value func(from, to int) float64, round func(float64) float64) [][]uint32 {
		rows := make([][]uint32, table.Places)
		for from := range rows {
			rows[from] = make([]uint32, table.Places)
			for to := range rows {
				rows[from][to] = uint32(round(value(from, to) * scale))
			}
		}
		return rows
	}
	var jobs, vehicles []object
	load := 0
	timed := slices.ContainsFunc(table.Vehicles, func(vehicle solver.TableVehicle) bool { return vehicle.MaxDuration > 0 })
	for i, visit := range table.Visits {
		jobs = append(jobs, object{"id": i, "location_index": visit.Place, "delivery": []int{visit.Load}})
		load += visit.Load
	}
	for i, vehicle := range table.Vehicles {
		for range fleetSize(vehicle, load, len(jobs)) {
			vehicles = append(vehicles, vroomVehicle(len(vehicles), vehicle, scale, timed))
			vehicleOf = append(vehicleOf, i)
		}
	}
	// Without limits on time, one matrix will do, and VROOM has half as much to read.
	matrices := object{"durations": matrix(table.Length, math.Round)}
	if timed {
		matrices = object{"distances": matrices["durations"], "durations": matrix(table.Duration, math.Ceil)}
	}
	return object{"jobs": jobs, "vehicles": vehicles, "matrices": object{"car": matrices}}, vehicleOf
}

// fleetSize turns "no limit" into enough vehicles, but not so many as to slow VROOM down.
func fleetSize(vehicle solver.TableVehicle, load, visits int) int {
	if vehicle.Count > 0 {
		return min(vehicle.Count, visits)
	}
	spare := 1.25
	if vehicle.MaxDuration > 0 {
		spare = 2
	}
	return min(visits, int(spare*float64(load)/float64(vehicle.Capacity))+4)
}

func vroomVehicle(id int, vehicle solver.TableVehicle, scale float64, timed bool) object {
	whole := func(value float64) int { return int(math.Round(value)) }
	costs := object{"fixed": whole(vehicle.FixedCost * scale), "per_hour": whole(vehicle.UnitCost * 3600)}
	if timed {
		// Money is in thousandths, since a metre costs little.
		costs = object{"fixed": whole(vehicle.FixedCost * 1000), "per_hour": 0, "per_km": whole(vehicle.UnitCost * 1e6 / scale)}
	}
	entry := object{
		"id": id, "start_index": vehicle.Start, "end_index": vehicle.End, "capacity": []int{vehicle.Capacity}, "costs": costs,
	}
	if vehicle.MaxDuration > 0 {
		entry["max_travel_time"] = int(vehicle.MaxDuration * scale)
	}
	return entry
}

func vroomRoutes(output []byte, vehicleOf []int, visits int) ([]tableRoute, error) {
	var reply struct {
		Routes []struct {
			Vehicle uint
			Steps   []struct {
				Type string
				ID   uint
			}
		}
	}
	if err := json.Unmarshal(output, &reply); err != nil {
		return nil, err
	}
	var routes []tableRoute
	driven := map[uint]bool{}
	for _, given := range reply.Routes {
		if given.Vehicle >= uint(len(vehicleOf)) || driven[given.Vehicle] {
			return nil, fmt.Errorf("vehicle %d is unknown, or used twice", given.Vehicle)
		}
		driven[given.Vehicle] = true
		route := tableRoute{vehicle: vehicleOf[given.Vehicle]}
		for _, step := range given.Steps {
			if step.Type != "job" {
				continue
			}
			if step.ID >= uint(visits) {
				return nil, fmt.Errorf("job %d is unknown", step.ID)
			}
			route.visits = append(route.visits, int(step.ID))
		}
		routes = append(routes, route)
	}
	return routes, nil
}

func solutionText(table *solver.Table, routes []tableRoute) []byte {
	var text, types []byte
	for i, route := range routes {
		text = fmt.Appendf(text, "Route #%d:", i+1)
		for _, visit := range route.visits {
			text = fmt.Appendf(text, " %d", table.Visits[visit].Place)
		}
		text, types = append(text, '\n'), fmt.Appendf(types, " %d", route.vehicle+1)
	}
	return fmt.Appendf(text, "Types:%s\nCost %.2f\n", types, judgeOnTable(table, routes).cost)
}

// judgeOnTable recomputes routes from the table. Its summary takes lengths as metres.
func judgeOnTable(table *solver.Table, routes []tableRoute) *verdict {
	found := &verdict{}
	visited := make([]int, len(table.Visits))
	for i, route := range routes {
		vehicle := table.Vehicles[route.vehicle]
		at, load, length, duration := vehicle.Start, 0, 0.0, 0.0
		driveTo := func(place int) {
			at, length, duration = place, length+table.Length(at, place), duration+table.Duration(at, place)
		}
		for _, visit := range route.visits {
			driveTo(table.Visits[visit].Place)
			load += table.Visits[visit].Load
			visited[visit]++
		}
		driveTo(vehicle.End)
		if load > vehicle.Capacity || vehicle.MaxDuration > 0 && duration > vehicle.MaxDuration {
			found.faults = append(found.faults, fmt.Sprintf("Route %d is too full or too long.", i+1))
		}
		found.cost += vehicle.FixedCost + vehicle.UnitCost*length
		found.summary.Buses++
		found.summary.Km += length / 1000
	}
	for i, times := range visited {
		if times == 0 {
			found.summary.Unserved += table.Visits[i].Load
		}
		if times != 1 {
			found.faults = append(found.faults, fmt.Sprintf("Stop %d is visited %d times.", i+1, times))
		}
	}
	return found
}
