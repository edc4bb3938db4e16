package school

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// anywhereM is how far from the streets a given plan's stop may be.
const anywhereM = 20_000

// reader takes a plan apart into days, courses and calls. It leaves out the riders that cannot be
// timed, such as unknown pupils.
type reader struct {
	*workshop
	walks  map[ride]*model.Walk
	seated map[ride]bool
}

// read fills in all but the working plan's verdict. It fails on a plan for other streets.
func (w *Working) read(plan *model.Plan) *model.Message {
	r := reader{w.workshop, map[ride]*model.Walk{}, map[ride]bool{}}
	for i := range plan.Walks {
		walk := &plan.Walks[i]
		for _, outbound := range []bool{false, true} {
			pupil, known := w.pupilOf[walk.Pupil]
			key := ride{pupil, outbound}
			if known && len(walk.Line) > 0 && (walk.Journey == (journey{Outbound: outbound}).period() || walk.Journey == "" && r.walks[key] == nil) {
				r.walks[key] = walk
			}
		}
	}
	for _, run := range plan.Runs {
		day := w.dayOf(run.Bus)
		if len(day.runs) == 0 {
			w.days = append(w.days, day)
		}
		day.runs = append(day.runs, run)
	}
	named := map[string]bool{}
	for _, day := range w.days {
		slices.SortStableFunc(day.runs, func(a, b model.Run) int { return cmp.Compare(a.Start, b.Start) })
		for i := range day.runs {
			c, refusal := r.courseOf(&day.runs[i])
			if refusal != nil {
				return refusal
			}
			if named[c.id] {
				c.id = ""
			}
			if named[c.id] = true; !c.isEmpty() {
				day.courses = append(day.courses, c)
			}
		}
	}
	w.readRoll(plan)
	return nil
}

func (w *Working) readRoll(plan *model.Plan) {
	for _, walker := range plan.Walkers {
		if pupil, known := w.pupilOf[walker.Pupil]; known {
			w.walkers[pupil] = walker.Metres
		}
	}
	for _, entry := range plan.Unserved {
		// Other reasons are faults of a record, which is looked at anew.
		if pupil, known := w.pupilOf[entry.Pupil]; known && strings.HasPrefix(entry.Reason.Code, "unserved_") &&
			entry.Home != nil && metresApart(*entry.Home, w.Pupils[pupil].Home) <= sameSpotM {
			w.reasons[pupil] = entry.Reason
		}
	}
}

func (r *reader) courseOf(run *model.Run) (*course, *model.Message) {
	c := &course{id: run.ID}
	// A ride counts only if its other end is at the pupil's present school.
	atSchool := map[ride]bool{}
	for _, visit := range run.Visits {
		school, isSchool := r.schoolOf[visit.Place]
		if !isSchool || r.schoolYard[school] == none {
			continue
		}
		for _, end := range r.ridesAt(visit.Alight, visit.Board) {
			if j := (journey{school, end.outbound}); r.Pupils[end.pupil].School == visit.Place {
				if atSchool[end] = true; !slices.Contains(c.tour, j) {
					c.tour = append(c.tour, j)
				}
			}
		}
	}
	for _, visit := range run.Visits {
		if _, isSchool := r.schoolOf[visit.Place]; isSchool {
			continue
		}
		at, found := r.callOf(visit, run.Line)
		if !found {
			return nil, &model.Message{Code: "plan_off_streets", Values: model.Values{"run": run.ID, "place": cmp.Or(visit.Name, visit.Place)}}
		}
		for _, one := range r.ridesAt(visit.Board, visit.Alight) {
			if atSchool[one] && !r.seated[one] {
				at.riders, r.seated[one] = append(at.riders, r.riderAt(one, at.Position)), true
			}
		}
		c.calls = append(c.calls, at)
	}
	return c, nil
}

// riderAt traces the walk if the plan gives none at all, as other programs' plans do not.
func (r *reader) riderAt(one ride, at streets.Position) rider {
	seated := rider{one, r.walks[one]}
	if len(r.walks) == 0 && r.Rules.WalkLimitM(&r.Pupils[one.pupil]) > 0 {
		seated, _ = r.seat(seated, at)
	}
	return seated
}

func (r *reader) ridesAt(inbound, outbound []string) (rides []ride) {
	for i, id := range slices.Concat(inbound, outbound) {
		if pupil, known := r.pupilOf[id]; known {
			rides = append(rides, ride{pupil, i >= len(inbound)})
		}
	}
	return rides
}

func (r *reader) callOf(visit model.Visit, line orb.LineString) (at call, found bool) {
	at = call{kerbside: kerbside{Stop: none}, at: visit.At, place: visit.Place, name: visit.Name, idle: len(visit.Board)+len(visit.Alight) == 0}
	if stop, isStop := r.stopOf[visit.Place]; isStop {
		at.Stop = stop
	}
	snapped, found := r.network.Snap(visit.At, sameSpotM)
	if !found {
		if snapped, found = r.network.Snap(visit.At, anywhereM); !found {
			return at, false
		}
	}
	at.Position = streets.Position{Spot: snapped.Spot, Heading: r.headingOf(snapped.Spot, line, visit.Vertex)}
	if ways := r.network.Positions(at.Spot); !slices.Contains(ways, at.Position) {
		at.Position, at.loose = ways[0], true
	}
	return at, true
}

