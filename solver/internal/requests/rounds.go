package requests

import (
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/model"
)

// FitRoundsRequest retimes rounds and fits the changes of the input into them. The outcome becomes the working plan.
type FitRoundsRequest struct {
	// Plan is by default the working plan. One that has not been retimed still has the rounds of trucks that are gone.
	Plan *model.CollectionPlan `json:"plan,omitempty"`
}

// Fitted says what fitting did to rounds, and what it could not mend.
type Fitted struct {
	Moves []model.TaskMove  `json:"moves"`
	Left  []model.LeftFault `json:"left"`
}

// RoundFiguresRequest asks what rounds come to by the present input. It changes nothing.
type RoundFiguresRequest struct {
	Plan   model.CollectionPlan `json:"plan"`
	Retime bool                 `json:"retime,omitempty"`
}

// RoundFigures are those by which rounds are compared.
type RoundFigures struct {
	model.CollectionSummary
	LongestRoundS  int           `json:"longest_round_s"`
	ShortestRoundS int           `json:"shortest_round_s"`
	BrokenRules    int           `json:"broken_rules"`
	Faults         []model.Fault `json:"faults"`
}

// FiguresOfRounds sums up judged rounds.
func FiguresOfRounds(plan *model.CollectionPlan, faults []model.Fault) RoundFigures {
	f := RoundFigures{CollectionSummary: plan.Summary, BrokenRules: len(faults), Faults: lists.OrEmpty(faults)}
	for i := range plan.Rounds {
		seconds := plan.Rounds[i].Totals.Seconds
		if f.LongestRoundS = max(f.LongestRoundS, seconds); i == 0 || seconds < f.ShortestRoundS {
			f.ShortestRoundS = seconds
		}
	}
	return f
}
