package timetable

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

const (
	// mostErrors ends the reading: a mistake in every row needs no longer list.
	mostErrors = 20
	mostHours  = 240
)

// findings gathers problems.
type findings struct {
	list   []model.Problem
	errors int
}

func (f *findings) fail(at model.Source, code string, values model.Values) {
	if f.errors++; f.errors <= mostErrors {
		f.list = append(f.list, model.Problem{Source: at, Message: message(code, values), Fatal: true})
	}
}

func (f *findings) warn(at model.Source, code string, values model.Values) {
	f.list = append(f.list, model.Problem{Source: at, Message: message(code, values)})
}

// message keeps a user's overlong text from swamping the rest.
func message(code string, values model.Values) model.Message {
	const mostBytes = 200
	for name, value := range values {
		if text, isText := value.(string); isText && len(text) > mostBytes {
			values[name] = strings.ToValidUTF8(text[:mostBytes], "") + "…"
		}
	}
	return model.Message{Code: code, Values: values}
}

type rowReader interface{ Next() (sheet.Row, error) }

// table is read row by row, with the columns named by its first row.
type table struct {
	*findings
	at     model.Source
	reader rowReader
	header []string
	row    []string
	// rowsLeft bounds the memory that a file can take.
	rowsLeft int
}

// openTable opens a CSV file.
func openTable(found *findings, name string, content io.Reader, mostRows int, required ...string) *table {
	return openRows(found, name, sheet.NewScanner(content, sheet.Options{}), mostRows, required...)
}

// openRows reads the header. If a required column is missing, the table has no rows.
func openRows(found *findings, name string, rows rowReader, mostRows int, required ...string) *table {
	t := &table{findings: found, at: model.Source{File: name}, reader: rows, rowsLeft: mostRows + 1}
	errorsBefore := found.errors
	if t.next() {
		for column := range t.row {
			t.header = append(t.header, strings.ToLower(t.cell(column)))
		}
	}
	if found.errors == errorsBefore {
		t.require(required...)
	}
	return t
}

// require leaves the table with no rows if it lacks a column.
func (t *table) require(columns ...string) {
	if missing := slices.IndexFunc(columns, func(name string) bool { return t.column(name) < 0 }); missing >= 0 {
		t.fail(model.Source{File: t.at.File}, "timetable_column_missing", model.Values{"column": columns[missing], "columns": strings.Join(columns, ", ")})
		t.reader = nil
	}
}

// next moves to the next row that is not blank.
func (t *table) next() bool {
	if t.reader != nil && t.errors < mostErrors {
		row, err := t.reader.Next()
		switch {
		case errors.Is(err, io.EOF):
		case errors.Is(err, sheet.ErrRowTooLong) || t.rowsLeft == 0:
			t.fail(model.Source{File: t.at.File}, "timetable_table_too_large", nil)
		case err != nil:
			t.fail(model.Source{File: t.at.File}, "feed_damaged", model.Values{"detail": err.Error()})
		case row.Misquoted:
			t.fail(model.Source{File: t.at.File, Row: row.Number}, "timetable_bad_quotes", nil)
		default:
			t.row, t.at.Row, t.rowsLeft = row.Cells, row.Number, t.rowsLeft-1
			return true
		}
		t.reader = nil
	}
	return false
}

// column gives a column's index, or -1.
func (t *table) column(name string) int { return slices.Index(t.header, name) }

// columns gives the indexes of those that there are.
func (t *table) columns(names ...string) (found []int) {
	for _, name := range names {
		if column := t.column(name); column >= 0 {
			found = append(found, column)
		}
	}
	return found
}

// cell gives the row's text in a column, which may be missing.
func (t *table) cell(column int) string {
	return strings.TrimSpace(sheet.Row{Cells: t.row}.Cell(column))
}

func (t *table) text(name string) string { return t.cell(t.column(name)) }

// filled gives a text that must not be empty.
func (t *table) filled(name string) string {
	text := t.text(name)
	if text == "" {
		t.fail(t.at, "timetable_cell_empty", model.Values{"column": name})
	}
	return text
}

func (t *table) number(name string, least, most float64) float64 {
	return t.parseNumber(t.at, name, t.text(name), least, most)
}

// parseNumber accepts a decimal comma. After an error it gives the least.
func (f *findings) parseNumber(at model.Source, name, text string, least, most float64) float64 {
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if within := number >= least && number <= most; err != nil || !within {
		f.fail(at, "expected_number", model.Values{"name": name, "value": text, "least": least, "most": most})
		return least
	}
	return number
}

// noTime stands for a time that is missing or wrong.
const noTime model.Clock = -1

func (t *table) clock(name string) model.Clock {
	clock := parseClock(t.text(name))
	if clock == noTime {
		t.fail(t.at, "timetable_bad_time", model.Values{"column": name, "value": t.text(name)})
	}
	return clock
}

// parseClock reads H:MM or H:MM:SS.
func parseClock(text string) model.Clock {
	hours, rest, _ := strings.Cut(text, ":")
	minutes, seconds, hasSeconds := strings.Cut(rest, ":")
	if !hasSeconds {
		seconds = "0"
	}
	h, badHours := strconv.ParseUint(hours, 10, 16)
	m, badMinutes := strconv.ParseUint(minutes, 10, 8)
	s, badSeconds := strconv.ParseUint(seconds, 10, 8)
	if badHours != nil || badMinutes != nil || badSeconds != nil || h > mostHours || m > 59 || s > 59 {
		return noTime
	}
	return model.Clock(h*3600 + m*60 + s)
}
