package optimise

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/school/repair"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

// Nobody is left out for the sake of the aim. First, the runs that must may give up margins, at a price. If that is not
// enough, the search goes on in the stretched town, which keeps nothing but the rules.

// effort says how far that has gone. It only rises. The lead decides, and tells the others.
type effort int

const (
	asAimed effort = iota
	stretched
	// asAimedAgain is for when stretching served nobody more.
	asAimedAgain
)

const (
	// These are the parts of the budget after which margins give way, second runs are offered, the town is stretched,
	// and that must have paid.
	giveWayFrom, secondRunsFrom, stretchFrom, payBy = 0.2, 0.35, 0.7, 0.9
	// With more than grossShare of the pupils left out, the first three come sooner by grossHaste.
	grossShare, grossHaste = 0.08, 4
	// mostForRepair is how many pupils may be left to the last repair, which gives way only where it seats them.
	mostForRepair = 12
)

// stance is all of a planner that depends on its town.
type stance struct {
	town        *rules.Town
	repairer    *repair.Repairer
	groups, own []*group
	board       *board
	// origin is the plan that the planner began from, if it did.
	origin origin
}

func (s *stance) leftOut() int64 { return s.board.chainer.Schedule().UnservedHeads }

func (s *stance) haste() float64 {
	if float64(s.leftOut()) > grossShare*float64(len(s.town.Pupils)) {
		return grossHaste
	}
	return 1
}

// isDue reports whether the search has tried for long enough to serve everyone without the step that is taken from a part of the budget.
func isDue(p *Planner, now, from float64) bool {
	return !p.town.IsCareful() || now*p.haste() >= from
}

func (g *group) hasGivenWay() bool {
	return slices.ContainsFunc(g.stages, func(s *stage) bool {
		return slices.ContainsFunc(s.trips, func(t trip) bool { return t.LacksS > 0 })
	})
}

// reconsiderEffort is for groups that share the buses. One that is alone does so when it has tried all else.
func (p *Planner) reconsiderEffort() {
	now := p.meter.Fraction()
	if p.effort == asAimed && now*p.haste() >= stretchFrom && now < payBy || p.effort == stretched && now >= payBy {
		p.changeEffort()
	}
}

// changeEffort takes the next step if pupils are left out and that may help, and reports whether it did.
func (p *Planner) changeEffort() bool {
	switch leftOut := p.leftOut(); {
	case !edition.Full || !p.isLead() || leftOut <= p.repairable:
		return false
	case p.effort == stretched && p.best() == p.aside:
	case p.effort != asAimed || !p.town.IsCareful():
		return false
	case leftOut <= mostForRepair:
		if made := p.planOf(&p.stance, true); len(repair.New(p.town.ForAim(model.AimStretched)).Servable(made)) == 0 {
			p.final, p.repairable = made, leftOut
			return false
		}
	}
	p.adoptEffort(p.effort + 1)
	return true
}

// best gives the stance that keeps to the aim, unless the stretched one serves more.
func (p *Planner) best() *stance {
	if p.aside == nil {
		return &p.stance
	}
	aimed, other := p.stanceOf(false), p.stanceOf(true)
	if aimed.leftOut() <= other.leftOut() {
		return aimed
	}
	return other
}

// stanceOf gives the stance that another worker's news is for.
func (p *Planner) stanceOf(isStretched bool) *stance {
	if p.aside != nil && p.town.IsStretched() != isStretched {
		return p.aside
	}
	return &p.stance
}

func (p *Planner) adoptEffort(next effort) {
	was := p.stance
	p.effort, p.turn, p.agenda.isOver, p.agenda.offered = next, nil, false, 0
	if next == asAimedAgain {
		p.stance, p.aside = *cmp.Or(p.aside, &was), &was
		return
	}
	town := p.town.ForAim(model.AimStretched)
	if p.stance, p.aside = (stance{town: town, repairer: repair.New(town)}), &was; was.origin != nil {
		p.origin = was.origin.in(town, p.repairer)
	}
	p.setUp()
	for _, g := range p.own {
		g.prepare()
	}
	// The runs so far are close enough to what they are in the stretched town to start from.
	for group, number := range was.board.chainer.Schedule().Routings[:len(p.groups)] {
		if number != none {
			p.board.add(was.board.routings[group][number])
		}
	}
}
