package calendar

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

const noon = 12 * 3600

// ringBells gives each school the bells of the chosen day and variant, and marks those that are closed.
func ringBells(d *locality.District, day *locality.Day, variant Variant) (closed map[string]bool, wrong []model.Message) {
	r := &d.Rules
	closed = map[string]bool{}
	for i := range d.Schools {
		school := &d.Schools[i]
		start, end := school.Start, school.End
		for _, bells := range school.DayBells {
			own := BellsOn(bells.Day, school.DayBells, school, r)
			if d.Week.Differs = d.Week.Differs || own != [2]model.Clock{school.Start, school.End}; bells.Day == r.Day {
				start, end = own[0], own[1]
			}
		}
		if slices.Contains(variant.Closed, school.ID) || isOutOn(r.Date, school.ClosedFrom, school.ClosedUntil) {
			closed[school.ID] = true
			continue
		}
		// Unless they are named, a delay spares the afternoon's shifts, and an early dismissal the morning's.
		isNamed := slices.Contains(variant.Only, school.ID)
		if isNamed || variant.Only == nil && start < noon {
			start += model.Clock(60 * r.DelayMin)
		}
		if isNamed || variant.Only == nil && end > noon {
			end -= model.Clock(60 * r.EarlyDismissalMin)
		}
		if moved := [2]model.Clock{start - school.Start, end - school.End}; moved != [2]model.Clock{} {
			if end <= start {
				wrong = append(wrong, model.Message{Code: "variant_leaves_no_day", Values: model.Values{"school": cmp.Or(school.Name, school.ID), "id": school.ID}})
			}
			day.MovedS[school.ID], school.Start, school.End = moved, start, end
		}
	}
	return closed, wrong
}

// BellsOn gives the start and the end of a school's day on a weekday, were these its other bells.
func BellsOn(day string, others []model.DayBells, school *model.School, r *model.Rules) [2]model.Clock {
	// The ordinary bells already have the advised shift.
	shift := model.Clock(60 * r.BellShift[school.ID])
	for _, bells := range others {
		if bells.Day == day {
			return [2]model.Clock{cmp.Or(bells.Start, school.Start-shift) + shift, cmp.Or(bells.End, school.End-shift) + shift}
		}
	}
	return [2]model.Clock{school.Start, school.End}
}
