package sheet

import (
	"bytes"
	"encoding/csv"
)

// Form is an empty table for someone to fill in.
type Form struct {
	Name    string
	Columns []FormColumn
}

// FormColumn is a header, and the hint that a workbook shows when a cell below it is selected.
type FormColumn struct{ Header, Hint string }

// CSV gives the form's header, after the mark by which Excel knows UTF-8.
func (f Form) CSV(separator rune) []byte {
	var headers []string
	for _, column := range f.Columns {
		headers = append(headers, column.Header)
	}
	text := bytes.NewBufferString("\ufeff")
	writer := csv.NewWriter(text)
	writer.Comma, writer.UseCRLF = separator, true
	// Writing to memory cannot fail.
	_ = writer.WriteAll([][]string{headers})
	return text.Bytes()
}
