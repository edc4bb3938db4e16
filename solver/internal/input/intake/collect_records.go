package intake

import (
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/model"
)

// The places of collection are kept as they are written, and read only by that job: what is wrong
// with them is nothing to a school.

func isCollectionKind(kind string) bool {
	return kind == model.KindZone || kind == model.KindCollectionPoint || kind == model.KindTruck || kind == model.KindDump || kind == model.KindTask
}

// zoneOutline is the polygon of a zone, or one with no kind, which may be taken for a zone.
type zoneOutline struct {
	model.Area
	wrong string
	// kindless holds the properties of a polygon with no kind.
	kindless *original
	// line is in its place for the edit of a street.
	line orb.LineString
}

func (c *collector) addCollectionPlace(kind string, r *record) {
	if c.parsed.Summary.Collection++; c.parsed.Summary.Collection > limit.Buses {
		c.excess = new(limit.TooManyPlaces())
		return
	}
	c.keepOriginal(kind, r)
	if kind == model.KindZone {
		shape, wrong := r.shape.polygons()
		c.parsed.zones = append(c.parsed.zones, zoneOutline{Area: model.Area{Shape: shape, Source: r.source}, wrong: wrong})
	}
}

// keepKindlessZone remembers a polygon of a file that has no streets.
func (c *collector) keepKindlessZone(r *record) {
	const most = 1000
	p := c.parsed
	if _, isTold := c.reading[c.key("kind")]; isTold && (!c.holdsBackNew() || c.isToldZones()) || len(p.streets) > 0 || len(p.zones) >= most || !strings.HasSuffix(string(r.shape.kind), "Polygon") {
		return
	}
	if shape, wrong := r.shape.polygons(); wrong == "" {
		c.keepOriginal(model.KindZone, r)
		last := len(p.originals) - 1
		p.zones = append(p.zones, zoneOutline{Area: model.Area{Shape: shape, Source: r.source}, kindless: new(p.originals[last])})
		p.originals = p.originals[:last]
	}
}

func (c *collector) isToldZones() bool {
	return strings.EqualFold(c.reading[c.key("kind")], model.KindZone)
}

// outlineLayer counts a layer's polygons that have no kind, and gives the reading that would make them zones.
type outlineLayer struct {
	source model.Source
	key    string
	count  int
}

// noteOutline counts a polygon of which the user has said nothing.
func (c *collector) noteOutline() {
	layers := &c.parsed.outlineLayers
	if len(*layers) == 0 || (*layers)[len(*layers)-1].source != c.layerSource() {
		*layers = append(*layers, outlineLayer{source: c.layerSource(), key: c.key("kind")})
	}
	(*layers)[len(*layers)-1].count++
}
