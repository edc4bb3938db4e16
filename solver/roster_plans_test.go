//go:build !core

package solver_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/internal/fleet"
	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// depot runs the day's fleet of some rounds as the page does.
type depot struct {
	t       *testing.T
	session *solver.Session
	plan    *model.CollectionPlan
	day     requests.FleetDay
}

func (d *depot) ask(request string, body, into any) []byte {
	d.t.Helper()
	data, _ := json.Marshal(body)
	reply, err := d.session.Handle(request, data, nil)
	if err != nil || into != nil && json.Unmarshal(reply.Body, into) != nil {
		d.t.Fatal(request, err)
	}
	return reply.Attachment
}

func (d *depot) planWith(w ward, settings string) {
	d.t.Helper()
	d.session = w.session(settings)
	d.plan = collected(d.t, d.session)
	var made fleet.Tables
	d.ask("fleet_tables", requests.FleetTablesRequest{FleetDay: d.day, Rounds: d.plan}, &made)
	d.day.Vehicles, d.day.Areas = made.Vehicles, made.Areas
}

func (d *depot) roster() (r fleet.Roster, jobs []fleet.Job) {
	d.t.Helper()
	if d.ask("roster", d.day, &r); len(r.Assignments) > 0 {
		jobs = r.Assignments[1].Jobs
	}
	return r, jobs
}

func (d *depot) change(changes fleet.Changes) {
	d.t.Helper()
	var changed fleet.Changed
	d.ask("change_roster", requests.ChangeRosterRequest{FleetDay: d.day, Changes: changes}, &changed)
	d.day.Vehicles, d.day.Crews, d.day.Log, d.day.Earlier = changed.Vehicles, changed.Crews, changed.Log, changed.Earlier
}

func (d *depot) end(request string) {
	d.t.Helper()
	var tables fleet.Tables
	d.ask(request, d.day, &tables)
	d.day.Vehicles, d.day.Log = tables.Vehicles, tables.Log
}

func (d *depot) sheets(jobs []fleet.Job) string {
	duties := &handout.Duties{Date: d.day.Date}
	for _, job := range jobs {
		duties.Jobs = append(duties.Jobs, job.Duty)
	}
	return string(d.ask("handout", tagged{"kind": "drivers", "rounds": d.plan, "duties": duties}, nil))
}

// Each round is given to its rostered truck as it stands, and the judge of rounds, which knows nothing of rosters, must accept it.
func TestEveryRosteredTruckCarriesEachTripOnItsSheetsWithinItsShift(t *testing.T) {
	standIns := 0
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 0))
		w := gridWard(5, nil).allZoned().place("dump", "tip", nil, 400, 400)
		// The cheap ones are small or at another garage, and the dear ones are left for breakdowns.
		for kind, truck := range [][3]int{{8000, 400, 0}, {4000 + 1000*random.IntN(5), 1500, 0}, {3000, 250, 0}, {9000, 380, 400}, {9000, 2000, 0}} {
			w = w.place("truck", fmt.Sprint("K", kind), tagged{"count": 2 + random.IntN(2), "capacity_kg": truck[0], "cost_per_day": truck[1]}, 0, float64(truck[2]))
		}
		d := &depot{t: t}
		d.day.Date = "2027-01-04"
		d.planWith(w, fmt.Sprintf("load_kg_per_km=%d shift_min=%d plan_for=%s", 6000+random.IntN(4000), 50+random.IntN(25), []string{"mean", "high"}[seed%2]))
		for breakdowns := range 4 {
			r, jobs := d.roster()
			driven, sheets := *d.plan, d.sheets(jobs)
			driven.Rounds = slices.Clone(driven.Rounds)
			for i, job := range jobs {
				if breakdowns == 0 && job.Vehicle != d.plan.Rounds[i].Truck {
					t.Fatalf("seed %d: with nothing wrong, %+v", seed, job)
				}
				if job.Vehicle == "" {
					continue
				}
				if job.Vehicle != job.Usual {
					standIns++
				}
				driven.Rounds[i].Truck, driven.Rounds[i].Fleet = job.Vehicle, job.Vehicle[:2]
				if title := fmt.Sprintf("Truck %s · Trip %d of %[2]d", job.Vehicle, job.Trips); !strings.Contains(sheets, title) {
					t.Errorf("seed %d: no sheet is headed %s", seed, title)
				}
			}
			for _, fault := range askRounds(t, d.session, "open_rounds", tagged{"plan": driven}).Faults {
				// A round that nobody drives still counts against its kind.
				if fault.Code != "collect_fault_truck" {
					t.Errorf("seed %d, %d breakdowns: %v", seed, breakdowns, fault)
				}
			}
			var verdict requests.RosterVerdict
			if d.ask("check_roster", requests.CheckRosterRequest{FleetDay: d.day, Roster: r}, &verdict); r.Feasible != (len(verdict.Faults) == 0) {
				t.Errorf("seed %d: %v, and %v", seed, r.Warnings, verdict.Faults)
			}
			d.change(fleet.Changes{Vehicles: []fleet.Change{{ID: jobs[random.IntN(len(jobs))].Vehicle, Away: new(true)}}})
		}
	}
	if standIns < 10 {
		t.Errorf("only %d trucks stood in", standIns)
	}
}

