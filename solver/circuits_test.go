package solver_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// twoZones has 2.2 km of street in the west, and 1.8 km in the east.
func twoZones(west, east tagged) ward {
	return gridWard(5, nil).zone("west", west, -20, -20, 210, 420).zone("east", east, 210, -20, 420, 420)
}

func (w ward) trucks(id string, count int) ward {
	return w.place("truck", id, tagged{"count": count}, 50, -5)
}

func roundsOf(plan *model.CollectionPlan) string {
	var lines []string
	for _, r := range plan.Rounds {
		lines = append(lines, fmt.Sprint(r.ID(), " ", r.Days, " ", r.Trips[0].Stretches[0].Start))
	}
	return strings.Join(lines, "; ")
}

func warningsOf(t *testing.T, s *solver.Session) (lines []string) {
	t.Helper()
	var reply struct{ Problems []model.Problem }
	answer, err := s.Handle("inspect", []byte("{}"), nil)
	if err != nil || json.Unmarshal(answer.Body, &reply) != nil {
		t.Fatal(err)
	}
	for _, p := range reply.Problems {
		words := []string{p.Code}
		for _, key := range []string{"properties", "truck", "columns", "value"} {
			if text, found := p.Values[key].(string); found {
				words = append(words, text)
			}
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return slices.Sorted(slices.Values(lines))
}

func ownTrucksWard() ward {
	return twoZones(
		tagged{"trucks": "B", "shift_start": "06:00", "shift_min": 240, "days": "Mon, Thu", "collect_kmh": 3},
		tagged{"caminhao": "a", "inicio": "19h30", "fim": "1:00", "dias": "seg a sex", "empty_kmh": 10, "loaded_kmh": 10},
	).trucks("A", 1).trucks("B", 1)
}

func TestTwoZonesWithTheirOwnTrucksAndShiftsGiveTwoCircuits(t *testing.T) {
	s := ownTrucksWard().session("turn_across_s=0 turn_round_s=0")
	plan := collected(t, s)
	expect(t, "rounds", roundsOf(plan), "B@west mon thu 06:00:00; A@east mon tue wed thu fri 19:30:00")
	expect(t, "warnings", fmt.Sprint(warningsOf(t, s)), "[]")
	for i, want := range []struct{ km, collectKmh, passKmh float64 }{{2.2, 3, 22}, {1.8, 6, 10}} {
		own := &model.CollectionPlan{Rounds: plan.Rounds[i : i+1]}
		if got := own.Rounds[0].Totals.CollectKm; math.Abs(got-want.km) > 0.01 {
			t.Errorf("round %d collects %v km", i, got)
		}
		for _, s := range stretchesOf(own, "") {
			seconds := float64(s.End - s.Start)
			if s.Action == model.StretchCollect && math.Abs(seconds-s.Metres*3.6/want.collectKmh) > 1 ||
				s.Action == model.StretchPass && seconds > s.Metres*3.6/want.passKmh+2 {
				t.Errorf("round %d: %+v", i, s)
			}
		}
	}
	west, east, week := plan.Rounds[0], plan.Rounds[1], plan.Summary.Week
	if math.Abs(week.Cost-2*west.Cost-5*east.Cost) > 0.05 || math.Abs(week.Tonnes-6.7) > 0.02 {
		t.Errorf("%+v", week)
	}
	for _, method := range []string{"ulusoy", "marcolix"} {
		result, err := s.Search(t.Context(), solver.Options{Iterations: 1500, Workers: 1, Method: method})
		if err != nil || len(result.Faults) > 0 || roundsOf(result.Rounds) != roundsOf(plan) {
			t.Error(method, err, result)
		}
	}
}

func TestCircuitsShareATruckUnlessTheirShiftsMeet(t *testing.T) {
	for name, c := range map[string]struct {
		west, east tagged
		trucks     int
	}{
		"other days":         {tagged{"days": "mon"}, tagged{"days": "tue"}, 1},
		"other weeks":        {tagged{"days": "Mon (week A)"}, tagged{"days": "mon", "weeks": "B"}, 1},
		"one after another":  {nil, tagged{"shift_start": "15:00"}, 1},
		"one day in common":  {tagged{"days": "mon,wed"}, tagged{"days": "wed,fri"}, 2},
		"by an hour":         {nil, tagged{"shift_start": "14:00"}, 2},
		"into the next week": {tagged{"days": "sun", "shift_start": "23:30"}, tagged{"days": "mon"}, 2},
		"only kept apart":    {tagged{"circuit": "sim"}, nil, 2},
	} {
		for _, w := range []ward{twoZones(c.west, c.east), twoZones(c.west, c.east).trucks("T", 2)} {
			if plan := collected(t, w.session("")); plan.Summary.Trucks != c.trucks || len(plan.Rounds) != 2 || len(plan.Left) > 0 {
				t.Errorf("%s: %s", name, roundsOf(plan))
			}
		}
	}
	s := collected(t, twoZones(nil, tagged{"shift_start": "15:00"}).session("crew_cost_per_hour=0")).Summary
	if math.Abs(s.Cost-400-2*s.Km) > 0.02 {
		t.Errorf("two shifts of a truck should cost one day: %+v", s)
	}
	plan := collected(t, twoZones(nil, nil).trucks("T", 1).session("fixed_circuits=true"))
	if len(plan.Rounds) != 1 || plan.Left[0].Reason.Code != "collect_left_no_truck" {
		t.Errorf("one truck for two circuits: %s", roundsOf(plan))
	}
}

func TestAShortFleetLeavesEachCircuitATruck(t *testing.T) {
	plan := collected(t, twoZones(tagged{"shift_min": 30}, tagged{"shift_min": 200}).trucks("T", 2).session(""))
	expect(t, "rounds", roundsOf(plan), "T#1@west  07:00:00; T#2@east  07:00:00")
	expect(t, "reason", plan.Left[0].Reason.Code, "collect_left_zone_shift")
	named := twoZones(nil, nil).trucks("T", 1).place("truck", "own", tagged{"zone": "East", "cost_per_day": 1}, 50, -5)
	expect(t, "a truck that names its zone", roundsOf(collected(t, named.session(""))), "own@east  07:00:00; T  07:00:00")
}

func TestRandomCircuitsAreSoundAndRepeatable(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 1))
		pick := func(choices ...any) any { return choices[random.IntN(len(choices))] }
		w := gridWard(5, nil).trucks("A", 1+random.IntN(3)).place("truck", "B", tagged{"capacity_kg": 300, "count": 2}, 350, 405)
		for i := range 4 {
			x, y := float64(i%2*230-20), float64(i/2*230-20)
			w = w.zone(fmt.Sprint("z", i), tagged{
				"days": pick(nil, "mon", "mon,tue", "sun"), "shift_start": pick(nil, nil, "07:20", "23:50"), "shift_min": pick(nil, 30, 600, 0),
				"trucks": pick(nil, nil, "A", "B#2", "A#1,B"), "loaded_kmh": pick(nil, nil, 9),
			}, x, y, x+230, y+230)
		}
		s := w.session(pick("", "balance=true", "choose_fleet=true", "load_limit=false").(string))
		var plans [2]*model.CollectionPlan
		for i := range plans {
			result, err := s.Search(t.Context(), solver.Options{Iterations: 200, Workers: 2})
			if err != nil || len(result.Faults) > 0 {
				t.Fatal(seed, err, result.Faults)
			}
			plans[i] = result.Rounds
		}
		retimed := askRounds(t, s, "open_rounds", tagged{"plan": plans[0], "retime": true})
		if !reflect.DeepEqual(plans[0], plans[1]) || len(retimed.Faults) > 0 || roundsOf(retimed.Plan) != roundsOf(plans[0]) {
			t.Errorf("seed %d: %s, then %s, retimed %s %v", seed, roundsOf(plans[0]), roundsOf(plans[1]), roundsOf(retimed.Plan), retimed.Faults)
		}
	}
}

