// Package registry lists the published methods that work on the engine's problems, in the order in
// which they are shown.
package registry

import (
	"slices"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/classic/santos"
	"example.com/schoolrun/solver/internal/classic/scatter"
	"example.com/schoolrun/solver/internal/classic/zamboni"
)

// List is some methods.
type List []classic.Method

// ForStops gives the methods that route vehicles from stop to stop.
func ForStops() List {
	return List{
		zamboni.Pipeline(), zamboni.Savings(), zamboni.Sweep(), zamboni.Nearest(), zamboni.Tour(),
		scatter.Search(), santos.BRKGA(), santos.Exact(), santos.ExactBasic(),
	}
}

// Names gives the methods' names.
func (l List) Names() (names []string) {
	for _, method := range l {
		names = append(names, method.Name)
	}
	return names
}

// Named gives the method with a name, which must be on the list.
func (l List) Named(name string) classic.Method { return l[slices.Index(l.Names(), name)] }
