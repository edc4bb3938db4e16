package timetable

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

const (
	garageID = "garage"
	// farthestGarageKm catches a swapped longitude and latitude.
	farthestGarageKm = 200
)

// metres gives the straight distance, on a plane that fits the two points.
func metres(a, b orb.Point) float64 {
	const radiansPerDegree = math.Pi / 180
	east := math.Remainder(a.Lon()-b.Lon(), 360) * math.Cos((a.Lat()+b.Lat())/2*radiansPerDegree)
	north := a.Lat() - b.Lat()
	return math.Sqrt(float64(east*east)+float64(north*north)) * radiansPerDegree * orb.EarthRadius
}

// gatherTerminals makes terminals of the stops where trips begin and end, busiest first. A stop
// joins the terminal of its station, or the nearest whose first stop is close. Measuring from the
// first stop keeps a row of stops from merging into one long terminal.
func (c *combiner) gatherTerminals(running []*feedTrip) {
	type end struct {
		*feedStop
		first use
		trips int
	}
	var ends []*end
	byStop := map[string]*end{}
	for _, trip := range running {
		for _, call := range []call{trip.first, trip.last} {
			if byStop[call.stop] == nil {
				byStop[call.stop] = &end{feedStop: c.feed.stops[call.stop], first: use{trip.id, c.feed.source("stop_times.txt", call.row)}}
				ends = append(ends, byStop[call.stop])
			}
			byStop[call.stop].trips += trip.departures()
		}
	}
	slices.SortStableFunc(ends, func(a, b *end) int { return b.trips - a.trips })
	for _, stop := range ends {
		terminal, joins := c.terminalOf[stop.station]
		if !joins && stop.at != nil && len(c.Terminals) <= mostTerminals {
			nearest, distanceM := c.nearestTerminal(*stop.at)
			terminal, joins = nearest, distanceM < c.terminalM
		}
		if !joins {
			terminal = c.addTerminal(model.Terminal{ID: stop.id, Name: stop.name, At: stop.at}, stop.first)
		}
		c.Terminals[terminal].Stops = append(c.Terminals[terminal].Stops, stop.id)
		c.terminalOf[stop.id] = terminal
		if stop.station != "" {
			c.terminalOf[stop.station] = terminal
		}
	}
}

func (c *combiner) nearestTerminal(p orb.Point) (nearest int, distanceM float64) {
	distanceM = math.Inf(1)
	for i, terminal := range c.Terminals {
		if terminal.At != nil {
			if m := metres(p, *terminal.At); m < distanceM {
				nearest, distanceM = i, m
			}
		}
	}
	return nearest, distanceM
}

// placeGarage takes the garage from its setting, else from the table of drives, else puts it at
// the busiest terminal of a feed.
func (c *combiner) placeGarage() {
	id := cmp.Or(c.garage, garageID)
	listed := slices.ContainsFunc(c.drives, func(d listedDrive) bool { return d.from == id || d.to == id })
	terminal, isTerminal := c.terminalOf[id]
	lon, lat, _ := strings.Cut(c.garage, ",")
	point := parsePoint(lon, lat)
	switch {
	case isTerminal:
		c.Garage = terminal
	case c.feed != nil && c.feed.stops[id] != nil:
		c.addGarage(model.Terminal{ID: id, Name: c.feed.stops[id].name, At: c.feed.stops[id].at})
	case listed:
		c.addGarage(model.Terminal{ID: id})
	case c.feed != nil && point != nil:
		if _, distanceM := c.nearestTerminal(*point); distanceM > farthestGarageKm*1000 && !math.IsInf(distanceM, 1) {
			c.fail(model.Source{}, "garage_far_away", model.Values{"value": c.garage, "km": math.Round(distanceM / 1000)})
		}
		c.addGarage(model.Terminal{ID: garageID, At: point})
	case c.feed != nil && c.garage == "":
		c.note("garage_assumed", model.Values{"terminal": label(c.Terminals[c.Garage])})
	case c.feed != nil:
		c.fail(model.Source{}, "garage_unknown", model.Values{"value": id})
	default:
		c.fail(model.Source{File: c.drives[0].at.File}, "garage_not_listed", model.Values{"value": id})
	}
}

func (c *combiner) addGarage(garage model.Terminal) {
	c.Garage = c.addTerminal(garage, use{})
	c.terminalOf[garage.ID] = c.Garage
}

func label(terminal model.Terminal) string {
	if terminal.Name == "" {
		return terminal.ID
	}
	return fmt.Sprintf("%s (%s)", terminal.Name, terminal.ID)
}
