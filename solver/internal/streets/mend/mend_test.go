package mend

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// line gives points so many metres east and north of a place on the equator.
func line(xy ...float64) (points orb.LineString) {
	for pair := range slices.Chunk(xy, 2) {
		points = append(points, orb.Point{10 + pair[0]/flat.MetresPerDegree, pair[1] / flat.MetresPerDegree})
	}
	return points
}

func written(points orb.LineString) string {
	var words []string
	for _, p := range points {
		words = append(words, fmt.Sprint(math.Round((p[0]-10)*flat.MetresPerDegree*10)/10+0, ",", math.Round(p[1]*flat.MetresPerDegree*10)/10+0))
	}
	return strings.Join(words, " ")
}

func street(name string, xy ...float64) locality.Street {
	return locality.Street{Name: name, Class: "residential", Line: line(xy...), Forward: true, Backward: true, Walkable: true}
}

// crossroads has a block of High Street, from 100 to 300, that two lines draw in opposite
// directions, with a footway and a pavement beside it.
func crossroads() *locality.District {
	return &locality.District{Streets: []locality.Street{
		street("High", 0, 0, 100, 0, 150, 0, 200, 0), street("High", 400, 0, 300, 0, 200, 0),
		street("First", 100, -100, 100, 0, 100, 100), street("Second", 300, 0, 300, 100),
		{Class: "footway", Line: line(150, 0, 150, 50), Walkable: true}, {Class: "footway", Line: line(110, 5, 290, 5), Walkable: true},
	}}
}

func edit(action string, xy ...float64) model.Edit {
	return model.Edit{Kind: model.KindStreet, Action: action, Points: line(xy...)}
}

func speed(kmh string) model.Edit {
	e := edit(model.ActionSpeed, 120, 0)
	e.Values = map[string]string{"kmh": kmh}
	return e
}

func changes(d *locality.District, warnings []model.Problem) string {
	var all []string
	for _, s := range d.Streets {
		if s.Edited {
			all = append(all, fmt.Sprint(written(s.Line), " ", s.Forward, " ", s.Backward, " ", s.BusSpeedKmh))
		}
	}
	slices.Sort(all)
	for _, rule := range d.TurnRules {
		all = append(all, "ban "+written(rule.Path))
	}
	for _, warning := range warnings {
		all = append(all, warning.Code)
	}
	return strings.Join(all, "; ")
}

func TestEdits(t *testing.T) {
	const west, east = "100,0 150,0 200,0 ", "; 300,0 200,0 "
	closeIt, eastwards := edit(model.ActionClose, 120, 3), edit(model.ActionOneWay, 120, 0, 280, 0)
	for name, c := range map[string]struct {
		edits []model.Edit
		want  string
	}{
		"close":            {[]model.Edit{closeIt}, west + "false false 0" + east + "false false 0"},
		"open again":       {[]model.Edit{closeIt, edit(model.ActionTwoWay, 250, 0)}, west + "true true 0" + east + "true true 0"},
		"one way":          {[]model.Edit{eastwards}, west + "true false 0" + east + "false true 0"},
		"the other way":    {[]model.Edit{edit(model.ActionOneWay, 130, 0, 120, 0)}, west + "false true 0" + east + "true false 0"},
		"reverse":          {[]model.Edit{eastwards, edit(model.ActionReverse, 250, 0)}, west + "false true 0" + east + "true false 0"},
		"speed":            {[]model.Edit{speed("12,5")}, west + "true true 12.5" + east + "true true 12.5"},
		"no speed":         {[]model.Edit{speed("NaN")}, badSpeed},
		"ban":              {[]model.Edit{edit(model.ActionBanTurn, 250, 0, 100, 80)}, "ban 150,0 100,0 100,100"},
		"ban across town":  {[]model.Edit{edit(model.ActionBanTurn, 50, 0, 300, 80)}, noTurn},
		"link":             {[]model.Edit{edit(model.ActionLink, 104, 50, 298, 98)}, "100,50 300,100 true true 0"},
		"link splits":      {[]model.Edit{edit(model.ActionLink, 104, 50, 298, 98), edit(model.ActionClose, 100, 20)}, "100,0 100,50 false false 0; 100,50 300,100 true true 0"},
		"link after a ban": {[]model.Edit{edit(model.ActionBanTurn, 250, 0, 100, 80), edit(model.ActionLink, 104, 50, 200, 70)}, "100,50 200,70 true true 0; ban 150,0 100,0 100,50; " + looseLink},
		"lost":             {[]model.Edit{edit(model.ActionClose, 900, 900)}, lost},
		"malformed":        {[]model.Edit{edit(model.ActionClose), edit("paint", 0, 0), edit(model.ActionClose, math.NaN(), 0)}, malformed + "; " + malformed + "; " + malformed},
		"of a pupil":       {[]model.Edit{{Kind: "pupil", Action: model.ActionRemove}}, ""},
	} {
		t.Run(name, func(t *testing.T) {
			given := crossroads()
			d := *given
			if got := changes(&d, Apply(&d, c.edits)); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			if !reflect.DeepEqual(given, crossroads()) {
				t.Error("the input was changed")
			}
		})
	}
}

