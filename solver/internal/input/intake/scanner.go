package intake

import (
	"bytes"
	"errors"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/model"
)

// scanner walks a JSON text once, building no tree. After an error it reads nothing more.
type scanner struct {
	data    []byte
	decoder *jsontext.Decoder
	err     error
	// excess names a limit that the text has passed.
	excess *model.Message
}

var errExcess = errors.New("past a limit")

func (s *scanner) refuse(excess model.Message) { s.err, s.excess = errExcess, &excess }

func newScanner(data []byte) *scanner {
	// The decoder reads a bytes.Buffer in place.
	decoder := jsontext.NewDecoder(bytes.NewBuffer(data), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	return &scanner{data: data, decoder: decoder}
}

// value gives the next value, whole.
func (s *scanner) value() value {
	v := s.anyDepth()
	if !v.isScalar() && nestsPast(v, limit.Nesting-s.decoder.StackDepth()) {
		s.refuse(limit.NestedTooDeep())
		return nil
	}
	return v
}

// anyDepth is value without the check on nesting, for coordinates, whose depth is fixed by their type.
func (s *scanner) anyDepth() value {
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
	if _, s.err = s.decoder.ReadToken(); s.decoder.StackDepth() > limit.Nesting {
		s.refuse(limit.NestedTooDeep())
	}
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
		if list = append(list, property{name, s.value()}); len(list) > limit.Fields {
			s.refuse(limit.TooManyFields())
		}
	}
	return list, true
}

func (s *scanner) offset() int { return int(s.decoder.InputOffset()) }

func (s *scanner) atEnd() bool {
	return len(bytes.TrimLeft(s.data[s.offset():], " \t\r\n\x00\x1a")) == 0
}

func nestsPast(text []byte, most int) bool {
	depth, quoted := 0, false
	for i := 0; i < len(text) && depth <= most; i++ {
		switch mark := text[i]; {
		case mark == '\\':
			i++
		case mark == '"':
			quoted = !quoted
		case quoted:
		case mark == '[' || mark == '{':
			depth++
		case mark == ']' || mark == '}':
			depth--
		}
	}
	return depth > most
}

// failure says why the text could not be read to its end.
func (s *scanner) failure() *model.Message {
	offset := s.offset()
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](s.err); ok {
		offset = min(int(syntax.ByteOffset), len(s.data))
	}
	before := s.data[:offset]
	switch {
	case s.excess != nil:
		return s.excess
	case nestsPast(before, limit.Nesting):
		return new(limit.NestedTooDeep())
	case errors.Is(s.err, io.ErrUnexpectedEOF):
		return &model.Message{Code: "file_cut_short"}
	}
	return &model.Message{Code: "file_not_json", Values: model.Values{
		"line":   1 + bytes.Count(before, []byte("\n")),
		"column": offset - bytes.LastIndexByte(before, '\n'),
	}}
}

// member follows a path of names through nested objects, and through the first item of any array.
// It also looks inside JSON that was written as a string, as exports of nested columns do.
func (v value) member(path ...string) value {
	for _, name := range path {
		if items := v.items(); len(items) > 0 {
			v = items[0]
		}
		var object record
		object.properties, _ = newScanner(v.bytes()).members(nil)
		v = object.get(name)
	}
	return v
}

// items gives the items of an array, and nothing for any other value.
func (v value) items() (items []value) {
	s := newScanner(v.bytes())
	if s.enter('[') {
		for len(items) < limit.Fields && s.more() {
			items = append(items, s.value())
		}
	}
	return items
}
