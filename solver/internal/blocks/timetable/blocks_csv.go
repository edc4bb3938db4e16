package timetable

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// CSV writes a row for each trip, block by block in working order, with what comes before it.
func (d *Day) CSV(schedule *model.Schedule) []byte {
	rows := [][]string{{
		"block", "trip", "line", "from", "depart", "to", "arrive", "empty_before_min", "wait_before_min", "garage_before_min", "moved_min",
	}}
	for _, block := range schedule.Blocks {
		before := map[model.ActivityKind]model.Clock{}
		for _, a := range block.Activities {
			if a.Kind != model.OnTrip {
				before[a.Kind] += a.End - a.Start
				continue
			}
			trip := d.Trips[a.Trip]
			from, to := d.StopsOf(a.Trip)
			rows = append(rows, []string{
				asText(block.ID), asText(trip.ID), asText(trip.Line), asText(from.ID), a.Start.String(), asText(to.ID), a.End.String(),
				minutes(before[model.DrivingEmpty]), minutes(before[model.Waiting]), minutes(before[model.InGarage]),
				minutes(a.Start - trip.Depart),
			})
			clear(before)
		}
	}
	var out bytes.Buffer
	// Writing to memory cannot fail.
	_ = csv.NewWriter(&out).WriteAll(rows)
	return out.Bytes()
}

// StopsOf gives where a trip begins and ends: a feed's own stops, and not the terminals that they belong to.
func (d *Day) StopsOf(trip int) (from, to model.Terminal) {
	if d.feed == nil {
		return d.Terminals[d.Trips[trip].From], d.Terminals[d.Trips[trip].To]
	}
	first, last := d.feed.stops[d.origins[trip].first.stop], d.feed.stops[d.origins[trip].last.stop]
	return model.Terminal{ID: first.id, Name: first.name}, model.Terminal{ID: last.id, Name: last.name}
}

func minutes(seconds model.Clock) string {
	return strconv.FormatFloat(math.Round(float64(seconds)/60*100)/100, 'f', -1, 64)
}

// asText keeps a spreadsheet from running a cell as a formula.
func asText(cell string) string {
	if cell != "" && strings.ContainsRune("=+-@", rune(cell[0])) {
		return "'" + cell
	}
	return cell
}

// listedRows gives a sheet's rows one by one.
type listedRows []sheet.Row

func (rows *listedRows) Next() (row sheet.Row, err error) {
	if len(*rows) == 0 {
		return row, io.EOF
	}
	row, *rows = (*rows)[0], (*rows)[1:]
	return row, nil
}

// openBlocks opens a CSV file or a workbook's first sheet. Our own may have its heads in Portuguese.
func openBlocks(name string, data []byte) *table {
	found := &findings{}
	if !sheet.IsWorkbook(data) {
		return openTable(found, name, bytes.NewReader(data), mostTrips, "block", "trip")
	}
	var rows listedRows
	if book, failure := sheet.Read(data, sheet.Options{}); failure != nil {
		found.fail(model.Source{File: name}, failure.Code, failure.Values)
		return &table{findings: found}
	} else if len(book.Sheets) > 0 {
		rows = book.Sheets[0].Rows
	}
	t := openRows(found, name, &rows, mostTrips)
	for column, head := range t.header {
		t.header[column] = cmp.Or(map[string]string{"bloco": "block", "viagem": "trip"}[head], head)
	}
	t.require("block", "trip")
	return t
}

// ReadBlocks reads a table with the columns block and trip. It gives each trip's block, or "".
func (d *Day) ReadBlocks(name string, data []byte) ([]string, []model.Problem) {
	indexOf := map[string]int{}
	for i, trip := range d.Trips {
		indexOf[asText(trip.ID)] = i
	}
	blocks := make([]string, len(d.Trips))
	t := openBlocks(name, data)
	for t.next() {
		trip, known := indexOf[asText(t.text("trip"))]
		switch {
		case !known:
			t.fail(t.at, "trip_unknown", model.Values{"trip": t.text("trip")})
		case blocks[trip] != "":
			t.fail(t.at, "trip_repeated", model.Values{"trip": t.text("trip")})
		default:
			blocks[trip] = t.filled("block")
		}
	}
	return blocks, t.list
}
