package check

import (
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// outline is a set of named lines and areas: the hazards, the major roads, or one area that limits buses.
type outline struct {
	town    *town
	borders []border
	filed   squares
	regions []region
	found   []int32
}

type border struct {
	edge
	name   string
	ofArea bool
}

type region struct {
	name    string
	bound   orb.Bound
	polygon orb.Polygon
}

func newOutline(t *town) *outline { return &outline{town: t, filed: squares{}} }

func (o *outline) add(name string, lines orb.MultiLineString, areas orb.MultiPolygon) {
	for _, line := range lines {
		o.addBorder(name, line, false)
	}
	for _, polygon := range areas {
		polygon = slices.DeleteFunc(slices.Clone(polygon), func(ring orb.Ring) bool { return len(ring) < 3 })
		if len(polygon) > 0 {
			o.regions = append(o.regions, region{name, polygon.Bound(), polygon})
		}
		for _, ring := range polygon {
			o.addBorder(name, orb.LineString(slices.Concat(ring, ring[:1])), true)
		}
	}
}

func (o *outline) addBorder(name string, line orb.LineString, ofArea bool) {
	for i := 1; i < len(line); i++ {
		o.addEdge(border{edge{o.town.metres(line[i-1]), o.town.metres(line[i])}, name, ofArea})
	}
}

func (o *outline) addEdge(b border) {
	o.filed.file(int32(len(o.borders)), b.edge)
	o.borders = append(o.borders, b)
}

// holds names an area that p lies in.
func (o *outline) holds(p orb.Point) (name string, found bool) {
	for _, r := range o.regions {
		if r.bound.Contains(p) && planar.PolygonContains(r.polygon, p) {
			return r.name, true
		}
	}
	return "", false
}

// crossedBy names a line or an area whose border e crosses. A bridge or a tunnel, which is
// offGround, passes over or under lines.
func (o *outline) crossedBy(e edge, offGround bool) (name string, found bool) {
	if len(o.borders) == 0 {
		return "", false
	}
	o.found = o.filed.around(e, 0, o.found[:0])
	for _, i := range o.found {
		if b := &o.borders[i]; (b.ofArea || !offGround) && b.crosses(e) {
			return b.name, true
		}
	}
	return "", false
}
