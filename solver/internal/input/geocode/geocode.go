// Package geocode finds written addresses in the loaded map, with no outside service. It reads an
// address in each way that it could be meant, compares the street's name with those of the map, and
// looks for the number among address points and house-number ranges. A match is sure only if name
// and number both fit and no other place fits nearly as well.
package geocode

import (
	"cmp"
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

const (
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
)

// Match is the answer for one address.
type Match struct {
	// Candidates has the likeliest first. It is shared between calls.
	Candidates []locality.AddressCandidate
	Doubt      Doubt
}

// Index holds a map's named streets, and remembers its answers. It is not safe for concurrent use.
type Index struct {
	streets []*street
	byName  map[string]*street
	spelt   map[string]*street
	alike   map[string][]likeness
	matches map[string]Match
}

// New gives an index with no streets.
func New() *Index {
	return &Index{byName: map[string]*street{}, spelt: map[string]*street{}, alike: map[string][]likeness{}, matches: map[string]Match{}}
}

// Add adds one file's streets and address points, and keeps referring to the streets' lines.
func (x *Index) Add(streets []locality.Street, points []locality.AddressPoint) {
	clear(x.alike)
	clear(x.matches)
	for i := range streets {
		if given := &streets[i]; len(given.Line) > 1 {
			if s := x.street(given.Name); s != nil {
				s.addLine(given.Line, given.Numbers)
			}
		}
	}
	for _, point := range points {
		if s := x.street(point.Street); s != nil {
			s.addHouse(point)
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
			s = &street{name: n, label: label}
			x.byName[key], x.streets = s, append(x.streets, s)
		}
	}
	x.spelt[label] = s
	return s
}

// candidate is a position with the two halves of its confidence.
type candidate struct {
	locality.AddressCandidate
	nameFit, numberFit float64
}

// Find looks for an address such as "12B Main St, Apt 3, Springfield", "Av. Brasil, nº 120" or
// "Main St & Elm St".
func (x *Index) Find(address string) Match {
	match, known := x.matches[address]
	if known {
		return match
	}
	var found []candidate
	parts := partsOf(address)
	for _, r := range readingsOf(parts) {
		for _, like := range x.streetsLike(r.words) {
			fit := like.fit * r.fit(like.street)
			for _, c := range like.street.locate(r.number) {
				c.nameFit = fit
				found = append(found, c)
			}
		}
	}
	for _, pair := range cornersOf(parts) {
		for _, one := range x.streetsLike(pair[0]) {
			for _, other := range x.streetsLike(pair[1]) {
				for _, c := range one.street.corners(other.street) {
					c.nameFit = min(one.fit, other.fit)
					found = append(found, c)
				}
			}
		}
	}
	match = judge(found)
	x.matches[address] = match
	return match
}

// rank sets the confidences, and puts the likeliest first.
func rank(found []candidate) {
	const sameNameFit = 0.035
	bestName := slices.MaxFunc(found, func(a, b candidate) int { return cmp.Compare(a.nameFit, b.nameFit) }).nameFit
	ceiling := 0.0
	for _, c := range found {
		if c.nameFit >= bestName-sameNameFit {
			ceiling = max(ceiling, c.nameFit*c.numberFit)
		}
	}
	for i := range found {
		c := &found[i]
		if c.Confidence = c.nameFit * c.numberFit; c.nameFit < bestName-sameNameFit {
			// That Summer Street has the number is no reason to pass over Sumner Street.
			c.Confidence = min(c.Confidence*doubtful, ceiling-0.02)
		}
		c.Confidence = math.Round(100*c.Confidence) / 100
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(b.Confidence, a.Confidence) })
}

func judge(found []candidate) Match {
	if len(found) == 0 {
		return Match{Doubt: NoStreet}
	}
	rank(found)
	// A street whose numbers are not known may have the house just as well.
	unnumberedRival := slices.ContainsFunc(found[1:], func(c candidate) bool { return c.Basis == "street" && c.nameFit >= found[0].nameFit })
	var match Match
	for _, c := range found {
		c.At = flat.Rounded(c.At)
		repeats := slices.ContainsFunc(match.Candidates, func(kept locality.AddressCandidate) bool { return metres(kept.At, c.At) < apartM })
		if !repeats && len(match.Candidates) < mostCandidates {
			match.Candidates = append(match.Candidates, c.AddressCandidate)
		}
	}
	switch best := found[0]; {
	case best.Confidence < leastSure && best.numberFit < leastSure && best.nameFit >= leastSure:
		match.Doubt = NoNumber
	case best.Confidence < leastSure:
		match.Doubt = OtherName
	case len(match.Candidates) > 1 && (unnumberedRival || match.Candidates[1].Confidence > best.Confidence-rivalMargin):
		match.Doubt = Several
		for i := range match.Candidates {
			match.Candidates[i].Confidence = min(match.Candidates[i].Confidence, doubtful)
		}
	}
	return match
}
