package locality

import (
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// Collection is everything but the streets that collection rounds are made from.
type Collection struct {
	Zones  []model.Zone            `json:"zones"`
	Points []model.CollectionPoint `json:"points"`
	Trucks []model.Truck           `json:"trucks"`
	Dumps  []model.Dump            `json:"dumps"`
	Rules  model.CollectionRules   `json:"-"`
	// Marks has what the file says of a street, by its index among the district's streets. The parts
	// of one feature share a mark.
	Marks       map[int]*StreetMark `json:"-"`
	Corrections []Correction        `json:"-"`
}

// StreetMark is what a street's own values say about collecting there.
type StreetMark struct {
	// Collect makes the street work wherever it lies, and Skip keeps it out even in a zone.
	Collect, Skip bool
	OnFoot        bool
	// Sides is the number of passes, or 0 to follow the zone.
	Sides int
	// Load is shared by length among the mark's streets. It outranks LoadPerKm.
	Load, LoadPerKm *model.Load
	// Producers is set if Load follows from them, as a zone may have other rates.
	Producers *Producers
	Message   string
}

// Zone gives the zone with an id, or one with nothing of its own.
func (c *Collection) Zone(id string) *model.Zone {
	for i := range c.Zones {
		if c.Zones[i].ID == id {
			return &c.Zones[i]
		}
	}
	return &model.Zone{}
}

// RulesOf gives the shift, speeds and rates that hold in a zone, or for "" the general ones.
func (c *Collection) RulesOf(zone string) *model.CollectionRules {
	if own := c.Zone(zone).Rules; own != nil {
		return own
	}
	return &c.Rules
}

// CircuitOf gives the Zone of the rounds that may do the tasks of a zone: its id if it is a circuit, else "".
func (c *Collection) CircuitOf(zone string) string {
	if c.Zone(zone).Circuit {
		return zone
	}
	return ""
}

// Correction is what the user said on the map of the streets along a line. What is nil stays as it is.
type Correction struct {
	Line    orb.LineString
	Load    *model.Load
	Message *string
	Source  model.Source
}

// Producers count what makes refuse. People, if given, takes the place of houses and flats.
type Producers struct {
	People                                 *float64
	Houses, Flats, Shops, Clinics, Special float64
}

// Load gives what they make for one collection.
func (p *Producers) Load(r *model.CollectionRules) model.Load {
	perHome := func(people, kg float64) float64 {
		if people > 0 {
			return people * r.KgPerPerson
		}
		return kg
	}
	kg := float64(p.Houses*perHome(r.PeoplePerHouse, r.KgPerHouse)) + float64(p.Flats*perHome(r.PeoplePerFlat, r.KgPerFlat))
	if p.People != nil {
		kg = float64(*p.People * r.KgPerPerson)
	}
	return r.Spread(kg + float64(p.Shops*r.KgPerShop) + float64(p.Clinics*r.KgPerClinic) + float64(p.Special*r.KgPerSpecialSource))
}
