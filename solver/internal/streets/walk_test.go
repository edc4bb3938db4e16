package streets

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// avenue gives a road from west to east of the given class, crossed by a street at x = 300.
func avenue(class string, more ...locality.Street) *locality.District {
	return town(append(more, road(class, -500, 0, 0, 0, 300, 0, 400, 0, 1000, 0), street(300, -300, 300, -20, 300, 0, 300, 20, 300, 300))...)
}

func withHazard(d *locality.District, hazard model.Hazard) *locality.District {
	d.Hazards = append(d.Hazards, hazard)
	return d
}

func TestWalks(t *testing.T) {
	zebra := with(footway(400, -8, 400, 0, 400, 8), func(s *locality.Street) { s.Crossing = true })
	footbridge := with(footway(300, -20, 310, -20, 310, 20, 300, 20), func(s *locality.Street) { s.Bridge = true })
	paved := avenue("trunk")
	paved.Streets[0].Pavement = locality.PavementPresent
	fast := avenue("tertiary")
	fast.Streets[0].MaxSpeedKmh = 80
	bridged := avenue("residential")
	bridged.Streets[0].Bridge = true
	oneWayBlocks := town(blocks(2)...)
	oneWayBlocks.Streets[2].Backward = false
	river := model.Hazard{Lines: orb.MultiLineString{line(200, -500, 200, 500)}}
	pond := model.Hazard{Areas: box(190, -5, 210, 5)}
	pointCrossing, gated := avenue("primary"), avenue("residential")
	pointCrossing.Crossings, gated.Barriers = line(400, 0), []locality.Barrier{{At: at(300, 20), StopsWalkers: true}}
	type walks = map[Heading]float64
	cases := []struct {
		name       string
		district   *locality.District
		home, stop xy
		kerbOnly   bool
		want       walks
	}{
		{"a quiet street is crossed", avenue("residential"), xy{100, 20}, xy{350, 0}, false, walks{Either: 250}},
		{"beyond the limit", avenue("residential"), xy{100, 20}, xy{502, 0}, false, nil},
		{"a long drive counts", avenue("residential"), xy{0, 155}, xy{50, 0}, false, walks{Either: 150}},
		{"a major road is followed past side streets", avenue("primary"), xy{100, 20}, xy{350, 0}, false, walks{Against: 250}},
		{"a major road is not crossed at a junction", avenue("primary"), xy{310, 100}, xy{300, -50}, false, nil},
		{"a crossing mapped as a point", pointCrossing, xy{100, 20}, xy{350, 0}, false, walks{Against: 250, Along: 350}},
		{"a locked gate", gated, xy{310, 100}, xy{350, 0}, false, nil},
		{"up to a locked gate", gated, xy{310, 100}, xy{300, 30}, false, walks{Either: 70}},
		{"a marked crossing", avenue("primary", zebra), xy{100, 20}, xy{350, 0}, false, walks{Against: 250, Along: 350}},
		{"an unmarked crossing", avenue("primary", footway(400, -8, 400, 0, 400, 8)), xy{100, 20}, xy{350, 0}, false, walks{Against: 250}},
		{"a footbridge", avenue("primary", footbridge), xy{310, 100}, xy{300, -50}, false, walks{Either: 170}},
		{"a path across with no shared vertex", avenue("primary", footway(300, -20, 310, -20, 310, 20, 300, 20)), xy{310, 100}, xy{300, -50}, false, nil},
		{"a major road drawn twice", avenue("primary", road("primary", 0, 0, 300, 0), footway(300, 0, 400, 0)), xy{100, 20}, xy{350, 0}, false, walks{Against: 250}},
		{"a fast road without a pavement", avenue("trunk"), xy{100, 20}, xy{200, 0}, false, nil},
		{"a side street opposite, beyond a fast road", avenue("trunk", street(400, 0, 400, 100)), xy{400, -20}, xy{400, 50}, false, nil},
		{"a fast road with one", paved, xy{100, 20}, xy{200, 0}, false, walks{Against: 100}},
		{"a high speed limit", fast, xy{100, 20}, xy{200, 0}, false, nil},
		{"the door on a fast road", fast, xy{100, 20}, xy{100, 0}, false, walks{Against: 0}},
		{"the corner of a fast road", fast, xy{310, 100}, xy{312, 0}, false, walks{Against: 112}},
		{"a hazard line", withHazard(avenue("residential"), river), xy{100, 20}, xy{250, 0}, false, nil},
		{"up to a hazard line", withHazard(avenue("residential"), river), xy{-50, 20}, xy{150, 0}, false, walks{Either: 200}},
		{"a bridge over a hazard line", withHazard(bridged, river), xy{100, 20}, xy{250, 0}, false, walks{Either: 150}},
		{"a hazard area", withHazard(avenue("residential"), pond), xy{100, 20}, xy{350, 0}, false, nil},
		{"a hazard before the street", withHazard(avenue("residential"), model.Hazard{Lines: orb.MultiLineString{line(-900, 10, 2000, 10)}}), xy{100, 20}, xy{100, 0}, false, nil},
		{"kerb only, north side", avenue("residential", zebra), xy{250, 20}, xy{350, 0}, true, walks{Against: 100}},
		{"kerb only, south side", avenue("residential"), xy{250, -20}, xy{350, 0}, true, walks{Along: 100}},
		{"kerb only, round the corner", avenue("residential"), xy{250, 20}, xy{300, -100}, true, walks{Against: 150}},
		{"kerb only, not round a dead end", avenue("residential"), xy{950, 20}, xy{960, 0}, true, walks{Against: 10}},
		{"kerb only, far side of a one-way street", oneWayBlocks, xy{100, 220}, xy{100, 200}, true, nil},
		{"kerb only, a street that does serve", oneWayBlocks, xy{100, 220}, xy{200, 250}, true, walks{Against: 150}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			n := Build(c.district)
			got := n.Walker([]Spot{snap(t, n, c.stop.x, c.stop.y)}).Reach(at(c.home.x, c.home.y), 400, c.kerbOnly)
			if len(got) != len(c.want) {
				t.Fatalf("got %v, want %v", got, c.want)
			}
			for _, reach := range got {
				if want, ok := c.want[reach.Kerb]; !ok || math.Abs(want-reach.Metres) > 1 {
					t.Errorf("got %v, want %v", got, c.want)
				}
			}
		})
	}
}

