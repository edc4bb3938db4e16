package blocks

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/model"
)

// drawCase gives driving times that obey no triangle inequality, with some missing.
func drawCase(t *rapid.T, mostTrips int) (*model.Timetable, model.BlockRules) {
	minutes := func(name string, most int) int { return 60 * rapid.IntRange(0, most).Draw(t, name) }
	count := rapid.IntRange(1, 5).Draw(t, "terminals")
	timetable := &model.Timetable{Terminals: make([]model.Terminal, count), DriveS: make([]int32, count*count)}
	for pair := range timetable.DriveS {
		if from, to := pair/count, pair%count; from != to {
			timetable.DriveS[pair] = int32(minutes("drive", 40))
			if from != 0 && to != 0 && rapid.IntRange(0, 5).Draw(t, "missing") == 5 {
				timetable.DriveS[pair] = model.NoDrive
			}
		}
	}
	terminal, line := rapid.IntRange(0, count-1), rapid.SampledFrom([]string{"A", "B", "C"})
	vehicle := rapid.SampledFrom([]string{"", "", "", rapid.SampledFrom([]string{"", "tram"}).Draw(t, "other")})
	for i := range rapid.IntRange(1, mostTrips).Draw(t, "trips") {
		depart := model.Clock(minutes("depart", 400))
		timetable.Trips = append(timetable.Trips, model.Trip{
			ID: strconv.Itoa(i), Line: line.Draw(t, "line"), Vehicle: vehicle.Draw(t, "vehicle"),
			From: terminal.Draw(t, "from"), To: terminal.Draw(t, "to"), Depart: depart, Arrive: depart + model.Clock(minutes("length", 60)),
		})
	}
	rules := model.BlockRules{
		EmptyCostPerMin: float64(rapid.IntRange(0, 8).Draw(t, "empty")) / 2, WaitCostPerMin: float64(rapid.IntRange(0, 6).Draw(t, "wait")) / 2,
		GarageStayS: minutes("stay", 60), LayoverS: minutes("layover", 10),
	}
	for range rapid.IntRange(0, 2).Draw(t, "preferences") {
		lines := rapid.SliceOfN(line, 1, 2)
		rules.Preferred = append(rules.Preferred, model.Preference{
			From: lines.Draw(t, "arriving"), To: lines.Draw(t, "leaving"), Bonus: float64(rapid.IntRange(1, 200).Draw(t, "bonus")),
		})
	}
	return timetable, rules
}

// Costs here are 60 times the rules', which keeps their sums exact.
const busCost, forbidden = 1e8, 1e12

// linkCost prices one pair of trips straight from the rules.
func linkCost(t *model.Timetable, rules model.BlockRules, i, j int) float64 {
	a, b := t.Trips[i], t.Trips[j]
	gap, stay := int(b.Depart-a.Arrive), max(rules.GarageStayS, rules.LayoverS)
	direct, round := t.Drive(a.To, b.From), t.Drive(a.To, t.Garage)+t.Drive(t.Garage, b.From)
	price := func(empty, wait int) float64 {
		return rules.EmptyCostPerMin*float64(empty) + rules.WaitCostPerMin*float64(wait)
	}
	switch {
	case a.Vehicle != b.Vehicle || a.Depart == b.Arrive && j <= i:
		return forbidden
	case gap >= round+stay:
		return price(round, stay)
	case direct == model.NoDrive || gap < direct+rules.LayoverS:
		return forbidden
	}
	bonus := 0.0
	for _, p := range rules.Preferred {
		if slices.Contains(p.From, a.Line) && slices.Contains(p.To, b.Line) {
			bonus = max(bonus, p.Bonus)
		}
	}
	return price(direct, gap-direct) - 60*bonus
}

// newBusCost is for ending a day after one trip, and starting another with the other.
func newBusCost(t *model.Timetable, rules model.BlockRules, i, j int) float64 {
	return busCost + rules.EmptyCostPerMin*float64(t.Drive(t.Trips[i].To, t.Garage)+t.Drive(t.Garage, t.Trips[j].From))
}

// fullAssignment gives each trip a successor over all pairs, and swaps successors round any cycle
// that Floyd and Warshall's method finds to pay, until there is none.
func fullAssignment(count int, cost func(i, j int) float64) (total float64) {
	next := make([]int, count)
	for i := range next {
		next[i] = i
	}
	for cycle := payingCycle(next, cost); cycle != nil; cycle = payingCycle(next, cost) {
		old := slices.Clone(next)
		for k, i := range cycle {
			next[i] = old[cycle[(k+1)%len(cycle)]]
		}
	}
	for i, j := range next {
		total += cost(i, j)
	}
	return total
}

