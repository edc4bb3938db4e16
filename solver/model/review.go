package model

// Review measures what makes a school plan hard to run, even if it breaks no rule. A share is nil if it is of nothing.
type Review struct {
	// These are shares of the rides to school, the second on the slow day.
	UnloadingAfterBellPct *float64 `json:"unloading_after_bell_pct"`
	SlowDayAfterBellPct   *float64 `json:"slow_day_after_bell_pct"`
	// SlowDayLateStartPct is the share of runs that then reach their first stop over 5 minutes late.
	SlowDayLateStartPct *float64 `json:"slow_day_late_start_pct"`
	// ShortLayoverPct is the share of the links between a bus's runs that lack the layover.
	ShortLayoverPct *float64 `json:"short_layover_pct"`
	SecondRuns      int      `json:"second_runs_to_one_bell"`
	// SameBusPct is a share of the pupils who ride both ways.
	SameBusPct *float64 `json:"same_bus_both_ways_pct"`
	// CarriedAwayPct is the share of rides to school that go 2 km further from it than where they begin.
	CarriedAwayPct *float64 `json:"carried_away_pct"`
	// NearYetLongPct is the share of those who board within 1.6 km of school that ride over half an hour.
	NearYetLongPct *float64 `json:"near_yet_long_ride_pct"`
	// TurnRounds counts the times that a bus turns round between its first and last visit, away from a school.
	TurnRounds int `json:"turn_rounds_aboard"`
	// Warnings name the worst runs and pupils, the worst first.
	Warnings []Fault `json:"warnings"`
}
