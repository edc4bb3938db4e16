package check

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
)

// xy is a point or a direction in metres: east is the real part and north the imaginary.
type xy = complex128

func length(v xy) float64 { return math.Sqrt(real(v)*real(v) + imag(v)*imag(v)) }

// seenFrom turns v into the frame of the heading, scaled by the heading's length: the real part
// is ahead and the imaginary part is to the left.
func seenFrom(heading, v xy) xy { return v * complex(real(heading), -imag(heading)) }

// edge is a straight line between two points.
type edge struct{ from, to xy }

func (e edge) heading() xy { return e.to - e.from }

// distanceM gives the distance from p to the nearest point of the edge.
func (e edge) distanceM(p xy) float64 {
	seen, size := seenFrom(e.heading(), p-e.from), length(e.heading())
	switch {
	case real(seen) <= 0:
		return length(p - e.from)
	case real(seen) >= size*size:
		return length(p - e.to)
	}
	return math.Abs(imag(seen)) / size
}

// leftM gives how far p is to the left of the edge's line. It is negative on the right.
func (e edge) leftM(p xy) float64 {
	return imag(seenFrom(e.heading(), p-e.from)) / length(e.heading())
}

func (e edge) straddles(other edge) bool {
	return (imag(seenFrom(e.heading(), other.from-e.from)) > 0) != (imag(seenFrom(e.heading(), other.to-e.from)) > 0)
}

func (e edge) crosses(other edge) bool { return e.straddles(other) && other.straddles(e) }

// onEarth is false for NaN too.
func onEarth(p orb.Point) bool { return math.Abs(p.Lon()) <= 180 && math.Abs(p.Lat()) <= 90 }

func drawable(line orb.LineString) bool {
	return len(line) > 0 && !slices.ContainsFunc(line, func(p orb.Point) bool { return !onEarth(p) })
}

// squares files edges, by number, under the squares of the map that they pass through.
type squares map[square][]int32

type square struct{ east, north int32 }

const squareM = 64

func squareOf(p xy) square {
	return square{int32(math.Floor(real(p) / squareM)), int32(math.Floor(imag(p) / squareM))}
}

// corners gives the south-west and north-east squares of the box around e, widened by marginM.
func corners(e edge, marginM float64) (low, high square) {
	margin := complex(marginM, marginM)
	return squareOf(complex(min(real(e.from), real(e.to)), min(imag(e.from), imag(e.to))) - margin),
		squareOf(complex(max(real(e.from), real(e.to)), max(imag(e.from), imag(e.to))) + margin)
}

func (s squares) file(number int32, e edge) {
	pieces := int(length(e.heading())/squareM) + 1
	stride := e.heading() * complex(1/float64(pieces), 0)
	for at := e.from; pieces > 0; at, pieces = at+stride, pieces-1 {
		low, high := corners(edge{at, at + stride}, 0)
		for east := low.east; east <= high.east; east++ {
			for north := low.north; north <= high.north; north++ {
				if filed := s[square{east, north}]; len(filed) == 0 || filed[len(filed)-1] != number {
					s[square{east, north}] = append(filed, number)
				}
			}
		}
	}
}

// around appends to found the edges within marginM of e, and some more, some of them twice.
func (s squares) around(e edge, marginM float64, found []int32) []int32 {
	low, high := corners(e, marginM)
	const fewSquares = 16
	if int64(high.east-low.east+1)*int64(high.north-low.north+1) > int64(len(s)+fewSquares) {
		// A wild plan must not send us through a continent of empty squares.
		for _, filed := range s {
			found = append(found, filed...)
		}
		slices.Sort(found)
		return found
	}
	for east := low.east; east <= high.east; east++ {
		for north := low.north; north <= high.north; north++ {
			found = append(found, s[square{east, north}]...)
		}
	}
	return found
}
