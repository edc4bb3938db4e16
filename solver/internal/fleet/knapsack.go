package fleet

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/engine/ints"
)

// item is a vehicle as the knapsack sees it.
type item struct {
	size, cost int64
	overdue    bool
}

// class is 1 for an overdue vehicle, and else 0.
func (it item) class() int {
	if it.overdue {
		return 1
	}
	return 0
}

func byMerit(a, b item) int { return cmp.Or(a.class()-b.class(), cmp.Compare(a.cost, b.cost)) }

const unbounded = math.MaxInt64 / 4

// span is a range with both its ends.
type span struct{ least, most int64 }

func (s span) has(value int64) bool { return s.least <= value && value <= s.most }
func (s span) less(by int64) span   { return span{s.least - by, s.most - by} }

// demand says how many items are to be taken, and what their sizes may add up to.
type demand struct{ count, load span }

// choice is a set of items. Its zero value is no set.
type choice struct {
	taken      []bool
	overdue    int
	size, cost int64
	// exact says that nothing beats it. Without a set, it says that there is none.
	exact bool
	// bound is at most the cost of any set with as few overdue items.
	bound int64
}

func choiceOf(items []item, taken []bool) choice {
	c := choice{taken: taken}
	for i, it := range items {
		if taken[i] {
			c.overdue, c.size, c.cost = c.overdue+it.class(), c.size+it.size, c.cost+it.cost
		}
	}
	return c
}

func (c choice) found() bool { return c.taken != nil }

func (c choice) beats(other choice) bool {
	return !other.found() || cmp.Or(c.overdue-other.overdue, cmp.Compare(c.cost, other.cost)) < 0
}

// effort counts down the steps that are left, so that the end is the same on every machine.
type effort int

// mostEffort keeps a roster within a second of WebAssembly.
const mostEffort = 16_000_000

func (e *effort) spend(steps int) { *e -= effort(steps) }

func cheapest(items []item, count int) (cost int64) {
	for _, it := range slices.SortedFunc(slices.Values(items), func(a, b item) int { return cmp.Compare(a.cost, b.cost) })[:count] {
		cost += it.cost
	}
	return cost
}

// solveKnapsack meets a demand with the fewest overdue items, and then at the least cost. It fixes
// the number taken of each class in turn, which makes the bounds tight even where cost follows size.
func solveKnapsack(items []item, want demand, left *effort) choice {
	k := newKnapsack(items, left)
	exact := true
	for overdue := range len(k.bySize[1]) + 1 {
		var cases []*quota
		for count := max(want.count.least, int64(overdue)); count <= min(want.count.most, int64(overdue+len(k.bySize[0]))); count++ {
			if q := k.quota([2]int{int(count) - overdue, overdue}, want.load); q != nil {
				cases = append(cases, q)
			}
		}
		best := k.settle(cases)
		if exact = exact && best.exact; best.found() {
			if best.exact = exact; !exact && best.bound == best.cost {
				// A set with fewer overdue items may have been missed.
				best.bound = cheapest(items, int(max(0, want.count.least)))
			}
			return best
		}
		if !exact && *left < -mostEffort/4 {
			break
		}
	}
	return choice{exact: exact}
}

type knapsack struct {
	items []item
	// bySize has the items of each class from the smallest up, and sizeSums their running totals.
	bySize   [2][]int
	sizeSums [2][]int64
	// Within a class, sizes differ by multiples of sizeStep and costs by multiples of costStep.
	sizeStep, costStep int64
	// priceRange is the spread of the costs over that of the sizes.
	priceRange float64
	left       *effort
}

func newKnapsack(items []item, left *effort) *knapsack {
	k := &knapsack{items: items, left: left, sizeSums: [2][]int64{{0}, {0}}}
	order := indexes.Of[int](len(items))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(items[a].size, items[b].size) })
	var costSpread, sizeSpread int64 = 1, 1
	for _, i := range order {
		it, class := items[i], items[i].class()
		k.bySize[class] = append(k.bySize[class], i)
		k.sizeSums[class] = append(k.sizeSums[class], k.sizeSums[class][len(k.bySize[class])-1]+it.size)
		first := items[k.bySize[class][0]]
		dearer := max(it.cost-first.cost, first.cost-it.cost)
		k.sizeStep, k.costStep = ints.GCD(k.sizeStep, it.size-first.size), ints.GCD(k.costStep, dearer)
		costSpread, sizeSpread = max(costSpread, dearer), max(sizeSpread, it.size-first.size)
	}
	k.sizeStep, k.costStep = max(1, k.sizeStep), max(1, k.costStep)
	k.priceRange = float64(costSpread) / float64(sizeSpread)
	left.spend(20 * len(items))
	return k
}

