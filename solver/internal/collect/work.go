// Package collect plans street-by-street collection rounds. Survey turns zones, marked streets and
// points into tasks. A first plan peels compact rounds off the area, each a postman tour cut into
// trips. The engine then improves a few neighbouring rounds at a time, with tables of their own, so
// that time and memory grow in line with the area.
package collect

import (
	"cmp"
	"hash/fnv"
	"math"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// yardM is the furthest that a truck stands from its garage or a dump.
const yardM = 500

// Work is what there is to do, and the streets and trucks to do it with. It is not safe for concurrent use.
type Work struct {
	// Collection has the standard trucks and dumps, if they are needed.
	*locality.Collection
	Tasks    []model.Task
	Problems []model.Problem
	// Network is driven at the speed of an empty truck.
	Network *streets.Network

	district  *locality.District
	blocks    []streets.Block
	junctions int
	// chores go with Tasks.
	chores        []chore
	garages, tips []streets.Position // by kind of truck, and by dump
	shiftS        int32
	efforts       map[drive]effort
	// These are made on first use.
	networks   map[float64]*streets.Network // by top speed
	builtGraph *graph

	// circuits is nil unless some zone is one.
	circuits []*Work
	// A circuit has the whole work as its parent, its zone, and the names of its trucks by kind.
	parent *Work
	zone   model.Zone
	trucks [][]string
	// pins has the tasks that a search must keep on their trucks.
	pins map[int32]bool
	// isWithoutTrucks says that other circuits have all that it may use.
	isWithoutTrucks bool
}

// chore is a task as the planner sees it.
type chore struct {
	from, to streets.Station
	ways     []way
	kg       int32
	// at is in the plane.
	at orb.Point
}

// way is one direction of doing a task.
type way struct {
	start, end streets.Position
	back       bool
}

// Survey finds the work. With a fatal problem among its own, it can be shown but not planned.
func Survey(d *locality.District, given *locality.Collection) *Work {
	c := *given
	c.Trucks, c.Dumps = slices.Clone(c.Trucks), slices.Clone(c.Dumps)
	w := &Work{Collection: &c, district: d, efforts: map[drive]effort{}, shiftS: int32(cmp.Or(c.Rules.ShiftMin*60, search.Unlimited/2))}
	w.supplyStandards()
	w.settleZoneTrucks()
	var yards []orb.Point
	for _, truck := range c.Trucks {
		yards = append(yards, truck.At)
	}
	for _, dump := range c.Dumps {
		yards = append(yards, dump.At)
	}
	w.Network = streets.BuildFor(d, w.driving(), yards)
	w.networks = map[float64]*streets.Network{}
	w.blocks, w.junctions = w.Network.Blocks()
	for _, truck := range c.Trucks {
		w.garages = append(w.garages, w.yard(truck.ID, truck.At, truck.Source, truck.Standard))
	}
	for _, dump := range c.Dumps {
		w.tips = append(w.tips, w.yard(cmp.Or(dump.Name, dump.ID), dump.At, dump.Source, dump.Standard))
	}
	w.findTasks()
	if len(w.Tasks) == 0 {
		w.fail(model.Source{}, "collect_no_work", nil)
	} else if !slices.ContainsFunc(w.available(), func(count int) bool { return count > 0 }) {
		w.fail(model.Source{}, "collect_no_trucks", nil)
	} else {
		w.excludeHeavy()
		w.findCircuits()
	}
	return w
}

func (w *Work) warn(at model.Source, code string, values model.Values) {
	w.Problems = append(w.Problems, model.Problem{Source: at, Message: model.Message{Code: code, Values: values}})
}

func (w *Work) fail(at model.Source, code string, values model.Values) {
	w.Problems = slices.Insert(w.Problems, 0, model.Problem{Source: at, Message: model.Message{Code: code, Values: values}, Fatal: true})
}

// supplyStandards gives trucks, garages and dumps where the user gave none.
func (w *Work) supplyStandards() {
	if len(w.Trucks) == 0 {
		w.Trucks = []model.Truck{{
			ID: "truck", Standard: true,
			CapacityKg: model.StandardTruckKg, CostPerDay: model.StandardTruckCostPerDay, CostPerKm: model.StandardTruckCostPerKm,
		}}
	}
	if !w.Rules.LoadLimit {
		w.Dumps = nil
	}
	supplyDumps := w.Rules.LoadLimit && len(w.Dumps) == 0
	for i := range w.Trucks {
		truck := &w.Trucks[i]
		if truck.At == (orb.Point{}) {
			truck.At = w.standardGarage()
		}
		if !w.Rules.LoadLimit {
			truck.CapacityKg = 0
		}
		if supplyDumps && !slices.ContainsFunc(w.Dumps, func(d model.Dump) bool { return d.At == truck.At }) {
			w.Dumps = append(w.Dumps, model.Dump{ID: truck.ID, Name: truck.Garage, At: truck.At, UnloadS: int(w.Rules.UnloadMin * 60), Standard: true})
		}
	}
}

// standardGarage is at the first dump, or else on the street nearest the middle of the work.
func (w *Work) standardGarage() orb.Point {
	if len(w.Dumps) > 0 {
		return w.Dumps[0].At
	}
	var work orb.MultiPoint
	for _, zone := range w.Zones {
		work = append(work, zone.Shape.Bound().Center())
	}
	for _, point := range w.Points {
		work = append(work, point.At)
	}
	for i := range w.district.Streets {
		if mark := w.Marks[i]; mark != nil && !mark.Skip {
			work = append(work, w.district.Streets[i].Line...)
		}
	}
	n := streets.BuildFor(w.district, w.driving(), nil)
	work = slices.DeleteFunc(work, func(p orb.Point) bool { return !n.Bound().Contains(p) })
	middle := n.Bound().Center()
	if len(work) > 0 {
		middle = work.Bound().Center()
	}
	if snapped, found := n.Snap(middle, math.Inf(1)); found {
		return n.Point(snapped.Spot)
	}
	return middle
}

func (w *Work) yard(name string, at orb.Point, source model.Source, standard bool) streets.Position {
	position, found := w.Network.Yard(at)
	if !found && !standard {
		w.fail(source, "collect_yard_off_street", model.Values{"id": name, "most": yardM})
	}
	return position
}

// byDistance is true of a pure postman problem, in which only distance counts.
func (w *Work) byDistance() bool {
	return !w.Rules.LoadLimit && w.Rules.TurnAcrossS == 0 && w.Rules.TurnRoundS == 0
}

func (w *Work) costPerHour() float64 {
	if w.byDistance() {
		return 0
	}
	return w.Rules.CostPerHour
}

func (w *Work) driving() streets.Driving {
	r := &w.Rules
	d := streets.Driving{
		AcrossS: int64(r.TurnAcrossS), RoundS: int64(r.TurnRoundS), TurnsRoundAtJunctions: r.TurnRoundAt == "junctions",
		TopKmh: r.EmptyKmh, YardM: yardM,
	}
	if !w.byDistance() {
		d.MetresPerSecond = max(1, (r.CostPerHour/3600)/(max(w.Trucks[0].CostPerKm, 0.001)/1000))
	}
	return d
}

func (w *Work) router(loaded bool) *streets.Router {
	kmh := w.Rules.EmptyKmh
	if loaded && w.Rules.LoadLimit {
		kmh = w.Rules.LoadedKmh
	}
	if w.networks[kmh] == nil {
		w.networks[kmh] = w.Network.AtSpeed(kmh)
	}
	return w.networks[kmh].Router(nil)
}

// available gives the number of trucks of each kind.
func (w *Work) available() []int {
	counts := make([]int, len(w.Trucks))
	for kind, truck := range w.Trucks {
		if w.trucks != nil {
			counts[kind] = len(w.trucks[kind])
		} else if counts[kind] = truck.Count; truck.Standard || w.Rules.ChooseFleet {
			counts[kind] = len(w.Tasks)
		}
	}
	return counts
}

const unlimitedKg = search.Unlimited / 2

func (w *Work) capacityKg(kind int32) int32 {
	return int32(cmp.Or(w.Trucks[kind].CapacityKg, unlimitedKg))
}

func (w *Work) excludeHeavy() {
	anyKg, mostKgs := w.largestKg(&model.Zone{}), map[string]int32{}
	for i := range w.Zones {
		mostKgs[w.Zones[i].ID] = w.largestKg(&w.Zones[i])
	}
	for i := range w.Tasks {
		switch t, kg := &w.Tasks[i], w.chores[i].kg; {
		case t.Excluded != nil:
		case kg > anyKg:
			w.exclude(i, "collect_too_heavy", model.Values{"kg": int(kg), "most": int(anyKg)})
		case t.Zone != "" && kg > mostKgs[t.Zone]:
			w.exclude(i, "collect_too_heavy_for_zone", model.Values{"kg": int(kg), "most": int(mostKgs[t.Zone]), "zone": cmp.Or(w.Zone(t.Zone).Name, t.Zone)})
		}
	}
}

func (w *Work) exclude(task int, code string, values model.Values) {
	t := &w.Tasks[task]
	values["name"] = nameOf(t)
	t.Excluded = &model.Message{Code: code, Values: values}
	w.warn(model.Source{}, code, values)
}

func nameOf(t *model.Task) string {
	if t.Kind == model.TaskPoint {
		return cmp.Or(t.Name, t.ID)
	}
	if t.Name == "" {
		return locality.PositionText(t.At)
	}
	return t.Name + " (" + locality.PositionText(t.At) + ")"
}

// add lists a task that is done between two stations, in the given directions if they are open.
func (w *Work) add(task model.Task, from, to streets.Station, backs ...bool) {
	if task.ID == "" {
		hash := fnv.New64a()
		for _, number := range []float64{task.At[0] * 1e6, task.At[1] * 1e6, task.Metres} {
			hash.Write(strconv.AppendInt(nil, int64(math.Round(number)), 10))
		}
		const digits = 8
		code := strconv.FormatUint(hash.Sum64()|1<<63, 36)
		task.ID = task.Kind + "-" + code[len(code)-digits:]
	}
	c := chore{from: from, to: to, at: w.Network.Flatten(task.At)}
	for _, back := range backs {
		if start, end := w.Network.Passing(from, back), w.Network.Passing(to, back); !back && w.blocks[from.Block].Open[0] {
			c.ways = append(c.ways, way{start, end, false})
		} else if back && w.blocks[from.Block].Open[1] {
			c.ways = append(c.ways, way{end, start, true})
		}
	}
	w.Tasks, w.chores = append(w.Tasks, task), append(w.chores, c)
}

// settleTasks rounds the loads to whole kilograms, carrying the rest over so that totals hold, and
// tells apart tasks with one id.
func (w *Work) settleTasks() {
	var exact, given model.Load
	seen := map[string]int{}
	for i := range w.Tasks {
		t := &w.Tasks[i]
		exact = exact.Plus(t.Load)
		t.Load = model.Load{Kg: math.Round(exact.Kg) - given.Kg, LowKg: math.Round(exact.LowKg) - given.LowKg, HighKg: math.Round(exact.HighKg) - given.HighKg}
		given = given.Plus(t.Load)
		if t.Metres = toTheDecimetre(t.Metres); w.Rules.LoadLimit {
			w.chores[i].kg = int32(min(w.Rules.PlannedKg(t.Load), unlimitedKg))
		}
		if seen[t.ID]++; seen[t.ID] > 1 {
			t.ID += "-" + strconv.Itoa(seen[t.ID])
		}
	}
}

func toTheDecimetre(metres float64) float64 { return math.Round(metres*10) / 10 }
