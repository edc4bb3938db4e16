package check

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// turnRoundCosine is that of 170 degrees, and a little more for rounded coordinates.
const turnRoundCosine = -0.985

func (t *town) drivingFlaw(a int32) string {
	if a == nothing {
		return "fault_off_street"
	}
	switch w := t.arms[a].way; {
	case !w.Forward && !w.Backward:
		return "fault_closed_street"
	case a&1 == 0 && !w.Forward, a&1 == 1 && !w.Backward:
		return "fault_wrong_way"
	default:
		return w.fleetFlaw
	}
}

// checkDriving judges a run's steps. arrived is the bus's heading at the end of its last run, or 0.
func (t *trial) checkDriving(run *model.Run, steps []step, arrived xy) {
	lastFlaw := ""
	for _, s := range steps {
		// One fault for a whole stretch.
		if s.flaw != "" && s.flaw != lastFlaw {
			t.fault(s.flaw, site{run: run}, model.Values{"at": position(run.Line[s.vertex])})
		}
		turn := seenFrom(arrived, s.heading())
		if real(turn) < 0 && real(turn) < turnRoundCosine*length(turn) && !t.mayTurnRound(s.from) {
			t.fault("fault_turns_round", site{run: run}, model.Values{"at": position(run.Line[s.vertex])})
		}
		lastFlaw, arrived = s.flaw, s.heading()
	}
	t.checkTurns(run, steps)
}

// yard is a school or a garage.
type yard struct {
	place orb.Point
	at    xy
}

// isGate reports whether p is the very spot at which buses enter a yard.
func (j *Judge) isGate(p xy) bool {
	return slices.ContainsFunc(j.yards, func(y yard) bool {
		if length(p-y.at) > forecourtM {
			return false
		}
		gate, found := j.network.Yard(y.place)
		return found && length(p-j.town.metres(j.network.Point(gate.Spot))) <= onStreetM
	})
}

func (j *Judge) mayTurnRound(p xy) bool {
	if slices.ContainsFunc(j.yards, func(y yard) bool { return length(p-y.at) <= forecourtM }) {
		return true
	}
	// A bus turns on the road, which may be some way from the mark.
	if slices.ContainsFunc(j.district.TurningPlaces, func(at orb.Point) bool { return length(p-j.town.metres(at)) <= locality.TurningReachM+onStreetM }) {
		return true
	}
	const atNodeM = 0.5
	for _, a := range j.town.near(p, atNodeM) {
		for _, end := range [...]int32{a, a ^ 1} {
			w, n := j.town.arms[end].way, j.town.arms[end].to
			if (w.Forward || w.Backward) && length(p-j.town.nodes[n].at) <= atNodeM && (j.turnsRoundAtNodes || j.town.deadEnd(n)) {
				return true
			}
		}
	}
	return false
}

// deadEnd reports whether a bus has only one way to leave the node. A street from which it could
// never come back is no way, and nobody is made to drive into a yard or down a track.
func (t *town) deadEnd(n int32) bool {
	if t.nodes[n].stopsBuses {
		return true
	}
	if verdict, known := t.deadEnds[n]; known {
		return verdict
	}
	var ways, properWays []int32
	for a := t.nodes[n].firstArm; a != nothing; a = t.arms[a].next {
		if next := t.arms[a].to; t.isForAll(a) && t.leadsBack(a, n) {
			ways = append(ways, next)
			if class := t.arms[a].way.Class; class != "service" && class != "track" {
				properWays = append(properWays, next)
			}
		}
	}
	if len(properWays) > 0 {
		ways = properWays
	}
	t.deadEnds[n] = !slices.ContainsFunc(ways, func(next int32) bool { return next != ways[0] })
	return t.deadEnds[n]
}

// leadsBack reports whether a bus that drives an arm can get to a node again.
func (t *town) leadsBack(first, to int32) bool {
	from := t.arms[first].to
	if t.nodes[from].stopsBuses {
		return t.armTo(from, t.nodes[to].point, t.drivingFlaw) != nothing
	}
	seen := map[int32]bool{from: true}
	for queue := []int32{from}; len(queue) > 0 && !seen[to]; queue = queue[1:] {
		for a := t.nodes[queue[0]].firstArm; a != nothing; a = t.arms[a].next {
			if next := t.arms[a].to; !seen[next] && !t.nodes[next].stopsBuses && t.isForAll(a) {
				seen[next] = true
				queue = append(queue, next)
			}
		}
	}
	return seen[to]
}

func names(buses []string, bus *model.Bus) bool {
	return slices.Contains(buses, bus.ID) || slices.Contains(buses, bus.Fleet)
}

func (t *trial) checkClosedAreas(run *model.Run, bus *model.Bus, steps []step) {
	for i, shape := range t.areas {
		if !names(t.district.Areas[i].ClosedTo, bus) {
			continue
		}
		name, entered := shape.holds(run.Line[0])
		vertex := 0
		for k := 0; k < len(steps) && !entered; k++ {
			name, entered = shape.crossedBy(steps[k].edge, false)
			vertex = steps[k].vertex
		}
		if entered {
			t.fault("fault_closed_area", site{run: run}, model.Values{"area": name, "at": position(run.Line[vertex])})
		}
	}
}

// reservedArea names an area around the visit whose stops are for other buses.
func (j *Judge) reservedArea(visit *model.Visit, bus *model.Bus) (name string, found bool) {
	for i, shape := range j.areas {
		if only := j.district.Areas[i].ServedBy; len(only) > 0 && !names(only, bus) {
			if name, found = shape.holds(visit.At); found {
				break
			}
		}
	}
	return name, found
}
