package solver

import (
	"time"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/school"
	"example.com/schoolrun/solver/model"
)

// steppedSearch is a session's member of a crew that the host steps, request by request.
type steppedSearch struct {
	member crew.Member
	latest func() *Result
	inbox  [][]byte
	status crew.Status
	// extension waits for the member to be done, as it may lag behind the lead.
	extension     *crew.Budget
	stopExtension bool
}

type budgetRequest struct {
	Seconds       float64 `json:"seconds"`
	Iterations    int64   `json:"iterations"`
	StartedUnixMs int64   `json:"started_unix_ms"`
}

func (r budgetRequest) budget() (crew.Budget, error) {
	var started time.Time
	if r.StartedUnixMs != 0 {
		started = time.UnixMilli(r.StartedUnixMs)
	}
	return newBudget(r.Seconds, r.Iterations, started)
}

type startRequest struct {
	budgetRequest
	Seed    uint64      `json:"seed"`
	Worker  int         `json:"worker"`
	Workers int         `json:"workers"`
	Live    bool        `json:"live"`
	Method  string      `json:"method"`
	From    *model.Plan `json:"from"`
}

func (s *Session) start(request startRequest, handover []byte) (answer, error) {
	s.stepped, s.advising, s.applied = nil, nil, nil
	budget, err := request.budget()
	if err != nil {
		return answer{}, err
	}
	workers := max(request.Workers, 1)
	if request.Worker < 0 || request.Worker >= workers {
		return answer{}, refusal("bad_request", model.Values{"detail": "worker must be from 0 to workers - 1"})
	}
	if _, benchmark := s.prepared.(*instanceTask); benchmark {
		// A benchmark's seconds include reading the file, even if it has been inspected.
		s.prepared = nil
	}
	work, err := s.readyTask()
	if err != nil {
		return answer{}, err
	}
	member, latest, err := enlist(work, crew.Options{
		Budget: budget, Seed: request.Seed, Worker: request.Worker, Workers: workers, Live: request.Live, Method: request.Method,
	}, request.From)
	if err != nil {
		return answer{}, err
	}
	if planner, isSchool := member.(*school.Planner); isSchool && len(handover) > 0 && request.From == nil {
		if err := planner.Resume(handover); err != nil {
			return answer{}, refusal("bad_request", model.Values{"detail": err.Error()})
		}
	}
	s.stepped = &steppedSearch{member: member, latest: latest}
	return answer{}, nil
}

func (s *Session) search() (*steppedSearch, error) {
	if s.stepped == nil {
		return nil, refusal("no_search", nil)
	}
	return s.stepped, nil
}

func (s *Session) news(_ struct{}, news []byte) (answer, error) {
	search, err := s.search()
	if err == nil {
		search.inbox = append(search.inbox, news)
	}
	return answer{}, err
}

func (s *Session) stop(struct{}, []byte) (answer, error) {
	search, err := s.search()
	if err != nil {
		return answer{}, err
	}
	if search.extension != nil {
		// The extension must still begin, as the other members have begun theirs.
		search.stopExtension = true
	} else if !search.status.Done {
		search.member.Stop()
	}
	return answer{}, nil
}

func (s *Session) extend(request budgetRequest, _ []byte) (answer, error) {
	search, err := s.search()
	if err != nil {
		return answer{}, err
	}
	budget, err := request.budget()
	if err == nil {
		search.extension, search.stopExtension = &budget, false
		s.advising = nil
	}
	return answer{}, err
}

func (s *Session) step(struct{}, []byte) (answer, error) {
	search, err := s.search()
	if err != nil {
		return answer{}, err
	}
	// A member that fails or panics is in no state to go on.
	s.stepped = nil
	status, err := search.step()
	if err != nil {
		return answer{}, err
	}
	s.stepped = search
	return answer{attachment: status.News, body: struct {
		Phase      string  `json:"phase"`
		Fraction   float64 `json:"fraction"`
		Iterations int64   `json:"iterations"`
		Fresh      bool    `json:"fresh"`
		Waiting    bool    `json:"waiting"`
		Done       bool    `json:"done"`
	}{status.Phase, status.Fraction, status.Iterations, status.Fresh, status.Waiting, status.Done}}, nil
}

func (s *steppedSearch) step() (status crew.Status, err error) {
	if s.status.Done {
		if s.extension == nil {
			return crew.Status{Phase: s.status.Phase, Fraction: 1, Iterations: s.status.Iterations, Done: true}, nil
		}
		s.member.Extend(*s.extension)
		if s.stopExtension {
			s.member.Stop()
		}
		s.extension = nil
	}
	inbox := s.inbox
	s.inbox = nil
	s.status, err = step(s.member, inbox)
	status = s.status
	if status.Done && s.extension != nil {
		status.Done, status.Waiting = false, false
	}
	return status, err
}

func (s *Session) latestResult() (*Result, error) {
	if s.applied != nil {
		return s.applied, nil
	}
	search, err := s.search()
	if err != nil {
		return nil, err
	}
	return resultOrError(search.latest())
}
