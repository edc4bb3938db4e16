package collect

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

const (
	// longestTaskM cuts a country road into parts that a truck can hold.
	longestTaskM = 1000
	// fringeM is how far a block must reach into a zone to be part of it.
	fringeM = 20
	// haltPullM draws a halt to the end of a block, or to another halt, so that no scrap of street is left between.
	haltPullM = 15
	// pointReachM is the furthest that a truck stands from a collection point.
	pointReachM = 150
	// parkS is the time lost in stopping for a lane.
	parkS = 30
)

// want is how a piece of street is collected. The zero value is not at all.
type want struct {
	wanted, onFoot bool
	// byZone is true if nothing but its zone makes it work.
	byZone bool
	zone   *model.Zone
	sides  int
}

// finder turns the streets into tasks.
type finder struct {
	*Work
	bounds []orb.Bound
	// The lengths among which totals are shared.
	markM map[*locality.StreetMark]float64
	zoneM map[*model.Zone]float64
	// halts are the places along each block at which trucks stop for lanes and points.
	halts map[int32][]float64
}

// run is a series of pieces that are collected alike.
type run struct {
	want
	block  int32
	pieces []streets.Piece
}

func (w *Work) findTasks() {
	f := finder{Work: w, markM: map[*locality.StreetMark]float64{}, zoneM: map[*model.Zone]float64{}, halts: map[int32][]float64{}}
	for _, zone := range w.Zones {
		f.bounds = append(f.bounds, zone.Shape.Bound())
	}
	var runs []run
	for block := range w.blocks {
		runs = append(runs, f.runsOf(int32(block))...)
	}
	lanes := f.findLanes()
	for _, r := range runs {
		f.measure(r)
	}
	for _, l := range lanes {
		f.measure(l.run)
	}
	for _, point := range w.Points {
		f.addPoint(point)
	}
	for _, l := range lanes {
		f.addLane(l)
	}
	for _, r := range runs {
		f.addRun(r)
	}
	for i := range w.Corrections {
		w.correct(&w.Corrections[i])
	}
	w.settleTasks()
	for i := range w.Zones {
		if _, hasStreets := f.zoneM[&w.Zones[i]]; !hasStreets {
			w.warn(w.Zones[i].Source, "collect_zone_empty", model.Values{"name": cmp.Or(w.Zones[i].Name, w.Zones[i].ID)})
		}
	}
}

func middle(p *streets.Piece) orb.Point {
	return orb.Point{(p.From[0] + p.To[0]) / 2, (p.From[1] + p.To[1]) / 2}
}

// zoneAt gives the last zone that holds the point, as one drawn later lies on top.
func (f *finder) zoneAt(p orb.Point) *model.Zone {
	for i, bound := range slices.Backward(f.bounds) {
		if bound.Contains(p) && planar.MultiPolygonContains(f.Zones[i].Shape, p) {
			return &f.Zones[i]
		}
	}
	return nil
}

func (f *finder) wantOf(p *streets.Piece) want {
	street, mark := &f.district.Streets[p.Street], cmp.Or(f.Marks[int(p.Marked)], &locality.StreetMark{})
	hasFigures := mark.OnFoot || mark.Load != nil || mark.LoadPerKm != nil
	isPublic := (street.Forward || street.Backward || street.Walkable) && !street.Motorway && !street.Tunnel
	listed := isPublic && slices.Contains(f.Rules.Classes, street.Class)
	if mark.Skip || !mark.Collect && !hasFigures && !listed {
		return want{}
	}
	w := want{wanted: true, onFoot: mark.OnFoot, zone: f.zoneAt(middle(p)), sides: mark.Sides}
	if w.zone == nil && !mark.Collect && (!hasFigures || len(f.Zones) > 0) {
		return want{}
	}
	w.byZone = w.zone != nil && !mark.Collect
	return w
}

func (f *finder) runsOf(block int32) (runs []run) {
	pieces := f.blocks[block].Pieces
	first := 0
	for i := range pieces {
		p := &pieces[i]
		if w := f.wantOf(p); i == 0 || w != runs[len(runs)-1].want || p.AlongM-pieces[first].AlongM > longestTaskM || f.renamed(&pieces[i-1], p) {
			runs, first = append(runs, run{want: w, block: block}), i
		}
		runs[len(runs)-1].pieces = pieces[first : i+1]
	}
	if !slices.ContainsFunc(runs, func(r run) bool { return !r.wanted }) {
		return runs
	}
	return slices.DeleteFunc(runs, func(r run) bool { return !r.wanted || r.byZone && f.isFringe(r) })
}

