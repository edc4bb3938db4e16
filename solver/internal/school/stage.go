package school

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/streets"
)

const (
	mostSchoolsPerRun = 4
	// mostSharedPatterns bounds, for each length and direction, the orders of schools on offer.
	mostSharedPatterns = 16
)

// stage is the journeys that are routed in one search, because some run may serve several of them.
type stage struct {
	journeys []journey
	patterns []pattern
	// trips are the latest routes found.
	trips []trip
	// relaxed is set once it has proved necessary to split stops and to vary them between journeys.
	relaxed bool
}

// pattern is what a run does at schools: where it fills up before its stops, and where it empties
// after them. A midday swap does both.
type pattern struct{ before, after []journey }

func (p pattern) journeys() []journey { return slices.Concat(p.before, p.after) }

// findStages gives the group's stages in the order of the day.
func (g *group) findStages() []*stage {
	var stages []*stage
	var journeys []journey
	for i := range g.parties {
		if j := g.parties[i].journey; !slices.Contains(journeys, j) {
			journeys = append(journeys, j)
			stages = append(stages, &stage{journeys: []journey{j}})
		}
	}
	for _, p := range slices.Concat(g.tours(journeys, false), g.tours(journeys, true), g.swaps(journeys)) {
		joint := &stage{patterns: []pattern{p}}
		stages = slices.DeleteFunc(stages, func(s *stage) bool {
			shares := slices.ContainsFunc(p.journeys(), func(j journey) bool { return slices.Contains(s.journeys, j) })
			if shares {
				joint.journeys, joint.patterns = append(joint.journeys, s.journeys...), slices.Concat(s.patterns, joint.patterns)
			}
			return shares
		})
		stages = append(stages, joint)
	}
	slices.SortStableFunc(stages, func(a, b *stage) int { return cmp.Compare(g.busyAt(a), g.busyAt(b)) })
	return stages
}

// busyAt gives a time of day at which the stage's buses are at work, or nearly.
func (g *group) busyAt(s *stage) int32 {
	var sum int32
	for _, j := range s.journeys {
		w := g.bellWindow(j)
		if j.Outbound {
			sum += w.to
		} else {
			sum += w.from
		}
	}
	return sum / int32(len(s.journeys))
}

// tours lists the orders in which a run in one direction can call at schools and meet each bell.
func (g *group) tours(journeys []journey, outbound bool) (patterns []pattern) {
	journeys = slices.DeleteFunc(slices.Clone(journeys), func(j journey) bool { return j.Outbound != outbound })
	lagOf := func(tour []journey) int32 { return g.timeTour(0, tour, g.longestDwells(tour)).lagS() }
	layer := [][]journey{nil}
	for length := 1; length <= mostSchoolsPerRun; length++ {
		var longer [][]journey
		for _, tour := range layer {
			for _, j := range journeys {
				if next := append(slices.Clone(tour), j); !slices.Contains(tour, j) && (length == 1 || lagOf(next) < g.longestRideLimitS()) {
					longer = append(longer, next)
				}
			}
		}
		if length > 1 {
			slices.SortStableFunc(longer, func(a, b []journey) int { return cmp.Compare(lagOf(a), lagOf(b)) })
			longer = longer[:min(len(longer), mostSharedPatterns)]
		}
		for _, tour := range longer {
			if outbound {
				patterns = append(patterns, pattern{before: tour})
			} else {
				patterns = append(patterns, pattern{after: tour})
			}
		}
		layer = longer
	}
	return patterns
}

// swaps pairs each shift's way home with another's way in, where a bus would not idle for long.
func (g *group) swaps(journeys []journey) (patterns []pattern) {
	for _, home := range journeys {
		for _, in := range journeys {
			leave, arrive := g.bellWindow(home), g.bellWindow(in)
			if g.Rules.MiddaySwap && home.Outbound && !in.Outbound && leave.from < arrive.to && arrive.from-leave.to <= g.longestRideLimitS() {
				patterns = append(patterns, pattern{before: []journey{home}, after: []journey{in}})
			}
		}
	}
	return patterns
}

func (g *group) longestRideLimitS() (longest int32) {
	for i := range g.parties {
		longest = max(longest, g.parties[i].rideLimitS)
	}
	return longest
}

// longestDwells gives the longest that any one bus could stand at each school of a tour.
func (g *group) longestDwells(tour []journey) []int32 {
	var seats, chairs int
	for _, k := range g.kinds {
		seats, chairs = max(seats, int(k.seats)), max(chairs, int(k.chairs))
	}
	dwells := make([]int32, len(tour))
	for i, j := range tour {
		var seated, wheeled []int32
		for _, index := range g.pupils {
			if pupil := &g.Pupils[index]; pupil.School != g.Schools[j.School].ID {
				continue
			} else if n := g.needOf(pupil, !j.Outbound); n.chairs > 0 {
				wheeled = append(wheeled, n.doorS)
			} else {
				seated = append(seated, n.doorS)
			}
		}
		dwells[i] = int32(g.Rules.StopS) + sumOfLargest(seated, seats) + sumOfLargest(wheeled, chairs)
	}
	return dwells
}

func sumOfLargest(values []int32, count int) (sum int32) {
	slices.Sort(values)
	for _, value := range values[max(0, len(values)-count):] {
		sum += value
	}
	return sum
}

// tourTimes is the timing of a run's calls at schools, from the anchor: its arrival at the first
// school on the way in, or its departure from the last on the way home.
type tourTimes struct {
	// lags is for each school the time between the anchor and meeting its bell, all spent aboard.
	lags   []int32
	anchor window
	drive  drive
}

// lagS is the longest lag, or streets.Unreachable if the bells cannot all be met.
func (t tourTimes) lagS() int32 {
	if t.anchor.from > t.anchor.to {
		return streets.Unreachable
	}
	return min(slices.Max(t.lags), streets.Unreachable)
}

// timeTour times a tour with as little waiting as the bells allow. The way home is the way in with
// time running backwards.
func (t *town) timeTour(profile int32, tour []journey, dwells []int32) tourTimes {
	times, outbound := tourTimes{lags: make([]int32, len(tour))}, tour[0].Outbound
	previous := none
	for step := range tour {
		i, bell := step, t.bellWindow(tour[step])
		if outbound {
			i = len(tour) - 1 - step
			bell = t.bellWindow(tour[i]).reversed()
		}
		if step == 0 {
			times.anchor, previous = bell, i
			continue
		}
		leg := t.betweenYards(profile, t.schoolYard[tour[min(i, previous)].School], t.schoolYard[tour[max(i, previous)].School])
		lag := max(times.lags[previous]+dwells[previous]+leg.Seconds, bell.from-times.anchor.to)
		times.lags[i], times.anchor = lag, window{max(times.anchor.from, bell.from-lag), min(times.anchor.to, bell.to-lag)}
		times.drive, previous = drive{times.drive.Metres + leg.Metres, times.drive.Seconds + leg.Seconds}, i
	}
	if outbound {
		times.anchor = times.anchor.reversed()
	}
	return times
}

func (w window) reversed() window { return window{-w.to, -w.from} }
