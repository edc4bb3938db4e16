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
	// shift is from the times in stop_times.txt.
	shift model.Clock
}

// feedWriter copies a feed, with the departures in place of the trips that they come from.
type feedWriter struct {
	*feed
	findings
	archive    *zip.Writer
	departures map[string][]departure
}

// Feed gives the day's feed with block_id filled in, at the root of a zip. A trip that runs by
// frequency becomes one trip for each departure, as these have different buses. Moved trips get
// their new times. Trips of other dates and all other files stay as they are.
func (d *Day) Feed(schedule *model.Schedule) ([]byte, []model.Problem) {
	w := &feedWriter{feed: d.feed, departures: map[string][]departure{}}
	if d.feed == nil {
		w.fail(model.Source{}, "feed_not_given", nil)
		return nil, w.list
	}
	prefix := d.blockPrefix()
	for _, block := range schedule.Blocks {
		for _, a := range block.Activities {
			if a.Kind == model.OnTrip {
				origin := d.origins[a.Trip]
				w.departures[origin.id] = append(w.departures[origin.id], departure{d.Trips[a.Trip].ID, prefix + block.ID, a.Start - origin.first.time})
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
	if slices.Contains([]string{"trips.txt", "stop_times.txt", "frequencies.txt"}, name) && file.UncompressedSize64 > 0 {
		out, err := w.archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: file.Modified})
		if err != nil {
			return err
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
	tripID, blockID := t.column("trip_id"), t.column("block_id")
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
			if blockID >= 0 {
				row[blockID] = d.block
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
