package check

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

// checkRideLimits holds each ride to its pupil's limits of length and of time of day, and to their need of an aide.
func (t *trial) checkRideLimits(walks map[walkKey]*model.Walk) {
	for i := range t.rides {
		r := &t.rides[i]
		rules, arrive := t.rules.For(r.who), r.stop.Arrive
		code, seconds := "fault_ride_too_long", r.seconds
		if walk := walks[walkKey{r.pupil, r.journey}]; walk != nil && rules.RideIncludesWalk {
			code, seconds = "fault_ride_and_walk_too_long", seconds+int(finite(walk.Metres)/model.WalkMetresPerS)
		}
		if limitS := t.rules.RideLimitS(r.who); seconds > limitS+roundingS {
			t.fault(code, r.site, model.Values{"minutes": minutes(seconds), "limit": minutes(limitS), "journey": r.journey.name()})
		}
		if from := t.rules.PickupFrom(r.who); r.journey == toSchool && from > 0 {
			t.checkClock("fault_pickup_too_early", r.site, arrive, from, from-arrive)
		}
		if by := rules.LatestDropoff; r.journey == toHome && by > 0 {
			t.checkClock("fault_dropoff_too_late", r.site, arrive, by, arrive-by)
		}
		if bus := t.buses[r.run.Bus]; r.who.NeedsAide && bus != nil && !t.mayHaveAide(bus) {
			t.fault("fault_no_aide", r.site, model.Values{"journey": r.journey.name()})
		}
	}
}

// checkClock reports a time that is on the wrong side of its limit by more than rounding.
func (t *trial) checkClock(code string, at site, time, limit, by model.Clock) {
	if by > roundingS {
		t.fault(code, at, model.Values{"time": time.String(), "limit": limit.String(), "by_s": int(by)})
	}
}

// checkOverrun reports a length of time that is over its limit by more than rounding.
func (t *trial) checkOverrun(code string, at site, seconds, limitS int) {
	if seconds > limitS+roundingS {
		t.fault(code, at, model.Values{"minutes": minutes(seconds), "limit": minutes(limitS)})
	}
}

func (t *trial) checkRunLength(run *model.Run) {
	if visits := run.Visits; t.rules.MaxRunMin > 0 && len(visits) > 0 {
		t.checkOverrun("fault_run_too_long", site{run: run}, int(visits[len(visits)-1].Arrive-visits[0].Arrive), int(60*t.rules.MaxRunMin))
	}
}

// checkMargins judges a bus's day by the margins that are rules. The others are for the review.
func (t *trial) checkMargins(day []*model.Run) {
	for i := 1; t.rules.LayoverIsRule && i < len(day); i++ {
		if gapS, leastS := int(day[i].Start-day[i-1].End), 60*t.rules.LayoverMin; gapS < leastS-roundingS {
			t.fault("fault_short_layover", site{run: day[i]}, model.Values{"minutes": minutes(max(gapS, 0)), "limit": minutes(leastS), "by_s": leastS - gapS})
		}
	}
	if !t.rules.SlowDayIsRule {
		return
	}
	slow, _ := t.margins()
	for i, arrivals := range slowArrivals(day, slow) {
		for k, arrival := range arrivals {
			visit, at, arrive := &day[i].Visits[k], site{run: day[i], seq: k + 1}, model.Clock(arrival)
			if k == 0 {
				t.checkOverrun("fault_slow_day_late_start", at, int(arrive-visit.Arrive), lateStartS)
			}
			if bell, found := t.bellAt(visit); found {
				t.checkClock("fault_slow_day_late", at, arrive, bell, arrive-bell)
				t.checkClock("fault_unloading_after_bell", at, visit.Depart, bell, visit.Depart-bell)
			}
		}
	}
}

func (t *trial) checkSameBus() {
	if t.rules.SameBus != model.SameBusAlways {
		return
	}
	morningBus := make(map[*model.Pupil]string, len(t.rides)/2)
	for i := range t.rides {
		if r := &t.rides[i]; r.journey == toSchool {
			morningBus[r.who] = r.run.Bus
		}
	}
	for i := range t.rides {
		if r := &t.rides[i]; r.journey == toHome {
			if bus, both := morningBus[r.who]; both && bus != r.run.Bus {
				t.fault("fault_other_bus_home", r.site, nil)
			}
		}
	}
}

func (t *trial) checkKeptApart() {
	for _, rides := range groupRides(t.rides, func(r *ride) (*model.Run, bool) { return r.run, len(r.who.ApartFrom) > 0 }) {
		for _, r := range rides {
			for _, other := range rides {
				// A pair is reported once, and for the same pupil whatever the order of their stops.
				if r.pupil < other.pupil && slices.Contains(r.who.ApartFrom, other.pupil) {
					t.fault("fault_not_kept_apart", r.site, model.Values{"other": t.pupilLabel(other.pupil), "journey": r.journey.name()})
				}
			}
		}
	}
}
