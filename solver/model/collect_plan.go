package model

import "github.com/paulmach/orb"

// The kinds of [Task].
const (
	TaskStreet = "street"
	TaskLane   = "lane"
	TaskPoint  = "point"
)

// Task is a piece of work that one truck does at one go: a pass along a block or part of one, a
// lane on foot, or a collection point.
type Task struct {
	// ID follows from where the task lies, so it outlives changes elsewhere. A point keeps its own.
	ID   string `json:"id"`
	Kind string `json:"kind"` // ts: "street" | "lane" | "point"
	Name string `json:"name,omitempty"`
	Zone string `json:"zone,omitempty"`
	// Lines has one line for a street, one or more for a lane, and none for a point.
	Lines orb.MultiLineString `json:"lines,omitempty"`
	// At is the middle of a street, the mouth of a lane, or the point.
	At orb.Point `json:"at"`
	// Side is "both", or "left" or "right" as seen along the line, which must then be driven as drawn.
	Side     string  `json:"side,omitempty"` // ts?: "both" | "left" | "right"
	Metres   float64 `json:"metres"`
	Load     Load    `json:"load"`
	ServiceS int     `json:"service_s"`
	// Message is for the crew.
	Message string `json:"message,omitempty"`
	// Excluded says why no truck can do the task.
	Excluded *Message `json:"excluded,omitempty"`
}

// CollectionPlan is a day's collection rounds.
type CollectionPlan struct {
	Rounds  []Round           `json:"rounds"`
	Left    []LeftTask        `json:"left"`
	Summary CollectionSummary `json:"summary"`
}

// Round is one truck's shift. A truck may have one in each of several circuits, so rounds are told apart by [Round.ID].
type Round struct {
	Truck string `json:"truck"`
	// Zone is the id of the zone whose circuit it is, and is empty for a round of the other work.
	Zone     string `json:"zone,omitempty"`
	ZoneName string `json:"zone_name,omitempty"`
	// Days is empty for every working day.
	Days Days `json:"days,omitzero"` // ts?: string
	// Fleet is the id of the truck's kind.
	Fleet      string      `json:"fleet"`
	Garage     string      `json:"garage,omitempty"`
	CapacityKg float64     `json:"capacity_kg"`
	Trips      []RoundTrip `json:"trips"`
	Totals     RoundTotals `json:"totals"`
	Cost       float64     `json:"cost"`
	// Locked has fitting and searches leave the whole day as it is.
	Locked bool `json:"locked,omitempty"`
}

// ID is the truck's name, and in a circuit <truck>@<zone>. Faults, changes and sheets name a round by it.
func (r *Round) ID() string {
	if r.Zone == "" {
		return r.Truck
	}
	return r.Truck + "@" + r.Zone
}

// RoundTrip ends with unloading. The last of a round goes on to the garage.
type RoundTrip struct {
	Stretches []Stretch   `json:"stretches"`
	Totals    RoundTotals `json:"totals"`
}

// What is done on a [Stretch].
const (
	StretchCollect = "collect"
	StretchPass    = "pass"
	// StretchPark is a halt for a lane or a collection point.
	StretchPark   = "park"
	StretchUnload = "unload"
)

// Stretch is one thing done on one street. It begins where and when the one before it ends.
type Stretch struct {
	Action string `json:"action"` // ts: "collect" | "pass" | "park" | "unload"
	// Name is that of the street, lane, point or dump. It may be empty.
	Name string `json:"name,omitempty"`
	// Task is the id of the task that is done, and Dump that of the dump.
	Task string `json:"task,omitempty"`
	Dump string `json:"dump,omitempty"`
	// Side is "both", "left" or "right", as the driver sees it.
	Side string `json:"side,omitempty"` // ts?: "both" | "left" | "right"
	// Line has a single point where the truck stands.
	Line   orb.LineString `json:"line"`
	Start  Clock          `json:"start_s"`
	End    Clock          `json:"end_s"`
	Metres float64        `json:"metres"`
	// WalkM is the length of the lane that is served on foot.
	WalkM float64 `json:"walk_m,omitempty"`
	// Load is what is collected, or unloaded.
	Load Load `json:"load,omitzero"`
	// Message is the task's, for the crew.
	Message string `json:"message,omitempty"`
	// Locked has fitting and searches keep the task on this truck.
	Locked bool `json:"locked,omitempty"`
}

// RoundTotals sum up a trip, a round or a plan.
type RoundTotals struct {
	Km        float64 `json:"km"`
	CollectKm float64 `json:"collect_km"`
	// PassShare is the part of Km that is driven without collecting, from 0 to 1.
	PassShare  float64 `json:"pass_share"`
	Tonnes     float64 `json:"tonnes"`
	LowTonnes  float64 `json:"low_tonnes"`
	HighTonnes float64 `json:"high_tonnes"`
	Seconds    int     `json:"seconds"`
	// TonnesPerKmHour is Tonnes / (Km × hours), the yield of Negreiros (1990). A plan has the mean of its rounds'.
	TonnesPerKmHour float64 `json:"tonnes_per_km_hour"`
}

// LeftTask is a task that the plan does not do.
type LeftTask struct {
	Task
	Reason Message `json:"reason"`
}

// CollectionSummary sums up a plan.
type CollectionSummary struct {
	RoundTotals
	Trucks int     `json:"trucks"`
	Trips  int     `json:"trips"`
	Cost   float64 `json:"cost"`
	// Served and Left count tasks.
	Served int `json:"served"`
	Left   int `json:"left"`
	// ServedShare is the part of all load that is collected, from 0 to 1. With no load it goes by time.
	ServedShare float64 `json:"served_share"`
	// Exact says that the plan is a single tour, and that no shorter one exists.
	Exact bool `json:"exact,omitempty"`
	// Week is given if any round has days. The other totals are then for one collection of every zone.
	Week WeekTotals `json:"week,omitzero"`
}

// WeekTotals are those of a mean week. A round with no days counts on each day on which another is out.
type WeekTotals struct {
	Km     float64 `json:"km"`
	Tonnes float64 `json:"tonnes"`
	Cost   float64 `json:"cost"`
}

// RoundChange moves or locks tasks by hand. To lock a round, give any of its tasks.
type RoundChange struct {
	Action string   `json:"action"` // ts: "move_tasks" | "lock_tasks" | "unlock_tasks" | "lock_round" | "unlock_round"
	Tasks  []string `json:"tasks"`
	// ToTruck is the ID of a round, or the id of a kind of truck for a spare one,
	// which may be followed by @<zone>. Empty puts each
	// task where it fits best.
	ToTruck string `json:"to_truck"` // ts?
	// ToTrip counts from 1. One past the last opens a trip, and 0 takes the best.
	ToTrip int `json:"to_trip"` // ts?
}

// TaskMove is the work that one plan gives to another truck than an earlier plan did.
type TaskMove struct {
	// From is empty for work that was not done, and To for work that no longer is.
	From  string   `json:"from"`
	To    string   `json:"to"`
	Tasks []string `json:"tasks"`
	// Names are those of its streets and points, each once.
	Names []string `json:"names"`
	Kg    float64  `json:"kg"`
}
