package demo

import (
	"math"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// stepM is the usual distance between a street's vertices. It is well under the gap between
// streets, so looking for vertices nearby is enough to keep streets from crossing.
const stepM = 20

// xy keeps the many positions of the layout short.
func xy(eastM, northM float64) flat.Vec { return flat.Vec{X: eastM, Y: northM} }

// curve gives a Catmull-Rom spline that has each of the points as a vertex.
func curve(through []flat.Vec) []flat.Vec {
	last := len(through) - 1
	slope := func(i int) flat.Vec {
		if through[0] == through[last] && (i == 0 || i == last) {
			return through[1].Minus(through[last-1]).Unit()
		}
		return through[min(i+1, last)].Minus(through[max(i-1, 0)]).Unit()
	}
	line := make([]flat.Vec, 0, 8)
	for i, from := range through[:last] {
		to := through[i+1]
		span := from.To(to)
		out, in := slope(i).Times(span), slope(i+1).Times(span)
		steps := math.Ceil(span / stepM)
		for step := range int(steps) {
			t := float64(step) / steps
			eased := to.Minus(from).Times(t * t * (3 - 2*t))
			line = append(line, from.Plus(eased).Plus(out.Times(t*(1-t)*(1-t))).Minus(in.Times(t*t*(1-t))))
		}
	}
	return append(line, through[last])
}

// headingAt gives the line's direction at one of its vertices.
func headingAt(line []flat.Vec, i int) flat.Vec {
	return line[min(i+1, len(line)-1)].Minus(line[max(i-1, 0)]).Unit()
}
