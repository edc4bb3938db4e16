package school

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// rename gives a draft's stops the ids that they had, and its runs and buses those of the earlier
// ones with which they share most pupils.
func (b *beginning) rename(draft *model.Plan) {
	ids := b.fork()
	b.renameStops(draft, ids)
	before := totals.Seats(b.plan)
	var runVotes, busVotes ballot
	kindOf := map[string]*kind{}
	for i, k := range b.planned.kinds {
		for _, bus := range k.buses {
			kindOf[b.Buses[bus].ID] = &b.planned.kinds[i]
		}
	}
	busOf, taken := map[string]string{}, map[string]bool{}
	for _, run := range draft.Runs {
		busOf[run.ID] = run.Bus
	}
	for _, day := range b.lockedDays {
		for _, run := range day.runs {
			taken[run.ID] = true
		}
	}
	for _, r := range totals.Rides(draft) {
		if was := before[totals.SeatKey{Pupil: r.Pupil, Journey: r.Journey}]; was != nil {
			if runVotes.add(r.Run, was.Run); kindOf[was.Bus] == kindOf[busOf[r.Run]] {
				busVotes.add(busOf[r.Run], was.Bus)
			}
		}
	}
	takenBuses := map[string]bool{}
	runs, buses := runVotes.match(taken), busVotes.match(takenBuses)
	for i := range draft.Runs {
		run := &draft.Runs[i]
		if run.ID = runs[run.ID]; run.ID == "" {
			run.ID = ids.newRunID()
		}
		if fleet := kindOf[run.Bus].buses; buses[run.Bus] == "" {
			spare := b.Buses[fleet[slices.IndexFunc(fleet, func(bus int) bool { return !takenBuses[b.Buses[bus].ID] })]].ID
			buses[run.Bus], takenBuses[spare] = spare, true
		}
		run.Bus = buses[run.Bus]
	}
}

func (b *beginning) renameStops(draft *model.Plan, ids *Working) {
	known := map[orb.Point]call{}
	for s := range b.slots {
		for _, at := range s.course().calls {
			if at.Stop == none && !slices.Contains(b.locks.Stops, known[at.at].place) {
				known[at.at] = at
			}
		}
	}
	renamed := map[string]string{}
	for _, run := range draft.Runs {
		for i := range run.Visits {
			if visit := &run.Visits[i]; !b.isTaken(visit.Place) {
				if _, found := known[visit.At]; !found {
					known[visit.At] = call{place: ids.newStopID(), name: visit.Name}
				}
				renamed[visit.Place] = known[visit.At].place
				visit.Place, visit.Name = known[visit.At].place, known[visit.At].name
			}
		}
	}
	for i := range draft.Walks {
		draft.Walks[i].Place = cmp.Or(renamed[draft.Walks[i].Place], draft.Walks[i].Place)
	}
}

// ballot counts how often new ids go with old ones.
type ballot struct {
	pairs [][2]string
	votes map[[2]string]int
}

func (b *ballot) add(now, was string) {
	pair := [2]string{now, was}
	if b.votes == nil {
		b.votes = map[[2]string]int{}
	}
	if b.votes[pair]++; b.votes[pair] == 1 {
		b.pairs = append(b.pairs, pair)
	}
}

// match pairs new ids with old ones that are not taken, the most votes first.
func (b *ballot) match(taken map[string]bool) map[string]string {
	slices.SortStableFunc(b.pairs, func(x, y [2]string) int { return b.votes[y] - b.votes[x] })
	matched := map[string]string{}
	for _, pair := range b.pairs {
		if matched[pair[0]] == "" && !taken[pair[1]] {
			matched[pair[0]], taken[pair[1]] = pair[1], true
		}
	}
	return matched
}
