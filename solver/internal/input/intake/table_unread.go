package intake

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// UnreadColumn is one that may hold something for which a default stands in.
type UnreadColumn struct {
	Source model.Source
	// Key is that of the reading which settles it.
	Key, Header string
	// Meanings are what it may hold, the likeliest first.
	Meanings []string
}

// Question is a warning, so that a list with a column of no importance can still be planned.
func (u UnreadColumn) Question() model.Problem {
	const topics sheet.Glossary = "needs wheelchair needs_aide attendant door kerb must_be_met,cost cost_per_day cost_per_km," +
		"bells start end school_bells school_start school_end,order time"
	values := model.Values{
		"column": u.Header, "key": u.Key, "file": u.Source.File, "meaning": u.Meanings[0], "meanings": strings.Join(u.Meanings, ","), "seats": model.StandardSeats,
	}
	return model.Problem{Source: u.Source, Message: message("table_unread_"+cmp.Or(topics.Meaning(u.Meanings[0]), u.Meanings[0]), values)}
}

// noteUnread keeps the columns to ask about. One that the user has settled, or has been offered, is not among them.
func (t *table) noteUnread(kind string) {
	asksForSeats := false
	for _, col := range t.columns {
		key := t.columnKey(col)
		if _, given := t.reading[key]; given || col.meaning != columnExtra || slices.Contains(t.offered, col.header) {
			continue
		}
		if meanings := t.suspects(col, kind); meanings != nil {
			// Without seats, nothing else about a bus matters as much.
			if at := slices.Index(meanings, "seats"); at > 0 && !cluesFor(kindBus)[0].isHintedBy(clueWords(col.header)) {
				meanings[0], meanings[at] = meanings[at], meanings[0]
			}
			asksForSeats = asksForSeats || meanings[0] == "seats"
			t.parsed.tables.unread = append(t.parsed.tables.unread, UnreadColumn{t.source, key, col.header, meanings})
		}
	}
	if kind == kindBus && t.lacks("seats") && !asksForSeats && !t.holdsBackNew() {
		t.parsed.problems.warn(t.source, message("table_seats_assumed", model.Values{"seats": model.StandardSeats}))
	}
}

// askOfUnread leaves out what the other files have made needless.
func (a *assembly) askOfUnread() {
	lacksBells := slices.ContainsFunc(a.problems.kept, func(p model.Problem) bool {
		return among(p.Code, "start_bell_assumed end_bell_assumed shift_bells_assumed")
	})
	hasChairs := slices.ContainsFunc(a.district.Pupils, func(p model.Pupil) bool { return p.Wheelchair })
	isNeedless := func(meaning string) bool {
		_, name := splitOwner(meaning)
		return among(name, "start end bells") && !lacksBells || meaning == "wheelchairs" && !hasChairs
	}
	for _, file := range a.files {
		if file.tables == nil {
			continue
		}
		for _, col := range file.tables.unread {
			if col.Meanings = slices.DeleteFunc(slices.Clone(col.Meanings), isNeedless); len(col.Meanings) > 0 {
				a.problems.add(col.Question())
			}
		}
	}
}

// warnOfDefaults is for a row whose cells leave to a default what the table seems to give.
func (r *rowReader) warnOfDefaults(row sheet.Row, kind string) {
	v := r.values
	warn := func(code, field string) {
		values := model.Values{"id": excerpt(cmp.Or(v["name"], v["id"])), "column": r.meant[field].header, "value": excerpt(r.cell(row, field))}
		values["seats"], values["time"] = model.StandardSeats, v[field]
		r.parsed.problems.warn(r.sourceOf(row), message(code, values))
	}
	if kind == kindBus && r.meant["seats"] != nil && v["seats"] == "" {
		warn("table_seats_blank", "seats")
	}
	for _, field := range []string{"notes", "alert", "equipment"} {
		if kind == kindPupil && v["wheelchair"] != "true" && v[field] != "" && mentionsWheelchair(v[field]) {
			warn("table_wheelchair_mentioned", field)
			break
		}
	}
	for _, field := range []string{"start", "end"} {
		// A spreadsheet holds both 9.50 and nine and a half as 9.5.
		if cell := strings.Replace(r.cell(row, field), ",", ".", 1); strings.HasSuffix(cell, ".5") && cell != "0.5" && isNumeric(cell) {
			warn("table_bell_decimal", field)
		}
	}
}

// warnOfFormulas is for a workbook that a program wrote without working out its formulas.
func (t *table) warnOfFormulas(unsaved []annex.CellAt) {
	for _, col := range t.columns {
		at := slices.IndexFunc(unsaved, func(cell annex.CellAt) bool { return cell.Column == col.index && cell.Row > t.header.Number })
		if at >= 0 && col.meaning != columnIgnored {
			source := t.source
			source.Row = unsaved[at].Row
			t.parsed.problems.warn(source, message("table_formula_unsaved", model.Values{"column": col.header}))
		}
	}
}
