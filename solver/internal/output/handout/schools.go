package handout

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// call is a bus at a school, with the pupils who get off there, or on.
type call struct {
	run    *model.Run
	time   model.Clock
	pupils []string
}

// Schools writes a list for each school: when which bus comes and goes and with whom, and who has no bus.
func (o *Office) Schools(only Only) *paper.Document {
	d := o.newDocument("sheet_schools")
	anySchool := only
	anySchool.School = ""
	runs := o.keptRuns(anySchool)
	for _, school := range o.district.Schools {
		if !matches(only.School, school.ID) {
			continue
		}
		calling := map[string]bool{}
		for _, c := range slices.Concat(callsAt(school.ID, runs, model.Morning), callsAt(school.ID, runs, model.Afternoon)) {
			calling[c.run.ID] = true
		}
		if len(calling) == 0 && !anySchool.IsWhole() || only.Changed && !slices.ContainsFunc(runs, func(run *model.Run) bool { return calling[run.ID] && o.isChanged(run) }) {
			continue
		}
		name := o.schoolName(school.ID)
		bells := o.Text("sheet_bells", "start", o.bellText(&school, func(s *model.School) model.Clock { return s.Start }),
			"end", o.bellText(&school, func(s *model.School) model.Clock { return s.End }))
		faults := o.faultsOf(func(f model.Fault) bool {
			if p := o.pupils[f.Pupil]; p != nil {
				return p.School == school.ID
			}
			return calling[f.Run]
		})
		d.Add(name, paper.Heading(o.Text("sheet_school"), name, bells, o.stamp()), o.faultsBox(faults), o.unservedTable(o.unserved(school.ID)),
			o.callsPart("sheet_arrivals", school.ID, anySchool, model.Morning),
			o.callsPart("sheet_departures", school.ID, anySchool, model.Afternoon), o.walkersPart(school.ID))
	}
	return d
}

func (o *Office) bellText(school *model.School, bell func(*model.School) model.Clock) string {
	usual := o.Time(bell(school))
	return withAside(usual, o.onOtherDays(usual, func(other otherDay) string { return o.Time(bell(cmp.Or(other.schools[school.ID], school))) }))
}

func withAside(text, aside string) string {
	if aside == "" {
		return text
	}
	return text + " (" + aside + ")"
}

// callsAt gives a school's arrivals, or its departures, in order of time.
func callsAt(school string, runs []*model.Run, journey model.Period) (calls []call) {
	for _, run := range runs {
		for _, visit := range run.Visits {
			c := call{run, visit.Arrive, visit.Alight}
			if journey == model.Afternoon {
				c = call{run, visit.Depart, visit.Board}
			}
			if visit.Place == school && len(c.pupils) > 0 {
				calls = append(calls, c)
			}
		}
	}
	slices.SortStableFunc(calls, func(a, b call) int { return cmp.Compare(a.time, b.time) })
	return calls
}

// callsPart is a timetable of the buses, one for each day with another bell, and then the names on each bus.
func (o *Office) callsPart(code, school string, only Only, journey model.Period) paper.HTML {
	calls := callsAt(school, o.keptRuns(only), journey)
	if len(calls) == 0 {
		return ""
	}
	parts := []paper.HTML{paper.El("h2", o.Text(code)), o.timetable(calls)}
	for _, other := range o.otherDays {
		usual, its := o.schools[school], cmp.Or(other.schools[school], o.schools[school])
		if journey == model.Morning && its.Start != usual.Start || journey == model.Afternoon && its.End != usual.End {
			parts = append(parts, paper.El("h2", paper.Dotted(o.Text(code), o.daysText(other.on))), other.timetable(callsAt(school, other.keptRuns(only), journey)))
		}
	}
	for _, c := range calls {
		if named := slices.DeleteFunc(o.byName(c.pupils), o.isCounted); len(named) > 0 {
			title := paper.Dotted(o.Time(c.time), o.busTitle(c.run.Bus), o.Text("sheet_pupils", "count", len(c.pupils)))
			parts = append(parts, paper.El("div.together", paper.El("h3", title), o.roll(named, journey)))
		}
	}
	return paper.Join(parts)
}

func (o *Office) timetable(calls []call) paper.HTML {
	var rows [][]any
	for _, c := range calls {
		chairs, bus := 0, o.bus(c.run.Bus)
		for _, id := range c.pupils {
			if o.pupil(id).Wheelchair {
				chairs++
			}
		}
		rows = append(rows, []any{o.Time(c.time), o.busName(bus.ID), c.run.ID, paper.Dotted(bus.Driver, bus.DriverPhone), len(c.pupils), chairs})
	}
	return paper.El("div.compact", paper.Table(o.columns("time.time", "bus", "run", "driver", "pupils.number", "wheelchairs.number"), rows))
}

// roll lists pupils by name, each with a box to tick.
func (o *Office) roll(pupils []*model.Pupil, journey model.Period) paper.HTML {
	var items []paper.HTML
	for _, p := range sortedByName(pupils) {
		items = append(items, paper.El("li.tick", o.pupilLine(p, journey)))
	}
	return paper.El("ul.columns", items)
}

func (o *Office) walkersPart(school string) paper.HTML {
	var pupils []*model.Pupil
	for _, walker := range o.plan.Walkers {
		if p := o.pupil(walker.Pupil); p.School == school {
			pupils = append(pupils, p)
		}
	}
	if pupils == nil {
		return ""
	}
	return paper.El("h2", o.Text("sheet_walkers", "count", len(pupils))) + o.roll(pupils, model.Morning)
}
