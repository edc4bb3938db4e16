package requests

import (
	"example.com/schoolrun/solver/internal/school/edit"
	"example.com/schoolrun/solver/model"
)

// OpenPlanRequest sets the working plan, which change_plan and fit_changes then replace. Any change
// of files or configuration drops it, after which they are refused with "no_open_plan". Runs keep
// their ids, and stops their place, through every change. To undo, open an earlier plan.
type OpenPlanRequest struct {
	Plan *model.Plan `json:"plan"`
	// Retime redraws and retimes the plan for the present input, keeping buses and order. Pupils who
	// are new or have moved are listed as unserved_not_yet_placed. Without it the plan is only judged.
	Retime bool `json:"retime,omitempty"`
}

// ChangePlanRequest changes the working plan. A change that breaks a rule is made, and shows in the faults.
type ChangePlanRequest struct {
	Change PlanChange `json:"change"`
	// Preview changes nothing, and has a PlanPreview for its reply.
	Preview bool `json:"preview,omitempty"`
}

// PlanChange is one change by hand. docs/api.md says which members each action takes.
type PlanChange edit.Change

// ChangeReply is the changed plan, or a preview of it.
type ChangeReply interface{ changeReply() }

func (SchoolResult) changeReply() {}
func (PlanPreview) changeReply()  {}

// PlanPreview says what a change would do.
type PlanPreview edit.Preview

// FitRequest retimes a plan and fits the changes of the input into it. The outcome becomes the working plan.
type FitRequest struct {
	// Plan is by default the working plan.
	Plan *model.Plan `json:"plan,omitempty"`
	// Since is the plan that families know, from which changes are counted. The default is the plan that is fitted.
	Since *model.Plan `json:"since,omitempty"`
}

// OpenRoundsRequest is for rounds what OpenPlanRequest is for a school plan.
type OpenRoundsRequest struct {
	// Plan, if left out, is attached as the file with the name.
	Plan *model.CollectionPlan `json:"plan,omitempty"`
	Name string                `json:"name,omitempty"`
	// Retime redraws and retimes it for the present input, keeping trucks and order. New tasks are listed as left.
	Retime bool `json:"retime,omitempty"`
}

// ChangeRoundsRequest changes the working rounds. A change that breaks a rule is made, and shows in the faults.
type ChangeRoundsRequest struct {
	Change model.RoundChange `json:"change"`
	// Preview has the usual reply, but leaves the working rounds as they were.
	Preview bool `json:"preview,omitempty"`
}

// ExportRoundsRequest asks for rounds as GeoJSON.
type ExportRoundsRequest struct {
	Plan     model.CollectionPlan `json:"plan"`
	Language string               `json:"language,omitempty"`
}
