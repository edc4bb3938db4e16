package search

import (
	"slices"
	"testing"
)

// drive prices a route by simulating it, sharing nothing with the engine's segments.
func drive(p *Problem, route Route) (cost int64, ok bool) {
	vehicle := p.Vehicles[route.Vehicle]
	table := p.Tables[vehicle.Table]
	var clock, loading, seats, chairs int32
	at, since := vehicle.Start, map[int32]int32{}
	chosen, log := map[int32]Option{}, logbook{reachedAt: map[int32]int32{}, calls: int32(len(route.Calls))}
	ok = true
	travel := func(to int32) {
		cost += vehicle.DistanceCost * int64(table.Distance[int(at)*p.Nodes+int(to)])
		if table.Time != nil {
			clock += table.Time[int(at)*p.Nodes+int(to)]
			log.driving += table.Time[int(at)*p.Nodes+int(to)]
		}
		at = to
	}
	getOn := func(rider int32) {
		seats, chairs, since[rider] = seats+p.Riders[rider].Seats, chairs+p.Riders[rider].Chairs, clock
		ok = ok && chairs <= vehicle.Chairs && seats+chairs*vehicle.SeatsPerChair <= vehicle.Seats
	}
	getOff := func(rider int32) {
		who, ride := p.Riders[rider], clock-since[rider]
		beyond := int64(ride - chosen[rider].DirectTime)
		if chosen[rider].DirectTime > 0 {
			beyond += int64(vehicle.Lags[who.Class])
		}
		cost += p.RideCost*int64(who.Heads)*beyond + int64(who.Steepness)*beyond*beyond/SteepnessScale
		seats, chairs = seats-who.Seats, chairs-who.Chairs
		if vehicle.Lags != nil {
			ride += vehicle.Lags[who.Class]
		}
		ok = ok && ride <= chosen[rider].MaxRide
	}
	each := func(calls []Call, outbound bool, do func(int32)) {
		for _, c := range calls {
			for _, rider := range c.Riders {
				if p.Riders[rider].Outbound == outbound {
					do(rider)
				}
			}
		}
	}
	each(route.Calls, true, getOn)
	for i, c := range route.Calls {
		travel(c.Node)
		if c.Site == DumpSite {
			clock, seats = clock+p.Dump.ServiceTime, 0
			continue
		}
		standing := p.Sites[c.Site].ServiceTime
		for _, rider := range c.Riders {
			options := p.Riders[rider].Options
			loading += p.Riders[rider].LoadingTime
			option := options[slices.IndexFunc(options, func(o Option) bool { return o.Site == c.Site })]
			log.reachedAt[rider] = clock
			chosen[rider], cost, standing = option, cost+option.Cost, standing+p.Riders[rider].ServiceTime
		}
		each(route.Calls[i:i+1], true, getOff)
		clock += standing
		each(route.Calls[i:i+1], false, getOn)
	}
	travel(vehicle.End)
	each(route.Calls, false, getOff)
	log.endsAfter = clock
	forWishes, kept := judgeWishes(p, route, log)
	return cost + forWishes + vehicle.FixedCost + vehicle.TimeCost*int64(clock), ok && kept && loading+clock <= vehicle.MaxDuration
}

// audit fails unless a solution keeps every rule and has the totals that it claims.
func audit(t *testing.T, p *Problem, solution *Solution) {
	t.Helper()
	var got score
	for _, rider := range p.Riders {
		got.unservedHeads += int64(rider.Heads)
	}
	free, called, served := slices.Clone(p.Pools), map[int32]bool{}, map[int32]bool{}
	for _, route := range solution.Routes {
		cost, ok := drive(p, route)
		if free[p.Vehicles[route.Vehicle].Pool]--; !ok || slices.Min(free) < 0 {
			t.Fatalf("route %v breaks a rule", route)
		}
		got.cost += cost
		for i, c := range route.Calls {
			if c.Site == DumpSite {
				if i == 0 || i == len(route.Calls)-1 || route.Calls[i-1].Site == DumpSite {
					t.Fatalf("route %v unloads nothing at call %d", route, i)
				}
				continue
			}
			if called[c.Site] || len(c.Riders) == 0 || !slices.Contains(p.Sites[c.Site].Ways, c.Node) {
				t.Fatalf("call %v is repeated, idle or not by one of its ways", c)
			}
			called[c.Site] = true
			for _, rider := range c.Riders {
				if served[rider] {
					t.Fatalf("rider %d is served twice", rider)
				}
				served[rider], got.unservedHeads = true, got.unservedHeads-int64(p.Riders[rider].Heads)
			}
		}
	}
	if claimed := (score{solution.UnservedHeads, solution.Cost}); got != claimed {
		t.Fatalf("claimed %v, recomputed %v", claimed, got)
	}
}

// bruteForce tries every choice of site for every rider, and every way to drive the sites.
func bruteForce(p *Problem) score {
	best := score{unaffordable, 0}
	ridersAt := make([][]int32, len(p.Sites))
	var choose func(rider int, unserved int64)
	choose = func(rider int, unserved int64) {
		if unserved > best.unservedHeads {
			return
		}
		if rider == len(p.Riders) {
			if found := (score{unserved, cheapestRoutes(p, ridersAt)}); found.cost < unaffordable && found.beats(best) {
				best = found
			}
			return
		}
		for _, option := range p.Riders[rider].Options {
			ridersAt[option.Site] = append(ridersAt[option.Site], int32(rider))
			choose(rider+1, unserved)
			ridersAt[option.Site] = ridersAt[option.Site][:len(ridersAt[option.Site])-1]
		}
		choose(rider+1, unserved+int64(p.Riders[rider].Heads))
	}
	choose(0, 0)
	return best
}

func cheapestRoutes(p *Problem, ridersAt [][]int32) int64 {
	wanted := 0
	for site, riders := range ridersAt {
		if len(riders) > 0 {
			wanted |= 1 << site
		}
	}
	// least[sites] is the cost of serving those sites with the vehicles considered so far.
	least := slices.Repeat([]int64{unaffordable}, wanted+1)
	least[0] = 0
	for vehicle := range p.Vehicles {
		alone := slices.Repeat([]int64{unaffordable}, wanted+1)
		var extend func(calls []Call, sites int)
		extend = func(calls []Call, sites int) {
			if cost, ok := drive(p, Route{int32(vehicle), calls}); ok {
				alone[sites] = min(alone[sites], cost)
			} else if sites != 0 {
				return
			}
			for site := range p.Sites {
				for _, node := range p.Sites[site].Ways {
					if (wanted&^sites)>>site&1 == 1 {
						extend(append(calls, Call{int32(site), node, ridersAt[site]}), sites|1<<site)
						for i := 0; p.Dump != nil && sites != 0 && i < len(p.Dump.Ways); i++ {
							extend(append(calls, Call{DumpSite, p.Dump.Ways[i], nil}, Call{int32(site), node, ridersAt[site]}), sites|1<<site)
						}
					}
				}
			}
		}
		extend(nil, 0)
		for range p.Pools[p.Vehicles[vehicle].Pool] {
			for sites := wanted; sites > 0; sites-- {
				for part := sites; part > 0; part = (part - 1) & sites {
					least[sites] = min(least[sites], least[sites&^part]+alone[part])
				}
			}
		}
	}
	return least[wanted]
}
