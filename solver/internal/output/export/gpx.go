package export

import (
	"encoding/xml"
	"fmt"
	"strconv"

	"github.com/paulmach/orb"
)

// Route is a line to follow, and the places to halt at on the way.
type Route struct {
	Name  string
	Line  orb.LineString
	Halts []Waypoint
}

// Waypoint is a named place.
type Waypoint struct {
	At                orb.Point
	Name, Description string
}

type gpxPoint struct {
	Lat         string `xml:"lat,attr"`
	Lon         string `xml:"lon,attr"`
	Name        string `xml:"name,omitempty"`
	Description string `xml:"desc,omitempty"`
}

func gpxPointOf(w Waypoint) gpxPoint {
	return gpxPoint{strconv.FormatFloat(w.At[1], 'f', 7, 64), strconv.FormatFloat(w.At[0], 'f', 7, 64), w.Name, w.Description}
}

type gpxRoute struct {
	Name   string     `xml:"name"`
	Points []gpxPoint `xml:"rtept"`
}

type gpxTrack struct {
	Name   string     `xml:"name"`
	Points []gpxPoint `xml:"trkseg>trkpt"`
}

// GPX writes GPX 1.1. Each route is there three times, since devices differ in what they read: as
// waypoints, as a route through them, and as a track through every vertex. The credit may be empty.
func GPX(routes []Route, credit string) ([]byte, error) {
	type metadata struct {
		Description string `xml:"desc,omitempty"`
	}
	file := struct {
		XMLName   xml.Name   `xml:"http://www.topografix.com/GPX/1/1 gpx"`
		Version   string     `xml:"version,attr"`
		Creator   string     `xml:"creator,attr"`
		Metadata  metadata   `xml:"metadata"`
		Waypoints []gpxPoint `xml:"wpt"`
		Routes    []gpxRoute `xml:"rte"`
		Tracks    []gpxTrack `xml:"trk"`
	}{Version: "1.1", Creator: "Schoolrun", Metadata: metadata{credit}}
	for _, route := range routes {
		var halts, vertices []gpxPoint
		for _, halt := range route.Halts {
			halts = append(halts, gpxPointOf(halt))
		}
		for _, p := range route.Line {
			vertices = append(vertices, gpxPointOf(Waypoint{At: p}))
		}
		file.Waypoints = append(file.Waypoints, halts...)
		file.Routes, file.Tracks = append(file.Routes, gpxRoute{route.Name, halts}), append(file.Tracks, gpxTrack{route.Name, vertices})
	}
	data, err := xml.MarshalIndent(file, "", " ")
	if err != nil {
		return nil, fmt.Errorf("writing GPX: %w", err)
	}
	return []byte(xml.Header + string(data) + "\n"), nil
}
