package project

import (
	"encoding/json"
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/model"
)

// shelfNote is [JobSettings] as the note "shelf" has it.
type shelfNote struct {
	InUse  string                       `json:"inUse"`
	Others map[string]map[string]string `json:"settings"`
}

// JobSettings gives nil if the project has put no job's settings aside.
func (p *Project) JobSettings() *JobSettings {
	return (*JobSettings)(note[*shelfNote](p, "shelf"))
}

// SchoolDays gives the length of the year that the page was told, or 0.
func (p *Project) SchoolDays() int { return note[int](p, "school_days") }

// note gives the zero value for a note that is missing or is not what the page would have written.
func note[Value any](p *Project, name string) (none Value) {
	var value Value
	if json.Unmarshal([]byte(p.Page[name]), &value) != nil {
		return none
	}
	return value
}

// document migrates format 1. That does not say whether a plan was corrected, so each may have been.
func (p *Project) document() *Document {
	d := &Document{
		Inputs: Inputs{
			Files: p.Files, Drawn: p.Page["drawn"], Demo: p.Page["demo"] == "true", Job: p.Job,
			Settings: p.Settings, JobSettings: p.JobSettings(), Readings: p.Readings, Edits: p.Edits,
			SchoolDays: p.SchoolDays(), Fleet: p.Page["roster"],
		},
		Published: note[[]Publication](p, "published"),
		Scenarios: p.Scenarios,
	}
	// This was the plan that families knew, for as long as there were changes to fit in.
	since := note[*model.Plan](p, "since")
	if since != nil {
		d.Published = append(d.Published, Publication{Plan: since, Settings: p.Settings, Assumed: true})
	}
	if p.Plan != nil {
		d.Draft.School = &SchoolDraft{p.Plan, DraftState{Unfitted: since != nil, Corrected: true}}
	}
	if p.Rounds != nil {
		d.Draft.Collection = &CollectionDraft{p.Rounds, DraftState{Corrected: true}}
	}
	return d
}

// keepMeaning has a document of format 1 planned and judged as it was then: for cost alone, and with
// the columns that have since gained a meaning offered and not applied.
func (d *Document) keepMeaning() {
	in := &d.Inputs
	cheapest := func(settings map[string]string) map[string]string {
		return withDefault(settings, "aim", model.AimCheapest)
	}
	if jobs := in.JobSettings; jobs != nil && jobs.InUse != schoolJob {
		jobs.Others = withDefault(jobs.Others, schoolJob, nil)
		jobs.Others[schoolJob] = cheapest(jobs.Others[schoolJob])
	} else if in.Job != collectionJob || d.Draft.School != nil {
		in.Settings = cheapest(in.Settings)
	}
	for i := range d.Published {
		d.Published[i].Settings = cheapest(d.Published[i].Settings)
	}
	for i := range d.Scenarios {
		d.Scenarios[i].Settings = cheapest(d.Scenarios[i].Settings)
	}
	for _, file := range in.Files {
		in.Readings = withDefault(in.Readings, file.Name, nil)
		in.Readings[file.Name] = withDefault(in.Readings[file.Name], intake.NewColumns, intake.ColumnsOffered)
	}
	for i, edit := range in.Edits {
		in.Edits[i] = intake.WithNewColumnsHeldBack(edit)
	}
}

// withDefault gives a copy that has the key.
func withDefault[Value any](given map[string]Value, key string, value Value) map[string]Value {
	all := map[string]Value{key: value}
	maps.Copy(all, given)
	return all
}

// upgradeEdits tells format 1's additions from its corrections, which only the files can show.
func (in *Inputs) upgradeEdits() {
	if !slices.ContainsFunc(in.Edits, intake.IsAmbiguous) {
		return
	}
	var files []*intake.Parsed
	for _, file := range in.Files {
		files = append(files, intake.Parse(intake.File{Name: file.Name, Data: file.Data, Reading: in.Readings[file.Name]}))
	}
	in.Edits = intake.UpgradeEdits(files, in.Edits)
}

// project gives the document in the shape of format 1. What that has no member for goes in notes, so
// that a program which reads a project and writes it again keeps the published plans.
func (d *Document) project() *Project {
	in := d.Inputs
	p := &Project{
		Files:   slices.Concat(in.SetAside, in.Files),
		Choices: Choices{in.Job, in.Settings, in.Readings, in.Edits, map[string]string{"drawn": in.Drawn, "roster": in.Fleet}},
	}
	for name, value := range map[string]any{"demo": in.Demo, "shelf": (*shelfNote)(in.JobSettings), "school_days": in.SchoolDays, "published": d.Published} {
		// These came from JSON.
		text, _ := json.Marshal(value)
		p.Page[name] = string(text)
	}
	maps.DeleteFunc(p.Page, func(_, text string) bool { return slices.Contains([]string{"", "false", "0", "null", "[]"}, text) })
	if draft := d.Draft.School; draft != nil {
		p.Plan, p.PlanOutdated = draft.Plan, draft.Outdated
	}
	if draft := d.Draft.Collection; draft != nil {
		p.Rounds, p.RoundsOutdated = draft.Plan, draft.Outdated
	}
	for _, scenario := range d.Scenarios {
		if scenario.Plan != nil {
			p.Scenarios = append(p.Scenarios, Scenario{Name: scenario.Name, Settings: scenario.Settings, Plan: scenario.Plan})
		} else {
			p.RoundScenarios = append(p.RoundScenarios, scenario)
		}
	}
	return p
}
