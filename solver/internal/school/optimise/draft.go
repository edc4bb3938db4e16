package optimise

import (
	"example.com/schoolrun/solver/internal/engine/days"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
)

// draft gives a schedule as a plan of the town, which may differ from the board's in its bells.
func (b *board) draft(town *rules.Town, schedule days.Schedule) *plan.Plan {
	p, used, seated := plan.New(town), make([]int, len(b.kinds)), make(plan.Roll, len(town.Journeys))
	for _, day := range schedule.Days {
		var runs []*plan.Run
		for _, stint := range day.Stints {
			// A run that was handed over may hold a pupil of another group, which has since routed them too.
			run := b.trip(schedule, stint.RunID).Without(func(r plan.Rider) bool { return seated[r.Journey] }).Untimed()
			for i := range run.Calls {
				run.Calls[i].Riders = b.asLocked(run.Calls[i].Riders, seated)
			}
			if !run.IsEmpty() {
				runs = append(runs, run)
			}
		}
		p.Put(p.Days[b.kinds[day.Kind].buses[used[day.Kind]]].Driving(runs...))
		used[day.Kind]++
	}
	for bus := range p.Days {
		if b.isAway[bus] {
			p.Put(b.locked.Days[bus])
		}
	}
	return p
}

// asLocked marks riders as seated, and gives those who are locked the walks that they had.
func (b *board) asLocked(riders []plan.Rider, seated plan.Roll) (given []plan.Rider) {
	for _, r := range riders {
		if was, pinned := b.pins[r.Journey]; pinned {
			r = was.rider
		}
		given, seated[r.Journey] = append(given, r), true
	}
	return given
}
