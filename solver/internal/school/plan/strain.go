package plan

import (
	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/school/rules"
)

// Strain is what margins ask of a run.
type Strain struct {
	// OverrunS is how much longer it takes on the slow day.
	OverrunS int32
	// LatestS is its latest start, and SlowLatestS the latest that it may then reach its first halt on the slow day.
	LatestS, SlowLatestS int32
}

// Strain applies margins to the run.
func (t *Timing) Strain(m rules.Margins) Strain {
	s := Strain{LatestS: t.LatestS, SlowLatestS: days.Never}
	if !m.HasSlowDay() {
		return s
	}
	driveS, firstSchool := int32(0), len(t.Halts)-len(t.BellsAfterS)
	for i, h := range t.Halts {
		if i > 0 {
			driveS += h.ArriveS - t.Halts[i-1].DepartS
		}
		if i >= firstSchool {
			bellS := t.LatestS + t.BellsAfterS[i-firstSchool]
			s.LatestS = min(s.LatestS, bellS-h.DepartS)
			s.SlowLatestS = min(s.SlowLatestS, bellS-h.ArriveS-m.DelayS(driveS)-int32(i)*m.SlowStopS)
		}
	}
	s.OverrunS = m.DelayS(driveS) + int32(len(t.Halts))*m.SlowStopS
	return s
}

// driveSlowDay gives what each run of a timed day lacks of some margins: at its bell, at its start on the slow day, or
// in the layover after it. On the slow day a bus never sets out before its time.
func (day *TimedDay) driveSlowDay(m rules.Margins, each func(run int, lacksS int32)) {
	carriedS, freeS := int32(0), int32(0)
	for i := range day.Runs {
		r := &day.Runs[i]
		strain, ownS, gapS := r.Strain(m), m.DelayS(r.approach.Seconds), r.StartS-r.approach.Seconds-freeS
		delayS := ownS + max(0, carriedS-gapS)
		each(i, max(0, min(r.StartS, r.LatestS)-strain.LatestS, r.StartS+delayS-strain.SlowLatestS, delayS-max(rules.LateStartS, ownS)))
		if i > 0 {
			each(i-1, max(0, m.LayoverS-gapS))
		}
		carriedS, freeS = delayS+strain.OverrunS+m.DelayS(r.home.Seconds), r.StartS+r.DurationS()+r.home.Seconds
	}
}
