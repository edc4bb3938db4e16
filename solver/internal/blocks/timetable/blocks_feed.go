//go:build !core

package timetable

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

// departure is a trip as it goes into the feed.
type departure struct {
	id, block string
	// next is the id of the departure that it is linked to, if any.
	next string
	// shift is from the times in stop_times.txt.
	shift model.Clock
}

// feedWriter copies a feed, with the departures in place of the trips that they come from.
type feedWriter struct {
	*feed
	findings
	archive    *zip.Writer
	departures map[string][]departure
	// originOf is by the id of a departure.
	originOf map[string]*feedTrip
}

// Feed gives the day's feed with block_id filled in, at the root of a zip. A trip that runs by
// frequency becomes one trip for each departure, as these have different buses. Moved trips get
// their new times. Trips of other dates and all other files stay as they are.
func (d *Day) Feed(schedule *model.Schedule) ([]byte, []model.Problem) {
	w := &feedWriter{feed: d.feed, departures: map[string][]departure{}, originOf: map[string]*feedTrip{}}
	if d.feed == nil {
		w.fail(model.Source{}, "feed_not_given", nil)
		return nil, w.list
	}
	prefix := d.blockPrefix()
	for _, block := range schedule.Blocks {
		for _, a := range block.Activities {
			if a.Kind == model.OnTrip {
				origin := d.origins[a.Trip]
				trip := d.Trips[a.Trip]
				w.departures[origin.id] = append(w.departures[origin.id], departure{trip.ID, prefix + block.ID, trip.Next, a.Start - origin.first.time})
				w.originOf[trip.ID] = origin
			}
		}
	}
	for _, departures := range w.departures {
		slices.SortStableFunc(departures, func(a, b departure) int { return int(a.shift - b.shift) })
	}
	var out bytes.Buffer
	w.archive = zip.NewWriter(&out)
	var err error
	for _, file := range w.members {
		err = errors.Join(err, w.write(file))
	}
	if err = errors.Join(err, w.archive.Close()); err != nil {
		w.fail(model.Source{File: w.name}, "feed_damaged", model.Values{"detail": err.Error()})
	}
	return out.Bytes(), w.list
}

// blockPrefix keeps the new blocks apart from those that the trips of other dates keep.
func (d *Day) blockPrefix() string {
	day := (&findings{}).parseDate(model.Source{}, d.Date)
	prefix := strings.ReplaceAll(d.Date, "-", "") + "-"
	for slices.ContainsFunc(d.feed.trips, func(t *feedTrip) bool { return strings.HasPrefix(t.block, prefix) && !t.service.runs(day) }) {
		prefix += "b"
	}
	return prefix
}

func (w *feedWriter) write(file *zip.File) error {
	_, name := splitName(file)
	changes := slices.Contains([]string{"trips.txt", "stop_times.txt", "frequencies.txt"}, name) ||
		name == "transfers.txt" && slices.ContainsFunc(w.links, func(l linkedTrips) bool { return w.isMultiplied(l.from, l.to) })
	if changes && file.UncompressedSize64 > 0 {
		out, err := w.archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: file.Modified})
		if err != nil {
			return err
		}
		if name == "transfers.txt" {
			return w.rewriteTransfers(csv.NewWriter(out))
		}
		return w.rewrite(name, csv.NewWriter(out))
	}
	header := file.FileHeader
	header.Name = name
	packed, err := file.OpenRaw()
	if err != nil {
		return err
	}
	out, err := w.archive.CreateRaw(&header)
	if err == nil {
		_, err = io.Copy(out, packed)
	}
	return err
}

func (w *feedWriter) rewrite(name string, out *csv.Writer) error {
	t := w.open(&w.findings, name, anyRows, "trip_id")
	if name == "trips.txt" && t.column("block_id") < 0 {
		t.header = append(t.header, "block_id")
	}
	tripID := t.column("trip_id")
	times := []int{t.column("arrival_time"), t.column("departure_time")}
	// The writer keeps its first error for the end.
	_ = out.Write(t.header)
	row := make([]string, len(t.header))
	for t.next() {
		clear(row)
		copy(row, t.row)
		departures := w.departures[t.cell(tripID)]
		if departures == nil {
			_ = out.Write(row)
		}
		if name == "frequencies.txt" {
			continue
		}
		for _, d := range departures {
			row[tripID] = d.id
			// What else is said of a block, such as block_name, was said of the old one.
			for column, head := range t.header {
				if head == "block_id" || head == "block_name" {
					row[column] = d.block
				} else if strings.HasPrefix(head, "block") || strings.HasSuffix(head, "_block") || strings.Contains(head, "_block_") {
					row[column] = ""
				}
			}
			for _, column := range times {
				if time := parseClock(t.cell(column)); time != noTime {
					row[column] = max(time+d.shift, 0).String()
				}
			}
			_ = out.Write(row)
		}
	}
	out.Flush()
	return out.Error()
}

// isMultiplied reports whether both trips run on the day, and one of them by frequency.
func (w *feedWriter) isMultiplied(from, to string) bool {
	first, second := w.originOf[from], w.originOf[to]
	return first != nil && second != nil && len(first.headways)+len(second.headways) > 0
}

// rewriteTransfers gives each linked pair of departures a row, in place of the one for their trips.
func (w *feedWriter) rewriteTransfers(out *csv.Writer) error {
	t := w.open(&w.findings, "transfers.txt", anyRows)
	from, to := t.column("from_trip_id"), t.column("to_trip_id")
	_ = out.Write(t.header)
	for t.next() {
		row := make([]string, len(t.header))
		copy(row, t.row)
		if !isLinking(t) || !w.isMultiplied(t.cell(from), t.cell(to)) {
			_ = out.Write(row)
			continue
		}
		for _, d := range w.departures[t.cell(from)] {
			if w.originOf[d.next] == w.originOf[t.cell(to)] {
				row[from], row[to] = d.id, d.next
				_ = out.Write(row)
			}
		}
	}
	out.Flush()
	return out.Error()
}
