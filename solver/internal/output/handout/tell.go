package handout

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// FamiliesToTell is the difference between the plan that families know and another.
type FamiliesToTell struct {
	// Changes keeps each household together, and has those with the greatest change first.
	Changes []model.JourneyChange `json:"changes"`
	// MovedBells are the journeys whose bell has moved on one weekday.
	MovedBells []totals.MovedBell `json:"moved_bells,omitempty"`
	// Households counts as the families' notices do.
	Households int `json:"households"`
	Pupils     int `json:"pupils"`
	// Reseated counts the households in which a pupil gets another bus or stop, or gains or loses a ride.
	Reseated int `json:"reseated"`
	// Retimed counts the households that keep stop and bus. Their times move by at most RetimedMin.
	Retimed    int `json:"retimed"`
	RetimedMin int `json:"retimed_min"`
	// Departed counts the published plan's riders who are no longer in the register. They are not listed.
	Departed int `json:"departed"`
}

// reseated counts for more than any number of minutes.
const reseated = math.MaxInt

// ToTell compares a plan with the published one, and the weekdays' bells with those that were published with it.
func ToTell(district *locality.District, published, plan *model.Plan, dayBells map[string][]model.DayBells) FamiliesToTell {
	changesOf := map[string][]model.JourneyChange{}
	for _, change := range totals.Changes(district, published, plan) {
		changesOf[change.Pupil] = append(changesOf[change.Pupil], change)
	}
	movedBells, bellMin := totals.MovedBells(district, dayBells, plan), map[string]int{}
	for _, bell := range movedBells {
		bellMin[bell.Pupil] = max(bellMin[bell.Pupil], minutesApart(bell.Before, bell.After))
	}
	departed := map[string]bool{}
	for _, ride := range totals.Rides(published) {
		departed[ride.Pupil] = true
	}
	var changed []*model.Pupil
	children := map[string]bool{}
	for i := range district.Pupils {
		pupil := &district.Pupils[i]
		delete(departed, pupil.ID)
		if changesOf[pupil.ID] != nil || bellMin[pupil.ID] > 0 {
			changed, children[pupil.Person()] = append(changed, pupil), true
		}
	}
	type family struct {
		changes []model.JourneyChange
		minutes int
	}
	var families []family
	for _, household := range households(changed) {
		var f family
		for _, pupil := range household {
			f.changes, f.minutes = append(f.changes, changesOf[pupil.ID]...), max(f.minutes, minutesMoved(changesOf[pupil.ID]), bellMin[pupil.ID])
		}
		families = append(families, f)
	}
	// One newcomer shifts a whole run by a minute, which must not bury those who have another bus.
	slices.SortStableFunc(families, func(a, b family) int { return cmp.Compare(b.minutes, a.minutes) })
	told := FamiliesToTell{Changes: []model.JourneyChange{}, MovedBells: movedBells, Households: len(families), Pupils: len(children), Departed: len(departed)}
	for _, f := range families {
		told.Changes = append(told.Changes, f.changes...)
		if f.minutes != reseated {
			told.Retimed, told.RetimedMin = told.Retimed+1, max(told.RetimedMin, f.minutes)
		}
	}
	told.Reseated = told.Households - told.Retimed
	return told
}

// minutesMoved gives the most by which a time on the clock moves, or reseated.
func minutesMoved(changes []model.JourneyChange) (most int) {
	for _, c := range changes {
		if c.Before == nil || c.After == nil || totals.IsMoved(c.Before, c.After) {
			return reseated
		}
		most = max(most, minutesApart(c.Before.Time, c.After.Time))
	}
	return most
}

func minutesApart(a, b model.Clock) int { return int(max(a/60-b/60, b/60-a/60)) }
