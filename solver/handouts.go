package solver

import (
	"example.com/schoolrun/solver/internal/report"
	"example.com/schoolrun/solver/model"
)

func (s *Session) handoutsRequests() map[string]handler {
	return map[string]handler{
		"figures": decoding(s.figures),
	}
}

// planToReport gives the school task, and the given plan or else that of the latest result.
func (s *Session) planToReport(given *model.Plan) (*schoolTask, *model.Plan, error) {
	work, err := s.readyTask()
	if err != nil {
		return nil, nil, err
	}
	town, isSchool := work.(*schoolTask)
	if !isSchool {
		return nil, nil, refusal("report_needs_school_plan", nil)
	}
	if given != nil {
		return town, given, nil
	}
	result, err := s.latestResult()
	if err != nil {
		return nil, nil, err
	}
	return town, result.Plan, nil
}

type figuresRequest struct {
	Plan       *model.Plan `json:"plan"`
	SchoolDays int         `json:"school_days"`
}

func (s *Session) figures(request figuresRequest, _ []byte) (answer, error) {
	if request.SchoolDays < 0 || request.SchoolDays > 366 {
		return answer{}, refusal("bad_school_days", model.Values{"value": request.SchoolDays})
	}
	town, plan, err := s.planToReport(request.Plan)
	if err != nil {
		return answer{}, err
	}
	faults := town.judge(plan)
	figures := report.FiguresOf(town.district, plan, len(faults), request.SchoolDays)
	return answer{body: map[string]any{"figures": figures, "faults": orEmpty(faults)}}, nil
}
