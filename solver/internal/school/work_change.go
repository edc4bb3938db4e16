package school

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// Change is one correction by hand. docs/editing.md says which fields each action takes.
type Change struct {
	Action string    `json:"action"`
	Run    string    `json:"run"`
	Seq    int       `json:"seq"`
	Pupil  string    `json:"pupil"`
	Place  string    `json:"place"`
	Bus    string    `json:"bus"`
	ToRun  string    `json:"to_run"`
	ToSeq  int       `json:"to_seq"`
	ToBus  string    `json:"to_bus"`
	At     orb.Point `json:"at"`
}

func refuse(code, id string) *model.Message {
	return &model.Message{Code: code, Values: model.Values{"id": id}}
}

// Apply gives the plan with the change made, even if that breaks a rule. The message says why a
// change makes no sense.
func (w *Working) Apply(change Change) (*Working, *model.Message) {
	next := w.fork()
	var refusal *model.Message
	switch change.Action {
	case "move_stop":
		refusal = next.moveStop(change)
	case "move_pupil":
		refusal = next.movePupil(change)
	case "move_run":
		refusal = next.moveRun(change)
	case "place_stop":
		refusal = next.placeStop(change)
	case "lock", "unlock":
		refusal = next.lock(change)
	default:
		refusal = &model.Message{Code: "bad_request", Values: model.Values{"detail": "no change is named " + change.Action}}
	}
	if refusal != nil {
		return nil, refusal
	}
	return next.assemble(), nil
}

// stopsBefore counts the visits to stops that come before a visit of a run, and says whether that
// visit is itself to a stop.
func (w *Working) stopsBefore(s slot, seq int) (count int, isStop bool) {
	for _, run := range s.day.runs {
		if run.ID != s.course().id {
			continue
		}
		for i, visit := range run.Visits {
			_, isSchool := w.schoolOf[visit.Place]
			if i+1 >= seq {
				return count, i+1 == seq && !isSchool
			}
			if !isSchool {
				count++
			}
		}
		break
	}
	return count, false
}

func (w *Working) stopAt(run string, seq int) (s slot, index int, refusal *model.Message) {
	s, found := w.run(run)
	if !found {
		return s, 0, refuse("change_unknown_run", run)
	}
	index, isStop := w.stopsBefore(s, seq)
	if !isStop {
		return s, 0, &model.Message{Code: "change_not_a_stop", Values: model.Values{"id": run, "seq": seq}}
	}
	return s, index, nil
}

func (c *course) goes(outbound bool) bool {
	return c.carries(func(r rider) bool { return r.outbound == outbound })
}

func (w *Working) moveStop(change Change) *model.Message {
	from, index, refusal := w.stopAt(change.Run, change.Seq)
	if refusal != nil {
		return refusal
	}
	moved, rest := from.course().calls[index], from.course().withoutCall(index)
	if change.ToRun == "" {
		w.put(from.day.with(from.index, rest))
		if moved.loose = true; len(moved.riders) == 0 {
			return nil
		}
		return w.giveTo(change.ToBus, &course{calls: []call{moved}, tour: rest.tour})
	}
	to, found := w.run(change.ToRun)
	if !found {
		return refuse("change_unknown_run", change.ToRun)
	}
	if !w.Rules.MiddaySwap && slices.ContainsFunc(moved.riders, func(r rider) bool { return !to.course().goes(r.outbound) }) {
		return refuse("change_other_period", change.ToRun)
	}
	place, _ := w.stopsBefore(to, change.ToSeq)
	if to == from {
		if place > index {
			place--
		}
		if rest.isEmpty() {
			return nil
		}
	}
	w.put(from.day.with(from.index, rest))
	to, _ = w.run(change.ToRun)
	if change.ToSeq > 0 {
		w.put(to.day.with(to.index, to.course().taking(place, moved)))
	} else {
		w.put(w.leastBad(w.insertionsInto(to, []call{moved}, handTries)))
	}
	return nil
}

// taking is [course.with], except that a call joins its like on either side.
func (c *course) taking(index int, added call) *course {
	for i := max(0, index-1); i <= min(index, len(c.calls)-1); i++ {
		if c.calls[i].kerbside == added.kerbside && (added.place == "" || c.calls[i].place == added.place) {
			return c.joined(i, added.riders)
		}
	}
	return c.with(index, added)
}

// giveTo adds a course to a bus's day. With no bus named, it takes the best.
func (w *Working) giveTo(bus string, c *course) *model.Message {
	if bus == "" {
		day, _ := w.bestBus(c)
		if day == nil {
			return &model.Message{Code: "change_no_bus"}
		}
		w.put(day)
		return nil
	}
	if !w.hasBus(bus) && len(w.dayOf(bus).courses) == 0 {
		return refuse("change_unknown_bus", bus)
	}
	w.put(w.adding(w.dayOf(bus), c))
	return nil
}

func (w *Working) moveRun(change Change) *model.Message {
	from, found := w.run(change.Run)
	if !found {
		return refuse("change_unknown_run", change.Run)
	}
	if change.ToBus == from.day.bus {
		return nil
	}
	w.put(from.day.with(from.index, &course{}))
	return w.giveTo(change.ToBus, from.course())
}

