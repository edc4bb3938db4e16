package intake_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets/locality"
)

func lineAt(properties, positions string) string {
	return feature(properties, `{"type":"LineString","coordinates":[`+positions+`]}`)
}

// linesWith draws a line to the east for each set of properties.
func linesWith(properties ...string) string {
	var lines []string
	for i, p := range properties {
		lines = append(lines, lineAt(p, fmt.Sprintf("[10,50.00%d],[10.01,50.00%d]", i, i)))
	}
	return collection(lines...)
}

// sketch writes each street as its arrows, class, name and speed.
func sketch(streets []locality.Street) string {
	var all []string
	for _, s := range streets {
		arrow := map[[2]bool]string{{true, true}: "<>", {true, false}: ">", {false, true}: "<", {}: "x"}[[2]bool{s.Forward, s.Backward}]
		words := arrow + " " + strings.TrimPrefix(s.Class, "residential") + " " + s.Name
		if s.MaxSpeedKmh > 0 {
			words += fmt.Sprintf(" %.0f", s.MaxSpeedKmh)
		}
		all = append(all, strings.Join(strings.Fields(words), " "))
	}
	return strings.Join(all, ", ")
}

func asked(file *intake.Parsed) string {
	var keys []string
	for _, g := range file.Guesses {
		if g.Question != nil {
			keys = append(keys, g.Key)
		}
	}
	return strings.Join(keys, " ")
}

type dialectCase struct {
	name  string
	lines []string
	want  string
}

func dialects() []dialectCase {
	return []dialectCase{
		{"ArcGIS", []string{`"ONEWAY":"FT","FULLNAME":"Oak St","SPEED_LIMIT":25`, `"ONEWAY":"TF","BUS":"no"`, `"ONEWAY":" "`}, "> Oak St 40, <, <>"},
		{"HERE", []string{`"DIR_TRAVEL":"F","FUNC_CLASS":"2","ST_NAME":"A"`, `"DIR_TRAVEL":"T","FUNC_CLASS":"5"`, `"DIR_TRAVEL":"B"`, `"DIR_TRAVEL":"N"`}, "> primary A, <, <>, x"},
		{"TomTom", []string{`"ONEWAY":"FT","FRC":0,"KPH":110`, `"ONEWAY":null,"FRC":7,"NAME":"B"`}, "> motorway 110, <> B"},
		{"TIGER", []string{`"MTFCC":"S1100"`, `"MTFCC":"S1400","FULLNAME":"Elm"`, `"MTFCC":"S1740"`, `"MTFCC":"H3010"`, `"MTFCC":"S1710"`}, "<> motorway, <> Elm, x service, x footway"},
		{"New York", []string{`"trafdir":"TW","st_label":"5 AV"`, `"trafdir":"NV"`, `"trafdir":"TF"`}, "<> 5 AV, x, <"},
		{"IBGE", []string{`"NM_TIP_LOG":"RUA","NM_TIT_LOG":"DOUTOR","NM_LOG":"FLORES"`, `"NM_TIP_LOG":"ESCADARIA","NM_LOG":"SOL"`}, "<> RUA DOUTOR FLORES, x steps ESCADARIA SOL"},
		{"Portuguese", []string{`"Mão":"Única","Logradouro":"Rua A","Hierarquia":"Coletora","Velocidade":40`, `"Mão":"Dupla","Hierarquia":"Local"`}, "> tertiary Rua A 40, <>"},
		{"Spanish", []string{`"sentido":"CRECIENTE","nombre":"Mayo"`, `"sentido":"DECRECIENTE"`, `"sentido":"DOBLE"`}, "> Mayo, <, <>"},
		{"yes and no", []string{`"One_Way":"Y"`, `"One_Way":"N"`}, ">, <>"},
		{"two-way flag", []string{`"TwoWay":true`, `"TwoWay":false`}, "<>, >"},
		{"headings", []string{`"ONEWAY_DIR":"WB"`, `"ONEWAY_DIR":"EB"`, `"ONEWAY_DIR":""`}, "<, >, <>"},
		{"a prefix is no direction", []string{`"DIR":"N","STREETNAME":"Main","STREETTYPE":"St"`, `"DIR":"W"`}, "<> Main St, <>"},
		{"codes in a field of any name", []string{`"X1":"FT"`, `"X1":"TF"`}, ">, <"},
		{"capitals", []string{`"HIGHWAY":"primary","ONEWAY":"yes","MAXSPEED":"50"`}, "> primary 50"},
		{"lists", []string{`"highway":"['tertiary', 'primary']","oneway":"True","name":["A, B","C"],"maxspeed":["30","50"]`}, "> tertiary A, B 30"},
		{"other tags", []string{`"highway":"primary","other_tags":"\"note\"=>\"a \\\"b\\\"\",\"oneway\"=>\"-1\",\"maxspeed\"=>\"20 mph\""`}, "< primary 32"},
		{"nested tags", []string{`"type":"way","tags":{"highway":"footway","name":"A"}`}, "x footway A"},
		{"Overture", []string{
			`"subtype":"road","class":"secondary","names":{"primary":"A"},"speed_limits":[{"max_speed":{"value":30,"unit":"mph"}}],
				"access_restrictions":[{"access_type":"denied","when":{"heading":"backward"}}]`,
			`"subtype":"road","class":"residential","access_restrictions":"[{\"access_type\":\"denied\",\"when\":{\"heading\":\"forward\",\"mode\":[\"bicycle\"]}}]"`,
			`"subtype":"rail","class":"tram"`,
		}, "> secondary A 48, <>"},
	}
}

