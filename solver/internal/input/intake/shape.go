package intake

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/model"
)

// shape is a geometry whose coordinates have not been read yet.
type shape struct {
	// given is false for a null geometry.
	given       bool
	kind        []byte
	coordinates value
	// members is nil unless the shape is a GeometryCollection.
	members []shape
}

func (s *shape) isPolygon() bool {
	return string(s.kind) == "Polygon" || string(s.kind) == "MultiPolygon"
}

// merged makes one multiple geometry of the members that suit a feature of the kind.
func (s *shape) merged(kind string) shape {
	types := []string{"LineString", "Polygon", "Point"}
	switch kind {
	case kindSchool, kindPupil, kindStop, kindBus:
		types = []string{"Point", "LineString", "Polygon"}
	case "area", "hazard":
		types = []string{"Polygon", "LineString", "Point"}
	}
	for _, single := range types {
		var parts [][]byte
		for _, member := range s.members {
			if text := member.coordinates; string(member.kind) == single {
				parts = append(parts, text)
			} else if string(member.kind) == "Multi"+single && len(text) > 0 && text[0] == '[' {
				parts = append(parts, text[1:len(text)-1])
			}
		}
		if parts != nil {
			return shape{given: true, kind: []byte("Multi" + single), coordinates: slices.Concat(value("["), bytes.Join(parts, []byte(",")), value("]"))}
		}
	}
	return shape{given: len(s.members) > 0}
}

func (s *shape) isLine() bool {
	return string(s.kind) == "LineString" || string(s.kind) == "MultiLineString"
}

// Codes of what can be wrong with coordinates.
const (
	badCoordinates = "coordinates_malformed"
	notLonLat      = "coordinates_not_degrees"
)

// cursor reads nested arrays of positions out of valid JSON. Unlike a general decoder, it never
// takes a null for 0.
type cursor struct {
	text []byte
	at   int
	// positions counts those read.
	positions int
	// wrong is the code of the first thing found wrong.
	wrong string
}

// take steps over the next mark if it is the one given.
func (c *cursor) take(mark byte) bool {
	for c.at < len(c.text) && (c.text[c.at] <= ' ' || c.text[c.at] == ',') {
		c.at++
	}
	if c.at < len(c.text) && c.text[c.at] == mark {
		c.at++
		return true
	}
	return false
}

func (c *cursor) require(holds bool) {
	if !holds && c.wrong == "" {
		c.wrong = badCoordinates
	}
}

func (c *cursor) more() bool { return c.wrong == "" && !c.take(']') }

// number reads a plain decimal itself, which is the bulk of a street file. With few digits both
// sides of the division are exact, so the result is the one that ParseFloat would give.
func (c *cursor) number() float64 {
	const exactDigits = 15
	text := c.text[c.at:]
	digits, scale, length := int64(0), int64(0), 0
	plain := true
	for ; length < len(text) && text[length] > ' ' && text[length] != ',' && text[length] != ']'; length++ {
		switch mark := text[length]; {
		case mark-'0' <= 9:
			digits, scale = digits*10+int64(mark-'0'), scale*10
		case mark == '.':
			scale = 1
		case mark != '-':
			plain = false
		}
	}
	c.at += length
	switch {
	case !plain || length == 0 || length > exactDigits:
		// Converters of tables write numbers as text.
		if text = text[:length]; length > 2 && text[0] == '"' && text[length-1] == '"' {
			text = text[1 : length-1]
		}
		number, err := strconv.ParseFloat(string(text), 64)
		c.require(err == nil)
		return number
	case text[0] == '-':
		digits = -digits
	}
	return float64(digits) / float64(max(scale, 1))
}

// position reads longitude and latitude, and passes over any height.
func (c *cursor) position() (p orb.Point) {
	c.positions++
	c.require(c.take('[') && c.positions <= limit.Vertices)
	count := 0
	for ; c.more(); count++ {
		if number := c.number(); count < 2 {
			p[count] = number
		}
	}
	c.require(count >= 2 && math.Abs(p[0]) <= mostCoordinate && math.Abs(p[1]) <= mostCoordinate)
	return p
}

func isLonLat(p orb.Point) bool { return math.Abs(p[0]) <= 180 && math.Abs(p[1]) <= 90 }

// line appends a line of at least two positions to points.
func (c *cursor) line(points []orb.Point) []orb.Point {
	start := len(points)
	for c.require(c.take('[')); c.more(); {
		p := c.position()
		points = append(points, p)
	}
	c.require(len(points)-start >= 2)
	return points
}

// parts calls read once for a single geometry, and once for each part of a multiple one.
func (s *shape) parts(read func(*cursor)) (wrong string) {
	c := cursor{text: s.coordinates}
	if len(s.kind) == 0 || s.kind[0] != 'M' {
		read(&c)
		return c.wrong
	}
	count := 0
	for c.require(c.take('[')); c.more(); count++ {
		read(&c)
	}
	c.require(count > 0)
	return c.wrong
}

// point gives a place's position, which may still be off the globe, or says why it has none.
func (s *shape) point() (orb.Point, *model.Message) {
	if !s.given {
		return orb.Point{}, &model.Message{Code: "position_missing"}
	}
	var at orb.Point
	points := 0
	if kind := string(s.kind); kind == "Point" || kind == "MultiPoint" {
		if wrong := s.parts(func(c *cursor) { at, points = c.position(), points+1 }); wrong != "" {
			return orb.Point{}, &model.Message{Code: wrong}
		}
	}
	if points != 1 {
		return orb.Point{}, &model.Message{Code: "position_not_point"}
	}
	return at, nil
}

func (s *shape) lines() (lines orb.MultiLineString, wrong string) {
	wrong = s.parts(func(c *cursor) { lines = append(lines, c.line(nil)) })
	return lines, wrong
}

// polygons closes any ring that was left open.
func (s *shape) polygons() (polygons orb.MultiPolygon, wrong string) {
	if !s.isPolygon() {
		return nil, "outline_missing"
	}
	wrong = s.parts(func(c *cursor) {
		var polygon orb.Polygon
		for c.require(c.take('[')); c.more(); {
			ring := orb.Ring(c.line(nil))
			if len(ring) > 0 && ring[0] != ring[len(ring)-1] {
				ring = append(ring, ring[0])
			}
			c.require(len(ring) >= 4)
			polygon = append(polygon, ring)
		}
		c.require(len(polygon) > 0)
		polygons = append(polygons, polygon)
	})
	return polygons, wrong
}
