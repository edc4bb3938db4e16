package solver_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/schoolrun/solver/model"
)

// suburb scatters pupils along the streets of a grid.
func suburb(seed uint64, pupils int, each func(*rand.Rand) props, settings ...string) *scene {
	random := rand.New(rand.NewPCG(seed, 0))
	s := newScene(append([]string{"periods", "morning,afternoon", "max_walk_m", "300"}, settings...)...).grid(8, 6).school("S", 100, -5, props{"group": "g"})
	for i := range pupils {
		var more props
		if each != nil {
			more = each(random)
		}
		s.pupil(fmt.Sprint("p", i), float64(200*random.IntN(8)+30+random.IntN(140)), float64(200*random.IntN(7)+10-20*random.IntN(2)), more)
	}
	return s
}

func TestWalkingToStopsShortensTheDriving(t *testing.T) {
	doors, stops := suburb(1, 60, nil, "max_walk_m", "0").planForAll(t), suburb(1, 60, nil).planForAll(t)
	if stops.Summary.Km > 0.75*doors.Summary.Km || stops.Summary.LongestWalkM > 300 {
		t.Errorf("%+v with stops, %+v without", stops.Summary, doors.Summary)
	}
	for i := range 60 {
		morning, _ := stops.boarding(fmt.Sprint("p", i))
		afternoon, _ := stops.alighting(fmt.Sprint("p", i))
		expect(t, "the afternoon's stop", afternoon.Place, morning.Place)
	}
}

func TestPupilsUseTheNearestApprovedStopThatIsServed(t *testing.T) {
	s := newScene("max_walk_m", "500", "stops", "approved").grid(8, 1).school("S", 20, 205).
		place("stop", "West", 700, 5).place("stop", "East", 1100, 5).
		pupil("w", 300, 10).pupil("e", 1500, 10).pupil("between", 960, 10).pupil("far", 30, 10)
	p := s.plan(t)
	visit, _ := p.boarding("between")
	expect(t, "stop", visit.Place, "East")
	expect(t, "reason", p.reasons()["far"], "unserved_stop_too_far")
	s.settings["stops"] = "auto"
	s.planForAll(t)
}

func TestWalksDoNotCrossHazards(t *testing.T) {
	s := newScene("max_walk_m", "400").grid(8, 1).school("S", 20, 205).pupil("p", 1100, 10)
	if visit, _ := s.planForAll(t).boarding("p"); visit.At[0] > at(950, 0)[0] {
		t.Fatal("the pupil does not walk towards school even with no hazard")
	}
	s.add("LineString", points([]float64{950, -100, 950, 300}), props{"kind": "hazard", "id": "rails"})
	if visit, _ := s.planForAll(t).boarding("p"); visit.At[0] < at(950, 0)[0] {
		t.Error("the pupil crosses the hazard")
	}
}

func TestBusesKeepOutOfCulDeSacsIfPupilsCanWalkOut(t *testing.T) {
	p := newScene("max_walk_m", "300").grid(4, 1).street(nil, 600, 0, 600, -200).school("S", 20, 205).pupil("p", 610, -150).planForAll(t)
	for _, point := range p.Runs[0].Line {
		if _, north := metres(point); north < -1 {
			t.Fatal("the bus enters the cul-de-sac")
		}
	}
}

func TestLimitsOnStopsStrandNobody(t *testing.T) {
	p := suburb(2, 70, nil, "max_pupils_per_stop", "3", "min_stop_spacing_m", "250").planForAll(t)
	if p.Summary.Stops < 70/3 {
		t.Errorf("70 pupils share %d stops", p.Summary.Stops)
	}
}

func TestTheWalkZone(t *testing.T) {
	p := newScene("max_walk_m", "300", "walk_zone_m", "600").grid(8, 1).school("S", 100, -5).
		pupil("near", 500, 10).pupil("chair", 520, 10, props{"wheelchair": true}).pupil("far", 1500, 10).planForAll(t)
	if len(p.Walkers) != 1 || p.Walkers[0].Pupil != "near" || p.Summary.Served != 2 {
		t.Errorf("walkers %+v, summary %+v", p.Walkers, p.Summary)
	}
}

