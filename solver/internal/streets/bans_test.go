package streets

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// forbidden reports whether the last step of a drive through vertices breaks a rule.
func forbidden(drive orb.LineString, rules []locality.TurnRule) bool {
	endsWith := func(line, end orb.LineString) bool {
		return len(line) >= len(end) && line[len(line)-len(end):].Equal(end)
	}
	return slices.ContainsFunc(rules, func(rule locality.TurnRule) bool {
		for i := 2; i < len(rule.Path) && rule.Only; i++ {
			if endsWith(drive[:len(drive)-1], rule.Path[:i]) && drive[len(drive)-1] != rule.Path[i] {
				return true
			}
		}
		return !rule.Only && endsWith(drive, rule.Path)
	})
}

const gridSize = 3

// stepsOn lists the corners of blocks(gridSize) to which a drive can go on.
func stepsOn(drive orb.LineString) (next []orb.Point) {
	for i := range (gridSize + 1) * (gridSize + 1) {
		p := at(float64(200*(i%(gridSize+1))), float64(200*(i/(gridSize+1))))
		if math.Abs(metresBetween(p, drive[len(drive)-1])-200) < 1 && (len(drive) < 2 || p != drive[len(drive)-2]) {
			next = append(next, p)
		}
	}
	return next
}

func randomDrive(t *rapid.T, vertices int) orb.LineString {
	corner := rapid.IntRange(0, gridSize)
	drive := line(float64(200*corner.Draw(t, "x")), float64(200*corner.Draw(t, "y")))
	for len(drive) < vertices {
		drive = append(drive, rapid.SampledFrom(stepsOn(drive)).Draw(t, "next"))
	}
	return drive
}

// fewestBlocks tries every lawful drive from one block to another, shortest first.
func fewestBlocks(from, to orb.LineString, rules []locality.TurnRule, mustNotEnd func(orb.LineString) bool) (int, bool) {
	for drives := []orb.LineString{from}; len(drives) > 0 && len(drives[0]) < 12; drives = drives[1:] {
		drive := drives[0]
		if drive[len(drive)-2:].Equal(to) && !mustNotEnd(drive) {
			return len(drive) - 2, true
		}
		for _, p := range stepsOn(drive) {
			if longer := append(drive.Clone(), p); !forbidden(longer, rules) {
				drives = append(drives, longer)
			}
		}
	}
	return 0, false
}

func TestDrivesAreTheShortestLawfulOnes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := town(blocks(gridSize)...)
		d.Rules.CostPerHour = 0
		for range rapid.IntRange(1, 12).Draw(t, "rules") {
			path := randomDrive(t, rapid.IntRange(3, 6).Draw(t, "length"))
			d.TurnRules = append(d.TurnRules, locality.TurnRule{Path: path, Only: rapid.IntRange(0, 4).Draw(t, "only") == 0})
		}
		n := Build(d)
		position := func(block orb.LineString) (Position, bool) {
			snapped, ok := n.Snap(block.Bound().Center(), 1)
			p := Position{snapped.Spot, Along}
			if block[0][0]+block[0][1] > block[1][0]+block[1][1] {
				p.Heading = Against
			}
			return p, ok && slices.Contains(n.Positions(p.Spot), p)
		}
		// A bus does not stop in the middle of a rule.
		inRule := func(drive orb.LineString) bool {
			return slices.ContainsFunc(d.TurnRules, func(rule locality.TurnRule) bool {
				return len(rule.Path) > 3 && slices.Contains(rule.Path[1:], drive[len(drive)-1])
			})
		}
		var driven orb.LineString
		from := randomDrive(t, 2)
		for range 8 {
			to := randomDrive(t, 2)
			start, canStart := position(from)
			goal, canEnd := position(to)
			if !canStart {
				from = to
			}
			if !canStart || !canEnd {
				continue
			}
			leg, ok := n.Router(nil).Path(start, goal)
			if !ok {
				t.Fatalf("no way from %v to %v", from, to)
			}
			// The legs join into one drive, which no stop makes lawful.
			if driven == nil {
				driven = from[:1].Clone()
			}
			for _, p := range leg.Line[1 : len(leg.Line)-1] {
				if driven = append(driven, p); forbidden(driven, d.TurnRules) {
					t.Fatalf("%v breaks a rule", driven)
				}
			}
			blocks, found := fewestBlocks(from, to, d.TurnRules, inRule)
			if found && !inRule(from) && int(leg.Metres) > 200*blocks {
				t.Fatalf("drove %d m where %d blocks do", leg.Metres, blocks)
			}
			from = to
		}
	})
}

func TestRulesThatCannotBeObeyedAreListed(t *testing.T) {
	d := town(blocks(2)...)
	d.Streets[3].MaxHeightM = 2
	offStreet := locality.TurnRule{Path: line(0, 0, 200, 0, 300, 300)}
	intoLowStreet := locality.TurnRule{Path: line(0, 200, 200, 200, 200, 400), Only: true}
	d.TurnRules = []locality.TurnRule{offStreet, intoLowStreet, {Path: line(0, 0, 200, 0, 200, 200)}}
	n := Build(d)
	if listed := n.UnobeyedRules(); len(listed) != 2 || !listed[0].Path.Equal(offStreet.Path) || !listed[1].Only {
		t.Errorf("listed %v", listed)
	}
	wantNear(t, "straight on", float64(drive(t, n.Router(nil), Position{snap(t, n, 100, 200), Along}, Position{snap(t, n, 300, 200), Along}).Metres), 200)
}

func TestRuleOutlivesASchoolOnItsStreet(t *testing.T) {
	d := town(blocks(2)...)
	d.Schools = []model.School{{At: at(50, 210)}}
	d.TurnRules = []locality.TurnRule{{Path: line(0, 200, 200, 200, 200, 0), Only: true}}
	n := Build(d)
	leg := drive(t, n.Router(nil), Position{snap(t, n, 100, 200), Along}, Position{snap(t, n, 300, 200), Either})
	wantNear(t, "by the only turn", float64(leg.Metres), 800)
}

func TestPatches(t *testing.T) {
	named := func(name string, s locality.Street) locality.Street { s.Name = name; return s }
	n := Build(town(append(blocks(2),
		named("Out", oneway(street(400, 0, 700, 0))), named("Beyond", street(700, 0, 700, 100)),
		named("In", oneway(street(-200, 0, 0, 0))), named("Isle", street(0, 900, 100, 900)),
	)...))
	var got []string
	for _, patch := range n.Patches() {
		got = append(append(got, patch.Cause), patch.Names...)
		metres := 0.0
		for _, part := range patch.Lines {
			metres += lineMetres(part)
		}
		wantNear(t, patch.Cause, patch.Km*1000, metres)
	}
	if want := []string{"no_way_out", "Out", "Beyond", "no_way_in", "In", Island, "Isle"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
