//go:build !core

package osmfile

import (
	"cmp"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"example.com/schoolrun/solver/model"
)

// barrierOf takes a gate to be open unless its tags say otherwise.
func barrierOf(tags osm.Tags, at orb.Point) model.Barrier {
	buses, walkers := false, true
	switch tags.Find("barrier") {
	case "", "no":
		return model.Barrier{}
	case "gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate", "entrance", "cattle_grid", "toll_booth",
		"border_control", "sally_port", "kerb", "bus_trap", "sump_buster", "checkpoint":
		buses = true
	case "fence", "wall", "hedge", "ditch", "retaining_wall":
		walkers = false
	}
	// A beam or a post is walked round, whoever may drive there.
	switch tags.Find("barrier") {
	case "lift_gate", "swing_gate", "bollard", "block", "chain", "bus_trap", "sump_buster":
	default:
		walkers = passes(tags, walkers, "access") && tags.Find("locked") != "yes"
	}
	buses = passes(tags, buses && tags.Find("locked") != "yes", "motorcar", "motor_vehicle", "vehicle", "access")
	return model.Barrier{At: at, StopsBuses: !passes(tags, buses, "bus", "psv"), StopsWalkers: !passes(tags, walkers, "foot")}
}

// passes goes by the first of the keys that has a value.
func passes(tags osm.Tags, otherwise bool, keys ...string) bool {
	for _, key := range keys {
		switch first, _, _ := strings.Cut(tags.Find(key), ";"); first {
		case "", "unknown":
		case "yes", "designated", "official", "permissive", "destination":
			return true
		default:
			return false
		}
	}
	return otherwise
}

func isMarkedCrossing(tags osm.Tags) bool {
	highway := tags.Find("highway")
	switch kind := tags.Find("crossing"); {
	case highway != "crossing" && (highway != "traffic_signals" || kind == ""):
		return false
	case kind == "traffic_signals" || tags.Find("crossing:signals") == "yes":
		return true
	default:
		return kind != "no" && kind != "unmarked" && kind != "informal" && tags.Find("crossing:markings") != "no"
	}
}

// addressesOf gives one address for each number of a house.
func addressesOf(tags osm.Tags, at orb.Point) (addresses []model.AddressPoint) {
	const mostNumbers = 20
	street := strings.ToValidUTF8(cmp.Or(tags.Find("addr:street"), tags.Find("addr:place")), "\ufffd")
	for number := range strings.SplitSeq(strings.ToValidUTF8(tags.Find("addr:housenumber"), "\ufffd"), ";") {
		if number = strings.TrimSpace(number); number != "" && street != "" && len(addresses) < mostNumbers {
			addresses = append(addresses, model.AddressPoint{Street: street, Number: number, At: at})
		}
	}
	return addresses
}
