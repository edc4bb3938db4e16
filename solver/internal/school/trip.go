package school

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// trip is a run that has no bus and no time of day yet. It is complete in itself, so that a
// worker that lacks the group's table can chain it and draw it.
type trip struct {
	Period  model.Period `json:"period"`
	Profile int32        `json:"profile"`
	Halts   []halt       `json:"halts"`
	// The bus reaches the first halt between EarliestS and LatestS after midnight.
	EarliestS int32 `json:"earliest_s"`
	LatestS   int32 `json:"latest_s"`
	Metres    int32 `json:"metres"`
	// RoutedS is the time from reaching the first stop to reaching the school or leaving the last.
	RoutedS int32 `json:"routed_s"`
	// Fits says which kinds of bus can drive it.
	Fits []bool `json:"fits"`
	// FromYards and ToYards are the drives to its first halt and from its last, if those are stops.
	FromYards []drive `json:"from_yards,omitempty"`
	ToYards   []drive `json:"to_yards,omitempty"`
	// PupilCost prices the pupils' walks and their time aboard.
	PupilCost int64 `json:"pupil_cost"`
	// Locked is set if some of its pupils must stay on their bus.
	Locked bool `json:"locked,omitempty"`
}

// halt is a call at a stop or a school. Times count from the arrival at the trip's first halt.
type halt struct {
	kerbside
	// School is none at a stop.
	School  int     `json:"school"`
	ArriveS int32   `json:"arrive_s"`
	DepartS int32   `json:"depart_s"`
	Board   []int32 `json:"board,omitempty"`
	Alight  []int32 `json:"alight,omitempty"`
	Walks   []walk  `json:"walks,omitempty"`
}

// walk is what is needed to trace the way of a party that walks to or from a halt.
type walk struct {
	Pupils   []int32         `json:"pupils"`
	Outbound bool            `json:"outbound,omitempty"`
	LimitM   float64         `json:"limit_m"`
	Kerb     bool            `json:"kerb,omitempty"`
	Heading  streets.Heading `json:"heading"`
}

func (t *trip) stops() []halt {
	return slices.DeleteFunc(slices.Clone(t.Halts), func(h halt) bool { return h.School != none })
}

func (t *trip) durationS() int32 { return t.Halts[len(t.Halts)-1].DepartS }

// tripOf turns one of the engine's routes into a trip.
func (a *attempt) tripOf(route search.Route) trip {
	g, duty := a.group, a.duties[route.Vehicle]
	p := a.stage.patterns[duty.pattern]
	t := trip{Profile: g.kinds[duty.kind].profile}
	var stops []halt
	for _, call := range route.Calls {
		at := kerbside{g.positions[call.Node], a.kerbsides[call.Site].Stop}
		if len(stops) == 0 || stops[len(stops)-1].kerbside != at {
			stops = append(stops, halt{kerbside: at, School: none})
		}
		for _, rider := range call.Riders {
			t.PupilCost += g.serve(&stops[len(stops)-1], &a.loads[rider])
		}
	}
	before, after := g.schoolHalts(p.before, stops), g.schoolHalts(p.after, stops)
	t.Halts, t.Period = slices.Concat(before, stops, after), periodOf(stops)
	g.timeTrip(&t, p, func(from, to *halt) drive { return g.driveBetween(t.Profile, g.nodeAt(*from), g.nodeAt(*to)) })
	for yard := range int32(len(g.yards)) {
		if len(before) == 0 {
			t.FromYards = append(t.FromYards, g.driveBetween(t.Profile, yard, g.nodeAt(stops[0])))
		}
		if len(after) == 0 {
			t.ToYards = append(t.ToYards, g.driveBetween(t.Profile, g.nodeAt(stops[len(stops)-1]), yard))
		}
	}
	g.weigh(&t)
	return t
}

func periodOf(stops []halt) model.Period {
	switch {
	case !slices.ContainsFunc(stops, func(h halt) bool { return len(h.Alight) > 0 }):
		return model.Morning
	case !slices.ContainsFunc(stops, func(h halt) bool { return len(h.Board) > 0 }):
		return model.Afternoon
	}
	return model.Midday
}

// serve adds a load to a stop, and gives the cost of its walks.
func (t *town) serve(h *halt, l *load) (cost int64) {
	for _, p := range l.parties {
		if l.Outbound {
			h.Alight = append(h.Alight, p.pupils...)
		} else {
			h.Board = append(h.Board, p.pupils...)
		}
		if a := p.accesses[slices.IndexFunc(p.accesses, func(a access) bool { return a.serves(h.kerbside) })]; a.walks {
			h.Walks = append(h.Walks, walk{p.pupils, p.Outbound, p.walkM, p.kerb, a.Heading})
			cost += t.walkCost(a, p)
		}
	}
	return cost
}

// schoolHalts gives a halt for each school of a tour, with the pupils that the stops have for it.
func (t *town) schoolHalts(tour []journey, stops []halt) (halts []halt) {
	for _, j := range tour {
		h := halt{kerbside: kerbside{t.yards[t.schoolYard[j.School]], none}, School: j.School}
		elsewhere := func(pupil int32) bool { return t.Pupils[pupil].School != t.Schools[j.School].ID }
		for _, stop := range stops {
			if j.Outbound {
				h.Board = append(h.Board, slices.DeleteFunc(slices.Clone(stop.Alight), elsewhere)...)
			} else {
				h.Alight = append(h.Alight, slices.DeleteFunc(slices.Clone(stop.Board), elsewhere)...)
			}
		}
		halts = append(halts, h)
	}
	return halts
}

