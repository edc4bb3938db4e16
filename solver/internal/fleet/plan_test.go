package fleet

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

func limitsOf(t testing.TB, settings map[string]string) Limits {
	t.Helper()
	limits, problems := readLimits(settings)
	if problems != nil {
		t.Fatal(problems)
	}
	return limits
}

// bestAssignment tries every way. It gives the areas served, and their cost.
func bestAssignment(vehicles []Vehicle, areas []Area, level, free int) (served int, cost float64) {
	if len(areas) == 0 {
		return 0, 0
	}
	served, cost = bestAssignment(vehicles, areas[1:], level, free)
	for i, v := range vehicles {
		trips := max(1, math.Ceil(areas[0].Loads[level]/v.Capacity))
		if free>>i&1 == 0 || int(trips) > areas[0].MostTrips || v.Wheelchairs < areas[0].Wheelchairs {
			continue
		}
		more, rest := bestAssignment(vehicles, areas[1:], level, free&^(1<<i))
		if own := rest + trips*v.Cost; more+1 > served || more+1 == served && own < cost {
			served, cost = more+1, own
		}
	}
	return served, cost
}

// bestRoster tries every set of vehicles that meets the limits.
func bestRoster(d *Day) (overdue int, cost float64, found bool) {
	for set := range 1 << len(d.Vehicles) {
		var own, load float64
		late, allowed := 0, true
		for i, v := range d.Vehicles {
			if set>>i&1 == 1 {
				own, load, allowed = own+v.Cost, load+v.Capacity, allowed && v.HoursOnEnd <= d.Limits.MaxHoursOnEnd
				if v.Hours > d.Limits.ServiceHours {
					late++
				}
			}
		}
		reserve := float64(len(d.Vehicles) - bits.OnesCount(uint(set)))
		if !allowed || reserve < d.Limits.MinReserve.Value || reserve > d.Limits.MaxReserve.Value || load < d.Limits.MinLoad || load > d.Limits.MaxLoad ||
			found && (late > overdue || late == overdue && own >= cost) {
			continue
		}
		if served, _ := bestAssignment(d.Vehicles, d.Areas, meanLoad, set); served == len(d.Areas) {
			overdue, cost, found = late, own, true
		}
	}
	return overdue, cost, found
}

func smallDay(t *testing.T, random *rand.Rand) *Day {
	d, total := &Day{}, 0
	count, sizes, correlated := 1+random.IntN(11), []int{3, 12, 200}[random.IntN(3)], random.IntN(2) == 0
	for i := range count {
		size, cost := 2+random.IntN(sizes), random.IntN(30)
		if total += size; correlated {
			cost = 3*size + cost%3
		}
		d.Vehicles = append(d.Vehicles, Vehicle{
			ID: strconv.Itoa(i), Capacity: float64(size), Cost: float64(cost), Hours: float64(random.IntN(420)),
			HoursOnEnd: float64(random.IntN(14)), Wheelchairs: random.IntN(3),
		})
	}
	for a := range random.IntN(min(count, 4) + 1) {
		load := float64(random.IntN(sizes * 3 / 2))
		d.Areas = append(d.Areas, Area{ID: strconv.Itoa(a), Loads: [3]float64{load / 2, load, load * 2}, MostTrips: 1 + random.IntN(4), Wheelchairs: random.IntN(5) / 3})
	}
	reserve, load := random.IntN(1+count/3), total/4+random.IntN(1+total/2)
	d.Limits = limitsOf(t, map[string]string{
		"min_reserve": strconv.Itoa(reserve), "max_reserve": strconv.Itoa(reserve + random.IntN(count+1)), "max_hours_on_end": "12",
		"min_load": strconv.Itoa(load), "max_load": strconv.Itoa(load + random.IntN([]int{1, 5, total}[random.IntN(3)])),
	})
	return d
}

func overdueAtWork(r *Roster) (count int) {
	for _, entry := range r.Vehicles {
		if entry.Duty == Works && entry.Overdue {
			count++
		}
	}
	return count
}

func TestRostersAndAssignmentsAgreeWithBruteForce(t *testing.T) {
	possible := 0
	for seed := range uint64(4000) {
		d := smallDay(t, rand.New(rand.NewPCG(seed, 0)))
		r := d.Plan()
		overdue, cost, found := bestRoster(d)
		if r.Feasible != found || !r.Exact || !found && len(r.Warnings) == 0 {
			t.Fatalf("seed %d: possible is %v, but the roster is %+v", seed, found, r)
		}
		if found {
			possible++
			if overdueAtWork(r) != overdue || r.Cost != cost || r.Bound != cost || r.Capacity < d.Limits.MinLoad || r.Capacity > d.Limits.MaxLoad {
				t.Fatalf("seed %d: want %d overdue at %v, got %+v", seed, overdue, cost, r)
			}
		}
		working := 0
		for i, entry := range r.Vehicles {
			if entry.Duty == Works {
				if working |= 1 << i; entry.HoursOnEnd > 12 {
					t.Fatalf("seed %d: %s works unrested", seed, entry.ID)
				}
			}
		}
		for level, got := range r.Assignments {
			if served, cost := bestAssignment(d.Vehicles, d.Areas, level, working); len(d.Areas)-len(got.unserved()) != served || got.Cost != cost {
				t.Fatalf("seed %d: want %d areas at %v, got %+v", seed, served, cost, got)
			}
		}
	}
	if possible < 1000 {
		t.Errorf("only %d days were possible", possible)
	}
}

