package instance

import (
	"path"
	"strings"

	"example.com/schoolrun/solver/model"
)

func readPark(schools, stops File, maxRideS float64) (*Instance, *model.Problem) {
	in := &Instance{
		Name: path.Base(path.Dir(slashed(stops.Name))), Kind: ManySchools, Metric: Manhattan, MaxRideS: DefaultMaxRideS,
		Fleet: []VehicleType{{Depot: -1, Capacity: parkSeats, FixedCost: 1}},
	}
	if in.Name == "." || in.Name == "/" {
		in.Name = "Park"
	}
	if maxRideS > 0 {
		in.MaxRideS = maxRideS
	}
	schoolIndex, problem := readParkTable(schools, func(s *scanner, row []string) {
		clock := s.whole(row[3], 0, 2359)
		if clock%100 >= 60 {
			s.fail("instance_bad_bell", model.Values{"text": quoted(row[3])})
		}
		in.Schools = append(in.Schools, School{At: s.point(row[1:]), BellS: float64(clock/100*3600 + clock%100*60)})
	})
	if problem != nil {
		return nil, problem
	}
	_, problem = readParkTable(stops, func(s *scanner, row []string) {
		school, known := schoolIndex[row[3]]
		if !known {
			s.fail("instance_unknown_school", model.Values{"id": quoted(row[3])})
		}
		pupils := s.whole(row[4], 0, parkSeats)
		in.Nodes = append(in.Nodes, Node{
			ID: row[0], At: s.point(row[1:]), School: school, Demand: pupils,
			Service: parkStopS + float64(parkBoardingS*float64(pupils)),
		})
	})
	return in, problem
}

// readParkTable passes on each row below the header, and returns the index of each row's id.
// Columns go by position, since one published header is misspelt.
func readParkTable(file File, add func(*scanner, []string)) (map[string]int, *model.Problem) {
	s := newScanner(file.Name, file.Data)
	s.line()
	index := map[string]int{}
	for s.ok() && (len(index) == 0 || s.peek() != "") {
		row := s.words(5, 5)
		if _, twice := index[row[0]]; twice {
			s.fail("instance_listed_twice", model.Values{"id": quoted(row[0])})
		}
		if strings.Contains(row[0], runSeparator) {
			s.unsupported(row[0])
		}
		if len(index) == maxNodes {
			s.fail("instance_too_large", model.Values{"most": maxNodes})
		}
		index[row[0]] = len(index)
		add(s, row)
	}
	return index, s.problem
}
