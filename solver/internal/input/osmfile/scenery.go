package osmfile

import (
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
)

// sceneryQuery fetches what SceneryOf and ExitOf read, given the box and the set of streets. Railways come
// with obstaclesQuery.
const sceneryQuery = `(wr["natural"~"^(water|coastline)$"](%[2]s); way["waterway"~"^(river|canal|stream|riverbank)$"](%[2]s);
wr["leisure"~"^(park|golf_course)$"](%[2]s); wr["landuse"~"^(reservoir|cemetery|recreation_ground|village_green)$"](%[2]s););
out geom qt;
(node["place"~"^(city|town|village|suburb|quarter|neighbourhood|hamlet)$"](%[2]s); node(w.streets)["highway"="motorway_junction"];);
out qt;
`

// SceneryOf gives the kind of scenery that something is, or none. What runs underground is not seen.
func SceneryOf(tag func(key string) string) (kind locality.SceneryKind, seen bool) {
	for _, key := range [...]string{"natural", "waterway", "railway", "leisure", "landuse", "place"} {
		value := tag(key)
		if value == "" {
			continue
		}
		switch key + "=" + value {
		case "natural=water", "waterway=riverbank", "landuse=reservoir":
			kind = locality.Water
		case "waterway=river", "waterway=canal":
			kind = locality.River
		case "waterway=stream", "natural=coastline":
			kind = locality.Stream
		case "railway=rail", "railway=light_rail", "railway=narrow_gauge", "railway=subway":
			kind = locality.Railway
		case "leisure=park", "leisure=golf_course", "landuse=cemetery", "landuse=recreation_ground", "landuse=village_green":
			kind = locality.Park
		case "place=city", "place=town", "place=village":
			kind = locality.Town
		case "place=suburb", "place=quarter", "place=neighbourhood", "place=hamlet":
			kind = locality.Quarter
		default:
			continue
		}
		return kind, tag("tunnel") == "" || tag("tunnel") == "no"
	}
	return "", false
}

// Shaped gives what can be drawn of scenery with these lines. An outline that does not close cannot be
// filled: that of water is still a shore.
func Shaped(kind locality.SceneryKind, name string, lines orb.MultiLineString) []locality.Scenery {
	if len(lines) == 0 {
		return nil
	}
	if kind.IsPlace() {
		if name == "" {
			return nil
		}
		return []locality.Scenery{{Kind: kind, Name: name, Lines: orb.MultiLineString{{lines.Bound().Center()}}}}
	}
	for _, line := range lines {
		switch isOpen := line[0] != line[len(line)-1]; {
		case len(line) < 2 || isOpen && kind == locality.Park:
			return nil
		case isOpen && kind == locality.Water:
			kind = locality.Stream
		}
	}
	return []locality.Scenery{{Kind: kind, Name: name, Lines: lines}}
}

// ExitOf gives the exit that a point is, if it is a numbered one.
func ExitOf(tag func(key string) string, at orb.Point) []locality.Exit {
	if tag("highway") != "motorway_junction" || tag("ref") == "" {
		return nil
	}
	return []locality.Exit{{At: at, Ref: tag("ref")}}
}