func TestBlockOffersTheEditsThatActOnIt(t *testing.T) {
	d := crossroads()
	b := BlockAt(d, line(260, 2)[0], ReachM)
	if written(b.Line) != "100,0 150,0 200,0 300,0" || b.Direction != "both" || b.LengthM != 200 || len(b.Turns) != 5 {
		t.Fatalf("got %+v", b)
	}
	for i, turn := range b.Turns {
		edited := *d
		Apply(&edited, []model.Edit{{Kind: model.KindStreet, Action: model.ActionBanTurn, Points: turn.Points[:]}})
		for k, after := range BlockAt(&edited, b.Line[1], ReachM).Turns {
			if after.Banned != (k == i) {
				t.Errorf("banning turn %d leaves turn %d as %+v", i, k, after)
			}
		}
		if turn.Name == "Second" && (turn.Side != "left" || turn.End != "end") {
			t.Errorf("got %+v", turn)
		}
	}
	Apply(d, []model.Edit{{Kind: model.KindStreet, Action: model.ActionOneWay, Points: b.Along[:]}})
	if after := BlockAt(d, line(260, 2)[0], ReachM); after.Direction != "forward" || len(after.Turns) != 2 {
		t.Errorf("one-way: got %+v", after)
	}
}

func TestARingIsOneBlock(t *testing.T) {
	d := &locality.District{Streets: []locality.Street{street("Ring", 0, 0, 100, 0, 100, 100, 0, 100, 0, 0), street("Stem", 100, 100, 200, 200)}}
	for _, streets := range [][]locality.Street{d.Streets, d.Streets[:1]} {
		for _, p := range line(50, 0, 100, 50, 50, 100) {
			if b := BlockAt(&locality.District{Streets: streets}, p, ReachM); b.LengthM != 400 {
				t.Errorf("got %s", written(b.Line))
			}
		}
	}
}

func TestSmallGapsAreJoined(t *testing.T) {
	raised := func(s locality.Street, change func(*locality.Street)) locality.Street { change(&s); return s }
	for name, c := range map[string]struct {
		others []locality.Street
		joins  int
		main   string
	}{
		"a gap of 0.3 m":       {[]locality.Street{street("Side", 50, 80, 50, 0.3)}, 1, "0,0 50,0 100,0"},
		"no shared vertex":     {[]locality.Street{street("Side", 50, 0, 50, 80)}, 1, "0,0 50,0 100,0"},
		"an overshoot":         {[]locality.Street{street("Side", 50, 80, 50, -0.4)}, 1, "0,0 50,0 100,0"},
		"from both sides":      {[]locality.Street{street("N", 50, 80, 50, 0.3), street("S", 50.2, -80, 50.2, -0.6)}, 2, "0,0 50,0 100,0"},
		"two that end on it":   {[]locality.Street{street("N", 50, 80, 50, 0), street("S", 50, -80, 50, 0)}, 1, "0,0 50,0 100,0"},
		"drawn twice":          {[]locality.Street{street("Side", 50, 80, 50, 0.3), street("Side", 50, 0.3, 50, 80)}, 1, "0,0 50,0 100,0"},
		"end to end":           {[]locality.Street{street("On", 100.5, 0, 200, 0)}, 1, "0,0 100.5,0"},
		"a real dead end":      {[]locality.Street{street("Side", 50, 80, 50, 3)}, 0, "0,0 100,0"},
		"lines that cross":     {[]locality.Street{street("Over", 50, 80, 50, -80)}, 0, "0,0 100,0"},
		"a bridge":             {[]locality.Street{raised(street("Over", 50, 80, 50, 0), func(s *locality.Street) { s.Bridge = true })}, 0, "0,0 100,0"},
		"another layer":        {[]locality.Street{raised(street("Under", 50, 80, 50, 0.3), func(s *locality.Street) { s.Layer = -1 })}, 0, "0,0 100,0"},
		"a footway goes on":    {[]locality.Street{street("Side", 50, 80, 50, 0.5), {Line: line(50, 0.5, 70, 20), Walkable: true}}, 0, "0,0 100,0"},
		"a stub at a junction": {[]locality.Street{street("Stub", 0, 0, 5, 0.5)}, 0, "0,0 100,0"},
	} {
		t.Run(name, func(t *testing.T) {
			given := append([]locality.Street{street("Main", 0, 0, 100, 0)}, c.others...)
			d := &locality.District{Streets: given}
			JoinGaps(d)
			if got := written(d.Streets[0].Line); len(d.Joins) != c.joins || got != c.main || written(given[0].Line) != "0,0 100,0" {
				t.Errorf("got %s with %v", got, d.Joins)
			}
			for _, s := range d.Streets[1:] {
				if meets := slices.ContainsFunc(s.Line, func(p orb.Point) bool { return slices.Contains(d.Streets[0].Line, p) }); c.joins > 0 && !meets {
					t.Errorf("%s is not joined", written(s.Line))
				}
			}
		})
	}
}
