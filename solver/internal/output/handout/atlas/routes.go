package atlas

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/output/paper"
)

// Route is a line on a map.
type Route struct {
	Line orb.LineString
	Kind RouteKind
	Pen  Pen
	// Label, if not empty, is set beside the line here and there.
	Label string
}

// RouteKind says how a route is drawn.
type RouteKind int

// The kinds of route.
const (
	// Working is a bold line with arrows.
	Working RouteKind = iota
	// Empty is a thin dashed line with arrows.
	Empty
	// OnFoot is a dotted line.
	OnFoot
	// Missed is a broad pale band, for a street that no route serves.
	Missed
)

// Pen is one of several ways to draw a line. Neighbouring pens differ in colour and in pattern, so
// that they can be told apart in black and white.
type Pen int

func (p Pen) colour() string {
	colours := [...]string{"#0b4f9c", "#c24a00", "#007a55", "#a8327f", "#222222", "#8a6a00", "#1286b8"}
	return colours[int(p)%len(colours)]
}

func (r Route) stroke(fine bool) []any {
	width, dashes := "6", [...]string{"none", "26 13", "30 12 1 12", "9 11"}[r.Pen%4]
	switch r.Kind {
	case Empty:
		width, dashes = "3", "12 10"
	case OnFoot:
		width, dashes = "11", "0.1 18"
	case Missed:
		return []any{attr("stroke", "#e06666"), attr("stroke-width", "20"), attr("stroke-opacity", "0.7")}
	}
	if fine {
		width, dashes = "3", "none"
	}
	return []any{attr("stroke", r.Pen.colour()), attr("stroke-width", width), attr("stroke-dasharray", dashes)}
}

// Sample gives a short piece of the route's line, for the legend of a map that is fine or not.
func (r Route) Sample(fine bool) paper.HTML {
	line := path(orb.MultiLineString{{{6, 15}, {94, 15}}}, append(r.stroke(fine), attr("stroke-linecap", "round"))...)
	return paper.El("svg.sample", attr("viewBox", "0 0 100 30"), attr("aria-hidden", "true"), line)
}

// routes draws the routes, and gives the marks that carry their labels.
func (c *canvas) routes(routes []Route, keepsLeft bool) (paths []paper.HTML, labels []Mark) {
	labelEvery := 70.0 * perMM
	if c.fine {
		labelEvery = math.MaxFloat32
	}
	for _, route := range routes {
		flat := c.flatLine(route.Line)
		lines := c.visible(flat)
		var arrows orb.MultiLineString
		for i := range lines {
			if route.Kind == OnFoot || route.Kind == Missed {
				c.room.ink(lines[i])
				continue
			}
			// Each way has its own side of the street, and each of three pens its own lane.
			aside := 5 + 6*float64(route.Pen%3)
			if c.fine {
				aside /= 2
			}
			if keepsLeft {
				aside = -aside
			}
			lines[i] = shifted(lines[i], aside)
			c.room.ink(lines[i])
			if !c.fine {
				arrows = append(arrows, arrowsAlong(lines[i])...)
			}
			if route.Label != "" {
				every(lines[i], labelEvery, func(at orb.Point, _ float64) {
					labels = append(labels, Mark{Text: route.Label, Pen: route.Pen, onCanvas: &at})
				})
			}
		}
		paths = append(paths, path(lines, route.stroke(c.fine)...), path(arrows, attr("fill", route.Pen.colour())))
		for i := 1; i < len(flat) && (len(routes) <= 3 || route.Label == "" && !c.fine); i++ {
			c.driven[c.streetUnder(flat[i-1], flat[i]).Called()] = true
		}
	}
	return paths, labels
}

func arrowsAlong(line orb.LineString) (heads orb.MultiLineString) {
	every(line, 14*perMM, func(at orb.Point, towards float64) {
		tip := moved(at, towards, 12)
		heads = append(heads, orb.LineString{tip, moved(tip, towards+155, 26), moved(tip, towards-155, 26)})
	})
	return heads
}

func length(line orb.LineString) float64 { return planar.Length(line) }

// shifted moves a line on the canvas to its right.
func shifted(line orb.LineString, by float64) (moves orb.LineString) {
	for i, p := range line {
		in, out := heading(line[max(i-1, 0)], line[min(max(i, 1), len(line)-1)]), 0.0
		if out = in; i+1 < len(line) {
			out = heading(p, line[i+1])
		}
		if turn := bend(in, out); math.Abs(turn) > 110 {
			moves = append(moves, moved(p, in+90, by), moved(p, out+90, by))
		} else {
			moves = append(moves, moved(p, in+turn/2+90, by/math.Cos(turn*math.Pi/360)))
		}
	}
	return moves
}

// every visits points that are evenly spread along a line, about so far apart, and at least one.
func every(line orb.LineString, apart float64, visit func(at orb.Point, towards float64)) {
	total := length(line)
	if total < 2 {
		return
	}
	apart = total / max(1, math.Round(total/apart))
	next := apart / 2
	for i := 1; i < len(line); i++ {
		piece := planar.Distance(line[i-1], line[i])
		for ; next < piece; next += apart {
			visit(flat.Between(line[i-1], line[i], next/piece), heading(line[i-1], line[i]))
		}
		next -= piece
	}
}
