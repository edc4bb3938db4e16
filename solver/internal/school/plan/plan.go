// Package plan is the one school plan: buses' days, made of runs, made of calls at stops. What a search
// finds, what is read from a file, what is changed by hand and what is repaired are all this value. One
// function times a run, and says by how much it breaks which rule.
//
// Days and runs are replaced and never changed, so plans share them, and only what is new is timed again.
package plan

import (
	"slices"

	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/model"
)

const none = rules.None

// Plan is who rides which bus, from where and in what order. Times and lines follow from that.
type Plan struct {
	*rules.Town
	// Days has one for each bus of the fleet, in its order, and then those of buses that the fleet lacks.
	Days  []*Day
	Locks model.Locks
	// Reasons say why pupils miss a journey, as far as that is known. Plans share it, so it is only replaced.
	Reasons map[int32]model.Message

	// The highest numbers in the ids of runs and stops so far.
	lastRun, lastStop int
	written           *model.Plan
}

// New gives a plan in which no bus has work.
func New(town *rules.Town) *Plan {
	p := &Plan{Town: town}
	for i, spec := range town.Specs {
		p.AddBus(town.Buses[i].ID, spec)
	}
	return p
}

// AddBus gives the plan a further bus, with an empty day.
func (p *Plan) AddBus(id string, spec rules.Spec) *Day {
	day := &Day{Bus: id, Spec: spec, Index: len(p.Days), town: p.Town}
	p.Days = append(p.Days, day)
	return day
}

// Fork gives a copy to make changes to.
func (p *Plan) Fork() *Plan {
	twin := *p
	twin.Days, twin.written = slices.Clone(p.Days), nil
	return &twin
}

// DayOf gives a bus's day, or nil if neither the fleet nor the plan has such a bus.
func (p *Plan) DayOf(bus string) *Day {
	if index, known := p.BusOf[bus]; known {
		return p.Days[index]
	}
	if index := slices.IndexFunc(p.Days, func(d *Day) bool { return d.Bus == bus }); index != none {
		return p.Days[index]
	}
	return nil
}

// EnsureDay is DayOf for a bus that a file names, whether or not the fleet has it.
func (p *Plan) EnsureDay(bus string) *Day {
	if day := p.DayOf(bus); day != nil {
		return day
	}
	return p.AddBus(bus, rules.Stranger)
}

// Put makes a day its bus's, and settles the headings of its calls.
func (p *Plan) Put(day *Day) {
	for i, run := range day.Timed().Runs {
		day.Runs[i] = &run.Run
	}
	p.Days[day.Index], p.written = day, nil
}

// Slot is a run in its day.
type Slot struct {
	Day   *Day
	Index int
}

// Run gives the slot's run.
func (s Slot) Run() *Run { return s.Day.Runs[s.Index] }

// With gives the day with another run in the slot. An empty run is left out.
func (s Slot) With(run *Run) *Day {
	runs := slices.Clone(s.Day.Runs)
	runs[s.Index] = run
	return s.Day.Driving(slices.DeleteFunc(runs, (*Run).IsEmpty)...)
}

// Without gives the day with some journeys taken off the slot's run.
func (s Slot) Without(ids ...rules.JourneyID) *Day {
	return s.With(s.Run().Without(func(r Rider) bool { return slices.Contains(ids, r.Journey) }))
}

// Slots yields every run.
func (p *Plan) Slots(yield func(Slot) bool) {
	for _, day := range p.Days {
		for i := range day.Runs {
			if !yield(Slot{day, i}) {
				return
			}
		}
	}
}

// FindRun looks a run up by its id.
func (p *Plan) FindRun(id string) (Slot, bool) {
	for s := range p.Slots {
		if s.Run().ID == id {
			return s, true
		}
	}
	return Slot{}, false
}

// Find gives the run and the call of the first rider for a bell who is wanted. The call is nil if there is none.
func (p *Plan) Find(bell rules.Bell, wanted func(Rider) bool) (Slot, *Call) {
	for s := range p.Slots {
		if !slices.Contains(s.Run().Bells, bell) {
			continue
		}
		for at, r := range s.Run().Riders {
			if wanted(r) {
				return s, at
			}
		}
	}
	return Slot{}, nil
}

// SeatOf gives the run and the call of a journey. The call is nil if it has no seat.
func (p *Plan) SeatOf(id rules.JourneyID) (Slot, *Call) {
	return p.Find(p.Journeys[id].Bell, func(r Rider) bool { return r.Journey == id })
}

// Lift takes journeys off their runs.
func (p *Plan) Lift(ids ...rules.JourneyID) {
	for _, id := range ids {
		if s, at := p.SeatOf(id); at != nil {
			p.Put(s.Without(ids...))
		}
	}
}

// Roll marks the journeys that have a seat.
type Roll []bool

// Roll calls the roll.
func (p *Plan) Roll() Roll {
	seated := make(Roll, len(p.Journeys))
	for s := range p.Slots {
		for _, r := range s.Run().Riders {
			seated[r.Journey] = true
		}
	}
	return seated
}

// Missing gives those of the journeys that have no seat.
func (r Roll) Missing(ids []rules.JourneyID) (missing []rules.JourneyID) {
	for _, id := range ids {
		if !r[id] {
			missing = append(missing, id)
		}
	}
	return missing
}

// IsSound reports whether the plan breaks no rule and leaves nobody waiting, so that repair has nothing to do.
func (p *Plan) IsSound() bool { return len(p.Waiting()) == 0 && len(p.Violations()) == 0 }

// Waiting lists the pupils who miss a journey that could be planned, walkers aside.
func (p *Plan) Waiting() (pupils []int32) {
	roll := p.Roll()
	for pupil := range int32(len(p.Pupils)) {
		if _, walks := p.walkerM(pupil, roll); !walks && len(roll.Missing(p.JourneysOf(pupil))) > 0 {
			pupils = append(pupils, pupil)
		}
	}
	return pupils
}

// walkerM gives the way to school of a pupil in the walk zone who rides no bus.
func (p *Plan) walkerM(pupil int32, roll Roll) (metres float64, walks bool) {
	if ids := p.JourneysOf(pupil); len(ids) == 0 || slices.ContainsFunc(ids, func(id rules.JourneyID) bool { return roll[id] }) {
		return 0, false
	}
	return p.WalkToSchool(pupil)
}

// BusOfJourneys gives the index of the day that has each journey, or None.
func (p *Plan) BusOfJourneys() []int {
	buses := slices.Repeat([]int{none}, len(p.Journeys))
	for s := range p.Slots {
		for _, r := range s.Run().Riders {
			buses[r.Journey] = s.Day.Index
		}
	}
	return buses
}

// isParted reports whether a journey and its mate are on different buses.
func (p *Plan) isParted(id rules.JourneyID, busOf []int) bool {
	mate, rides := p.Mate(id)
	return rides && busOf[id] != none && busOf[mate] != none && busOf[id] != busOf[mate]
}

// Cost is what the search and repair minimise: buses, driving, pupils' rides and walks, and what the aim puts a price on.
func (p *Plan) Cost() (cost int64) {
	for _, day := range p.Days {
		cost += day.Timed().Cost
	}
	if p.PairsJourneys() {
		busOf := p.BusOfJourneys()
		for id := range rules.JourneyID(len(busOf)) {
			if p.Journeys[id].Outbound && p.isParted(id, busOf) {
				cost += p.Prices.OtherBus
			}
		}
	}
	return cost
}
