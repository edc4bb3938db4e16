package check_test

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

type sceneCase struct {
	name, want string
	change     func(*scene)
}

// judgeScenes judges each scene's plan as made, and again after a trip through a plan file.
func judgeScenes(t *testing.T, cases []sceneCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			s := newScene()
			c.change(s)
			plan := s.plan()
			if got := s.verdict(t, plan); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
			data, err := report.GeoJSON(plan, nil, "en")
			imported, problems := report.ReadPlan("plan", data, nil)
			if err != nil || len(problems) > 0 {
				t.Fatal(err, problems)
			}
			if got := s.verdict(t, imported); got != c.want {
				t.Errorf("imported: got %q, want %q", got, c.want)
			}
		})
	}
}

func TestDriving(t *testing.T) {
	intoClose := func(s *scene) { s.detour(at(400, 0), 400, -200, 400, 0) }
	judgeScenes(t, []sceneCase{
		{"the good plan", "", func(*scene) {}},
		{"across the fields", "off_street", func(s *scene) { s.detour(at(400, 400), 200, 300) }},
		{"across the fields in tiny steps", "off_street", func(s *scene) {
			for east := 2.0; east < 400; east += 2 {
				s.detour(at(400, 400), east, 400-10*math.Sin(east/400*math.Pi))
			}
		}},
		{"a private street", "closed_street", func(s *scene) { s.street("West").Forward, s.street("West").Backward = false, false }},
		{"against a one-way", "wrong_way", func(s *scene) { s.street("North").Backward = false }},
		{"along a one-way", "", func(s *scene) { s.street("North").Forward = false }},
		{"a low bridge", "street_too_small", func(s *scene) { s.street("North").MaxHeightM = 3 }},
		{"a bridge just high enough", "", func(s *scene) { s.street("North").MaxHeightM = 3.2 }},
		{"turning in mid-block", "turns_round", func(s *scene) { s.detour(at(400, 0), 400, -100, 400, 0) }},
		{"turning at a junction", "turns_round", func(s *scene) { s.detour(at(400, 400), 400, 0, 400, 400) }},
		{"turning at a stop", "turns_round", func(s *scene) { s.detour(at(600, 0), 400, 0, 400, -200, 400, 0) }},
		{"turning at a dead end", "", intoClose},
		{"turning before a one-way trap", "", func(s *scene) { intoClose(s); s.addStreet("Trap", 400, -200, 500, -200).Backward = false }},
		{"turning where the street goes on", "turns_round", func(s *scene) { intoClose(s); s.addStreet("On", 400, -200, 500, -200) }},
		{"a stop in a tunnel", "no_stopping", func(s *scene) { s.street("South").Tunnel = true }},
		{"a stop on a motorway", "no_stopping", func(s *scene) { s.street("Main").Motorway = true }},
		{"a far garage", "ends_away starts_away", func(s *scene) { s.Buses[0].At = at(400, 200) }},
		{"a far school", "away_from_place", func(s *scene) { s.Schools[0].At = at(400, 200) }},
		{"a closed area", "closed_area", func(s *scene) { s.Areas = []model.Area{{Shape: box(100, 350, 150, 450), ClosedTo: []string{"B"}}} }},
		{"an area closed to others", "", func(s *scene) { s.Areas = []model.Area{{Shape: box(100, 350, 150, 450), ClosedTo: []string{"X"}}} }},
		{"another bus's area", "reserved_area", func(s *scene) { s.Areas = []model.Area{{Shape: box(150, -50, 250, 50), ServedBy: []string{"X"}}} }},
		{"its own area", "", func(s *scene) { s.Areas = []model.Area{{Shape: box(150, -50, 250, 50), ServedBy: []string{"B#1"}}} }},
	})
}

