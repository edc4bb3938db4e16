package intake

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/limit"
	"example.com/schoolrun/solver/model"
)

// pointsPerBlock is the size of the arrays that streets' lines share.
const pointsPerBlock = 1 << 14

// collector sorts the records of one file into streets and places.
type collector struct {
	parsed *Parsed
	// reading holds the user's answers, by the keys of guesses.
	reading map[string]string
	scratch []byte
	isPlan  bool
	// Features left out without a problem of their own.
	empty, kindless int
	// projected counts the lines that are not in degrees.
	projected int
	// block is the array that the next line is added to.
	block []orb.Point
	// texts holds one copy of each street name and tag value.
	texts map[string]string
}

func newCollector(name string) *collector {
	return &collector{parsed: &Parsed{Summary: Summary{Name: name}, tables: &tableState{}}, texts: map[string]string{}}
}

func (c *collector) skip(at model.Source, why model.Message) {
	c.parsed.Summary.Skipped++
	c.parsed.problems.warn(at, why)
}

func (c *collector) add(r *record) {
	switch kind := strings.ToLower(c.intern(r.get("kind"))); kind {
	case kindSchool, kindPupil, kindStop, kindBus:
		if !slices.Contains(splitList(c.reading["skip"]), kind) {
			c.keepOriginal(kind, r)
			c.addPlace(kind, r)
		}
	case "hazard":
		c.addHazard(r)
	case "area":
		c.addArea(r)
	case "run", "visit", "unserved":
		c.isPlan = true
	default:
		c.addOther(r, kind)
	}
}

func (c *collector) addPlace(kind string, r *record) {
	switch kind {
	case kindSchool:
		c.addSchool(r)
	case kindPupil:
		c.addPupil(r)
	case kindStop:
		c.addStop(r)
	case kindBus:
		c.addFleet(r)
	}
}

func (c *collector) addOther(r *record, kind string) {
	switch {
	case kind != "" && kind != "street" && (!r.shape.isLine() || r.get("highway").isNull()):
		// A misspelt hazard must not become a street.
		c.skip(r.source, message("kind_unknown", model.Values{"kind": excerpt(kind)}))
	case !r.shape.given:
		c.empty++
	case r.shape.isLine():
		c.addStreet(r)
	default:
		c.kindless++
	}
}

func (c *collector) intern(v value) string {
	if v.isNull() {
		return ""
	}
	text, known := c.texts[string(v)]
	if !known {
		text = v.text()
		c.texts[string(v)] = text
	}
	return text
}

func (c *collector) addStreet(r *record) {
	t := c.readTags(r)
	if t.highway == "" && t.otherThing {
		c.kindless++
		return
	}
	street, understood := t.street()
	p := c.parsed
	first := len(p.streets)
	wrong := r.shape.parts(func(cursor *cursor) {
		street.Line = c.readLine(cursor)
		if len(p.streets) == cap(p.streets) {
			// Doubling copies far less than append's own growth.
			p.streets = slices.Grow(p.streets, len(p.streets)+1)
		}
		p.streets = append(p.streets, street)
	})
	if wrong != "" {
		p.streets = p.streets[:first]
		if wrong == notLonLat {
			c.projected++
		}
		c.skip(r.source, message("street_skipped", nil))
		return
	}
	if !understood {
		p.problems.warn(r.source, message("oneway_unknown", model.Values{"value": excerpt(t.oneway)}))
	}
	p.Summary.OpenStreetMap = p.Summary.OpenStreetMap || t.highway != "" && r.get("kind").isNull()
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

func (c *collector) finish() *Parsed {
	p, s := c.parsed, &c.parsed.Summary
	switch {
	case c.isPlan:
		return refused(s.Name, message("file_is_plan", nil))
	case c.projected > len(p.streets):
		return refused(s.Name, message("file_not_degrees", nil))
	case s.Pupils > limit.Pupils || s.Buses > limit.Buses:
		return refused(s.Name, limit.TooManyPlaces())
	}
	for i := range p.streets {
		if street := &p.streets[i]; street.Forward || street.Backward {
			bound := street.Line.Bound()
			if p.extent == nil {
				p.extent = new(bound)
			}
			*p.extent = p.extent.Union(bound)
		}
	}
	if len(p.streets) > 0 {
		p.memo = &streetMemo{}
	}
	s.Streets, s.Schools, s.Stops = len(p.streets), len(p.schools), len(p.stops)
	s.Hazards, s.Areas, s.Settings = len(p.hazards), len(p.areas), len(p.settings)
	s.Skipped += c.empty + c.kindless
	file := model.Source{File: s.Name}
	if c.empty > 0 {
		p.problems.warn(file, message("features_skipped", model.Values{"count": c.empty}))
	}
	if c.kindless > 0 {
		p.problems.warn(file, message("features_without_kind", model.Values{"count": c.kindless}))
	}
	if *s == (Summary{Name: s.Name}) && len(p.problems.kept) == 0 {
		p.problems.warn(file, message("file_without_features", nil))
	}
	return p
}
