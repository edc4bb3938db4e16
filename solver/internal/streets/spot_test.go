package streets

import (
	"math"
	"testing"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func TestSnap(t *testing.T) {
	through := street(200, 0, 200, 40, 0, 40, 0, 0) // a second way along the south side
	cases := []struct {
		name       string
		extra      locality.Street
		home, want xy
		moved      bool
	}{
		{"past a motorway", with(through, func(s *locality.Street) { s.Motorway = true }), xy{100, 30}, xy{100, 0}, false},
		{"past a tunnel", with(through, func(s *locality.Street) { s.Tunnel = true }), xy{100, 30}, xy{100, 0}, false},
		{"off a bridge", with(through, func(s *locality.Street) { s.Bridge = true }), xy{100, 30}, xy{100, 0}, false},
		{"onto the nearest street", through, xy{100, 30}, xy{100, 40}, false},
		{"off a one-way street with no way out", oneway(street(0, 0, 100, 40)), xy{100, 45}, xy{100, 0}, true},
		{"off an island", street(50, 40, 150, 40), xy{100, 45}, xy{100, 0}, true},
		{"past a footway", footway(0, 0, 100, 40), xy{100, 45}, xy{100, 0}, false},
		{"out of a junction", footway(0, 0, 100, 40), xy{202, -10}, xy{206, 0}, false},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			n := Build(town(append(blocks(2), c.extra)...))
			got, ok := n.Snap(at(c.home.x, c.home.y), 60)
			if !ok || got.Moved != c.moved {
				t.Fatalf("got %+v, %v", got, ok)
			}
			wantNear(t, "off by", metresBetween(n.Point(got.Spot), at(c.want.x, c.want.y)), 0)
			wantNear(t, "distance", got.DistanceM, metresBetween(at(c.home.x, c.home.y), at(c.want.x, c.want.y)))
		})
	}
}

func TestSnapKeepsToItsLimit(t *testing.T) {
	n := Build(town(blocks(1)...))
	if _, ok := n.Snap(at(100, -61), 60); ok {
		t.Error("snapped beyond the limit")
	}
	if _, ok := n.Yard(at(100, -151)); ok {
		t.Error("found a yard beyond the forecourt")
	}
	far, _ := n.Snap(at(100, -5000), math.Inf(1))
	wantNear(t, "without a limit", far.DistanceM, 5000)
}

func TestNoStreets(t *testing.T) {
	for _, d := range []*locality.District{town(), town(locality.Street{}, street(5, 5, 5, 5)), town(oneway(street(0, 0, 100, 0)))} {
		d.Schools = []model.School{{At: at(0, 0)}}
		n := Build(d)
		if _, ok := n.Snap(at(0, 0), math.Inf(1)); ok || len(n.Router(nil).Table(nil, nil).Metres) > 0 {
			t.Errorf("found a street to stop in among %v", d.Streets)
		}
	}
}

func TestWhatASpotIsOn(t *testing.T) {
	d := town(append(blocks(1), road("primary_link", 200, 0, 500, 0), oneway(street(0, 0, 200, 200)))...)
	d.Streets[4].Name = "Quay"
	n := Build(d)
	spur, diagonal := snap(t, n, 400, 0), snap(t, n, 100, 100)
	if !n.Major(spur) || !n.DeadEnd(spur) || n.StreetName(spur) != "Quay" || len(n.Positions(spur)) != 2 {
		t.Error("the spur is a major two-way dead end")
	}
	if n.Major(diagonal) || n.DeadEnd(diagonal) || len(n.Positions(diagonal)) != 1 {
		t.Error("the diagonal is a quiet one-way through street")
	}
	if n.KerbHeading(spur, at(400, -9)) != Along || n.KerbHeading(spur, at(400, 9)) != Against || n.KerbHeading(spur, at(400, 0)) != Either {
		t.Error("the door is on the right")
	}
	d.Rules.DriveOn = "left"
	if Build(d).KerbHeading(spur, at(400, 9)) != Along {
		t.Error("the door is on the left")
	}
	km, onewayKm := n.Stats()
	wantNear(t, "all", km*1000, 1383)
	wantNear(t, "one-way", onewayKm*1000, 283)
}
