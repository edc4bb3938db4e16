//go:build !js || annex

package annex

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/xuri/excelize/v2"
)

// WriteXLSX writes into a copy of a workbook, or with none into a new one.
func WriteXLSX(book Book, base []byte) (data []byte, err error) {
	w := writer{styles: []int{0}}
	if len(base) == 0 {
		w.File = excelize.NewFile()
		w.note(w.SetSheetName(w.GetSheetName(0), book.Sheets[0].Name))
	} else if w.File, err = excelize.OpenReader(bytes.NewReader(base)); err != nil {
		return nil, err
	}
	defer w.Close()
	for _, style := range book.Styles {
		w.styles = append(w.styles, w.add(style))
	}
	for _, sheet := range book.Sheets {
		w.layOut(sheet)
		w.fill(sheet)
	}
	content, err := w.WriteToBuffer()
	if err = cmp.Or(w.err, err); err != nil {
		return nil, fmt.Errorf("writing the workbook: %w", err)
	}
	return content.Bytes(), nil
}

// writer keeps the first error.
type writer struct {
	*excelize.File
	// styles has excelize's number for each StyleID.
	styles []int
	err    error
}

func (w *writer) note(err error) { w.err = cmp.Or(w.err, err) }

func (w *writer) add(style Style) int {
	if style == (Style{}) {
		return 0
	}
	made := excelize.Style{NumFmt: style.Format}
	if style.Code != "" {
		made.CustomNumFmt = &style.Code
	}
	if style.Bold {
		made.Font = &excelize.Font{Bold: true}
	}
	if style.Fill != "" {
		made.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{style.Fill}}
	}
	id, err := w.NewStyle(&made)
	w.note(err)
	return id
}

func (w *writer) layOut(sheet Sheet) {
	_, err := w.NewSheet(sheet.Name)
	w.note(err)
	letter := ""
	for c, column := range sheet.Columns {
		letter, err = excelize.ColumnNumberToName(c + 1)
		w.note(err)
		if column.Style != 0 {
			w.note(w.SetColStyle(sheet.Name, letter, w.styles[column.Style]))
		}
		w.note(w.SetColWidth(sheet.Name, letter, letter, float64(column.Width)))
		if column.HintTitle != "" {
			hint := &excelize.DataValidation{AllowBlank: true, Sqref: letter + "1:" + letter + "100000"}
			hint.SetInput(column.HintTitle, column.Hint)
			w.note(w.AddDataValidation(sheet.Name, hint))
		}
	}
	if sheet.HasHead {
		w.note(w.SetPanes(sheet.Name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	}
	if sheet.FilteredRows > 0 {
		w.note(w.AutoFilter(sheet.Name, fmt.Sprintf("A1:%s%d", letter, sheet.FilteredRows), nil))
	}
}

func (w *writer) fill(sheet Sheet) {
	for r, row := range sheet.Rows {
		for c, cell := range row {
			name, err := excelize.CoordinatesToCellName(c+1, r+1)
			w.note(err)
			if cell.Value != nil {
				w.note(w.SetCellValue(sheet.Name, name, cell.Value))
			}
			if cell.Style != 0 {
				w.note(w.SetCellStyle(sheet.Name, name, name, w.styles[cell.Style]))
			}
		}
	}
}
