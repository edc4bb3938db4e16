package fleet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Project is what tables can be made of: a school plan and its buses, or rounds and their trucks.
//
//ts:name FleetProject
type Project struct {
	Plan  *model.Plan `json:"plan,omitempty"`
	Buses []model.Bus `json:"buses,omitempty"`
	// Loads are those of the plan's result. Without them, they are worked out from Pupils.
	Loads map[string]totals.Load `json:"loads,omitempty"`
	// Pupils need only be those with a wheelchair or an attendant.
	Pupils     []model.Pupil `json:"pupils,omitempty"`
	SpareSeats int           `json:"spare_seats,omitempty"`

	Rounds *model.CollectionPlan `json:"rounds,omitempty"`
	Trucks []model.Truck         `json:"trucks,omitempty"`
	// Known is nil without a session. The tables then have the columns of format 1, as far as they can.
	Known *Known `json:"-"`
}

// Known is what a session knows of a project.
type Known struct {
	Date string
	// NotFor has, for each bus with work, the others that could not take it over.
	NotFor     map[string][]string
	Collection *locality.Collection
	Tasks      []model.Task
}

func newTable(words paper.Style, heads string) *Table {
	headers := mapped(strings.Fields(heads), func(head string) string { return words.Text("roster_head_" + head) })
	return &Table{Rows: [][]string{headers}, DecimalComma: words.Portuguese()}
}

// add takes texts and numbers. It gives the new row.
func (t *Table) add(cells ...any) int {
	t.Rows = append(t.Rows, mapped(cells, func(cell any) string {
		if number, is := cell.(float64); is {
			return t.style().Number(number, 2)
		}
		return fmt.Sprint(cell)
	}))
	return len(t.Rows) - 1
}

// statesIn gives what a table of vehicles knows that a project does not.
func statesIn(earlier *Table) (states []Change) {
	day, _ := Input{Tables: Tables{Vehicles: earlier}}.Read()
	if day == nil {
		return nil
	}
	for _, v := range day.Vehicles {
		state := Change{ID: v.ID, Hours: &v.Hours, HoursOnEnd: &v.HoursOnEnd, Pin: &v.Pin}
		if v.Away != v.isOutOfService {
			state.Away = &v.Away
		}
		states = append(states, state)
	}
	return append(states, earlier.Absent...)
}

// maker writes a project's tables.
type maker struct {
	*Project
	Known
	words           paper.Style
	vehicles, areas *editor
	// garages has the name of each place where vehicles stand, if there are several.
	garages map[orb.Point]string
	// earlier names the vehicles that have a state.
	earlier []string
}

// Tables gives the project's vehicles, and an area for each bus day or round. Vehicles that are in
// the earlier table, which may be nil, keep the hours and pins that they have there.
func (p *Project) Tables(earlier *Table, language string) (Tables, []model.Problem) {
	states := statesIn(earlier)
	m := &maker{Project: p, Known: *cmp.Or(p.Known, &Known{}), words: paper.Style{Language: language}, earlier: mapped(states, func(c Change) string { return c.ID })}
	switch {
	case p.Rounds != nil:
		m.addTrucks()
		m.addRounds()
	case p.Plan != nil:
		m.addBuses()
	default:
		return Tables{}, nil
	}
	tables := Tables{Vehicles: m.vehicles.Table, Areas: m.areas.Table}
	if len(tables.Vehicles.Rows) == 1 || states == nil {
		return tables, nil
	}
	present := newNamer(mapped(tables.Vehicles.Rows[1:], func(cells []string) string { return cells[0] }))
	for i := range states {
		if states[i].ID = present.present(states[i].ID); !present.exact[states[i].ID] {
			tables.Vehicles.Absent = append(tables.Vehicles.Absent, states[i])
		}
	}
	var problems []model.Problem
	tables.Vehicles, problems = tables.Vehicles.Changed(states, language)
	return tables, problems
}

func (m *maker) begin(capacityHeads, areaHeads string) {
	cost := map[bool]string{true: "cost", false: "day_cost"}[m.Project.Known == nil]
	m.vehicles = newTable(m.words, "vehicle "+capacityHeads+" "+cost+" hours hours_on_end").edit(vehicleKind(), m.words)
	m.vehicles.CostIsDaily = m.Project.Known == nil
	m.areas = newTable(m.words, areaHeads).edit(areaKind(), m.words)
}

func (m *maker) setKm(e *editor, row int, meaning string, value float64) {
	if m.Project.Known != nil {
		e.setNumber(row, meaning, &value)
	}
}

type garage struct {
	at            orb.Point
	name, vehicle string
}

