package repair

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/school/rules"
)

const (
	// mostFruitlessSwaps ends the search for room on one bell's full runs, which is slow, once it has failed so often in a row.
	mostFruitlessSwaps = 12
	// Moving several families for one is slower still, and can only succeed if the fleet is hardly short.
	mostWaitingToDisplace = 16
)

// applicant is journeys that are seated all together or not at all: a party for each direction.
type applicant []*rules.Party

// order says whom to begin with. The nearest to their school let short runs carry more pupils, and the
// furthest let fewer buses carry all.
type order float64

const nearestFirst, furthestFirst order = 1, -1

// seatWaiting seats as many of the pupils as it can, on as few buses.
func (w *mender) seatWaiting(pupils []int32) {
	other, busy := w.trial(), len(w.busyDays())
	if w.seatAll(pupils, nearestFirst); len(w.busyDays()) > busy && len(pupils) > 1 {
		other.seatAll(pupils, furthestFirst)
		other.seatAll(pupils, nearestFirst)
		if cmp.Or(len(other.missing(pupils))-len(w.missing(pupils)), cmp.Compare(other.Cost(), w.Cost())) < 0 {
			*w = *other
		}
	}
	if w.Rules.OneWayRides && !w.hires {
		w.seatInTurn(func() []applicant { return w.singleJourneys(pupils) }, nearestFirst)
	}
}

// attemptState is an applicant, and how many were seated at its bells when it was tried. Until another
// is, it would fail again.
type attemptState struct {
	first            rules.JourneyID
	heads            int32
	parties, changes int
	displaces        bool
}

// seatAll seats whole families first, and then whichever of their pupils still fit.
func (w *mender) seatAll(pupils []int32, by order) {
	w.failed, w.seatedAt = map[attemptState]bool{}, map[rules.Bell]int{}
	for again := true; again; {
		w.seatInTurn(func() []applicant { return w.applicants(pupils, true) }, by)
		alone := w.applicants(pupils, false)
		again = len(alone) > len(w.applicants(pupils, true)) && w.sweep(alone, by, true)
	}
}

// seatInTurn sweeps until nobody more is seated.
func (w *mender) seatInTurn(waiting func() []applicant, by order) {
	w.sweep(waiting(), by, false)
	for gained := true; gained; {
		gained = w.sweep(waiting(), by, true)
	}
}

// applicants gives the pupils who could each be served alone, with their brothers and sisters or without.
func (w *mender) applicants(pupils []int32, asFamilies bool) []applicant {
	var groups [][][]rules.JourneyID
	groupOf := map[[2]int32]int{}
	for _, ids := range w.missing(pupils) {
		if slices.ContainsFunc(ids, func(id rules.JourneyID) bool { return w.obstacles[id] != nil }) {
			continue
		}
		key := [2]int32{w.Journeys[ids[0]].Family, w.Journeys[ids[len(ids)-1]].Family}
		if _, known := groupOf[key]; !known || !asFamilies {
			groupOf[key], groups = len(groups), append(groups, make([][]rules.JourneyID, len(ids)))
		}
		for i, id := range ids {
			groups[groupOf[key]][i] = append(groups[groupOf[key]][i], id)
		}
	}
	all := make([]applicant, len(groups))
	for i, group := range groups {
		for _, ids := range group {
			all[i] = append(all[i], w.Party(ids...))
		}
	}
	w.locate(slices.Concat(all...)...)
	return all
}

func (w *mender) singleJourneys(pupils []int32) (all []applicant) {
	for _, id := range slices.Concat(w.missing(pupils)...) {
		if w.obstacles[id] == nil {
			all = append(all, applicant{w.party(id)})
		}
	}
	return all
}

// sweep tries each applicant once: on the runs as they are, or by any means. A new run is filled from
// its neighbourhood. It reports whether anyone was seated.
func (w *mender) sweep(queue []applicant, by order, byAnyMeans bool) (hasSeated bool) {
	sortBy := func(rank func(p *rules.Party) float64) {
		ranks := make(map[*rules.Party]float64, len(queue))
		for _, a := range queue {
			ranks[a[0]] = rank(a[0])
		}
		indexes.SortStable(queue, func(a, b applicant) int { return cmp.Compare(ranks[a[0]], ranks[b[0]]) })
	}
	sortBy(func(p *rules.Party) float64 { return float64(by) * rules.MetresApart(p.Home, w.Schools[p.School].At) })
	w.wanted = map[rules.Bell]int32{}
	for _, p := range slices.Concat(queue...) {
		w.wanted[p.Bell] += p.Sixths
	}
	fruitless, displaces := map[rules.Bell]int{}, byAnyMeans && len(queue) <= mostWaitingToDisplace
	for len(queue) > 0 && (w.hasTime == nil || w.hasTime()) {
		next, opened := queue[0], w.openedRuns
		state := attemptState{first: next[0].Journeys[0], heads: next[0].Heads, parties: len(next), displaces: displaces}
		for _, p := range next {
			state.changes += w.seatedAt[p.Bell]
		}
		if queue = queue[1:]; w.failed[state] {
			fruitless[next[0].Bell]++
			continue
		}
		isSeated := w.seatBoth(next, func(p *rules.Party) means {
			return means{opens: byAnyMeans, swaps: byAnyMeans && fruitless[p.Bell] < mostFruitlessSwaps, displaces: displaces}
		})
		w.failed[state] = !isSeated && byAnyMeans
		for _, p := range next {
			if fruitless[p.Bell]++; isSeated {
				w.seatedAt[p.Bell]++
				fruitless[p.Bell], w.wanted[p.Bell], hasSeated = 0, w.wanted[p.Bell]-p.Sixths, true
			}
		}
		if w.openedRuns > opened {
			const otherSchoolM = 1e6
			sortBy(func(p *rules.Party) float64 {
				if p.School != next[0].School {
					return otherSchoolM
				}
				return rules.MetresApart(p.Home, next[0].Home)
			})
		}
	}
	return hasSeated
}
