//go:build !core

package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/internal/input/limit"
	"example.com/schoolrun/solver/model"
)

const mostSheets = 10_000

// ods reads the content of an OpenDocument spreadsheet. One element may stand for a million rows or
// cells, so blanks are only counted, and all else is counted before it is made.
type ods struct {
	book Book
	size tally
	// hidden marks the styles that hide a sheet, and style is the one in hand.
	hidden map[string]bool
	style  string
	merges []annex.Merge

	// These are of the row and the cell in hand.
	rowsBefore, rowRepeats, column int
	cells                          []string
	cell                           xml.StartElement
	text                           []byte
	paragraphs                     int
}

func readODS(data []byte) (*Book, *model.Message) {
	damaged := &model.Message{Code: "table_damaged"}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged
	}
	if manifest, err := archive.Open("META-INF/manifest.xml"); err == nil {
		if text, _ := io.ReadAll(io.LimitReader(manifest, 1<<20)); bytes.Contains(text, []byte("encryption-data")) {
			return nil, &model.Message{Code: "table_password"}
		}
	}
	at := slices.IndexFunc(archive.File, func(member *zip.File) bool { return member.Name == "content.xml" })
	if at < 0 {
		return nil, damaged
	} else if archive.File[at].UncompressedSize64 > mostUnpackedMB<<20 {
		return nil, tooLarge()
	}
	content, err := archive.File[at].Open()
	if err != nil {
		return nil, damaged
	}
	o := &ods{hidden: map[string]bool{}}
	if refusal := o.read(xml.NewDecoder(content)); refusal != nil {
		return nil, refusal
	}
	if len(o.book.Sheets) == 0 {
		return nil, &model.Message{Code: "table_not_text"}
	}
	return &o.book, nil
}

func (o *ods) read(decoder *xml.Decoder) (refusal *model.Message) {
	// Comments and drawings have paragraphs and tables too. Their depth is asideAt.
	depth, asideAt, inParagraph := 0, 0, false
	for refusal == nil {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return &model.Message{Code: "table_damaged"}
		}
		switch t := token.(type) {
		case xml.StartElement:
			if depth++; depth > limit.Nesting {
				return new(limit.NestedTooDeep())
			}
			if asideAt == 0 && (t.Name.Local == "annotation" || t.Name.Local == "dde-links" || strings.Contains(t.Name.Space, ":drawing:")) {
				asideAt = depth
			} else if asideAt == 0 {
				inParagraph = inParagraph || t.Name.Local == "p"
				o.start(t)
			}
		case xml.CharData:
			if inParagraph && asideAt == 0 {
				o.text = append(o.text, t...)
			}
		case xml.EndElement:
			if asideAt == 0 && len(o.book.Sheets) > 0 {
				refusal = o.end(t.Name.Local)
			}
			if inParagraph = inParagraph && t.Name.Local != "p"; asideAt == depth {
				asideAt = 0
			}
			depth--
		}
	}
	return refusal
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func countIn(element xml.StartElement, name string) int {
	count, _ := strconv.Atoi(attribute(element, name))
	return min(max(count, 1), mostCells)
}

func (o *ods) start(element xml.StartElement) {
	switch element.Name.Local {
	case "style":
		o.style = attribute(element, "name")
	case "table-properties":
		o.hidden[o.style] = attribute(element, "display") == "false"
	case "table":
		o.book.Sheets = append(o.book.Sheets, Sheet{Name: attribute(element, "name"), Hidden: o.hidden[attribute(element, "style-name")]})
		o.rowsBefore, o.merges = 0, nil
	case "table-row":
		o.rowRepeats, o.column, o.cells = countIn(element, "number-rows-repeated"), 0, nil
	case "table-cell", "covered-table-cell":
		o.cell, o.text, o.paragraphs = element, o.text[:0], 0
	case "p":
		if o.paragraphs++; o.paragraphs > 1 {
			o.text = append(o.text, '\n')
		}
	case "s", "tab", "line-break":
		o.text = append(o.text, ' ')
	}
}

func (o *ods) end(tag string) *model.Message {
	table := &o.book.Sheets[len(o.book.Sheets)-1]
	switch tag {
	case "table":
		if len(o.book.Sheets) > mostSheets {
			return tooLarge()
		}
		merges := o.merges
		o.merges = nil
		return o.size.fillDown(table, merges)
	case "table-cell", "covered-table-cell":
		repeats := countIn(o.cell, "number-columns-repeated")
		if text := o.value(); text != "" {
			if o.column+repeats > mostColumns {
				return tooLarge()
			}
			o.cells = append(append(o.cells, make([]string, o.column-len(o.cells))...), slices.Repeat([]string{text}, repeats)...)
		}
		if rows := countIn(o.cell, "number-rows-spanned"); rows > 1 {
			o.merges = append(o.merges, annex.Merge{Column: o.column, Top: o.rowsBefore + 1, Bottom: o.rowsBefore + rows})
		}
		o.column += repeats
	case "table-row":
		for i := 1; i <= o.rowRepeats && o.cells != nil; i++ {
			for _, cell := range o.cells {
				o.size.bytes += len(cell)
			}
			if !o.size.add(table, Row{Number: o.rowsBefore + i, Cells: slices.Clone(o.cells)}) || o.size.bytes > mostUnpackedMB<<20 {
				return tooLarge()
			}
		}
		o.rowsBefore, o.cells = o.rowsBefore+o.rowRepeats, nil
	}
	return nil
}

// value writes the cell in hand as [Read] promises.
func (o *ods) value() string {
	shown := strings.TrimSpace(string(o.text))
	switch attribute(o.cell, "value-type") {
	case "float", "percentage", "currency":
		number, err := strconv.ParseFloat(attribute(o.cell, "value"), 64)
		isPadded := strings.HasPrefix(shown, "0") && strings.TrimLeft(strings.NewReplacer("-", "", " ", "", ".", "").Replace(shown), "0") == numberText(number)
		if err == nil && !isPadded {
			return numberText(number)
		}
	case "time":
		if length, err := time.ParseDuration(strings.ToLower(strings.TrimPrefix(attribute(o.cell, "time-value"), "PT"))); err == nil {
			return clockText(length.Seconds())
		}
	case "date":
		day, clock, hasClock := strings.Cut(attribute(o.cell, "date-value"), "T")
		if hasClock && strings.Contains(shown, ":") {
			return clock[:min(len(clock), len(time.TimeOnly))]
		}
		return day
	case "boolean":
		return strings.ToUpper(attribute(o.cell, "boolean-value"))
	}
	return cmp.Or(shown, attribute(o.cell, "string-value"))
}
