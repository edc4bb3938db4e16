package blocks

import (
	"math"
	"slices"
)

// matching joins the ends of pieces to later starts, whatever that costs. What a bus can reach at a
// gate is all from some departure on, so a place for each gate says what a search has seen.
type matching struct {
	*market
	// next and before are by rank, and so is reachedFrom, which has the end that led to a start.
	next, before, reachedFrom []int
	// unseen and open are by gate. Places from unseen on were reached in this pass, and those from open on are taken.
	unseen, open []int
	// earliestS is by depot and terminal: the first arrival there that this pass has gone on from.
	earliestS map[*depot][]int
	ends      []int
}

// fewestBuses counts the pieces that a largest matching leaves with no successor.
func (m *market) fewestBuses() int {
	count := len(m.ranked)
	x := matching{
		market: m, next: slices.Repeat([]int{nobody}, count), before: slices.Repeat([]int{nobody}, count), reachedFrom: make([]int, count),
		earliestS: map[*depot][]int{},
	}
	sizes := make([]int, count)
	for _, s := range m.seats {
		sizes[s.gate.number]++
	}
	x.open = slices.Clone(sizes)
	buses := count
	for earlier := count + 1; buses < earlier; {
		earlier, x.unseen = buses, append(x.unseen[:0], sizes...)
		for _, d := range m.depots {
			x.earliestS[d] = slices.Repeat([]int{math.MaxInt}, len(m.Terminals))
		}
		// Late pieces have the fewest successors, so they choose first.
		for root := range slices.Backward(x.next) {
			if x.next[root] == nobody && x.augment(root) {
				buses--
			}
		}
	}
	return buses
}

// augment finds an end a successor, if need be by taking another's, which then does the same.
func (x *matching) augment(root int) bool {
	earliestS := x.earliestS[x.seats[root].depot]
	for x.ends = append(x.ends[:0], root); len(x.ends) > 0; {
		end := x.ends[len(x.ends)-1]
		x.ends = x.ends[:len(x.ends)-1]
		p := &x.ranked[end]
		if int(p.Arrive) > earliestS[p.To] {
			continue
		}
		if start := x.openStart(end); start != nobody {
			for x.reachedFrom[start] = end; start != nobody; {
				end = x.reachedFrom[start]
				x.before[start], x.next[end], start = end, start, x.next[end]
			}
			return true
		}
		earliestS[p.To] = int(p.Arrive)
		for _, g := range x.seats[end].depot.gates {
			for unseen := &x.unseen[g.number]; x.reaches(end, g, *unseen-1); *unseen-- {
				start := int(g.lots[*unseen-1])
				x.reachedFrom[start], x.ends = end, append(x.ends, x.before[start])
			}
		}
	}
	return false
}

// openStart gives a start with no bus that an end can reach, or nobody.
func (x *matching) openStart(end int) int {
	for _, g := range x.seats[end].depot.gates {
		if open := &x.open[g.number]; x.reaches(end, g, *open-1) {
			*open--
			return int(g.lots[*open])
		}
	}
	return nobody
}

func (m *market) reaches(end int, g *gate, place int) bool {
	p := &m.ranked[end]
	if place < 0 || int(g.lots[place]) <= end {
		return false
	}
	leastS, _ := m.gaps(p.To, g.terminal)
	return g.times[place] >= int(p.Arrive)+leastS
}
