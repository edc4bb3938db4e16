package intake

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// traffic is what decides the meaning of the streets' terms.
type traffic struct {
	hours
	// isSchool is false for trucks and a timetable's buses.
	isSchool, avoidsTransit bool
	tracksOpenTo            []string
	ferryWaitS              int32
}

// schoolTraffic is on the road for a longest ride, and the time at school, before and after each bell.
// With no school it is on the road at all hours.
func (a *assembly) schoolTraffic() traffic {
	r := &a.district.Rules
	t := traffic{isSchool: len(a.district.Schools) > 0, avoidsTransit: r.AvoidTransitRoads, tracksOpenTo: splitList(r.TracksOpenTo), ferryWaitS: int32(r.FerryWaitMin) * 60}
	if !t.isSchool {
		t.hours = hours{1<<7 - 1, [][2]int{{0, dayMin}}}
		return t
	}
	if t.days = 1<<5 - 1; r.Day != "" {
		t.days = 1 << max(0, slices.Index(strings.Fields(week), r.Day))
	}
	const emptyDriveMin = 15
	reachMin := int(r.MaxRideMin) + r.SchoolWindowMin + emptyDriveMin
	for _, school := range a.district.Schools {
		// One plan serves every weekday, so it keeps off what is closed at any day's bells.
		for _, bells := range append([]model.DayBells{{}}, school.DayBells...) {
			start, end := int(cmp.Or(bells.Start, school.Start)/60), int(cmp.Or(bells.End, school.End)/60)
			if slices.Contains(r.Periods, model.Morning) {
				t.spans = append(t.spans, [2]int{start - r.ArriveBeforeMin - reachMin, start + emptyDriveMin})
			}
			if slices.Contains(r.Periods, model.Afternoon) {
				t.spans = append(t.spans, [2]int{end - emptyDriveMin, end + reachMin})
			}
		}
	}
	return t
}

// truckTraffic is on the road for its shift, on any day.
func truckTraffic(r *model.CollectionRules) traffic {
	start := int(r.Start / 60)
	return traffic{hours: hours{1<<7 - 1, [][2]int{{start, start + cmp.Or(int(r.ShiftMin), dayMin)}}}, ferryWaitS: int32(model.DefaultRules().FerryWaitMin) * 60}
}

func isTimed(tags locality.Tags) bool {
	return slices.ContainsFunc(tags, func(tag [2]string) bool { return strings.HasSuffix(tag[0], osmfile.Conditional) })
}

// bearsOn reports whether the street may be other than it was read.
func (t *traffic) bearsOn(s *locality.Street) bool {
	return s.Class == locality.Ferry || s.Closure == locality.ClosedTrack && t.tracksOpenTo != nil ||
		s.Terms != nil && (t.avoidsTransit || !t.isSchool || isTimed(s.Terms.Tags))
}

func (t *traffic) bearsOnAny(d *locality.District) bool {
	for i := range d.Streets {
		if t.bearsOn(&d.Streets[i]) {
			return true
		}
	}
	return slices.ContainsFunc(d.Barriers, func(b locality.Barrier) bool { return b.Tags != nil })
}

// settle gives the district its own streets and barriers, as they are for the traffic.
func (t *traffic) settle(d *locality.District) (warnings []model.Problem) {
	var closed []string
	shared := d.Streets
	d.Barriers = slices.Clone(d.Barriers)
	warn := func(name string, at orb.Point, unclear string) {
		if unclear != "" {
			values := model.Values{"street": cmp.Or(name, locality.PositionText(at)), "tag": excerpt(unclear)}
			if !slices.ContainsFunc(warnings, func(p model.Problem) bool { return maps.Equal(p.Values, values) }) {
				warnings = append(warnings, model.Problem{Message: message("street_condition_unclear", values)})
			}
		}
	}
	for i := range shared {
		before := &shared[i]
		if !t.bearsOn(before) {
			continue
		}
		s := new(*before)
		if s.Terms != nil {
			warn(s.Name, s.Line[0], t.settleStreet(s))
			if isTimed(s.Terms.Tags) && (before.Forward && !s.Forward || before.Backward && !s.Backward) {
				closed = append(closed, cmp.Or(s.Name, locality.PositionText(s.Line[0])))
			}
		}
		if s.Class == locality.Ferry {
			t.timeFerry(s)
		} else if s.Closure == locality.ClosedTrack && t.tracksOpenTo != nil {
			s.Open(t.tracksOpenTo)
		}
		// A city's streets are copied only if one changes.
		if !reflect.DeepEqual(s, before) {
			if &d.Streets[0] == &shared[0] {
				d.Streets = slices.Clone(shared)
			}
			d.Streets[i] = *s
		}
	}
	for i := range d.Barriers {
		if b := &d.Barriers[i]; b.Tags != nil {
			open, limits, unclear := t.passage(b.Tags, func(tags locality.Tags) ([2]bool, locality.Size) {
				return [2]bool{!osmfile.GateStopsBuses(tags.Get)}, osmfile.LimitsOf(tags, true, true)
			})
			b.StopsBuses, b.Limits = !open[0], limits
			warn("", b.At, unclear)
		}
	}
	if slices.Sort(closed); closed != nil {
		closed = slices.Compact(closed)
		values := model.Values{"count": len(closed), "streets": excerpt(strings.Join(closed, "; "))}
		warnings = append(warnings, model.Problem{Message: message("streets_closed_at_times", values)})
	}
	return warnings
}

