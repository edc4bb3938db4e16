package search

// Appraiser prices routes by the engine's own rules, for other methods that work on its problems.
// It is not safe for concurrent use.
type Appraiser struct{ s *Search }

// NewAppraiser prepares to price a problem's routes.
func NewAppraiser(p *Problem) *Appraiser { return &Appraiser{newSearch(p, 0)} }

// Route gives a route's cost, and whether it keeps every rule on its own. It sets each call's node
// to the way that is cheapest for this order. The work is in line with the route's length.
func (a *Appraiser) Route(route Route) (cost int64, ok bool) {
	start := a.s.mark()
	defer a.s.rollBack(start)
	ok = a.place(route)
	return a.s.totals.cost, ok
}

// Solution sets the ways, the cost and the unserved heads of a solution, and says whether it keeps
// every rule.
func (a *Appraiser) Solution(solution *Solution) (ok bool) {
	s := a.s
	start := s.mark()
	defer s.rollBack(start)
	for _, route := range solution.Routes {
		if !a.place(route) {
			return false
		}
	}
	solution.Cost, solution.UnservedHeads = s.totals.cost, 0
	for rider := range int32(len(s.riders)) {
		if !s.isServed(rider) {
			solution.UnservedHeads += int64(s.riders[rider].Heads)
		}
	}
	return true
}

// place adds a route to the current solution, and says whether all of it went in and keeps the rules.
func (a *Appraiser) place(route Route) bool {
	s := a.s
	if len(route.Calls) == 0 {
		return true
	}
	if !s.isFree(&s.vehicles[route.Vehicle]) || int(s.totals.routes) == len(s.routes) {
		return false
	}
	slot := s.layRoute(route)
	r := &s.routes[slot]
	if int(r.size) != len(route.Calls) {
		return false
	}
	site := s.head(slot)
	for i := range route.Calls {
		site = s.calls[site].next
		route.Calls[i].Node = s.calls[site].node
		aboard := 0
		for rider := s.firstRider[site]; rider != none; rider = s.tickets[rider].next {
			aboard++
		}
		if aboard != len(route.Calls[i].Riders) {
			return false
		}
	}
	return !r.broken && r.overload == 0
}
