package crew

import "time"

// Slice is how long a member works in one step.
const Slice = 40 * time.Millisecond

// Meter tells how much of a budget is spent.
type Meter struct {
	budget     Budget
	iterations int64
	reserve    time.Duration
	stopped    bool
}

// NewMeter starts to measure a budget.
func NewMeter(budget Budget) Meter { return Meter{budget: budget} }

// Count adds iterations to those made.
func (m *Meter) Count(iterations int64) { m.iterations += iterations }

// Stop spends what is left.
func (m *Meter) Stop() { m.stopped = true }

// Stopped reports whether Stop was called.
func (m *Meter) Stopped() bool { return m.stopped }

// Reserve keeps time back from a budget in seconds, for what must follow the search.
func (m *Meter) Reserve(d time.Duration) { m.reserve = d }

// Repeatable reports whether the budget is in iterations, so that no decision may depend on time.
func (m *Meter) Repeatable() bool { return m.budget.Iterations > 0 }

// Fraction is the part of the budget that is spent, from 0 to 1.
func (m *Meter) Fraction() float64 {
	if m.stopped {
		return 1
	}
	if m.Repeatable() {
		return min(1, float64(m.iterations)/float64(m.budget.Iterations))
	}
	seconds := m.budget.Seconds - m.reserve.Seconds()
	if seconds <= 0 {
		return 1
	}
	return min(1, m.budget.Started.Age().Seconds()/seconds)
}

// Span is a part of a budget, between two of its fractions.
type Span struct{ From, To float64 }

// Progress maps a fraction of the budget to a fraction of the span.
func (s Span) Progress(fraction float64) float64 {
	if fraction >= s.To {
		return 1
	}
	return max(0, (fraction-s.From)/(s.To-s.From))
}

// AllowsOvertime reports whether work that follows the search, and that the user cannot stop, may go on after so long.
func (m *Meter) AllowsOvertime(spent time.Duration) bool {
	const afterStop, least, shareOfBudget = 2 * time.Second, 10 * time.Second, 1.0 / 3
	if m.stopped {
		return spent < afterStop
	}
	return m.Repeatable() || spent < least || spent.Seconds() < shareOfBudget*m.budget.Seconds
}
