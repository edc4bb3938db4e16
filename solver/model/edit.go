package model

import "github.com/paulmach/orb"

// Edit is one correction that the user made to what the files say. Edits apply in order, and the
// files stay as they are.
type Edit struct {
	Kind   string `json:"kind"`   // ts: "pupil" | "school" | "stop" | "bus" | "street" | "zone" | "collection_point" | "truck" | "dump"
	Action string `json:"action"` // ts: "set" | "remove" | "close" | "reverse" | "one_way" | "two_way" | "speed" | "ban_turn" | "link"
	// ID names the place, or for buses the fleet, that is set or removed.
	ID string `json:"id,omitempty"`
	// Values are named and written as in a table, "lon" and "lat" among them. An empty value
	// clears the one in the file, and a name that has no meaning is an extra column. A new
	// "id" renames the place, and its pupils follow it.
	Values map[string]string `json:"values,omitempty"`
	// Points say which street is meant by where it lies, so that the edit outlives a new street file.
	Points []orb.Point `json:"points,omitempty"`
}

// KindStreet is the kind of an edit to the streets.
const KindStreet = "street"

// The actions on a pupil, school, stop or bus.
const (
	// ActionSet changes the given values, and adds the place if it is new.
	ActionSet    = "set"
	ActionRemove = "remove"
)

// The actions on a street. Unless said otherwise, Points has one point, and the action applies to
// the block that is nearest to it: the street from one junction to the next.
const (
	ActionClose   = "close"
	ActionReverse = "reverse"
	// ActionOneWay has two points on one block. Buses drive from the first towards the second.
	ActionOneWay = "one_way"
	// ActionTwoWay lets buses drive both ways, which also opens a closed street.
	ActionTwoWay = "two_way"
	// ActionSpeed takes the value "kmh".
	ActionSpeed = "speed"
	// ActionBanTurn has a point on the block driven from, and one on the block turned into.
	ActionBanTurn = "ban_turn"
	// ActionLink draws a new street through Points, joined to the streets at its ends. It may
	// have the value "name".
	ActionLink = "link"
)