func TestRiders(t *testing.T) {
	twoSchools := func(group string) func(*scene) {
		return func(s *scene) {
			s.Schools[0].Group = group
			s.Schools = append(s.Schools, model.School{ID: "T", At: at(10, -10), Start: eight, End: three, Group: group})
			s.pupil("cy").School = "T"
		}
	}
	liftBus := func(seated, chairs int) func(*scene) {
		return func(s *scene) {
			s.Buses[0].Seats, s.Buses[0].Wheelchairs, s.Buses[0].SeatsPerWheelchair = 16, 4, 2
			s.addPupils(seated-len(s.Pupils), 0, *s.pupil("ann"))
			s.addPupils(chairs, 0, model.Pupil{School: "S", Home: at(200, -15), Wheelchair: true})
		}
	}
	farRound := func(s *scene) {
		s.addStreet("Long", 1000, 400, 4000, 400)
		s.detour(at(800, 400), 1000, 400, 4000, 400, 1000, 400, 800, 400)
	}
	judgeScenes(t, []sceneCase{
		{"two schools aboard", "schools_mixed", twoSchools("")},
		{"two schools of one group", "", twoSchools("g")},
		{"time at stops counts", "ride_too_long", func(s *scene) { s.Rules.MaxRideMin, s.Rules.StopS = 20, 500 }},
		{"a limit too short", "ride_too_long", func(s *scene) { s.Rules.MaxRideMin = 3 }},
		{"a pupil's own limit", "ride_too_long", func(s *scene) { s.pupil("ann").MaxRideMin = new(4.0) }},
		{"far more than the direct drive", "ride_too_indirect", func(s *scene) { farRound(s); s.Rules.MaxRideRatio = 2 }},
		{"within five minutes of the direct drive", "", func(s *scene) { s.Rules.MaxRideRatio = 1 }},
		{"8 seated and 4 chairs", "", liftBus(8, 4)},
		{"9 seated and 4 chairs", "too_few_seats", liftBus(9, 4)},
		{"5 chairs", "too_many_wheelchairs", liftBus(3, 5)},
		{"a full bus", "", func(s *scene) { s.Rules.SpareSeats = 7 }},
		{"spare seats taken", "too_few_seats", func(s *scene) { s.Rules.SpareSeats = 8 }},
		{"an attendant's seat", "too_few_seats", func(s *scene) { s.Buses[0].Seats, s.pupil("ann").Attendant = 3, true }},
		{"late for school", "morning_bell", func(s *scene) { s.Schools[0].Start -= 302 }},
		{"just in time", "", func(s *scene) { s.Schools[0].Start -= 300 }},
		{"too early", "morning_bell", func(s *scene) { s.Schools[0].Start += 902 }},
		{"leaving before the bell", "afternoon_bell", func(s *scene) { s.Schools[0].End += 302 }},
		{"a morning-only pupil taken home", "unwanted_afternoon", func(s *scene) { s.pupil("ann").Rides = model.Morning }},
		{"another day's pupil", "unwanted_afternoon unwanted_morning", func(s *scene) { s.Rules.Day, s.pupil("ann").Days = "mon", []string{"tue"} }},
		{"a forgotten pupil", "no_afternoon_ride no_morning_ride", func(s *scene) { s.halts = s.halts[1:] }},
		{"siblings at two stops", "siblings_split", func(s *scene) { s.addPupils(1, 1, *s.pupil("ann")); s.walk("pupil3", 200, 0, 400, 0, 600, 0) }},
		{"a sibling pinned elsewhere", "", func(s *scene) {
			s.Stops = []model.Stop{{ID: "B", At: at(600, 5)}}
			s.addPupils(1, 1, model.Pupil{School: "S", Home: at(200, -15), Stop: "B"})
		}},
		{"a pinned pupil at another stop", "not_own_stop", func(s *scene) { s.Stops, s.pupil("ann").Stop = []model.Stop{{ID: "P", At: at(0, 200)}}, "P" }},
		{"a given stop that is not there", "away_from_place", func(s *scene) { s.Stops = []model.Stop{{ID: "A", At: at(0, 200)}} }},
	})
}

