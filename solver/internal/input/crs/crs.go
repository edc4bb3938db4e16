// Package crs knows the coordinate reference systems that street files come in. It turns into
// degrees on WGS 84 the grids whose definition is given, and by their codes Web Mercator and UTM.
// Of other codes it knows at most the unit.
package crs

import (
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/engine/flat"
)

// The EPSG codes of longitude and latitude on WGS 84, and of Web Mercator.
const (
	WGS84       = 4326
	WebMercator = 3857
)

// The units of planes, in metres.
const (
	Metre = 1
	Foot  = units.MetresPerFoot
)

// System is a coordinate reference system. The zero value is an unknown plane.
type System struct {
	// Code is the EPSG code, or 0.
	Code int
	// MetresPerUnit is 0 if the unit is unknown, or is the degree.
	MetresPerUnit float64
	zone          zone
	// name and grid come from a definition.
	name string
	grid *grid
}

// Named reads a name such as "EPSG:27700", "urn:ogc:def:crs:EPSG::2272", "CRS84" or "UTM 23S".
func Named(name string) (System, bool) {
	name = strings.ToLower(strings.TrimSpace(name))
	if strings.HasSuffix(name, "crs84") || strings.HasSuffix(name, "crs83") || strings.ReplaceAll(name, " ", "") == "wgs84" {
		return WithCode(WGS84), true
	}
	if rest, isUTM := strings.CutPrefix(name, "utm"); isUTM {
		number, err := strconv.Atoi(strings.Trim(rest, " :zones"))
		south := strings.HasSuffix(rest, "s")
		return utm(number, south), err == nil && number >= 1 && number <= 60 && (south || strings.HasSuffix(rest, "n"))
	}
	code, err := strconv.Atoi(name[strings.LastIndexAny(name, ":/# ")+1:])
	return WithCode(code), err == nil && code > 0
}

// WithCode gives the system with an EPSG code.
func WithCode(code int) System {
	switch code {
	case WebMercator, 3785, 900913, 102100, 102113:
		return System{Code: WebMercator, MetresPerUnit: Metre}
	}
	if z, found := zoneOf(code); found {
		return System{Code: code, MetresPerUnit: Metre, zone: z}
	}
	return System{Code: code, MetresPerUnit: unitOf(code)}
}

// UTMAround gives the zone on WGS 84 that holds a position.
func UTMAround(p orb.Point) System { return utm(min(60, int((p[0]+180)/6)+1), p[1] < 0) }

func utm(number int, south bool) System {
	if south {
		return WithCode(32700 + number)
	}
	return WithCode(32600 + number)
}

func (s System) String() string {
	if s.Code == 0 {
		return s.name
	}
	return "EPSG:" + strconv.Itoa(s.Code)
}

// Geographic is true of the usual systems in degrees.
func (s System) Geographic() bool {
	switch s.Code {
	case WGS84, 4979, 4269, 4258, 4674, 4283, 7844, 4617, 6318, 4167, 4171, 4612, 6668, 4686, 6365, 4490:
		return true
	}
	return false
}

// IsUTM is true of a zone that can be converted.
func (s System) IsUTM() bool { return s.zone.number > 0 }

// Convertible reports whether ToDegrees can be used.
func (s System) Convertible() bool { return s.Code == WebMercator || s.IsUTM() || s.IsDefined() }

// IsDefined is true of a system that is converted by its own definition.
func (s System) IsDefined() bool { return s.grid != nil }

// ToDegrees converts a position, and reports whether the system reaches that far. The result is
// rounded to a centimetre, so that it is the same on every processor.
func (s System) ToDegrees(p orb.Point) (orb.Point, bool) {
	const mercatorEdgeM = 20_037_509
	if s.IsDefined() {
		return s.grid.toDegrees(p)
	}
	if s.IsUTM() {
		if math.Abs(p[0]-falseEastingM) > falseEastingM || p[1] < -1e6 || p[1] > 11e6 {
			return p, false
		}
		p = s.zone.toDegrees(p)
	} else {
		if math.Abs(p[0]) > mercatorEdgeM || math.Abs(p[1]) > mercatorEdgeM {
			return p, false
		}
		p = project.Mercator.ToWGS84(p)
	}
	return flat.Rounded(p), math.Abs(p[0]) <= 180 && math.Abs(p[1]) < 86
}

// unitOf knows the state planes of the United States and the larger national grids. The survey
// foot differs from the foot by 2 mm in a kilometre, which no route notices.
func unitOf(code int) float64 {
	type span struct{ first, last, step int }
	within := func(spans ...span) bool {
		for _, s := range spans {
			if code >= s.first && code <= s.last && (code-s.first)%s.step == 0 {
				return true
			}
		}
		return false
	}
	switch {
	case within(span{2222, 2289, 1}, span{2867, 2930, 1}, span{3417, 3438, 1}, span{3441, 3446, 1}, span{3451, 3459, 1},
		span{3560, 3570, 1}, span{3728, 3739, 1}, span{3753, 3760, 1}, span{26729, 26813, 1}, span{32001, 32058, 1},
		span{6405, 6413, 2}, span{6416, 6438, 2}, span{6441, 6479, 2}, span{6484, 6496, 2}, span{6499, 6507, 2},
		span{6515, 6565, 2}, span{6568, 6578, 2}, span{6582, 6590, 2}, span{6593, 6609, 2}, span{6612, 6618, 2}):
		return Foot
	case within(span{2000, 2065, 1}, span{2067, 2135, 1}, span{2137, 2154, 1}, span{2157, 2157, 1}, span{2161, 2193, 1},
		span{2315, 2866, 1}, span{2931, 2963, 1}, span{2995, 3079, 1}, span{3103, 3138, 1}, span{3761, 3831, 1},
		span{3942, 3950, 1}, span{5179, 5188, 1}, span{5340, 5349, 1}, span{5514, 5514, 1}, span{5880, 5880, 1},
		span{6669, 6687, 1}, span{20064, 22293, 1}, span{22307, 24048, 1}, span{26891, 27260, 1}, span{27391, 29333, 1},
		span{29900, 29903, 1}, span{30339, 32000, 1}, span{32100, 32161, 1}, span{32180, 32199, 1}):
		return Metre
	}
	return 0
}
