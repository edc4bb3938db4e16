package solver

import (
	"context"
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/school/bells"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// mostBellMinutes bounds [model.BellLimits.Minutes].
const mostBellMinutes = 120

// BellAdvice lists the changes of bells that save the most buses. docs/reference/planning.md explains it.
type BellAdvice struct {
	// PlanBuses is the number in the plan that the advice is on.
	PlanBuses int `json:"plan_buses"`
	// Buses is the fewest found with no bell changed. Savings count from it.
	Buses int `json:"buses"`
	// Options has the greatest saving first. It is empty if nothing was found to save a bus.
	Options []BellOption `json:"options"`
	// Tried counts the changes whose runs were chained.
	Tried int `json:"tried"`
	// Notes go with the options. If there are none, the notes say so.
	Notes []model.Message `json:"notes"`
}

// BellOption is a change of bells, and the proof of what it saves.
type BellOption struct {
	Changes    []model.BellChange `json:"changes"`
	BusesSaved int                `json:"buses_saved"`
	Summary    model.Summary      `json:"summary"`
	// BellShift is the value of the setting bell_shift that gives these bells.
	BellShift string `json:"bell_shift"`
	// Result is a plan that has passed the check with these bells.
	Result *Result `json:"-"`
}

// ValidateBellLimits gives the error that advice with these limits would, without needing a plan.
func (s *Session) ValidateBellLimits(limits model.BellLimits) (err error) {
	defer guard(&err)
	work, err := s.readyTask()
	if err != nil {
		return err
	}
	if planned, isSchool := work.(*schoolTask); isSchool {
		return planned.vetBellLimits(limits)
	}
	return refusal("bells_need_plan", nil)
}

func (t *schoolTask) vetBellLimits(limits model.BellLimits) error {
	if limits.Minutes < bells.StepMin || limits.Minutes > mostBellMinutes || limits.Schools < 1 {
		return refusal("bells_bad_limits", model.Values{"least": bells.StepMin, "most": mostBellMinutes})
	}
	for _, id := range limits.Fixed {
		if !slices.ContainsFunc(t.district.Schools, func(s model.School) bool { return s.ID == id }) {
			return refusal("bells_unknown_school", model.Values{"id": id})
		}
	}
	return nil
}

// AdviseBells looks for changes of bells that save buses on a school plan. It changes
// nothing, and shares memory with the result's session. Of the options it takes the budget, whose
// iterations count trials, and Progress. Cancelling the context gives the advice so far.
func (r *Result) AdviseBells(ctx context.Context, limits model.BellLimits, options Options) (advice *BellAdvice, err error) {
	defer guard(&err)
	budget, err := newBudget(options.Seconds, options.Iterations, options.Started)
	if err != nil {
		return nil, err
	}
	work, err := r.beginAdvice(limits, budget)
	for err == nil && advice == nil {
		fraction := work.step(ctx.Err() != nil)
		if advice = work.advice; options.Progress != nil {
			options.Progress(Progress{Phase: crew.PhaseSearching, Fraction: fraction, Elapsed: budget.Started.Age()})
		}
	}
	return advice, err
}

// advising is advice in the making.
type advising struct {
	on      *Result
	advisor *bells.Advisor
	advice  *BellAdvice
	// handovers are by option.
	handovers []func() ([]byte, error)
}

func (r *Result) beginAdvice(limits model.BellLimits, budget crew.Budget) (*advising, error) {
	if r.task == nil {
		return nil, refusal("bells_need_plan", nil)
	}
	if len(r.Faults) > 0 {
		return nil, refusal("bells_plan_has_faults", nil)
	}
	if err := r.task.vetBellLimits(limits); err != nil {
		return nil, err
	}
	advised, err := r.planForAdvice()
	if err != nil {
		return nil, err
	}
	return &advising{on: r, advisor: bells.Advise(advised, limits, budget, func(district *locality.District, plan *model.Plan) bool {
		return len(r.task.withBells(district).builtJudge.Plan(plan)) == 0
	})}, nil
}

// planForAdvice opens a plan that no search here has made.
func (r *Result) planForAdvice() (*plan.Plan, error) {
	switch locks := r.Plan.Locks; {
	case len(locks.Stops)+len(locks.Runs)+len(locks.Buses)+len(locks.Times) > 0:
		return nil, refusal("bells_plan_has_locks", nil)
	case r.made != nil:
		return r.made, nil
	}
	working, err := r.task.open(r.Plan, true)
	if err != nil {
		return nil, err
	}
	return working.Plan, nil
}

// withBells gives the task for a district that differs in its bells alone. It needs a judge.
func (t *schoolTask) withBells(district *locality.District) *schoolTask {
	shifted := *t
	shifted.district, shifted.builtJudge = district, t.builtJudge.For(district)
	shifted.working, shifted.replanning, shifted.stated, shifted.builtTown = nil, nil, nil, nil
	return &shifted
}

func (a *advising) step(stop bool) (fraction float64) {
	if a.advice != nil {
		return 1
	}
	if stop {
		a.advisor.Stop()
	}
	fraction, found := a.advisor.Step()
	if found == nil {
		return fraction
	}
	a.advisor = nil
	a.advice = &BellAdvice{a.on.Plan.Summary.Buses, found.Buses, []BellOption{}, found.Tried, lists.OrEmpty(found.Notes)}
	for _, proof := range found.Proofs {
		result := a.on.task.withBells(proof.Plan.District).planned(proof.Plan, nil)
		plan := result.Plan
		a.advice.Options = append(a.advice.Options, BellOption{proof.Changes, found.Buses - plan.Summary.Buses, plan.Summary, plan.BellShift, result})
		a.handovers = append(a.handovers, proof.Handover)
	}
	return fraction
}

func (s *Session) adviseBells(request requests.AdviseRequest, _ []byte) (requests.None, error) {
	s.advising = nil
	budget, err := budgetOf(request.Budget)
	if err != nil {
		return requests.None{}, err
	}
	result, err := s.resultForAdvice(request.From)
	if err == nil {
		s.advising, err = result.beginAdvice(request.BellLimits, budget)
	}
	return requests.None{}, err
}

func (s *Session) resultForAdvice(from *model.Plan) (*Result, error) {
	if from == nil {
		if s.applied == nil && (s.stepped == nil || !s.stepped.status.Done) {
			return nil, refusal("bells_need_plan", nil)
		}
		return s.latestResult()
	}
	t, err := s.taskForPlans()
	if err != nil {
		return nil, err
	}
	return t.result(from, t.judge(from), nil), nil
}

type bellStatus struct {
	// Fraction runs from 0 to 1.
	Fraction float64 `json:"fraction"`
	// Advice is there once the work is done.
	Advice *BellAdvice `json:"advice,omitempty"`
}

func (s *Session) stepBells(request requests.StepBellsRequest, _ []byte) (bellStatus, error) {
	if s.advising == nil {
		return bellStatus{}, refusal("bells_no_advice", nil)
	}
	fraction := s.advising.step(request.Stop)
	return bellStatus{fraction, s.advising.advice}, nil
}

func (s *Session) applyBells(request requests.ApplyBellsRequest, _ []byte) (requests.AppliedBells, error) {
	var options []BellOption
	if s.advising != nil && s.advising.advice != nil {
		options = s.advising.advice.Options
	}
	index := slices.IndexFunc(options, func(o BellOption) bool { return o.BellShift == request.BellShift })
	if index < 0 {
		return requests.AppliedBells{}, refusal("bells_no_advice", nil)
	}
	result := options[index].Result
	handover, err := s.advising.handovers[index]()
	if err != nil {
		return requests.AppliedBells{}, internalError(err)
	}
	config := s.config
	config.Settings = map[string]string{}
	maps.Copy(config.Settings, s.config.Settings)
	config.Settings["bell_shift"] = request.BellShift
	hasOwnAim := result.task.district.Rules.Aim == s.earlier.district.Rules.Aim
	s.Configure(config)
	// Advice on a method's plan was worked out with the method's aim.
	if s.applied = result; hasOwnAim {
		s.prepared = result.task
	}
	return requests.AppliedBells{SchoolResult: result.schoolView(), Attached: handover}, nil
}
