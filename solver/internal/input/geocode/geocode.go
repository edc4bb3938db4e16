// Package geocode finds written addresses in the loaded map, with no outside service. It reads an
// address in each way that it could be meant, compares the street's name with those of the map, and
// looks for the number among address points and house-number ranges. A match is sure only if name
// and number both fit, town and postcode do not speak against it, and no other place fits nearly as well.
package geocode

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets/locality"
)

const (
	// leastSure is the confidence from which a match is taken without asking. It ranks matches, and is no probability.
	leastSure = 0.8
	// A candidate that comes within rivalMargin of the best, and lies apart from it, makes both doubtful.
	rivalMargin = 0.08
	apartM      = 40
	// doubtful is the most that a candidate gets when something speaks against it.
	doubtful       = 0.7
	mostCandidates = 5
)

// Doubt is why a match is not sure.
type Doubt int

// The values of Doubt.
const (
	Sure Doubt = iota
	// NoStreet says that no street has a name like it.
	NoStreet
	// OtherName says that the nearest name differs too much.
	OtherName
	// NoNumber says that the street was found, but not where along it the house is.
	NoNumber
	// Several says that more than one place fits.
	Several
	// OtherTown says that the town or the postcode is not that of the place that fits.
	OtherTown
)

// Address is what was written. Town and Postcode are those of columns of their own, and may be empty.
type Address struct{ Text, Town, Postcode string }

// Match is the answer for one address.
type Match struct {
	// Candidates has the likeliest first. It is shared between calls.
	Candidates []locality.AddressCandidate
	Doubt      Doubt
	// LacksNumber is true if the map has the street, but not the house.
	LacksNumber bool

	// These are of the likeliest. street is nil unless its name fits, and its number too if the map has any.
	where     whereabouts
	agreement agreement
	street    *street
}

func (m *Match) doubt(why Doubt) {
	m.Doubt = why
	for i := range m.Candidates {
		m.Candidates[i].Confidence = min(m.Candidates[i].Confidence, doubtful)
	}
}

// Index holds a map's named streets, and remembers its answers. It is not safe for concurrent use.
type Index struct {
	streets []*street
	byName  map[string]*street
	spelt   map[string]*street
	alike   map[string][]likeness
	matches map[Address]Match

	postals         map[*locality.Postal]*postal
	towns, quarters map[string]bool
	settlements     []settlement
}

// New gives an index with no streets.
func New() *Index {
	return &Index{
		byName: map[string]*street{}, spelt: map[string]*street{}, alike: map[string][]likeness{}, matches: map[Address]Match{},
		postals: map[*locality.Postal]*postal{}, towns: map[string]bool{}, quarters: map[string]bool{},
	}
}

// Add adds one file's streets, address points and lines of numbers, and keeps referring to their lines.
func (x *Index) Add(streets []locality.Street, points []locality.AddressPoint, lines ...locality.NumberLine) {
	clear(x.alike)
	clear(x.matches)
	for i := range streets {
		if given := &streets[i]; len(given.Line) > 1 {
			if s := x.street(given.Name); s != nil {
				s.lines, s.stretches = append(s.lines, given.Line), nil
				if n := given.Numbers; n != nil {
					s.addSide(side{line: given.Line, from: n.LeftFrom, to: n.LeftTo, leftM: setBackM, postal: x.postalOf(n.Left)})
					s.addSide(side{line: given.Line, from: n.RightFrom, to: n.RightTo, leftM: -setBackM, postal: x.postalOf(n.Right)})
				}
			}
		}
	}
	for _, point := range points {
		if s := x.street(point.Street); s != nil {
			s.addHouse(point, x.postalOf(point.Postal))
		}
	}
	if len(lines) > 0 {
		x.addNumberLines(lines, points)
	}
}

// addNumberLines makes a side of each part of a line from one house of a street to the next.
func (x *Index) addNumberLines(lines []locality.NumberLine, points []locality.AddressPoint) {
	houses := make(map[orb.Point]*locality.AddressPoint, len(points))
	for i := range points {
		houses[points[i].At] = &points[i]
	}
	for _, given := range lines {
		start := 0
		for end, vertex := range given.Line {
			from, to := houses[given.Line[start]], houses[vertex]
			if to == nil {
				continue
			}
			if s := x.street(to.Street); s != nil && end > start && from != nil && x.street(from.Street) == s {
				first, last := houseNumber(from.Number), houseNumber(to.Number)
				s.addSide(side{line: given.Line[start : end+1], from: first, to: last, step: given.Step, postal: x.postalOf(to.Postal)})
			}
			start = end
		}
	}
}

// Empty reports whether the map names no street.
func (x *Index) Empty() bool { return len(x.streets) == 0 }

// street gives the one entry for all spellings of a name, or nil if there is no name.
func (x *Index) street(label string) *street {
	s, seen := x.spelt[label]
	if seen {
		return s
	}
	if words := wordsOf(label); len(words) > 0 {
		n := nameOf(words)
		key := n.kind + " " + n.joined
		if s = x.byName[key]; s == nil {
			s = &street{name: n, stretch: stretch{label: label}}
			x.byName[key], x.streets = s, append(x.streets, s)
		}
	}
	x.spelt[label] = s
	return s
}

// candidate is a position with what speaks for it.
type candidate struct {
	locality.AddressCandidate
	nameFit, numberFit float64
	street             *street
	postal             *postal
	where              *whereabouts
	agreement          agreement
	// mayHold marks a street on which the house may be, though the map does not have it.
	mayHold bool
	// isOther marks the house of the less likely of two numbers, such as 4 of 4/150.
	isOther   bool
	hasNumber bool
}

// Find looks for an address such as "12B Main St, Apt 3, Springfield", "Av. Brasil, nº 120" or
// "Main St & Elm St". It doubts the town only where the map has another: see [Survey].
func (x *Index) Find(address Address) Match {
	match, known := x.matches[address]
	if known {
		return match
	}
	var found []candidate
	add := func(places []candidate, r *reading, s *street, fit float64) {
		where := whereaboutsOf(r.after, address, !kindsAfter.Has(r.words[len(r.words)-1]) && s.kindLeads)
		for _, c := range places {
			c.nameFit, c.street, c.where, c.hasNumber = fit, s, &where, r.number.value > 0
			c.agreement = x.compare(&where, &c)
			found = append(found, c)
		}
	}
	for _, pair := range cornersOf(partsOf(address.Text, " and ")) {
		for _, one := range x.streetsLike(pair.one) {
			for _, other := range x.streetsLike(pair.other.words) {
				add(one.street.corners(other.street), &pair.other, one.street, min(one.fit, other.fit*pair.other.fit(other.street)))
			}
		}
	}
	isCorner := slices.ContainsFunc(found, func(c candidate) bool { return c.nameFit >= leastSure })
	parts := partsOf(address.Text, ",")
	for _, r := range readingsOf(parts) {
		if r.number.value > 0 || !isCorner {
			for _, like := range x.streetsLike(r.words) {
				add(like.street.locate(r.number), &r, like.street, like.fit*r.fit(like.street))
			}
		}
	}
	if match = x.judge(found); len(found) == 0 {
		match.where = whereaboutsOf(parts[min(1, len(parts)):], address, false)
	}
	x.matches[address] = match
	return match
}
