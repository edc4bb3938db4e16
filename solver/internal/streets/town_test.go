package streets

import (
	"flag"
	"math"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// TestMain makes the property tests repeatable. -rapid.seed still chooses other cases.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

// at gives the point x metres east and y metres north of a place on the equator.
// xy is where a case puts something, in the metres that at takes.
type xy struct{ x, y float64 }

func at(x, y float64) orb.Point {
	return orb.Point{10 + x/flat.MetresPerDegree, y / flat.MetresPerDegree}
}

func line(xy ...float64) (points orb.LineString) {
	for i := 0; i < len(xy); i += 2 {
		points = append(points, at(xy[i], xy[i+1]))
	}
	return points
}

func road(class string, xy ...float64) locality.Street {
	return locality.Street{Class: class, Line: line(xy...), Forward: true, Backward: true, Walkable: true}
}

func street(xy ...float64) locality.Street { return road("residential", xy...) }

func with(s locality.Street, change func(*locality.Street)) locality.Street {
	change(&s)
	return s
}

func oneway(s locality.Street) locality.Street {
	s.Backward = false
	return s
}

func footway(xy ...float64) locality.Street {
	return locality.Street{Class: "footway", Line: line(xy...), Walkable: true}
}

func town(streets ...locality.Street) *locality.District {
	return &locality.District{Streets: streets, Rules: model.DefaultRules()}
}

// blocks gives a square of size by size blocks of 200 m, with streets drawn east and north.
func blocks(size int) (streets []locality.Street) {
	for i := range size + 1 {
		var east, north []float64
		for k := range size + 1 {
			east, north = append(east, float64(200*k), float64(200*i)), append(north, float64(200*i), float64(200*k))
		}
		streets = append(streets, street(east...), street(north...))
	}
	return streets
}

func box(left, bottom, right, top float64) orb.MultiPolygon {
	return orb.MultiPolygon{{orb.Ring(line(left, bottom, right, bottom, right, top, left, top, left, bottom))}}
}

func metresBetween(a, b orb.Point) float64 {
	return math.Hypot(a[0]-b[0], a[1]-b[1]) * flat.MetresPerDegree
}

func lineMetres(points orb.LineString) (metres float64) {
	for i := 1; i < len(points); i++ {
		metres += metresBetween(points[i-1], points[i])
	}
	return metres
}

func snap(t *testing.T, n *Network, x, y float64) Spot {
	t.Helper()
	snapped, ok := n.Snap(at(x, y), 60)
	if !ok {
		t.Fatalf("no street near %v, %v", x, y)
	}
	return snapped.Spot
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 1 {
		t.Errorf("%s: got %.1f, want %.1f", what, got, want)
	}
}

// randomTown gives a bent grid with gaps, one-way streets, mixed classes and perhaps a school.
func randomTown(t *rapid.T) *locality.District {
	size := rapid.IntRange(2, 7).Draw(t, "size")
	wobble := rapid.SampledFrom([]int{0, 25}).Draw(t, "wobble") // 0 makes many ties
	shift := func() float64 { return float64(rapid.IntRange(-wobble, wobble).Draw(t, "shift")) }
	corners := make([]flat.Vec, size*size)
	for i := range corners {
		corners[i] = flat.Vec{X: float64(i%size*150) + shift(), Y: float64(i/size*150) + shift()}
	}
	d := town()
	for i, a := range corners {
		for _, j := range []int{i + 1, i + size} {
			kind := rapid.IntRange(0, 9).Draw(t, "kind")
			if j >= len(corners) || j == i+1 && j%size == 0 || kind >= 8 {
				continue
			}
			b := corners[j]
			class := rapid.SampledFrom([]string{"residential", "primary", "service"}).Draw(t, "class")
			s := road(class, a.X, a.Y, (a.X+b.X)/2+shift(), (a.Y+b.Y)/2+shift(), b.X, b.Y)
			if kind%2 == 1 {
				s.Line.Reverse()
			}
			s.Forward, s.Backward = kind != 5, kind < 6
			d.Streets = append(d.Streets, s)
		}
	}
	if rapid.Bool().Draw(t, "school") {
		d.Schools = []model.School{{At: randomPoint(t)}}
	}
	d.Rules.DriveOn = rapid.SampledFrom([]string{"right", "left"}).Draw(t, "side")
	return d
}

func randomPoint(t *rapid.T) orb.Point {
	return at(float64(rapid.IntRange(0, 700).Draw(t, "x")), float64(rapid.IntRange(0, 700).Draw(t, "y")))
}
