// Package rules turns a district into plain facts for planning: journeys with their limits, kinds of
// bus, the places at which a family may be served, and drives. The search, repair and changes by hand
// all take their rules from here, and none of them works out a limit for itself.
package rules

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// None is the index of nothing.
const None = -1

// Unlimited is a limit that never binds.
const Unlimited = 1 << 29

const (
	// CostUnits make one of the user's currency.
	CostUnits = 1e6
	// OtherStopCost is the price of serving a pupil at two different stops.
	OtherStopCost = 50 * CostUnits
	// GarageStayS is the shortest stay for which a bus goes back to its garage between runs.
	GarageStayS = 30 * 60
)

// Town is a district on its streets. Every worker derives the same one. It is not safe for concurrent use.
type Town struct {
	*locality.District
	Network *streets.Network
	// Journeys are those that are wanted, of the pupils whose records can be planned.
	Journeys []Journey
	// Yards are where buses stand at schools and garages.
	Yards []streets.Position
	// SchoolYard is each school's yard, or None if no street is near.
	SchoolYard []int32
	// These give the index for an id. PupilOf leaves out the records that cannot be planned.
	SchoolOf, StopOf, BusOf map[string]int
	PupilOf                 map[string]int32
	// Specs are by bus. Kinds leave out the buses that cannot be used.
	Specs []Spec
	Kinds []Kind
	// TimeCost is for a bus's second on the road, and AboardCost for a pupil's second aboard.
	TimeCost, AboardCost int64
	Prices               Prices
	// Margins are all that are wanted, and FirmMargins those that are rules.
	Margins, FirmMargins Margins
	// MaxRunS limits a run from its first halt to its last.
	MaxRunS int32
	// Told is nil except in a town that is running late.
	Told []*model.Seat
	// LoadedDays counts the days on which seats must be counted apart.
	LoadedDays int

	journeysOf  [][]JourneyID
	familySizes []uint8
	// splitHomes have pupils at several schools.
	splitHomes map[orb.Point]bool
	// profiles are in order of how much they forbid.
	profiles []profile
	*memory
}

// New resolves a district that has no fatal problem.
func New(district *locality.District, network *streets.Network) *Town {
	perSecond := func(costPerHour float64) int64 { return int64(math.Round(costPerHour * CostUnits / 3600)) }
	t := &Town{
		District: district, Network: network, SchoolOf: map[string]int{}, StopOf: map[string]int{}, BusOf: map[string]int{},
		TimeCost: perSecond(district.Rules.CostPerHour), AboardCost: perSecond(district.Rules.RideCostPerHour),
	}
	for i, school := range t.Schools {
		t.SchoolOf[school.ID], t.SchoolYard = i, append(t.SchoolYard, t.yardAt(school.At))
	}
	for i, stop := range t.Stops {
		t.StopOf[stop.ID] = i
	}
	if t.MaxRunS = int32(t.Rules.MaxRunMin * 60); t.MaxRunS <= 0 {
		t.MaxRunS = Unlimited
	}
	t.findMargins()
	t.findPrices()
	t.findFleet()
	t.findJourneys()
	t.findLoadedDays()
	if t.memory = newMemory(len(t.Journeys)); edition.Full {
		t.findPaces()
	}
	return t
}

func (t *Town) yardAt(point orb.Point) int32 {
	position, ok := t.Network.Yard(point)
	if !ok {
		return None
	}
	if !slices.Contains(t.Yards, position) {
		t.Yards = append(t.Yards, position)
	}
	return int32(slices.Index(t.Yards, position))
}

// YardOf gives where buses stand for a bell. Its school must have a yard.
func (t *Town) YardOf(b Bell) streets.Position { return t.Yards[t.SchoolYard[b.School]] }

// SchoolName gives what messages call a school.
func (t *Town) SchoolName(school int) string {
	return cmp.Or(t.Schools[school].Name, t.Schools[school].ID)
}

// IsGivenID reports whether one of the user's stops or schools has the id.
func (t *Town) IsGivenID(id string) bool {
	_, isStop := t.StopOf[id]
	_, isSchool := t.SchoolOf[id]
	return isStop || isSchool
}

// MetresApart is the distance as the crow flies, good over the width of a town.
func MetresApart(a, b orb.Point) float64 {
	east, north := float64((a[0]-b[0])*math.Cos(a[1]*math.Pi/180)), a[1]-b[1]
	return flat.MetresPerDegree * math.Sqrt(float64(east*east)+float64(north*north))
}
