package cli

import (
	"encoding/json"
	"time"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// publication is a plan that families were told of, as a project has it.
type publication struct {
	Plan     *model.Plan                 `json:"plan"`
	Settings map[string]string           `json:"settings"`
	DayBells map[string][]model.DayBells `json:"day_bells,omitzero"`
	UnixMs   float64                     `json:"unix_ms"`
}

// addHistory gives a request the date, and the plans from which its version and its changes follow.
func (p *Program) addHistory(request *officeRequest, session *solver.Session, planPath string) error {
	now := time.Now()
	_, offsetS := now.Zone()
	request.UnixMs, request.UTCOffsetMin = now.UnixMilli(), offsetS/60
	var err error
	if request.since != "" {
		request.Published, err = p.givenPublication(session, request.since)
	} else if isProject(planPath) {
		request.Published, err = p.publicationsOf(session, planPath)
	}
	if err == nil && request.Changed && len(request.Published) == 0 && (request.Plan == nil || request.Plan.Cover == nil) {
		return p.misuse("cli_changed_needs_since", nil)
	}
	return err
}

func (p *Program) givenPublication(session *solver.Session, path string) ([]publication, error) {
	file, err := p.readPlan(path)
	if err != nil {
		return nil, err
	}
	result, err := session.Check(file)
	if err != nil {
		return nil, err
	}
	return []publication{{Plan: result.Plan}}, nil
}

func (p *Program) publicationsOf(session *solver.Session, argument string) ([]publication, error) {
	path, _ := splitScenario(argument)
	file, err := p.readUnlocked(path)
	if err != nil {
		return nil, err
	}
	answer, err := session.Handle("read_document", []byte("{}"), file.Data)
	if err != nil {
		return nil, err
	}
	var reply struct {
		Document struct{ Published []publication }
	}
	err = json.Unmarshal(answer.Body, &reply)
	return reply.Document.Published, err
}
