package intake

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/model"
)

// parseBellShifts reads "S1:+10,S4:-15". An id may itself hold commas and colons.
func parseBellShifts(text string) (shifts model.BellShifts, wrong *model.Message) {
	if text == "" {
		return nil, nil
	}
	wrong = new(message("bell_shift_unreadable", model.Values{"most": model.MostBellShiftMin}))
	shifts, entry := model.BellShifts{}, ""
	for part := range strings.SplitSeq(text, ",") {
		entry += part
		colon := strings.LastIndex(entry, ":")
		minutes, err := strconv.Atoi(strings.TrimSpace(entry[colon+1:]))
		if colon < 0 || err != nil {
			entry += ","
			continue
		}
		id := strings.TrimSpace(entry[:colon])
		if _, repeated := shifts[id]; repeated || minutes < -model.MostBellShiftMin || minutes > model.MostBellShiftMin {
			return nil, wrong
		}
		shifts[id], entry = minutes, ""
	}
	if entry != "" {
		return nil, wrong
	}
	return shifts, nil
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
		} else if !d.Schools[index].MayShift(shifts[id]) {
			a.problems.fail(model.Source{}, message("bell_shift_past_midnight", model.Values{"id": excerpt(id)}))
		}
	}
	d.Rules.BellShift = nil
	*d = *d.WithBellsShifted(shifts)
}
