package search

import "math"

// Temperatures are in typical legs.
const (
	// usualHot starts a cooling of usualIterationsPerCall.
	usualHot               = 1.7
	usualIterationsPerCall = 1500
	cold                   = 0.022
	polishHot              = 4 * cold
	// On long trips of arcs, legs are short beside the changes that matter, which move whole loops.
	shortArcsHeat = 0.5
	longArcsHeat  = 2.3
	// Routes of more calls than this need more heat, or they keep the shape that they grew in.
	callsAtUsualHeat = 8
	warmShare        = 0.5
)

const (
	// polishShare is the part of the budget that is kept for the last cooling.
	polishShare = 0.15
	// poolFrom is the part of a cooling after which routes are good enough to pool.
	poolFrom = 0.3
	// effortPerIteration holds recombination to a few percent of the time.
	effortPerIteration = 100
)

// cooling is one fall of the temperature, between two parts of the budget. On a small problem,
// several short coolings do better than one long one. A last, cool
// one then polishes what is made of their routes.
type cooling struct {
	from, to, nextReview float64
	isLast, isPolish     bool
	// overloads is set for every other cooling: each way suits some problems.
	overloads bool
}

func (c *cooling) progress(ofBudget float64) float64 {
	return min(1, (ofBudget-c.from)/(c.to-c.from))
}

// enoughIterationsPerCall is the length beyond which a cooling gains less than a second one would.
// It rises steeply with size. Short coolings pay if their routes are recombined, above all where
// routes are few and long: one cooling then often freezes into the wrong shape.
func (s *Search) enoughIterationsPerCall(calls float64) float64 {
	bySize := 400 * power(calls/100, 4)
	if s.canPool() {
		return max(300, min(bySize, 80*float64(s.totals.routes)))
	}
	return max(1000, bySize)
}

// review plans the coolings by the speed so far, and sets the temperature.
func (s *Search) review(progress float64) {
	c := &s.cooling
	expected := float64(s.iterations-s.iterationsAtStart) / max(progress, 0.002)
	calls := float64(s.meanRouteSize*float64(s.totals.routes)) + 1
	perCall, enough := expected/calls, s.enoughIterationsPerCall(calls)
	if progress >= c.to {
		s.recombine(int(expected * (c.to - c.from) * effortPerIteration))
		*c = cooling{from: progress, to: 1, isPolish: c.isLast, overloads: !c.overloads && !c.isLast}
		s.overloadAllowed = 0
		s.squeeze.nextTry = 0
	}
	if !c.isPolish && c.progress(progress) < 0.3 {
		end := 1.0
		if perCall > enough || s.canPool() {
			end -= polishShare
		}
		coolings := max(1, math.Floor(perCall*(end-c.from)/enough+0.5))
		c.to, c.isLast = max(c.from+(end-c.from)/coolings, progress+0.001), coolings == 1
	}
	c.nextReview = progress + (c.to-c.from)/200
	s.measureRoutes()

	// A short cooling cannot undo the disorder of a hot start.
	hot := usualHot * min(2, power((float64(perCall*(c.to-c.from))+1)/usualIterationsPerCall, 0.3))
	if s.hasLongArcTrips() {
		hot *= longArcsHeat
	} else if s.arcs {
		hot *= shortArcsHeat
	} else if s.rehearsed && s.canPool() {
		hot *= max(1, s.meanRouteSize/callsAtUsualHeat)
	}
	switch {
	case c.isPolish:
		hot = polishHot
	case s.warm && c.from == 0:
		hot *= warmShare
	}
	hot = max(hot, cold)
	s.temperature = s.legCost * hot * power(cold/hot, c.progress(progress))
	wasOpen := s.pool.isOpen
	if s.pool.isOpen = s.canPool() && c.progress(progress) > poolFrom; s.pool.isOpen && !wasOpen {
		s.rememberAll()
	}
}
