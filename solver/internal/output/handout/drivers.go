package handout

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/calendar"

	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// Extras are what a driver's set has only if it is asked for.
type Extras struct {
	Maps     bool `json:"maps,omitempty"`
	Contacts bool `json:"contacts,omitempty"`
	// Ticks is a month, as YYYY-MM, for which to add a tick sheet.
	Ticks string `json:"ticks,omitempty"`
}

// MonthLayout is that of Ticks.
const MonthLayout = "2006-01"

// Drivers writes the drivers' sheets with no extras.
func (o *Office) Drivers(only Only) *paper.Document { return o.DriversWith(only, Extras{}) }

// DriversWith writes for each driver a page with the whole day, and then each run as one list. If the
// plan leaves pupils out or breaks rules, a page for the office leads the whole stack.
func (o *Office) DriversWith(only Only, extras Extras) *paper.Document {
	d := o.newDocument("sheet_drivers")
	if unserved := o.unserved(""); only.IsWhole() && len(unserved)+len(o.faults) > 0 {
		d.Add("", paper.Heading(d.Title, o.Text("sheet_for_office"), o.Text("sheet_for_office_note"), o.stamp()),
			o.faultsBox(o.faults), o.unservedTable(unserved))
	}
	o.eachDriver(only, func(office *Office, day busDay) { office.addDriver(d, day, only, extras) })
	return d
}

func (o *Office) addDriver(d *paper.Document, day busDay, only Only, extras Extras) {
	var runLists []paper.HTML
	for _, l := range o.listings(day) {
		if l.keepsRun(only, l.run()) || l.Office != o && only.Changed {
			runLists = append(runLists, l.runPart(d, extras.Maps))
		}
	}
	runs := slices.DeleteFunc(slices.Clone(day.runs), func(run *model.Run) bool { return !o.keepsRun(only, run) })
	parts := []paper.HTML{o.dayPage(day), paper.El("div.new-page", runLists)}
	if extras.Contacts {
		parts = append(parts, o.contactList(runs))
	}
	if month, err := time.Parse(MonthLayout, extras.Ticks); err == nil {
		parts = append(parts, o.tickSheet(runs, month))
	}
	d.Add(o.driverTitle(day.bus), parts)
}

func (o *Office) driverTitle(bus string) string {
	return paper.Dotted(o.busTitle(bus), o.bus(bus).Driver)
}

// crewLine has what the title lacks of a bus and its people.
func (o *Office) crewLine(id string) string {
	bus := o.bus(id)
	aide := strings.TrimSpace(aideOf(bus) + " " + bus.AidePhone)
	if aide != "" {
		aide = o.Text("sheet_aide", "aide", aide)
	}
	return paper.Dotted(bus.DriverPhone, aide, bus.Contractor, bus.Plate)
}

func (o *Office) dutyLine(day busDay) string {
	duty, metres := totals.DutyOf(day.runs), 0.0
	for _, run := range day.runs {
		metres += 1000 * run.Km
	}
	return paper.Dotted(o.Time(duty.Start)+"–"+o.Time(duty.End), o.Text("sheet_runs", "count", len(day.runs)), o.Distance(metres),
		o.Text("sheet_paid", "time", o.Hours(duty.PaidS)))
}

func (o *Office) dayTable(day busDay) paper.HTML {
	var rows [][]any
	times := func(run *model.Run, textOf func(*model.Run) string) paper.HTML {
		return paper.Join(textOf(run), paper.Unless("p.note", o.onMovedDays(run, textOf(run), func(t *twin) string { return textOf(t.Run) })))
	}
	atGarage := func(code string, time paper.HTML) {
		rows = append(rows, []any{"", time, paper.El("em", o.Text(code, "garage", o.garageName(day.bus))), "", "", ""})
	}
	for i, run := range day.runs {
		if i == 0 || totals.HasBreakAfter(day.runs, i-1) {
			atGarage("sheet_day_leave", times(run, func(r *model.Run) string { return o.Time(r.Start) }))
		}
		purpose := paper.El("strong", o.runPurpose(run)) + tagged("span.tag", o.onlyOn(o.runDays(run))) + o.railwayTag(run)
		rows = append(rows, []any{paper.El("strong", run.ID), times(run, o.runTimes), purpose, o.stopNumber(run, len(run.Visits)-1), pupilsOf(run), o.Distance(1000 * run.Km)})
		if i+1 == len(day.runs) || totals.HasBreakAfter(day.runs, i) {
			atGarage("sheet_day_back", times(run, func(r *model.Run) string { return o.Time(r.End) }))
		}
	}
	return paper.El("div.compact", paper.Table(o.columns("run.narrow", "time.time", "journey", "stops.number", "pupils.number", "distance.number"), rows))
}

