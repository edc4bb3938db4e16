// Package santos has the methods of Santos (2023) for school buses with a choice of stops, boarding
// times and a midday swap: a biased random-key genetic algorithm, a logic-based Benders
// decomposition that proves small plans optimal, and the mixed-integer model as an LP file.
package santos

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

const (
	none = -1
	// never is the cost of what cannot be done. Three of them add up without overflow.
	never = int64(1) << 61
	// stepsPerIteration is about a millisecond of work.
	stepsPerIteration = 200_000
)

// refuseDump names the one rule that none of the methods knows.
func refuseDump(p *classic.Problem) *model.Message {
	if p.Dump != nil {
		return &model.Message{Code: "santos_no_unloading"}
	}
	return nil
}

// pacer cuts work into the run's iterations.
type pacer struct {
	run     *classic.Run
	steps   int
	stopped bool
}

// spend counts steps of a few nanoseconds each, and says whether there is budget for more.
func (p *pacer) spend(steps int) bool {
	if p.steps += steps; p.steps >= stepsPerIteration && !p.stopped {
		p.steps, p.stopped = 0, !p.run.Next()
	}
	return !p.stopped
}

// withClock restates a problem without times as one in which nothing takes time. What the engine
// does not look at in such a problem is left out.
func withClock(p *search.Problem) *search.Problem {
	if p.Tables[0].Time != nil {
		return p
	}
	clocked, instant := &search.Problem{Nodes: p.Nodes, Places: p.Places, Pools: p.Pools}, make([]int32, p.Nodes*p.Nodes)
	for _, table := range p.Tables {
		clocked.Tables = append(clocked.Tables, search.Table{Distance: table.Distance, Time: instant})
	}
	for _, site := range p.Sites {
		clocked.Sites = append(clocked.Sites, search.Site{Ways: site.Ways, Place: site.Place})
	}
	for _, rider := range p.Riders {
		clocked.Riders = append(clocked.Riders, search.Rider{Options: rider.Options, Heads: rider.Heads, Seats: rider.Seats})
	}
	for _, vehicle := range p.Vehicles {
		vehicle.Lags, vehicle.MaxDuration = nil, search.Unlimited
		clocked.Vehicles = append(clocked.Vehicles, vehicle)
	}
	return clocked
}

// rideLimit is how long a rider may be on the routed part of a vehicle's run. It is negative if
// the rider may not board.
func rideLimit(vehicle *search.Vehicle, rider *search.Rider, option search.Option) int32 {
	if vehicle.Lags == nil {
		return option.MaxRide
	}
	return option.MaxRide - vehicle.Lags[rider.Class]
}

// user is a rider who may be served at some site, and on what terms.
type user struct {
	rider int32
	search.Option
}

// usersOf lists each site's users. Of two options for one site, the engine heeds the first.
func usersOf(p *search.Problem) [][]user {
	users := make([][]user, len(p.Sites))
	for rider := range int32(len(p.Riders)) {
		for _, option := range p.Riders[rider].Options {
			if known := users[option.Site]; len(known) == 0 || known[len(known)-1].rider != rider {
				users[option.Site] = append(known, user{rider, option})
			}
		}
	}
	return users
}

// crowds counts the heads at each place, indexed as Site.Place is.
type crowds []int32

// crowding gives the heads that a rider counts for at a site. One who is too many alone just fills its place.
func crowding(p *search.Problem, site int32, rider *search.Rider) int32 {
	if place := p.Sites[site].Place; place > 0 {
		return min(rider.Heads, p.Places[place-1].MaxHeads)
	}
	return rider.Heads
}

// admit says whether a site's place can take more heads.
func (c crowds) admit(p *search.Problem, site, heads int32) bool {
	place := p.Sites[site].Place
	if place == 0 {
		return true
	}
	limits := &p.Places[place-1]
	return c[place]+heads <= limits.MaxHeads && !slices.ContainsFunc(limits.Rivals, func(rival int32) bool { return c[rival+1] > 0 })
}
