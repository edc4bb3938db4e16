package intake

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// describeForBuses reports whether the direction was understood.
func (t *tags) describeForBuses(street *locality.Street) (understood bool) {
	tags := t.driving
	if t.oneway != "" {
		tags = append(slices.Clip(tags), [2]string{"oneway", t.oneway})
	}
	if t.service != "" {
		tags = append(slices.Clip(tags), [2]string{"service", t.service})
	}
	understood = readAccess(street, tags)
	if isPath(street.Class) || isOutOfUse(street.Class) {
		return understood
	}
	street.RoughKmh = roughKmh(tags)
	var terms locality.Terms
	if street.Class == "busway" || t.service == "bus" || slices.ContainsFunc(tags, isUnsettled) {
		terms.Tags = append(locality.Tags{}, tags...)
	}
	if street.Class == locality.Ferry {
		street.Motorway, street.Walkable = true, false
		terms.CrossingS, terms.WaitS = durationS(tags.Get("duration")), cmp.Or(durationS(tags.Get("wait")), durationS(tags.Get("interval"))/2)
	}
	if terms.Tags != nil || terms.CrossingS+terms.WaitS > 0 {
		street.Terms = new(terms)
	}
	if to := tags.Get("open_to"); to != "" {
		openAsTagged(street, to)
	}
	return understood
}

// isUnsettled is true of a tag whose meaning depends on the hour, the job or a setting.
func isUnsettled(tag [2]string) bool {
	return strings.HasSuffix(tag[0], osmfile.Conditional) || strings.Contains(tag[0], "bus") || strings.Contains(tag[0], "psv")
}

func openAsTagged(street *locality.Street, openTo string) {
	if to := splitAtAny(openTo, ",;"); to != nil {
		// On a public street the tag keeps the others out.
		forward, backward := street.Forward, street.Backward
		street.Forward, street.Backward = false, false
		if street.Open(to); forward || backward {
			street.Forward, street.Backward = forward, backward
		}
	}
}

// readAccess sets where and in which size a bus may drive a street of a known class, and reports whether the direction was understood.
func readAccess(street *locality.Street, tags locality.Tags) (understood bool) {
	street.Forward, street.Backward, street.Closure, understood = false, false, 0, true
	if !isPath(street.Class) && !isOutOfUse(street.Class) && tags.Get("smoothness") != "impassable" && !isSet(tags.Get("impassable")) {
		public := isPublic(street.Class, tags)
		forward, backward, known := directions(street, tags)
		street.Forward, street.Backward = mayDrive(tags, ":forward", public, forward), mayDrive(tags, ":backward", public, backward)
		understood = known || !mayDrive(tags, "", public, true)
		switch {
		case street.Forward || street.Backward:
			street.ServeOnly = tags.Get("service") == "alley" || deciding(tags, "", osmfile.BusKeys, osmfile.MotorKeys) == "destination"
		case street.Class == "track" && forward && backward && !isSeasonal(tags) && mayDrive(tags, "", true, true):
			street.Closure = locality.ClosedTrack
		case forward && backward:
			street.Closure = locality.ClosedRoad
		}
	}
	street.SetLimits(osmfile.LimitsOf(tags, street.Forward, street.Backward))
	return understood
}

// isPublic is true of a road that any motor vehicle may drive all the year, unless access tags say otherwise.
func isPublic(class string, tags locality.Tags) bool {
	if isSeasonal(tags) {
		return false
	}
	switch strings.TrimSuffix(class, "_link") {
	case "motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential", "living_street", "road", "busway":
		return true
	case "service":
		// Every other kind is a drive, a parking aisle, a taxi rank or the like.
		service := tags.Get("service")
		return service == "" || service == "alley" || service == "bus"
	case locality.Ferry:
		// Many ferries carry only people.
		carries := tags.Get("ferry")
		return isClass(carries) && !isPath(carries) || deciding(tags, "", osmfile.MotorKeys[:3]) != ""
	}
	return false
}

