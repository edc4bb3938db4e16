package model

import "github.com/paulmach/orb"

// School is one place with one pair of bells. A second shift is a second school.
type School struct {
	ID       string    `json:"id"`
	Name     string    `json:"name,omitempty"`
	At       orb.Point `json:"at"`
	Address  string    `json:"address,omitempty"`
	Town     string    `json:"town,omitempty"`
	Postcode string    `json:"postcode,omitempty"`
	Start    Clock     `json:"start_s"`
	End      Clock     `json:"end_s"`
	// DayBells are for the weekdays that have others.
	DayBells []DayBells `json:"day_bells,omitempty"`
	// ClosedFrom and ClosedUntil are the first and last date of a closure, as YYYY-MM-DD.
	ClosedFrom  string `json:"closed_from,omitempty"`
	ClosedUntil string `json:"closed_until,omitempty"`
	// Group names the schools that may share runs. Empty means that it shares with none.
	Group string `json:"group,omitempty"`
	// Grades are as the user wrote them, such as "9-12". They stand for the grade of a pupil who has none.
	Grades string `json:"grades,omitempty"`
	// Main marks the school of those who name none, whose standard buses are called "bus". If it is not
	// given, that follows from the number of schools and the order of the files.
	Main   *bool  `json:"main,omitempty"`
	Source Source `json:"-"`
}

// Pupil is a child to be carried. A nil limit means that the rule's value applies.
type Pupil struct {
	ID     string    `json:"id"`
	Name   string    `json:"name,omitempty"`
	School string    `json:"school"`
	Home   orb.Point `json:"home"`
	// AfternoonHome is where the pupil goes after school, if not to Home.
	AfternoonHome *orb.Point `json:"afternoon_home,omitempty"`
	// WalkM of 0 means the door.
	WalkM      *float64 `json:"walk_m,omitempty"`
	BoardingS  *int     `json:"boarding_s,omitempty"`
	AlightingS *int     `json:"alighting_s,omitempty"`
	MaxRideMin *float64 `json:"max_ride_min,omitempty"`
	Wheelchair bool     `json:"wheelchair,omitempty"`
	// Attendant is true if an adult rides along and takes a seat.
	Attendant bool `json:"attendant,omitempty"`
	// NeedsAide is true if the bus must carry an aide, who covers all aboard who need one.
	NeedsAide bool `json:"needs_aide,omitempty"`
	// MustBeMet is true if the pupil is set down only when an adult is waiting.
	MustBeMet bool `json:"must_be_met,omitempty"`
	// NotBefore is the earliest that the bus may come, or 0.
	NotBefore Clock `json:"not_before_s,omitempty"`
	// ApartFrom has the ids of the pupils who may not share a run with this one. Each lists the other.
	ApartFrom []string `json:"apart_from,omitempty"`
	// ApartUnknown has what else the user wrote there, which names no pupil.
	ApartUnknown []string `json:"apart_unknown,omitempty"`
	// Grade is as the user wrote it. HighSchool follows from it, or else from the school's grades.
	Grade      string `json:"grade,omitempty"`
	HighSchool bool   `json:"high_school,omitempty"`
	// Rules are the district's with those for the pupil's grade and school, or nil if none differs.
	Rules *Rules `json:"-"`
	// Kerb is true if the pupil may not cross the street to reach the bus.
	Kerb bool `json:"kerb,omitempty"`
	// Rides is Morning or Afternoon for a pupil who rides one way only, else empty.
	Rides Period `json:"rides,omitempty"`
	// Days lists the weekdays on which the pupil rides, as "mon" to "sun". Empty means all.
	Days []string `json:"days,omitempty"`
	// Weeks is "a" or "b" for a pupil who rides from home in alternate weeks only.
	Weeks string `json:"weeks,omitempty"`
	// FirstDate and LastDate bound the time in which the pupil rides, as YYYY-MM-DD.
	FirstDate string `json:"first_date,omitempty"`
	LastDate  string `json:"last_date,omitempty"`
	// Places stand in for the home on some days or journeys.
	Places []Place `json:"places,omitempty"`
	// Riding follows from the days, weeks, dates and places. It is nil if they make no difference.
	Riding *Riding `json:"riding,omitempty"`
	// Stop is the id of the stop that the pupil always uses, whatever the walk.
	Stop string `json:"stop,omitempty"`
	// These are for the office and the driver's sheet. Planning does not look at them.
	Address  string `json:"address,omitempty"`
	Town     string `json:"town,omitempty"`
	Postcode string `json:"postcode,omitempty"`
	Guardian string `json:"guardian,omitempty"`
	Phone    string `json:"phone,omitempty"`
	Notes    string `json:"notes,omitempty"`
	Email    string `json:"email,omitempty"`
	// Language is the family's, as the user wrote it.
	Language string `json:"language,omitempty"`
	// Alert is what the crew must know of the pupil's health, and Equipment what must be aboard.
	Alert     string `json:"alert,omitempty"`
	Equipment string `json:"equipment,omitempty"`
	// Extra holds the columns that have no meaning to Schoolrun, by their headers.
	Extra map[string]string `json:"extra,omitempty"`
	// Excluded says why the pupil's record cannot be planned. Such a pupil is listed as unserved,
	// and has the zero point as Home if there is no usable position.
	Excluded *Message `json:"excluded,omitempty"`
	Source   Source   `json:"-"`
}

