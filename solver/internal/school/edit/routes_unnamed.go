package edit

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
)

// offering is a listed stop that a pupil whom no row names could use.
type offering struct {
	route *route
	index int
	walkM float64
}

// seatTheRest puts each pupil whom no row names at their own stop, or else at the nearest stop that
// is listed by itself, on a route of their school.
func (im *importer) seatTheRest() {
	var ids []rules.JourneyID
	offers := map[rules.JourneyID][]offering{}
	for _, j := range im.Journeys {
		if id, isCarried := im.carried(j.Pupil, j.Outbound); isCarried && !im.seated[id] {
			ids, offers[id] = append(ids, id), im.offerings(id)
		}
	}
	im.guessSchools(ids, offers)
	for _, id := range ids {
		j := &im.Journeys[id]
		usable := slices.DeleteFunc(offers[id], func(o offering) bool {
			return !im.MayShare(j.Bell, rules.Bell{School: o.route.school, Outbound: j.Outbound})
		})
		if len(usable) == 0 {
			continue
		}
		// Where two buses call at the nearest stop, the first with a seat takes the pupil.
		chosen := usable[max(0, slices.IndexFunc(usable, func(o offering) bool { return o.walkM == usable[0].walkM && im.hasRoom(o.route, j.Load) }))]
		at := &chosen.route.calls[chosen.index]
		at.Riders = append(at.Riders, plan.Rider{Journey: id})
	}
	for _, r := range im.routes {
		for i, at := range r.calls {
			if at.Idle {
				r.calls[i] = plan.ForcedCall(im.Town, at.Spot, at.Stop, at.Riders)
				r.calls[i].Idle = len(at.Riders) == 0
			}
		}
	}
}

func (im *importer) hasRoom(listed *route, load rules.Load) bool {
	for _, r := range (&plan.Run{Calls: listed.calls}).Riders {
		load = load.Plus(im.Journeys[r.Journey].Load)
	}
	day := im.DayOf(listed.bus)
	return day == nil || day.Spec.Holds(load)
}

// offerings lists the nearest first.
func (im *importer) offerings(id rules.JourneyID) (offers []offering) {
	j := &im.Journeys[id]
	if _, walks := im.WalkToSchool(j.Pupil); walks {
		return nil
	}
	for _, listed := range im.routes {
		for i, at := range listed.calls {
			switch at.Heading = streets.Either; {
			case !at.Idle || listed.outbound != j.Outbound:
			case j.Stop != none:
				if at.Stop == j.Stop {
					offers = append(offers, offering{listed, i, 0})
				}
			case rules.MetresApart(im.Network.Point(at.Spot), j.Home) <= j.WalkM+streets.ForecourtM:
				if a, allowed := im.AccessAt(j.Doorstep, at.Kerbside, false); allowed {
					offers = append(offers, offering{listed, i, a.WalkM})
				}
			}
		}
	}
	slices.SortStableFunc(offers, func(a, b offering) int { return cmp.Compare(a.walkM, b.walkM) })
	return offers
}

// guessSchools gives a route that names no school that of most of its pupils, or of those nearest to it.
func (im *importer) guessSchools(ids []rules.JourneyID, offers map[rules.JourneyID][]offering) {
	for _, listed := range im.routes {
		if listed.school != none {
			continue
		}
		votes := make([]int, len(im.Schools))
		for _, r := range (&plan.Run{Calls: listed.calls}).Riders {
			votes[im.Journeys[r.Journey].School] += len(ids)
		}
		for _, id := range ids {
			if slices.ContainsFunc(offers[id], func(o offering) bool { return o.route == listed && o.walkM == offers[id][0].walkM }) {
				votes[im.Journeys[id].School]++
			}
		}
		listed.school = slices.Index(votes, slices.Max(votes))
	}
}
