package collect

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/model"
)

// Searcher is a member of a search whose lead gives rounds.
type Searcher interface {
	crew.Member
	// Plan gives the lead's latest plan, or nil before the first.
	Plan() *model.CollectionPlan
}

// NewSearcher prepares a search of work that has no fatal problem.
func NewSearcher(w *Work, options crew.Options) Searcher {
	if w.circuits == nil {
		return NewPlanner(w, options)
	}
	count := len(w.circuits)
	return &circuitsPlanner{work: w, options: options, allotment: w.newAllotment(), planners: make([]*Planner, count), inboxes: make([][][]byte, count)}
}

// circuitsPlanner makes a first plan of every circuit, which settles who has which trucks. Then it gives
// each circuit's planner in turn a part of the budget, by its number of tasks.
type circuitsPlanner struct {
	work    *Work
	options crew.Options
	// allotment is nil once the first plans are made.
	allotment *allotment
	planners  []*Planner
	// inboxes keep the news of members that are a circuit ahead.
	inboxes [][][]byte

	// keepsTrucks says that the search began from a plan, whose rounds keep their trucks.
	keepsTrucks bool

	current          int
	isBegun, stopped bool
	plan             *model.CollectionPlan
}

type circuitNews struct {
	Circuit int             `json:"circuit"`
	News    json.RawMessage `json:"news"`
}

// Step implements [crew.Member].
func (p *circuitsPlanner) Step(inbox [][]byte) (crew.Status, error) {
	for _, data := range inbox {
		var news circuitNews
		if json.Unmarshal(data, &news) != nil || news.Circuit < 0 || news.Circuit >= len(p.inboxes) {
			return crew.Status{}, fmt.Errorf("news from another worker of none of %d circuits", len(p.inboxes))
		}
		p.inboxes[news.Circuit] = append(p.inboxes[news.Circuit], news.News)
	}
	switch {
	case p.allotment != nil:
		for end := time.Now().Add(crew.Slice); p.allotment != nil && time.Now().Before(end); {
			p.prepare()
		}
		return crew.Status{Phase: crew.PhasePreparing, Fresh: p.allotment == nil && p.options.Live && p.options.Worker == 0}, nil
	case p.current == len(p.planners):
		return crew.Status{Phase: crew.PhaseFinishing, Fraction: 1, Iterations: p.iterations(), Done: true}, nil
	}
	return p.search()
}

// prepare goes on with the first plans.
func (p *circuitsPlanner) prepare() {
	switch i := p.allotment.next(); {
	case i < 0:
		p.allotment.dealSpares()
		p.allotment = nil
	case p.planners[i] == nil:
		p.planners[i] = NewPlanner(p.allotment.offer(), p.options)
	case p.planners[i].peeler != nil:
		p.planners[i].peel()
	default:
		p.allotment.settle(p.planners[i].rounds)
		p.planners[i].show(true)
	}
}

func (p *circuitsPlanner) search() (crew.Status, error) {
	planner, from, to := p.planners[p.current], p.shareBefore(p.current), p.shareBefore(p.current+1)
	if !p.isBegun {
		p.isBegun = true
		planner.Extend(p.budgetFor(from, to))
	}
	if p.stopped {
		planner.Stop()
	}
	status, err := planner.Step(p.inboxes[p.current])
	if p.inboxes[p.current] = nil; err == nil && status.News != nil {
		status.News, err = json.Marshal(circuitNews{p.current, status.News})
	}
	if status.Done {
		p.current, p.isBegun = p.current+1, false
	}
	if status.Fresh {
		p.plan = nil
	}
	if status.Done = p.current == len(p.planners); !status.Done {
		status.Phase = crew.PhaseSearching
	}
	status.Fresh = status.Fresh && (p.options.Live || status.Done)
	status.Fraction, status.Iterations = from+(to-from)*status.Fraction, p.iterations()
	return status, err
}

// shareBefore is the part of all tasks that lies in the circuits before one.
func (p *circuitsPlanner) shareBefore(circuit int) float64 {
	tasks := 0
	for _, c := range p.work.circuits[:circuit] {
		tasks += len(c.Tasks)
	}
	return float64(tasks) / float64(len(p.work.Tasks))
}

// budgetFor shares out the seconds that are left, so that none is lost when a circuit ends early.
func (p *circuitsPlanner) budgetFor(from, to float64) crew.Budget {
	whole := p.options.Budget
	if whole.Iterations > 0 {
		return crew.Budget{Iterations: 1 + int64(float64(whole.Iterations)*(to-from))}
	}
	return crew.Budget{Seconds: (whole.Seconds - whole.Started.Age().Seconds()) * (to - from) / (1 - from), Started: crew.Now()}
}

func (p *circuitsPlanner) iterations() (total int64) {
	for _, planner := range p.planners {
		total += planner.iterations
	}
	return total
}

// Plan implements [Searcher].
func (p *circuitsPlanner) Plan() *model.CollectionPlan {
	if p.plan == nil && p.allotment == nil && p.options.Worker == 0 {
		var parts []*model.CollectionPlan
		for _, planner := range p.planners {
			part := *planner.Plan()
			part.Rounds = slices.Clone(part.Rounds)
			parts = append(parts, &part)
		}
		if !p.keepsTrucks {
			p.work.shareTrucks(parts)
		}
		p.plan = p.work.joined(parts)
	}
	return p.plan
}

// Stop implements [crew.Member].
func (p *circuitsPlanner) Stop() { p.stopped = true }

// Extend implements [crew.Member].
func (p *circuitsPlanner) Extend(budget crew.Budget) {
	p.options.Budget, p.current, p.stopped = budget, 0, false
}
