package handout

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// noticedMin is the delay from which a family is phoned.
const noticedMin = 5

// Briefing is what an office must know and pass on about one day's cover, in its language.
type Briefing struct {
	// Title says what has gone wrong, and Outcome what it comes to.
	Title   string  `json:"title"`
	Outcome string  `json:"outcome"`
	Delays  []Delay `json:"delays"`
	// Calls has the drivers first, then the schools, and then the families in the order in which they would be waiting.
	Calls []PhoneCall `json:"calls"`
	// Message is for all families. It names no pupil and no stop.
	Message string `json:"message"`
}

// Delay is what happens to those who usually ride one bus for one bell.
type Delay struct {
	Title string `json:"title"`
	Text  string `json:"text"`
	// Runs carry them today.
	Runs   []string `json:"runs"`
	Pupils int      `json:"pupils"`
	// LateMin is the most at a stop, and AfterBellMin the most at school.
	LateMin      int `json:"late_min"`
	AfterBellMin int `json:"after_bell_min"`
	Stranded     int `json:"stranded"`

	isNoticed bool
}

// PhoneCall is somebody to phone, and what to say.
type PhoneCall struct {
	// Kind and ID say whom it is about. For a family, that is its first pupil.
	Kind  string   `json:"kind"` // ts: "bus" | "school" | "pupil"
	ID    string   `json:"id"`
	Name  string   `json:"name"`
	Phone string   `json:"phone"`
	Say   []string `json:"say"`
}

// Briefing needs a plan that is a cover.
func (o *Office) Briefing() Briefing {
	cover := o.plan.Cover
	var troubles []string
	if len(cover.Buses) > 0 {
		troubles = append(troubles, o.Text("cover_buses_out", "count", len(cover.Buses), "buses", o.busNames(cover.Buses)))
	}
	if len(cover.Closed) > 0 {
		roads := cmp.Or(strings.Join(cover.Roads, ", "), o.Text("cover_a_road"))
		troubles = append(troubles, o.Text("cover_roads_closed", "count", max(1, len(cover.Roads)), "roads", roads))
	}
	b := Briefing{Title: strings.Join(troubles, " "), Delays: o.delays()}
	b.Calls = append(append(o.driverCalls(), o.schoolCalls()...), o.familyCalls()...)
	lines, lateMin, stranded := []string{b.Title}, 0, map[string]bool{}
	for _, delay := range b.Delays {
		if lateMin = max(lateMin, delay.LateMin); delay.isNoticed {
			lines = append(lines, delay.Title+": "+delay.Text)
		}
	}
	for _, change := range cover.Changes {
		if change.After == nil {
			stranded[change.Pupil] = true
		}
	}
	switch {
	case len(stranded) > 0:
		b.Outcome = o.Text("cover_stranded", "count", len(stranded))
	case len(cover.Runs) == 0:
		b.Outcome = o.Text("cover_no_change")
	case lateMin > 0:
		b.Outcome = o.Text("cover_all_late", "minutes", lateMin)
	default:
		b.Outcome = o.Text("cover_all_on_time")
	}
	b.Message = strings.Join(append(lines, o.Text("cover_message_end", "minutes", noticedMin)), "\n")
	return b
}

func (o *Office) busNames(ids []string) string {
	var names []string
	for _, id := range ids {
		names = append(names, o.busName(id))
	}
	return strings.Join(names, ", ")
}

// lateMin is by the clock, as sheets print it.
func lateMin(change model.JourneyChange) int {
	return int(change.After.Time/60 - change.Before.Time/60)
}

func isNoticed(change model.JourneyChange) bool {
	return change.After == nil || totals.IsMoved(change.Before, change.After) || lateMin(change) >= noticedMin
}

func hasOtherStop(change model.JourneyChange) bool {
	return totals.IsMoved(change.Before, &model.Seat{Bus: change.Before.Bus, At: change.After.At})
}