func TestCheckJudgesCircuits(t *testing.T) {
	west, east := tagged{"days": "mon"}, tagged{"days": "tue"}
	plan := collected(t, twoZones(west, east).trucks("A", 1).session(""))
	but := func(given, more tagged) tagged {
		all := maps.Clone(given)
		maps.Copy(all, more)
		return all
	}
	for code, w := range map[string]ward{
		"days":          twoZones(west, tagged{"days": "wed"}),
		"zone_truck":    twoZones(west, but(east, tagged{"trucks": "B"})).trucks("B", 1),
		"early":         twoZones(west, but(east, tagged{"shift_start": "08:00"})),
		"shift":         twoZones(west, but(east, tagged{"shift_min": 20})),
		"too_fast":      twoZones(west, but(east, tagged{"collect_kmh": 3})),
		"no_circuit":    twoZones(west, nil),
		"other_circuit": twoZones(west, east).zone("corner", east, -20, -20, 110, 110),
	} {
		if reply := askRounds(t, w.trucks("A", 1).session(""), "open_rounds", tagged{"plan": plan}); !reply.faulted(code) {
			t.Errorf("%s: %v", code, reply.Faults)
		}
	}
	plan.Rounds[1].Days = plan.Rounds[0].Days
	reply := askRounds(t, twoZones(west, west).trucks("A", 1).session(""), "open_rounds", tagged{"plan": plan})
	if len(reply.Faults) != 1 || !reply.faulted("two_places") || reply.Faults[0].Bus != "A@east" {
		t.Error(reply.Faults)
	}
}

