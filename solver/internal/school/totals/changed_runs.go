package totals

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// ChangedRuns gives the ids of the runs of a plan whose sheets differ from those of an earlier one.
func ChangedRuns(before, after *model.Plan) (ids []string) {
	// A file rounds positions, and a stop that is read again may shift by a step.
	samePoint := func(a, b orb.Point) bool { return rules.MetresApart(a, b) < 1 }
	sameRiders := func(a, b []string) bool {
		return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
	}
	sameVisit := func(a, b model.Visit) bool {
		return a.Place == b.Place && a.Arrive/60 == b.Arrive/60 && sameRiders(a.Board, b.Board) && sameRiders(a.Alight, b.Alight)
	}
	for _, run := range after.Runs {
		if !slices.ContainsFunc(before.Runs, func(was model.Run) bool {
			return was.ID == run.ID && was.Bus == run.Bus && was.Start/60 == run.Start/60 &&
				slices.EqualFunc(was.Visits, run.Visits, sameVisit) && slices.EqualFunc(slices.CompactFunc(was.Line.Clone(), samePoint), slices.CompactFunc(run.Line.Clone(), samePoint), samePoint)
		}) {
			ids = append(ids, run.ID)
		}
	}
	return ids
}

// ChangesSince joins two successive lists of changes into one.
func ChangesSince(first, second []model.JourneyChange) []model.JourneyChange {
	joined := slices.Clone(first)
	for _, change := range second {
		if i := slices.IndexFunc(first, func(c model.JourneyChange) bool { return c.Pupil == change.Pupil && c.Journey == change.Journey }); i >= 0 {
			joined[i].After = change.After
		} else {
			joined = append(joined, change)
		}
	}
	return joined
}