func (f *finder) renamed(a, b *streets.Piece) bool {
	return a.Street != b.Street && f.district.Streets[a.Street].Name != f.district.Streets[b.Street].Name
}

// isFringe is true of a scrap of street that barely enters the zones.
func (f *finder) isFringe(r run) bool {
	metres := 0.0
	for i := range r.pieces {
		p := middle(&r.pieces[i])
		north, east := fringeM/float64(flat.MetresPerDegree), fringeM/flat.MetresPerLon(p)
		around := []orb.Point{{p[0] + east, p[1]}, {p[0] - east, p[1]}, {p[0], p[1] + north}, {p[0], p[1] - north}}
		if metres += r.pieces[i].Metres; metres > 2*fringeM || !slices.ContainsFunc(around, func(q orb.Point) bool { return f.zoneAt(q) == nil }) {
			return false
		}
	}
	return true
}

// measure adds a run to the lengths among which totals are shared.
func (f *finder) measure(r run) {
	f.zoneM[r.zone] += 0
	for _, p := range r.pieces {
		if mark := f.Marks[int(p.Marked)]; mark == nil || mark.Load == nil && mark.LoadPerKm == nil {
			f.zoneM[r.zone] += p.Metres
		} else {
			f.markM[mark] += p.Metres
		}
	}
}

func (f *finder) loadPerMetre(p *streets.Piece, zone *model.Zone) model.Load {
	switch mark := f.Marks[int(p.Marked)]; {
	case mark != nil && mark.Producers != nil:
		return mark.Producers.Load(f.rulesIn(zone)).Times(1 / f.markM[mark])
	case mark != nil && mark.Load != nil:
		return mark.Load.Times(1 / f.markM[mark])
	case mark != nil && mark.LoadPerKm != nil:
		return mark.LoadPerKm.Times(0.001)
	case zone != nil && zone.Load != nil:
		return zone.Load.Times(1 / f.zoneM[zone])
	case zone != nil && zone.LoadPerKm != nil:
		return zone.LoadPerKm.Times(0.001)
	case !f.Rules.LoadLimit:
		return model.Load{}
	}
	return f.Rules.Spread(f.Rules.LoadKgPerKm / 1000)
}

func (f *finder) rulesIn(zone *model.Zone) *model.CollectionRules {
	if zone != nil && zone.Rules != nil {
		return zone.Rules
	}
	return &f.Rules
}

func (f *finder) taskOf(r run, kind string) model.Task {
	first := &r.pieces[0]
	task := model.Task{Kind: kind, Name: cmp.Or(f.district.Streets[first.Street].Name, f.district.Streets[first.Marked].Name)}
	if r.zone != nil {
		task.Zone = r.zone.ID
	}
	var messages []string
	for _, p := range r.pieces {
		if mark := f.Marks[int(p.Marked)]; mark != nil && mark.Message != "" && !slices.Contains(messages, mark.Message) {
			messages = append(messages, mark.Message)
		}
	}
	task.Message = strings.Join(messages, " · ")
	return task
}

// halt gives the station at which a truck stops for something at another.
func (f *finder) halt(at streets.Station) streets.Station {
	nearestM, wantedM := float64(haltPullM), at.AlongM
	for _, alongM := range append([]float64{0, f.blocks[at.Block].Metres}, f.halts[at.Block]...) {
		if apartM := math.Abs(alongM - wantedM); apartM < nearestM {
			nearestM, at.AlongM = apartM, alongM
		}
	}
	f.halts[at.Block] = append(f.halts[at.Block], at.AlongM)
	return at
}

func (f *finder) addPoint(p model.CollectionPoint) {
	task := model.Task{ID: p.ID, Kind: model.TaskPoint, Name: p.Name, At: p.At, Load: p.Load, ServiceS: p.ServiceS, Message: p.Message}
	if zone := f.zoneAt(p.At); zone != nil && zone.Circuit {
		task.Zone = zone.ID
	}
	if snapped, found := f.Network.Snap(p.At, pointReachM); found {
		at := f.halt(f.Network.StationOf(snapped.Spot))
		f.add(task, at, at, false, true)
		return
	}
	f.add(task, streets.Station{}, streets.Station{})
	f.exclude(len(f.Tasks)-1, "collect_point_unreachable", model.Values{"most": pointReachM})
}

// lane is the wanted part of a line that no truck can enter.
type lane struct {
	run
	mouth  streets.Station
	carryM float64
}

