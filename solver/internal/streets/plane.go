package streets

import (
	"math"

	"github.com/paulmach/orb"
)

const metresPerDegree = 111195

// vec is a point or a direction in metres east and north. Products are rounded one by one, which
// stops processors with fused multiply-add from giving other results than WebAssembly.
type vec struct{ x, y float64 }

func (a vec) plus(b vec) vec       { return vec{a.x + b.x, a.y + b.y} }
func (a vec) minus(b vec) vec      { return vec{a.x - b.x, a.y - b.y} }
func (a vec) times(k float64) vec  { return vec{float64(a.x * k), float64(a.y * k)} }
func (a vec) dot(b vec) float64    { return float64(a.x*b.x) + float64(a.y*b.y) }
func (a vec) cross(b vec) float64  { return float64(a.x*b.y) - float64(a.y*b.x) }
func (a vec) length() float64      { return math.Sqrt(a.dot(a)) }
func (a vec) cosine(b vec) float64 { return a.dot(b) / (a.length() * b.length()) }

// stroke is a straight line between two points.
type stroke struct{ a, b vec }

func (s stroke) direction() vec { return s.b.minus(s.a) }

func (s stroke) at(share float64) vec { return s.a.plus(s.direction().times(share)) }

// nearest gives the share of the way from a to b at which the stroke comes nearest to p.
func (s stroke) nearest(p vec) float64 {
	d := s.direction()
	return min(1, max(0, p.minus(s.a).dot(d)/d.dot(d)))
}

// leftOf gives how far p lies to the left of the stroke's line; to the right is negative.
func (s stroke) leftOf(p vec) float64 {
	return s.direction().cross(p.minus(s.a)) / s.direction().length()
}

// meets gives the share of the way along s at which it touches or crosses other.
func (s stroke) meets(other stroke) (float64, bool) {
	const slack = 1e-9
	d, e, gap := s.direction(), other.direction(), other.a.minus(s.a)
	area := d.cross(e)
	if area == 0 {
		return 0, false
	}
	t, u := gap.cross(e)/area, gap.cross(d)/area
	return min(1, max(0, t)), t >= -slack && t <= 1+slack && u >= -slack && u <= 1+slack
}

// plane flattens the earth around one town.
type plane struct {
	origin       orb.Point
	metresPerLon float64
}

func planeAround(origin orb.Point) plane {
	return plane{origin, metresPerDegree * math.Cos(origin[1]*math.Pi/180)}
}

func (pl plane) flatten(p orb.Point) vec {
	return vec{float64((p[0] - pl.origin[0]) * pl.metresPerLon), float64((p[1] - pl.origin[1]) * metresPerDegree)}
}

func (pl plane) lonLat(v vec) orb.Point {
	return orb.Point{pl.origin[0] + v.x/pl.metresPerLon, pl.origin[1] + v.y/metresPerDegree}
}
