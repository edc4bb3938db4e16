package catalogue

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/internal/wording"
	"example.com/schoolrun/solver/model"
)

// Reader is how someone has messages worded. Their values are always metric, and their times on the 24-hour clock.
type Reader struct {
	// Language is "en", "en-US", "pt" or "es", or a tag or a name that means one of them. Any other is "en".
	Language string
	// Miles is for long distances and speeds, and Feet for short distances.
	Miles, Feet, Hour12 bool
}

// Text words a message. An unknown code is shown as it is, with its values. web/ui/text.ts does the same for the page.
func (r Reader) Text(m model.Message) string {
	e, found := entries()[m.Code]
	if !found {
		if len(m.Values) == 0 {
			return m.Code
		}
		return fmt.Sprint(m.Code, " ", map[string]any(m.Values))
	}
	// A text that names kilometres in words has a twin for miles.
	if twin, hasTwin := entries()[m.Code+"_miles"]; hasTwin && r.Miles {
		e = twin
	}
	r.Language = wording.Language(r.Language)
	forms := e.in(r.Language)
	text := forms.Other
	if fmt.Sprint(m.Values["count"]) == "1" {
		text = forms.One
	}
	if strings.HasPrefix(m.Code, "unserved_") {
		for _, name := range slices.Sorted(maps.Keys(m.Values)) {
			text = strings.TrimSpace(entries()["unserved_before_"+name].in(r.Language).Other + " " + text + " " + entries()["unserved_after_"+name].in(r.Language).Other)
		}
	}
	// One pass, so that braces in a user's own text are not taken for placeholders.
	var out strings.Builder
	for {
		before, rest, _ := strings.Cut(text, "{")
		name, after, isClosed := strings.Cut(rest, "}")
		if !isClosed {
			return out.String() + text
		}
		unit := unitAt(after)
		value := r.value(m, name, unit)
		if first, _, _ := strings.Cut(value, ", "); (name == "bus" || name == "buses") && wording.NamesItsKind(first) {
			before = withoutWordBus(before)
		}
		out.WriteString(before + value)
		text = after[len(unit):]
	}
}

// withoutWordBus spares "bus Van 3". Other languages keep their word, which their articles agree with.
func withoutWordBus(before string) string {
	for _, word := range [...]string{"bus ", "Bus ", "buses ", "Buses "} {
		if rest, ends := strings.CutSuffix(before, word); ends && (rest == "" || strings.HasSuffix(rest, " ")) {
			return rest
		}
	}
	return before
}

// value writes one of a message's values, with the unit that follows it in the text.
func (r Reader) value(m model.Message, name, unit string) string {
	value, isGiven := m.Values[name]
	if who, isNamed := m.Values["who"]; isNamed && name == "id" {
		value = who
	}
	if !isGiven {
		return "{" + name + "}" + unit
	}
	if text, isText := value.(string); isText {
		switch name {
		case "value":
		case "stop", "place":
			text = r.stopName(text)
		default:
			text = r.time(text, m.Values)
		}
		return text + unit
	}
	number, err := strconv.ParseFloat(fmt.Sprint(value), 64)
	switch {
	case err != nil:
		return r.time(fmt.Sprint(value), m.Values) + unit
	case strings.Contains("_"+m.Code, "_fault_") && (unit == " min" || unit == " m" && !r.Feet):
		return r.number(inFault(m.Values, name, number), 1) + unit
	case unit == " km" && r.Miles:
		return r.number(number/units.KmPerMile, 2) + " mi"
	case unit == " km/h" && r.Miles:
		return r.number(number/units.KmPerMile, 0) + " mph"
	case unit == " m" && r.Feet && strings.HasPrefix(m.Code, "unserved_") && name != "limit":
		// A limit that is raised to this must be enough.
		return r.number(math.Ceil(number/units.MetresPerFoot), 0) + " ft"
	case unit == " m" && r.Feet:
		return r.number(number/units.MetresPerFoot, 0) + " ft"
	}
	if _, isFloat := value.(float64); !isFloat {
		return fmt.Sprint(value) + unit
	}
	return r.number(number, 2) + unit
}

// inFault rounds a measure to a whole number, away from the bound that it breaks, so that the two never read as equal.
func inFault(values model.Values, name string, value float64) float64 {
	if name != "minutes" && name != "metres" {
		return math.Floor(value*10+1e-6) / 10
	}
	for _, key := range [...]string{"limit", "needed"} {
		if bound, err := strconv.ParseFloat(fmt.Sprint(values[key]), 64); err == nil && value < bound {
			return math.Floor(value)
		}
	}
	return math.Ceil(value)
}

func (r Reader) number(value float64, mostDecimals int) string {
	text := strconv.FormatFloat(units.Round(value, mostDecimals), 'f', -1, 64)
	if r.Language == wording.Portuguese {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}

// time puts HH:MM or HH:MM:SS on the 12-hour clock, with seconds only where they alone tell it from another of the values.
func (r Reader) time(text string, values model.Values) string {
	var hour, minute, second int
	// Whatever is read, only a time is written the same again.
	_, _ = fmt.Sscanf(text, "%2d:%2d:%2d", &hour, &minute, &second)
	if written := model.Clock(hour*3600 + minute*60 + second).String(); !r.Hour12 || hour > 23 || hour < 0 || text != written && text+":00" != written {
		return text
	}
	minutes := text[2:5]
	for _, value := range values {
		if other := fmt.Sprint(value); other != text && strings.HasPrefix(other, text[:5]) {
			minutes = text[2:]
		}
	}
	return fmt.Sprint((hour+11)%12+1, minutes, []string{" am", " pm"}[hour/12])
}

// stopName rewords a stop's distance from a corner, which plans give in English and metres.
func (r Reader) stopName(name string) string {
	for way, compass := range strings.Fields("east north-east north north-west west south-west south south-east") {
		before, from, isOffset := strings.Cut(name, " m "+compass+" of ")
		street := strings.TrimRight(before, "0123456789")
		metres, err := strconv.ParseFloat(before[len(street):], 64)
		if !isOffset || err != nil || street != "" && !strings.HasSuffix(street, ", ") {
			continue
		}
		distance := r.number(metres, 0) + " m"
		if r.Feet {
			distance = r.number(10*math.Round(metres/units.MetresPerFoot/10), 0) + " ft"
		}
		return street + r.Text(model.Message{Code: "stop_offset_" + strconv.Itoa(way), Values: model.Values{"distance": distance, "from": from}})
	}
	return name
}

// Problem gives the problem's text, led by the file and the feature or row where it lies.
func (r Reader) Problem(p model.Problem) string {
	text := r.Text(p.Message)
	var code string
	switch {
	case p.File == "":
		return text
	case p.Feature > 0:
		code = "problem_in_feature"
	case p.Row > 0:
		code = "problem_in_row"
	default:
		code = "problem_in_file"
	}
	if p.Sheet != "" {
		p.File += " (" + p.Sheet + ")"
	}
	return r.Text(model.Message{Code: code, Values: model.Values{"file": p.File, "feature": p.Feature, "row": p.Row, "text": text}})
}

// unitAt gives the metric unit with which a text begins, with its space.
func unitAt(text string) string {
	for _, unit := range []string{" km/h", " km", " min", " m"} {
		rest, begins := strings.CutPrefix(text, unit)
		if next, _ := utf8.DecodeRuneInString(rest); begins && next != '/' && !unicode.IsLetter(next) {
			return unit
		}
	}
	return ""
}
