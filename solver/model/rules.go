package model

import "slices"

// Period is a part of the school day.
type Period string

// A pupil's journey is Morning (to school) or Afternoon (home). A run that does both is Midday.
const (
	Morning   Period = "morning"
	Midday    Period = "midday"
	Afternoon Period = "afternoon"
)

// Where stops may be chosen from.
const (
	// StopsAuto uses the user's stops, and generates stops for pupils who can reach none.
	StopsAuto      = "auto"
	StopsApproved  = "approved"
	StopsGenerated = "generated"
	StopsBoth      = "both"
)

// Rules are the settings of a school plan. The JSON names are the keys of the settings.
type Rules struct {
	Periods []Period `json:"periods"`
	// Day is the weekday to plan, "mon" to "sun". Empty plans for every pupil.
	Day        string  `json:"day"`
	MaxRideMin float64 `json:"max_ride_min"`
	// MaxRideRatio limits a ride to this multiple of the direct drive. 0 turns it off.
	MaxRideRatio float64 `json:"max_ride_ratio"`
	MaxWalkM     float64 `json:"max_walk_m"`
	// WalkZoneM lists pupils with a safe walk to school of at most this length as walkers.
	WalkZoneM           float64 `json:"walk_zone_m"`
	SpareSeats          int     `json:"spare_seats"`
	StopS               int     `json:"stop_s"`
	BoardingS           int     `json:"boarding_s"`
	WheelchairBoardingS int     `json:"wheelchair_boarding_s"`
	ArriveBeforeMin     int     `json:"arrive_before_min"`
	SchoolWindowMin     int     `json:"school_window_min"`
	MiddaySwap          bool    `json:"midday_swap"`
	// OneWayRides lets a pupil have one of two journeys when buses are too few for both.
	OneWayRides bool `json:"one_way_rides"`
	// BellShift is already included in the bells of the district's schools.
	BellShift BellShifts `json:"bell_shift"`
	// DriveOn is "right" or "left".
	DriveOn string `json:"drive_on"` // ts: "right" | "left"

	Stops string `json:"stops"`
	// MaxPupilsPerStop and MinStopSpacingM bind the stops that pupils walk to. 0 is no limit.
	MaxPupilsPerStop int     `json:"max_pupils_per_stop"`
	MinStopSpacingM  float64 `json:"min_stop_spacing_m"`
	// MajorRoads are the classes that are crossed only at a marked crossing, and on which the
	// door opens on the pupil's side. A class includes its links.
	MajorRoads []string `json:"major_roads"`
	// FastRoads are the classes that are walked along only where a pavement is recorded.
	FastRoads []string `json:"fast_roads"`
	// FastRoadKmh makes any road with a speed limit above it a fast road.
	FastRoadKmh float64 `json:"fast_road_kmh"`

	// CostPerHour prices a bus's time on the road, in the currency of its other costs.
	CostPerHour float64 `json:"cost_per_hour"`
	// RideCostPerHour prices one pupil's time aboard. Raising it buys shorter rides.
	RideCostPerHour float64 `json:"ride_cost_per_hour"`

	// Streets with a tagged limit below these sizes are not driven.
	BusHeightM float64 `json:"bus_height_m"`
	BusWidthM  float64 `json:"bus_width_m"`
	BusLengthM float64 `json:"bus_length_m"`
	BusWeightT float64 `json:"bus_weight_t"`
}

// DefaultRules gives the rules that hold when the user sets none.
func DefaultRules() Rules {
	return Rules{
		Periods:    []Period{Morning, Afternoon},
		MaxRideMin: 60, MaxWalkM: 400,
		StopS: 20, BoardingS: 5, WheelchairBoardingS: 240,
		ArriveBeforeMin: 5, SchoolWindowMin: 20,
		DriveOn: "right", Stops: StopsAuto,
		MajorRoads: []string{"trunk", "primary"}, FastRoads: []string{"trunk"}, FastRoadKmh: 60,
		CostPerHour: 12, RideCostPerHour: 0.1,
		BusHeightM: 3.2, BusWidthM: 2.5, BusLengthM: 10, BusWeightT: 10,
	}
}

// Wants reports whether the pupil's morning or afternoon journey is part of the plan.
func (r *Rules) Wants(p *Pupil, journey Period) bool {
	return slices.Contains(r.Periods, journey) &&
		(p.Rides == "" || p.Rides == journey) &&
		(r.Day == "" || len(p.Days) == 0 || slices.Contains(p.Days, r.Day))
}

// WalkLimitM gives the longest walk allowed to the pupil.
func (r *Rules) WalkLimitM(p *Pupil) float64 {
	if p.WalkM != nil {
		return *p.WalkM
	}
	return r.MaxWalkM
}

// RideLimitS gives the longest ride allowed to the pupil, MaxRideRatio aside.
func (r *Rules) RideLimitS(p *Pupil) int {
	if p.MaxRideMin != nil {
		return int(*p.MaxRideMin * 60)
	}
	return int(r.MaxRideMin * 60)
}

// DoorTimeS gives the time that the pupil takes to get on, or off, at a stop.
func (r *Rules) DoorTimeS(p *Pupil, alighting bool) int {
	switch {
	case alighting && p.AlightingS != nil:
		return *p.AlightingS
	case p.BoardingS != nil:
		return *p.BoardingS
	case p.Wheelchair:
		return r.WheelchairBoardingS
	}
	return r.BoardingS
}
