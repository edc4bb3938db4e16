//go:build !core

package report

import (
	"regexp"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"
)

// This file alone imports orb/geojson, whose BSON library would add half a megabyte to the core module.

func encodeFeature(properties any, geometry orb.Geometry) ([]byte, error) {
	return geojson.FeatureOf[any]{Geometry: geometry, Properties: properties}.MarshalJSON()
}

// gap finds a null, and a position with fewer than two numbers.
var gap = regexp.MustCompile(`null|\[[^\[\],]*\]`)

// decodeGeometry gives nil for what is no geometry. Orb reads a missing coordinate as 0, which is a
// real place, so a geometry with a 0 is read again with a number that no place has in each gap.
func decodeGeometry(data []byte) orb.Geometry {
	g, err := geojson.UnmarshalGeometry(data)
	if err == nil && hasZero(g.Coordinates) {
		g, err = geojson.UnmarshalGeometry(gap.ReplaceAll(data, []byte("1e99")))
	}
	if err != nil {
		return nil
	}
	return g.Coordinates
}

func hasZero(geometry orb.Geometry) bool {
	line, _ := geometry.(orb.LineString)
	if point, isPoint := geometry.(orb.Point); isPoint {
		line = orb.LineString{point}
	}
	return slices.ContainsFunc(line, func(p orb.Point) bool { return p[0] == 0 || p[1] == 0 })
}
