package check

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// haltReachM is from a collection point to where the truck stands.
const haltReachM = 170

// RoundsJudge checks collection plans for one input. It takes the tasks' loads as given, but finds
// for itself whether they cover the streets. It is not safe for concurrent use.
type RoundsJudge struct {
	*Judge
	collection *locality.Collection
	tasks      []model.Task
	taskByID   map[string]*model.Task
	trucks     map[string]*model.Truck
	dumps      map[string]*model.Dump
	zones      map[string]*model.Zone
}

// NewRounds makes a judge. It asks the network only where trucks stand at garages and dumps.
func NewRounds(district *locality.District, network *streets.Network, collection *locality.Collection, tasks []model.Task) *RoundsJudge {
	j := &RoundsJudge{
		Judge: New(district, network), collection: collection, tasks: tasks,
		taskByID: byID(tasks, func(t *model.Task) string { return t.ID }),
		trucks:   byID(collection.Trucks, func(t *model.Truck) string { return t.ID }),
		dumps:    byID(collection.Dumps, func(d *model.Dump) string { return d.ID }),
		zones:    byID(collection.Zones, func(z *model.Zone) string { return z.ID }),
	}
	j.turnsRoundAtNodes, j.town = collection.Rules.TurnRoundAt == "junctions", newTown(district, j.rules)
	j.town.addFeatures(&district.StreetFeatures)
	addYard := func(at orb.Point) { j.yards = append(j.yards, yard{at, j.town.metres(j.gate(at))}) }
	each(collection.Trucks, func(t *model.Truck) { addYard(t.At) })
	each(collection.Dumps, func(d *model.Dump) { addYard(d.At) })
	return j
}

func each[T any](list []T, visit func(*T)) {
	for i := range list {
		visit(&list[i])
	}
}

func (j *RoundsJudge) gate(yard orb.Point) orb.Point {
	if gate, found := j.network.Yard(yard); found {
		return j.network.Point(gate.Spot)
	}
	return yard
}

// roundsTrial is the judging of one plan.
type roundsTrial struct {
	*RoundsJudge
	faults []model.Fault
	// mentions counts how often each task is done or listed as left.
	mentions map[string]int
	covered  map[hop]bool

	// Where the trial has got to.
	round *model.Round
	// shift has the rules of the round's zone.
	shift     *model.CollectionRules
	trip, seq int
	// drive is the line since the last garage or dump.
	drive    orb.LineString
	now      model.Clock
	aboardKg float64
	isLoaded bool
}

// Plan lists the rules that the plan breaks, always in the same order.
func (j *RoundsJudge) Plan(plan *model.CollectionPlan) []model.Fault {
	t := &roundsTrial{RoundsJudge: j, mentions: map[string]int{}, covered: map[hop]bool{}}
	for i := range plan.Rounds {
		t.round, t.trip, t.seq = &plan.Rounds[i], 0, 0
		t.shift = cmp.Or(t.zoneNamed(t.round.Zone).Rules, &j.collection.Rules)
		t.checkFleet(plan.Rounds[:i])
		t.checkCircuit()
		t.checkTruckIsFree(plan.Rounds[:i])
		if kind := j.trucks[t.round.Fleet]; kind != nil {
			t.checkRound(kind)
		}
	}
	t.round = nil
	t.checkRoll(plan.Left)
	t.checkCover()
	return t.faults
}

func (t *roundsTrial) fault(code string, values model.Values) {
	if values == nil {
		values = model.Values{}
	}
	f := model.Fault{Message: model.Message{Code: code, Values: values}}
	if t.round != nil {
		f.Bus, values["truck"] = t.round.ID(), t.round.Truck
		if t.trip > 0 {
			f.Run, f.Seq, values["trip"] = strconv.Itoa(t.trip), t.seq, t.trip
		}
	}
	t.faults = append(t.faults, f)
}

