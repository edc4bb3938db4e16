package handout

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/calendar"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// otherDay is the plan as it is driven on a weekday that has bells of its own.
type otherDay struct {
	*Office
	on model.Days
	// twins has, by id, the runs of the week whose lists serve for this day too.
	twins map[string]*twin
}

// twin is a run on another day: on the same bus, and with no other stop, order or pupil.
type twin struct {
	*model.Run
	// visits stand beside those of the week. One that is not made is nil.
	visits []*model.Visit
	// isMoved is set if the bus is at any stop at another time.
	isMoved bool
}

// AddDay lets the sheets of a week show a day with other bells, such as "wed" or "wed:b". Call it after Issued.
func (o *Office) AddDay(name string, district *locality.District, plan *model.Plan, judge Judge) {
	w := o.writer
	w.district = district
	day, week, _ := strings.Cut(name, ":")
	other := otherDay{newOffice(w, o.landmarks, plan, judge), model.DaysOf(week, day), map[string]*twin{}}
	for id, run := range o.runs {
		other.twins[id] = o.twinOf(run, other.runs[id])
	}
	other.edition = edition{version: o.edition.version, code: o.edition.code, from: o.edition.from}
	o.otherDays = append(o.otherDays, other)
}

// planDays are those for which the plan is.
func (o *Office) planDays() model.Days {
	if rules := &o.district.Rules; rules.Day != "" {
		return model.DaysOf(rules.Week, rules.Day)
	}
	return cmp.Or(o.district.Week.Days, model.DaysOf("", calendar.Weekdays[:5]...))
}

func (o *Office) planDaysText() string {
	rules, text := &o.district.Rules, o.daysText(o.planDays())
	if rules.Date != "" {
		text = paper.Dotted(o.Text("notice_day_"+rules.Day), o.dateText(rules.Date))
	}
	if rules.DelayMin > 0 {
		text = paper.Dotted(text, o.Text("notice_late_start", "minutes", rules.DelayMin))
	}
	if rules.EarlyDismissalMin > 0 {
		text = paper.Dotted(text, o.Text("notice_early_end", "minutes", rules.EarlyDismissalMin))
	}
	if o.plan.Cover != nil {
		text = paper.Dotted(text, o.Text("notice_one_day"))
	}
	return text
}

func (o *Office) dateText(date string) string {
	day, _ := time.Parse(time.DateOnly, date)
	return o.Date(day)
}

