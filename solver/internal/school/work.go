package school

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Judge lists the rules that a plan breaks.
type Judge func(*model.Plan) []model.Fault

// workshop is what the working plans of one district share.
type workshop struct {
	*town
	judge Judge
	// pupilOf has only the pupils whose records can be planned.
	pupilOf map[string]int32
	busOf   map[string]int
	legs    recent[legKey, foundLeg]
}

// Working is a plan that is open for changes. Each change gives a new one, which shares the days
// that it leaves alone, so only the buses that change are routed and timed again.
type Working struct {
	*workshop
	days  []*busDay
	locks model.Locks
	// walkers has the metres to school, and reasons why pupils are unserved, as far as that is known.
	walkers map[int32]float64
	reasons map[int32]model.Message
	// The highest numbers in the ids of runs and stops so far.
	lastRun, lastStop int

	plan   *model.Plan
	faults []model.Fault
	judged bool
}

func newWorking(district *locality.District, network *streets.Network, judge Judge) *Working {
	shop := &workshop{town: newTown(district, network), judge: judge, pupilOf: map[string]int32{}, busOf: map[string]int{}}
	for i := range slices.Backward(district.Pupils) {
		if pupil := &district.Pupils[i]; pupil.Excluded == nil {
			shop.pupilOf[pupil.ID] = int32(i)
		}
	}
	for i := range district.Buses {
		shop.busOf[district.Buses[i].ID] = i
	}
	return &Working{workshop: shop, walkers: map[int32]float64{}, reasons: map[int32]model.Message{}}
}

// Opening says how to open a plan.
type Opening struct {
	// Retime redraws the plan for the district, keeping buses and order.
	Retime bool
	// RemovedStops are the ids of stops that the user has removed. Other unknown ids may be
	// those that another program gave to its stops.
	RemovedStops []string
}

// Open takes any plan, and does not change it. The message says why a plan cannot be opened.
func Open(district *locality.District, network *streets.Network, judge Judge, plan *model.Plan, how Opening) (*Working, *model.Message) {
	w := newWorking(district, network, judge)
	if refusal := w.read(plan); refusal != nil {
		return nil, refusal
	}
	w.locks = plan.Locks
	w.countIDs(plan)
	if how.Retime {
		w.retime(how.RemovedStops)
		return w.assemble(), nil
	}
	w.plan = new(*plan)
	w.plan.Summary = totals.Summarise(district, plan)
	return w, nil
}

// Plan gives the plan, which the caller must not change.
func (w *Working) Plan() *model.Plan { return w.plan }

// Faults gives the rules that the plan breaks.
func (w *Working) Faults() []model.Fault {
	if !w.judged {
		w.faults, w.judged = w.judge(w.plan), true
	}
	return w.faults
}

// fork gives a copy to make changes to, and then to assemble.
func (w *Working) fork() *Working {
	twin := *w
	twin.days, twin.reasons = slices.Clone(w.days), maps.Clone(w.reasons)
	twin.plan, twin.faults, twin.judged = nil, nil, false
	return &twin
}

// dayOf gives an empty day for a bus that is not in use.
func (w *Working) dayOf(bus string) *busDay {
	if index := slices.IndexFunc(w.days, func(d *busDay) bool { return d.bus == bus }); index != none {
		return w.days[index]
	}
	return &busDay{bus: bus}
}

func (w *Working) put(day *busDay) {
	if index := slices.Index(w.days, w.dayOf(day.bus)); index != none {
		w.days[index] = day
	} else {
		w.days = append(w.days, day)
	}
}

// slot is a course in its day.
type slot struct {
	day   *busDay
	index int
}

func (s slot) course() *course { return s.day.courses[s.index] }

func (w *Working) slots(yield func(slot) bool) {
	for _, day := range w.days {
		for i := range day.courses {
			if !yield(slot{day, i}) {
				return
			}
		}
	}
}

func (w *Working) find(wanted func(*course) bool) (slot, bool) {
	for s := range w.slots {
		if wanted(s.course()) {
			return s, true
		}
	}
	return slot{}, false
}

// seats gives the call of every ride.
func (w *Working) seats() map[ride]*call {
	seats := make(map[ride]*call, 2*len(w.Pupils))
	for s := range w.slots {
		for at, r := range s.course().riders {
			seats[r.ride] = at
		}
	}
	return seats
}

// lift takes riders off their runs.
func (w *Working) lift(riders ...rider) {
	leaves := func(r rider) bool {
		return slices.ContainsFunc(riders, func(other rider) bool { return other.ride == r.ride })
	}
	for {
		s, found := w.find(func(c *course) bool { return c.carries(leaves) })
		if !found {
			return
		}
		w.put(s.day.with(s.index, s.course().without(leaves)))
	}
}

func (w *Working) visits(place string) bool {
	_, found := w.find(func(c *course) bool {
		return slices.ContainsFunc(c.calls, func(at call) bool { return at.place == place })
	})
	return found
}

func (w *Working) run(id string) (slot, bool) {
	return w.find(func(c *course) bool { return c.id == id })
}

func (w *Working) hasRun(id string) bool {
	_, found := w.run(id)
	return found
}

func (w *workshop) hasBus(id string) bool {
	index, known := w.busOf[id]
	return known && w.specs[index].isUsable()
}