func TestStreetsMoveWithinTheirCircuitOnly(t *testing.T) {
	s := twoZones(tagged{"days": "mon"}, tagged{"days": "tue"}).trucks("T", 2).session("")
	plan := collected(t, s)
	askRounds(t, s, "open_rounds", tagged{"plan": plan})
	move := func(to string) tagged {
		return tagged{"change": tagged{"action": "move_tasks", "tasks": []string{stretchesOf(plan, model.StretchCollect)[0].Task}, "to_truck": to}}
	}
	body, _ := json.Marshal(move("T#1@east"))
	if _, err := s.Handle("change_rounds", body, nil); err == nil || !strings.Contains(err.Error(), "another circuit") {
		t.Error(err)
	}
	reply := askRounds(t, s, "change_rounds", move("T@west"))
	expect(t, "with a spare", fmt.Sprint(roundsOf(reply.Plan), reply.Faults), "T#1@west mon 07:00:00; T#2@west mon 07:00:00; T#1@east tue 07:00:00[]")
}

func TestKeptRoundsAreFittedWhenZonesBecomeCircuits(t *testing.T) {
	before := collected(t, twoZones(nil, nil).trucks("A", 1).session(""))
	result, err := ownTrucksWard().session("").FitRounds(before)
	if err != nil || len(result.Faults)+len(result.Rounds.Left) > 0 {
		t.Fatal(err, result)
	}
	expect(t, "rounds", roundsOf(result.Rounds), "B@west mon thu 06:00:00; A@east mon tue wed thu fri 19:30:00")
}

func TestASearchOfCircuitsCanBeExtended(t *testing.T) {
	s, made := ownTrucksWard().session(""), 0
	for _, request := range []string{"start", "extend"} {
		ask[props](t, s, request, `{"iterations":300}`, nil)
		var step struct {
			Done       bool
			Iterations int
		}
		for !step.Done {
			reply, err := s.Handle("step", []byte("{}"), nil)
			if err != nil || json.Unmarshal(reply.Body, &step) != nil {
				t.Fatal(err)
			}
		}
		if reply := askRounds(t, s, "result", tagged{}); step.Iterations < made+300 || len(reply.Plan.Rounds) != 2 || len(reply.Faults) > 0 {
			t.Fatal(request, step, reply.Faults)
		}
		made = step.Iterations
	}
}

func TestLoadsFollowTheRatesOfTheirZone(t *testing.T) {
	w := gridWard(5, map[string]tagged{"Column 0": {"houses": 10, "flats": 4, "clinics": 2}, "Column 4": {"houses": 10, "flats": 4, "clinics": 2}}).
		zone("west", tagged{"population": 1000, "special_sources": 5, "kg_per_person": "0,9", "people_per_house": 5, "kg_per_clinic": 50}, -20, -20, 210, 420).
		zone("east", nil, 210, -20, 420, 420).place("collection_point", "P", tagged{"name": "Hostel", "population": 40}, 50, 105)
	plan := collected(t, w.session(""))
	// The west has 1,000 kg for the 1.8 km that have no figures of their own.
	for name, want := range map[string]float64{"Column 0": 45 + 16 + 100, "Column 4": 60 + 16 + 30, "Column 1": 1000 * 0.4 / 1.8, "Hostel": 36} {
		// Each of a street's four blocks is rounded to the kilogram.
		if got := kgOn(plan, name); math.Abs(got-want) > 4 {
			t.Errorf("%s: %v kg, want %v", name, got, want)
		}
	}
	expect(t, "rates make no circuit", roundsOf(plan), "truck#1  07:00:00")
}

func TestNoPropertyOfAZoneIsIgnoredWithoutAWord(t *testing.T) {
	w := twoZones(tagged{"colour": "red", "turn_round_s": 5, "days": "often", "shift_min": "long", "trucks": "Z"}, tagged{"load_kg": 90, "population": 3, "AREA": 1})
	expect(t, "warnings", strings.Join(warningsOf(t, w.session("")), "\n"), `collect_expected_days often
collect_zone_overruled population
collect_zone_truck_unknown Z
collect_zone_unread AREA, colour, turn_round_s
expected_number long`)
}

