package classic

import (
	"math"

	"example.com/schoolrun/solver/model"
)

// NewProof states a lower bound on a cost. Both are in the engine's integers, each worth unit.
func NewProof(cost, bound int64, unit float64) *model.Proof {
	bound = min(bound, cost)
	proof := &model.Proof{Objective: float64(cost) * unit, Bound: float64(bound) * unit, Optimal: bound == cost}
	if proof.Optimal {
		proof.Claim = []model.Message{{Code: "proof_optimal"}}
		return proof
	}
	proof.GapPercent = 100 * float64(cost-bound) / float64(cost)
	// Rounded up, so that a small gap is never shown as none.
	shown := math.Ceil(proof.GapPercent*100) / 100
	proof.Claim = []model.Message{{Code: "proof_open", Values: model.Values{"gap": shown}}}
	if bound == 0 {
		proof.Claim = []model.Message{{Code: "proof_none_in_time"}}
	}
	return proof
}