func (o *Office) afterBellMin(pupil string) int {
	r, rides := o.rides[trip{pupil, model.Morning}]
	if school := o.schools[o.pupil(pupil).School]; rides && school != nil {
		return max(0, int(r.Arrive/60-school.Start/60))
	}
	return 0
}

// told gives the changes of those who were told a ride, the earliest first.
func (o *Office) told() []model.JourneyChange {
	changes := slices.DeleteFunc(slices.Clone(o.plan.Cover.Changes), func(c model.JourneyChange) bool { return c.Before == nil })
	slices.SortStableFunc(changes, func(a, b model.JourneyChange) int { return cmp.Compare(a.Before.Time, b.Before.Time) })
	return changes
}

func groupBy[T any, K comparable](items []T, keyOf func(T) K) (groups [][]T) {
	indexOf := map[K]int{}
	for _, item := range items {
		index, known := indexOf[keyOf(item)]
		if !known {
			index, groups = len(groups), append(groups, nil)
			indexOf[keyOf(item)] = index
		}
		groups[index] = append(groups[index], item)
	}
	return groups
}

func (o *Office) delays() []Delay {
	delays := []Delay{}
	for _, changes := range groupBy(o.told(), func(c model.JourneyChange) [3]string {
		return [3]string{c.Before.Bus, string(c.Journey), o.pupil(c.Pupil).School}
	}) {
		delays = append(delays, o.delayOf(changes))
	}
	return delays
}

func (o *Office) delayOf(changes []model.JourneyChange) Delay {
	usual, journey, school := changes[0].Before.Bus, changes[0].Journey, o.schoolName(o.pupil(changes[0].Pupil).School)
	d := Delay{Title: o.Text("cover_group_"+string(journey), "bus", o.busName(usual), "school", school), Runs: []string{}, Pupils: len(changes)}
	var buses, sentences []string
	movesStops := false
	for _, change := range changes {
		if d.isNoticed = d.isNoticed || isNoticed(change); change.After == nil {
			d.Stranded++
			continue
		}
		buses, d.Runs = lists.With(buses, change.After.Bus), lists.With(d.Runs, change.After.Run)
		if d.LateMin, movesStops = max(d.LateMin, lateMin(change)), movesStops || hasOtherStop(change); journey == model.Morning {
			d.AfterBellMin = max(d.AfterBellMin, o.afterBellMin(change.Pupil))
		}
	}
	others := slices.DeleteFunc(buses, func(bus string) bool { return bus == usual })
	slices.SortFunc(others, func(a, b string) int { return o.compareBuses(a, b) })
	code := "cover_some_by"
	if !slices.ContainsFunc(o.plan.Runs, func(run model.Run) bool { return run.Bus == usual }) {
		code = "cover_instead"
	}
	say := func(applies bool, code string, values ...any) {
		if applies {
			sentences = append(sentences, o.Text(code, values...))
		}
	}
	say(len(others) > 0, code, "count", len(others), "buses", o.busNames(others))
	say(d.LateMin > 0, "cover_late", "minutes", d.LateMin)
	say(d.LateMin <= 0 && len(d.Runs) > 0, "cover_on_time")
	say(d.AfterBellMin > 0, "cover_after_bell", "minutes", d.AfterBellMin)
	say(movesStops, "cover_stops_move")
	say(d.Stranded > 0, "cover_stranded", "count", d.Stranded)
	d.Text = strings.Join(sentences, " ")
	return d
}

func (o *Office) driverCalls() []PhoneCall {
	calls := []PhoneCall{}
	for _, day := range o.days {
		bus := cmp.Or(o.buses[day.bus], &model.Bus{})
		call := PhoneCall{Kind: "bus", ID: day.bus, Name: paper.Dotted(o.busTitle(day.bus), bus.Driver), Phone: bus.DriverPhone}
		for _, run := range day.runs {
			if !slices.Contains(o.plan.Cover.Runs, run.ID) {
				continue
			}
			taken := slices.DeleteFunc(o.told(), func(c model.JourneyChange) bool {
				return c.After == nil || c.After.Run != run.ID || c.Before.Bus == run.Bus
			})
			code := "cover_driver_changed"
			if len(taken) > 0 {
				code = "cover_driver_takes"
			}
			call.Say = append(call.Say, o.Text(code, "time", o.Time(run.Start), "school", o.schoolsOf(run), "count", len(taken)))
		}
		if call.Say != nil {
			calls = append(calls, call)
		}
	}
	return calls
}

