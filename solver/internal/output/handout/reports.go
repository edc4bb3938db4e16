package handout

import (
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// Reporter lends the office's names and stamp to the reports, so that they agree with the sheets.
type Reporter struct{ o *Office }

// ForReports gives the office's Reporter.
func (o *Office) ForReports() Reporter { return Reporter{o} }

// BusTitle names a bus.
func (r Reporter) BusTitle(id string) string { return r.o.busTitle(id) }

// RunTitle names a run, with its bus and its first time.
func (r Reporter) RunTitle(run *model.Run) string {
	from, _ := r.o.timesOf(run)
	return paper.Dotted(r.o.busTitle(run.Bus), r.o.runName(run), r.o.Time(from))
}

// StopName names a visit's stop for staff.
func (r Reporter) StopName(visit *model.Visit) string { return r.o.placeName(visit) }

// Position gives a point as the user's files have it, in the order of PositionHeads.
func (r Reporter) Position(at orb.Point) orb.Point { return r.o.position(at) }

// PositionHeads name the two coordinates.
func (r Reporter) PositionHeads() []string { return r.o.positionHeads() }

// Version tells the plan from others.
func (r Reporter) Version() string { return r.o.versionText() }

// BrokenRules counts the plan's faults.
func (r Reporter) BrokenRules() int { return len(r.o.faults) }
