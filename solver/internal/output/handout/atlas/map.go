package atlas

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/simplify"

	"example.com/schoolrun/solver/internal/output/paper"
)

// Map says what to draw. North is up.
type Map struct {
	// Title is read out in place of the picture.
	Title             string
	WidthMM, HeightMM float64
	// Frame is the part of the world that must be in view.
	Frame  orb.Bound
	Routes []Route
	Marks  []Mark
	// KeepsLeft says on which side of the street routes are drawn.
	KeepsLeft bool
	// Fine draws thin lines and small dots, and one label to a route, for a map of very many routes.
	Fine bool
	// Plain leaves out scenery, drives and footpaths, which makes the file small.
	Plain bool
}

// On the canvas, lengths are in tenths of a millimetre, and y grows downwards.
const (
	perMM     = 10
	frameRoom = 11 * perMM
	// mostPerMetre keeps enough streets in view to know a place by.
	mostPerMetre = 3.5
	// mostVertices bounds the size of one map's streets, and mostInk the share of it that they darken.
	mostVertices = 9000
	mostInk      = 0.2
)

type canvas struct {
	*Atlas
	width, height float64
	centre        orb.Point
	perMetre      float64
	room          room
	fine          bool
	// driven holds the names of the streets under the routes.
	driven map[string]bool
}

// drawn is a piece of a strand on the canvas.
type drawn struct {
	*strand
	line orb.LineString
}

// Scale gives the metres in a millimetre at which the map would be drawn.
func (a *Atlas) Scale(m Map) float64 {
	low, high := a.flat(m.Frame.Min), a.flat(m.Frame.Max)
	across, down := (high[0]-low[0])/(m.WidthMM*perMM-2*frameRoom), (high[1]-low[1])/(m.HeightMM*perMM-2*frameRoom)
	return perMM * max(1/mostPerMetre, across, down)
}

// Draw gives the map as a figure with inline SVG.
func (a *Atlas) Draw(style paper.Style, m Map) paper.HTML {
	c := &canvas{
		Atlas: a, width: math.Round(m.WidthMM * perMM), height: math.Round(m.HeightMM * perMM),
		centre: a.flat(m.Frame.Center()), perMetre: perMM / a.Scale(m), fine: m.Fine, driven: map[string]bool{},
	}
	c.room = newRoom(c.width, c.height)
	// What matters most claims its room first, and is painted last.
	furniture := c.furniture(style)
	routes, labels := c.routes(m.Routes, m.KeepsLeft)
	marks := c.marks(slices.Concat(m.Marks, labels))
	shown := c.streetsInView()
	scenery, sights := c.scenery()
	if m.Plain {
		shown[serviceRoad], shown[footpath], scenery, sights = nil, nil, nil, nil
	}
	return paper.El("figure", paper.El("svg.map",
		attr("viewBox", fmt.Sprintf("0 0 %.0f %.0f", c.width, c.height)), attr("role", "img"), attr("aria-label", m.Title),
		paper.El("g", attr("fill", "none"), scenery, c.streets(shown), routes),
		paper.El("g.names", c.names(shown), c.sceneryNames(sights), furniture), paper.El("g.marks", marks),
	))
}

func attr(name, value string) paper.Attr { return paper.Attr{Name: name, Value: value} }

func whole(name string, value float64) paper.Attr {
	return attr(name, strconv.Itoa(int(math.Round(value))))
}

func (c *canvas) place(flat orb.Point) orb.Point {
	return orb.Point{c.width/2 + float64((flat[0]-c.centre[0])*c.perMetre), c.height/2 - float64((flat[1]-c.centre[1])*c.perMetre)}
}

func (c *canvas) bound() orb.Bound { return orb.Bound{Max: orb.Point{c.width, c.height}} }

func (c *canvas) placeLine(flat orb.LineString) orb.LineString {
	line := make(orb.LineString, len(flat))
	for i, p := range flat {
		line[i] = c.place(p)
	}
	return line
}

// visible gives the parts of a line that are in view, with no more vertices than can be seen.
func (c *canvas) visible(flat orb.LineString) orb.MultiLineString {
	if len(flat) < 2 {
		return nil
	}
	return simplify.DouglasPeucker(1.5).MultiLineString(clip.LineString(c.bound().Pad(2*perMM), c.placeLine(flat)))
}

