package solver

import (
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/requests"
)

// compareRosters says what loading a list of pupils would change, and changes nothing.
func (s *Session) compareRosters(request requests.RosterRequest, data []byte) (requests.RosterChange, error) {
	if request.Reading == nil {
		request.Reading = s.config.Readings[request.Name]
	}
	var files []*intake.Parsed
	for _, in := range s.inputs {
		if in.job() == JobSchool {
			files = append(files, in.parse())
		}
	}
	list := intake.File{Name: request.Name, Data: data, Reading: request.Reading}
	incoming := intake.Parse(list)
	change := intake.CompareRosters(files, incoming, s.config.Settings, s.config.Edits, request.Merge)
	if change.Merge != nil {
		change.Merge.Readings = change.ReadingsAfter(s.config.Readings, list)
	}
	return requests.RosterChange{RosterChange: change, Guesses: requests.OrEmpty(incoming.Guesses)}, nil
}
