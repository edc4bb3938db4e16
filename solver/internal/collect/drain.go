package collect

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/search"
)

// A sector sees only a few rounds, so it cannot use the time that the others have to spare. Draining carries
// that time across the area. In each sector the round nearest to the sink, the lightest of all, gives work to its
// neighbours. In a later epoch it takes some, until the sink has none left and its truck is free.

const (
	// worthDraining is the part of the sink's time that the others must have to spare. The search finds the rest.
	worthDraining = 0.6
	// giverPrice is what a giver's whole shift costs besides, in days of its truck. At half of it, a round
	// that is full will not make another trip to the dump to take work.
	giverPrice = 3
	// One sector in enlargeEvery tries a larger truck, for a round that then takes at most roomyShare of a shift.
	enlargeEvery, roomyShare = 3, 0.92
)

// drain says which way work is to flow.
type drain struct {
	sink int
	// fromSinkM and shiftShare are by round.
	fromSinkM, shiftShare []float64
}

// drainOf gives nil if there is no hope of a free truck, or one sector sees everything.
func (w *Work) drainOf(rounds []round, centres []orb.Point) *drain {
	if len(rounds) < 2 || w.Rules.Balance || len(w.Tasks) <= compactFrom {
		return nil
	}
	d, spareShifts := &drain{}, 0.0
	for i := range rounds {
		d.shiftShare = append(d.shiftShare, float64(rounds[i].Seconds)/float64(w.shiftS))
		spareShifts += 1 - d.shiftShare[i]
	}
	least := slices.Min(d.shiftShare)
	if spareShifts-(1-least) < worthDraining*least {
		return nil
	}
	if d.sink = slices.Index(d.shiftShare, least); rounds[d.sink].hasAny(w.pins) {
		return nil
	}
	for _, centre := range centres {
		d.fromSinkM = append(d.fromSinkM, apartM(centre, centres[d.sink]))
	}
	return d
}

// lightestFirst lets the rounds with most to spare choose their partners first.
func (d *drain) lightestFirst(rounds []int) {
	slices.SortStableFunc(rounds, func(a, b int) int { return cmp.Compare(d.shiftShare[a], d.shiftShare[b]) })
}

// remoteness scales the distance to a partner. The sink wants one with time to spare, and any other round one nearer the sink.
func (d *drain) remoteness(round, partner int) float64 {
	const ampleShare, upstream = 0.4, 1.5
	switch {
	case round == d.sink:
		return max(0, d.shiftShare[partner]-ampleShare)
	case d.fromSinkM[partner] > d.fromSinkM[round]:
		return upstream
	}
	return 1
}

// giverAmong gives the place among a sector's rounds of the one nearest to the sink.
func (d *drain) giverAmong(members []int) int {
	return slices.Index(members, slices.MinFunc(members, func(a, b int) int { return cmp.Compare(d.fromSinkM[a], d.fromSinkM[b]) }))
}

// givingPrice is what a second of a sector's giver costs besides.
func (w *Work) givingPrice(s *sector) int64 {
	return giverPrice * w.tariff(s.rounds[s.giver].Kind).day / int64(w.shiftS)
}

// mayDrive deals a draining sector's spare trucks to its rounds, each of which also keeps its own.
func (s *sector) mayDrive(index int, kind int32) bool {
	return kind == s.rounds[index].Kind || index < s.spare[kind]
}

// enlarge starts one of a sector's takers on a larger truck. The engine would not, as the truck gains
// nothing until the trips are cut anew.
func (w *Work) enlarge(s *sector) {
	for i, r := range s.rounds {
		for kind := range int32(len(s.spare)) {
			if i == s.giver || r.hasAny(w.pins) || !s.mayDrive(i, kind) || w.capacityKg(kind) <= w.capacityKg(r.Kind) {
				continue
			}
			if larger := w.unloadAlong(kind, r.order(), 0); float64(larger.Seconds) < roomyShare*float64(w.shiftS) {
				s.rounds[i] = larger
				return
			}
		}
	}
}

// credit is the worth of the time that a sector's giver has shed in a solution, whose rounds are given.
func (st *statement) credit(s *sector, solution *search.Solution, rounds []round) int64 {
	if !s.drains {
		return 0
	}
	shedS := s.rounds[s.giver].Seconds
	for i, route := range solution.Routes {
		if st.statedFor[route.Vehicle] == s.giver {
			shedS -= rounds[i].Seconds
		}
	}
	return shedS * st.givingPrice(s)
}
