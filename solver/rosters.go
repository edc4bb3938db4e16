package solver

import "example.com/schoolrun/solver/internal/input/intake"

func (s *Session) intakeRequests() map[string]handler {
	return map[string]handler{"compare_rosters": decoding(s.compareRosters)}
}

type rosterRequest struct {
	Name string `json:"name"`
	// Reading, if nil, is the one configured for the name.
	Reading map[string]string `json:"reading"`
}

// compareRosters says what loading a list of pupils would change, and changes nothing.
func (s *Session) compareRosters(request rosterRequest, data []byte) (answer, error) {
	if request.Reading == nil {
		request.Reading = s.config.Readings[request.Name]
	}
	var files []*intake.Parsed
	for _, in := range s.inputs {
		if in.job() == JobSchool {
			files = append(files, in.parse())
		}
	}
	incoming := intake.Parse(intake.File{Name: request.Name, Data: data, Reading: request.Reading})
	return answer{body: struct {
		intake.RosterChange
		Guesses []intake.Guess `json:"guesses"`
	}{intake.CompareRosters(files, incoming, s.config.Settings, s.config.Edits), orEmpty(incoming.Guesses)}}, nil
}
