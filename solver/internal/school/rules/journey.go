package rules

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// Bell is the start or the end of one school's day.
type Bell struct {
	School int `json:"school"`
	// Outbound is set for the end, when pupils go home.
	Outbound bool `json:"outbound,omitempty"`
}

// Period names the journeys that are made for the bell.
func (b Bell) Period() model.Period {
	if b.Outbound {
		return model.Afternoon
	}
	return model.Morning
}

// Window is a range of times of day, in seconds.
type Window struct{ From, To int32 }

// Overlaps reports whether two windows have a moment in common.
func (w Window) Overlaps(other Window) bool { return w.From <= other.To && other.From <= w.To }

// Window gives when buses may reach the school in the morning, or leave it in the afternoon.
func (t *Town) Window(b Bell) Window {
	width := int32(t.Rules.SchoolWindowMin * 60)
	if b.Outbound {
		end := int32(t.Schools[b.School].End)
		return Window{end, end + width}
	}
	latest := int32(t.Schools[b.School].Start) - int32(t.Rules.ArriveBeforeMin*60)
	return Window{latest - width, latest}
}

// MayShare reports whether pupils may be on one run for two bells.
func (t *Town) MayShare(a, b Bell) bool {
	x, y := &t.Schools[a.School], &t.Schools[b.School]
	areMates := x == y || x.Group != "" && x.Group == y.Group
	if a.Outbound == b.Outbound {
		return areMates
	}
	const samePlaceM = 150
	return t.Rules.MiddaySwap && (areMates || MetresApart(x.At, y.At) <= samePlaceM)
}

// JourneyID indexes a town's journeys.
type JourneyID int32

// Journey is one pupil's way to school, or home from it.
type Journey struct {
	Pupil int32
	Bell
	Need
	Doorstep
	// Family is the same for the journeys that must share a stop and a bus, if one bus can hold them.
	Family int32
	// Apart are the pupils who may not be on its run.
	Apart []int32
}

// Doorstep is all that decides where somebody may be served.
type Doorstep struct {
	Home orb.Point
	// Stop indexes the stop that they always use, or is None.
	Stop  int
	WalkM float64
	Kerb  bool
	// PrefersDoor is set for those who may walk, but had better not.
	PrefersDoor bool
}

func (t *Town) findJourneys() {
	type household struct {
		Bell
		home orb.Point
		stop int
	}
	most := len(t.Pupils) * len(t.Rules.Periods)
	familyOf := make(map[household]int32, most)
	t.Journeys = make([]Journey, 0, most)
	t.PupilOf, t.journeysOf = make(map[string]int32, len(t.Pupils)), make([][]JourneyID, len(t.Pupils))
	for i := range int32(len(t.Pupils)) {
		pupil := &t.Pupils[i]
		if _, isRepeated := t.PupilOf[pupil.ID]; isRepeated || pupil.Excluded != nil {
			continue
		}
		t.PupilOf[pupil.ID] = i
		for _, outbound := range []bool{false, true} {
			bell := Bell{t.SchoolOf[pupil.School], outbound}
			if !t.Rules.Wants(pupil, bell.Period()) {
				continue
			}
			j := Journey{i, bell, t.needOf(pupil, outbound), t.doorstepOf(pupil, bell), int32(len(t.Journeys)), nil}
			// The riders of a fixed stop share an address but not a family.
			if key := (household{bell, j.Home, j.Stop}); (j.Stop == None || t.Stops[j.Stop].At != pupil.Home) && !t.isApartFromKin(pupil) {
				if family, known := familyOf[key]; known {
					j.Family = family
				}
				familyOf[key] = j.Family
			}
			t.journeysOf[i], t.Journeys = append(t.journeysOf[i], JourneyID(len(t.Journeys))), append(t.Journeys, j)
		}
	}
	t.splitHomes, t.familySizes = map[orb.Point]bool{}, make([]uint8, len(t.Journeys))
	schoolAt := map[orb.Point]int{}
	for i := range t.Journeys {
		j := &t.Journeys[i]
		t.familySizes[j.Family] = min(t.familySizes[j.Family], math.MaxUint8-1) + 1
		for _, id := range t.Pupils[j.Pupil].ApartFrom {
			if other, known := t.PupilOf[id]; known && other != j.Pupil {
				j.Apart = append(j.Apart, other)
			}
		}
		if t.Prices.KinApart == 0 || j.Stop != None {
			continue
		}
		if school, known := schoolAt[j.Home]; known && school != j.School {
			t.splitHomes[j.Home] = true
		}
		schoolAt[j.Home] = j.School
	}
}

