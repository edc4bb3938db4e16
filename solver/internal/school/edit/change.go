package edit

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/repair"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// Change is one change by hand. docs/api.md says which members each action takes.
type Change struct {
	Action string `json:"action"` // ts: "move_stop" | "move_pupil" | "move_run" | "place_stop" | "lock" | "unlock" | "pin" | "unpin"
	Run    string `json:"run,omitempty"`
	// Seq counts a run's visits from 1, schools included, as in a fault.
	Seq   int    `json:"seq,omitempty"`
	Pupil string `json:"pupil,omitempty"`
	Place string `json:"place,omitempty"`
	Bus   string `json:"bus,omitempty"`
	// ToRun is the run to join. Without it a stop gets a new run, and a pupil goes where they fit best.
	ToRun string `json:"to_run,omitempty"`
	// ToSeq is the visit of that run which a stop goes before, or a pupil uses. The default is the best.
	ToSeq int `json:"to_seq,omitempty"`
	// ToBus takes a run. For a stop's new run the default is a bus in use that has time, or else a spare one.
	ToBus string    `json:"to_bus,omitempty"`
	At    orb.Point `json:"at,omitzero"`
	// Time is pinned for the visit of Run to Place.
	Time model.Clock `json:"time_s,omitempty"`
}

func refuse(code, id string) *model.Message {
	return &model.Message{Code: code, Values: model.Values{"id": id}}
}

// Apply gives the plan with the change made, even if that breaks a rule. The message says why a
// change makes no sense.
func (d *Draft) Apply(change Change) (*Draft, *model.Message) {
	next := d.with(d.Fork())
	var refusal *model.Message
	switch change.Action {
	case "move_stop":
		refusal = next.moveStop(change)
	case "move_pupil":
		refusal = next.movePupil(change)
	case "move_run":
		refusal = next.moveRun(change)
	case "place_stop":
		refusal = next.placeStop(change)
	case "lock", "unlock":
		refusal = next.lock(change)
	case "pin", "unpin":
		refusal = next.pin(change)
	default:
		refusal = &model.Message{Code: "bad_request", Values: model.Values{"detail": "no change is named " + change.Action}}
	}
	if refusal != nil {
		return nil, refusal
	}
	return next, nil
}

// stopsBefore counts the visits to stops that come before a visit of a run, and says whether that
// visit is itself to a stop.
func (d *Draft) stopsBefore(s plan.Slot, seq int) (count int, isStop bool) {
	runs := s.Day.Drawn()
	for i, visit := range runs[slices.IndexFunc(runs, func(r model.Run) bool { return r.ID == s.Run().ID })].Visits {
		_, isSchool := d.SchoolOf[visit.Place]
		if i+1 >= seq {
			return count, i+1 == seq && !isSchool
		}
		if !isSchool {
			count++
		}
	}
	return count, false
}

func (d *Draft) findRun(id string) (plan.Slot, *model.Message) {
	if s, found := d.FindRun(id); found && id != "" {
		return s, nil
	}
	return plan.Slot{}, refuse("change_unknown_run", id)
}

func (d *Draft) stopAt(run string, seq int) (s plan.Slot, index int, refusal *model.Message) {
	if s, refusal = d.findRun(run); refusal != nil {
		return s, 0, refusal
	}
	index, isStop := d.stopsBefore(s, seq)
	if !isStop {
		return s, 0, &model.Message{Code: "change_not_a_stop", Values: model.Values{"id": run, "seq": seq}}
	}
	return s, index, nil
}

func (d *Draft) goes(run *plan.Run, outbound bool) bool {
	return run.Carries(func(r plan.Rider) bool { return d.Journeys[r.Journey].Outbound == outbound })
}

