package school

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/routetable"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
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
	calls  []call
}

type routeKey struct {
	bus, run string
	outbound bool
}

// importer turns the rows of a table into routes.
type importer struct {
	*Working
	routes   []*route
	seated   map[ride]bool
	problems []model.Problem
	// pupilNamed and stopNamed have none for a name that is not unique.
	pupilNamed, stopNamed map[string]int
}

// FromRoutes times the routes of a table. The warnings name the rows that could not be used.
func FromRoutes(district *locality.District, network *streets.Network, judge Judge, rows []routetable.Row) (*Working, []model.Problem) {
	im := &importer{Working: newWorking(district, network, judge), seated: map[ride]bool{}}
	im.pupilNamed = indexNames(len(im.Pupils), func(i int) string { return im.Pupils[i].Name })
	im.stopNamed = indexNames(len(im.Stops), func(i int) string { return im.Stops[i].Name })
	for _, outbound := range []bool{false, true} {
		im.readRows(rows, outbound)
	}
	im.seatTheRest()
	for _, r := range im.routes {
		im.addRoute(r)
	}
	im.findWalkers()
	for i := range int32(len(im.Pupils)) {
		im.reasons[i] = model.Message{Code: "unserved_on_no_route"}
	}
	im.useStandardBuses()
	slices.SortStableFunc(im.problems, func(a, b model.Problem) int { return cmp.Compare(a.Row, b.Row) })
	return im.assemble(), im.problems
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
	period := journey{Outbound: outbound}.period()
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
		if stop, known := im.stopOf[id]; known {
			return stop
		}
	}
	if stop, known := im.stopNamed[text]; known && text != "" {
		return stop
	}
	return none
}

