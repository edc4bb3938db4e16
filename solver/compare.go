package solver

import (
	"example.com/schoolrun/solver/internal/output/report"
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
	if options.From, err = t.asFiled(from); err != nil {
		return Options{}, err
	}
	options.Iterations = int64(min(max(fairIterationsPerPupil*len(t.district.Pupils), leastFairIterations), mostFairIterations))
	options.Seed, options.Workers = 1, 1
	return options, nil
}

// asFiled gives a plan as it comes back from its file. That rounds its stops by a centimetre, which is
// enough to send a search another way.
func (t *schoolTask) asFiled(plan *model.Plan) (*model.Plan, error) {
	if plan == nil {
		return nil, refusal("no_open_plan", nil)
	}
	file, err := exportPlan(plan, t.district.Plane, "en")
	if err != nil {
		return nil, err
	}
	filed, found := report.ReadPlan(file.Name, file.Data, t.district.Plane)
	return filed, errorIfFatal(found)
}

// fairOptionsRequest has the plan that a comparison begins from.
type fairOptionsRequest struct {
	From *model.Plan `json:"from"`
}

// fairOptionsReply is what to start each side of a comparison with, on one worker.
type fairOptionsReply struct {
	From       *model.Plan `json:"from,omitempty"`
	Iterations int64       `json:"iterations"`
	Seed       uint64      `json:"seed"`
}

func (s *Session) fairOptions(request fairOptionsRequest, _ []byte) (fairOptionsReply, error) {
	options, err := s.FairOptions(request.From)
	return fairOptionsReply{options.From, options.Iterations, options.Seed}, err
}
