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

// addVehicles gives the problem a vehicle for each opening and each pattern that fits in it. A bus stands
// at school the longer the more it carries, so a tight opening is offered with less room, and a bus with
// wheelchair places also without them if it then has more time.
func (g *group) addVehicles(problem *search.Problem, s *stage, openings []days.Opening, ends *terminals) (duties []duty) {
	for _, opening := range openings {
		problem.Pools = append(problem.Pools, opening.Count)
	}
	for index, p := range s.patterns {
		dwells := map[rules.Load][]int32{}
		for pool, opening := range openings {
			full, longestS := g.kinds[opening.Kind].Room, int32(none)
			for _, room := range slices.Compact([]rules.Load{full, {Sixths: full.Sixths}}) {
				for ; 4*room.Sixths >= full.Sixths; room = shrunk(room) {
					if dwells[room] == nil {
						dwells[room] = g.dwellsWith(room, p.Bells())
					}
					b := vehicleBuilder{group: g, ends: ends, stage: s, opening: opening}
					if !b.build(p, room, dwells[room]) {
						continue
					}
					if b.Pool = int32(pool); b.MaxDuration > longestS {
						problem.Vehicles, duties, longestS = append(problem.Vehicles, b.Vehicle), append(duties, duty{opening.Kind, index}), b.MaxDuration
					}
					break
				}
			}
		}
	}
	return duties
}

// shrunk gives up a wheelchair place, but for the last, or else a seat.
func shrunk(room rules.Load) rules.Load {
	if room.Chairs > 1 {
		return room.Minus(rules.Load{Chairs: 1})
	}
	return room.Minus(rules.Load{Sixths: rules.Seat})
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

// build reports whether a bus with so much room has the time for the pattern.
func (b *vehicleBuilder) build(p plan.Pattern, room rules.Load, dwells []int32) bool {
	g, k := b.group, &b.group.kinds[b.opening.Kind]
	b.Vehicle = search.Vehicle{
		Table: k.Profile, Seats: g.seats(room), Chairs: room.Chairs, SeatsPerChair: k.SixthsPerChair / g.seatSixths,
		FixedCost: b.opening.FixedCost, DistanceCost: k.DistanceCost, TimeCost: g.TimeCost + b.opening.TimeCost,
		Lags: slices.Repeat([]int32{search.Barred}, 2*len(b.stage.bells)*(1+len(g.ownBuses))),
	}
	earliest, startFits := b.begin(p, dwells[:len(p.Before)])
	latest, endFits := b.finish(p, dwells[len(p.Before):])
	b.MaxDuration = min(latest-earliest, 24*3600)
	return startFits && endFits && b.MaxDuration >= 0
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
