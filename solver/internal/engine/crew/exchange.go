package crew

import (
	"encoding/json"
	"fmt"
	"slices"

	"example.com/schoolrun/solver/internal/engine/indexes"
)

// lastMeeting is the number of the meeting that ends a search.
const lastMeeting = 1 << 30

// Exchange passes values of type T between the members of a crew, at numbered meetings. A member
// may read posts as they come, or wait until everyone has reached its own meeting: then it reads
// the same posts in the same order on every run.
type Exchange[T any] struct {
	worker int
	// reached is the last meeting of each member. Meetings of earlier budgets count as 0.
	reached []int
	budget  int
	unread  []post[T]
	outbox  []post[T]
}

type post[T any] struct {
	Worker  int `json:"worker"`
	Budget  int `json:"budget"`
	Meeting int `json:"meeting"`
	Value   T   `json:"value"`
}

// NewExchange makes one member's end of the exchange.
func NewExchange[T any](options Options) *Exchange[T] {
	return &Exchange[T]{worker: options.Worker, reached: make([]int, max(1, options.Workers))}
}

// Meet announces the member's next meeting, and what it brings.
func (e *Exchange[T]) Meet(value T) { e.send(e.reached[e.worker]+1, value) }

// Leave announces that the member has finished, with its last value.
func (e *Exchange[T]) Leave(value T) { e.send(lastMeeting, value) }

// HasLeft reports whether the member has called Leave.
func (e *Exchange[T]) HasLeft() bool { return e.reached[e.worker] == lastMeeting }

func (e *Exchange[T]) send(meeting int, value T) {
	e.reached[e.worker] = meeting
	if len(e.reached) > 1 {
		e.outbox = append(e.outbox, post[T]{e.worker, e.budget, meeting, value})
	}
}

// Reopen starts the meetings anew, for another budget. Every member must call it.
func (e *Exchange[T]) Reopen() {
	e.budget++
	clear(e.reached)
	e.noteMeetings()
}

// News gives what is to be sent, or nil.
func (e *Exchange[T]) News() ([]byte, error) {
	if len(e.outbox) == 0 {
		return nil, nil
	}
	defer func() { e.outbox = nil }()
	return json.Marshal(e.outbox)
}

// Receive takes in the news of other members.
func (e *Exchange[T]) Receive(inbox [][]byte) error {
	for _, news := range inbox {
		var posts []post[T]
		if err := json.Unmarshal(news, &posts); err != nil {
			return fmt.Errorf("news from another worker: %w", err)
		}
		for _, p := range posts {
			if p.Worker < 0 || p.Worker >= len(e.reached) {
				return fmt.Errorf("news from worker %d in a crew of %d", p.Worker, len(e.reached))
			}
		}
		e.unread = append(e.unread, posts...)
	}
	e.noteMeetings()
	return nil
}

func (e *Exchange[T]) noteMeetings() {
	for _, p := range e.unread {
		if p.Budget == e.budget {
			e.reached[p.Worker] = max(e.reached[p.Worker], p.Meeting)
		}
	}
}

// Quorate reports whether every member has reached this member's last meeting.
func (e *Exchange[T]) Quorate() bool { return slices.Min(e.reached) >= e.reached[e.worker] }

// Read gives the unread values, by meeting and then by worker. Those for meetings that this member
// has not reached are held back, unless early is set.
func (e *Exchange[T]) Read(early bool) []T {
	indexes.SortStable(e.unread, func(a, b post[T]) int {
		if a.Meeting != b.Meeting {
			return a.Meeting - b.Meeting
		}
		return a.Worker - b.Worker
	})
	var values []T
	e.unread = slices.DeleteFunc(e.unread, func(p post[T]) bool {
		due := p.Budget < e.budget || p.Budget == e.budget && (early || p.Meeting <= e.reached[e.worker])
		if due {
			values = append(values, p.Value)
		}
		return due
	})
	return values
}