func (t *roundsTrial) checkRound(kind *model.Truck) {
	rules, home := t.shift, t.gate(kind.At)
	t.drive, t.now, t.aboardKg, t.isLoaded = orb.LineString{home}, rules.Start, 0, false
	if start, end := timesOf(t.round); start < rules.Start && end > 0 {
		t.fault("collect_fault_early", model.Values{"time": rules.Start.String()})
		t.now = start
	}
	for i, trip := range t.round.Trips {
		t.trip = i + 1
		for k := range trip.Stretches {
			s := &trip.Stretches[k]
			if t.seq = k + 1; !drawable(s.Line) {
				t.fault("collect_fault_no_line", nil)
				continue
			}
			if t.checkStretch(s); s.Action == model.StretchUnload {
				t.endDrive(kind)
			}
		}
	}
	if t.isLoaded && rules.LoadLimit {
		t.fault("collect_fault_home_loaded", nil)
	}
	t.endDrive(kind)
	if t.trip, t.seq = 0, 0; t.town.apartM(t.drive[0], home) > onStreetM {
		t.fault("collect_fault_not_home", nil)
	}
	if minutes := float64(t.now-rules.Start) / 60; rules.ShiftMin > 0 && minutes > rules.ShiftMin {
		t.fault("collect_fault_shift", model.Values{"minutes": math.Ceil(minutes), "most": rules.ShiftMin})
	}
}

// endDrive judges the load and the driving since the last yard, as those of a bus are judged.
func (t *roundsTrial) endDrive(kind *model.Truck) {
	if t.seq = 0; kind.CapacityKg > 0 && t.aboardKg > kind.CapacityKg {
		t.fault("collect_fault_overload", model.Values{"kg": t.aboardKg, "most": kind.CapacityKg})
	}
	asBus := trial{Judge: t.Judge}
	asBus.checkDriving(&model.Run{Line: t.drive}, t.town.trace(t.drive, t.town.drivingFlaw, nil), 0)
	for _, f := range asBus.faults {
		code := "collect_fault_closed_street"
		if strings.Contains("fault_off_street fault_wrong_way fault_turns_round fault_banned_turn", f.Code) {
			code = "collect_" + f.Code
		}
		t.fault(code, model.Values{"at": f.Values["at"]})
	}
	t.drive, t.aboardKg, t.isLoaded = t.drive[len(t.drive)-1:], 0, false
}

func (t *roundsTrial) lengthM(line orb.LineString) (metres float64) {
	for i := 1; i < len(line); i++ {
		metres += t.town.apartM(line[i-1], line[i])
	}
	return metres
}

// alike allows for rounding, and for another way of flattening the earth.
func alike(a, b float64) bool { return math.Abs(a-b) <= 1+max(a, b)/100 }

func (t *roundsTrial) checkStretch(s *model.Stretch) {
	rules, metres := t.shift, t.lengthM(s.Line)
	fault := func(code string) { t.fault(code, model.Values{"at": position(s.Line[0])}) }
	if t.town.apartM(t.drive[len(t.drive)-1], s.Line[0]) > onStreetM {
		fault("collect_fault_gap")
	}
	kmh, standingS := rules.EmptyKmh, 0
	if t.isLoaded && rules.LoadLimit {
		kmh = rules.LoadedKmh
	}
	switch task, dump := t.taskByID[s.Task], t.dumps[s.Dump]; {
	case s.Action == model.StretchPass:
	case s.Action == model.StretchUnload && dump != nil && t.town.apartM(s.Line[0], t.gate(dump.At)) <= onStreetM:
		standingS = dump.UnloadS
	case s.Action == model.StretchUnload:
		fault("collect_fault_not_a_dump")
	case task == nil || !t.does(s, task):
		fault("collect_fault_not_the_task")
	default:
		t.mentions[task.ID]++
		t.aboardKg, t.isLoaded = t.aboardKg+rules.PlannedKg(task.Load), true
		if !t.isOwn(task) {
			fault("collect_fault_other_circuit")
		}
		if s.Load != task.Load {
			fault("collect_fault_figures")
		}
		if kmh = rules.CollectKmh; s.Action == model.StretchPark {
			standingS = task.ServiceS
			t.cover(task.Lines...)
		} else {
			t.cover(s.Line)
		}
	}
	if !alike(metres, s.Metres) {
		fault("collect_fault_figures")
	}
	if leastS := float64(standingS) + 0.99*metres*3.6/kmh; s.Start < t.now || float64(s.End-s.Start) < leastS-2*roundingS {
		fault("collect_fault_too_fast")
	}
	t.drive, t.now = append(t.drive, s.Line...), max(t.now, s.End)
}

