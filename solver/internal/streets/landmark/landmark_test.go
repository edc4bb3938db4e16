package landmark

import (
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
)

func at(east, north float64) orb.Point {
	return orb.Point{10 + east/flat.MetresPerDegree, north / flat.MetresPerDegree}
}

func street(name string, xy ...float64) locality.Street {
	s := locality.Street{Name: name, Class: "residential", Forward: true}
	for pair := range slices.Chunk(xy, 2) {
		s.Line = append(s.Line, at(pair[0], pair[1]))
	}
	return s
}

func TestEveryPointCanBeFound(t *testing.T) {
	numbered := street("", 0, -900, 0, -3000)
	numbered.Signs = &locality.Signs{Ref: "B 22"}
	d := &locality.District{Streets: []locality.Street{
		street("Oak Lane", 0, 0, 300, 0, 3000, 0), street("Rua Alta", 0, -900, 0, 0, 0, 900), street("", 300, 0, 300, 300), numbered,
		street("Bridge Road", 500, -100, 500, 100), street("Lone Road", 0, 5000, 100, 5000), street("Last Road", 0, 50000, 100, 50000),
		street("", 0, 5200, 100, 5200),
	}}
	d.Addresses = []locality.AddressPoint{
		{Street: "oak lane", Number: "14", At: at(200, 15)}, {Street: "Rua Alta", Number: "7", At: at(15, 200)},
		{Street: "Back Lane", Number: "3", At: at(120, 10)}, {Street: "Oak Lane", Number: "2", At: at(12, 10)},
	}
	index := New(d)
	for want, p := range map[string]orb.Point{
		"Oak Lane & Rua Alta":                     at(12, 0),
		"Rua Alta & Oak Lane":                     at(0, -12),
		"14 Oak Lane":                             at(190, 0),
		"Rua Alta, 7":                             at(0, 200),
		"Oak Lane, 120 m east of Rua Alta":        at(120, 0),
		"Oak Lane, 500 m east of Rua Alta":        at(500, 0), // a road that passes over makes no corner
		"Oak Lane, 2800 m east of Rua Alta":       at(2800, 0),
		"B 22, 100 m south of Rua Alta":           at(0, -1000),
		"420 m north-east of Oak Lane & Rua Alta": at(300, 300),
		"200 m north of Lone Road":                at(50, 5200),
		"Last Road (0.44966, 10.00000)":           at(0, 50000),
	} {
		if got := index.Name(p); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOffsetsAreReadBack(t *testing.T) {
	for _, o := range []Offset{{"US 2, ME 9", "Oak Lane", 120, 1}, {"", "A & B", 10, 6}} {
		if got, isOffset := Parse(o.String()); !isOffset || got != o {
			t.Errorf("%q gave %+v", o, got)
		}
	}
	if _, isOffset := Parse("Gate, a few m north of the church"); isOffset {
		t.Error("a user's own words were taken for an offset")
	}
}
