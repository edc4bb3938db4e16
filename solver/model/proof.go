package model

// Proof is what an exact method has shown about a result.
type Proof struct {
	// Objective is the value that was minimised. For a school plan it is more than the plan's cost,
	// as pupils' rides and walks have a price.
	Objective float64 `json:"objective"`
	// Bound is a value of the objective that nothing within the claim can beat.
	Bound float64 `json:"bound"`
	// GapPercent is how far the bound lies below the objective.
	GapPercent float64 `json:"gap_percent"`
	// Optimal says that the bound has reached the objective.
	Optimal bool `json:"optimal"`
	// Claim says what was proved, in plain words, and then under which assumptions.
	Claim []Message `json:"claim"`
}