// does reports whether a stretch is at its task, and for one side of a street, in its direction.
func (t *roundsTrial) does(s *model.Stretch, task *model.Task) bool {
	switch task.Kind {
	case model.TaskPoint:
		return s.Action == model.StretchPark && t.town.apartM(s.Line[0], task.At) <= haltReachM
	case model.TaskLane:
		return s.Action == model.StretchPark && t.town.apartM(s.Line[0], task.At) <= onStreetM
	}
	line := task.Lines[0]
	runs := func(from, to orb.Point) bool {
		return t.town.apartM(s.Line[0], from) <= onStreetM && t.town.apartM(s.Line[len(s.Line)-1], to) <= onStreetM
	}
	return s.Action == model.StretchCollect && s.Side == task.Side && alike(t.lengthM(s.Line), t.lengthM(line)) &&
		(runs(line[0], line[len(line)-1]) || task.Side == "both" && runs(line[len(line)-1], line[0]))
}

func (t *roundsTrial) checkRoll(left []model.LeftTask) {
	for i := range left {
		if task := t.taskByID[left[i].ID]; task != nil {
			t.mentions[task.ID]++
			t.cover(task.Lines...)
		}
	}
	for i := range t.tasks {
		task := &t.tasks[i]
		values := model.Values{"name": label(task.Name, task.ID), "at": position(task.At)}
		if mentions := t.mentions[task.ID]; mentions == 0 {
			t.fault("collect_fault_missing", values)
			t.cover(task.Lines...)
		} else if mentions > 1 {
			t.fault("collect_fault_twice", values)
		}
	}
}

func (t *town) eitherWay(a int32) hop {
	h := t.hopOf(a)
	return hop{min(h.from, h.to), max(h.from, h.to)}
}

func (t *roundsTrial) cover(lines ...orb.LineString) {
	for _, line := range lines {
		for _, s := range t.town.trace(line, func(int32) string { return "" }, nil) {
			if s.arm != nothing {
				t.covered[t.town.eitherWay(s.arm)] = true
			}
		}
	}
}

// checkCover finds each street that is marked, or well inside a zone, and that the plan says nothing of.
func (t *roundsTrial) checkCover() {
	const shortestM = 2 * onStreetM
	marks, zones := map[*locality.Street]*locality.StreetMark{}, newOutline(t.town)
	for i, mark := range t.collection.Marks {
		marks[&t.district.Streets[i]] = mark
	}
	for _, zone := range t.collection.Zones {
		zones.add(zone.ID, nil, zone.Shape)
	}
	isListed := func(a int32) bool {
		w := t.town.arms[a].way
		return (w.Forward || w.Backward || w.Walkable) && !w.Motorway && !w.Tunnel &&
			slices.Contains(t.collection.Rules.Classes, w.Class) && (marks[w.Street] == nil || !marks[w.Street].Skip)
	}
	reported := map[*way]bool{}
	for a := int32(0); int(a) < len(t.town.arms); a += 2 {
		w, e := t.town.arms[a].way, t.town.edge(a)
		isMarked := marks[w.Street] != nil && marks[w.Street].Collect
		if !isMarked && !isListed(a) || t.covered[t.town.eitherWay(a)] || reported[w] || length(e.heading()) < shortestM {
			continue
		}
		// Where two lines draw one street, either may say that it is no work.
		twin := t.town.armTo(t.town.hopOf(a).from, t.town.nodes[t.town.arms[a].to].point, func(other int32) string {
			return map[bool]string{true: "listed"}[isListed(other)]
		})
		if middle := (e.from + e.to) / 2; isMarked || twin == nothing && t.wellInside(zones, middle) {
			reported[w] = true
			t.fault("collect_fault_missing", model.Values{"name": label(w.Name, w.Class), "at": position(t.town.lonLat(middle))})
		}
	}
}

func (t *town) lonLat(p xy) orb.Point {
	return orb.Point{t.origin.Lon() + real(p)/t.metresPerLon, t.origin.Lat() + imag(p)/metresPerDegree}
}

func (t *roundsTrial) wellInside(zones *outline, p xy) bool {
	const marginM = 25
	return !slices.ContainsFunc([]xy{0, marginM, -marginM, marginM * 1i, -marginM * 1i}, func(step xy) bool {
		_, inside := zones.holds(t.town.lonLat(p + step))
		return !inside
	})
}
