package model

import "github.com/paulmach/orb"

// Street is one line of a street file, with its tags already understood.
// Streets meet where they share a vertex.
type Street struct {
	Name string
	// Class is an OpenStreetMap highway value, such as "residential" or "primary_link".
	Class string
	Line  orb.LineString
	// Forward and Backward say whether a bus may drive along and against Line, size limits aside.
	Forward, Backward bool
	// Walkable says whether a person may walk here at all.
	Walkable bool
	// Crossing marks a marked or signalled pedestrian crossing.
	Crossing                   bool
	Pavement                   Pavement
	Tunnel, Bridge, Roundabout bool
	// Motorway marks any road where nobody may stop, motor roads included.
	Motorway bool
	// Limits are 0 where the file gives none.
	MaxSpeedKmh, MaxHeightM, MaxWidthM, MaxLengthM, MaxWeightT float32
}

// Pavement says whether a street has a footway beside it.
type Pavement uint8

// The values of Pavement.
const (
	PavementUnknown Pavement = iota
	PavementPresent
	PavementAbsent
)