// nameGarages takes places that are near one another for one garage, and gives no two of them the same name.
func (m *maker) nameGarages(all []garage) {
	const sameGarageM = 100
	var distinct []garage
	m.garages = map[orb.Point]string{}
	for _, g := range all {
		at := slices.IndexFunc(distinct, func(other garage) bool { return geo.Distance(g.at, other.at) <= sameGarageM })
		if at < 0 {
			if g.name == "" || slices.ContainsFunc(distinct, func(other garage) bool { return strings.EqualFold(other.name, g.name) }) {
				g.name = m.words.Text("roster_garage_of", "name", g.vehicle)
			}
			at, distinct = len(distinct), append(distinct, g)
		}
		m.garages[g.at] = distinct[at].name
	}
	if len(distinct) == 1 {
		clear(m.garages)
	}
}

const secondsPerHour = 3600

// addBuses asks of a bus that it carries the fullest run of a day in one trip.
func (m *maker) addBuses() {
	m.begin("seats wheelchairs", "bus_day load wheelchairs max_trips area_hours")
	loader := totals.NewLoader(&model.Rules{}, m.Pupils, m.Buses)
	runsOf := map[string][]*model.Run{}
	for i := range m.Plan.Runs {
		run := &m.Plan.Runs[i]
		runsOf[run.Bus] = append(runsOf[run.Bus], run)
	}
	// Standard buses are as many as needed, so only those that have had work are real.
	buses := slices.DeleteFunc(slices.Clone(m.Buses), func(b model.Bus) bool { return b.Standard && runsOf[b.ID] == nil && !slices.Contains(m.earlier, b.ID) })
	m.nameGarages(mapped(buses, func(b model.Bus) garage { return garage{b.At, b.Garage, b.ID} }))
	isReal := map[string]bool{}
	for _, bus := range buses {
		isReal[bus.ID] = true
	}
	for _, bus := range buses {
		m.addBus(bus)
		if runsOf[bus.ID] == nil {
			continue
		}
		var seats, wheelchairs, seconds int
		var km float64
		for _, run := range runsOf[bus.ID] {
			load, isGiven := m.Loads[run.ID]
			if !isGiven {
				load = loader.Peak(run.Visits, run.Bus)
			}
			seats, wheelchairs, seconds, km = max(seats, load.Seats), max(wheelchairs, load.Wheelchairs), seconds+int(run.End-run.Start), km+run.Km
		}
		row := m.areas.add(m.words.Text("roster_day_of", "name", bus.ID), seats+m.SpareSeats, wheelchairs, 1, float64(seconds)/secondsPerHour)
		m.setKm(m.areas, row, "km", km)
		m.areas.set(row, "garage", m.garages[bus.At])
		m.areas.set(row, "not_for", joinList(slices.DeleteFunc(m.NotFor[bus.ID], func(id string) bool { return !isReal[id] })))
	}
}

func (m *maker) addBus(bus model.Bus) {
	// A bus with places for wheelchairs alone still needs a capacity.
	row := m.vehicles.add(bus.ID, max(1, bus.Seats), bus.Wheelchairs, bus.CostPerDay, 0, 0)
	m.setKm(m.vehicles, row, "km_cost", bus.CostPerKm)
	m.vehicles.set(row, "garage", m.garages[bus.At])
	m.vehicles.set(row, "driver", bus.Driver)
	m.vehicles.set(row, "phone", bus.DriverPhone)
	isOutToday := m.Date != "" && bus.OutFrom+bus.OutUntil != "" && bus.OutFrom <= m.Date && m.Date <= cmp.Or(bus.OutUntil, m.Date)
	if bus.Status == model.BusOutOfService || isOutToday {
		m.vehicles.set(row, "status", m.words.Text("roster_duty_away"))
	}
}

func (m *maker) addTrucks() {
	m.begin("capacity_kg", "round load_kg low_kg high_kg area_hours")
	m.nameGarages(mapped(m.Trucks, func(t model.Truck) garage { return garage{t.At, t.Garage, t.ID} }))
	heaviestKg, used := 1.0, map[string][]string{}
	for _, round := range m.Rounds.Rounds {
		if heaviestKg = max(heaviestKg, math.Ceil(1000*round.Totals.HighTonnes)); !slices.Contains(used[round.Fleet], round.Truck) {
			used[round.Fleet] = append(used[round.Fleet], round.Truck)
		}
	}
	for _, kind := range m.Trucks {
		var names []string
		if kind.Count == 1 && !kind.Standard && len(used[kind.ID]) <= 1 {
			// A truck that is alone of its kind goes by the name that the plan gives it.
			names = append(used[kind.ID], kind.ID)[:1]
		} else {
			for number := 1; number <= mostRows; number++ {
				name := fmt.Sprint(kind.ID, "#", number)
				isReal := kind.Standard && slices.Contains(m.earlier, name) || !kind.Standard && number <= kind.Count
				if isReal || slices.Contains(used[kind.ID], name) || number == 1 && slices.Contains(used[kind.ID], kind.ID) {
					names = append(names, name)
				}
			}
		}
		for _, name := range names {
			row := m.vehicles.add(name, cmp.Or(kind.CapacityKg, heaviestKg), kind.CostPerDay, 0, 0)
			m.setKm(m.vehicles, row, "km_cost", kind.CostPerKm)
			m.vehicles.set(row, "garage", m.garages[kind.At])
		}
	}
}

