package search

import "slices"

// Search is one annealing search in progress. It is not safe for concurrent use.
type Search struct {
	traits
	problem  *Problem
	tables   []Table
	sites    []Site
	riders   []Rider
	vehicles []Vehicle
	nodes    int
	// Sites from workCount up to siteCount are copies of the dump.
	workCount, siteCount int32
	random               random

	// What is known of the problem.
	firstWay       []int32
	neighbours     [][]int32
	soleOptionCost []int64
	serviceTime    []int32 // of each site with its sole rider, where routes are not judged by segments
	soloCost       []int64 // of each rider's cheapest route alone; unaffordable for the hopeless
	bulk           []int64 // how hard each rider is to fit
	mostSeats      int32
	hopelessHeads  int64

	// The current solution.
	calls         []call
	labels        []label
	routes        []route
	room          []int32 // seats left on each route, apart from routes for the sake of scanning
	roomOrNone    []int32 // room, after an entry for no route
	slots         int32   // no route is in a later slot
	inUse         []int
	tickets       []ticket
	firstRider    []int32
	placeHeads    []int32
	totals        totals
	absent        []int32 // riders on no route, the hopeless aside
	unservedHeads int64

	edits                   []edit
	savedRoutes             []savedRoute
	epoch, epochOfIteration int32
	record                  record
	pool                    pool

	schedule
	chooser
	trips

	// The iteration in progress.
	waiting, stranded []int32
	strings           []chosenString
	doomed            []int32
	absencePenalty    int64
	// expectedSeats is the load that a new route is assumed to reach.
	expectedSeats int32
	// wholeSites asks for room for all of a new site's riders; anyVehicle picks one at random.
	wholeSites, anyVehicle bool

	// Working memory.
	rehearsal           rehearsal
	ruined, gathered    []int32
	ruinStamp, gapStamp int32
	gaps, slotList      []int32
	gapsAreAll          bool
	keys                []int64
	waySteps            []wayStep
}

// New starts a search from the given routes, which Adopt describes, or from nothing if nil.
func New(p *Problem, seed uint64, start *Solution) *Search {
	s := newSearch(p, seed)
	s.studyRiders()
	s.record.score = score{unaffordable, unaffordable}
	s.schedule = newSchedule(s)
	if start == nil {
		start = &Solution{}
	}
	s.Adopt(start)
	s.Restart(len(start.Routes) > 0)
	return s
}

// newSearch gives a search with no route.
func newSearch(p *Problem, seed uint64) *Search {
	s := &Search{
		traits: traitsOf(p), problem: p, tables: p.Tables, sites: p.Sites, riders: p.Riders, vehicles: p.Vehicles,
		nodes: p.Nodes, workCount: int32(len(p.Sites)), random: newRandom(seed), epoch: 1,
	}
	if s.unloading {
		s.sites = slices.Concat(p.Sites, slices.Repeat([]Site{*p.Dump}, dumpCopies(p)))
	}
	s.siteCount = int32(len(s.sites))
	s.makeEmptySolution()
	return s
}

func (s *Search) makeEmptySolution() {
	p, slots := s.problem, 0
	for _, count := range p.Pools {
		slots = min(slots+count, len(p.Sites))
	}
	if len(p.Vehicles) == 0 {
		slots = 0
	}
	ids := len(s.sites) + 2*slots
	s.calls, s.gathered = make([]call, ids), make([]int32, ids)
	s.routes, s.record.routes = make([]route, slots), make([]recordedRoute, slots)
	s.roomOrNone, s.ruined = make([]int32, 1+slots), make([]int32, ids)
	s.roomOrNone[0], s.room = noRoom, s.roomOrNone[1:]
	s.inUse, s.placeHeads = make([]int, len(p.Pools)), make([]int32, len(p.Places)+1)
	s.firstRider, s.firstWay = make([]int32, len(s.sites)), make([]int32, len(s.sites))
	s.serviceTime = make([]int32, len(s.sites))
	s.neighbours, s.tickets = p.Neighbours.listsFor(p.Sites, s.choice), make([]ticket, len(p.Riders))
	if s.timed {
		s.labels = make([]label, ids)
	}
	if s.unloading {
		s.makeTrips()
	}
	if s.rehearsed {
		s.rehearsal = newRehearsal(s.siteCount, &p.Vehicles[0])
	}
	for site := range s.sites {
		s.calls[site].route, s.firstRider[site], s.firstWay[site] = none, none, s.sites[site].Ways[0]
		s.serviceTime[site] = s.sites[site].ServiceTime
	}
	for slot := range int32(slots) {
		head, tail := s.head(slot), s.tail(slot)
		s.calls[head], s.calls[tail] = call{next: tail, route: slot}, call{prev: head, route: slot}
		r := &s.routes[slot]
		r.vehicle = &p.Vehicles[0]
		r.distance, r.time, r.driveTime = s.remeasure(slot, r.vehicle)
		s.room[slot] = noRoom
		if s.timed {
			s.labels[head] = label{prefix: noCalls, hasPrefix: true}
			s.labels[tail] = label{suffix: noCalls, hasSuffix: true}
		}
	}
	if s.choice {
		s.chooser = newChooser(p, slots)
	} else {
		s.soleOptionCost = make([]int64, len(p.Riders))
	}
	for rider := range int32(len(p.Riders)) {
		s.tickets[rider].option = none
		if !s.choice {
			s.issueTicket(rider, 0) // for good: the rider comes and goes with the site
			s.soleOptionCost[rider] = p.Riders[rider].Options[0].Cost
			s.serviceTime[rider] += p.Riders[rider].ServiceTime
		}
	}
}

func (s *Search) studyRiders() {
	s.soloCost, s.bulk = make([]int64, len(s.riders)), make([]int64, len(s.riders))
	for i := range s.vehicles {
		s.mostSeats = max(s.mostSeats, s.vehicles[i].Seats)
	}
	for rider := range int32(len(s.riders)) {
		who := &s.riders[rider]
		s.soloCost[rider] = unaffordable
		for i := range s.vehicles {
			vehicle := &s.vehicles[i]
			for option := range who.Options {
				if s.problem.Pools[vehicle.Pool] > 0 && vehicle.FixedCost < s.soloCost[rider] {
					cost, _ := s.soloRoute(rider, int32(option), vehicle)
					s.soloCost[rider] = min(s.soloCost[rider], cost)
				}
			}
		}
		if s.soloCost[rider] == unaffordable {
			s.hopelessHeads += int64(who.Heads)
		}
		s.bulk[rider] = (int64(who.Chairs)<<30+int64(who.Seats))<<10 - int64(len(who.Options))
	}
}
