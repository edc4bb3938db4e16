package intake

import (
	"cmp"
	"strconv"
	"strings"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// tags are the OpenStreetMap tags of a line that matter to a bus or a child.
type tags struct {
	name, highway, service, junction, motorroad string
	oneway, foot                                string
	// driving has the tags that say which vehicles may pass, or how fast.
	driving        locality.Tags
	walking        walkingTags
	tunnel, bridge string
	speed          string
	pavement       locality.Pavement
	// otherThing is true if a tag says that the line is a river, a railway or the like.
	otherThing bool
	isFerry    bool
	layer      string
	// values are the figures for collection rounds.
	values map[string]string
	// foreign is true if there is a property that is not read. graphEdge and fromOSM are true if
	// one shows the line to be an edge of a routing graph, or to come from OpenStreetMap.
	foreign, graphEdge, fromOSM bool
}

func (c *collector) readTags(r *record) (t tags) {
	for _, p := range r.properties {
		if p.value.isNull() {
			continue
		}
		switch string(p.name) {
		case "name":
			t.name = c.intern(p.value)
		case "sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right":
			if t.pavement != locality.PavementPresent {
				t.pavement = pavementOf(c.intern(p.value))
			}
		case "waterway", "railway", "building", "barrier", "natural", "landuse", "boundary", "power", "aeroway",
			"aerialway", "man_made", "piste:type", "leisure", "area:highway", "abandoned:highway", "disused:highway", "proposed:highway",
			"planned:highway", "construction:highway", "razed:highway", "demolished:highway", "removed:highway", "was:highway",
			"abandoned:railway", "disused:railway":
			t.otherThing = t.otherThing || isSet(strings.ToLower(c.intern(p.value)))
		case "population", "clinics", "special_sources", "message":
			if t.foreign = true; c.holdsBackNew() {
				c.offer(string(p.name))
				break
			}
			fallthrough
		case "collect", "houses", "flats", "shops", "sides", "on_foot", "load_kg", "load_kg_low", "load_kg_high",
			"load_kg_per_km", "load_kg_per_km_low", "load_kg_per_km_high":
			if t.values == nil {
				t.values = map[string]string{}
			}
			t.values[c.intern(textValue(string(p.name)))] = c.intern(p.value)
		case "route":
			// In a city's file this is a road's number.
			route := c.intern(p.value)
			t.isFerry, t.otherThing = route == locality.Ferry, t.otherThing || among(route, "ski piste pipeline power canoe railway train tram")
		case "u", "reversed", "osmid":
			t.graphEdge = true
		case "osm_id":
			t.fromOSM = true
		case "kind", "id", "@id", "footway", "cycleway", "path":
		default:
			if slot := t.slot(p.name); slot != nil {
				*slot = strings.ToLower(c.intern(p.value))
			} else if osmfile.IsDrivingKey(string(p.name)) {
				t.driving = append(t.driving, [2]string{c.internKey(p.name), strings.ToLower(c.intern(p.value))})
			} else {
				t.foreign = true
			}
		}
	}
	if t.isFerry {
		t.highway = locality.Ferry
	}
	return t
}

func (c *collector) internKey(name []byte) string {
	key, known := c.texts[string(name)]
	if !known {
		key = string(name)
		c.texts[key] = key
	}
	return key
}

func (t *tags) slot(name []byte) *string {
	switch string(name) {
	case "highway":
		return &t.highway
	case "layer":
		return &t.layer
	case "service":
		return &t.service
	case "junction":
		return &t.junction
	case "motorroad":
		return &t.motorroad
	case "oneway":
		return &t.oneway
	case "foot":
		return &t.foot
	case "tunnel":
		return &t.tunnel
	case "bridge":
		return &t.bridge
	case "maxspeed":
		return &t.speed
	}
	return t.walking.slot(name)
}

// street gives all but the line, and reports whether the direction was understood.
func (t *tags) street() (street locality.Street, understood bool) {
	class := cmp.Or(t.highway, "residential")
	street = locality.Street{
		Name: t.name, Class: class, Pavement: t.pavement, Values: t.values,
		Tunnel: isSet(t.tunnel), Bridge: isSet(t.bridge),
		Roundabout:  t.junction == "roundabout" || t.junction == "circular",
		Motorway:    class == "motorway" || class == "motorway_link" || isSet(t.motorroad),
		Crossing:    isPath(class) && t.isMarkedCrossing(),
		MaxSpeedKmh: speedKmh(t.speed),
	}
	if t.layer != "" {
		// A value that is no number leaves the street on the ground.
		layer, _ := strconv.ParseInt(t.layer, 10, 8)
		street.Layer = int8(layer)
	}
	t.describeForWalkers(&street)
	understood = t.describeForBuses(&street)
	return street, understood
}

func isSet(tag string) bool {
	switch tag {
	case "", "no", "false", "0", "f", "n", "não", "nao", "none", "nan":
		return false
	}
	return true
}

// isClass is true of OpenStreetMap's values of "highway" for lines.
func isClass(class string) bool {
	switch strings.TrimSuffix(class, "_link") {
	case "motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential", "living_street", "road",
		"busway", "bus_guideway", "service", "track", "services", "rest_area", "escape", "emergency_bay", locality.Ferry:
		return true
	}
	return isPath(class) || isOutOfUse(class)
}

// isPath is true of the classes that are made for people and never driven.
func isPath(class string) bool {
	switch class {
	case "footway", "path", "steps", "cycleway", "pedestrian", "bridleway", "corridor", "platform", "elevator":
		return true
	}
	return false
}

func isOutOfUse(class string) bool {
	switch class {
	case "construction", "proposed", "planned", "raceway", "abandoned", "disused", "discontinued", "razed", "no":
		return true
	}
	return false
}

// permitted follows access tags from the most specific to the most general. It passes over values
// that it does not know.
func permitted(otherwise bool, values ...string) bool {
	for _, value := range values {
		if value == "" {
			continue
		}
		first, _, _ := strings.Cut(value, ";")
		switch first {
		case "yes", "designated", "official", "permissive", "destination":
			return true
		case "no", "private", "customers", "delivery", "agricultural", "forestry", "emergency", "emergency_access",
			"restricted", "military", "permit", "use_sidepath":
			return false
		}
	}
	return otherwise
}

func speedKmh(tag string) float32 {
	number, unit := osmfile.Quantity(tag)
	switch {
	case unit == "mph":
		return number * units.KmPerMile
	case unit == "walk":
		return 7
	case strings.HasSuffix(unit, ":urban"):
		return 50
	case strings.HasSuffix(unit, ":rural"):
		return 90
	}
	return number
}
