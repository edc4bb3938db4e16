package edit

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

func (d *Draft) movePupil(change Change) *model.Message {
	pupil, known := d.PupilOf[change.Pupil]
	if known && change.ToRun == "" {
		d.Plan, d.noSeat = d.repairer.FindSeat(d.Plan, pupil)
		return nil
	}
	if !known || d.SchoolYard[d.SchoolOf[d.Pupils[pupil].School]] == none {
		return refuse("change_unknown_pupil", change.Pupil)
	}
	to, refusal := d.findRun(change.ToRun)
	if refusal != nil {
		return refusal
	}
	// On a midday run, the journey is the one that the run makes for the pupil's school.
	home := rules.Bell{School: d.SchoolOf[d.Pupils[pupil].School], Outbound: true}
	id, wanted := d.JourneyOf(pupil, !d.goes(to.Run(), false) || slices.Contains(to.Run().Bells, home))
	if !wanted {
		return refuse("change_journey_unwanted", change.Pupil)
	}
	if change.ToSeq == 0 {
		if from, _ := d.SeatOf(id); from == to {
			return nil
		}
		d.Lift(id)
		to, _ = d.FindRun(change.ToRun)
		return d.repairer.PlaceOn(d.Plan, to, id)
	}
	_, index, refusal := d.stopAt(change.ToRun, change.ToSeq)
	if refusal != nil {
		return refusal
	}
	d.board(to, index, id)
	if mate, rides := d.Mate(id); rides {
		d.boardAtPlace(to.Run().Calls[index].Place, mate, to.Day.Index)
	}
	return nil
}

// board moves a journey to a call, whatever the rules say.
func (d *Draft) board(to plan.Slot, index int, id rules.JourneyID) {
	if slices.Contains(to.Run().Calls[index].Journeys(), id) {
		return
	}
	seated, run := plan.Force(d.Town, plan.Rider{Journey: id}, to.Run().Calls[index].Kerbside), to.Run()
	if from, at := d.SeatOf(id); from == to {
		// The call that the pupil leaves goes with them, if it was theirs alone.
		if run = run.Without(func(r plan.Rider) bool { return r.Journey == id }); len(run.Calls) < len(to.Run().Calls) &&
			slices.ContainsFunc(to.Run().Calls[:index], func(c plan.Call) bool { return slices.Contains(c.Journeys(), id) }) {
			index--
		}
	} else if at != nil {
		d.Lift(id)
		to, _ = d.FindRun(run.ID)
	}
	d.Put(to.With(run.Joined(index, []plan.Rider{seated})))
}

// boardAtPlace moves a journey to a run for its bell that calls at the place, if there is one. A run
// of the given bus comes first.
func (d *Draft) boardAtPlace(place string, id rules.JourneyID, bus int) {
	var best plan.Slot
	bestIndex := none
	for s := range d.Slots {
		index := slices.IndexFunc(s.Run().Calls, func(at plan.Call) bool { return at.Place == place })
		if index != none && slices.Contains(s.Run().Bells, d.Journeys[id].Bell) && (best.Day == nil || s.Day.Index == bus) {
			best, bestIndex = s, index
		}
	}
	if _, at := d.SeatOf(id); best.Day != nil && (at == nil || at.Place != place || best.Day.Index == bus) {
		d.board(best, bestIndex, id)
	}
}
