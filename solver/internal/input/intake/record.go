package intake

import (
	"bytes"
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"example.com/schoolrun/solver/model"
)

// record is one feature of a file. It points into the file's bytes.
type record struct {
	source     model.Source
	featureID  value
	properties []property
	// written is the JSON object that the properties were read from, if there is one.
	written value
	shape   shape
}

type property struct {
	name  []byte
	value value
}

// get gives the property's first value that is not null, or nil.
func (r *record) get(name string) value {
	for i := range r.properties {
		if string(r.properties[i].name) == name && !r.properties[i].value.isNull() {
			return r.properties[i].value
		}
	}
	return nil
}

// value is one valid JSON value, as written.
type value []byte

func (v value) isNull() bool { return len(v) == 0 || v[0] == 'n' }

func (v value) isScalar() bool { return len(v) == 0 || v[0] != '[' && v[0] != '{' }

// bytes gives a string's content, nothing for null, and any other value as written.
func (v value) bytes() []byte {
	switch {
	case v.isNull():
		return nil
	case v[0] != '"':
		return v
	case bytes.IndexByte(v, '\\') < 0:
		return v[1 : len(v)-1]
	}
	// The only error left is bad UTF-8, which is replaced.
	content, _ := jsontext.AppendUnquote(nil, []byte(v))
	return content
}

// text gives the value as a user would type it: 7 for "7" and 7.0, a,b for ["a","b"].
func (v value) text() string {
	if len(v) > 0 && v[0] == '[' {
		var items []string
		s := newScanner(v)
		for s.enter('['); s.more(); {
			items = append(items, s.value().scalarText())
		}
		return strings.Join(items, ",")
	}
	return v.scalarText()
}

func (v value) scalarText() string {
	content := bytes.TrimSpace(bytes.TrimRight(v.bytes(), "\x00"))
	if len(v) > 0 && v[0] != '"' {
		content = bytes.TrimSuffix(content, []byte(".0"))
	}
	return strings.ToValidUTF8(string(content), "\ufffd")
}

// The parsers below serve both properties and settings. Each returns nil, or a message that says
// what was expected, to which the caller adds the name and the value.

func parseNumber(text string, least, most float64) (float64, *model.Message) {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(number) || number < least || number > most {
		return 0, &model.Message{Code: "expected_number", Values: model.Values{"least": least, "most": most}}
	}
	return number, nil
}

func parseWhole(text string, least, most int) (int, *model.Message) {
	number, wrong := parseNumber(text, float64(least), float64(most))
	if wrong != nil || number != math.Trunc(number) {
		return 0, &model.Message{Code: "expected_whole_number", Values: model.Values{"least": least, "most": most}}
	}
	return int(number), nil
}

func parseFlag(text string) (bool, *model.Message) {
	switch strings.ToLower(text) {
	case "true", "yes", "1":
		return true, nil
	case "false", "no", "0":
		return false, nil
	}
	return false, &model.Message{Code: "expected_true_or_false", Values: model.Values{}}
}

// parseBell takes H:MM or H:MM:SS. A bell in the small hours is an afternoon on a 12-hour clock.
func parseBell(text string) (model.Clock, *model.Message) {
	wrong := &model.Message{Code: "expected_time", Values: model.Values{}}
	parts := strings.Split(text, ":")
	if len(parts) < 2 || len(parts) > 3 {
		return 0, wrong
	}
	parts = append(parts, "00")
	hour, badHour := parseWhole(parts[0], 4, 23)
	minute, badMinute := parseWhole(parts[1], 0, 59)
	second, badSecond := parseWhole(parts[2], 0, 59)
	if badHour != nil || badMinute != nil || badSecond != nil || len(parts[1]) != 2 {
		return 0, wrong
	}
	return model.Clock(hour*3600 + minute*60 + second), nil
}

// parseTimeLimit gives 0 for no limit. It also takes the seconds after midnight that inspect writes.
func parseTimeLimit(text string) (model.Clock, *model.Message) {
	if text == "" || text == "0" {
		return 0, nil
	}
	if seconds, wrong := parseWhole(text, 4*3600, 24*3600-1); wrong == nil {
		return model.Clock(seconds), nil
	}
	return parseBell(cmp.Or(plainBell(text), text))
}

func parseChoice(text string, choices ...string) (string, *model.Message) {
	for _, choice := range choices {
		if strings.EqualFold(text, choice) {
			return choice, nil
		}
	}
	return "", &model.Message{Code: "expected_choice", Values: model.Values{"choices": strings.Join(choices, ", ")}}
}

// parseChoices takes a list, and gives it without repeats in the order of the choices.
func parseChoices(text string, choices ...string) ([]string, *model.Message) {
	named := map[string]bool{}
	for _, item := range splitList(text) {
		choice, wrong := parseChoice(item, choices...)
		if wrong != nil {
			wrong.Code = "expected_choices"
			return nil, wrong
		}
		named[choice] = true
	}
	chosen := []string{}
	for _, choice := range choices {
		if named[choice] {
			chosen = append(chosen, choice)
		}
	}
	return chosen, nil
}

func splitList(text string) []string { return splitAtAny(text, ",") }

func splitAtAny(text, marks string) (items []string) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(marks, r) }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// about completes a parser's message.
func about(wrong *model.Message, name, text string) *model.Message {
	wrong.Values["name"], wrong.Values["value"] = name, excerpt(text)
	return wrong
}

// fields reads the typed properties of a place, and remembers the first that is wrong.
// A null or empty property counts as not given.
type fields struct {
	*record
	wrong *model.Message
}

// optional gives nil if the property is not given or is wrong.
func optional[T any](f *fields, name string, parse func(string) (T, *model.Message)) *T {
	text := f.get(name).text()
	if text == "" {
		return nil
	}
	parsed, wrong := parse(text)
	if wrong == nil {
		return &parsed
	}
	if f.wrong == nil {
		f.wrong = about(wrong, name, text)
	}
	return nil
}

func orElse[T any](given *T, standard T) T {
	if given == nil {
		return standard
	}
	return *given
}

func (f *fields) text(name string) string {
	return orElse(optional(f, name, func(text string) (string, *model.Message) {
		if !f.get(name).isScalar() {
			return "", &model.Message{Code: "expected_text", Values: model.Values{}}
		}
		return text, nil
	}), "")
}

func (f *fields) number(name string, least, most float64) *float64 {
	return optional(f, name, func(text string) (float64, *model.Message) { return parseNumber(text, least, most) })
}

func (f *fields) whole(name string, most int) *int {
	return optional(f, name, func(text string) (int, *model.Message) { return parseWhole(text, 0, most) })
}

func (f *fields) flag(name string) bool { return orElse(optional(f, name, parseFlag), false) }