func (o *Office) dayPage(day busDay) paper.HTML {
	parts := []paper.HTML{
		paper.Heading(o.Text("sheet_driver"), o.driverTitle(day.bus), o.crewLine(day.bus), o.stamp()), o.busDuty(day.bus), paper.El("p.lead", o.dutyLine(day)),
		o.faultsBox(o.faultsOf(func(f model.Fault) bool { return f.Run == "" && f.Bus == day.bus })), o.dayTable(day),
	}
	for _, other := range o.otherDays {
		its, works := other.dayOfBus(day.bus)
		if title := o.daysText(other.on); !works {
			parts = append(parts, paper.El("h2", paper.Dotted(title, o.Text("sheet_runs", "count", 0))))
		} else if slices.ContainsFunc(its.runs, func(run *model.Run) bool { return other.twins[run.ID] == nil }) {
			parts = append(parts, paper.El("h2", paper.Dotted(title, other.dutyLine(its))), other.dayTable(its))
		}
	}
	help := o.Text("sheet_how_to_read_text")
	if o.district.Week.Differs && o.district.Rules.Day == "" {
		help += " " + o.Text("sheet_how_to_read_days")
	}
	if o.otherDays != nil {
		help += " " + o.Text("sheet_how_to_read_bells")
	}
	return paper.Join(parts, o.alertsTable(day), paper.El("h2", o.Text("sheet_how_to_read")), paper.El("p", help, " ", o.weekAText(o.alternatesOn(day))))
}

func (o *Office) alternatesOn(day busDay) bool {
	return slices.ContainsFunc(day.runs, func(run *model.Run) bool {
		return slices.ContainsFunc(run.Visits, func(v model.Visit) bool {
			return slices.ContainsFunc(v.Board, func(id string) bool { return alternates(o.pupil(id).DaysIn(o.journeyAt(&v, true))) })
		})
	})
}

// stopsOf gives the named pupils of some runs, and for each the runs and the numbers of their stops.
func (o *Office) stopsOf(runs []*model.Run) (pupils []*model.Pupil, where map[string][]string) {
	where = map[string][]string{}
	for _, run := range runs {
		for i, visit := range run.Visits {
			for _, id := range slices.Concat(visit.Alight, visit.Board) {
				if o.schools[visit.Place] != nil || o.isCounted(o.pupil(id)) {
					continue
				}
				id = o.pupil(id).Person()
				if where[id] == nil {
					pupils = append(pupils, o.pupil(id))
				}
				where[id] = lists.With(where[id], o.Text("sheet_run_stop", "run", run.ID, "stop", o.stopNumber(run, i)))
			}
		}
	}
	return pupils, where
}

// alertsTable is to be read before setting off. Each alert stands at its stop too.
func (o *Office) alertsTable(day busDay) paper.HTML {
	var rows [][]any
	pupils, where := o.stopsOf(day.runs)
	for _, p := range pupils {
		// A rule that a whole grade must be met would bury the others.
		if alerts := o.alerts(p); len(alerts) > 1 || len(alerts) == 1 && (p.MustBeMet || !o.district.Rules.IsToBeMet(p)) {
			rows = append(rows, []any{paper.El("strong", nameOf(p)), tagged("span.tag.alert", alerts...), paper.Dotted(where[p.ID]...), paper.El("span.whole", p.Phone)})
		}
	}
	if rows == nil {
		return ""
	}
	return paper.El("h2", o.Text("sheet_alerts")) + paper.El("div.compact", paper.Table(o.columns("pupil", "needs", "stop", "phone"), rows))
}

func (o *Office) contactList(runs []*model.Run) paper.HTML {
	pupils, where := o.stopsOf(runs)
	var rows [][]any
	for _, p := range sortedByName(pupils) {
		rows = append(rows, []any{nameOf(p), paper.El("span.note", paper.Dotted(where[p.ID]...)), p.Address, p.Guardian, p.Phone})
	}
	if rows == nil {
		return ""
	}
	return paper.El("div.new-page.compact", paper.El("h2", o.Text("sheet_contacts")), paper.Table(o.columns("pupil", "stop", "address", "guardian", "phone.narrow"), rows))
}

// tickSheet has a row for each pupil of each run, in driving order, and a column for each school day.
func (o *Office) tickSheet(runs []*model.Run, month time.Time) paper.HTML {
	columns, days := o.columns("order.narrow", "pupil"), o.schoolDays(month, month.AddDate(0, 1, -1))
	for _, day := range days {
		initial := []rune(o.Text("notice_day_" + calendar.WeekdayOf(day.Format(time.DateOnly))))[0]
		columns = append(columns, paper.Column{Head: fmt.Sprintf("%c %02d", initial, day.Day()), Class: "day"})
	}
	var parts []paper.HTML
	for _, run := range runs {
		var rows [][]any
		for i := range run.Visits {
			add := func(name string) {
				rows = append(rows, append([]any{o.stopNumber(run, i), name}, make([]any, len(days))...))
			}
			visit := &run.Visits[i]
			if o.schools[visit.Place] != nil {
				continue
			}
			counted := 0
			for k, id := range slices.Concat(visit.Board, visit.Alight) {
				if p := o.pupil(id); o.isCounted(p) {
					counted++
				} else {
					add(paper.Dotted(nameOf(p), o.whenRides(p, o.journeyAt(visit, k < len(visit.Board)))))
				}
			}
			if counted > 0 {
				add(o.Text("sheet_pupils", "count", counted))
			}
		}
		title := paper.Dotted(o.runName(run), o.runTimes(run), o.runPurpose(run))
		parts = append(parts, paper.El("h3", title), paper.Table(columns, rows))
	}
	return paper.El("div.new-page.register", paper.El("h2", o.Text("sheet_ticks", "month", o.Month(month))), parts)
}

func (o *Office) garageName(bus string) string { return o.garageCalled(o.bus(bus).Garage) }
