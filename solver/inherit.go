package solver

import (
	"reflect"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// inherit takes over an earlier task's street network and its judge's indexes, if nothing that
// they were made from has changed. In a city they take seconds to make.
func (t *schoolTask) inherit(earlier *schoolTask) {
	if earlier == nil || earlier.builtNetwork == nil || !reflect.DeepEqual(networkInputs(t.district), networkInputs(earlier.district)) {
		return
	}
	t.builtNetwork = earlier.builtNetwork
	if earlier.builtJudge != nil {
		t.builtJudge = earlier.builtJudge.For(t.district)
	}
}

// networkInputs gives all of a district that its street network may depend on.
func networkInputs(d *locality.District) []any {
	var yards []orb.Point
	for _, school := range d.Schools {
		yards = append(yards, school.At)
	}
	for i, bus := range d.Buses {
		if i == 0 || bus.At != d.Buses[i-1].At {
			yards = append(yards, bus.At)
		}
	}
	return []any{intake.StreetRules(d.Rules), yards, d.Vehicles(), d.Hazards, d.Areas, d.StreetFeatures, d.Streets}
}
