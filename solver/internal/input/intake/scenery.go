package intake

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// addScenery takes a feature with no kind that its tags show to be water, a park, a railway or a place's name.
func (c *collector) addScenery(r *record) bool {
	if _, isToldKind := c.reading["kind"]; isToldKind || !r.get("highway").isNull() {
		return false
	}
	given := len(r.properties)
	c.unnest(r)
	tag := func(key string) string { return c.intern(r.get(key)) }
	kind, seen := osmfile.SceneryOf(tag)
	// A register may well say that a pupil's or a school's place is a village.
	if kind == "" || tag("highway") != "" || kind.IsPlace() && (r.shape.isLine() || tag("school")+tag("start")+tag("pupils") != "") {
		r.properties = r.properties[:given]
		return false
	}
	lines, wrong := r.shape.outline()
	for _, line := range lines {
		c.lines.sceneryVertices += len(line)
	}
	if seen && wrong == "" && c.lines.sceneryVertices <= limit.Vertices {
		c.parsed.features.Scenery = append(c.parsed.features.Scenery, osmfile.Shaped(kind, tag("name"), lines)...)
	}
	// The same feature may be in a walker's way, or have an address.
	if r.shape.isLine() {
		c.addObstacle(r)
	} else if !kind.IsPlace() {
		c.addStreetFeature(r, "")
	}
	return wrong == ""
}

// outline gives any geometry as lines: the rings of polygons, and a point as a line of one.
func (s *shape) outline() (lines orb.MultiLineString, wrong string) {
	if s.isLine() {
		return s.lines()
	}
	if at, notPoint := s.point(); notPoint == nil {
		return orb.MultiLineString{{at}}, ""
	}
	polygons, wrong := s.polygons()
	for _, ring := range slices.Concat(polygons...) {
		lines = append(lines, orb.LineString(ring))
	}
	return lines, wrong
}

// signsOf gives nil for a street with no signs. Streets with the same signs share them.
func (c *collector) signsOf(r *record) *locality.Signs {
	var signs locality.Signs
	for _, p := range r.properties {
		var sign *string
		switch string(p.name) {
		case "ref":
			sign = &signs.Ref
		case "junction:ref":
			sign = &signs.Exit
		case "destination:ref":
			sign = &signs.ToRef
		case "destination":
			sign = &signs.ToPlace
		default:
			continue
		}
		if text := c.intern(p.value); isSet(strings.ToLower(text)) {
			*sign = strings.Join(splitAtAny(text, ";"), ", ")
		}
	}
	if signs == (locality.Signs{}) {
		return nil
	}
	if c.lines.signs == nil {
		c.lines.signs = map[locality.Signs]*locality.Signs{}
	}
	if c.lines.signs[signs] == nil {
		c.lines.signs[signs] = new(signs)
	}
	return c.lines.signs[signs]
}
