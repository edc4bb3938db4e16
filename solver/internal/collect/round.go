package collect

import (
	"slices"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

// unloading is the Task of a visit to a dump.
const unloading = -1

// visit is a task done in one of its ways, or an unloading at the dump that Way names.
type visit struct {
	Task int32 `json:"t"`
	Way  int32 `json:"w,omitempty"`
}

// round is the day of a truck of some kind. With a load limit its last visit is to a dump.
type round struct {
	Kind   int32   `json:"kind"`
	Visits []visit `json:"visits"`
	// Metres and Seconds are set by measure.
	Metres  int64 `json:"metres"`
	Seconds int64 `json:"seconds"`
	// truck is the name that it has in a plan that is being changed.
	truck  string
	locked bool
}

func (r *round) tasks() (tasks []int32) {
	for _, v := range r.Visits {
		if v.Task != unloading {
			tasks = append(tasks, v.Task)
		}
	}
	return tasks
}

// order gives the visits to tasks.
func (r *round) order() []visit {
	return slices.DeleteFunc(slices.Clone(r.Visits), func(v visit) bool { return v.Task == unloading })
}

// ends gives where a visit begins and ends.
func (w *Work) ends(v visit) (start, end streets.Position) {
	if v.Task == unloading {
		return w.tips[v.Way], w.tips[v.Way]
	}
	way := &w.chores[v.Task].ways[v.Way]
	return way.start, way.end
}

// service gives the metres and seconds of a visit itself.
func (w *Work) service(v visit) (metres, seconds int32) {
	if v.Task == unloading {
		return 0, int32(w.Dumps[v.Way].UnloadS)
	}
	c := &w.chores[v.Task]
	return int32(c.to.AlongM - c.from.AlongM + 0.5), int32(w.Tasks[v.Task].ServiceS)
}

type drive struct {
	from, to streets.Position
	loaded   bool
}

type effort struct{ metres, seconds int32 }

func (w *Work) effortOf(d drive) effort {
	const mostRemembered = 200_000
	e, known := w.efforts[d]
	if !known {
		if len(w.efforts) > mostRemembered {
			clear(w.efforts)
		}
		leg, _ := w.router(d.loaded).Path(d.from, d.to)
		e = effort{leg.Metres, leg.Seconds}
		w.efforts[d] = e
	}
	return e
}

// driveTo gives the drive to a round's visit, or with an index past the last, home.
func (w *Work) driveTo(r *round, index int) drive {
	d := drive{from: w.garages[r.Kind], to: w.garages[r.Kind]}
	if index > 0 {
		_, d.from = w.ends(r.Visits[index-1])
		d.loaded = r.Visits[index-1].Task != unloading
	}
	if index < len(r.Visits) {
		d.to, _ = w.ends(r.Visits[index])
	}
	return d
}

func (w *Work) measure(r *round) {
	r.Metres, r.Seconds = 0, 0
	for i := range len(r.Visits) + 1 {
		e := w.effortOf(w.driveTo(r, i))
		r.Metres, r.Seconds = r.Metres+int64(e.metres), r.Seconds+int64(e.seconds)
	}
	for _, v := range r.Visits {
		metres, seconds := w.service(v)
		r.Metres, r.Seconds = r.Metres+int64(metres), r.Seconds+int64(seconds)
	}
}

// costUnits are in one unit of the currency.
const costUnits = 100_000

// tariff is what a kind of truck costs for a day, a metre and a second.
type tariff struct{ day, metre, second int64 }

func (w *Work) tariff(kind int32) tariff {
	truck := &w.Trucks[kind]
	return tariff{int64(truck.CostPerDay * costUnits), max(1, int64(truck.CostPerKm*(costUnits/1000))), int64(w.costPerHour() * costUnits / 3600)}
}

func (t tariff) of(e effort) int64 { return t.metre*int64(e.metres) + t.second*int64(e.seconds) }

func (w *Work) cost(rounds ...round) (total int64) {
	for _, r := range rounds {
		t := w.tariff(r.Kind)
		total += t.day + t.metre*r.Metres + t.second*r.Seconds
	}
	return total
}

// tripKgs gives the load of each trip.
func (w *Work) tripKgs(r *round) (kgs []int32) {
	var kg int32
	for _, v := range r.Visits {
		if v.Task == unloading {
			kgs, kg = append(kgs, kg), 0
		} else {
			kg += w.chores[v.Task].kg
		}
	}
	return kgs
}

// unloadAlong makes a measured round of tasks in their order. It unloads when the truck is full or,
// with a number of trips, as near as it can to equal shares of the load.
func (w *Work) unloadAlong(kind int32, order []visit, trips int) round {
	r := round{Kind: kind}
	var aboardKg, restKg int64
	for _, v := range order {
		restKg += int64(w.chores[v.Task].kg)
	}
	for i, v := range order {
		kg := int64(w.chores[v.Task].kg)
		if i > 0 && (aboardKg+kg > int64(w.capacityKg(kind)) || trips > 1 && (2*aboardKg+kg)*int64(trips) > 2*restKg) {
			r.Visits = append(r.Visits, visit{Task: unloading})
			restKg, aboardKg, trips = restKg-aboardKg, 0, trips-1
		}
		r.Visits, aboardKg = append(r.Visits, v), aboardKg+kg
	}
	if w.Rules.LoadLimit {
		r.Visits = append(r.Visits, visit{Task: unloading})
	}
	for i, v := range r.Visits {
		if v.Task == unloading {
			w.chooseWay(&r, i)
		}
	}
	w.turnHalts(&r)
	w.measure(&r)
	return r
}

// evenly is unloadAlong with equal loads, in as few trips as that takes.
func (w *Work) evenly(kind int32, order []visit) round {
	r := w.unloadAlong(kind, order, 0)
	for trips := len(w.tripKgs(&r)); trips > 1; trips++ {
		if r = w.unloadAlong(kind, order, trips); len(w.tripKgs(&r)) <= trips {
			break
		}
	}
	return r
}

// chooseWay gives a visit the way, or the dump, that costs least between its neighbours.
func (w *Work) chooseWay(r *round, index int) {
	v, t := &r.Visits[index], w.tariff(r.Kind)
	ways := len(w.Dumps)
	if v.Task != unloading {
		ways = len(w.chores[v.Task].ways)
	}
	costs := make([]int64, ways)
	for way := range costs {
		v.Way = int32(way)
		metres, seconds := w.service(*v)
		costs[way] = t.of(w.effortOf(w.driveTo(r, index))) + t.of(effort{metres, seconds}) + t.of(w.effortOf(w.driveTo(r, index+1)))
	}
	v.Way = int32(slices.Index(costs, slices.Min(costs)))
}

// turnHalts gives each series of halts the directions that cost least together.
func (w *Work) turnHalts(r *round) {
	w.turn(r, func(t *model.Task) bool { return t.Kind != model.TaskStreet })
}

// turn does so for any tasks that may turn.
func (w *Work) turn(r *round, mayTurn func(*model.Task) bool) {
	type choice struct {
		cost int64
		ways []int32
	}
	isHalt := func(i int) bool {
		return i < len(r.Visits) && r.Visits[i].Task != unloading && mayTurn(&w.Tasks[r.Visits[i].Task])
	}
	// extend gives the cheapest of the choices for the halts before a visit, with the drive to it.
	extend := func(choices []choice, i int) (best choice) {
		for k, c := range choices {
			if len(c.ways) > 0 {
				r.Visits[i-1].Way = c.ways[len(c.ways)-1]
			}
			if c.cost += w.tariff(r.Kind).of(w.effortOf(w.driveTo(r, i))); k == 0 || c.cost < best.cost {
				best = c
			}
		}
		return best
	}
	for i := 0; i < len(r.Visits); i++ {
		first, choices := i, []choice{{}}
		for ; isHalt(i); i++ {
			var next []choice
			for way := range int32(len(w.chores[r.Visits[i].Task].ways)) {
				r.Visits[i].Way = way
				c := extend(choices, i)
				next = append(next, choice{c.cost, append(slices.Clip(c.ways), way)})
			}
			choices = next
		}
		if i > first {
			for k, way := range extend(choices, i).ways {
				r.Visits[first+k].Way = way
			}
		}
	}
}
