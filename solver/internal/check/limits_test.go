package check_test

import (
	"testing"

	"example.com/schoolrun/solver/model"
)

// The morning's run reaches Ann at 07:45:05 and school at 07:50:00. The afternoon's sets Cy down last, at 15:07:20.
const (
	annsPickup = eight - 895
	cysDropoff = three + 440
)

func (s *scene) rulesFor(pupil string) *model.Rules {
	s.pupil(pupil).Rules = new(s.Rules)
	return s.pupil(pupil).Rules
}

func (s *scene) keepApart(a, b string) {
	s.pupil(a).ApartFrom, s.pupil(b).ApartFrom = []string{b}, []string{a}
}

func TestLimits(t *testing.T) {
	// Bob rides 3:20 in the morning, and his walk of 300 m takes 4:32.
	bobWalks := func(limitMin float64) func(*scene) {
		return func(s *scene) { s.pupil("bob").MaxRideMin, s.rulesFor("bob").RideIncludesWalk = &limitMin, true }
	}
	judgeScenes(t, []sceneCase{
		{"at the earliest pickup", "", func(s *scene) { s.Rules.EarliestPickup = annsPickup }},
		{"before it", "pickup_too_early", func(s *scene) { s.Rules.EarliestPickup = annsPickup + 2 }},
		{"before a pupil's own", "pickup_too_early", func(s *scene) { s.pupil("ann").NotBefore = annsPickup + 2 }},
		{"before another pupil's", "", func(s *scene) { s.pupil("bob").NotBefore = annsPickup + 2 }},
		{"at the latest drop-off", "", func(s *scene) { s.Rules.LatestDropoff = cysDropoff }},
		{"after that of a grade", "dropoff_too_late", func(s *scene) { s.rulesFor("cy").LatestDropoff = cysDropoff - 2 }},
		{"the longest run", "", func(s *scene) { s.Rules.MaxRunMin = 4.92 }},
		{"a longer one", "run_too_long", func(s *scene) { s.Rules.MaxRunMin = 4.85 }},
		{"a limit that holds ride and walk", "", bobWalks(8)},
		{"one that holds the ride alone", "ride_and_walk_too_long", bobWalks(7.5)},
		{"kept apart on one run", "not_kept_apart", func(s *scene) { s.keepApart("ann", "cy") }},
		{"an aide, where no bus names one", "", func(s *scene) { s.pupil("ann").NeedsAide = true }},
		{"on the bus with the aide", "", func(s *scene) { s.pupil("ann").NeedsAide, s.Buses[0].Aide = true, "Al" }},
		{"on another", "no_aide", func(s *scene) {
			s.pupil("ann").NeedsAide, s.Buses = true, append(s.Buses, model.Bus{ID: "van", Aide: "Al"})
		}},
		{"may not cross, by grade", "wrong_kerb", func(s *scene) { s.pupil("ann").Home, s.rulesFor("ann").Kerb = at(200, 15), true }},
	})
}

// coach fills a bus of 71 seats, or 48 for older pupils.
func coach(older, younger int) func(*scene) {
	return func(s *scene) {
		s.Buses[0].Seats, s.Buses[0].OlderSeats = 71, 48
		s.addPupils(older+younger-len(s.Pupils), 0, *s.pupil("ann"))
		for i := range older {
			s.Pupils[i].HighSchool = true
		}
	}
}

func TestSeats(t *testing.T) {
	threeToTwoSeats := func(seats int) func(*scene) {
		return func(s *scene) { s.Rules.SeatShare, s.Buses[0].Seats = 0.67, seats }
	}
	aideForTwo := func(seats int) func(*scene) {
		return func(s *scene) {
			s.pupil("ann").NeedsAide, s.pupil("bob").NeedsAide, s.Buses[0].Seats = true, true, seats
		}
	}
	judgeScenes(t, []sceneCase{
		{"48 older", "", coach(48, 0)},
		{"49 older", "too_few_seats", coach(49, 0)},
		{"71 younger", "", coach(0, 71)},
		{"24 older and 35 younger", "", coach(24, 35)},
		{"24 older and 36 younger", "too_few_seats", coach(24, 36)},
		{"older, with no second capacity", "", func(s *scene) { coach(71, 0)(s); s.Buses[0].OlderSeats = 0 }},
		{"three on two seats", "", threeToTwoSeats(2)},
		{"an attendant takes a whole one", "too_few_seats", func(s *scene) { threeToTwoSeats(2)(s); s.pupil("cy").Attendant = true }},
		{"one aide for two", "", aideForTwo(4)},
		{"no seat for the aide", "too_few_seats", aideForTwo(3)},
	})
	s := newScene()
	coach(49, 0)(s)
	if got := s.faults()[0].Values; got["needed"] != 49 || got["seats"] != 48 {
		t.Errorf("older pupils should be counted as such: %v", got)
	}
}

// twoBuses lets a second bus drive the afternoon.
func (s *scene) twoBuses(p *model.Plan) {
	s.Buses = append(s.Buses, model.Bus{ID: "B#2", At: s.Buses[0].At, Seats: 10})
	p.Runs[1].Bus = "B#2"
}

// followAfter moves the afternoon's bell and run, so that this starts so long after the morning's ends.
func (s *scene) followAfter(p *model.Plan, gapS model.Clock) {
	by := p.Runs[0].End + gapS - p.Runs[1].Start
	shift(&p.Runs[1], by)
	s.Schools[0].End += by
}

func TestMarginsAreFaultsOnlyAsRules(t *testing.T) {
	// The morning's run drives for 240 s and stops three times, and has 600 s in hand.
	for _, c := range []struct {
		name, want string
		change     func(*scene, *model.Plan)
	}{
		{"the usual slow day", "", func(*scene, *model.Plan) {}},
		{"at the bell", "", func(s *scene, _ *model.Plan) { s.Rules.SlowDayPct, s.Rules.SlowStopS = 100, 120 }},
		{"after it", "slow_day_late", func(s *scene, _ *model.Plan) { s.Rules.SlowDayPct, s.Rules.SlowStopS = 100, 121 }},
		{"slow to unload", "unloading_after_bell", func(_ *scene, p *model.Plan) { p.Runs[0].Visits[3].Depart, p.Runs[0].End = eight+2, eight+2 }},
		{"the layover", "", func(s *scene, p *model.Plan) { s.followAfter(p, 180) }},
		{"less", "short_layover", func(s *scene, p *model.Plan) { s.followAfter(p, 178) }},
		{"delay that is carried on", "slow_day_late_start", func(s *scene, p *model.Plan) { s.followAfter(p, 180); s.Rules.SlowStopS = 120 }},
		{"another bus home", "other_bus_home", (*scene).twoBuses},
	} {
		for _, areRules := range []bool{true, false} {
			s, want := newScene(), ""
			plan := s.plan()
			c.change(s, plan)
			if areRules {
				s.Rules.SlowDayIsRule, s.Rules.LayoverIsRule, s.Rules.SameBus, want = true, true, model.SameBusAlways, c.want
			}
			if got := s.verdict(t, plan); got != want {
				t.Errorf("%s, as rules %v: got %q, want %q", c.name, areRules, got, want)
			}
		}
	}
}

func TestSiblingsWhoAreKeptApartMaySplit(t *testing.T) {
	s := newScene()
	s.addPupils(1, 1, *s.pupil("ann"))
	s.walk("pupil3", 200, 0, 400, 0, 600, 0)
	s.keepApart("ann", "pupil3")
	if got := s.verdict(t, s.plan()); got != "not_kept_apart" {
		t.Errorf("at two stops of one run: got %q", got)
	}
}
