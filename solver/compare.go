package solver

import (
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// A side of a comparison takes a browser up to half a minute.
const (
	fairIterationsPerPupil = 50
	leastFairIterations    = 2_000
	mostFairIterations     = 150_000
)

// FairOptions gives the options for every side of a comparison of rules, the unchanged side too: one plan to
// begin from, one seed, one worker, and iterations that suit the number of pupils. No clock and no count of
// cores has a part in them, so the page and the command line come to the same figures. [Session.With] gives the sides.
func (s *Session) FairOptions(from *model.Plan) (options Options, err error) {
	defer guard(&err)
	t, err := s.taskForPlans()
	if err != nil {
		return Options{}, err
	}
	iterations := min(max(fairIterationsPerPupil*len(t.district.Pupils), leastFairIterations), mostFairIterations)
	return Options{From: from, Iterations: int64(iterations), Seed: 1, Workers: 1}, nil
}

// fairBudgetReply is what to start each side of a comparison with, on one worker and from one plan.
type fairBudgetReply struct {
	Iterations int64  `json:"iterations"`
	Seed       uint64 `json:"seed"`
}

func (s *Session) fairBudget(requests.None, []byte) (fairBudgetReply, error) {
	options, err := s.FairOptions(nil)
	return fairBudgetReply{options.Iterations, options.Seed}, err
}
