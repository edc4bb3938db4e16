package streets

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/engine/flat"
)

func TestBarrierContainsWhatItsPolygonsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	star := func(x, y, least, most float64) (ring orb.Ring) {
		for angle := 0.0; angle < 2*math.Pi; angle += 0.2 {
			radius := least + (most-least)*random.Float64()
			ring = append(ring, orb.Point{x + radius*math.Cos(angle), y + radius*math.Sin(angle)})
		}
		return append(ring, ring[0])
	}
	areas := orb.MultiPolygon{{star(0, 0, 0.005, 0.01), star(0, 0, 0.001, 0.004)}, {star(0.008, 0.004, 0.002, 0.008)}}
	pl := flat.Around(orb.Point{})
	b := newBarrier(pl, orb.MultiLineString{{{-0.02, 0.015}, {0.02, 0.015}}}, areas)
	for range 5000 {
		p := orb.Point{0.06*random.Float64() - 0.03, 0.04*random.Float64() - 0.02}
		if got, want := b.contains(pl.Flatten(p)), planar.MultiPolygonContains(areas, p); got != want {
			t.Fatalf("at %v: %v, want %v", p, got, want)
		}
	}
}
