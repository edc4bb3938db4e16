package totals

import (
	"example.com/schoolrun/solver/internal/input/calendar"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// MovedBell is a journey whose bell is another on one weekday. A week's plan does not show that, as it has the ordinary bells.
type MovedBell struct {
	Pupil   string       `json:"pupil"`
	Journey model.Period `json:"journey"` // ts: "morning" | "afternoon"
	Day     string       `json:"day"`
	Before  model.Clock  `json:"before_s"`
	After   model.Clock  `json:"after_s"`
}

// MovedBells lists, in the order of the register, the plan's rides whose weekday bell differs from the known one.
// The known bells are by school, and nil if they were not recorded.
func MovedBells(district *locality.District, known map[string][]model.DayBells, plan *model.Plan) (moved []MovedBell) {
	if known == nil || district.Day != nil {
		return nil
	}
	ofSchool := map[string][]MovedBell{}
	for i := range district.Schools {
		school := &district.Schools[i]
		for _, day := range calendar.Weekdays {
			before, after := calendar.BellsOn(day, known[school.ID], school, &district.Rules), calendar.BellsOn(day, school.DayBells, school, &district.Rules)
			for k, journey := range [...]model.Period{model.Morning, model.Afternoon} {
				if before[k] != after[k] {
					ofSchool[school.ID] = append(ofSchool[school.ID], MovedBell{Journey: journey, Day: day, Before: before[k], After: after[k]})
				}
			}
		}
	}
	seats := Seats(plan)
	for i := range district.Pupils {
		p := &district.Pupils[i]
		for _, bell := range ofSchool[p.School] {
			if bell.Pupil = p.ID; seats[SeatKey{p.ID, bell.Journey}] != nil && p.DaysIn(bell.Journey)&model.DaysOf("", bell.Day) != 0 {
				moved = append(moved, bell)
			}
		}
	}
	return moved
}