func (w *Working) movePupil(change Change) *model.Message {
	pupil, known := w.pupilOf[change.Pupil]
	if !known || w.schoolYard[w.schoolOf[w.Pupils[pupil].School]] == none {
		return refuse("change_unknown_pupil", change.Pupil)
	}
	if change.ToRun == "" {
		w.fitRides(w.missing(pupil, w.seats()))
		return nil
	}
	to, found := w.run(change.ToRun)
	if !found {
		return refuse("change_unknown_run", change.ToRun)
	}
	// On a midday run, the journey is the one that the run makes for the pupil's school.
	r := ride{pupil, !to.course().goes(false)}
	if home := (ride{pupil, true}); slices.Contains(to.course().tour, w.journeyOf(home)) {
		r = home
	}
	if !w.Rules.Wants(&w.Pupils[pupil], w.journeyOf(r).period()) {
		return refuse("change_journey_unwanted", change.Pupil)
	}
	if change.ToSeq == 0 {
		return w.placeOn(change.ToRun, r)
	}
	_, index, refusal := w.stopAt(change.ToRun, change.ToSeq)
	if refusal != nil {
		return refusal
	}
	place := to.course().calls[index].place
	w.board(to, index, r)
	if r.outbound = !r.outbound; w.Rules.Wants(&w.Pupils[pupil], w.journeyOf(r).period()) {
		w.boardAtPlace(place, r, to.day.bus)
	}
	return nil
}

// board moves a rider to a call, whatever the rules say.
func (w *Working) board(to slot, index int, r ride) {
	isSame := func(other rider) bool { return other.ride == r }
	c := to.course().copied()
	if slices.ContainsFunc(c.calls[index].riders, isSame) {
		return
	}
	// The rider leaves first, so the call is kept by a stand-in that it then replaces.
	const standIn = none
	seated := w.forced(rider{ride: r}, c.calls[index].Position)
	c = c.joined(index, []rider{{ride: ride{pupil: standIn}}}).without(isSame)
	for i := range c.calls {
		if last := len(c.calls[i].riders) - 1; last >= 0 && c.calls[i].riders[last].pupil == standIn {
			c.calls[i].riders[last] = seated
		}
	}
	if from, found := w.find(func(other *course) bool { return other.carries(isSame) }); found && from != to {
		w.put(from.day.with(from.index, from.course().without(isSame)))
		to, _ = w.run(c.id)
	}
	w.put(to.day.with(to.index, c))
}

// boardAtPlace moves a rider to a run of their journey that calls at the place, if there is one.
// A run of the given bus comes first.
func (w *Working) boardAtPlace(place string, r ride, bus string) {
	if at := w.seats()[r]; at != nil && at.place == place && !w.callsAt(w.dayOf(bus), place, r) {
		return
	}
	var best slot
	for s := range w.slots {
		if w.indexOfPlace(s.course(), place, r) != none && (best.day == nil || s.day.bus == bus) {
			best = s
		}
	}
	if best.day != nil {
		w.board(best, w.indexOfPlace(best.course(), place, r), r)
	}
}

func (w *Working) callsAt(day *busDay, place string, r ride) bool {
	return slices.ContainsFunc(day.courses, func(c *course) bool { return w.indexOfPlace(c, place, r) != none })
}

func (t *town) indexOfPlace(c *course, place string, r ride) int {
	if !slices.Contains(c.tour, t.journeyOf(r)) {
		return none
	}
	return slices.IndexFunc(c.calls, func(at call) bool { return at.place == place })
}

// placeOn gives a rider the best stop on a run.
func (w *Working) placeOn(run string, r ride) *model.Message {
	if to, _ := w.run(run); to.course().carries(func(other rider) bool { return other.ride == r }) {
		return nil
	}
	w.lift(rider{ride: r})
	to, _ := w.run(run)
	if joins := w.joinsInto(to, []rider{{ride: r}}); len(joins) > 0 {
		w.put(w.leastBad(joins))
		return nil
	}
	g := w.groupFor([]ride{r})
	if len(g.parties) == 0 {
		return g.whyMissed()
	}
	w.put(w.leastBad(w.insertionsInto(to, w.callsFor(&g.parties[0]), handTries)))
	return nil
}

func (w *Working) placeStop(change Change) *model.Message {
	if _, isUsers := w.stopOf[change.Place]; isUsers {
		return refuse("change_users_stop", change.Place)
	}
	if !w.visits(change.Place) {
		return refuse("change_unknown_stop", change.Place)
	}
	snapped, found := w.network.Snap(change.At, snapWithinM)
	if !found {
		return &model.Message{Code: "change_far_from_street", Values: model.Values{"metres": snapWithinM}}
	}
	w.moveCalls(change.Place, snapped.Spot)
	return nil
}

func (w *Working) moveCalls(place string, spot streets.Spot) {
	for _, s := range slices.Collect(w.slots) {
		c := s.course()
		for i, at := range c.calls {
			if at.place == place {
				c = c.copied()
				c.calls[i] = w.callAt(spot, none, at.riders)
				c.calls[i].place, c.calls[i].name, c.calls[i].idle = place, w.network.StreetName(spot), at.idle
				c.loosen(i-1, i+1)
				w.put(w.dayOf(s.day.bus).with(s.index, c))
			}
		}
	}
}

func (w *Working) lock(change Change) *model.Message {
	ids, id, exists, code := &w.locks.Stops, change.Place, w.visits, "change_unknown_stop"
	if change.Run != "" {
		ids, id, exists, code = &w.locks.Runs, change.Run, w.hasRun, "change_unknown_run"
	} else if change.Bus != "" {
		ids, id, exists, code = &w.locks.Buses, change.Bus, w.hasBus, "change_unknown_bus"
	}
	if !exists(id) {
		return refuse(code, id)
	}
	if *ids = slices.DeleteFunc(slices.Clone(*ids), func(other string) bool { return other == id }); change.Action == "lock" {
		*ids = append(*ids, id)
	}
	return nil
}
