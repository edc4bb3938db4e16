//go:build !core

package sheet

import "example.com/schoolrun/solver/internal/annex"

// Workbook gives an XLSX file with a sheet for each form. Its cells are text, so that ids and
// telephone numbers keep their zeros.
func Workbook(forms []Form) ([]byte, error) {
	var book annex.Book
	text, bold := book.Style(annex.Style{Format: annex.FormatText}), book.Style(annex.Style{Format: annex.FormatText, Bold: true, Fill: "FDE9A9"})
	for _, form := range forms {
		sheet := annex.Sheet{Name: form.Name, HasHead: true, Rows: make([][]annex.Cell, 1)}
		for _, column := range form.Columns {
			sheet.Columns = append(sheet.Columns, annex.Column{Width: 24, Style: text, HintTitle: column.Header, Hint: column.Hint})
			sheet.Rows[0] = append(sheet.Rows[0], annex.Cell{Value: column.Header, Style: bold})
		}
		book.Sheets = append(book.Sheets, sheet)
	}
	return annex.WriteXLSX(book, nil)
}
