//go:build !core

package solver

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/calendar"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/school/week"
	"example.com/schoolrun/solver/model"
)

// dayOf gives a plan as it is driven on the day, the date or the variant that the settings choose: a plain plan
// for the task's district. It gives the plan itself if they choose none, if it is nil, or if it is already for a day.
// A bus that is out or a road that is closed on the date is covered.
func (t *schoolTask) dayOf(plan *model.Plan) (*model.Plan, error) {
	chosen := t.district.Day
	if plan == nil || chosen == nil || plan.Day != "" || plan.Cover != nil {
		return plan, nil
	}
	open := t
	if chosen.ClosedRoads != nil {
		// Families know the times of the day as it would be with every road open.
		open = newSchoolTask(t.inputs, t.settings, calendar.WithoutPassing(t.edits, &t.district.Rules)...)
		open.inherit(t.ordinary)
	}
	day, refused := week.Day(open.town(), plan, open.judge)
	if refused != nil {
		return nil, refusal(refused.Code, refused.Values)
	}
	out := slices.DeleteFunc(slices.Clone(chosen.OutOfService), func(bus string) bool {
		return !slices.ContainsFunc(day.Runs, func(run model.Run) bool { return run.Bus == bus })
	})
	if len(out)+len(chosen.ClosedRoads) == 0 {
		return day, nil
	}
	return t.covered(day, &model.Cover{Buses: out, Closed: chosen.ClosedRoads})
}

// on gives the task of the same input with some settings changed, such as "date". It shares this one's streets if it can.
func (t *schoolTask) on(settings map[string]string) (*schoolTask, error) {
	all := map[string]string{}
	maps.Copy(all, t.settings)
	if maps.Copy(all, settings); maps.Equal(all, t.settings) {
		return t, nil
	}
	if t.lastOn == nil || !maps.Equal(all, t.lastOn.settings) {
		t.lastOn = newSchoolTask(t.inputs, all, t.edits...)
		t.lastOn.ordinary = t
		t.lastOn.inherit(t)
	}
	return t.lastOn, errorIfFatal(t.lastOn.found)
}

// withoutVariant gives the plan on the task's day as it would be with no variant, which is what families expect.
func (t *schoolTask) withoutVariant(plan *model.Plan) (*model.Plan, error) {
	if !calendar.IsVariant(&t.district.Rules) {
		return t.dayOf(plan)
	}
	usual, err := t.on(calendar.NoVariant())
	if err != nil {
		return nil, err
	}
	return usual.dayOf(plan)
}

// judgeDays completes the verdict on a plan as it was given. For a week it adds what only some day breaks. For a
// variant it adds the journeys that differ from the ordinary ones.
func (t *schoolTask) judgeDays(result *Result, given *model.Plan) {
	if given.Day == "" && calendar.IsVariant(&t.district.Rules) {
		if usual, err := t.withoutVariant(given); err == nil {
			result.Changes = totals.Changes(t.district, usual, result.Plan)
		}
	}
	// What the week itself breaks, its days would only repeat.
	if len(result.Faults) == 0 && t.district.Day == nil {
		for _, day := range t.days(given, false) {
			result.Faults = append(slices.Clip(result.Faults), day.Faults...)
		}
	}
}

// days judges each different day of a week's plan, or only those on which a bell moves. Each fault has its day as the value "on".
func (t *schoolTask) days(plan *model.Plan, onlyOtherBells bool) (verdicts []requests.DayVerdict) {
	if plan.Day != "" || plan.Cover != nil {
		return nil
	}
	for _, name := range calendar.DifferentDays(t.district, onlyOtherBells) {
		// On a day when nobody rides there is nothing to judge.
		if other, err := t.on(calendar.Choosing(name)); err == nil {
			if day, err := other.dayOf(plan); err == nil {
				faults := append(other.judge(day), check.Unsteady(other.district, plan, day)...)
				for i := range faults {
					faults[i].Values["on"] = name
				}
				verdicts = append(verdicts, requests.DayVerdict{Day: name, Summary: day.Summary, Faults: lists.OrEmpty(faults)})
			}
		}
	}
	return verdicts
}

// fitDay is fit for a chosen day, whose runs keep the times of the week as far as they can. It gives nil if no day is chosen.
func (t *schoolTask) fitDay(plan *model.Plan) (*Result, error) {
	if t.district.Day == nil {
		return nil, nil
	}
	day, err := t.dayOf(plan)
	if err != nil {
		return nil, err
	}
	working, err := t.open(day, false)
	if err != nil {
		return nil, err
	}
	if len(working.Faults()) > 0 || len(working.Waiting()) > 0 {
		if working, err = t.open(day, true); err != nil {
			return nil, err
		}
		if working, err = t.open(week.AtTimesOf(day, working.Fit().Plan, t.judge), false); err != nil {
			return nil, err
		}
	}
	return t.adopt(working), nil
}

func (s *Session) dayPlan(request requests.DayRequest, _ []byte) (requests.DayReply, error) {
	t, plan, err := s.planToReport(request.Plan, request.OnDay)
	if err != nil {
		return requests.DayReply{}, err
	}
	var lateness []model.Problem
	if plan.Cover != nil {
		lateness = t.lateness(plan)
	}
	return requests.DayReply{Result: t.result(plan, t.judge(plan), lateness).schoolView(), Places: requests.PlacesOf(t.district)}, nil
}

func (s *Session) weekDays(request requests.WeekRequest, _ []byte) (requests.WeekReply, error) {
	t, plan, err := s.planToReport(request.Plan)
	if err != nil {
		return requests.WeekReply{}, err
	}
	return requests.WeekReply{Days: lists.OrEmpty(t.days(plan, request.OnlyOtherBells))}, nil
}

func (s *Session) weekEvents(request requests.EventsRequest, _ []byte) (calendar.Events, error) {
	t, err := s.taskForPlans()
	if err != nil {
		return calendar.Events{}, err
	}
	return request.Events(t.district, t.edits)
}