func (g *group) nodeAt(h halt) int32 {
	if h.School != none {
		return g.schoolYard[h.School]
	}
	return g.nodeOf[h.Position]
}

func (t *town) dwellS(h *halt) int32 {
	seconds := t.Rules.StopS
	for _, pupil := range h.Board {
		seconds += t.Rules.DoorTimeS(&t.Pupils[pupil], false)
	}
	for _, pupil := range h.Alight {
		seconds += t.Rules.DoorTimeS(&t.Pupils[pupil], true)
	}
	return int32(seconds)
}

// timeTrip sets the times of the halts, and the window in which the trip may start.
func (t *town) timeTrip(run *trip, p pattern, between func(from, to *halt) drive) {
	dwells := make([]int32, len(run.Halts))
	for i := range run.Halts {
		h := &run.Halts[i]
		if i > 0 {
			leg := between(&run.Halts[i-1], h)
			run.Metres, h.ArriveS = run.Metres+leg.Metres, run.Halts[i-1].DepartS+leg.Seconds
		}
		dwells[i] = t.dwellS(h)
		h.DepartS = h.ArriveS + dwells[i]
	}
	start := window{0, days.Never}
	if last := len(p.before) - 1; last >= 0 {
		times := t.timeTour(run.Profile, p.before, dwells)
		for i := 1; i <= last; i++ {
			run.wait(i, times.lags[i-1]-times.lags[i]-(run.Halts[i].DepartS-run.Halts[i-1].DepartS))
		}
		start = window{times.anchor.from - run.Halts[last].DepartS, times.anchor.to - run.Halts[last].DepartS}
	}
	if first := len(run.Halts) - len(p.after); len(p.after) > 0 {
		times := t.timeTour(run.Profile, p.after, dwells[first:])
		for i := 1; i < len(p.after); i++ {
			run.wait(first+i-1, times.lags[i]-times.lags[i-1]-(run.Halts[first+i].ArriveS-run.Halts[first+i-1].ArriveS))
		}
		if early := times.anchor.from - run.Halts[first].ArriveS - start.to; early > 0 {
			run.wait(run.emptiestBefore(first), early)
		}
		arriveS := run.Halts[first].ArriveS
		start = window{max(start.from, times.anchor.from-arriveS), min(start.to, times.anchor.to-arriveS)}
	}
	if len(p.before) > 0 && start.from <= start.to {
		// Pupils board after the bell, as far as the window allows.
		start.from = min(max(start.from, t.bellWindow(p.before[0]).from), start.to)
	}
	run.EarliestS, run.LatestS = start.from, start.to
	firstStop, end := len(p.before), len(run.Halts)-len(p.after)
	if run.RoutedS = run.Halts[end-1].DepartS - run.Halts[firstStop].ArriveS; len(p.after) > 0 {
		run.RoutedS = run.Halts[end].ArriveS - run.Halts[firstStop].ArriveS
	}
}

// wait keeps the bus longer at a halt.
func (t *trip) wait(at int, seconds int32) {
	t.Halts[at].DepartS += seconds
	for i := at + 1; i < len(t.Halts); i++ {
		t.Halts[i].ArriveS += seconds
		t.Halts[i].DepartS += seconds
	}
}

// emptiestBefore gives the stop, of those before a halt, at which fewest pupils would sit waiting.
func (t *trip) emptiestBefore(end int) (emptiest int) {
	aboard, fewest := 0, days.Never
	for i, h := range t.Halts[:end] {
		if aboard -= len(h.Alight); h.School == none && aboard < fewest {
			emptiest, fewest = i, aboard
		}
		aboard += len(h.Board)
	}
	return emptiest
}

// weigh finds the kinds of bus that can drive the trip, and adds the price of time aboard.
func (t *town) weigh(run *trip) {
	run.Fits = make([]bool, len(t.kinds))
	for i, k := range t.kinds {
		// The trip keeps out of its own profile's closed areas, and of no others.
		run.Fits[i] = !slices.ContainsFunc(t.profiles[k.profile].closed, func(area int) bool {
			return !slices.Contains(t.profiles[run.Profile].closed, area)
		})
	}
	var seats, chairs int32
	for _, h := range run.Halts {
		for _, pupil := range h.Alight {
			n := t.needOf(&t.Pupils[pupil], true)
			seats, chairs, run.PupilCost = seats-n.seats, chairs-n.chairs, run.PupilCost+t.aboardCost*int64(h.ArriveS)
		}
		for _, pupil := range h.Board {
			n := t.needOf(&t.Pupils[pupil], false)
			seats, chairs, run.PupilCost = seats+n.seats, chairs+n.chairs, run.PupilCost-t.aboardCost*int64(h.DepartS)
		}
		for i, k := range t.kinds {
			run.Fits[i] = run.Fits[i] && k.holds(seats, chairs) && (h.School != none || t.mayServe(k.profile, h.Spot))
		}
	}
	t.keepOnOwnBus(run)
}
