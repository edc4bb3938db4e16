package solver_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

var weekdays = []string{"mon", "tue", "wed", "thu", "fri"}

func weekScene(settings ...string) *scene {
	return newScene(append([]string{"periods", "morning,afternoon"}, settings...)...).grid(8, 4)
}

// placeAt gives the columns of one of a pupil's other places.
func placeAt(key string, east, north float64, more ...string) props {
	p := props{key + "_lon": at(east, north)[0], key + "_lat": at(east, north)[1]}
	for pair := range slices.Chunk(more, 2) {
		p[key+"_"+pair[0]] = pair[1]
	}
	return p
}

// checkOn judges a plan's file with further settings.
func checkOn(t *testing.T, session *solver.Session, result *solver.Result, settings ...string) *solver.Result {
	t.Helper()
	file, err := result.Export("en")
	if err != nil {
		t.Fatal(err)
	}
	more := map[string]string{}
	for pair := range slices.Chunk(settings, 2) {
		more[pair[0]] = pair[1]
	}
	day, err := session.With(more).Check(file)
	if err != nil {
		t.Fatal(err)
	}
	return day
}

// on gives a day of the plan, which must keep every rule.
func (s *scene) on(t *testing.T, week planned, settings ...string) planned {
	t.Helper()
	day := checkOn(t, s.session(t), week.result, settings...)
	if len(day.Faults) > 0 || len(day.Plan.Unserved) > 0 {
		t.Fatalf("%v: faults %+v, unserved %+v", settings, day.Faults, day.Plan.Unserved)
	}
	return planned{day.Plan, day}
}

func expectEast(t *testing.T, what string, visit model.Visit, east float64) {
	t.Helper()
	if got, _ := metres(visit.At); got < east-5 || got > east+5 {
		t.Errorf("%s is %.0f m east, want %.0f", what, got, east)
	}
}

func TestEachDayHasItsPlaces(t *testing.T) {
	s := weekScene().school("S", 100, -5, props{"wed_end": "12:00"}).buses("B", 3, 20).pupil("plain", 500, 205).
		pupil("split", 700, 205, placeAt("second", 1500, 805, "days", "Thu, Fri"), placeAt("afternoon", 1100, 405, "days", "TR", "name", "Pines"))
	week := s.planForAll(t)
	expect(t, "children served", week.Summary.Served, 2)
	second, _ := week.boarding("split@second")
	expect(t, "days of the second home's stop", second.Days, "thu fri")
	usual, usualRun := week.boarding("plain")
	usualHome, _ := week.alighting("plain")
	for day, east := range map[string][2]float64{"mon": {700, 700}, "tue": {700, 1100}, "wed": {700, 700}, "thu": {1500, 1100}, "fri": {1500, 1500}} {
		p := s.on(t, week, "day", day)
		from, _ := p.boarding("split")
		to, _ := p.alighting("split")
		expectEast(t, day+" morning", from, east[0])
		expectEast(t, day+" afternoon", to, east[1])
		pickup, run := p.boarding("plain")
		expect(t, day+" bus, run, stop and time", fmt.Sprint(run.Bus, run.ID, pickup.Place, pickup.Arrive), fmt.Sprint(usualRun.Bus, usualRun.ID, usual.Place, usual.Arrive))
		home, _ := p.alighting("plain")
		expect(t, day+" time home", home.Arrive-usualHome.Arrive, map[string]model.Clock{"wed": -2 * 3600}[day])
		if day == "mon" && p.Summary.Km > week.Summary.Km-2 {
			t.Errorf("Monday has %v km of the week's %v, so it does not pass the second home", p.Summary.Km, week.Summary.Km)
		}
		// A day's own file is not moved or thinned a second time.
		again := s.on(t, p, "day", day)
		expect(t, day+" read again", again.Summary, p.Summary)
	}
}

func TestPupilsOfOtherDaysShareASeat(t *testing.T) {
	for _, need := range []props{{}, {"wheelchair": true}} {
		s := weekScene().school("S", 100, -5).buses("B", 4, 3, props{"wheelchairs": 3}).
			row("a", 3, 500, 205, need, props{"days": "mon,wed,fri"}).row("b", 3, 900, 205, need, props{"days": "tue,thu"})
		week := s.planForAll(t)
		expect(t, "runs", week.Summary.Runs, 2)

		// The check counts each day: with Wednesday in common the bus is over.
		s.features[len(s.features)-1]["properties"].(props)["days"] = "tue,wed"
		faults := checkOn(t, s.session(t), week.result).Faults
		if len(faults) != 2 || !strings.HasPrefix(faults[0].Code, "fault_too_") {
			t.Errorf("a bus that is over on Wednesday has the faults %+v", faults)
		}
	}
}

