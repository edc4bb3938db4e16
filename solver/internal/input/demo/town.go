package demo

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
)

type street struct {
	name, class      string
	line             []flat.Vec
	oneWay, crossing bool
	// reachedFor has, for each vertex, the street for which a way back last passed there.
	reachedFor []*street
}

// vertex is one street's passing through a point.
type vertex struct {
	street *street
	index  int
}

func (v vertex) at() flat.Vec      { return v.street.line[v.index] }
func (v vertex) heading() flat.Vec { return headingAt(v.street.line, v.index) }

// The town's vertices are indexed by square cells.
const (
	cellM     = 64
	cellsWide = 128
)

func cellOf(p flat.Vec) int {
	return int(p.Y/cellM+cellsWide/2)*cellsWide + int(p.X/cellM+cellsWide/2)
}

type town struct {
	random         *rand.Rand
	river          []flat.Vec
	neighbourhoods []neighbourhood
	streets        []*street
	cells          [][]vertex
	names          map[string]bool
	newNames       []string
	// found and draft are working space.
	found []vertex
	draft []flat.Vec
}

func newTown(random *rand.Rand) *town {
	return &town{
		random: random, river: riverCourse(), neighbourhoods: neighbourhoods(),
		cells: make([][]vertex, cellsWide*cellsWide), names: map[string]bool{}, newNames: newNames(),
		found: make([]vertex, 0, 256), draft: make([]flat.Vec, 0, 128),
	}
}

func (t *town) add(s *street) {
	t.streets = append(t.streets, s)
	t.names[s.name] = true
	s.reachedFor = make([]*street, len(s.line))
	for i, p := range s.line {
		t.cells[cellOf(p)] = append(t.cells[cellOf(p)], vertex{s, i})
	}
}

// within gives the vertices at most radiusM from p. The list is good until the next call.
func (t *town) within(p flat.Vec, radiusM float64) []vertex {
	found := t.found[:0]
	first, last := cellOf(p.Minus(xy(radiusM, radiusM))), cellOf(p.Plus(xy(radiusM, radiusM)))
	for row, across := first, (last-first)%cellsWide; row <= last; row += cellsWide {
		for _, cell := range t.cells[row : row+across+1] {
			for _, v := range cell {
				if away := v.at().Minus(p); away.Dot(away) <= radiusM*radiusM {
					found = append(found, v)
				}
			}
		}
	}
	return found
}

// streetsAt counts the streets that have p as a vertex.
func (t *town) streetsAt(p flat.Vec) (count int) {
	for _, v := range t.cells[cellOf(p)] {
		if v.at() == p {
			count++
		}
	}
	return count
}

func (t *town) isJunction(p flat.Vec) bool { return t.streetsAt(p) > 1 }

// hasRoomForJunction is false at and next to a junction.
func (t *town) hasRoomForJunction(v vertex) bool {
	return !slices.ContainsFunc(v.street.line[max(0, v.index-1):min(v.index+2, len(v.street.line))], t.isJunction)
}

// nearest gives the closest vertex within radiusM that passes the test.
func (t *town) nearest(p flat.Vec, radiusM float64, test func(vertex) bool) (best vertex, found bool) {
	for _, v := range t.within(p, radiusM) {
		if (!found || v.at().To(p) < best.at().To(p)) && test(v) {
			best, found = v, true
		}
	}
	return best, found
}

// toBankM gives the distance to the water, as far as 60 m.
func (t *town) toBankM(p flat.Vec) float64 {
	const reachM = 110
	// The river never flows west, so its vertices are in order of x.
	first, _ := slices.BinarySearchFunc(t.river, p.X-reachM, func(q flat.Vec, x float64) int { return int(q.X - x) })
	least := float64(reachM * reachM)
	for _, q := range t.river[first:] {
		if q.X > p.X+reachM {
			break
		}
		least = min(least, q.Minus(p).Dot(q.Minus(p)))
	}
	return math.Sqrt(least) - riverHalfWidthM(p)
}

// neighbourhoodAt gives the first neighbourhood that holds p, or nil in open country.
func (t *town) neighbourhoodAt(p flat.Vec) *neighbourhood {
	for i := range t.neighbourhoods {
		if n := &t.neighbourhoods[i]; n.holds(p) {
			return n
		}
	}
	return nil
}

// spread gives a random number between -most and most.
func (t *town) spread(most float64) float64 { return (2*t.random.Float64() - 1) * most }

func (t *town) chance(probability float64) bool { return t.random.Float64() < probability }

func (t *town) freshName(stems, suffixes []string) string {
	for range 100 {
		name := stems[t.random.IntN(len(stems))] + " " + suffixes[t.random.IntN(len(suffixes))]
		if !t.names[name] {
			return name
		}
	}
	return ""
}