func payingCycle(next []int, cost func(i, j int) float64) []int {
	count := len(next)
	change, step := make([]float64, count*count), make([]int, count*count)
	for pair := range change {
		i, j := pair/count, pair%count
		change[pair], step[pair] = cost(i, next[j])-cost(i, next[i]), j
	}
	walk := func(from, to int) (path []int) {
		for ; from != to; from = step[from*count+to] {
			path = append(path, from)
		}
		return path
	}
	for via := range count {
		for i := range count {
			if change[i*count+via]+change[via*count+i] < 0 {
				return firstLoop(append(walk(i, via), walk(via, i)...), next, cost)
			}
		}
		for pair := range change {
			i, j := pair/count, pair%count
			if through := change[i*count+via] + change[via*count+j]; through < change[pair] {
				change[pair], step[pair] = through, step[i*count+via]
			}
		}
	}
	return nil
}

// firstLoop cuts a closed walk that pays down to a cycle that pays.
func firstLoop(walk, next []int, cost func(i, j int) float64) []int {
	for end, node := range walk {
		if start := slices.Index(walk, node); start < end {
			loop, change := walk[start:end], 0.0
			for k, i := range loop {
				change += cost(i, next[loop[(k+1)%len(loop)]]) - cost(i, next[i])
			}
			if change < 0 {
				return firstLoop(loop, next, cost)
			}
			return firstLoop(slices.Concat(walk[:start], walk[end:]), next, cost)
		}
	}
	return walk
}

func TestPlanAgreesWithTheFullAssignment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		timetable, rules := drawCase(t, 40)
		schedule, _ := Plan(timetable, rules)
		if faults := check.Blocks(timetable, rules, schedule); faults != nil {
			t.Fatal(faults)
		}
		expectCheapest(t, timetable, rules, schedule)
	})
}

func expectCheapest(t *rapid.T, timetable *model.Timetable, rules model.BlockRules, schedule *model.Schedule) {
	var got float64
	for _, block := range schedule.Blocks {
		trips := tripsOf(block)
		got += newBusCost(timetable, rules, trips[len(trips)-1], trips[0])
		for k := 1; k < len(trips); k++ {
			got += linkCost(timetable, rules, trips[k-1], trips[k])
		}
	}
	want := fullAssignment(len(timetable.Trips), func(i, j int) float64 {
		return min(linkCost(timetable, rules, i, j), newBusCost(timetable, rules, i, j))
	})
	if got != want {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestMovesMakeAnyFleetSuffice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		timetable, rules := drawCase(t, 25)
		linkSome(t, timetable)
		rules.Buses = rapid.IntRange(2, 8).Draw(t, "buses")
		schedule, fewest := Plan(timetable, rules)
		if faults := check.Blocks(timetable, rules, schedule); faults != nil {
			t.Fatal(faults)
		}
		// Trips that take no time, at one moment, may be chained in another order with no move.
		instant := slices.ContainsFunc(timetable.Trips, func(trip model.Trip) bool { return trip.Depart == trip.Arrive })
		if moved := len(schedule.Moves) > 0; moved != (rules.Buses < fewest) && (moved || !instant) {
			t.Fatalf("%d buses of %d, and the moves %v", rules.Buses, fewest, schedule.Moves)
		}
	})
}

func TestTheCheapestClashIsMoved(t *testing.T) {
	timetable := &model.Timetable{Terminals: make([]model.Terminal, 1), DriveS: []int32{0}}
	for _, minutes := range [][2]model.Clock{{0, 60}, {10, 63}, {58, 120}, {63, 130}} {
		timetable.Trips = append(timetable.Trips, model.Trip{Depart: 3600 + 60*minutes[0], Arrive: 3600 + 60*minutes[1]})
	}
	rules := model.DefaultBlockRules()
	rules.Buses = 2
	schedule, fewest := Plan(timetable, rules)
	if want := []model.Move{{Trip: 0, ByS: -120}}; fewest != 3 || !slices.Equal(schedule.Moves, want) {
		t.Errorf("%d buses without moves, and the moves %v; want 3 and %v", fewest, schedule.Moves, want)
	}
}

func TestNearestRisingAgainstEveryChoice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.IntRange(0, 9), 1, 8).Draw(t, "values")
		// least[v] is the least sum so far with the last value at most v.
		var least [10]int
		got, fitted := 0, nearestRising(values)
		for k, value := range values {
			best := math.MaxInt
			for v := range least {
				best = min(best, least[v]+max(v-value, value-v))
				least[v] = best
			}
			got += max(fitted[k]-value, value-fitted[k])
		}
		if !slices.IsSorted(fitted) || got != least[9] {
			t.Fatalf("%v moves by %d, want %d", fitted, got, least[9])
		}
	})
}

// linkSome makes some trips go on as a later one.
func linkSome(t *rapid.T, timetable *model.Timetable) {
	trips, taken := timetable.Trips, map[int]bool{}
	for i := range trips {
		if j := rapid.IntRange(0, 2*len(trips)).Draw(t, "next"); j < len(trips) && !taken[j] && trips[j].Vehicle == trips[i].Vehicle &&
			trips[j].Depart >= trips[i].Arrive && trips[j].Depart > trips[i].Depart {
			trips[i].Next, taken[j] = trips[j].ID, true
		}
	}
}

