package draft

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
	"example.com/schoolrun/solver/internal/engine/search"
)

// Load counts riders' needs, apart for those who ride to the route's end and from its start.
type Load struct{ inSeats, outSeats, inChairs, outChairs int32 }

// Plus adds a load.
func (l Load) Plus(m Load) Load {
	return Load{l.inSeats + m.inSeats, l.outSeats + m.outSeats, l.inChairs + m.inChairs, l.outChairs + m.outChairs}
}

// Minus takes a load away.
func (l Load) Minus(m Load) Load {
	return Load{l.inSeats - m.inSeats, l.outSeats - m.outSeats, l.inChairs - m.inChairs, l.outChairs - m.outChairs}
}

// Seats is the fewest seats that can hold the load.
func (l Load) Seats() int32 { return max(l.inSeats, l.outSeats) }

// Chairs is the fewest wheelchair places that can hold the load.
func (l Load) Chairs() int32 { return max(l.inChairs, l.outChairs) }

// Bulk ranks loads by how hard they are to place.
func (l Load) Bulk() int64 { return int64(l.Chairs())<<32 + int64(l.Seats()) }

// Stop is a site with the riders who are served there.
type Stop struct {
	search.Call
	Load Load
}

// LoadOf adds up the loads of stops.
func LoadOf(stops []Stop) (load Load) {
	for i := range stops {
		load = load.Plus(stops[i].Load)
	}
	return load
}

// Inserted gives a copy of the stops with one more.
func Inserted(stops []Stop, at int, stop Stop) []Stop {
	return slices.Concat(stops[:at], []Stop{stop}, stops[at:])
}

// Replaced gives a copy of the stops with one changed.
func Replaced(stops []Stop, at int, stop Stop) []Stop {
	return slices.Concat(stops[:at], []Stop{stop}, stops[at+1:])
}

// Without gives a copy of the stops with one less.
func Without(stops []Stop, at int) []Stop { return slices.Concat(stops[:at], stops[at+1:]) }

func (f *Frame) stopAt(site int32, riders ...int32) Stop {
	stop := Stop{Call: search.Call{Site: site, Node: f.Sites[site].Ways[0], Riders: riders}}
	for _, index := range riders {
		if rider := &f.Riders[index]; rider.Outbound {
			stop.Load = stop.Load.Plus(Load{outSeats: rider.Seats, outChairs: rider.Chairs})
		} else {
			stop.Load = stop.Load.Plus(Load{inSeats: rider.Seats, inChairs: rider.Chairs})
		}
	}
	return stop
}

// Stops fixes each rider at a site, as the studies take the stops as given. Some vehicle can serve
// each stop on its own. Riders for whom there is no such stop are left out.
func (f *Frame) Stops() (stops []Stop) {
	s := seating{Frame: f, ridersAt: make([][]int32, len(f.Sites)), tried: make([]bool, len(f.Sites))}
	if len(f.Vehicles) == 0 {
		return nil
	}
	s.smallest = &f.Vehicles[Least(f.Vehicles, func(v search.Vehicle) int64 { return int64(v.Seats) })]
	for _, rider := range SortedBy(indexes.Of[int32](len(f.Riders)), func(rider int32) int { return len(f.Riders[rider].Options) }) {
		clear(s.tried)
		s.seat(rider)
	}
	for site, riders := range s.ridersAt {
		if len(riders) > 0 {
			stops = append(stops, f.stopAt(int32(site), riders...))
		}
	}
	return stops
}

type seating struct {
	*Frame
	ridersAt [][]int32
	smallest *search.Vehicle
	// tried marks the sites at which the present rider's search has asked someone to move.
	tried []bool
}

// seat puts a rider at the best site that has room, or else in the place of one who can move on.
func (s *seating) seat(rider int32) bool {
	options := SortedBy(s.Riders[rider].Options, func(o search.Option) int64 { return s.rank(rider, o) })
	for _, o := range options {
		if riders := append(slices.Clip(s.ridersAt[o.Site]), rider); !s.tried[o.Site] && s.isServable(o.Site, riders) {
			s.ridersAt[o.Site] = riders
			return true
		}
	}
	for _, o := range options {
		if s.tried[o.Site] {
			continue
		}
		s.tried[o.Site] = true
		for i, other := range s.ridersAt[o.Site] {
			riders := slices.Clone(s.ridersAt[o.Site])
			if riders[i] = rider; s.isServable(o.Site, riders) && s.seat(other) {
				s.ridersAt[o.Site] = riders
				return true
			}
		}
	}
	return false
}

// rank prefers a cheap option at a site in use, unless sharing it would narrow the choice of vehicle.
func (s *seating) rank(rider int32, o search.Option) int64 {
	const lastResort = 1 << 50
	others, who := s.ridersAt[o.Site], &s.Riders[rider]
	switch {
	case len(others) == 0:
		return o.Cost + 1 + s.smallest.TimeCost*int64(s.Sites[o.Site].ServiceTime)
	case s.Riders[others[0]].Class != who.Class || s.stopAt(o.Site, others...).Load.Seats()+who.Seats > s.smallest.Seats:
		return o.Cost + lastResort
	}
	return o.Cost
}

func (s *seating) isServable(site int32, riders []int32) bool {
	return s.CanDrive([]Stop{s.stopAt(site, riders...)})
}

// CanDrive says whether any vehicle of the fleet can serve the stops in this order.
func (f *Frame) CanDrive(stops []Stop) bool {
	for vehicle := range int32(len(f.Vehicles)) {
		if _, ok := f.Price(vehicle, stops); ok {
			return true
		}
	}
	return false
}
