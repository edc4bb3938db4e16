package check

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

// checkMustUse looks at the plan of the whole week. On any one day a bus's pupils may all be away.
func (t *trial) checkMustUse() {
	carries := func(visit model.Visit) bool { return len(visit.Board) > 0 }
	for i := range t.district.Buses {
		bus := &t.district.Buses[i]
		if bus.MustUse && bus.Status != model.BusOutOfService && t.plan.Day == "" && t.plan.Cover == nil &&
			!slices.ContainsFunc(t.plan.Runs, func(run model.Run) bool { return run.Bus == bus.ID && slices.ContainsFunc(run.Visits, carries) }) {
			t.fault("fault_bus_unused", site{}, model.Values{"bus": bus.ID})
			t.faults[len(t.faults)-1].Bus = bus.ID
		}
	}
}
