package project

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"time"

	"example.com/schoolrun/solver/model"
)

// Write gives the project as a file, or the reason why it could not be read again. The same project
// always gives the same bytes.
func Write(p *Project) ([]byte, *model.Message) {
	if detail := p.flaw(); detail != "" {
		return nil, notWritten(detail)
	}
	entries, err := p.entries()
	if err != nil {
		return nil, notWritten(err.Error())
	}
	total := 0
	for _, entry := range entries {
		total += len(entry.Data)
	}
	if total > mostBytes {
		return nil, tooLarge()
	}
	data, err := pack(entries)
	if err != nil {
		return nil, notWritten(err.Error())
	}
	return data, nil
}

func notWritten(detail string) *model.Message {
	return &model.Message{Code: "project_not_written", Values: model.Values{"detail": detail}}
}

// entries gives the files of the archive, the manifest first.
func (p *Project) entries() (entries []File, err error) {
	entries = []File{{Name: manifestName}}
	add := func(kept results, folder, job string, plan any) {
		data, failure := json.Marshal(plan)
		kept[job] = folder + "/" + job + ".json"
		entries, err = append(entries, File{kept[job], data}), errors.Join(err, failure)
	}
	contents := manifest{Format: format, Choices: p.Choices, Results: results{}}
	if p.Plan != nil {
		add(contents.Results, "results", schoolJob, p.Plan)
	}
	if p.Rounds != nil {
		add(contents.Results, "results", collectionJob, p.Rounds)
	}
	for i, file := range p.Files {
		entry := fmt.Sprint("files/", i+1, plainExtension(file.Name))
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

// plainExtension gives the name's extension if it is short and only letters and digits.
func plainExtension(name string) string {
	extension := strings.ToLower(path.Ext(name))
	if len(extension) > 10 || strings.Trim(extension, "abcdefghijklmnopqrstuvwxyz0123456789") != "." {
		return ""
	}
	return extension
}

func pack(entries []File) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	// A city's streets would take a browser many seconds at the usual level.
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	earliestInZip := time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)
	for _, entry := range entries {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: entry.Name, Method: zip.Deflate, Modified: earliestInZip})
		if err != nil {
			return nil, err
		}
		if _, err := w.Write(entry.Data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