func TestAlternateWeeksAndDates(t *testing.T) {
	s := weekScene("week_a", "2026-09-02").school("S", 100, -5).buses("B", 2, 20).pupil("plain", 300, 205).
		pupil("turns", 500, 205, placeAt("second", 900, 605, "weeks", "b")).
		pupil("mover", 700, 205, placeAt("second", 1300, 405, "first_date", "2026-09-09")).
		pupil("leaver", 1100, 205, props{"last_date": "2026-09-08"})
	week := s.planForAll(t)
	for date, want := range map[string][3]float64{"2026-09-04": {500, 700, 1100}, "2026-09-08": {900, 700, 1100}, "2026-09-09": {900, 1300}, "2026-09-14": {500, 1300}} {
		p := s.on(t, week, "date", date)
		for i, pupil := range []string{"turns", "mover", "leaver"} {
			if visit, _ := p.boarding(pupil); want[i] > 0 {
				expectEast(t, pupil+" on "+date, visit, want[i])
			} else {
				expect(t, pupil+" on "+date, visit.Place, "")
			}
		}
	}
	reply, err := s.session(t).Handle("week_events", []byte(`{"date":"2026-09-13"}`), nil)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "events", string(reply.Body), `{"monday":"2026-09-07","week":"b","events":[{"date":"2026-09-08","kind":"pupil","ends":true,"id":"leaver"},`+
		`{"date":"2026-09-09","kind":"place","id":"mover"}],"ended":0}`)

	fitted, err := s.session(t).With(map[string]string{"plan_from": "2026-09-14"}).Fit(week.Plan)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "stops once the past is dropped", fitted.Plan.Summary.Stops, week.Summary.Stops-2)
}

func TestADayNamesAWeekOnlyForPupilsWhoAlternate(t *testing.T) {
	s := weekScene("day", "thu").school("S", 100, -5).buses("B", 2, 20).
		pupil("steady", 300, 205, placeAt("second", 700, 205, "days", "thu")).pupil("turns", 500, 205, placeAt("second", 900, 605, "weeks", "b"))
	got, _ := ask[struct {
		Places struct{ Pupils []model.Pupil }
	}](t, s.session(t), "inspect", `{"places":true}`, nil)
	expect(t, "days of the steady pupil", got.Places.Pupils[0].Riding.Morning.Days.String(), "thu")
	expect(t, "days of the pupil who alternates", got.Places.Pupils[1].Riding.Morning.Days.String(), "thu:a")
}

func TestADatedBusOrRoadIsCovered(t *testing.T) {
	s := weekScene().school("S", 100, -5).row("p", 3, 900, 205).
		place("bus", "cheap", 50, -5, props{"cost_per_day": 10, "out_from": "2026-09-08", "out_until": "2026-09-09"}).place("bus", "dear", 50, -5)
	week := s.planForAll(t)
	for date, bus := range map[string]string{"2026-09-07": "cheap", "2026-09-09": "dear", "2026-09-10": "cheap"} {
		_, run := s.on(t, week, "date", date).boarding("p1")
		expect(t, "bus on "+date, run.Bus, bus)
	}

	_, run := week.boarding("p1")
	middle := len(run.Line) / 4
	closed := orb.Point{(run.Line[middle][0] + run.Line[middle+1][0]) / 2, (run.Line[middle][1] + run.Line[middle+1][1]) / 2}
	session := s.session(t)
	session.Configure(solver.Config{Settings: s.settings, Edits: []model.Edit{
		{Kind: "street", Action: "close", Points: []orb.Point{closed}, Values: map[string]string{"first_date": "2026-09-14", "last_date": "2026-09-15"}},
	}})
	for date, isClosed := range map[string]bool{"": false, "2026-09-15": true, "2026-09-16": false} {
		day := checkOn(t, session, week.result, "date", date)
		expect(t, "faults on "+date, len(day.Faults)+len(day.Plan.Unserved), 0)
		_, driven := planned{Plan: day.Plan}.boarding("p1")
		expect(t, "another way on "+date, len(driven.Line) != len(run.Line) || geo.Distance(driven.Line[middle], run.Line[middle])+geo.Distance(driven.Line[middle+1], run.Line[middle+1]) > 1, isClosed)
	}
}

func twoTiers(buses int, late props) *scene {
	return weekScene().school("S", 100, -5).school("L", 1500, -5, props{"start": "09:00", "end": "15:00"}, late).buses("B", buses, 20).
		row("s", 3, 900, 805).row("l", 3, 300, 805, props{"school": "L"})
}