func TestJourneysDaysAddressesAndPinnedStops(t *testing.T) {
	gran := at(1500, 210)
	p := newScene("periods", "morning,afternoon", "day", "tue").grid(8, 1).school("S", 100, -5).place("stop", "Green", 900, 5).
		pupil("am", 300, 10, props{"rides": "morning"}).pupil("pm", 500, 10, props{"rides": "afternoon"}).
		pupil("monday", 700, 10, props{"days": "mon"}).pupil("pinned", 300, 210, props{"stop": "Green"}).
		pupil("two", 1100, 10, props{"afternoon_lon": gran[0], "afternoon_lat": gran[1]}).planForAll(t)
	for pupil, want := range map[string][2]bool{"am": {true, false}, "pm": {false, true}, "monday": {}, "pinned": {true, true}} {
		morning, _ := p.boarding(pupil)
		afternoon, _ := p.alighting(pupil)
		expect(t, pupil, [2]bool{morning.Place != "", afternoon.Place != ""}, want)
	}
	pinned, _ := p.alighting("pinned")
	expect(t, "pinned stop", pinned.Place, "Green")
	if visit, _ := p.alighting("two"); visit.At[0] < at(1490, 0)[0] {
		t.Error("the pupil is not taken to the afternoon address")
	}
}

func TestSiblingsAndAttendantsRideTogether(t *testing.T) {
	p := newScene("school_window_min", "0").grid(8, 1).school("S", 100, -5).buses("B", 3, 3).
		pupil("a1", 900, 10).pupil("a2", 900, 10).pupil("b1", 920, 10).pupil("b2", 920, 10).pupil("c", 940, 10, props{"attendant": true}).planForAll(t)
	expect(t, "buses", p.Summary.Buses, 3)
}

func TestOneWhoCannotRideLeavesTheSiblingsTogetherOnTheirBus(t *testing.T) {
	for reason, need := range map[string]props{"unserved_ride_too_long": {"max_ride": 1}, "unserved_no_lift_bus": {"wheelchair": true}} {
		p := newScene("max_walk_m", "400", "max_pupils_per_stop", "1").grid(12, 1).school("S", 100, -5).buses("B", 3, 4).
			pupil("a", 2300, 10).pupil("b", 2300, 10, need).pupil("c", 2300, 10).plan(t)
		expect(t, "unserved", len(p.Unserved), 1)
		expect(t, "reason", p.reasons()["b"], reason)
	}
}

func TestTheAdvisedRideLimitServesBothJourneys(t *testing.T) {
	for _, home := range [][2]float64{{1200, -10}, {-10, 600}} {
		loop := func(limit any) *scene {
			return newScene("periods", "morning,afternoon").street(props{"oneway": "yes"}, 0, 0, 2000, 0, 2000, 2000, 0, 2000, 0, 0).
				school("S", 100, -5).buses("B", 1, 4).pupil("a", home[0], home[1], props{"max_ride": limit})
		}
		loop(loop(1).plan(t).Unserved[0].Reason.Values["minutes"]).planForAll(t)
	}
}

func TestKerbPupilsAtTheGateOfASchoolOrGarage(t *testing.T) {
	for _, east := range []float64{50, 500} {
		for _, north := range []float64{-10, 10} {
			for _, side := range []string{"left", "right"} {
				newScene("periods", "morning,afternoon", "drive_on", side).grid(4, 1).school("S", 500, -5).buses("B", 1, 4).
					pupil("a", east, north, props{"kerb": true}).planForAll(t)
			}
		}
	}
}

func TestDearerRidesAreShorter(t *testing.T) {
	usual := suburb(3, 40, nil, "periods", "morning").planForAll(t).Summary
	for _, setting := range [][]string{{"ride_cost_per_hour", "100"}, {"max_ride_ratio", "1.2"}} {
		if got := suburb(3, 40, nil, append(setting, "periods", "morning")...).planForAll(t).Summary; got.MeanRideMin >= usual.MeanRideMin || got.Cost <= usual.Cost {
			t.Errorf("%v gives %+v, against %+v", setting, got, usual)
		}
	}
}

func TestTheMiddaySwapSavesDriving(t *testing.T) {
	shifts := func(swap string) planned {
		return newScene("periods", "morning,afternoon", "midday_swap", swap, "school_window_min", "10").grid(12, 1).buses("B", 2, 6).
			school("S", 100, -5, props{"end": "12:00", "group": "g"}).school("T", 100, -5, props{"start": "12:30", "end": "17:00", "group": "g"}).
			row("s", 6, 2250, -10).row("t", 6, 2310, -10, props{"school": "T"}).planForAll(t)
	}
	apart, swapped := shifts("false"), shifts("true")
	if !slices.ContainsFunc(swapped.Runs, func(r model.Run) bool { return r.Period == model.Midday }) || swapped.Summary.Km > apart.Summary.Km {
		t.Errorf("%+v with the swap, %+v without", swapped.Summary, apart.Summary)
	}
}

