package check

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

// checkFleet finds a round whose truck the fleet lacks, or which the plan has twice.
func (t *roundsTrial) checkFleet(earlier []model.Round) {
	r, kind := t.round, t.trucks[t.round.Fleet]
	names, isNew := map[string]bool{r.Truck: true}, true
	for i := range earlier {
		other := &earlier[i]
		if other.Truck == r.Truck && (other.Zone == r.Zone || other.Fleet != r.Fleet) {
			kind = nil
		} else if isNew = isNew && other.Truck != r.Truck; other.Fleet == r.Fleet {
			names[other.Truck] = true
		}
	}
	if kind == nil || isNew && len(names) > kind.Count && !kind.Standard && !t.collection.Rules.ChooseFleet {
		t.fault("collect_fault_truck", nil)
	}
}

func (t *roundsTrial) zoneNamed(id string) *model.Zone {
	return cmp.Or(t.zones[id], &model.Zone{ID: id})
}

// checkCircuit holds a round to its zone's days and trucks.
func (t *roundsTrial) checkCircuit() {
	r, zone := t.round, t.zoneNamed(t.round.Zone)
	named := model.Values{"zone": label(zone.Name, zone.ID)}
	switch {
	case r.Zone != "" && !zone.Circuit:
		t.fault("collect_fault_no_circuit", named)
	case r.Days != zone.Days && r.Zone != "":
		t.fault("collect_fault_days", named)
	}
	if len(zone.Trucks) > 0 && !slices.Contains(zone.Trucks, r.Fleet) && !slices.Contains(zone.Trucks, r.Truck) {
		t.fault("collect_fault_zone_truck", model.Values{"zone": named["zone"], "trucks": strings.Join(zone.Trucks, ", ")})
	}
}

// isOwn reports whether a task belongs to the circuit of the round in hand.
func (t *roundsTrial) isOwn(task *model.Task) bool {
	if own := t.zoneNamed(task.Zone); own.Circuit {
		return own.ID == t.round.Zone
	}
	return !t.zoneNamed(t.round.Zone).Circuit
}

// checkTruckIsFree finds an earlier round that has the same truck at the same time, on any day of the fortnight.
func (t *roundsTrial) checkTruckIsFree(earlier []model.Round) {
	for i := range earlier {
		if other := &earlier[i]; other.Truck == t.round.Truck && other.Zone != t.round.Zone && outTogether(other, t.round) {
			zone := t.zoneNamed(cmp.Or(other.Zone, t.round.Zone))
			t.fault("collect_fault_two_places", model.Values{"zone": label(zone.Name, zone.ID)})
			return
		}
	}
}

func outTogether(a, b *model.Round) bool {
	const days, dayS = 14, 24 * 3600
	works := func(r *model.Round, day int) bool { return r.Days == 0 || r.Days&(1<<((day+days)%days)) != 0 }
	aStart, aEnd := timesOf(a)
	bStart, bEnd := timesOf(b)
	for day := range days {
		for later := -days / 2; later <= days/2; later++ {
			if shift := model.Clock(later * dayS); works(a, day) && works(b, day+later) && aStart < bEnd+shift && bStart+shift < aEnd {
				return true
			}
		}
	}
	return false
}

func timesOf(r *model.Round) (start, end model.Clock) {
	for _, trip := range r.Trips {
		for i := range trip.Stretches {
			if end == 0 {
				start = trip.Stretches[i].Start
			}
			end = max(end, trip.Stretches[i].End)
		}
	}
	return start, end
}
