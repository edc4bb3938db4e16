package export

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"example.com/schoolrun/solver/internal/output/handout/paper"
	"example.com/schoolrun/solver/model"
)

// Excel's own number formats.
const (
	format12Hours = 18
	format24Hours = 20
	formatText    = 49
)

// XLSX writes a workbook with a sheet for each table. Texts are formatted as text, so that they
// stay so when somebody edits the cell.
func XLSX(style paper.Style, tables []Table) ([]byte, error) {
	book := workbook{File: excelize.NewFile()}
	defer book.Close()
	timeFormat := format24Hours
	if style.Hour12 {
		timeFormat = format12Hours
	}
	book.text, book.time = book.style(excelize.Style{NumFmt: formatText}), book.style(excelize.Style{NumFmt: timeFormat})
	book.head = book.style(excelize.Style{NumFmt: formatText, Font: &excelize.Font{Bold: true}})
	for i, table := range tables {
		if i == 0 {
			book.note(book.SetSheetName(book.GetSheetName(0), table.Name))
		} else {
			_, err := book.NewSheet(table.Name)
			book.note(err)
		}
		book.fill(table)
	}
	data, err := book.WriteToBuffer()
	if err = errors.Join(book.err, err); err != nil {
		return nil, fmt.Errorf("writing the workbook: %w", err)
	}
	return data.Bytes(), nil
}

// workbook keeps the first error.
type workbook struct {
	*excelize.File
	head, text, time int
	err              error
}

func (w *workbook) note(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *workbook) style(style excelize.Style) int {
	id, err := w.NewStyle(&style)
	w.note(err)
	return id
}

func (w *workbook) fill(table Table) {
	letters := make([]int, len(table.Heads))
	for r, row := range table.withHeads() {
		for c, cell := range row {
			if text, is := cell.(string); is {
				letters[c] = max(letters[c], utf8.RuneCountInString(text))
			}
			name, err := excelize.CoordinatesToCellName(c+1, r+1)
			w.note(err)
			w.set(table.Name, name, cell)
		}
	}
	last := ""
	for c, count := range letters {
		last, _ = excelize.ColumnNumberToName(c + 1)
		w.note(w.SetColWidth(table.Name, last, last, float64(min(max(count+4, 10), 50))))
	}
	w.note(w.SetCellStyle(table.Name, "A1", last+"1", w.head))
	w.note(w.SetPanes(table.Name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	w.note(w.AutoFilter(table.Name, fmt.Sprintf("A1:%s%d", last, len(table.Rows)+1), nil))
}

func (w *workbook) set(sheet, name string, cell any) {
	style := 0
	switch value := cell.(type) {
	case nil:
		return
	case string:
		if value == "" {
			return
		}
		style = w.text
	case model.Clock:
		// Excel counts in days. The seconds are dropped, as they are on paper.
		const minutesADay = 24 * 60
		style, cell = w.time, float64((value/60+minutesADay)%minutesADay)/minutesADay
	}
	w.note(w.SetCellValue(sheet, name, cell))
	w.note(w.SetCellStyle(sheet, name, name, style))
}
