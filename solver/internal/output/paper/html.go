// Package paper writes documents that are meant to be printed: one self-contained HTML file, with
// no script and no style attribute, in the reader's language and units. It knows nothing of what
// the sheets are about.
package paper

import (
	"html"
	"strconv"
	"strings"
	"unicode"
)

// HTML is markup. A plain string is always text, and becomes HTML only by being escaped.
type HTML string

// Attr is an attribute of an element. Its value is escaped.
type Attr struct{ Name, Value string }

// El writes an element, such as "td" or, with classes, "p.note.small". Each of its parts is an
// Attr, HTML, a list of HTML, a string or an int.
func El(selector string, parts ...any) HTML {
	tag, classes, _ := strings.Cut(selector, ".")
	var out strings.Builder
	out.WriteString("<" + tag)
	if classes != "" {
		out.WriteString(` class="` + strings.ReplaceAll(classes, ".", " ") + `"`)
	}
	for _, part := range parts {
		if attr, is := part.(Attr); is {
			out.WriteString(" " + attr.Name + `="` + escape(attr.Value) + `"`)
		}
	}
	out.WriteString(">")
	write(&out, parts)
	out.WriteString("</" + tag + ">")
	return HTML(out.String())
}

// Join writes parts, as [El] takes them, with no element around them.
func Join(parts ...any) HTML {
	var out strings.Builder
	write(&out, parts)
	return HTML(out.String())
}

// Unless gives the element, or nothing if its text is empty.
func Unless(selector, text string) HTML {
	if text == "" {
		return ""
	}
	return El(selector, text)
}

// Dotted joins the texts that are not empty into one line.
func Dotted(texts ...string) string {
	var present []string
	for _, text := range texts {
		if text != "" {
			present = append(present, text)
		}
	}
	return strings.Join(present, " · ")
}

func write(out *strings.Builder, parts []any) {
	for _, part := range parts {
		switch part := part.(type) {
		case HTML:
			out.WriteString(string(part))
		case []HTML:
			for _, each := range part {
				out.WriteString(string(each))
			}
		case string:
			out.WriteString(escape(part))
		case int:
			out.WriteString(strconv.Itoa(part))
		}
	}
}

func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text))
}
