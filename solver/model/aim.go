package model

// What a search aims at.
const (
	// AimDependable keeps margins, takes pupils home on their morning's bus, and prices unfair rides and poor stops.
	AimDependable = "dependable"
	// AimCheapest looks at cost alone.
	AimCheapest = "cheapest"
	// AimShortestRides is AimDependable with the whole fleet at work, so that rides are short.
	AimShortestRides = "shortest_rides"
)

// AimStretched marks a plan that was to be dependable, for which the fleet was so short that it takes the
// cheapest ways and stops. It keeps what margins it can.
const AimStretched = "stretched"

// Whether the morning's bus takes a pupil home.
const (
	SameBusPrefer = "prefer"
	SameBusAlways = "always"
	SameBusNo     = "no"
)

// The order of the afternoon's stops, against the morning's.
const (
	OrderBest     = "best"
	OrderReversed = "reversed"
	OrderSame     = "same"
)

// Which margins are rules. The others give way before anyone is left unserved.
const (
	FirmGiven = "given"
	FirmAll   = "all"
	FirmNone  = "none"
)

// DefaultRulesFor gives the rules that hold with an aim, when the user sets no other.
func DefaultRulesFor(aim string) Rules {
	r := DefaultRules()
	if r.Aim = aim; aim == AimCheapest {
		r.SlowDayPct, r.SlowStopS, r.LayoverMin, r.SameBus = 0, 0, 0, SameBusNo
	}
	return r
}

// IsCheapest reports whether nothing but cost is aimed at.
func (r *Rules) IsCheapest() bool { return r.Aim == AimCheapest || r.Aim == "" }

// HasSlowDay reports whether plans allow for a slow day. Unloading then also ends before the bell.
func (r *Rules) HasSlowDay() bool { return r.SlowDayPct > 0 || r.SlowStopS > 0 }