func (t *Town) isApartFromKin(pupil *model.Pupil) bool {
	return len(pupil.ApartFrom) > 0 && slices.ContainsFunc(t.Pupils, func(other model.Pupil) bool {
		return other.School == pupil.School && (other.Home == pupil.Home || other.HomeIn(model.Afternoon) == pupil.HomeIn(model.Afternoon)) &&
			slices.Contains(pupil.ApartFrom, other.ID)
	})
}

// FamilySize counts the journeys that are made together with one, itself included.
func (t *Town) FamilySize(id JourneyID) int { return int(t.familySizes[t.Journeys[id].Family]) }

// HasKinElsewhere reports whether pupils of several schools live at a home, and had better share a stop.
func (t *Town) HasKinElsewhere(home orb.Point) bool { return t.splitHomes[home] }

func (t *Town) doorstepOf(pupil *model.Pupil, bell Bell) Doorstep {
	d := Doorstep{Home: pupil.HomeIn(bell.Period()), Stop: None, WalkM: t.Rules.WalkLimitM(pupil), Kerb: t.Rules.MayNotCross(pupil)}
	// A walk limit of the pupil's own says that they can walk.
	d.PrefersDoor = t.IsCareful() && t.Rules.Stops != model.StopsApproved && pupil.WalkM == nil && (pupil.Wheelchair || isCaredFor(pupil, bell.Period()))
	if stop, pinned := t.StopOf[pupil.StopIn(bell.Period())]; pinned {
		d.Stop = stop
	}
	return d
}

// JourneysOf gives a pupil's journeys, the way to school first.
func (t *Town) JourneysOf(pupil int32) []JourneyID { return t.journeysOf[pupil] }

// JourneyOf gives the pupil's journey in one direction, if they make it.
func (t *Town) JourneyOf(pupil int32, outbound bool) (JourneyID, bool) {
	for _, id := range t.journeysOf[pupil] {
		if t.Journeys[id].Outbound == outbound {
			return id, true
		}
	}
	return None, false
}

// Mate gives the pupil's journey in the other direction, if they make it. Where one bus is a rule, a record that goes one
// way only, as to a daycare, has another record's journey of the same days.
func (t *Town) Mate(id JourneyID) (JourneyID, bool) {
	j := &t.Journeys[id]
	mate, rides := t.JourneyOf(j.Pupil, !j.Outbound)
	if !rides && t.KeepsToOneBus() {
		if ids := t.journeysWith(j.Pupil); len(ids) > 1 {
			return ids[1], true
		}
	}
	return mate, rides
}

// WantsBus reports whether the pupil is to ride at all, whatever the state of their record.
func (t *Town) WantsBus(pupil int32) bool {
	return t.Rules.Wants(&t.Pupils[pupil], model.Morning) || t.Rules.Wants(&t.Pupils[pupil], model.Afternoon)
}

// WalkToSchool reports whether the pupil lives in the walk zone, at both addresses. Pupils who
// need help on the way, or were promised a stop, keep their bus.
func (t *Town) WalkToSchool(index int32) (metres float64, walks bool) {
	pupil := &t.Pupils[index]
	limitM := t.Rules.For(pupil).WalkZoneM
	if pupil.WalkM != nil {
		limitM = min(limitM, *pupil.WalkM)
	}
	if limitM <= 0 || pupil.Wheelchair || pupil.Kerb || pupil.Attendant || pupil.NeedsAide || pupil.Stop != "" {
		return 0, false
	}
	metres = t.toSchoolM.get(index, func() float64 {
		metres := float64(None)
		for _, id := range slices.Backward(t.journeysWith(index)) {
			if metres, walks = t.Network.WalkTo(t.Journeys[id].Home, t.Schools[t.Journeys[id].School].At, limitM); !walks {
				return None
			}
		}
		return math.Floor(metres)
	})
	return metres, metres != None
}
