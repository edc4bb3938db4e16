package fleet

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// Change sets what is given of one vehicle's state.
//
//ts:name VehicleChange
type Change struct {
	ID         string   `json:"id"`
	Hours      *float64 `json:"hours,omitempty"`
	HoursOnEnd *float64 `json:"hours_on_end,omitempty"`
	Away       *bool    `json:"away,omitempty"`
	// Pin is an area, "reserve", or empty for none.
	Pin *string `json:"pin,omitempty"`
}

// CrewChange sets what is given of a crew, and adds it if it is new.
type CrewChange struct {
	ID      string    `json:"id"`
	Driver  *string   `json:"driver,omitempty"`
	Phone   *string   `json:"phone,omitempty"`
	Members *string   `json:"members,omitempty"`
	Prefers *[]string `json:"prefers,omitempty"` // ts?: string[]
	Away    *bool     `json:"away,omitempty"`
	Pin     *string   `json:"pin,omitempty"`
	Remove  bool      `json:"remove,omitempty"`
}

// Changes are made at one go.
//
//ts:name FleetChanges
type Changes struct {
	Vehicles []Change     `json:"changes,omitempty"`
	Crews    []CrewChange `json:"crew_changes,omitempty"`
	// Correction is for a day that is closed.
	Correction *Correction `json:"correction,omitempty"`
}

// Changed is the tables that changes leave, and the roster to stay close to from then on.
//
//ts:name FleetChanged
type Changed struct {
	Tables
	Earlier *Earlier `json:"earlier,omitempty"`
}

// Change gives the vehicles, the crews and the log with the changes made.
func (in Input) Change(changes Changes) (Changed, []model.Problem) {
	day, problems := in.Read()
	if day == nil {
		return Changed{}, problems
	}
	earlier := in.Earlier
	if day.records() == nil {
		earlier = changes.holding(day)
	}
	if changes.Correction != nil {
		var hours Change
		if in.Log, hours, problems = in.correct(day, *changes.Correction); problems != nil {
			return Changed{}, problems
		}
		changes.Vehicles = append(slices.Clip(changes.Vehicles), hours)
	}
	if in.Vehicles, problems = in.Vehicles.Changed(changes.Vehicles, in.Language); problems != nil {
		return Changed{}, problems
	}
	for _, change := range changes.Crews {
		in.Crews = in.changeCrew(day, change)
		if day, problems = in.Read(); day == nil {
			return Changed{}, problems
		}
	}
	_, problems = in.Read()
	return Changed{Tables{Vehicles: in.Vehicles, Crews: in.Crews, Log: in.Log}, earlier}, problems
}

// holding gives what of the day's roster should outlast the changes. A loss or a pin moves as little as it can.
// Anything else may allow a better roster.
func (c Changes) holding(day *Day) *Earlier {
	narrows := func(away *bool, pin *string) bool { return away != nil && *away || pin != nil && *pin != "" }
	if len(day.Areas) == 0 || slices.ContainsFunc(c.Vehicles, func(v Change) bool { return !narrows(v.Away, v.Pin) }) {
		return nil
	}
	assignments := day.Plan().Assignments
	if slices.ContainsFunc(c.Crews, func(crew CrewChange) bool { return !narrows(crew.Away, crew.Pin) }) {
		for _, assignment := range assignments {
			for i := range assignment.Jobs {
				assignment.Jobs[i].Crew = nil
			}
		}
	}
	return &Earlier{day.When, assignments}
}

func (in Input) changeCrew(day *Day, change CrewChange) *Table {
	crews, row := in.Crews.edit(crewKind(), in.words()), 0
	if at := slices.IndexFunc(day.Crews, func(c Crew) bool { return c.ID == change.ID }); at >= 0 {
		row = day.Crews[at].row
	}
	if change.Remove {
		if row > 0 {
			crews.removeRow(row)
		}
		return crews.Table
	}
	if row == 0 {
		row = crews.addRow()
		crews.set(row, "id", change.ID)
	}
	var prefers *string
	if change.Prefers != nil {
		prefers = new(joinList(*change.Prefers))
	}
	for i, text := range []*string{change.Driver, change.Phone, change.Members, prefers, change.Pin} {
		crews.setText(row, []string{"driver", "phone", "members", "prefers", "pin"}[i], text)
	}
	if change.Away != nil {
		crews.setAway(row, *change.Away)
	}
	return crews.Table
}

