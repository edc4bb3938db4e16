package handout

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// has reports whether a round is among those that are asked for, by its ID or by its truck.
func (only Only) has(round *model.Round) bool {
	return isAmong(only.BusIDs(), round.ID()) || isAmong(only.BusIDs(), round.Truck)
}

func (d *Depot) roundName(round *model.Round) string {
	return paper.Dotted(cmp.Or(round.ZoneName, round.Zone), d.daysText(round.Days), d.Text("sheet_truck", "truck", d.truckOf(round)))
}

// messageOn gives what the crew is told at a stretch today, which may be newer than the plan.
func (d *Depot) messageOn(stretch model.Stretch) string {
	if task := d.tasks[stretch.Task]; task != nil {
		return task.Message
	}
	return stretch.Message
}

// zoneMessages gives those of the zones in which a trip collects.
func (d *Depot) zoneMessages(o outing) (boxes paper.HTML) {
	for _, zone := range d.Zones {
		isInside := func(s model.Stretch) bool { return d.tasks[s.Task] != nil && d.tasks[s.Task].Zone == zone.ID }
		if zone.Message != "" && slices.ContainsFunc(o.Stretches, isInside) {
			boxes += paper.Warning(cmp.Or(zone.Name, zone.ID), zone.Message)
		}
	}
	return boxes
}

// addFilledColumns ends a table's rows with those of some more columns that have anything in them.
func (d *Depot) addFilledColumns(table *export.Table, cells [][]string, names ...string) {
	for column, head := range d.heads(names...) {
		if slices.ContainsFunc(cells, func(row []string) bool { return row[column] != "" }) {
			table.Heads = append(table.Heads, head)
			for i := range table.Rows {
				table.Rows[i] = append(table.Rows[i], cells[i][column])
			}
		}
	}
}
