package collect

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/model"
)

// allotment gives out the trucks as the circuits get their first plans, one after another. Those that
// name their trucks come first, and none takes the last truck of one that is yet to come.
type allotment struct {
	*bookings
	// waiting has the indexes of the circuits that have no plan yet.
	waiting []int
	// offered and rounds are by circuit.
	offered []*Work
	rounds  []int
}

func (w *Work) newAllotment() *allotment {
	count := len(w.circuits)
	a := &allotment{bookings: w.newBookings(), offered: make([]*Work, count), rounds: make([]int, count)}
	choices := make([]int, count)
	for i, c := range w.circuits {
		if a.waiting, choices[i] = append(a.waiting, i), math.MaxInt32; c.namesTrucks() {
			choices[i] = len(slices.Concat(a.freeFor(c)...))
		}
	}
	slices.SortStableFunc(a.waiting, func(i, k int) int { return cmp.Compare(choices[i], choices[k]) })
	return a
}

func (w *Work) namesTrucks() bool { return len(w.zone.Trucks) > 0 }

// next gives the index of the circuit whose turn it is, or -1 after the last.
func (a *allotment) next() int {
	if len(a.waiting) == 0 {
		return -1
	}
	return a.waiting[0]
}

// offer gives the next circuit, with the trucks that it may take.
func (a *allotment) offer() *Work {
	c := a.work.circuits[a.next()]
	for _, i := range a.waiting {
		if other := a.work.circuits[i]; other.namesTrucks() == c.namesTrucks() && !a.holdsAny(other) {
			a.reserve(other)
		}
	}
	a.offered[a.next()] = a.bookings.offer(c)
	return a.offered[a.next()]
}

func (a *allotment) holdsAny(c *Work) bool {
	for _, holders := range a.holders {
		if slices.Contains(holders, c) {
			return true
		}
	}
	return false
}

// reserve keeps for a circuit the truck that the fewest others name, and then the largest.
func (a *allotment) reserve(c *Work) {
	var best string
	var least []int32
	for kind, names := range a.freeFor(c) {
		for _, name := range names[:min(len(names), len(a.offered))] {
			score := []int32{0, -c.capacityKg(int32(kind))}
			for _, other := range a.work.circuits {
				score[0] += int32(ints.OneIf(other.namesTrucks() && other.zone.Allows(c.Trucks[kind].ID, name)))
			}
			if least == nil || slices.Compare(score, least) < 0 {
				best, least = name, score
			}
		}
	}
	if least != nil {
		a.hold(best, c)
	}
}

// settle leaves the next circuit the trucks of its rounds, and ends its turn.
func (a *allotment) settle(rounds []round) {
	i, offered := a.next(), a.offered[a.next()]
	a.waiting, a.rounds[i] = a.waiting[1:], len(rounds)
	a.book(a.work.circuits[i], nil)
	trucks := make([][]string, len(offered.Trucks))
	for _, r := range offered.named(rounds) {
		trucks[r.Kind] = append(trucks[r.Kind], r.truck)
		a.hold(r.truck, a.work.circuits[i])
	}
	offered.trucks = trucks
}

// dealSpares shares out the trucks that are left, as a search may do better with another kind.
func (a *allotment) dealSpares() {
	spares := make([][][]string, len(a.offered))
	for i, c := range a.work.circuits {
		spares[i] = a.freeFor(c)
	}
	for turn := range slices.Max(a.rounds) + 1 {
		for i, c := range a.work.circuits {
			for kind, own := range a.offered[i].trucks {
				at := slices.IndexFunc(spares[i][kind], func(name string) bool { return !slices.Contains(own, name) && a.isFree(name, c) })
				if at >= 0 && turn <= a.rounds[i] {
					a.offered[i].trucks[kind] = append(own, spares[i][kind][at])
					a.hold(spares[i][kind][at], c)
				}
			}
		}
	}
}

// shareTrucks gives the rounds of each circuit's plan the first trucks of their kinds that are free, so
// that circuits at different times have the same ones.
func (w *Work) shareTrucks(parts []*model.CollectionPlan) {
	b := w.newBookings()
	for i, c := range w.circuits {
		b.book(c, parts[i].Rounds)
	}
	for i, c := range w.circuits {
		free := b.freeFor(c)
		for k := range parts[i].Rounds {
			r := &parts[i].Rounds[k]
			names := &free[w.kindNamed(r.Fleet)]
			r.Truck, *names = (*names)[0], (*names)[1:]
		}
		b.book(c, parts[i].Rounds)
	}
}
