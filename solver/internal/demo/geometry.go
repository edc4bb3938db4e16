package demo

import "math"

// stepM is the usual distance between a street's vertices. It is well under the gap between
// streets, so looking for vertices nearby is enough to keep streets from crossing.
const stepM = 20

// xy is a position or a direction, in metres.
// Its products are rounded one by one, so that the town is the same on every processor.
type xy struct{ x, y float64 }

func (a xy) plus(b xy) xy       { return xy{a.x + b.x, a.y + b.y} }
func (a xy) minus(b xy) xy      { return xy{a.x - b.x, a.y - b.y} }
func (a xy) times(k float64) xy { return xy{float64(a.x * k), float64(a.y * k)} }
func (a xy) dot(b xy) float64   { return float64(a.x*b.x) + float64(a.y*b.y) }
func (a xy) length() float64    { return math.Sqrt(a.dot(a)) }
func (a xy) to(b xy) float64    { return a.minus(b).length() }
func (a xy) unit() xy           { return a.times(1 / a.length()) }
func (a xy) left() xy           { return xy{-a.y, a.x} }

func (a xy) turned(radians float64) xy {
	return a.times(math.Cos(radians)).plus(a.left().times(math.Sin(radians)))
}

// curve gives a Catmull-Rom spline that has each of the points as a vertex.
func curve(through []xy) []xy {
	last := len(through) - 1
	slope := func(i int) xy {
		if through[0] == through[last] && (i == 0 || i == last) {
			return through[1].minus(through[last-1]).unit()
		}
		return through[min(i+1, last)].minus(through[max(i-1, 0)]).unit()
	}
	line := make([]xy, 0, 8)
	for i, from := range through[:last] {
		to := through[i+1]
		span := from.to(to)
		out, in := slope(i).times(span), slope(i+1).times(span)
		steps := math.Ceil(span / stepM)
		for step := range int(steps) {
			t := float64(step) / steps
			eased := to.minus(from).times(t * t * (3 - 2*t))
			line = append(line, from.plus(eased).plus(out.times(t*(1-t)*(1-t))).minus(in.times(t*t*(1-t))))
		}
	}
	return append(line, through[last])
}

// headingAt gives the line's direction at one of its vertices.
func headingAt(line []xy, i int) xy {
	return line[min(i+1, len(line)-1)].minus(line[max(i-1, 0)]).unit()
}
