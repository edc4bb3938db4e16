package intake

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/model"
)

// Guess is one decision on how to read a file. A reading with its key overrides it.
type Guess struct {
	Key string `json:"key"`
	// Value is what was used. It is empty for "none", and while a question is open.
	Value string `json:"value"`
	// Choices are the values to offer.
	Choices []string `json:"choices,omitempty"`
	// Samples are a few of the file's own values that the guess is about.
	Samples []string `json:"samples,omitempty"`
	// Sure is false if the user should look at the guess.
	Sure bool `json:"sure"`
	// Given is true if Value comes from a reading.
	Given bool `json:"given,omitempty"`
	// Question is also among the fatal problems, until a reading with Key answers it.
	Question *model.Message `json:"question,omitempty"`
}

// choose lists a guess in the file's preview, and gives the value to use: the user's, if it is one
// of the choices. A guess with a question stops planning until then.
func (c *collector) choose(g Guess) string {
	if answer, given := c.reading[g.Key]; given {
		chosen, wrong := parseChoice(answer, g.Choices...)
		if wrong != nil {
			g.Question = about(wrong, g.Key, answer)
		} else {
			g.Value, g.Sure, g.Given, g.Question = chosen, true, true, nil
		}
	}
	c.parsed.list(g)
	return g.Value
}

// Preview gives the file's guesses, with what the problems of all files together add to them: a
// question that only then arose, or an answer that the other files gave.
func (p *Parsed) Preview(problems []model.Problem) []Guess {
	guesses := append([]Guess{}, p.Guesses...)
	for _, problem := range problems {
		at := slices.IndexFunc(guesses, func(g Guess) bool { return problem.File == p.Summary.Name && problem.Values["key"] == g.Key })
		if at < 0 {
			continue
		}
		g := &guesses[at]
		if answer, found := problem.Values["answer"].(string); found {
			g.Value = answer
		}
		if suggestion, found := problem.Values["suggestion"].(string); found {
			g.Choices = lists.With(slices.Clip(g.Choices), suggestion)
		}
		if g.Sure = false; problem.Fatal {
			g.Question = &problem.Message
		}
	}
	return guesses
}

// checkReadings warns of a key that no file had a use for, which may be misspelt.
func (a *assembly) checkReadings() {
	used := map[string]bool{"skip": true, NewColumns: true}
	for _, file := range a.files {
		for _, g := range file.Guesses {
			used[g.Key] = true
		}
	}
	for _, file := range a.files {
		for _, key := range file.readingKeys {
			if !used[key] {
				used[key] = true
				a.problems.warn(model.Source{}, message("reading_unused", model.Values{"name": excerpt(key)}))
			}
		}
	}
}

func (p *Parsed) list(g Guess) {
	if g.Question != nil {
		values := model.Values{"key": g.Key}
		maps.Copy(values, g.Question.Values)
		g.Question, g.Sure = new(message(g.Question.Code, values)), false
		p.problems.fail(model.Source{File: p.Summary.Name}, *g.Question)
	}
	p.Guesses = append(slices.Clip(p.Guesses), g)
}
