package collect

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/model"
)

// settleZoneTrucks writes the trucks that each zone names as rounds name them, and warns of those that there are not.
func (w *Work) settleZoneTrucks() {
	w.Zones = slices.Clone(w.Zones)
	for i := range w.Zones {
		zone := &w.Zones[i]
		var known []string
		for _, given := range zone.Trucks {
			if name := w.truckMeant(given); name != "" {
				known = append(known, name)
			} else {
				w.warn(zone.Source, "collect_zone_truck_unknown", model.Values{"name": cmp.Or(zone.Name, zone.ID), "truck": given})
			}
		}
		zone.Trucks = slices.Compact(slices.Sorted(slices.Values(known)))
	}
}

// truckMeant gives the id of a kind or the name of one truck, or "".
func (w *Work) truckMeant(given string) string {
	for kind, truck := range w.Trucks {
		most := truck.Count
		if truck.Standard || w.Rules.ChooseFleet {
			most = math.MaxInt32
		}
		if mark := strings.LastIndexByte(given, '#'); strings.EqualFold(given, truck.ID) && most > 0 {
			return truck.ID
		} else if number, err := strconv.Atoi(given[mark+1:]); err == nil && mark > 0 && strings.EqualFold(given[:mark], truck.ID) && number >= 1 && number <= most {
			return w.truckName(int32(kind), number)
		}
	}
	return ""
}

// largestKg is the most that a truck of a zone takes.
func (w *Work) largestKg(zone *model.Zone) (mostKg int32) {
	for kind, count := range w.available() {
		id := w.Trucks[kind].ID
		isOfKind := func(name string) bool { return name == id || strings.HasPrefix(name, id+"#") }
		if count > 0 && (len(zone.Trucks) == 0 || slices.ContainsFunc(zone.Trucks, isOfKind)) {
			mostKg = max(mostKg, w.capacityKg(int32(kind)))
		}
	}
	return mostKg
}