// HomeIn gives the address at the far end of the pupil's morning or afternoon journey.
func (p *Pupil) HomeIn(journey Period) orb.Point {
	if journey == Afternoon && p.AfternoonHome != nil {
		return *p.AfternoonHome
	}
	return p.Home
}

// Stop is a stop that the user gave.
type Stop struct {
	ID       string    `json:"id"`
	Name     string    `json:"name,omitempty"`
	At       orb.Point `json:"at"`
	Address  string    `json:"address,omitempty"`
	Town     string    `json:"town,omitempty"`
	Postcode string    `json:"postcode,omitempty"`
	// PublicNote is printed for the driver and for every family that uses the stop.
	PublicNote string `json:"public_note,omitempty"`
	// Pupils is the count of a fixed stop's riders, who go to School. At 0 the stop is one that
	// the planner may use.
	Pupils int    `json:"pupils,omitempty"`
	School string `json:"school,omitempty"`
	Source Source `json:"-"`
}

// Bus is one vehicle, at its garage.
type Bus struct {
	ID string `json:"id"`
	// Fleet is the id under which the bus was given: "B" for "B#3".
	Fleet       string    `json:"fleet"`
	Garage      string    `json:"garage,omitempty"`
	At          orb.Point `json:"at"`
	Address     string    `json:"address,omitempty"`
	Town        string    `json:"town,omitempty"`
	Postcode    string    `json:"postcode,omitempty"`
	Seats       int       `json:"seats"`
	Wheelchairs int       `json:"wheelchairs,omitempty"`
	// OlderSeats, if not 0, is how many older pupils fill the bus. Each then takes Seats/OlderSeats of a seat.
	OlderSeats int `json:"older_seats,omitempty"`
	// Aide names the bus's aide, who takes a seat while anyone aboard needs one. If no bus names one, any bus may have one.
	Aide string `json:"aide,omitempty"`
	// SeatsPerWheelchair is the number of seats lost to each chair aboard.
	SeatsPerWheelchair int     `json:"seats_per_wheelchair,omitempty"`
	CostPerDay         float64 `json:"cost_per_day"`
	CostPerKm          float64 `json:"cost_per_km"`
	// These tell a cost that the user gave from the standard one.
	HasCostPerDay bool `json:"-"`
	HasCostPerKm  bool `json:"-"`
	// Type is the user's word for the kind of vehicle, such as "van". Roads may be opened to a type.
	Type string `json:"vehicle_type,omitempty"`
	// A size of 0 is that of the rules.
	HeightM float64 `json:"height_m,omitempty"`
	WidthM  float64 `json:"width_m,omitempty"`
	LengthM float64 `json:"length_m,omitempty"`
	WeightT float64 `json:"weight_t,omitempty"`
	// These are for the office and the sheets. Planning does not look at them.
	Driver      string `json:"driver,omitempty"`
	DriverPhone string `json:"driver_phone,omitempty"`
	AidePhone   string `json:"aide_phone,omitempty"`
	Contractor  string `json:"contractor,omitempty"`
	Plate       string `json:"plate,omitempty"`
	// Status is BusSpare, BusOutOfService, or empty for a bus in service.
	Status string `json:"status,omitempty"` // ts?: "spare" | "out_of_service"
	// MustUse is true if a plan must give the bus some pupils, unless it is out of service.
	MustUse bool `json:"must_use,omitempty"`
	// OutFrom and OutUntil are the first and last date on which the bus is out of service, as YYYY-MM-DD.
	OutFrom  string `json:"out_from,omitempty"`
	OutUntil string `json:"out_until,omitempty"`
	// Standard marks a bus that was supplied because the user gave none.
	Standard bool `json:"standard,omitempty"`
	// Label is what people call a standard bus whose id holds that of its school: "B3" is the second school's third.
	Label  string `json:"label,omitempty"`
	Source Source `json:"-"`
}

// A spare bus gets work only if the others do not suffice. One that is out of service gets none.
const (
	BusSpare        = "spare"
	BusOutOfService = "out_of_service"
)

// UnnamedAide is the Aide of a bus that is only said to have one.
const UnnamedAide = "yes"

// What a bus has and costs unless the user says otherwise. Costs are in any one currency.
const (
	StandardSeats      = 48
	StandardCostPerDay = 300.0
	StandardCostPerKm  = 1.5
)

// Hazard is a line or an area that no pupil may cross on foot.
type Hazard struct {
	ID    string              `json:"id"`
	Name  string              `json:"name,omitempty"`
	Lines orb.MultiLineString `json:"lines,omitempty"`
	Areas orb.MultiPolygon    `json:"areas,omitempty"`
	// Water marks a river or lake, which the map draws as one.
	Water  bool   `json:"water,omitempty"`
	Source Source `json:"-"`
}

// Area limits which buses work in part of the town. Buses are named by ID or by Fleet.
type Area struct {
	ID    string           `json:"id"`
	Name  string           `json:"name,omitempty"`
	Shape orb.MultiPolygon `json:"shape"`
	// ClosedTo lists the buses that may not drive into the area.
	ClosedTo []string `json:"closed_to,omitempty"`
	// ServedBy, if not empty, lists the only buses that may serve stops in the area.
	ServedBy []string `json:"served_by,omitempty"`
	// School, by id or name, makes the area that school's attendance zone. Only the year's end looks at it.
	School string `json:"school,omitempty"`
	Source Source `json:"-"`
}
