package atlas

import (
	"math"

	"github.com/paulmach/orb"
)

// room records, millimetre by millimetre, what it would cost to cover each part of a canvas.
type room struct {
	columns, rows int
	costs         []uint8
}

const (
	costOfInk     = 1
	costOfTaken   = 12
	costOfOutside = 40
)

// box is a rectangle whose width lies along a heading.
type box struct {
	centre                 orb.Point
	width, height, heading float64
}

func newRoom(width, height float64) room {
	columns, rows := int(width/perMM), int(height/perMM)
	return room{columns, rows, make([]uint8, columns*rows)}
}

// at gives nil outside the canvas.
func (r room) at(p orb.Point) *uint8 {
	x, y := int(p[0]/perMM), int(p[1]/perMM)
	if p[0] < 0 || p[1] < 0 || x >= r.columns || y >= r.rows {
		return nil
	}
	return &r.costs[y*r.columns+x]
}

// points yields points all over the box, close enough together to miss no millimetre.
func (b box) points(yield func(orb.Point) bool) {
	const apart = 0.7 * perMM
	along, across := math.Ceil(b.width/apart), math.Ceil(b.height/apart)
	unit := moved(orb.Point{}, b.heading, 1)
	for i := 0.0; i <= along; i++ {
		for k := 0.0; k <= across; k++ {
			u, v := (i/along-0.5)*b.width, (k/across-0.5)*b.height
			if !yield(orb.Point{b.centre[0] + float64(u*unit[0]) - float64(v*unit[1]), b.centre[1] + float64(u*unit[1]) + float64(v*unit[0])}) {
				return
			}
		}
	}
}

func (r room) raise(p orb.Point, cost uint8) {
	if here := r.at(p); here != nil {
		*here = max(*here, cost)
	}
}

func (r room) take(b box) {
	for p := range b.points {
		r.raise(p, costOfTaken)
	}
}

func (r room) ink(line orb.LineString) {
	every(line, perMM/2, func(p orb.Point, _ float64) { r.raise(p, costOfInk) })
}

// cost adds up what the box would cover, but stops once that reaches enough.
func (r room) cost(b box, enough int) (sum int) {
	for p := range b.points {
		if here := r.at(p); here == nil {
			sum += costOfOutside
		} else {
			sum += int(*here)
		}
		if sum >= enough {
			break
		}
	}
	return sum
}

// beside finds the place near a point at which an upright box hides least.
func (r room) beside(p orb.Point, width, height float64) (best box) {
	least := math.MaxInt
	for ring := 0; ring < 8 && 3*ring < least; ring++ {
		for towards := -60.0; towards < 300; towards += 30 {
			unit, gap := moved(orb.Point{}, towards, 1), float64(24+22*ring)
			centre := orb.Point{p[0] + float64(unit[0]*(gap+width/2)), p[1] + float64(unit[1]*(gap+height/2))}
			candidate := box{centre, width, height, 0}
			if cost := 3*ring + r.cost(candidate, least); cost < least {
				best, least = candidate, cost
			}
		}
	}
	return best
}
