package geocode

import (
	"math"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

const (
	metresPerDegree = 111_320
	// setBackM puts a house on its own side of the street.
	setBackM = 8
	// blockM is how far apart two positions may be and still serve for one another.
	blockM = 150
)

// How well a position fits a house number.
const (
	fitPoint       = 1
	fitRange       = 0.97
	fitBetween     = 0.88
	fitOtherSide   = 0.85
	fitShortStreet = 0.83
	fitNextDoor    = 0.75
	fitSomewhere   = 0.5
)

// street is all that has one name. It may lie in several places.
type street struct {
	name
	label  string
	lines  []orb.LineString
	sides  []side
	houses []house
	// middle is made when first needed.
	middle *candidate
}

// side is the house numbers along one side of a line.
type side struct {
	line     orb.LineString
	from, to int
	// leftM is negative on the right.
	leftM float64
}

type house struct {
	number int
	at     orb.Point
}

func (s *street) addLine(line orb.LineString, numbers *locality.HouseNumbers) {
	s.lines, s.middle = append(s.lines, line), nil
	if numbers == nil {
		return
	}
	for _, given := range []side{{line, numbers.LeftFrom, numbers.LeftTo, setBackM}, {line, numbers.RightFrom, numbers.RightTo, -setBackM}} {
		if last := max(given.from, given.to); last > 0 {
			if min(given.from, given.to) <= 0 {
				given.from, given.to = last, last
			}
			s.sides = append(s.sides, given)
		}
	}
}

// addHouse takes numbers such as "12", "12B", "12/3" and "12;14".
func (s *street) addHouse(point locality.AddressPoint) {
	for _, words := range partsOf(point.Number) {
		if number := houseNumber(words[0]); number > 0 {
			s.houses, s.middle = append(s.houses, house{number, point.At}), nil
		}
	}
}

func (s *street) candidate(at orb.Point, number int, basis string, fit float64) candidate {
	label := s.label
	if number > 0 {
		label += ", " + strconv.Itoa(number)
	}
	return candidate{AddressCandidate: locality.AddressCandidate{Label: label, At: at, Basis: basis}, numberFit: fit}
}

// locate gives the places on the street that a number may mean, by the best evidence that there is.
func (s *street) locate(number int) (found []candidate) {
	if number == 0 {
		return s.somewhere()
	}
	for _, h := range s.houses {
		if h.number == number && len(found) < 4*mostCandidates {
			found = append(found, s.candidate(h.at, number, "point", fitPoint))
		}
	}
	if found != nil {
		return found
	}
	for _, given := range s.sides {
		if number >= min(given.from, given.to) && number <= max(given.from, given.to) && len(found) < 4*mostCandidates {
			fit := fitRange
			if given.from%2 == given.to%2 && given.from%2 != number%2 {
				fit = fitOtherSide
			}
			found = append(found, s.candidate(given.at(number), number, "range", fit))
		}
	}
	if found != nil {
		return found
	}
	return s.near(number)
}

// near places a number that the map lacks by the closest that it has.
func (s *street) near(number int) []candidate {
	var below, above, closest house
	consider := func(h house) {
		if closest.number == 0 || gap(h.number, number) < gap(closest.number, number) {
			closest = h
		}
		switch {
		case h.number%2 != number%2:
		case h.number < number && h.number > below.number:
			below = h
		case h.number > number && (above.number == 0 || h.number < above.number):
			above = h
		}
	}
	for _, h := range s.houses {
		consider(h)
	}
	for _, given := range s.sides {
		consider(house{given.from, given.at(given.from)})
		consider(house{given.to, given.at(given.to)})
	}
	switch {
	case closest.number == 0:
		return s.somewhere()
	case below.number > 0 && above.number > 0 && metres(below.at, above.at) <= blockM:
		share := float64(number-below.number) / float64(above.number-below.number)
		return []candidate{s.candidate(flat.Between(below.at, above.at, share), number, "near", fitBetween)}
	case gap(closest.number, number) <= 10:
		return []candidate{s.candidate(closest.at, closest.number, "near", fitNextDoor)}
	}
	return []candidate{s.candidate(closest.at, closest.number, "near", fitSomewhere)}
}

// gap counts the other side of the street as a little further.
func gap(a, b int) int {
	apart := max(a-b, b-a)
	return apart + 4*(apart%2)
}

// somewhere gives the middle of the street, which is good enough if it is no longer than a block.
func (s *street) somewhere() []candidate {
	if s.middle != nil {
		return []candidate{*s.middle}
	}
	var places, all orb.MultiPoint
	for _, line := range s.lines {
		places, all = append(places, along(line, 0.5, 0)), append(all, line...)
	}
	for _, h := range s.houses {
		places, all = append(places, h.at), append(all, h.at)
	}
	if len(places) == 0 {
		return nil
	}
	extent, middle, fit := all.Bound(), places[0], fitSomewhere
	for _, at := range places {
		if metres(at, extent.Center()) < metres(middle, extent.Center()) {
			middle = at
		}
	}
	if len(s.lines) > 0 && metres(extent.Min, extent.Max) <= blockM {
		fit = fitShortStreet
	}
	s.middle = new(s.candidate(middle, 0, "street", fit))
	return []candidate{*s.middle}
}

// corners gives the vertices that two streets share.
func (s *street) corners(other *street) (found []candidate) {
	if s == other {
		return nil
	}
	vertices := map[orb.Point]bool{}
	for _, line := range s.lines {
		for _, vertex := range line {
			vertices[vertex] = true
		}
	}
	for _, line := range other.lines {
		for _, vertex := range line {
			if vertices[vertex] {
				delete(vertices, vertex)
				corner := s.candidate(vertex, 0, "corner", fitPoint)
				corner.Label += " & " + other.label
				found = append(found, corner)
			}
		}
	}
	return found
}

// at keeps the first and last houses clear of the corners, where another street would be nearer.
func (s side) at(number int) orb.Point {
	share := 0.5
	if s.from != s.to {
		share = 0.15 + float64(0.7*float64(number-s.from))/float64(s.to-s.from)
	}
	return along(s.line, share, s.leftM)
}

// along gives the point at a share of a line's length, moved to the left.
func along(line orb.LineString, share, leftM float64) orb.Point {
	totalM := 0.0
	for i := 1; i < len(line); i++ {
		totalM += metres(line[i-1], line[i])
	}
	toGoM := float64(share * totalM)
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		lengthM := metres(a, b)
		if lengthM > 0 && toGoM <= lengthM {
			at, shrink, aside := flat.Between(a, b, toGoM/lengthM), narrowing(a), leftM/lengthM
			return orb.Point{at[0] - float64((b[1]-a[1])*aside)/shrink, at[1] + float64(float64((b[0]-a[0])*aside)*shrink)}
		}
		toGoM -= lengthM
	}
	return line[len(line)-1]
}

// narrowing is the length of a degree of longitude, in degrees of latitude.
func narrowing(at orb.Point) float64 { return math.Cos(at[1] * (math.Pi / 180)) }

func metres(a, b orb.Point) float64 {
	east, north := (b[0]-a[0])*narrowing(a), b[1]-a[1]
	return float64(metresPerDegree * math.Sqrt(float64(east*east)+float64(north*north)))
}
