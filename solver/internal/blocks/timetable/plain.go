package timetable

import (
	"bytes"
	"math"

	"example.com/schoolrun/solver/model"
)

// listedTrip is a row of a table of trips.
type listedTrip struct {
	model.Trip
	from, to string
	next     string
	at       model.Source
}

// listedDrive is a row of a table of empty drives.
type listedDrive struct {
	from, to string
	seconds  int32
	at       model.Source
}

func readTrips(found *findings, name string, data []byte) (trips []listedTrip) {
	t := openTable(found, name, bytes.NewReader(data), mostTrips, "trip", "from", "depart", "to", "arrive")
	seen := map[string]bool{}
	for t.next() {
		trip := listedTrip{from: t.filled("from"), to: t.filled("to"), next: t.text("next"), at: t.at, Trip: model.Trip{
			ID: t.filled("trip"), Line: t.text("line"), Depart: t.clock("depart"), Arrive: t.clock("arrive"), OwnBlock: t.text("block"),
		}}
		if trip.ID != "" && seen[trip.ID] {
			t.fail(t.at, "trip_repeated", model.Values{"trip": trip.ID})
		}
		seen[trip.ID] = true
		t.checkTimes(t.at, trip.ID, trip.Depart, trip.Arrive)
		trips = append(trips, trip)
	}
	if trips == nil && found.errors == 0 {
		found.fail(model.Source{File: name}, "timetable_no_trips", nil)
	}
	return trips
}

func (f *findings) checkTimes(at model.Source, trip string, depart, arrive model.Clock) {
	if arrive != noTime && arrive < depart {
		f.fail(at, "trip_ends_before_start", model.Values{"trip": trip, "depart": depart.String(), "arrive": arrive.String()})
	}
}

func readDrives(found *findings, name string, data []byte) (drives []listedDrive) {
	t := openTable(found, name, bytes.NewReader(data), mostKeptRows, "from", "to", "minutes")
	for t.next() {
		seconds := int32(math.Round(60 * t.number("minutes", 0, mostMinutes)))
		drives = append(drives, listedDrive{t.filled("from"), t.filled("to"), seconds, t.at})
	}
	return drives
}

func (c *combiner) takeListedTrips(file *Parsed) {
	if len(c.drives) == 0 {
		c.fail(model.Source{File: file.name}, "timetable_no_drives_file", nil)
	}
	if c.date != "" {
		c.warn(model.Source{File: file.name}, "timetable_date_unused", nil)
	}
	var links []linkedTrips
	departures := map[string][]int{}
	for index, listed := range file.trips {
		terminal := func(id string) int {
			if _, known := c.terminalOf[id]; !known {
				c.terminalOf[id] = c.addTerminal(model.Terminal{ID: id}, use{listed.ID, listed.at})
			}
			return c.terminalOf[id]
		}
		trip := listed.Trip
		trip.From, trip.To = terminal(listed.from), terminal(listed.to)
		c.Trips, departures[trip.ID] = append(c.Trips, trip), []int{index}
		if listed.next != "" {
			links = append(links, linkedTrips{trip.ID, listed.next, listed.at})
		}
	}
	c.link(links, departures)
}
