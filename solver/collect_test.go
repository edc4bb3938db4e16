package solver_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

func TestStreetsAndOneZoneGiveRounds(t *testing.T) {
	plan := collected(t, gridWard(5, nil).zone("west", nil, -20, -20, 210, 420).session(""))
	if s := plan.Summary; math.Abs(s.CollectKm-2.2) > 0.01 || math.Abs(s.Tonnes-1.1) > 0.01 || s.ServedShare != 1 || s.Trucks != 1 {
		t.Errorf("%+v", s)
	}
}

func TestLoadsAreSharedAndSurviveEdits(t *testing.T) {
	w := gridWard(4, map[string]tagged{
		"Row 0": {"load_kg": 900}, "Row 1": {"houses": 10, "flats": 5, "shops": 2}, "Row 2": {"load_kg_per_km_low": 800, "load_kg_per_km_high": 1200},
		"Row 3": {"collect": "no"},
	}).zone("all", tagged{"load_kg": 2400}, -90, -90, 400, 400)
	slower := model.Edit{Kind: model.KindStreet, Action: model.ActionSpeed, Points: []orb.Point{wardPoint(150, 0)}, Values: map[string]string{"kmh": "10"}}
	plan := collected(t, w.session("", slower))
	for name, want := range map[string]float64{"Row 0": 900, "Row 1": 110, "Row 2": 300, "Row 3": 0, "Column 1": 600} {
		if got := kgOn(plan, name); math.Abs(got-want) > 2 {
			t.Errorf("%s: %v kg, want %v", name, got, want)
		}
	}
}

func TestSidesLanesAndPoints(t *testing.T) {
	w := gridWard(3, map[string]tagged{"Row 1": {"oneway": "yes"}, "Row 0": {"oneway": "-1", "sides": 2}}).allZoned().
		street("Alley", tagged{"highway": "footway", "on_foot": "yes", "load_kg": 70}, 100, 100, 130, 140).
		place("collection_point", "bin", tagged{"name": "Market", "load_kg": 300}, 50, 205)
	plan := collected(t, w.session("sides=2"))
	metres := map[string]float64{}
	for _, s := range stretchesOf(plan, model.StretchCollect) {
		metres[s.Name+" "+s.Side] += s.Metres
	}
	for key, want := range map[string]float64{"Row 0 left": 200, "Row 0 right": 200, "Row 1 both": 200, "Row 2 right": 400} {
		if math.Abs(metres[key]-want) > 1 {
			t.Errorf("%s: %v m, want %v", key, metres[key], want)
		}
	}
	if parks := stretchesOf(plan, model.StretchPark); len(parks) != 2 || kgOn(plan, "Alley") != 70 || kgOn(plan, "Market") != 300 || parks[0].WalkM+parks[1].WalkM != 50 {
		t.Errorf("halts: %v", parks)
	}
}

func twoDumpWard() ward {
	return gridWard(6, map[string]tagged{"Row 2": {"oneway": "yes"}}).allZoned().
		place("dump", "near", nil, 450, 505).place("dump", "slow", tagged{"unload_min": 90}, 250, 205)
}

func TestTripsSpeedsAndBalance(t *testing.T) {
	w := twoDumpWard().place("truck", "T", tagged{"capacity_kg": 1400}, 50, -5)
	plan := collected(t, w.session("balance=true turn_across_s=0 turn_round_s=0 empty_kmh=24 loaded_kmh=12 collect_kmh=4"))
	for _, trip := range plan.Rounds[0].Trips {
		if math.Abs(trip.Totals.Tonnes-1) > 0.07 {
			t.Errorf("a trip of %v t, of 3 t in all", trip.Totals.Tonnes)
		}
	}
	kmh := 24.0
	for _, s := range stretchesOf(plan, "") {
		want := s.Metres * 3.6 / kmh
		switch s.Action {
		case model.StretchCollect:
			want, kmh = s.Metres*3.6/4, 12
		case model.StretchUnload:
			want, kmh = 900, 24
		}
		if math.Abs(float64(s.End-s.Start)-want) > 2 {
			t.Fatalf("%+v should take %.0f s", s, want)
		}
	}
}

