package osmfile

import "example.com/schoolrun/solver/internal/streets/locality"

// obstaclesQuery fetches what ObstacleOf and DangerAt read, given the box and the set of streets.
const obstaclesQuery = `(way["railway"~"^(rail|light_rail|narrow_gauge|subway)$"](%[2]s); way["barrier"~"^(wall|fence|city_wall)$"](%[2]s););
out geom qt;
(node(w.streets)["railway"~"^(level_)?crossing$"]; node(w.streets)["ford"];);
out qt;
`

func says(value string) bool { return value != "" && value != "no" }

// ObstacleOf says whether a line that is no street is in a walker's way. Trams share the street, and are not.
func ObstacleOf(tag func(key string) string) locality.Danger {
	switch tag("railway") {
	case "rail", "light_rail", "narrow_gauge", "subway":
		if !says(tag("bridge")) && !says(tag("tunnel")) && !says(tag("disused")) {
			return locality.DangerRailway
		}
	}
	switch tag("barrier") {
	case "wall", "fence", "city_wall":
		return locality.DangerWall
	}
	return ""
}

// DangerAt says whether a point of a street is a level crossing or a ford.
func DangerAt(tag func(key string) string) locality.Danger {
	switch railway := tag("railway"); {
	case (railway == "level_crossing" || railway == "crossing") && !says(tag("disused")):
		return locality.DangerRailway
	case says(tag("ford")) || tag("highway") == "ford":
		return locality.DangerFord
	}
	return ""
}

// IsMarkedCrossing reports whether a point is a pedestrian crossing with markings or signals.
func IsMarkedCrossing(tag func(key string) string) bool {
	highway := tag("highway")
	return (highway == "crossing" || highway == "traffic_signals") && HasMarkings(tag)
}

// HasMarkings reports whether a crossing is known to have markings or signals. One that says nothing has not.
func HasMarkings(tag func(key string) string) bool {
	switch tag("crossing") {
	case "no", "informal":
		return false
	case "traffic_signals", "pelican", "puffin", "toucan":
		return true
	case "unmarked":
		return says(tag("crossing:signals"))
	case "marked", "zebra", "uncontrolled":
		return tag("crossing:markings") != "no" || says(tag("crossing:signals"))
	}
	return says(tag("crossing:signals")) || says(tag("crossing:markings")) || says(tag("crossing_ref"))
}