// everyChaining visits each way to share trips among buses that keeps the links, with each bus's trips in working order.
func everyChaining(timetable *model.Timetable, visit func(chains [][]int)) {
	trips := timetable.Trips
	var place func(left []int, chains [][]int)
	place = func(left []int, chains [][]int) {
		if len(left) == 0 {
			visit(chains)
			return
		}
		trip := trips[left[0]]
		follows := slices.ContainsFunc(trips, func(other model.Trip) bool { return other.Next == trip.ID })
		for bus, chain := range chains {
			if last := trips[chain[len(chain)-1]]; last.Vehicle == trip.Vehicle && (last.Next == trip.ID || last.Next == "" && !follows) {
				chains[bus] = append(slices.Clip(chain), left[0])
				place(left[1:], chains)
				chains[bus] = chain
			}
		}
		if !follows {
			place(left[1:], append(slices.Clone(chains), []int{left[0]}))
		}
	}
	place(workingOrder(len(trips), func(i int) *model.Trip { return &trips[i] }), nil)
}

func TestLinkedTripsAgainstEveryChaining(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		timetable, rules := drawCase(t, 7)
		linkSome(t, timetable)
		l, fewest, least := newLinker(timetable, rules), math.MaxInt, 0.0
		everyChaining(timetable, func(chains [][]int) {
			if other := l.layOut(timetable.Trips, chains); len(chains) <= fewest && check.Blocks(timetable, rules, other) == nil &&
				(len(chains) < fewest || l.objective(other) < least) {
				fewest, least = len(chains), l.objective(other)
			}
		})
		schedule, buses := Plan(timetable, rules)
		if faults := check.Blocks(timetable, rules, schedule); faults != nil || buses != fewest || l.objective(schedule) != least {
			t.Fatalf("%d buses at %v, want %d at %v; %v", buses, l.objective(schedule), fewest, least, faults)
		}
	})
}

func TestTheLeastLatenessAgainstEveryChaining(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		timetable, rules := drawCase(t, 8)
		for i := range timetable.Trips {
			shift(&timetable.Trips[i], rapid.IntRange(0, 59).Draw(t, "seconds"))
		}
		l := newLinker(timetable, rules)
		m := l.newMarket(l.pieces())
		buses, least := rapid.IntRange(len(m.depots), m.fewestBuses()).Draw(t, "buses"), math.MaxInt
		everyChaining(timetable, func(chains [][]int) {
			if len(chains) <= buses {
				least = min(least, l.delay(l.pieces(), chains))
			}
		})
		a := m.newAuction(weights{late: 1}, buses)
		a.solve()
		if got := l.delay(l.pieces(), a.result()); got != least || len(a.result()) != buses {
			t.Fatalf("%d s late with %v, want %d s with %d buses", got, a.result(), least, buses)
		}
	})
}

func TestTheMovedTimetableIsChainedAtItsLeastCost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		timetable, rules := drawCase(t, 25)
		for i := range timetable.Trips {
			timetable.Trips[i].Arrive += model.Clock(rapid.IntRange(1, 59).Draw(t, "seconds"))
		}
		rules.Buses = rapid.IntRange(2, 5).Draw(t, "buses")
		schedule, _ := Plan(timetable, rules)
		for _, move := range schedule.Moves {
			shift(&timetable.Trips[move.Trip], move.ByS)
		}
		expectCheapest(t, timetable, rules, schedule)
	})
}

func randomTimetable(trips int) *model.Timetable {
	const terminals = 40
	random := rand.New(rand.NewPCG(1, 1))
	timetable := &model.Timetable{Terminals: make([]model.Terminal, terminals)}
	for pair := range terminals * terminals {
		from, to := pair/terminals, pair%terminals
		timetable.DriveS = append(timetable.DriveS, int32(180*(max(from%7-to%7, to%7-from%7)+max(from/7-to/7, to/7-from/7))))
	}
	for range trips {
		depart := model.Clock(60 * (300 + random.IntN(540) + random.IntN(540)))
		timetable.Trips = append(timetable.Trips, model.Trip{
			From: random.IntN(terminals), To: random.IntN(terminals), Depart: depart, Arrive: depart + model.Clock(60*(20+random.IntN(40))),
		})
	}
	return timetable
}

func TestWorkGrowsWithTripsNotWithPairs(t *testing.T) {
	const trips = 27_320
	l := newLinker(randomTimetable(trips), model.DefaultBlockRules())
	m := l.newMarket(l.pieces())
	fewest := m.fewestBuses()
	for buses, w := range map[int]weights{fewest: l.costWeights(), fewest * 9 / 10: {late: 1}} {
		a := m.newAuction(w, buses)
		if a.solve(); a.bids > 200*trips {
			t.Errorf("%d bids for %d trips and %d buses", a.bids, trips, buses)
		}
	}
}

// Moves leave a timetable so tight that a bid at one end of a long day is felt at the other.
func TestATimetableWithNoSlackIsChained(t *testing.T) {
	timetable, rules := randomTimetable(3000), model.DefaultBlockRules()
	rules.Buses = 147
	schedule, _ := Plan(timetable, rules)
	if faults := check.Blocks(timetable, rules, schedule); faults != nil || schedule.Totals.Buses != rules.Buses {
		t.Errorf("%+v, with %v", schedule.Totals, faults)
	}
}
