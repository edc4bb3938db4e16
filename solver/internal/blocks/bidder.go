package blocks

// keptSpans is how many of its cheapest spans a bidder remembers.
const keptSpans = 6

// bidder remembers where its cheap lots were. Prices only rise, so what it saw stays a lower bound,
// and it seldom needs to look at every terminal again.
type bidder struct {
	// spans are cheapest first.
	spans [keptSpans]span
	count int
	// rest is the least value of any lot outside them.
	rest int64
}

// span is some places of a shelf. A link's cost is a part that depends only on the piece before, own,
// plus a part that depends only on the piece after, which is on the shelf with the price.
type span struct {
	shelf      *shelf
	low, high  int32
	own, least int64
}

// stock puts the present prices on new shelves, and has the bidders forget the old ones.
func (a *auction) stock() {
	w := a.weights
	a.home = newShelf(a.homeLots, func(lot int32) int64 { return a.price[lot] })
	for _, d := range a.depots {
		d.long = newShelf(d.lots, func(lot int32) int64 { return a.price[lot] + w.empty*int64(a.pullOutS(a.ranked[lot].From)) })
		for _, g := range d.gates {
			g.short = newShelf(g.lots, func(lot int32) int64 { return a.price[lot] + w.wait*int64(a.ranked[lot].Depart) })
			if w.late > 0 {
				g.late = newShelf(g.lots, func(lot int32) int64 { return a.price[lot] - w.late*int64(a.ranked[lot].Depart) })
			}
		}
	}
	for i := range a.bidders {
		a.bidders[i].count, a.bidders[i].rest = 0, -unaffordable
	}
}

func (a *auction) raise(lot int32, by int64) {
	a.price[lot] += by
	if int(lot) >= len(a.seats) {
		a.home.raise(lot-int32(len(a.seats)), by)
		return
	}
	s := &a.seats[lot]
	s.depot.long.raise(s.depotPlace, by)
	s.gate.short.raise(s.gatePlace, by)
	if a.weights.late > 0 {
		s.gate.late.raise(s.gatePlace, by)
	}
}

// bestOffer gives a lot whose cost and price are within slack of the bidder's least, and a second
// value that no other lot undercuts by more than that.
func (a *auction) bestOffer(rank int32, slack int64) offer {
	for b := &a.bidders[rank]; ; a.survey(int(rank)) {
		best := noOffer
		for k := range b.count {
			s := &b.spans[k]
			if s.least >= best.second {
				break
			}
			found := s.shelf.best(int(s.low), int(s.high))
			s.least = s.own + found.least
			best = best.with(offer{s.least, s.own + found.second, found.lot})
		}
		for k := 1; k < b.count; k++ {
			b.sink(k)
		}
		if best.least <= b.rest+slack {
			best.second = min(best.second, b.rest+slack)
			return best
		}
	}
}

// survey looks at all that a bidder can take.
func (a *auction) survey(rank int) {
	b, w := &a.bidders[rank], a.weights
	b.count, b.rest = 0, unaffordable
	if rank >= len(a.ranked) {
		for _, d := range a.depots {
			b.consider(&d.long, 0, 0, len(d.lots))
		}
		return
	}
	p, d := &a.ranked[rank], a.seats[rank].depot
	arriveS, inS := int(p.Arrive), a.pullInS(p.To)
	b.consider(&a.home, w.empty*int64(inS), 0, len(a.homeLots))
	b.consider(&d.long, w.empty*int64(inS)+w.wait*int64(a.stayS), d.after(rank, arriveS+inS+a.stayS), len(d.lots))
	for _, g := range d.gates {
		leastS, longS := a.gaps(p.To, g.terminal)
		onTime, driveS := g.after(rank, arriveS+leastS), leastS-a.rules.LayoverS
		own := w.empty*int64(driveS) - w.wait*int64(arriveS+driveS) - w.bonus*a.bonus[p.lastGroup][g.group]
		b.consider(&g.short, own, onTime, g.from(arriveS+longS))
		if w.late > 0 {
			b.consider(&g.late, w.late*int64(arriveS+leastS), g.after(rank, int(p.Depart)), onTime)
		}
	}
}

// consider keeps a span if it is among the cheapest.
func (b *bidder) consider(s *shelf, own int64, low, high int) {
	if low >= high || own+(*s)[1].least >= b.rest {
		return
	}
	least := own + s.best(low, high).least
	if b.count == keptSpans {
		dearest := b.spans[keptSpans-1].least
		if b.rest = min(b.rest, max(least, dearest)); least >= dearest {
			return
		}
		b.count--
	}
	b.spans[b.count] = span{s, int32(low), int32(high), own, least}
	b.sink(b.count)
	b.count++
}

func (b *bidder) sink(k int) {
	for ; k > 0 && b.spans[k].least < b.spans[k-1].least; k-- {
		b.spans[k], b.spans[k-1] = b.spans[k-1], b.spans[k]
	}
}

// cost prices one link, as the spans do many.
func (a *auction) cost(rank, lot int) int64 {
	count, w := len(a.ranked), a.weights
	switch {
	case rank >= count:
		return w.empty * int64(a.pullOutS(a.ranked[lot].From))
	case lot >= count:
		return w.empty * int64(a.pullInS(a.ranked[rank].To))
	}
	cost, lateS, _ := a.link(w, &a.ranked[rank], &a.ranked[lot])
	return cost + w.late*int64(lateS)
}
