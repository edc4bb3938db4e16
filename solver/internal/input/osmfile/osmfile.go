// Package osmfile reads OpenStreetMap's own formats: XML, PBF and the JSON of an Overpass server.
// It gives the highways with their tags, whose meaning is the business of package intake, and the
// turn rules, barriers, crossings and addresses that lie along them. It also writes the Overpass
// query that fetches all of these. The core edition only recognises the formats.
package osmfile

import (
	"bytes"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// Way is a line with a highway tag. Its Feature counts the highways of the file.
type Way struct {
	Source model.Source
	Tags   []Tag
	Line   orb.LineString
}

// Tag is a key with its value.
type Tag struct{ Key, Value string }

type format int

const (
	otherFormat format = iota
	pbfFormat
	xmlFormat
	jsonFormat
)

// Sniff reports whether the data begins as an OpenStreetMap file or an Overpass server's answer does.
func Sniff(data []byte) bool { return formatOf(data) != otherFormat }

func withoutPreamble(data []byte) []byte {
	return bytes.TrimLeft(bytes.TrimPrefix(data, []byte("\ufeff")), " \t\r\n")
}

func formatOf(data []byte) format {
	const headBytes = 2048
	head := withoutPreamble(data[:min(len(data), headBytes)])
	has := func(text string) bool { return bytes.Contains(head, []byte(text)) }
	switch {
	case len(head) == 0:
	case head[0] == 0 && has("OSMHeader"):
		return pbfFormat
	case head[0] == '<' && (has("<osm ") || has("<osm>") || has("<osm\n") || has("OSM3S Response")):
		return xmlFormat
	case head[0] == '{':
		// GeoJSON may have a property of that name, but names its own members first.
		before, _, found := bytes.Cut(head, []byte(`"elements"`))
		if (found || has(`"osm3s"`)) && !bytes.Contains(before, []byte(`"features"`)) && !bytes.Contains(before, []byte(`"properties"`)) {
			return jsonFormat
		}
	}
	return otherFormat
}
