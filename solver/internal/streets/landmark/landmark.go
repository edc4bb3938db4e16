// Package landmark says where a point is in words that a stranger can follow: by a corner, a house
// number, or the distance from a corner. The words are English and metric, as plans keep them.
// [Parse] takes them apart for another language or unit.
package landmark

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

const (
	cellM = 150
	// A point is on a street, at a corner or at a house if it is this near.
	onStreetM, atCornerM, atHouseM = 12, 30, 40
)

// Index finds the streets and houses near a point. It is filled when first used.
type Index struct {
	streets         []locality.Street
	addresses       []locality.AddressPoint
	own             *locality.Plane
	plane           flat.Plane
	roadsIn, houses map[cell][]int32
	names           map[orb.Point]string
	found           []int32 // working memory
}

type cell struct{ x, y int32 }

// New makes the index of a district's streets.
func New(d *locality.District) *Index {
	return &Index{streets: d.Streets, addresses: d.Addresses, own: d.Plane}
}

func (x *Index) cellOf(p orb.Point) cell {
	at := x.plane.Flatten(p)
	return cell{int32(math.Floor(at.X / cellM)), int32(math.Floor(at.Y / cellM))}
}

func (x *Index) fill(around orb.Point) {
	const mostPieces = 500
	if len(x.streets) > 0 && len(x.streets[0].Line) > 0 {
		around = x.streets[0].Line[0]
	}
	x.plane, x.roadsIn, x.houses, x.names = flat.Around(around), map[cell][]int32{}, map[cell][]int32{}, map[orb.Point]string{}
	for i := range x.streets {
		street, last := &x.streets[i], cell{math.MinInt32, 0}
		for k := 1; k < len(street.Line) && isRoad(street); k++ {
			a, b := street.Line[k-1], street.Line[k]
			pieces := min(math.Floor(x.plane.Flatten(b).Minus(x.plane.Flatten(a)).Length()/cellM*2)+1, mostPieces)
			for n := 0.0; n <= pieces; n++ {
				if c := x.cellOf(flat.Between(a, b, n/pieces)); c != last {
					x.roadsIn[c], last = append(x.roadsIn[c], int32(i)), c
				}
			}
		}
	}
	for i, address := range x.addresses {
		c := x.cellOf(address.At)
		x.houses[c] = append(x.houses[c], int32(i))
	}
}

// isRoad is true of what people give directions by, which a street that is closed to buses still is.
func isRoad(s *locality.Street) bool {
	return !s.Motorway && !s.Tunnel && (s.Forward || s.Backward || s.Name != "" && slices.Contains([]string{"residential", "unclassified", "service", "pedestrian", "track"}, s.Class))
}

// around lists what is in the cells within some rings of a point's, in a fixed order. The list lasts until the next call.
func (x *Index) around(cells map[cell][]int32, p orb.Point, rings int32) []int32 {
	middle, found := x.cellOf(p), x.found[:0]
	for y := -rings; y <= rings; y++ {
		for across := -rings; across <= rings; across++ {
			found = append(found, cells[cell{middle.x + across, middle.y + y}]...)
		}
	}
	slices.Sort(found)
	x.found = found
	return slices.Compact(found)
}

// Name says where a point is. Where no street within a few km has a name, it gives the position.
func (x *Index) Name(p orb.Point) string {
	if x.names == nil {
		x.fill(p)
	}
	if x.names[p] == "" {
		x.names[p] = x.describe(p)
	}
	return x.names[p]
}

func (x *Index) describe(p orb.Point) string {
	const mostRings = 27
	under := x.nearestStreet(p, 1, onStreetM, func(string) bool { return true })
	on, from := under.name, mark{}
	for rings := int32(1); from.name == "" && rings < mostRings; rings *= 3 {
		from = x.nearestCorner(p, on, rings, float64(rings*cellM))
	}
	if from.name != "" && from.awayM <= atCornerM && on != "" {
		return on + " & " + from.name
	}
	if house := x.houseAt(p, on); house != "" {
		return house
	}
	if from.name == "" {
		from = x.nearestCorner(p, on, mostRings, math.Inf(1))
	}
	if from.name == "" {
		from = x.nearestStreet(p, mostRings, math.Inf(1), func(name string) bool { return name != "" && name != on })
	}
	if from.name != "" {
		return from.offset(on).String()
	}
	if x.own != nil {
		p = x.own.Own(p)
		return strings.TrimSpace(fmt.Sprintf("%s (%.0f, %.0f)", on, p[0], p[1]))
	}
	return strings.TrimSpace(on + " (" + locality.PositionText(p) + ")")
}

// mark is a point with a name, as seen from the one described.
type mark struct {
	name  string
	at    flat.Vec
	awayM float64
}

func (m *mark) offer(name string, at flat.Vec) {
	if awayM := at.Length(); awayM < m.awayM {
		*m = mark{name, at, awayM}
	}
}

