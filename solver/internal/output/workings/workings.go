// Package workings writes a timetable's blocks as a workbook.
package workings

import (
	"cmp"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// Day is a timetable with its blocks.
type Day struct {
	*model.Timetable
	// Own is the operator's blocks, or nil.
	Schedule, Own *model.Schedule
	Notes         []model.Message
	// SetAside has the ids of the trips that are in no block, by the code of the reason.
	SetAside map[string][]string
	// Stops names the places where a trip begins and ends.
	Stops func(trip int) (from, to model.Terminal)
}

// Workbook has a sheet each for the trips, the buses, the totals, what was assumed, and any trips that were set aside.
func Workbook(style paper.Style, day Day) ([]byte, error) {
	w := writer{style, day}
	tables := []export.Table{w.trips(), w.buses(), w.totals(), w.notes()}
	if aside := w.setAside(); aside.Rows != nil {
		tables = append(tables, aside)
	}
	return export.XLSX(style, tables)
}

type writer struct {
	paper.Style
	Day
}

func (w writer) table(name string, heads ...string) export.Table {
	table := export.Table{Name: w.Text(name)}
	for _, head := range heads {
		table.Heads = append(table.Heads, w.Text(head))
	}
	return table
}

func minutes(seconds model.Clock) float64 { return units.Round(float64(seconds)/60, 2) }

func (w writer) trips() export.Table {
	table := w.table("blocks_trips", "workings_block", "workings_trip", "workings_line", "workings_from", "workings_departs", "workings_to",
		"workings_arrives", "workings_empty_before", "workings_wait_before", "workings_garage_before", "workings_moved", "workings_next")
	for _, block := range w.Schedule.Blocks {
		before := map[model.ActivityKind]model.Clock{}
		for _, a := range block.Activities {
			if a.Kind != model.OnTrip {
				before[a.Kind] += a.End - a.Start
				continue
			}
			trip := w.Trips[a.Trip]
			from, to := w.Stops(a.Trip)
			table.Rows = append(table.Rows, []any{
				block.ID, trip.ID, trip.Line, cmp.Or(from.Name, from.ID), export.ServiceTime(a.Start), cmp.Or(to.Name, to.ID), export.ServiceTime(a.End),
				minutes(before[model.DrivingEmpty]), minutes(before[model.Waiting]), minutes(before[model.InGarage]), minutes(a.Start - trip.Depart), trip.Next,
			})
			clear(before)
		}
	}
	return table
}

func (w writer) buses() export.Table {
	table := w.table("blocks_buses", "workings_block", "workings_leaves", "workings_returns", "blocks_trips", "workings_service_min",
		"blocks_empty_min", "blocks_waiting_min", "blocks_garage_returns", "blocks_garage_min")
	for _, block := range w.Schedule.Blocks {
		spent, count := map[model.ActivityKind]model.Clock{}, map[model.ActivityKind]int{}
		for _, a := range block.Activities {
			spent[a.Kind] += a.End - a.Start
			count[a.Kind]++
		}
		table.Rows = append(table.Rows, []any{
			block.ID, export.ServiceTime(block.Activities[0].Start), export.ServiceTime(block.Activities[len(block.Activities)-1].End), count[model.OnTrip],
			minutes(spent[model.OnTrip]), minutes(spent[model.DrivingEmpty]), minutes(spent[model.Waiting]), count[model.InGarage], minutes(spent[model.InGarage]),
		})
	}
	return table
}

func (w writer) totals() export.Table {
	table := w.table("workings_totals", "workings_totals", "blocks_planned")
	for _, code := range []string{"blocks_buses", "blocks_trips", "blocks_empty_min", "blocks_waiting_min", "blocks_garage_returns", "blocks_garage_min", "blocks_cost"} {
		table.Rows = append(table.Rows, []any{w.Text(code)})
	}
	add := func(t model.BlockTotals) {
		for row, value := range []any{
			t.Buses, t.Trips, minutes(model.Clock(t.EmptyS)), minutes(model.Clock(t.WaitingS)), t.GarageReturns, minutes(model.Clock(t.GarageS)), t.Cost,
		} {
			table.Rows[row] = append(table.Rows[row], value)
		}
	}
	if add(w.Schedule.Totals); w.Own != nil {
		table.Heads = append(table.Heads, w.Text("blocks_own"))
		add(w.Own.Totals)
	}
	return table
}

func (w writer) notes() export.Table {
	table := w.table("workings_notes", "workings_notes")
	if w.Day.Date != "" {
		table.Rows = append(table.Rows, []any{w.Text("workings_date", "date", w.Day.Date)})
	}
	table.Rows = append(table.Rows, []any{w.Text("workings_times")})
	for _, note := range w.Notes {
		table.Rows = append(table.Rows, []any{w.Say(note)})
	}
	return table
}

func (w writer) setAside() export.Table {
	table := w.table("workings_set_aside", "workings_trip", "workings_reason")
	for _, reason := range [][2]string{{"trip_on_demand", "workings_on_demand"}, {"trip_without_stops", "workings_without_stops"}} {
		for _, id := range w.SetAside[reason[0]] {
			table.Rows = append(table.Rows, []any{id, w.Text(reason[1])})
		}
	}
	return table
}