func TestFleetMixFollowsCost(t *testing.T) {
	for cost, want := range map[int]string{310: "large", 900: "small"} {
		w := twoDumpWard().place("truck", "small", tagged{"capacity_kg": 1000, "cost_per_day": 300, "count": 0}, 50, -5).
			place("truck", "large", tagged{"capacity_kg": 4000, "cost_per_day": cost, "count": 0}, 50, -5)
		if plan := collected(t, w.session("choose_fleet=true")); len(plan.Rounds) != 1 || plan.Rounds[0].Fleet != want {
			t.Errorf("a large truck at %d: got %d rounds, the first %s", cost, len(plan.Rounds), plan.Rounds[0].Fleet)
		}
	}
}

func TestShortShiftListsWhatIsLeft(t *testing.T) {
	plan := collected(t, twoDumpWard().place("truck", "T", nil, 50, -5).session("shift_min=50"))
	leftKg := 0.0
	for _, left := range plan.Left {
		if leftKg += left.Load.Kg; left.Reason.Code != "collect_left_shift" || left.Name == "" {
			t.Errorf("%+v", left)
		}
	}
	if s := plan.Summary; s.ServedShare < 0.4 || leftKg == 0 || math.Abs(s.ServedShare-(1-leftKg/3000)) > 0.001 {
		t.Errorf("%v kg left, and %+v", leftKg, s)
	}
	if none := collected(t, twoDumpWard().session("shift_min=5")); none.Summary.ServedShare != 0 || len(none.Left) < 50 {
		t.Errorf("%+v", none.Summary)
	}
}

func TestFaultyWorkIsNamedAndTheRestPlanned(t *testing.T) {
	s := gridWard(3, map[string]tagged{"Row 1": {"load_kg": 50000}}).allZoned().zone("moor", tagged{"name": "Moor"}, 3000, 0, 3200, 200).
		street("Island Road", nil, 700, 700, 800, 700).place("collection_point", "skip", tagged{"load_kg": 9000}, 50, 205).
		place("truck", "T", nil, 50, -5).session("")
	warnings, err := s.Validate()
	var said []string
	for _, warning := range warnings {
		said = append(said, catalogue.Problem("en", warning))
	}
	for _, want := range []string{"Zone Moor has no street", "Island Road (", "Row 1 (", "skip has a load of 9"} {
		if err != nil || !strings.Contains(strings.Join(said, "\n"), want) {
			t.Errorf("%v: no %q in %q", err, want, said)
		}
	}
	if plan := collected(t, s); len(plan.Left) != 4 || math.Abs(plan.Summary.CollectKm-1) > 0.01 {
		t.Errorf("%+v", plan.Summary)
	}
}

// turnsRound counts the places at which a plan's line doubles back within a trip.
func turnsRound(plan *model.CollectionPlan) (count int) {
	var line orb.LineString
	for _, s := range stretchesOf(plan, "") {
		if line = slices.Compact(append(line, s.Line...)); s.Action == model.StretchUnload {
			line = nil
		}
		if n := len(line) - len(s.Line); len(s.Line) > 1 && n > 0 && line[n-1] == line[n+1] {
			count++
		}
	}
	return count
}

