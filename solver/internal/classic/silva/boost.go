package silva

import (
	"cmp"
	"slices"
)

// Boost gives what follows each trip in a schedule that no exchange of two links improves. With a given
// fleet, the links that the exchanges cannot mend stay late. With none, it starts with as few buses as
// the peak needs, and adds one while any link is late.
func Boost(p Problem, fleet int) (next []int) {
	s := schedule{Problem: p}
	s.draft(max(1, min(p.Trips, cmp.Or(fleet, p.Peak))))
	for s.descend(); fleet == 0 && slices.ContainsFunc(s.links, func(l placed) bool { return l.Late > 0 }); s.descend() {
		s.links = append(s.links, s.place(Garage, Garage))
	}
	next = make([]int, p.Trips)
	for _, l := range s.links {
		if l.from != Garage {
			next[l.from] = l.to
		}
	}
	return next
}

// schedule is the links of all buses. One from the garage to the garage is a bus with no work.
type schedule struct {
	Problem
	links []placed
}

type placed struct {
	from, to int
	Link
	// settled says that it was tried against every other link since it was made.
	settled bool
}

func (s *schedule) place(from, to int) placed {
	if from == Garage && to == Garage {
		return placed{from: from, to: to}
	}
	return placed{from: from, to: to, Link: s.Link(from, to)}
}

// compareLinks puts lateness before cost.
func compareLinks(a, b Link) int {
	return cmp.Or(cmp.Compare(a.Late, b.Late), cmp.Compare(a.Cost, b.Cost))
}

// draft gives each trip in turn to the bus that suits it best.
func (s *schedule) draft(buses int) {
	last := slices.Repeat([]int{Garage}, buses)
	for trip := range s.Trips {
		before := slices.MinFunc(last, func(a, b int) int { return compareLinks(s.Link(a, trip), s.Link(b, trip)) })
		s.links, last[slices.Index(last, before)] = append(s.links, s.place(before, trip)), trip
	}
	for _, trip := range last {
		s.links = append(s.links, s.place(trip, Garage))
	}
}

// descend breaks two links and joins them crosswise, for as long as that gains.
func (s *schedule) descend() {
	for changed := true; changed; {
		changed = false
		for i := range s.links {
			if s.links[i].settled {
				continue
			}
			s.links[i].settled = true
			if j := s.bestPartner(i); j != i {
				a, b := s.links[i], s.links[j]
				s.links[i], s.links[j], changed = s.place(a.from, b.to), s.place(b.from, a.to), true
			}
		}
	}
}

// bestPartner gives the link with which an exchange gains most, or the link itself.
func (s *schedule) bestPartner(i int) int {
	a, best, bestChange := &s.links[i], i, Link{}
	for j := range s.links {
		b := &s.links[j]
		first := s.place(a.from, b.to)
		if first.Late > a.Late+b.Late {
			continue
		}
		second := s.place(b.from, a.to)
		change := Link{Late: first.Late + second.Late - a.Late - b.Late, Cost: first.Cost + second.Cost - a.Cost - b.Cost}
		if compareLinks(change, bestChange) < 0 {
			best, bestChange = j, change
		}
	}
	return best
}
