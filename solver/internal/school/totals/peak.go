package totals

import "example.com/schoolrun/solver/model"

// PeakLoad gives the most seats that a run takes on its bus at one time, and the most wheelchairs.
// Pupils who take one plain seat may be left out of the map.
func PeakLoad(run *model.Run, pupils map[string]*model.Pupil, bus *model.Bus) (seats, wheelchairs int) {
	var seatsNow, chairsNow int
	count := func(ids []string, sign int) {
		for _, id := range ids {
			pupil := pupils[id]
			if seatsNow += sign * SeatsTaken(pupil, bus); pupil != nil && pupil.Wheelchair {
				chairsNow += sign
			}
		}
	}
	for _, visit := range run.Visits {
		count(visit.Alight, -1)
		count(visit.Board, 1)
		seats, wheelchairs = max(seats, seatsNow), max(wheelchairs, chairsNow)
	}
	return seats, wheelchairs
}

// SeatsTaken counts a pupil who is not in the register as one seat.
func SeatsTaken(pupil *model.Pupil, bus *model.Bus) int {
	seats := 1
	if pupil != nil && pupil.Wheelchair {
		seats = bus.SeatsPerWheelchair
	}
	if pupil != nil && pupil.Attendant {
		seats++
	}
	return seats
}
