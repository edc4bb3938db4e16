package streets

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/streets/hierarchy"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// dijkstra gives the least weight between two positions on the plain graph of turns.
func dijkstra(r *Router, from, to Position) int64 {
	roads := &r.network.roads
	weights, settled := slices.Repeat([]int64{hierarchy.Infinite}, len(roads.usable)), make([]bool, len(roads.usable))
	leave := func(lane int32, weight int64) {
		for _, turn := range roads.turns {
			if turn.From == lane && !r.closed[turn.To/2] {
				weights[turn.To] = min(weights[turn.To], weight+turn.Weight)
			}
		}
	}
	for _, s := range r.standings(from) {
		leave(s.lane, -s.behind)
	}
	for {
		next := none
		for lane, weight := range weights {
			if !settled[lane] && weight < hierarchy.Infinite && (next == none || weight < weights[next]) {
				next = int32(lane)
			}
		}
		if next == none {
			break
		}
		settled[next] = true
		leave(next, weights[next])
	}
	_, best := straightOn(r.standings(from), r.standings(to))
	for _, s := range r.standings(to) {
		best = min(best, weights[s.lane]+s.behind)
	}
	return best
}

func TestTablesAndPathsMatchDijkstra(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := Build(randomTown(t))
		var closed []orb.MultiPolygon
		if rapid.Bool().Draw(t, "closed") {
			closed = append(closed, box(200, 200, 330, 330))
		}
		router := n.Router(closed)
		var positions []Position
		for range 11 {
			if snapped, ok := n.Snap(randomPoint(t), 1000); ok {
				positions = append(positions, Position{snapped.Spot, Heading(rapid.IntRange(0, 2).Draw(t, "heading"))})
			}
		}
		targets := positions[len(positions)/3:]
		table := router.Table(positions, targets)
		for cell := range table.Metres {
			from, to := positions[cell/len(targets)], targets[cell%len(targets)]
			metres, seconds := int32(Unreachable), int32(Unreachable)
			if weight := dijkstra(router, from, to); weight < hierarchy.Infinite {
				metres, seconds, _ = n.roads.tariff.unpack(weight)
			} else if closed == nil && slices.Contains(n.Positions(from.Spot), from) && slices.Contains(n.Positions(to.Spot), to) {
				t.Fatalf("no way between the offered positions %v and %v", from, to)
			}
			if table.Metres[cell] != metres || table.Seconds[cell] != seconds {
				t.Fatalf("table has %d m, %d s; want %d m, %d s", table.Metres[cell], table.Seconds[cell], metres, seconds)
			}
			leg, ok := router.Path(from, to)
			if ok != (metres != Unreachable) {
				t.Fatalf("path found: %v, with %d m in the table", ok, metres)
			}
			if ok && (leg.Metres != metres || leg.Seconds != seconds || math.Abs(lineMetres(leg.Line)-float64(metres)) > 1 ||
				leg.Line[0] != n.Point(from.Spot) || leg.Line[len(leg.Line)-1] != n.Point(to.Spot)) {
				t.Fatalf("path %v draws %.1f m; want %d m, %d s", leg, lineMetres(leg.Line), metres, seconds)
			}
		}
	})
}

func drive(t *testing.T, r *Router, from, to Position) Leg {
	t.Helper()
	leg, ok := r.Path(from, to)
	if !ok {
		t.Fatalf("no way from %v to %v", from, to)
	}
	return leg
}

