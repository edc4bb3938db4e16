package school

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// Insertions are ranked as the crow flies, and only the first few are routed on the streets.
const (
	// handTries is the number routed for a run that the user names, and fitTries for any other.
	handTries, fitTries = 6, 3
	// Routing ends after enoughFound insertions that break no rule, or mostRouted in all.
	enoughFound, mostRouted = 9, 120
)

// insertion is a way to put riders on a course.
type insertion struct {
	slot
	// added joins the call at the index if joins is set, and else goes before it.
	added   call
	place   int
	joins   bool
	detourM float64
}

func (in *insertion) made() *busDay {
	if in.joins {
		return in.day.with(in.index, in.course().joined(in.place, in.added.riders))
	}
	return in.day.with(in.index, in.course().taking(in.place, in.added))
}

func byDetour(a, b insertion) int { return cmp.Compare(a.detourM, b.detourM) }

// joinsInto lists the course's stops that all the riders, who are of one home, may use.
func (w *Working) joinsInto(s slot, riders []rider) (joins []insertion) {
	pupil := &w.Pupils[riders[0].pupil]
	home, withinM := w.homeOf(riders[0].ride), w.Rules.WalkLimitM(pupil)+snapWithinM
	if stop, pinned := w.stopOf[pupil.Stop]; pinned {
		home = w.Stops[stop].At
	}
	door, hasDoor := w.door(riders[0].ride)
	for i, at := range s.course().calls {
		isDoor := hasDoor && metresApart(at.at, w.network.Point(door.Spot)) <= sameSpotM && (door.Stop == none || door.Stop == at.Stop)
		if !isDoor && (metresApart(home, at.at) > withinM || door.Stop != none && hasDoor || w.Rules.WalkLimitM(pupil) <= 0) {
			continue
		}
		if seated, allowed := w.seatAll(at, riders); allowed && (isDoor || seated.riders[0].walk != nil) && w.admits(&seated) {
			joins = append(joins, insertion{slot: s, added: seated, place: i, joins: true})
		}
	}
	return joins
}

// admits applies the rules on which stops may be walked to, and on their size and spacing.
func (w *Working) admits(added *call) bool {
	if added.riders[0].walk == nil {
		return true
	}
	if added.Stop != none {
		return w.Rules.Stops != model.StopsGenerated
	}
	if w.Rules.Stops == model.StopsApproved || !w.hasStopLimits() {
		return w.Rules.Stops != model.StopsApproved
	}
	j, others := w.journeyOf(added.riders[0].ride), 0
	for s := range w.slots {
		for at, r := range s.course().riders {
			if r.walk == nil || at.Stop != none || w.journeyOf(r.ride) != j || r.ride == added.riders[0].ride {
				continue
			}
			if metres := metresApart(at.at, added.at); metres <= sameSpotM {
				others++
			} else if metres < w.Rules.MinStopSpacingM+1 && w.Rules.MinStopSpacingM > 0 {
				return false
			}
		}
	}
	return others == 0 || w.Rules.MaxPupilsPerStop <= 0 || others+len(added.riders) <= w.Rules.MaxPupilsPerStop
}

// callsFor gives a new call for each of the party's accesses that the rules admit.
func (w *Working) callsFor(p *party) (calls []call) {
	var doors []call
	for _, a := range p.accesses {
		at := call{kerbside: kerbside{w.waysOf(a.kerbside)[0], a.Stop}, at: w.network.Point(a.Spot)}
		for _, r := range ridersOf(p) {
			if a.walks {
				r.walk = w.walk(p.home, streets.Position{Spot: a.Spot, Heading: a.Heading}, p.walkM, p.kerb)
			}
			at.riders = append(at.riders, r)
		}
		if a.lastResort {
			doors = append(doors, at)
		} else if w.admits(&at) {
			calls = append(calls, at)
		}
	}
	if len(calls) == 0 {
		return doors
	}
	return calls
}

func ridersOf(p *party) (riders []rider) {
	for _, pupil := range p.pupils {
		riders = append(riders, rider{ride: ride{pupil, p.Outbound}})
	}
	return riders
}

// insertionsInto gives the most promising few ways to add one of the calls to a course.
func (w *Working) insertionsInto(s slot, calls []call, most int) (best []insertion) {
	c := s.course()
	from, to := w.ends(w.patternOf(c), w.specOf(s.day.bus))
	points := []orb.Point{w.network.Point(from.Spot)}
	for _, at := range c.calls {
		points = append(points, at.at)
	}
	points = append(points, w.network.Point(to.Spot))
	for _, added := range calls {
		for i := range len(points) - 1 {
			detourM := metresApart(points[i], added.at) + metresApart(added.at, points[i+1]) - metresApart(points[i], points[i+1])
			if len(best) < most || detourM < best[most-1].detourM {
				best = append(best, insertion{slot: s, added: added, place: i, detourM: detourM})
				slices.SortStableFunc(best, byDetour)
				best = best[:min(len(best), most)]
			}
		}
	}
	return best
}

// leastBad makes the best of some insertions into one course, whether or not it breaks a rule.
func (w *Working) leastBad(insertions []insertion) (best *busDay) {
	for i := range insertions {
		if day := insertions[i].made(); best == nil || w.isBetter(day, best) {
			best = day
		}
	}
	return best
}

// extra gives what a day costs more than it did, and whether it breaks no rule more than it did.
func (w *Working) extra(day, was *busDay) (cost int64, fits bool) {
	now, before := w.timedDay(day), w.timedDay(was)
	return now.cost - before.cost, now.excess.within(before.excess)
}

// cheapest makes the cheapest of the insertions that break no rule, or gives nil. The pupil's
// other journey, if it has a seat, draws them to the same stop.
func (w *Working) cheapest(insertions []insertion, other *call) (best *busDay) {
	slices.SortStableFunc(insertions, byDetour)
	found, least := 0, int64(0)
	for i := 0; i < min(len(insertions), mostRouted) && found < enoughFound; i++ {
		day := insertions[i].made()
		cost, fits := w.extra(day, insertions[i].day)
		if !fits {
			continue
		}
		if found++; other != nil && other.Spot != insertions[i].added.Spot {
			cost += otherStopCost
		}
		if best == nil || cost < least {
			best, least = day, cost
		}
	}
	return best
}

// bestBus adds a course to the bus that suits it best: one in use if it has the time and the
// seats, else a spare one, else the one on which it breaks the rules least.
func (w *Working) bestBus(c *course) (best *busDay, fits bool) {
	var bestRank []int64
	tried := map[spec]bool{}
	for i := range w.Buses {
		was, spare := w.dayOf(w.Buses[i].ID), int64(0)
		if !w.hasBus(was.bus) || slices.Contains(w.locks.Buses, was.bus) {
			continue
		}
		if len(was.courses) == 0 {
			if tried[w.specs[i]] {
				continue
			}
			tried[w.specs[i]], spare = true, 1
		}
		day := w.adding(was, c)
		cost, ok := w.extra(day, was)
		rank := []int64{0, spare, cost}
		if over := day.timed.excess; !ok {
			rank = []int64{1, int64(over.barred), int64(over.places), int64(over.lateS + over.rideS), spare, cost}
		}
		if best == nil || slices.Compare(rank, bestRank) < 0 {
			best, bestRank, fits = day, rank, ok
		}
	}
	return best, fits
}
