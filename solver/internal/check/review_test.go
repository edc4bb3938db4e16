package check_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/model"
)

// troubles gives the findings that affect anyone, with "!" if poor, and then the warnings in words.
func troubles(review *model.Review) string {
	var lines []string
	for _, f := range review.Findings {
		if f.Count > 0 {
			lines = append(lines, fmt.Sprint(f.Kind, " ", f.Count, map[bool]string{true: "!"}[f.Poor]))
		}
	}
	for _, warning := range review.Warnings {
		lines = append(lines, catalogue.Text("en", warning.Message))
	}
	return strings.Join(lines, "; ")
}

func TestReview(t *testing.T) {
	for _, c := range []struct {
		name, want string
		gaveWay    bool
		change     func(*scene, *model.Plan)
	}{
		{"all is well", "", false, func(*scene, *model.Plan) {}},
		// The usual slow day costs the morning's run 66 s.
		{"in time on the slow day", "", false, func(_ *scene, p *model.Plan) { shift(&p.Runs[0], 533) }},
		{"late on it", "late 3!; Run morning reaches S 1 min after the bell.", true, func(_ *scene, p *model.Plan) { shift(&p.Runs[0], 535) }},
		{"late on a slow day that the user turned off", "late 3!; Run morning reaches S 1 min after the bell.", false, func(s *scene, p *model.Plan) {
			s.Rules.SlowDayPct, s.Rules.SlowStopS = 0, 0
			shift(&p.Runs[0], 535)
		}},
		{"unloading", "unloading 3!; Run morning unloads at S until 2 min after the bell.", true, func(_ *scene, p *model.Plan) {
			p.Runs[0].Visits[3].Depart, p.Runs[0].End = eight+61, eight+61
		}},
		{"a late start", "late_start 1!; Run afternoon reaches S 6 min late.", true, func(s *scene, p *model.Plan) {
			s.followAfter(p, 180)
			s.Rules.SlowStopS = 120
		}},
		{"a second run at once", "short_layover 1!; second_run 1!; Bus B#1 lacks 2 min of its layover before run morning.; " +
			"Bus B#1 comes back to S on run morning, for 3 pupils.", true, func(s *scene, p *model.Plan) {
			p.Runs[1] = s.run(model.Morning)
			p.Runs[1].ID = "first"
			shift(&p.Runs[1], p.Runs[0].Start-60-p.Runs[1].End)
		}},
		{"another bus home", "other_bus 3!; Run afternoon takes home 3 pupils who came on another bus, such as cy.", false, (*scene).twoBuses},
		{"the same, as the user allows", "other_bus 3; Run afternoon takes home 3 pupils who came on another bus, such as cy.", false, func(s *scene, p *model.Plan) {
			s.Rules.SameBus = model.SameBusNo
			s.twoBuses(p)
		}},
		{"carried away", "carried_away 2!; ann is taken 2.8 km further from school, on run morning.", false, func(_ *scene, p *model.Plan) {
			p.Runs[0].Visits[2].At = at(3000, 0)
		}},
		{"near yet long", "near_yet_long 1!; ann rides 31 min, on run morning.", false, func(_ *scene, p *model.Plan) {
			first := &p.Runs[0].Visits[0]
			p.Runs[0].Start, first.Arrive, first.Depart = eight-2450, eight-2430, eight-2405
		}},
		{"turning round", "turn_round 1; Run morning turns round once.", false, func(s *scene, p *model.Plan) {
			s.detour(at(400, 400), 400, 0, 400, 400)
			*p = *s.plan()
		}},
	} {
		s := newScene()
		plan := s.plan()
		c.change(s, plan)
		if review := s.judge().Review(plan); troubles(review) != c.want || review.GaveWay != nil {
			t.Errorf("%s: got %q and %v", c.name, troubles(review), review.GaveWay)
		}
		plan.Aim = model.AimDependable
		if got := s.judge().Review(plan).GaveWay; (got != nil) != c.gaveWay || c.gaveWay && got.Values["schools"] != "S" {
			t.Errorf("%s, as a dependable plan: got %v", c.name, got)
		}
	}
}

func TestTheWorstFewRunsAreNamedFirst(t *testing.T) {
	s, plan := newScene(), &model.Plan{}
	for _, lateMin := range []model.Clock{2, 9, 1, 5, 7} {
		run := s.run(model.Morning)
		run.ID, run.Bus = fmt.Sprint(int(lateMin)), fmt.Sprint("bus", int(lateMin))
		shift(&run, 600+60*lateMin)
		plan.Runs = append(plan.Runs, run)
	}
	review := s.judge().Review(plan)
	var named []string
	for _, warning := range review.Warnings {
		named = append(named, warning.Run)
	}
	if !slices.Equal(named, []string{"9", "7", "5", "9", "7", "5"}) || review.SameBusPct != nil {
		t.Errorf("got %v, and a share of %v for the same bus", named, review.SameBusPct)
	}
	if got := review.SlowDay.Runs[0]; !got.Late || got.End != eight+120+66 || !slices.Equal(got.Bells, []model.Clock{eight}) {
		t.Errorf("the slow day of the first run is %+v", got)
	}
}
