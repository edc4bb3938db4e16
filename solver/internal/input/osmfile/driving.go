package osmfile

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
)

// BusKeys and MotorKeys are the access keys that bind a school bus, the most specific first.
var (
	BusKeys   = []string{"school_bus", "bus", "psv"}
	MotorKeys = []string{"motorcar", "motor_vehicle", "vehicle", "access"}
)

// Conditional ends the key of a tag that holds only at times.
const Conditional = ":conditional"

// IsDrivingKey reports whether a key says which vehicles may pass, or how fast.
func IsDrivingKey(key string) bool {
	first, rest, _ := strings.Cut(strings.TrimSuffix(key, Conditional), ":")
	switch first {
	case "school_bus", "bus", "psv", "motorcar", "motor_vehicle", "vehicle", "access":
		return rest == "" || rest == "forward" || rest == "backward"
	case "oneway", "maxheight", "maxwidth", "maxlength", "maxweight", "maxweightrating", "maxaxleload":
		switch rest {
		case "", "forward", "backward", "physical", "school_bus", "bus", "psv", "motor_vehicle":
			return true
		}
	case "width", "surface", "smoothness", "tracktype", "impassable", "ice_road", "winter_road", "seasonal", "ferry",
		"duration", "interval", "wait", "open_to":
		return key == first
	}
	return false
}

// LimitsOf gives the largest bus that may pass. A limit for one direction is kept in both, unless
// the way is driven only in the other.
func LimitsOf(tags locality.Tags, forward, backward bool) (most locality.Size) {
	// Two thirds of a bus rest on its rear axle.
	const weightPerAxleLoad = 1.5
	for _, tag := range tags {
		key, variant, _ := strings.Cut(tag[0], ":")
		if !strings.HasPrefix(key, "max") && key != "width" || strings.HasSuffix(tag[0], Conditional) ||
			variant == "forward" && !forward && backward || variant == "backward" && !backward && forward {
			continue
		}
		// A sign for buses replaces the general one, but makes no bridge higher.
		value := tags.Get(tag[0])
		if variant != "physical" {
			value = cmp.Or(tags.Get(key+":school_bus"), tags.Get(key+":bus"), tags.Get(key+":psv"), value)
		}
		var limit locality.Size
		switch key {
		case "maxheight":
			limit.HeightM = sizeM(value)
		case "maxwidth", "width":
			limit.WidthM = sizeM(value)
		case "maxlength":
			limit.LengthM = sizeM(value)
		case "maxweight", "maxweightrating":
			limit.WeightT = weightT(value)
		case "maxaxleload":
			limit.WeightT = weightT(value) * weightPerAxleLoad
		}
		most = most.Tighter(limit)
	}
	return most
}

// GateStopsBuses reads the tags of a barrier, sizes aside. A gate is open unless they say otherwise.
func GateStopsBuses(tag func(key string) string) bool {
	open := false
	switch tag("barrier") {
	case "gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate", "entrance", "cattle_grid", "toll_booth",
		"border_control", "sally_port", "kerb", "bus_trap", "sump_buster", "checkpoint":
		open = true
	case "height_restrictor", "arch":
		// One of unknown height is there to keep out the likes of a bus.
		open = sizeM(cmp.Or(tag("maxheight"), tag("maxheight:physical"))) > 0
	}
	return !passes(tag, passes(tag, open && tag("locked") != "yes", MotorKeys...), BusKeys...)
}

// gateTerms completes a barrier with its limits, and keeps its tags if some hold only at times.
func gateTerms(b *locality.Barrier, tag func(key string) string) {
	var tags locality.Tags
	timed := false
	for key := range strings.FieldsSeq("barrier locked school_bus bus psv motorcar motor_vehicle vehicle access " +
		"maxheight maxheight:physical maxwidth maxwidth:physical width maxlength maxweight maxweightrating maxweight:bus maxaxleload") {
		for _, key := range [...]string{key, key + Conditional} {
			if value := tag(key); value != "" {
				tags, timed = append(tags, [2]string{key, strings.ToLower(value)}), timed || strings.HasSuffix(key, Conditional)
			}
		}
	}
	if b.Limits = LimitsOf(tags, true, true); timed {
		b.Tags = tags
	}
}

// AddDrivingPoint keeps a point if it is a railway crossing or a place to turn round.
func AddDrivingPoint(to *locality.DrivingPoints, tag func(key string) string, at orb.Point) bool {
	switch highway := tag("highway"); {
	case tag("railway") == "level_crossing" && tag("disused") != "yes" && tag("abandoned") != "yes":
		to.RailCrossings = append(to.RailCrossings, at)
	case highway == "turning_circle" || highway == "turning_loop":
		to.TurningPlaces = append(to.TurningPlaces, at)
	default:
		return false
	}
	return true
}

// Quantity splits the first value of a tag into its number, 0 if it has none, and what follows.
func Quantity(tag string) (number float32, unit string) {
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

func sizeM(tag string) float32 {
	const metresPerInch = 0.0254
	number, unit := Quantity(tag)
	for _, feet := range []string{"'", "ft", "feet"} {
		if rest, found := strings.CutPrefix(unit, feet); found {
			inches, _ := Quantity(strings.TrimSpace(rest))
			return (float32(number*12) + inches) * metresPerInch
		}
	}
	if unit == "cm" {
		return number / 100
	}
	return number
}

func weightT(tag string) float32 {
	number, unit := Quantity(tag)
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
