package plan

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
)

// Call is a run's visit to a stop.
type Call struct {
	rules.Kerbside
	Riders []Rider `json:"riders"`
	// Place is the stop's id. It is empty until the plan is written.
	Place string `json:"-"`
	Name  string `json:"-"`
	// Loose is set while the heading has yet to be chosen.
	Loose bool `json:"-"`
	// Idle marks a stop that a given plan visits for nobody.
	Idle bool `json:"-"`
	// givenAt is where a plan that was read has the stop, until it is retimed.
	givenAt orb.Point
}

// Rider is a journey at its stop.
type Rider struct {
	Journey rules.JourneyID `json:"j"`
	// Walks is false at the door and at the pupil's own stop.
	Walks bool    `json:"w,omitempty"`
	WalkM float64 `json:"m,omitempty"`
	// Astray is set if the rules do not let the pupil use this stop.
	Astray bool `json:"-"`
	// line is the walk, if it is not the one that the rules give.
	line orb.LineString
}

// CallFor gives a call that serves a party at one of its accesses.
func CallFor(t *rules.Town, p *rules.Party, a rules.Access) Call {
	at := Call{Kerbside: rules.Kerbside{Position: t.WaysOf(a.Kerbside)[0], Stop: a.Stop}, Loose: true}
	for _, id := range p.Journeys {
		at.Riders = append(at.Riders, Rider{Journey: id, Walks: a.Walks, WalkM: a.WalkM})
	}
	return at
}

// Journeys gives those of the call's riders.
func (at *Call) Journeys() (ids []rules.JourneyID) {
	for _, r := range at.Riders {
		ids = append(ids, r.Journey)
	}
	return ids
}

// Families splits a call into one for each family.
func (at *Call) Families(t *rules.Town) (families []Call) {
	for _, r := range at.Riders {
		index := slices.IndexFunc(families, func(f Call) bool { return t.Journeys[f.Riders[0].Journey].Family == t.Journeys[r.Journey].Family })
		if index == none {
			index, families = len(families), append(families, *at)
			families[index].Riders, families[index].Idle = nil, false
		}
		families[index].Riders = append(families[index].Riders, r)
	}
	return families
}

// IsSided reports whether the side on which the door opens matters at the call.
func (at *Call) IsSided(t *rules.Town) bool {
	return t.IsSided(slices.ContainsFunc(at.Riders, func(r Rider) bool { return t.Journeys[r.Journey].Kerb }), at.Spot)
}

// Serving gives the call with other riders in place of its own, if the rules let all of them use it.
func (at Call) Serving(t *rules.Town, ids ...rules.JourneyID) (served Call, allowed bool) {
	at.Riders, at.Idle = make([]Rider, len(ids)), false
	for i, id := range ids {
		if at.Riders[i] = seat(t, Rider{Journey: id}, at.Kerbside); at.Riders[i].Astray {
			return at, false
		}
	}
	return at, true
}

func seat(t *rules.Town, r Rider, at rules.Kerbside) Rider {
	a, allowed := t.AccessAt(t.Journeys[r.Journey].Doorstep, at, r.Walks)
	return Rider{Journey: r.Journey, Walks: a.Walks, WalkM: a.WalkM, Astray: !allowed}
}

// Force gives the rider at a kerbside whatever the rules say, with a walk that shows what is wrong.
func Force(t *rules.Town, r Rider, at rules.Kerbside) Rider {
	r = seat(t, r, at)
	if from := t.Journeys[r.Journey].Doorstep; r.Astray && from.Stop == none {
		walk := t.UnruledWalk(from, at.Position)
		r.Walks, r.WalkM, r.line = true, walk.Metres, walk.Line
		// The check allows a metre for rounding, and what it lets pass is not to be mended.
		if from.WalkM++; from.WalkM > 1 && t.Walk(from, at.Position).Line != nil {
			r.Astray = false
		}
	}
	return r
}

// ForcedCall makes a call for riders at a spot, whatever the rules say of their walks.
func ForcedCall(t *rules.Town, spot streets.Spot, stop int, riders []Rider) Call {
	at := Call{Kerbside: rules.Kerbside{Stop: stop}, Riders: slices.Clone(riders)}
	at.standAt(t, streets.Position{Spot: spot, Heading: streets.Either})
	for i, r := range at.Riders {
		at.Riders[i] = Force(t, r, at.Kerbside)
	}
	return at
}

// standAt moves the call, and turns it to the side that most of its riders can use. The heading that
// it is given wins a tie. The riders' walks are left as they were.
func (at *Call) standAt(t *rules.Town, position streets.Position) {
	ways := t.Network.Positions(position.Spot)
	if index := slices.Index(ways, position); index == none {
		at.Loose = true
	} else {
		ways[0], ways[index] = ways[index], ways[0]
	}
	if at.Position = ways[0]; len(ways) == 1 || !at.IsSided(t) {
		return
	}
	astray := func(way streets.Position) (count int) {
		for _, r := range at.Riders {
			if seat(t, r, rules.Kerbside{Position: way, Stop: at.Stop}).Astray {
				count++
			}
		}
		return count
	}
	if first := astray(ways[0]); first > 0 && astray(ways[1]) < first {
		at.Position = ways[1]
	}
}
