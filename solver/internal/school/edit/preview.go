package edit

import (
	"reflect"
	"slices"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// Preview is how one draft differs from the one that it was made from.
type Preview struct {
	// Runs would be new or different, and Removed has the ids of those that would be gone.
	Runs    []model.Run `json:"runs"`
	Removed []string    `json:"removed"`
	// Loads are for each of Runs.
	Loads []RunLoad `json:"loads"`
	// Faults and Summary are those of the whole plan. Worse has the faults that would be new or greater.
	Faults  []model.Fault `json:"faults"`
	Worse   []model.Fault `json:"worse"`
	Summary model.Summary `json:"summary"`
	// NoSeat is the reason, if a pupil was to go where they fit best and fits nowhere. Nothing then changes.
	NoSeat *model.Message `json:"no_seat,omitempty"`
}

// RunLoad is the most seats that a run would take at one time, counted as [totals.Load] does.
type RunLoad struct {
	Seats int `json:"seats"`
	// More is how many more that is than now, and Room what the bus has but for its spare seats.
	More  int `json:"more"`
	Room  int `json:"room"`
	Spare int `json:"spare,omitempty"`
}

// Preview gives the runs that differ in the next plan, which must be one change on from this. It
// leaves Worse to the check.
func (d *Draft) Preview(next *Draft) Preview {
	preview := Preview{Runs: []model.Run{}, Removed: []string{}, Loads: []RunLoad{}, NoSeat: next.noSeat, Summary: next.Model().Summary}
	changed, part := map[string]bool{}, model.Plan{Walks: next.Model().Walks}
	var gone []model.Run
	for i, day := range d.Days {
		if day != next.Days[i] {
			gone, part.Runs, changed[day.Bus] = append(gone, day.Drawn()...), append(part.Runs, next.Days[i].Drawn()...), true
		}
	}
	loader := totals.NewLoader(&d.Rules, d.Pupils, d.Buses)
	for _, run := range part.Runs {
		if !slices.ContainsFunc(gone, func(old model.Run) bool { return reflect.DeepEqual(old, run) }) {
			peak := loader.Peak(run.Visits, run.Bus)
			load := RunLoad{Seats: peak.Taken, Room: peak.Room, Spare: peak.Places - peak.Room}
			if old := slices.IndexFunc(gone, func(old model.Run) bool { return old.ID == run.ID }); old >= 0 {
				load.More = peak.Taken - loader.Peak(gone[old].Visits, run.Bus).Taken
			}
			preview.Runs, preview.Loads = append(preview.Runs, run), append(preview.Loads, load)
		}
	}
	for _, old := range gone {
		if !slices.ContainsFunc(part.Runs, func(run model.Run) bool { return run.ID == old.ID }) {
			preview.Removed = append(preview.Removed, old.ID)
		}
	}
	preview.Faults = d.faultsAfter(next, &part, changed)
	return preview
}

// faultsAfter judges only the changed buses, unless a rule or a fault spans buses.
func (d *Draft) faultsAfter(next *Draft, part *model.Plan, changed map[string]bool) []model.Fault {
	faults := []model.Fault{}
	if d.HasStopLimits() || d.Rules.SameBus == model.SameBusAlways ||
		slices.ContainsFunc(d.Faults(), func(f model.Fault) bool { return f.Run == "" || f.Code == "fault_siblings_split" }) {
		return append(faults, next.Faults()...)
	}
	for _, fault := range d.Faults() {
		if !changed[fault.Bus] {
			faults = append(faults, fault)
		}
	}
	// Listing the others as unserved is quicker than having each reported as missing.
	for i := range d.Pupils {
		part.Unserved = append(part.Unserved, model.Unserved{Pupil: d.Pupils[i].ID, Reason: model.Message{Code: plan.NotYetPlaced}})
	}
	for _, fault := range d.judge(part) {
		if fault.Run != "" {
			faults = append(faults, fault)
		}
	}
	return faults
}
