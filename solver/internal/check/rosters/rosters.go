// Package rosters judges a roster of the day's fleet. It takes the records that package fleet has read, and
// none of its arithmetic.
package rosters

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/fleet"
	"example.com/schoolrun/solver/model"
)

// slack is half of the last decimal to which loads and hours count.
const slack = 0.0005

type trial struct {
	*fleet.Day
	vehicles map[string]*fleet.Vehicle
	duties   map[string]string
	faults   []model.Fault
}

// Judge lists the rules that a roster breaks on a day that is still open. A fault that holds at several loads is listed once.
func Judge(day *fleet.Day, roster *fleet.Roster) []model.Fault {
	t := &trial{Day: day, vehicles: map[string]*fleet.Vehicle{}, duties: map[string]string{}}
	for i := range day.Vehicles {
		t.vehicles[day.Vehicles[i].ID] = &day.Vehicles[i]
	}
	t.checkDuties(roster.Vehicles)
	t.checkLimits()
	if len(roster.Assignments) == 0 {
		t.checkAssignment(fleet.Assignment{Load: "mean"})
	}
	for _, assignment := range roster.Assignments {
		t.checkAssignment(assignment)
	}
	return t.faults
}

func (t *trial) fault(code, name, area string, more model.Values) {
	values := model.Values{"name": name, "area": area, "unit": fleet.UnitSymbol(t.Unit)}
	for key, value := range more {
		values[key] = value
	}
	if !slices.ContainsFunc(t.faults, func(f model.Fault) bool {
		return f.Code == code && f.Values["name"] == name && f.Values["area"] == area
	}) {
		t.faults = append(t.faults, model.Fault{Message: model.Message{Code: code, Values: values}, Bus: name})
	}
}

func (t *trial) mustRest(v *fleet.Vehicle) bool { return v.HoursOnEnd > t.Limits.MaxHoursOnEnd }
func (t *trial) mayWork(v *fleet.Vehicle) bool {
	return !v.Away && !t.mustRest(v) && v.Pin != fleet.Reserve
}

func (t *trial) checkDuties(entries []fleet.Entry) {
	for _, entry := range entries {
		switch v := t.vehicles[entry.ID]; {
		case v == nil || t.duties[entry.ID] != "" || !slices.Contains([]string{fleet.Works, fleet.Reserve, fleet.Away}, entry.Duty):
			t.fault("roster_fault_listed", entry.ID, "", nil)
		case v.Away != (entry.Duty == fleet.Away):
			t.fault("roster_fault_away", v.ID, "", nil)
		case entry.Duty == fleet.Works && t.mustRest(v):
			t.fault("roster_fault_unrested", v.ID, "", nil)
		case entry.Duty == fleet.Works && v.Pin == fleet.Reserve:
			t.fault("roster_fault_pin_reserve", v.ID, "", nil)
		}
		t.duties[entry.ID] = entry.Duty
	}
	for _, v := range t.Vehicles {
		if t.duties[v.ID] == "" {
			t.fault("roster_fault_listed", v.ID, "", nil)
		}
	}
}

func (t *trial) checkLimits() {
	var present, working, held, capacity float64
	for _, v := range t.Vehicles {
		if !v.Away {
			present++
		}
		if !v.Away && v.Pin == fleet.Reserve {
			held++
		}
		if t.duties[v.ID] == fleet.Works {
			working, capacity = working+1, capacity+v.Capacity
		}
	}
	count := func(share fleet.Share) float64 {
		if share.Percent {
			return math.Ceil(share.Value*present/100 - 1e-9)
		}
		return share.Value
	}
	l := t.Limits
	least, most := count(l.MinReserve), count(l.MaxReserve)
	if !l.MinReserve.Given {
		least = min(least, most)
	}
	if !l.MaxReserve.Given {
		most = max(least, most)
		for _, v := range t.Vehicles {
			if held > 0 && !v.Away && v.Pin != fleet.Reserve && t.mustRest(&v) {
				held++
			}
		}
		most = max(most, held)
	}
	if reserve := present - working; reserve < least || reserve > most {
		t.fault("roster_fault_reserve", "", "", model.Values{"size": reserve, "least": least, "most": most})
	}
	if working < float64(l.MinWorking) {
		t.fault("roster_fault_working", "", "", model.Values{"size": working, "least": l.MinWorking})
	}
	if capacity < l.MinLoad-slack || capacity > l.MaxLoad+slack {
		t.fault("roster_fault_capacity", "", "", model.Values{"load": capacity})
	}
}

func isPinned(pin string, area *fleet.Area) bool {
	return pin == area.ID || slices.Contains(area.Parts, pin)
}

// inability gives the fault of a vehicle that does an area in so many trips, if there is one.
func inability(v *fleet.Vehicle, area *fleet.Area, load float64, trips int) (code string, values model.Values) {
	hours := area.Hours + area.TripHours*float64(trips)
	switch {
	case area.Trips > 0 && trips != area.Trips, area.Trips == 0 && (trips < 1 || trips > area.MostTrips):
		return "roster_fault_trips", model.Values{"trips": trips}
	case area.Trips > 0 && area.HeaviestTrip > v.Capacity+slack:
		return "roster_fault_overload", model.Values{"load": area.HeaviestTrip, "most": v.Capacity}
	case area.Trips == 0 && load > float64(trips)*(v.Capacity+slack):
		return "roster_fault_overload", model.Values{"load": load / float64(trips), "most": v.Capacity}
	case area.MostHours > 0 && hours > area.MostHours+2*slack:
		return "roster_fault_shift", model.Values{"hours": hours, "most": area.MostHours}
	case area.Wheelchairs > v.Wheelchairs:
		return "roster_fault_wheelchairs", nil
	case slices.Contains(area.NotFor, v.ID):
		return "roster_fault_barred", nil
	case area.Garage != "" && !strings.EqualFold(cmp.Or(v.Garage, area.Garage), area.Garage) && !isPinned(v.Pin, area):
		return "roster_fault_garage", nil
	}
	return "", nil
}

