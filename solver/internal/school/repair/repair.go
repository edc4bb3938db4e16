// Package repair makes a plan keep the rules, and seats whoever can be seated, touching as few
// families as it can. It is what "Fit in the changes" runs, and it ends every search. For each pupil
// that it cannot seat it says why, from the attempt that failed, and tries out the remedy that it offers.
package repair

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

const none = rules.None

// Repairer repairs the plans of one town, and remembers what does not depend on a plan.
type Repairer struct {
	town *rules.Town
	// located has a party with the accesses of each doorstep.
	located   map[rules.Doorstep]*rules.Party
	obstacles map[rules.JourneyID]*model.Message
	// others are for the towns in which a closure or a hazard is undone.
	others map[*rules.Town]*Repairer
}

// New prepares to repair a town's plans.
func New(town *rules.Town) *Repairer {
	return &Repairer{town, map[rules.Doorstep]*rules.Party{}, map[rules.JourneyID]*model.Message{}, map[*rules.Town]*Repairer{}}
}

// Fit gives the plan repaired. It breaks no rule but where locks stand in the way, and fitting it again
// changes nothing. The plan must have been retimed.
func (r *Repairer) Fit(p *plan.Plan) *plan.Plan {
	defer r.town.Explore()()
	w := r.begin(p)
	w.mend()
	w.seatWaiting(w.Waiting())
	w.employ()
	w.explain(w.Waiting())
	return w.Plan
}

// Tidy is the quick part of Fit, for a plan on the way. It only takes off those who break a rule or
// have half a day's transport, and finds work for the buses that must have some.
func (r *Repairer) Tidy(p *plan.Plan) *plan.Plan {
	w := r.begin(p)
	w.onlyLifts = true
	w.mend()
	w.employ()
	waiting := w.Waiting()
	w.Reasons = map[int32]model.Message{}
	w.explainObstacles(waiting)
	for _, pupil := range waiting {
		if _, known := w.Reasons[pupil]; !known {
			w.Reasons[pupil] = model.Message{Code: "unserved_search_unfinished"}
		}
	}
	return w.Plan
}

// FindSeat gives the plan with one pupil's missing journeys seated, even in the walk zone. If it seats none, it says why.
func (r *Repairer) FindSeat(p *plan.Plan, pupil int32) (_ *plan.Plan, noSeat *model.Message) {
	w := r.begin(p)
	w.seatWaiting([]int32{pupil})
	missing := len(w.Roll().Missing(w.JourneysOf(pupil)))
	if missing == 0 {
		return w.Plan, nil
	}
	w.explain([]int32{pupil})
	reason := w.Reasons[pupil]
	if isShortage(reason) {
		// It was counted for this pupil alone, and would contradict the count for all who wait.
		reason = model.Message{Code: "change_no_seat"}
		if isShortage(p.Reasons[pupil]) {
			w.Reasons[pupil] = p.Reasons[pupil]
		}
	}
	if missing < len(p.Roll().Missing(p.JourneysOf(pupil))) {
		return w.Plan, nil
	}
	return w.Plan, &reason
}

// mender is one repair in progress.
type mender struct {
	*Repairer
	*plan.Plan
	// former has the seats of those who were taken off, to which they are drawn back.
	former map[rules.JourneyID]seat
	// staying are not to be taken off, as room is being made for them.
	staying []rules.JourneyID
	// tried are the days that could not make both journeys of the family in hand.
	tried []int
	// failures has the last failed attempt for each pupil.
	failures map[int32]failure
	// onlyLifts is set if nobody is to be seated, and hires if there are further buses of every kind.
	onlyLifts, hires bool
	// hasTime is set for a repair that may be given up, and then ends its sweeps early.
	hasTime func() bool
	// wanted is the room that those who wait ask for at each bell, and openedRuns counts the runs made for them.
	wanted     map[rules.Bell]int32
	openedRuns int
	// These spare a sweep the attempts that cannot go better than in the last.
	failed   map[attemptState]bool
	seatedAt map[rules.Bell]int
}

type seat struct {
	day  int
	spot streets.Spot
}

func (r *Repairer) begin(p *plan.Plan) *mender {
	return &mender{Repairer: r, Plan: p.Fork(), former: map[rules.JourneyID]seat{}, failures: map[int32]failure{}}
}

// trial gives a copy whose changes count only if it is taken over.
func (w *mender) trial() *mender {
	twin := *w
	twin.Plan, twin.failures = w.Fork(), maps.Clone(w.failures)
	return &twin
}

// attempt makes a change, and takes it back if it fails.
func (w *mender) attempt(change func() bool) bool {
	days, opened := slices.Clone(w.Days), w.openedRuns
	if change() {
		return true
	}
	w.Days, w.openedRuns = days, opened
	return false
}

// locate gives parties their accesses. Many at once are far quicker than one by one.
func (r *Repairer) locate(parties ...*rules.Party) {
	var unknown []*rules.Party
	for _, p := range parties {
		if r.located[p.Doorstep] == nil {
			r.located[p.Doorstep], unknown = p, append(unknown, p)
		}
	}
	r.town.OwnAccesses(unknown)
	for _, p := range parties {
		p.Accesses, p.Obstacle = r.located[p.Doorstep].Accesses, r.located[p.Doorstep].Obstacle
	}
}

func (r *Repairer) party(ids ...rules.JourneyID) *rules.Party {
	p := r.town.Party(ids...)
	r.locate(p)
	return p
}

// study finds which of the journeys no bus could make even for that pupil alone.
func (r *Repairer) study(ids []rules.JourneyID) {
	var parties []*rules.Party
	for _, id := range ids {
		if _, known := r.obstacles[id]; !known {
			parties = append(parties, r.town.Party(id))
		}
	}
	r.locate(parties...)
	for _, p := range parties {
		r.obstacles[p.Journeys[0]] = r.town.Obstacle(p, r.town.Drive)
	}
}

// missing gives the journeys that the pupils lack, each studied.
func (w *mender) missing(pupils []int32) (byPupil [][]rules.JourneyID) {
	roll := w.Roll()
	for _, pupil := range pupils {
		if ids := roll.Missing(w.JourneysOf(pupil)); len(ids) > 0 {
			byPupil = append(byPupil, ids)
		}
	}
	w.study(slices.Concat(byPupil...))
	return byPupil
}

// Servable lists the pupils who wait for a seat, and whom some bus could serve if it had the room and the time.
func (r *Repairer) Servable(p *plan.Plan) []int32 { return r.begin(p).servable() }

func (w *mender) servable() (pupils []int32) {
	for _, a := range w.applicants(w.Waiting(), false) {
		pupils = append(pupils, w.Journeys[a[0].Journeys[0]].Pupil)
	}
	return pupils
}
