// Package blocks chains the trips of a timetable into the days of as few buses as possible, at the
// least cost, from one garage. The model is the quasi-assignment of Silva and Gualda, solved
// exactly as a least-cost flow by arc generation: it starts from a few short links for each trip,
// and takes in any other link only when the duals show that it pays.
package blocks

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/model"
)

// Plan gives the best schedule, and the fewest buses that run the timetable as it stands. If the
// rules allow fewer, the schedule has moves; it still needs one bus for each kind of vehicle.
func Plan(timetable *model.Timetable, rules model.BlockRules) (schedule *model.Schedule, fewest int) {
	l := newLinker(timetable, rules)
	chains := l.cheapest(timetable.Trips)
	fewest = len(chains)
	if rules.Buses == 0 || rules.Buses >= fewest {
		return l.layOut(timetable.Trips, chains), fewest
	}
	moved, chains := l.squeeze(rules.Buses)
	// Moves were chosen without regard to cost.
	if cheaper := l.cheapest(moved); len(cheaper) <= len(chains) {
		chains = cheaper
	}
	schedule = l.layOut(moved, chains)
	for i, trip := range moved {
		if by := int(trip.Depart - timetable.Trips[i].Depart); by != 0 {
			schedule.Moves = append(schedule.Moves, model.Move{Trip: i, ByS: by})
		}
	}
	return schedule, fewest
}

// Given lays out blocks that were made elsewhere. names has each trip's block, or "" for none.
// It gives nil if no trip has one.
func Given(timetable *model.Timetable, rules model.BlockRules, names []string) *model.Schedule {
	var chains [][]int
	chainOf := map[string]int{}
	for _, trip := range workingOrder(timetable.Trips) {
		if names[trip] == "" {
			continue
		}
		chain, known := chainOf[names[trip]]
		if !known {
			chain = len(chains)
			chainOf[names[trip]], chains = chain, append(chains, nil)
		}
		chains[chain] = append(chains[chain], trip)
	}
	if chains == nil {
		return nil
	}
	schedule := newLinker(timetable, rules).layOut(timetable.Trips, chains)
	for i, chain := range chains {
		schedule.Blocks[i].ID = names[chain[0]]
	}
	return schedule
}

// workingOrder sorts the trips' indexes by time. Links only lead forward in this order, so that
// trips which take no time cannot form a ring.
func workingOrder(trips []model.Trip) []int {
	order := indexes.Of[int](len(trips))
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(trips[a].Depart, trips[b].Depart), cmp.Compare(trips[a].Arrive, trips[b].Arrive), a-b)
	})
	return order
}
