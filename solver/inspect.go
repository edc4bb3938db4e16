package solver

import (
	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/model"
)

type inspectRequest struct {
	// Places asks for everything that goes on the map.
	Places bool `json:"places"`
	// Language, if not empty, asks for the problems' texts.
	Language string `json:"language"`
}

// inspection is the part of the reply to "inspect" that all jobs share.
type inspection struct {
	Job      Job             `json:"job"`
	Ready    bool            `json:"ready"`
	Problems []wordedProblem `json:"problems"`
	Files    []fileSummary   `json:"files"`
	language string
}

func (i *inspection) worded(problem model.Problem) wordedProblem {
	if i.language == "" {
		return wordedProblem{Problem: problem}
	}
	return wordedProblem{problem, catalogue.Text(i.language, problem.Message)}
}

type wordedProblem struct {
	model.Problem
	Text string `json:"message,omitempty"`
}

type fileSummary struct {
	intake.Summary
	Bytes   int            `json:"bytes"`
	Job     Job            `json:"job"`
	Guesses []intake.Guess `json:"guesses"`
}

func (s *Session) inspect(request inspectRequest, _ []byte) (answer, error) {
	work, err := s.readyTask()
	common := inspection{Ready: err == nil, Problems: []wordedProblem{}, Files: []fileSummary{}, language: request.Language}
	for _, problem := range work.problems() {
		common.Problems = append(common.Problems, common.worded(problem))
	}
	for _, in := range s.inputs {
		summary := fileSummary{intake.Summary{Name: in.Name}, len(in.Data), in.job(), []intake.Guess{}}
		if in.parsed != nil {
			summary.Summary, summary.Guesses = in.parsed.Summary, in.parsed.Preview(work.problems())
		}
		common.Files = append(common.Files, summary)
	}
	return answer{body: work.inspect(common, request.Places)}, nil
}