// headingOf tells which way a line passes a spot at one of its vertices, or gives Either.
func (t *town) headingOf(spot streets.Spot, line orb.LineString, vertex int) streets.Heading {
	if vertex < 0 || vertex >= len(line) {
		return streets.Either
	}
	point := t.network.Point(spot)
	squeeze := math.Cos(point[1] * math.Pi / 180)
	// The sum of the directions in and out suits the streets on both sides of a bend.
	var east, north float64
	for _, step := range []int{-1, 1} {
		for i := vertex + step; i >= 0 && i < len(line); i += step {
			if metres := metresApart(line[vertex], line[i]); metres > sameSpotM {
				east += float64(float64(step)*squeeze*(line[i][0]-line[vertex][0])) / metres
				north += float64(float64(step)*(line[i][1]-line[vertex][1])) / metres
				break
			}
		}
	}
	doorM := 5.0
	if t.Rules.DriveOn == "left" {
		doorM = -doorM
	}
	return t.network.KerbHeading(spot, orb.Point{point[0] + float64(doorM*north)/squeeze, point[1] - float64(doorM*east)})
}

// retime brings every day in line with the present data. Those who can no longer use their stop
// leave their run, and are listed as not yet placed.
func (w *Working) retime(removedStops []string) {
	for i, day := range w.days {
		fresh := &busDay{bus: day.bus}
		for _, c := range day.courses {
			c = c.copied()
			for n := range c.calls {
				if at := &c.calls[n]; at.Stop == none && slices.Contains(removedStops, at.place) {
					at.riders, at.idle = nil, false
				}
				if before := c.calls[n].at; w.follow(&c.calls[n]) && metresApart(before, c.calls[n].at) > sameSpotM {
					c.loosen(n-1, n+1)
				}
			}
			if c = c.without(func(rider) bool { return false }); !c.isEmpty() {
				fresh.courses = append(fresh.courses, c)
			}
		}
		w.days[i] = fresh
	}
	clear(w.walkers)
	w.findWalkers()
}

// findWalkers lists those in the walk zone who ride no bus.
func (w *Working) findWalkers() {
	seats := w.seats()
	for i := range int32(len(w.Pupils)) {
		if pupil := &w.Pupils[i]; pupil.Excluded == nil && w.wantsBus(pupil) && seats[ride{i, false}] == nil && seats[ride{i, true}] == nil {
			if metres, walks := w.walkToSchool(pupil); walks {
				w.walkers[i] = math.Floor(metres)
			}
		}
	}
}

// follow takes a call to where its stop now is, and seats its riders anew. It reports whether any are left.
func (w *workshop) follow(at *call) bool {
	at.riders = slices.DeleteFunc(slices.Clone(at.riders), func(r rider) bool {
		return !w.Rules.Wants(&w.Pupils[r.pupil], journey{Outbound: r.outbound}.period())
	})
	position := at.Position
	if spot := w.presentSpot(at); spot != at.Spot {
		position = streets.Position{Spot: spot, Heading: streets.Either}
		// The same point of the street may have come back from a file as a neighbouring spot.
		if point := w.network.Point(spot); metresApart(point, at.at) <= sameSpotM {
			position.Heading = w.likeHeading(at.Position, spot)
		}
	}
	w.standAt(at, position)
	riders := at.riders
	at.riders = nil
	for _, r := range riders {
		// A walk that starts at the present home shows that the pupil has not moved.
		if seated, allowed := w.seat(r, at.Position); allowed {
			at.riders = append(at.riders, seated)
		} else if r.walk != nil && w.Pupils[r.pupil].Stop == "" && metresApart(r.walk.Line[0], w.homeOf(r.ride)) <= sameSpotM {
			at.riders = append(at.riders, w.forced(r, at.Position))
		}
	}
	return len(at.riders) > 0
}

// likeHeading gives the heading at a spot in which the door opens to the same side as at a position beside it.
func (t *town) likeHeading(like streets.Position, spot streets.Spot) streets.Heading {
	const degrees = 1e-4
	point := t.network.Point(spot)
	for _, offset := range []orb.Point{{degrees, 0}, {0, degrees}, {-degrees, 0}, {0, -degrees}} {
		if side := (orb.Point{point[0] + offset[0], point[1] + offset[1]}); t.network.KerbHeading(like.Spot, side) == like.Heading {
			return t.network.KerbHeading(spot, side)
		}
	}
	return streets.Either
}

// presentSpot gives the street in front of a user's stop, or of a door that the call was for.
func (w *workshop) presentSpot(at *call) streets.Spot {
	if at.Stop != none {
		if snapped, found := w.network.Snap(w.Stops[at.Stop].At, snapWithinM); found {
			return snapped.Spot
		}
	}
	isStranded := metresApart(at.at, w.network.Point(at.Spot)) > sameSpotM
	for _, r := range at.riders {
		if r.walk != nil {
			continue
		}
		if door, found := w.door(r.ride); found && (metresApart(at.at, w.network.Point(door.Spot)) <= sameSpotM ||
			isStranded && metresApart(at.at, w.homeOf(r.ride)) <= streets.ForecourtM) {
			return door.Spot
		}
	}
	return at.Spot
}
