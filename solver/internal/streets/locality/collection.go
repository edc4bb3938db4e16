package locality

import "example.com/schoolrun/solver/model"

// Collection is everything but the streets that collection rounds are made from.
type Collection struct {
	Zones  []model.Zone            `json:"zones"`
	Points []model.CollectionPoint `json:"points"`
	Trucks []model.Truck           `json:"trucks"`
	Dumps  []model.Dump            `json:"dumps"`
	Rules  model.CollectionRules   `json:"-"`
	// Marks has what the file says of a street, by its index among the district's streets. The parts
	// of one feature share a mark.
	Marks map[int]*StreetMark `json:"-"`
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
}
