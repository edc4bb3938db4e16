package bells

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

const (
	// StepMin is the step in which advice moves bells.
	StepMin = 5
	// The load of a day is counted in bins, of which a step has a whole number.
	binS, binsPerStep = 150, StepMin * 60 / 150
	// usualLinkS stands for the empty drive between two runs.
	usualLinkS = 6 * 60
	// beamWidth is how many changes are kept for each number of clusters moved.
	beamWidth = 24
)

// cluster is the schools whose bells move together, because some run calls at several of them.
type cluster struct {
	schools []int
	// steps are the moves that the limits allow.
	steps []int8
	// load counts the buses that its runs are likely to keep busy, in each bin from firstBin on.
	firstBin int
	load     []float64
}

// change gives the steps by which each cluster moves.
type change struct {
	steps []int8
	// size is the schools moved, the longest move and the sum of the schools' moves.
	size [3]int
	// crowding grows steeply with the buses that are likely to be busy at once.
	crowding float64
}

func (c *change) key() string {
	key := make([]byte, len(c.steps))
	for i, steps := range c.steps {
		key[i] = byte(steps)
	}
	return string(key)
}

func byPromise(a, b change) int {
	return cmp.Or(cmp.Compare(a.crowding, b.crowding), slices.Compare(a.size[:], b.size[:]))
}

// screen finds the changes that flatten the day's peaks most, by a beam search that moves one more
// cluster at each depth. It only chooses what is worth chaining, and decides nothing.
type screen struct {
	clusters []cluster
	// clusterOf is none for a school that no run calls at.
	clusterOf   []int
	mostSchools int
	// beams holds the best changes of each depth. The last is being filled from the one before.
	beams    [][]change
	extended int
	seen     map[string]bool
	// total is working memory: the load of the whole day, with room for any move.
	total []float64
}

// marginBins keeps the bins of moved runs, and of runs that begin before midnight, above 0.
const marginBins = 12 * 3600 / binS

func newScreen(p *plan.Plan, limits model.BellLimits) *screen {
	s := &screen{mostSchools: limits.Schools, seen: map[string]bool{}, total: make([]float64, 6*marginBins)}
	var runs []*plan.Timing
	for slot := range p.Slots {
		runs = append(runs, slot.Day.Timed().Runs[slot.Index].Timing)
	}
	s.findClusters(len(p.Schools), runs)
	for _, run := range runs {
		s.clusters[s.clusterOfRun(run)].carry(run)
	}
	for i := range s.clusters {
		b := &s.clusters[i]
		b.trim()
		for steps := -limits.Minutes / StepMin; steps <= limits.Minutes/StepMin; steps++ {
			if steps != 0 && !slices.ContainsFunc(b.schools, func(school int) bool { return !mayShift(p.Town, school, steps*StepMin, limits) }) {
				b.steps = append(b.steps, int8(steps))
			}
		}
	}
	s.beams = [][]change{{s.noChange()}, nil}
	return s
}

func mayShift(t *rules.Town, index, minutes int, limits model.BellLimits) bool {
	school := &t.Schools[index]
	total := t.Rules.BellShift[school.ID] + minutes
	return !slices.Contains(limits.Fixed, school.ID) && locality.MayShift(school, minutes) && max(total, -total) <= model.MostBellShiftMin
}

func (s *screen) findClusters(schools int, runs []*plan.Timing) {
	label := slices.Repeat([]int{none}, schools)
	for i, run := range runs {
		for _, bell := range run.Bells {
			for other, old := 0, label[bell.School]; other < schools && old != i; other++ {
				if other == bell.School || old != none && label[other] == old {
					label[other] = i
				}
			}
		}
	}
	s.clusterOf = slices.Repeat([]int{none}, schools)
	for school := range schools {
		switch first := slices.Index(label, label[school]); {
		case label[school] == none:
			continue
		case first == school:
			s.clusterOf[school], s.clusters = len(s.clusters), append(s.clusters, cluster{load: make([]float64, len(s.total))})
		default:
			s.clusterOf[school] = s.clusterOf[first]
		}
		b := &s.clusters[s.clusterOf[school]]
		b.schools = append(b.schools, school)
	}
}

func (s *screen) clusterOfRun(run *plan.Timing) int { return s.clusterOf[run.Bells[0].School] }

// carry adds a run to the load, as likely to start at any time in its window.
func (b *cluster) carry(t *plan.Timing) {
	first, last := marginBins+int(t.EarliestS/binS), marginBins+int(t.LatestS/binS)
	for start := first; start <= last; start++ {
		for bin := start; bin <= start+int((t.DurationS()+usualLinkS)/binS); bin++ {
			b.load[bin] += 1 / float64(last-first+1)
		}
	}
}

