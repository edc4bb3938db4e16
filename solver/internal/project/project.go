// Package project reads and writes the one file that holds all of an office's work: its own files as
// they were given, the rules and corrections, the draft, the published plans and the scenarios.
// The file is a zip archive with a JSON manifest, which docs/reference/outputs.md describes.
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
	format = 2
	// manifestName is the first entry of the archive, so it is also the file's signature.
	manifestName = "schoolrun.json"
	// mostBytes bounds the unpacked contents, which a browser must hold several times over.
	mostBytes = 400_000_000
)

// manifest is the first entry. The user's names never become names of entries, so unpacking a project
// by hand is safe.
type manifest struct {
	Format int `json:"format"`
	Document
	// Entries hold the contents of the files, in the order of [Document.AllFiles].
	Entries []string `json:"entries"`
}

// Sniff reports whether a file is meant to be a project, by its name or by its first bytes.
func Sniff(name string, data []byte) bool {
	const firstNameOffset = 30
	signed := bytes.HasPrefix(data, []byte("PK")) && len(data) > firstNameOffset &&
		bytes.HasPrefix(data[firstNameOffset:], []byte(manifestName))
	return signed || IsLocked(data) || strings.EqualFold(path.Ext(name), extension)
}

// IsLocked reports whether a file has a passphrase, and must go through Unlock before Read.
func IsLocked(data []byte) bool { return bytes.HasPrefix(data, []byte("age-encryption.org/v1\n")) }

func needsPassphrase() *model.Message { return &model.Message{Code: "project_needs_passphrase"} }

func tooLarge() *model.Message {
	return &model.Message{Code: "project_too_large", Values: model.Values{"most": mostBytes / 1_000_000}}
}
