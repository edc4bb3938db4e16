package solve

import (
	"time"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/instances/instance"
)

// showEvery is the least time between live results.
const showEvery = 250 * time.Millisecond

// router solves an instance that is a single routing problem. Every worker searches all of it
// with a seed of its own, and at each meeting they go on from the best.
type router struct {
	in       *instance.Instance
	options  crew.Options
	meter    crew.Meter
	exchange *crew.Exchange[*search.Solution]

	translation translation
	search      *search.Search
	span        crew.Span
	meetings    int
	shown       *search.Solution
	shownAt     time.Time
}

func newRouter(in *instance.Instance, options crew.Options) *router {
	return &router{in: in, options: options, meter: crew.NewMeter(options.Budget), exchange: crew.NewExchange[*search.Solution](options)}
}

func (r *router) Step(inbox [][]byte) (crew.Status, error) {
	if err := r.exchange.Receive(inbox); err != nil {
		return crew.Status{}, err
	}
	if r.search == nil {
		r.translation = translate(r.in)
		r.search = search.New(r.translation.problem, r.options.Seed<<8+uint64(r.options.Worker), nil)
		r.span = crew.Span{From: r.meter.Fraction(), To: 1}
	}
	status := crew.Status{Phase: crew.PhaseSearching}
	for end := time.Now().Add(crew.Slice); !r.exchange.HasLeft() && !status.Waiting && time.Now().Before(end); {
		status.Waiting = !r.advance()
	}
	if r.exchange.HasLeft() {
		status.Phase, status.Done = crew.PhaseFinishing, r.options.Worker > 0 || r.exchange.Quorate()
		if status.Waiting = !status.Done; status.Done {
			r.takeBetter(r.exchange.Read(false))
		}
	}
	if r.options.Worker == 0 && (status.Done || r.options.Live && time.Since(r.shownAt) > showEvery) {
		best := r.search.Best()
		status.Fresh, r.shown, r.shownAt = status.Done || best.Beats(r.shown), best, time.Now()
	}
	var err error
	status.Fraction, status.Iterations = r.meter.Fraction(), r.search.Iterations()
	status.News, err = r.exchange.News()
	return status, err
}

// advance searches a little. It returns false if it must wait for the other workers.
func (r *router) advance() bool {
	if r.meter.Repeatable() && !r.meter.Stopped() && !r.exchange.Quorate() {
		return false
	}
	r.takeBetter(r.exchange.Read(false))
	progress := r.span.Progress(r.meter.Fraction())
	switch {
	case progress >= 1:
		r.exchange.Leave(r.search.Best())
	case r.options.Workers > 1 && search.MeetingsBy(progress) > r.meetings:
		r.meetings++
		r.exchange.Meet(r.search.Best())
	default:
		r.meter.Count(r.search.Advance(progress))
	}
	return true
}

func (r *router) takeBetter(solutions []*search.Solution) {
	for _, solution := range solutions {
		r.search.Consider(solution)
	}
}

func (r *router) Stop() { r.meter.Stop() }

func (r *router) Extend(budget crew.Budget) {
	r.meter, r.span, r.meetings = crew.NewMeter(budget), crew.Span{To: 1}, 0
	r.exchange.Reopen()
	if r.search != nil {
		r.search.Adopt(r.search.Best())
		r.search.Restart(true)
	}
}

func (r *router) Solution() *instance.Solution {
	if r.shown == nil {
		return nil
	}
	return r.translation.solution(r.in, r.shown)
}
