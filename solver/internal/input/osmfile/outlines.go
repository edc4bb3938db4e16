//go:build !core

package osmfile

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"
	"github.com/paulmach/osm"

	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// backdrop keeps a file's scenery until its nodes are known.
type backdrop struct {
	drawn []sketch
	// ways are those that may be an outline or a part of one.
	ways     map[int64]*element
	seen     map[osm.Type]map[int64]bool
	vertices int
}

type sketch struct {
	kind    locality.SceneryKind
	name    string
	members []member
}

// addScenery passes over what comes after the limit on vertices: no file is refused for its scenery.
func (s *store) addScenery(e *element) {
	b := &s.backdrop
	if e.Type == osm.TypeNode && len(e.Tags) == 0 || b.vertices > limit.Vertices {
		return
	}
	if b.ways == nil {
		b.ways, b.seen = map[int64]*element{}, map[osm.Type]map[int64]bool{osm.TypeNode: {}, osm.TypeWay: {}, osm.TypeRelation: {}}
	}
	tag := func(key string) string { return strings.ToValidUTF8(e.Tags.Find(key), "\ufffd") }
	at, isPoint := e.point()
	if isPoint {
		s.features.Exits = append(s.features.Exits, ExitOf(tag, at)...)
	}
	if tag("highway") != "" || tag("building") != "" {
		return
	}
	if count := max(len(e.Nodes), len(e.Geometry)); count > 0 {
		b.ways[e.ID], b.vertices = &element{Nodes: slices.Clone(e.Nodes), Geometry: slices.Clone(e.Geometry)}, b.vertices+count
	}
	kind, seen := SceneryOf(tag)
	// A place's name belongs on its node, and not in the middle of its boundary as well.
	if !seen || kind.IsPlace() != isPoint || b.seen[e.Type] == nil || b.seen[e.Type][e.ID] {
		return
	}
	switch {
	case isPoint:
		s.features.Scenery = append(s.features.Scenery, Shaped(kind, tag("name"), orb.MultiLineString{{at}})...)
	case e.Type == osm.TypeWay && b.ways[e.ID] != nil:
		b.drawn = append(b.drawn, sketch{kind, tag("name"), []member{{Type: osm.TypeWay, Ref: e.ID}}})
	case tag("type") == "multipolygon" && kind.IsArea():
		b.drawn = append(b.drawn, sketch{kind, tag("name"), slices.Clone(e.Members)})
		for _, m := range e.Members {
			b.vertices += 1 + len(m.Geometry)
		}
	default:
		return
	}
	b.seen[e.Type][e.ID] = true
}

func (s *store) finishScenery() {
	const aboutAMetreDeg = 1e-5
	vertices := 0
	for _, sketch := range s.backdrop.drawn {
		var lines orb.MultiLineString
		for _, m := range sketch.members {
			if m.Type == osm.TypeWay && vertices <= limit.Vertices {
				way := s.memberWay(m)
				parts, _ := s.lines(way)
				lines, vertices = append(lines, parts...), vertices+max(len(way.Nodes), len(way.Geometry))
			}
		}
		if sketch.kind.IsArea() {
			lines = joinedEndToEnd(lines)
		}
		lines = simplify.DouglasPeucker(aboutAMetreDeg).MultiLineString(lines)
		for i := range lines {
			lines[i] = lines[i].Clone() // frees the vertices that were left out
		}
		s.features.Scenery = append(s.features.Scenery, Shaped(sketch.kind, sketch.name, lines)...)
	}
}

// memberWay has no vertices if the file lacks the way.
func (s *store) memberWay(m member) *element {
	if index, isHighway := s.highwayOf[m.Ref]; isHighway {
		return &s.highways[index]
	}
	if way := s.backdrop.ways[m.Ref]; way != nil {
		return way
	}
	return &element{Geometry: m.Geometry}
}

// joinedEndToEnd makes rings of the pieces of an outline, which come in any order and direction.
func joinedEndToEnd(pieces orb.MultiLineString) (rings orb.MultiLineString) {
	endingAt, used := map[orb.Point][]int{}, make([]bool, len(pieces))
	for i, piece := range pieces {
		for _, end := range [...]orb.Point{piece[0], piece[len(piece)-1]} {
			endingAt[end] = append(endingAt[end], i)
		}
	}
	for i, ring := range pieces {
		if used[i] {
			continue
		}
		used[i] = true
		for end := ring[len(ring)-1]; end != ring[0] && len(endingAt[end]) > 0; end = ring[len(ring)-1] {
			next := endingAt[end][0]
			if endingAt[end] = endingAt[end][1:]; !used[next] {
				if used[next] = true; pieces[next][0] != end {
					pieces[next].Reverse()
				}
				ring = append(ring, pieces[next][1:]...)
			}
		}
		rings = append(rings, ring)
	}
	return rings
}
