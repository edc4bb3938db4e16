package solver

import (
	"bytes"

	"example.com/schoolrun/solver/internal/collect"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// FitRounds is [Session.Fit] for collection rounds. The result's Moves say what changes truck, and its Left what
// could not be mended.
func (s *Session) FitRounds(plan *model.CollectionPlan) (result *Result, err error) {
	defer guard(&err)
	t, err := s.readyCollection()
	if err != nil {
		return nil, err
	} else if plan == nil {
		return nil, refusal("no_open_plan", nil)
	}
	fitted, moves := t.work.Fit(plan)
	t.working, result = fitted, t.result(fitted, nil)
	for _, fault := range result.Faults {
		result.Left = append(result.Left, model.LeftFault{Fault: fault, Why: collect.WhyLeft(fitted, fault)})
	}
	result.Moves = moves
	return result, nil
}

func (s *Session) fitRounds(request requests.FitRoundsRequest, _ []byte) (requests.CollectionResult, error) {
	if t, isCollection := s.task().(*collectionTask); isCollection && request.Plan == nil {
		request.Plan = t.working
	}
	result, err := s.FitRounds(request.Plan)
	if err != nil {
		return requests.CollectionResult{}, err
	}
	view := roundsView(result.Rounds, result.Faults, nil)
	view.Fitted = &requests.Fitted{Moves: result.Moves, Left: lists.OrEmpty(result.Left)}
	return view, nil
}

// joinFromRounds is join, for a search that begins from rounds and keeps their locks.
func joinFromRounds(work task, options crew.Options, from *model.CollectionPlan) (crew.Member, func() *Result, error) {
	t, isCollection := work.(*collectionTask)
	if !isCollection {
		return nil, nil, refusal("rounds_need_collection", nil)
	}
	member, latest := t.following(collect.SearcherFrom(t.work, from, options))
	return member, latest, nil
}

// isOfficesOwn tells a table or a map file of today's rounds from a file that Schoolrun wrote.
func isOfficesOwn(file File) bool {
	return !report.IsRounds(file.Data) && !bytes.Contains(file.Data, []byte(`"schoolrun":`))
}

func (t *collectionTask) readToday(file File, reading map[string]string) requests.RoutesReply {
	today := t.work.ReadToday(intake.File{Name: file.Name, Data: file.Data, Reading: reading}, t.files)
	return requests.RoutesReply{
		Rounds: today.Plan, Guesses: lists.OrEmpty(today.Guesses),
		Problems: lists.OrEmpty(intake.Abridge(today.Problems)), NewBuses: lists.OrEmpty(today.NewTrucks),
	}
}

func (t *collectionTask) checkToday(file File, reading map[string]string) (*Result, error) {
	today := t.readToday(file, reading)
	if today.Rounds == nil {
		return nil, &Error{Problems: today.Problems}
	}
	return t.result(today.Rounds, today.Problems), nil
}

// readRounds is the request read_routes, for collection.
func (t *collectionTask) readRounds(file File, reading map[string]string) (requests.RoutesReply, error) {
	if err := errorIfFatal(t.found); err != nil {
		return requests.RoutesReply{}, err
	} else if isOfficesOwn(file) {
		return t.readToday(file, reading), nil
	}
	result, err := t.check(file)
	if err != nil {
		return requests.RoutesReply{}, err
	}
	return requests.RoutesReply{Rounds: result.Rounds, Guesses: []intake.Guess{}, Problems: lists.OrEmpty(result.Warnings), NewBuses: []model.Edit{}}, nil
}

func (s *Session) roundFigures(request requests.RoundFiguresRequest, _ []byte) (requests.RoundFigures, error) {
	t, err := s.readyCollection()
	if err != nil {
		return requests.RoundFigures{}, err
	}
	if !request.Retime {
		plan := t.work.Adopt(&request.Plan)
		return requests.FiguresOfRounds(plan, t.judge(plan)), nil
	}
	retimed := t.work.Retime(&request.Plan)
	plan, lost := t.work.WithLostRounds(retimed, &request.Plan)
	faults := t.judge(retimed)
	for _, r := range lost {
		faults = append(faults, model.Fault{Bus: r.ID(), Message: model.Message{Code: "collect_fault_truck", Values: model.Values{"truck": r.Truck}}})
	}
	return requests.FiguresOfRounds(plan, faults), nil
}