// hardDay has distinct sizes, and costs that follow them in one of the ways that trouble knapsacks.
func hardDay(t testing.TB, seed uint64, vehicles, sizes int) *Day {
	random, d, total := rand.New(rand.NewPCG(seed, 1)), &Day{}, 0.0
	for i := range vehicles {
		size := float64(sizes/4 + random.IntN(sizes))
		total += size
		cost := []float64{
			size, size + float64(sizes/10), rounded(size*0.0371, cents), size + float64(random.IntN(sizes/10)),
			size + float64(random.IntN(1+sizes/500)), math.Round(100 * math.Sqrt(size)), 3 * math.Ceil(size/3), float64(random.IntN(sizes)),
		}[seed%8]
		d.Vehicles = append(d.Vehicles, Vehicle{ID: strconv.Itoa(i), Capacity: size, Cost: cost, Hours: float64(random.IntN([]int{300, 315, 400}[seed/8%3]))})
	}
	reserve := []int{10, 50, 100}[seed/24%3]
	load := math.Round(total * (1 - float64(reserve)/100*(0.1+0.8*random.Float64())))
	d.Limits = limitsOf(t, map[string]string{
		"min_reserve": "5%", "max_reserve": fmt.Sprint(reserve, "%"),
		"min_load": strconv.Itoa(int(load)), "max_load": strconv.Itoa(int(load) + []int{sizes * vehicles, 0}[seed/72%2]),
	})
	return d
}

// tabulated solves a day without areas by a table over every count and load.
func tabulated(d *Day) (overdue int, cost float64, found bool) {
	const perOverdue = 1e9
	total := 0
	for _, v := range d.Vehicles {
		total += int(v.Capacity)
	}
	best := make([][]float64, len(d.Vehicles)+1)
	for count := range best {
		best[count] = slices.Repeat([]float64{math.Inf(1)}, total+1)
	}
	best[0][0] = 0
	for i, v := range d.Vehicles {
		if v.Hours > d.Limits.ServiceHours {
			v.Cost += perOverdue
		}
		for count := i; count >= 0; count-- {
			for load, sum := range best[count][:total+1-int(v.Capacity)] {
				if to := &best[count+1][load+int(v.Capacity)]; sum+v.Cost < *to {
					*to = sum + v.Cost
				}
			}
		}
	}
	least, most := d.Limits.reserve(len(d.Vehicles))
	cost = math.Inf(1)
	for reserve := least; reserve <= most; reserve++ {
		cost = min(cost, slices.Min(best[len(d.Vehicles)-reserve][int(d.Limits.MinLoad):min(total, int(d.Limits.MaxLoad))+1]))
	}
	return int(cost / perOverdue), rounded(math.Mod(cost, perOverdue), cents), !math.IsInf(cost, 1)
}

func TestHardFleetsAgreeWithAFullTable(t *testing.T) {
	for seed := range uint64(144) {
		d := hardDay(t, seed, 36, 160)
		overdue, cost, found := tabulated(d)
		if r := d.Plan(); r.Feasible != found || !r.Exact || found && (r.Cost != cost || overdueAtWork(r) != overdue) {
			t.Errorf("seed %d: want %d overdue at %v (%v), got %d at %v: %v", seed, overdue, cost, found, overdueAtWork(r), r.Cost, r.Warnings)
		}
	}
}

func TestBoundHoldsWhenEffortRunsOut(t *testing.T) {
	unproved := 0
	for seed := range uint64(144) {
		d := hardDay(t, seed, 36, 160)
		var items []item
		for _, v := range d.Vehicles {
			items = append(items, item{size: int64(v.Capacity), cost: scaled(v.Cost, cents)})
		}
		want := demand{span{0, 36}, span{int64(d.Limits.MinLoad), int64(d.Limits.MaxLoad)}}
		best, hasty := solveKnapsack(items, want, new(effort(mostEffort))), solveKnapsack(items, want, new(effort(200*seed)))
		if hasty.found() && !hasty.exact {
			unproved++
		}
		if hasty.found() && hasty.bound > best.cost || hasty.exact && hasty.cost != best.cost {
			t.Errorf("seed %d: the best costs %d, but in haste %+v", seed, best.cost, hasty)
		}
	}
	if unproved == 0 {
		t.Error("the effort never ran out")
	}
}

// BenchmarkHardFleets plans 144 kinds of fleet of 300 vehicles, and counts those that are not proved.
func BenchmarkHardFleets(b *testing.B) {
	for b.Loop() {
		unproved := 0
		for seed := range uint64(144) {
			if !hardDay(b, seed, 300, 16000).Plan().Exact {
				unproved++
			}
		}
		b.ReportMetric(float64(unproved), "unproved")
	}
}