func twoCircuits(trucks int) ward {
	return gridWard(4, nil).place("truck", "T", tagged{"count": trucks}, 0, 0).
		zone("west", tagged{"name": "West", "days": "Mon, Wed", "load_kg": 5000}, -90, -90, 140, 400).
		zone("east", tagged{"name": "East", "days": "Tue", "load_kg": 3000}, 160, -90, 400, 400)
}

func TestADateHasOnlyItsRoundsAndItsCrewReachesTheSheets(t *testing.T) {
	d := &depot{t: t}
	d.planWith(twoCircuits(2), "")
	d.change(fleet.Changes{Crews: []fleet.CrewChange{{ID: "A", Prefers: &[]string{"West"}}, {ID: "B", Driver: new("<Bia>"), Prefers: &[]string{"east"}}}})
	for date, want := range map[string]string{"2027-01-04": "West A", "2027-01-05": "East B", "2027-01-07": ""} {
		d.day.Date = date
		_, jobs := d.roster()
		got := ""
		for _, job := range jobs {
			got += job.Area + " " + job.Crew.ID
		}
		if sheets := d.sheets(jobs); got != want || want == "East B" && (!strings.Contains(sheets, "Crew: B · Driver: &lt;Bia&gt;") || strings.Contains(sheets, "West ·")) {
			t.Errorf("%s has %q", date, got)
		}
	}
}

func TestTheLogAndTheHoursOutliveAChangeOfCount(t *testing.T) {
	d := &depot{t: t}
	d.day.Date, d.day.Settings = "2027-01-04", map[string]string{"fuel_l_per_100km": "50"}
	d.planWith(twoCircuits(1), "")
	_, jobs := d.roster()
	d.end("close_roster")
	first := fleet.Work{Hours: jobs[0].Hours, Km: jobs[0].Km, FuelL: jobs[0].Km / 2, Tonnes: 5}

	d.day.Date = "2027-01-05"
	d.planWith(twoCircuits(3), "")
	d.change(fleet.Changes{Vehicles: []fleet.Change{{ID: "T#3", Pin: new("East")}}})
	d.end("close_roster")
	d.change(fleet.Changes{Correction: &fleet.Correction{ID: "T#3", Hours: new(9.0), FuelL: new(31.5)}})
	d.planWith(twoCircuits(2), "")
	d.planWith(twoCircuits(3), "")
	r, jobs := d.roster()
	if got := r.Logged[0]; got.Vehicle != "T#1" || got.Hours != first.Hours || got.Km != first.Km || got.Tonnes != 5 || got.FuelL-first.FuelL > 0.001 || got.FuelL == 0 ||
		r.Vehicles[0].Hours == 0 || r.Vehicles[2].Hours != 9 || r.Logged[1].FuelL != 31.5 || r.Closed == nil || jobs[0].Vehicle != "T#3" {
		t.Fatalf("after %+v: %+v", first, r)
	}

	body, _ := json.Marshal(d.day)
	if _, err := d.session.Handle("close_roster", body, nil); err == nil || !strings.Contains(err.Error(), "closed already") {
		t.Errorf("closing twice gives %v", err)
	}
	d.end("reopen_roster")
	if r, _ := d.roster(); r.Closed != nil || r.Vehicles[2].Hours != 0 || r.Vehicles[0].HoursOnEnd != r.Vehicles[0].Hours || len(r.ClosedDays) != 1 {
		t.Errorf("opened again: %+v", r)
	}
}

func TestABusStandsInOnlyWhereItMayDriveAndHasTheSeats(t *testing.T) {
	w := gridWard(4, nil).place("school", "S", nil, 0, 0).place("stop", "P", tagged{"pupils": 20, "school": "S"}, 250, 300).
		with(tagged{"kind": "area", "id": "old town", "closed_to": "coach"}, "Polygon", 150, 150, 350, 150, 350, 350, 150, 350)
	for _, bus := range []tagged{
		{"id": "own", "cost_per_day": 100, "driver": "Ana"},
		{"id": "coach", "cost_per_day": 110},
		{"id": "van", "cost_per_day": 120, "seats": 12},
		{"id": "wreck", "cost_per_day": 130, "out_from": "2027-01-04", "out_until": "2027-01-04"},
		{"id": "spare", "cost_per_day": 900},
	} {
		w = w.place("bus", "", bus, 0, 100)
	}
	d := &depot{t: t, session: w.session("")}
	result, err := d.session.Search(t.Context(), solver.Options{Iterations: 100, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	for date, want := range map[string]string{"2027-01-04": "spare", "2027-01-05": "wreck"} {
		d.day = requests.FleetDay{Input: fleet.Input{When: fleet.When{Date: date}}}
		d.ask("fleet_tables", requests.FleetTablesRequest{FleetDay: d.day, Plan: result.Plan}, &d.day)
		d.change(fleet.Changes{Vehicles: []fleet.Change{{ID: "own", Away: new(true)}}})
		if _, jobs := d.roster(); len(jobs) != 1 || jobs[0].Usual != "own" || jobs[0].Vehicle != want || jobs[0].Crew.Driver != "Ana" {
			t.Errorf("%s: %+v", date, jobs)
		}
	}
}
