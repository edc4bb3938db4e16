// Package registry lists the published methods that work on the engine's problems, in the order in
// which they are shown.
package registry

import (
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/santos"
	"example.com/schoolrun/solver/internal/classic/scatter"
	"example.com/schoolrun/solver/internal/classic/zamboni"
	"example.com/schoolrun/solver/model"
)

// List is some methods.
type List []classic.Method

// ForStops gives the methods that route vehicles from stop to stop.
func ForStops() List {
	return List{
		zamboni.Pipeline(), zamboni.Savings(), zamboni.Sweep(), zamboni.Nearest(), zamboni.Tour(),
		scatter.Search(), santos.BRKGA(), santos.PlainBRKGA(), santos.Exact(), santos.ExactBasic(), santos.Benders1(), santos.Benders2(),
	}
}

// Names gives the methods' names.
func (l List) Names() (names []string) {
	for _, method := range l {
		names = append(names, method.Name)
	}
	return names
}

// Named gives the method with a name, which must be on the list. Options may follow it after a colon, and
// must have been vetted.
func (l List) Named(name string) classic.Method {
	name, options, hasOptions := strings.Cut(name, ":")
	method := l[slices.Index(l.Names(), name)]
	if hasOptions {
		method.Solve, _ = method.Tune(options)
	}
	return method
}

// VetOptions says what is wrong with the options for a method of any job, or gives nil.
func VetOptions(name, options string) *model.Message {
	for _, method := range ForStops() {
		if method.Name == name && method.Tune != nil {
			_, wrong := method.Tune(options)
			return wrong
		}
	}
	return &model.Message{Code: "method_has_no_options", Values: model.Values{"name": name}}
}
