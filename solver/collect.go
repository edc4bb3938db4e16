package solver

import (
	"slices"

	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/collect"
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/demo"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// JobCollection plans street-by-street collection rounds. Its settings are in docs/reference/settings.md.
const JobCollection Job = "collection"

// DemoCollection gives the streets of [Demo], with zones, trucks and dumps in place of its schools.
func DemoCollection() []File { return filesOf(demo.CollectionFiles()) }

// collectionTask plans collection rounds.
type collectionTask struct {
	files         []*intake.Parsed
	district      *locality.District
	collection    *locality.Collection
	work          *collect.Work
	found         []model.Problem
	openStreetMap bool
	builtJudge    *check.RoundsJudge
	// working is the plan that is open for changes.
	working *model.CollectionPlan
}

// isCollection reports whether files that name no other job are for trucks rather than schools.
func isCollection(inputs []*input, edits []model.Edit) bool {
	var files []*intake.Parsed
	for _, in := range inputs {
		files = append(files, in.parse())
	}
	return intake.IsCollection(files, edits)
}

func newCollectionTask(inputs []*input, config Config) *collectionTask {
	t := &collectionTask{}
	var files []*intake.Parsed
	for _, in := range inputs {
		if in.job() != JobSchool {
			t.found = append(t.found, fatal(in.Name, "collect_file_for_other_job", nil))
			continue
		}
		files = append(files, in.parse())
		t.openStreetMap = t.openStreetMap || in.parse().Summary.OpenStreetMap
	}
	district, given, found := intake.CombineCollection(files, config.Settings, config.Edits...)
	t.files = files
	t.district, t.work, t.found = district, collect.Survey(district, given), append(t.found, found...)
	// After a fatal problem, what the survey says may only follow from it.
	if t.collection = t.work.Collection; errorIfFatal(t.found) == nil {
		t.found = slices.Concat(intake.Abridge(t.work.Problems), t.found, streetWarnings(district, t.work.Network))
	}
	return t
}

// taskFor gives the ready task that can judge a plan. Files for both schools and trucks follow the plan.
func (s *Session) taskFor(plan File) (task, error) {
	if _, isSchool := s.task().(*schoolTask); !edition.Full || !isSchool || s.config.Job != "" || !report.IsRounds(plan.Data) {
		return s.readyTask()
	}
	work := newCollectionTask(s.inputs, s.config)
	return work, errorIfFatal(work.problems())
}

func (t *collectionTask) problems() []model.Problem { return t.found }

func (t *collectionTask) inspect(common requests.Inspected) requests.Inspection {
	return common.OfCollection(t.district, t.work, t.openStreetMap)
}

func (t *collectionTask) join(options crew.Options) (crew.Member, func() *Result) {
	if options.Method != "" {
		return t.joinByMethod(options)
	}
	return t.following(collect.NewSearcher(t.work, options))
}

// following gives a member of a search, and its latest result.
func (t *collectionTask) following(planner collect.Searcher) (crew.Member, func() *Result) {
	var latest *Result
	return planner, func() *Result {
		if plan := planner.Plan(); plan != nil && (latest == nil || latest.Rounds != plan) {
			latest = t.result(plan, nil)
		}
		return latest
	}
}

func (t *collectionTask) check(file File) (*Result, error) {
	plan, found := report.ReadRounds(file.Name, file.Data, t.district.Plane)
	if err := errorIfFatal(found); err != nil {
		return nil, err
	}
	return t.result(t.work.Adopt(plan), found), nil
}

func (t *collectionTask) judge(plan *model.CollectionPlan) []model.Fault {
	if t.builtJudge == nil {
		t.builtJudge = check.NewRounds(t.district, t.work.Network, t.collection, t.work.Tasks)
	}
	return t.builtJudge.Plan(plan)
}

func (t *collectionTask) result(plan *model.CollectionPlan, warnings []model.Problem) *Result {
	faults := t.judge(plan)
	return &Result{
		Rounds: plan, Cost: plan.Summary.Cost, Faults: faults, Warnings: warnings,
		export: func(language string) (File, error) { return t.exportRounds(plan, language) },
		view:   func() requests.Verdict { return roundsView(plan, faults, warnings) },
	}
}

func roundsView(plan *model.CollectionPlan, faults []model.Fault, warnings []model.Problem) requests.CollectionResult {
	return requests.CollectionResult{Job: string(JobCollection), Plan: *plan, Faults: lists.OrEmpty(faults), Problems: lists.OrEmpty(warnings)}
}

func (t *collectionTask) exportRounds(plan *model.CollectionPlan, language string) (File, error) {
	data, err := report.RoundsGeoJSON(t.work.WithMessages(plan), t.district.Plane, language)
	if err != nil {
		return File{}, internalError(err)
	}
	return File{"rounds.geojson", data}, nil
}