func (b *cluster) trim() {
	for len(b.load) > 0 && b.load[0] == 0 {
		b.firstBin, b.load = b.firstBin+1, b.load[1:]
	}
	for len(b.load) > 0 && b.load[len(b.load)-1] == 0 {
		b.load = b.load[:len(b.load)-1]
	}
}

func (s *screen) noChange() change { return s.measure(make([]int8, len(s.clusters))) }

// measure leaves the change's load in total.
func (s *screen) measure(steps []int8) change {
	clear(s.total)
	for i := range s.clusters {
		s.lay(i, steps[i], 1)
	}
	c := s.sized(steps)
	for _, buses := range s.total {
		c.crowding += crowding(buses)
	}
	return c
}

func (s *screen) sized(steps []int8) change {
	c := change{steps: steps}
	for i, b := range s.clusters {
		if length := int(max(steps[i], -steps[i])); length > 0 {
			c.size = [3]int{c.size[0] + len(b.schools), max(c.size[1], length), c.size[2] + length*len(b.schools)}
		}
	}
	return c
}

// crowding is a high power, so that its sum over a day is mostly that of the highest peak.
func crowding(buses float64) float64 {
	fourth := buses * buses * buses * buses
	return float64(fourth * fourth)
}

func (s *screen) binsOf(cluster int, steps int8) []float64 {
	return s.total[s.clusters[cluster].firstBin+int(steps)*binsPerStep:]
}

// lay adds a moved cluster's load to the total, or takes it away.
func (s *screen) lay(cluster int, steps int8, sign float64) {
	bins := s.binsOf(cluster, steps)
	for i, buses := range s.clusters[cluster].load {
		bins[i] += float64(sign * buses)
	}
}

// rise is what laying a moved cluster's load would add to the crowding.
func (s *screen) rise(cluster int, steps int8) (rise float64) {
	bins := s.binsOf(cluster, steps)
	for i, buses := range s.clusters[cluster].load {
		if buses > 0 {
			rise += crowding(bins[i]+buses) - crowding(bins[i])
		}
	}
	return rise
}

// advance extends one change in every way. It returns false when the beams are complete.
func (s *screen) advance() bool {
	parents, beam := s.beams[len(s.beams)-2], &s.beams[len(s.beams)-1]
	if s.extended == len(parents) {
		if len(*beam) == 0 {
			return false
		}
		s.beams, s.extended = append(s.beams, nil), 0
		clear(s.seen)
		return true
	}
	parent := s.measure(parents[s.extended].steps)
	s.extended++
	for i, b := range s.clusters {
		if parent.steps[i] != 0 || parent.size[0]+len(b.schools) > s.mostSchools {
			continue
		}
		s.lay(i, 0, -1)
		without := parent.crowding - s.rise(i, 0)
		for _, steps := range b.steps {
			child := s.sized(withSteps(parent.steps, i, steps))
			child.crowding = without + s.rise(i, steps)
			// Moving all bells alike changes nothing.
			if key := child.key(); !s.seen[key] && slices.Min(child.steps) != slices.Max(child.steps) {
				s.seen[key], *beam = true, append(*beam, child)
			}
		}
		s.lay(i, 0, 1)
	}
	indexes.SortStable(*beam, byPromise)
	*beam = (*beam)[:min(len(*beam), beamWidth)]
	return true
}

func withSteps(all []int8, cluster int, steps int8) []int8 {
	all = slices.Clone(all)
	all[cluster] = steps
	return all
}

// shortlist takes turns among the depths, so that few trials still cover small and large changes.
func (s *screen) shortlist() (list []change) {
	for rank := range beamWidth {
		var row []change
		for _, beam := range s.beams[1:] {
			if rank < len(beam) {
				row = append(row, beam[rank])
			}
		}
		indexes.SortStable(row, byPromise)
		// The best goes first and then the smallest, with the rest as they are ranked.
		if len(row) > 2 {
			smallest := slices.IndexFunc(row, func(c change) bool {
				return !slices.ContainsFunc(row, func(other change) bool { return other.size[0] < c.size[0] })
			})
			row[min(1, smallest)], row[smallest] = row[smallest], row[min(1, smallest)]
		}
		list = append(list, row...)
	}
	return list
}

// gentler gives the changes that leave out one of a change's moves, or shorten it by a step.
func (s *screen) gentler(c change) (list []change) {
	for i, steps := range c.steps {
		if steps != 0 {
			list = append(list, s.measure(withSteps(c.steps, i, 0)), s.measure(withSteps(c.steps, i, steps-int8(cmp.Compare(steps, 0)))))
		}
	}
	indexes.SortStable(list, byPromise)
	return list
}
