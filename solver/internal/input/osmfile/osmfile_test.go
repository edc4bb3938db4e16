//go:build !core

package osmfile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// The ways 1-2, 2-3, 3-4 and 2-5 of the tests below, where node n lies at n, 50.
const xmlStreets = `<?xml version="1.0"?><osm version="0.6">
<node id="1" lon="1" lat="50"/><node id="2" lon="2" lat="50"/><node id="3" lon="3" lat="50"/>
<node id="4" lon="4" lat="50"/><node id="5" lon="5" lat="50"/>
<way id="12"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="23"><nd ref="3"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="34"><nd ref="3"/><nd ref="4"/><tag k="highway" v="primary"/></way>
<way id="25"><nd ref="2"/><nd ref="5"/><tag k="highway" v="primary"/></way>`

type reading struct {
	ways []Way
	locality.StreetFeatures
	codes string
}

func read(data string) (r reading) {
	features, warnings, refusal := Read("", []byte(data), func(way Way) { r.ways = append(r.ways, way) })
	r.StreetFeatures = features
	for _, warning := range warnings {
		r.codes += warning.Code
	}
	if refusal != nil {
		r.codes = "refused " + refusal.Code
	}
	return r
}

func tagsOf(pairs string) (tags osm.Tags) {
	for pair := range strings.FieldsSeq(pairs) {
		key, value, _ := strings.Cut(pair, "=")
		tags = append(tags, osm.Tag{Key: key, Value: value})
	}
	return tags
}

func TestTurnRules(t *testing.T) {
	const simple, linked = "from=w12 via=n2 to=w25", "from=w12 via=w23 to=w34"
	for _, c := range []struct{ members, tags, want string }{
		{simple, "restriction=no_left_turn", "ban 125"},
		{simple, "restriction=only_right_turn", "only 125"},
		{linked, "restriction=no_u_turn", "ban 1234"},
		{"to=w34 via=w23 via=w12 from=w25", "restriction=no_u_turn", "turn_rule_unclear"},
		{"from=w12 via=n2 to=w12", "restriction=no_u_turn", "ban 121"},
		{"from=w12 from=w23 via=n2 to=w25", "restriction=no_entry", "ban 125ban 325"},
		{simple, "restriction=no_left_turn except=bicycle;psv", ""},
		{simple, "restriction=no_left_turn except=bicycle", "ban 125"},
		{simple, "restriction:hgv=no_left_turn", ""},
		{simple, "restriction=no_left_turn restriction:bus=only_left_turn", "only 125"},
		{simple, "restriction=no_right_turn_on_red", ""},
		{simple, "restriction:conditional=no_left_turn@(07:00-09:00)", "turn_rule_conditional"},
		{simple, "restriction=give_way", "turn_rule_unclear"},
		{simple, "", "turn_rule_unclear"},
		{"from=w12 via=n2 to=w34", "restriction=no_left_turn", "turn_rule_unclear"},
		{"from=w12 via=n2 to=w99", "restriction=no_left_turn", ""},
		{"from=w12 via=n2 to=w99", "restriction=only_left_turn", "turn_rule_unclear"},
	} {
		text := xmlStreets + `<relation id="7">`
		for _, m := range tagsOf(c.members) {
			text += fmt.Sprintf(`<member role=%q type=%q ref=%q/>`, m.Key, map[byte]string{'w': "way", 'n': "node"}[m.Value[0]], m.Value[1:])
		}
		for _, tag := range tagsOf("type=restriction " + c.tags) {
			text += fmt.Sprintf(`<tag k=%q v=%q/>`, tag.Key, tag.Value)
		}
		r := read(text + "</relation></osm>")
		got := r.codes
		for _, rule := range r.TurnRules {
			got += map[bool]string{false: "ban ", true: "only "}[rule.Only]
			for _, p := range rule.Path {
				got += fmt.Sprint(p.Lon())
			}
		}
		if got != c.want {
			t.Errorf("%s, %s: got %q, want %q", c.members, c.tags, got, c.want)
		}
	}
}

func TestBarriersAndCrossings(t *testing.T) {
	for tags, want := range map[string][3]bool{ // stops buses, stops walkers, marked crossing
		"barrier=gate":                                     {},
		"barrier=gate access=private":                      {true, true},
		"barrier=gate access=no foot=yes psv=yes":          {},
		"barrier=gate locked=yes":                          {true, true},
		"barrier=lift_gate access=private":                 {true},
		"barrier=bollard":                                  {true},
		"barrier=bollard bus=yes":                          {},
		"barrier=bus_trap motor_vehicle=no bus=yes":        {},
		"barrier=fence":                                    {true, true},
		"highway=crossing crossing=marked":                 {2: true},
		"highway=crossing crossing=unmarked":               {},
		"highway=crossing crossing:markings=no":            {},
		"highway=traffic_signals":                          {},
		"highway=traffic_signals crossing=traffic_signals": {2: true},
	} {
		b := BarrierOf(tagsOf(tags).Find, orb.Point{})
		if got := [3]bool{b.StopsBuses, b.StopsWalkers, IsMarkedCrossing(tagsOf(tags).Find)}; got != want {
			t.Errorf("%s: got %v, want %v", tags, got, want)
		}
	}
}

