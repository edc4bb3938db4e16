// Package school plans school runs. It finds where each pupil may be served, states each group of
// schools as problems for the routing engine, chains the runs into bus days, and times them on
// the streets. A Planner shares that work among a crew, and a Working plan takes changes by hand
// and fits in new pupils.
package school

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

const none = -1

// Costs are whole millionths of the user's currency.
const (
	costUnits = 1e6
	// leastWalkCostPerM is too small to outweigh any real saving: it only settles ties.
	leastWalkCostPerM = 10
	// otherStopCost is the price of leaving a pupil at another stop than the morning's.
	otherStopCost = 50 * costUnits
)

// town is what every worker derives alike from the district: yards and kinds of bus.
type town struct {
	*locality.District
	network *streets.Network
	// yards are where buses stand at schools and garages. They are the first nodes of every table.
	yards []streets.Position
	// schoolYard is each school's yard, or none if no street is near.
	schoolYard []int32
	schoolOf   map[string]int
	stopOf     map[string]int
	// specs are by bus.
	specs []spec
	kinds []kind
	// profiles are in order of how much they forbid.
	profiles             []profile
	timeCost, aboardCost int64
	restraints
}

// kind is a set of buses that the planner need not tell apart.
type kind struct {
	spec
	buses []int
}

type spec struct {
	yard, profile                int32
	seats, chairs, seatsPerChair int32
	dayCost, distanceCost        int64
	// own numbers, from 1, a bus that some pupils must stay on. It is 0 for the others.
	own int32
}

// profile is a set of areas that some buses must keep out of, and of areas that they may not serve.
type profile struct {
	closed, barred []int
	router         *streets.Router
	betweenYards   streets.Table
}

func newTown(district *locality.District, network *streets.Network) *town {
	t := &town{
		District: district, network: network, schoolOf: map[string]int{}, stopOf: map[string]int{},
		timeCost: perSecond(district.Rules.CostPerHour), aboardCost: perSecond(district.Rules.RideCostPerHour),
	}
	for i, school := range t.Schools {
		t.schoolOf[school.ID] = i
		t.schoolYard = append(t.schoolYard, t.yardAt(school.At))
	}
	for i, stop := range t.Stops {
		t.stopOf[stop.ID] = i
	}
	t.findProfiles()
	t.findKinds()
	return t
}

func perSecond(costPerHour float64) int64 { return int64(math.Round(costPerHour * costUnits / 3600)) }

func (t *town) yardAt(point orb.Point) int32 {
	position, ok := t.network.Yard(point)
	if !ok {
		return none
	}
	if !slices.Contains(t.yards, position) {
		t.yards = append(t.yards, position)
	}
	return int32(slices.Index(t.yards, position))
}

func (t *town) findProfiles() {
	for i := range t.Buses {
		if p := t.profileOf(&t.Buses[i]); !slices.ContainsFunc(t.profiles, p.equals) {
			t.profiles = append(t.profiles, p)
		}
	}
	// The engine and the ride ratio look at the first table, so it forbids nothing.
	if !slices.ContainsFunc(t.profiles, profile{}.equals) {
		t.profiles = append(t.profiles, profile{})
	}
	slices.SortStableFunc(t.profiles, func(a, b profile) int { return len(a.closed) + len(a.barred) - len(b.closed) - len(b.barred) })
}

func (t *town) profileOf(bus *model.Bus) (p profile) {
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
	return slices.Equal(p.closed, other.closed) && slices.Equal(p.barred, other.barred)
}

func (t *town) findKinds() {
	yardOf := map[orb.Point]int32{}
	for i := range t.Buses {
		bus := &t.Buses[i]
		if _, known := yardOf[bus.At]; !known {
			yardOf[bus.At] = t.yardAt(bus.At)
		}
		t.specs = append(t.specs, spec{
			yard: yardOf[bus.At], profile: int32(slices.IndexFunc(t.profiles, t.profileOf(bus).equals)),
			seats: int32(bus.Seats - t.Rules.SpareSeats), chairs: int32(bus.Wheelchairs), seatsPerChair: int32(bus.SeatsPerWheelchair),
			dayCost: int64(bus.CostPerDay * costUnits), distanceCost: max(1, int64(bus.CostPerKm*costUnits/1000)),
		})
	}
	t.kinds = kindsOf(t.specs)
}

func (s *spec) isUsable() bool { return s.yard != none && s.seats >= 0 }

func kindsOf(specs []spec) (kinds []kind) {
	kindOf := map[spec]int{}
	for bus, s := range specs {
		if !s.isUsable() {
			continue
		}
		if _, known := kindOf[s]; !known {
			kindOf[s] = len(kinds)
			kinds = append(kinds, kind{spec: s})
		}
		kinds[kindOf[s]].buses = append(kinds[kindOf[s]].buses, bus)
	}
	return kinds
}

// holds reports whether the bus has room for so many seated people and wheelchairs at once.
func (s *spec) holds(seats, chairs int32) bool {
	return chairs <= s.chairs && seats+chairs*s.seatsPerChair <= s.seats
}

func (t *town) someBusHolds(seats, chairs int32) bool {
	return slices.ContainsFunc(t.kinds, func(k kind) bool { return k.holds(seats, chairs) })
}

func (t *town) router(profile int32) *streets.Router {
	p := &t.profiles[profile]
	if p.router == nil {
		var closed []orb.MultiPolygon
		for _, area := range p.closed {
			closed = append(closed, t.Areas[area].Shape)
		}
		p.router = t.network.Router(closed)
	}
	return p.router
}

// drive is a distance and the time that it takes.
type drive struct {
	Metres  int32 `json:"m"`
	Seconds int32 `json:"s"`
}

func (t *town) betweenYards(profile, from, to int32) drive {
	p := &t.profiles[profile]
	if p.betweenYards.Metres == nil {
		p.betweenYards = t.router(profile).Table(t.yards, t.yards)
	}
	cell := int(from)*len(t.yards) + int(to)
	return drive{p.betweenYards.Metres[cell], p.betweenYards.Seconds[cell]}
}

// mayServe reports whether buses of the profile may stop at the spot.
func (t *town) mayServe(profile int32, spot streets.Spot) bool {
	return !slices.ContainsFunc(t.profiles[profile].barred, func(area int) bool {
		return planar.MultiPolygonContains(t.Areas[area].Shape, t.network.Point(spot))
	})
}

// bellWindow gives when buses may reach the school in the morning, or leave it in the afternoon.
func (t *town) bellWindow(j journey) window {
	width := int32(t.Rules.SchoolWindowMin * 60)
	if j.Outbound {
		end := int32(t.Schools[j.School].End)
		return window{end, end + width}
	}
	latest := int32(t.Schools[j.School].Start) - int32(t.Rules.ArriveBeforeMin*60)
	return window{latest - width, latest}
}

// window is a range of times of day, in seconds.
type window struct{ from, to int32 }

// journey is the trip that all of one school's pupils make, to it or home from it.
type journey struct {
	School   int  `json:"school"`
	Outbound bool `json:"outbound,omitempty"`
}

func (j journey) period() model.Period {
	if j.Outbound {
		return model.Afternoon
	}
	return model.Morning
}

// metresApart is the distance as the crow flies, good over the width of a town.
func metresApart(a, b orb.Point) float64 {
	east, north := float64((a[0]-b[0])*math.Cos(a[1]*math.Pi/180)), a[1]-b[1]
	return flat.MetresPerDegree * math.Sqrt(float64(east*east)+float64(north*north))
}
