package intake

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func parseBellShifts(text string) (shifts model.BellShifts, wrong *model.Message) {
	if shifts.UnmarshalText([]byte(text)) != nil {
		wrong = new(message("bell_shift_unreadable", model.Values{"most": model.MostBellShiftMin}))
	}
	return shifts, wrong
}

// shiftBells applies the setting bell_shift to the schools.
func (a *assembly) shiftBells() {
	d, shifts := a.district, a.district.Rules.BellShift
	if len(shifts) == 0 || len(d.Schools) == 0 {
		return
	}
	for _, id := range slices.Sorted(maps.Keys(shifts)) {
		index := slices.IndexFunc(d.Schools, func(s model.School) bool { return s.ID == id })
		if index < 0 {
			a.problems.fail(model.Source{}, message("bell_shift_unknown_school", model.Values{"id": excerpt(id)}))
		} else if !locality.MayShift(&d.Schools[index], shifts[id]) {
			a.problems.fail(model.Source{}, message("bell_shift_past_midnight", model.Values{"id": excerpt(id)}))
		}
	}
	d.Rules.BellShift = nil
	*d = *d.WithBellsShifted(shifts)
}
