package instance

import (
	"math"
	"strings"

	"example.com/schoolrun/solver/model"
)

// durationLimit reads the limit of the plain formats, which write 999999 for none.
func durationLimit(s *scanner, word string) float64 {
	if limit := s.amount(word); limit != 999999 {
		return limit
	}
	return 0
}

// readChristofides reads the OR-Library form: customers, capacity, duration and service time, then
// the places.
func readChristofides(s *scanner, in *Instance) {
	head := s.words(4, 4)
	in.Fleet = []VehicleType{{Capacity: s.whole(head[1], 1, maxValue), UnitCost: 1, MaxDuration: durationLimit(s, head[2])}}
	readDepotAndCustomers(s, in, s.whole(head[0], 1, maxNodes), s.amount(head[3]))
}

// readScatter reads the scatter study's form, in which the service time has moved to the start of the depot's row.
func readScatter(s *scanner, in *Instance) {
	head := s.words(3, 3)
	customers := s.whole(head[0], 1, maxNodes)
	in.Fleet = []VehicleType{{Capacity: s.whole(head[1], 1, maxValue), UnitCost: 1, MaxDuration: durationLimit(s, head[2])}}
	depot := s.words(3, 3)
	in.Nodes = []Node{{At: s.point(depot[1:])}}
	readCustomers(s, in, customers, s.amount(depot[0]))
}

// readMixedFleet reads customers, types, duration, service time and two bounds; a row for each type;
// then the places.
func readMixedFleet(s *scanner, in *Instance) {
	head := s.words(6, 6)
	customers, limit, service := s.whole(head[0], 1, maxNodes), durationLimit(s, head[2]), s.amount(head[3])
	for range s.whole(head[1], 1, maxTypes) {
		row := s.words(4, 4)
		vehicle := VehicleType{
			Count: s.whole(row[0], 0, maxValue), Capacity: s.whole(row[1], 1, maxValue),
			FixedCost: s.amount(row[2]), UnitCost: s.amount(row[3]), MaxDuration: limit,
		}
		if vehicle.Count == 0 {
			s.fail("instance_no_vehicles", nil)
		}
		in.Fleet = append(in.Fleet, vehicle)
	}
	readDepotAndCustomers(s, in, customers, service)
}

func readDepotAndCustomers(s *scanner, in *Instance, customers int, service float64) {
	in.Nodes = []Node{{At: s.point(s.words(2, 3))}}
	readCustomers(s, in, customers, service)
}

func readCustomers(s *scanner, in *Instance, customers int, service float64) {
	for len(in.Nodes) <= customers && s.ok() {
		row := s.words(3, 3)
		in.Nodes = append(in.Nodes, Node{At: s.point(row), Demand: s.whole(row[2], 0, maxValue), Service: service})
	}
	s.end()
}

// readCordeau reads the multi-depot form of Cordeau, Gendreau and Laporte (1997). The first depot
// becomes node 0 and the others follow the customers, so that customers keep their numbers.
func readCordeau(s *scanner, in *Instance) {
	head := s.words(4, 4)
	if head[0] != "2" {
		s.fail("instance_cordeau_type", model.Values{"text": quoted(head[0])})
	}
	vehicles, customers, depots := s.whole(head[1], 1, maxValue), s.whole(head[2], 1, maxNodes), s.whole(head[3], 1, maxTypes)
	for len(in.Depots) < depots {
		in.Depots = append(in.Depots, customers+len(in.Depots))
	}
	for _, depot := range in.Depots {
		row := s.words(2, 2)
		in.Fleet = append(in.Fleet, VehicleType{
			Depot: depot, Count: vehicles, Capacity: s.whole(row[1], 1, maxValue), UnitCost: 1, MaxDuration: s.amount(row[0]),
		})
	}
	in.Nodes = make([]Node, customers+depots)
	for node := 1; node <= customers && s.ok(); node++ {
		row := s.words(5, math.MaxInt)
		in.Nodes[node] = Node{At: s.point(row[1:]), Service: s.amount(row[3]), Demand: s.whole(row[4], 0, maxValue)}
	}
	for _, depot := range in.Depots {
		in.Nodes[depot].At = s.point(s.words(3, math.MaxInt)[1:])
	}
	s.end()
}

// readSchittekat reads stops, pupils, buses, seats and walk; then the school, the stops and the
// pupils. The published values put no limit on the number of buses. For chapter 6 of Santos (2023), a
// duration limit may end the first row, and a boarding time each pupil's.
func readSchittekat(s *scanner, in *Instance) {
	head := s.words(5, 6)
	stops, pupils := s.whole(head[0], 1, maxNodes), s.whole(head[1], 1, maxNodes)
	in.Kind, in.MaxWalk = StopSelection, s.amount(head[4])
	in.Fleet = []VehicleType{{Capacity: s.whole(head[3], 1, maxValue), UnitCost: 1}}
	if len(head) == 6 {
		in.Fleet[0].MaxDuration = durationLimit(s, head[5])
	}
	for _, at := range s.points(stops + 1) {
		in.Nodes = append(in.Nodes, Node{At: at})
	}
	// The first pupil's row tells whether all have a boarding time.
	width := min(3, max(2, len(strings.Fields(s.peek()))))
	for len(in.Pupils) < pupils && s.ok() {
		row := s.words(width, width)
		if in.Pupils = append(in.Pupils, s.point(row)); width == 3 {
			in.Boarding = append(in.Boarding, s.amount(row[2]))
		}
	}
	s.end()
}
