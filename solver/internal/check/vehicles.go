package check

import (
	"slices"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func exceeds(v locality.Vehicle, most locality.Size) bool {
	over := func(size, limit float32) bool { return limit > 0 && limit < size }
	return over(v.HeightM, most.HeightM) || over(v.WidthM, most.WidthM) || over(v.LengthM, most.LengthM) || over(v.WeightT, most.WeightT)
}

// flawFor says what keeps a vehicle off the way, if anything.
func (w *way) flawFor(v locality.Vehicle) string {
	switch to := w.OpenTo(); {
	case to != nil && !slices.ContainsFunc(to, v.IsCalled):
		return "fault_street_not_for_vehicle"
	case exceeds(v, w.Limits()):
		return "fault_street_too_small"
	}
	return ""
}

// admit notes what the way means to a fleet.
func (w *way) admit(fleet []locality.Vehicle) {
	w.fleetFlaw, w.optional = w.flawFor(fleet[0]), w.Class == locality.Ferry
	for _, v := range fleet {
		if w.flawFor(v) == "" {
			w.fleetFlaw = ""
		} else {
			w.optional = true
		}
	}
}

func (t *town) addGate(n int32, most locality.Size) {
	stopped := 0
	for _, v := range t.fleet {
		if exceeds(v, most) {
			stopped++
		}
	}
	if stopped == len(t.fleet) {
		t.nodes[n].stopsBuses = true
	} else if stopped > 0 {
		t.gates[n] = most.Tighter(t.gates[n])
	}
}

// isForAll reports whether every vehicle may drive an arm, and so could be expected to.
func (t *town) isForAll(a int32) bool {
	return t.drivingFlaw(a) == "" && !t.arms[a].way.optional && (len(t.gates) == 0 || t.gates[t.arms[a].to].Tighter(t.gates[t.arms[a^1].to]) == locality.Size{})
}

// checkVehicle finds the streets and gates that are open to some of the fleet, but not to the run's bus.
func (t *trial) checkVehicle(run *model.Run, bus *model.Bus, steps []step) {
	v, last := locality.VehicleOf(bus, t.rules), ""
	for i, s := range steps {
		flaw := ""
		if s.arm != nothing && s.flaw == "" {
			flaw = t.town.arms[s.arm].way.flawFor(v)
		}
		if i > 0 && len(t.town.gates) > 0 && exceeds(v, t.town.gates[t.town.nodeBetween(steps[i-1], s)]) {
			flaw = "fault_barrier"
		}
		if flaw != "" && flaw != last {
			t.fault(flaw, site{run: run}, model.Values{"at": position(run.Line[s.vertex])})
		}
		last = flaw
	}
}
