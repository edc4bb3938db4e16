package intake_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/model"
)

type badInput struct{ name, text, want string }

func badInputs() []badInput {
	line := func(coordinates string) string {
		return feature("", `{"type":"LineString","coordinates":`+coordinates+`}`)
	}
	return []badInput{
		{"empty", " \n", "!file_empty"},
		{"not JSON", "id,name\n1,A", "!file_not_json"},
		{"text after the end", village() + "x", "!file_not_json"},
		{"cut short", village()[:150], "!file_cut_short"},
		{"nested without end", `{"a":` + strings.Repeat("[", 20000), "!limit_nesting"},
		{"other JSON", `[1,2]`, "!file_not_geojson"},
		{"features not a list", `{"features":{}}`, "!file_not_geojson"},
		{"no features", collection(), "!no_streets !no_school !no_pupils file_without_features"},
		{"a plan", collection(feature(`"kind":"run"`, roadLine)), "!file_is_plan"},
		{"an empty plan", `{"schoolrun":{"format":1,"summary":{}},"features":[]}`, "!file_is_plan"},
		{"settings not an object", withSettings("[]"), "!settings_not_object"},
		{"projected streets", collection(line("[[500000,4000000],[500100,4000000]]")), "!crs_not_named"},
		{"no streets", collection(school, pupil), "!no_streets"},
		{"only footways", collection(feature(`"highway":"footway"`, roadLine), school, pupil), "!no_drivable_streets"},
		{"another town", collection(line("[[11,51],[11.1,51]]"), school, pupil), "!streets_of_another_town@2"},
		{"all places swapped", collection(line("[[50,10],[50,10.01]]"), school, pupil), "!position_swapped@2"},
		{"no school", collection(road, pupil), "!no_school"},
		{"nobody to carry", collection(road, school, place(`"kind":"stop","id":"T"`)), "!no_pupils"},
		{"nobody usable", collection(road, school, place(`"kind":"pupil","id":1,"school":2`)), "!no_usable_pupils school_unknown@3"},
		{"nobody rides", strings.Replace(withSettings(`{"day":"mon"}`), `"id":"P"`, `"id":"P","days":"tue"`, 1), "!nobody_rides"},
		{"null geometry and feature", village("null", feature("", "null")), "features_skipped"},
		{"null coordinate", village(line("[[10,50],[10,null]]")), "street_skipped@4"},
		{"one point", village(line("[[10,50]]")), "street_skipped@4"},
		{"feature not an object", village("7", `{"properties":[]}`), "feature_malformed@4 feature_malformed@5"},
		{"no kind", village(place(""), feature(`"man_made":"pipeline"`, roadLine)), "lines_not_roads features_without_kind"},
		{"misspelt kind", village(feature(`"kind":"hazzard"`, roadLine)), "kind_unknown@4"},
		{"unknown direction", village(feature(`"oneway":"F"`, roadLine)), "!direction_code_unclear"},
		{"no id", village(place(`"kind":"pupil"`)), "id_missing@4"},
		{"repeated pupil", village(pupil), "!id_repeated@4"},
		{"stop named as school", village(place(`"kind":"stop","id":"S"`)), ""},
		{"repeated fixed stop", village(slices.Repeat([]string{place(`"kind":"stop","id":"T","pupils":3`)}, 2)...), "!id_repeated@5"},
		{"pupil named as rider", village(place(`"kind":"stop","id":"T","pupils":3`), place(`"kind":"pupil","id":"T#2"`)), "!id_repeated@5"},
		{"repeated fleet", village(place(`"kind":"bus","id":"B","count":3`), place(`"kind":"bus","id":"B"`)), "!id_repeated@5"},
		{"absurd count", village(place(`"kind":"bus","id":"B","count":1e12`)), "!expected_whole_number@4"},
		{"absurd total", village(slices.Repeat([]string{place(`"kind":"stop","id":"T","pupils":2000`)}, 300)...), "!too_many_places"},
		{"negative riders", village(place(`"kind":"stop","id":"T","pupils":-1`)), "!expected_whole_number@4"},
		{"no bus in service", village(place(`"kind":"bus","id":"B","count":0`)), "!no_buses"},
		{"garage far away", village(feature(`"kind":"bus","id":"B"`, point("11,50"))), "!position_far_away@4"},
		{"school without position", village(feature(`"kind":"school","id":"X"`, "null")), "!position_missing@4"},
		{"12-hour clock", village(place(`"kind":"school","id":"X","end":"3:00"`)), "!expected_time@4"},
		{"bells reversed", village(place(`"kind":"school","id":"X","start":"9:00","end":"4:00"`)), "!bells_out_of_order@4"},
		{"hazard as a point", village(place(`"kind":"hazard"`)), "!outline_missing@4"},
		{"area of unknown bus", village(feature(`"kind":"area","closed_to":"X"`, triangle)), "!area_bus_unknown@4"},
	}
}

