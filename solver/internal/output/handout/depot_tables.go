package handout

import (
	"cmp"
	"slices"
	"strconv"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// TableNames lists the tables, in the order of a workbook's sheets.
func (d *Depot) TableNames() []string { return []string{"streets", "trips", "left", "faults"} }

// Table gives one of the tables that [Depot.TableNames] lists.
func (d *Depot) Table(name string, only Only) export.Table {
	table := export.Table{Name: d.Text("table_of_" + name)}
	switch name {
	case "streets":
		d.fillStreets(&table, only)
	case "trips":
		d.fillTrips(&table, only)
	case "left":
		d.fillLeft(&table)
	default:
		table.Heads = d.heads("truck", "trip", "reason")
		for _, fault := range d.Faults {
			isAsked := func(round model.Round) bool { return round.ID() == fault.Bus && only.has(&round) }
			if only.BusIDs() == nil || slices.ContainsFunc(d.Plan.Rounds, isAsked) {
				table.Rows = append(table.Rows, []any{fault.Bus, fault.Run, d.Say(fault.Message)})
			}
		}
	}
	return table
}

func loadCells(load model.Load) []any {
	return []any{units.Round(load.Kg, 1), units.Round(load.LowKg, 1), units.Round(load.HighKg, 1)}
}

func (d *Depot) fillStreets(table *export.Table, only Only) {
	table.Heads = d.heads("truck", "trip", "order", "do", "street", "side", "task", "start", "end", "length", "walk", "kg", "low_kg", "high_kg")
	var more [][]string
	for _, o := range d.outings(only) {
		for i, s := range o.Stretches {
			more = append(more, []string{cmp.Or(o.round.ZoneName, o.round.Zone), d.daysText(o.round.Days), d.messageOn(s)})
			table.Rows = append(table.Rows, append([]any{
				o.round.Truck, o.number, i + 1, d.Text("sheet_do_" + s.Action), s.Name, d.sideName(s.Side), s.Task,
				s.Start, s.End, d.Short().Of(s.Metres, 0), d.Short().Of(s.WalkM, 0),
			}, loadCells(s.Load)...))
		}
	}
	d.addFilledColumns(table, more, "zone", "days", "message")
}

func (d *Depot) fillTrips(table *export.Table, only Only) {
	table.Heads = d.heads("truck", "trip", "start", "end", "duration", "distance", "collecting", "tonnes", "low_tonnes", "high_tonnes", "yield")
	var more [][]string
	for _, o := range d.outings(only) {
		more = append(more, []string{cmp.Or(o.round.ZoneName, o.round.Zone), d.daysText(o.round.Days)})
		start, end := o.times()
		t := o.Totals
		table.Rows = append(table.Rows, []any{
			o.round.Truck, o.number, start, end, units.Round(float64(t.Seconds)/60, 1), d.Long().Of(1000*t.Km, 2), d.Long().Of(1000*t.CollectKm, 2),
			units.Round(t.Tonnes, 3), units.Round(t.LowTonnes, 3), units.Round(t.HighTonnes, 3), units.Round(d.yield(t), 4),
		})
	}
	d.addFilledColumns(table, more, "zone", "days")
}

func (d *Depot) fillLeft(table *export.Table) {
	table.Heads = append(d.heads("task", "street", "zone", "length", "kg", "low_kg", "high_kg", "reason"), d.positionHeads()...)
	for _, left := range d.Plan.Left {
		at := d.position(left.At)
		table.Rows = append(table.Rows, slices.Concat(
			[]any{left.ID, d.taskName(left.Task), left.Zone, d.Short().Of(left.Metres, 0)}, loadCells(left.Load), []any{d.Say(left.Reason), at[0], at[1]}))
	}
}

// GPX writes the trips for a satnav. Their waypoints are the numbered lines of the drivers' sheets, and the dumps.
func (d *Depot) GPX(only Only) ([]byte, error) {
	var routes []export.Route
	for _, o := range d.outings(only) {
		route := export.Route{Name: d.titleOf(o), Line: slices.Compact(o.line())}
		for _, e := range d.entriesOf(o) {
			if e.Action == model.StretchPass || len(e.Line) == 0 {
				continue
			}
			name := paper.Dotted(d.Text("sheet_do_"+e.Action), e.Name)
			if e.number > 0 {
				name = strconv.Itoa(e.number) + ". " + name
			}
			route.Halts = append(route.Halts, export.Waypoint{At: e.Line[0], Name: name, Description: paper.Dotted(d.Time(e.Start), route.Name, d.sideName(e.Side), e.Message)})
		}
		routes = append(routes, route)
	}
	return d.gpx(routes)
}
