//go:build !core

package timetable

import (
	"archive/zip"
	"bytes"
	"errors"
	"path"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

// mostUnpackedMB bounds the sizes that a zip declares. Package zip refuses to unpack more than those.
const mostUnpackedMB = 1024

type zipFile = zip.File

func (f *feed) unzip(found *findings, data []byte) {
	at := model.Source{File: f.name}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		found.fail(at, "feed_damaged", model.Values{"detail": err.Error()})
		return
	}
	var folders []string
	for _, file := range archive.File {
		if folder, base := splitName(file); base == "trips.txt" {
			folders = append(folders, folder)
		}
	}
	if len(folders) > 1 {
		found.fail(at, "feed_several", nil)
		return
	}
	var unpackedMB float64
	for _, file := range archive.File {
		if folder, base := splitName(file); base != "" && slices.Contains(folders, folder) {
			f.members = append(f.members, file)
			unpackedMB += float64(file.UncompressedSize64) / (1 << 20)
		}
	}
	if unpackedMB > mostUnpackedMB {
		found.fail(at, "feed_too_large", model.Values{"most": mostUnpackedMB})
	}
	for _, needed := range []string{"trips.txt", "stop_times.txt", "stops.txt", "calendar.txt"} {
		if f.member(needed) == nil && (needed != "calendar.txt" || f.member("calendar_dates.txt") == nil) {
			found.fail(at, "feed_file_missing", model.Values{"name": needed})
			return
		}
	}
}

// splitName allows for the backslashes that some Windows tools write.
func splitName(file *zip.File) (folder, base string) {
	return path.Split(strings.ReplaceAll(file.Name, `\`, "/"))
}

func (f *feed) member(name string) *zip.File {
	for _, file := range f.members {
		if _, base := splitName(file); base == name {
			return file
		}
	}
	return nil
}

// open gives a table of the feed. One that is missing or empty has no rows.
func (f *feed) open(found *findings, member string, mostRows int, required ...string) *table {
	file, name := f.member(member), f.source(member, 0).File
	if file == nil || file.UncompressedSize64 == 0 {
		return &table{findings: found}
	}
	// It reads from memory, so there is nothing to close.
	content, err := file.Open()
	if err != nil {
		found.fail(model.Source{File: name}, "feed_damaged", model.Values{"detail": err.Error()})
		return &table{findings: found}
	}
	return openTable(found, name, content, mostRows, required...)
}
