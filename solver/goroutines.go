package solver

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/crew"
)

// runCrew steps members until the lead is done or any of them fails. The lead runs on the caller's
// goroutine, and its statuses go to progress with the iterations of the whole crew.
func runCrew(ctx context.Context, workers int, join func(worker int) crew.Member, progress func(crew.Status)) error {
	host := &crewHost{mailboxes: make([]mailbox, workers), stop: ctx.Done()}
	host.over, host.end = context.WithCancelCause(context.Background())
	for worker := range host.mailboxes {
		host.mailboxes[worker].arrived = make(chan struct{}, 1)
	}
	var others sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		others.Go(func() {
			if err := host.run(worker, join, func(crew.Status) {}); err != nil {
				host.end(err)
			}
		})
	}
	host.end(host.run(0, join, progress))
	others.Wait()
	if cause := context.Cause(host.over); !errors.Is(cause, context.Canceled) {
		return cause
	}
	return nil
}

type crewHost struct {
	mailboxes  []mailbox
	iterations atomic.Int64
	// stop asks the members to finish. When over is done, they are dropped where they stand.
	stop <-chan struct{}
	over context.Context
	end  context.CancelCauseFunc
}

func (h *crewHost) run(worker int, join func(int) crew.Member, progress func(crew.Status)) (err error) {
	defer guard(&err)
	member, own, stop := join(worker), &h.mailboxes[worker], h.stop
	var status crew.Status
	for !status.Done && h.over.Err() == nil {
		if status.Waiting {
			select {
			case <-own.arrived:
			case <-stop:
			case <-h.over.Done():
			}
		}
		select {
		case <-stop:
			member.Stop()
			stop = nil
		default:
		}
		counted := status.Iterations
		if status, err = step(member, own.take()); err != nil {
			return err
		}
		for other := range h.mailboxes {
			if other != worker && status.News != nil {
				h.mailboxes[other].put(status.News)
			}
		}
		whole := status
		whole.Iterations = h.iterations.Add(status.Iterations - counted)
		progress(whole)
	}
	return nil
}

// step is the one way in which any host steps a member.
func step(member crew.Member, inbox [][]byte) (crew.Status, error) {
	status, err := member.Step(inbox)
	if errors.Is(err, edition.ErrNeeded) {
		return status, refusal(edition.Needed, nil)
	}
	if err != nil {
		return status, internalError(err)
	}
	return status, nil
}

// mailbox has no limit, so that a member never waits to send.
type mailbox struct {
	mutex   sync.Mutex
	news    [][]byte
	arrived chan struct{}
}

func (m *mailbox) put(news []byte) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.news = append(m.news, news)
	select {
	case m.arrived <- struct{}{}:
	default:
	}
}

func (m *mailbox) take() [][]byte {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	news := m.news
	m.news = nil
	return news
}