func (t *traffic) settleStreet(s *locality.Street) (unclear string) {
	read := func(class string, tags locality.Tags) ([2]bool, locality.Size) {
		trial := locality.Street{Class: class, Roundabout: s.Roundabout}
		readAccess(&trial, tags)
		return [2]bool{trial.Forward, trial.Backward}, trial.Limits()
	}
	without := func(tags locality.Tags, modes ...string) locality.Tags {
		return slices.DeleteFunc(slices.Clone(tags), func(tag [2]string) bool {
			return slices.ContainsFunc(strings.Split(tag[0], ":"), func(part string) bool { return slices.Contains(modes, part) })
		})
	}
	open, limits, unclear := t.passage(s.Terms.Tags, func(tags locality.Tags) ([2]bool, locality.Size) {
		if !t.isSchool {
			tags = without(tags, "school_bus")
		}
		open, limits := read(s.Class, tags)
		if t.avoidsTransit {
			if tags = without(tags, "bus", "psv"); s.Class == "busway" || tags.Get("service") == "bus" {
				tags = slices.Insert(tags, 0, [2]string{"motorcar", "no"})
			}
			public, _ := read(s.Class, tags)
			open = [2]bool{open[0] && public[0], open[1] && public[1]}
		}
		return open, limits
	})
	// Lines that were turned round or paired since they were read keep their directions, unless the terms change them.
	if plain, _ := read(s.Class, s.Terms.Tags); plain != open && s.OpenTo() == nil {
		if s.Forward, s.Backward, s.Closure = open[0], open[1], 0; open == [2]bool{} {
			s.Closure = locality.ClosedRoad
		}
	}
	s.SetLimits(limits)
	return unclear
}

// passage gives the directions that are open, and the limits that are kept, at all of the traffic's
// hours. It also gives a clause that is not understood and could forbid more.
func (t *traffic) passage(tags locality.Tags, read func(locality.Tags) ([2]bool, locality.Size)) (open [2]bool, limits locality.Size, unclear string) {
	clauses, readings := clausesOf(tags), []locality.Tags{tags}
	if clauses != nil && t.spans != nil {
		readings = t.readings(tags, clauses)
	}
	open = [2]bool{true, true}
	for _, reading := range readings {
		then, most := read(reading)
		open, limits = [2]bool{open[0] && then[0], open[1] && then[1]}, limits.Tighter(most)
	}
	for _, c := range clauses {
		then, most := read(append(locality.Tags{{c.key, c.value}}, tags...))
		if c.unclear && open != [2]bool{} && (open[0] && !then[0] || open[1] && !then[1] || limits.Tighter(most) != limits) {
			unclear = c.text
		}
	}
	return open, limits, unclear
}

// timeFerry gives a ferry the speed that makes its crossing last as long as it is said to.
func (t *traffic) timeFerry(s *locality.Street) {
	const usualKmh, slowestKmh = 10, 0.05
	terms := *cmp.Or(s.Terms, &locality.Terms{})
	terms.WaitS = cmp.Or(terms.WaitS, t.ferryWaitS)
	if s.Terms, s.BusSpeedKmh = &terms, usualKmh; terms.CrossingS > 0 {
		plane, metres := flat.Around(s.Line[0]), 0.0
		for i := 1; i < len(s.Line); i++ {
			metres += plane.Flatten(s.Line[i]).Minus(plane.Flatten(s.Line[i-1])).Length()
		}
		s.BusSpeedKmh = float32(max(slowestKmh, metres*3.6/float64(terms.CrossingS)))
	}
}

// checkOpenings warns of a name that opens a road to no vehicle.
func (a *assembly) checkOpenings() {
	d, seen := a.district, map[string]bool{}
	for i := range d.Streets {
		for _, name := range d.Streets[i].OpenTo() {
			if !seen[name] && len(d.Buses) > 0 && !slices.ContainsFunc(d.Buses, func(bus model.Bus) bool {
				return new(locality.VehicleOf(&bus, &d.Rules)).IsCalled(name)
			}) {
				a.problems.warn(model.Source{}, message("open_to_unknown", model.Values{"name": excerpt(name)}))
			}
			seen[name] = true
		}
	}
}
