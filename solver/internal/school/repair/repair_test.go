package repair_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/repair"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/school/schooltest"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// morning has pupils a, b, c... along one street, and no time for second runs.
func morning(buses, seats int, easts ...float64) *locality.District {
	d := schooltest.Grid(buses, seats)
	d.Rules.Periods, d.Rules.SchoolWindowMin = []model.Period{model.Morning}, 0
	for i, east := range easts {
		d.Pupils = append(d.Pupils, schooltest.Pupil(string(rune('a'+i)), east, 10))
	}
	return d
}

// driving gives each bus a run with the pupils of one word, in order.
func driving(d *locality.District, runs ...string) *plan.Plan {
	p := plan.New(schooltest.Town(d))
	for bus, pupils := range runs {
		run := &plan.Run{}
		for _, letter := range pupils {
			id := rules.JourneyID(letter - 'a')
			door, _ := p.Door(p.Journeys[id].Doorstep)
			run.Calls = append(run.Calls, plan.ForcedCall(p.Town, door.Spot, rules.None, []plan.Rider{{Journey: id}}))
		}
		p.Put(p.Days[bus].Driving(run))
	}
	p.Model()
	return p
}

func words(p *plan.Plan) (runs []string) {
	for s := range p.Slots {
		word := s.Day.Bus + ":"
		for _, r := range s.Run().Riders {
			word += p.Pupils[p.Journeys[r.Journey].Pupil].ID
		}
		runs = append(runs, word)
	}
	return runs
}

func TestEachFaultIsMendedAtTheLeastUpset(t *testing.T) {
	for name, c := range map[string]struct {
		alter func(*locality.District)
		runs  []string
		want  string
	}{
		"nothing wrong":            {func(*locality.District) {}, []string{"dcb", "a"}, "[B1:dcb B2:a]"},
		"a long ride is reordered": {func(d *locality.District) { d.Pupils[1].MaxRideMin = new(3.0) }, []string{"bdc", "a"}, "[B1:dcb B2:a]"},
		"one too many moves":       {func(d *locality.District) { d.Buses[0].Seats = 2 }, []string{"dcb", "a"}, "[B1:cb B2:da]"},
		"a chair moves alone":      {func(d *locality.District) { d.Pupils[2].Wheelchair, d.Buses[2].Wheelchairs = true, 1 }, []string{"dcb", "a"}, "[B1:db B2:a B3:c]"},
		"a chair has no bus":       {func(d *locality.District) { d.Pupils[2].Wheelchair = true }, []string{"dcb", "a"}, "[B1:db B2:a]"},
		"a lost bus's day":         {func(d *locality.District) { d.Buses[0].At = schooltest.At(0, -900) }, []string{"dcb", "a"}, "[B2:a B3:dcb]"},
		"the lift bus is freed": {func(d *locality.District) {
			d.Buses, d.Pupils[3].Wheelchair, d.Buses[0].Wheelchairs, d.Buses[0].SeatsPerWheelchair = d.Buses[:2], true, 1, 3
		}, []string{"cb", "a"}, "[B1:d B2:cba]"},
	} {
		d := morning(3, 3, 300, 700, 1100, 1500)
		c.alter(d)
		p := driving(d, c.runs...)
		fitted := repair.New(p.Town).Fit(p)
		if got := fmt.Sprint(words(fitted)); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
		if faults := check.New(d, p.Network).Plan(fitted.Model()); len(faults) > 0 {
			t.Errorf("%s: %v", name, faults)
		}
	}
}

func TestLocksAreKeptThoughTheyBreakARule(t *testing.T) {
	for want, locks := range map[string]model.Locks{
		"[B1:dcb B2:a]":     {Runs: []string{"R1"}},
		"[B1:dc B2:ba]":     {Stops: []string{"stop-1", "stop-2"}},
		"[B1:cb B2:a B3:d]": {Buses: []string{"B2"}},
	} {
		d := morning(3, 3, 300, 700, 1100, 1500)
		d.Buses[0].Seats = 2
		p := driving(d, "dcb", "a")
		p.Locks = locks
		if got := fmt.Sprint(words(repair.New(p.Town).Fit(p))); got != want {
			t.Errorf("%+v: got %s, want %s", locks, got, want)
		}
	}
}

func TestANewcomerGetsASeatWheneverBruteForceFindsOne(t *testing.T) {
	seated := 0
	for seed := range uint64(80) {
		random := rand.New(rand.NewPCG(seed, 0))
		d := morning(2, 3, 300, 500, 700, 900, 1100)
		for i := range d.Pupils {
			d.Pupils[i].Home = schooltest.At(float64(200*random.IntN(8)+40+i), float64(200*random.IntN(4)+10))
		}
		d.Rules.MaxRideMin = float64(5 + random.IntN(8))
		p := driving(d, "ab", "cd")
		if len(p.Violations()) > 0 {
			continue
		}
		fits := false
		for place := range 3 {
			with := func(run string) string { return run[:place] + "e" + run[place:] }
			fits = fits || len(driving(d, with("ab"), "cd").Violations()) == 0 || len(driving(d, "ab", with("cd")).Violations()) == 0
		}
		fitted := repair.New(p.Town).Fit(p)
		others := fitted.Fork()
		if others.Lift(4); fits && (len(fitted.Waiting()) > 0 || !slices.Equal(words(others), words(p))) || len(fitted.Violations()) > 0 {
			t.Errorf("seed %d: got %v", seed, words(fitted))
		}
		if fits {
			seated++
		}
	}
	if seated < 10 {
		t.Errorf("only %d towns had a seat", seated)
	}
}

func TestTidyingSeatsNobody(t *testing.T) {
	p := driving(morning(2, 2, 300, 700, 1100), "cba")
	tidy := repair.New(p.Town).Tidy(p)
	if got := fmt.Sprint(words(tidy), tidy.Model().Unserved[0].Reason.Code); got != "[B1:ba]unserved_search_unfinished" {
		t.Error(got)
	}
}

func TestFinishingLosesNobodyWheneverTimeIsUp(t *testing.T) {
	// Each sweep of the try in hand may ask once more.
	const mostAskedLate = 8
	for allowed := range 30 {
		p, asked := driving(morning(1, 2, 300, 700, 1100), "ba"), 0
		finished := repair.New(p.Town).Finish(p, func() bool {
			asked++
			return asked <= allowed
		})
		left := finished.Model().Unserved
		if asked <= allowed || asked > allowed+mostAskedLate || len(left) != 1 || left[0].Reason.Code == "unserved_search_unfinished" {
			t.Errorf("with time for %d questions, %d were asked and the unserved are %+v", allowed, asked, left)
		}
	}
}
