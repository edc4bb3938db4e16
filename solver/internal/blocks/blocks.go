// Package blocks chains the trips of a timetable into the days of as few buses as possible, at the
// least cost, from one garage. The model is the quasi-assignment of Silva and Gualda, solved
// exactly: a largest matching gives the number of buses, and an auction their cheapest links.
// Neither makes a table of the pairs of trips.
package blocks

import "example.com/schoolrun/solver/model"

// Plan gives the best schedule, and the fewest buses that run the timetable as it stands. If the
// rules allow fewer, the schedule has moves; it still needs one bus for each kind of vehicle.
func Plan(timetable *model.Timetable, rules model.BlockRules) (schedule *model.Schedule, fewest int) {
	l := newLinker(timetable, rules)
	pieces := l.pieces()
	m := l.newMarket(pieces)
	fewest = m.fewestBuses()
	if rules.Buses == 0 || rules.Buses >= fewest {
		return l.scheduleOf(pieces, m.cheapest(fewest)), fewest
	}
	moved, chains := m.squeeze(pieces, max(rules.Buses, len(m.depots)))
	// Moves were chosen without regard to cost.
	m = l.newMarket(moved)
	if buses := m.fewestBuses(); buses <= len(chains) {
		chains = m.cheapest(buses)
	}
	return l.scheduleOf(moved, chains), fewest
}

// cheapest gives the chains that cost least with a number of buses, which must suffice.
func (m *market) cheapest(buses int) [][]int {
	a := m.newAuction(m.costWeights(), buses)
	a.solve()
	return a.result()
}

// Given lays out blocks that were made elsewhere. names has each trip's block, or "" for none.
// It gives nil if no trip has one.
func Given(timetable *model.Timetable, rules model.BlockRules, names []string) *model.Schedule {
	var chains [][]int
	chainOf := map[string]int{}
	for _, trip := range workingOrder(len(names), func(trip int) *model.Trip { return &timetable.Trips[trip] }) {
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
