package solver

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// Error is the type of every error that this package returns.
type Error struct {
	// Problems has at least one fatal entry, and may have warnings too.
	Problems []model.Problem `json:"problems"`
}

// Error gives the fatal problems in English, one on each line.
func (e *Error) Error() string {
	if !edition.Full {
		// The core module has no texts.
		return fmt.Sprint(e.Problems)
	}
	var lines []string
	for _, problem := range e.Problems {
		if problem.Fatal {
			lines = append(lines, catalogue.Problem("en", problem))
		}
	}
	return strings.Join(lines, "\n")
}

func fatal(file, code string, values model.Values) model.Problem {
	return model.Problem{
		Source:  model.Source{File: file},
		Message: model.Message{Code: code, Values: values},
		Fatal:   true,
	}
}

func refusal(code string, values model.Values) error {
	return &Error{[]model.Problem{fatal("", code, values)}}
}

func internalError(cause any) error {
	return refusal("internal_error", model.Values{"detail": fmt.Sprint(cause)})
}

// errorIfFatal gives nil if the problems are only warnings.
func errorIfFatal(problems []model.Problem) error {
	if slices.ContainsFunc(problems, func(p model.Problem) bool { return p.Fatal }) {
		return &Error{problems}
	}
	return nil
}

// guard, when deferred, turns a panic or a refusal into an [Error].
func guard(err *error) {
	if cause := recover(); cause != nil {
		*err = internalError(cause)
	}
	if refused, is := errors.AsType[requests.Refusal](*err); is {
		*err = &Error{refused}
	}
}
