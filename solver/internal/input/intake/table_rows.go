package intake

import (
	"cmp"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

const totalWords sheet.Glossary = "total,totals,totais,totales,subtotal,grand,sum,soma,suma"

// rowReader turns a table's rows into records.
type rowReader struct {
	*table
	kind string
	ids  *idMaker
	style
	schools impliedSchools
	// values are those of the row in hand, by their fields.
	values map[string]string
	// unnamed counts the places that were given an id.
	unnamed int
	// further has a pupil's other rows, by the number of the row of their home.
	further map[int][]furtherRow
	// hasShifts marks the schools that have a row for each shift.
	hasShifts map[string]bool
	// namesByPlace is true if only their places tell the rows' schools apart.
	namesByPlace bool
	// personal are the columns for [rowReader.personOf].
	personal []*column
}

func newRowReader(t *table, kind string, ids *idMaker) *rowReader {
	return &rowReader{table: t, kind: kind, ids: ids, style: t.chooseStyle(), values: map[string]string{}}
}

func (r *rowReader) sourceOf(row sheet.Row) model.Source {
	source := r.source
	if r.areFeatures {
		source.Feature = row.Number
	} else {
		source.Row = row.Number
	}
	return source
}

func (r *rowReader) readAll() {
	rows := slices.DeleteFunc(slices.Clone(r.rows), r.isNotAPlace)
	rows = r.withoutSums(rows)
	r.findSchools(rows)
	r.hasShifts = r.noteShifts(rows)
	r.noteColumns()
	rows = r.joinFurtherRows(rows)
	short := 0
	for _, row := range rows {
		if row.Written < r.header.Written {
			short++
		}
	}
	for _, row := range rows {
		// Some programs leave off the empty cells at the end of every row.
		if row.Written < min(r.header.Written, len(r.header.Cells)) && short*2 < len(rows) && !row.Misquoted {
			r.parsed.problems.warn(r.sourceOf(row), message("table_row_short", model.Values{"cells": row.Written, "columns": r.header.Written}))
		}
		r.readRow(row)
	}
	if r.unnamed > 0 && r.meant["id"] != nil {
		r.parsed.problems.warn(r.source, message("table_ids_made", model.Values{"count": r.unnamed}))
	}
	if r.kind == kindBus && !r.placed() {
		r.parsed.problems.warn(r.source, message("table_buses_at_school", nil))
	}
}

func (r *rowReader) noteColumns() {
	for _, col := range r.columns {
		field := col.meaning
		switch field {
		case columnExtra, "shift", "needs":
			field = r.extraNames[col.index]
		case "door", "pickup":
			field = "walk"
		}
		if r.kind == kindPupil || r.kind == kindMixed {
			r.parsed.tables.columns[sheetField{r.source.Sheet, field}] = true
		}
	}
}

func (r *rowReader) cell(row sheet.Row, field string) string {
	if col := r.meant[field]; col != nil && !isBlank(row.Cell(col.index)) {
		return row.Cell(col.index)
	}
	return ""
}

// isNotAPlace is true of a repeated header, a total, and a note on a row of its own.
func (r *rowReader) isNotAPlace(row sheet.Row) bool {
	filled, first := 0, ""
	for _, cell := range row.Cells {
		if !isBlank(cell) && strings.Trim(cell, "-=_`* ") != "" {
			filled, first = filled+1, cmp.Or(first, cell)
		}
	}
	if filled == 0 || slices.Equal(row.Cells, r.header.Cells) {
		return true
	}
	word, _, _ := strings.Cut(sheet.Fold(first), " ")
	given := func(fields ...string) bool {
		return slices.ContainsFunc(fields, func(field string) bool { return r.cell(row, field) != "" })
	}
	isTotal := totalWords.Has(word) && (word != "grand" || strings.Contains(sheet.Fold(first), "total")) &&
		(slices.Contains([]string{"total", "totals", "subtotal"}, squeezed(first)) && r.cell(row, "name") != first || !given("lon", "lat", "position", "address", "stop"))
	// A name or id alone may be a pupil of whom no more is known, and who must be listed as unserved.
	isNote := filled == 1 && len(r.columns) > 1 && !row.Misquoted && !given("address", "position") &&
		(r.kind != kindPupil || !given("name", "first_name", "last_name", "id") || strings.Contains(first, ":") || given("id") && strings.Contains(first, " "))
	if r.areFeatures || !isTotal && !isNote {
		return false
	}
	r.skip(r.sourceOf(row), message("table_row_skipped", model.Values{"text": excerpt(first)}))
	return true
}

// personOf gives what tells namesakes apart in a list with no ids: a date of birth, or the number of a document.
func (r *rowReader) personOf(row sheet.Row) (text string) {
	if r.personal == nil {
		const personalWords sheet.Glossary = "cpf nis rg dni curp upn dob birth birthdate nascimento nacimiento"
		r.personal = slices.DeleteFunc(slices.Clone(r.columns), func(col *column) bool { return !slices.ContainsFunc(headerWords(col.header), personalWords.Has) })
	}
	for _, col := range r.personal {
		text += row.Cell(col.index) + "\n"
	}
	return text
}

// fault says why a row's cells cannot be trusted to stand under their headers.
func (r *rowReader) fault(row sheet.Row) *model.Message {
	switch {
	case row.Misquoted:
		return &model.Message{Code: "table_row_misquoted"}
	case r.header.Written > 1 && len(row.Cells) > r.header.Written:
		return new(message("table_row_long", model.Values{"cells": len(row.Cells), "columns": r.header.Written}))
	}
	return nil
}

// takeValues fills r.values from a row.
func (r *rowReader) takeValues(row sheet.Row) {
	v := r.values
	clear(v)
	for field, col := range r.meant {
		if cell := row.Cell(col.index); !isBlank(cell) {
			v[field] = r.plain(col, cell)
		}
	}
	for _, owner := range []string{"", "school_"} {
		r.takeBellPairs(owner)
		if pair := v[owner+"position"]; pair != "" && v[owner+"lon"] == "" && v[owner+"lat"] == "" {
			lat, lon, lonFirst := splitPair(pair)
			if lonFirst || r.lonFirst {
				lat, lon = lon, lat
			}
			v[owner+"lon"], v[owner+"lat"] = cmp.Or(lon, pair), lat
		}
		// Programs that fail to find an address write zeros.
		if v[owner+"address"] != "" && strings.Trim(v[owner+"lon"]+v[owner+"lat"], "0.") == "" {
			v[owner+"lon"], v[owner+"lat"] = "", ""
		}
		// No school starts in the small hours or ends before it starts: these are on a 12-hour clock.
		if start := v[owner+"start"]; start >= "01" && start < "04" && !strings.ContainsAny(r.cell(row, owner+"start"), "aA") {
			v[owner+"start"] = cmp.Or(plainBell(start+"pm"), start)
		}
		if end := v[owner+"end"]; end >= "01" && end < max("04", min("07", v[owner+"start"])) && !strings.ContainsAny(r.cell(row, owner+"end"), "aA") {
			v[owner+"end"] = cmp.Or(plainBell(end+"pm"), end)
		}
	}
	if number := v["house_number"]; number != "" && v["address"] != "" && !slices.Contains(strings.Fields(sheet.Fold(v["address"])), number) {
		if r.meant["house_number"].index < r.meant["address"].index {
			v["address"] = number + " " + v["address"]
		} else {
			v["address"] += ", " + number
		}
	}
	if first := cmp.Or(v["first_name"], v["name"]); v["last_name"] != "" && !strings.Contains(v["name"], v["last_name"]) || v["name"] == "" {
		v["name"] = strings.TrimSpace(first + " " + v["last_name"])
	}
	if r.namesByPlace {
		r.nameSchoolByPlace()
	}
	for _, need := range needsIn(v["needs"]) {
		v[need] = "true"
	}
	if v["wheelchair"] == "" && v["equipment"] != "" && slices.Contains(needsIn(v["equipment"]), "wheelchair") {
		v["wheelchair"] = "true"
	}
	if v["door"] == "true" || pickupWords.Meaning(squeezed(v["pickup"])) == "door" {
		v["walk"] = "0"
	}
	r.takeWeekValues(row)
}

func (r *rowReader) readRow(row sheet.Row) {
	r.takeValues(row)
	v, source, kind := r.values, r.sourceOf(row), r.kind
	if kind == kindMixed {
		kind = cmp.Or(kindOfCell(v["kind"]), v["kind"])
	}
	if r.listsBells(kind) && r.fault(row) == nil {
		r.addBells(r.record(row, kind))
		return
	}
	if id := cmp.Or(v["id"], v["name"]); r.hasShifts[id] && id != "" && v["shift"] != "" {
		v["id"] = withShift(id, v["shift"])
	}
	if r.schools.apply(v); v["id"] == "" {
		v["id"] = madeID(kind, v)
		mayBeCopy := r.ids.repeats(kind, v["id"]+"\n"+r.personOf(row))
		if r.unnamed++; r.ids.repeats(kind, v["id"]) {
			if v["id"] = r.ids.unique(kind, v["id"]); v["name"] != "" && kind != kindStop && mayBeCopy {
				r.parsed.problems.warn(source, message("table_name_repeated", model.Values{"text": excerpt(v["name"])}))
			}
		}
	} else if kind == kindStop && r.ids.repeats(kind, v["id"]) && v["pupils"] == "" {
		// Lists of stops often give both sides of a street one id, and nobody's journey depends on it.
		was := v["id"]
		v["id"] = r.ids.unique(kind, was)
		r.parsed.problems.warn(source, message("table_stop_renamed", model.Values{"id": excerpt(was), "new": excerpt(v["id"])}))
	}
	fault := cmp.Or(r.fault(row), r.addFurtherRows(row))
	if fault != nil && kind != kindPupil || kind == "" {
		r.parsed.Summary.Skipped++
		r.parsed.problems.fail(source, named(v["id"], cmp.Or(fault, &model.Message{Code: "table_row_kindless"})))
		return
	}
	if kind == kindBus && !r.placed() {
		v["address"] = atFirstSchool
	}
	if kind == kindPupil && v["aide"] != "" {
		// Among several kinds, one column has a bus's aide and a pupil's own.
		v["attendant"], v["aide"] = cmp.Or(v["attendant"], plainValue("attendant", v["aide"])), ""
	}
	if door := v["door"]; door != "" && door != "true" && door != "false" && fault == nil {
		_, wrong := parseFlag(door)
		fault = about(wrong, r.meant["door"].header, door)
	}
	r.warnOfDefaults(row, kind)
	pupils := len(r.parsed.pupils)
	r.add(r.record(row, kind))
	if fault != nil && len(r.parsed.pupils) > pupils {
		r.parsed.pupils[pupils].unplaced = fault
	}
}

// record gives the row in hand, without the values that only served to make others.
func (r *rowReader) record(row sheet.Row, kind string) *record {
	values := map[string]string{}
	for field, text := range r.values {
		switch field {
		case "position", "house_number", "first_name", "last_name", "pickup", "door", "shift", "needs", "bells":
		default:
			if text != "" && !strings.HasPrefix(field, "school_") {
				values[field] = text
			}
		}
	}
	values["kind"] = kind
	for _, col := range r.columns {
		if cell := row.Cell(col.index); kind == kindPupil && cell != "" && among(col.meaning, "extra shift needs") {
			values[r.extraNames[col.index]] = cell
		}
	}
	return recordOf(values, r.sourceOf(row))
}

// idMaker keeps the ids of a file apart.
type idMaker struct{ used map[placeKey]int }

func newIDs() *idMaker { return &idMaker{used: map[placeKey]int{}} }

func (m *idMaker) repeats(kind, id string) bool {
	m.used[placeKey{kind, id}]++
	return m.used[placeKey{kind, id}] > 1
}

func (m *idMaker) unique(kind, id string) string {
	return id + "-" + strconv.Itoa(m.used[placeKey{kind, id}])
}

// madeID gives an id that stays the same when rows are sorted or added, so that edits and last term's
// plan still mean the same place. A pupil's does not give the name away.
func madeID(kind string, v map[string]string) string {
	id := v["name"]
	if id == "" || kind == kindPupil {
		hash := fnv.New64a()
		hash.Write([]byte(cmp.Or(sheet.Fold(id), v["address"]+v["lon"]+v["lat"]+v["stop"]+v["seats"]) + "\n" + v["school"]))
		code := strconv.FormatUint(hash.Sum64()|1<<63, 36)
		id = kind + "-" + code[len(code)-locality.MadeIDDigits:]
	}
	return id
}
