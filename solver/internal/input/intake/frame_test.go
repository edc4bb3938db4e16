package intake_test

import (
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/input/intake"
)

func declared(system string, features ...string) string {
	return strings.TrimSuffix(collection(features...), "}") + `,"crs":{"type":"name","properties":{"name":"` + system + `"}}}`
}

func placeAt(kind, position string) string {
	return feature(`"kind":"`+kind+`","id":"`+kind+`","start":"08:00","end":"15:00"`, point(position))
}

func TestCoordinateSystems(t *testing.T) {
	// Each is the village's road, from 10° E, 50° N.
	mercator, utm := lineAt("", "[1113194.9,6446275.8],[1114308.1,6446275.8]"), lineAt("", "[571666.4,5539109.8],[572383.1,5539119.4]")
	places, utmPlaces := collection(school, pupil), collection(placeAt("school", "571700,5539110"), placeAt("pupil", "572300,5539118"))
	for _, c := range []struct {
		name, streets, places, want string
		reading                     []string
	}{
		{"declared Mercator", declared("urn:ogc:def:crs:EPSG::3857", mercator), places, "", nil},
		{"mislabelled Mercator", declared("CRS84", mercator), places, "mercator_assumed", nil},
		{"declared UTM", declared("EPSG:25832", utm), places, "", nil},
		{"places take the streets' system", declared("EPSG:32632", utm), utmPlaces, "", nil},
		{"streets take the places' system", collection(utm), declared("EPSG:32632", placeAt("school", "571700,5539110"), placeAt("pupil", "572300,5539118")), "", nil},
		{"degrees labelled as UTM", declared("EPSG:32632", road), places, "", nil},
		{"northing first", declared("EPSG:32632", lineAt("", "[5539109.8,571666.4],[5539119.4,572383.1]")), places, "axes_turned", nil},
		{"unnamed UTM", collection(utm), places, "!crs_looks_like_utm", nil},
		{"UTM by reading", collection(utm), places, "", []string{"crs", "UTM 32N"}},
		{"unnamed, all alike", collection(utm), utmPlaces, "!crs_not_named !crs_not_named", nil},
		{"a national grid and degrees", declared("EPSG:27700", utm), places, "!crs_not_shared", nil},
		{"unknown unit", declared("EPSG:9999", utm), utmPlaces, "!crs_unit_unknown !crs_unit_unknown", nil},
		{"wrong reading", collection(mercator), places, "!crs_does_not_fit", []string{"crs", "UTM 32N"}},
		{"unreadable reading", collection(road), places, "!crs_unreadable", []string{"crs", "metres"}},
		{"misspelt reading", collection(road), places, "reading_unused", []string{"csr", "3857"}},
		{"latitude first", collection(lineAt("", "[50,10],[50,10.01]")), places, "!position_swapped@1 !axes_disagree", nil},
		{"latitude first, by reading", collection(lineAt("", "[50,10],[50,10.01]")), places, "", []string{"axes", "lat_lon"}},
	} {
		d, problems := combine(t, []*intake.Parsed{parse("s.json", c.streets, c.reading...), parse("p.json", c.places)}, nil)
		if outline(problems) != c.want {
			t.Errorf("%s: got %q, want %q", c.name, outline(problems), c.want)
		} else if !strings.HasPrefix(c.want, "!") && geo.Distance(d.Streets[0].Line[0], orb.Point{10, 50}) > 0.2 {
			t.Errorf("%s: the road starts at %v", c.name, d.Streets[0].Line[0])
		}
	}
}

func TestALatitudePastThePoleIsALongitude(t *testing.T) {
	d, problems := load(t, nil, collection(lineAt("", "[45.5,-122.6],[45.5,-122.5]"), placeAt("school", "45.5,-122.6"), placeAt("pupil", "45.5,-122.5")))
	requireEqual(t, []any{outline(problems), d.Streets[0].Line[0], d.Schools[0].At}, []any{"axes_turned", orb.Point{-122.6, 45.5}, orb.Point{-122.6, 45.5}})
}

func TestThePreviewShowsWhatOtherFilesReveal(t *testing.T) {
	streets := parse("s.json", collection(lineAt("", "[571666,5539109],[572383,5539119]")))
	_, problems := combine(t, []*intake.Parsed{streets, parse("p.json", collection(school, pupil))}, nil)
	system := streets.Preview(problems)[0]
	requireEqual(t, []string{system.Key, system.Question.Code, system.Choices[len(system.Choices)-1]}, []string{"crs", "crs_looks_like_utm", "EPSG:32632"})
}

func TestFilesInTheirOwnPlane(t *testing.T) {
	streets := parse("s.json", declared("EPSG:2272", lineAt("", "[2671000,213000],[2674000,217000]")))
	files := []*intake.Parsed{streets, parse("p.json", collection(placeAt("school", "2671000,213000"), placeAt("pupil", "2674000,217000")))}
	d, problems := combine(t, files, nil)
	requireEqual(t, outline(problems), "own_plane")
	if metres := geo.DistanceHaversine(d.Schools[0].At, d.Pupils[0].Home); math.Abs(metres-1524) > 3 {
		t.Errorf("5,000 ft came to %.1f m", metres)
	}
	if again, _ := combine(t, files, nil); &again.Streets[0] != &d.Streets[0] {
		t.Error("the streets were converted twice")
	}
}
