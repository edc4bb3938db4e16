package school

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// party is pupils who make one journey together: siblings, or a pupil alone.
type party struct {
	journey
	need
	pupils []int32
	home   orb.Point
	// stop indexes the stop that the party always uses, or is none.
	stop  int
	walkM float64
	kerb  bool
	// accesses are where the party may be served.
	accesses []access
	// own is the number of the bus that the party must stay on, or 0.
	own int32
}

// need is what some pupils ask of a bus.
type need struct {
	heads, seats, chairs int32
	// doorS is spent getting on or off at the stop, and loadingS getting on at school.
	doorS, loadingS int32
	rideLimitS      int32
}

func (n *need) add(other need) {
	if n.heads == 0 || other.rideLimitS < n.rideLimitS {
		n.rideLimitS = other.rideLimitS
	}
	n.heads, n.seats, n.chairs, n.doorS = n.heads+other.heads, n.seats+other.seats, n.chairs+other.chairs, n.doorS+other.doorS
	n.loadingS += other.loadingS
}

func (t *town) needOf(pupil *model.Pupil, alighting bool) need {
	n := need{heads: 1, seats: 1, doorS: int32(t.Rules.DoorTimeS(pupil, alighting)), rideLimitS: int32(t.Rules.RideLimitS(pupil))}
	if pupil.Wheelchair {
		n.seats, n.chairs = 0, 1
	}
	if pupil.Attendant {
		n.seats++
	}
	if alighting {
		n.loadingS = int32(t.Rules.DoorTimeS(pupil, false))
	}
	return n
}

// formParties joins siblings, as far as one bus can hold them. The riders of a fixed stop share
// an address but not a family.
func (g *group) formParties() {
	type family struct {
		journey
		home orb.Point
		stop int
	}
	partiesOf := map[family][]int{}
	for _, index := range g.pupils {
		pupil := &g.Pupils[index]
		if metres, walks := g.walkToSchool(pupil); walks && !g.isBound(index) {
			g.walkers = append(g.walkers, walkingPupil{index, metres})
			continue
		}
		stop, pinned := g.stopOf[pupil.Stop]
		if !pinned {
			stop = none
		}
		for _, outbound := range []bool{false, true} {
			j := journey{g.schoolOf[pupil.School], outbound}
			if !g.Rules.Wants(pupil, j.period()) || g.held[ride{index, outbound}] {
				continue
			}
			key, n := family{j, pupil.HomeIn(j.period()), stop}, g.needOf(pupil, outbound)
			if pinned && g.Stops[stop].Pupils > 0 && key.home == g.Stops[stop].At {
				delete(partiesOf, key)
			}
			at := slices.IndexFunc(partiesOf[key], func(other int) bool {
				return g.someBusHolds(g.parties[other].seats+n.seats, g.parties[other].chairs+n.chairs)
			})
			if at == none {
				at, partiesOf[key] = len(partiesOf[key]), append(partiesOf[key], len(g.parties))
				g.parties = append(g.parties, party{journey: j, home: key.home, stop: stop, walkM: math.MaxFloat64})
			}
			p := &g.parties[partiesOf[key][at]]
			p.add(n)
			p.pupils, p.walkM, p.kerb = append(p.pupils, index), min(p.walkM, g.Rules.WalkLimitM(pupil)), p.kerb || pupil.Kerb
		}
	}
}

// walkToSchool reports whether the pupil lives in the walk zone, at both addresses. Pupils who
// need help on the way, or were promised a stop, keep their bus.
func (t *town) walkToSchool(pupil *model.Pupil) (metres float64, walks bool) {
	if t.Rules.WalkZoneM <= 0 || pupil.Wheelchair || pupil.Kerb || pupil.Attendant || pupil.Stop != "" || pupil.WalkM != nil && *pupil.WalkM == 0 {
		return 0, false
	}
	limitM := t.Rules.WalkZoneM
	if pupil.WalkM != nil {
		limitM = min(limitM, *pupil.WalkM)
	}
	school := t.Schools[t.schoolOf[pupil.School]].At
	for _, period := range []model.Period{model.Afternoon, model.Morning} {
		if !t.Rules.Wants(pupil, period) {
			continue
		}
		home := pupil.HomeIn(period)
		if metresApart(home, school) > limitM+2*snapWithinM {
			return 0, false
		}
		if metres, walks = t.network.WalkTo(home, school, limitM); !walks {
			return 0, false
		}
	}
	return metres, true
}
