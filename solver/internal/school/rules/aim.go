package rules

import (
	"cmp"
	"math"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// Margins are the time that a plan keeps in hand.
type Margins struct {
	// On the slow day every drive takes SlowPct longer, and every stop SlowStopS.
	SlowPct, SlowStopS int32
	LayoverS           int32
}

const (
	// LateStartS is how late a run may reach its first halt on the slow day, so that delay does not pile up.
	LateStartS = 300
	// PlannedLateStartS is what the search keeps to, as it cannot foresee every second.
	PlannedLateStartS = 240
)

// HasSlowDay reports whether a slow day is allowed for. Unloading then also ends before the bell.
func (m Margins) HasSlowDay() bool { return m.SlowPct > 0 || m.SlowStopS > 0 }

// DelayS is how much longer a drive takes on the slow day.
func (m Margins) DelayS(driveS int32) int32 {
	return int32((int64(driveS)*int64(m.SlowPct) + 99) / 100)
}

// Prices are what planning pays, in CostUnits, for what the aim would avoid.
type Prices struct {
	// Steepness, over search.SteepnessScale, is for the square of a pupil's seconds aboard beyond the direct drive.
	Steepness int32
	// WalkSquared is for the square of a walk's metres.
	WalkSquared int64
	// Stop is for each time that a bus stops, and KinApart for a family's stop that is not that of its pupils at other schools.
	Stop, KinApart int64
	// OtherBus is for a pupil who goes home on another bus, and Change for a family whose bus or stop is not the one it knows.
	OtherBus, Change int64
	// DriftM is for each metre between the parts of town that a bus serves in turn.
	DriftM int64
	// LostMarginS is for each second of margin that a run lacks. The search pays GivingWay on top for each such run, and
	// SecondRun for a bus's second run to one bell: more than a further bus would cost.
	LostMarginS, GivingWay, SecondRun int64
	// Run and BusyS are what a run and each of its seconds are taken to be worth to other schools, while buses are being freed.
	Run, BusyS int64
}

// IsCareful reports whether rides, stops and ways are chosen for more than their cost.
func (t *Town) IsCareful() bool { return !t.Rules.IsCheapest() && !t.IsStretched() }

// IsStretched reports whether all but the rules has given way, so as to serve more.
func (t *Town) IsStretched() bool { return t.Rules.Aim == model.AimStretched }

// PairsJourneys reports whether a pupil's way home is planned with an eye on their way to school.
func (t *Town) PairsJourneys() bool { return t.Prices.OtherBus > 0 }

// KeepsToOneBus reports whether it is a rule that the morning's bus takes a pupil home.
func (t *Town) KeepsToOneBus() bool { return t.Rules.SameBus == model.SameBusAlways }

// KeepsOrder reports whether the order of the way home follows from that of the way to school.
func (t *Town) KeepsOrder() bool {
	return t.Rules.AfternoonOrder == model.OrderReversed || t.Rules.AfternoonOrder == model.OrderSame
}

func (t *Town) findMargins() {
	r := &t.Rules
	t.Margins = Margins{int32(r.SlowDayPct), int32(r.SlowStopS), int32(r.LayoverMin * 60)}
	if r.SlowDayIsRule {
		t.FirmMargins.SlowPct, t.FirmMargins.SlowStopS = t.Margins.SlowPct, t.Margins.SlowStopS
	}
	if r.LayoverIsRule {
		t.FirmMargins.LayoverS = t.Margins.LayoverS
	}
}

// findPrices states each price for a standard bus, and scales it to the fleet's costs, whatever their currency.
func (t *Town) findPrices() {
	const usualKm = 100
	scale := 0.0
	for i := range t.Buses {
		dayCost := t.Buses[i].CostPerDay + float64(usualKm*t.Buses[i].CostPerKm)
		scale += dayCost / (model.StandardCostPerDay + usualKm*model.StandardCostPerKm) / float64(len(t.Buses))
	}
	price := func(standard float64) int64 { return int64(math.Ceil(standard * CostUnits * cmp.Or(scale, 1))) }
	t.Prices = Prices{Change: price(0.5), LostMarginS: price(0.1), GivingWay: price(2 * model.StandardCostPerDay)}
	if t.KeepsToOneBus() {
		t.Prices.OtherBus = price(10 * model.StandardCostPerDay)
	} else if t.Rules.SameBus == model.SameBusPrefer || t.KeepsOrder() {
		t.Prices.OtherBus = price(6)
	}
	if !t.IsCareful() {
		return
	}
	// These two give the price of half an hour too long aboard, and of a walk of 400 m.
	longRide, longWalk := 1.5, 0.5
	if t.Rules.Aim == model.AimShortestRides {
		// Rides are so dear that the search uses every bus that shortens them.
		longRide, t.AboardCost = 4*longRide, max(t.AboardCost, price(30.0/3600))
	} else {
		t.Prices.Run, t.Prices.BusyS = price(30), price(150.0/3600)
	}
	t.Prices.SecondRun = t.Prices.GivingWay
	t.Prices.Steepness, t.Prices.WalkSquared = int32(price(longRide/(1800*1800)*search.SteepnessScale)), price(longWalk/(400*400))
	// A stop's small price keeps one block from getting two.
	t.Prices.Stop, t.Prices.KinApart, t.Prices.DriftM = price(0.1), price(0.4), price(0.2/1000)
}

// UnfairCost prices one pupil's ride against the direct drive.
func (t *Town) UnfairCost(rideS, directS int32) int64 {
	beyondS := int64(max(0, rideS-directS))
	return int64(t.Prices.Steepness) * beyondS * beyondS / search.SteepnessScale
}

// RoughDirectS guesses the direct drive between a point and a school, where routing it would take too long.
func (t *Town) RoughDirectS(point orb.Point, school int) int32 {
	const startS, metresPerSecond = 45, 6
	return startS + int32(MetresApart(point, t.Schools[school].At))/metresPerSecond
}

// Unpriced gives the town with no price on its pupils' rides, stops and buses beyond those of cost alone.
func (t *Town) Unpriced() *Town {
	twin := *t
	twin.Prices, twin.splitHomes = Prices{LostMarginS: t.Prices.LostMarginS, SecondRun: t.Prices.SecondRun}, nil
	return &twin
}

// PlanAim is what the town's plans say that they were made for.
func (t *Town) PlanAim() string {
	if t.Rules.IsCheapest() {
		return ""
	}
	return t.Rules.Aim
}

// ForAim gives the town in which a plan that was made for an aim keeps its streets and times. It has the
// same journeys and the same rules, but that aim's wishes.
func (t *Town) ForAim(aim string) *Town {
	if aim != model.AimDependable && aim != model.AimShortestRides && aim != model.AimStretched {
		aim = model.AimCheapest
	}
	if aim == cmp.Or(t.PlanAim(), model.AimCheapest) {
		return t
	}
	if t.forAim[aim] == nil {
		district := *t.District
		if district.Rules.Aim = aim; t.Rules.IsCheapest() || aim == model.AimCheapest {
			resetWishes(&district.Rules)
		}
		t.forAim[aim] = New(&district, t.Network)
	}
	return t.forAim[aim]
}

// resetWishes gives the margins and the bus home their aim's defaults, unless they are rules.
func resetWishes(r *model.Rules) {
	usual := model.DefaultRulesFor(r.Aim)
	if !r.SlowDayIsRule {
		r.SlowDayPct, r.SlowStopS = usual.SlowDayPct, usual.SlowStopS
	}
	if !r.LayoverIsRule {
		r.LayoverMin = usual.LayoverMin
	}
	if r.SameBus != model.SameBusAlways {
		r.SameBus = usual.SameBus
	}
}
