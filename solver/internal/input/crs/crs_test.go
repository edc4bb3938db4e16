package crs_test

import (
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/input/crs"
)

func TestKnownPositions(t *testing.T) {
	for _, c := range []struct {
		name     string
		at, want orb.Point
	}{
		// The quarter meridian of WGS 84 reaches 45° after 4,984,944.378 m.
		{"EPSG:32631", orb.Point{500000, 4984944.378 * 0.9996}, orb.Point{3, 45}},
		{"urn:ogc:def:crs:EPSG::31983", orb.Point{500000, 1e7 - 4984944.378*0.9996}, orb.Point{-45, -45}},
		{"UTM zone 31N", orb.Point{166021.443, 0}, orb.Point{0, 0}},
		{"utm 22s", orb.Point{833978.557, 1e7}, orb.Point{-48, 0}},
		{"102100", orb.Point{1113194.908, 6446275.841}, orb.Point{10, 50}},
	} {
		system, named := crs.Named(c.name)
		if got, fits := system.ToDegrees(c.at); !named || !fits || geo.Distance(got, c.want) > 0.02 {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

// In São Paulo a point has about 45 m more easting and northing on SAD69 than on SIRGAS 2000.
func TestAnOlderDatumIsShifted(t *testing.T) {
	old, _ := crs.WithCode(29193).ToDegrees(orb.Point{333045, 7394045})
	modern, _ := crs.WithCode(31983).ToDegrees(orb.Point{333000, 7394000})
	if apartM := geo.Distance(old, modern); apartM > 3 {
		t.Errorf("%.1f m apart", apartM)
	}
}
