package intake

import (
	"maps"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// The kinds of place that can be edited.
const (
	kindPupil  = "pupil"
	kindSchool = "school"
	kindStop   = "stop"
	kindBus    = "bus"
)

func isSchoolKind(kind string) bool {
	return kind == kindPupil || kind == kindSchool || kind == kindStop || kind == kindBus
}

type placeKey struct{ kind, id string }

// original is a place as its file gives it, so that it can be read again with some values changed.
type original struct {
	placeKey
	source model.Source
	// properties is a JSON object.
	properties value
	at         orb.Point
	unplaced   *model.Message
}

// textValue makes a value of a table's cell.
func textValue(text string) value {
	// The only error is bad UTF-8, which is replaced.
	quoted, _ := jsontext.AppendQuote(make([]byte, 0, len(text)+2), text)
	return quoted
}

func (c *collector) keepOriginal(kind string, r *record) {
	f := &fields{record: r}
	o := original{placeKey: placeKey{kind, f.givenID()}, source: r.source}
	if o.id == "" {
		o.id = f.idFromSource()
	}
	o.at, o.unplaced = r.shape.point()
	text := append(c.scratch[:0], '{')
	for _, p := range r.properties {
		if !p.value.isNull() {
			text, _ = jsontext.AppendQuote(text, p.name)
			text = append(append(append(text, ':'), p.value...), ',')
		}
	}
	c.scratch = append(text[:max(1, len(text)-1)], '}')
	o.properties = slices.Clone(c.scratch)
	c.parsed.originals = append(c.parsed.originals, o)
}

// values gives the place as a row of a table, its position included.
func (o *original) values() map[string]string {
	values := map[string]string{}
	properties, _ := newScanner(o.properties).members(nil)
	for _, p := range slices.Backward(properties) {
		values[string(p.name)] = p.value.text()
	}
	delete(values, "lon")
	delete(values, "lat")
	if o.unplaced == nil {
		values["lon"], values["lat"] = degrees(o.at[0]), degrees(o.at[1])
	}
	return values
}

// recordOf is the reverse of original.values.
func recordOf(values map[string]string, source model.Source) *record {
	r := &record{source: source}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		r.properties = append(r.properties, property{[]byte(name), textValue(values[name])})
	}
	if lon, lat := strings.TrimSpace(values["lon"]), strings.TrimSpace(values["lat"]); lon != "" || lat != "" {
		x, badX := parseNumber(lon, -mostCoordinate, mostCoordinate)
		y, badY := parseNumber(lat, -mostCoordinate, mostCoordinate)
		if r.shape = pointShape(orb.Point{x, y}); badX != nil || badY != nil {
			r.shape.coordinates = nil
		}
	}
	return r
}

// mostCoordinate is beyond any plane, even one in feet.
const mostCoordinate = 1e9

func pointShape(at orb.Point) shape {
	return shape{given: true, kind: []byte("Point"), coordinates: value("[" + degrees(at[0]) + "," + degrees(at[1]) + "]")}
}
