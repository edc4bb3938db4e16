package optimise

import (
	"slices"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/school/rules"
)

const (
	// hastyIterations is the length of the cooling that makes a fresh start presentable.
	hastyIterations = 4 * search.Batch
	// mostOpenings bounds the different buses that one search chooses among.
	mostOpenings = 16
)

// turn is a stretch of the budget that is spent on one group, stage after stage.
type turn struct {
	planner *Planner
	group   *group
	span    crew.Span
	// chained is set if the buses on offer are the gaps in the other groups' days.
	chained bool
	// secondRuns is set if a bus may also make a short run within a school's window.
	secondRuns bool
	warm       bool
	// isShort is set once pupils are left out for want of buses, not of time to search. Stops may then be split at once.
	isShort bool
	// givesWay is set if margins may be given up, at a price.
	givesWay bool
	claim    *claim
	loan     *loan
	// mustBeatLeftOut, if not 0, is how many were left out with one run fewer on offer.
	mustBeatLeftOut int64

	stage     int
	stageSpan crew.Span
	attempt   *attempt
	meetings  int
	// openings are those of each stage, where the buses must be the same in all.
	openings [][]days.Opening
}

// advance searches a little. It returns false when the turn is over.
func (t *turn) advance() bool {
	p := t.planner
	if t.stage == len(t.group.stages) {
		return false
	}
	if t.attempt == nil {
		t.tighten(t.stage)
		t.attempt, t.meetings = t.begin(t.stage, t.group.stages[t.stage].relaxed), 0
		t.attempt.search.Restart(t.warm || t.stage > 0)
		now := p.meter.Fraction()
		t.stageSpan = crew.Span{From: now, To: now + float64((t.span.To-now)*t.share())}
		return true
	}
	progress := t.stageSpan.Progress(p.meter.Fraction())
	if least := p.agenda.leastIterations(t); least > 0 {
		progress = min(progress, float64(t.attempt.iterations)/least)
	}
	switch {
	case progress >= 1:
		t.conclude(t.attempt, t.stage)
		t.stage, t.attempt = t.stage+1, nil
	case p.isShared() && t.stage == 0 && search.MeetingsBy(progress) > t.meetings:
		t.meetings++
		p.exchange.Meet(news{Draft: t.attempt.search.Best(), Form: t.form(), Effort: p.effort})
	default:
		done := t.attempt.search.Advance(progress)
		t.attempt.iterations, t.group.iterations = t.attempt.iterations+done, t.group.iterations+done
		p.count(done)
	}
	return true
}

// form says which problem a turn's first stage is, as far as workers may differ in that.
type form struct {
	Bell       rules.Bell `json:"bell"`
	Relaxed    bool       `json:"relaxed"`
	SecondRuns bool       `json:"second_runs"`
	ExtraRuns  int        `json:"extra_runs"`
	Stretched  bool       `json:"stretched"`
	GivesWay   bool       `json:"gives_way"`
}

func (t *turn) form() form {
	return form{t.attempt.stage.bells[0], t.attempt.relaxed, t.secondRuns, t.group.extraRuns, t.group.IsStretched(), t.givesWay}
}

// share gives the current stage's part of the time that is left.
func (t *turn) share() float64 {
	weight := func(index int) (w float64) {
		for _, j := range t.group.stages[index].bells {
			if j.Outbound && index > 0 && (!t.isShort || !t.group.PairsJourneys()) {
				w += t.group.followerShare()
			} else {
				w++
			}
		}
		return w
	}
	total := 0.0
	for index := t.stage; index < len(t.group.stages); index++ {
		total += weight(index)
	}
	return weight(t.stage) / total
}

// followerShare is the time for a stage that starts from an earlier one's stops and routes, as a part of the
// time that it would get otherwise. One that also keeps to their buses has little left to choose.
func (g *group) followerShare() float64 {
	if g.PairsJourneys() {
		return 0.2
	}
	return 0.5
}

func (t *turn) begin(index int, relaxed bool) *attempt {
	p, g := t.planner, t.group
	openings := t.openingsFor(index)
	if t.claim != nil {
		openings = g.leavingRoom(g.stages[index], openings, t.claim)
	}
	if openings = g.withExtraRuns(g.stages[index], openings, p.board.ends); t.secondRuns {
		openings = append(openings, g.secondRuns(g.stages[index])...)
	}
	buses := g.supplyOf(index, openings)
	if t.givesWay {
		buses.margins = g.FirmMargins
	}
	for i := range buses.openings {
		if t.chained && !p.board.chainer.IsSettled() {
			buses.openings[i].FixedCost += g.Prices.Run
			buses.openings[i].TimeCost += g.Prices.BusyS
		}
	}
	if later := g.mirrorOf(index); later != none && t.openings != nil {
		buses.mirror, buses.later = g.stages[later], t.openings[later]
	}
	p.attempts++
	return g.attemptAt(index, buses, p.board.ends, relaxed || t.isShort, p.options.Seed<<32+uint64(p.options.Worker)<<24+p.attempts)
}

func (t *turn) openingsFor(index int) []days.Opening {
	g := t.group
	switch {
	case !t.chained:
		return g.wholeFleet()
	case !g.PairsJourneys():
		return t.openingsAt([]int32{g.busyAt(g.stages[index])})[0]
	case t.openings == nil:
		var moments []int32
		for _, s := range g.stages {
			moments = append(moments, g.busyAt(s))
		}
		t.openings = t.openingsAt(moments)
	}
	return slices.Clone(t.openings[index])
}

func (t *turn) openingsAt(moments []int32) [][]days.Opening {
	openings := t.planner.board.chainer.Openings(t.group.index, moments, mostOpenings)
	if t.loan != nil {
		return t.loan.exchanged(openings, t.group.kinds)
	}
	return openings
}

// conclude keeps a stage's best routes. If they leave pupils behind, it tries whether splitting
// stops between buses, and varying them between journeys, serves more.
func (t *turn) conclude(a *attempt, index int) {
	unserved := a.keep()
	if unserved == 0 || a.relaxed {
		return
	}
	strict, loose := a.stage.trips, t.begin(index, true)
	loose.hasten(hastyIterations)
	if loose.keep() < unserved {
		a.stage.relaxed = !t.chained
	} else {
		a.stage.trips, a.stage.leftOut = strict, unserved
	}
}

// tighten tries whether a relaxed stage can do without, as haste alone may have made it so.
func (t *turn) tighten(index int) {
	s := t.group.stages[index]
	if !s.relaxed || t.isShort {
		return
	}
	strict := t.begin(index, false)
	strict.hasten(4 * hastyIterations)
	if strict.search.Best().UnservedHeads == 0 {
		strict.keep()
		s.relaxed = false
	}
}

// hurry routes the stages from the given one on in the least time, so that they agree with the
// earlier ones. Each gets the iterations, and up to hastyIterations while pupils are left out.
func (t *turn) hurry(from int, iterations int64) {
	for index := from; index < len(t.group.stages); index++ {
		a := t.begin(index, t.group.stages[index].relaxed)
		a.hasten(iterations)
		a.serveAll(hastyIterations - iterations)
		t.conclude(a, index)
	}
}

// snapshot brings all the group's trips in line with the search in progress, which may go on.
func (t *turn) snapshot() {
	from := t.stage
	if t.attempt != nil {
		t.conclude(t.attempt, t.stage)
		from++
	}
	t.hurry(from, hastyIterations)
}
