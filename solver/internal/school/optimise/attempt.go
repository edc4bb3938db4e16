package optimise

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// attempt is one stage as the engine's problem, with a search on it.
type attempt struct {
	group     *group
	stage     *stage
	relaxed   bool
	problem   *search.Problem
	loads     []load
	kerbsides []rules.Kerbside // of each site
	duties    []duty           // of each vehicle
	search    *search.Search
	// iterations counts those that the budget pays for.
	iterations int64
}

// stated gives a stage as the engine's problem, with the buses on offer and no search yet.
func (g *group) stated(index int, buses supply, ends *terminals, relaxed bool) *attempt {
	s := g.stages[index]
	a := &attempt{group: g, stage: s, relaxed: relaxed, loads: g.loadsOf(index, relaxed)}
	a.problem = &search.Problem{Nodes: len(g.positions), Tables: g.tablesFor(s.bells[0]), RideCost: g.AboardCost, RotatesAbsent: !g.Rules.IsCheapest()}
	switch {
	case g.isCity(): // Keeping them would take much memory, for few turns.
	case relaxed:
		a.problem.Neighbours = &s.neighbours[1]
	default:
		a.problem.Neighbours = &s.neighbours[0]
	}
	a.kerbsides = g.addRiders(a.problem, s, a.loads, relaxed)
	a.duties = g.addVehicles(a.problem, s, buses, ends)
	return a
}

// attemptAt starts to route a stage with the buses on offer. It goes on from the stage's own
// trips, or from its pupils' earlier trips driven backwards if those make a better start.
func (g *group) attemptAt(index int, buses supply, ends *terminals, relaxed bool, seed uint64) *attempt {
	a := g.stated(index, buses, ends, relaxed)
	a.shareSeats()
	a.problem.GrowsRoutes = g.isLarge()
	var earlier []trip
	for _, other := range g.stages[:index] {
		earlier = append(earlier, other.trips...)
	}
	own, mirrored := a.solutionLike(a.stage.trips, false), a.solutionLike(earlier, g.Rules.AfternoonOrder != model.OrderSame)
	if len(own.Routes) == 0 {
		own, mirrored = mirrored, own
	}
	if len(mirrored.Routes) > 0 && g.PairsJourneys() {
		// A search soon seats the few whom the earlier trips leave out when they are driven backwards, but would
		// never bring whole loads back to their buses.
		a.search = search.New(a.problem, seed, mirrored)
		mirrored = a.search.Best()
		a.search.Adopt(own)
		if own = a.search.Best(); own.Cost > mirrored.Cost+2*g.Prices.OtherBus*(mirrored.UnservedHeads-own.UnservedHeads) {
			own = mirrored
		}
		a.search.Adopt(own)
		return a
	}
	a.search = search.New(a.problem, seed, own)
	if len(mirrored.Routes) > 0 {
		a.search.Adopt(mirrored)
		a.search.Adopt(a.search.Best())
	}
	return a
}

// solutionLike gives routes that follow the trips as far as this problem allows.
func (a *attempt) solutionLike(trips []trip, backwards bool) *search.Solution {
	riderOf := map[int32]int32{}
	for rider, l := range a.loads {
		riderOf[a.group.Journeys[l.parties[0].Journeys[0]].Pupil] = int32(rider)
	}
	// The longest trips have the fewest buses to choose from.
	trips = slices.Clone(trips)
	indexes.SortStable(trips, func(x, y trip) int { return cmp.Compare(y.DurationS(), x.DurationS()) })
	solution, taken, free := &search.Solution{}, make([]bool, len(a.kerbsides)), slices.Clone(a.problem.Pools)
	var appraiser *search.Appraiser
	if g := a.group; len(trips) > 0 && (g.PairsJourneys() || g.margins != (rules.Margins{}) || g.known.seats != nil) {
		appraiser = search.NewAppraiser(a.problem)
	}
	for _, t := range trips {
		var route search.Route
		for _, at := range t.Calls {
			var riders []int32
			for _, r := range at.Riders {
				if rider, rides := riderOf[a.group.Journeys[r.Journey].Pupil]; rides {
					riders = append(riders, rider)
				}
			}
			route.Calls = append(route.Calls, a.callsFor(at.Kerbside, riders, taken)...)
		}
		if backwards {
			slices.Reverse(route.Calls)
		}
		if route.Vehicle = a.vehicleFor(route, &t, free, appraiser); route.Vehicle != none && len(route.Calls) > 0 {
			free[a.problem.Vehicles[route.Vehicle].Pool]--
			solution.Routes = append(solution.Routes, route)
		}
	}
	return solution
}

