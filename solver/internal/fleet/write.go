//go:build !core

package fleet

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// head gives a column's head, with any unit.
func head(words paper.Style, name, unit string) string {
	if unit == "seats" {
		unit = strings.ToLower(words.Text("roster_head_seats"))
	}
	if unit == "" {
		return words.Text("roster_head_" + name)
	}
	return words.Text("roster_head_"+name) + " (" + unit + ")"
}

func heads(words paper.Style, names string) []string {
	return mapped(strings.Fields(names), func(name string) string { return head(words, name, "") })
}

func (j Job) texts(words paper.Style) (crew model.Crew, reason string) {
	if j.Reason != nil {
		reason = words.Say(*j.Reason)
	}
	return *cmp.Or(j.Crew, &crew), reason
}

// Sheet gives the roster with a row for each vehicle, and one for each area that some load leaves
// without a vehicle. Crews and reasons are those at one of the [Levels].
func (r *Roster) Sheet(words paper.Style, shown int) export.Table {
	table := export.Table{Name: words.Text("roster_sheet_roster"), Heads: heads(words, "vehicle duty remark capacity cost hours hours_on_end")}
	table.Heads[3] = head(words, "capacity", r.Unit)
	ownColumns := len(table.Heads)
	for _, assignment := range r.Assignments {
		for _, name := range []string{"area", "trips", "cost"} {
			table.Heads = append(table.Heads, head(words, name, words.Text("roster_load_"+assignment.Load)))
		}
	}
	lastColumns := len(table.Heads)
	table.Heads = append(table.Heads, heads(words, "crew reason date")...)
	newRow := func(cells ...any) []any {
		row := append(cells, make([]any, len(table.Heads)-len(cells))...)
		row[len(row)-1], table.Rows = r.Date, append(table.Rows, row)
		return row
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
			var row []any
			if job.Vehicle == "" {
				if leftRowOf[job.Area] == nil {
					leftRowOf[job.Area] = newRow(nil, words.Text("roster_no_vehicle"))
				}
				row = leftRowOf[job.Area]
				row[at] = job.Area
			} else {
				if rowOf[job.Vehicle] == nil {
					// It has left the fleet since the day was closed.
					rowOf[job.Vehicle] = newRow(job.Vehicle, words.Text("roster_duty_works"))
				}
				row = rowOf[job.Vehicle]
				copy(row[at:], []any{job.Area, job.Trips, export.Money(words, job.Cost)})
			}
			if crew, reason := job.texts(words); level == shown {
				copy(row[lastColumns:], []any{crew.ID, reason})
			}
		}
	}
	return table
}

// Sheets gives the roster for a workbook: by vehicle, by area at one of the [Levels], any warnings, and the sums of the log.
func (r *Roster) Sheets(words paper.Style, level int) []export.Table {
	sheets, long := []export.Table{r.Sheet(words, level)}, words.Long()
	if len(r.Assignments) > 0 {
		assignment := r.Assignments[level]
		areas := export.Table{Name: words.Text("roster_sheet_areas"), Heads: slices.Concat(
			heads(words, "area vehicle usual reason crew driver phone members"),
			[]string{head(words, "load", r.Unit), head(words, "distance", long.Symbol)}, heads(words, "area_hours trips cost"),
		)}
		for _, job := range assignment.Jobs {
			crew, reason := job.texts(words)
			areas.Rows = append(areas.Rows, []any{
				job.Area, cmp.Or(job.Vehicle, words.Text("roster_no_vehicle")), job.Usual, reason, crew.ID, crew.Driver, crew.Phone, crew.Members,
				job.Load, long.Of(1000*job.Km, 1), job.Hours, job.Trips, export.Money(words, job.Cost),
			})
		}
		areas.Total = append(make([]any, len(areas.Heads)-2), assignment.Trips, export.Money(words, assignment.Cost))
		areas.Total[0] = words.Text("roster_total")
		sheets = append(sheets, areas)
	}
	if len(r.Warnings) > 0 {
		rows := mapped(r.Warnings, func(p model.Problem) []any { return []any{words.Say(p.Message)} })
		sheets = append(sheets, export.Table{Name: words.Text("roster_sheet_warnings"), Heads: heads(words, "remark"), Rows: rows})
	}
	if len(r.Logged) > 0 {
		sheets = append(sheets, export.Table{
			Name:  words.Text("roster_sheet_sums"),
			Heads: slices.Insert(heads(words, "vehicle days area_hours fuel tonnes"), 3, head(words, "distance", long.Symbol)),
			Rows: mapped(r.Logged, func(l Logged) []any {
				return []any{l.Vehicle, l.Days, l.Hours, long.Of(1000*l.Km, 1), l.FuelL, l.Tonnes}
			}),
		})
	}
	return sheets
}

