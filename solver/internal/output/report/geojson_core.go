//go:build core

package report

import "github.com/paulmach/orb"

// The core module refuses to read or write a plan before it comes to these.

func encodeFeature(any, orb.Geometry) ([]byte, error) { panic("no GeoJSON in the core") }
func decodeGeometry([]byte) orb.Geometry              { panic("no GeoJSON in the core") }
