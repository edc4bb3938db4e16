package search

import "slices"

const (
	// mostPooledSites keeps recombination to problems on which it can finish.
	mostPooledSites = 64 * siteSetWords
	mostPooled      = 1 << 15
)

// pool remembers routes of good solutions, so that they can be recombined: separate coolings get
// different parts of a problem right.
type pool struct {
	routes []pooledRoute
	// stops holds each pooled route's sites and nodes, in pairs.
	stops []int32
	// index is an open-addressed table of 1 + the position in routes, by key.
	index []int32
	// isOpen is set while the current solution is good enough to take routes from.
	isOpen bool
}

type pooledRoute struct {
	// key stands for the set of sites and the type of vehicle.
	key               uint64
	cost              int64
	vehicleType       int32
	firstStop, length int32
}

// siteKey gives a site's random share in the key of a set of sites.
func siteKey(site int32) uint64 {
	x := uint64(site+1) * 0x9E3779B97F4A7C15
	return (x ^ x>>29) * 0xBF58476D1CE4E5B9
}

func (s *Search) canPool() bool { return !s.choice && !s.unloading && s.siteCount <= mostPooledSites }

// find gives the place in the index that holds a key, or would.
func (p *pool) find(key uint64) int {
	at := int(key>>40) % len(p.index)
	for p.index[at] != 0 && p.routes[p.index[at]-1].key != key {
		at = (at + 1) % len(p.index)
	}
	return at
}

// remember pools a route, if it is new or cheaper than its like.
func (s *Search) remember(slot int32) {
	p, r := &s.pool, &s.routes[slot]
	if r.size == 0 || r.overload > 0 {
		return
	}
	if p.index == nil {
		p.index = make([]int32, 4*mostPooled)
	}
	key := r.key + uint64(r.vehicleType)<<40
	at := p.find(key)
	if p.index[at] == 0 {
		if len(p.routes) == mostPooled {
			return
		}
		p.routes = append(p.routes, pooledRoute{key, unaffordable, r.vehicleType, int32(len(p.stops)), r.size})
		p.stops = slices.Grow(p.stops, 2*int(r.size))[:len(p.stops)+2*int(r.size)]
		p.index[at] = int32(len(p.routes))
	}
	kept := &p.routes[p.index[at]-1]
	if r.cost >= kept.cost || kept.length != r.size {
		return
	}
	kept.cost = r.cost
	for i, site := kept.firstStop, s.calls[s.head(slot)].next; site < s.siteCount; i, site = i+2, s.calls[site].next {
		p.stops[i], p.stops[i+1] = site, s.calls[site].node
	}
}

func (s *Search) rememberAll() {
	for slot := range s.slots {
		s.remember(slot)
	}
}

// keepOnly drops all pooled routes but the listed ones, to make room.
func (p *pool) keepOnly(kept []int32) {
	routes, stops := p.routes, p.stops
	p.routes, p.stops = nil, nil
	clear(p.index)
	for _, i := range kept {
		r := routes[i]
		at := p.find(r.key)
		own := stops[r.firstStop : r.firstStop+2*r.length]
		r.firstStop = int32(len(p.stops))
		p.routes, p.stops = append(p.routes, r), append(p.stops, own...)
		p.index[at] = int32(len(p.routes))
	}
}

// recombine goes on from the best solution, having looked for a better one among the pooled routes.
// The effort is a count of elementary steps.
func (s *Search) recombine(effort int) {
	routes := int(s.totals.routes)
	s.Adopt(s.Best())
	if !s.canPool() || s.record.unservedHeads > 0 {
		return
	}
	s.rememberAll()
	bound := s.record.cost
	for _, cost := range s.soleOptionCost {
		bound -= cost
	}
	problem := partition{sites: int(s.siteCount), limits: s.problem.Pools, routes: routes, effort: effort}
	for _, r := range s.pool.routes {
		c := column{cost: float64(r.cost), pool: s.vehicles[r.vehicleType].Pool, first: int32(len(problem.members)), length: r.length}
		for i := range r.length {
			problem.members = append(problem.members, s.pool.stops[r.firstStop+2*i])
		}
		problem.columns = append(problem.columns, c)
	}
	var better Solution
	for _, chosen := range problem.solve(float64(bound)) {
		r := s.pool.routes[chosen]
		route := Route{Vehicle: r.vehicleType}
		for stop := range slices.Chunk(s.pool.stops[r.firstStop:r.firstStop+2*r.length], 2) {
			route.Calls = append(route.Calls, Call{Site: stop[0], Node: stop[1]})
		}
		better.Routes = append(better.Routes, route)
	}
	s.pool.keepOnly(problem.ranked[:min(len(problem.ranked), mostPooled/8)])
	if better.Routes != nil {
		s.Adopt(&better)
	}
}
