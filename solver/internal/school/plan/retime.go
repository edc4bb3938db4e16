package plan

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
)

// Retime brings a plan that has just been read in line with its town, keeping buses and order. Those who
// can no longer use their stop leave their run. The removed stops are ids that the user has removed: other
// unknown ones may be those that another program gave to its stops.
func (p *Plan) Retime(removedStops []string) {
	for _, day := range p.Days {
		var runs []*Run
		for _, run := range day.Runs {
			run = run.Copy()
			for i := range run.Calls {
				at := &run.Calls[i]
				if at.Stop == none && slices.Contains(removedStops, at.Place) {
					at.Riders, at.Idle = nil, false
				}
				if p.follow(at); !p.isAt(at.Spot, at.givenAt) {
					run.Loosen(i-1, i+1)
				}
			}
			if run = run.Without(func(Rider) bool { return false }); !run.IsEmpty() {
				runs = append(runs, run)
			}
		}
		p.Put(day.Driving(runs...))
	}
	p.written = nil
}

func (p *Plan) isAt(spot streets.Spot, point orb.Point) bool {
	return rules.MetresApart(p.Network.Point(spot), point) <= rules.SameSpotM
}

// follow takes a call to where its stop now is, and seats its riders anew.
func (p *Plan) follow(at *Call) {
	position, riders := at.Position, at.Riders
	if spot := p.presentSpot(at); spot != at.Spot {
		position = streets.Position{Spot: spot, Heading: streets.Either}
		// The same point of the street may have come back from a file as a neighbouring spot.
		if p.isAt(spot, at.givenAt) {
			position.Heading = p.likeHeading(at.Position, spot)
		}
	}
	at.standAt(p.Town, position)
	at.Riders = nil
	for _, r := range riders {
		// A walk that starts at the present home shows that the pupil has not moved.
		j := &p.Journeys[r.Journey]
		hasStayed := r.line != nil && j.Stop == none && rules.MetresApart(r.line[0], j.Home) <= rules.SameSpotM
		if seated := seat(p.Town, r, at.Kerbside); !seated.Astray {
			at.Riders = append(at.Riders, seated)
		} else if hasStayed {
			at.Riders = append(at.Riders, Force(p.Town, r, at.Kerbside))
		}
	}
}

// likeHeading gives the heading at a spot in which the door opens to the same side as at a position beside it.
func (p *Plan) likeHeading(like streets.Position, spot streets.Spot) streets.Heading {
	const degrees = 1e-4
	point := p.Network.Point(spot)
	for _, offset := range []orb.Point{{degrees, 0}, {0, degrees}, {-degrees, 0}, {0, -degrees}} {
		if side := (orb.Point{point[0] + offset[0], point[1] + offset[1]}); p.Network.KerbHeading(like.Spot, side) == like.Heading {
			return p.Network.KerbHeading(spot, side)
		}
	}
	return streets.Either
}

// presentSpot gives the street in front of a user's stop, or of a door that the call was for.
func (p *Plan) presentSpot(at *Call) streets.Spot {
	if at.Stop != none {
		if snapped, found := p.Network.Snap(p.Stops[at.Stop].At, rules.SnapWithinM); found {
			return snapped.Spot
		}
	}
	isStranded := !p.isAt(at.Spot, at.givenAt)
	for _, r := range at.Riders {
		if r.Walks {
			continue
		}
		from := p.Journeys[r.Journey].Doorstep
		door, obstacle := p.Door(from)
		if obstacle == nil && (p.isAt(door.Spot, at.givenAt) || isStranded && rules.MetresApart(at.givenAt, from.Home) <= streets.ForecourtM) {
			return door.Spot
		}
	}
	return at.Spot
}
