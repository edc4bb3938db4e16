package intake

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"sync"

	"example.com/schoolrun/solver/model"
)

// Field declares a setting or a column. Parsing, templates and the page's forms follow from it, the
// last by way of go generate.
type Field struct {
	// This keeps the compiler from writing code to compare whole tables of fields.
	_    [0]func()
	Key  string
	Type FieldType
	// Unit, Least and Most are a number's.
	Unit        string
	Least, Most float64
	// Default is a number's, unless the model's default rules give it.
	Default float64
	// Choices are parted by spaces. Offered, if not empty, are those that the form lists.
	Choices, Offered string
	// OrNone also takes 0, no choice or no time, each also as an empty text or "none". Required lets no list, and no box of a form, be empty.
	OrNone, Required bool

	// Group is the part of the form that has it. With none it is not on the form.
	Group string
	// Label is the code of its name, if that does not follow from Key, and Empty that of what an empty
	// box means. A choice's code is ChoiceLabels and then the choice.
	Label, Empty, ChoiceLabels string

	// NotStreets marks a school's setting on which the street network does not depend. Without
	// it, a change of the setting builds the network anew.
	NotStreets bool
	// Scoped marks a school's setting that may be given for some grades or schools only.
	Scoped bool

	// Member is the JSON name of the model's field that a column fills, if that is not Key.
	Member string
	// Headers are the words that mean a column, in English, Portuguese and Spanish, folded. A phrase
	// is written without its spaces and filler words.
	Headers string
	// Names is the kind of place whose id a column holds.
	Names string
	// OwnCode marks a column that fills no field of the model, and is read by code of its own.
	OwnCode bool
	// Rider marks a pupil's column that a fixed stop may have too, for all its riders.
	Rider bool
	// Clerical marks a column that planning does not look at, and Loose one that takes any JSON as text.
	Clerical, Loose bool
	// IsNew marks a column that had no meaning when projects were of format 1. WhenUsed marks one that is
	// out of the way in the register until some place has a value.
	IsNew, WhenUsed bool
	// Template is a column's place in the template, and WidthPx its width in the register. 0 leaves it out.
	Template, WidthPx uint8
}

// FieldType says how a value is written.
type FieldType string

// The types of field. Phone and Notes are texts, for which the form has other boxes.
const (
	Text    FieldType = "text"
	Phone   FieldType = "tel"
	Notes   FieldType = "notes"
	Flag    FieldType = "flag"
	Number  FieldType = "number"
	Whole   FieldType = "whole"
	Choice  FieldType = "choice"
	Choices FieldType = "choices"
	Time    FieldType = "time"
	Bell    FieldType = "bell"
	Shifts  FieldType = "shifts"
	// Currency is a code of ISO 4217.
	Currency FieldType = "currency"
	// Date is written YYYY-MM-DD.
	Date FieldType = "date"
	// Pupils is a list of ids or names.
	Pupils FieldType = "pupils"
	// Position is two columns, whose names are Key and then "lon" and "lat".
	Position FieldType = "point"
)

// Keys gives the names under which the field is written.
func (f *Field) Keys() []string {
	if f.Type == Position {
		return []string{f.Key + "lat", f.Key + "lon"}
	}
	return []string{f.Key}
}

func findField(fields []Field, key string) *Field {
	for i := range fields {
		if f := &fields[i]; f.Type != Position && f.Key == key || f.Type == Position && strings.HasPrefix(key, f.Key) && slices.Contains(f.Keys(), key) {
			return f
		}
	}
	return nil
}

// KeysOf lists the keys of fields in alphabetical order.
func KeysOf(fields []Field) (keys []string) {
	for i := range fields {
		keys = append(keys, fields[i].Keys()...)
	}
	slices.Sort(keys)
	return keys
}

const noValue = "none"

func (f *Field) parse(text string) (any, *model.Message) {
	if f.OrNone && strings.EqualFold(text, noValue) {
		text = ""
	}
	switch f.Type {
	case Flag:
		return parseFlag(text)
	case Number, Whole:
		text = inUnit(text, f.Unit)
		if _, wrong := parseNumber(text, 0, 0); f.OrNone && (wrong == nil || text == "") {
			return 0.0, nil
		} else if f.Type == Whole {
			return parseWhole(text, int(f.Least), int(f.Most))
		}
		return parseNumber(text, f.Least, f.Most)
	case Choice:
		if text != "" || !f.OrNone {
			return parseChoice(text, strings.Fields(f.Choices)...)
		}
	case Choices:
		if f.Required && splitList(text) == nil {
			return parseChoice(text, strings.Fields(f.Choices)...)
		}
		return parseChoices(text, strings.Fields(f.Choices)...)
	case Time:
		if f.OrNone {
			return parseTimeLimit(text)
		}
		return parseTimeOfDay(text)
	case Pupils:
		return splitAtAny(text, ";|\n"), nil
	case Bell:
		return parseBell(text)
	case Currency:
		return parseCurrency(text)
	case Date:
		return parseDate(text)
	case Shifts:
		return parseBellShifts(text)
	}
	return text, nil
}

// set parses a text into the field's member of the struct that record points to, or says what it expected.
func (f *Field) set(record any, text string) *model.Message {
	parsed, wrong := f.parse(text)
	if wrong != nil {
		return about(wrong, f.Key, text)
	}
	f.store(record, parsed)
	return nil
}

func (f *Field) store(record, parsed any) {
	member := f.memberOf(record)
	if member.Kind() == reflect.Pointer {
		member.Set(reflect.New(member.Type().Elem()))
		member = member.Elem()
	}
	// Value.Convert would add to the first download.
	switch value := reflect.ValueOf(parsed); {
	case member.CanInt() && value.CanInt():
		member.SetInt(value.Int())
	case member.CanInt():
		member.SetInt(int64(value.Float()))
	case member.Kind() == reflect.String:
		member.SetString(value.String())
	case member.Kind() == reflect.Slice:
		member.Set(reflect.MakeSlice(member.Type(), value.Len(), value.Len()))
		for i := range value.Len() {
			member.Index(i).SetString(value.Index(i).String())
		}
	default:
		member.Set(value)
	}
}

// memberIndexes spares a search by name for each cell of a table. A field fills only one type of struct.
var memberIndexes sync.Map

func (f *Field) memberOf(record any) reflect.Value {
	value := reflect.ValueOf(record).Elem()
	if index, known := memberIndexes.Load(f); known {
		return value.Field(index.(int))
	}
	for i := range value.NumField() {
		if name, _, _ := strings.Cut(value.Type().Field(i).Tag.Get("json"), ","); name == cmp.Or(f.Member, f.Key) {
			memberIndexes.Store(f, i)
			return value.Field(i)
		}
	}
	panic(value.Type().String() + " has no member for " + f.Key)
}