func (im *importer) pupilCalled(text string) int32 {
	if pupil, known := im.pupilOf[text]; known {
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
	var riders []rider
	if one := (ride{pupil, r.outbound}); pupil != none && im.isCarried(one) {
		if im.seated[one] {
			im.warn(row.Source, "routes_pupil_repeated", im.Pupils[pupil].ID)
			return
		}
		riders = []rider{{ride: one}}
	}
	if at, found := im.callFor(row.Source, stop, riders); found {
		// The riders of a stop that is listed by itself are found later.
		at.idle = pupil == none && row.Pupil == ""
		im.addCall(r, at)
	}
}

// isCarried reports whether the ride is wanted, and to a school that buses can reach.
func (t *town) isCarried(r ride) bool {
	j := t.journeyOf(r)
	return t.Rules.Wants(&t.Pupils[r.pupil], j.period()) && t.schoolYard[j.School] != none
}

func (im *importer) callFor(source model.Source, stop int, riders []rider) (at call, found bool) {
	switch {
	case stop != none:
		if snapped, near := im.network.Snap(im.Stops[stop].At, snapWithinM); near {
			return im.callAt(snapped.Spot, stop, riders), true
		}
		im.warn(source, "routes_off_streets", im.Stops[stop].ID)
	case len(riders) > 0:
		// A door on the wrong side is still the door, for the judge to find fault with.
		if door, open := im.door(riders[0].ride); open || door.Spot != (streets.Spot{}) {
			return im.callAt(door.Spot, door.Stop, riders), true
		}
		im.warn(source, "routes_off_streets", im.Pupils[riders[0].pupil].ID)
	}
	return at, false
}

func (im *importer) addCall(r *route, at call) {
	for _, one := range at.riders {
		im.seated[one.ride] = true
	}
	if last := len(r.calls) - 1; last >= 0 && r.calls[last].Spot == at.Spot && r.calls[last].Stop == at.Stop {
		joint := im.callAt(at.Spot, at.Stop, slices.Concat(r.calls[last].riders, at.riders))
		// Pupils who need opposite kerbs at their doors get a pass each.
		if _, allowed := im.seatAll(joint, joint.riders); allowed || at.Stop != none {
			joint.idle = at.idle || r.calls[last].idle
			r.calls[last] = joint
			return
		}
	}
	r.calls = append(r.calls, at)
}

// offering is a listed stop that a pupil whom no row names could use.
type offering struct {
	route *route
	index int
	walkM float64
}

// seatTheRest puts each pupil whom no row names at their own stop, or else at the nearest stop that
// is listed by itself, on a route of their school.
func (im *importer) seatTheRest() {
	var rides []ride
	offers := map[ride][]offering{}
	for i := range int32(len(im.Pupils)) {
		for _, r := range []ride{{i, false}, {i, true}} {
			if _, known := im.pupilOf[im.Pupils[i].ID]; known && im.Pupils[i].Excluded == nil && im.isCarried(r) && !im.seated[r] {
				rides, offers[r] = append(rides, r), im.offerings(r)
			}
		}
	}
	im.guessSchools(rides, offers)
	for _, r := range rides {
		usable := slices.DeleteFunc(offers[r], func(o offering) bool { return !im.shareSearch(im.journeyOf(r), journey{o.route.school, r.outbound}) })
		if len(usable) == 0 {
			continue
		}
		// Where two buses call at the nearest stop, the first with a seat takes the pupil.
		chosen := usable[max(0, slices.IndexFunc(usable, func(o offering) bool {
			return o.walkM == usable[0].walkM && im.hasRoom(slot{&busDay{bus: o.route.bus, courses: []*course{{calls: o.route.calls}}}, 0}, []rider{{ride: r}})
		}))]
		at := &chosen.route.calls[chosen.index]
		at.riders = append(at.riders, rider{ride: r})
	}
	for _, r := range im.routes {
		for i, at := range r.calls {
			if at.idle {
				r.calls[i] = im.callAt(at.Spot, at.Stop, at.riders)
				r.calls[i].idle = len(at.riders) == 0
			}
		}
	}
}

// offerings lists the nearest first.
func (im *importer) offerings(r ride) (offers []offering) {
	pupil := &im.Pupils[r.pupil]
	if _, walks := im.walkToSchool(pupil); walks {
		return nil
	}
	for _, listed := range im.routes {
		for i, at := range listed.calls {
			switch {
			case !at.idle || listed.outbound != r.outbound:
			case pupil.Stop != "":
				if im.Stops[at.Stop].ID == pupil.Stop {
					offers = append(offers, offering{listed, i, 0})
				}
			case metresApart(at.at, im.homeOf(r)) <= im.Rules.WalkLimitM(pupil)+streets.ForecourtM:
				if seated, allowed := im.seat(rider{ride: r}, streets.Position{Spot: at.Spot, Heading: streets.Either}); allowed {
					offers = append(offers, offering{listed, i, cmp.Or(seated.walk, &model.Walk{}).Metres})
				}
			}
		}
	}
	slices.SortStableFunc(offers, func(a, b offering) int { return cmp.Compare(a.walkM, b.walkM) })
	return offers
}

// guessSchools gives a route that names no school that of most of its pupils, or of those nearest to it.
func (im *importer) guessSchools(rides []ride, offers map[ride][]offering) {
	for _, listed := range im.routes {
		if listed.school != none {
			continue
		}
		votes := make([]int, len(im.Schools))
		for _, r := range (&course{calls: listed.calls}).riders {
			votes[im.journeyOf(r.ride).School] += len(rides)
		}
		for _, r := range rides {
			if len(offers[r]) > 0 && slices.ContainsFunc(offers[r], func(o offering) bool { return o.route == listed && o.walkM == offers[r][0].walkM }) {
				votes[im.journeyOf(r).School]++
			}
		}
		listed.school = slices.Index(votes, slices.Max(votes))
	}
}

// addRoute makes one run of a route, or without a run's name one for each set of bells.
func (im *importer) addRoute(r *route) {
	rest := &course{calls: r.calls}
	rest.loosen(0, len(rest.calls))
	if rest.isEmpty() {
		im.warn(r.source, "routes_run_empty", r.bus)
	}
	for !rest.isEmpty() {
		first := im.patternOf(rest).journeys()[0]
		isAlong := func(one rider) bool {
			j := im.journeyOf(one.ride)
			apartS := im.bellWindow(j).to - im.bellWindow(first).to
			return r.run != "" || im.bellWindow(j).overlaps(im.bellWindow(first)) || im.shareSearch(j, first) && apartS <= sharedBellS
		}
		im.put(im.adding(im.dayOf(r.bus), rest.without(func(one rider) bool { return !isAlong(one) })))
		rest = rest.without(isAlong)
		rest.calls = slices.DeleteFunc(rest.calls, func(at call) bool { return at.idle })
	}
}

// useStandardBuses lets a table name its buses freely where the files give none, and otherwise
// reports those that are unknown.
func (im *importer) useStandardBuses() {
	for i, day := range im.days {
		if _, known := im.busOf[day.bus]; known {
			continue
		}
		source := im.routes[slices.IndexFunc(im.routes, func(r *route) bool { return r.bus == day.bus })].source
		school := im.Schools[im.patternOf(day.courses[0]).journeys()[0].School]
		spare := slices.IndexFunc(im.Buses, func(b model.Bus) bool { return b.Standard && b.At == school.At && len(im.dayOf(b.ID).courses) == 0 })
		if spare == none {
			im.warn(source, "routes_unknown_bus", day.bus)
			continue
		}
		im.days[i] = &busDay{bus: im.Buses[spare].ID, courses: day.courses}
		renamed := model.Message{Code: "routes_standard_bus", Values: model.Values{"id": day.bus, "bus": im.Buses[spare].ID}}
		im.problems = append(im.problems, model.Problem{Source: source, Message: renamed})
	}
}
