package solver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

func twoSchoolsOnOneRoad(group string) *scene {
	return newScene("max_ride_min", "20").grid(8, 1).buses("B", 3, 30).
		school("S", 100, -5, props{"group": group}).school("T", 300, -5, props{"group": group}).
		row("s", 4, 1450, -10).row("t", 4, 1490, -10, props{"school": "T"})
}

func TestSchoolsShareRunsOnlyWithinAGroup(t *testing.T) {
	for group, want := range map[string]bool{"": false, "trust": true} {
		p := twoSchoolsOnOneRoad(group).planForAll(t)
		_, first := p.boarding("s1")
		_, second := p.boarding("t1")
		expect(t, "aboard together in group "+group, first.ID == second.ID, want)
	}
}

func TestAStopBehindTheBusMeansGoingRoundTheBlock(t *testing.T) {
	// Both pupils need the door on their side, so the bus passes one eastwards and one westwards.
	p := newScene().grid(3, 1).school("S", 20, 205).buses("B", 1, 30).
		pupil("south", 510, -10, props{"kerb": true}).pupil("north", 490, 10, props{"kerb": true}).planForAll(t)
	visits := p.Runs[0].Visits
	expect(t, "visits", len(visits), 3)
	if driveS := visits[1].Arrive - visits[0].Depart; driveS < 60 {
		t.Errorf("the drive between the two takes %d s", driveS)
	}
}

func TestFacingPupilsNeedTwoPassesOnlyIfTheyMayNotCross(t *testing.T) {
	for kerb, want := range map[bool]int{true: 3, false: 2} {
		p := newScene().grid(3, 1).school("S", 20, 205).buses("B", 1, 30).
			pupil("south", 500, -10, props{"kerb": kerb}).pupil("north", 500, 10, props{"kerb": kerb}).planForAll(t)
		expect(t, "visits", len(p.Runs[0].Visits), want)
	}
}

func TestBadPositionsAreNamedAndTheRestPlanned(t *testing.T) {
	home := at(300, 10)
	p := newScene().grid(3, 1).school("S", 20, 205).row("p", 8, 420, 10).
		add("Point", orb.Point{0, 0}, props{"kind": "pupil", "id": "zero"}).
		add("Point", orb.Point{home[1], home[0]}, props{"kind": "pupil", "id": "swapped"}).plan(t)
	expect(t, "served", p.Summary.Served, 8)
	if r := p.reasons(); len(r) != 2 || r["zero"] == "" || r["swapped"] == "" || r["zero"] == r["swapped"] {
		t.Errorf("reasons: %v", r)
	}
}

func TestEachUnservedPupilHasTheTrueCause(t *testing.T) {
	p := newScene("max_ride_min", "5", "school_window_min", "0").grid(20, 1).school("S", 100, -5).buses("B", 1, 3).
		row("near", 4, 450, 10).pupil("chair", 300, 10, props{"wheelchair": true}).pupil("far", 3900, 10).plan(t)
	r := p.reasons()
	expect(t, "wheelchair", r["chair"], "unserved_no_lift_bus")
	expect(t, "far", r["far"], "unserved_ride_too_long")
	expect(t, "served", p.Summary.Served, 3)
	expect(t, "left over", r["near1"]+r["near2"]+r["near3"]+r["near4"], "unserved_too_few_seats")
}

func TestTooShortALimitIsFlaggedInOurPlanAndInAnImportedOne(t *testing.T) {
	s := newScene().grid(12, 1).school("S", 100, -5).buses("B", 1, 30).
		place("stop", "A", 300, 5, props{"pupils": 2}).place("stop", "Z", 2300, 5, props{"pupils": 2})
	file, err := s.planForAll(t).result.Export("en")
	if err != nil {
		t.Fatal(err)
	}
	s.settings["max_ride_min"] = "2"
	expect(t, "reason", s.plan(t).reasons()["Z#1"], "unserved_ride_too_long")
	imported, err := s.session(t).Check(solver.File{Name: "plan.geojson", Data: file.Data})
	if err != nil || !slices.ContainsFunc(imported.Faults, func(f model.Fault) bool { return f.Pupil == "Z#1" }) {
		t.Fatalf("the imported plan gave %+v, %v", imported, err)
	}
}

