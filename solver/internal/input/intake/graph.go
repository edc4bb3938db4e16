package intake

import (
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
)

// lineKey tells lines apart well enough to find copies, whichever way they are drawn.
type lineKey struct {
	start, second, end orb.Point
	points             int
}

func keyOf(line orb.LineString) (forward, backward lineKey) {
	last := len(line) - 1
	return lineKey{line[0], line[1], line[last], len(line)}, lineKey{line[last], line[last-1], line[0], len(line)}
}

// mergeTwins keeps one line of a street that is listed once for each direction. It gives the
// indexes of the streets that had a twin.
func mergeTwins(streets []locality.Street) (paired map[int]bool) {
	paired = map[int]bool{}
	seen := make(map[lineKey]int, len(streets))
	for i := range streets {
		street := &streets[i]
		if street.Line == nil {
			continue
		}
		forward, backward := keyOf(street.Line)
		if first, found := seen[backward]; found && areTwins(&streets[first], street) {
			twin := &streets[first]
			twin.Forward, twin.Backward = twin.Forward || street.Backward, twin.Backward || street.Forward
			twin.Walkable = twin.Walkable || street.Walkable
			street.Line, paired[first] = nil, true
		} else {
			seen[forward] = i
		}
	}
	return paired
}

func areTwins(a, b *locality.Street) bool {
	for i, point := range a.Line {
		if point != b.Line[len(b.Line)-1-i] {
			return false
		}
	}
	return a.Layer == b.Layer && isPath(a.Class) == isPath(b.Class)
}

// followNodeIDs turns round the one-way streets that are drawn from their "to" node to their
// "from" node, as happens in the undirected graphs of OSMnx. A node lies where its lines meet.
func (c *collector) followNodeIDs() {
	type nodeAt struct {
		id string
		at orb.Point
	}
	type edge struct {
		from, to string
		street   *locality.Street
	}
	var edges []edge
	votes := map[nodeAt]int{}
	var r record
	for _, feature := range c.lines.features {
		street := &c.parsed.streets[feature.first]
		if street.Line == nil || feature.end != feature.first+1 {
			continue
		}
		c.reread(&r, feature.properties)
		if e := (edge{r.get("from").text(), r.get("to").text(), street}); e.from != "" && e.to != "" {
			edges = append(edges, e)
			for _, end := range []orb.Point{street.Line[0], street.Line[len(street.Line)-1]} {
				votes[nodeAt{e.from, end}]++
				votes[nodeAt{e.to, end}]++
			}
		}
	}
	for _, e := range edges {
		start, end := e.street.Line[0], e.street.Line[len(e.street.Line)-1]
		if votes[nodeAt{e.from, end}]+votes[nodeAt{e.to, start}] > votes[nodeAt{e.from, start}]+votes[nodeAt{e.to, end}] {
			e.street.Forward, e.street.Backward = e.street.Backward, e.street.Forward
		}
	}
}