func TestVariantsLeaveTheRestAlone(t *testing.T) {
	s := twoTiers(1, nil)
	week := s.planForAll(t)
	moved := func(p planned, pupil string) string {
		wasOn, _ := week.boarding(pupil)
		wasOff, _ := week.alighting(pupil)
		on, _ := p.boarding(pupil)
		off, _ := p.alighting(pupil)
		return fmt.Sprint(int(on.Arrive-wasOn.Arrive)/60, int(off.Arrive-wasOff.Arrive)/60)
	}
	delayed := s.on(t, week, "delay_min", "120")
	expect(t, "a delay", moved(delayed, "s1")+", "+moved(delayed, "l1"), "120 0, 120 0")
	expect(t, "journeys to tell of", len(delayed.result.Changes), 6)
	early := s.on(t, week, "early_dismissal_min", "90", "variant_schools", "S")
	expect(t, "an early dismissal", moved(early, "s1")+", "+moved(early, "l1"), "0 -90, 0 0")
	closed := s.on(t, week, "closed_schools", "S")
	expect(t, "a closed school", fmt.Sprint(closed.Summary.Runs, closed.Summary.Served, " ", moved(closed, "l1")), "2 3 0 0")

	expect(t, "runs with every school closed", s.on(t, week, "closed_schools", "S, L").Summary.Runs, 0)

	body, _ := json.Marshal(props{"published": week.Plan, "plan": week.Plan, "on": props{"closed_schools": "S"}})
	reply, err := s.session(t).Handle("families_to_tell", body, nil)
	var told struct{ Pupils, Reseated int }
	if err != nil || json.Unmarshal(reply.Body, &told) != nil {
		t.Fatal(err)
	}
	expect(t, "pupils and households without a ride", fmt.Sprint(told), "{3 3}")
	if _, err := s.session(t).With(map[string]string{"closed_schools": "X"}).Validate(); err == nil {
		t.Error("an unknown school was closed")
	}
}

func TestAPinnedTimeMovesWithItsBell(t *testing.T) {
	s := weekScene().school("S", 100, -5).buses("B", 1, 20).pupil("far", 1500, 205).pupil("near", 500, 205, props{"days": "mon"})
	week := s.planForAll(t)
	_, run := week.boarding("far")
	atSchool := run.Visits[len(run.Visits)-1].Arrive
	week.Locks.Times = []model.PinnedTime{{Run: run.ID, Place: "S", Time: atSchool}}
	_, delayed := s.on(t, week, "day", "tue", "delay_min", "60").boarding("far")
	expect(t, "the time at school", delayed.Visits[len(delayed.Visits)-1].Arrive, atSchool+3600)
}

func TestBellsThatClashOnOneDay(t *testing.T) {
	roomy := twoTiers(2, props{"fri_end": "13:55"})
	roomy.settings["school_window_min"] = "5"
	week := roomy.planForAll(t)
	expect(t, "buses in the week", week.Summary.Buses, 1)
	friday := roomy.on(t, week, "day", "fri")
	was, wasRun := week.alighting("s1")
	now, run := friday.alighting("s1")
	expect(t, "the other school's bus and time", fmt.Sprint(run.Bus, now.Arrive), fmt.Sprint(wasRun.Bus, was.Arrive))
	expect(t, "buses on Friday", friday.Summary.Buses, 2)

	// With no second bus nobody is stranded, and the week's check names the day.
	tight := twoTiers(1, props{"fri_end": "13:55"})
	tight.settings["school_window_min"] = "5"
	result, err := tight.session(t).Search(t.Context(), solver.Options{Iterations: 1000, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Faults) == 0 || result.Faults[0].Values["on"] != "fri" {
		t.Errorf("faults: %+v", result.Faults)
	}
	expect(t, "served on Friday", checkOn(t, tight.session(t), result, "day", "fri").Plan.Summary.Served, 6)
}

func TestAWeekIsChangedByHandLockedAndImproved(t *testing.T) {
	s := weekScene().school("S", 100, -5).buses("B", 2, 20).row("p", 2, 900, 205).pupil("split", 700, 205, placeAt("second", 1500, 805, "days", "fri"))
	week, session := s.planForAll(t), s.session(t)
	ask := func(name string, request props) planned {
		t.Helper()
		body, _ := json.Marshal(request)
		reply, err := session.Handle(name, body, nil)
		var result struct{ Plan *model.Plan }
		if err != nil || json.Unmarshal(reply.Body, &result) != nil {
			t.Fatal(name, err)
		}
		return planned{Plan: result.Plan}
	}
	ask("open_plan", props{"plan": week.Plan})
	visit, run := week.boarding("split@second")
	seq := 1 + slices.IndexFunc(run.Visits, func(v model.Visit) bool { return v.Place == visit.Place })
	_, own := ask("change_plan", props{"change": props{"action": "move_stop", "run": run.ID, "seq": seq, "to_bus": "B#2"}}).boarding("split@second")
	locked := ask("change_plan", props{"change": props{"action": "lock", "run": own.ID}})

	improved, err := session.Search(t.Context(), solver.Options{Iterations: 500, Workers: 1, From: locked.Plan, Near: week.Plan})
	if err != nil {
		t.Fatal(err)
	}
	_, friday := s.on(t, planned{improved.Plan, improved}, "day", "fri").boarding("split")
	expect(t, "Friday's run and bus", friday.ID+" "+friday.Bus, own.ID+" B#2")
	monday := s.on(t, planned{improved.Plan, improved}, "day", "mon")
	expect(t, "the run is driven on Monday", slices.ContainsFunc(monday.Runs, func(r model.Run) bool { return r.ID == own.ID }), false)
}

func TestASecondHomeIsFittedIn(t *testing.T) {
	s := weekScene().school("S", 100, -5).buses("B", 2, 20).row("p", 4, 900, 205)
	before := s.planForAll(t)
	maps.Copy(s.features[len(s.features)-1]["properties"].(props), placeAt("second", 500, 205, "days", "fri"))
	if faults := checkOn(t, s.session(t), before.result).Faults; len(faults) != 2 || faults[0].Pupil != "p4@second" {
		t.Errorf("a plan without the second home has the faults %+v", faults)
	}
	fitted, err := s.session(t).Fit(before.Plan)
	if err != nil {
		t.Fatal(err)
	}
	visit, _ := s.on(t, planned{fitted.Plan, fitted}, "day", "fri").boarding("p4")
	expectEast(t, "Friday's stop", visit, 500)

	// Fitting a day that is sound tells nobody anything.
	day, err := s.session(t).With(map[string]string{"day": "fri"}).Fit(fitted.Plan)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "changes", len(day.Changes), 0)
}

