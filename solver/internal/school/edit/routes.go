package edit

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/routetable"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// How far apart bells may be within one run: those of a group's schools if the rows name no run, and any if they do.
const (
	sharedBellS   = 30 * 60
	namedRunBellS = 60 * 60
)

// route is the rows of one bus, run and period.
type route struct {
	routeKey
	source model.Source
	calls  []plan.Call
	// bound has an entry for each call.
	bound []binding
	// passed is the last school that a row gave as if it were a stop, or none.
	passed int
}

// binding is what a row says of the bell that its call is for.
type binding struct {
	// school is none until it is named or guessed.
	school  int
	isNamed bool
	// time is that at the stop, or 0. It is the morning's for an afternoon that mirrors one.
	time        model.Clock
	isAfterBell bool
}

type routeKey struct {
	bus, run string
	outbound bool
}

// importer turns the rows of a table into routes.
type importer struct {
	*plan.Plan
	names    Names
	routes   []*route
	seated   plan.Roll
	problems []model.Problem
	newBuses []model.Edit
	// spelt gives how the table writes a bus: by its id, or by its loose name if the fleet lacks it.
	spelt map[string]string
	// movesWalkers is true if a pupil who may walk has a stop that is not known.
	movesWalkers bool
}

// Routes are those of a table, timed.
type Routes struct {
	Plan *plan.Plan
	// Problems begin with how many rows could not be used. With a fatal one there is no plan to speak of.
	Problems []model.Problem
	// NewBuses would add the buses that the fleet lacks.
	NewBuses []model.Edit
}

// FromRoutes times the routes of a table.
func FromRoutes(town *rules.Town, names Names, table routetable.Table) Routes {
	im := &importer{Plan: plan.New(town), names: names, seated: make(plan.Roll, len(town.Journeys)), problems: table.Problems, spelt: map[string]string{}}
	for _, outbound := range []bool{false, true} {
		im.readRows(table.Rows, outbound)
	}
	im.seatTheRest()
	isAnyoneCarried := false
	for _, r := range im.routes {
		isAnyoneCarried = im.addRoute(r) || isAnyoneCarried
	}
	im.Reasons = map[int32]model.Message{}
	for _, pupil := range im.Waiting() {
		im.Reasons[pupil] = model.Message{Code: "unserved_on_no_route"}
	}
	im.useStandardBuses()
	slices.SortStableFunc(im.problems, func(a, b model.Problem) int { return cmp.Or(cmp.Compare(a.Sheet, b.Sheet), cmp.Compare(a.Row, b.Row)) })
	verdict := model.Problem{Source: model.Source{File: table.Rows[0].Source.File}, Fatal: true}
	switch rejected := im.rejectedRows(); {
	case table.IsExport && im.movesWalkers:
		verdict.Code, im.problems = "routes_export_lacks_stops", nil
	case !isAnyoneCarried:
		verdict.Code = "routes_match_nobody"
	case rejected > 0:
		verdict.Code, verdict.Values, verdict.Fatal = "routes_rows_rejected", model.Values{"count": rejected}, false
	default:
		return Routes{im.Plan, im.problems, im.newBuses}
	}
	return Routes{im.Plan, slices.Insert(im.problems, 0, verdict), im.newBuses}
}

func (im *importer) rejectedRows() int {
	const codes sheet.Glossary = "routes_bad_period routes_no_bus routes_unknown_pupil routes_pupil_ambiguous routes_unknown_stop routes_pupil_repeated routes_off_streets"
	rows := map[model.Source]bool{}
	for _, p := range im.problems {
		if codes.Has(p.Code) {
			rows[p.Source] = true
		}
	}
	return len(rows)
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
		key := routeKey{im.busCalled(row.Bus), looseName(row.Run), outbound}
		index := slices.IndexFunc(im.routes, func(r *route) bool { return r.routeKey == key })
		if index == none {
			index, im.routes = len(im.routes), append(im.routes, &route{routeKey: key, source: row.Source, passed: none})
		}
		r := im.routes[index]
		r.source.Row = min(r.source.Row, row.Source.Row)
		im.readRow(r, row)
	}
	for _, r := range im.routes {
		r.bindTo(r.passed)
	}
}

// bindTo gives a school to the calls so far that have none.
func (r *route) bindTo(school int) {
	for i := range r.bound {
		if b := &r.bound[i]; !b.isNamed && school != none {
			b.school, b.isNamed = school, true
		}
	}
}

// busCalled gives the fleet's id for a bus, or else the table's own.
func (im *importer) busCalled(text string) string {
	if bus := im.names.buses.find(text); bus != none {
		im.spelt[im.Buses[bus].ID] = strings.TrimSuffix(text, ".0")
		return im.Buses[bus].ID
	}
	key := "\n" + looseBus(text)
	im.spelt[key] = cmp.Or(im.spelt[key], strings.TrimSuffix(text, ".0"))
	return im.spelt[key]
}

func (im *importer) pupilCalled(text string) int32 {
	if pupil := im.names.pupils.find(text); pupil != none && im.Pupils[pupil].Excluded == nil {
		return int32(pupil)
	}
	return none
}

