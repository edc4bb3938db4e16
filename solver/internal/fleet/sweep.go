package fleet

import (
	"cmp"
	"math"
	"slices"
)

// state is a choice among the items swept so far.
type state struct {
	size, cost, bound int64
	// miss is how far from the load its cheapest completion lies.
	miss int64
	// owed is the number of each class that it has yet to take.
	owed [2]int16
	// last indexes the trail at its last item, or is none.
	last int32
	// rung is where its bound was highest.
	rung int8
	// fresh says that it has just taken the item in hand, which is not yet on the trail.
	fresh bool
}

func compareStates(a, b *state) int64 {
	if a.owed != b.owed {
		return int64(a.owed[0]-b.owed[0])<<16 + int64(a.owed[1]-b.owed[1])
	}
	return a.size - b.size
}

// rung ranks the items not yet swept at one price, with the running totals of each class.
type rung struct {
	price  float64
	order  [2][]int
	totals [2][]total
}

type total struct{ size, cost int64 }

// drop takes an item out of the ranking.
func (r *rung) drop(items []item, i int) {
	it, class := items[i], items[i].class()
	at := slices.Index(r.order[class], i)
	r.order[class] = slices.Delete(r.order[class], at, at+1)
	totals := r.totals[class]
	for ; at+1 < len(totals)-1; at++ {
		totals[at+1] = total{totals[at+2].size - it.size, totals[at+2].cost - it.cost}
	}
	r.totals[class] = totals[:len(totals)-1]
}

func newRung(items []item, price float64, order [2][]int) rung {
	r := rung{price: price}
	for class := range order {
		r.order[class], r.totals[class] = slices.Clone(order[class]), make([]total, len(order[class])+1)
		for at, i := range order[class] {
			r.totals[class][at+1] = total{r.totals[class][at].size + items[i].size, r.totals[class][at].cost + items[i].cost}
		}
	}
	return r
}

// completed gives the totals of a state once it has taken what it owes from the head of the ranking.
func (r *rung) completed(s *state) total {
	a, b := r.totals[0][s.owed[0]], r.totals[1][s.owed[1]]
	return total{s.size + a.size + b.size, s.cost + a.cost + b.cost}
}

// step is an item taken, and the one taken before it.
type step struct{ item, before int32 }

// sweeper is dynamic programming over the items, the most doubtful first. States
// with like counts and size merge, and a ladder of prices bounds each.
type sweeper struct {
	*knapsack
	quota  *quota
	best   *choice
	ladder []rung
	sizes  rung
	trail  []step
	inHand int
}

// sweep improves best, keeping at most width states at a time. It gives a bound on the sets that
// it passed over.
func (k *knapsack) sweep(q *quota, width int, best *choice) (passed int64) {
	w := &sweeper{knapsack: k, quota: q, best: best, sizes: newRung(k.items, 0, k.bySize)}
	for _, share := range []float64{-4, -.5, -.06, -.008, -.001, -1e-4, -1e-5, 0, 1e-5, 1e-4, .001, .008, .06, .5, 4} {
		price := q.price + float64(share*k.priceRange)
		w.ladder = append(w.ladder, newRung(k.items, price, k.ranked(price)))
	}
	states := []state{{owed: [2]int16{int16(q.counts[0]), int16(q.counts[1])}, last: none, rung: int8(len(w.ladder) / 2), bound: q.bound}}
	var next []state
	passed = unbounded
	for _, i := range w.byDoubt() {
		if len(states) == 0 || best.cost <= q.bound {
			break
		}
		if *k.left <= 0 {
			return min(passed, slices.MinFunc(states, byPromise).bound)
		}
		w.inHand = i
		w.sizes.drop(k.items, i)
		for r := range w.ladder {
			w.ladder[r].drop(k.items, i)
		}
		k.left.spend(len(w.ladder)*len(w.sizes.order[k.items[i].class()])/6 + 8*len(states))
		next = w.advance(states, next[:0])
		if len(next) > width {
			var dropped int64
			next, dropped = w.narrow(next, width)
			passed = min(passed, dropped)
		}
		for at := range next {
			if s := &next[at]; s.fresh {
				w.trail = append(w.trail, step{int32(i), s.last})
				s.last, s.fresh = int32(len(w.trail)-1), false
			}
		}
		states, next = next, states
	}
	return passed
}