// The week's check judges each day, and that nobody's bus, stop or time differs.
func TestEveryDayOfARandomWeekKeepsTheRules(t *testing.T) {
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 1))
		s := weekScene("max_walk_m", "250", "same_bus", []string{"prefer", "always"}[seed%2], "walk_zone_m", "300")
		s.school("S", 700, 395, props{"tue_start": "09:15"}).buses("B", 12, 5).place("stop", "corner", 330, 203)
		spot := func() (float64, float64) {
			return float64(30 + 200*random.IntN(8) + random.IntN(140)), float64(200*random.IntN(5) + 5)
		}
		days := func() string { return weekdays[random.IntN(5)] + "," + weekdays[random.IntN(5)] }
		for i := range 20 {
			east, north := spot()
			more := []props{
				{}, {"days": days()}, placeAt("second", east, north, "days", days()), placeAt("afternoon", east, north, "days", days()),
				placeAt("second", east, north, "weeks", "a"), placeAt("afternoon", east, north, "name", "Club"),
			}[random.IntN(6)]
			if east, north = spot(); i < 2 {
				more["stop"] = "corner"
			}
			s.pupil(fmt.Sprint("p", i), east, north, more)
		}
		week := s.planForAll(t)
		expect(t, "children", week.Summary.Served+week.Summary.Walkers, 20)
	}
}

func TestTheOfficesWeeks(t *testing.T) {
	for office, c := range map[string]struct {
		files  []string
		riders [5]int
	}{
		// With its own fleet, Bangor needs a long search to serve everyone.
		"bangor":         {[]string{"schools", "students"}, [5]int{1200, 1200, 1200, 1200, 1200}},
		"special-school": {[]string{"school", "vans", "pupils"}, [5]int{32, 35, 32, 25, 22}},
	} {
		t.Run(office, func(t *testing.T) {
			var session solver.Session
			session.Add(solver.File{Name: "streets.geojson", Data: shareddata.Read(t, "streets/bangor-maine.geojson")})
			for _, name := range c.files {
				session.Add(solver.File{Name: name + ".csv", Data: shareddata.Read(t, "offices/"+office+"/"+name+".csv")})
			}
			session.Configure(solver.Config{Settings: map[string]string{"aim": "cheapest"}})
			week, err := session.Search(t.Context(), solver.Options{Iterations: 50, Workers: 1})
			if err != nil {
				t.Fatal(err)
			}
			body, _ := json.Marshal(props{"plan": week.Plan})
			reply, err := session.Handle("week_days", body, nil)
			var judged struct {
				Days []struct {
					Summary model.Summary
					Faults  []model.Fault
				}
			}
			if err != nil || json.Unmarshal(reply.Body, &judged) != nil || len(judged.Days) != len(weekdays) {
				t.Fatal(err, string(reply.Body))
			}
			for i, day := range judged.Days {
				expect(t, "served, and faults, on "+weekdays[i], fmt.Sprint(day.Summary.Served, day.Faults), fmt.Sprint(c.riders[i], " []"))
			}
		})
	}
}
