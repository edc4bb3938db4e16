package solve

import (
	"time"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/instances/instance"
)

// park solves a ManySchools instance. Every worker searches all of it with a seed of its own, and
// the lead takes the best at the end.
type park struct {
	options  crew.Options
	meter    crew.Meter
	exchange *crew.Exchange[*instance.Solution]
	district *parkDistrict
	shown    *instance.Solution
}

func newPark(in *instance.Instance, options crew.Options) *park {
	return &park{
		options: options, meter: crew.NewMeter(options.Budget), exchange: crew.NewExchange[*instance.Solution](options),
		district: newParkDistrict(in, options.Seed<<8+uint64(options.Worker)),
	}
}

func (p *park) Step(inbox [][]byte) (crew.Status, error) {
	if err := p.exchange.Receive(inbox); err != nil {
		return crew.Status{}, err
	}
	for end := time.Now().Add(crew.Slice); !p.exchange.HasLeft() && time.Now().Before(end); {
		if p.district.isRouted() && p.meter.Fraction() >= 1 {
			p.exchange.Leave(p.district.solution())
		} else {
			p.meter.Count(p.district.advance())
		}
	}
	status := crew.Status{Phase: crew.PhaseSearching, Fraction: p.meter.Fraction(), Iterations: p.district.iterations}
	if p.exchange.HasLeft() {
		status.Phase, status.Done = crew.PhaseFinishing, p.options.Worker > 0 || p.exchange.Quorate()
		status.Waiting = !status.Done
	}
	if p.options.Worker == 0 && (status.Done || p.options.Live && p.district.isRouted()) {
		status.Fresh = p.show(p.district.solution()) || status.Done
	}
	if p.options.Worker == 0 && status.Done {
		for _, solution := range p.exchange.Read(false) {
			p.show(solution)
		}
	}
	var err error
	status.News, err = p.exchange.News()
	return status, err
}

// show takes a solution unless it has more buses, and reports whether it has fewer. Taking equals
// keeps the final result apart from when live ones were shown.
func (p *park) show(solution *instance.Solution) bool {
	fewer := p.shown == nil || len(solution.Buses) < len(p.shown.Buses)
	if fewer || len(solution.Buses) == len(p.shown.Buses) {
		p.shown = solution
	}
	return fewer
}

func (p *park) Stop() { p.meter.Stop() }

func (p *park) Extend(budget crew.Budget) {
	p.meter = crew.NewMeter(budget)
	p.exchange.Reopen()
}

func (p *park) Solution() *instance.Solution { return p.shown }