func (d *Draft) moveStop(change Change) *model.Message {
	from, index, refusal := d.stopAt(change.Run, change.Seq)
	if refusal != nil {
		return refusal
	}
	moved, rest := from.Run().Calls[index], from.Run().WithoutCall(index)
	if change.ToRun == "" {
		d.Put(from.With(rest))
		if moved.Loose = true; len(moved.Riders) == 0 {
			return nil
		}
		return d.giveTo(change.ToBus, &plan.Run{Calls: []plan.Call{moved}, Bells: rest.Bells})
	}
	to, refusal := d.findRun(change.ToRun)
	if refusal != nil {
		return refusal
	}
	if !d.Rules.MiddaySwap && slices.ContainsFunc(moved.Riders, func(r plan.Rider) bool { return !d.goes(to.Run(), d.Journeys[r.Journey].Outbound) }) {
		return refuse("change_other_period", change.ToRun)
	}
	place, _ := d.stopsBefore(to, change.ToSeq)
	if to == from && rest.IsEmpty() {
		return nil
	}
	if to == from && place > index {
		place--
	}
	d.Put(from.With(rest))
	if to, _ = d.FindRun(change.ToRun); change.ToSeq > 0 {
		d.Put(to.With(to.Run().With(place, moved)))
	} else {
		repair.Insert(d.Plan, to, moved)
	}
	return nil
}

// giveTo adds a run to a bus's day. With no bus named, it takes the best.
func (d *Draft) giveTo(bus string, run *plan.Run) *model.Message {
	switch day := d.DayOf(bus); {
	case bus == "":
		if !d.repairer.BestBus(d.Plan, run) {
			return &model.Message{Code: "change_no_bus"}
		}
	case day == nil || !d.HasBus(bus) && len(day.Runs) == 0:
		return refuse("change_unknown_bus", bus)
	default:
		d.Put(day.Adding(run))
	}
	return nil
}

func (d *Draft) moveRun(change Change) *model.Message {
	from, refusal := d.findRun(change.Run)
	if refusal != nil || change.ToBus == from.Day.Bus {
		return refusal
	}
	d.Put(from.With(&plan.Run{}))
	return d.giveTo(change.ToBus, from.Run().Untimed())
}

func (d *Draft) placeStop(change Change) *model.Message {
	if _, isUsers := d.StopOf[change.Place]; isUsers {
		return refuse("change_users_stop", change.Place)
	}
	if !d.Visits(change.Place) {
		return refuse("change_unknown_stop", change.Place)
	}
	snapped, found := d.Network.Snap(change.At, rules.SnapWithinM)
	if !found {
		return &model.Message{Code: "change_far_from_street", Values: model.Values{"metres": rules.SnapWithinM}}
	}
	for _, s := range slices.Collect(d.Slots) {
		run := s.Run()
		for i, at := range run.Calls {
			if at.Place == change.Place {
				run = run.Copy()
				run.Calls[i] = plan.ForcedCall(d.Town, snapped.Spot, none, at.Riders)
				run.Calls[i].Place, run.Calls[i].Name, run.Calls[i].Idle = at.Place, d.NameAt(snapped.Spot), at.Idle
				run.Loosen(i-1, i+1)
				d.Put(plan.Slot{Day: d.Days[s.Day.Index], Index: s.Index}.With(run))
			}
		}
	}
	return nil
}

func (d *Draft) lock(change Change) *model.Message {
	ids, id, exists, code := &d.Locks.Stops, change.Place, d.Visits, "change_unknown_stop"
	if change.Run != "" {
		ids, id, exists, code = &d.Locks.Runs, change.Run, d.HasRun, "change_unknown_run"
	} else if change.Bus != "" {
		ids, id, exists, code = &d.Locks.Buses, change.Bus, d.HasBus, "change_unknown_bus"
	}
	if !exists(id) {
		return refuse(code, id)
	}
	if *ids = slices.DeleteFunc(slices.Clone(*ids), func(other string) bool { return other == id }); change.Action == "lock" {
		*ids = append(*ids, id)
	}
	return nil
}
