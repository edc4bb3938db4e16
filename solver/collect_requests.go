package solver

import "example.com/schoolrun/solver/model"

func (s *Session) collectRequests() map[string]handler {
	return map[string]handler{
		"demo_collection": decoding(demoCollection),
		"open_rounds":     decoding(s.openRounds),
		"change_rounds":   decoding(s.changeRounds),
		"export_rounds":   decoding(s.exportRounds),
	}
}

func demoCollection(struct{}, []byte) (answer, error) {
	entries, contents := attach(DemoCollection())
	return answer{map[string][]attachedFile{"files": entries}, contents}, nil
}

func (s *Session) readyCollection() (*collectionTask, error) {
	t, isCollection := s.task().(*collectionTask)
	if !isCollection {
		return nil, refusal("collect_needs_collection", nil)
	}
	return t, errorIfFatal(t.found)
}

type openRoundsRequest struct {
	// Plan, if nil, is attached as the file with the name.
	Plan   *model.CollectionPlan `json:"plan"`
	Name   string                `json:"name"`
	Retime bool                  `json:"retime"`
}

func (s *Session) openRounds(request openRoundsRequest, file []byte) (answer, error) {
	t, err := s.readyCollection()
	if err != nil {
		return answer{}, err
	}
	if request.Plan == nil {
		read, err := t.check(File{request.Name, file})
		if err != nil {
			return answer{}, err
		}
		request.Plan = read.Rounds
	}
	if request.Retime {
		t.working = t.work.Retime(request.Plan)
	} else {
		t.working = t.work.Adopt(request.Plan)
	}
	return answer{body: t.result(t.working, nil).view()}, nil
}

type changeRoundsRequest struct {
	Change  model.RoundChange `json:"change"`
	Preview bool              `json:"preview"`
}

func (s *Session) changeRounds(request changeRoundsRequest, _ []byte) (answer, error) {
	t, err := s.readyCollection()
	if err != nil || t.working == nil {
		return answer{}, refusal("no_open_plan", nil)
	}
	changed, why := t.work.Change(t.working, request.Change)
	if why != nil {
		return answer{}, refusal(why.Code, why.Values)
	}
	if !request.Preview {
		t.working = changed
	}
	return answer{body: t.result(changed, nil).view()}, nil
}

type exportRoundsRequest struct {
	Plan     model.CollectionPlan `json:"plan"`
	Language string               `json:"language"`
}

func (s *Session) exportRounds(request exportRoundsRequest, _ []byte) (answer, error) {
	t, err := s.readyCollection()
	if err != nil {
		return answer{}, err
	}
	file, err := t.exportRounds(&request.Plan, request.Language)
	return answer{map[string]string{"name": file.Name, "media_type": "application/geo+json"}, file.Data}, err
}
