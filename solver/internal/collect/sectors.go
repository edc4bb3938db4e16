package collect

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"
)

// The sizes of a sector. Its tables grow with the square of its tasks.
const (
	usualSectorTasks = 700
	// mostSectorTasks still lets two long rounds trade streets. A longer round stays a postman tour.
	mostSectorTasks  = 1200
	mostSectorRounds = 6
	mostLeftTasks    = 150
)

// sectors groups neighbouring rounds, differently for each seed.
func (w *Work) sectors(rounds []round, seed uint64, mayDrain bool) (sectors []sector) {
	random := rand.New(rand.NewPCG(seed, 0))
	centres, isDone, spare := make([]orb.Point, len(rounds)), make([]bool, len(w.Tasks)), w.available()
	for i := range rounds {
		centres[i] = w.centreOf(rounds[i].tasks())
		spare[rounds[i].Kind]--
		for _, task := range rounds[i].tasks() {
			isDone[task] = true
		}
	}
	free := slices.DeleteFunc(random.Perm(len(rounds)), func(i int) bool { return len(rounds[i].Visits) > mostSectorTasks })
	var flow *drain
	if mayDrain {
		flow = w.drainOf(rounds, centres)
	}
	if flow != nil {
		flow.lightestFirst(free)
	}
	for len(free) > 0 {
		s, first, size := sector{}, free[0], 0
		var members []int
		// Chance varies the partners of a round from one epoch to the next.
		keys := make([]float64, len(rounds))
		for _, i := range free {
			keys[i] = apartM(centres[first], centres[i]) * (1 + random.Float64()/2)
			if flow != nil {
				keys[i] *= flow.remoteness(first, i)
			}
		}
		near := slices.SortedStableFunc(slices.Values(free), func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
		for _, i := range near {
			size += len(rounds[i].Visits)
			if taken := len(s.rounds); size > mostSectorTasks || taken > 1 && size > usualSectorTasks || taken == mostSectorRounds && len(w.Tasks) > compactFrom {
				break
			}
			members = append(members, i)
			s.rounds, free = append(s.rounds, rounds[i]), slices.DeleteFunc(free, func(other int) bool { return other == i })
		}
		if s.drains = flow != nil && len(members) > 1; s.drains {
			s.giver = flow.giverAmong(members)
		}
		sectors = append(sectors, s)
	}
	w.dealLeft(sectors, isDone)
	for i := range sectors {
		for _, count := range spare {
			sectors[i].spare = append(sectors[i].spare, min((count+len(sectors)-1-i)/len(sectors), 2*len(sectors[i].rounds)+2))
		}
		// Tasks that are left come first, and may need a truck more.
		if s := &sectors[i]; len(s.left) > 0 {
			s.drains = false
		} else if s.drains && random.IntN(enlargeEvery) == 0 {
			w.enlarge(s)
		}
	}
	return sectors
}

// dealLeft offers each sector the nearest of the tasks that are in no round.
func (w *Work) dealLeft(sectors []sector, isDone []bool) {
	var left []int32
	for task := range int32(len(w.Tasks)) {
		if !isDone[task] && w.Tasks[task].Excluded == nil {
			left = append(left, task)
		}
	}
	for i := range sectors {
		centre := w.centreOf(sectors[i].tasks())
		slices.SortStableFunc(left, func(a, b int32) int {
			return cmp.Compare(apartM(w.chores[a].at, centre), apartM(w.chores[b].at, centre))
		})
		taken := min(mostLeftTasks, (len(left)+len(sectors)-1-i)/(len(sectors)-i))
		sectors[i].left, left = slices.Clone(left[:taken]), left[taken:]
	}
}

// merged takes in each outcome that is better than the rounds that now do its tasks, and for which
// there are trucks. So one that comes late, or twice, does no harm.
func (w *Work) merged(rounds []round, outcomes []outcome) []round {
	for _, o := range outcomes {
		covers := make([]bool, len(w.Tasks))
		for _, task := range o.Tasks {
			covers[task] = true
		}
		var kept, replaced []round
		fits, at := true, len(rounds)
		for i, r := range rounds {
			if tasks := r.tasks(); slices.ContainsFunc(tasks, func(task int32) bool { return covers[task] }) {
				replaced, at = append(replaced, r), min(at, i)
				fits = fits && !slices.ContainsFunc(tasks, func(task int32) bool { return !covers[task] })
			} else {
				kept = append(kept, r)
			}
		}
		next, spare := slices.Insert(kept, at, o.Rounds...), w.available()
		for _, r := range next {
			spare[r.Kind]--
		}
		if fits && slices.Min(spare) >= 0 && slices.Compare(w.scoreLess(o.Rounds, o.Credit), w.score(replaced)) < 0 {
			rounds = next
		}
	}
	return rounds
}
