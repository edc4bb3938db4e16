package project

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"example.com/schoolrun/solver/model"
)

var (
	errTooLarge = errors.New("too large")
	errNewer    = errors.New("newer")
)

// Read gives the whole project, or else the reason why it is refused.
func Read(data []byte) (*Project, *model.Message) {
	p, err := read(data)
	switch {
	case errors.Is(err, errTooLarge):
		return nil, tooLarge()
	case errors.Is(err, errNewer):
		return nil, &model.Message{Code: "project_newer"}
	case err != nil:
		return nil, &model.Message{Code: "project_damaged", Values: model.Values{"detail": err.Error()}}
	}
	return p, nil
}

func read(data []byte) (*Project, error) {
	archive, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	contents, err := archive.manifest()
	if err != nil {
		return nil, err
	}
	p := &Project{Choices: contents.Choices}
	for _, file := range contents.Files {
		data, err := archive.take(file.Entry)
		if err != nil {
			return nil, err
		}
		p.Files = append(p.Files, File{file.Name, data})
	}
	if p.Plan, err = resultOf[model.Plan](archive, contents.Results, schoolJob); err != nil {
		return nil, err
	}
	if p.Rounds, err = resultOf[model.CollectionPlan](archive, contents.Results, collectionJob); err != nil {
		return nil, err
	}
	for _, scenario := range contents.Scenarios {
		plan, err := resultOf[model.Plan](archive, scenario.Results, schoolJob)
		if err != nil {
			return nil, err
		}
		p.Scenarios = append(p.Scenarios, Scenario{scenario.Name, scenario.Settings, plan})
	}
	if detail := p.flaw(); detail != "" {
		return nil, errors.New(detail)
	}
	return p, nil
}

// archive holds the entries that have not been taken, by name.
type archive map[string]*zip.File

func openArchive(data []byte) (archive, error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	entries, roomBytes := archive{}, uint64(mostBytes)
	for _, file := range reader.File {
		// Package zip fails an entry that holds more than it declares.
		if file.UncompressedSize64 > roomBytes {
			return nil, errTooLarge
		}
		roomBytes -= file.UncompressedSize64
		entries[file.Name] = file
	}
	return entries, nil
}

// take unpacks an entry. Each is given once, so that a manifest cannot multiply the contents.
func (a archive) take(name string) ([]byte, error) {
	file := a[name]
	if file == nil {
		return nil, fmt.Errorf("%q is missing", name)
	}
	delete(a, name)
	reader, err := file.Open()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	defer reader.Close()
	data, err := io.ReadAll(reader)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return data, nil
}

func (a archive) manifest() (contents manifest, err error) {
	data, err := a.take(manifestName)
	if err != nil {
		return contents, err
	}
	// Whatever else a newer manifest holds may not decode, and that is no damage.
	err = json.Unmarshal(data, &contents)
	switch {
	case contents.Format > format:
		return contents, errNewer
	case err != nil:
		return contents, fmt.Errorf("%s: %w", manifestName, err)
	case contents.Format < 1:
		return contents, fmt.Errorf("%s names no format", manifestName)
	}
	return contents, nil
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
	if err := json.Unmarshal(data, plan); err != nil {
		return nil, fmt.Errorf("%s: %w", entry, err)
	}
	return plan, nil
}

// flaw says what makes the project unusable, or gives "". Broken rules are no flaw: the judge finds those.
func (p *Project) flaw() string {
	fileNames, scenarioNames := map[string]bool{"": true}, map[string]bool{"": true}
	for _, file := range p.Files {
		if fileNames[file.Name] {
			return fmt.Sprintf("the file name %q is empty or repeated", file.Name)
		}
		fileNames[file.Name] = true
	}
	for _, scenario := range p.Scenarios {
		if scenarioNames[scenario.Name] {
			return fmt.Sprintf("the scenario name %q is empty or repeated", scenario.Name)
		}
		scenarioNames[scenario.Name] = true
		if scenario.Plan == nil {
			return fmt.Sprintf("the scenario %q has no plan", scenario.Name)
		}
		if detail := planFlaw(scenario.Plan); detail != "" {
			return detail
		}
	}
	return planFlaw(p.Plan)
}

func planFlaw(plan *model.Plan) string {
	if plan == nil {
		return ""
	}
	for _, run := range plan.Runs {
		for _, visit := range run.Visits {
			if visit.Vertex < 0 || visit.Vertex >= max(len(run.Line), 1) {
				return fmt.Sprintf("the run %q has a stop off its line", run.ID)
			}
		}
	}
	return ""
}