// One small map in every format: two ways, a ban between them, a bollard and a house.
const (
	sampleXML = `<osm version="0.6"><node id="1" lon="1" lat="50"/><node id="2" lon="2" lat="50"/>
<node id="3" lon="3" lat="50"><tag k="barrier" v="bollard"/></node>
<way id="12"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="23"><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/></way>
<way id="13" action="delete"><nd ref="1"/><nd ref="3"/><tag k="highway" v="primary"/></way>
<way id="9"><nd ref="1"/><nd ref="3"/><tag k="addr:housenumber" v="7"/><tag k="addr:street" v="Elm"/></way>
<relation id="7"><member type="way" ref="12" role="from"/><member type="node" ref="2" role="via"/><member type="way" ref="23" role="to"/>
<tag k="type" v="restriction"/><tag k="restriction" v="no_entry"/></relation></osm>`
	sampleRest = `{"type":"node","id":3,"lon":3,"lat":50,"tags":{"barrier":"bollard"}},
{"type":"relation","id":7,"members":[{"type":"way","ref":12,"role":"from"},{"type":"node","ref":2,"role":"via"},{"type":"way","ref":23,"role":"to"}],
"tags":{"type":"restriction","restriction":"no_entry"}}`
	sampleBody = `{"version":0.6,"osm3s":{"copyright":"ODbL"},"elements":[
{"type":"way","id":12,"nodes":[1,2],"tags":{"highway":"primary"}},{"type":"way","id":23,"nodes":[2,3],"tags":{"highway":"primary"}},
{"type":"way","id":9,"nodes":[1,3],"tags":{"addr:housenumber":"7","addr:street":"Elm"}},
{"type":"node","id":2,"lon":2,"lat":50},{"type":"node","id":1,"lon":1,"lat":50},{"type":"node","id":3,"lon":3,"lat":50},` + sampleRest + `]}`
	sampleGeom = `{"elements":[
{"type":"way","id":12,"nodes":[1,2],"geometry":[{"lon":1,"lat":50},{"lon":2,"lat":50}],"tags":{"highway":"primary"}},
{"type":"way","id":23,"nodes":[2,3],"geometry":[{"lon":2,"lat":50},{"lon":3,"lat":50}],"tags":{"highway":"primary"}},
{"type":"way","id":9,"center":{"lon":2,"lat":50},"tags":{"addr:housenumber":"7","addr:street":"Elm"}},` + sampleRest + `],"remark":"runtime remark: slow"}`
)

func number(field int, value uint64) []byte {
	return binary.AppendUvarint(binary.AppendUvarint(nil, uint64(field<<3)), value)
}

func nested(field int, parts ...[]byte) []byte {
	content := slices.Concat(parts...)
	return append(binary.AppendUvarint(binary.AppendUvarint(nil, uint64(field<<3|2)), uint64(len(content))), content...)
}

func packed(field int, values ...uint64) []byte {
	var content []byte
	for _, value := range values {
		content = binary.AppendUvarint(content, value)
	}
	return nested(field, content)
}

func fileBlock(kind string, blob []byte) string {
	header := slices.Concat(nested(1, []byte(kind)), number(3, uint64(len(blob))))
	return string(slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, blob))
}

func pbfFile(blob []byte) string {
	return fileBlock("OSMHeader", nested(1, nested(4, []byte("DenseNodes")))) + fileBlock("OSMData", blob)
}

func zipped(block []byte, statedSize int) []byte {
	var packed bytes.Buffer
	writer := zlib.NewWriter(&packed)
	_, _ = writer.Write(block)
	_ = writer.Close()
	return slices.Concat(number(2, uint64(statedSize)), nested(3, packed.Bytes()))
}

// sampleBlock writes signed numbers doubled, and a negative one doubled less one.
func sampleBlock() []byte {
	var texts []byte
	for text := range strings.SplitSeq(",barrier,bollard,highway,primary,addr:housenumber,7,addr:street,Elm,from,via,to,type,restriction,no_entry", ",") {
		texts = append(texts, nested(1, []byte(text))...)
	}
	way := func(id uint64, keys, values []uint64, refs ...uint64) []byte {
		return nested(3, number(1, id), packed(2, keys...), packed(3, values...), packed(8, refs...))
	}
	return slices.Concat(nested(1, texts),
		nested(2, nested(1, number(1, 2), number(8, 100e7), number(9, 2e7))),
		nested(2, nested(2, packed(1, 4, 2), packed(8, 100e7, 0), packed(9, 4e7, 2e7), packed(10, 0, 1, 2, 0))),
		nested(2, way(12, []uint64{3}, []uint64{4}, 2, 2), way(23, []uint64{3}, []uint64{4}, 4, 2), way(9, []uint64{5, 7}, []uint64{6, 8}, 2, 4)),
		nested(2, nested(4, number(1, 7), packed(2, 12, 13), packed(3, 13, 14), packed(8, 9, 10, 11), packed(9, 24, 19, 42), packed(10, 1, 0, 1))))
}