func TestWalks(t *testing.T) {
	acrossMain := func(s *scene) { s.pupil("bob").Home = at(900, -10); s.walk("bob", 900, 0, 800, 0, 600, 0) }
	toMain := func(homeEast float64, way ...float64) func(*scene) {
		return func(s *scene) { s.pupil("cy").Home = at(homeEast, way[1]+10); s.walk("cy", way...) }
	}
	brook := []model.Hazard{{ID: "brook", Lines: orb.MultiLineString{line(500, -50, 500, 50)}}}
	neighbour := func(s *scene) {
		s.addPupils(1, 1, model.Pupil{School: "S", Home: at(500, 10)})
		s.walk("pupil3", 500, 0, 600, 0)
	}
	annWalks := func(s *scene) { s.pupil("ann").Home = at(100, -15); s.walk("ann", 100, 0, 200, 0) }
	judgeScenes(t, []sceneCase{
		{"too far", "walk_too_long", func(s *scene) { s.pupil("bob").WalkM = new(290.0) }},
		{"understated", "walk_metres", func(s *scene) { s.walks[0].Metres = 200 }},
		{"through gardens", "walk_off_ways", func(s *scene) { s.walk("bob", 400, -100, 600, 0) }},
		{"where nobody may walk", "walk_off_ways", func(s *scene) { s.street("Close").Walkable = false }},
		{"from elsewhere", "walk_misses_home", func(s *scene) { s.walk("bob", 500, 0, 600, 0) }},
		{"to elsewhere", "walk_misses_stop", func(s *scene) { s.walk("bob", 400, -100, 400, 0) }},
		{"a fast road", "walk_no_pavement", func(s *scene) { s.street("Close").MaxSpeedKmh = 80 }},
		{"a few steps on its verge", "", func(s *scene) {
			s.street("Close").MaxSpeedKmh, s.pupil("bob").Home = 80, at(410, -12)
			s.walk("bob", 400, -12, 400, 0, 600, 0)
		}},
		{"drawn from the front door", "", func(s *scene) { s.walk("bob", 410, -100, 400, -100, 400, 0, 600, 0) }},
		{"from the front door across gardens", "walk_misses_home", func(s *scene) { s.walk("bob", 410, -100, 600, 0) }},
		{"to another street, as the nearest is fast", "", func(s *scene) { s.street("Close").MaxSpeedKmh = 80; s.walk("bob", 410, -100, 410, 0, 600, 0) }},
		{"from the front door across a major road", "walk_crosses_major", func(s *scene) {
			s.pupil("bob").Home = at(815, -20)
			s.walk("bob", 815, -20, 780, 0, 600, 0)
		}},
		{"over a major road with no junction", "walk_crosses_major", func(s *scene) { s.addStreet("Bypass", 500, -50, 500, 50).Class = "trunk" }},
		{"under a major road", "", func(s *scene) {
			bypass := s.addStreet("Bypass", 500, -50, 500, 50)
			bypass.Class, bypass.Bridge = "trunk", true
		}},
		{"a fast road with a pavement", "", func(s *scene) {
			s.street("Close").MaxSpeedKmh, s.street("Close").Pavement = 80, locality.PavementPresent
		}},
		{"over a hazard", "walk_hazard", func(s *scene) { s.Hazards = brook }},
		{"over a hazard by a bridge", "", func(s *scene) { s.Hazards, s.street("South").Bridge = brook, true }},
		{"inside a hazard", "walk_hazard", func(s *scene) { s.Hazards = []model.Hazard{{Areas: box(300, -300, 700, 50)}} }},
		{"across a major road", "walk_crosses_major", acrossMain},
		{"across it at a crossing", "", func(s *scene) {
			acrossMain(s)
			s.Streets = append(s.Streets, locality.Street{Line: line(795, 5, 800, 0, 805, -5), Walkable: true, Crossing: true})
		}},
		{"along it and off the far side", "walk_crosses_major", func(s *scene) { s.pupil("bob").Home = at(815, -100); s.walk("bob", 800, -100, 800, 0, 600, 0) }},
		{"along it and off the near side", "", func(s *scene) { s.pupil("bob").Home = at(785, -100); s.walk("bob", 800, -100, 800, 0, 600, 0) }},
		{"to its kerb", "", toMain(900, 900, 200, 800, 200, 800, 100)},
		{"to its far kerb", "wrong_kerb", toMain(700, 700, 0, 800, 0, 800, 100)},
		{"a door across a major road", "wrong_kerb", func(s *scene) { s.pupil("cy").Home = at(785, 100) }},
		{"driving on the left", "wrong_kerb", func(s *scene) { s.Rules.DriveOn = "left" }},
		{"a door across a quiet street", "", func(s *scene) { s.pupil("ann").Home = at(200, 15) }},
		{"the same for a kerb pupil", "wrong_kerb", func(s *scene) { s.pupil("ann").Home, s.pupil("ann").Kerb = at(200, 15), true }},
		{"a kerb pupil who keeps to one side", "", func(s *scene) { s.pupil("bob").Kerb = true }},
		{"a kerb pupil from the other side", "wrong_kerb", func(s *scene) {
			s.pupil("bob").Home, s.pupil("bob").Kerb = at(410, 100), true
			s.walk("bob", 400, 100, 400, 0, 600, 0)
		}},
		{"no walk, and not the door", "not_at_door", func(s *scene) { s.pupil("ann").Home = at(10, 200) }},
		{"a home far from any street", "", func(s *scene) { s.pupil("ann").Home = at(200, -150) }},
		{"a plan without walks", "", func(s *scene) { s.walks = nil }},
		{"a plan without walks, too far", "walk_too_long", func(s *scene) { s.walks, s.Rules.MaxWalkM = nil, 100 }},
		{"a crowded stop", "stop_crowded", func(s *scene) { neighbour(s); s.Rules.MaxPupilsPerStop = 1 }},
		{"a full stop", "", func(s *scene) { neighbour(s); s.Rules.MaxPupilsPerStop = 2 }},
		{"stops too close", "stops_too_close", func(s *scene) { annWalks(s); s.Rules.MinStopSpacingM = 450 }},
		{"stops far enough apart", "", func(s *scene) { annWalks(s); s.Rules.MinStopSpacingM = 400 }},
		{"door stops need no spacing", "", func(s *scene) { s.Rules.MinStopSpacingM = 450 }},
	})
}

