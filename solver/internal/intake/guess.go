package intake

import (
	"slices"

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

// guess lists a guess in the file's preview, and gives the value to use: the user's, if there is
// one. A guess with a question stops planning until then.
func (c *collector) guess(g Guess) string {
	if answer, given := c.reading[g.Key]; given {
		g.Value, g.Sure, g.Given, g.Question = answer, true, true, nil
	}
	c.parsed.list(g)
	return g.Value
}

// choose is guess for a key that takes nothing but its choices.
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

func (p *Parsed) list(g Guess) {
	if g.Question != nil {
		values := model.Values{"key": g.Key}
		for name, v := range g.Question.Values {
			values[name] = v
		}
		g.Question, g.Sure = new(message(g.Question.Code, values)), false
		p.problems.fail(model.Source{File: p.Summary.Name}, *g.Question)
	}
	p.Guesses = append(slices.Clip(p.Guesses), g)
}
