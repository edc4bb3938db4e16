package intake

import (
	"cmp"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/streets/locality"
)

// tags are the OpenStreetMap tags of a line that matter to a bus or a child.
type tags struct {
	name, highway, service, junction, motorroad string
	oneway, onewayBus, onewayPSV                string
	access, vehicle, motorVehicle, motorcar     string
	psv, bus, foot                              string
	walking                                     walkingTags
	tunnel, bridge                              string
	speed, height, width, length, weight        string
	pavement                                    locality.Pavement
	// otherThing is true if a tag says that the line is a river, a railway or the like.
	otherThing bool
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
		case "waterway", "railway", "building", "barrier", "natural", "landuse", "boundary", "power", "aeroway":
			t.otherThing = t.otherThing || isSet(strings.ToLower(c.intern(p.value)))
		case "collect", "houses", "flats", "shops", "sides", "on_foot", "load_kg", "load_kg_low", "load_kg_high",
			"load_kg_per_km", "load_kg_per_km_low", "load_kg_per_km_high":
			if t.values == nil {
				t.values = map[string]string{}
			}
			t.values[c.intern(textValue(string(p.name)))] = c.intern(p.value)
		case "u", "reversed", "osmid":
			t.graphEdge = true
		case "osm_id":
			t.fromOSM = true
		case "kind", "id", "@id", "footway", "cycleway", "path":
		default:
			if slot := t.slot(p.name); slot != nil {
				*slot = strings.ToLower(c.intern(p.value))
			} else {
				t.foreign = true
			}
		}
	}
	return t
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
	case "oneway:bus":
		return &t.onewayBus
	case "oneway:psv":
		return &t.onewayPSV
	case "access":
		return &t.access
	case "vehicle":
		return &t.vehicle
	case "motor_vehicle":
		return &t.motorVehicle
	case "motorcar":
		return &t.motorcar
	case "psv":
		return &t.psv
	case "bus":
		return &t.bus
	case "foot":
		return &t.foot
	case "tunnel":
		return &t.tunnel
	case "bridge":
		return &t.bridge
	case "maxspeed":
		return &t.speed
	case "maxheight":
		return &t.height
	case "maxwidth":
		return &t.width
	case "maxlength":
		return &t.length
	case "maxweight":
		return &t.weight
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
		MaxSpeedKmh: speedKmh(t.speed), MaxWeightT: weightT(t.weight),
		MaxHeightM: sizeM(t.height), MaxWidthM: sizeM(t.width), MaxLengthM: sizeM(t.length),
	}
	if t.layer != "" {
		// A value that is no number leaves the street on the ground.
		layer, _ := strconv.ParseInt(t.layer, 10, 8)
		street.Layer = int8(layer)
	}
	t.describeForWalkers(&street)
	if !t.drivable(class) {
		return street, true
	}
	street.Forward, street.Backward, understood = t.directions(&street)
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
		"busway", "bus_guideway", "service", "track", "services", "rest_area", "escape", "emergency_bay":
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

func (t *tags) drivable(class string) bool {
	if isPath(class) || isOutOfUse(class) {
		return false
	}
	public := false
	switch strings.TrimSuffix(class, "_link") {
	case "motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential",
		"living_street", "road", "busway":
		public = true
	case "service":
		// Every other kind is a drive, a parking aisle, a taxi rank or the like.
		public = t.service == "" || t.service == "alley" || t.service == "bus"
	}
	return permitted(public && permitted(true, t.motorcar, t.motorVehicle, t.vehicle, t.access), t.bus, t.psv)
}

func (t *tags) directions(street *locality.Street) (forward, backward, understood bool) {
	if t.onewayBus == "no" || t.onewayPSV == "no" {
		return true, true, true
	}
	oneway := t.oneway
	if oneway == "" && (street.Roundabout || strings.HasPrefix(street.Class, "motorway")) {
		oneway = "yes"
	}
	if oneway == "" || oneway == "no" || oneway == "false" || oneway == "0" {
		oneway = cmp.Or(t.onewayBus, t.onewayPSV)
	}
	switch oneway {
	case "", "false", "0", "alternating":
		return true, true, true
	case "yes", "true", "1":
		return true, false, true
	case "-1", "reverse":
		return false, true, true
	}
	// A street whose direction changes, by the hour or along its length, cannot be relied on.
	return false, false, oneway == "reversible" || strings.Contains(oneway, ";")
}

// quantity splits the first value of a tag into its number, 0 if it has none, and what follows.
func quantity(tag string) (number float32, unit string) {
	if tag == "" {
		return 0, ""
	}
	tag, _, _ = strings.Cut(tag, ";")
	unit = strings.TrimLeft(tag, "0123456789.,")
	digits := tag[:len(tag)-len(unit)]
	// A comma before three digits groups thousands; any other is a decimal mark.
	comma := "."
	if len(digits)-strings.LastIndexByte(digits, ',') == len(",000") {
		comma = ""
	}
	parsed, err := strconv.ParseFloat(strings.ReplaceAll(digits, ",", comma), 32)
	if err != nil || parsed > 1e6 {
		parsed = 0
	}
	return float32(parsed), strings.TrimSpace(unit)
}

func speedKmh(tag string) float32 {
	number, unit := quantity(tag)
	switch {
	case unit == "mph":
		return number * 1.609344
	case unit == "walk":
		return 7
	case strings.HasSuffix(unit, ":urban"):
		return 50
	case strings.HasSuffix(unit, ":rural"):
		return 90
	}
	return number
}

func sizeM(tag string) float32 {
	const metresPerInch = 0.0254
	number, unit := quantity(tag)
	for _, feet := range []string{"'", "ft", "feet"} {
		if rest, found := strings.CutPrefix(unit, feet); found {
			inches, _ := quantity(strings.TrimSpace(rest))
			return (float32(number*12) + inches) * metresPerInch
		}
	}
	if unit == "cm" {
		return number / 100
	}
	return number
}

func weightT(tag string) float32 {
	number, unit := quantity(tag)
	switch unit {
	case "kg":
		return number / 1000
	case "st":
		return number * 0.907185
	case "lbs", "lb":
		return number * 0.000453592
	}
	return number
}
