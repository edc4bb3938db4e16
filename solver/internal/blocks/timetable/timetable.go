// Package timetable reads one day's trips from a CSV file or a GTFS feed, works out the empty
// driving between their terminals, and writes blocks back as CSV or into the feed.
//
// Parse reads one file on its own, which is the slow part. Combine picks the day and applies the
// settings, so another date or garage needs no new reading.
package timetable

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

const (
	mostTrips     = 200_000
	mostTerminals = 4000
)

type format int

const (
	otherFormat format = iota
	feedFormat
	tripsFormat
	drivesFormat
)

// Sniff reports whether the file is plainly part of a timetable.
func Sniff(data []byte) bool { return formatOf(data) != otherFormat }

// Claims reports whether the file, given with a timetable, is for Parse and holds no streets.
func Claims(name string, data []byte) bool {
	isZippedMap := bytes.HasPrefix(data, []byte("PK")) && (bytes.Contains(data, []byte(".shp")) || bytes.Contains(data, []byte(".gpkg")))
	return Sniff(data) || !isZippedMap && slices.Contains([]string{".zip", ".csv", ".txt", ".tsv"}, strings.ToLower(path.Ext(name)))
}

func formatOf(data []byte) format {
	if bytes.HasPrefix(data, []byte("PK")) {
		if !sheet.IsWorkbook(data) && (bytes.Contains(data, []byte("trips.txt")) || bytes.Contains(data, []byte("stop_times.txt"))) {
			return feedFormat
		}
		return otherFormat
	}
	t := openTable(&findings{}, "", bytes.NewReader(data[:min(len(data), 1024)]), 0)
	switch {
	case t.column("trip") >= 0 && t.column("from") >= 0:
		return tripsFormat
	case t.column("from") >= 0 && t.column("minutes") >= 0:
		return drivesFormat
	}
	return otherFormat
}

// Parsed is what one file holds. Combine does not change it.
type Parsed struct {
	name   string
	format format
	found  findings
	feed   *feed
	trips  []listedTrip
	drives []listedDrive
}

// Parse reads a feed, a table of trips or a table of empty drives. Its problems are given by
// Combine. It keeps the bytes of a feed.
func Parse(name string, data []byte) *Parsed {
	p := &Parsed{name: name, format: formatOf(data)}
	switch p.format {
	case feedFormat:
		p.feed = readFeed(&p.found, name, data)
	case tripsFormat:
		p.trips = readTrips(&p.found, name, data)
	case drivesFormat:
		p.drives = readDrives(&p.found, name, data)
	default:
		p.found.fail(model.Source{File: name}, "timetable_unknown_file", nil)
	}
	return p
}

// Day is a timetable that is ready to be chained, and what is known of how it came about.
type Day struct {
	*model.Timetable
	Rules model.BlockRules
	// Calendar is nil unless the trips come from a feed.
	Calendar *Calendar
	// Notes say what was assumed: the date, the garage and the source of the driving times.
	Notes []model.Message
	// Driving counts the pairs of terminals by the source of their time.
	Driving Driving
	// SetAside has the ids of the day's trips that can be in no block, by the code of the warning that says why.
	SetAside map[string][]string

	feed *feed
	// origins has the feed's trip behind each trip.
	origins []*feedTrip
	// onStreets has the positions of the terminals that lie on loaded streets.
	onStreets map[int]streets.Position
	network   *streets.Network
}

// Combine makes the day that the settings ask for. The network is nil if no streets are loaded.
// After a fatal problem the day has no Timetable, but may have a Calendar.
func Combine(files []*Parsed, network *streets.Network, settings map[string]string) (*Day, []model.Problem) {
	c := &combiner{Day: &Day{Timetable: &model.Timetable{}, network: network}, terminalOf: map[string]int{}}
	if c.combine(files, settings); c.errors > 0 {
		c.Timetable = nil
	}
	return c.Day, c.list
}

type combiner struct {
	*Day
	findings
	options
	drives []listedDrive
	// terminalOf finds a terminal by its id or that of any of its stops.
	terminalOf map[string]int
	// firstUse has, for each terminal, a trip by which a message can point at it.
	firstUse []use
}

type use struct {
	trip string
	at   model.Source
}

func (c *combiner) combine(files []*Parsed, settings map[string]string) {
	var source *Parsed
	for _, file := range files {
		c.list, c.errors = append(c.list, file.found.list...), c.errors+file.found.errors
		c.drives = append(c.drives, file.drives...)
		if file.format != feedFormat && file.format != tripsFormat {
			continue
		}
		if source != nil {
			c.fail(model.Source{File: file.name}, "timetable_two_sources", model.Values{"other": source.name})
		}
		source = file
	}
	if source == nil && c.errors == 0 {
		c.fail(model.Source{}, "timetable_no_trips_file", nil)
	}
	c.readSettings(settings)
	takeTrips := func() { c.takeListedTrips(source) }
	if source != nil && source.format == feedFormat {
		c.feed, c.Calendar, takeTrips = source.feed, source.feed.span, c.takeFeedTrips
	}
	for _, step := range []func(){takeTrips, c.checkLines, c.placeGarage, c.fillDrives} {
		if c.errors == 0 {
			step()
		}
	}
}

func (c *combiner) note(code string, values model.Values) {
	c.Notes = append(c.Notes, message(code, values))
}

func (c *combiner) addTerminal(terminal model.Terminal, first use) int {
	c.Terminals, c.firstUse = append(c.Terminals, terminal), append(c.firstUse, first)
	return len(c.Terminals) - 1
}

// checkLines warns of a preference that can never apply.
func (c *combiner) checkLines() {
	known := map[string]bool{}
	for _, trip := range c.Trips {
		known[trip.Line] = true
	}
	for _, preference := range c.Rules.Preferred {
		for _, line := range slices.Concat(preference.From, preference.To) {
			if !known[line] {
				known[line] = true
				c.warn(model.Source{}, "timetable_line_unknown", model.Values{"line": line})
			}
		}
	}
}
