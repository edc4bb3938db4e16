package fleet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/output/handout/paper"
	"example.com/schoolrun/solver/internal/school/totals"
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
}

func newTable(words paper.Style, heads string) *Table {
	var headers []string
	for head := range strings.FieldsSeq(heads) {
		headers = append(headers, words.Text("roster_head_"+head))
	}
	return &Table{Rows: [][]string{headers}, DecimalComma: words.Portuguese()}
}

func (t *Table) add(id string, numbers ...float64) {
	row := []string{id}
	for _, number := range numbers {
		row = append(row, t.style().Number(number, 2))
	}
	t.Rows = append(t.Rows, row)
}

// Tables gives the project's vehicles, and an area for each bus day or round. Vehicles that are in
// the earlier table, which may be nil, keep the hours that they have there.
func (p *Project) Tables(earlier *Table, language string) (Tables, []model.Problem) {
	words := paper.Style{Language: language}
	var known []Change
	if day, _ := Read(Tables{Vehicles: earlier}, nil); day != nil {
		for _, v := range day.Vehicles {
			known = append(known, Change{v.ID, &v.Hours, &v.HoursOnEnd, &v.Away})
		}
	}
	// Standard vehicles are as many as needed, so only those that have had work are real.
	isKnown := func(id string) bool { return slices.ContainsFunc(known, func(c Change) bool { return c.ID == id }) }
	var tables Tables
	switch {
	case p.Rounds != nil:
		tables = p.collectionTables(words, isKnown)
	case p.Plan != nil:
		tables = p.schoolTables(words, isKnown)
	default:
		return tables, nil
	}
	if len(tables.Vehicles.Rows) == 1 || known == nil {
		return tables, nil
	}
	var problems []model.Problem
	tables.Vehicles, problems = tables.Vehicles.Changed(known, language)
	return tables, problems
}

const secondsPerHour = 3600

// schoolTables asks of a bus that it carries the fullest run of a day in one trip.
func (p *Project) schoolTables(words paper.Style, isKnown func(string) bool) Tables {
	vehicles := newTable(words, "vehicle seats wheelchairs cost hours hours_on_end")
	areas := newTable(words, "bus_day load wheelchairs max_trips area_hours")
	loader := totals.NewLoader(&model.Rules{}, p.Pupils, p.Buses)
	runsOf := map[string][]*model.Run{}
	for i := range p.Plan.Runs {
		run := &p.Plan.Runs[i]
		runsOf[run.Bus] = append(runsOf[run.Bus], run)
	}
	for _, bus := range p.Buses {
		runs := runsOf[bus.ID]
		// A bus with places for wheelchairs alone still needs a capacity.
		if runs != nil || !bus.Standard || isKnown(bus.ID) {
			vehicles.add(bus.ID, float64(max(1, bus.Seats)), float64(bus.Wheelchairs), bus.CostPerDay, 0, 0)
		}
		var seats, wheelchairs, seconds int
		for _, run := range runs {
			load, isGiven := p.Loads[run.ID]
			if !isGiven {
				load = loader.Peak(run.Visits, run.Bus)
			}
			seats, wheelchairs, seconds = max(seats, load.Seats), max(wheelchairs, load.Wheelchairs), seconds+int(run.End-run.Start)
		}
		if runs != nil {
			areas.add(words.Text("roster_day_of", "name", bus.ID), float64(seats+p.SpareSeats), float64(wheelchairs), 1, float64(seconds)/secondsPerHour)
		}
	}
	return Tables{vehicles, areas}
}

func (p *Project) collectionTables(words paper.Style, isKnown func(string) bool) Tables {
	vehicles := newTable(words, "vehicle capacity_kg cost hours hours_on_end")
	areas := newTable(words, "round load_kg low_kg high_kg area_hours")
	heaviestKg, used := 1.0, map[string][]string{}
	for _, round := range p.Rounds.Rounds {
		kg := func(tonnes float64) float64 { return math.Round(tonnes * 1000) }
		sum := round.Totals
		areas.add(words.Text("roster_round_of", "name", round.Truck), kg(sum.Tonnes), kg(sum.LowTonnes), kg(sum.HighTonnes), float64(sum.Seconds)/secondsPerHour)
		heaviestKg, used[round.Fleet] = max(heaviestKg, kg(sum.HighTonnes)), append(used[round.Fleet], round.Truck)
	}
	for _, kind := range p.Trucks {
		var names []string
		if kind.Count == 1 && !kind.Standard && len(used[kind.ID]) <= 1 {
			// A truck that is alone of its kind goes by the name that the plan gives it.
			names = append(used[kind.ID], kind.ID)[:1]
		} else {
			for number := 1; number <= mostRows; number++ {
				name := fmt.Sprint(kind.ID, "#", number)
				if number <= kind.Count && !kind.Standard || isKnown(name) || slices.Contains(used[kind.ID], name) {
					names = append(names, name)
				}
			}
		}
		for _, name := range names {
			vehicles.add(name, cmp.Or(kind.CapacityKg, heaviestKg), kind.CostPerDay, 0, 0)
		}
	}
	return Tables{vehicles, areas}
}

// Example gives an invented fleet and its areas, to try or to write over.
func Example(language string) Tables {
	words := paper.Style{Language: language}
	vehicles := newTable(words, "vehicle capacity_kg cost hours hours_on_end")
	for i, row := range [][]float64{
		{12000, 620, 212, 8}, {12000, 655, 96, 0}, {9000, 480, 318, 8}, {9000, 455, 140, 0}, {9000, 510, 45, 8}, {9000, 470, 268, 0},
		{6000, 340, 180, 8}, {6000, 325, 296, 0}, {6000, 390, 72, 8}, {6000, 360, 155, 0}, {4000, 250, 230, 0},
	} {
		vehicles.add(fmt.Sprint("T", 101+i), row...)
	}
	areas := newTable(words, "area load_kg low_kg high_kg area_hours")
	for i, row := range [][]float64{
		{22400, 17800, 26500, 8}, {17300, 14100, 21600, 7.5}, {16200, 11900, 19400, 7.5}, {14800, 11500, 17700, 7},
		{11600, 8700, 14900, 6.5}, {10900, 8200, 12800, 6}, {8400, 5800, 11300, 6}, {5500, 3800, 7600, 4.5},
	} {
		areas.add(fmt.Sprint("Z", 1+i), row...)
	}
	return Tables{vehicles, areas}
}