func TestAreasChooseTheirBuses(t *testing.T) {
	for _, rule := range []props{{"closed_to": "big"}, {"served_by": "small"}} {
		p := newScene("periods", "morning,afternoon").grid(8, 3).school("S", 100, -5).
			buses("big", 1, 60, props{"cost_per_day": 10}).buses("small", 1, 4).
			add("Polygon", [][]any{{at(650, -50), at(1150, -50), at(1150, 250), at(650, 250), at(650, -50)}}, props{"kind": "area", "id": "centre"}, rule).
			row("in", 2, 880, 10).row("out", 20, 1420, 10).planForAll(t)
		_, inside := p.boarding("in1")
		expect(t, "bus in the centre", inside.Bus, "small#1")
	}
}

func TestOneBusServesSeveralBells(t *testing.T) {
	p := newScene("periods", "morning,afternoon").grid(8, 1).buses("B", 3, 10).
		school("S", 100, -5).school("T", 700, 205, props{"start": "08:45", "end": "14:45"}).
		row("s", 10, 1420, -10).row("t", 10, 1220, 10, props{"school": "T"}).planForAll(t)
	expect(t, "buses", p.Summary.Buses, 1)
	expect(t, "runs", p.Summary.Runs, 4)
}

func TestSchoolsWithOneBellShareOutAScarceFleet(t *testing.T) {
	newScene("school_window_min", "0").grid(8, 1).buses("big", 1, 20).buses("small", 2, 10).
		school("S", 100, -5).school("T", 700, 205).
		row("s", 20, 1420, -10).row("t", 20, 1220, 10, props{"school": "T"}).planForAll(t)
}

// everything mixes all the rules at random. Whoever is unserved, no rule may be broken.
func everything(seed uint64) *scene {
	random := rand.New(rand.NewPCG(seed, 1))
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	s := suburb(seed, 50, func(r *rand.Rand) props {
		return props{
			"school": []string{"S", "T", "U", "V"}[r.IntN(4)], "wheelchair": r.IntN(12) == 0, "kerb": r.IntN(8) == 0, "attendant": r.IntN(12) == 0,
			"walk": 150 * r.IntN(3), "boarding": 5 + 20*r.IntN(3), "alighting": 5 + 30*r.IntN(2), "max_ride": 10 + 20*r.IntN(3),
		}
	}, "midday_swap", pick("true", "false"), "max_ride_ratio", pick("0", "0", "3"), "drive_on", pick("left", "right"), "spare_seats", pick("0", "2"),
		"max_pupils_per_stop", pick("0", "0", "2"), "min_stop_spacing_m", pick("0", "0", "300"), "school_window_min", pick("5", "20"),
		"walk_zone_m", pick("0", "500"), "major_roads", pick("primary", "primary", "residential"))
	s.workers = 1 + int(seed%3)
	return s.school("T", 900, 605, props{"group": pick("g", ""), "start": "08:10", "end": "14:15"}).
		school("U", 100, -5, props{"group": "g", "start": pick("14:40", "15:20"), "end": "19:00"}).school("V", 1500, 205, props{"start": "08:30", "end": "14:30"}).
		buses("lift", 1+random.IntN(3), 12, props{"wheelchairs": 2, "seats_per_wheelchair": 2}).place("bus", "plain", 1300, 1205, props{"count": 1 + random.IntN(4), "seats": 9}).
		add("Polygon", [][]any{{at(450, 750), at(950, 750), at(950, 1050), at(450, 1050), at(450, 750)}}, props{"kind": "area", "id": "centre", pick("closed_to", "served_by"): pick("plain", "lift")})
}

func TestRandomDistrictsBreakNoRule(t *testing.T) {
	for seed := range uint64(24) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			summary := everything(seed).plan(t).Summary
			expect(t, "pupils accounted for", summary.Served+summary.Unserved+summary.Walkers, 50)
		})
	}
}

func TestSeveralWorkersRepeatTheirPlan(t *testing.T) {
	alone := suburb(4, 60, nil)
	alone.workers = 3
	for _, s := range []*scene{alone, everything(1), everything(2)} {
		if !reflect.DeepEqual(s.plan(t).Plan, s.plan(t).Plan) {
			t.Error("two runs differ")
		}
	}
}

func TestDistrictsInWhichNobodyCanBeServed(t *testing.T) {
	town := func(settings ...string) *scene { return newScene(settings...).grid(8, 1).pupil("p", 1500, 10) }
	for want, s := range map[string]*scene{
		"unserved_no_usable_bus":      town().school("S", 100, -5).place("bus", "B", 100, -400, props{"seats": 9}),
		"unserved_school_off_streets": town().school("S", 100, -400).buses("B", 1, 9),
		"unserved_bus_too_small":      town("spare_seats", "9").school("S", 100, -5).buses("B", 1, 9),
		"unserved_no_safe_walk":       town("stops", "approved", "max_walk_m", "100").school("S", 100, -5),
	} {
		s.workers = 2
		expect(t, "reason", s.plan(t).reasons()["p"], want)
	}
}