func TestDialectsAreUnderstood(t *testing.T) {
	for _, c := range dialects() {
		file := parse("streets.json", linesWith(c.lines...))
		d, _ := combine(t, []*intake.Parsed{file}, nil)
		if got := sketch(d.Streets); got != c.want || asked(file) != "" {
			t.Errorf("%s: got %q, want %q; asked %q", c.name, got, c.want, asked(file))
		}
	}
}

func TestAmbiguousCodesAreAskedAbout(t *testing.T) {
	for want, lines := range map[string][]string{
		"direction:F direction:T": {`"oneway":"F"`, `"oneway":"T"`},
		"direction:1 direction:2": {`"SENTIDO":1`, `"SENTIDO":2`},
		"direction:0 direction:1": {`"Direction":0`, `"Direction":1`},
		"direction:N":             {`"ONEWAY":"FT"`, `"ONEWAY":"N"`},
	} {
		file := parse("streets.json", linesWith(lines...))
		_, problems := combine(t, []*intake.Parsed{file}, nil)
		requireEqual(t, []string{asked(file), outline(problems[:1])}, []string{want, "!direction_code_unclear"})
	}
}

func TestReadingsAnswerAndOverride(t *testing.T) {
	text := linesWith(`"oneway":"F","a":"Mill","b":"Lane","c":1,"d":30`, `"oneway":"T","c":2`)
	file := parse("streets.json", text, "direction:F", "both", "direction:T", "forward", "name", "a+b", "class", "c", "class:1", "primary",
		"speed", "D", "speed_unit", "mph")
	d, _ := combine(t, []*intake.Parsed{file}, nil)
	requireEqual(t, []string{sketch(d.Streets), asked(file)}, []string{"<> primary Mill Lane 48, >", ""})
	requireEqual(t, asked(parse("streets.json", text, "direction", "none")), "")
	requireEqual(t, asked(parse("streets.json", text, "direction", "typo", "name", "z")), "name direction")
	requireEqual(t, asked(parse("streets.json", text, "direction:F", "both", "direction:T", "sideways")), "direction:T")
}

func TestStreetsListedOncePerDirection(t *testing.T) {
	lines := func(properties string) string {
		return collection(lineAt(properties, "[10,50],[10.1,50.1],[10.2,50]"), lineAt(properties, "[10.2,50],[10.1,50.1],[10,50]"),
			lineAt(properties, "[10.2,50],[10.1,49.9],[10,50]"))
	}
	d, _ := load(t, nil, lines(`"u":1,"highway":"residential","oneway":true`))
	requireEqual(t, sketch(d.Streets), "<>, >")
	requireEqual(t, asked(parse("a.json", lines(`"gid":1`))), "single_lines")
	d, _ = combine(t, []*intake.Parsed{parse("a.json", lines(`"gid":1`), "single_lines", "forward")}, nil)
	requireEqual(t, sketch(d.Streets), "<>, >")
}

