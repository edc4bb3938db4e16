package school

import (
	"math"

	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/model"
)

// listAbsent accounts for every pupil who wants a journey that the schedule does not drive: as a
// walker, or as unserved with a reason.
func (d *drafter) listAbsent(schedule days.Schedule) {
	d.plan.Walkers, d.plan.Unserved = []model.Walker{}, []model.Unserved{}
	reasons, walks := map[int32]model.Message{}, map[int32]bool{}
	for _, r := range d.chosen {
		for _, m := range r.Missed {
			reasons[m.Pupil] = m.Reason
		}
		for _, w := range r.Walkers {
			pupil := &d.Pupils[w.Pupil]
			walks[w.Pupil] = true
			d.plan.Walkers = append(d.plan.Walkers, model.Walker{Pupil: pupil.ID, Home: pupil.Home, Metres: math.Floor(w.Metres)})
		}
	}
	// Pupils who are left over for the same cause share one explanation.
	type shortage struct {
		journey
		wheelchair bool
	}
	ridesIn, ridesHome := d.riders(schedule)
	var absent []int32
	shortageOf, counts := map[int32]shortage{}, map[shortage]int{}
	for i := range int32(len(d.Pupils)) {
		pupil := &d.Pupils[i]
		missesIn, missesHome := d.Rules.Wants(pupil, model.Morning) && !ridesIn[i], d.Rules.Wants(pupil, model.Afternoon) && !ridesHome[i]
		if walks[i] || !missesIn && !missesHome {
			continue
		}
		absent = append(absent, i)
		if pupil.Excluded != nil {
			reasons[i] = *pupil.Excluded
		} else if _, known := reasons[i]; !known {
			shortageOf[i] = shortage{journey{d.schoolOf[pupil.School], !missesIn}, pupil.Wheelchair}
			counts[shortageOf[i]]++
		}
	}
	buses := 0
	for _, k := range d.kinds {
		buses += len(k.buses)
	}
	explanations := map[shortage]model.Message{}
	for _, i := range absent {
		pupil := &d.Pupils[i]
		if s, leftOver := shortageOf[i]; leftOver {
			if _, known := explanations[s]; !known {
				explanations[s] = d.whyLeftOver(pupil, s.journey, counts[s], len(schedule.Days) < buses)
			}
			reasons[i] = explanations[s]
		}
		d.plan.Unserved = append(d.plan.Unserved, d.unserved(pupil, reasons[i]))
	}
}

func (t *town) unserved(pupil *model.Pupil, reason model.Message) model.Unserved {
	entry := model.Unserved{Pupil: pupil.ID, Reason: reason}
	if t.hasPosition(pupil) {
		entry.Home = new(pupil.Home)
	}
	return entry
}

// hasPosition is false for a record whose position is missing or nowhere near the streets.
func (t *town) hasPosition(pupil *model.Pupil) bool {
	const marginDegrees = 0.5
	return pupil.Excluded == nil || pupil.Home != [2]float64{} && t.network.Bound().Pad(marginDegrees).Contains(pupil.Home)
}

// riders marks the pupils who are driven to school, and those who are driven home.
func (d *drafter) riders(schedule days.Schedule) (in, home []bool) {
	in, home = make([]bool, len(d.Pupils)), make([]bool, len(d.Pupils))
	for i := range int32(len(d.Pupils)) {
		in[i], home[i] = d.held[ride{i, false}], d.held[ride{i, true}]
	}
	for _, day := range schedule.Days {
		for _, stint := range day.Stints {
			for _, h := range d.chosen[stint.Group].Trips[stint.Run].stops() {
				for _, pupil := range h.Board {
					in[pupil] = true
				}
				for _, pupil := range h.Alight {
					home[pupil] = true
				}
			}
		}
	}
	return in, home
}
