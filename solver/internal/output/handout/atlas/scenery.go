package atlas

import (
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/simplify"

	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// sight is scenery in metres.
type sight struct {
	locality.Scenery
	bound orb.Bound
}

// addSights takes the hazards that are water for scenery too. Parks come first, as they lie lowest.
func (a *Atlas) addSights(d *locality.District) {
	all := slices.Clone(d.Scenery)
	for _, hazard := range d.Hazards {
		if hazard.Water {
			water := locality.Scenery{Kind: locality.Water}
			for _, ring := range slices.Concat(hazard.Areas...) {
				water.Lines = append(water.Lines, orb.LineString(ring))
			}
			all = append(all, water, locality.Scenery{Kind: locality.River, Lines: hazard.Lines})
		}
	}
	for _, kind := range [...]locality.SceneryKind{locality.Park, locality.Stream, locality.River, locality.Water, locality.Railway, locality.Town, locality.Quarter} {
		for _, s := range all {
			if s.Kind == kind && len(s.Lines) > 0 {
				s.Lines = slices.Clone(s.Lines)
				for i := range s.Lines {
					s.Lines[i] = a.flatLine(s.Lines[i])
				}
				a.sights = append(a.sights, sight{s, s.Lines.Bound()})
			}
		}
	}
}

// label is a name that may be written at a point.
type label struct {
	name string
	at   orb.Point
}

// scenery is pale, and railways are thin with sleepers, so that in black and white nothing is taken for a street or a route.
func (c *canvas) scenery() (paths []paper.HTML, labels []label) {
	const blue, green, grey = "#d9eaf5", "#eaf3e2", "#9a9a9a"
	const leastSize, streamsFromPerMetre = 2 * perMM, 0.25
	lines, vertices := map[locality.SceneryKind]orb.MultiLineString{}, 0
	for _, s := range c.sights {
		extent := c.place(s.bound.Min).Bound().Extend(c.place(s.bound.Max))
		switch {
		case !extent.Intersects(c.bound()):
		case s.Kind.IsPlace():
			labels = append(labels, label{s.Name, extent.Min})
		case s.Kind.IsArea():
			if planar.Distance(extent.Min, extent.Max) < leastSize || s.Kind == locality.Park && vertices > mostVertices {
				continue
			}
			rings := c.filled(s.Lines)
			paths = append(paths, path(rings, attr("fill", map[bool]string{true: green, false: blue}[s.Kind == locality.Park]), attr("fill-rule", "evenodd")))
			for _, ring := range rings {
				vertices += len(ring)
			}
			if shown := rings.Bound(); s.Name != "" && shown.Right()-shown.Left() > textWidth(s.Name) && encloses(rings, shown.Center()) {
				labels = append(labels, label{s.Name, shown.Center()})
			}
		case s.Kind != locality.Stream || c.perMetre >= streamsFromPerMetre:
			for _, line := range s.Lines {
				lines[s.Kind] = append(lines[s.Kind], c.visible(line)...)
			}
		}
	}
	slices.Reverse(labels) // places before parks
	return append(paths,
		path(lines[locality.Stream], attr("stroke", blue), whole("stroke-width", max(4, 3*c.perMetre))),
		path(lines[locality.River], attr("stroke", blue), whole("stroke-width", max(10, 12*c.perMetre))),
		path(lines[locality.Railway], attr("stroke", grey), attr("stroke-width", "2")),
		path(lines[locality.Railway], attr("stroke", grey), attr("stroke-width", "10"), attr("stroke-dasharray", "2 22"), attr("class", "sleepers"))), labels
}

func (c *canvas) filled(outline orb.MultiLineString) (rings orb.MultiLineString) {
	for _, ring := range outline {
		if shown := clip.Ring(c.bound(), orb.Ring(c.placeLine(ring))); len(shown) > 2 {
			rings = append(rings, orb.LineString(shown))
		}
	}
	return simplify.DouglasPeucker(1.5).MultiLineString(rings)
}

func encloses(rings orb.MultiLineString, p orb.Point) (inside bool) {
	for _, ring := range rings {
		inside = inside != planar.RingContains(orb.Ring(ring), p)
	}
	return inside
}

// sceneryNames writes the names for which the streets' have left room.
func (c *canvas) sceneryNames(labels []label) (names []paper.HTML) {
	const most = 12
	for _, l := range labels {
		at := box{l.at, textWidth(l.name) + 10, textHeight, 0}
		if len(names) < most && c.room.cost(at, 1) == 0 {
			c.room.take(at)
			names = append(names, text(l.at, attr("class", "scenery"), l.name))
		}
	}
	return names
}
