package project

import (
	"encoding/json"
	"errors"
	"fmt"

	"example.com/schoolrun/solver/model"
)

// These are the keys of the results.
const (
	schoolJob     = "school"
	collectionJob = "collection"
)

// Project is the contents of a file of format 1, and the shape in which the first release's requests
// carry a project.
type Project struct {
	Files []File `json:"-"`
	Choices
	Plan      *model.Plan           `json:"plan,omitempty"`
	Rounds    *model.CollectionPlan `json:"rounds,omitempty"`
	Scenarios []Scenario            `json:"scenarios"`
	// RoundScenarios had no place in format 1.
	RoundScenarios []Scenario `json:"-"`
	// These say that Plan or Rounds must be retimed. Format 1 held them retimed.
	PlanOutdated, RoundsOutdated bool `json:"-"`
}

// Choices are what the user has set, apart from the files.
type Choices struct {
	// Job is empty unless the user chose one. The settings are that job's.
	Job      string                       `json:"job,omitempty"` // ts?: "school" | "collection"
	Settings map[string]string            `json:"settings"`
	Readings map[string]map[string]string `json:"readings"`
	Edits    []model.Edit                 `json:"edits"`
	// Page holds the page's own notes, in which format 1 kept all that it had no member for.
	Page map[string]string `json:"page,omitempty"`
}

type manifest1 struct {
	Format int `json:"format"`
	Choices
	Files     []fileEntry     `json:"files"`
	Results   results         `json:"results"`
	Scenarios []scenarioEntry `json:"scenarios"`
}

type fileEntry struct {
	Name  string `json:"name"`
	Entry string `json:"entry"`
}

// results names the entry that holds each job's result.
type results map[string]string

type scenarioEntry struct {
	Name     string            `json:"name"`
	Settings map[string]string `json:"settings"`
	Results  results           `json:"results"`
}

func (a archive) project(text []byte) (*Project, error) {
	var contents manifest1
	err := decode(manifestName, text, &contents)
	if err != nil {
		return nil, err
	}
	p := &Project{Choices: contents.Choices}
	for _, file := range contents.Files {
		data, err := a.take(file.Entry)
		if err != nil {
			return nil, err
		}
		p.Files = append(p.Files, File{file.Name, data})
	}
	if p.Plan, err = resultOf[model.Plan](a, contents.Results, schoolJob); err != nil {
		return nil, err
	}
	if p.Rounds, err = resultOf[model.CollectionPlan](a, contents.Results, collectionJob); err != nil {
		return nil, err
	}
	for _, scenario := range contents.Scenarios {
		plan, err := resultOf[model.Plan](a, scenario.Results, schoolJob)
		if err != nil {
			return nil, err
		}
		p.Scenarios = append(p.Scenarios, Scenario{Name: scenario.Name, Settings: scenario.Settings, Plan: plan})
	}
	return p, p.document().flaw()
}

// resultOf gives nil if the job has no result.
func resultOf[Plan any](a archive, kept results, job string) (*Plan, error) {
	for other := range kept {
		if other != schoolJob && other != collectionJob {
			// Saving again would lose that job's result.
			return nil, errNewer
		}
	}
	entry, has := kept[job]
	if !has {
		return nil, nil
	}
	data, err := a.take(entry)
	if err != nil {
		return nil, err
	}
	plan := new(Plan)
	return plan, decode(entry, data, plan)
}

// entries gives the files of the archive, the manifest first.
func (p *Project) entries() (entries []File, err error) {
	entries = []File{{Name: manifestName}}
	add := func(kept results, folder, job string, plan any) {
		data, failure := json.Marshal(plan)
		kept[job] = folder + "/" + job + ".json"
		entries, err = append(entries, File{kept[job], data}), errors.Join(err, failure)
	}
	contents := manifest1{Format: 1, Choices: p.Choices, Results: results{}}
	if p.Plan != nil {
		add(contents.Results, "results", schoolJob, p.Plan)
	}
	if p.Rounds != nil {
		add(contents.Results, "results", collectionJob, p.Rounds)
	}
	for i, file := range p.Files {
		entry := entryName(i, file.Name)
		entries = append(entries, File{entry, file.Data})
		contents.Files = append(contents.Files, fileEntry{file.Name, entry})
	}
	for i, scenario := range p.Scenarios {
		kept := results{}
		add(kept, fmt.Sprint("scenarios/", i+1), schoolJob, scenario.Plan)
		contents.Scenarios = append(contents.Scenarios, scenarioEntry{scenario.Name, scenario.Settings, kept})
	}
	data, failure := json.MarshalIndent(contents, "", " ")
	entries[0].Data = data
	return entries, errors.Join(err, failure)
}
