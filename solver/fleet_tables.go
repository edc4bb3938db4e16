//go:build !core

package solver

import (
	"fmt"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/fleet"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// fleetTables makes the tables of the day's fleet from a plan and the session's files.
func (s *Session) fleetTables(request requests.FleetTablesRequest, _ []byte) (fleet.Tables, error) {
	known := &fleet.Known{Date: request.Date}
	if request.Rounds != nil {
		work, err := s.collectionToReport()
		if err != nil {
			return fleet.Tables{}, err
		}
		known.Collection, known.Tasks = work.collection, work.work.Tasks
		return request.Make(fleet.Project{Rounds: request.Rounds, Trucks: work.collection.Trucks, Known: known})
	}
	t, plan, err := s.givenPlan(request.Plan)
	if err != nil {
		return fleet.Tables{}, err
	}
	d := t.district
	if request.WantsAreas() {
		known.NotFor = t.unfitBuses(plan)
	}
	loads := totals.NewLoader(&d.Rules, d.Pupils, d.Buses).Loads(plan)
	return request.Make(fleet.Project{Plan: plan, Buses: d.Buses, Loads: loads, SpareSeats: d.Rules.SpareSeats, Known: known})
}

// unfitBuses gives, for each bus with work, the buses of other kinds that would break a rule on its runs.
func (t *schoolTask) unfitBuses(plan *model.Plan) map[string][]string {
	ofTheVehicle := []string{
		"fault_too_few_seats", "fault_too_many_wheelchairs", "fault_street_not_for_vehicle", "fault_street_too_small",
		"fault_barrier", "fault_closed_area", "fault_reserved_area",
	}
	busOf, unfit := map[string]string{}, map[string][]string{}
	for _, run := range plan.Runs {
		busOf[run.ID] = run.Bus
	}
	kinds := kindsOfBus(t.district)
	if len(kinds) == 1 {
		return nil
	}
	for _, kind := range kinds {
		tried := *plan
		tried.Runs, tried.Cover = slices.Clone(plan.Runs), nil
		for i := range tried.Runs {
			tried.Runs[i].Bus = kind[0]
		}
		for _, fault := range t.judge(&tried) {
			bus := busOf[fault.Run]
			if slices.Contains(ofTheVehicle, fault.Code) && !slices.Contains(kind, bus) && !slices.Contains(unfit[bus], kind[0]) {
				unfit[bus] = append(unfit[bus], kind...)
			}
		}
	}
	return unfit
}

// kindsOfBus groups the ids of the buses that no street, area or count of seats tells apart.
func kindsOfBus(d *locality.District) (kinds [][]string) {
	mentioned := map[string]bool{}
	mention := func(names []string) {
		for _, name := range names {
			mentioned[strings.ToLower(name)] = true
		}
	}
	for i := range d.Streets {
		mention(d.Streets[i].OpenTo())
	}
	for _, area := range d.Areas {
		mention(slices.Concat(area.ClosedTo, area.ServedBy))
	}
	indexOf := map[string]int{}
	for i := range d.Buses {
		bus := &d.Buses[i]
		v := locality.VehicleOf(bus, &d.Rules)
		names := slices.DeleteFunc(v.Names[:], func(name string) bool { return !mentioned[strings.ToLower(name)] })
		key := fmt.Sprint(v.Size, names, bus.Seats, bus.OlderSeats, bus.Wheelchairs, bus.SeatsPerWheelchair)
		if _, isKnown := indexOf[key]; !isKnown {
			indexOf[key], kinds = len(kinds), append(kinds, nil)
		}
		kinds[indexOf[key]] = append(kinds[indexOf[key]], bus.ID)
	}
	return kinds
}