func TestDoctoredPlans(t *testing.T) {
	noSeat := model.Message{Code: "any_reason"}
	dropAnn := func(run *model.Run) {
		for i := range run.Visits {
			isAnn := func(id string) bool { return id == "ann" }
			run.Visits[i].Board, run.Visits[i].Alight = slices.DeleteFunc(run.Visits[i].Board, isAnn), slices.DeleteFunc(run.Visits[i].Alight, isAnn)
		}
	}
	annWalks := func(zoneM float64) func(*scene, *model.Plan) {
		return func(s *scene, p *model.Plan) {
			dropAnn(&p.Runs[0])
			dropAnn(&p.Runs[1])
			s.Rules.WalkZoneM, p.Walkers = zoneM, []model.Walker{{Pupil: "ann", Metres: 200}}
		}
	}
	for _, c := range []struct {
		want   string
		doctor func(*scene, *model.Plan)
	}{
		{"km", func(_ *scene, p *model.Plan) { p.Runs[0].Km -= 0.1 }},
		{"too_fast", func(_ *scene, p *model.Plan) { p.Runs[0].Start += 15 }},
		{"too_fast_at_end", func(_ *scene, p *model.Plan) { p.Runs[1].End -= 100 }},
		{"time_order", func(_ *scene, p *model.Plan) { p.Runs[0].Start += 30 }},
		{"ends_early", func(_ *scene, p *model.Plan) { p.Runs[0].End-- }},
		{"visit_off_run", func(_ *scene, p *model.Plan) { p.Runs[0].Visits[0].At = at(200, -10) }},
		{"stop_too_short", func(_ *scene, p *model.Plan) { p.Runs[0].Visits[0].Depart -= 2 }},
		{"stop_too_short", func(s *scene, _ *model.Plan) { s.pupil("ann").AlightingS = new(60) }},
		{"runs_overlap", func(_ *scene, p *model.Plan) { p.Runs[0].End = three + 301 }},
		{"jump_between_runs", func(_ *scene, p *model.Plan) { p.Runs[1].Line[0], p.Runs[1].Visits[0].At = at(10, 0), at(10, 0) }},
		{"turns_round", func(_ *scene, p *model.Plan) { // between two runs
			p.Runs[0].Line, p.Runs[0].Km, p.Runs[0].End = append(p.Runs[0].Line, at(300, 0)), 2.7, eight
			next := &p.Runs[1]
			next.Line, next.Km, next.Start = slices.Insert(next.Line, 0, at(300, 0)), 2.7, three
			for i := range next.Visits {
				next.Visits[i].Vertex++
			}
		}},
		{"no_line", func(_ *scene, p *model.Plan) { p.Runs[0].Line = nil }},
		{"repeated_run", func(_ *scene, p *model.Plan) { p.Runs[1].ID = p.Runs[0].ID }},
		{"unknown_bus", func(_ *scene, p *model.Plan) { p.Runs[0].Bus = "X" }},
		{"unknown_pupil", func(_ *scene, p *model.Plan) { p.Runs[0].Visits[0].Alight = []string{"zed"} }},
		{"wrong_period", func(_ *scene, p *model.Plan) {
			p.Runs[0].Period, p.Summary = model.Afternoon, model.Summary{Buses: 1, Runs: 2, Km: 4.8, Served: 3}
		}},
		{"never_boarded no_morning_ride", func(_ *scene, p *model.Plan) { p.Runs[0].Visits[0].Board = nil }},
		{"left_aboard no_afternoon_ride", func(_ *scene, p *model.Plan) { p.Runs[1].Visits[1].Alight = nil }},
		{"boards_twice", func(_ *scene, p *model.Plan) { v := &p.Runs[1].Visits[0]; v.Board = append(v.Board, "ann") }},
		{"no_afternoon_ride no_morning_ride summary wrong_school", func(s *scene, _ *model.Plan) { s.pupil("ann").School = "T" }},
		{"carried_twice", func(s *scene, p *model.Plan) {
			again := s.run(model.Afternoon)
			again.ID = "again"
			shift(&again, 400)
			p.Runs = append(p.Runs, again)
		}},
		{"", func(_ *scene, p *model.Plan) {
			dropAnn(&p.Runs[0])
			p.Unserved = []model.Unserved{{Pupil: "ann", Reason: noSeat}}
		}},
		{"no_reason", func(_ *scene, p *model.Plan) { dropAnn(&p.Runs[0]); p.Unserved = []model.Unserved{{Pupil: "ann"}} }},
		{"listed_but_carried listed_twice", func(_ *scene, p *model.Plan) {
			p.Unserved = slices.Repeat([]model.Unserved{{Pupil: "ann", Reason: noSeat}}, 2)
		}},
		{"", annWalks(200)},
		{"outside_walk_zone", annWalks(150)},
		{"summary", func(_ *scene, p *model.Plan) { p.Summary = model.Summary{Buses: 1, Runs: 2, Km: 4, Served: 3} }},
	} {
		t.Run(c.want, func(t *testing.T) {
			s := newScene()
			plan := s.plan()
			c.doctor(s, plan)
			if got := s.verdict(t, plan); got != c.want {
				t.Errorf("got %q", got)
			}
		})
	}
}

