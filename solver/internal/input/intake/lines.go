package intake

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// pointsPerBlock is the size of the arrays that streets' lines share.
const pointsPerBlock = 1 << 14

// lineFeature is a feature that gave streets. Its properties are kept until the file has been read
// to its end, since only all of them together show what they mean.
type lineFeature struct {
	number     int
	properties value
	// Its streets are those from first up to end.
	first, end int
}

// lineTally is what reading each line as OpenStreetMap has shown about the file.
type lineTally struct {
	features                  []lineFeature
	vertices, sceneryVertices int
	signs                     map[locality.Signs]*locality.Signs
	// These count features: with a class of OpenStreetMap, with "oneway", and with unknown properties.
	tagged, directed, foreign int
	// misdirected lists the features whose "oneway" was not understood.
	misdirected []model.Problem
	// isGraph is true if the lines are the edges of a routing graph, and so may come in pairs.
	isGraph bool
	layers  []lineLayer
}

// lineLayer names the layer that gave the streets from first on.
type lineLayer struct {
	first int
	name  string
}

func (c *collector) addStreet(r *record) {
	c.unnest(r)
	t := c.readTags(r)
	if t.highway == "" && t.otherThing {
		c.notRoads += ints.OneIf(!c.addObstacle(r))
		return
	}
	street, understood := t.street()
	street.Signs = c.signsOf(r)
	p, tally := c.parsed, &c.lines
	first := len(p.streets)
	wrong := r.shape.parts(func(cursor *cursor) {
		street.Line = c.readLine(cursor)
		c.keepStreet(street)
		cursor.require(c.excess == nil)
	})
	if wrong != "" {
		p.streets = p.streets[:first]
		c.skip(r.source, message("street_skipped", nil))
		return
	}
	tally.features = append(doubled(tally.features), lineFeature{r.source.Feature, r.written, first, len(p.streets)})
	tally.tagged += ints.OneIf(isClass(t.highway))
	tally.directed += ints.OneIf(t.oneway != "")
	tally.foreign += ints.OneIf(t.foreign || t.highway != "" && !isClass(t.highway))
	tally.isGraph = tally.isGraph || t.graphEdge
	if !understood {
		tally.misdirected = append(tally.misdirected, model.Problem{Source: r.source, Message: unknownDirection(t.oneway)})
	}
	p.Summary.OpenStreetMap = p.Summary.OpenStreetMap || (t.fromOSM || isClass(t.highway)) && r.get("kind").isNull()
}

func unknownDirection(code string) model.Message {
	return message("oneway_unknown", model.Values{"value": excerpt(code)})
}

// doubled makes room for one more. Doubling copies far less than append's own growth.
func doubled[T any](list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return slices.Grow(list, len(list)+1)
}

func (c *collector) keepStreet(street locality.Street) {
	p := c.parsed
	p.streets = append(doubled(p.streets), street)
	if c.lines.vertices += len(street.Line); c.lines.vertices > limit.Vertices {
		c.excess = new(limit.TooManyVertices())
	} else if len(p.streets) > limit.Features {
		c.excess = new(limit.TooManyFeatures())
	}
}

func (c *collector) readLine(cursor *cursor) orb.LineString {
	const ampleForALine = 256
	if cap(c.block) < ampleForALine {
		c.block = make([]orb.Point, 0, pointsPerBlock)
	}
	line := cursor.line(c.block)
	c.block = line[len(line):]
	return slices.Clip(line)
}

func (c *collector) sourceOf(feature lineFeature) model.Source {
	source := model.Source{File: c.parsed.Summary.Name, Feature: feature.number}
	for _, layer := range c.lines.layers {
		if layer.first <= feature.first {
			source.Sheet = layer.name
		}
	}
	return source
}

// dropLinesOffTheMap leaves out each feature with a point that the file's system cannot have.
func (c *collector) dropLinesOffTheMap() {
	p := c.parsed
	isOff := func(at orb.Point) bool { return !p.frame.admits(at) }
	for _, feature := range c.lines.features {
		streets := p.streets[feature.first:feature.end]
		if slices.ContainsFunc(streets, func(s locality.Street) bool { return slices.ContainsFunc(s.Line, isOff) }) {
			clear(streets)
			c.skip(c.sourceOf(feature), message("street_skipped", nil))
		}
	}
}

// drivableExtent is nil if a bus may drive none of the streets.
func drivableExtent(streets []locality.Street) (extent *orb.Bound) {
	for i := range streets {
		if street := &streets[i]; street.Forward || street.Backward {
			bound := street.Line.Bound()
			if extent == nil {
				extent = new(bound)
			}
			*extent = extent.Union(bound)
		}
	}
	return extent
}