// addRounds asks of a truck that it carries the heaviest trip on the sheets.
func (m *maker) addRounds() {
	c := cmp.Or(m.Collection, &locality.Collection{Rules: model.CollectionRules{LoadLimit: true}})
	zoneName := func(id string) string { return cmp.Or(c.Zone(id).Name, id) }
	zoneOf, rounds := map[string]string{}, map[string]int{}
	for _, task := range m.Tasks {
		zoneOf[task.ID] = task.Zone
	}
	for _, round := range m.Rounds.Rounds {
		rounds[zoneName(round.Zone)]++
	}
	m.areas.heads = map[string]string{"heaviest": "heaviest_kg"}
	for _, round := range m.Rounds.Rounds {
		name, rules, sum := zoneName(round.Zone), c.RulesOf(round.Zone), round.Totals
		if round.Zone == "" {
			name = m.words.Text("roster_round_of", "name", round.Truck)
		} else if rounds[name] > 1 {
			name += " (" + round.Truck + ")"
		}
		kg := func(tonnes float64) float64 { return math.Round(tonnes * 1000) }
		row := m.areas.add(name, kg(sum.Tonnes), kg(sum.LowTonnes), kg(sum.HighTonnes), float64(sum.Seconds)/secondsPerHour)
		heaviestKg, zones := 0.0, []string{}
		for _, trip := range round.Trips {
			heaviestKg = max(heaviestKg, tripKg(trip, rules))
			for _, stretch := range trip.Stretches {
				if zone := zoneName(zoneOf[stretch.Task]); zone != "" && !slices.Contains(zones, zone) {
					zones = append(zones, zone)
				}
			}
		}
		m.areas.set(row, "usual", round.Truck)
		if len(round.Trips) > 0 {
			m.areas.setNumber(row, "trips", new(float64(len(round.Trips))))
			m.areas.setNumber(row, "heaviest", &heaviestKg)
		}
		if rules.ShiftMin > 0 {
			m.areas.setNumber(row, "most_hours", new(rounded(rules.ShiftMin*60/secondsPerHour, cents)))
		}
		m.setKm(m.areas, row, "km", sum.Km)
		m.areas.set(row, "days", round.Days.String())
		m.areas.set(row, "zones", joinList(zones))
		if at := slices.IndexFunc(m.Trucks, func(t model.Truck) bool { return t.ID == round.Fleet }); at >= 0 {
			m.areas.set(row, "garage", m.garages[m.Trucks[at].At])
		}
	}
}

// tripKg gives the figure of a trip's load that must fit in the truck.
func tripKg(trip model.RoundTrip, rules *model.CollectionRules) (kg float64) {
	for _, stretch := range trip.Stretches {
		if stretch.Action != model.StretchUnload && rules.LoadLimit {
			kg += rules.PlannedKg(stretch.Load)
		}
	}
	return kg
}

// Example gives an invented fleet with its areas and crews, to try or to write over.
func Example(language string) Tables {
	words := paper.Style{Language: language}
	vehicles := newTable(words, "vehicle capacity_kg cost hours hours_on_end l_per_100km")
	for i, row := range [][]any{
		{12000, 620, 212, 8, 62}, {12000, 655, 96, 0, 64}, {9000, 480, 318, 8, 51}, {9000, 455, 140, 0, 48}, {9000, 510, 45, 8, 52}, {9000, 470, 268, 0, 50},
		{6000, 340, 180, 8, 38}, {6000, 325, 296, 0, 36}, {6000, 390, 72, 8, 41}, {6000, 360, 155, 0, 39}, {4000, 250, 230, 0, 27},
	} {
		vehicles.add(append([]any{fmt.Sprint("T", 101+i)}, row...)...)
	}
	areas, crews := newTable(words, "area load_kg low_kg high_kg area_hours km"), newTable(words, "crew driver phone members prefers")
	rows := [][]any{
		{22400, 17800, 26500, 8, 74}, {17300, 14100, 21600, 7.5, 68}, {16200, 11900, 19400, 7.5, 71}, {14800, 11500, 17700, 7, 59},
		{11600, 8700, 14900, 6.5, 55}, {10900, 8200, 12800, 6, 48}, {8400, 5800, 11300, 6, 52}, {5500, 3800, 7600, 4.5, 36},
	}
	for i, row := range rows {
		areas.add(append([]any{fmt.Sprint("Z", 1+i)}, row...)...)
		crews.add(string(rune('A'+i)), "", "", "", fmt.Sprintf("Z%d; Z%d", 1+i, 1+(i+1)%len(rows)))
	}
	return Tables{Vehicles: vehicles, Areas: areas, Crews: crews}
}