func TestTurnCostsAndBans(t *testing.T) {
	w := gridWard(4, map[string]tagged{"Row 1": {"collect": "yes", "sides": 2}}).place("truck", "T", nil, 50, -5)
	free, dear := collected(t, w.session("turn_round_s=0 turn_across_s=0")), collected(t, w.session("turn_round_s=900"))
	if turnsRound(free) == 0 || turnsRound(dear) > 0 || dear.Summary.Km <= free.Summary.Km {
		t.Errorf("%d turns round when free and %d when dear", turnsRound(free), turnsRound(dear))
	}
	var bans []model.Edit
	for _, into := range []orb.Point{wardPoint(250, 100), wardPoint(200, 150), wardPoint(200, 50)} {
		bans = append(bans, model.Edit{Kind: model.KindStreet, Action: model.ActionBanTurn, Points: []orb.Point{wardPoint(150, 100), into}})
	}
	banned := w.session("turn_round_s=0 turn_across_s=0", bans...)
	if collected(t, banned); !askRounds(t, banned, "open_rounds", tagged{"plan": free}).faulted("banned_turn") {
		t.Error("the plan without bans keeps them")
	}
	if !askRounds(t, w.session("turn_round_at=dead_ends"), "open_rounds", tagged{"plan": free}).faulted("turns_round") {
		t.Error("turning round at a junction went unseen")
	}
}

// shortestTour tries every walk from vertex 0 over links of 100 m, by breadth over the sets of links done.
func shortestTour(links [][2]int, oneWay bool) (metres float64) {
	type state struct{ at, done int }
	seen := map[state]bool{}
	for states := []state{{}}; len(states) > 0; metres += 100 {
		var next []state
		for _, s := range states {
			if s == (state{0, 1<<len(links) - 1}) {
				return metres
			}
			for i, link := range links {
				if to := (state{link[0] + link[1] - s.at, s.done | 1<<i}); (link[0] == s.at || !oneWay && link[1] == s.at) && !seen[to] {
					seen[to], next = true, append(next, to)
				}
			}
		}
		states = next
	}
	return 0
}

func TestPostmanToursAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for tried := 0; tried < 16; {
		oneWay, links, w := tried%2 == 1, [][2]int{}, ward{}
		for from := range 9 {
			for _, to := range []int{from + 1, from + 3} {
				if link := [2]int{from, to}; to < 9 && (to-from == 3 || to%3 > 0) && (len(links) == 0 || random.IntN(6) > 0) {
					if random.IntN(2) == 0 {
						link = [2]int{to, from}
					}
					links = append(links, link)
					w = w.street(fmt.Sprint(link), tagged{"collect": true, "oneway": oneWay},
						float64(link[0]%3*100), float64(link[0]/3*100), float64(link[1]%3*100), float64(link[1]/3*100))
				}
			}
		}
		if want := shortestTour(links, oneWay); want > 0 {
			tried++
			s := collected(t, w.place("truck", "T", tagged{"capacity_kg": 0}, 50, 0).session("")).Summary
			if math.Abs(s.Km*1000-want) > 2 || !s.Exact {
				t.Errorf("%v, one-way %v: %+v, want %v m", links, oneWay, s, want)
			}
		}
	}
}