func (im *importer) readRow(r *route, row routetable.Row) {
	pupil, stop := im.pupilCalled(row.Pupil), im.names.stops.find(row.Stop)
	if pupil == none {
		pupil = im.pupilCalled(row.Name)
	}
	// One column may hold pupils, stops and schools alike.
	if only := row.Pupil + row.Stop; pupil == none && stop == none && (row.Pupil == "" || row.Stop == "") {
		pupil, stop = im.pupilCalled(only), im.names.stops.find(only)
		if school := im.names.schools.find(only); school != none && pupil == none && stop == none {
			// A school ends a run in the morning, and begins one in the afternoon.
			r.bindTo(map[bool]int{false: school, true: r.passed}[r.outbound])
			r.passed = school
			return
		}
		if pupil != none || stop != none {
			row.Pupil, row.Stop = "", ""
		}
	}
	if row.Pupil != "" && pupil == none {
		im.warn(row.Source, map[bool]string{false: "routes_unknown_pupil", true: "routes_pupil_ambiguous"}[im.names.pupils.match(row.Pupil) == several], row.Pupil)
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
		im.movesWalkers = im.movesWalkers || row.Stop != "" && stop == none && im.Journeys[id].WalkM > 0
	}
	if at, found := im.callFor(row.Source, stop, riders); found {
		// The riders of a stop that is listed by itself are found later.
		at.Idle = pupil == none && row.Pupil == ""
		school := im.names.schools.find(row.School)
		im.addCall(r, at, binding{school, school != none, row.Time, row.Period == model.Afternoon})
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

func (im *importer) addCall(r *route, at plan.Call, bound binding) {
	for _, one := range at.Riders {
		im.seated[one.Journey] = true
	}
	if last := len(r.calls) - 1; last >= 0 && r.calls[last].Spot == at.Spot && r.calls[last].Stop == at.Stop && im.areForOneBell(r.bound[last], bound) {
		joint := plan.ForcedCall(im.Town, at.Spot, at.Stop, slices.Concat(r.calls[last].Riders, at.Riders))
		// Pupils who need opposite kerbs at their doors get a pass each.
		if _, allowed := joint.Serving(im.Town, joint.Journeys()...); allowed || at.Stop != none {
			joint.Idle = at.Idle || r.calls[last].Idle
			r.calls[last] = joint
			return
		}
	}
	r.calls, r.bound = append(r.calls, at), append(r.bound, bound)
}

// addRoute makes a run of a route for each set of bells, and reports whether it carries anyone.
func (im *importer) addRoute(r *route) (carries bool) {
	rest := &plan.Run{Calls: r.calls}
	if rest.Loosen(0, len(rest.Calls)); rest.IsEmpty() {
		im.warn(r.source, "routes_run_empty", r.bus)
	}
	for !rest.IsEmpty() {
		first := rest.Pattern(im.Town).Bells()[0]
		isAlong := func(one plan.Rider) bool {
			bell := im.Journeys[one.Journey].Bell
			own, other := im.Window(bell), im.Window(first)
			apart := own.To - other.To
			return r.run != "" && apart <= namedRunBellS || own.Overlaps(other) || im.MayShare(bell, first) && apart <= sharedBellS
		}
		im.Put(im.EnsureDay(r.bus).Adding(rest.Without(func(one plan.Rider) bool { return !isAlong(one) })))
		rest, carries = rest.Without(isAlong), true
		rest.Calls = slices.DeleteFunc(rest.Calls, func(at plan.Call) bool { return at.Idle })
	}
	return carries
}

// useStandardBuses lets a table name its buses freely where the files give none, and otherwise
// reports those that are unknown.
func (im *importer) useStandardBuses() {
	for _, day := range im.Days[len(im.Buses):] {
		source := im.routes[slices.IndexFunc(im.routes, func(r *route) bool { return r.bus == day.Bus })].source
		school := im.Schools[day.Runs[0].Bells[0].School]
		spare := slices.IndexFunc(im.Buses, func(b model.Bus) bool { return b.Standard && b.At == school.At && len(im.DayOf(b.ID).Runs) == 0 })
		im.newBuses = append(im.newBuses, addingBus(day.Bus, school))
		if spare == none {
			im.warn(source, "routes_unknown_bus", day.Bus)
			continue
		}
		im.Put(day.Driving())
		im.Put(im.Days[spare].Driving(day.Runs...))
		renamed := model.Message{Code: "routes_standard_bus", Values: model.Values{"id": day.Bus, "bus": im.Buses[spare].ID}}
		im.problems = append(im.problems, model.Problem{Source: source, Message: renamed})
	}
	// The first bus that is added takes the place of all the standard ones.
	for i, bus := range im.Buses {
		if written, isUsed := im.spelt[bus.ID]; isUsed && bus.Standard && im.newBuses != nil && len(im.Days[i].Runs) > 0 {
			im.newBuses = append(im.newBuses, addingBus(written, im.Schools[im.Days[i].Runs[0].Bells[0].School]))
		}
	}
}

// addingBus gives the edit that adds a bus of the standard size, which stands at a school.
func addingBus(id string, school model.School) model.Edit {
	return intake.AddingVehicle("bus", id, cmp.Or(school.Name, school.ID), school.At)
}
