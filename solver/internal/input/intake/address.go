package intake

import (
	"slices"
	"strings"
	"sync"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/input/geocode"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// addressCache keeps an index, and with it the matches, from one Combine to the next. It lives with
// the first file that has streets or address points.
type addressCache struct {
	sync.Mutex
	index *geocode.Index
	from  []mapSource
}

// mapSource tells one file's streets and address points from another's.
type mapSource struct {
	streets, ranges *locality.Street
	points          *locality.AddressPoint
}

func firstOf[T any](list []T) *T {
	if len(list) == 0 {
		return nil
	}
	return &list[0]
}

// locator finds the addresses of one Combine.
type locator struct {
	*assembly
	cache   *addressCache
	sources []mapSource
	// centre is nil if there are no streets to drive.
	centre *orb.Point
	survey *geocode.Survey
	// unnumbered counts the addresses whose street the map has, but not the house.
	unnumbered int
}

// newLocator gives a locator whose cache must be locked while it is used.
func (a *assembly) newLocator() *locator {
	l := &locator{assembly: a, cache: &addressCache{}}
	for _, file := range a.files {
		if source := (mapSource{firstOf(file.streets), firstOf(file.ranges), firstOf(file.features.Addresses)}); source != (mapSource{}) {
			if l.sources = append(l.sources, source); len(l.sources) == 1 && file.tables != nil {
				l.cache = &file.tables.addresses
			}
		}
		if file.extent != nil && l.centre == nil {
			l.centre = new(file.extent.Center())
		}
	}
	return l
}

// sought is a place with an address.
type sought struct {
	locality.AddressMatch
	town, postcode string
	source         model.Source
}

func (s *sought) address() geocode.Address {
	return geocode.Address{Text: s.Address, Town: s.town, Postcode: s.postcode}
}

func soughtHome(p *model.Pupil) sought {
	return sought{locality.AddressMatch{Kind: kindPupil, ID: p.ID, Name: p.Name, Address: p.Address}, p.Town, p.Postcode, p.Source}
}

// locateAddresses places what has an address and no position. A pupil or stop whose match is
// doubtful is left out with the reason; a school or bus stops the planning.
func (a *assembly) locateAddresses() {
	l := a.newLocator()
	l.cache.Lock()
	defer l.cache.Unlock()
	stops := map[string]bool{}
	for _, file := range a.files {
		each(file.schools, func(s *model.School) {
			l.insist(sought{locality.AddressMatch{Kind: kindSchool, ID: s.ID, Name: s.Name, Address: s.Address}, s.Town, s.Postcode, s.Source}, &s.At)
		})
		each(file.fleets, func(bus *fleet) {
			if bus.Address != atFirstSchool {
				l.insist(sought{locality.AddressMatch{Kind: kindBus, ID: bus.ID, Name: bus.Garage, Address: bus.Address}, bus.Town, bus.Postcode, bus.Source}, &bus.At)
			}
		})
		each(file.stops, func(stop *stopEntry) {
			s := sought{locality.AddressMatch{Kind: kindStop, ID: stop.ID, Name: stop.Name, Address: stop.Address}, stop.Town, stop.Postcode, stop.Source}
			if stops[stop.ID] = true; !l.betterGuess(s, &stop.At) && stop.Address != "" && isMissing(stop.unplaced) {
				stop.At, stop.unplaced = l.find(s)
			}
		})
		if l.centre == nil {
			file.schools = slices.DeleteFunc(file.schools, func(s model.School) bool { return awaits(s.Address, s.At) })
			file.fleets = slices.DeleteFunc(file.fleets, func(f fleet) bool { return awaits(f.Address, f.At) && f.Address != atFirstSchool })
		}
	}
	for _, file := range a.files {
		each(file.pupils, func(pupil *pupilEntry) {
			if !l.betterGuess(soughtHome(&pupil.Pupil), &pupil.Home) && pupil.Address != "" && isMissing(pupil.unplaced) {
				l.findHome(pupil, stops[pupil.Stop])
			}
			l.findPlaces(&pupil.Pupil)
		})
	}
	l.warnOfMissingNumbers()
}

// findHome does not hold up a pupil who has a stop, since the bus does not need the home.
func (l *locator) findHome(pupil *pupilEntry, hasStop bool) {
	matches, unnumbered := l.district.AddressMatches, l.unnumbered
	home, doubt := l.find(soughtHome(&pupil.Pupil))
	if doubt != nil && hasStop {
		l.district.AddressMatches, l.unnumbered = matches, unnumbered
		return
	}
	pupil.Home, pupil.unplaced = home, doubt
}

func (l *locator) index() *geocode.Index {
	if cache := l.cache; cache.index == nil || !slices.Equal(cache.from, l.sources) {
		cache.index, cache.from = geocode.New(), l.sources
		for _, file := range l.files {
			cache.index.Add(file.streets, file.features.Addresses, file.features.NumberLines...)
			cache.index.AddNames(file.features.Scenery)
		}
		// Ranges may cover a county. Of places that fit alike, those on the streets then come first.
		for _, file := range l.files {
			cache.index.Add(file.ranges, nil)
		}
	}
	return l.cache.index
}

// match surveys the pupils' addresses first. Those with a position count too, or placing some would change the verdict on others.
func (l *locator) match(address geocode.Address) geocode.Match {
	const mostPlaced = 1000
	if l.survey == nil {
		var addresses []geocode.Address
		for _, file := range l.files {
			each(file.pupils, func(p *pupilEntry) {
				if p.Address != "" && (isMissing(p.unplaced) || len(addresses) < mostPlaced) {
					addresses = append(addresses, geocode.Address{Text: p.Address, Town: p.Town, Postcode: p.Postcode})
				}
			})
		}
		l.survey = l.index().Survey(addresses)
	}
	return l.survey.Find(address)
}

// find lists the match with the district, and gives the position or why there is none.
func (l *locator) find(s sought) (at orb.Point, doubt *model.Message) {
	match := l.match(s.address())
	values := model.Values{"address": excerpt(s.Address)}
	if len(match.Candidates) > 0 {
		values["match"] = excerpt(match.Candidates[0].Label)
	}
	switch match.Doubt {
	case geocode.Sure:
		at = match.Candidates[0].At
	case geocode.NoStreet:
		if doubt = new(message("address_not_found", values)); l.index().Empty() {
			doubt.Code = "address_needs_streets"
		}
	case geocode.OtherName:
		doubt = new(message("address_name_differs", values))
	case geocode.NoNumber:
		doubt = new(message("address_number_unknown", values))
	case geocode.Several:
		doubt = new(message("address_ambiguous", values))
	case geocode.OtherTown:
		values["address"] = excerpt(strings.Join(strings.Fields(s.Address+" "+s.town+" "+s.postcode), " "))
		doubt = new(message("address_other_town", values))
	}
	if s.Candidates = append([]locality.AddressCandidate{}, match.Candidates...); doubt != nil {
		s.Doubt = new(named(s.ID, doubt))
	}
	l.unnumbered += ints.OneIf(match.LacksNumber)
	l.district.AddressMatches = append(l.district.AddressMatches, s.AddressMatch)
	return at, doubt
}

// insist makes a doubt fatal. Meanwhile the place is shown at its best candidate, or in the middle
// of the map, so that its pupils still have their school.
func (l *locator) insist(s sought, at *orb.Point) {
	if l.betterGuess(s, at) || !awaits(s.Address, *at) {
		return
	}
	var doubt *model.Message
	if *at, doubt = l.find(s); doubt == nil {
		return
	}
	l.problems.fail(s.source, named(s.ID, doubt))
	*at = orElse(l.centre, orb.Point{})
	if candidates := l.match(s.address()).Candidates; len(candidates) > 0 {
		*at = candidates[0].At
	}
}

const numbersMissing = "address_numbers_missing"

// warnOfMissingNumbers names the free file that has them, if the map lacks the houses of a third of the addresses.
func (l *locator) warnOfMissingNumbers() {
	if l.unnumbered == 0 || 3*l.unnumbered < len(l.district.AddressMatches) || l.centre == nil {
		return
	}
	code := numbersMissing
	switch lon, lat := l.centre[0], l.centre[1]; {
	case lon > -180 && lon < -65 && lat > 17 && lat < 72:
		code += "_north_america"
	case lon > -74 && lon < -32 && lat > -34 && lat < 6:
		code += "_south_america"
	}
	l.problems.warn(model.Source{}, message(code, model.Values{"count": l.unnumbered}))
}

// leadWithNumbers puts that warning before the problems that follow from it, even if those are fatal.
func leadWithNumbers(problems []model.Problem) {
	follows := func(p model.Problem) bool {
		return p.Fatal && (strings.HasPrefix(p.Code, "address_") || p.Code == "no_usable_pupils")
	}
	at := slices.IndexFunc(problems, func(p model.Problem) bool { return strings.HasPrefix(p.Code, numbersMissing) })
	if at > 0 && (!problems[0].Fatal || slices.ContainsFunc(problems, follows)) {
		lead := problems[at]
		lead.Fatal = problems[0].Fatal
		copy(problems[1:], problems[:at])
		problems[0] = lead
	}
}

// listIfBlank has a pupil with no address and no position wait with the others.
func (a *assembly) listIfBlank(entry *pupilEntry) {
	if entry.Address == "" && isMissing(entry.unplaced) {
		match := soughtHome(&entry.Pupil).AddressMatch
		match.Doubt, match.Candidates = new(named(entry.ID, entry.unplaced)), []locality.AddressCandidate{}
		a.district.AddressMatches = append(a.district.AddressMatches, match)
	}
}

// AddressList is what became of the addresses that have no coordinates.
type AddressList struct {
	// Located counts the sure matches.
	Located int `json:"located"`
	// Waiting lists the others, which the user must confirm or place.
	Waiting []locality.AddressMatch `json:"waiting"`
	// Approximate lists those that are planned at a guess, until someone places them.
	Approximate []locality.AddressMatch `json:"approximate,omitempty"`
	// Sure lists the sure matches, each with its one position, if that was asked for.
	Sure []locality.AddressMatch `json:"sure,omitempty"`
}

// ListAddresses sorts a district's matches into sure, approximate and waiting.
func ListAddresses(d *locality.District, withSure bool) AddressList {
	list := AddressList{Waiting: []locality.AddressMatch{}}
	for _, match := range d.AddressMatches {
		if match.Guess != nil {
			list.Approximate = append(list.Approximate, match)
		} else if match.Doubt != nil {
			list.Waiting = append(list.Waiting, match)
		} else if list.Located++; withSure {
			match.Candidates = match.Candidates[:1]
			list.Sure = append(list.Sure, match)
		}
	}
	return list
}
