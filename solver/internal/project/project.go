// Package project reads and writes the one file that holds all of an office's work: its own files as
// they were given, the rules and corrections, the plan and the named scenarios. The file is a zip
// archive with a JSON manifest, which docs/keeping.md describes.
package project

import (
	"bytes"
	"path"
	"strings"

	"example.com/schoolrun/solver/model"
)

// extension ends the name of a project file.
const extension = ".schoolrun"

const (
	// format rises with every change that an older reader would misread, or lose when it saves.
	format = 1
	// manifestName is the first entry of the archive, so it is also the file's signature.
	manifestName = "schoolrun.json"
	// mostBytes bounds the unpacked contents, which a browser must hold several times over.
	mostBytes = 400_000_000
	// These are the keys of the results.
	schoolJob     = "school"
	collectionJob = "collection"
)

// Project is the contents of a project file.
type Project struct {
	Files []File `json:"-"`
	Choices
	Plan      *model.Plan           `json:"plan,omitempty"`
	Rounds    *model.CollectionPlan `json:"rounds,omitempty"`
	Scenarios []Scenario            `json:"scenarios"`
}

// Choices are what the user has set, apart from the files.
type Choices struct {
	// Job is empty unless the user chose one. The settings are that job's.
	Job      string                       `json:"job,omitempty"`
	Settings map[string]string            `json:"settings"`
	Readings map[string]map[string]string `json:"readings"`
	Edits    []model.Edit                 `json:"edits"`
	// Page holds the page's own notes. The solver reads only "shelf", for the settings of other jobs.
	Page map[string]string `json:"page,omitempty"`
}

// File is one of the user's files.
type File struct {
	Name string
	Data []byte
}

// Scenario is a plan that is kept under a name, with the settings that it was made under.
type Scenario struct {
	Name     string            `json:"name"`
	Settings map[string]string `json:"settings"`
	Plan     *model.Plan       `json:"plan"`
}

// manifest is the table of contents. The user's names never become names of entries, so unpacking a
// project by hand is safe.
type manifest struct {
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

// Sniff reports whether a file is meant to be a project, by its name or by its first bytes.
func Sniff(name string, data []byte) bool {
	const firstNameOffset = 30
	signed := bytes.HasPrefix(data, []byte("PK")) && len(data) > firstNameOffset &&
		bytes.HasPrefix(data[firstNameOffset:], []byte(manifestName))
	return signed || strings.EqualFold(path.Ext(name), extension)
}

func tooLarge() *model.Message {
	return &model.Message{Code: "project_too_large", Values: model.Values{"most": mostBytes / 1_000_000}}
}
