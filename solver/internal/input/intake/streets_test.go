package intake_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/streets/locality"
)

// tagged reads a street with tags written as key=value.
func tagged(t *testing.T, tags ...string) locality.Street {
	t.Helper()
	var properties []string
	for _, tag := range tags {
		key, value, _ := strings.Cut(tag, "=")
		properties = append(properties, fmt.Sprintf("%q:%q", key, value))
	}
	return loadSound(t, nil, village(feature(strings.Join(properties, ","), roadLine))).Streets[1]
}

func TestTags(t *testing.T) {
	for tags, want := range map[string]string{
		"":                                                   "forward backward walk",
		"oneway=yes":                                         "forward walk",
		"highway=primary oneway=-1":                          "backward walk",
		"highway=primary oneway=True":                        "forward walk",
		"highway=road oneway=reversible":                     "walk",
		"highway=road oneway=yes;no":                         "walk",
		"highway=road oneway=yes oneway:psv=no":              "forward backward walk",
		"highway=road oneway=yes oneway:bus=-1":              "forward walk",
		"highway=road oneway:bus=yes":                        "forward walk",
		"highway=road junction=roundabout":                   "forward walk roundabout",
		"highway=road junction=roundabout oneway=no":         "forward backward walk roundabout",
		"highway=motorway foot=yes":                          "forward motorway",
		"highway=motorway_link oneway=no":                    "forward backward motorway",
		"highway=trunk motorroad=yes":                        "forward backward motorway",
		"highway=footway":                                    "walk",
		"highway=pedestrian bus=yes":                         "walk",
		"highway=track":                                      "walk",
		"highway=track bus=yes":                              "forward backward walk",
		"highway=construction":                               "",
		"highway=service":                                    "forward backward walk",
		"highway=service service=driveway":                   "walk",
		"highway=service service=parking_aisle":              "walk",
		"highway=residential service=driveway":               "forward backward walk",
		"highway=road access=private":                        "",
		"highway=road access=private foot=yes":               "walk",
		"highway=road access=destination":                    "forward backward walk",
		"highway=road access=no psv=designated":              "forward backward",
		"highway=road access=no motor_vehicle=yes":           "forward backward",
		"highway=road psv=yes bus=no":                        "walk",
		"highway=road vehicle=agricultural;forestry":         "walk",
		"highway=road foot=no":                               "forward backward",
		"highway=footway footway=crossing":                   "walk",
		"highway=footway crossing:markings=zebra":            "walk crossing",
		"highway=path crossing=traffic_signals":              "walk crossing",
		"highway=footway footway=crossing crossing=unmarked": "walk",
		"highway=path tunnel=building_passage bridge=no":     "walk tunnel",
		"highway=path bridge=viaduct":                        "walk bridge",
		"sidewalk:left=yes sidewalk:right=no":                "forward backward walk pavement",
		"sidewalk=none":                                      "forward backward walk bare",
	} {
		s := tagged(t, strings.Fields(tags)...)
		var got []string
		names := strings.Fields("forward backward walk roundabout motorway crossing tunnel bridge pavement bare")
		for i, holds := range []bool{
			s.Forward, s.Backward, s.Walkable, s.Roundabout, s.Motorway, s.Crossing, s.Tunnel, s.Bridge,
			s.Pavement == locality.PavementPresent, s.Pavement == locality.PavementAbsent,
		} {
			if holds {
				got = append(got, names[i])
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", tags, got, want)
		}
	}
}

func TestLimitsHaveUnits(t *testing.T) {
	for tag, want := range map[string]float64{
		"maxspeed=50": 50, "maxspeed=25 mph": 40.23, "maxspeed=30; 70": 30, "maxspeed=none": 0, "maxspeed=DE:rural": 90,
		"maxheight=3.90": 3.9, "maxheight=3,5 m": 3.5, `maxheight=12'6"`: 3.81, "maxheight=default": 0,
		"maxwidth=7 ft": 2.13, "maxlength=7.5": 7.5,
		"maxweight=12 t": 12, "maxweight=3500 kg": 3.5, "maxweight=10 st": 9.07, "maxweight=20,000 lbs": 9.07,
	} {
		s := tagged(t, tag)
		if got := s.MaxSpeedKmh + s.MaxHeightM + s.MaxWidthM + s.MaxLengthM + s.MaxWeightT; math.Abs(float64(got)-want) > 0.01 {
			t.Errorf("%s: got %v, want %v", tag, got, want)
		}
	}
}

func TestLinesAreReadExactly(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		var want []orb.LineString
		var parts []string
		write := func(limit float64) (string, float64) {
			format := rapid.SampledFrom([]byte("fe")).Draw(r, "format")
			text := strconv.FormatFloat(rapid.Float64Range(-limit, limit).Draw(r, "angle"), format, rapid.IntRange(0, 20).Draw(r, "digits"), 64)
			number, _ := strconv.ParseFloat(text, 64)
			return text, number
		}
		for range rapid.IntRange(1, 3).Draw(r, "parts") {
			var line orb.LineString
			var positions []string
			for range rapid.IntRange(2, 5).Draw(r, "points") {
				lonText, lon := write(100)
				latText, lat := write(90)
				line = append(line, orb.Point{lon, lat})
				positions = append(positions, "[ "+lonText+",\n"+latText+rapid.SampledFrom([]string{"", " ", ",12.5"}).Draw(r, "height")+"]")
			}
			want, parts = append(want, line), append(parts, "["+strings.Join(positions, " , ")+"]")
		}
		d, _ := load(t, nil, collection(feature(`"highway":"footway"`, `{"coordinates":[`+strings.Join(parts, ",")+`],"type":"MultiLineString"}`)))
		if !slices.EqualFunc(d.Streets, want, func(s locality.Street, line orb.LineString) bool { return s.Line.Equal(line) }) {
			r.Fatalf("got %v, want %v", d.Streets, want)
		}
	})
}

func TestLongLinesDoNotOverwriteOthers(t *testing.T) {
	var features []string
	for i := range 12 {
		position := fmt.Sprintf("[%d,1]", i)
		features = append(features, feature("", `{"type":"LineString","coordinates":[`+strings.Repeat(position+",", 1+i*i*200)+position+`]}`))
	}
	d, _ := load(t, nil, collection(features...))
	for i := range features {
		if want := slices.Repeat(orb.LineString{{float64(i), 1}}, 2+i*i*200); !d.Streets[i].Line.Equal(want) {
			t.Errorf("line %d was changed", i)
		}
	}
}
