package optimise

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
)

// wholeFleet offers every bus, from its garage and back.
func (t *setup) wholeFleet() (openings []days.Opening) {
	for i, k := range t.kinds {
		openings = append(openings, days.Opening{Kind: i, Count: len(k.buses), From: k.Yard, To: k.Yard, DueBy: days.Never, FixedCost: k.DayCost})
	}
	return openings
}

// duty is what one of the engine's vehicles stands for.
type duty struct {
	kind    int
	pattern int
}

// addVehicles gives the problem a vehicle for each opening and each pattern that fits in it.
func (g *group) addVehicles(problem *search.Problem, s *stage, openings []days.Opening, ends *terminals) (duties []duty) {
	for _, opening := range openings {
		problem.Pools = append(problem.Pools, opening.Count)
	}
	for index, p := range s.patterns {
		loading, unloading := g.longestDwells(p.Before), g.longestDwells(p.After)
		for pool, opening := range openings {
			k := &g.kinds[opening.Kind]
			b := vehicleBuilder{group: g, ends: ends, stage: s, opening: opening, Vehicle: search.Vehicle{
				Table: k.Profile, Pool: int32(pool), Seats: g.seats(k.Room), Chairs: k.Room.Chairs, SeatsPerChair: k.SixthsPerChair / g.seatSixths,
				FixedCost: opening.FixedCost, DistanceCost: k.DistanceCost, TimeCost: g.TimeCost + opening.TimeCost,
				Lags: slices.Repeat([]int32{search.Barred}, 2*len(s.bells)*(1+len(g.ownBuses))),
			}}
			earliest, startFits := b.begin(p, loading)
			latest, endFits := b.finish(p, unloading)
			if b.MaxDuration = min(latest-earliest, 24*3600); startFits && endFits && b.MaxDuration >= 0 {
				problem.Vehicles, duties = append(problem.Vehicles, b.Vehicle), append(duties, duty{opening.Kind, index})
			}
		}
	}
	return duties
}

// vehicleBuilder folds all that a run does before its first stop and after its last into the
// engine's vehicle: a start and an end, a fixed cost, a longest duration and lags.
type vehicleBuilder struct {
	search.Vehicle
	group   *group
	ends    *terminals
	stage   *stage
	opening days.Opening
}

// begin sets where the routed part starts, and gives the earliest time that it can.
func (b *vehicleBuilder) begin(p plan.Pattern, dwells []int32) (earliest int32, fits bool) {
	g, from := b.group, b.opening.From
	if len(p.Before) == 0 {
		b.Start = b.yardFor(from)
		return b.opening.FreeAt + b.pay(b.ends.drive(b.Table, from, b.Start)), true
	}
	times := b.callAt(p, p.Before, dwells)
	b.Start = g.SchoolYard[p.Before[len(p.Before)-1].School]
	ready := b.opening.FreeAt + b.pay(b.ends.drive(b.Table, from, g.SchoolYard[p.Before[0].School])) + times.Lags[0]
	// The engine adds the time that its own riders take to board.
	return max(ready, times.Anchor.From) + int32(g.Rules.StopS), ready+dwells[0] <= times.Anchor.To
}

// finish sets where the routed part ends, and gives the latest time that it may.
func (b *vehicleBuilder) finish(p plan.Pattern, dwells []int32) (latest int32, fits bool) {
	g, to := b.group, b.opening.To
	if len(p.After) == 0 {
		b.End = b.yardFor(to)
		return b.opening.DueBy - b.pay(b.ends.drive(b.Table, b.End, to)), true
	}
	times, last := b.callAt(p, p.After, dwells), len(p.After)-1
	b.End = g.SchoolYard[p.After[0].School]
	due := b.opening.DueBy - b.pay(b.ends.drive(b.Table, g.SchoolYard[p.After[last].School], to)) - dwells[last] - times.Lags[last]
	latest = min(due, times.Anchor.To)
	return latest, latest >= times.Anchor.From
}

// callAt lets the pupils of a tour's schools aboard.
func (b *vehicleBuilder) callAt(p plan.Pattern, tour []rules.Bell, dwells []int32) plan.Tour {
	times := plan.TimeTour(b.group.Town, b.group.drive, b.Table, tour, dwells)
	b.pay(rules.Drive{Metres: times.Metres, Seconds: slices.Max(times.Lags)})
	for i, j := range tour {
		for _, own := range [...]int32{0, b.group.kinds[b.opening.Kind].own} {
			b.Lags[classOf(b.stage, j, own, false)] = times.Lags[i]
			if len(p.Before) == 0 || len(p.After) == 0 {
				b.Lags[classOf(b.stage, j, own, true)] = times.Lags[i]
			}
		}
	}
	return times
}

// yardFor gives a terminal that is a yard as it is, and the garage for any other: other groups'
// stops are not in this group's table.
func (b *vehicleBuilder) yardFor(terminal int32) int32 {
	if int(terminal) < len(b.group.Yards) {
		return terminal
	}
	return b.group.kinds[b.opening.Kind].Yard
}

func (b *vehicleBuilder) pay(d rules.Drive) (seconds int32) {
	b.FixedCost += b.DistanceCost*int64(d.Metres) + b.TimeCost*int64(d.Seconds)
	return d.Seconds
}
