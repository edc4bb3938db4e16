package model

import "github.com/paulmach/orb"

// Timetable is one day's trips, and the time that an empty bus takes between their terminals.
type Timetable struct {
	// Date is the service day as YYYY-MM-DD. It is empty for a timetable that has no calendar.
	Date string `json:"date,omitempty"`
	// Terminals includes the garage, whose index is Garage.
	Terminals []Terminal `json:"terminals"`
	Garage    int        `json:"garage"`
	Trips     []Trip     `json:"trips"`
	// DriveS holds the empty drives row by row, or NoDrive. Every terminal has drives from and to
	// the garage.
	DriveS []int32 `json:"-"`
}

// NoDrive marks two terminals between which a bus can go only by way of the garage.
const NoDrive = -1

// Drive gives the seconds of empty driving from one terminal to another, or NoDrive.
func (t *Timetable) Drive(from, to int) int { return int(t.DriveS[from*len(t.Terminals)+to]) }

// Terminal is a place where trips begin or end.
type Terminal struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
	// At is nil if the timetable has no position for it.
	At *orb.Point `json:"at,omitempty"`
	// Stops are the stops of a feed that count as this terminal.
	Stops []string `json:"stops,omitempty"`
}

// Trip is a journey in service, at fixed times.
type Trip struct {
	ID   string `json:"id"`
	Line string `json:"line"`
	// From and To are indexes into the timetable's terminals.
	From   int   `json:"from"`
	To     int   `json:"to"`
	Depart Clock `json:"depart"`
	Arrive Clock `json:"arrive"`
	// Vehicle is empty for a bus, else a kind such as "tram". A block keeps to one kind.
	Vehicle string `json:"vehicle,omitempty"`
	// OwnBlock is the block that the operator gave it, if any.
	OwnBlock string `json:"own_block,omitempty"`
	// Next is the id of the trip that its bus must go straight on to, if any. That trip is later, has
	// the same kind of vehicle, and follows no other.
	Next string `json:"next,omitempty"`
}

// BlockRules say how trips may be chained, and what that costs.
type BlockRules struct {
	EmptyCostPerMin float64 `json:"empty_cost_per_min"`
	WaitCostPerMin  float64 `json:"wait_cost_per_min"`
	// GarageStayS is the least stay in the garage between two trips. A gap that allows it is spent
	// there, and costs the driving and this much waiting.
	GarageStayS int `json:"garage_stay_s"`
	// LayoverS is the least time that a bus stands between two trips.
	LayoverS  int          `json:"layover_s"`
	Preferred []Preference `json:"preferred,omitempty"`
	// Buses, if not 0, is the most that may be used, even if trips must move.
	Buses int `json:"buses,omitempty"`
}

// DefaultBlockRules gives the rules that hold unless a setting changes them.
func DefaultBlockRules() BlockRules {
	return BlockRules{EmptyCostPerMin: 2, WaitCostPerMin: 1, GarageStayS: 30 * 60}
}

// Preference favours going from a trip of one of the lines From straight to one of the lines To.
type Preference struct {
	From []string `json:"from"`
	To   []string `json:"to"`
	// Bonus is the extra cost that one such link is worth.
	Bonus float64 `json:"bonus"`
}

// Schedule gives each trip of a timetable to a bus.
type Schedule struct {
	Blocks []Block     `json:"blocks"`
	Totals BlockTotals `json:"totals"`
	// Moves are the changes to the timetable that the blocks rest on.
	Moves []Move `json:"moves,omitempty"`
}

// Block is the day of one bus, from the garage back to it, without a gap.
type Block struct {
	ID         string     `json:"id"`
	Activities []Activity `json:"activities"`
}

// ActivityKind says what a bus is doing.
type ActivityKind string

// The values of ActivityKind.
const (
	OnTrip       ActivityKind = "trip"
	DrivingEmpty ActivityKind = "empty"
	Waiting      ActivityKind = "wait"
	InGarage     ActivityKind = "garage"
)

// Activity is one part of a block.
type Activity struct {
	Kind ActivityKind `json:"kind"`
	// Start is negative if the bus must leave the garage before midnight.
	Start Clock `json:"start"`
	End   Clock `json:"end"`
	// From and To are indexes into the timetable's terminals.
	From int `json:"from"`
	To   int `json:"to"`
	// Trip is an index into the timetable's trips, or -1 unless Kind is OnTrip.
	Trip int `json:"trip"`
}

// Move shifts a whole trip: later, or earlier if ByS is negative.
type Move struct {
	Trip int `json:"trip"`
	ByS  int `json:"by_s"`
}

// BlockTotals sums up a schedule.
type BlockTotals struct {
	Buses int `json:"buses"`
	Trips int `json:"trips"`
	// Cost leaves out the bonuses of preferred links.
	Cost           float64 `json:"cost"`
	EmptyS         int     `json:"empty_s"`
	WaitingS       int     `json:"waiting_s"`
	GarageReturns  int     `json:"garage_returns"`
	GarageS        int     `json:"garage_s"`
	PreferredLinks int     `json:"preferred_links"`
	// LateLinks counts the trips that their bus cannot reach in time. Only blocks made elsewhere
	// have any.
	LateLinks int `json:"late_links"`
}