// quota is the problem with the number of each class fixed.
type quota struct {
	counts [2]int
	load   span
	// price is the worth of a unit of size at which the Lagrangian bound is highest.
	price float64
	// bound is at most the cost of any set that has yet to be found.
	bound int64
	// someCost is the cost of one of its sets. The others differ from it by whole steps.
	someCost int64
}

// quota gives nil if it is plain that the load cannot be met.
func (k *knapsack) quota(counts [2]int, load span) *quota {
	var reach span
	for class, count := range counts {
		sums := k.sizeSums[class]
		reach.least += sums[count]
		reach.most += sums[len(sums)-1] - sums[len(sums)-1-count]
	}
	load = span{max(load.least, reach.least), min(load.most, reach.most)}
	if load.least > load.most {
		return nil
	}
	load.least += (reach.most - load.least) % k.sizeStep
	load.most -= (load.most - reach.least) % k.sizeStep
	if load.least > load.most {
		return nil
	}
	return &quota{counts: counts, load: load}
}

// settle gives the cheapest set of any of the quotas. Narrow sweeps come first, as the sets that
// they find let the wide ones prune.
func (k *knapsack) settle(cases []*quota) choice {
	best := choice{cost: unbounded}
	for _, q := range cases {
		k.findPrice(q, &best)
	}
	for width := 16; *k.left > 0; width *= 8 {
		cases = slices.DeleteFunc(cases, func(q *quota) bool { return q.bound >= best.cost })
		if len(cases) == 0 {
			break
		}
		slices.SortStableFunc(cases, func(a, b *quota) int { return cmp.Compare(a.bound, b.bound) })
		for _, q := range cases {
			if q.bound < best.cost && *k.left > 0 {
				q.bound = max(q.bound, k.sweep(q, width, &best))
			}
		}
	}
	best.bound = best.cost
	for _, q := range cases {
		best.bound = min(best.bound, q.bound)
	}
	best.exact = best.bound == best.cost
	return best
}

// findPrice maximises the quota's Lagrangian bound, which is concave and piecewise linear in the
// price, by meeting the lines of a set that is too small and one that is too large.
func (k *knapsack) findPrice(q *quota, best *choice) {
	try := func(order [2][]int) choice {
		taken := make([]bool, len(k.items))
		for class, count := range q.counts {
			for _, i := range order[class][:count] {
				taken[i] = true
			}
		}
		set := choiceOf(k.items, taken)
		if q.load.has(set.size) && set.cost < best.cost {
			*best = set
		}
		return set
	}
	small := try(k.ranked(0))
	q.bound, q.someCost = small.cost, small.cost
	if q.load.has(small.size) || q.bound >= best.cost {
		return
	}
	large, target := small, q.load.most
	if small.size < q.load.least {
		order := [2][]int{slices.Clone(k.bySize[0]), slices.Clone(k.bySize[1])}
		slices.Reverse(order[0])
		slices.Reverse(order[1])
		large, target = try(order), q.load.least
	} else {
		small = try(k.bySize)
	}
	for q.bound < best.cost {
		q.price = float64(large.cost-small.cost) / float64(large.size-small.size)
		set := try(k.ranked(q.price))
		q.bound = max(q.bound, k.roundUp(q, max(0, lagrangian(set.cost, set.size, q.price, q.load))))
		switch {
		case set.size <= small.size || set.size >= large.size || set.size == target:
			return
		case set.size < target:
			small = set
		default:
			large = set
		}
	}
}

// ranked orders each class by cost less the worth of size.
func (k *knapsack) ranked(price float64) (order [2][]int) {
	net := k.netCosts(price)
	for class := range order {
		order[class] = slices.Clone(k.bySize[class])
		slices.SortFunc(order[class], func(a, b int) int {
			if net[a] < net[b] || net[a] == net[b] && a < b {
				return -1
			}
			return 1
		})
	}
	k.left.spend(10 * len(k.items))
	return order
}

func (k *knapsack) netCosts(price float64) []float64 {
	net := make([]float64, len(k.items))
	for i, it := range k.items {
		net[i] = float64(it.cost) - float64(price*float64(it.size))
	}
	return net
}

// lagrangian takes the totals of the set that is cheapest at a price, and bounds the cost of any
// set within the load. It leaves room for the errors of floating point.
func lagrangian(cost, size int64, price float64, load span) float64 {
	short := load.least - size
	if price < 0 {
		short = load.most - size
	}
	return float64(cost) + float64(price*float64(short)) - float64(1e-12*(float64(cost)+math.Abs(float64(price*float64(size)))))
}

// roundUp gives the least cost from a bound on that a set of the quota could have.
func (k *knapsack) roundUp(q *quota, bound float64) int64 {
	if bound > unbounded {
		return unbounded
	}
	return q.someCost + int64(math.Ceil((bound-float64(q.someCost))/float64(k.costStep)))*k.costStep
}