// daysText writes four or more days in a row as a range, and names the week of those that come every other one.
func (w writer) daysText(days model.Days) string {
	const oneWeek = 1<<7 - 1
	inA, inB := days&oneWeek, days>>7
	var parts []string
	for i, set := range [...]model.Days{inA & inB, inA &^ inB, inB &^ inA} {
		var names []string
		for k, day := range calendar.Weekdays {
			if set>>k&1 != 0 {
				names = append(names, w.Text("notice_day_"+day))
			}
		}
		text := listed(names)
		if isUnbroken := (set+set&-set)&set == 0; isUnbroken && len(names) > 3 {
			text = names[0] + "–" + names[len(names)-1]
		}
		if text != "" && i > 0 {
			parts = append(parts, w.Text("notice_in_week", "days", text, "week", "AB"[i-1:i]))
		} else if text != "" {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, "; ")
}

func alternates(days model.Days) bool { return days>>7 != days&(1<<7-1) }

// onlyOn is empty for every day of the plan.
func (o *Office) onlyOn(days model.Days) string {
	if days &= o.planDays(); days == 0 || days == o.planDays() || o.district.Rules.Day != "" {
		return ""
	}
	return o.Text("notice_only_on", "days", o.daysText(days))
}

// spell gives the dates of a journey that has yet to begin, or that will end.
func (o *Office) spell(p *model.Pupil, journey model.Period) string {
	first, last := p.FirstDate, p.LastDate
	if place := p.PlaceIn(journey); place != nil && place.FirstDate+place.LastDate != "" {
		first, last = place.FirstDate, place.LastDate
	}
	var parts []string
	if first > o.edition.from.Format(time.DateOnly) {
		parts = append(parts, o.Text("notice_starting", "date", o.dateText(first)))
	}
	if last != "" && last != o.district.Calendar.Last {
		parts = append(parts, o.Text("notice_until", "date", o.dateText(last)))
	}
	return listed(parts)
}

// whenRides is empty for a journey that is made on every day of the plan.
func (o *Office) whenRides(p *model.Pupil, journey model.Period) string {
	return paper.Dotted(o.onlyOn(p.DaysIn(journey)), o.spell(p, journey))
}

// journeyAt is that of a pupil who gets on, or off, at a visit.
func (o *Office) journeyAt(visit *model.Visit, boards bool) model.Period {
	if boards == (o.schools[visit.Place] == nil) {
		return model.Morning
	}
	return model.Afternoon
}

// daysAt gives the days on which anyone needs a visit, and those on which everyone does.
func (o *Office) daysAt(visit *model.Visit) (anyone, everyone model.Days) {
	everyone = o.planDays()
	for i, id := range slices.Concat(visit.Board, visit.Alight) {
		days := o.pupil(id).DaysIn(o.journeyAt(visit, i < len(visit.Board)))
		anyone, everyone = anyone|days, everyone&days
	}
	return anyone, everyone
}

// onOtherDays words what a text is on the days when it is not the usual one, such as "Wed 12:34". An empty text is left out.
func (o *Office) onOtherDays(usual string, textOn func(otherDay) string) string {
	var texts []string
	daysOf := map[string]model.Days{}
	for _, other := range o.otherDays {
		if text := textOn(other); text != "" && text != usual {
			texts, daysOf[text] = lists.With(texts, text), daysOf[text]|other.on
		}
	}
	for i, text := range texts {
		texts[i] = o.daysText(daysOf[text]) + "\u00a0" + text
	}
	return strings.Join(texts, "; ")
}

func (o *Office) twinOf(run, other *model.Run) *twin {
	if other == nil || other.Bus != run.Bus {
		return nil
	}
	t, next := &twin{Run: other, visits: make([]*model.Visit, len(run.Visits))}, 0
	for i, usual := range run.Visits {
		if next == len(other.Visits) {
			break
		}
		var children []string
		for _, id := range slices.Concat(usual.Board, usual.Alight) {
			children = append(children, o.pupil(id).Person())
		}
		visit := &other.Visits[next]
		isStranger := func(id string) bool { return !slices.Contains(children, id) }
		if visit.Place == usual.Place && !slices.ContainsFunc(slices.Concat(visit.Board, visit.Alight), isStranger) {
			t.visits[i], next = visit, next+1
			// A run whose bell stays is at its stops as usual, and at most sooner at school.
			t.isMoved = t.isMoved || o.schools[visit.Place] == nil && visit.Arrive/60 != usual.Arrive/60
		}
	}
	if next < len(other.Visits) {
		return nil
	}
	return t
}

// onMovedDays words what a text about a run is on the days when other bells move it.
func (o *Office) onMovedDays(run *model.Run, usual string, textOf func(*twin) string) string {
	return o.onOtherDays(usual, func(other otherDay) string {
		if t := other.twins[run.ID]; t != nil && t.isMoved {
			return textOf(t)
		}
		return ""
	})
}

// runDays are those on which a run is driven by its list.
func (o *Office) runDays(run *model.Run) (days model.Days) {
	for i := range run.Visits {
		anyone, _ := o.daysAt(&run.Visits[i])
		days |= anyone
	}
	for _, other := range o.otherDays {
		if other.twins[run.ID] == nil {
			days &^= other.on
		}
	}
	return days
}

func (o *Office) dayOfBus(bus string) (busDay, bool) {
	at := slices.IndexFunc(o.days, func(day busDay) bool { return day.bus == bus })
	if at < 0 {
		return busDay{}, false
	}
	return o.days[at], true
}

// listing is a run that needs a list of its own, with the office that knows it.
type listing struct {
	*Office
	day   busDay
	index int
	// days is empty for every day of the plan.
	days string
}

func (l listing) run() *model.Run { return l.day.runs[l.index] }

func (l listing) title() string {
	return paper.Dotted(l.runName(l.run()), l.runTimes(l.run()), l.runPurpose(l.run()), l.days)
}

// listings gives a bus's runs, and then those that it drives otherwise on a day with other bells.
func (o *Office) listings(day busDay) (all []listing) {
	for i, run := range day.runs {
		all = append(all, listing{o, day, i, o.onlyOn(o.runDays(run))})
	}
	for _, other := range o.otherDays {
		its, _ := other.dayOfBus(day.bus)
		for i, run := range its.runs {
			if other.twins[run.ID] == nil {
				all = append(all, listing{other.Office, its, i, o.onlyOn(other.on)})
			}
		}
	}
	return all
}

// eachDriver visits every bus that has work, also one that has it only on a day with other bells.
func (o *Office) eachDriver(only Only, visit func(*Office, busDay)) {
	seen := map[string]bool{}
	for _, office := range append([]otherDay{{Office: o}}, o.otherDays...) {
		for _, day := range office.days {
			if !seen[day.bus] && slices.ContainsFunc(day.runs, func(run *model.Run) bool { return office.keepsRun(only, run) }) {
				visit(office.Office, day)
			}
			seen[day.bus] = true
		}
	}
}

// schoolDays lists the dates of the plan's days, without holidays.
func (o *Office) schoolDays(first, last time.Time) (days []time.Time) {
	for day := first; !day.After(last); day = day.AddDate(0, 0, 1) {
		date := day.Format(time.DateOnly)
		if !o.district.Calendar.IsHoliday(date) && o.planDays()&calendar.DayOf(date, o.district.Rules.WeekA) != 0 {
			days = append(days, day)
		}
	}
	return days
}

// weekAText says which week is A, if that is needed and known.
func (o *Office) weekAText(isNeeded bool) string {
	if !isNeeded || !o.HasDate() || o.district.Rules.Day != "" {
		return ""
	}
	monday := calendar.MondayOf(o.edition.from.Format(time.DateOnly))
	if calendar.WeekOf(monday, o.district.Rules.WeekA) != "a" {
		monday = calendar.AddDays(monday, 7)
	}
	return o.Text("notice_week_a", "date", o.dateText(monday))
}