func samples() map[string]string {
	return map[string]string{
		"xml": "\ufeff" + sampleXML, "body": sampleBody, "geom": sampleGeom,
		"raw pbf": pbfFile(nested(1, sampleBlock())), "pbf": pbfFile(zipped(sampleBlock(), len(sampleBlock()))),
	}
}

func TestEveryFormatGivesTheSame(t *testing.T) {
	tags := []Tag{{"highway", "primary"}}
	want := reading{
		ways: []Way{{model.Source{Feature: 1}, tags, orb.LineString{{1, 50}, {2, 50}}}, {model.Source{Feature: 2}, tags, orb.LineString{{2, 50}, {3, 50}}}},
		StreetFeatures: locality.StreetFeatures{
			TurnRules: []locality.TurnRule{{Path: orb.LineString{{1, 50}, {2, 50}, {3, 50}}}},
			Barriers:  []locality.Barrier{{At: orb.Point{3, 50}, StopsBuses: true}},
			Addresses: []locality.AddressPoint{{Street: "Elm", Number: "7", At: orb.Point{2, 50}}},
		},
	}
	for name, data := range samples() {
		if got := read(data); !Sniff([]byte(data)) || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", name, got)
		}
		for size := range len(data) {
			if got := read(data[:size]); !strings.HasPrefix(got.codes, "refused") || got.ways != nil {
				t.Fatalf("%s cut to %d bytes: got %+v", name, size, got)
			}
		}
	}
	if Sniff([]byte(`{"type":"Feature","properties":{"elements":2}}`)) {
		t.Error("GeoJSON is taken for an Overpass answer")
	}
}

func TestBadFiles(t *testing.T) {
	const timedOut = "runtime error: Query timed out"
	for _, c := range []struct{ data, want string }{
		{strings.Replace(sampleGeom, "runtime remark: slow", timedOut, 1), "refused overpass_failed"},
		{xmlStreets + "<remark>" + timedOut + "</remark></osm>", "refused overpass_failed"},
		{`<html><head><title>OSM3S Response</title></head><body><p><strong>Error</strong>: ` + timedOut + `</p></body></html>`, "refused overpass_failed"},
		{`{"elements":[]}`, "refused osm_without_streets"},
		{`{"elements":[{"type":"way","id":1,"nodes":[1,2],"tags":{"highway":"road"}}]}`, "refused osm_without_nodes"},
		{strings.Replace(sampleBody, `"id":1,"lon":1`, `"id":1,"lon":null`, 1), "osm_ways_cutturn_rule_unclear"},
		{"<osm>" + strings.Repeat("<a>", 100), "refused limit_nesting"},
		{pbfFile(zipped(make([]byte, 1<<20), 100)), "refused osm_damaged"},
		{pbfFile(nested(7, []byte("zstd"))), "refused osm_pbf_unsupported"},
	} {
		if got := read(c.data).codes; got != c.want {
			t.Errorf("%.70q: got %q, want %q", c.data, got, c.want)
		}
	}
}

func TestQueryTellsOnlyARoundedBox(t *testing.T) {
	query, refusal := QueryFor([4]float64{-51.23456, -30.05001, -51.2, -30.04321})
	if refusal != nil || query.Box != [4]float64{-51.24, -30.06, -51.2, -30.04} || strings.Count(query.Text, "(-30.06,-51.24,-30.04,-51.20)") != strings.Count(query.Text, "(-") || query.Km2 != 9 {
		t.Errorf("got %+v, %v", query, refusal)
	}
	for box, want := range map[[4]float64]string{{9, 45, 10, 46}: "street_area_too_large", {9, 45, 8, 46}: "street_area_invalid", {9, math.NaN(), 9, 46}: "street_area_invalid"} {
		if _, refusal := QueryFor(box); refusal == nil || refusal.Code != want {
			t.Errorf("%v: got %v", box, refusal)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, data := range samples() {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) { wantSound(t, read(string(data))) })
}

// FuzzBlock gets past the frame and the checksum of a PBF file.
func FuzzBlock(f *testing.F) {
	f.Add(sampleBlock())
	f.Fuzz(func(t *testing.T, block []byte) { wantSound(t, read(pbfFile(nested(1, block)))) })
}

func wantSound(t *testing.T, r reading) {
	earth := orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}
	for _, way := range r.ways {
		if len(way.Line) < 2 || earth.Union(way.Line.Bound()) != earth || strings.HasPrefix(r.codes, "refused") {
			t.Errorf("got %v with %q", way, r.codes)
		}
	}
	for _, rule := range r.TurnRules {
		if len(rule.Path) < 3 {
			t.Errorf("got %v", rule)
		}
	}
}
