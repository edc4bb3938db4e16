package timetable

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// mostKeptRows is for tables whose every row stays in memory.
const mostKeptRows = 2_000_000

// feed is what chaining needs of a GTFS feed, for all its dates.
type feed struct {
	name string
	// members are the files in the folder that has trips.txt.
	members  []*zipFile
	stops    map[string]*feedStop
	trips    []*feedTrip
	tripByID map[string]*feedTrip
	services map[string]*service
	links    []linkedTrips
	// span is nil if no trip ever runs.
	span *Calendar
}

type feedStop struct {
	id, name, station string
	at                *orb.Point
}

type feedRoute struct{ line, vehicle string }

type feedTrip struct {
	feedRoute
	id, block, shape string
	service          *service
	row              int
	// first and last have row 0 if the trip has no stop times.
	first, last call
	headways    []headway
}

// call is a row of stop_times.txt.
type call struct {
	sequence, row int
	stop          string
	time          model.Clock
	// onDemand says that it has an area or a window in place of a stop or a time.
	onDemand bool
}

// headway is a row of frequencies.txt.
type headway struct{ start, end, every model.Clock }

// unchainable gives the code of the reason why a trip can be in no block, or "".
func (t *feedTrip) unchainable() string {
	switch {
	case t.first.onDemand || t.last.onDemand:
		return "trip_on_demand"
	case t.first.row == t.last.row:
		return "trip_without_stops"
	}
	return ""
}

func (t *feedTrip) departures() (count int) {
	for _, h := range t.headways {
		count += int((h.end - h.start + h.every - 1) / h.every)
	}
	return max(count, 1)
}

func readFeed(found *findings, name string, data []byte) *feed {
	f := &feed{name: name, stops: map[string]*feedStop{}, tripByID: map[string]*feedTrip{}, services: map[string]*service{}}
	for _, step := range []func(*findings){
		func(found *findings) { f.unzip(found, data) },
		f.readStops, f.readCalendar, f.readTrips, f.readStopTimes, f.readFrequencies, f.readTransfers, f.findSpan,
	} {
		if found.errors == 0 {
			step(found)
		}
	}
	return f
}

func (f *feed) source(member string, row int) model.Source {
	return model.Source{File: f.name + "/" + member, Row: row}
}

// anyRows is for tables that are passed through, not kept.
const anyRows = math.MaxInt32 - 1

func (f *feed) readStops(found *findings) {
	for t := f.open(found, "stops.txt", mostKeptRows, "stop_id"); t.next(); {
		stop := &feedStop{id: t.text("stop_id"), name: t.text("stop_name"), station: t.text("parent_station")}
		stop.at = parsePoint(t.text("stop_lon"), t.text("stop_lat"))
		f.stops[stop.id] = stop
	}
}

// parsePoint gives nil for what is no position, 0,0 included.
func parsePoint(lonText, latText string) *orb.Point {
	lon, badLon := strconv.ParseFloat(strings.TrimSpace(lonText), 64)
	lat, badLat := strconv.ParseFloat(strings.TrimSpace(latText), 64)
	if onEarth := math.Abs(lon) <= 180 && math.Abs(lat) <= 90; badLon != nil || badLat != nil || !onEarth || lon == 0 && lat == 0 {
		return nil
	}
	return &orb.Point{lon, lat}
}

func (f *feed) readTrips(found *findings) {
	routes := map[string]feedRoute{}
	for t := f.open(found, "routes.txt", mostKeptRows, "route_id"); t.next(); {
		routes[t.text("route_id")] = feedRoute{t.text("route_short_name"), vehicleOf(t.text("route_type"))}
	}
	for t := f.open(found, "trips.txt", mostKeptRows, "trip_id", "route_id", "service_id"); t.next(); {
		trip := &feedTrip{
			feedRoute: routes[t.text("route_id")], service: f.service(t.filled("service_id")), row: t.at.Row,
			id: t.filled("trip_id"), block: t.text("block_id"), shape: t.text("shape_id"),
		}
		trip.line = cmp.Or(trip.line, t.text("route_id"))
		if f.tripByID[trip.id] != nil {
			t.fail(t.at, "trip_repeated", model.Values{"trip": trip.id})
		}
		f.trips, f.tripByID[trip.id] = append(f.trips, trip), trip
	}
}

// vehicleOf names a route_type. It is empty for buses and coaches, extended types included.
func vehicleOf(routeType string) string {
	code, err := strconv.Atoi(routeType)
	if err != nil || code == 3 || code/100 == 2 || code/100 == 7 {
		return ""
	}
	names := map[int]string{0: "tram", 1: "metro", 2: "rail", 4: "ferry", 11: "trolleybus"}
	return cmp.Or(names[code], "route_type "+routeType)
}

// readStopTimes keeps the two ends of each trip. Rows may come in any order.
func (f *feed) readStopTimes(found *findings) {
	t := f.open(found, "stop_times.txt", anyRows, "trip_id", "stop_sequence")
	// Drafts of GTFS-Flex spelt the window's columns in another way.
	windows := t.columns("start_pickup_drop_off_window", "end_pickup_drop_off_window", "start_pickup_dropoff_window", "end_pickup_dropoff_window")
	areas := t.columns("location_group_id", "location_id")
	if t.reader != nil && windows == nil && areas == nil {
		t.require("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
	}
	tripID, stopID, sequence := t.column("trip_id"), t.column("stop_id"), t.column("stop_sequence")
	arrival, departure := t.column("arrival_time"), t.column("departure_time")
	isFilled := func(column int) bool { return t.cell(column) != "" }
	callOf := func(position, timeColumn, otherwise int) call {
		c := call{sequence: position, row: t.at.Row, stop: t.cell(stopID), time: noTime}
		if text := cmp.Or(t.cell(timeColumn), t.cell(otherwise)); text != "" {
			c.time = parseClock(text)
		}
		c.onDemand = c.time == noTime && slices.ContainsFunc(windows, isFilled) || c.stop == "" && slices.ContainsFunc(areas, isFilled)
		return c
	}
	for t.next() {
		trip := f.tripByID[t.cell(tripID)]
		if trip == nil {
			continue
		}
		position, err := strconv.Atoi(t.cell(sequence))
		if err != nil {
			position = int(t.number("stop_sequence", 0, math.MaxInt32))
		}
		if trip.first.row == 0 || position < trip.first.sequence {
			trip.first = callOf(position, departure, arrival)
		}
		if trip.last.row == 0 || position >= trip.last.sequence {
			trip.last = callOf(position, arrival, departure)
		}
	}
}

func (f *feed) readFrequencies(found *findings) {
	for t := f.open(found, "frequencies.txt", mostKeptRows, "trip_id", "start_time", "end_time", "headway_secs"); t.next(); {
		h := headway{t.clock("start_time"), t.clock("end_time"), model.Clock(t.number("headway_secs", 1, mostHours*3600))}
		t.checkTimes(t.at, t.text("trip_id"), h.start, h.end)
		// A period of no length is one departure.
		h.end = max(h.end, h.start+1)
		if trip := f.tripByID[t.text("trip_id")]; trip != nil {
			trip.headways = append(trip.headways, h)
		}
	}
}
