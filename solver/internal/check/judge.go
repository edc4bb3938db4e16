// Package check is the one judge of a school plan, of collection rounds or of a timetable's blocks,
// whoever made them. It works from the input and the finished plan alone, with its own index of the
// streets, so that a mistake in the search or the router cannot hide itself. It asks package streets
// for three things only: where a bus can stand for a place, its usual speed on a street, and how long a direct drive takes.
package check

import (
	"fmt"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// The tolerances. docs/reference/outputs.md explains them.
const (
	onStreetM   = 2.5
	doorstepM   = 60  // from a home or a stop to the street in front of it
	forecourtM  = 150 // from a school or a garage to where the bus stands
	topSpeedKmh = 100
	roundingS   = 1
	roundingM   = 1
)

// Judge checks plans for one district. It is not safe for concurrent use.
type Judge struct {
	district *locality.District
	rules    *model.Rules
	network  *streets.Network

	schools map[string]*model.School
	stops   map[string]*model.Stop
	buses   map[string]*model.Bus
	pupils  map[string]int // into district.Pupils

	// days are those on which seats are counted.
	days []model.Days

	// turnsRoundAtNodes is for trucks that may turn round at junctions.
	turnsRoundAtNodes bool

	// The rest is made for the first plan, and kept.
	town      *town
	yards     []yard
	hazards   *outline
	majors    *outline // the major roads at ground level
	obstacles obstacles
	areas     []*outline
	doors     map[orb.Point]door
	directS   map[directTrip]int
	paced     *pacedLines
	// onFoot has the nodes that pupils can walk to school from.
	onFoot map[walkZone]map[int32]float64
}

// New makes a judge. The network must have been built from the same district.
func New(district *locality.District, network *streets.Network) *Judge {
	j := &Judge{
		district: district, rules: &district.Rules, network: network, days: daysOf(district),
		schools: byID(district.Schools, func(s *model.School) string { return s.ID }),
		stops:   byID(district.Stops, func(s *model.Stop) string { return s.ID }),
		buses:   byID(district.Buses, func(b *model.Bus) string { return b.ID }),
		pupils:  make(map[string]int, len(district.Pupils)),
		doors:   map[orb.Point]door{}, directS: map[directTrip]int{}, onFoot: map[walkZone]map[int32]float64{},
	}
	for i := range slices.Backward(district.Pupils) {
		j.pupils[district.Pupils[i].ID] = i
	}
	return j
}

// For gives a judge for a district with the same streets, hazards, areas, yards and street rules.
// The two share what is learnt of the streets.
func (j *Judge) For(district *locality.District) *Judge {
	twin := New(district, j.network)
	twin.town, twin.yards, twin.hazards, twin.majors, twin.areas, twin.doors = j.town, j.yards, j.hazards, j.majors, j.areas, j.doors
	twin.obstacles = j.obstacles
	return twin
}

func byID[T any](items []T, id func(*T) string) map[string]*T {
	index := make(map[string]*T, len(items))
	for i := range items {
		index[id(&items[i])] = &items[i]
	}
	return index
}

func (j *Judge) survey() {
	d := j.district
	j.town = newTown(d, j.rules)
	j.town.addFeatures(&d.StreetFeatures)
	for _, school := range d.Schools {
		j.yards = append(j.yards, yard{school.At, j.town.metres(school.At)})
	}
	for _, bus := range d.Buses {
		j.yards = append(j.yards, yard{bus.At, j.town.metres(bus.At)})
	}
	j.yards = slices.Compact(j.yards)
	j.hazards = newOutline(j.town)
	for _, hazard := range d.Hazards {
		j.hazards.add(label(hazard.Name, hazard.ID), hazard.Lines, hazard.Areas)
	}
	j.obstacles = newObstacles(j.town, d.Obstacles)
	j.majors = newOutline(j.town)
	for a := int32(0); int(a) < len(j.town.arms); a += 2 {
		if w := j.town.arms[a].way; w.major && !w.offGround() {
			j.majors.addEdge(border{edge: j.town.edge(a)})
		}
	}
	for _, area := range d.Areas {
		shape := newOutline(j.town)
		shape.add(label(area.Name, area.ID), nil, area.Shape)
		j.areas = append(j.areas, shape)
	}
}

// Plan lists the rules that the plan breaks, always in the same order. It does not change the plan.
func (j *Judge) Plan(plan *model.Plan) []model.Fault {
	t := j.try(plan)
	if !edition.Full || t.plan.Cover == nil {
		return t.faults
	}
	t.checkCover()
	return slices.DeleteFunc(t.faults, t.isExcused)
}

func (j *Judge) try(plan *model.Plan) *trial {
	if j.town == nil {
		j.survey()
	}
	if plan == nil {
		plan = &model.Plan{}
	}
	t := &trial{Judge: j, plan: plan, rides: make([]ride, 0, 2*len(j.district.Pupils)), ridden: make([][2]int, len(j.district.Pupils)), missedBells: map[site]bool{}}
	t.checkRunIDs()
	days := busDays(plan)
	for _, day := range days {
		t.checkDay(day)
		t.checkMargins(day)
	}
	walks := t.walksByJourney()
	t.checkRideLimits(walks)
	t.checkDirectRatio()
	t.checkAccess(walks)
	t.checkSameBus()
	t.checkKeptApart()
	t.checkSiblings()
	if t.checkChosenStops(); edition.Full {
		t.checkMustUse()
	}
	t.checkSummary(len(days), t.checkRoll())
	return t
}

// trial is the judging of one plan.
type trial struct {
	*Judge
	plan   *model.Plan
	faults []model.Fault
	rides  []ride
	// ridden counts each pupil's rides, by journey.
	ridden      [][2]int
	missedBells map[site]bool
	// These are of the run and the walk in hand.
	runSteps, walkSteps []step
}

// site says where a fault lies. Any part may be missing.
type site struct {
	run   *model.Run
	seq   int
	pupil string
}

func (t *trial) fault(code string, at site, values model.Values) {
	t.faults = append(t.faults, t.describe(code, at, values))
}

func (j *Judge) describe(code string, at site, values model.Values) model.Fault {
	f := model.Fault{Message: model.Message{Code: code, Values: model.Values{}}, Seq: at.seq, Pupil: at.pupil}
	if at.run != nil {
		f.Run, f.Bus = at.run.ID, at.run.Bus
		f.Values["run"], f.Values["bus"] = f.Run, f.Bus
	}
	if at.seq > 0 {
		visit := &at.run.Visits[at.seq-1]
		f.Values["seq"], f.Values["place"] = at.seq, label(visit.Name, visit.Place)
	}
	if at.pupil != "" {
		f.Values["pupil"] = j.pupilLabel(at.pupil)
	}
	maps.Copy(f.Values, values)
	return f
}

// pupilLabel gives the name, and the id by which the office knows the child.
func (j *Judge) pupilLabel(id string) string {
	i, known := j.pupils[id]
	if !known || j.district.Pupils[i].Name == "" {
		return id
	}
	p := &j.district.Pupils[i]
	if locality.IsMadeID(p.Person()) {
		return p.Name
	}
	return p.Name + " (" + p.Person() + ")"
}

func label(name, id string) string {
	if name == "" {
		return id
	}
	return name
}

// position writes a point the way that map sites take it.
func position(p orb.Point) string { return fmt.Sprintf("%.5f, %.5f", p.Lat(), p.Lon()) }