func (f *finder) findLanes() (lanes []lane) {
	indexes := map[int32]int{}
	for _, b := range f.Network.Byways() {
		w := f.wantOf(&b.Piece)
		if !w.wanted {
			continue
		}
		if _, known := indexes[b.Street]; !known {
			indexes[b.Street], lanes = len(lanes), append(lanes, lane{run: run{want: w}, carryM: math.Inf(1)})
		}
		l := &lanes[indexes[b.Street]]
		if l.pieces = append(l.pieces, b.Piece); b.CarryM < l.carryM {
			l.mouth, l.carryM = b.Mouth, b.CarryM
		}
	}
	return lanes
}

// addLane allows for walking the lane there and back.
func (f *finder) addLane(l lane) {
	task := f.taskOf(l.run, model.TaskLane)
	for i := range l.pieces {
		p := &l.pieces[i]
		if i == 0 || p.From != l.pieces[i-1].To {
			task.Lines = append(task.Lines, orb.LineString{p.From})
		}
		task.Lines[len(task.Lines)-1] = append(task.Lines[len(task.Lines)-1], p.To)
		task.Metres, task.Load = task.Metres+p.Metres, task.Load.Plus(f.loadPerMetre(p, l.zone).Times(p.Metres))
	}
	if l.carryM > f.Rules.MaxCarryM {
		task.At = middle(&l.pieces[len(l.pieces)/2])
		f.add(task, streets.Station{}, streets.Station{})
		f.exclude(len(f.Tasks)-1, "collect_street_unreachable", model.Values{"most": f.Rules.MaxCarryM})
		return
	}
	at := f.halt(l.mouth)
	task.At = f.Network.Point(f.Network.Passing(at, false).Spot)
	task.ServiceS = parkS + int(2*(task.Metres+l.carryM)*3.6/f.rulesIn(l.zone).WalkKmh)
	f.add(task, at, at, false, true)
	if street := &f.district.Streets[l.pieces[0].Street]; !l.onFoot && (street.Forward || street.Backward || street.Edited) {
		f.warn(model.Source{}, "collect_street_on_foot", model.Values{"name": nameOf(&task)})
	}
}

// addRun cuts a run at the halts along it, so that a truck can serve them as it goes by.
func (f *finder) addRun(r run) {
	last := &r.pieces[len(r.pieces)-1]
	fromM, toM := r.pieces[0].AlongM, last.AlongM+last.Metres
	cuts := slices.DeleteFunc(slices.Clone(f.halts[r.block]), func(alongM float64) bool { return alongM < fromM+1 || alongM > toM-1 })
	cuts = append(cuts, fromM, toM)
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for i := range cuts[1:] {
		f.addPasses(r, streets.Station{Block: r.block, AlongM: cuts[i]}, streets.Station{Block: r.block, AlongM: cuts[i+1]})
	}
}

// addPasses adds the one or two passes along a part of a run.
func (f *finder) addPasses(r run, from, to streets.Station) {
	task, seconds := f.taskOf(r, model.TaskStreet), 0.0
	for i := range r.pieces {
		p := &r.pieces[i]
		metres := max(0, min(to.AlongM, p.AlongM+p.Metres)-max(from.AlongM, p.AlongM))
		task.Load = task.Load.Plus(f.loadPerMetre(p, r.zone).Times(metres))
		seconds += metres * 3.6 / min(f.rulesIn(r.zone).CollectKmh, streets.BusSpeedKmh(&f.district.Streets[p.Street]))
	}
	line := f.Network.Between(from, to)
	task.At = f.Network.Point(f.Network.Passing(streets.Station{Block: r.block, AlongM: (from.AlongM + to.AlongM) / 2}, false).Spot)
	task.Metres, task.ServiceS = to.AlongM-from.AlongM, int(math.Round(seconds))
	pass := func(side string, backs ...bool) {
		task.Side, task.Lines = side, orb.MultiLineString{line}
		if backs[0] {
			task.Lines[0] = reversed(line)
		}
		f.add(task, from, to, backs...)
	}
	open, sides := f.blocks[r.block].Open, r.sides
	twoWay := open[0] && open[1]
	if twoWay && r.zone != nil {
		sides = cmp.Or(sides, r.zone.Sides)
	}
	switch {
	case twoWay && cmp.Or(sides, f.Rules.Sides) == 1:
		pass("both", false, true)
	case twoWay:
		task.Load = task.Load.Times(0.5)
		pass(f.Rules.DriveOn, false)
		pass(f.Rules.DriveOn, true)
	case sides == 2:
		task.Load = task.Load.Times(0.5)
		pass("right", open[1])
		pass("left", open[1])
	default:
		pass("both", open[1])
	}
}

func reversed(line orb.LineString) orb.LineString {
	line = slices.Clone(line)
	line.Reverse()
	return line
}
