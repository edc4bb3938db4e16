package check

import "example.com/schoolrun/solver/model"

// lateStartS is the delay at a run's first visit that families notice.
const lateStartS = 300

// margins gives the rules by which punctuality is measured: the usual ones where the district has none.
func (j *Judge) margins() (slow model.SlowDay, layoverS int) {
	usual := model.DefaultRules()
	slow, layoverS = model.SlowDay{Pct: usual.SlowDayPct, StopS: usual.SlowStopS}, 60*usual.LayoverMin
	if j.rules.HasSlowDay() {
		slow = model.SlowDay{Pct: j.rules.SlowDayPct, StopS: j.rules.SlowStopS}
	}
	if j.rules.LayoverMin > 0 {
		layoverS = 60 * j.rules.LayoverMin
	}
	return slow, layoverS
}

// slowArrivals gives when a bus reaches each visit of each run on the slow day. It never leaves before
// its printed time, so only waiting wins time back.
func slowArrivals(day []*model.Run, slow model.SlowDay) [][]float64 {
	arrivals, now := make([][]float64, len(day)), 0.0
	drive := func(printed model.Clock) { now += float64(float64(printed) * (float64(100+slow.Pct) / 100)) }
	for i, run := range day {
		left := run.Start
		now = max(now, float64(left))
		for k := range run.Visits {
			visit := &run.Visits[k]
			drive(visit.Arrive - left)
			arrivals[i], left = append(arrivals[i], now), visit.Depart
			now = max(now+float64(left)-float64(visit.Arrive)+float64(slow.StopS), float64(left))
		}
		drive(run.End - left)
	}
	return arrivals
}

// bellAt gives the bell by which those who get off at a visit must be at school.
func (j *Judge) bellAt(visit *model.Visit) (bell model.Clock, found bool) {
	if school := j.schools[visit.Place]; school != nil && len(visit.Alight) > 0 {
		return school.Start, true
	}
	return 0, false
}
