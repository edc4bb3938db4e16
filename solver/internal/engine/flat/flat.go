// Package flat is geometry over the width of a town, where the earth may be taken for a plane.
// Products are rounded one by one, which stops processors with fused multiply-add from giving other
// results than WebAssembly. Package check has geometry of its own, so as to share no mistake.
package flat

import (
	"math"

	"github.com/paulmach/orb"
)

// MetresPerDegree is the length of a degree of latitude.
const MetresPerDegree = 111195

// MetresPerLon gives the length of a degree of longitude at a point.
func MetresPerLon(at orb.Point) float64 { return MetresPerDegree * math.Cos(at[1]*math.Pi/180) }

// Between gives the point at a share of the way from a to b.
func Between(a, b orb.Point, share float64) orb.Point {
	return orb.Point{a[0] + float64((b[0]-a[0])*share), a[1] + float64((b[1]-a[1])*share)}
}

// Plane flattens the earth around one point.
type Plane struct {
	origin       orb.Point
	metresPerLon float64
}

// Around gives the plane whose origin is a longitude and latitude.
func Around(origin orb.Point) Plane { return Plane{origin, MetresPerLon(origin)} }

// Flatten gives the way from the origin to a longitude and latitude.
func (pl Plane) Flatten(p orb.Point) Vec {
	return Vec{float64((p[0] - pl.origin[0]) * pl.metresPerLon), float64((p[1] - pl.origin[1]) * MetresPerDegree)}
}

// LonLat is the reverse of Flatten.
func (pl Plane) LonLat(v Vec) orb.Point {
	return orb.Point{pl.origin[0] + v.X/pl.metresPerLon, pl.origin[1] + v.Y/MetresPerDegree}
}

// UnitsPerDegree is how finely plans are written: seven decimals, or about a centimetre.
const UnitsPerDegree = 1e7

// Vertex is a longitude and latitude in whole units. Lines meet where they share one.
type Vertex [2]int32

// VertexAt gives the vertex nearest to a point.
func VertexAt(p orb.Point) Vertex {
	return Vertex{int32(math.Round(p[0] * UnitsPerDegree)), int32(math.Round(p[1] * UnitsPerDegree))}
}

// Rounded moves a point to the nearest whole units.
func Rounded(p orb.Point) orb.Point {
	return orb.Point{math.Round(p[0]*UnitsPerDegree) / UnitsPerDegree, math.Round(p[1]*UnitsPerDegree) / UnitsPerDegree}
}
