package solver

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/solver/internal/engine/crew"
)

// scripted is a member whose steps a test dictates.
type scripted struct {
	step       func(self *scripted, inbox [][]byte) (crew.Status, error)
	steps      int64
	stopped    bool
	extensions int
}

func (m *scripted) Step(inbox [][]byte) (crew.Status, error) {
	m.steps++
	return m.step(m, inbox)
}
func (m *scripted) Stop()              { m.stopped = true }
func (m *scripted) Extend(crew.Budget) { m.stopped, m.extensions = false, m.extensions+1 }

func waitUntilStopped(self *scripted, _ [][]byte) (crew.Status, error) {
	return crew.Status{Waiting: !self.stopped, Done: self.stopped}, nil
}

func runScripted(ctx context.Context, progress func(crew.Status), members ...*scripted) error {
	return runCrew(ctx, len(members), func(worker int) crew.Member { return members[worker] }, progress)
}

func TestNewsWakesTheLeadAndArrivesInOrder(t *testing.T) {
	const count = 200
	var heard []byte
	lead := &scripted{step: func(_ *scripted, inbox [][]byte) (crew.Status, error) {
		heard = append(heard, slices.Concat(inbox...)...)
		return crew.Status{Waiting: len(heard) < count, Done: len(heard) == count}, nil
	}}
	sender := &scripted{step: func(self *scripted, inbox [][]byte) (crew.Status, error) {
		if len(inbox) > 0 {
			return crew.Status{}, errors.New("a member heard its own news")
		}
		return crew.Status{News: []byte{byte(self.steps)}, Done: self.steps == count}, nil
	}}
	if err := runScripted(t.Context(), func(crew.Status) {}, lead, sender, &scripted{step: waitUntilStopped}); err != nil {
		t.Fatal(err)
	}
	if len(heard) != count || !slices.IsSorted(heard) {
		t.Errorf("the lead heard %v", heard)
	}
}

func TestCancellingStopsAWaitingCrew(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last crew.Status
	lead := &scripted{step: waitUntilStopped}
	err := runScripted(ctx, func(status crew.Status) { last = status; cancel() }, lead, &scripted{step: waitUntilStopped})
	if err != nil || !last.Done || lead.steps != 2 {
		t.Errorf("error %v, last status %+v after %d steps", err, last, lead.steps)
	}
}

func TestAPanicInAnyMemberBecomesAnError(t *testing.T) {
	for broken := range 2 {
		members := []*scripted{{step: waitUntilStopped}, {step: waitUntilStopped}}
		members[broken].step = func(*scripted, [][]byte) (crew.Status, error) { panic("a flat tyre") }
		err := runScripted(t.Context(), func(crew.Status) {}, members...)
		if _, typed := errors.AsType[*Error](err); !typed || !strings.Contains(err.Error(), "a flat tyre") {
			t.Errorf("member %d: %v", broken, err)
		}
	}
}

func TestAPanicInAStepEndsTheSearchButNotTheSession(t *testing.T) {
	member := &scripted{step: func(*scripted, [][]byte) (crew.Status, error) { panic("a flat tyre") }}
	session := Session{stepped: &steppedSearch{member: member}}
	for _, code := range []string{"internal_error", "no_search"} {
		if reply, _ := session.Handle("step", nil, nil); !strings.Contains(string(reply.Body), code) {
			t.Errorf("got %s, want %s", reply.Body, code)
		}
	}
}

func TestAnExtensionWaitsForAMemberThatLags(t *testing.T) {
	member := &scripted{step: func(self *scripted, _ [][]byte) (crew.Status, error) {
		return crew.Status{Done: self.stopped || self.steps == 2}, nil
	}}
	session := Session{stepped: &steppedSearch{member: member}}
	for _, request := range []string{"step", "extend", "stop", "step"} {
		reply, err := session.Handle(request, nil, nil)
		if err != nil || strings.Contains(string(reply.Body), `"done":true`) || member.extensions > 0 {
			t.Fatalf("%s gave %s after %d extensions", request, reply.Body, member.extensions)
		}
	}
	reply, _ := session.Handle("step", nil, nil)
	if !strings.Contains(string(reply.Body), `"done":true`) || member.extensions != 1 {
		t.Errorf("the stopped extension gave %s after %d extensions", reply.Body, member.extensions)
	}
}
