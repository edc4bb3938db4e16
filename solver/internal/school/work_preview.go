package school

import (
	"reflect"
	"slices"

	"example.com/schoolrun/solver/model"
)

// Preview is how one working plan differs from the one that it was made from.
type Preview struct {
	Runs    []model.Run   `json:"runs"`
	Removed []string      `json:"removed"`
	Faults  []model.Fault `json:"faults"`
	Summary model.Summary `json:"summary"`
}

// Preview gives the runs that differ in the next plan, which must be one change on from this.
func (w *Working) Preview(next *Working) Preview {
	preview := Preview{Runs: []model.Run{}, Removed: []string{}, Summary: next.plan.Summary}
	changed, part := map[string]bool{}, model.Plan{Walks: next.plan.Walks}
	for _, day := range next.days {
		if !slices.Contains(w.days, day) {
			part.Runs = append(part.Runs, day.runs...)
		}
	}
	var gone []model.Run
	for _, day := range w.days {
		if !slices.Contains(next.days, day) {
			gone, changed[day.bus] = append(gone, day.runs...), true
		}
	}
	for _, run := range part.Runs {
		if !slices.ContainsFunc(gone, func(old model.Run) bool { return reflect.DeepEqual(old, run) }) {
			preview.Runs = append(preview.Runs, run)
		}
	}
	for _, old := range gone {
		if !slices.ContainsFunc(part.Runs, func(run model.Run) bool { return run.ID == old.ID }) {
			preview.Removed = append(preview.Removed, old.ID)
		}
	}
	preview.Faults = w.faultsAfter(next, &part, changed)
	return preview
}

// faultsAfter judges only the changed buses, unless a rule or a fault spans buses.
func (w *Working) faultsAfter(next *Working, part *model.Plan, changed map[string]bool) []model.Fault {
	faults := []model.Fault{}
	if w.hasStopLimits() || slices.ContainsFunc(w.Faults(), func(f model.Fault) bool { return f.Run == "" || f.Code == "fault_siblings_split" }) {
		return append(faults, next.Faults()...)
	}
	for _, fault := range w.Faults() {
		if !changed[fault.Bus] {
			faults = append(faults, fault)
		}
	}
	// Listing the others as unserved is quicker than having each reported as missing.
	for i := range w.Pupils {
		part.Unserved = append(part.Unserved, model.Unserved{Pupil: w.Pupils[i].ID, Reason: model.Message{Code: notYetPlaced}})
	}
	for _, fault := range w.judge(part) {
		if fault.Run != "" {
			faults = append(faults, fault)
		}
	}
	return faults
}
