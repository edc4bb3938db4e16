package search

import "math/rand/v2"

// features says which rules a random problem uses.
type features struct {
	riders                                     int
	timed, choice, ways, mixed, chairs, midday bool
	// plainTimes leaves duration as the only rule on time, which the engine then keeps by sums.
	plainTimes, dump bool
	wishes           bool
}

func randomFeatures(random *rand.Rand, riders int) features {
	coin := func() bool { return random.IntN(2) == 0 }
	f := features{riders: riders, timed: coin(), choice: coin(), ways: coin(), mixed: coin()}
	f.chairs, f.midday = f.timed && coin(), f.timed && coin()
	if f.plainTimes = f.timed && random.IntN(3) == 0; f.plainTimes || !f.timed && coin() {
		f.choice, f.chairs, f.midday, f.dump = false, false, false, coin()
	}
	return f
}

// randomProblem makes tight limits and asymmetric tables that obey the triangle inequality.
func randomProblem(random *rand.Rand, f features) *Problem {
	const depots = 2
	between := func(least, most int32) int32 { return least + random.Int32N(most-least+1) }
	p := &Problem{Nodes: depots}
	sites := f.riders
	if f.choice {
		sites = max(2, f.riders-1)
	}
	for range sites {
		site := Site{Ways: []int32{int32(p.Nodes)}}
		if p.Nodes++; f.ways && random.IntN(3) > 0 {
			site.Ways = append(site.Ways, int32(p.Nodes))
			p.Nodes++
		}
		if f.timed {
			site.ServiceTime = between(0, 10)
		}
		p.Sites = append(p.Sites, site)
	}
	if f.dump {
		p.Dump = &Site{Ways: []int32{int32(p.Nodes), int32(p.Nodes + 1)}[:between(1, 2)]}
		if p.Nodes += 2; f.timed {
			p.Dump.ServiceTime = between(0, 10)
		}
	}
	p.Symmetric = !f.ways && random.IntN(2) == 0
	table := Table{Distance: randomTable(random, p.Nodes, p.Symmetric)}
	if f.timed {
		table.Time, p.RideCost = randomTable(random, p.Nodes, false), int64(between(0, 2))
	}
	p.Tables = []Table{table}

	for i := range int32(f.riders) {
		rider := Rider{Heads: between(1, 2), Seats: between(1, 4), Outbound: f.midday && random.IntN(2) == 0}
		chosen := []int{int(i)}
		if f.choice {
			chosen = random.Perm(sites)[:between(1, 2)]
		}
		for _, site := range chosen {
			option := Option{Site: int32(site), MaxRide: Unlimited, Cost: int64(between(0, 20))}
			if f.timed {
				option.MaxRide = between(40, 160)
			}
			rider.Options = append(rider.Options, option)
		}
		if f.timed {
			rider.ServiceTime, rider.Class, rider.LoadingTime = between(0, 5), between(0, 1), i%3*10
		}
		if f.chairs && random.IntN(3) == 0 {
			rider.Seats, rider.Chairs = between(0, 1), 1
		}
		p.Riders = append(p.Riders, rider)
	}
	for pool := int32(0); pool == 0 || f.mixed && pool < 3; pool++ {
		vehicle := Vehicle{
			Start: between(0, 1), End: between(0, 1), Pool: pool, Seats: between(4, 9), MaxDuration: Unlimited,
			FixedCost: 100 * int64(between(0, 20)), DistanceCost: 10 * int64(between(1, 3)),
		}
		if f.timed {
			vehicle.MaxDuration, vehicle.TimeCost, vehicle.Lags = between(120, 300), int64(between(0, 5)), []int32{0, between(0, 20)}
			if f.mixed && random.IntN(4) == 0 {
				vehicle.Lags[1] = Barred
			}
		}
		if f.chairs {
			vehicle.Chairs, vehicle.SeatsPerChair = between(0, 2), between(0, 2)
		}
		p.Vehicles, p.Pools = append(p.Vehicles, vehicle), append(p.Pools, int(between(1, 1+int32(f.riders)/3)))
	}
	if f.plainTimes {
		keepOnlyDurations(p)
	}
	if f.wishes {
		addWishes(random, p)
	}
	return p
}

func keepOnlyDurations(p *Problem) {
	p.RideCost = 0
	for i := range p.Riders {
		p.Riders[i].LoadingTime, p.Riders[i].Options[0].MaxRide = 0, Unlimited
	}
	for i := range p.Vehicles {
		p.Vehicles[i].Lags, p.Vehicles[i].MaxDuration = nil, 2*p.Vehicles[i].MaxDuration
	}
}

func randomTable(random *rand.Rand, n int, symmetric bool) []int32 {
	table := make([]int32, n*n)
	for a := range n {
		for b := range a {
			table[a*n+b], table[b*n+a] = 10+random.Int32N(70), 10+random.Int32N(70)
			if symmetric {
				table[b*n+a] = table[a*n+b]
			}
		}
	}
	for via := range n {
		for a := range n {
			for b := range n {
				table[a*n+b] = min(table[a*n+b], table[a*n+via]+table[via*n+b])
			}
		}
	}
	return table
}
