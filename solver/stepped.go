package solver

import (
	"time"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/school/optimise"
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

func budgetOf(r requests.Budget) (crew.Budget, error) {
	var started time.Time
	if r.StartedUnixMs != 0 {
		started = time.UnixMilli(r.StartedUnixMs)
	}
	return newBudget(r.Seconds, r.Iterations, started)
}

func (s *Session) start(request requests.StartRequest, handover []byte) (requests.None, error) {
	s.stepped, s.advising, s.applied = nil, nil, nil
	budget, err := budgetOf(request.Budget)
	if err != nil {
		return requests.None{}, err
	}
	workers := max(request.Workers, 1)
	if request.Worker < 0 || request.Worker >= workers {
		return requests.None{}, requests.Bad("worker must be from 0 to workers - 1")
	}
	if _, benchmark := s.prepared.(*instanceTask); benchmark {
		// A benchmark's seconds include reading the file, even if it has been inspected.
		s.prepared = nil
	}
	work, err := s.searchingBy(request.Method).readyTask()
	if err != nil {
		return requests.None{}, err
	}
	member, latest, err := enlist(work, crew.Options{
		Budget: budget, Seed: request.Seed, Worker: request.Worker, Workers: workers, Live: request.Live, Method: request.Method,
	}, request.Earlier)
	if err != nil {
		return requests.None{}, err
	}
	if planner, isSchool := member.(*optimise.Planner); edition.Full && isSchool && len(handover) > 0 && request.From == nil && request.Near == nil {
		if err := planner.Resume(handover); err != nil {
			return requests.None{}, requests.Bad(err.Error())
		}
	}
	s.stepped = &steppedSearch{member: member, latest: latest}
	return requests.None{}, nil
}

func (s *Session) search() (*steppedSearch, error) {
	if s.stepped == nil {
		return nil, refusal("no_search", nil)
	}
	return s.stepped, nil
}

func (s *Session) news(_ requests.None, news []byte) (requests.None, error) {
	search, err := s.search()
	if err == nil {
		search.inbox = append(search.inbox, news)
	}
	return requests.None{}, err
}

func (s *Session) stop(requests.None, []byte) (requests.None, error) {
	search, err := s.search()
	if err != nil {
		return requests.None{}, err
	}
	if search.extension != nil {
		// The extension must still begin, as the other members have begun theirs.
		search.stopExtension = true
	} else if !search.status.Done {
		search.member.Stop()
	}
	return requests.None{}, nil
}

func (s *Session) extend(request requests.Budget, _ []byte) (requests.None, error) {
	search, err := s.search()
	if err != nil {
		return requests.None{}, err
	}
	budget, err := budgetOf(request)
	if err == nil {
		search.extension, search.stopExtension = &budget, false
		s.advising = nil
	}
	return requests.None{}, err
}

func (s *Session) step(requests.None, []byte) (requests.Status, error) {
	search, err := s.search()
	if err != nil {
		return requests.Status{}, err
	}
	// A member that fails or panics is in no state to go on.
	s.stepped = nil
	status, err := search.step()
	if err != nil {
		return requests.Status{}, err
	}
	s.stepped = search
	return requests.Status{
		Phase: status.Phase, Fraction: status.Fraction, Iterations: status.Iterations,
		Fresh: status.Fresh, Waiting: status.Waiting, Done: status.Done, Attached: status.News,
	}, nil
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
