package check

import (
	"math"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

const mostSchoolsNamed = 4

// reviewer is the reviewing of one plan.
type reviewer struct {
	*Judge
	slowDay  model.SlowDay
	layoverS int

	late, unloading, lateStarts, layovers, secondRuns tally
	otherBus, carriedAway, nearYetLong, turnRounds    tally

	toSchool, toHome []passage
}

// Review measures what makes the plan hard to run, in time linear in its size. It needs no streets.
func (j *Judge) Review(plan *model.Plan) *model.Review {
	r := &reviewer{Judge: j}
	r.slowDay, r.layoverS = j.margins()
	r.slowDay.Runs = make([]model.SlowRun, 0, len(plan.Runs))
	for _, day := range busDays(plan) {
		r.reviewLinks(day)
		for i, arrivals := range slowArrivals(day, r.slowDay) {
			if len(arrivals) > 0 {
				r.reviewTimes(day[i], arrivals)
				r.reviewRides(day[i])
				r.reviewTurns(day[i])
			}
		}
	}
	r.reviewBusesHome()
	return r.conclude(plan)
}

// wholeMinutes rounds up, so that a few seconds late is not "0 min".
func wholeMinutes(seconds float64) int { return int(math.Ceil(seconds / 60)) }

func (r *reviewer) reviewTimes(run *model.Run, arrivals []float64) {
	delayS := arrivals[0] - float64(run.Visits[0].Arrive)
	slow := model.SlowRun{Run: run.ID, Start: model.Clock(arrivals[0]), End: model.Clock(arrivals[len(arrivals)-1])}
	slow.Late = r.lateStarts.weigh(site{run: run, seq: 1}, 1, delayS, lateStartS)
	for i := range run.Visits {
		visit, at := &run.Visits[i], site{run: run, seq: i + 1}
		if bell, found := r.bellAt(visit); found {
			r.unloading.weigh(at, len(visit.Alight), float64(visit.Depart-bell), 0)
			slow.Late = r.late.weigh(at, len(visit.Alight), arrivals[i]-float64(bell), 0) || slow.Late
			slow.Bells = append(slow.Bells, bell)
		} else if school := r.schools[visit.Place]; school != nil {
			slow.Bells = append(slow.Bells, school.End)
		}
	}
	r.slowDay.Runs = append(r.slowDay.Runs, slow)
}

// reviewLinks looks at how each run of a bus follows the earlier ones.
func (r *reviewer) reviewLinks(day []*model.Run) {
	type call struct {
		period model.Period
		school string
	}
	lastBy := map[call]*model.Run{}
	for i, run := range day {
		if i > 0 && day[i-1].Period == run.Period {
			r.layovers.weigh(site{run: run}, 1, float64(r.layoverS)-float64(run.Start-day[i-1].End), 0)
		}
		for k := range run.Visits {
			c := call{run.Period, run.Visits[k].Place}
			if earlier := lastBy[c]; r.schools[c.school] != nil && earlier != run {
				// Of two second runs, the fuller is the worse.
				pupils := len(run.Visits[k].Board) + len(run.Visits[k].Alight)
				r.secondRuns.note(site{run: run, seq: k + 1}, 1, float64(pupils), earlier != nil)
				lastBy[c] = run
			}
		}
	}
}

func (r *reviewer) conclude(plan *model.Plan) *model.Review {
	review := &model.Review{
		UnloadingAfterBellPct: r.unloading.pct(), SlowDayAfterBellPct: r.late.pct(), SlowDayLateStartPct: r.lateStarts.pct(),
		ShortLayoverPct: r.layovers.pct(), SecondRuns: r.secondRuns.count, SameBusPct: percent(r.otherBus.of-r.otherBus.count, r.otherBus.of),
		CarriedAwayPct: r.carriedAway.pct(), NearYetLongPct: r.nearYetLong.pct(), TurnRounds: r.turnRounds.count,
		Findings: []model.Finding{}, Warnings: []model.Fault{}, GaveWay: r.gaveWay(plan), SlowDay: r.slowDay,
	}
	otherBusPct := 10
	if r.rules.SameBus == model.SameBusNo && !r.rules.IsCheapest() {
		otherBusPct = 100
	}
	inMinutes := func(seconds float64) model.Values { return model.Values{"minutes": wholeMinutes(seconds)} }
	inKm := func(metres float64) model.Values { return model.Values{"km": math.Round(metres/100) / 10} }
	counted := func(count float64) model.Values { return model.Values{"count": int(count)} }
	for _, kind := range []struct {
		name string
		*tally
		pct *float64
		// acceptedPct is the share that may be affected. Turning round is never poor, as some streets leave no choice.
		acceptedPct int
		values      func(size float64) model.Values
	}{
		{"late", &r.late, review.SlowDayAfterBellPct, 1, inMinutes},
		{"unloading", &r.unloading, review.UnloadingAfterBellPct, 0, inMinutes},
		{"late_start", &r.lateStarts, review.SlowDayLateStartPct, 5, inMinutes},
		{"short_layover", &r.layovers, review.ShortLayoverPct, 5, inMinutes},
		{"second_run", &r.secondRuns, nil, 0, counted},
		{"other_bus", &r.otherBus, review.SameBusPct, otherBusPct, counted},
		{"carried_away", &r.carriedAway, review.CarriedAwayPct, 5, inKm},
		{"near_yet_long", &r.nearYetLong, review.NearYetLongPct, 5, inMinutes},
		{"turn_round", &r.turnRounds, nil, 100, counted},
	} {
		if kind.of > 0 {
			poor := 100*kind.count > kind.acceptedPct*kind.of
			review.Findings = append(review.Findings, model.Finding{Kind: kind.name, Count: kind.count, Of: kind.of, Pct: kind.pct, Poor: poor})
		}
		for _, worst := range kind.worst() {
			review.Warnings = append(review.Warnings, r.describe("review_"+kind.name, worst.site, kind.values(worst.size)))
		}
	}
	return review
}

// gaveWay names the schools of the runs that miss a margin which the plan aimed at.
func (r *reviewer) gaveWay(plan *model.Plan) *model.Message {
	if plan.Aim == "" || plan.Aim == model.AimCheapest {
		return nil
	}
	// A margin that the user has set to 0 was not aimed at.
	missed := slices.Clone(r.secondRuns.cases)
	if r.rules.HasSlowDay() || r.rules.IsCheapest() {
		missed = slices.Concat(r.late.cases, r.unloading.cases, r.lateStarts.cases, missed)
	}
	if r.rules.LayoverMin > 0 || r.rules.IsCheapest() {
		missed = append(missed, r.layovers.cases...)
	}
	if len(missed) == 0 {
		return nil
	}
	runs, named := map[*model.Run]bool{}, map[*model.School]bool{}
	var names []string
	for _, c := range missed {
		runs[c.run] = true
		for i := range c.run.Visits {
			if school := r.schools[c.run.Visits[i].Place]; school != nil && !named[school] {
				named[school], names = true, append(names, label(school.Name, school.ID))
			}
		}
	}
	if len(names) > mostSchoolsNamed {
		names = append(names[:mostSchoolsNamed], "…")
	}
	return &model.Message{Code: "review_gave_way", Values: model.Values{"count": len(runs), "schools": strings.Join(names, ", ")}}
}
