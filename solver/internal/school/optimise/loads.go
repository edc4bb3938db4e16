package optimise

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
)

// seatsPerChair is about how many seats of a bus go with each of its wheelchair places. It only sways how
// many buses are let call at one stop.
const seatsPerChair = 8

// load is one of the engine's riders: a party, or several that will be served together anyway.
type load struct {
	rules.Bell
	rules.Need
	parties []*rules.Party
	offers  []offer
	// own is the number of the bus that it must stay on, or 0.
	own int32
}

// offer is an access with its price.
type offer struct {
	rules.Access
	cost int64
}

// loadsOf lists the stage's loads. A party keeps the stop that it has in an earlier stage, and is not
// routed if that stage left it out. Parties with no choice but the same stop become one load, which the
// engine handles far faster.
func (g *group) loadsOf(index int, relaxed bool) []load {
	type mergeKey struct {
		rules.Bell
		rules.Kerbside
		call int
		own  int32
	}
	earlier, loadOf := g.earlierCalls(index), map[mergeKey]int{}
	stillRides := func(id rules.JourneyID) bool {
		mate, rides := g.Mate(id)
		if !rides || g.isPinned(id) || g.isPinned(mate) {
			return true
		}
		at := g.stageOf(g.Journeys[mate].Bell)
		return at == none || at >= index || !g.stages[at].isRouted || earlier[g.Journeys[id].Pupil].number > 0
	}
	var loads []load
	for _, p := range g.parties {
		if !slices.Contains(g.stages[index].bells, p.Bell) || !slices.ContainsFunc(p.Journeys, stillRides) {
			continue
		}
		call := earlier[g.Journeys[p.Journeys[0]].Pupil]
		offers, own := g.offersTo(p, call, relaxed), g.ownOf(p.Journeys...)
		key := mergeKey{p.Bell, offers[0].Kerbside, call.number, own}
		at, known := loadOf[key]
		mergeable := len(offers) == 1 && !relaxed && (!offers[0].Walks || !g.HasStopLimits())
		if !mergeable || !known || !g.SomeBusHolds(loads[at].Plus(p.Load)) {
			at = len(loads)
			loads = append(loads, load{Bell: p.Bell, offers: offers, own: own})
			if mergeable {
				loadOf[key] = at
			}
		}
		loads[at].Add(p.Need)
		loads[at].parties = append(loads[at].parties, p)
	}
	return loads
}

// earlierCall is where a pupil's other journey stops. Calls are numbered from 1.
type earlierCall struct {
	rules.Kerbside
	number int
}

func (g *group) earlierCalls(index int) map[int32]earlierCall {
	calls, number := map[int32]earlierCall{}, 0
	for _, s := range g.stages[:index] {
		for _, t := range s.trips {
			for _, at := range t.Calls {
				number++
				for _, r := range at.Riders {
					calls[g.Journeys[r.Journey].Pupil] = earlierCall{at.Kerbside, number}
				}
			}
		}
	}
	return calls
}

func (g *group) offersTo(p *rules.Party, earlier earlierCall, relaxed bool) (offers []offer) {
	kept := slices.IndexFunc(p.Accesses, func(a rules.Access) bool { return earlier.number > 0 && a.Serves(earlier.Kerbside) })
	hasChoice := slices.ContainsFunc(p.Accesses, func(a rules.Access) bool { return !a.LastResort })
	for i, a := range p.Accesses {
		o := offer{a, g.WalkCost(a.WalkM) * int64(p.Heads)}
		if kept != none && i != kept || kept == none && a.LastResort && hasChoice {
			if !relaxed {
				continue
			}
			o.cost += rules.OtherStopCost
		}
		offers = append(offers, o)
	}
	return offers
}

// siteKey tells the engine's sites apart. Limited sites are under the rules' limits on stops.
type siteKey struct {
	rules.Kerbside
	limited bool
}

