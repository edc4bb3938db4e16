package collect

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// plan draws and times rounds. why says why a task is in none of them.
func (w *Work) plan(rounds []round, why func(task int32) model.Message) *model.CollectionPlan {
	plan := &model.CollectionPlan{Rounds: []model.Round{}, Left: []model.LeftTask{}}
	done := make([]bool, len(w.Tasks))
	for i, r := range w.named(rounds) {
		plan.Rounds = append(plan.Rounds, w.draw(&r))
		for _, task := range rounds[i].tasks() {
			done[task] = true
		}
	}
	for task := range int32(len(w.Tasks)) {
		if !done[task] {
			plan.Left = append(plan.Left, model.LeftTask{Task: w.Tasks[task], Reason: why(task)})
		}
	}
	w.summarise(plan)
	return plan
}

// named gives each round that has no truck the first free one of its kind.
func (w *Work) named(rounds []round) []round {
	rounds = slices.Clone(rounds)
	taken := map[string]bool{}
	for _, r := range rounds {
		taken[r.truck] = true
	}
	for i := range rounds {
		r := &rounds[i]
		for number := 1; r.truck == ""; number++ {
			name := w.truckName(r.Kind, number)
			if w.trucks != nil && number <= len(w.trucks[r.Kind]) {
				name = w.trucks[r.Kind][number-1]
			} else if w.trucks != nil {
				name = w.truckName(r.Kind, number-len(w.trucks[r.Kind]))
			}
			if !taken[name] {
				r.truck, taken[name] = name, true
			}
		}
	}
	return rounds
}

// pen lists the stretches of a round.
type pen struct {
	*Work
	stretches []model.Stretch
	// drawn is the end of the last stretch. now may be later, by a turn that the next will include.
	drawn, now model.Clock
	aboard     model.Load
}

func (p *pen) put(s model.Stretch) {
	s.Start, s.End, s.Metres, p.drawn = p.drawn, p.now, toTheDecimetre(s.Metres), p.now
	p.stretches = append(p.stretches, s)
}

func (w *Work) draw(r *round) model.Round {
	truck := &w.Trucks[r.Kind]
	drawn := model.Round{Truck: r.truck, Zone: w.zone.ID, ZoneName: w.zone.Name, Days: w.zone.Days, Fleet: truck.ID, Garage: truck.Garage, CapacityKg: truck.CapacityKg}
	p := pen{Work: w, drawn: w.Rules.Start, now: w.Rules.Start}
	for i, v := range r.Visits {
		p.drive(w.driveTo(r, i))
		if p.visit(v); v.Task == unloading && i+1 < len(r.Visits) {
			drawn.Trips, p.stretches = append(drawn.Trips, model.RoundTrip{Stretches: p.stretches}), nil
		}
	}
	p.drive(w.driveTo(r, len(r.Visits)))
	drawn.Trips = append(drawn.Trips, model.RoundTrip{Stretches: p.stretches})
	return drawn
}

// drive shares the time of a drive's turns among its streets.
func (p *pen) drive(d drive) {
	if p.effortOf(d).metres == 0 {
		p.now += model.Clock(p.effortOf(d).seconds)
		return
	}
	passages, seconds, _ := p.router(d.loaded).Passages(d.from, d.to)
	var total, passed float64
	for _, passage := range passages {
		total += passage.Seconds
	}
	start := p.now
	for _, passage := range passages {
		passed += passage.Seconds
		p.now = start + model.Clock(math.Round(float64(seconds)*passed/total))
		p.put(model.Stretch{Action: model.StretchPass, Name: passage.Name, Line: passage.Line, Metres: passage.Metres})
	}
}

func (p *pen) visit(v visit) {
	_, seconds := p.service(v)
	at, _ := p.ends(v)
	p.now += model.Clock(seconds)
	s := model.Stretch{Line: orb.LineString{p.Network.Point(at.Spot)}}
	if v.Task == unloading {
		s.Action, s.Dump, s.Name, s.Load = model.StretchUnload, p.Dumps[v.Way].ID, p.Dumps[v.Way].Name, p.aboard
		p.aboard = model.Load{}
		p.put(s)
		return
	}
	task := &p.Tasks[v.Task]
	s.Action, s.Task, s.Name, s.Load, p.aboard = model.StretchPark, task.ID, task.Name, task.Load, p.aboard.Plus(task.Load)
	if s.Message = task.Message; task.Kind != model.TaskStreet {
		s.WalkM = task.Metres
	} else if s.Action, s.Side, s.Line, s.Metres = model.StretchCollect, task.Side, task.Lines[0], task.Metres; v.Way == 1 {
		s.Line = reversed(s.Line)
	}
	p.put(s)
}

// summarise works out a plan's totals and costs from its stretches.
func (w *Work) summarise(plan *model.CollectionPlan) {
	summary := model.CollectionSummary{Left: len(plan.Left), Exact: plan.Summary.Exact}
	var all tally
	var yields float64
	served := map[string]bool{}
	for i := range plan.Rounds {
		r, day := &plan.Rounds[i], tally{}
		for k := range r.Trips {
			var trip tally
			for _, s := range r.Trips[k].Stretches {
				trip.add(&s)
				day.add(&s)
				all.add(&s)
				served[s.Task] = true
			}
			r.Trips[k].Totals = trip.totals()
		}
		r.Totals = day.totals()
		summary.Trips, yields = summary.Trips+len(r.Trips), yields+r.Totals.TonnesPerKmHour
	}
	summary.RoundTotals = all.totals()
	w.price(plan.Rounds, &summary)
	summary.TonnesPerKmHour = ratio(yields, float64(len(plan.Rounds)))
	var kg, servedKg, seconds, servedS float64
	for i := range w.Tasks {
		task := &w.Tasks[i]
		if kg, seconds = kg+task.Load.Kg, seconds+float64(task.ServiceS); served[task.ID] {
			summary.Served, servedKg, servedS = summary.Served+1, servedKg+task.Load.Kg, servedS+float64(task.ServiceS)
		}
	}
	if summary.ServedShare = ratio(servedKg, kg); kg == 0 {
		summary.ServedShare = ratio(servedS, seconds)
	}
	if summary.Served < len(w.Tasks) {
		// What is left may weigh nothing, but the work is not all done.
		summary.ServedShare = min(summary.ServedShare, 0.9999)
	}
	plan.Summary = summary
}

func (w *Work) kindNamed(id string) int32 {
	return int32(slices.IndexFunc(w.Trucks, func(t model.Truck) bool { return t.ID == id }))
}

type tally struct {
	metres, collectM float64
	load             model.Load
	seconds          int
}

func (t *tally) add(s *model.Stretch) {
	t.metres, t.seconds = t.metres+s.Metres, t.seconds+int(s.End-s.Start)
	if s.Action == model.StretchCollect {
		t.collectM += s.Metres
	}
	if s.Action != model.StretchUnload {
		t.load = t.load.Plus(s.Load)
	}
}

func (t *tally) totals() model.RoundTotals {
	return model.RoundTotals{
		Km: math.Round(t.metres) / 1000, CollectKm: math.Round(t.collectM) / 1000, PassShare: ratio(t.metres-t.collectM, t.metres),
		Tonnes: t.load.Kg / 1000, LowTonnes: t.load.LowKg / 1000, HighTonnes: t.load.HighKg / 1000,
		Seconds: t.seconds, TonnesPerKmHour: ratio(t.load.Kg*3600, t.metres*float64(t.seconds)),
	}
}

// ratio has five decimals, and is 0 for a part of nothing.
func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return math.Round(part/whole*1e5) / 1e5
}
