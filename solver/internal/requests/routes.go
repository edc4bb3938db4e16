package requests

import (
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/model"
)

// RoutesRequest asks what the attached table of today's routes, or plan, comes to. It changes nothing.
type RoutesRequest struct {
	Name    string            `json:"name"`
	Reading map[string]string `json:"reading,omitempty"`
}

// RoutesReply has the guesses even if the table cannot be used, so that they can be mended.
type RoutesReply struct {
	// Plan is missing if a problem is fatal.
	Plan *model.Plan `json:"plan,omitempty"`
	// Rounds stands in Plan's place if the job is collection. The file may then be a map file, and NewBuses are trucks.
	Rounds   *model.CollectionPlan `json:"rounds,omitempty"`
	Guesses  []intake.Guess        `json:"guesses"`
	Problems []model.Problem       `json:"problems"`
	// NewBuses add the table's buses that the fleet lacks, under the office's own numbers.
	NewBuses []model.Edit `json:"new_buses"`
}
