package requests

import "example.com/schoolrun/solver/model"

// Budget says how long to search.
type Budget struct {
	Seconds float64 `json:"seconds,omitempty"`
	// Iterations, if given, replace seconds and make the result repeatable.
	Iterations int64 `json:"iterations,omitempty"`
	// StartedUnixMs is the moment from which seconds count. The default is now.
	StartedUnixMs int64 `json:"started_unix_ms,omitempty"`
}

// StartRequest makes the session one member of a search. A handover from apply_bells may be attached.
type StartRequest struct {
	Budget
	Seed    uint64 `json:"seed"`
	Worker  int    `json:"worker"`
	Workers int    `json:"workers"`
	// Live asks for results along the way.
	Live bool `json:"live"`
	// Method is a published method to use in the default engine's place.
	Method string `json:"method,omitempty"`
	Earlier
}

// Earlier is what a search takes from earlier school plans.
type Earlier struct {
	// From is a school plan to improve around its locks, in place of starting afresh.
	From *model.Plan `json:"from,omitempty"`
	// FromRounds is the same for collection rounds.
	FromRounds *model.CollectionPlan `json:"from_rounds,omitempty"`
	// Near is a plan to stay close to. Each family that changes has a price, which Closeness multiplies; 0 counts as 1.
	Near      *model.Plan `json:"near,omitempty"`
	Closeness float64     `json:"closeness,omitempty"`
}

// Status is a member's state after a step. Any news for the other members is attached.
type Status struct {
	Phase      string  `json:"phase"` // ts: "preparing" | "searching" | "finishing"
	Fraction   float64 `json:"fraction"`
	Iterations int64   `json:"iterations"`
	Fresh      bool    `json:"fresh"`
	Waiting    bool    `json:"waiting"`
	Done       bool    `json:"done"`
	Attached   `json:"-"`
}

// AdviseRequest begins bell advice. The budget's iterations count changes tried.
type AdviseRequest struct {
	Budget
	model.BellLimits
	// From is advised on in place of the search's result.
	From *model.Plan `json:"from,omitempty"`
}

// StepBellsRequest works on the advice for a moment.
type StepBellsRequest struct {
	// Stop ends the work early, with the advice so far.
	Stop bool `json:"stop,omitempty"`
}

// ApplyBellsRequest names an option of the latest advice.
type ApplyBellsRequest struct {
	BellShift string `json:"bell_shift"`
}

// AppliedBells is the proved plan. What a search needs to go on from it is attached.
type AppliedBells struct {
	SchoolResult
	Attached `json:"-"`
}
