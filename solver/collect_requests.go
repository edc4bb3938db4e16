package solver

import (
	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/collect"
	"example.com/schoolrun/solver/internal/requests"
)

func demoCollection(requests.None, []byte) (requests.FileList, error) {
	return requests.Files(DemoCollection()), nil
}

func (s *Session) readyCollection() (*collectionTask, error) {
	t, isCollection := s.task().(*collectionTask)
	if !isCollection {
		return nil, refusal("collect_needs_collection", nil)
	}
	return t, errorIfFatal(t.found)
}

func (s *Session) openRounds(request requests.OpenRoundsRequest, file []byte) (requests.CollectionResult, error) {
	t, err := s.readyCollection()
	if err != nil {
		return requests.CollectionResult{}, err
	}
	if request.Plan == nil {
		read, err := t.check(File{request.Name, file})
		if err != nil {
			return requests.CollectionResult{}, err
		}
		request.Plan = read.Rounds
	}
	if request.Retime {
		t.working = t.work.Retime(request.Plan)
	} else {
		t.working = t.work.Adopt(request.Plan)
	}
	return roundsView(t.working, t.judge(t.working), nil), nil
}

func (s *Session) changeRounds(request requests.ChangeRoundsRequest, _ []byte) (requests.CollectionResult, error) {
	t, err := s.readyCollection()
	if err != nil || t.working == nil {
		return requests.CollectionResult{}, refusal("no_open_plan", nil)
	}
	changed, why := collect.Lock(t.working, request.Change)
	if changed == nil && why == nil {
		changed, why = t.work.Change(t.working, request.Change)
	}
	if why != nil {
		return requests.CollectionResult{}, refusal(why.Code, why.Values)
	}
	view := roundsView(changed, t.judge(changed), nil)
	if request.Preview {
		view.Worse = check.Worsened(t.judge(t.working), view.Faults)
	} else {
		t.working = changed
	}
	return view, nil
}

func (s *Session) exportRounds(request requests.ExportRoundsRequest, _ []byte) (requests.FileReply, error) {
	t, err := s.readyCollection()
	if err != nil {
		return requests.FileReply{}, err
	}
	return fileReply(t.exportRounds(&request.Plan, request.Language))
}
