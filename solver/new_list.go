//go:build !core

package solver

import (
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/requests"
)

// compareRosters says what loading a list of pupils would change, and changes nothing.
func (s *Session) compareRosters(request requests.RosterRequest, data []byte) (requests.RosterChange, error) {
	if request.Reading == nil {
		request.Reading = s.config.Readings[request.Name]
	}
	list := intake.File{Name: request.Name, Data: data, Reading: request.Reading}
	incoming := intake.Parse(list)
	change := intake.CompareLists(s.schoolFiles(), incoming, s.config.Settings, s.config.Edits, request.Merge)
	if change.Merge != nil {
		change.Merge.Readings = change.ReadingsAfter(s.config.Readings, list)
	}
	return requests.RosterChange{PupilChanges: change, Guesses: lists.OrEmpty(incoming.Guesses)}, nil
}

// rollOver says what the year's end would change, and changes nothing.
func (s *Session) rollOver(requests.None, []byte) (intake.RollOver, error) {
	t, err := s.taskForPlans()
	if err != nil {
		return intake.RollOver{}, err
	}
	// On a chosen day a pupil may be at a second home, which is not where they are enrolled.
	if t, err = t.on(map[string]string{"date": "", "day": ""}); err != nil {
		return intake.RollOver{}, err
	}
	over := intake.NextYear(t.district, s.schoolFiles(), s.config.Edits)
	if len(over.Edits) == 0 {
		return over, refusal("roll_needs_grades", nil)
	}
	return over, nil
}

func (s *Session) schoolFiles() (files []*intake.Parsed) {
	for _, in := range s.inputs {
		if in.job() == JobSchool {
			files = append(files, in.parse())
		}
	}
	return files
}
