package accounts

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
)

func (b *Books) cellText(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case export.Figure:
		return cell.Text(b.Style)
	case int:
		return export.Figure{Value: float64(cell)}.Text(b.Style)
	case time.Time:
		return b.Date(cell)
	}
	return fmt.Sprint(cell)
}

func rowsOf(t export.Table) [][]any {
	if t.Total == nil {
		return t.Rows
	}
	return append(slices.Clone(t.Rows), t.Total)
}

func holdsNumbers(t export.Table, column int) bool {
	return slices.ContainsFunc(t.Rows, func(row []any) bool {
		switch row[column].(type) {
		case export.Figure, int:
			return true
		}
		return false
	})
}

// facts is the line under a title.
func (b *Books) facts(period string) string {
	return paper.Dotted(b.District.Rules.DistrictName, b.District.Rules.DistrictPhone, period, b.District.DayLabel(), b.office.Version())
}

// Document gives reports to print.
func (b *Books) Document(reports []Report) *paper.Document {
	document := &paper.Document{Style: b.Style, Title: b.Text("report_all")}
	for _, report := range reports {
		if len(reports) == 1 {
			document.Title = report.Title
		}
		for _, s := range report.sheets {
			body := []paper.HTML{paper.Heading(report.Title, s.title, b.facts(s.period))}
			if len(s.warnings) > 0 {
				body = append(body, paper.Warning(b.Text("report_before_quoting"), s.warnings...))
			}
			for _, t := range s.tables {
				body = append(body, paper.Unless("h2", t.heading), paper.Unless("p.note", t.note), b.printed(t.Table))
			}
			var notes []paper.HTML
			for _, note := range s.notes {
				notes = append(notes, paper.El("p.note", note))
			}
			document.Add(paper.Dotted(b.District.Rules.DistrictName, report.Title, s.title), paper.El("div.report", body, paper.El("footer", notes, s.ending)))
		}
	}
	return document
}

func (b *Books) printed(t export.Table) paper.HTML {
	var columns []paper.Column
	for i, head := range t.Heads {
		column := paper.Column{Head: head}
		if holdsNumbers(t, i) {
			column.Class = "number"
		} else if head == b.heads("id")[0] {
			column.Class = "narrow"
		}
		columns = append(columns, column)
	}
	var rows [][]any
	for _, row := range rowsOf(t) {
		cells := make([]any, len(row))
		for i, cell := range row {
			cells[i] = b.cellText(cell)
		}
		rows = append(rows, cells)
	}
	const mostRowsUnbroken = 16
	classes := map[bool]string{true: ".totalled"}[t.Total != nil] + map[bool]string{true: ".together"}[len(rows) <= mostRowsUnbroken]
	return paper.El("div"+classes, paper.Table(columns, rows))
}

// about says once what the sheets say around their tables.
func (b *Books) about(reports []Report) []string {
	lines := []string{b.facts(paper.Dotted(b.periodName(b.dates), b.periodFacts(b.dates)))}
	for _, report := range reports {
		for _, s := range report.sheets {
			for _, line := range slices.Concat(s.warnings, []string{s.tables[0].note}, s.notes) {
				if line != "" && !slices.Contains(lines, line) {
					lines = append(lines, line)
				}
			}
		}
	}
	return lines
}

// Workbook gives reports as XLSX, with their notes on the last sheet.
func (b *Books) Workbook(reports []Report) ([]byte, error) {
	var tables []export.Table
	for _, report := range reports {
		tables = append(tables, report.tables...)
	}
	notes := export.Table{Name: b.Text("report_tab_notes"), Heads: []string{b.Text("report_tab_notes")}}
	for _, line := range b.about(reports) {
		notes.Rows = append(notes.Rows, []any{line})
	}
	return export.XLSX(b.Style, append(tables, notes))
}

// Plain gives the tables that are printed as text, in columns.
func (b *Books) Plain(reports []Report) []byte {
	var out bytes.Buffer
	// A line break or an escape in a user's text would break the columns, or steer the terminal.
	plain := func(text string) string {
		return strings.Map(func(r rune) rune { return map[bool]rune{true: ' ', false: r}[unicode.IsControl(r) || r == '\u00a0'] }, text)
	}
	for _, report := range reports {
		for _, s := range report.sheets {
			for _, t := range s.tables {
				lines := [][]string{slices.Clone(t.Heads)}
				for _, row := range rowsOf(t.Table) {
					var cells []string
					for _, cell := range row {
						cells = append(cells, b.cellText(cell))
					}
					lines = append(lines, cells)
				}
				for i := range t.Heads {
					align(lines, i, holdsNumbers(t.Table, i))
				}
				fmt.Fprintln(&out, plain(paper.Dotted(report.Title, s.title, t.heading)))
				for _, cells := range lines {
					fmt.Fprintln(&out, strings.TrimRight(plain(strings.Join(cells, "  ")), " "))
				}
				fmt.Fprintln(&out)
			}
		}
	}
	for _, line := range b.about(reports) {
		fmt.Fprintln(&out, plain(line))
	}
	return out.Bytes()
}

// align pads a column. A tabwriter would have all columns to one side.
func align(lines [][]string, column int, toRight bool) {
	width := 0
	for _, cells := range lines {
		width = max(width, utf8.RuneCountInString(cells[column]))
	}
	for _, cells := range lines {
		cells[column] = fmt.Sprintf("%*s", map[bool]int{true: width, false: -width}[toRight], cells[column])
	}
}
