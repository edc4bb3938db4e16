package streets

import (
	"slices"

	"example.com/schoolrun/solver/internal/streets/hierarchy"
)

// A ban is a series of lanes that no bus may drive. One of two lanes is a turn left out of the
// graph. For a longer one the graph must remember how a lane was entered, so the lanes in its middle
// get ghosts: copies that only a bus which has begun the series drives. Bans that overlap are
// matched like words in a text, by Aho-Corasick links. Buses do not stop on ghosts, so a stop never
// makes one forget.

// banned stands for the lane that a banned turn would lead to.
const banned int32 = -2

// laneStep is a lane or a ghost, and the real lane turned into.
type laneStep struct{ from, next int32 }

type bans struct {
	roads *roads
	// leads holds the steps that end in a ghost, or are banned.
	leads map[laneStep]int32
	// shorter gives for each ghost the lane or ghost that stands for a shorter part of its past.
	shorter map[int32]int32
}

// obey takes out of the turns what the rules forbid, and the series of lanes that are too tight.
func (r *roads) obey(n *Network, touching *lists, tight [][]int32) {
	b := bans{r, map[laneStep]int32{}, map[int32]int32{}}
	entries := make([]int32, 2*len(r.links))
	for _, turn := range r.turns {
		entries[turn.To]++
	}
	for _, lanes := range tight {
		b.add(lanes, entries)
	}
	for _, rule := range n.turnRules {
		lanes := r.lanesAlong(n, rule.path, touching)
		if !rule.only {
			b.add(lanes, entries)
			continue
		}
		for i := 1; i < len(lanes); i++ {
			for _, turn := range r.turnsFrom.of(lanes[i-1]) {
				if other := r.turns[turn].To; other != lanes[i] {
					b.add(append(lanes[:i:i], other), entries)
				}
			}
		}
	}
	r.turns = b.allowedTurns()
	r.turnsFrom = arcsFrom(2*len(r.links), r.turns)
}

func (r *roads) lanesAlong(n *Network, path []int32, touching *lists) (lanes []int32) {
	for i := range len(path) - 1 {
		s, heading := n.segmentBetween(path[i], path[i+1], touching)
		lane := r.laneOf(s, heading)
		if i == 0 || r.junctions[r.start(lane)].vertex == path[i] {
			lanes = append(lanes, lane)
		}
	}
	return lanes
}

// add bans a series of lanes. entries counts the turns into each lane.
func (b *bans) add(lanes, entries []int32) {
	r := b.roads
	for i := 1; i < len(lanes); i++ {
		if !slices.ContainsFunc(r.turnsFrom.of(lanes[i-1]), func(turn int32) bool { return r.turns[turn].To == lanes[i] }) {
			return
		}
	}
	// Where there is only one way in, there is nothing to remember.
	for len(lanes) > 2 && entries[lanes[1]] == 1 {
		lanes = lanes[1:]
	}
	at := lanes[0]
	for _, next := range lanes[1 : len(lanes)-1] {
		step := laneStep{at, next}
		if _, known := b.leads[step]; !known {
			b.leads[step], r.links = 2*int32(len(r.links))+next&1, append(r.links, r.links[next/2])
		}
		if at = b.leads[step]; at == banned {
			return
		}
	}
	b.leads[laneStep{at, lanes[len(lanes)-1]}] = banned
}

// follow gives the lane or ghost that a step leads to, or banned.
func (b *bans) follow(step laneStep) int32 {
	var found []int32
	for more := true; more; step.from, more = b.shorter[step.from] {
		if to, known := b.leads[step]; to == banned {
			return banned
		} else if known {
			found = append(found, to)
		}
	}
	to := step.next
	for _, ghost := range slices.Backward(found) {
		b.shorter[ghost], to = to, ghost
	}
	return to
}

func (b *bans) allowedTurns() []hierarchy.Arc {
	r := b.roads
	allowed := make([]hierarchy.Arc, 0, len(r.turns))
	var ghosts []int32
	reached := map[int32]bool{}
	leave := func(from int32) {
		for _, i := range r.turnsFrom.of(r.realLane(from)) {
			turn := r.turns[i]
			to := b.follow(laneStep{from, turn.To})
			if to == banned {
				continue
			}
			allowed = append(allowed, hierarchy.Arc{From: from, To: to, Weight: turn.Weight})
			if to != turn.To && !reached[to] {
				reached[to], ghosts = true, append(ghosts, to)
			}
		}
	}
	for lane := range 2 * r.realLinks {
		leave(lane)
	}
	for i := 0; i < len(ghosts); i++ {
		leave(ghosts[i])
	}
	return allowed
}

// realLane gives the lane that a ghost copies, and a real lane itself.
func (r *roads) realLane(lane int32) int32 { return 2*r.realLink(lane/2) + lane&1 }

func (r *roads) realLink(link int32) int32 { return r.seats[r.chain[r.links[link].first]].link }

// drivenLinks marks the real links that a bus can drive and come back from, if only as ghosts.
func (r *roads) drivenLinks() []bool {
	driven := make([]bool, r.realLinks)
	for link := range int32(len(r.links)) {
		if r.linkUsable(link) {
			driven[r.realLink(link)] = true
		}
	}
	return driven
}
