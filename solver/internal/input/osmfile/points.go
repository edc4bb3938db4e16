package osmfile

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
)

// BarrierOf says whom a point stops. A gate is open unless its tags say otherwise.
func BarrierOf(tag func(key string) string, at orb.Point) locality.Barrier {
	walkers := true
	switch tag("barrier") {
	case "", "no":
		return locality.Barrier{}
	case "fence", "wall", "hedge", "ditch", "retaining_wall":
		walkers = false
	}
	// A beam or a post is walked round, whoever may drive there.
	switch tag("barrier") {
	case "lift_gate", "swing_gate", "bollard", "block", "chain", "bus_trap", "sump_buster":
	default:
		walkers = passes(tag, walkers, "access") && tag("locked") != "yes"
	}
	b := locality.Barrier{At: at, StopsBuses: GateStopsBuses(tag), StopsWalkers: !passes(tag, walkers, "foot")}
	gateTerms(&b, tag)
	return b
}

// PostalOf reads the town, the quarter and the postcode of a house.
func PostalOf(tag func(key string) string) locality.Postal {
	return locality.Postal{
		Town: cmp.Or(tag("addr:city"), tag("addr:town")), Quarter: cmp.Or(tag("addr:suburb"), tag("addr:village"), tag("addr:hamlet")), Postcode: tag("addr:postcode"),
	}
}

// NumberStep gives by how much the numbers along an interpolation line differ, or 0 if it is none.
func NumberStep(tag func(key string) string) int {
	switch kind := tag("addr:interpolation"); kind {
	case "":
		return 0
	case "even", "odd":
		return 2
	case "all":
		return 1
	default:
		step, _ := strconv.Atoi(kind)
		return max(step, 0)
	}
}

// passes goes by the first of the keys that has a value.
func passes(tag func(key string) string, otherwise bool, keys ...string) bool {
	for _, key := range keys {
		switch first, _, _ := strings.Cut(tag(key), ";"); first {
		case "", "unknown":
		case "yes", "designated", "official", "permissive", "destination":
			return true
		default:
			return false
		}
	}
	return otherwise
}