func TestTheJudgeSeesSpoiltRounds(t *testing.T) {
	w := twoDumpWard().place("truck", "T", tagged{"capacity_kg": 2000}, 50, -5)
	s := w.session("")
	sound := collected(t, s)
	trip := func(p *model.CollectionPlan, i int) *[]model.Stretch { return &p.Rounds[0].Trips[i].Stretches }
	isUnload := func(s model.Stretch) bool { return s.Action == model.StretchUnload }
	for code, spoil := range map[string]func(p *model.CollectionPlan){
		"missing": func(p *model.CollectionPlan) { stretchesOf(p, "collect")[3].Action = "pass" },
		"twice": func(p *model.CollectionPlan) {
			p.Left = []model.LeftTask{{Task: model.Task{ID: stretchesOf(p, "collect")[0].Task}}}
		},
		"gap":          func(p *model.CollectionPlan) { *trip(p, 0) = slices.Delete(*trip(p, 0), 4, 5) },
		"overload":     func(p *model.CollectionPlan) { *trip(p, 0) = slices.DeleteFunc(*trip(p, 0), isUnload) },
		"home_loaded":  func(p *model.CollectionPlan) { *trip(p, 1) = slices.DeleteFunc(*trip(p, 1), isUnload) },
		"not_home":     func(p *model.CollectionPlan) { *trip(p, 1) = (*trip(p, 1))[:len(*trip(p, 1))-1] },
		"too_fast":     func(p *model.CollectionPlan) { stretchesOf(p, "collect")[3].End -= 30 },
		"shift":        func(p *model.CollectionPlan) { (*trip(p, 1))[len(*trip(p, 1))-1].End += 8 * 3600 },
		"figures":      func(p *model.CollectionPlan) { stretchesOf(p, "collect")[3].Load.Kg = 1 },
		"not_a_dump":   func(p *model.CollectionPlan) { stretchesOf(p, "unload")[0].Dump = "slow" },
		"not_the_task": func(p *model.CollectionPlan) { stretchesOf(p, "collect")[3].Task = stretchesOf(p, "collect")[9].Task },
		"no_line":      func(p *model.CollectionPlan) { stretchesOf(p, "collect")[3].Line = nil },
		"off_street": func(p *model.CollectionPlan) {
			stretchesOf(p, "pass")[0].Line[1][0] += 3e-4
			stretchesOf(p, "pass")[0].Line[1][1] += 3e-4
		},
		"truck": func(p *model.CollectionPlan) { p.Rounds[0].Fleet = "other" },
	} {
		plan := askRounds(t, s, "open_rounds", tagged{"plan": sound}).Plan
		spoil(plan)
		if reply := askRounds(t, s, "open_rounds", tagged{"plan": plan}); !reply.faulted(code) {
			t.Errorf("%s: got %v", code, reply.Faults)
		}
	}
	reversed := w.session("", model.Edit{Kind: model.KindStreet, Action: model.ActionReverse, Points: []orb.Point{wardPoint(150, 200)}})
	if !askRounds(t, reversed, "open_rounds", tagged{"plan": sound}).faulted("wrong_way") {
		t.Error("driving against a one-way street went unseen")
	}
	if reply := askRounds(t, reversed, "open_rounds", tagged{"plan": sound, "retime": true}); len(reply.Faults) > 0 || len(reply.Plan.Left) > 0 {
		t.Errorf("retimed: %v, %d left", reply.Faults, len(reply.Plan.Left))
	}
}

func TestMovingStreetsByHand(t *testing.T) {
	s := twoDumpWard().place("truck", "T", tagged{"count": 2}, 50, -5).place("collection_point", "bin", nil, 250, 105).session("")
	plan := collected(t, s)
	if same := askRounds(t, s, "open_rounds", tagged{"plan": plan, "retime": true}).Plan; same.Summary.Cost > plan.Summary.Cost {
		t.Errorf("retiming made %+v of %+v", same.Summary, plan.Summary)
	}
	task := stretchesOf(plan, model.StretchCollect)[5].Task
	move := func(truck string, trip int, preview bool) *model.CollectionPlan {
		change := model.RoundChange{Action: "move_tasks", Tasks: []string{task}, ToTruck: truck, ToTrip: trip}
		reply := askRounds(t, s, "change_rounds", tagged{"change": change, "preview": preview})
		if len(reply.Faults) > 0 || reply.Plan.Summary.Served != plan.Summary.Served {
			t.Fatalf("to %s: %v", truck, reply.Faults)
		}
		return reply.Plan
	}
	if moved := move("T#1", 2, true); moved.Summary.Trips != 2 {
		t.Errorf("a trip of its own: %+v", moved.Summary)
	}
	if moved := move("T", 0, false); moved.Summary.Trips != 2 || moved.Rounds[1].Truck != "T#2" || moved.Rounds[1].Totals.CollectKm > 0.21 {
		t.Errorf("a truck of its own: %+v", moved.Summary)
	}
	if moved := move("T#1", 1, false); moved.Summary.Trucks != 1 {
		t.Errorf("back again: %+v", moved.Summary)
	}
	if _, err := s.Handle("change_rounds", []byte(`{"change":{"action":"move_tasks","tasks":["nowhere"]}}`), nil); err == nil || !strings.Contains(err.Error(), "nowhere") {
		t.Error(err)
	}
}