func TestSharedRunsWithTooFewSeatsCarryPupilsAllTheWayOrNotAtAll(t *testing.T) {
	p := newScene("school_window_min", "3").grid(8, 1).buses("B", 1, 5).
		school("S", 100, -5, props{"group": "g"}).school("T", 300, -5, props{"group": "g"}).
		row("s", 4, 1450, -10).row("t", 4, 1490, -10, props{"school": "T"}).plan(t)
	var boarded, alighted []string
	for _, visit := range p.Runs[0].Visits {
		boarded, alighted = append(boarded, visit.Board...), append(alighted, visit.Alight...)
	}
	if len(boarded) != 5 || len(p.Unserved) != 3 || !slices.Equal(slices.Sorted(slices.Values(boarded)), slices.Sorted(slices.Values(alighted))) {
		t.Errorf("boarded %v, alighted %v, unserved %v", boarded, alighted, p.reasons())
	}
}

func TestWheelchairsCostSeats(t *testing.T) {
	for seated, want := range map[int]int{8: 1, 9: 2} {
		p := newScene().grid(3, 1).school("S", 20, 205).buses("B", 2, 16, props{"wheelchairs": 4, "seats_per_wheelchair": 2}).
			row("p", seated, 420, 10).row("w", 4, 520, 10, props{"wheelchair": true}).planForAll(t)
		expect(t, "runs", p.Summary.Runs, want)
	}
}

func TestABusyStopIsShared(t *testing.T) {
	p := newScene("school_window_min", "0", "periods", "morning,afternoon").grid(8, 1).school("S", 20, 205).buses("B", 4, 15).
		place("stop", "A", 1500, 5, props{"pupils": 23}).planForAll(t)
	expect(t, "buses", p.Summary.Buses, 2)
	expect(t, "stops", p.Summary.Stops, 1)
}

func TestStopsAreSplitWhenOnlyThatServesEveryone(t *testing.T) {
	s := newScene("school_window_min", "0").grid(8, 1).school("S", 20, 205).buses("B", 2, 15)
	for i, id := range []string{"A", "B", "C"} {
		s.place("stop", id, 1100+200*float64(i), 5, props{"pupils": 10})
	}
	expect(t, "served", s.planForAll(t).Summary.Served, 30)
}

func TestNoStopOnAMotorwayOrInATunnel(t *testing.T) {
	for _, tags := range []props{{"highway": "motorway", "oneway": "no"}, {"tunnel": "yes"}} {
		p := newScene().grid(3, 1).street(tags, 0, 0, 100, -40, 500, -40, 600, 0).school("S", 20, 205).pupil("p", 300, -30).planForAll(t)
		if _, north := metres(p.Runs[0].Visits[0].At); math.Abs(north) > 1 {
			t.Errorf("%v: the stop is %.0f m off the pupil's street", tags, north)
		}
	}
}

func TestAHomeInAOneWayTrapIsMovedAndReported(t *testing.T) {
	s := newScene().grid(3, 1).street(props{"oneway": "yes"}, 400, 0, 400, -150).school("S", 20, 205).pupil("p", 405, -120)
	if _, north := metres(s.planForAll(t).Runs[0].Visits[0].At); north < -1 {
		t.Errorf("the bus stops %.0f m into the trap", -north)
	}
	warnings, err := s.session(t).Validate()
	if err != nil || !slices.ContainsFunc(warnings, func(p model.Problem) bool { return p.Code == "place_moved" }) {
		t.Errorf("warnings: %+v, %v", warnings, err)
	}
}

func oneWayLoop(settings ...string) *scene {
	return newScene(settings...).street(props{"oneway": "yes"}, 0, 0, 800, 0, 800, 400, 0, 400, 0, 0).school("S", 20, -5)
}

func TestAKerbPupilAcrossAOneWayStreet(t *testing.T) {
	p := oneWayLoop().pupil("p", 400, 10, props{"kerb": true}).plan(t)
	expect(t, "reason", p.reasons()["p"], "unserved_kerb_side")
	// With a two-way street round the corner, and leave to walk, the pupil is served there.
	oneWayLoop("max_walk_m", "400").street(nil, 0, 0, 0, -100, 800, -100, 800, 0).
		pupil("p", 400, -10, props{"kerb": true}).planForAll(t)
}

func TestTheAfternoonIsRoutedAfresh(t *testing.T) {
	p := oneWayLoop("periods", "morning,afternoon").pupil("first", 400, -10).pupil("second", 400, 410).planForAll(t)
	expect(t, "first aboard", p.Runs[0].Visits[0].Board[0], "first")
	expect(t, "boarding begins", p.Runs[1].Visits[0].Arrive.String(), "14:00:00")
	expect(t, "first home", p.Runs[1].Visits[1].Alight[0], "first")
}
