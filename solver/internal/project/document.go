package project

import (
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// Document is all of an office's work, and format 2 of the project file and of the page's autosave.
// What can be worked out from it, such as a retimed plan, its faults or the families to tell, is not in it.
//
//ts:name ProjectDocument
type Document struct {
	Inputs Inputs `json:"inputs"`
	Draft  Draft  `json:"draft"`
	// Published has the oldest first. The last is the plan that families know.
	Published []Publication `json:"published"`
	Scenarios []Scenario    `json:"scenarios"`
	// Trouble is nil unless a bus or a road has been out.
	Trouble *Trouble `json:"trouble,omitempty"`
}

// Trouble is what is out on one day, and means nothing on any other. The cover is worked out from it.
type Trouble struct {
	// Date is YYYY-MM-DD.
	Date  string   `json:"date"`
	Buses []string `json:"buses"`
	// Closed has a point on each closed block.
	Closed []orb.Point `json:"closed"`
}

// Inputs are what the user has given and set.
//
//ts:name DocumentInputs
type Inputs struct {
	Files []File `json:"files"`
	// SetAside are files of another job, which wait until those of the present job are removed.
	SetAside []File `json:"set_aside"`
	// Drawn names the file that the page wrote itself, from what the user drew.
	Drawn string `json:"drawn,omitempty"`
	Demo  bool   `json:"demo,omitempty"`
	// Job is empty unless the user chose one.
	Job      string            `json:"job,omitempty"` // ts?: "school" | "collection"
	Settings map[string]string `json:"settings"`
	// JobSettings is nil until a second job has been on show.
	JobSettings *JobSettings                 `json:"job_settings,omitempty"`
	Readings    map[string]map[string]string `json:"readings"`
	Edits       []model.Edit                 `json:"edits"`
	// SchoolDays is the length of the school year, or 0 for the standard one.
	SchoolDays int       `json:"school_days,omitempty"`
	Variants   []Variant `json:"variants,omitempty"`
	// Fleet holds the tables and limits of the day's fleet, as JSON.
	Fleet string `json:"fleet,omitempty"`
}

// Variant is a named kind of day, such as one with a delay. Its plan is worked out from the one that families know.
type Variant struct {
	Name string `json:"name"`
	// Settings lie over the plan's.
	Settings map[string]string `json:"settings"`
	// Date is the day on which it was last put in force, as YYYY-MM-DD.
	Date string `json:"date,omitempty"`
}

// JobSettings keeps each job's settings from the others.
type JobSettings struct {
	// InUse is the job that [Inputs.Settings] are for.
	InUse string `json:"in_use"` // ts: Job
	// Others has the settings of each job as they were when it was last left.
	Others map[string]map[string]string `json:"others"`
}

// Draft holds each job's plan as the user, or the search, last left it.
type Draft struct {
	School     *SchoolDraft     `json:"school,omitempty"`
	Collection *CollectionDraft `json:"collection,omitempty"`
}

// SchoolDraft is the school plan in hand, with its locks.
type SchoolDraft struct {
	Plan *model.Plan `json:"plan"` // ts: Plan
	DraftState
}

// CollectionDraft is the rounds in hand.
type CollectionDraft struct {
	Plan *model.CollectionPlan `json:"plan"` // ts: CollectionPlan
	DraftState
}

// DraftState says what has happened to a draft since a search gave it.
type DraftState struct {
	// Outdated says that the inputs have changed. The plan is then retimed whenever it is shown, so
	// a change that is taken back costs nothing.
	Outdated bool `json:"outdated,omitempty"`
	// Unfitted says that some of those changes bear on planning.
	Unfitted bool `json:"unfitted,omitempty"`
	// Corrected says that the plan has locks, moves or fitted changes, which a new search would drop.
	Corrected bool `json:"corrected,omitempty"`
}

// Publication is a plan that families were told of, with the settings then in force.
type Publication struct {
	Plan     *model.Plan       `json:"plan"` // ts: Plan
	Settings map[string]string `json:"settings"`
	// DayBells has, by school, the weekdays' own bells as they then were. It is nil if they are not known.
	DayBells map[string][]model.DayBells `json:"day_bells,omitzero"`
	// UnixMs is 0 if the date is not known.
	UnixMs float64 `json:"unix_ms"`
	// Assumed says that nobody published it: it is the plan as it was before the first changes were fitted in.
	Assumed bool `json:"assumed,omitempty"`
}

// Scenario is a plan that is kept under a name, with the settings that it was made under.
type Scenario struct {
	Name     string            `json:"name"`
	Settings map[string]string `json:"settings"`
	Plan     *model.Plan       `json:"plan,omitempty"`
	// Rounds stands in Plan's place in a shelved draft of collection rounds.
	Rounds *model.CollectionPlan `json:"rounds,omitempty"`
	// Shelved is set on a draft that something replaced.
	Shelved *Shelving `json:"shelved,omitempty"`
}

// Shelving says how a draft came to be a scenario.
type Shelving struct {
	UnixMs float64 `json:"unix_ms"`
	// Fresh says that it was straight from a search. Only the latest few of those are kept.
	Fresh bool `json:"fresh,omitempty"`
}

// File is one of the user's files. Its contents travel beside the JSON.
//
//ts:name DocumentFile
type File struct {
	Name string `json:"name"`
	Data []byte `json:"-"`
}

// AllFiles gives the files that are set aside, and then the others.
func (d *Document) AllFiles() (files []*File) {
	for _, list := range [][]File{d.Inputs.SetAside, d.Inputs.Files} {
		for i := range list {
			files = append(files, &list[i])
		}
	}
	return files
}

// Plans gives every school plan in the document. One that is missing is nil.
func (d *Document) Plans() (plans []*model.Plan) {
	if d.Draft.School != nil {
		plans = append(plans, d.Draft.School.Plan)
	}
	for _, published := range d.Published {
		plans = append(plans, published.Plan)
	}
	for _, scenario := range d.Scenarios {
		if scenario.Rounds == nil || scenario.Plan != nil {
			plans = append(plans, scenario.Plan)
		}
	}
	return plans
}