// TestMiddaySwap takes ann and bob home, and collects cy for the second shift on the way.
func TestMiddaySwap(t *testing.T) {
	s := newScene()
	run := s.run(model.Afternoon)
	run.Period, run.Visits[0].Board = model.Midday, []string{"ann", "bob"}
	run.Visits[3].Board, run.Visits[3].Alight = run.Visits[3].Alight, nil
	run.Visits = append(run.Visits, model.Visit{Place: "T", At: at(0, 0), Vertex: len(run.Line) - 1, Arrive: run.End, Depart: run.End, Alight: []string{"cy"}})
	s.Schools = append(s.Schools, model.School{ID: "T", At: s.Schools[0].At, Start: run.End + 600})
	s.pupil("ann").Rides, s.pupil("bob").Rides, s.pupil("cy").Rides, s.pupil("cy").School = model.Afternoon, model.Afternoon, model.Morning, "T"
	s.Buses[0].Seats = 2
	for allowed, want := range map[bool]string{true: "", false: "swap_not_allowed"} {
		s.Rules.MiddaySwap = allowed
		if got := s.verdict(t, &model.Plan{Runs: []model.Run{run}, Walks: s.walks}); got != want {
			t.Errorf("with the swap %v: got %q, want %q", allowed, got, want)
		}
	}
}