func isSeasonal(tags locality.Tags) bool {
	return isSet(tags.Get("ice_road")) || isSet(tags.Get("winter_road")) || isSet(tags.Get("seasonal"))
}

// deciding gives the first known access value among the keys. Each key is outranked by its form for a direction.
func deciding(tags locality.Tags, direction string, keys ...[]string) string {
	// Most streets have no such key, and a city has many streets.
	if !slices.ContainsFunc(tags, func(tag [2]string) bool { return tag[0] != "oneway" && tag[0] != "surface" && tag[0] != "service" }) {
		return ""
	}
	for _, list := range keys {
		for _, key := range list {
			for _, value := range [...]string{tags.Get(key + direction), tags.Get(key)} {
				if value != "" && permitted(true, value) == permitted(false, value) {
					return value
				}
			}
		}
	}
	return ""
}

// mayDrive is for one direction, which is with the flow of traffic or against it.
func mayDrive(tags locality.Tags, direction string, public, withFlow bool) bool {
	forBuses := deciding(tags, direction, osmfile.BusKeys)
	if !withFlow {
		return permitted(false, forBuses) && slices.ContainsFunc(osmfile.BusKeys, func(key string) bool { return permitted(false, tags.Get(key+direction)) })
	}
	return permitted(public && permitted(true, deciding(tags, direction, osmfile.MotorKeys)), forBuses)
}

func directions(street *locality.Street, tags locality.Tags) (forward, backward, understood bool) {
	forBuses := cmp.Or(tags.Get("oneway:school_bus"), tags.Get("oneway:bus"), tags.Get("oneway:psv"), tags.Get("oneway:motor_vehicle"))
	if forBuses == "no" {
		return true, true, true
	}
	oneway := tags.Get("oneway")
	if oneway == "" && (street.Roundabout || strings.HasPrefix(street.Class, "motorway")) {
		oneway = "yes"
	}
	if oneway == "" || oneway == "no" || oneway == "false" || oneway == "0" {
		oneway = forBuses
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

// roughKmh gives the most that a bus makes on the road's surface, or 0.
func roughKmh(tags locality.Tags) (kmh uint8) {
	for _, tag := range tags {
		var most uint8
		if tag[0] != "surface" && tag[0] != "smoothness" && tag[0] != "tracktype" {
			continue
		}
		switch first, _, _ := strings.Cut(tag[1], ";"); first {
		case "compacted", "fine_gravel", "intermediate":
			most = 50
		case "gravel", "unpaved", "pebblestone", "sett", "bad", "grade2":
			most = 30
		case "dirt", "earth", "ground", "cobblestone", "unhewn_cobblestone", "grade3":
			most = 22
		case "sand", "grass", "rock", "very_bad", "grade4":
			most = 15
		case "mud", "horrible", "grade5":
			most = 10
		case "very_horrible":
			most = 5
		}
		kmh = cmp.Or(min(kmh, most), kmh, most)
	}
	return kmh
}

// durationS reads minutes, "hh:mm", "hh:mm:ss" or "pt1h30m". It gives 0 for anything else, and for more than half a day.
func durationS(text string) int32 {
	const mostS = 12 * 3600
	seconds := 0.0
	if rest, isISO := strings.CutPrefix(text, "pt"); isISO {
		for i, unit := range [...]string{"h", "m", "s"} {
			if number, after, found := strings.Cut(rest, unit); found {
				n, _ := strconv.ParseFloat(number, 64)
				seconds, rest = seconds+float64(n*[...]float64{3600, 60, 1}[i]), after
			}
		}
	} else if parts := strings.Split(strings.TrimSuffix(text, "min"), ":"); len(parts) <= 3 {
		unitS := [...]float64{60, 3600, 3600}[len(parts)-1]
		for _, part := range parts {
			n, _ := strconv.ParseFloat(strings.TrimSpace(part), 64)
			seconds, unitS = seconds+float64(n*unitS), unitS/60
		}
	}
	if seconds > 0 && seconds <= mostS {
		return int32(seconds)
	}
	return 0
}
