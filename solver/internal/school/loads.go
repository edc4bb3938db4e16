package school

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/streets"
)

// load is one of the engine's riders: a party, or several that will be served together anyway.
type load struct {
	journey
	need
	parties []*party
	offers  []offer
}

// offer is an access with its price.
type offer struct {
	access
	cost int64
}

// loadsOf lists the stage's loads. A party keeps the stop that it has in an earlier stage. Parties
// with no choice but the same stop become one load, which the engine handles far faster.
func (g *group) loadsOf(index int, relaxed bool) []load {
	type mergeKey struct {
		journey
		kerbside
		call int
		own  int32
	}
	earlier, loadOf := g.earlierCalls(index), map[mergeKey]int{}
	var loads []load
	for i := range g.parties {
		p := &g.parties[i]
		if !slices.Contains(g.stages[index].journeys, p.journey) {
			continue
		}
		call := earlier[p.pupils[0]]
		offers := g.offersTo(p, call, relaxed)
		key := mergeKey{p.journey, offers[0].kerbside, call.number, p.own}
		at, known := loadOf[key]
		mergeable := len(offers) == 1 && !relaxed && (!offers[0].walks || !g.hasStopLimits())
		if !mergeable || !known || !g.someBusHolds(loads[at].seats+p.seats, loads[at].chairs+p.chairs) {
			at = len(loads)
			loads = append(loads, load{journey: p.journey, offers: offers})
			if mergeable {
				loadOf[key] = at
			}
		}
		loads[at].add(p.need)
		loads[at].parties = append(loads[at].parties, p)
	}
	return loads
}

// earlierCall is where a pupil's other journey stops. Calls are numbered from 1.
type earlierCall struct {
	kerbside
	number int
}

func (g *group) earlierCalls(index int) map[int32]earlierCall {
	calls, number := map[int32]earlierCall{}, 0
	for _, s := range g.stages[:index] {
		for _, t := range s.trips {
			for _, h := range t.stops() {
				number++
				for _, pupil := range slices.Concat(h.Board, h.Alight) {
					calls[pupil] = earlierCall{h.kerbside, number}
				}
			}
		}
	}
	return calls
}

func (g *group) offersTo(p *party, earlier earlierCall, relaxed bool) (offers []offer) {
	isEarlier := func(a access) bool { return earlier.number > 0 && a.serves(earlier.kerbside) }
	kept := slices.IndexFunc(p.accesses, isEarlier)
	for i, a := range p.accesses {
		o := offer{a, g.walkCost(a, p)}
		if kept != none && i != kept || kept == none && a.lastResort {
			if !relaxed {
				continue
			}
			o.cost += otherStopCost
		}
		offers = append(offers, o)
	}
	return offers
}

// serves reports whether a bus that calls at the other kerbside, in its heading, serves this one.
func (k kerbside) serves(call kerbside) bool {
	return k.Spot == call.Spot && k.Stop == call.Stop && (k.Heading == streets.Either || k.Heading == call.Heading)
}

// siteKey tells the engine's sites apart. Limited sites are under the rules' limits on stops.
type siteKey struct {
	kerbside
	limited bool
}

// addRiders fills in the problem's sites, places and riders, and gives each site's kerbside.
func (g *group) addRiders(problem *search.Problem, s *stage, loads []load, relaxed bool) (kerbsides []kerbside) {
	keyOf := func(o offer) siteKey { return siteKey{o.kerbside, o.walks && g.hasStopLimits()} }
	var keys []siteKey
	users, seats := map[siteKey]int{}, map[siteKey]float64{}
	for _, l := range loads {
		for _, o := range l.offers {
			if users[keyOf(o)]++; users[keyOf(o)] == 1 {
				keys = append(keys, keyOf(o))
			}
			seats[keyOf(o)] += float64(l.seats+8*l.chairs) / float64(len(l.offers))
		}
	}
	// One site takes one bus, so a busy stop is several sites.
	smallest := slices.MinFunc(g.kinds, func(a, b kind) int { return cmp.Compare(a.seats, b.seats) }).seats
	sitesOf := map[siteKey][]int32{}
	for _, key := range keys {
		site := search.Site{ServiceTime: int32(g.Rules.StopS)}
		for _, way := range g.waysOf(key.kerbside) {
			site.Ways = append(site.Ways, g.nodeOf[way])
		}
		copies := len(s.journeys) + int(2*seats[key])/int(max(1, smallest))
		if relaxed {
			copies++
		}
		for range min(copies, users[key]) {
			sitesOf[key] = append(sitesOf[key], int32(len(problem.Sites)))
			problem.Sites, kerbsides = append(problem.Sites, site), append(kerbsides, key.kerbside)
		}
	}
	g.addPlaces(problem, keys, sitesOf)

	idleS := g.shortestSwapS(s)
	for _, l := range loads {
		own := l.parties[0].own
		rider := search.Rider{
			Heads: l.heads * weightOf(own > 0), Seats: l.seats, Chairs: l.chairs,
			ServiceTime: l.doorS, LoadingTime: l.loadingS, Outbound: l.Outbound, Class: classOf(s, l.journey, own, false),
		}
		for _, o := range l.offers {
			limitS, sites := g.rideLimitS(l.journey, l.need, o.kerbside), sitesOf[keyOf(o)]
			if limitS < idleS {
				rider.Class = classOf(s, l.journey, own, true)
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
func classOf(s *stage, j journey, own int32, hurried bool) int32 {
	class := 2 * (own*int32(len(s.journeys)) + int32(slices.Index(s.journeys, j)))
	if hurried {
		class++
	}
	return class
}

// shortestSwapS is the time that the bells force on the stage's swaps, at worst.
func (g *group) shortestSwapS(s *stage) (seconds int32) {
	for _, p := range s.patterns {
		if len(p.before) > 0 && len(p.after) > 0 {
			seconds = max(seconds, g.bellWindow(p.after[0]).from-g.bellWindow(p.before[0]).to)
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
			place := search.Place{MaxHeads: int32(cmp.Or(g.Rules.MaxPupilsPerStop, search.Unlimited))}
			for rival, spot := range spots {
				// The extra metre covers other ways of measuring.
				if g.Rules.MinStopSpacingM > 0 && metresApart(g.network.Point(spot), g.network.Point(key.Spot)) < g.Rules.MinStopSpacingM+1 {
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
