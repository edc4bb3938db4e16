package rules

import (
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Spec is all that planning knows of a bus.
type Spec struct {
	Yard, Profile int32
	// Room leaves out the spare seats. Each chair aboard takes SixthsPerChair of it.
	Room           Load
	SixthsPerChair int32
	// OlderSeats, if not 0, is how many older pupils fill its AllSixths.
	OlderSeats, AllSixths int32
	LacksAide             bool
	// IsSpare marks a bus whose DayCost includes the town's SparePrice.
	IsSpare, IsOutOfService bool
	// MustWork marks a bus that must be used. It is paid for anyway, so it has no DayCost.
	MustWork              bool
	DayCost, DistanceCost int64
}

// Kind is a set of buses that planning need not tell apart.
type Kind struct {
	Spec
	Buses []int
}

// profile is a set of areas that some buses must keep out of, and of areas that they may not serve.
type profile struct {
	closed, barred []int
	// links are those that only other vehicles may drive.
	links  []int32
	router *streets.Router
}

// idleBusDiscount divides the price of a bus that had better work than stand idle.
const idleBusDiscount = 20

// Stranger is the spec of a bus that a plan names and the fleet lacks. It has no garage and no limits.
var Stranger = Spec{Yard: None, Room: Load{Sixths: Unlimited, Chairs: Unlimited}, DistanceCost: model.StandardCostPerKm * CostUnits / 1000}

// IsUsable reports whether the bus is in service, can leave its garage, and can keep its spare seats.
func (s *Spec) IsUsable() bool { return !s.IsOutOfService && s.Yard != None && s.Room.Sixths >= 0 }

// SixthsTaken gives the room that a load takes on the bus.
func (s *Spec) SixthsTaken(l Load) int32 {
	sixths := l.Sixths + l.Chairs*s.SixthsPerChair + Seat*min(1, l.Aided)
	if s.OlderSeats > 0 {
		sixths += (l.Older*s.AllSixths+s.OlderSeats-1)/s.OlderSeats - l.OlderSixths
	}
	return sixths
}

// Overload gives the sixths of a seat by which a load is too much. A chair too many counts as a seat,
// and so does a pupil who lacks an aide.
func (s *Spec) Overload(l Load) int32 {
	lacking := max(0, l.Chairs-s.Room.Chairs)
	if s.LacksAide {
		lacking += l.Aided
	}
	return Seat*lacking + max(0, s.SixthsTaken(l)-s.Room.Sixths)
}

// Holds reports whether the bus has room for a load.
func (s *Spec) Holds(l Load) bool { return s.Overload(l) == 0 }

// SomeBusHolds reports whether any bus has room for a load.
func (t *Town) SomeBusHolds(l Load) bool {
	return slices.ContainsFunc(t.Kinds, func(k Kind) bool { return k.Holds(l) })
}

// StayTogether reports whether a family of this load must share one bus at a spot.
func (t *Town) StayTogether(l Load, spot streets.Spot) bool {
	return slices.ContainsFunc(t.Kinds, func(k Kind) bool { return k.Holds(l) && t.MayServe(k.Profile, spot) })
}

func (t *Town) findFleet() {
	// The engine and the ride ratio look at the first profile, so it forbids nothing.
	t.profiles = []profile{{}}
	own := make([]profile, len(t.Buses))
	for i := range t.Buses {
		if own[i] = t.profileOf(&t.Buses[i]); !slices.ContainsFunc(t.profiles, own[i].equals) {
			t.profiles = append(t.profiles, own[i])
		}
	}
	indexes.SortStable(t.profiles, func(a, b profile) int { return a.size() - b.size() })

	aidesMatter := slices.ContainsFunc(t.Buses, func(bus model.Bus) bool { return bus.Aide != "" }) &&
		slices.ContainsFunc(t.Pupils, func(p model.Pupil) bool { return p.NeedsAide })
	yardOf, kindOf := map[orb.Point]int32{}, map[Spec]int{}
	for i := range t.Buses {
		bus := &t.Buses[i]
		if _, known := yardOf[bus.At]; !known {
			yardOf[bus.At] = t.yardAt(bus.At)
		}
		s := Spec{
			Yard: yardOf[bus.At], Profile: int32(slices.IndexFunc(t.profiles, own[i].equals)),
			Room: Load{Sixths: int32(bus.Seats-t.Rules.SpareSeats) * Seat, Chairs: int32(bus.Wheelchairs)}, SixthsPerChair: int32(bus.SeatsPerWheelchair) * Seat,
			DayCost: int64(bus.CostPerDay * CostUnits), DistanceCost: max(1, int64(bus.CostPerKm*CostUnits/1000)),
		}
		if s.LacksAide = bus.Aide == "" && aidesMatter; bus.OlderSeats > 0 {
			s.OlderSeats, s.AllSixths = int32(bus.OlderSeats), int32(bus.Seats)*Seat
		}
		// Standard buses have no end, so they keep their price.
		if (t.Rules.Aim == model.AimShortestRides || t.IsStretched()) && !bus.Standard {
			s.DayCost /= idleBusDiscount
		}
		if s.IsSpare, s.IsOutOfService = bus.Status == model.BusSpare, bus.Status == model.BusOutOfService; s.IsSpare {
			s.DayCost += t.SparePrice()
		}
		if bus.MustUse {
			s.MustWork, s.IsSpare, s.DayCost = true, false, 0
		}
		if t.BusOf[bus.ID], t.Specs = i, append(t.Specs, s); !s.IsUsable() {
			continue
		}
		if _, known := kindOf[s]; !known {
			kindOf[s], t.Kinds = len(t.Kinds), append(t.Kinds, Kind{Spec: s})
		}
		t.Kinds[kindOf[s]].Buses = append(t.Kinds[kindOf[s]].Buses, i)
	}
}

// SparePrice keeps a spare bus idle while the others suffice. It is several long days of the dearest bus.
func (t *Town) SparePrice() int64 {
	const days, longDayKm = 5, 200
	dearest := float64(model.StandardCostPerDay)
	for i := range t.Buses {
		dearest = max(dearest, t.Buses[i].CostPerDay+float64(longDayKm*t.Buses[i].CostPerKm))
	}
	return int64(days * dearest * CostUnits)
}

func (t *Town) profileOf(bus *model.Bus) (p profile) {
	p.links = t.Network.LinksClosedTo(locality.VehicleOf(bus, &t.Rules))
	named := func(ids []string) bool { return slices.Contains(ids, bus.ID) || slices.Contains(ids, bus.Fleet) }
	for i, area := range t.Areas {
		if named(area.ClosedTo) {
			p.closed = append(p.closed, i)
		} else if len(area.ServedBy) > 0 && !named(area.ServedBy) {
			p.barred = append(p.barred, i)
		}
	}
	return p
}

func (p profile) equals(other profile) bool {
	return slices.Equal(p.closed, other.closed) && slices.Equal(p.barred, other.barred) && slices.Equal(p.links, other.links)
}

func (p profile) size() int { return len(p.closed) + len(p.barred) + len(p.links) }

// Profiles counts the different sets of areas and roads that bind buses.
func (t *Town) Profiles() int32 { return int32(len(t.profiles)) }

// MayFollow reports whether buses of one profile may drive wherever those of another do.
func (t *Town) MayFollow(profile, other int32) bool {
	isOpenToOther := func(link int32) bool {
		_, closed := slices.BinarySearch(t.profiles[other].links, link)
		return !closed
	}
	return profile == other || !slices.ContainsFunc(t.profiles[profile].links, isOpenToOther) &&
		!slices.ContainsFunc(t.profiles[profile].closed, func(area int) bool { return !slices.Contains(t.profiles[other].closed, area) })
}

// MayServe reports whether buses of the profile may stop at the spot.
func (t *Town) MayServe(profile int32, spot streets.Spot) bool {
	return !t.Network.IsOn(spot, t.profiles[profile].links) && !slices.ContainsFunc(t.profiles[profile].barred, func(area int) bool {
		return planar.MultiPolygonContains(t.Areas[area].Shape, t.Network.Point(spot))
	})
}

// LongestDayS limits a bus's day, from the garage back to it. It is 0 if nothing does.
func (t *Town) LongestDayS() int32 { return int32(t.Rules.MaxDayHours * 3600) }
