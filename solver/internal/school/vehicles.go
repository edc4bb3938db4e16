package school

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/search"
)

// wholeFleet offers every bus, from its garage and back.
func (t *town) wholeFleet() (openings []days.Opening) {
	for i, k := range t.kinds {
		openings = append(openings, days.Opening{Kind: i, Count: len(k.buses), From: k.yard, To: k.yard, DueBy: days.Never, FixedCost: k.dayCost})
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
		loading, unloading := g.longestDwells(p.before), g.longestDwells(p.after)
		for pool, opening := range openings {
			k := &g.kinds[opening.Kind]
			b := vehicleBuilder{group: g, ends: ends, stage: s, opening: opening, Vehicle: search.Vehicle{
				Table: k.profile, Pool: int32(pool), Seats: k.seats, Chairs: k.chairs, SeatsPerChair: k.seatsPerChair,
				FixedCost: opening.FixedCost, DistanceCost: k.distanceCost, TimeCost: g.timeCost + opening.TimeCost,
				Lags: slices.Repeat([]int32{search.Barred}, 2*len(s.journeys)*(1+g.ownBuses)),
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
func (b *vehicleBuilder) begin(p pattern, dwells []int32) (earliest int32, fits bool) {
	g, from := b.group, b.opening.From
	if len(p.before) == 0 {
		b.Start = b.yardFor(from)
		return b.opening.FreeAt + b.pay(b.ends.drive(b.Table, from, b.Start)), true
	}
	times := b.callAt(p, p.before, dwells)
	b.Start = g.schoolYard[p.before[len(p.before)-1].School]
	ready := b.opening.FreeAt + b.pay(b.ends.drive(b.Table, from, g.schoolYard[p.before[0].School])) + times.lags[0]
	// The engine adds the time that its own riders take to board.
	return max(ready, times.anchor.from) + int32(g.Rules.StopS), ready+dwells[0] <= times.anchor.to
}

// finish sets where the routed part ends, and gives the latest time that it may.
func (b *vehicleBuilder) finish(p pattern, dwells []int32) (latest int32, fits bool) {
	g, to := b.group, b.opening.To
	if len(p.after) == 0 {
		b.End = b.yardFor(to)
		return b.opening.DueBy - b.pay(b.ends.drive(b.Table, b.End, to)), true
	}
	times, last := b.callAt(p, p.after, dwells), len(p.after)-1
	b.End = g.schoolYard[p.after[0].School]
	due := b.opening.DueBy - b.pay(b.ends.drive(b.Table, g.schoolYard[p.after[last].School], to)) - dwells[last] - times.lags[last]
	latest = min(due, times.anchor.to)
	return latest, latest >= times.anchor.from
}

// callAt lets the pupils of a tour's schools aboard.
func (b *vehicleBuilder) callAt(p pattern, tour []journey, dwells []int32) tourTimes {
	times := b.group.timeTour(b.Table, tour, dwells)
	b.pay(drive{times.drive.Metres, slices.Max(times.lags)})
	for i, j := range tour {
		for _, own := range [...]int32{0, b.group.kinds[b.opening.Kind].own} {
			b.Lags[classOf(b.stage, j, own, false)] = times.lags[i]
			if len(p.before) == 0 || len(p.after) == 0 {
				b.Lags[classOf(b.stage, j, own, true)] = times.lags[i]
			}
		}
	}
	return times
}

// yardFor gives a terminal that is a yard as it is, and the garage for any other: other groups'
// stops are not in this group's table.
func (b *vehicleBuilder) yardFor(terminal int32) int32 {
	if int(terminal) < len(b.group.yards) {
		return terminal
	}
	return b.group.kinds[b.opening.Kind].yard
}

func (b *vehicleBuilder) pay(d drive) (seconds int32) {
	b.FixedCost += b.DistanceCost*int64(d.Metres) + b.TimeCost*int64(d.Seconds)
	return d.Seconds
}
