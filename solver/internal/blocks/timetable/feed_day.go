package timetable

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"example.com/schoolrun/solver/model"
)

// mostNamed bounds the trips that a warning lists. The workbook has them all.
const mostNamed = 8

// takeFeedTrips takes the trips of the chosen date.
func (c *combiner) takeFeedTrips() {
	day := c.parseDate(model.Source{}, cmp.Or(c.date, c.Calendar.Busiest))
	if c.errors > 0 {
		return
	}
	c.Date = day.String()
	running := c.runningOn(day)
	if c.errors > 0 {
		return
	}
	c.gatherTerminals(running)
	otherVehicles := 0
	for _, origin := range running {
		c.addDepartures(origin)
		if origin.vehicle != "" {
			otherVehicles += origin.departures()
		}
	}
	c.linkFeedTrips()
	if c.date == "" {
		c.note("timetable_busiest_date", model.Values{"date": c.Date, "first": c.Calendar.First, "last": c.Calendar.Last})
	}
	if otherVehicles > 0 {
		c.note("timetable_other_vehicles", model.Values{"count": otherVehicles})
	}
}

// runningOn gives the day's trips, and checks only those, so that a flaw on another date is no bar.
func (c *combiner) runningOn(day date) (running []*feedTrip) {
	c.SetAside = map[string][]string{}
	departures := 0
	for _, trip := range c.feed.trips {
		switch reason := trip.unchainable(); {
		case !trip.service.runs(day):
		case reason != "":
			c.SetAside[reason] = append(c.SetAside[reason], trip.id)
		default:
			c.checkEnds(trip)
			running, departures = append(running, trip), departures+trip.departures()
		}
	}
	for _, reason := range slices.Sorted(maps.Keys(c.SetAside)) {
		ids := c.SetAside[reason]
		named := strings.Join(ids[:min(len(ids), mostNamed)], ", ")
		if len(ids) > mostNamed {
			named += ", …"
		}
		c.warn(c.feed.source("trips.txt", c.feed.tripByID[ids[0]].row), reason, model.Values{"trip": ids[0], "trips": named, "count": len(ids)})
	}
	at := model.Source{File: c.feed.name}
	if running == nil {
		c.fail(at, "timetable_no_service", model.Values{
			"date": c.Date, "first": c.Calendar.First, "last": c.Calendar.Last, "busiest": c.Calendar.Busiest,
		})
	}
	if departures > mostTrips {
		c.fail(at, "timetable_too_many_trips", model.Values{"count": departures, "most": mostTrips})
	}
	return running
}

func (c *combiner) checkEnds(trip *feedTrip) {
	for _, end := range []call{trip.first, trip.last} {
		at, values := c.feed.source("stop_times.txt", end.row), model.Values{"trip": trip.id, "stop": end.stop}
		switch {
		case c.feed.stops[end.stop] == nil:
			c.fail(at, "trip_stop_unknown", values)
		case end.time == noTime:
			c.fail(at, "trip_end_untimed", values)
		}
	}
	c.checkTimes(c.feed.source("stop_times.txt", trip.last.row), trip.id, trip.first.time, trip.last.time)
}

// addDepartures adds a trip, or each departure of one that runs by frequency. The first keeps the
// id, so that other files of the feed can still refer to it.
func (c *combiner) addDepartures(origin *feedTrip) {
	trip := model.Trip{
		ID: origin.id, Line: origin.line, Vehicle: origin.vehicle,
		From: c.terminalOf[origin.first.stop], To: c.terminalOf[origin.last.stop],
	}
	var times []model.Clock
	for _, h := range origin.headways {
		for time := h.start; time < h.end; time += h.every {
			times = append(times, time)
		}
	}
	if times == nil {
		times, trip.OwnBlock = []model.Clock{origin.first.time}, origin.block
	}
	slices.Sort(times)
	for i, time := range slices.Compact(times) {
		if i > 0 {
			for trip.ID = origin.id + "@" + time.String(); c.feed.tripByID[trip.ID] != nil; {
				trip.ID += "+"
			}
		}
		trip.Depart, trip.Arrive = time, time+origin.last.time-origin.first.time
		c.Trips, c.origins = append(c.Trips, trip), append(c.origins, origin)
	}
}
