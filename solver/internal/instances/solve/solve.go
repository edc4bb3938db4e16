// Package solve runs the engine on benchmark instances: it states each as the engine's problem,
// and shares the search among a crew.
package solve

import (
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/instances/instance"
)

// Solver is one worker's part in solving an instance.
type Solver struct{ member }

type member interface {
	crew.Member
	// Solution gives the best solution so far, or nil before the first.
	Solution() *instance.Solution
}

// New prepares to solve an instance. The work is done in Step.
func New(in *instance.Instance, options crew.Options) *Solver {
	if in.Kind == instance.ManySchools {
		return &Solver{newPark(in, options)}
	}
	return &Solver{newRouter(in, options)}
}