// streetsInView gives the strands by rank. It leaves out the ranks that would be a grey blur.
func (c *canvas) streetsInView() (shown [ranks][]drawn) {
	half := orb.Point{c.width / 2 / c.perMetre, c.height / 2 / c.perMetre}
	area := orb.Bound{Min: orb.Point{c.centre[0] - half[0], c.centre[1] - half[1]}, Max: orb.Point{c.centre[0] + half[0], c.centre[1] + half[1]}}
	inView := c.strandsIn(area)
	leastPerMetre := [ranks]float64{serviceRoad: 0.6, footpath: 1.2}
	vertices, ink := 0, 0.0
	for r := mainRoad; r < ranks && c.perMetre >= leastPerMetre[r]; r++ {
		for _, id := range inView {
			if s := &c.strands[id]; s.rank == r {
				for _, line := range c.visible(s.line) {
					shown[r] = append(shown[r], drawn{s, line})
					vertices, ink = vertices+len(line), ink+length(line)*c.streetWidth(r)
				}
			}
		}
		if r > mainRoad && (vertices > mostVertices || c.perMetre < 1 && ink > mostInk*c.width*c.height) {
			shown[r] = nil
			break
		}
	}
	return shown
}

func (c *canvas) streetWidth(r rank) float64 {
	least, metres := [ranks]float64{6, 4, 2, 1, 2}, [ranks]float64{11, 9, 7, 3, 0}
	return max(least[r], metres[r]*c.perMetre)
}

func (c *canvas) streets(shown [ranks][]drawn) (paths []paper.HTML) {
	greys := [ranks]string{"#b4b4b4", "#bebebe", "#c8c8c8", "#d4d4d4", "#c4c4c4"}
	for r := ranks - 1; r >= mainRoad; r-- {
		var lines orb.MultiLineString
		for _, piece := range shown[r] {
			lines = append(lines, piece.line)
		}
		paths = append(paths, path(lines, attr("stroke", greys[r]), whole("stroke-width", c.streetWidth(r))))
	}
	return paths
}

// furniture is the scale bar, the pointer to the north and the credit.
func (c *canvas) furniture(style paper.Style) []paper.HTML {
	metres, label := style.RoundLength(min(c.width/4, 35*perMM) / c.perMetre)
	left, right, low, east := 30.0, 30+metres*c.perMetre, c.height-25, c.width-40
	lines := orb.MultiLineString{{{left, low - 10}, {left, low}, {right, low}, {right, low - 10}}, {{east, 100}, {east, 50}}, {{east - 9, 66}, {east, 50}, {east + 9, 66}}}
	c.room.take(box{orb.Point{(left + right) / 2, low - 15}, right - left + 30, 60, 0})
	c.room.take(box{orb.Point{east, 60}, 50, 100, 0})
	parts := []paper.HTML{
		path(lines, attr("fill", "none"), attr("stroke", "#000"), attr("stroke-width", "3")),
		text(orb.Point{(left + right) / 2, low - 20}, label), text(orb.Point{east, 30}, "N"),
	}
	if c.openStreetMap {
		credit := style.Text("way_osm_credit")
		at := box{orb.Point{c.width - 10 - textWidth(credit)/2, c.height - 22}, textWidth(credit), textHeight, 0}
		c.room.take(at)
		parts = append(parts, text(at.centre, credit))
	}
	return parts
}

// text writes a text that is centred on a point.
func text(centre orb.Point, parts ...any) paper.HTML {
	return paper.El("text", append(parts, whole("x", centre[0]), whole("y", centre[1]+9))...)
}

// path writes lines in whole, relative coordinates, which is the shortest form.
func path(lines orb.MultiLineString, attrs ...any) paper.HTML {
	var d []byte
	for _, line := range lines {
		var last [2]int64
		for i, p := range line {
			if i < 2 {
				d = append(d, "Ml"[i])
			}
			for axis := range last {
				now := int64(math.Round(p[axis]))
				if now >= last[axis] && (i > 1 || axis > 0) {
					d = append(d, ' ')
				}
				d, last[axis] = strconv.AppendInt(d, now-last[axis], 10), now
			}
		}
	}
	if len(d) == 0 {
		return ""
	}
	return paper.El("path", append(attrs, attr("d", string(d)))...)
}
