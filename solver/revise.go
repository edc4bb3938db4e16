package solver

import (
	"cmp"
	"math"

	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/school/edit"
	"example.com/schoolrun/solver/internal/school/optimise"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// Fit brings a school plan up to date with the session's input. It mends every broken rule that no
// lock protects and seats whoever can be seated, touching as few families as it can. The result's
// Changes say who must be told, and its Left what could not be mended.
func (s *Session) Fit(plan *model.Plan) (result *Result, err error) {
	defer guard(&err)
	t, err := s.taskForPlans()
	if err != nil {
		return nil, err
	}
	if result, err = t.fit(plan, plan); err == nil {
		t.judgeDays(result, result.Plan)
	}
	return result, err
}

// Saving is what one school plan gains on another.
type Saving struct {
	Buses int     `json:"buses"`
	Km    float64 `json:"km"`
	// Cost is for one day.
	Cost float64 `json:"cost"`
	// Served is how many more pupils are served.
	Served int `json:"served"`
	// Moved counts the pupils who get another bus or stop.
	Moved int `json:"moved"`
}

// SavingOn compares a school plan that was made, fitted or checked with another.
func (r *Result) SavingOn(plan *model.Plan) Saving {
	if r.task == nil || plan == nil {
		return Saving{}
	}
	moved := map[string]bool{}
	for _, change := range totals.Changes(r.task.district, plan, r.Plan) {
		if totals.IsMoved(change.Before, change.After) {
			moved[change.Pupil] = true
		}
	}
	was, now := plan.Summary, r.Plan.Summary
	return Saving{was.Buses - now.Buses, math.Round((was.Km-now.Km)*1000) / 1000, math.Round((was.Cost-now.Cost)*100) / 100, now.Served - was.Served, len(moved)}
}

func (s *Session) taskForPlans() (*schoolTask, error) {
	work, err := s.readyTask()
	if err != nil {
		return nil, err
	}
	t, isSchool := work.(*schoolTask)
	if !isSchool {
		return nil, refusal("plan_needs_school_files", nil)
	}
	return t, nil
}

// taskWithPlan is for the requests that need a working plan.
func (s *Session) taskWithPlan() (*schoolTask, error) {
	if t, isSchool := s.prepared.(*schoolTask); isSchool && t.working != nil {
		return t, nil
	}
	return nil, refusal("no_open_plan", nil)
}

// open keeps a plan to the aim that it was made for, so that nothing changes for the sake of another.
func (t *schoolTask) open(given *model.Plan, retime bool) (*edit.Draft, error) {
	if given == nil {
		return nil, refusal("no_open_plan", nil)
	}
	read, err := t.read(t.town().ForAim(given.Aim), given, retime)
	if err != nil {
		return nil, err
	}
	return edit.Open(read, t.judge), nil
}

func (t *schoolTask) read(town *rules.Town, given *model.Plan, retime bool) (*plan.Plan, error) {
	given, err := t.dayOf(given)
	if err != nil {
		return nil, err
	}
	read, refused := plan.Read(town, given)
	if refused != nil {
		return nil, refusal(refused.Code, refused.Values)
	}
	if retime {
		var removedStops []string
		for _, e := range t.edits {
			if e.Kind == "stop" && e.Action == model.ActionRemove {
				removedStops = append(removedStops, e.ID)
			}
		}
		read.Retime(removedStops)
	}
	return read, nil
}

// adopt makes a plan the working plan, and gives its result.
func (t *schoolTask) adopt(working *edit.Draft) *Result {
	t.working, t.replanning = working, nil
	return t.result(working.Model(), working.Faults(), nil)
}

// joinFrom is join, for a search that may begin from a plan.
func joinFrom(work task, options crew.Options, earlier requests.Earlier) (crew.Member, func() *Result, error) {
	if edition.Full && earlier.FromRounds != nil {
		return joinFromRounds(work, options, earlier.FromRounds)
	}
	member, latest := work.join(options)
	from := cmp.Or(earlier.From, earlier.Near)
	if from == nil {
		return member, latest, nil
	}
	if !edition.Full {
		return nil, nil, refusal(edition.Needed, nil)
	}
	t, isSchool := work.(*schoolTask)
	if !isSchool {
		return nil, nil, refusal("plan_needs_school_files", nil)
	}
	start, err := t.read(t.town(), from, true)
	if err != nil {
		return nil, nil, err
	}
	planner := member.(*optimise.Planner)
	if planner.BeginFrom(start); earlier.Near != nil {
		near, err := t.read(t.town(), earlier.Near, true)
		if err != nil {
			return nil, nil, err
		}
		planner.StayNear(near, earlier.Closeness)
	}
	return member, latest, nil
}

func (s *Session) openPlan(request requests.OpenPlanRequest, _ []byte) (requests.SchoolResult, error) {
	t, err := s.taskForPlans()
	if err != nil {
		return requests.SchoolResult{}, err
	}
	working, err := t.open(request.Plan, request.Retime)
	if err != nil {
		return requests.SchoolResult{}, err
	}
	return t.adopt(working).schoolView(), nil
}

func (s *Session) changePlan(request requests.ChangePlanRequest, _ []byte) (requests.ChangeReply, error) {
	t, err := s.taskWithPlan()
	if err != nil {
		return nil, err
	}
	next, refused := t.working.Apply(edit.Change(request.Change))
	switch {
	case refused != nil:
		return nil, refusal(refused.Code, refused.Values)
	case request.Preview:
		preview := t.working.Preview(next)
		preview.Worse = lists.OrEmpty(check.Worsened(t.working.Faults(), preview.Faults))
		return requests.PlanPreview(preview), nil
	}
	return t.adopt(next).schoolView(), nil
}

func (s *Session) fitChanges(request requests.FitRequest, _ []byte) (requests.SchoolResult, error) {
	t, err := s.taskForPlans()
	if err != nil {
		return requests.SchoolResult{}, err
	}
	if request.Plan == nil && t.working != nil {
		request.Plan = t.working.Model()
	}
	if request.Since == nil {
		request.Since = request.Plan
	}
	result, err := t.fit(request.Plan, request.Since)
	if err != nil {
		return requests.SchoolResult{}, err
	}
	return result.schoolView(), nil
}

func (t *schoolTask) fit(plan, since *model.Plan) (*Result, error) {
	result, err := t.fitDay(plan)
	if err != nil {
		return nil, err
	}
	if result == nil {
		working, err := t.open(plan, true)
		if err != nil {
			return nil, err
		}
		result = t.adopt(working.Fit())
	}
	if since, err = t.dayOf(since); err != nil {
		return nil, err
	}
	result.Changes, result.Left = totals.Changes(t.district, since, result.Plan), t.working.Left()
	return result, nil
}

// savingReply says what planning all but the locked parts of the working plan anew would save. Each
// request works for a moment, so ask again until there is a saving. A change of the plan starts afresh.
type savingReply struct {
	Fraction float64 `json:"fraction"`
	Saving   *Saving `json:"saving,omitempty"`
	// Plan is the new one. To take it, give it to open_plan.
	Plan *model.Plan `json:"plan,omitempty"`
}

func (s *Session) replanSaving(request requests.Budget, _ []byte) (savingReply, error) {
	t, err := s.taskWithPlan()
	if err != nil {
		return savingReply{}, err
	}
	search := t.replanning
	if t.replanning = nil; search == nil {
		budget, err := budgetOf(request)
		if err != nil {
			return savingReply{}, err
		}
		search = &steppedSearch{}
		if search.member, search.latest, err = joinFrom(t, crew.Options{Budget: budget, Seed: 1}, requests.Earlier{From: t.working.Model()}); err != nil {
			return savingReply{}, err
		}
	}
	status, err := search.step()
	if err != nil {
		return savingReply{}, err
	}
	reply := savingReply{Fraction: status.Fraction}
	if !status.Done {
		t.replanning = search
		return reply, nil
	}
	result := search.latest()
	reply.Saving, reply.Plan = new(result.SavingOn(t.working.Model())), requests.WithoutNulls(result.Plan)
	return reply, nil
}