// Changed gives a table of vehicles with the changes made and every other cell as it was. Changes for
// other vehicles are passed over.
func (t *Table) Changed(changes []Change, language string) (*Table, []model.Problem) {
	day, problems := Input{Tables: Tables{Vehicles: t}}.Read()
	if day == nil {
		return nil, problems
	}
	e := t.edit(vehicleKind(), paper.Style{Language: language})
	for _, change := range changes {
		v := day.vehicle(change.ID)
		if v.row == 0 {
			if at := slices.IndexFunc(e.Absent, func(c Change) bool { return c.ID == change.ID }); at >= 0 {
				absent := &e.Absent[at]
				absent.Hours, absent.HoursOnEnd = cmp.Or(change.Hours, absent.Hours), cmp.Or(change.HoursOnEnd, absent.HoursOnEnd)
			}
			continue
		}
		e.setNumber(v.row, "hours", change.Hours)
		e.setNumber(v.row, "hours_on_end", change.HoursOnEnd)
		if change.Away != nil && *change.Away != v.Away {
			e.setAway(v.row, *change.Away)
		}
		if change.Pin != nil && *change.Pin == Reserve {
			change.Pin = new(e.words.Text("roster_duty_reserve"))
		}
		e.setText(v.row, "pin", change.Pin)
	}
	if _, problems := (Input{Tables: Tables{Vehicles: e.Table}}).Read(); problems != nil {
		return nil, problems
	}
	return e.Table, nil
}

// editor changes a copy of a table. A column that it lacks is added, headed in the language.
type editor struct {
	*Table
	kind
	words   paper.Style
	columns map[string]column
	width   int
}

// edit begins a table if t is nil.
func (t *Table) edit(k kind, words paper.Style) *editor {
	if t == nil {
		t = newTable(words, k.firstHeads)
	}
	e := &editor{Table: new(*t), kind: k, words: words, columns: t.columns(k.headers)}
	e.Absent = slices.Clone(t.Absent)
	e.Rows = mapped(t.Rows, func(cells []string) []string {
		e.width = max(e.width, len(cells))
		return append([]string{}, cells...)
	})
	return e
}

func (e *editor) addRow() int {
	e.Rows = append(e.Rows, []string{})
	return len(e.Rows) - 1
}

func (e *editor) removeRow(row int) { e.Rows = slices.Delete(e.Rows, row, row+1) }

func (e *editor) put(row, at int, text string) {
	cells := &e.Rows[row]
	*cells = append(*cells, make([]string, max(0, at+1-len(*cells)))...)
	(*cells)[at] = text
}

func (e *editor) set(row int, meaning, text string) {
	if _, has := e.columns[meaning]; !has {
		if text == "" {
			return
		}
		e.columns[meaning] = column{at: e.width}
		e.put(e.Header, e.width, e.words.Text("roster_head_"+cmp.Or(e.heads[meaning], meaning)))
		e.width++
	}
	e.put(row, e.columns[meaning].at, text)
}

func (e *editor) setText(row int, meaning string, text *string) {
	if text != nil {
		e.set(row, meaning, *text)
	}
}

func (e *editor) setNumber(row int, meaning string, number *float64) {
	if number != nil {
		e.set(row, meaning, e.style().Number(*number, 3))
	}
}

func (e *editor) setAway(row int, away bool) {
	e.set(row, "available", e.words.Text(map[bool]string{true: "roster_no", false: "roster_yes"}[away]))
}

// joinList and splitList put semicolons between names. Commas do in a cell that has none.
func joinList(names []string) string {
	if len(names) == 1 && strings.Contains(names[0], ",") {
		return names[0] + ";"
	}
	return strings.Join(names, "; ")
}

func splitList(text string) []string {
	separator := ","
	if strings.Contains(text, ";") {
		separator = ";"
	}
	return slices.DeleteFunc(mapped(strings.Split(text, separator), strings.TrimSpace), func(name string) bool { return name == "" })
}

// style writes numbers with the table's own decimal mark.
func (t *Table) style() paper.Style {
	if t.DecimalComma {
		return paper.Style{Language: "pt"}
	}
	return paper.Style{}
}
