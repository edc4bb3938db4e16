package intake_test

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/limit"
)

func wide(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

// looseForms all hold the same village, whose street is called São João.
func looseForms() map[string]string {
	const name = `"name":"São João"`
	street := feature(name, roadLine)
	plain := collection(street, school, pupil)
	with := func(geometry string) string { return collection(feature(name, geometry), school, pupil) }
	return map[string]string{
		"byte-order mark":         "\ufeff" + plain,
		"UTF-16":                  wide("\ufeff"+plain, binary.LittleEndian),
		"UTF-16, no mark":         wide(plain, binary.BigEndian),
		"a feature to a line":     street + "\r\n" + school + "\n\n" + pupil + "\n",
		"record separators":       "\x1e" + strings.ReplaceAll(street, ",", ",\n") + "\n\x1e" + school + "\n\x1e" + pupil,
		"an array":                "[" + street + "," + school + "," + pupil + "]",
		"two collections":         collection(street) + collection(school, pupil),
		"NaN and numbers as text": collection(feature(name+`,"maxspeed":NaN`, `{"type":"LineString","coordinates":[["10","50"],["10.01",50]]}`), school, pupil),
		"heights":                 with(`{"coordinates":[[[10,50,3,4],[10.01,50,5,6]]],"type":"MultiLineString"}`),
		"geometry collection":     with(`{"type":"GeometryCollection","geometries":[` + point("1,1") + `,{"type":"GeometryCollection","geometries":[` + roadLine + `]}]}`),
		"ArcGIS JSON": `{"spatialReference":{"wkid":4326},"features":[{"attributes":{` + name + `},"geometry":{"paths":[[[10,50],[10.01,50]]]}},` +
			school + `,{"attributes":{"kind":"pupil","id":"P"},"geometry":{"x":10.005,"y":50}}]}`,
	}
}

func TestLooseFormsGiveTheSameDistrict(t *testing.T) {
	forms := looseForms()
	for name, text := range forms {
		t.Run(name, func(t *testing.T) { requireEqual(t, loadSound(t, nil, text), loadSound(t, nil, forms["an array"])) })
	}
	d, problems := load(t, nil, strings.ReplaceAll(forms["an array"], "ã", "\xe3"))
	requireEqual(t, []string{d.Streets[0].Name, outline(problems)}, []string{"São João", "file_not_utf8"})
}

func TestBareFeaturesAndGeometries(t *testing.T) {
	d := loadSound(t, nil, roadLine, school, `{"geometry":`+point("10,50")+`,"type":"Feature","properties":{"kind":"pupil"},"id":4}`)
	requireEqual(t, []any{len(d.Streets), d.Pupils[0].ID}, []any{1, "4"})
}

func TestADamagedLineCostsOnlyItself(t *testing.T) {
	d, problems := load(t, nil, road+"\n"+school[:40]+"\n"+school+"\n"+pupil)
	requireEqual(t, []any{outline(problems), d.Pupils[0].Source.Feature}, []any{"feature_unreadable@2", 4})
}

func TestNullsAreSkippedOrNamedAndNeverZero(t *testing.T) {
	d, problems := load(t, nil, village(feature("", "null"), "null", lineAt("", "[10,50],[null,50]"), feature(`"kind":"pupil","id":"Q"`, point("10,null"))))
	requireEqual(t, outline(problems), "street_skipped@6 features_skipped coordinates_malformed@7")
	requireEqual(t, []any{problems[1].Values["count"], len(d.Streets), d.Pupils[1].Excluded != nil}, []any{2, 1, true})
}

func TestLimits(t *testing.T) {
	var wideRow []string
	for i := range limit.Fields + 1 {
		wideRow = append(wideRow, fmt.Sprintf(`"c%d":1`, i))
	}
	for want, text := range map[string]string{
		"!limit_features":  `{"features":[` + strings.Repeat("null,", limit.Features) + "null]}",
		"!too_many_places": collection(strings.Repeat(`{"properties":{"kind":"pupil"}},`, limit.Pupils) + pupil),
		"!limit_fields":    village(place(strings.Join(wideRow, ","))),
		"!limit_nesting":   village(place(`"a":` + strings.Repeat("[", limit.Nesting) + strings.Repeat("]", limit.Nesting))),
	} {
		_, problems := load(t, nil, text)
		requireEqual(t, outline(problems), want)
	}
	_, problems := load(t, nil, strings.Repeat(`{"geometries":[`, 100_000))
	requireEqual(t, outline(problems), "!limit_nesting")
	_, problems = combine(t, []*intake.Parsed{intake.Parse(intake.File{Name: "a", Data: make([]byte, limit.FileBytes+1)})}, nil)
	requireEqual(t, outline(problems), "!limit_file_size")
}
