package model

import "github.com/paulmach/orb"

// Edit is one correction that the user made to what the files say. Edits apply in order, and the
// files stay as they are.
type Edit struct {
	Kind   string `json:"kind"`   // ts: "pupil" | "school" | "stop" | "bus" | "street" | "time" | "zone" | "collection_point" | "truck" | "dump" | "task"
	Action string `json:"action"` // ts: "add" | "change" | "set" | "remove" | "close" | "reverse" | "one_way" | "two_way" | "speed" | "ban_turn" | "link" | "open" | "turning_place" | "allow_walk" | "ban_walk" | "allow_crossing" | "ban_crossing" | "guard" | "pace" | "stop_time"
	// ID names the place, or for buses the fleet, that is added, changed or removed.
	ID string `json:"id,omitempty"`
	// Was has the "name", "address", "lon" and "lat" that the place had when the edit was made, as far as
	// they are known. The edit then passes over another pupil who comes to have the id, a change follows
	// its place to another id, and an address or position lapses when the files move the place.
	Was map[string]string `json:"was,omitempty"`
	// Nth counts from 1 among the places that share the id, and is 0 if none do.
	Nth int `json:"nth,omitempty"`
	// Values are named and written as in a table, "lon" and "lat" among them. An empty value
	// clears the one in the file, and a name that has no meaning is an extra column. A new
	// "id" renames the place, and its pupils follow it.
	// The closing of a street may have a "first_date" and a "last_date".
	Values map[string]string `json:"values,omitempty"`
	// Approximate lists the positions among Values that are only a guess: "home" for the place's own, or the key of a
	// pupil's other place. They stay marked until an edit places them, or the map comes to have the address.
	Approximate []string `json:"approximate,omitempty"`
	// Points say which street is meant by where it lies, so that the edit outlives a new street file.
	Points []orb.Point `json:"points,omitempty"`
}

// KindStreet is the kind of an edit to the streets.
const KindStreet = "street"

// KindTime is the kind of an edit that says how long something really takes. The edits of one correction share an ID.
const KindTime = "time"

// The actions on a time, which are also kinds of feature in a file. docs/reference/input.md lists their values.
const (
	// ActionPace is for the streets along Points, in that direction.
	ActionPace = "pace"
	// ActionStopTime is for a stop at the one point.
	ActionStopTime = "stop_time"
)

// The actions on a pupil, school, stop or bus.
const (
	// ActionAdd adds a place. If the files come to have it too, its values lie on top of theirs.
	ActionAdd = "add"
	// ActionChange changes the given values, and does nothing while the place is missing. Another
	// address that comes without a position is located.
	ActionChange = "change"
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
	// ActionOpen opens a closed block to the vehicles in the value "to": types, fleets or ids,
	// with commas between. Without it the block is open to all.
	ActionOpen = "open"
	// ActionTurningPlace lets buses turn round on the road at the point.
	ActionTurningPlace = "turning_place"
	// ActionAllowWalk lets pupils follow the block, and pass its gates, fords and level crossings.
	ActionAllowWalk = "allow_walk"
	ActionBanWalk   = "ban_walk"
	// ActionAllowCrossing lets pupils cross the block anywhere, and ActionBanCrossing makes it a major road.
	ActionAllowCrossing = "allow_crossing"
	ActionBanCrossing   = "ban_crossing"
	// ActionGuard puts a crossing guard on the nearest road, which counts as a marked crossing.
	ActionGuard = "guard"
)
