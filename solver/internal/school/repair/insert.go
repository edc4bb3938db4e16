package repair

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// Insertions are ranked as the crow flies, and only the first few are routed on the streets.
const (
	// handTries is the number routed for a run that the user names, and fitTries for any other.
	handTries, fitTries = 6, 3
	// Routing ends after enoughFound insertions that break no rule, or mostRouted in all.
	enoughFound, mostRouted = 9, 120
)

// insertion is a way to put riders on a run.
type insertion struct {
	plan.Slot
	// added joins the call at the place if joins is set, and else goes before it.
	added   plan.Call
	place   int
	joins   bool
	detourM float64
	// upset prices what it means for families. Less upset comes first, whatever the cost.
	upset int
}

func (in *insertion) made() *plan.Day {
	if in.joins {
		return in.With(in.Run().Joined(in.place, in.added.Riders))
	}
	return in.With(in.Run().With(in.place, in.added))
}

func byPromise(a, b insertion) int { return cmp.Or(a.upset-b.upset, cmp.Compare(a.detourM, b.detourM)) }

// joinsInto lists the run's stops that a party may use.
func joinsInto(t *rules.Town, s plan.Slot, p *rules.Party, stops *plan.WalkedStops) (joins []insertion) {
	door, obstacle := t.Door(p.Doorstep)
	isForTheDoor := p.PrefersDoor && obstacle == nil
	for i, at := range s.Run().Calls {
		point := t.Network.Point(at.Spot)
		isDoor := obstacle == nil && rules.MetresApart(point, t.Network.Point(door.Spot)) <= rules.SameSpotM && (door.Stop == none || door.Stop == at.Stop)
		if !isDoor && (isForTheDoor || !p.MayWalkTo(point) || !t.MayWalkToStop(at.Stop)) {
			continue
		}
		if served, allowed := at.Serving(t, p.Journeys...); allowed && (isDoor || served.Riders[0].Walks) && stops.Admits(&served) {
			joins = append(joins, insertion{Slot: s, added: served, place: i, joins: true})
		}
	}
	return joins
}

// callsFor gives a new call for each of the party's accesses that the limits on stops admit. A door
// that is the last resort comes last.
func callsFor(t *rules.Town, p *rules.Party, stops *plan.WalkedStops) (calls, lastResort []plan.Call) {
	for _, a := range p.Accesses {
		if at := plan.CallFor(t, p, a); a.LastResort {
			lastResort = append(lastResort, at)
		} else if stops.Admits(&at) {
			calls = append(calls, at)
		}
	}
	return calls, lastResort
}

// insertionsInto gives the most promising few ways to add one of the calls to a run.
func insertionsInto(t *rules.Town, s plan.Slot, calls []plan.Call, most int) (best []insertion) {
	apartM := func(a, b orb.Point) float64 {
		east, north := a[0]-b[0], a[1]-b[1]
		return math.Sqrt(float64(east*east) + float64(north*north))
	}
	from, to := s.Run().Pattern(t).Ends(t, &s.Day.Spec)
	points := []orb.Point{t.Network.Flatten(t.Network.Point(from.Spot))}
	for _, at := range s.Run().Calls {
		points = append(points, t.Network.Flatten(t.Network.Point(at.Spot)))
	}
	points = append(points, t.Network.Flatten(t.Network.Point(to.Spot)))
	for _, added := range calls {
		point := t.Network.Flatten(t.Network.Point(added.Spot))
		for i := range len(points) - 1 {
			detourM := apartM(points[i], point) + apartM(point, points[i+1]) - apartM(points[i], points[i+1])
			if len(best) < most || detourM < best[most-1].detourM {
				best = append(best, insertion{Slot: s, added: added, place: i, detourM: detourM})
				slices.SortStableFunc(best, byPromise)
				best = best[:min(len(best), most)]
			}
		}
	}
	return best
}

// keepsRules reports whether a day breaks no rule by more than the one that it would replace.
func keepsRules(day, was *plan.Day) bool { return day.Timed().Excess.Within(was.Timed().Excess) }

// cheapest makes the cheapest of the least upsetting insertions that break no rule, or gives nil.
func cheapest(insertions []insertion) (best *plan.Day) {
	slices.SortStableFunc(insertions, byPromise)
	found, upset, least := 0, 0, int64(0)
	for _, in := range insertions[:min(len(insertions), mostRouted)] {
		if found == enoughFound || found > 0 && in.upset > upset {
			break
		}
		if day := in.made(); keepsRules(day, in.Day) {
			if extra := day.Timed().Cost - in.Day.Timed().Cost; found == 0 || extra < least {
				best, upset, least = day, in.upset, extra
			}
			found++
		}
	}
	return best
}

// Insert adds a call to a run where that is best, whether or not it breaks a rule.
func Insert(p *plan.Plan, s plan.Slot, at plan.Call) {
	p.Put(leastBad(insertionsInto(p.Town, s, []plan.Call{at}, handTries)))
}

// PlaceOn gives a journey that has no seat the best stop on a run, whether or not that breaks a rule.
// The message says that the pupil can be served nowhere.
func (r *Repairer) PlaceOn(p *plan.Plan, s plan.Slot, id rules.JourneyID) *model.Message {
	party := r.party(id)
	stops := p.WalkedStops(party.Bell)
	insertions := joinsInto(p.Town, s, party, stops)
	calls, lastResort := callsFor(p.Town, party, stops)
	switch {
	case len(insertions) > 0:
	case len(party.Accesses) == 0:
		return party.Obstacle
	case len(calls) > 0:
		insertions = insertionsInto(p.Town, s, calls, handTries)
	default:
		insertions = insertionsInto(p.Town, s, append(lastResort, plan.CallFor(p.Town, party, party.Accesses[0]))[:1], handTries)
	}
	p.Put(leastBad(insertions))
	return nil
}

func leastBad(insertions []insertion) (best *plan.Day) {
	for i := range insertions {
		if day := insertions[i].made(); day.Beats(best) {
			best = day
		}
	}
	return best
}
