package intake

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/schoolrun/solver/model"
)

// scanner walks a JSON text once, building no tree. After an error it reads nothing more.
type scanner struct {
	data    []byte
	decoder *jsontext.Decoder
	err     error
}

func newScanner(data []byte) *scanner {
	// The decoder reads a bytes.Buffer in place.
	decoder := jsontext.NewDecoder(bytes.NewBuffer(data), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	return &scanner{data: data, decoder: decoder}
}

// value gives the next value, whole.
func (s *scanner) value() value {
	if s.err != nil {
		return nil
	}
	raw, err := s.decoder.ReadValue()
	if s.err = err; err != nil {
		return nil
	}
	end := int(s.decoder.InputOffset())
	return s.data[end-len(raw) : end]
}

// enter steps into the next value if it opens with the bracket, and otherwise leaves it unread.
func (s *scanner) enter(bracket jsontext.Kind) bool {
	if s.err != nil || s.decoder.PeekKind() != bracket {
		return false
	}
	_, s.err = s.decoder.ReadToken()
	return s.err == nil
}

// more reports whether the object or array goes on, and steps out of it if not.
func (s *scanner) more() bool {
	if s.err != nil {
		return false
	}
	if kind := s.decoder.PeekKind(); kind != '}' && kind != ']' {
		return true
	}
	_, s.err = s.decoder.ReadToken()
	return false
}

// members appends the members of the next value, and reports whether it is an object or null.
func (s *scanner) members(list []property) ([]property, bool) {
	if !s.enter('{') {
		return list, s.value().isNull()
	}
	for s.more() {
		name := s.value().bytes()
		list = append(list, property{name, s.value()})
	}
	return list, true
}

// readGeoJSON hands a FeatureCollection to the collector, or says why the file is not one.
func readGeoJSON(data []byte, c *collector) *model.Message {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if len(bytes.TrimSpace(data)) == 0 {
		return &model.Message{Code: "file_empty"}
	}
	s := newScanner(data)
	hasFeatures := false
	if s.enter('{') {
		for s.more() {
			switch string(s.value().bytes()) {
			case "features":
				hasFeatures = s.features(c)
			case "schoolrun":
				s.ownMember(c)
			default:
				s.value()
			}
		}
	} else {
		s.value()
	}
	offset := int(s.decoder.InputOffset())
	if s.err != nil || len(bytes.TrimSpace(data[offset:])) > 0 {
		return s.notJSON(offset)
	}
	if !hasFeatures {
		return &model.Message{Code: "file_not_geojson"}
	}
	return nil
}

func (s *scanner) notJSON(offset int) *model.Message {
	if errors.Is(s.err, io.ErrUnexpectedEOF) {
		return &model.Message{Code: "file_cut_short"}
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](s.err); ok {
		offset = min(int(syntax.ByteOffset), len(s.data))
	}
	before := s.data[:offset]
	return &model.Message{Code: "file_not_json", Values: model.Values{
		"line":   1 + bytes.Count(before, []byte("\n")),
		"column": offset - bytes.LastIndexByte(before, '\n'),
	}}
}

// ownMember reads the member "schoolrun", which holds settings in an input and totals in a plan.
func (s *scanner) ownMember(c *collector) {
	members, sound := s.members(nil)
	for _, member := range members {
		switch string(member.name) {
		case "summary":
			c.isPlan = true
		case "settings":
			var settings []property
			settings, sound = newScanner(member.value).members(nil)
			for _, p := range settings {
				if !p.value.isNull() {
					c.parsed.settings = append(c.parsed.settings, setting{strings.ToValidUTF8(string(p.name), "\ufffd"), p.value.text()})
				}
			}
		}
	}
	if !sound {
		c.parsed.problems.fail(model.Source{File: c.parsed.Summary.Name}, message("settings_not_object", nil))
	}
}

func (s *scanner) features(c *collector) bool {
	if !s.enter('[') {
		s.value()
		return false
	}
	// One record is reused, so that a street costs no allocation.
	var r record
	for number := 1; s.more(); number++ {
		r = record{source: model.Source{File: c.parsed.Summary.Name, Feature: number}, properties: r.properties[:0]}
		sound := s.feature(&r)
		switch {
		case s.err != nil:
		case sound:
			c.add(&r)
		default:
			c.skip(r.source, message("feature_malformed", nil))
		}
	}
	return true
}

// feature fills the record, and reports whether the feature and its properties are objects or null.
func (s *scanner) feature(r *record) bool {
	if !s.enter('{') {
		return s.value().isNull()
	}
	sound := true
	for s.more() {
		switch string(s.value().bytes()) {
		case "id":
			r.featureID = s.value()
		case "properties":
			r.properties, sound = s.members(r.properties)
		case "geometry":
			s.geometry(r)
		default:
			s.value()
		}
	}
	return sound
}

func (s *scanner) geometry(r *record) {
	if !s.enter('{') {
		r.shape.given = !s.value().isNull()
		return
	}
	r.shape.given = true
	for s.more() {
		switch string(s.value().bytes()) {
		case "type":
			r.shape.kind = s.value().bytes()
		case "coordinates":
			r.shape.coordinates = s.value()
		default:
			s.value()
		}
	}
}