func TestOneWayEdgesFollowTheirNodes(t *testing.T) {
	const edge = `"osmid":1,"highway":"residential","oneway":"True",`
	d, _ := load(t, nil, collection(lineAt(edge+`"from":1,"to":2`, "[10,50],[10.1,50]"), lineAt(edge+`"from":2,"to":3`, "[10.2,50],[10.1,50]")))
	requireEqual(t, sketch(d.Streets), ">, <")
}

func TestHouseNumbersAndCollectionValues(t *testing.T) {
	for _, names := range []string{"L_From L_To R_From R_To", "LFROMADD LTOADD RFROMADD RTOADD", "FromAddr_L ToAddr_L FromAddr_R ToAddr_R",
		"L_REFADDR L_NREFADDR R_REFADDR R_NREFADDR", "alt_izqini alt_izqfin alt_derini alt_derfin", "ini_esq fim_esq ini_dir fim_dir"} {
		n := strings.Fields(names)
		d, _ := load(t, nil, linesWith(fmt.Sprintf(`%q:"1",%q:99.0,%q:-1,%q:-1,"houses":12,"lamps":3`, n[0], n[1], n[2], n[3])))
		requireEqual(t, d.Streets[0].Numbers, &locality.HouseNumbers{LeftFrom: 1, LeftTo: 99})
		requireEqual(t, d.Streets[0].Values, pairs("houses", "12"))
	}
}

func TestCrossingsBarriersAndAddresses(t *testing.T) {
	d := loadSound(t, nil, village(place(`"highway":"crossing"`), place(`"highway":"crossing","crossing":"zebra"`), place(`"highway":"crossing","crossing":"unmarked"`), place(`"kind":"crossing"`),
		place(`"barrier":"bollard"`), place(`"barrier":"gate"`), place(`"highway":"give_way"`),
		place(`"addr:street":"Mill Lane","addr:housenumber":"3a"`), place(`"Add_Number":5,"St_Name":"Oak","St_PosTyp":"St"`)))
	requireEqual(t, d.Crossings, []orb.Point{here, here})
	requireEqual(t, d.Barriers, []locality.Barrier{{At: here, StopsBuses: true}})
	requireEqual(t, d.Addresses, []locality.AddressPoint{{Street: "Mill Lane", Number: "3a", At: here}, {Street: "Oak St", Number: "5", At: here}})
}

func TestSharedDialects(t *testing.T) {
	// The lengths are of all lines, each street once, computed apart from this package.
	for _, c := range []struct {
		file         string
		streets      int
		km           float64
		name, oneWay string
	}{
		{"converted-geofabrik-malta", 5010, 713.2, "Triq il-Kbira", "oneway"},
		{"crs-2272-stateplane-philadelphia", 4632, 518.3, "", ""},
		{"crs-27700-edinburgh", 458, 35.4, "", ""},
		{"municipal-cambridge-ma", 2644, 251.4, "Massachusetts Ave", "Direction"},
		{"ogr-other-tags-edinburgh", 671, 73.5, "London Road", "oneway"},
		{"osmnx-boston-3857-mislabelled-crs84", 206, 13.9, "Dorchester Avenue", "oneway"},
		{"osmnx-hyderabad", 1574, 106.3, "Gachibowli - Miyapur Highway", "oneway"},
		{"osmnx-jodhpur-utm-no-crs", 3938, 298.0, "Mandore Road", "oneway"},
		{"overpass-turbo-mauritius", 810, 124.0, "Port Louis – The South Motorway", "oneway"},
		{"z-os-open-roads-edinburgh", 1696, 145.5, "Lauriston Place", ""},
	} {
		file := parseShared(t, "dialects/"+c.file+".geojson")
		d, problems := combine(t, []*intake.Parsed{file}, nil)
		km, named, oneWay := 0.0, false, 0
		for _, s := range d.Streets {
			km, named = km+geo.LengthHaversine(s.Line)/1000, named || s.Name == c.name
			if s.Forward != s.Backward {
				oneWay++
			}
		}
		if len(d.Streets) != c.streets || math.Abs(km/c.km-1) > 0.005 || !named || (oneWay > 0) != (c.oneWay != "") || problems[0].Code != "no_school" {
			t.Errorf("%s: %d streets, %.1f km, %d one-way, name found: %v; %s", c.file, len(d.Streets), km, oneWay, named, outline(problems))
		}
		for _, g := range file.Guesses {
			if g.Key == "direction" {
				requireEqual(t, g.Value, c.oneWay)
			}
		}
	}
}
