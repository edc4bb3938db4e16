package intake

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/model"
)

// campus is a school as people speak of it. To the planner each of its shifts is a school.
type campus struct {
	id, name string
	shifts   []*shift
	// asked are the shifts that its pupils name, each as it is first written.
	asked []string
	// column is the header under which they do so.
	column string
}

type shift struct {
	*model.School
	label string
	// file is the one to add the school to, if no row or edit gives it.
	file *Parsed
	// isGuessed is true if nothing says that the school's bells are those of this shift.
	isGuessed bool
}

// campuses joins schools, tables of bells and riders on school and shift.
type campuses struct {
	*assembly
	all   []*campus
	index *nameIndex
	// byID has a campus under its own id, and those of its shifts.
	byID map[string]*campus
}

// joinShifts gives schools the bells of other tables, and riders the school of their shift.
func (a *assembly) joinShifts() {
	if !slices.ContainsFunc(a.files, (*Parsed).tellsOfShifts) {
		return
	}
	cs := &campuses{assembly: a, index: newNameIndex(), byID: map[string]*campus{}}
	for _, file := range a.files {
		for i := range file.schools {
			cs.add(&file.schools[i], file.tables.shifts.labels[file.schools[i].Source])
		}
	}
	for _, file := range a.files {
		for _, bells := range file.tables.shifts.bells {
			cs.takeBells(bells, file.tables.shifts.labels[bells.Source])
		}
	}
	cs.eachRider(func(c *campus, _ *model.Pupil, label, column string) {
		if label != "" && !slices.ContainsFunc(c.asked, func(other string) bool { return shiftKey(other) == shiftKey(label) }) {
			c.asked, c.column = append(c.asked, label), column
		}
	})
	for _, c := range cs.all {
		cs.provideShifts(c)
		cs.finish(c)
		c.group()
	}
	cs.eachRider(func(c *campus, rider *model.Pupil, label, _ string) { c.enrol(rider, label) })
	// Adding to a file's schools may move them, so it comes last.
	a.shifts = map[string][]string{}
	for _, c := range cs.all {
		var ids []string
		for _, s := range c.shifts {
			if ids = append(ids, s.ID); s.file != nil {
				s.file.schools = append(s.file.schools, *s.School)
			}
		}
		if len(ids) > 1 {
			a.shifts[looseName(c.id)], a.shifts[looseName(c.name)] = ids, ids
		}
	}
}

// shiftsOf gives the shifts of the school with an id or name, less any that has it as its own id.
func (a *assembly) shiftsOf(school string) []string {
	return slices.DeleteFunc(slices.Clone(a.shifts[looseName(school)]), func(id string) bool { return id == school })
}

func (p *Parsed) tellsOfShifts() bool {
	return p.tables != nil && len(p.tables.shifts.columns)+len(p.tables.shifts.labels)+len(p.tables.shifts.bells) > 0
}

// add takes schools of one name for shifts of one, unless they have ids of their own and lie apart.
func (cs *campuses) add(school *model.School, label string) {
	const sameGroundsM = 200
	id := strings.TrimSuffix(school.ID, withShift("", label))
	name := cmp.Or(school.Name, id)
	c := cs.byID[id]
	if other := cs.byID[cs.index.find(name)]; c == nil && other != nil && geo.Distance(other.shifts[0].At, school.At) < sameGroundsM {
		c = other
	}
	if c == nil {
		c = &campus{id: id, name: name}
		cs.all, cs.byID[id] = append(cs.all, c), c
		cs.index.add(id, name)
	}
	c.shifts, cs.byID[school.ID] = append(c.shifts, &shift{School: school, label: label}), c
}

func (cs *campuses) called(name string) *campus {
	return cmp.Or(cs.byID[name], cs.byID[cs.index.find(name)])
}

// eachRider passes over those whose school an edit has chosen.
func (cs *campuses) eachRider(visit func(c *campus, rider *model.Pupil, label, column string)) {
	for _, file := range cs.files {
		state := &file.tables.shifts
		one := func(rider *model.Pupil) {
			c := cs.called(rider.School)
			if rider.School == "" && len(cs.all) == 1 {
				c = cs.all[0]
			}
			if c == nil || cs.schoolChosen[rider.Source] && c.has(rider.School) {
				return
			}
			label, column := "", state.columns[rider.Source.Sheet]
			if column != "" {
				label = cmp.Or(rider.Extra[column], state.labels[rider.Source])
			}
			if isBlank(label) {
				label = ""
			}
			visit(c, rider, label, column)
		}
		for i := range file.pupils {
			one(&file.pupils[i].Pupil)
		}
		for i := range file.stops {
			if file.stops[i].Pupils > 0 {
				one(&file.stops[i].rider)
			}
		}
	}
}