// schoolCalls tells schools who comes after the bell, and who must be kept waiting at the end of the day.
func (o *Office) schoolCalls() (calls []PhoneCall) {
	carried := slices.DeleteFunc(o.told(), func(c model.JourneyChange) bool { return c.After == nil })
	for _, changes := range groupBy(carried, func(c model.JourneyChange) string { return o.pupil(c.Pupil).School }) {
		id := o.pupil(changes[0].Pupil).School
		call := PhoneCall{Kind: "school", ID: id, Name: o.schoolName(id)}
		for _, aboard := range groupBy(changes, func(c model.JourneyChange) [2]string { return [2]string{c.After.Run, string(c.Journey)} }) {
			first := aboard[0]
			r, bus := o.rides[trip{first.Pupil, first.Journey}], o.busName(first.After.Bus)
			if first.Journey == model.Morning && o.afterBellMin(first.Pupil) > 0 {
				call.Say = append(call.Say, o.Text("cover_school_arrives", "bus", bus, "time", o.Time(r.Arrive), "count", len(r.school.Alight)))
			} else if first.Journey == model.Afternoon && slices.ContainsFunc(aboard, isNoticed) {
				call.Say = append(call.Say, o.Text("cover_school_leaves", "bus", bus, "time", o.Time(r.Depart), "count", len(r.school.Board)))
			}
		}
		if call.Say != nil {
			calls = append(calls, call)
		}
	}
	return calls
}

func (o *Office) familyCalls() (calls []PhoneCall) {
	sayOf := map[string][]string{}
	var pupils []*model.Pupil
	for _, change := range o.told() {
		if !isNoticed(change) {
			continue
		}
		if sayOf[change.Pupil] == nil {
			pupils = append(pupils, o.pupil(change.Pupil))
		}
		sayOf[change.Pupil] = append(sayOf[change.Pupil], o.newsOf(change))
	}
	for _, family := range households(pupils) {
		first := family[0]
		call := PhoneCall{Kind: "pupil", ID: first.ID, Name: cmp.Or(first.Guardian, nameOf(first)), Phone: first.Phone}
		for _, p := range family {
			call.Say = append(call.Say, sayOf[p.ID]...)
		}
		calls = append(calls, call)
	}
	return calls
}

func (o *Office) newsOf(change model.JourneyChange) string {
	who := o.Text("cover_who_"+string(change.Journey), "name", nameOf(o.pupil(change.Pupil)))
	if change.After == nil {
		return o.Text("cover_news_none", "who", who)
	}
	code := "cover_news_late"
	if lateMin(change) == 0 {
		code = "cover_news"
	}
	news := o.Text(code, "who", who, "bus", o.busName(change.After.Bus), "time", o.Time(change.After.Time), "minutes", lateMin(change))
	if r, rides := o.rides[trip{change.Pupil, change.Journey}]; rides && hasOtherStop(change) {
		news += " " + o.Text("cover_news_stop", "where", o.placeName(r.stop))
	}
	return news
}

// isChanged reports whether a cover has changed a run. A run of any other plan is compared with the version before.
func (o *Office) isChanged(run *model.Run) bool {
	if o.plan.Cover == nil {
		return o.edition.changedRuns[run.ID]
	}
	return slices.Contains(o.plan.Cover.Runs, run.ID)
}

func (o *Office) hasNews(p *model.Pupil) bool {
	if o.plan.Cover == nil {
		return o.edition.changed[trip{p.ID, model.Morning}] || o.edition.changed[trip{p.ID, model.Afternoon}]
	}
	return slices.ContainsFunc(o.plan.Cover.Changes, func(c model.JourneyChange) bool { return c.Pupil == p.ID })
}