// callsFor finds free sites at a kerbside for the riders: one, unless their needs differ.
func (a *attempt) callsFor(at rules.Kerbside, riders []int32, taken []bool) (calls []search.Call) {
	for _, rider := range riders {
		options := a.problem.Riders[rider].Options
		index := slices.IndexFunc(calls, func(c search.Call) bool {
			return slices.ContainsFunc(options, func(o search.Option) bool { return o.Site == c.Site })
		})
		if index == none {
			option := slices.IndexFunc(options, func(o search.Option) bool { return !taken[o.Site] && a.kerbsides[o.Site].Serves(at) })
			if option == none {
				continue
			}
			index, taken[options[option].Site] = len(calls), true
			calls = append(calls, search.Call{Site: options[option].Site, Node: a.group.nodeOf[at.Position]})
		}
		calls[index].Riders = append(calls[index].Riders, rider)
	}
	return calls
}

// vehicleFor picks the free vehicle that suits a route best: one that its riders may board, then
// one that holds them, then their own, then one with time enough, then the cheapest, then the smallest.
// The appraiser, if there is one, judges the time.
func (a *attempt) vehicleFor(route search.Route, like *trip, free []int, appraiser *search.Appraiser) int32 {
	best, bestRank := int32(none), []int64(nil)
	for i := range a.problem.Vehicles {
		vehicle := &a.problem.Vehicles[i]
		if free[vehicle.Pool] == 0 {
			continue
		}
		var barred, late, cramped, away int64
		for _, call := range route.Calls {
			for _, rider := range call.Riders {
				if vehicle.Lags[a.problem.Riders[rider].Class] == search.Barred {
					barred++
				}
				if who := &a.problem.Riders[rider]; who.Home != vehicle.Home {
					away += who.AwayCost
				}
			}
		}
		if !like.Fits[a.duties[i].kind] {
			cramped = 1 + int64(a.group.mostSeats()-vehicle.Seats)
		}
		if len(route.Calls) > 0 {
			late = int64(max(0, a.group.driveBetween(vehicle.Table, vehicle.Start, route.Calls[0].Node).Seconds+like.routedS()-vehicle.MaxDuration))
		}
		cost := vehicle.FixedCost
		if route.Vehicle = int32(i); appraiser != nil && barred == 0 {
			if whole, keepsRules := appraiser.Route(route); keepsRules {
				late, cost = 0, whole
			} else {
				late++
			}
		}
		rank := []int64{barred, cramped, away, late, cost, int64(vehicle.Chairs), int64(vehicle.Seats)}
		if best == none || slices.Compare(rank, bestRank) < 0 {
			best, bestRank = int32(i), rank
		}
	}
	return best
}

// hasten runs a whole short cooling.
func (a *attempt) hasten(iterations int64) {
	for done := int64(0); done < iterations; {
		done += a.search.Advance(float64(done) / float64(iterations))
	}
}

// serveAll is hasten, but ends as soon as everyone is served.
func (a *attempt) serveAll(iterations int64) {
	for done := int64(0); done < iterations && a.search.Best().UnservedHeads > 0; {
		done += a.search.Advance(float64(done) / float64(iterations))
	}
}

// keep makes the best routes so far the stage's trips, with every pupil at the nearest stop that
// can take them, unless that breaks what has a price. It returns the heads left unserved.
func (a *attempt) keep() int64 {
	best := search.Settle(a.problem, a.search.Best(), !a.group.IsCareful() && !a.group.PairsJourneys() && a.group.known.seats == nil)
	a.take(best)
	return best.UnservedHeads
}

// take makes a solution's routes the stage's trips.
func (a *attempt) take(solution *search.Solution) {
	a.stage.trips, a.stage.isRouted, a.stage.leftOut = nil, true, solution.UnservedHeads
	var appraiser *search.Appraiser
	for _, route := range solution.Routes {
		t := a.tripOf(route)
		if a.problem.Vehicles[route.Vehicle].Wishes != nil {
			if appraiser == nil {
				appraiser = search.NewAppraiser(a.problem)
			}
			t.LacksS = appraiser.Shortfall(route)
		}
		a.stage.trips = append(a.stage.trips, t)
	}
}

// tripOf turns one of the engine's routes into a trip.
func (a *attempt) tripOf(route search.Route) trip {
	g, duty := a.group, a.duties[route.Vehicle]
	run := &plan.Run{Bells: a.stage.patterns[duty.pattern].Bells()}
	for _, call := range route.Calls {
		side := rules.Kerbside{Position: g.positions[call.Node], Stop: a.kerbsides[call.Site].Stop}
		if len(run.Calls) == 0 || run.Calls[len(run.Calls)-1].Kerbside != side {
			run.Calls = append(run.Calls, plan.Call{Kerbside: side})
		}
		at := &run.Calls[len(run.Calls)-1]
		for _, rider := range call.Riders {
			for _, p := range a.loads[rider].parties {
				// A door and a stop may be at one spot, and only the site tells which was meant.
				access := slices.IndexFunc(p.Accesses, func(o rules.Access) bool {
					return o.Serves(side) && (o.Walks && g.HasStopLimits()) == (a.problem.Sites[call.Site].Place > 0)
				})
				at.Riders = append(at.Riders, plan.CallFor(g.Town, p, p.Accesses[access]).Riders...)
			}
		}
	}
	made := g.tripOf(run, &g.kinds[duty.kind].Spec)
	made.duty = duty
	return made
}
