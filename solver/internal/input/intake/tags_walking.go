package intake

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// walkingTags are the tags that say how dangerous a line is to a child.
type walkingTags struct {
	crossing, markings, signals, crossingRef string
	lanes, lanesForward, lanesBackward       string
	speedForward, speedBackward              string
	speedType, speedSource, speedZone, zone  string
	ford                                     string
}

func (w *walkingTags) slot(name []byte) *string {
	switch string(name) {
	case "crossing":
		return &w.crossing
	case "crossing:markings":
		return &w.markings
	case "crossing:signals":
		return &w.signals
	case "crossing_ref":
		return &w.crossingRef
	case "lanes":
		return &w.lanes
	case "lanes:forward":
		return &w.lanesForward
	case "lanes:backward":
		return &w.lanesBackward
	case "maxspeed:forward":
		return &w.speedForward
	case "maxspeed:backward":
		return &w.speedBackward
	case "maxspeed:type":
		return &w.speedType
	case "source:maxspeed":
		return &w.speedSource
	case "zone:maxspeed":
		return &w.speedZone
	case "zone:traffic":
		return &w.zone
	case "ford":
		return &w.ford
	}
	return nil
}

func (t *tags) describeForWalkers(street *locality.Street) {
	const mostLanes, mostKmh = 20, 250
	w := &t.walking
	street.Walkable, street.Wet = t.walkable(street), isSet(w.ford)
	number := func(text string) float32 {
		n, _ := osmfile.Quantity(text)
		return n
	}
	street.Lanes = uint8(min(mostLanes, max(highest(w.lanes, number), number(w.lanesForward)+number(w.lanesBackward))))
	kmh := cmp.Or(highest(t.speed, limitKmh), impliedKmh(w.speedType), impliedKmh(w.speedSource), impliedKmh(w.speedZone), impliedKmh(w.zone))
	street.TrafficKmh = uint8(min(mostKmh, max(kmh, highest(w.speedForward, limitKmh), highest(w.speedBackward, limitKmh))))
}

// highest reads a tag that may list several values.
func highest(tag string, read func(string) float32) (most float32) {
	for tag != "" {
		var value string
		value, tag, _ = strings.Cut(tag, ";")
		most = max(most, read(strings.TrimSpace(value)))
	}
	return most
}

func limitKmh(value string) float32 {
	const unlimitedKmh = 130
	if value == "none" {
		return unlimitedKmh
	}
	return cmp.Or(impliedKmh(value), speedKmh(value))
}

// impliedKmh reads a limit that follows from the kind of road, such as "de:rural" or "gb:nsl_single".
// Countries differ, but seldom by enough to change whether a child may walk there.
func impliedKmh(value string) float32 {
	if value == "" {
		return 0
	}
	country, kind, found := strings.Cut(value, ":")
	if !found {
		kind = value
	}
	switch kind {
	case "urban", "nsl_restricted":
		return 50
	case "rural", "trunk", "motorroad", "expressway":
		return 90
	case "national", "nsl", "nsl_single":
		return 96
	case "motorway", "nsl_dual":
		return 112
	case "living_street":
		return 20
	}
	if len(country) != len("de") || !found {
		return 0
	}
	zone := strings.TrimLeft(strings.TrimPrefix(kind, "zone"), ":")
	if country == "gb" || country == "uk" || country == "us" {
		zone += " mph"
	}
	return speedKmh(zone)
}

func (t *tags) walkable(street *locality.Street) bool {
	if isOutOfUse(street.Class) || strings.HasPrefix(street.Class, "motorway") {
		return false
	}
	ordinary := !street.Motorway && street.Class != "busway" && street.Class != "bus_guideway"
	return permitted(ordinary && permitted(true, t.driving.Get("access")), t.foot)
}

func (t *tags) isMarkedCrossing() bool {
	return osmfile.HasMarkings(func(key string) string { return *t.walking.slot([]byte(key)) })
}

func pavementOf(sidewalk string) locality.Pavement {
	switch sidewalk {
	case "both", "left", "right", "yes", "separate":
		return locality.PavementPresent
	case "no", "none":
		return locality.PavementAbsent
	}
	return locality.PavementUnknown
}

// addObstacle takes a line or an outline that is a railway, a wall or a fence.
func (c *collector) addObstacle(r *record) bool {
	danger := osmfile.ObstacleOf(func(key string) string { return strings.ToLower(c.intern(r.get(key))) })
	if danger == "" {
		return false
	}
	var lines []orb.LineString
	if r.shape.isPolygon() {
		polygons, _ := r.shape.polygons()
		for _, ring := range slices.Concat(polygons...) {
			lines = append(lines, orb.LineString(ring))
		}
	} else if r.shape.parts(func(cursor *cursor) { lines = append(lines, c.readLine(cursor)) }) != "" {
		return false
	}
	for _, line := range lines {
		c.parsed.features.Obstacles = append(c.parsed.features.Obstacles, locality.Obstacle{Danger: danger, Line: line})
	}
	return len(lines) > 0
}
