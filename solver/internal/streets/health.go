package streets

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/indexes"
)

// Island is the cause of a patch that meets none of the main network. The others are traps:
// "no_way_in", "no_way_out" and "no_way_in_or_out".
const Island = "island"

// Patch is a connected set of streets that are open to buses, but of no use to them.
//
//ts:name StreetPatch
type Patch struct {
	Cause string  `json:"cause"` // ts: "island" | "no_way_in" | "no_way_out" | "no_way_in_or_out"
	Km    float64 `json:"km"`
	// Names are those of a few of its streets.
	Names []string            `json:"names"`
	Lines orb.MultiLineString `json:"lines"`
}

// Patches gives the streets that a bus cannot both reach and leave, the longest patch first.
func (n *Network) Patches() []Patch {
	const mostNames = 5
	r := &n.roads
	causes := r.causes()
	type corner struct {
		junction int32
		cause    string
	}
	joined, linkAt := indexes.NewGroups(len(causes)), map[corner]int32{}
	for link := range r.realLinks {
		for _, j := range r.links[link].ends {
			if other, known := linkAt[corner{j, causes[link]}]; known {
				joined.Join(link, other)
			} else if causes[link] != "" {
				linkAt[corner{j, causes[link]}] = link
			}
		}
	}
	var patches []Patch
	patchOf := map[int32]int{}
	for link := range r.realLinks {
		if causes[link] == "" {
			continue
		}
		if _, known := patchOf[joined.Find(link)]; !known {
			patchOf[joined.Find(link)], patches = len(patches), append(patches, Patch{Cause: causes[link], Names: []string{}})
		}
		p, l := &patches[patchOf[joined.Find(link)]], &r.links[link]
		v := r.junctions[l.ends[0]].vertex
		line := orb.LineString{n.points[v]}
		for _, s := range r.chain[l.first : l.last+1] {
			_, v = n.segments[s].from(v)
			line = append(line, n.points[v])
			if name := n.street(s).Name; name != "" && len(p.Names) < mostNames && !slices.Contains(p.Names, name) {
				p.Names = append(p.Names, name)
			}
		}
		p.Km, p.Lines = math.Round(float64(p.Km*1000)+float64(l.length)/ticks)/1000, append(p.Lines, line)
	}
	indexes.SortStable(patches, func(a, b Patch) int { return cmp.Compare(b.Km, a.Km) })
	return patches
}

// causes says of each real link why it is of no use, if it is not.
func (r *roads) causes() []string {
	driven := r.drivenLinks()
	open := func(lane int32) bool { return r.links[lane/2].open[lane&1] }
	met := r.spread(driven, func(int32) bool { return true })
	reached := r.spread(driven, open)
	leadsBack := r.spread(driven, func(lane int32) bool { return open(lane ^ 1) })
	turnedInto := make([]bool, len(driven))
	for _, turn := range r.turns {
		turnedInto[r.realLink(turn.To/2)] = true
	}
	causes := make([]string, len(driven))
	for link := range r.realLinks {
		in, out := false, false
		for _, lane := range [...]int32{2 * link, 2*link + 1} {
			in, out = in || open(lane) && reached[r.start(lane)], out || open(lane) && leadsBack[r.start(lane^1)]
		}
		switch {
		case driven[link]:
		case !met[r.start(2*link)]:
			causes[link] = Island
		case !in && !out:
			causes[link] = "no_way_in_or_out"
		case !in || out && !turnedInto[link]:
			causes[link] = "no_way_in"
		default:
			causes[link] = "no_way_out"
		}
	}
	return causes
}

// spread marks the junctions to which the wanted lanes lead from the driven links.
func (r *roads) spread(driven []bool, wanted func(lane int32) bool) []bool {
	exits := newLists(len(r.junctions), func(add func(junction, lane int32)) {
		for lane := range 2 * r.realLinks {
			if wanted(lane) {
				add(r.start(lane), lane)
			}
		}
	})
	marked := make([]bool, len(r.junctions))
	var queue []int32
	mark := func(j int32) {
		if !marked[j] {
			marked[j], queue = true, append(queue, j)
		}
	}
	for lane := range 2 * r.realLinks {
		if driven[lane/2] {
			mark(r.start(lane))
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, lane := range exits.of(queue[i]) {
			mark(r.start(lane ^ 1))
		}
	}
	return marked
}
