package solver

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/routetable"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/school/edit"
	"example.com/schoolrun/solver/model"
)

// readRoutes times a table of today's routes. There is no plan if a problem is fatal.
func (t *schoolTask) readRoutes(file File, reading map[string]string) requests.RoutesReply {
	town := t.town().ForAim(model.AimCheapest)
	names := edit.NamesOf(town)
	table := routetable.Read(intake.File{Name: file.Name, Data: file.Data, Reading: reading}, names.Knows)
	reply := requests.RoutesReply{Guesses: lists.OrEmpty(table.Guesses), Problems: table.Problems, NewBuses: []model.Edit{}}
	if errorIfFatal(table.Problems) == nil {
		routes := edit.FromRoutes(town, names, table)
		if reply.Problems = routes.Problems; errorIfFatal(routes.Problems) == nil {
			reply.Plan, reply.NewBuses = requests.WithoutNulls(routes.Plan.Model()), lists.OrEmpty(routes.NewBuses)
		}
	}
	reply.Problems = lists.OrEmpty(intake.Abridge(reply.Problems))
	return reply
}

// checkRoutes judges a table of today's routes.
func (t *schoolTask) checkRoutes(file File, reading map[string]string) (*Result, error) {
	routes := t.readRoutes(file, reading)
	if routes.Plan == nil {
		// The rows say why nobody was found.
		return nil, &Error{Problems: slices.Clip(routes.Problems)}
	}
	return t.result(routes.Plan, t.judge(routes.Plan), routes.Problems), nil
}

func (s *Session) readRoutes(request requests.RoutesRequest, data []byte) (requests.RoutesReply, error) {
	if t, isCollection := s.task().(*collectionTask); isCollection {
		return t.readRounds(File{request.Name, data}, request.Reading)
	}
	t, err := s.taskForPlans()
	if err != nil {
		return requests.RoutesReply{}, err
	}
	file := File{request.Name, data}
	if routetable.Sniff(data) {
		return t.readRoutes(file, request.Reading), nil
	}
	result, err := s.Check(file)
	if err != nil {
		return requests.RoutesReply{}, err
	} else if result.Plan == nil {
		return requests.RoutesReply{}, refusal("plan_needs_school_files", nil)
	}
	return requests.RoutesReply{Plan: requests.WithoutNulls(result.Plan), Guesses: []intake.Guess{}, Problems: lists.OrEmpty(result.Warnings), NewBuses: []model.Edit{}}, nil
}
