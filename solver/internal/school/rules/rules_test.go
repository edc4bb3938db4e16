package rules_test

import (
	"fmt"
	"slices"
	"testing"

	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/school/schooltest"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func TestARecordBecomesPlainJourneys(t *testing.T) {
	for name, c := range map[string]struct {
		alter func(*model.Pupil)
		want  string
	}{
		"plain":        {func(*model.Pupil) {}, "[in {6 0} 5/5 3600 0] [home {6 0} 5/5 3600 0]"},
		"one way":      {func(p *model.Pupil) { p.Rides = model.Afternoon }, "[home {6 0} 5/5 3600 0]"},
		"not that day": {func(p *model.Pupil) { p.Days = []string{"mon"} }, ""},
		"bad record":   {func(p *model.Pupil) { p.Excluded = &model.Message{} }, ""},
		"chair and aide": {
			func(p *model.Pupil) { p.Wheelchair, p.Attendant, p.AlightingS = true, true, new(60) },
			"[in {6 1} 240/60 3600 0] [home {6 1} 60/240 3600 0]",
		},
		"own limits": {func(p *model.Pupil) { p.Rides, p.WalkM, p.MaxRideMin = model.Morning, new(250.0), new(20.0) }, "[in {6 0} 5/5 1200 250]"},
	} {
		d := schooltest.Grid(1, 9, schooltest.Pupil("a", 500, 10))
		c.alter(&d.Pupils[0])
		d.Rules.Day = "tue"
		var got []any
		for _, j := range schooltest.Town(d).Journeys {
			got = append(got, []any{map[bool]string{false: "in", true: "home"}[j.Outbound], struct{ sixths, chairs int32 }{j.Sixths, j.Chairs}, fmt.Sprint(j.StopS, "/", j.SchoolS), j.RideLimitS, j.WalkM})
		}
		if fmt.Sprint(got) != "["+c.want+"]" {
			t.Errorf("%s: got %v, want %s", name, got, c.want)
		}
	}
}

func TestSiblingsFormPartiesAsFarAsABusHoldsThem(t *testing.T) {
	d := schooltest.Grid(1, 2, schooltest.Pupil("a", 500, 10), schooltest.Pupil("b", 500, 10), schooltest.Pupil("c", 500, 10), schooltest.Pupil("d", 520, 10))
	d.Rules.Periods, d.Rules.MaxWalkM, d.Pupils[1].WalkM, d.Pupils[1].Kerb = []model.Period{model.Morning}, 400, new(100.0), true
	var got []any
	for _, p := range schooltest.Town(d).Parties([]rules.JourneyID{0, 1, 2, 3}) {
		got = append(got, p.Journeys, p.WalkM, p.Kerb)
	}
	if want := "[[0 1] 100 true [2] 400 false [3] 400 false]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestOverloadCountsSeatsLostToChairs(t *testing.T) {
	bus := rules.Spec{Room: rules.Load{Sixths: 16 * rules.Seat, Chairs: 4}, SixthsPerChair: 2 * rules.Seat}
	for load, want := range map[rules.Load]int32{
		{Sixths: 48, Chairs: 4}: 0, {Sixths: 54, Chairs: 4}: 6, {Sixths: 50, Chairs: 4}: 2, {Chairs: 5}: 6, {Sixths: 96}: 0,
	} {
		if got := bus.Overload(load); got != want {
			t.Errorf("%v: got %d, want %d", load, got, want)
		}
	}
}

func TestAPartysOwnAccessesDoNotDependOnOthersAndAreAllowed(t *testing.T) {
	d := schooltest.Grid(1, 9, schooltest.Pupil("a", 500, 210), schooltest.Pupil("b", 700, 190), schooltest.Pupil("c", 1500, 610))
	d.Rules.MaxWalkM, d.Pupils[1].Kerb = 300, true
	town := schooltest.Town(d)
	together := town.Parties([]rules.JourneyID{0, 2, 4})
	town.OwnAccesses(together)
	for _, p := range together {
		alone := town.Party(p.Journeys...)
		if town.OwnAccesses([]*rules.Party{alone}); len(p.Accesses) < 2 || !slices.Equal(alone.Accesses, p.Accesses) {
			t.Errorf("alone %v, with others %v", alone.Accesses, p.Accesses)
		}
		for _, a := range p.Accesses {
			if again, allowed := town.AccessAt(p.Doorstep, rules.Kerbside{Position: town.WaysOf(a.Kerbside)[0]}, true); !allowed || again.WalkM > a.WalkM {
				t.Errorf("%v is offered, but judged as %v", a, again)
			}
		}
	}
}

func TestObstacles(t *testing.T) {
	for want, alter := range map[string]func(*locality.District){
		"":                            func(*locality.District) {},
		"unserved_ride_too_long":      func(d *locality.District) { d.Rules.MaxRideMin = 1 },
		"unserved_no_lift_bus":        func(d *locality.District) { d.Pupils[0].Wheelchair = true },
		"unserved_bus_too_small":      func(d *locality.District) { d.Pupils[0].Attendant = true },
		"unserved_no_usable_bus":      func(d *locality.District) { d.Rules.SpareSeats = 2 },
		"unserved_far_from_street":    func(d *locality.District) { d.Pupils[0].Home = schooltest.At(900, 1300) },
		"unserved_school_off_streets": func(d *locality.District) { d.Schools[0].At = schooltest.At(100, -400) },
		"unserved_no_safe_walk":       func(d *locality.District) { d.Rules.Stops, d.Rules.MaxWalkM = model.StopsApproved, 100 },
	} {
		d := schooltest.Grid(1, 1, schooltest.Pupil("a", 1500, 10))
		alter(d)
		town := schooltest.Town(d)
		p := town.Party(0)
		town.OwnAccesses([]*rules.Party{p})
		if got := town.Obstacle(p, town.Drive); (got == nil) != (want == "") || got != nil && got.Code != want {
			t.Errorf("got %v, want %q", got, want)
		}
	}
}

func TestExploringGivesTheSameDrives(t *testing.T) {
	town := schooltest.Town(schooltest.Grid(1, 1))
	positions := slices.Clone(town.Yards)
	for _, spot := range town.Network.Candidates(town.Network.Bound())[:25] {
		positions = append(positions, town.Network.Positions(spot)...)
	}
	defer town.Explore()()
	for _, from := range positions {
		for _, to := range positions {
			if quick, drawn := town.Drive(0, from, to), town.Leg(0, from, to).Drive; quick != drawn {
				t.Fatalf("from %v to %v: %v while exploring, %v as drawn", from, to, quick, drawn)
			}
		}
	}
}
