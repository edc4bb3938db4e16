package school

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

const (
	// sameSpotM covers the rounding of a plan file's coordinates.
	sameSpotM = 0.5
	// nearDoorM is how far from the street in front of a home a stop still counts as its door.
	nearDoorM = 30
	// longestTracedWalkM bounds the search for a walk that breaks the limit anyway.
	longestTracedWalkM = 2500
)

// door gives the street in front of the pupil's home, or of the stop that they always use.
func (w *workshop) door(r ride) (a access, found bool) {
	pupil, p := &w.Pupils[r.pupil], party{stop: none, home: w.homeOf(r)}
	if stop, pinned := w.stopOf[pupil.Stop]; pinned {
		p.stop, p.home = stop, w.Stops[stop].At
	}
	p.kerb = pupil.Kerb
	a, code := w.accessAt(&p, p.home)
	return a, code == ""
}

// seat gives the rider as served at a position, if the rules allow that.
func (w *workshop) seat(r rider, at streets.Position) (seated rider, allowed bool) {
	pupil, home := &w.Pupils[r.pupil], w.homeOf(r.ride)
	limitM, point := w.Rules.WalkLimitM(pupil), w.network.Point(at.Spot)
	door, hasDoor := w.door(r.ride)
	fromDoorM := math.Inf(1)
	if hasDoor && door.Spot == at.Spot {
		if door.Heading == streets.Either || door.Heading == at.Heading {
			fromDoorM = 0
		}
	} else if hasDoor {
		side := w.network.KerbHeading(at.Spot, home)
		if !pupil.Kerb && !w.network.Major(at.Spot) || side == streets.Either || side == at.Heading {
			fromDoorM = metresApart(point, w.network.Point(door.Spot))
		}
	}
	mayWalk := limitM > 0 && pupil.Stop == "" && metresApart(home, point) <= limitM+2*streets.ForecourtM
	if mayWalk && (fromDoorM > sameSpotM || r.walk != nil) {
		if walk := w.walk(home, at, limitM, pupil.Kerb); walk != nil {
			return rider{r.ride, walk}, true
		}
	}
	return rider{ride: r.ride}, fromDoorM <= nearDoorM
}

func (w *workshop) walk(home orb.Point, to streets.Position, limitM float64, kerb bool) *model.Walk {
	line, metres, found := w.network.WalkPath(home, to, limitM, kerb)
	if !found {
		return nil
	}
	return &model.Walk{Line: line, Metres: math.Floor(metres)}
}

// forced gives the rider at a position whatever the rules say, with a walk that shows what is wrong.
func (w *workshop) forced(r rider, at streets.Position) rider {
	seated, allowed := w.seat(r, at)
	if allowed || w.Pupils[r.pupil].Stop != "" {
		return seated
	}
	home, point := w.homeOf(r.ride), w.network.Point(at.Spot)
	metres := metresApart(home, point)
	if metres < longestTracedWalkM {
		limitM := min(2*metres+500, longestTracedWalkM)
		if seated.walk = w.walk(home, at, limitM, w.Pupils[r.pupil].Kerb); seated.walk == nil {
			seated.walk = w.walk(home, streets.Position{Spot: at.Spot, Heading: streets.Either}, limitM, false)
		}
	}
	if seated.walk == nil {
		seated.walk = &model.Walk{Line: orb.LineString{home, point}, Metres: math.Floor(metres)}
	}
	return seated
}

// seatAll gives the call with the riders in place of its own, if all may use it.
func (w *workshop) seatAll(at call, riders []rider) (seated call, allowed bool) {
	at.riders, at.idle = make([]rider, len(riders)), false
	for i, r := range riders {
		if at.riders[i], allowed = w.seat(r, at.Position); !allowed {
			return at, false
		}
	}
	return at, true
}

// standAt moves a call to a spot, and turns it to the side that most of its riders can use. The
// heading that it is given wins a tie. The riders' walks are left as they were.
func (w *workshop) standAt(at *call, position streets.Position) {
	at.at = w.network.Point(position.Spot)
	ways := w.network.Positions(position.Spot)
	if index := slices.Index(ways, position); index == none {
		at.loose = true
	} else {
		ways[0], ways[index] = ways[index], ways[0]
	}
	if at.Position = ways[0]; len(ways) == 1 || !w.isSided(at) {
		return
	}
	refused := func(way streets.Position) (count int) {
		for _, r := range at.riders {
			if _, allowed := w.seat(r, way); !allowed {
				count++
			}
		}
		return count
	}
	if first := refused(ways[0]); first > 0 && refused(ways[1]) < first {
		at.Position = ways[1]
	}
}

// callAt makes a call for riders at a spot, whatever the rules say of their walks.
func (w *workshop) callAt(spot streets.Spot, stop int, riders []rider) call {
	at := call{kerbside: kerbside{Stop: stop}, riders: slices.Clone(riders)}
	w.standAt(&at, streets.Position{Spot: spot, Heading: streets.Either})
	for i, r := range at.riders {
		at.riders[i] = w.forced(r, at.Position)
	}
	return at
}
