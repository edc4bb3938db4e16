package zamboni

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic/draft"
)

// stretch is a row of stops, by its first and last nodes and the distance between them.
type stretch struct {
	first, last int32
	length      int64
}

// lengthOf gives the distance from a depot's start, through the stretches, to its end.
func lengthOf(f *draft.Frame, d depot, stretches ...stretch) (length int64) {
	at := d.start
	for _, s := range stretches {
		length, at = length+f.Gap(at, s.first)+s.length, s.last
	}
	return length + f.Gap(at, d.end)
}

// otherWay gives the node by which a stop is passed when its route is reversed.
func otherWay(f *draft.Frame, stop draft.Stop) int32 {
	ways := f.Sites[stop.Site].Ways
	return ways[(slices.Index(ways, stop.Node)+1)%len(ways)]
}

// facing gives the stops as they are for 0, and reversed for 1.
func facing(f *draft.Frame, stops []draft.Stop, reversed int) []draft.Stop {
	if reversed == 0 {
		return stops
	}
	turned := make([]draft.Stop, len(stops))
	for i, stop := range stops {
		stop.Node = otherWay(f, stop)
		turned[len(stops)-1-i] = stop
	}
	return turned
}

// ruler has a mark for each stop of a row. One-way streets make a stretch longer or shorter in reverse.
type ruler []mark

// mark is a stop's node and distance from the first stop, forwards and backwards.
type mark struct {
	node, backNode int32
	along, back    int64
}

func measure(f *draft.Frame, stops []draft.Stop) ruler {
	r := make(ruler, len(stops))
	for i, stop := range stops {
		r[i] = mark{node: stop.Node, backNode: otherWay(f, stop)}
		if i > 0 {
			r[i].along, r[i].back = r[i-1].along+f.Gap(r[i-1].node, r[i].node), r[i-1].back+f.Gap(r[i].backNode, r[i-1].backNode)
		}
	}
	return r
}

// between gives stops[from:to] as they are, and reversed.
func (r ruler) between(from, to int) [2]stretch {
	a, b := &r[from], &r[to-1]
	return [2]stretch{{a.node, b.node, b.along - a.along}, {b.backNode, a.backNode, b.back - a.back}}
}

// twoOpt reverses stretches of a route wherever that gains.
func twoOpt(d *draft.Draft, index int) (gained bool) {
	route := &d.Routes[index]
	r := measure(d.Frame, route.Stops)
	for i := 0; i < len(r) && d.Work(2*len(r)); i++ {
		for j := i + 2; j <= len(r); j++ {
			ends, middle, stops := depot{route.Path[i], route.Path[j+1]}, r.between(i, j), route.Stops
			if lengthOf(d.Frame, ends, middle[1]) < lengthOf(d.Frame, ends, middle[0]) &&
				d.Reorder(index, slices.Concat(stops[:i], facing(d.Frame, stops[i:j], 1), stops[j:])) {
				r, gained = measure(d.Frame, route.Stops), true
			}
		}
	}
	return gained
}

// untangle tries 2-opt on a route, and 3-opt once that gains no more.
func untangle(d *draft.Draft) func(index int) bool {
	return func(index int) bool { return twoOpt(d, index) || threeOpt(d, index) }
}

// threeOpt cuts a route in three places, and reconnects the two middle stretches wherever that
// gains: changed over, with at most one reversed, or both reversed where they are.
func threeOpt(d *draft.Draft, index int) (gained bool) {
	reconnections := [...]struct{ lead, leadReversed, restReversed int }{{1, 0, 0}, {1, 0, 1}, {1, 1, 0}, {0, 1, 1}}
	route := &d.Routes[index]
	r := measure(d.Frame, route.Stops)
	for i := range r {
		for j := i + 1; j < len(r) && d.Work(5*(len(r)-j)); j++ {
			for k := j + 1; k <= len(r); k++ {
				ends, middle := depot{route.Path[i], route.Path[k+1]}, [2][2]stretch{r.between(i, j), r.between(j, k)}
				now := lengthOf(d.Frame, ends, middle[0][0], middle[1][0])
				for _, c := range reconnections {
					if lengthOf(d.Frame, ends, middle[c.lead][c.leadReversed], middle[1-c.lead][c.restReversed]) >= now {
						continue
					}
					stops := route.Stops
					parts := [2][]draft.Stop{stops[i:j], stops[j:k]}
					lead, rest := facing(d.Frame, parts[c.lead], c.leadReversed), facing(d.Frame, parts[1-c.lead], c.restReversed)
					if d.Reorder(index, slices.Concat(stops[:i], lead, rest, stops[k:])) {
						r, gained = measure(d.Frame, route.Stops), true
						break
					}
				}
			}
		}
	}
	return gained
}