// addRiders fills in the problem's sites, places and riders, and gives each site's kerbside.
func (g *group) addRiders(problem *search.Problem, s *stage, loads []load, relaxed bool) (kerbsides []rules.Kerbside) {
	keyOf := func(o offer) siteKey { return siteKey{o.Kerbside, o.Walks && g.HasStopLimits()} }
	var keys []siteKey
	users, seats := map[siteKey]int{}, map[siteKey]float64{}
	for _, l := range loads {
		for _, o := range l.offers {
			if users[keyOf(o)]++; users[keyOf(o)] == 1 {
				keys = append(keys, keyOf(o))
			}
			seats[keyOf(o)] += float64(g.seats(l.Load)+seatsPerChair*l.Chairs) / float64(len(l.offers))
		}
	}
	// One site takes one bus, so a busy stop is several sites.
	smallest := g.seats(slices.MinFunc(g.kinds, func(a, b kind) int { return cmp.Compare(a.Room.Sixths, b.Room.Sixths) }).Room)
	sitesOf := map[siteKey][]int32{}
	for _, key := range keys {
		site := search.Site{ServiceTime: int32(g.Rules.StopS)}
		for _, way := range g.WaysOf(key.Kerbside) {
			site.Ways = append(site.Ways, g.nodeOf[way])
		}
		copies := len(s.bells) + int(2*seats[key])/int(max(1, smallest))
		if relaxed {
			copies++
		}
		for range min(copies, users[key]) {
			sitesOf[key] = append(sitesOf[key], int32(len(problem.Sites)))
			problem.Sites, kerbsides = append(problem.Sites, site), append(kerbsides, key.Kerbside)
		}
	}
	g.addPlaces(problem, keys, sitesOf)

	idleS := g.shortestSwapS(s)
	for _, l := range loads {
		rider := search.Rider{
			Heads: l.Heads * weightOf(l.own > 0), Seats: g.seats(l.Load), Chairs: l.Chairs,
			ServiceTime: l.StopS, Outbound: l.Outbound, Class: classOf(s, l.Bell, l.own, false),
		}
		if l.Outbound {
			rider.LoadingTime = l.SchoolS
		}
		for _, o := range l.offers {
			limitS, sites := g.RideLimitS(l.Need, l.Bell, o.Kerbside, g.drive), sitesOf[keyOf(o)]
			if limitS < idleS {
				rider.Class = classOf(s, l.Bell, l.own, true)
			}
			// Pupils who may cross can also use a call that is made for one side's sake.
			for _, heading := range []streets.Heading{streets.Along, streets.Against} {
				if key := keyOf(o); o.Heading == streets.Either {
					key.Heading = heading
					sites = slices.Concat(sites, sitesOf[key])
				}
			}
			for _, site := range sites {
				rider.Options = append(rider.Options, search.Option{Site: site, MaxRide: limitS, Cost: o.cost})
			}
		}
		problem.Riders = append(problem.Riders, rider)
	}
	return kerbsides
}

// classOf sets apart the riders who must stay on their own bus, and those whose limit is too short
// to sit out a midday swap's waiting.
func classOf(s *stage, bell rules.Bell, own int32, hurried bool) int32 {
	class := 2 * (own*int32(len(s.bells)) + int32(slices.Index(s.bells, bell)))
	if hurried {
		class++
	}
	return class
}

// shortestSwapS is the time that the bells force on the stage's swaps, at worst.
func (g *group) shortestSwapS(s *stage) (seconds int32) {
	for _, p := range s.patterns {
		if len(p.Before) > 0 && len(p.After) > 0 {
			seconds = max(seconds, g.Window(p.After[0]).From-g.Window(p.Before[0]).To)
		}
	}
	return seconds
}

// addPlaces puts the limited sites at one spot under one set of limits.
func (g *group) addPlaces(problem *search.Problem, keys []siteKey, sitesOf map[siteKey][]int32) {
	var spots []streets.Spot
	placeOf := map[streets.Spot]int32{}
	for _, key := range keys {
		if !key.limited {
			continue
		}
		if placeOf[key.Spot] == 0 {
			place := search.Place{MaxHeads: g.MostAtStop()}
			for rival, spot := range spots {
				if g.AreTooClose(g.Network.Point(spot), g.Network.Point(key.Spot)) {
					place.Rivals = append(place.Rivals, int32(rival))
					problem.Places[rival].Rivals = append(problem.Places[rival].Rivals, int32(len(spots)))
				}
			}
			spots, problem.Places = append(spots, key.Spot), append(problem.Places, place)
			placeOf[key.Spot] = int32(len(spots))
		}
		for _, site := range sitesOf[key] {
			problem.Sites[site].Place = placeOf[key.Spot]
		}
	}
}
