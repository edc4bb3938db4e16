//go:build !core

package fleet

import (
	"errors"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/output/handout/export"
	"example.com/schoolrun/solver/internal/output/handout/paper"
)

// Sheet gives the roster with a row for each vehicle, and one for each area that some load leaves
// without a vehicle.
func (r *Roster) Sheet(words paper.Style) export.Table {
	table := export.Table{Name: words.Text("roster_sheet_roster")}
	for head := range strings.FieldsSeq("vehicle duty remark capacity cost hours hours_on_end") {
		table.Heads = append(table.Heads, words.Text("roster_head_"+head))
	}
	ownColumns := len(table.Heads)
	for _, assignment := range r.Assignments {
		for _, head := range []string{"area", "trips", "cost"} {
			table.Heads = append(table.Heads, words.Text("roster_head_"+head)+" ("+words.Text("roster_load_"+assignment.Load)+")")
		}
	}
	newRow := func(cells ...any) []any {
		table.Rows = append(table.Rows, append(cells, make([]any, len(table.Heads)-len(cells))...))
		return table.Rows[len(table.Rows)-1]
	}
	rowOf := map[string][]any{}
	for _, v := range r.Vehicles {
		var remarks []string
		if v.MustRest {
			remarks = append(remarks, words.Text("roster_must_rest"))
		}
		if v.Overdue {
			remarks = append(remarks, words.Text("roster_overdue"))
		}
		rowOf[v.ID] = newRow(v.ID, words.Text("roster_duty_"+v.Duty), strings.Join(remarks, ", "), v.Capacity, export.Money(words, v.Cost), v.Hours, v.HoursOnEnd)
	}
	leftRowOf := map[string][]any{}
	for level, assignment := range r.Assignments {
		at := ownColumns + 3*level
		for _, job := range assignment.Jobs {
			if job.Vehicle != "" {
				copy(rowOf[job.Vehicle][at:], []any{job.Area, job.Trips, export.Money(words, job.Cost)})
				continue
			}
			if leftRowOf[job.Area] == nil {
				leftRowOf[job.Area] = newRow(nil, words.Text("roster_no_vehicle"))
			}
			leftRowOf[job.Area][at] = job.Area
		}
	}
	return table
}

// CSV writes the vehicles, with any rows above their headers.
func (t Tables) CSV() []byte {
	return export.CSV(t.Vehicles.style(), t.Vehicles.typed(vehicleHeaders, 0))
}

// XLSX writes a workbook with the vehicles and any areas.
func (t Tables) XLSX(words paper.Style) ([]byte, error) {
	sheets := []export.Table{t.Vehicles.typed(vehicleHeaders, t.Vehicles.Header)}
	sheets[0].Name = words.Text("roster_sheet_vehicles")
	if t.Areas != nil {
		sheets = append(sheets, t.Areas.typed(areaHeaders, t.Areas.Header))
		sheets[1].Name = words.Text("roster_sheet_areas")
	}
	return export.XLSX(words, sheets)
}

// typed gives the rows from one on, with numbers told from text. In a column of no known meaning a
// number is only what would be written back the same, and is too short for a telephone number.
func (t *Table) typed(glossary sheet.Glossary, from int) (table export.Table) {
	const mostWholeDigits = 6
	meanings, width := map[int]string{}, 0
	for meaning, found := range t.columns(glossary) {
		meanings[found.at] = meaning
	}
	for row := from; row < len(t.Rows); row++ {
		width = max(width, len(t.Rows[row]))
		cells := make([]any, len(t.Rows[row]))
		for at, text := range t.Rows[row] {
			number, isNumber := intake.TableNumber(text, t.mark())
			isPlain := meanings[at] != "id" && t.style().Number(number, 7) == text && (len(text) <= mostWholeDigits || strings.ContainsAny(text, "-.,"))
			if isNumber && row > t.Header && (isPlain || slices.Contains(measures(), meanings[at])) {
				cells[at] = number
			} else if text != "" {
				cells[at] = text
			}
		}
		table.Rows = append(table.Rows, cells)
	}
	for row, cells := range table.Rows {
		table.Rows[row] = append(cells, make([]any, width-len(cells))...)
	}
	table.Heads, table.Rows = append(slices.Clone(t.Rows[from]), make([]string, width-len(t.Rows[from]))...), table.Rows[1:]
	return table
}

// Patch writes into the workbook that the vehicles were read from the cells that have changed
// since, and leaves its other cells, sheets and formats alone.
func (t *Table) Patch(workbook []byte) ([]byte, error) {
	read, problems := ReadFile(t.File, workbook)
	before := read.Vehicles
	if problems != nil || before == nil || before.Sheet != t.Sheet || len(before.Rows) != len(t.Rows) {
		return nil, errors.New("the vehicles are not those of the workbook")
	}
	var book annex.Book
	changes := make([][]annex.Cell, len(t.Rows))
	for row, cells := range t.Rows {
		changes[row] = make([]annex.Cell, len(cells))
		for at, text := range cells {
			if text == before.cell(row, at) {
				continue
			}
			change := &changes[row][at]
			change.Value = text
			if number, isNumber := intake.TableNumber(text, t.mark()); isNumber {
				change.Value = number
			}
			if strings.Contains(before.cell(row, at), ":") {
				// A format for times would take the hours for days.
				change.Style = book.Style(annex.Style{})
			}
		}
	}
	book.Sheets = []annex.Sheet{{Name: t.Sheet, Rows: changes}}
	return annex.WriteXLSX(book, workbook)
}
