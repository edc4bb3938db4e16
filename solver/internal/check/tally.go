package check

import (
	"slices"
	"strconv"
)

// mostWarnings is how many cases of each kind a review names.
const mostWarnings = 3

// tally counts one kind of trouble in a review.
type tally struct {
	count, of int
	// cases has the worst of each run, so that the few that are named are not all neighbours.
	cases []trouble
}

type trouble struct {
	site
	size float64
}

// note counts so many pupils or runs, and whether they are affected. A run's are noted one after another.
func (t *tally) note(at site, count int, size float64, affected bool) {
	t.of += count
	if !affected {
		return
	}
	t.count += count
	if last := len(t.cases) - 1; last < 0 || t.cases[last].run != at.run {
		t.cases = append(t.cases, trouble{at, size})
	} else if size > t.cases[last].size {
		t.cases[last] = trouble{at, size}
	}
}

// weigh is note, for what is affected if its size is over a limit. It reports whether that is so.
func (t *tally) weigh(at site, count int, size, limit float64) bool {
	t.note(at, count, size, size > limit)
	return size > limit
}

func (t *tally) worst() (worst []trouble) {
	for _, c := range t.cases {
		rank := len(worst)
		for rank > 0 && worst[rank-1].size < c.size {
			rank--
		}
		worst = slices.Insert(worst, rank, c)[:min(len(worst)+1, mostWarnings)]
	}
	return worst
}

func (t *tally) pct() *float64 { return percent(t.count, t.of) }

// percent has one decimal, rounded as in print.
func percent(count, of int) *float64 {
	if of == 0 {
		return nil
	}
	pct, _ := strconv.ParseFloat(strconv.FormatFloat(100*float64(count)/float64(of), 'f', 1, 64), 64)
	return &pct
}
