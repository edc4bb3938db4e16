package check

import (
	"cmp"
	"math"
	"sort"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/model"
)

func (t *trial) checkRunIDs() {
	named := map[string]bool{}
	for i := range t.plan.Runs {
		run := &t.plan.Runs[i]
		if named[run.ID] {
			t.fault("fault_repeated_run", site{run: run}, nil)
		}
		named[run.ID] = true
	}
}

// busDays groups the runs by bus, each in order of time.
func busDays(plan *model.Plan) (days [][]*model.Run) {
	dayOf := map[string]int{}
	for i := range plan.Runs {
		run := &plan.Runs[i]
		if _, known := dayOf[run.Bus]; !known {
			dayOf[run.Bus], days = len(days), append(days, nil)
		}
		days[dayOf[run.Bus]] = append(days[dayOf[run.Bus]], run)
	}
	for _, day := range days {
		sort.SliceStable(day, func(i, j int) bool { return day[i].Start < day[j].Start })
	}
	return days
}

func (t *trial) checkDay(day []*model.Run) {
	bus := t.buses[day[0].Bus]
	if bus == nil {
		t.fault("fault_unknown_bus", site{run: day[0]}, nil)
	} else if bus.Status == model.BusOutOfService {
		t.fault("fault_out_of_service", site{run: day[0]}, nil)
	}
	if t.rules.MaxDayHours > 0 {
		t.checkOverrun("fault_day_too_long", site{run: day[0]}, int(day[len(day)-1].End-day[0].Start), int(3600*t.rules.MaxDayHours))
	}
	var heading xy
	for i, run := range day {
		if i > 0 && run.Start < day[i-1].End {
			t.fault("fault_runs_overlap", site{run: run}, model.Values{"other": day[i-1].ID, "by_s": int(day[i-1].End - run.Start)})
		}
		steps := t.runSteps[:0]
		if len(run.Line) < 2 || !drawable(run.Line) {
			t.fault("fault_no_line", site{run: run}, nil)
		} else {
			steps = t.town.trace(run.Line, t.town.drivingFlaw, steps)
			t.runSteps = steps
			t.checkEnds(day, i, bus)
			t.checkDriving(run, steps, heading)
			if t.checkDistances(run); edition.Full {
				t.checkPace(run, steps)
				t.checkPins(run)
			}
			if bus != nil {
				t.checkClosedAreas(run, bus, steps)
				t.checkVehicle(run, bus, steps)
				t.checkRoom(run, cmp.Or(bus.LengthM, t.rules.BusLengthM), steps)
			}
		}
		if len(steps) > 0 {
			heading = steps[len(steps)-1].heading()
		}
		t.checkVisits(run, bus, steps)
		t.checkRiders(run, bus, steps)
		t.checkRunLength(run)
	}
}

// checkEnds sees that run i of the day begins where the bus was left, and that the last ends at the garage.
func (t *trial) checkEnds(day []*model.Run, i int, bus *model.Bus) {
	run := day[i]
	require := func(code string, from, to orb.Point, withinM float64) {
		if metres := t.town.apartM(from, to); metres > withinM {
			t.fault(code, site{run: run}, model.Values{"metres": math.Round(metres)})
		}
	}
	if i > 0 && len(day[i-1].Line) > 0 {
		require("fault_jump_between_runs", day[i-1].Line[len(day[i-1].Line)-1], run.Line[0], onStreetM)
	}
	if i == 0 && bus != nil {
		require("fault_starts_away", bus.At, run.Line[0], forecourtM)
	}
	if i == len(day)-1 && bus != nil {
		require("fault_ends_away", run.Line[len(run.Line)-1], bus.At, forecourtM)
	}
}

// checkDistances sees that the visits lie along the line in order, and that the line can be driven
// in the times and the km given.
func (t *trial) checkDistances(run *model.Run) {
	vertex, left, totalM := 0, run.Start, 0.0
	drive := func(to int, arrive model.Clock, at site, code string) {
		metres := 0.0
		for ; vertex < to; vertex++ {
			metres += length(t.town.metres(run.Line[vertex+1]) - t.town.metres(run.Line[vertex]))
		}
		totalM += metres
		if seconds := float64(arrive) - float64(left); seconds >= 0 && t.beyondTopSpeed(metres, seconds) {
			t.fault(code, at, model.Values{"metres": math.Round(metres), "seconds": seconds})
		}
	}
	for i := range run.Visits {
		visit, at := &run.Visits[i], site{run: run, seq: i + 1}
		if visit.Vertex < vertex || visit.Vertex >= len(run.Line) || t.town.apartM(visit.At, run.Line[visit.Vertex]) > onStreetM {
			t.fault("fault_visit_off_run", at, nil)
			continue
		}
		drive(visit.Vertex, visit.Arrive, at, "fault_too_fast")
		left = visit.Depart
	}
	drive(len(run.Line)-1, run.End, site{run: run}, "fault_too_fast_at_end")

	const kmShare, leastKm = 0.01, 0.02
	if km := totalM / 1000; !(math.Abs(km-run.Km) <= kmShare*km+leastKm) {
		t.fault("fault_km", site{run: run}, model.Values{"stated": finite(run.Km), "actual": km})
	}
}

// finite keeps a fault fit for JSON.
func finite(value float64) float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return 0
	}
	return value
}