func canDo(v *fleet.Vehicle, area *fleet.Area, load float64) bool {
	code, _ := inability(v, area, load, cmp.Or(area.Trips, int(min(max(1, math.Ceil(load/v.Capacity-1e-9)), 1e6))))
	return code == ""
}

func (t *trial) checkAssignment(assignment fleet.Assignment) {
	level := slices.Index(fleet.Levels(), assignment.Load)
	if level < 0 {
		t.fault("roster_unknown_load", "", "", model.Values{"value": assignment.Load})
		return
	}
	jobs, areaOf, crewed := map[string]fleet.Job{}, map[string]string{}, map[string]bool{}
	for _, job := range assignment.Jobs {
		_, isTwice := jobs[job.Area]
		if isTwice || !slices.ContainsFunc(t.Areas, func(a fleet.Area) bool { return a.ID == job.Area }) {
			t.fault("roster_fault_area", "", job.Area, nil)
		}
		if job.Vehicle != "" && areaOf[job.Vehicle] != "" {
			t.fault("roster_fault_twice", job.Vehicle, "", nil)
		}
		if job.Crew != nil {
			t.checkCrew(job, crewed)
		}
		jobs[job.Area], areaOf[job.Vehicle] = job, job.Area
	}
	for i := range t.Areas {
		area := &t.Areas[i]
		if job := jobs[area.ID]; job.Vehicle != "" {
			t.checkJob(job, area, area.Loads[level], areaOf)
		} else if assignment.Load == "mean" {
			t.fault("roster_fault_unserved", "", area.ID, nil)
		}
		if assignment.Load == "mean" {
			t.checkPins(jobs[area.ID], area, area.Loads[level])
		}
	}
}

func (t *trial) checkJob(job fleet.Job, area *fleet.Area, load float64, areaOf map[string]string) {
	v := t.vehicles[job.Vehicle]
	if v == nil || t.duties[v.ID] != fleet.Works {
		t.fault("roster_fault_not_working", job.Vehicle, area.ID, nil)
		return
	}
	if code, values := inability(v, area, load, job.Trips); code != "" {
		t.fault(code, v.ID, area.ID, values)
	}
	// Each of the three amounts is rounded to the cent.
	cost := v.CostPerDay + float64(job.Trips)*(v.Cost-v.CostPerDay) + area.Km*v.CostPerKm
	if math.Abs(cost-job.Cost) > 0.01*float64(2+job.Trips) {
		t.fault("roster_fault_cost", v.ID, area.ID, model.Values{"said": job.Cost, "cost": cost})
	}
	if area.Usual != "" && area.Usual != v.ID && !t.isTrue(job, area, load, areaOf) {
		t.fault("roster_fault_reason", area.Usual, area.ID, nil)
	}
}

// isTrue reports whether a job has a reason for not having its usual vehicle that the tables bear out.
func (t *trial) isTrue(job fleet.Job, area *fleet.Area, load float64, areaOf map[string]string) bool {
	usual := t.vehicles[area.Usual]
	if job.Reason == nil || usual == nil {
		return job.Reason != nil
	}
	return map[string]bool{
		"roster_why_away":             usual.Away,
		"roster_why_rest":             t.mustRest(usual),
		"roster_why_overdue":          usual.Hours > t.Limits.ServiceHours,
		"roster_why_unable":           !canDo(usual, area, load),
		"roster_why_needed":           areaOf[usual.ID] != "",
		"roster_why_pinned":           isPinned(t.vehicles[job.Vehicle].Pin, area),
		"roster_why_pinned_elsewhere": usual.Pin != "",
		"roster_why_limits":           t.Limits.MinLoad > 0 || !math.IsInf(t.Limits.MaxLoad, 1),
		// The tables say nothing of what was given out earlier, or of what the log's words meant.
		"roster_why_kept": true, "roster_why_logged": true,
	}[job.Reason.Code]
}

// checkPins is content with any one of several who are pinned to an area.
func (t *trial) checkPins(job fleet.Job, area *fleet.Area, load float64) {
	var vehicles, crews []string
	for i := range t.Vehicles {
		if v := &t.Vehicles[i]; isPinned(v.Pin, area) && t.mayWork(v) && canDo(v, area, load) {
			vehicles = append(vehicles, v.ID)
		}
	}
	for _, crew := range t.Crews {
		if isPinned(crew.Pin, area) && !crew.Away {
			crews = append(crews, crew.ID)
		}
	}
	if vehicles != nil && !slices.Contains(vehicles, job.Vehicle) {
		t.fault("roster_fault_pin", vehicles[0], area.ID, nil)
	}
	if crews != nil && job.Vehicle != "" && (job.Crew == nil || !slices.Contains(crews, job.Crew.ID)) {
		t.fault("roster_fault_pin", crews[0], area.ID, nil)
	}
}

func (t *trial) checkCrew(job fleet.Job, crewed map[string]bool) {
	id := job.Crew.ID
	if !slices.ContainsFunc(t.Crews, func(c fleet.Crew) bool { return c.ID == id && !c.Away }) {
		t.fault("roster_fault_not_working", id, job.Area, nil)
	}
	if crewed[id] {
		t.fault("roster_fault_twice", id, "", nil)
	}
	crewed[id] = true
}
