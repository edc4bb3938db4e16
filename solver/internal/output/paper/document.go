package paper

import (
	"cmp"
	_ "embed"
	"fmt"
	"strings"

	"example.com/schoolrun/internal/wording"
)

//go:embed paper.css
var styleSheet string

//go:embed phone.css
var phoneStyleSheet string

// The margins of a page. The top and the bottom hold the running head and the page number.
const (
	sideMM = 12
	endMM  = 14
)

type size struct {
	css               string
	widthMM, heightMM float64
}

func (s Style) size() (size, bool) {
	found, known := map[string]size{
		"a4": {"A4", 210, 297}, "a3": {"A3", 297, 420}, "letter": {"letter", 215.9, 279.4}, "tabloid": {"ledger", 279.4, 431.8},
	}[cmp.Or(strings.ToLower(s.Paper), "a4")]
	return found, known
}

// KnowsPaper reports whether the style's paper is one of those that can be printed on.
func (s Style) KnowsPaper() bool {
	_, known := s.size()
	return known
}

// Document is a stack of sheets, each of which starts a new page.
type Document struct {
	Style
	Title     string
	Landscape bool
	// Foot is printed at the bottom of each page that has a running head.
	Foot string

	sheets []HTML
	heads  []string
}

// Room gives the size of a page within its margins.
func (d *Document) Room() (widthMM, heightMM float64) {
	page, _ := d.size()
	if d.Landscape {
		page.widthMM, page.heightMM = page.heightMM, page.widthMM
	}
	return page.widthMM - 2*sideMM, page.heightMM - 2*endMM
}

// Add adds a sheet. If it has a running head, that is printed at the top of each of its pages.
func (d *Document) Add(runningHead string, parts ...any) {
	selector := "section.sheet"
	if runningHead != "" {
		selector += fmt.Sprintf(".head%d", len(d.heads))
		d.heads = append(d.heads, runningHead)
	}
	d.sheets = append(d.sheets, El(selector, parts...), "\n")
}

// Sheets counts the sheets.
func (d *Document) Sheets() int { return len(d.sheets) / 2 }

// Bytes gives the file. All its style is in its one style element.
func (d *Document) Bytes() []byte {
	return d.file(d.Title, styleSheet+d.pageRules(), d.sheets)
}

// Phone gives a file of cards, each for one screen of a phone.
func (s Style) Phone(title string, cards []HTML) []byte {
	return s.file(title, styleSheet+phoneStyleSheet, cards)
}

// Tag gives the language as HTML names it.
func (s Style) Tag() string {
	if s.Portuguese() {
		return "pt-BR"
	}
	return cmp.Or(wording.Language(s.Language), wording.British)
}

// file has a policy that lets it run no script, and load and send nothing.
func (s Style) file(title, css string, body []HTML) []byte {
	return []byte(Join(
		HTML(`<!doctype html>`+"\n"+`<html lang="`), s.Tag(), HTML(`"><head><meta charset="utf-8">`),
		HTML(`<meta name="viewport" content="width=device-width, initial-scale=1">`),
		HTML(`<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'">`),
		El("title", title), El("style", HTML(css)),
		HTML("</head><body><main>\n"), body, HTML("</main></body></html>\n"),
	))
}

func (d *Document) pageRules() string {
	page, _ := d.size()
	if d.Landscape {
		page.css += " landscape"
	}
	widthMM, heightMM := d.Room()
	var rules strings.Builder
	fmt.Fprintf(&rules, ":root{--width:%.1fmm;--height:%.1fmm;--margins:%dmm %dmm}\n", widthMM, heightMM, endMM, sideMM)
	fmt.Fprintf(&rules, "@page{size:%s;margin:%dmm %dmm}\n", page.css, endMM, sideMM)
	for i, head := range d.heads {
		fmt.Fprintf(&rules, ".head%d{page:head%[1]d}@page head%[1]d{@top-left{content:\"%s\"}@bottom-left{content:\"%s\"}@bottom-right{content:counter(page)}}\n",
			i, cssText(head), cssText(d.Foot))
	}
	return rules.String()
}

// cssText escapes all but plain letters and digits, so that no text can end its string or the style element.
func cssText(text string) string {
	var out strings.Builder
	for _, r := range text {
		if r >= '0' && r <= '9' || r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r == ' ' {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, `\%x `, r)
		}
	}
	return out.String()
}

// Heading writes the top of a sheet: what kind of sheet it is, whose, and a line of facts. The stamp stands beside them.
func Heading(kind, title, facts string, stamp ...HTML) HTML {
	return El("header", El("div", El("p.kind", kind), El("h1", title), Unless("p.facts", facts)), stamp)
}

// Warning writes a box that stands out in black and white too.
func Warning(title string, lines ...string) HTML {
	var items []HTML
	for _, line := range lines {
		items = append(items, El("li", line))
	}
	if items == nil {
		return El("div.warning", El("strong", title))
	}
	return El("div.warning", El("strong", title), El("ul", items))
}

// Column is a column of a table. Its class is "", "number", "time", "narrow", "fifth", "quarter" or "day".
type Column struct{ Head, Class string }

func (c Column) cell(tag string, parts ...any) HTML {
	return El(strings.TrimSuffix(tag+"."+c.Class, "."), parts...)
}

// Table writes a table whose head is repeated on each page. A row is never split between pages,
// and a cell is anything that [El] takes.
func Table(columns []Column, rows [][]any) HTML {
	var heads, body []HTML
	for _, column := range columns {
		heads = append(heads, column.cell("th", Attr{"scope", "col"}, column.Head))
	}
	for _, row := range rows {
		var cells []HTML
		for i, cell := range row {
			cells = append(cells, columns[i].cell("td", cell))
		}
		body = append(body, El("tr", cells))
	}
	return El("table", El("thead", El("tr", heads)), El("tbody", body))
}