func (c *campus) has(id string) bool {
	return slices.ContainsFunc(c.shifts, func(s *shift) bool { return s.ID == id })
}

func (c *campus) find(fits func(*shift) bool) *shift {
	if at := slices.IndexFunc(c.shifts, fits); at >= 0 {
		return c.shifts[at]
	}
	return nil
}

func (c *campus) labelled(label string) *shift {
	return c.find(func(s *shift) bool { return s.label != "" && shiftKey(s.label) == shiftKey(label) })
}

// isFree is true of a school that is not yet known as a shift that anybody asks for, or that is named for a time of day.
func (c *campus) isFree(s *shift) bool {
	isAsked := slices.ContainsFunc(c.asked, func(label string) bool { return shiftKey(label) == shiftKey(s.label) })
	return s.label == "" || !isAsked && !shiftWords.Has(shiftKey(s.label))
}

// split adds a shift at the same place, with no bells yet.
func (cs *campuses) split(c *campus, label string) *shift {
	first := c.shifts[0]
	school := *first.School
	school.ID, school.Name, school.Main = withShift(c.id, label), c.name, new(false)
	school.Start, school.End, school.DayBells = 0, 0, nil
	s := &shift{School: &school, label: label}
	for _, file := range cs.files {
		if file.Summary.Name == first.Source.File {
			s.file = file
		}
	}
	c.shifts, cs.byID[school.ID] = append(c.shifts, s), c
	return s
}

// takeBells gives a row of bells to its school. A further row for one school is a further shift.
func (cs *campuses) takeBells(bells model.School, label string) {
	c := cmp.Or(cs.called(bells.ID), cs.called(bells.Name))
	values := model.Values{"school": excerpt(cmp.Or(bells.Name, bells.ID))}
	if c == nil {
		cs.problems.warn(bells.Source, message("table_bells_unmatched", values))
		return
	}
	s := cmp.Or(c.labelled(label), c.find(func(s *shift) bool {
		return (s.label == "" || label == "") && (s.Start == 0 || s.Start == bells.Start || timeOfDay(s.School) == timeOfDay(&bells))
	}))
	if s == nil && label == "" && cs.hasOneRow(bells) {
		s = c.shifts[0]
	} else if s == nil {
		s = cs.split(c, cmp.Or(label, bellText(bells.Start)))
	}
	s.label = cmp.Or(s.label, label)
	if !lendBells(&bells, s.School) && cs.editsOf(s.ID)["start"]+cs.editsOf(s.ID)["end"] == "" {
		values["file"] = s.Source.File
		cs.problems.warn(bells.Source, message("table_bells_overruled", values))
	}
	s.Start, s.End, s.Grades = cmp.Or(s.Start, bells.Start), cmp.Or(s.End, bells.End), cmp.Or(s.Grades, bells.Grades)
	if s.Group = cmp.Or(s.Group, bells.Group); s.DayBells == nil {
		s.DayBells = bells.DayBells
	}
}

func (cs *campuses) hasOneRow(bells model.School) bool {
	rows := 0
	for _, file := range cs.files {
		for _, other := range file.tables.shifts.bells {
			rows += ints.OneIf(other.ID == bells.ID && other.Name == bells.Name)
		}
	}
	return rows == 1
}

func bellText(bell model.Clock) string { return bell.String()[:len("00:00")] }

// timeOfDay gives the shift that a school's bells look like, or "" if it has none.
func timeOfDay(school *model.School) string {
	const hour = 3600
	switch {
	case school.Start == 0:
		return ""
	case school.Start >= 17*hour:
		return eveningShift
	case school.Start >= 11*hour:
		return afternoonShift
	case school.End >= 14*hour:
		return fullShift
	}
	return morningShift
}

// provideShifts finds or makes a school for each shift that pupils name: by its name, else by its bells.
func (cs *campuses) provideShifts(c *campus) {
	rank := func(label string) int {
		return slices.Index([]string{eveningShift, afternoonShift, fullShift, morningShift}, shiftKey(label))
	}
	slices.SortFunc(c.asked, func(p, q string) int { return cmp.Or(rank(q)-rank(p), strings.Compare(shiftKey(p), shiftKey(q))) })
	claim := func(fits func(key, bells string) bool) {
		for _, label := range c.asked {
			key := shiftKey(label)
			if s := c.find(func(s *shift) bool { return c.isFree(s) && fits(key, timeOfDay(s.School)) }); s != nil && c.labelled(label) == nil {
				s.label, s.isGuessed = label, !shiftWords.Has(key) && len(c.asked) > 1
			}
		}
	}
	claim(func(key, bells string) bool { return key == bells })
	claim(func(key, bells string) bool { return among(key, "morning full") && among(bells, "morning full") })
	claim(func(key, bells string) bool { return bells == "" || !shiftWords.Has(key) })
	for _, label := range c.asked {
		if c.labelled(label) == nil {
			cs.split(c, label)
		}
	}
}