func TestWalkToSchool(t *testing.T) {
	n := Build(avenue("primary"))
	school := at(320, 200)
	metres, _ := n.WalkTo(at(100, 20), school, 1000)
	wantNear(t, "round the corner", metres, 400)
	metres, _ = n.WalkTo(at(290, 150), school, 1000)
	wantNear(t, "in the same street", metres, 50)
	if _, ok := n.WalkTo(at(100, -20), school, 1000); ok {
		t.Error("crossed the major road")
	}
	if _, ok := n.WalkTo(at(100, 20), school, 390); ok {
		t.Error("walked beyond the limit")
	}
}

// plainWalkM gives the shortest walk between two spots where all ways are safe (Bellman-Ford).
func plainWalkM(n *Network, from, to Spot) float64 {
	metres := slices.Repeat([]float64{math.Inf(1)}, len(n.points))
	start, goal := n.segments[from.segment], n.segments[to.segment]
	for _, v := range []int32{start.a, start.b} {
		metres[v] = metresBetween(n.Point(from), n.points[v])
	}
	for range n.points {
		for _, s := range n.segments {
			length := float64(s.length) / ticks
			metres[s.a], metres[s.b] = min(metres[s.a], metres[s.b]+length), min(metres[s.b], metres[s.a]+length)
		}
	}
	if from.segment == to.segment {
		return metresBetween(n.Point(from), n.Point(to))
	}
	return min(metres[goal.a]+metresBetween(n.points[goal.a], n.Point(to)), metres[goal.b]+metresBetween(n.points[goal.b], n.Point(to)))
}

func TestReachIsTheShortestWalkWhereAllIsSafe(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := randomTown(t)
		d.Rules.MajorRoads = nil
		n, home := Build(d), randomPoint(t)
		door, ok := n.Snap(home, freeApproachM)
		if other, _ := n.Snap(home, doorstepM); !ok || other != door {
			return
		}
		stops := n.Candidates(n.Bound())
		found := n.Walker(stops).Reach(home, 300, false)
		for i, stop := range stops {
			want := plainWalkM(n, door.Spot, stop)
			k := slices.IndexFunc(found, func(r Reach) bool { return r.Stop == i })
			if k < 0 && want < 299.9 || k >= 0 && math.Abs(found[k].Metres-want) > 0.1 {
				t.Fatalf("stop %d is %.2f m away; got %v", i, want, found)
			}
		}
	})
}

func TestWalkPathAgreesWithReach(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, home, kerbOnly := Build(randomTown(t)), randomPoint(t), rapid.Bool().Draw(t, "kerb")
		stops := n.Candidates(n.Bound())
		last := 0.0
		for _, reach := range n.Walker(stops).Reach(home, 300, kerbOnly) {
			to := Position{stops[reach.Stop], reach.Kerb}
			walk, metres, ok := n.WalkPath(home, to, 300, kerbOnly)
			if !ok || metres != reach.Metres || metres < last || walk[0] != home || walk[len(walk)-1] != n.Point(to.Spot) {
				t.Fatalf("%v has the path %v of %v m", reach, walk, metres)
			}
			if uncounted := lineMetres(walk) - metres; uncounted < -0.5 || uncounted > freeApproachM+0.5 {
				t.Fatalf("%v m are drawn as %v m", metres, lineMetres(walk))
			}
			if (kerbOnly || n.Major(to.Spot)) != slices.Contains(n.Positions(to.Spot), to) {
				t.Fatalf("%v has the wrong kerb", reach)
			}
			last = metres
		}
	})
}

func TestCandidates(t *testing.T) {
	n := Build(avenue("residential", with(street(1000, 0, 1300, 0), func(s *locality.Street) { s.Tunnel = true })))
	all := n.Candidates(n.Bound())
	var xs []float64
	for _, spot := range all {
		if p := n.Point(spot); math.Abs(p[1]) < 1e-7 {
			xs = append(xs, (p[0]-10)*flat.MetresPerDegree)
		}
	}
	slices.Sort(xs)
	for i := 1; i < len(xs); i++ {
		if apart, acrossCorner := xs[i]-xs[i-1], xs[i-1] < 300 && xs[i] > 300; acrossCorner {
			wantNear(t, "between corner sites", apart, 2*cornerM)
		} else if apart < 80 || apart > 120 {
			t.Errorf("sites at %.0f and %.0f", xs[i-1], xs[i])
		}
	}
	if len(xs) < 15 || xs[len(xs)-1] > 1000 {
		t.Errorf("sites at %v", xs)
	}
	part := orb.Bound{Min: at(0, -100), Max: at(500, 100)}
	want := slices.DeleteFunc(all, func(s Spot) bool { return !part.Contains(n.Point(s)) })
	if got := n.Candidates(part); len(got) == 0 || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
