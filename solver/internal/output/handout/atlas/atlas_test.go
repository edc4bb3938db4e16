package atlas

import (
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// line takes metres east and north.
func line(xy ...float64) (points orb.LineString) {
	for pair := range slices.Chunk(xy, 2) {
		points = append(points, orb.Point{10 + pair[0]/flat.MetresPerDegree/math.Cos(50*math.Pi/180), 50 + pair[1]/flat.MetresPerDegree})
	}
	return points
}

func street(name string, xy ...float64) locality.Street {
	return locality.Street{Name: name, Class: "residential", Line: line(xy...), Forward: true, Backward: true}
}

func changed(s locality.Street, change func(*locality.Street)) locality.Street {
	change(&s)
	return s
}

func oneWay(s *locality.Street) { s.Backward = false }

func circle() []locality.Street {
	return []locality.Street{
		changed(street("", 0, -20, 14, -14, 20, 0, 14, 14, 0, 20, -14, 14, -20, 0, -14, -14, 0, -20), func(s *locality.Street) { s.Backward, s.Roundabout = false, true }),
		street("South", 0, -200, 0, -20), street("East", 20, 0, 200, 0), street("North", 0, 20, 0, 200), street("West", -20, 0, -200, 0),
		changed(street("Way in", 100, 100, 14, 14), oneWay),
		changed(street("", 14, -14, 40, -40), func(s *locality.Street) { s.Class = "service" }),
	}
}

func TestDirections(t *testing.T) {
	cross := []locality.Street{street("High", -200, 0, 0, 0, 200, 0), street("Mill", 0, -200, 0, 0, 0, 200)}
	for _, c := range []struct {
		name    string
		streets []locality.Street
		driven  orb.LineString
		want    string
	}{
		{"straight over a crossing", cross, line(-200, 0, 0, 0, 200, 0), "Head east on High"},
		{"left", cross, line(-200, 0, 0, 0, 0, 200), "Head east on High; Turn left into Mill"},
		{"right, with a repeated point", cross, line(-200, 0, 0, 0, 0, 0, 0, -100), "Head east on High; Turn right into Mill"},
		{"a line a little off the street", cross, line(0, 200, 0.3, 0.2, 200, 1), "Head south on Mill; Turn left into High"},
		{"a dead end", cross, line(0, 0, 0, 200, 0, 0), "Head north on Mill; Turn round on Mill"},
		{"a bend is no turn", []locality.Street{street("High", 0, 0, 100, 0, 100, 100)}, line(0, 0, 100, 0, 100, 100), "Head east on High"},
		{
			"a new name", []locality.Street{street("High", 0, 0, 100, 0), street("Low", 100, 0, 200, 5)},
			line(0, 0, 100, 0, 200, 5), "Head east on High; Go straight on into Low",
		},
		{
			"the street turns at a junction", []locality.Street{street("High", 0, 0, 100, 0, 100, 100), street("Low", 100, 0, 200, 0)},
			line(0, 0, 100, 0, 100, 100), "Head east on High; Turn left to stay on High",
		},
		{
			"a fork", []locality.Street{street("High", 0, 0, 100, 0), street("Left", 100, 0, 200, 20), street("Right", 100, 0, 200, -20)},
			line(0, 0, 100, 0, 200, -20), "Head east on High; Keep right into Right",
		},
		{
			"streets with no names", []locality.Street{street("", 0, 0, 100, 0), street("", 100, -100, 100, 0, 100, 100)},
			line(0, 0, 100, 0, 100, -100), "Head east; Turn right",
		},
		{"first exit", circle(), line(0, -200, 0, -20, 14, -14, 20, 0, 200, 0), "Head north on South; At the roundabout take exit 1 into East"},
		{
			"ways in and drives are not exits", circle(), line(0, -200, 0, -20, 14, -14, 20, 0, 14, 14, 0, 20, -14, 14, -20, 0, -200, 0),
			"Head north on South; At the roundabout take exit 3 into West",
		},
		{"from within a roundabout", circle(), line(14, 14, 0, 20, 0, 200), "Head north-west; Leave the roundabout into North"},
		{
			"an unnamed street leads somewhere", []locality.Street{street("High", 0, 0, 100, 0, 200, 0), street("", 100, 0, 100, 100), street("Low", 100, 100, 100, 200)},
			line(0, 0, 100, 0, 100, 100, 100, 200), "Head east on High; Turn left, towards Low; Go straight on into Low",
		},
		{"no streets", nil, line(0, 0, 100, 0, 100, 100), "Head east"},
		{"no line", cross, line(5, 0), ""},
	} {
		var texts []string
		for _, step := range New(&locality.District{Streets: c.streets}, false).Directions(c.driven) {
			texts = append(texts, step.Text(paper.Style{}))
		}
		if got := strings.Join(texts, "; "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestDirectionsGiveRoutesAndExits(t *testing.T) {
	road := func(class string, signs locality.Signs, xy ...float64) locality.Street {
		return locality.Street{Class: class, Motorway: true, Forward: true, Signs: &signs, Line: line(xy...)}
	}
	for _, c := range []struct {
		on, off locality.Signs
		exits   []locality.Exit
		want    string
	}{
		{want: "Turn right and take the ramp for I 95, heading east; Merge onto I 95; Take the exit for Low"},
		{
			on: locality.Signs{ToRef: "I 95 North"}, off: locality.Signs{Exit: "185", ToPlace: "Low, Brewer"},
			want: "Turn right and take the ramp for I 95 North; Merge onto I 95; Take exit 185, towards Low, Brewer",
		},
		{
			on: locality.Signs{ToPlace: "Orono"}, exits: []locality.Exit{{At: line(2000, 0)[0], Ref: "7B"}},
			want: "Turn right and take the ramp for I 95, towards Orono; Merge onto I 95; Take exit 7B for Low",
		},
	} {
		d := &locality.District{Streets: []locality.Street{
			changed(street("High", 0, -300, 0, -40, 0, 100), func(s *locality.Street) { s.Signs = &locality.Signs{Ref: "US 2"} }),
			road("motorway_link", c.on, 0, -40, 300, 0), road("motorway", locality.Signs{Ref: "I 95"}, -500, 0, 300, 0, 2000, 0, 3000, 0),
			road("motorway_link", c.off, 2000, 0, 2300, -20), street("Low", 2300, 100, 2300, -20, 2300, -300),
		}}
		d.Exits = c.exits
		var texts []string
		for _, step := range New(d, false).Directions(line(0, -300, 0, -40, 300, 0, 2000, 0, 2300, -20, 2300, -300)) {
			texts = append(texts, step.Text(paper.Style{}))
		}
		if got, want := strings.Join(texts, "; "), "Head north on High (US 2); "+c.want+"; Turn right into Low"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMapDrawsTheSceneryInView(t *testing.T) {
	d := &locality.District{Streets: []locality.Street{street("", -200, 0, 200, 0)}}
	d.Scenery = []locality.Scenery{
		{Kind: locality.Water, Name: "Mere", Lines: orb.MultiLineString{line(-150, 20, 0, 20, 0, 100, -150, 100, -150, 20)}},
		{Kind: locality.Park, Name: "Far Park", Lines: orb.MultiLineString{line(9000, 0, 9500, 0, 9500, 500, 9000, 0)}},
		{Kind: locality.Railway, Lines: orb.MultiLineString{line(-900, -50, 900, -50)}},
		{Kind: locality.Town, Name: "Upton", Lines: orb.MultiLineString{line(100, 60)}},
	}
	drawn := New(d, false).Draw(paper.Style{}, Map{WidthMM: 180, HeightMM: 100, Frame: d.Streets[0].Line.Bound()})
	if got := words(t, drawn); !slices.Equal(got, []string{"Upton", "Mere", "50 m", "N"}) {
		t.Errorf("got %q", got)
	}
	if strings.Count(string(drawn), "evenodd") != 1 || !strings.Contains(string(drawn), "sleepers") {
		t.Errorf("want one area and a railway in %s", drawn)
	}
}

// words gives the texts of markup, which must be well formed.
func words(t interface{ Fatal(...any) }, markup paper.HTML) (texts []string) {
	decoder := xml.NewDecoder(strings.NewReader(string(markup)))
	for decoder.InputOffset() < int64(len(markup)) {
		token, err := decoder.Token()
		if err != nil {
			t.Fatal(err)
		}
		if text, is := token.(xml.CharData); is {
			texts = append(texts, strings.ReplaceAll(string(text), "\u00a0", " "))
		}
	}
	return texts
}

func TestItinerarySetsHaltsAmongTheTurns(t *testing.T) {
	town := New(&locality.District{Streets: []locality.Street{street("High", -2000, 0, 0, 0, 200, 0), street("Mill", 0, 0, 0, 200)}}, false)
	var got []string
	for _, item := range town.Itinerary(line(-1800, 0, -300, 0, 0, 0, 0, 120), []int{1, 2, 3}) {
		text := []string{"Church", "Corner", "End"}[item.Halt]
		if item.Step != nil {
			text = item.Step.Text(paper.Style{Language: "pt"})
		}
		got = append(got, fmt.Sprint(text, " ", 10*math.Round(item.Metres/10)))
	}
	want := []string{"Siga para o leste: High 1500", "Church 300", "Corner 0", "Vire à esquerda: Mill 120", "End 0"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestMapNamesStreetsAndCreditsTheirSource(t *testing.T) {
	streets := []locality.Street{street("High <b>", -200, 0, 0, 0), street("High <b>", 200, 0, 0, 0), street("Far Lane", 9000, 0, 9000, 900)}
	driven := line(-200, 0, 200, 0)
	m := Map{WidthMM: 180, HeightMM: 100, Frame: driven.Bound(), Routes: []Route{{Line: driven}}, Marks: []Mark{{At: driven[0], Text: "1"}}}
	if got := words(t, New(&locality.District{Streets: streets}, true).Draw(paper.Style{}, m)); !slices.Equal(got, []string{"High <b>", "50 m", "N", "© OpenStreetMap contributors", "1"}) {
		t.Errorf("got %q", got)
	}
	if got := words(t, New(&locality.District{Streets: streets}, false).Draw(paper.Style{Feet: true}, m)); !slices.Equal(got, []string{"High <b>", "200 ft", "N", "1"}) {
		t.Errorf("got %q", got)
	}
}

func TestAnyLineIsDrawnAndDescribed(t *testing.T) {
	town := New(&locality.District{Streets: circle(), Hazards: []model.Hazard{{Water: true, Areas: orb.MultiPolygon{{orb.Ring(line(50, 50, 90, 50, 90, 90, 50, 50))}}}}}, false)
	rapid.Check(t, func(t *rapid.T) {
		driven := line(rapid.SliceOfN(rapid.SampledFrom([]float64{0, 14, -14, 20, -20, 200, 90000}), 12, 12).Draw(t, "xy")...)
		driven = driven[:rapid.IntRange(1, 6).Draw(t, "points")]
		steps := town.Directions(driven)
		if !slices.IsSortedFunc(steps, func(a, b Step) int { return a.Vertex - b.Vertex }) {
			t.Fatalf("out of order: %v", steps)
		}
		items := town.Itinerary(driven, []int{rapid.IntRange(-1, 9).Draw(t, "halt")})
		markup := town.Draw(paper.Style{}, Map{WidthMM: 60, HeightMM: 40, Frame: driven.Bound(), Routes: []Route{{Line: driven, Label: "7"}}})
		if len(items) != len(steps)+1 || strings.Contains(string(markup), "NaN") || strings.Contains(string(markup), "922337") {
			t.Fatal(markup)
		}
	})
}
