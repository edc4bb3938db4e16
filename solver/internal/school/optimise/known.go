package optimise

import (
	"cmp"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
)

// known is the plan that families know, to which a search stays close. The zero value knows nothing.
type known struct {
	seats  map[rules.JourneyID]knownSeat
	isUsed map[int]bool
	// busCost is for a pupil's journey on another bus, and stopCost for one at another stop.
	busCost, stopCost int64
}

type knownSeat struct {
	bus int
	rules.Access
}

// StayNear makes a new planner, which begins from a plan, pay for each family that gets another bus or stop than
// in a retimed plan of its town. Closeness multiplies that price.
func (p *Planner) StayNear(near *plan.Plan, closeness float64) {
	const mostCloseness = 1000
	cost := int64(float64(p.town.Prices.Change) * min(cmp.Or(closeness, 1), mostCloseness))
	p.known = known{seats: map[rules.JourneyID]knownSeat{}, isUsed: map[int]bool{}, busCost: cost, stopCost: cost}
	for s := range near.Slots {
		for at, r := range s.Run().Riders {
			if p.known.isUsed[s.Day.Index] = true; !r.Astray {
				p.known.seats[r.Journey] = knownSeat{s.Day.Index, rules.Access{Kerbside: demanded(near.Town, at), Walks: r.Walks, WalkM: r.WalkM}}
			}
		}
	}
}

// homeOn gives the engine's Home for a bus that families know, or 0.
func (k *known) homeOn(bus int) int32 {
	if k.isUsed[bus] {
		return int32(bus + 1)
	}
	return 0
}

// shareOf gives a journey's part of a price for its family.
func shareOf(t *rules.Town, id rules.JourneyID, cost int64) int64 {
	return cost / int64(t.FamilySize(id)*len(t.JourneysOf(t.Journeys[id].Pupil)))
}

// busCostOf prices a journey on a bus.
func (k *known) busCostOf(t *rules.Town, id rules.JourneyID, bus int) int64 {
	if was, isKnown := k.seats[id]; isKnown && was.bus != bus {
		return shareOf(t, id, k.busCost)
	}
	return 0
}

// stopCostOf prices a journey at a spot.
func (k *known) stopCostOf(t *rules.Town, id rules.JourneyID, spot streets.Spot) int64 {
	was, isKnown := k.seats[id]
	if isKnown && was.Spot != spot && rules.MetresApart(t.Network.Point(was.Spot), t.Network.Point(spot)) > rules.SameSpotM {
		return shareOf(t, id, k.stopCost)
	}
	return 0
}

// costOf prices all that a plan changes.
func (k *known) costOf(p *plan.Plan) (cost int64) {
	for s := range p.Slots {
		for at, r := range s.Run().Riders {
			cost += k.busCostOf(p.Town, r.Journey, s.Day.Index) + k.stopCostOf(p.Town, r.Journey, at.Spot)
		}
	}
	return cost
}
