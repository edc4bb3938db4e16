// Package atlas puts lines on the streets for people to follow: it draws maps as SVG, and gives
// turn-by-turn directions. It works from geometry alone, so it suits a
// line from any source, and it knows nothing of what the line is for.
package atlas

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

const cellM = 150

// Atlas is a town's streets, indexed. Within it points are in metres east and north.
type Atlas struct {
	openStreetMap bool
	plane         flat.Plane
	segments      []segment
	strands       []strand
	cells         map[cell][]int32
	sights        []sight
	exits         []locality.Exit
}

type cell struct{ x, y int32 }

// segment is a straight piece of a street, in the direction of the street's line.
type segment struct {
	a, b   orb.Point
	street *locality.Street
	strand int32
}

// strand is streets of one name and rank that follow one another, so that a street that its file
// cuts at every junction is drawn and named as one.
type strand struct {
	name  string
	rank  rank
	line  orb.LineString
	bound orb.Bound
}

// rank orders ways by how much they matter on a map.
type rank int

const (
	mainRoad rank = iota
	throughRoad
	localStreet
	serviceRoad
	footpath
	ranks
)

func rankOf(street *locality.Street) rank {
	switch street.Class {
	case "motorway", "trunk", "primary":
		return mainRoad
	case "secondary", "tertiary", "motorway_link", "trunk_link", "primary_link", "secondary_link":
		return throughRoad
	case "service", "track":
		return serviceRoad
	case "residential", "unclassified":
		return localStreet
	}
	if street.Forward || street.Backward {
		return localStreet
	}
	return footpath
}

// New indexes the streets and the scenery. If the streets are
// OpenStreetMap's, every map says so.
func New(d *locality.District, openStreetMap bool) *Atlas {
	streets := d.Streets
	a := &Atlas{exits: d.Exits, openStreetMap: openStreetMap, plane: flat.Around(orb.Point{}), cells: map[cell][]int32{}}
	if first := slices.IndexFunc(streets, func(s locality.Street) bool { return len(s.Line) > 0 }); first >= 0 {
		a.plane = flat.Around(streets[first].Line[0])
	}
	strandOf := a.joinStrands(streets)
	for i := range streets {
		line := a.flatLine(streets[i].Line)
		for k := 1; k < len(line); k++ {
			if line[k-1] != line[k] {
				a.index(segment{line[k-1], line[k], &streets[i], strandOf[i]})
			}
		}
	}
	a.addSights(d)
	return a
}

func (a *Atlas) flat(p orb.Point) orb.Point {
	v := a.plane.Flatten(p)
	return orb.Point{v.X, v.Y}
}

func (a *Atlas) flatLine(line orb.LineString) orb.LineString {
	points := make(orb.LineString, len(line))
	for i, p := range line {
		points[i] = a.flat(p)
	}
	return points
}

// joinStrands makes the strands, and gives each street's.
func (a *Atlas) joinStrands(streets []locality.Street) []int32 {
	type joint struct {
		name string
		rank rank
		at   orb.Point
	}
	meeting := map[joint][]int{}
	strandOf := make([]int32, len(streets))
	for i := range streets {
		strandOf[i] = -1
		if s := &streets[i]; s.Called() != "" && len(s.Line) > 1 {
			for _, end := range [...]orb.Point{s.Line[0], s.Line[len(s.Line)-1]} {
				key := joint{s.Called(), rankOf(s), end}
				meeting[key] = append(meeting[key], i)
			}
		}
	}
	for i := range streets {
		if strandOf[i] >= 0 || len(streets[i].Line) < 2 {
			continue
		}
		strandOf[i] = int32(len(a.strands))
		s := strand{name: streets[i].Called(), rank: rankOf(&streets[i]), line: streets[i].Line.Clone()}
		for range 2 {
			for {
				end := s.line[len(s.line)-1]
				others := meeting[joint{s.name, s.rank, end}]
				next := slices.IndexFunc(others, func(other int) bool { return strandOf[other] < 0 })
				if next < 0 {
					break
				}
				strandOf[others[next]] = strandOf[i]
				piece := streets[others[next]].Line.Clone()
				if piece[0] != end {
					piece.Reverse()
				}
				s.line = append(s.line, piece[1:]...)
			}
			s.line.Reverse()
		}
		s.line = a.flatLine(s.line)
		s.bound = s.line.Bound()
		a.strands = append(a.strands, s)
	}
	return strandOf
}

func cellOf(p orb.Point) cell {
	return cell{int32(math.Floor(p[0] / cellM)), int32(math.Floor(p[1] / cellM))}
}

func eachCell(bound orb.Bound, visit func(cell)) {
	low, high := cellOf(bound.Min), cellOf(bound.Max)
	for y := low.y; y <= high.y; y++ {
		for x := low.x; x <= high.x; x++ {
			visit(cell{x, y})
		}
	}
}

func (a *Atlas) index(s segment) {
	id := int32(len(a.segments))
	a.segments = append(a.segments, s)
	pieces := math.Ceil(planar.Distance(s.a, s.b) / cellM)
	for k := 0.0; k < pieces; k++ {
		eachCell(flat.Between(s.a, s.b, k/pieces).Bound().Extend(flat.Between(s.a, s.b, (k+1)/pieces)), func(c cell) {
			if list := a.cells[c]; len(list) == 0 || list[len(list)-1] != id {
				a.cells[c] = append(list, id)
			}
		})
	}
}

// near visits the segments within a distance of a point, some more than once.
func (a *Atlas) near(p orb.Point, withinM float64, visit func(s *segment, awayM float64)) {
	eachCell(p.Bound().Pad(withinM), func(c cell) {
		for _, id := range a.cells[c] {
			s := &a.segments[id]
			if awayM := planar.DistanceFromSegment(s.a, s.b, p); awayM <= withinM {
				visit(s, awayM)
			}
		}
	})
}

// strandsIn lists the strands that may cross an area, in a fixed order.
func (a *Atlas) strandsIn(area orb.Bound) (found []int32) {
	if cells := (area.Right() - area.Left()) * (area.Top() - area.Bottom()) / (cellM * cellM); cells > 200 {
		for id := range a.strands {
			if a.strands[id].bound.Intersects(area) {
				found = append(found, int32(id))
			}
		}
		return found
	}
	eachCell(area, func(c cell) {
		for _, id := range a.cells[c] {
			found = append(found, a.segments[id].strand)
		}
	})
	slices.Sort(found)
	return slices.Compact(found)
}

func drivable(street *locality.Street) bool { return street.Forward || street.Backward }

// heading gives the direction from a to b in degrees, from the x axis towards the y axis.
func heading(a, b orb.Point) float64 { return math.Atan2(b[1]-a[1], b[0]-a[0]) * 180 / math.Pi }

// bend gives the change from one heading to another, from -180 to 180. On the ground, left is positive.
func bend(from, to float64) float64 { return math.Remainder(to-from, 360) }

// moved gives the point at a distance from p, in the direction of a heading.
func moved(p orb.Point, degrees, distance float64) orb.Point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return orb.Point{p[0] + float64(cos*distance), p[1] + float64(sin*distance)}
}
