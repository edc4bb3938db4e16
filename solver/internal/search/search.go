package search

// Search is one annealing search in progress. It is not safe for concurrent use.
type Search struct {
	traits
	problem   *Problem
	tables    []Table
	sites     []Site
	riders    []Rider
	vehicles  []Vehicle
	nodes     int
	siteCount int32
	random    random

	// What is known of the problem.
	firstWay       []int32
	neighbours     [][]int32
	soleOptionCost []int64
	soloCost       []int64 // of each rider's cheapest route alone
	bulk           []int64 // how hard each rider is to fit
	mostSeats      int32
	hopelessHeads  int64

	// The current solution.
	calls         []call
	labels        []label
	routes        []route
	room          []int32 // seats left on each route, apart from routes for the sake of scanning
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

	// The iteration in progress.
	waiting, stranded      []int32
	absencePenalty         int64
	expectedSeats          int32
	wholeSites, anyVehicle bool

	// Working memory.
	ruined, gathered    []int32
	ruinStamp, gapStamp int32
	gaps, slotList      []int32
	gapsAreAll          bool
	keys                []int64
	waySteps            []wayStep
}

// New starts a search from the given routes, which Adopt describes, or from nothing if nil.
func New(p *Problem, seed uint64, start *Solution) *Search {
	s := &Search{
		traits: traitsOf(p), problem: p, tables: p.Tables, sites: p.Sites, riders: p.Riders, vehicles: p.Vehicles,
		nodes: p.Nodes, siteCount: int32(len(p.Sites)), random: newRandom(seed), epoch: 1,
	}
	s.makeEmptySolution()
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

func (s *Search) makeEmptySolution() {
	p, slots := s.problem, 0
	for _, count := range p.Pools {
		slots = min(slots+count, len(p.Sites))
	}
	if len(p.Vehicles) == 0 {
		slots = 0
	}
	ids := len(p.Sites) + 2*slots
	s.calls, s.gathered = make([]call, ids), make([]int32, ids)
	s.routes, s.record.routes = make([]route, slots), make([]recordedRoute, slots)
	s.room, s.ruined = make([]int32, slots), make([]int32, slots)
	s.inUse, s.placeHeads = make([]int, len(p.Pools)), make([]int32, len(p.Places)+1)
	s.firstRider, s.firstWay = make([]int32, len(p.Sites)), make([]int32, len(p.Sites))
	s.neighbours, s.tickets = make([][]int32, len(p.Sites)), make([]ticket, len(p.Riders))
	if s.timed {
		s.labels = make([]label, ids)
	}
	for site := range p.Sites {
		s.calls[site].route, s.firstRider[site], s.firstWay[site] = none, none, p.Sites[site].Ways[0]
	}
	for slot := range int32(slots) {
		head, tail := s.head(slot), s.tail(slot)
		s.calls[head], s.calls[tail] = call{next: tail, route: slot}, call{prev: head, route: slot}
		s.routes[slot] = route{vehicle: &p.Vehicles[0], distance: s.remeasure(slot, &p.Vehicles[0])}
		s.room[slot] = noRoom
		if s.timed {
			s.labels[head] = label{prefix: emptySegment(0), hasPrefix: true}
			s.labels[tail] = label{suffix: emptySegment(0), hasSuffix: true}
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

// Hopeless reports whether no vehicle could serve the rider even alone.
func (s *Search) Hopeless(rider int) bool { return s.soloCost[rider] == unaffordable }

// objective is what annealing minimises: the cost, with a price on what is still wrong.
func (s *Search) objective() int64 {
	return s.totals.cost + s.overloadCost*s.totals.overload + s.absencePenalty
}

// retriedPerIteration bounds the absent riders that an iteration tries to serve, so that a fleet
// that is far too small does not stall the search.
const retriedPerIteration = 12

// iterate ruins and recreates once, and keeps the result if annealing accepts it.
func (s *Search) iterate() {
	start := s.mark()
	s.epochOfIteration = s.epoch
	s.waiting, s.stranded, s.absencePenalty = s.waiting[:0], s.stranded[:0], 0
	seed := s.randomSite()
	retried := min(len(s.absent), retriedPerIteration)
	for i := range retried {
		last := len(s.absent) - 1 - i
		pick := s.random.below(int32(last + 1))
		s.absent[last], s.absent[pick] = s.absent[pick], s.absent[last]
		s.waiting = append(s.waiting, s.absent[last])
		s.absencePenalty += s.penaltyFor(s.absent[last])
	}
	if retried > 0 && s.random.chance(512) {
		seed = s.riders[s.waiting[0]].Options[0].Site
	}
	limit := s.objective() - int64(s.temperature*logarithm(s.random.unit()))
	s.absencePenalty = 0
	s.expectedSeats = s.mostSeats
	if !s.plain || len(s.vehicles) > 1 {
		s.expectedSeats = min(s.mostSeats, 1+s.random.below(2*s.mostSeats))
		s.wholeSites, s.anyVehicle = s.random.chance(T.Whole), s.random.chance(150)
	}

	s.disturb(seed)
	done := s.recreate(limit + s.polishMargin)
	if done && s.multiway {
		s.chooseWays()
	}
	if done && len(s.vehicles) > 1 {
		s.refit()
	}
	if done && s.totals.broken == 0 && s.objective() <= limit {
		s.accept(retried)
	} else {
		s.rollBack(start)
	}
}

// randomSite favours sites that are called at.
func (s *Search) randomSite() int32 {
	if !s.choice {
		return s.random.below(s.siteCount)
	}
	if rider := s.random.below(int32(len(s.riders))); s.tickets[rider].option != none {
		return s.optionOf(rider).Site
	}
	return s.random.below(s.siteCount)
}

// disturb ruins the solution around a site, now and then after a change that ruin and recreate
// could hardly make by themselves.
func (s *Search) disturb(seed int32) {
	first, second := int32(none), int32(none)
	if slot := s.calls[seed].route; slot != none {
		if len(s.vehicles) > 1 && s.random.chance(T.Shake) {
			first, second = s.shakeVehicle(slot)
		} else if s.random.chance(T.Cross) {
			first, second = s.cross(seed)
		}
	}
	s.ruin(seed)
	for _, slot := range [...]int32{first, second} {
		if slot != none && (s.routes[slot].broken || s.routes[slot].overload > s.overloadAllowed) {
			s.shed(slot)
		}
	}
}

// accept makes the iteration's result the current solution. The last `retried` absent riders
// took part in it.
func (s *Search) accept(retried int) {
	s.commit()
	s.absent = append(s.absent[:len(s.absent)-retried], s.stranded...)
	s.unservedHeads = s.hopelessHeads
	for _, rider := range s.absent {
		s.unservedHeads += int64(s.riders[rider].Heads)
	}
	s.recordIfBest()
}
