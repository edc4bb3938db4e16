package check_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// faults judges the scene's plan, after any changes to that.
func (s *scene) faults(changes ...func(*model.Plan)) []model.Fault {
	plan := s.plan()
	for _, change := range changes {
		change(plan)
	}
	plan.Summary = totals.Summarise(&s.District, plan)
	return s.judge().Plan(plan)
}

func TestTheWorstOverloadIsGiven(t *testing.T) {
	s := newScene()
	s.Buses[0].Seats, s.Rules.MaxRideMin = 1, 600
	s.addPupils(1, 0, model.Pupil{School: "S", Home: at(200, -15), Wheelchair: true})
	s.addPupils(2, 2, model.Pupil{School: "S", Home: at(815, 100), Wheelchair: true})
	var got []string
	for _, f := range s.faults() {
		if f.Run == "morning" && strings.HasPrefix(f.Code, "fault_too_") {
			got = append(got, fmt.Sprint(f.Code, " ", f.Values["place"], " ", f.Values["needed"], f.Values["count"]))
		}
	}
	if want := []string{"fault_too_many_wheelchairs C <nil> 3", "fault_too_few_seats C 3 <nil>"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestABadWalkIsOneFaultAJourneyThatNamesTheHazard(t *testing.T) {
	for name, change := range map[string]func(*scene){
		"along the streets":        func(*scene) {},
		"in a straight line":       func(s *scene) { s.walk("bob", 400, -100, 600, 0) },
		"from the front door":      func(s *scene) { s.walk("bob", 410, -100, 600, 0) },
		"too long and understated": func(s *scene) { s.pupil("bob").WalkM, s.walks[0].Metres = new(100.0), 5 },
		"over a major road too":    func(s *scene) { s.addStreet("Bypass", 550, -50, 550, 50).Class = "trunk" },
	} {
		s := newScene()
		s.Hazards = []model.Hazard{{ID: "H", Name: "Brook", Lines: orb.MultiLineString{line(500, -150, 500, 50)}}}
		change(s)
		if faults := s.faults(); len(faults) != 2 || codes(t, faults) != "walk_hazard" || faults[0].Values["hazard"] != "Brook" {
			t.Errorf("%s: got %v", name, faults)
		}
	}
}

func TestWorsened(t *testing.T) {
	// Each breaks one rule, and more so for a greater n.
	for code, broken := range map[string]func(s *scene, n int) []model.Fault{
		"too_few_seats": func(s *scene, n int) []model.Fault { s.Buses[0].Seats = 3 - n; return s.faults() },
		"too_many_wheelchairs": func(s *scene, n int) []model.Fault {
			s.addPupils(n, 0, model.Pupil{School: "S", Home: at(200, -15), Wheelchair: true})
			return s.faults()
		},
		"ride_too_long": func(s *scene, n int) []model.Fault {
			s.pupil("ann").MaxRideMin = new(1 / float64(n))
			return s.faults()
		},
		"pickup_too_early": func(s *scene, n int) []model.Fault {
			s.pupil("ann").NotBefore = annsPickup + model.Clock(9*n)
			return s.faults()
		},
		"dropoff_too_late": func(s *scene, n int) []model.Fault {
			s.Rules.LatestDropoff = cysDropoff - model.Clock(9*n)
			return s.faults()
		},
		"run_too_long": func(s *scene, n int) []model.Fault { s.Rules.MaxRunMin = 1 / float64(n); return s.faults() },
		"ride_and_walk_too_long": func(s *scene, n int) []model.Fault {
			s.pupil("bob").MaxRideMin, s.Rules.RideIncludesWalk = new(1/float64(n)), true
			return s.faults()
		},
		"short_layover": func(s *scene, n int) []model.Fault {
			s.Rules.LayoverIsRule = true
			return s.faults(func(p *model.Plan) { s.followAfter(p, model.Clock(100/n)) })
		},
		"slow_day_late": func(s *scene, n int) []model.Fault {
			s.Rules.SlowDayIsRule, s.Rules.SlowStopS = true, 200*n
			return s.faults()
		},
		"slow_day_late_start": func(s *scene, n int) []model.Fault {
			s.Rules.SlowDayIsRule, s.Rules.SlowStopS = true, 120+n
			return s.faults(func(p *model.Plan) { s.followAfter(p, 180) })
		},
		"unloading_after_bell": func(s *scene, n int) []model.Fault {
			s.Rules.SlowDayIsRule = true
			return s.faults(func(p *model.Plan) { p.Runs[0].Visits[3].Depart, p.Runs[0].End = eight+model.Clock(9*n), eight+60 })
		},
		"walk_too_long": func(s *scene, n int) []model.Fault { s.pupil("bob").WalkM = new(200 / float64(n)); return s.faults() },
		"morning_bell": func(s *scene, n int) []model.Fault {
			return s.faults(func(p *model.Plan) { shift(&p.Runs[0], model.Clock(600*n)) })
		},
		"afternoon_bell": func(s *scene, n int) []model.Fault {
			return s.faults(func(p *model.Plan) { shift(&p.Runs[1], model.Clock(-600*n)) })
		},
		"stop_too_short": func(s *scene, n int) []model.Fault {
			return s.faults(func(p *model.Plan) { p.Runs[0].Visits[0].Depart -= model.Clock(5 * n) })
		},
		"km": func(s *scene, n int) []model.Fault {
			return s.faults(func(p *model.Plan) { p.Runs[0].Km += float64(n) })
		},
		"stop_crowded": func(s *scene, n int) []model.Fault {
			s.Rules.MaxPupilsPerStop = 1
			s.addPupils(n, 1, model.Pupil{School: "S", Home: at(500, -10)})
			for _, pupil := range s.halts[1].pupils[1:] {
				s.walk(pupil, 500, 0, 600, 0)
			}
			return s.faults()
		},
	} {
		small, great := broken(newScene(), 1), broken(newScene(), 2)
		var sent []model.Fault
		data, _ := json.Marshal(great)
		_ = json.Unmarshal(data, &sent)
		for name, c := range map[string]struct {
			before, after []model.Fault
			want          string
		}{
			"new": {nil, small, code}, "greater": {small, great, code}, "greater, through JSON": {small, sent, code},
			"the same": {sent, great, ""}, "smaller": {great, small, ""}, "mended": {great, nil, ""},
		} {
			if got := codes(t, check.Worsened(c.before, c.after)); got != c.want {
				t.Errorf("%s, %s: got %q", code, name, got)
			}
		}
	}
}

func TestAFaultThatMovesIsNewOnlyToAnotherRunOrJourney(t *testing.T) {
	s := newScene()
	s.pupil("ann").MaxRideMin = new(1.0)
	rename := func(p *model.Plan) { p.Runs[0].ID, p.Runs[1].ID = "other", "another" }
	rides := s.faults()
	if got := check.Worsened(rides, s.faults(rename)); len(got) > 0 {
		t.Errorf("a pupil's ride on another run: %v", got)
	}
	s.pupil("ann").MaxRideMin, s.pupil("cy").MaxRideMin = new(0.1), new(0.1)
	rides = s.faults()
	// Ann's morning, Cy's morning, Ann's afternoon, Cy's afternoon. Ann's morning is the longest.
	if got := check.Worsened(rides[:1], rides); len(rides) != 4 || len(got) != 3 {
		t.Errorf("other pupils and journeys: %v", got)
	}
	if got := check.Worsened(rides[:1], rides[2:3]); len(got) != 1 {
		t.Errorf("the afternoon in place of the morning: %v", got)
	}
	s = newScene()
	s.Buses[0].Seats = 1
	if got := check.Worsened(s.faults(), s.faults(rename)); len(got) != 2 {
		t.Errorf("other runs are overloaded: %v", got)
	}
}

func TestSpeedsThatTheStreetsDoNotAllow(t *testing.T) {
	// The last leg to school is 300 m of a primary road and 1,200 m of residential streets.
	for _, c := range []struct {
		name    string
		seconds model.Clock
		change  func(*scene)
		want    string
	}{
		{"at the usual speed", 150, func(*scene) {}, ""},
		{"a little over the limit", 85, func(*scene) {}, ""},
		{"at 83 km/h", 65, func(*scene) {}, "Run morning drives to S at 83 km/h, where the streets allow about 56 km/h."},
		{"at 83 km/h where that is allowed", 65, func(s *scene) { s.street("North").MaxSpeedKmh, s.street("West").Class = 80, "tertiary" }, ""},
		{"at a speed that the user set", 65, func(s *scene) { s.street("North").BusSpeedKmh, s.street("West").BusSpeedKmh = 80, 80 }, ""},
		{"at the usual speed in a slow zone", 150, func(s *scene) { s.street("North").MaxSpeedKmh = 15 }, "Run morning drives to S at 36 km/h"},
		{"at 83 km/h where the user has shortened all drives", 65, func(s *scene) { s.Rules.DriveTimePct = 70 }, ""},
		{"so fast that it is a fault", 30, func(*scene) {}, ""},
	} {
		s := newScene()
		c.change(s)
		plan := s.plan()
		run := &plan.Runs[0]
		run.End = run.Visits[2].Depart + c.seconds
		run.Visits[3].Arrive, run.Visits[3].Depart = run.End, run.End
		got := ""
		for _, warning := range s.judge().SpeedWarnings(plan) {
			got += catalogue.Text("en", warning)
		}
		if !strings.HasPrefix(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: got %q", c.name, got)
		}
	}
}

func TestTimesToTheMinuteRaiseNoWarning(t *testing.T) {
	s := newScene()
	plan := s.plan()
	for i := range plan.Runs {
		run := &plan.Runs[i]
		run.Start, run.End = run.Start/60*60, run.End/60*60
		for k := range run.Visits {
			visit := &run.Visits[k]
			visit.Arrive, visit.Depart = visit.Arrive/60*60, visit.Depart/60*60
		}
	}
	if got := s.judge().SpeedWarnings(plan); len(got) > 0 {
		t.Error(got)
	}
}
