package check

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/schoolrun/solver/model"
)

// Worsened gives, in their order, the faults of after that are new, or greater than their like in
// before. A pupil's or a stop's fault is the same one on whichever run it lies.
func Worsened(before, after []model.Fault) (worse []model.Fault) {
	sizes := map[likeness][]float64{}
	for _, fault := range before {
		like := likenessOf(fault)
		sizes[like] = append(sizes[like], sizeOf(fault))
	}
	for _, alike := range sizes {
		slices.Sort(alike)
	}
	// Each earlier fault excuses one later fault that is no greater. The greatest choose first.
	order := make([]int, len(after))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sizeOf(after[b]), sizeOf(after[a])) })
	excused := make([]bool, len(after))
	for _, i := range order {
		const floatError = 1e-6
		like := likenessOf(after[i])
		if last := len(sizes[like]) - 1; last >= 0 && sizeOf(after[i]) <= sizes[like][last]+floatError {
			excused[i], sizes[like] = true, sizes[like][:last]
		}
	}
	for i, fault := range after {
		if !excused[i] {
			worse = append(worse, fault)
		}
	}
	return worse
}

// likeness is what stays the same while a fault grows, shrinks or moves.
type likeness struct{ code, subject, detail string }

func likenessOf(f model.Fault) likeness {
	of := func(subject string, keys ...string) likeness {
		like := likeness{code: f.Code, subject: subject}
		for _, key := range keys {
			like.detail += fmt.Sprintln(f.Values[key])
		}
		return like
	}
	switch f.Code {
	case "fault_stop_crowded", "fault_no_stopping", "fault_away_from_place":
		return of("", "place", "journey")
	case "fault_stops_too_close":
		return of("", "place", "other", "journey")
	case "fault_too_few_seats", "fault_too_many_wheelchairs", "fault_schools_mixed", "fault_closed_area":
		return of(f.Run, "area")
	case "fault_run_too_long", "fault_short_layover", "fault_slow_day_late_start", "fault_quicker_than_true":
		return of(f.Run)
	case "fault_not_kept_apart":
		return of(f.Pupil, "journey", "other")
	case "fault_ride_and_walk_too_long":
		// It is the same fault if the pupil no longer walks.
		f.Code = "fault_ride_too_long"
	case "fault_starts_away", "fault_ends_away", "fault_unknown_bus", "fault_out_of_service", "fault_bus_unused", "fault_day_too_long":
		return of(f.Bus)
	}
	if f.Pupil != "" {
		return of(f.Pupil, "journey", "hazard")
	}
	return of(f.Run, "place", "at", "other", "key", "truck", "name")
}

// sizeOf says how far a fault is from being mended, in the unit of its code. It is 0 for a code
// that has no degrees.
func sizeOf(f model.Fault) float64 {
	number := func(key string) float64 {
		if whole, is := f.Values[key].(int); is {
			return float64(whole)
		}
		value, _ := f.Values[key].(float64)
		return value
	}
	switch f.Code {
	case "fault_too_few_seats":
		return number("by_seats")
	case "fault_too_many_wheelchairs":
		return number("count") - number("places")
	case "fault_ride_too_long", "fault_ride_and_walk_too_long", "fault_ride_too_indirect", "fault_run_too_long", "fault_slow_day_late_start":
		return number("minutes") - number("limit")
	case "fault_morning_bell", "fault_afternoon_bell", "fault_runs_overlap", "fault_slow_day_late", "fault_unloading_after_bell",
		"fault_short_layover", "fault_pickup_too_early", "fault_dropoff_too_late", "fault_pinned_time":
		return number("by_s")
	case "fault_walk_too_long", "fault_outside_walk_zone":
		return number("metres") - number("limit")
	case "fault_stops_too_close":
		return number("limit") - number("metres")
	case "fault_stop_crowded":
		return number("pupils") - number("limit")
	case "fault_quicker_than_true":
		return number("needed") - number("minutes")
	case "fault_stop_too_short":
		return number("needed") - number("seconds")
	case "fault_too_fast", "fault_too_fast_at_end":
		return number("metres")*3.6/topSpeedKmh - number("seconds")
	case "fault_km", "fault_walk_metres", "fault_summary":
		return math.Abs(number("stated") - number("actual"))
	case "fault_carried_twice":
		return number("times")
	case "collect_fault_shift":
		return number("minutes") - number("most")
	case "collect_fault_overload":
		return number("kg") - number("most")
	}
	// The faults of being away from somewhere.
	return number("metres")
}
