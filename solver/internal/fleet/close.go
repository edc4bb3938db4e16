package fleet

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/output/handout/paper"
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
}

// Close gives the changes that end the day, for the assignment at one of the [Levels]. A vehicle
// that served an area gains its hours, or with no areas a shift. All others have rested.
func (d *Day) Close(r *Roster, level int) (changes []Change) {
	worked := map[string]float64{}
	for a, area := range d.Areas {
		worked[r.Assignments[level].Jobs[a].Vehicle] = cmp.Or(area.Hours, d.Limits.ShiftHours)
	}
	for _, entry := range r.Vehicles {
		hours, didWork := worked[entry.ID]
		if len(d.Areas) == 0 {
			hours, didWork = d.Limits.ShiftHours, entry.Duty == Works
		}
		if didWork {
			changes = append(changes, Change{ID: entry.ID, Hours: new(entry.Hours + hours), HoursOnEnd: new(entry.HoursOnEnd + hours)})
		} else if entry.HoursOnEnd > 0 {
			changes = append(changes, Change{ID: entry.ID, HoursOnEnd: new(0.0)})
		}
	}
	return changes
}

// Changed gives a table of vehicles with the changes made and every other cell as it was. A column
// that it lacks is added, headed in the language. Changes for other vehicles are passed over.
func (t *Table) Changed(changes []Change, language string) (*Table, []model.Problem) {
	day, problems := Read(Tables{Vehicles: t}, nil)
	if day == nil {
		return nil, problems
	}
	changed, words, width := *t, paper.Style{Language: language}, 0
	changed.Rows = make([][]string, len(t.Rows))
	for row, cells := range t.Rows {
		changed.Rows[row], width = append([]string{}, cells...), max(width, len(cells))
	}
	put := func(row, at int, text string) {
		cells := &changed.Rows[row]
		*cells = append(*cells, make([]string, max(0, at+1-len(*cells)))...)
		(*cells)[at] = text
	}
	columns := t.columns(vehicleHeaders)
	set := func(row int, meaning, text string) {
		if _, has := columns[meaning]; !has {
			columns[meaning] = column{at: width}
			put(t.Header, width, words.Text("roster_head_"+meaning))
			width++
		}
		put(row, columns[meaning].at, text)
	}
	for _, change := range changes {
		at := slices.IndexFunc(day.Vehicles, func(v Vehicle) bool { return v.ID == change.ID })
		if at < 0 {
			continue
		}
		vehicle := day.Vehicles[at]
		if change.Hours != nil {
			set(vehicle.row, "hours", t.style().Number(*change.Hours, 2))
		}
		if change.HoursOnEnd != nil {
			set(vehicle.row, "hours_on_end", t.style().Number(*change.HoursOnEnd, 2))
		}
		if change.Away != nil && *change.Away != vehicle.Away {
			set(vehicle.row, "available", words.Text(map[bool]string{true: "roster_no", false: "roster_yes"}[*change.Away]))
		}
	}
	if _, problems := Read(Tables{Vehicles: &changed}, nil); problems != nil {
		return nil, problems
	}
	return &changed, nil
}

// style writes numbers with the table's own decimal mark.
func (t *Table) style() paper.Style {
	if t.DecimalComma {
		return paper.Style{Language: "pt"}
	}
	return paper.Style{}
}
