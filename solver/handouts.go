//go:build !core

package solver

import (
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/calendar"
	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// planToReport gives the school task, and the given plan or else that of the latest result. Both are for the day that
// the settings choose, once any in `on` have been laid over them.
func (s *Session) planToReport(given *model.Plan, on ...requests.OnDay) (*schoolTask, *model.Plan, error) {
	town, given, err := s.givenPlan(given)
	if err != nil {
		return nil, nil, err
	}
	for _, day := range on {
		if town, err = town.on(day.On); err != nil {
			return nil, nil, err
		}
	}
	plan, err := town.dayOf(given)
	return town, plan, err
}

// givenPlan is planToReport for the whole week.
func (s *Session) givenPlan(given *model.Plan) (*schoolTask, *model.Plan, error) {
	work, err := s.readyTask()
	if err != nil {
		return nil, nil, err
	}
	town, isSchool := work.(*schoolTask)
	if !isSchool {
		return nil, nil, refusal("report_needs_school_plan", nil)
	}
	if given == nil {
		result, err := s.latestResult()
		if err != nil {
			return nil, nil, err
		}
		given = result.Plan
	}
	return town, given, nil
}

func (s *Session) figures(request requests.FiguresRequest, _ []byte) (requests.FiguresReply, error) {
	if request.SchoolDays < 0 || request.SchoolDays > 366 {
		return requests.FiguresReply{}, refusal("bad_school_days", model.Values{"value": request.SchoolDays})
	}
	town, plan, err := s.planToReport(request.Plan)
	if err != nil {
		return requests.FiguresReply{}, err
	}
	faults := town.judge(plan)
	if request.Retime && len(faults) > 0 {
		working, err := town.open(plan, true)
		if err != nil {
			return requests.FiguresReply{}, err
		}
		plan, faults = working.Model(), working.Faults()
	}
	figures := report.FiguresOf(town.district, plan, len(faults), request.SchoolDays)
	return requests.FiguresReply{Figures: figures, Review: *town.checker().Review(plan), Faults: lists.OrEmpty(faults)}, nil
}

func (s *Session) familiesToTell(request requests.FamiliesRequest, _ []byte) (handout.FamiliesToTell, error) {
	town, plan, err := s.planToReport(&request.Plan, request.OnDay)
	if err != nil {
		return handout.FamiliesToTell{}, err
	}
	published, err := town.withoutVariant(&request.Published)
	if err != nil {
		return handout.FamiliesToTell{}, err
	}
	return handout.ToTell(town.district, published, plan, request.DayBells), nil
}

func (s *Session) clerk(request requests.OfficeRequest) (requests.Clerk, error) {
	if _, isCollection := s.task().(*collectionTask); isCollection || request.Rounds != nil {
		return s.depot(request)
	}
	return s.office(request)
}

// collectionToReport gives the collection task, even of files that would be taken for a school's.
func (s *Session) collectionToReport() (*collectionTask, error) {
	work, isCollection := s.task().(*collectionTask)
	if !isCollection {
		work = newCollectionTask(s.inputs, s.config)
	}
	return work, errorIfFatal(work.problems())
}

func (s *Session) depot(request requests.OfficeRequest) (requests.Clerk, error) {
	work, err := s.collectionToReport()
	if err != nil {
		return nil, err
	}
	plan := request.Rounds
	if plan == nil {
		result, err := s.latestResult()
		if err != nil {
			return nil, err
		}
		plan = result.Rounds
	}
	rounds := handout.Rounds{Plan: plan, Faults: work.judge(plan), Tasks: work.work.Tasks, Rules: work.collection.Rules, Zones: work.collection.Zones}
	return request.Depot(work.district, rounds, work.openStreetMap)
}

func (s *Session) office(request requests.OfficeRequest) (requests.Clerk, error) {
	if request.Plan != nil && request.Plan.Cover != nil {
		s = s.onDayOf(request.Plan, request.Settings)
	}
	town, plan, err := s.planToReport(request.Plan, request.OnDay)
	if err != nil {
		return nil, err
	}
	if plan.Day != "" && request.Plan != nil && request.Plan.Day == "" && request.Plan.Cover == nil {
		request.Week, request.AsUsual = request.Plan, func(week *model.Plan) *model.Plan {
			// An earlier plan may be for other streets, and is then not compared.
			day, _ := town.withoutVariant(week)
			return day
		}
	}
	office, err := request.Office(town.district, plan, town.checker(), town.openStreetMap)
	if err != nil {
		return nil, err
	}
	for _, name := range calendar.DifferentDays(town.district, true) {
		other, err := town.on(calendar.Choosing(name))
		if err != nil || plan.Day != "" || plan.Cover != nil {
			// Nobody rides on that day, or this plan is not the week's.
			continue
		}
		day, err := other.dayOf(plan)
		if err != nil {
			return nil, err
		}
		office.AddDay(name, other.district, day, other.checker())
	}
	return office, nil
}

func (s *Session) handout(request requests.HandoutRequest, _ []byte) (requests.HandoutReply, error) {
	return request.Write(s.clerk)
}

func (s *Session) exportAs(request requests.ExportRequest, _ []byte) (requests.FileReply, error) {
	switch {
	case request.Format != "" && request.Format != "geojson":
		return request.Write(s.clerk)
	case !request.IsWhole():
		return requests.FileReply{}, refusal("export_plan_is_whole", nil)
	case request.Rounds == nil:
		if t, isSchool := s.task().(*schoolTask); isSchool && request.Plan != nil && (request.On != nil || t.district.Day != nil) {
			var err error
			if _, request.Plan, err = s.planToReport(request.Plan, request.OnDay); err != nil {
				return requests.FileReply{}, err
			}
		}
		return s.export(requests.ExportPlanRequest{Language: request.Language, Plan: request.Plan}, nil)
	}
	work, err := s.collectionToReport()
	if err != nil {
		return requests.FileReply{}, err
	}
	return fileReply(work.exportRounds(request.Rounds, request.Language))
}
