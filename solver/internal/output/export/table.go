// Package export writes tables as CSV and XLSX, routes as GPX, and events as iCalendar. Whatever a user wrote stays
// text in all of them. It knows nothing of what the rows and routes are about.
package export

import (
	"bytes"
	"fmt"
	"strings"

	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// Table is rows under heads. A cell is a string, an int, a float64, a Figure, a model.Clock or nil.
// In a workbook it may also be a time.Time, which is a date, or a ServiceTime.
type Table struct {
	Name  string
	Heads []string
	Rows  [][]any
	// Total, if not nil, is a workbook's last row.
	Total []any
}

// ServiceTime is a time whose hours go on past 24, so that the next day's can be told and sorted.
type ServiceTime model.Clock

// CSV writes a table in UTF-8 with a byte order mark, as spreadsheets expect it: with semicolons
// where the decimal mark is a comma. Every text is quoted, which encoding/csv cannot do, and which
// tells "007" from a number.
func CSV(style paper.Style, table Table) []byte {
	separator := ","
	if style.Portuguese() {
		separator = ";"
	}
	out := bytes.NewBufferString("\uFEFF")
	for _, row := range table.withHeads() {
		fields := make([]string, len(row))
		for i, cell := range row {
			fields[i] = field(style, cell)
		}
		out.WriteString(strings.Join(fields, separator) + "\r\n")
	}
	return out.Bytes()
}

func (t Table) withHeads() [][]any {
	heads := make([]any, len(t.Heads))
	for i, head := range t.Heads {
		heads[i] = head
	}
	return append([][]any{heads}, t.Rows...)
}

func field(style paper.Style, cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case string:
		// A spreadsheet would work these out, quoted or not, and turn +55 51 into a sum.
		if start := strings.TrimLeft(cell, " \t\r\n"); start != "" && strings.ContainsRune("=+-@", rune(start[0])) {
			cell = "'" + cell
		}
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	case float64:
		return style.Number(cell, 7)
	case Figure:
		return style.Number(cell.Value, 7)
	case model.Clock:
		return strings.ReplaceAll(style.Time(cell), "\u00a0", " ")
	}
	return fmt.Sprint(cell)
}
