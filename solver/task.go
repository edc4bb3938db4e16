package solver

import (
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/model"
)

// Job is a kind of work.
type Job string

// The jobs that a session can do.
const (
	// JobSchool plans school runs on streets.
	JobSchool Job = "school"
	// JobInstance solves a benchmark instance.
	JobInstance Job = "instance"
)

// task is one job on one input. A new job implements it, and is added to input.job and newTask.
type task interface {
	problems() []model.Problem
	// inspect adds what the job understood to the reply that all jobs share.
	inspect(common requests.Inspected) requests.Inspection
	// join makes one member of a search, and a function that gives the lead's latest result, or
	// nil before the first. It and check need an input with no fatal problem.
	join(crew.Options) (crew.Member, func() *Result)
	check(File) (*Result, error)
}

func newTask(inputs []*input, config Config) task {
	job := config.Job
	for _, in := range inputs {
		if job == "" && in.job() != JobSchool {
			job = in.job()
		}
	}
	if job == "" && isCollection(inputs, config.Edits) {
		job = JobCollection
	}
	if job != JobInstance && job != JobTimetable && job != JobCollection {
		return newSchoolTask(inputs, config.Settings, config.Edits...)
	}
	if !edition.Full {
		return absentTask{}
	}
	if job == JobCollection {
		return newCollectionTask(inputs, config)
	}
	if job == JobInstance {
		return newInstanceTask(inputs, config.Instance)
	}
	return newTimetableTask(inputs, config.Settings)
}

// absentTask is a job that the core module leaves out. Its fatal problem keeps it from being worked on.
type absentTask struct{ task }

func (absentTask) problems() []model.Problem { return []model.Problem{fatal("", edition.Needed, nil)} }

func (absentTask) inspect(common requests.Inspected) requests.Inspection {
	return requests.SchoolInspection{Inspected: common}
}

// Result is a plan or a benchmark solution, and the verdict on it.
type Result struct {
	// Plan is nil unless the job is [JobSchool].
	Plan *model.Plan
	// Rounds is nil unless the job is [JobCollection].
	Rounds *model.CollectionPlan
	// Cost is a plan's cost for a day, or a benchmark solution's objective.
	Cost float64
	// Faults are the rules that it breaks. A search should leave none.
	Faults []model.Fault
	// Review is nil unless the job is [JobSchool].
	Review *model.Review
	// Proof is what an exact method has shown, or nil.
	Proof *model.Proof
	// Warnings are about the file that a checked result was read from.
	Warnings []model.Problem

	// Changes are the journeys that [Session.Fit] altered.
	Changes []model.JourneyChange
	// Moves are the work that [Session.FitRounds] gave to other trucks.
	Moves []model.TaskMove
	// Left has the faults that fitting could not mend, each with the reason.
	Left []model.LeftFault

	// task is that of a school plan, and made the plan itself if a search made it.
	made *plan.Plan
	task *schoolTask

	export func(language string) (File, error)
	// view gives the reply to the requests "result" and "check".
	view func() requests.Verdict
}

// Export gives the result as a file: GeoJSON for a plan, text in the manner of CVRPLIB for a
// benchmark solution. Messages in it are in the language, "en" or "pt".
func (r *Result) Export(language string) (file File, err error) {
	defer guard(&err)
	return r.export(language)
}
