package check

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/model"
)

// load is what a bus has aboard.
type load struct {
	// sixths are of a seat. older counts the pupils whom the bus's second capacity counts instead, and younger the other seated ones.
	sixths, older, younger, chairs int
	aide                           bool
}

func (j *Judge) addTo(l *load, bus *model.Bus, p *model.Pupil, count int) {
	switch {
	case p.Wheelchair:
		l.chairs += count
	case bus != nil && bus.OlderSeats > 0 && j.rules.IsOlder(p):
		l.older += count
	default:
		l.sixths, l.younger = l.sixths+count*j.rules.SeatSixths(p), l.younger+count
	}
	if p.Attendant {
		l.sixths += 6 * count
	}
}

// shortage is what a bus lacks for a load. It lacks nothing unless by is above 0.
type shortage struct {
	site
	needed, room int
	by           float64
}

// note keeps the first visit after which a run is most short of room.
func (s *shortage) note(at site, other shortage) {
	if other.by > s.by {
		*s, s.site = other, at
	}
}

func chairShortage(l load, bus *model.Bus) shortage {
	return shortage{needed: l.chairs, room: bus.Wheelchairs, by: float64(l.chairs - bus.Wheelchairs)}
}

// seatShortage counts in whole parts of a seat, so that a bus can be exactly full. It words
// the figures by the bus's second capacity if only older pupils are seated.
func (j *Judge) seatShortage(l load, bus *model.Bus) shortage {
	perSixth := max(bus.OlderSeats, 1)
	seat, older := 6*perSixth, 6*bus.Seats
	needed := l.sixths*perSixth + l.older*older
	if l.aide {
		needed += seat
	}
	room := seat * (bus.Seats - j.rules.SpareSeats - min(l.chairs, bus.Wheelchairs)*bus.SeatsPerWheelchair)
	unit := float64(seat)
	if l.older > 0 && l.younger == 0 && older > 0 {
		unit = float64(older)
	}
	return shortage{
		needed: int(math.Ceil(float64(needed) / unit)), room: int(math.Floor(float64(room) / unit)), by: float64(needed-room) / float64(seat),
	}
}

func (j *Judge) needsAide(run *model.Run) bool {
	for i := range run.Visits {
		for _, id := range run.Visits[i].Board {
			if p, known := j.pupils[id]; known && j.district.Pupils[p].NeedsAide {
				return true
			}
		}
	}
	return false
}

func (j *Judge) mayHaveAide(bus *model.Bus) bool {
	return bus.Aide != "" || !slices.ContainsFunc(j.district.Buses, func(other model.Bus) bool { return other.Aide != "" })
}