func TestWildPlansGetFaultsFitForJSON(t *testing.T) {
	s := newScene()
	s.Rules.MaxRideRatio, s.Rules.MinStopSpacingM, s.pupil("bob").Kerb = 2, 100, true
	s.Hazards = []model.Hazard{{Areas: append(box(0, 500, 50, 550), orb.Polygon{}, orb.Polygon{{}})}}
	s.Areas = []model.Area{{Shape: box(0, 500, 50, 550), ClosedTo: []string{"B"}, ServedBy: []string{"X"}}}
	judge := s.judge()
	numbers := rapid.SampledFrom([]float64{0, -1, 10, 50, 179, 1e300, math.NaN(), math.Inf(1)})
	integers := rapid.SampledFrom([]int{-1, 0, 3, 99, math.MaxInt, math.MinInt})
	rapid.Check(t, func(t *rapid.T) {
		plan := s.plan()
		plan.Walks = []model.Walk{{Pupil: "bob", Line: slices.Clone(s.walks[0].Line)}}
		for range rapid.IntRange(1, 6).Draw(t, "changes") {
			run := &plan.Runs[rapid.IntRange(0, 1).Draw(t, "run")]
			visit := &run.Visits[rapid.IntRange(0, 3).Draw(t, "visit")]
			point, n := orb.Point{numbers.Draw(t, "lon"), numbers.Draw(t, "lat")}, integers.Draw(t, "n")
			rapid.SampledFrom([]func(){
				func() { visit.At = point },
				func() { visit.Vertex = n },
				func() { visit.Arrive = model.Clock(n) },
				func() { visit.Board, visit.Alight = visit.Alight, append(visit.Board, "") },
				func() { visit.Place = "S" },
				func() { run.Km, plan.Walks[0].Metres, plan.Summary.Km = point[0], point[1], point[0] },
				func() { run.Line = append(run.Line, point) },
				func() { run.Line = run.Line[:min(len(run.Line), n&3)] },
				func() { plan.Walks[0].Line = slices.Insert(plan.Walks[0].Line, min(1, len(plan.Walks[0].Line)), point) },
				func() { plan.Walks[0].Line = nil },
			}).Draw(t, "change")()
		}
		faults := judge.Plan(plan)
		if _, err := json.Marshal([]any{faults, judge.Review(plan)}); err != nil || len(faults) == 0 {
			t.Fatal(err, faults)
		}
	})
}

func TestFaultsNameThePupil(t *testing.T) {
	s := newScene()
	plan := s.plan()
	s.Rules.MaxRideMin = 0.1
	for i := range s.Pupils {
		s.Pupils[i].Name = "Ana"
	}
	for _, fault := range s.judge().Plan(plan) {
		if fault.Pupil != "" && fault.Values["pupil"] == "Ana ("+fault.Pupil+")" {
			return
		}
	}
	t.Error("no fault names its pupil")
}