func TestCollectionFromTablesAndEdits(t *testing.T) {
	s := gridWard(3, nil).session("",
		model.Edit{Kind: model.KindZone, Action: model.ActionSet, ID: "drawn", Points: []orb.Point{wardPoint(-50, -50), wardPoint(600, -50), wardPoint(-50, 600)}},
		model.Edit{Kind: model.KindTruck, Action: model.ActionRemove, ID: "B"},
		model.Edit{Kind: model.KindTruck, Action: model.ActionSet, ID: "A", Values: map[string]string{"capacity_kg": "500"}})
	at := wardPoint(150, 205)
	s.Add(solver.File{Name: "frota.csv", Data: []byte("id;capacity_kg;custo por km\nA;4000;1,5\nB;9000;0,5\n")},
		solver.File{Name: "dumps.csv", Data: fmt.Appendf(nil, "name,lat,lon\nTip,%.7f,%.7f\n", at[1], at[0])})
	plan := collected(t, s)
	if r := plan.Rounds[0]; r.Truck != "A" || r.CapacityKg != 500 || len(r.Trips) != 2 || stretchesOf(plan, "unload")[0].Name != "Tip" {
		t.Errorf("%s of %v kg, %d trips", r.Truck, r.CapacityKg, len(r.Trips))
	}
}

func TestSchoolsIgnoreCollection(t *testing.T) {
	s := &solver.Session{}
	s.Add(append(solver.Demo(), solver.DemoCollection()[1])...)
	for job, want := range map[solver.Job]string{"": "school", solver.JobCollection: "collection"} {
		s.Configure(solver.Config{Job: job})
		if reply, err := s.Handle("inspect", nil, nil); err != nil || !bytes.HasPrefix(reply.Body, fmt.Appendf(nil, `{"job":%q,"ready":true,"problems":[]`, want)) {
			t.Errorf("%v %.300s", err, reply.Body)
		}
	}
}

func TestSectorsAreSharedRepeatably(t *testing.T) {
	search := func(iterations int64) *solver.Result {
		s := &solver.Session{}
		s.Add(solver.DemoCollection()...)
		s.Configure(solver.Config{Settings: map[string]string{"shift_min": "120", "choose_fleet": "true"}})
		result, err := s.Search(t.Context(), solver.Options{Iterations: iterations, Workers: 2})
		if err != nil || len(result.Faults)+len(result.Rounds.Left) > 0 {
			t.Fatal(err, result)
		}
		return result
	}
	first, once, again := search(1), search(2000), search(2000)
	if once.Rounds.Summary != again.Rounds.Summary || once.Cost >= first.Cost {
		t.Errorf("costs %v, then %v and %v", first.Cost, once.Cost, again.Cost)
	}
}

func fixtureWard() ward {
	return gridWard(2, map[string]tagged{"Row 0": {"oneway": "yes"}}).allZoned().street("Island Road", nil, 700, 700, 800, 700).
		place("truck", "T", nil, 50, -5).place("dump", "tip", nil, 50, 105).place("collection_point", "bin", nil, 105, 50)
}

func TestRoundsOfFormat1StayReadable(t *testing.T) {
	data, err := os.ReadFile("testdata/rounds-format-1.geojson")
	if err != nil {
		t.Fatal(err)
	}
	s := fixtureWard().session("")
	result, err := s.Check(solver.File{Name: "old.geojson", Data: data})
	if err != nil || len(result.Faults) > 0 || result.Rounds.Summary.Left != 1 || result.Rounds.Summary.Tonnes != 0.3 {
		t.Fatal(err, result)
	}
	for want, change := range map[string][2]string{"Update": {`"format":1`, `"format":3`}, "not a time": {`"07:`, `"seven`}, "no feature": {`"round"`, `"x"`}} {
		spoilt := bytes.Replace(data, []byte(change[0]), []byte(change[1]), 1)
		if _, err := s.Check(solver.File{Name: "old.geojson", Data: spoilt}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}
