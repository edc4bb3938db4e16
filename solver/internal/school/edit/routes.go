package edit

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/routetable"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// sharedBellS is how far apart the bells of a group's schools may be, for rows that name no run to be one run.
const sharedBellS = 30 * 60

// route is the rows of one bus, run and period.
type route struct {
	routeKey
	source model.Source
	// school is the one that the rows name, or none.
	school int
	calls  []plan.Call
}

type routeKey struct {
	bus, run string
	outbound bool
}

// importer turns the rows of a table into routes.
type importer struct {
	*plan.Plan
	routes   []*route
	seated   plan.Roll
	problems []model.Problem
	// pupilNamed and stopNamed have none for a name that is not unique.
	pupilNamed, stopNamed map[string]int
}

// FromRoutes times the routes of a table. The warnings name the rows that could not be used.
func FromRoutes(town *rules.Town, rows []routetable.Row) (*plan.Plan, []model.Problem) {
	im := &importer{Plan: plan.New(town), seated: make(plan.Roll, len(town.Journeys))}
	im.pupilNamed = indexNames(len(im.Pupils), func(i int) string { return im.Pupils[i].Name })
	im.stopNamed = indexNames(len(im.Stops), func(i int) string { return im.Stops[i].Name })
	for _, outbound := range []bool{false, true} {
		im.readRows(rows, outbound)
	}
	im.seatTheRest()
	for _, r := range im.routes {
		im.addRoute(r)
	}
	im.Reasons = map[int32]model.Message{}
	for _, pupil := range im.Waiting() {
		im.Reasons[pupil] = model.Message{Code: "unserved_on_no_route"}
	}
	im.useStandardBuses()
	slices.SortStableFunc(im.problems, func(a, b model.Problem) int { return cmp.Compare(a.Row, b.Row) })
	return im.Plan, im.problems
}

func indexNames(count int, name func(int) string) map[string]int {
	index := map[string]int{}
	for i := range count {
		if _, repeated := index[name(i)]; repeated {
			index[name(i)] = none
		} else {
			index[name(i)] = i
		}
	}
	return index
}

// warn reports a row once, though it may be read for both journeys.
func (im *importer) warn(source model.Source, code, id string) {
	if !slices.ContainsFunc(im.problems, func(p model.Problem) bool { return p.Source == source && p.Code == code }) {
		im.problems = append(im.problems, model.Problem{Source: source, Message: *refuse(code, id)})
	}
}

// readRows reads one direction. Rows with no period are a morning, and in reverse an afternoon.
func (im *importer) readRows(rows []routetable.Row, outbound bool) {
	period := rules.Bell{Outbound: outbound}.Period()
	if !slices.Contains(im.Rules.Periods, period) {
		return
	}
	var own, both []routetable.Row
	for _, row := range rows {
		if row.Period == period || row.Period == "" && !outbound {
			own = append(own, row)
		} else if row.Period == "" {
			both = append(both, row)
		}
	}
	slices.Reverse(both)
	for _, row := range slices.Concat(own, both) {
		key := routeKey{row.Bus, row.Run, outbound}
		index := slices.IndexFunc(im.routes, func(r *route) bool { return r.routeKey == key })
		if index == none {
			index, im.routes = len(im.routes), append(im.routes, &route{routeKey: key, source: row.Source, school: none})
		}
		r := im.routes[index]
		r.source.Row = min(r.source.Row, row.Source.Row)
		im.readRow(r, row)
	}
}

func (im *importer) schoolCalled(text string) int {
	return slices.IndexFunc(im.Schools, func(s model.School) bool { return text != "" && (s.ID == text || s.Name == text) })
}

func (im *importer) stopCalled(text string) int {
	for _, id := range []string{text, intake.StopPrefix + text} {
		if stop, known := im.StopOf[id]; known {
			return stop
		}
	}
	if stop, known := im.stopNamed[text]; known && text != "" {
		return stop
	}
	return none
}

func (im *importer) pupilCalled(text string) int32 {
	if pupil, known := im.PupilOf[text]; known {
		return pupil
	}
	if pupil, known := im.pupilNamed[text]; known && text != "" && pupil != none && im.Pupils[pupil].Excluded == nil {
		return int32(pupil)
	}
	return none
}

