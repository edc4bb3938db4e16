package locality

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// Ferry is the class of a ferry's line.
const Ferry = "ferry"

// TurningReachM is how far from its road a turning place may be marked.
const TurningReachM = 30

// OneCrossingM is the most between two tracks that are crossed after one stop.
const OneCrossingM = 30

// Closure says why a road is closed to buses, where the user could open it.
type Closure uint8

// A ClosedTrack is closed only for being a track. A ClosedRoad is a drive, or closed by its tags.
const (
	ClosedTrack Closure = 1 + iota
	ClosedRoad
)

// Terms are what few streets have.
type Terms struct {
	// OpenTo, if not empty, names the only vehicles that may drive the street.
	OpenTo []string
	// CrossingS and WaitS are a ferry's.
	CrossingS, WaitS int32
	// Tags are kept if what they mean depends on the hour or on a setting.
	Tags Tags
}

// Tags are keys with their values.
type Tags [][2]string

// Get gives the first value of a key, or "".
func (t Tags) Get(key string) string {
	for i := range t {
		if t[i][0] == key {
			return t[i][1]
		}
	}
	return ""
}

// Size is a vehicle's, or the most that may pass somewhere. There 0 is no limit.
type Size struct{ HeightM, WidthM, LengthM, WeightT float32 }

// Tighter gives the lower of each pair of limits.
func (s Size) Tighter(other Size) Size {
	lower := func(a, b float32) float32 { return cmp.Or(min(a, b), a, b) }
	return Size{lower(s.HeightM, other.HeightM), lower(s.WidthM, other.WidthM), lower(s.LengthM, other.LengthM), lower(s.WeightT, other.WeightT)}
}

// Limits gives the largest vehicle that may drive the street.
func (s *Street) Limits() Size { return Size{s.MaxHeightM, s.MaxWidthM, s.MaxLengthM, s.MaxWeightT} }

// SetLimits is the opposite of Limits.
func (s *Street) SetLimits(most Size) {
	s.MaxHeightM, s.MaxWidthM, s.MaxLengthM, s.MaxWeightT = most.HeightM, most.WidthM, most.LengthM, most.WeightT
}

// OpenTo names the only vehicles that may drive the street, or gives nil.
func (s *Street) OpenTo() []string {
	if s.Terms == nil {
		return nil
	}
	return s.Terms.OpenTo
}

// Open lets the named vehicles drive a closed street both ways, besides any to which it was opened
// before. With no names it is open to all.
func (s *Street) Open(to []string) {
	if (s.Forward || s.Backward) && s.OpenTo() == nil {
		return
	}
	terms := *cmp.Or(s.Terms, &Terms{})
	if len(to) > 0 && s.Closure == 0 {
		to = slices.Compact(slices.Sorted(slices.Values(slices.Concat(terms.OpenTo, to))))
	}
	terms.OpenTo = to
	s.Terms, s.Closure, s.Forward, s.Backward = &terms, 0, true, true
}

// Vehicle is what decides which streets a bus may drive.
type Vehicle struct {
	Size
	// Names are its id, its fleet and its type.
	Names [3]string
}

// VehicleOf takes the sizes that a bus lacks from the rules.
func VehicleOf(bus *model.Bus, rules *model.Rules) Vehicle {
	size := func(own, usual float64) float32 { return float32(cmp.Or(own, usual)) }
	return Vehicle{
		Size{size(bus.HeightM, rules.BusHeightM), size(bus.WidthM, rules.BusWidthM), size(bus.LengthM, rules.BusLengthM), size(bus.WeightT, rules.BusWeightT)},
		[3]string{bus.ID, bus.Fleet, bus.Type},
	}
}

// IsCalled ignores case.
func (v *Vehicle) IsCalled(name string) bool {
	return slices.ContainsFunc(v.Names[:], func(own string) bool { return strings.EqualFold(own, name) })
}

// Vehicles lists the district's buses, leaving out names that no street mentions and then repeats.
// A district without buses has one of the usual size.
func (d *District) Vehicles() (all []Vehicle) {
	mentioned := map[string]bool{}
	for i := range d.Streets {
		for _, name := range d.Streets[i].OpenTo() {
			mentioned[strings.ToLower(name)] = true
		}
	}
	for i := range max(1, len(d.Buses)) {
		bus := &model.Bus{}
		if i < len(d.Buses) {
			bus = &d.Buses[i]
		}
		v := VehicleOf(bus, &d.Rules)
		for k, name := range v.Names {
			if !mentioned[strings.ToLower(name)] {
				v.Names[k] = ""
			}
		}
		if !slices.Contains(all, v) {
			all = append(all, v)
		}
	}
	return all
}

// DrivingPoints are the places on the streets that matter only to a driver.
type DrivingPoints struct {
	// RailCrossings lie on vertices. TurningPlaces may lie up to TurningReachM from their road.
	RailCrossings, TurningPlaces []orb.Point
}

// Matters reports whether the barrier could stop anyone.
func (b *Barrier) Matters() bool {
	return b.StopsBuses || b.StopsWalkers || b.Limits != Size{} || b.Tags != nil
}