func readAs(s *solver.Session, key, value string) *solver.Session {
	s.Configure(solver.Config{Readings: map[string]map[string]string{"ward.geojson": {key: value}}})
	return s
}

func TestAProjectOfFormat1KeepsItsPlainZones(t *testing.T) {
	s := readAs(twoZones(tagged{"days": "mon", "population": 9}, tagged{"Shift Start": "19:00"}).session(""), "new_columns", "offer")
	expect(t, "warnings", fmt.Sprint(warningsOf(t, s)), "[columns_offered Shift Start, days, population]")
	if !reflect.DeepEqual(collected(t, s), collected(t, twoZones(nil, nil).session(""))) {
		t.Error("the plan differs")
	}
}

func TestPolygonsWithNoKindAreTakenAsZones(t *testing.T) {
	w := gridWard(5, nil).with(tagged{"id": "west", "days": "fri"}, "Polygon", -20, -20, 210, -20, 210, 420, -20, 420)
	s := w.session("")
	s.Configure(solver.Config{Job: solver.JobCollection})
	expect(t, "unasked", fmt.Sprint(warningsOf(t, s)), "[collect_no_work collect_outlines_unused]")
	expect(t, "as told", roundsOf(collected(t, readAs(s, "kind", "zone"))), "truck#1@west fri 07:00:00")
	expect(t, "warnings", fmt.Sprint(warningsOf(t, s)), "[]")
}

func TestAStreetsLoadAndMessageAreEditedAndReachTheSheet(t *testing.T) {
	edit := func(key, value string) model.Edit {
		return model.Edit{Kind: model.KindTask, Action: model.ActionSet, ID: "a", Points: []orb.Point{wardPoint(100, 0), wardPoint(200, 0)}, Values: map[string]string{key: value}}
	}
	w := gridWard(4, map[string]tagged{"Row 2": {"message": "Low arch"}}).zone("all", tagged{"message": "Glass this week"}, -90, -90, 400, 400)
	// The block is cut at the point, and passed once for each side.
	for _, s := range []*solver.Session{
		w.session("", edit("load_kg", "800"), edit("message", "Dog <at> no. 5")),
		w.place("collection_point", "P", nil, 140, 5).session("sides=2", edit("message", "Dog <at> no. 5"), edit("load_kg", "800")),
	} {
		plan := collected(t, s)
		if row, column := kgOn(plan, "Row 0"), kgOn(plan, "Column 1"); math.Abs(row-900) > 3 || math.Abs(column-150) > 3 {
			t.Errorf("%v kg on the street, and %v on the next", row, column)
		}
		sheets := printed(t, s, props{"rounds": plan, "kind": "drivers", "language": "en"})
		for _, text := range []string{"Dog <at> no. 5", "Low arch", "Glass this week"} {
			if !strings.Contains(sheets, text) {
				t.Errorf("the sheet lacks %q", text)
			}
		}
	}
	before := collected(t, w.session(""))
	_, file := ask[props](t, w.session("", edit("message", "Newer")), "export_rounds", asJSON(props{"plan": before}), nil)
	expect(t, "messages in the file of older rounds", strings.Count(string(file), `"Newer"`), 1)
	lapsed := gridWard(4, nil).zone("north", nil, -90, 150, 400, 400).session("", edit("load_kg", "800"))
	expect(t, "outside the zones", fmt.Sprint(warningsOf(t, lapsed)), "[collect_correction_lapsed]")
}

func TestRoundsOfFormat2StayReadable(t *testing.T) {
	data, err := os.ReadFile("testdata/rounds-format-2.geojson")
	if err != nil {
		t.Fatal(err)
	}
	result, err := fixtureCircuits().session("").Check(solver.File{Name: "old.geojson", Data: data})
	if err != nil || len(result.Faults) > 0 {
		t.Fatal(err, result)
	}
	expect(t, "rounds", roundsOf(result.Rounds), "T@west mon 07:00:00; T@east tue 19:00:00")
}

func fixtureCircuits() ward {
	return gridWard(2, nil).zone("west", tagged{"days": "mon"}, -20, -20, 40, 120).
		zone("east", tagged{"days": "tue", "shift_start": "19:00"}, 40, -20, 120, 120).place("truck", "T", nil, 50, -5)
}
