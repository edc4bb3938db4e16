package model

import (
	"slices"

	"github.com/paulmach/orb"
)

// Zone is an area whose streets are collected.
type Zone struct {
	ID    string           `json:"id"`
	Name  string           `json:"name,omitempty"`
	Shape orb.MultiPolygon `json:"shape"`
	// Load is shared by length among the streets with no load of their own. It outranks LoadPerKm.
	Load      *Load `json:"load,omitempty"`
	LoadPerKm *Load `json:"load_per_km,omitempty"`
	// Sides is the number of passes along a two-way street, or 0 to follow the rules.
	Sides int `json:"sides,omitempty"`
	// Circuit says that the zone is planned by itself: its rounds collect nowhere else, and no others in it.
	Circuit bool `json:"circuit,omitempty"`
	// Days is empty for every working day.
	Days Days `json:"days,omitzero"` // ts?: string
	// Trucks has the ids of the kinds, or the names of the single trucks, that may collect here. With none, all may.
	Trucks []string `json:"trucks,omitempty"`
	// Message is for the crews of its rounds.
	Message string `json:"message,omitempty"`
	// Given has the zone's own properties as they were written, under their standard names.
	Given map[string]string `json:"given,omitempty"`
	// Rules are the general ones with the zone's own shift, speeds and rates, or nil if it has none.
	Rules  *CollectionRules `json:"-"`
	Source Source           `json:"-"`
}

// Allows reports whether a truck of some kind may collect in the zone.
func (z *Zone) Allows(fleet, truck string) bool {
	return len(z.Trucks) == 0 || slices.Contains(z.Trucks, fleet) || slices.Contains(z.Trucks, truck)
}