func (im *importer) readRow(r *route, row routetable.Row) {
	pupil, stop := im.pupilCalled(row.Pupil), im.stopCalled(row.Stop)
	if school := im.schoolCalled(row.School); school != none {
		r.school = school
	}
	// One column may hold pupils, stops and schools alike.
	if only := row.Pupil + row.Stop; pupil == none && stop == none && (row.Pupil == "" || row.Stop == "") {
		pupil, stop = im.pupilCalled(only), im.stopCalled(only)
		if school := im.schoolCalled(only); school != none && pupil == none && stop == none {
			r.school = school
			return
		}
		if pupil != none || stop != none {
			row.Pupil, row.Stop = "", ""
		}
	}
	if row.Pupil != "" && pupil == none {
		im.warn(row.Source, "routes_unknown_pupil", row.Pupil)
	}
	if row.Stop != "" && stop == none {
		im.warn(row.Source, "routes_unknown_stop", row.Stop)
	}
	var riders []plan.Rider
	if id, isCarried := im.carried(pupil, r.outbound); isCarried {
		if im.seated[id] {
			im.warn(row.Source, "routes_pupil_repeated", im.Pupils[pupil].ID)
			return
		}
		riders = []plan.Rider{{Journey: id}}
	}
	if at, found := im.callFor(row.Source, stop, riders); found {
		// The riders of a stop that is listed by itself are found later.
		at.Idle = pupil == none && row.Pupil == ""
		im.addCall(r, at)
	}
}

// carried gives a pupil's journey, if it is wanted and is to a school that buses can reach.
func (im *importer) carried(pupil int32, outbound bool) (rules.JourneyID, bool) {
	if pupil == none {
		return none, false
	}
	id, wanted := im.JourneyOf(pupil, outbound)
	return id, wanted && im.SchoolYard[im.Journeys[id].School] != none
}

func (im *importer) callFor(source model.Source, stop int, riders []plan.Rider) (at plan.Call, found bool) {
	switch {
	case stop != none:
		if snapped, near := im.Network.Snap(im.Stops[stop].At, rules.SnapWithinM); near {
			return plan.ForcedCall(im.Town, snapped.Spot, stop, riders), true
		}
		im.warn(source, "routes_off_streets", im.Stops[stop].ID)
	case len(riders) > 0:
		// A door on the wrong side is still the door, for the judge to find fault with.
		if door, _ := im.Door(im.Journeys[riders[0].Journey].Doorstep); door != (rules.Kerbside{}) {
			return plan.ForcedCall(im.Town, door.Spot, door.Stop, riders), true
		}
		im.warn(source, "routes_off_streets", im.Pupils[im.Journeys[riders[0].Journey].Pupil].ID)
	}
	return at, false
}

func (im *importer) addCall(r *route, at plan.Call) {
	for _, one := range at.Riders {
		im.seated[one.Journey] = true
	}
	if last := len(r.calls) - 1; last >= 0 && r.calls[last].Spot == at.Spot && r.calls[last].Stop == at.Stop {
		joint := plan.ForcedCall(im.Town, at.Spot, at.Stop, slices.Concat(r.calls[last].Riders, at.Riders))
		// Pupils who need opposite kerbs at their doors get a pass each.
		if _, allowed := joint.Serving(im.Town, joint.Journeys()...); allowed || at.Stop != none {
			joint.Idle = at.Idle || r.calls[last].Idle
			r.calls[last] = joint
			return
		}
	}
	r.calls = append(r.calls, at)
}

// addRoute makes one run of a route, or without a run's name one for each set of bells.
func (im *importer) addRoute(r *route) {
	rest := &plan.Run{Calls: r.calls}
	if rest.Loosen(0, len(rest.Calls)); rest.IsEmpty() {
		im.warn(r.source, "routes_run_empty", r.bus)
	}
	for !rest.IsEmpty() {
		first := rest.Pattern(im.Town).Bells()[0]
		isAlong := func(one plan.Rider) bool {
			bell := im.Journeys[one.Journey].Bell
			own, other := im.Window(bell), im.Window(first)
			return r.run != "" || own.Overlaps(other) || im.MayShare(bell, first) && own.To-other.To <= sharedBellS
		}
		im.Put(im.EnsureDay(r.bus).Adding(rest.Without(func(one plan.Rider) bool { return !isAlong(one) })))
		rest = rest.Without(isAlong)
		rest.Calls = slices.DeleteFunc(rest.Calls, func(at plan.Call) bool { return at.Idle })
	}
}

// useStandardBuses lets a table name its buses freely where the files give none, and otherwise
// reports those that are unknown.
func (im *importer) useStandardBuses() {
	for _, day := range im.Days[len(im.Buses):] {
		source := im.routes[slices.IndexFunc(im.routes, func(r *route) bool { return r.bus == day.Bus })].source
		school := im.Schools[day.Runs[0].Bells[0].School]
		spare := slices.IndexFunc(im.Buses, func(b model.Bus) bool { return b.Standard && b.At == school.At && len(im.DayOf(b.ID).Runs) == 0 })
		if spare == none {
			im.warn(source, "routes_unknown_bus", day.Bus)
			continue
		}
		im.Put(day.Driving())
		im.Put(im.Days[spare].Driving(day.Runs...))
		renamed := model.Message{Code: "routes_standard_bus", Values: model.Values{"id": day.Bus, "bus": im.Buses[spare].ID}}
		im.problems = append(im.problems, model.Problem{Source: source, Message: renamed})
	}
}