// byDoubt orders the items by what it costs, at the quota's price, to go against the ranking. A
// class of which all or none are taken leaves no doubt, and the bounds account for it.
func (w *sweeper) byDoubt() (order []int) {
	net := w.netCosts(w.quota.price)
	doubt, remove := make([]float64, len(net)), make([]int, len(net))
	for class, ranking := range w.ladder[len(w.ladder)/2].order {
		count := w.quota.counts[class]
		if count == 0 || count == len(ranking) {
			continue
		}
		edge := (net[ranking[count-1]] + net[ranking[count]]) / 2
		for at, i := range ranking {
			// Differences that only floating point makes must not undo the alternation of in and out.
			doubt[i], remove[i] = math.Round(math.Abs(net[i]-edge)*1000), max(at-count, count-1-at)
		}
		order = append(order, ranking...)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(doubt[a], doubt[b]), remove[a]-remove[b]) })
	return order
}

// advance merges the states that leave the item in hand with those that take it, in order.
func (w *sweeper) advance(states, next []state) []state {
	it, class := w.items[w.inHand], w.items[w.inHand].class()
	leaving := 0
	for _, taker := range states {
		if taker.owed[class] == 0 {
			continue
		}
		taker.owed[class]--
		taker.size, taker.cost, taker.fresh = taker.size+it.size, taker.cost+it.cost, true
		for ; leaving < len(states) && compareStates(&states[leaving], &taker) < 0; leaving++ {
			next = w.keep(next, states[leaving])
		}
		if leaving < len(states) && compareStates(&states[leaving], &taker) == 0 {
			if states[leaving].cost <= taker.cost {
				taker = states[leaving]
			}
			leaving++
		}
		next = w.keep(next, taker)
	}
	for _, s := range states[leaving:] {
		next = w.keep(next, s)
	}
	return next
}

// keep adds a state if it can still reach the load and beat the best set.
func (w *sweeper) keep(next []state, s state) []state {
	load, reach := w.quota.load, span{s.size, s.size}
	for class, totals := range w.sizes.totals {
		owed, all := int(s.owed[class]), len(totals)-1
		if owed > all {
			return next
		}
		reach.least += totals[owed].size
		reach.most += totals[all].size - totals[all-owed].size
	}
	if reach.least > load.most || reach.most < load.least {
		return next
	}
	if s.bound = max(s.bound, w.roundUp(w.quota, w.climb(&s))); s.bound >= w.best.cost {
		return next
	}
	return append(next, s)
}

// climb goes along the ladder to the state's highest bound, and tries the completions on the way.
func (w *sweeper) climb(s *state) (bound float64) {
	load := w.quota.load
	s.miss = unbounded
	for at, heading := int(s.rung), 0; at >= 0 && at < len(w.ladder); at += heading {
		r := &w.ladder[at]
		whole := r.completed(s)
		if load.has(whole.size) && whole.cost < w.best.cost {
			w.record(s, r)
		}
		if own := lagrangian(whole.cost, whole.size, r.price, load); own > bound {
			bound, s.rung = own, int8(at)
		}
		target := load.least
		if r.price < 0 {
			target = load.most
		}
		s.miss = min(s.miss, max(target-whole.size, whole.size-target))
		slope := sign(target - whole.size)
		if slope == 0 || slope == -heading {
			break
		}
		heading = slope
	}
	return bound
}

func (w *sweeper) record(s *state, r *rung) {
	taken := make([]bool, len(w.items))
	taken[w.inHand] = s.fresh
	for at := s.last; at != none; at = w.trail[at].before {
		taken[w.trail[at].item] = true
	}
	for class, owed := range s.owed {
		for _, i := range r.order[class][:owed] {
			taken[i] = true
		}
	}
	*w.best = choiceOf(w.items, taken)
}

func byPromise(a, b state) int {
	if a.bound != b.bound {
		return sign(a.bound - b.bound)
	}
	return sign(a.miss - b.miss)
}

// sign has neither call nor branch, which are dear in WebAssembly.
func sign(n int64) int { return int(n>>63 | int64(uint64(-n)>>63)) }

// narrow keeps about so many of the most promising states, in order, and gives the lowest bound of
// the others. A sample sets the bar, which spares a sort.
func (w *sweeper) narrow(states []state, width int) (kept []state, dropped int64) {
	const sampled = 64
	var sample []state
	for at := 0; at < len(states); at += 1 + len(states)/sampled {
		sample = append(sample, states[at])
	}
	slices.SortFunc(sample, byPromise)
	bar := sample[len(sample)*width/len(states)]
	w.left.spend(2*len(states) + 8*len(sample))
	kept, dropped = states[:0], unbounded
	for _, s := range states {
		if order := byPromise(s, bar); order < 0 || order == 0 && len(kept) < width {
			kept = append(kept, s)
		} else {
			dropped = min(dropped, s.bound)
		}
	}
	return kept, dropped
}
