package requests

import (
	"example.com/schoolrun/solver/internal/blocks/timetable"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// Verdict is a judged plan of any job.
type Verdict interface{ verdict() }

// Result is the verdict on what a search made.
type Result interface {
	Verdict
	result()
}

func (SchoolResult) verdict()     {}
func (CollectionResult) verdict() {}
func (InstanceResult) verdict()   {}
func (BlocksResult) verdict()     {}
func (BlocksVerdict) verdict()    {}
func (SchoolResult) result()      {}
func (CollectionResult) result()  {}
func (InstanceResult) result()    {}
func (BlocksResult) result()      {}

// SchoolResult is a judged school plan.
type SchoolResult struct {
	Job    string        `json:"job"` // ts: "school"
	Plan   model.Plan    `json:"plan"`
	Faults []model.Fault `json:"faults"`
	Review model.Review  `json:"review"`
	// Loads are by the id of the run.
	Loads map[string]totals.Load `json:"loads"`
	// Approaches say who must cross to the bus, and who has no walk but is far from it.
	Approaches []model.Approach `json:"approaches,omitempty"`
	// Problems are warnings about the file that the plan was read from.
	Problems   []model.Problem `json:"problems"`
	Histograms report.Spread   `json:"histograms"`
	Timeline   report.Timeline `json:"timeline"`
	// Changes are the journeys that fit_changes altered.
	Changes []model.JourneyChange `json:"changes,omitzero"`
	// Left has the faults that fit_changes could not mend, each with the reason.
	Left  []model.LeftFault `json:"left,omitzero"`
	Proof *model.Proof      `json:"proof,omitempty"`
	// Pieces hold the plan's runs and walks, after the request pack_results.
	Pieces []Piece `json:"pieces,omitempty"`
}

// School gives a plan as a reply.
func School(plan *model.Plan, faults []model.Fault, warnings []model.Problem) SchoolResult {
	return SchoolResult{
		Job: "school", Plan: *WithoutNulls(plan), Faults: lists.OrEmpty(faults), Problems: lists.OrEmpty(warnings),
		Histograms: report.Histograms(plan), Timeline: report.TimelineOf(plan),
	}
}

// WithoutNulls makes the plan's missing lists empty ones.
func WithoutNulls(plan *model.Plan) *model.Plan {
	plan.Runs, plan.Walks = lists.OrEmpty(plan.Runs), lists.OrEmpty(plan.Walks)
	plan.Walkers, plan.Unserved = lists.OrEmpty(plan.Walkers), lists.OrEmpty(plan.Unserved)
	for i := range plan.Runs {
		run := &plan.Runs[i]
		run.Line, run.Visits = lists.OrEmpty(run.Line), lists.OrEmpty(run.Visits)
		for j := range run.Visits {
			visit := &run.Visits[j]
			visit.Board, visit.Alight = lists.OrEmpty(visit.Board), lists.OrEmpty(visit.Alight)
		}
	}
	return plan
}

// CollectionResult is a judged day of rounds.
type CollectionResult struct {
	Job  string               `json:"job"` // ts: "collection"
	Plan model.CollectionPlan `json:"plan"`
	// Faults have the truck as bus, the trip's number as run, and the stretch's as seq, both from 1.
	Faults   []model.Fault   `json:"faults"`
	Problems []model.Problem `json:"problems"`
	// Worse has the faults that a previewed change would make new or greater.
	Worse []model.Fault `json:"worse,omitempty"`
	// Fitted is only in the reply to fit_rounds.
	Fitted *Fitted `json:"fitted,omitempty"`
}

// BlocksResult is a schedule that has passed the check.
type BlocksResult struct {
	Job string `json:"job"` // ts: "timetable"
	TimetableView
	Trips    []model.Trip   `json:"trips"`
	Schedule model.Schedule `json:"schedule"`
	// FewestBuses is what the timetable needs with no trip moved.
	FewestBuses int `json:"fewest_buses"`
	// Own is the operator's own blocks under the same rules.
	Own   *model.Schedule `json:"own,omitempty"`
	Paths timetable.Paths `json:"paths"`
	Proof *model.Proof    `json:"proof,omitempty"`
}

// BlocksVerdict is a judged table of blocks.
type BlocksVerdict struct {
	Job      string         `json:"job"` // ts: "timetable"
	Schedule model.Schedule `json:"schedule"`
	Faults   []model.Fault  `json:"faults"`
}

// ExportPlanRequest asks for a result as a file.
type ExportPlanRequest struct {
	Language string `json:"language,omitempty"`
	// Plan is written in place of the latest result.
	Plan *model.Plan `json:"plan,omitempty"`
}

// ExportBlocksRequest asks for the blocks as CSV.
type ExportBlocksRequest struct {
	// Feed asks for the GTFS feed instead.
	Feed bool `json:"feed,omitempty"`
	// Workbook asks for XLSX instead, in a Language.
	Workbook bool   `json:"workbook,omitempty"`
	Language string `json:"language,omitempty"`
}
