package project

import (
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"strings"

	"example.com/schoolrun/solver/model"
)

// WriteDocument gives the document as a file, or the reason why it could not be read again. The same
// document always gives the same bytes.
func WriteDocument(d *Document) ([]byte, *model.Message) {
	entries, err := d.entries()
	return write(entries, errors.Join(d.flaw(), err))
}

// Write is WriteDocument for those who were promised the shape of format 1. It writes that format.
func Write(p *Project) ([]byte, *model.Message) {
	entries, err := p.entries()
	return write(entries, errors.Join(p.document().flaw(), err))
}

func write(entries []File, err error) ([]byte, *model.Message) {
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
func (d *Document) entries() (entries []File, err error) {
	entries = []File{{Name: manifestName}}
	contents := manifest{Format: format, Document: *d}
	for i, file := range d.AllFiles() {
		entries = append(entries, File{entryName(i, file.Name), file.Data})
		contents.Entries = append(contents.Entries, entryName(i, file.Name))
	}
	entries[0].Data, err = json.Marshal(contents)
	return entries, err
}

func entryName(index int, fileName string) string {
	return fmt.Sprint("files/", index+1, plainExtension(fileName))
}

// plainExtension gives the name's extension if it is short and only letters and digits.
func plainExtension(name string) string {
	extension := strings.ToLower(path.Ext(name))
	if len(extension) > 10 || strings.Trim(extension, "abcdefghijklmnopqrstuvwxyz0123456789") != "." {
		return ""
	}
	return extension
}