// finish names the shifts, applies the edits of those that were made here, and assumes the bells that are still missing.
func (cs *campuses) finish(c *campus) {
	for _, s := range c.shifts {
		if len(c.shifts) > 1 && s.label != "" && (s.Name == c.name || !strings.Contains(words(s.Name), words(s.label))) {
			s.Name = withShift(cmp.Or(s.Name, c.name), s.label)
		}
		edited := cs.editsOf(s.ID)
		if s.file != nil && len(edited) > 0 {
			cs.edit(s.School, edited)
		}
		isAsked := slices.ContainsFunc(c.asked, func(label string) bool { return c.labelled(label) == s })
		isPlain := len(c.shifts) == 1 && !among(shiftKey(s.label), "afternoon evening")
		if !isAsked || isPlain || s.Start != 0 && (!s.isGuessed || edited["start"] != "") {
			continue
		}
		c.assumeBells(s)
		cs.problems.warn(s.Source, message("shift_bells_assumed", model.Values{
			"id": s.ID, "school": excerpt(c.name), "shift": excerpt(s.label), "column": c.column, "start": bellText(s.Start), "end": bellText(s.End),
		}))
	}
}

// group lets the shifts share runs that start or end together. The others are better routed apart.
func (c *campus) group() {
	const togetherS = 20 * 60
	isNear := func(a, b model.Clock) bool { return a != 0 && max(a-b, b-a) <= togetherS }
	for _, s := range c.shifts {
		if s.label != "" && c.find(func(other *shift) bool {
			return other != s && (isNear(s.Start, other.Start) || isNear(s.End, other.End))
		}) != nil {
			s.Group = cmp.Or(s.Group, c.id)
		}
	}
}

func (c *campus) assumeBells(s *shift) {
	const hour = 3600
	usual, isKnown := map[string][2]model.Clock{
		morningShift: {standardStart, noon}, afternoonShift: {13 * hour, 17 * hour}, eveningShift: {19 * hour, 22 * hour},
	}[shiftKey(s.label)]
	if first := c.shifts[0]; !isKnown {
		usual = [2]model.Clock{cmp.Or(first.Start, standardStart), cmp.Or(first.Start, standardStart) + standardSchoolDay}
		if shiftKey(s.label) != fullShift {
			usual[1] = cmp.Or(first.End, usual[1])
		}
	}
	if s.Start = cmp.Or(s.Start, usual[0]); s.End <= s.Start {
		s.End = min(s.Start+usual[1]-usual[0], 23*hour+59*60)
	}
}

// editsOf gives the values that edits set on a school.
func (a *assembly) editsOf(id string) map[string]string {
	values := map[string]string{}
	for _, edit := range a.edits {
		if edit.Kind == kindSchool && edit.ID == id {
			maps.Copy(values, edit.Values)
		}
	}
	return values
}

// edit is for a shift that has no row, so that [assembly.applyEdits] could not find it.
func (cs *campuses) edit(school *model.School, values map[string]string) {
	for name, text := range values {
		values[name] = plainValue(name, text)
	}
	f := &fields{record: recordOf(values, school.Source)}
	f.read(school, schoolColumns, false)
	if at, unplaced := f.shape.point(); unplaced == nil {
		school.At = at
	}
	if f.checkBells(school); f.wrong != nil {
		cs.problems.fail(school.Source, named(school.ID, f.wrong))
	}
}

// enrol leaves a rider with no shift at the school that they name, unless that is a choice of several.
func (c *campus) enrol(rider *model.Pupil, label string) {
	given := slices.DeleteFunc(slices.Clone(c.shifts), func(s *shift) bool { return s.file != nil && len(c.asked) > 0 })
	switch {
	case label != "":
		rider.School = c.labelled(label).ID
	case c.has(rider.School) && (rider.School != c.id || len(given) == 1 || given[0].label == ""):
	case len(given) == 1:
		rider.School = given[0].ID
	default:
		var labels []string
		for _, s := range c.shifts {
			labels = append(labels, cmp.Or(s.label, s.ID))
		}
		rider.School = given[0].ID
		rider.Excluded = cmp.Or(rider.Excluded, new(message("shift_not_named", model.Values{"school": excerpt(c.name), "choices": excerpt(strings.Join(labels, ", "))})))
	}
}