// nearestStreet gives the nearest point of a street whose name is wanted.
func (x *Index) nearestStreet(p orb.Point, rings int32, withinM float64, isWanted func(name string) bool) mark {
	nearest, origin := mark{awayM: withinM}, x.plane.Flatten(p)
	for _, i := range x.around(x.roadsIn, p, rings) {
		line, name := x.streets[i].Line, x.streets[i].Called()
		if !isWanted(name) {
			continue
		}
		a := x.plane.Flatten(line[0]).Minus(origin)
		for _, next := range line[1:] {
			b := x.plane.Flatten(next).Minus(origin)
			nearest.offer(name, a.Plus(b.Minus(a).Times(flat.Vec{}.ShareAlong(a, b))))
			a = b
		}
	}
	return nearest
}

// nearestCorner gives the nearest point at which a street meets another or, if it has no name, at which any two meet.
func (x *Index) nearestCorner(p orb.Point, on string, rings int32, withinM float64) mark {
	near, origin := x.around(x.roadsIn, p, rings), x.plane.Flatten(p)
	// box spares most vertices the look-up.
	first, box := map[[2]uint64]string{}, orb.Bound{Min: p, Max: p}
	for _, i := range near {
		if name := x.streets[i].Called(); name != "" && (name == on || on == "") {
			for _, vertex := range x.streets[i].Line {
				if x.plane.Flatten(vertex).Minus(origin).Length() < withinM {
					first[bitsOf(vertex)], box = name, box.Extend(vertex)
				}
			}
		}
	}
	corner := mark{awayM: withinM}
	for _, i := range near {
		if name := x.streets[i].Called(); name != "" && name != on {
			for _, vertex := range x.streets[i].Line {
				if !box.Contains(vertex) {
					continue
				}
				if met := first[bitsOf(vertex)]; met != "" && on != "" {
					corner.offer(name, x.plane.Flatten(vertex).Minus(origin))
				} else if met != "" && met != name {
					corner.offer(name+" & "+met, x.plane.Flatten(vertex).Minus(origin))
				}
			}
		}
	}
	return corner
}

// bitsOf is a key that hashes several times faster than floats do.
func bitsOf(p orb.Point) [2]uint64 { return [2]uint64{math.Float64bits(p[0]), math.Float64bits(p[1])} }

// houseAt gives the nearest address on the street, or on any if that has no name. The number leads
// where the street's name is English.
func (x *Index) houseAt(p orb.Point, street string) string {
	house := mark{awayM: atHouseM}
	for _, i := range x.around(x.houses, p, 1) {
		a := &x.addresses[i]
		if at := x.plane.Flatten(a.At).Minus(x.plane.Flatten(p)); at.Length() < house.awayM && (street == "" || strings.EqualFold(a.Street, street)) {
			on := a.Street
			if street != "" {
				on = street
			}
			if house.offer(on+", "+a.Number, at); isEnglish(on) {
				house.name = a.Number + " " + on
			}
		}
	}
	return house.name
}

func isEnglish(street string) bool {
	const words = " street st road rd avenue ave lane ln drive dr way court ct place close boulevard blvd terrace circle crescent highway parkway broadway "
	return slices.ContainsFunc(strings.Fields(strings.ToLower(street)), func(word string) bool { return strings.Contains(words, " "+word+" ") })
}

// Offset is a point on a street, which may have no name, at a distance in a straight line from something.
type Offset struct {
	Street, From string
	Metres       int
	// Compass is in eighths of a turn from the east towards the north.
	Compass int
}

var compass = [...]string{"east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"}

func (m mark) offset(street string) Offset {
	// The nearest of the eight, by products, which are the same on every processor.
	const slant = math.Sqrt2 / 2
	o, most := Offset{Street: street, From: m.name, Metres: max(1, int(math.Round(m.awayM/10))) * 10}, 0.0
	for i, way := range [...][2]float64{{1, 0}, {slant, slant}, {0, 1}, {-slant, slant}, {-1, 0}, {-slant, -slant}, {0, -1}, {slant, -slant}} {
		if along := -float64(m.at.X*way[0]) - float64(m.at.Y*way[1]); along > most {
			o.Compass, most = i, along
		}
	}
	return o
}

func (o Offset) String() string {
	return strings.TrimPrefix(fmt.Sprintf("%s, %d m %s of %s", o.Street, o.Metres, compass[o.Compass], o.From), ", ")
}

// Parse reads what [Offset.String] wrote.
func Parse(name string) (Offset, bool) {
	for i, way := range compass {
		if head, from, found := strings.Cut(", "+name, " m "+way+" of "); found {
			comma := strings.LastIndex(head, ", ")
			metres, err := strconv.Atoi(head[comma+2:])
			return Offset{strings.TrimPrefix(head[:comma], ", "), from, metres, i}, err == nil
		}
	}
	return Offset{}, false
}
