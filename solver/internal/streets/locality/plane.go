package locality

import (
	"fmt"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
)

// Plane is the projected system that all files share, when it cannot be converted to degrees. The
// district's positions are then stand-ins: they lie on the equator, in the Atlantic, at their true
// distances from each other.
type Plane struct {
	// CRS is a name such as "EPSG:27700", or empty if the files give none.
	CRS           string  `json:"crs,omitempty"`
	MetresPerUnit float64 `json:"metres_per_unit"`
	// Origin is the point of the plane that stands at 25° W on the equator.
	Origin orb.Point `json:"origin"`
}

const standInLon = -25

// StandIn gives the longitude and latitude that stand for a point of the plane.
func (pl *Plane) StandIn(p orb.Point) orb.Point {
	unitsPerDegree := flat.MetresPerDegree / pl.MetresPerUnit
	return orb.Point{standInLon + (p[0]-pl.Origin[0])/unitsPerDegree, (p[1] - pl.Origin[1]) / unitsPerDegree}
}

// Own is the reverse of StandIn.
func (pl *Plane) Own(p orb.Point) orb.Point {
	unitsPerDegree := flat.MetresPerDegree / pl.MetresPerUnit
	return orb.Point{pl.Origin[0] + float64((p[0]-standInLon)*unitsPerDegree), pl.Origin[1] + float64(p[1]*unitsPerDegree)}
}

// PositionText writes a point for a person to look up: latitude first, to about a metre.
func PositionText(p orb.Point) string { return fmt.Sprintf("%.5f, %.5f", p.Lat(), p.Lon()) }
