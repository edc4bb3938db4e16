package mend

import (
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
)

// openTo opens a block to some vehicles, or with no names to all.
func (e *editor) openTo(b block, names string) {
	var to []string
	for name := range strings.SplitSeq(names, ",") {
		if name = strings.TrimSpace(name); name != "" {
			to = append(to, name)
		}
	}
	e.change(b, func(s *locality.Street, _ bool) { s.Open(to) })
	e.unbar(b)
}

func (e *editor) markTurningPlace(at orb.Point) string {
	if !e.attach(&at) {
		return lost
	}
	e.turningPlaces = append(e.turningPlaces, at)
	return ""
}
