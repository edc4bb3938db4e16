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
	// Findings have the measures again, with their counts, in the order of showing. One that is of nothing is left out.
	Findings []Finding `json:"findings"`
	// Warnings name the few worst runs and pupils of each finding, the worst first.
	Warnings []Fault `json:"warnings"`
	// GaveWay says where a plan that aimed at margins misses them.
	GaveWay *Message `json:"gave_way,omitempty"`
	SlowDay SlowDay  `json:"slow_day"`
}

// Finding is one measure of a review: Count of Of pupils, runs or links are affected.
type Finding struct {
	// Kind, after "review_", is the code of the finding's warnings.
	Kind  string `json:"kind"`
	Count int    `json:"count"`
	Of    int    `json:"of"`
	// Pct is the review's share of this kind, or nil if the measure is the count itself.
	Pct *float64 `json:"pct"`
	// Poor is true if the measure is worse than an office would accept.
	Poor bool `json:"poor"`
}

// SlowDay is a plan as it runs when every drive takes Pct longer, and every stop StopS.
type SlowDay struct {
	Pct   int       `json:"pct"`
	StopS int       `json:"stop_s"`
	Runs  []SlowRun `json:"runs"`
}

// SlowRun is a run on the slow day, from reaching its first visit to reaching its last.
type SlowRun struct {
	Run   string `json:"run"`
	Start Clock  `json:"start_s"`
	End   Clock  `json:"end_s"`
	// Bells are those that the run serves.
	Bells []Clock `json:"bells_s,omitempty"`
	// Late is true if it misses a bell, or starts over 5 minutes late.
	Late bool `json:"late,omitempty"`
}
