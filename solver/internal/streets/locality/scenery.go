package locality

import (
	"cmp"

	"github.com/paulmach/orb"
)

// Scenery is something that maps show so that people know the town. It has no bearing on a plan.
type Scenery struct {
	Kind SceneryKind
	Name string
	// Lines are the closed rings of an area, holes among them, or lines, or for a place one point.
	Lines orb.MultiLineString
}

// SceneryKind says how scenery is drawn.
type SceneryKind string

// The kinds of scenery. A shore whose water is not known as an area is drawn as a stream.
const (
	Park    SceneryKind = "park"
	Water   SceneryKind = "water"
	River   SceneryKind = "river"
	Stream  SceneryKind = "stream"
	Railway SceneryKind = "railway"
	Town    SceneryKind = "town"
	Quarter SceneryKind = "quarter"
)

// IsArea is true of the kinds that are filled.
func (k SceneryKind) IsArea() bool { return k == Park || k == Water }

// IsPlace is true of the kinds that are only a name.
func (k SceneryKind) IsPlace() bool { return k == Town || k == Quarter }

// Signs are what a driver reads along a road, with commas between several values.
type Signs struct {
	// Ref is the road's route number, and Exit the number of the exit that a ramp is.
	Ref, Exit string
	// ToRef and ToPlace are the routes and the places that the road leads to.
	ToRef, ToPlace string
}

// Exit is the numbered point at which a ramp leaves a motorway.
type Exit struct {
	At  orb.Point
	Ref string
}

// Signed gives the street's signs, which may all be empty.
func (s *Street) Signed() Signs {
	if s.Signs == nil {
		return Signs{}
	}
	return *s.Signs
}

// Called gives the street's name or, failing that, its route number.
func (s *Street) Called() string { return cmp.Or(s.Name, s.Signed().Ref) }
