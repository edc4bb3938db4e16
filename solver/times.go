package solver

import (
	"slices"
	"strconv"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/school/learn"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/model"
)

func (s *Session) correctTime(request requests.CorrectTimeRequest, _ []byte) (reply requests.TimeEdits, err error) {
	t, err := s.taskForPlans()
	if err != nil {
		return reply, err
	}
	opened, err := t.open(request.Plan, true)
	if err != nil {
		return reply, err
	}
	driving, standing, refused := learn.Correct(opened.Plan, request.Correction)
	if refused != nil {
		return reply, refusal(refused.Code, refused.Values)
	}
	reply.Edits = []model.Edit{}
	for _, edits := range [][]model.Edit{driving, standing} {
		id, taken := "", slices.Concat(s.config.Edits, reply.Edits)
		for number := 1; id == "" || slices.ContainsFunc(taken, func(e model.Edit) bool { return e.ID == id }); number++ {
			id = "time-" + strconv.Itoa(number)
		}
		for _, edit := range edits {
			edit.ID = id
			reply.Edits = append(reply.Edits, edit)
		}
	}
	return reply, nil
}

func (s *Session) learn(request requests.LearnRequest, attachment []byte) (reply requests.LearnReply, err error) {
	t, isSchool := s.task().(*schoolTask)
	if !isSchool {
		return reply, refusal("plan_needs_school_files", nil)
	}
	// Without a plan, streets are enough.
	if err := errorIfFatal(slices.DeleteFunc(slices.Clone(t.problems()), func(p model.Problem) bool {
		return request.Plan == nil && slices.Contains([]string{"no_school", "no_pupils", "no_buses"}, p.Code)
	})); err != nil {
		return reply, err
	}
	driven, err := request.Read(attachment)
	if err != nil {
		return reply, err
	}
	var planned *plan.Plan
	if request.Plan != nil {
		opened, err := t.open(request.Plan, true)
		if err != nil {
			return reply, err
		}
		planned = opened.Plan
	}
	lesson, problems := learn.Learn(t.district, t.network(), planned, driven)
	problems = intake.Abridge(append(driven.Problems, problems...))
	if err := errorIfFatal(problems); err != nil {
		return reply, err
	}
	data, err := report.TimesGeoJSON(&lesson.Times)
	if err != nil {
		return reply, internalError(err)
	}
	return requests.LearnReply{Name: "true-times.geojson", Lesson: *lesson, Problems: lists.OrEmpty(problems), Attached: data}, nil
}