// CSV writes the vehicles, with any rows above their headers.
func (t Tables) CSV() []byte {
	return export.CSV(t.Vehicles.style(), t.Vehicles.typed(vehicleHeaders, 0))
}

// LogOnly gives tables with nothing but the log, which may have no records yet.
func (t Tables) LogOnly(words paper.Style) Tables {
	return Tables{Log: t.Log.edit(logKind(), words).Table}
}

// LogCSV is CSV for the log.
func (t Tables) LogCSV() []byte { return export.CSV(t.Log.style(), t.Log.typed(logHeaders, 0)) }

// XLSX writes a workbook with a sheet for each table.
func (t Tables) XLSX(words paper.Style) ([]byte, error) {
	var sheets []export.Table
	for _, k := range kinds() {
		if table := *t.of(k); table != nil {
			sheets = append(sheets, table.typed(k.headers, table.Header))
			sheets[len(sheets)-1].Name = words.Text("roster_sheet_" + k.name)
		}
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

// Patch writes into the workbook that the vehicles were read from the cells of theirs and of the log that have changed
// since, and leaves its other cells, sheets and formats alone. It gains a sheet for the log if it has none.
func (t Tables) Patch(workbook []byte, words paper.Style) ([]byte, error) {
	read, problems := ReadFile(t.Vehicles.File, workbook)
	if before := read.Vehicles; problems != nil || before == nil || before.Sheet != t.Vehicles.Sheet || len(before.Rows) != len(t.Vehicles.Rows) {
		return nil, errors.New("the vehicles are not those of the workbook")
	}
	var book annex.Book
	t.Vehicles.addChanges(&book, read.Vehicles, vehicleHeaders)
	switch {
	case t.Log != nil && read.Log != nil:
		t.Log.addChanges(&book, read.Log, logHeaders)
	case t.Log != nil:
		// It has just been read.
		present, _ := sheet.Read(workbook, sheet.Options{})
		name := words.Text("roster_sheet_log")
		for slices.ContainsFunc(present.Sheets, func(other sheet.Sheet) bool { return strings.EqualFold(other.Name, name) }) {
			name += "+"
		}
		t.Log.addChanges(&book, &Table{Sheet: name}, logHeaders)
		book.Sheets[1].Columns = slices.Repeat([]annex.Column{{Width: 16}}, len(t.Log.Rows[t.Log.Header]))
	}
	return annex.WriteXLSX(book, workbook)
}

func (t *Table) addChanges(book *annex.Book, before *Table, glossary sheet.Glossary) {
	typed := t.typed(glossary, 0)
	values := append([][]any{mapped(typed.Heads, func(head string) any { return head })}, typed.Rows...)
	changes := make([][]annex.Cell, max(len(t.Rows), len(before.Rows)))
	for row := range changes {
		changes[row] = make([]annex.Cell, max(len(typed.Heads), len(before.rowAt(row))))
		for at := range changes[row] {
			text, old := sheet.Row{Cells: t.rowAt(row)}.Cell(at), sheet.Row{Cells: before.rowAt(row)}.Cell(at)
			if text == old {
				continue
			}
			change := &changes[row][at]
			if change.Value = ""; text != "" {
				change.Value = values[row][at]
			}
			if strings.Contains(old, ":") {
				// A format for times would take the hours for days.
				change.Style = book.Style(annex.Style{})
			}
		}
	}
	book.Sheets = append(book.Sheets, annex.Sheet{Name: before.Sheet, Rows: changes})
}

func (t *Table) rowAt(row int) []string {
	if row < len(t.Rows) {
		return t.Rows[row]
	}
	return nil
}
