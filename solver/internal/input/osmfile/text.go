//go:build !core

package osmfile

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/paulmach/osm"

	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/model"
)

var errDamaged = errors.New("not in the format")

// judgeRemark refuses an answer that the server broke off. It sends those with status 200, and
// with the elements that it had found so far.
func judgeRemark(remark string) error {
	const mostRunes = 200
	if !strings.Contains(strings.ToLower(remark), "error") {
		return nil
	}
	runes := []rune(strings.Join(strings.Fields(remark), " "))
	return refusalError{model.Message{Code: "overpass_failed", Values: model.Values{"remark": string(runes[:min(len(runes), mostRunes)])}}}
}

func readJSON(data []byte, add func(*element) error) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if _, err := decoder.Token(); err != nil {
		return err
	}
	for decoder.More() {
		name, err := decoder.Token()
		switch name {
		case nil:
			return errors.Join(errDamaged, err)
		case "elements":
			err = readElements(decoder, add)
		case "remark":
			var remark string
			err = errors.Join(decoder.Decode(&remark), judgeRemark(remark))
		default:
			err = decoder.Decode(&struct{}{})
			if _, onlyType := errors.AsType[*json.UnmarshalTypeError](err); onlyType {
				err = nil
			}
		}
		if err != nil {
			return err
		}
	}
	_, err := decoder.Token()
	return err
}

func readElements(decoder *json.Decoder, add func(*element) error) error {
	if token, err := decoder.Token(); token != json.Delim('[') {
		return errors.Join(errDamaged, err)
	}
	for decoder.More() {
		var e element
		if err := decoder.Decode(&e); err != nil {
			return err
		}
		e.Tags.SortByKeyValue() // they were a map
		if err := add(&e); err != nil {
			return err
		}
	}
	_, err := decoder.Token()
	return err
}

// xmlElement has what only XML writes. An editor's file keeps what was deleted, and marks it.
type xmlElement struct {
	element
	Action   string `xml:"action,attr"`
	Visible  string `xml:"visible,attr"`
	Vertices []struct {
		Ref int64 `xml:"ref,attr"`
		position
	} `xml:"nd"`
}

// shallow gives the tokens of a file, as long as they are not nested too deeply.
type shallow struct {
	decoder *xml.Decoder
	depth   int
}

func (s *shallow) Token() (xml.Token, error) {
	token, err := s.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		if s.depth++; s.depth > limit.Nesting {
			return nil, refusalError{limit.NestedTooDeep()}
		}
	case xml.EndElement:
		s.depth--
	}
	return token, err
}

func readXML(data []byte, add func(*element) error) error {
	decoder := xml.NewTokenDecoder(&shallow{decoder: xml.NewDecoder(bytes.NewReader(data))})
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if start, isStart := token.(xml.StartElement); isStart {
			err = readXMLElement(decoder, &start, add)
		}
		if err != nil {
			return err
		}
	}
}

func readXMLElement(decoder *xml.Decoder, start *xml.StartElement, add func(*element) error) error {
	switch kind := osm.Type(start.Name.Local); kind {
	case "remark", "p": // a server that fails at once answers with a web page
		var remark string
		return errors.Join(decoder.DecodeElement(&remark, start), judgeRemark(remark))
	case osm.TypeNode, osm.TypeWay, osm.TypeRelation:
		var e xmlElement
		if err := decoder.DecodeElement(&e, start); err != nil || e.Action == "delete" || e.Visible == "false" {
			return err
		}
		e.Type = kind
		for _, vertex := range e.Vertices {
			e.Nodes, e.Geometry = append(e.Nodes, vertex.Ref), append(e.Geometry, vertex.position)
		}
		return add(&e.element)
	default:
		return nil
	}
}