func TestDrives(t *testing.T) {
	withSchool := town(blocks(2)...)
	withSchool.Schools = []model.School{{At: at(160, 210)}}
	lowBridge := town(blocks(2)...)
	lowBridge.Streets[2].MaxHeightM = 2.5
	barred := town(blocks(2)...)
	barred.Barriers = []locality.Barrier{{At: at(200, 200), StopsBuses: true}}
	cases := []struct {
		name     string
		district *locality.District
		from, to xy
		heading  Heading // on arrival
		metres   float64
	}{
		{"the same position", town(blocks(2)...), xy{120, 200}, xy{120, 200}, Along, 0},
		{"just ahead", town(blocks(2)...), xy{80, 200}, xy{120, 200}, Along, 40},
		{"just behind is round the block", town(blocks(2)...), xy{120, 200}, xy{80, 200}, Along, 760},
		{"either way needs no turn", town(blocks(2)...), xy{80, 200}, xy{120, 200}, Either, 40},
		{"turning at a school", withSchool, xy{120, 200}, xy{80, 200}, Against, 120},
		{"turning at a dead end", town(street(0, 0, 100, 0, 300, 0)), xy{50, 0}, xy{50, 0}, Against, 500},
		{"a trap is no way on", town(street(0, 0, 300, 0), oneway(street(300, 0, 500, 0))), xy{50, 0}, xy{50, 0}, Against, 500},
		{"a street drawn twice", town(oneway(street(0, 0, 300, 0)), oneway(street(300, 0, 0, 0))), xy{50, 0}, xy{50, 0}, Against, 500},
		{"a one-way loop, out", town(oneway(street(0, 0, 200, 0, 200, 200, 0, 200, 0, 0))), xy{50, 0}, xy{150, 0}, Along, 100},
		{"a one-way loop, back", town(oneway(street(0, 0, 200, 0, 200, 200, 0, 200, 0, 0))), xy{150, 0}, xy{50, 0}, Along, 700},
		{"a hairpin is turning round", town(street(0, 0, 400, 0, 600, 0), street(400, 0, 0, 40)), xy{100, 0}, xy{100, 30}, Along, 1001.5},
		{"a stray coordinate", town(append(blocks(2), street(0, 0, 0, 3e5, 400, 0))...), xy{80, 200}, xy{120, 200}, Along, 40},
		{"turning at a barrier", barred, xy{100, 200}, xy{100, 200}, Against, 200},
		{"round a barrier", barred, xy{100, 0}, xy{300, 200}, Against, 600},
		{"a low bridge", lowBridge, xy{0, 150}, xy{400, 250}, Against, 800},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			n := Build(c.district)
			leg := drive(t, n.Router(nil), Position{snap(t, n, c.from.x, c.from.y), Along}, Position{snap(t, n, c.to.x, c.to.y), c.heading})
			wantNear(t, "metres", float64(leg.Metres), c.metres)
			wantNear(t, "line", lineMetres(leg.Line), c.metres)
			if float64(leg.Seconds) < c.metres/9 {
				t.Errorf("%v m take only %d s", c.metres, leg.Seconds)
			}
		})
	}
}

func TestTurningAcrossTrafficTakesLonger(t *testing.T) {
	for side, want := range map[string]float64{"right": 10 - 5, "left": 5 - 10} {
		d := town(blocks(2)...)
		d.Rules.DriveOn = side
		n := Build(d)
		from := Position{snap(t, n, 100, 200), Along}
		left := drive(t, n.Router(nil), from, Position{snap(t, n, 200, 300), Along})
		right := drive(t, n.Router(nil), from, Position{snap(t, n, 200, 100), Against})
		wantNear(t, "driving on the "+side, float64(left.Seconds-right.Seconds), want)
	}
}

func TestClosedAreaIsDrivenRound(t *testing.T) {
	n := Build(town(blocks(3)...))
	from, to := Position{snap(t, n, 100, 200), Along}, Position{snap(t, n, 500, 200), Along}
	router := n.Router([]orb.MultiPolygon{box(280, 180, 320, 220)})
	wantNear(t, "closed", float64(drive(t, router, from, to).Metres), 800)
	wantNear(t, "open", float64(drive(t, n.Router(nil), from, to).Metres), 400)
	if _, ok := router.Path(from, Position{snap(t, n, 300, 200), Either}); ok {
		t.Error("drove into the closed area")
	}
}

func TestWrongWayIsNeverFree(t *testing.T) {
	n := Build(town(oneway(street(0, 0, 200, 0, 200, 200, 0, 0))))
	wrong := []Position{{snap(t, n, 100, 0), Against}}
	if table := n.Router(nil).Table(wrong, wrong); table.Metres[0] != Unreachable || table.Seconds[0] != Unreachable {
		t.Errorf("got %v", table)
	}
}
