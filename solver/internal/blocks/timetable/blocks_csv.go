package timetable

import (
	"bytes"
	"encoding/csv"
	"math"
	"strconv"
	"strings"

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
			from, to := d.Terminals[a.From].ID, d.Terminals[a.To].ID
			if d.feed != nil {
				from, to = d.origins[a.Trip].first.stop, d.origins[a.Trip].last.stop
			}
			rows = append(rows, []string{
				asText(block.ID), asText(trip.ID), asText(trip.Line), asText(from), a.Start.String(), asText(to), a.End.String(),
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

// ReadBlocks reads a table with the columns block and trip. It gives each trip's block, or "".
func (d *Day) ReadBlocks(name string, data []byte) ([]string, []model.Problem) {
	indexOf := map[string]int{}
	for i, trip := range d.Trips {
		indexOf[asText(trip.ID)] = i
	}
	blocks := make([]string, len(d.Trips))
	t := openTable(&findings{}, name, bytes.NewReader(data), mostTrips, "block", "trip")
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