func TestBadInput(t *testing.T) {
	for _, c := range badInputs() {
		if _, problems := load(t, nil, c.text); outline(problems) != c.want {
			t.Errorf("%s: got %q, want %q", c.name, outline(problems), c.want)
		}
	}
}

func TestProblemsSayWhere(t *testing.T) {
	for second, want := range map[string]string{
		"{\n  \"features\": oops": "2.json: The file cannot be read as JSON at line 2, column 15.",
		collection(pupil):         `2.json, feature 1: The id "P" is already used in 1.json, feature 3.`,
		collection("null", "{}"):  "2.json: 2 empty features were skipped.",
		collection(place(`"kind":"pupil","id":"Q","walk":"far"`)): `2.json, feature 1: Q: walk is "far". Give a number from 0 to 10000.`,
	} {
		_, problems := load(t, nil, village(), second)
		if got := catalogue.Problem("en", problems[0]); !strings.HasPrefix(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestABadPupilIsKeptAndCostsNobodyElse(t *testing.T) {
	for _, c := range []struct {
		properties, geometry, code string
		home                       orb.Point
	}{
		{"", point("0,0"), "position_zero", orb.Point{}},
		{"", point("50,10.005"), "position_swapped", orb.Point{}},
		{"", point("10,51"), "position_far_away", orb.Point{10, 51}},
		{"", point("500000,4000000"), "coordinates_not_degrees", orb.Point{}},
		{"", point("10,null"), "coordinates_malformed", orb.Point{}},
		{"", "null", "position_missing", orb.Point{}},
		{"", roadLine, "position_not_point", orb.Point{}},
		{`,"school":"X"`, point("10.005,50"), "school_unknown", here},
		{`,"stop":"X"`, point("10.005,50"), "stop_unknown", here},
		{`,"wheelchair":"perhaps"`, point("10.005,50"), "expected_true_or_false", here},
		{`,"name":["A"]`, point("10.005,50"), "expected_text", here},
		{`,"afternoon_lon":10`, point("10.005,50"), "afternoon_home_incomplete", here},
		{`,"afternoon_lon":0,"afternoon_lat":0`, point("10.005,50"), "afternoon_home_far_away", here},
	} {
		d, problems := load(t, nil, village(feature(`"kind":"pupil","id":"bad"`+c.properties, c.geometry)))
		requireEqual(t, outline(problems), c.code+"@4")
		good, bad := d.Pupils[0], d.Pupils[1]
		if good.Excluded != nil || bad.Excluded.Code != c.code || bad.Home != c.home || !strings.HasPrefix(catalogue.Text("pt", *bad.Excluded), "bad: ") {
			t.Errorf("%s: got %+v and %+v", c.code, good, bad)
		}
	}
}

func TestRidersOfABadStopAreKept(t *testing.T) {
	d, problems := load(t, nil, village(feature(`"kind":"stop","id":"T","pupils":2`, point("0,0"))))
	requireEqual(t, outline(problems), "position_zero@4")
	requireEqual(t, []any{len(d.Stops), d.Pupils[1].ID, d.Pupils[1].Excluded.Code}, []any{0, "T#2", "position_zero"})
}

func TestARepeatedMistakeIsCounted(t *testing.T) {
	features := []string{place(`"kind":"school","id":"X","start":"8:00","end":"9:00"`), place(`"kind":"pupil","id":"Q","school":"X"`)}
	for i := range 49 {
		features = append(features, place(fmt.Sprintf(`"kind":"pupil","id":%d`, i)))
	}
	d, problems := load(t, nil, village(features...))
	requireEqual(t, []any{len(d.Pupils), len(problems), problems[0].Code}, []any{51, 21, "school_not_named"})
	requireEqual(t, problems[20].Message, model.Message{Code: "more_problems_alike", Values: model.Values{"count": 30}})
}
