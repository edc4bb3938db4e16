package school

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

func (w *Working) countIDs(plan *model.Plan) {
	number := func(id, prefix string) int {
		const mostBits = 24
		n, _ := strconv.ParseUint(strings.TrimRight(strings.TrimPrefix(id, prefix), "+"), 10, 64)
		if !strings.HasPrefix(id, prefix) || n>>mostBits > 0 {
			return 0
		}
		return int(n)
	}
	for _, run := range plan.Runs {
		w.lastRun = max(w.lastRun, number(run.ID, "R"))
		for _, visit := range run.Visits {
			w.lastStop = max(w.lastStop, number(visit.Place, "stop-"))
		}
	}
}

func (w *Working) newRunID() string {
	w.lastRun++
	return fmt.Sprintf("R%d", w.lastRun)
}

func (w *Working) newStopID() string {
	for {
		w.lastStop++
		if id := fmt.Sprintf("stop-%d", w.lastStop); !w.isTaken(id) {
			return id
		}
	}
}

// name gives ids to a day's new courses and stops. A stop takes the id of any other at its spot.
func (w *Working) name(day *busDay, named map[streets.Spot]*call) *busDay {
	for i, c := range day.courses {
		if c.id != "" && !slices.ContainsFunc(c.calls, func(at call) bool { return at.place == "" }) {
			continue
		}
		if c = c.copied(); c.id == "" {
			c.id = w.newRunID()
		}
		for n := range c.calls {
			switch at := &c.calls[n]; {
			case at.place != "":
			case at.Stop != none:
				at.place = w.Stops[at.Stop].ID
			case named[at.Spot] != nil:
				at.place, at.name = named[at.Spot].place, named[at.Spot].name
			default:
				at.place, at.name, named[at.Spot] = w.newStopID(), w.network.StreetName(at.Spot), at
			}
		}
		day = day.with(i, c)
	}
	return day
}

// assemble draws the days that have changed, and makes the plan.
func (w *Working) assemble() *Working {
	named := map[streets.Spot]*call{}
	for s := range w.slots {
		for i, at := range s.course().calls {
			if at.place != "" && at.Stop == none {
				named[at.Spot] = &s.course().calls[i]
			}
		}
	}
	w.days = slices.DeleteFunc(w.days, func(d *busDay) bool { return len(d.courses)+len(d.runs) == 0 })
	w.plan = &model.Plan{Runs: []model.Run{}, BellShift: w.Rules.BellShift.String()}
	for i, day := range w.days {
		if day.runs == nil {
			w.days[i] = w.drawn(w.name(day, named))
		}
		w.plan.Runs = append(w.plan.Runs, w.days[i].runs...)
	}
	w.plan.Walks = w.walksOf(func(ride) bool { return true })
	w.callRoll()
	w.dropIdleLocks()
	w.plan.Locks, w.plan.Summary = w.locks, totals.Summarise(w.District, w.plan)
	return w
}

// walksOf lists a walk once if a pupil's two journeys have the same.
func (w *Working) walksOf(wanted func(ride) bool) []model.Walk {
	walks, listedAt := []model.Walk{}, map[int32]int{}
	for s := range w.slots {
		for at, r := range s.course().riders {
			if r.walk == nil || !wanted(r.ride) {
				continue
			}
			if other, listed := listedAt[r.pupil]; listed && walks[other].Place == at.place && walks[other].Line.Equal(r.walk.Line) {
				walks[other].Journey = ""
				continue
			}
			listedAt[r.pupil] = len(walks)
			walks = append(walks, model.Walk{
				Pupil: w.Pupils[r.pupil].ID, Place: at.place, Journey: journey{Outbound: r.outbound}.period(), Metres: r.walk.Metres, Line: r.walk.Line,
			})
		}
	}
	return walks
}

// missing gives the journeys that the pupil wants and has no seat for.
func (t *town) missing(pupil int32, seats map[ride]*call) (rides []ride) {
	for _, r := range []ride{{pupil, false}, {pupil, true}} {
		if t.Rules.Wants(&t.Pupils[pupil], journey{Outbound: r.outbound}.period()) && seats[r] == nil {
			rides = append(rides, r)
		}
	}
	return rides
}

// notYetPlaced is the code of the reason for a pupil whom nothing has tried to place.
const notYetPlaced = "unserved_not_yet_placed"

// callRoll accounts for every pupil who misses a journey.
func (w *Working) callRoll() {
	w.plan.Walkers, w.plan.Unserved = []model.Walker{}, []model.Unserved{}
	seats := w.seats()
	for i := range int32(len(w.Pupils)) {
		pupil, reason := &w.Pupils[i], w.reasons[i]
		switch metres, walks := w.walkers[i]; {
		case len(w.missing(i, seats)) == 0:
			delete(w.reasons, i)
		case walks:
			w.plan.Walkers = append(w.plan.Walkers, model.Walker{Pupil: pupil.ID, Home: pupil.Home, Metres: metres})
		case pupil.Excluded != nil:
			w.plan.Unserved = append(w.plan.Unserved, w.unserved(pupil, *pupil.Excluded))
		case reason.Code == "":
			w.plan.Unserved = append(w.plan.Unserved, w.unserved(pupil, model.Message{Code: notYetPlaced}))
		default:
			w.plan.Unserved = append(w.plan.Unserved, w.unserved(pupil, reason))
		}
	}
}

// dropIdleLocks forgets the locks on what is gone, lest something new inherit one with its id. A
// bus with no work stays locked, which keeps it in reserve.
func (w *Working) dropIdleLocks() {
	keep := func(ids []string, exists func(string) bool) (kept []string) {
		for _, id := range ids {
			if exists(id) {
				kept = append(kept, id)
			}
		}
		return kept
	}
	w.locks = model.Locks{Stops: keep(w.locks.Stops, w.visits), Runs: keep(w.locks.Runs, w.hasRun), Buses: keep(w.locks.Buses, w.hasBus)}
}
