package export

import (
	"time"
	"unicode/utf8"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// XLSX writes a workbook with a sheet for each table. Texts are formatted as text, so that they
// stay so when somebody edits the cell.
func XLSX(style paper.Style, tables []Table) ([]byte, error) {
	book := workbook{words: style}
	for _, table := range tables {
		book.add(table)
	}
	return annex.WriteXLSX(book.Book, nil)
}

type workbook struct {
	annex.Book
	words paper.Style
}

func (w *workbook) add(table Table) {
	sheet := annex.Sheet{Name: table.Name, HasHead: true, FilteredRows: len(table.Rows) + 1}
	letters := make([]int, len(table.Heads))
	// An empty row keeps the total out of sorting and filtering.
	for r, row := range append(table.withHeads(), nil, table.Total) {
		cells := make([]annex.Cell, len(row))
		for c, cell := range row {
			switch cell := cell.(type) {
			case string:
				letters[c] = max(letters[c], utf8.RuneCountInString(cell))
			case Figure:
				letters[c] = max(letters[c], utf8.RuneCountInString(cell.Text(w.words)))
			case time.Time:
				letters[c] = max(letters[c], len(time.DateOnly))
			}
			cells[c] = w.cell(cell, r == 0 || r > len(table.Rows))
		}
		sheet.Rows = append(sheet.Rows, cells)
	}
	// A sheet of one column holds sentences.
	widest := map[bool]int{true: 250, false: 50}[len(letters) == 1]
	for _, count := range letters {
		sheet.Columns = append(sheet.Columns, annex.Column{Width: min(max(count+4, 10), widest)})
	}
	w.Sheets = append(w.Sheets, sheet)
}

func (w *workbook) cell(content any, isBold bool) annex.Cell {
	// Excel counts in days, from the end of 1899.
	const minutesADay, daysBefore1970 = 24 * 60, 25569
	styled := func(value any, style annex.Style) annex.Cell { return annex.Cell{Value: value, Style: w.Style(style)} }
	if count, is := content.(int); is && isBold {
		content = Figure{Value: float64(count)}
	}
	switch value := content.(type) {
	case string:
		if value == "" {
			return annex.Cell{}
		}
		return styled(value, annex.Style{Format: annex.FormatText, Bold: isBold})
	case Figure:
		return styled(value.Value, annex.Style{Code: value.format(w.words), Bold: isBold})
	case time.Time:
		_, offsetS := value.Zone()
		return styled(daysBefore1970+float64(value.Unix()+int64(offsetS))/(60*minutesADay), annex.Style{Format: annex.FormatDate})
	case ServiceTime:
		// Excel shows no negative time.
		if value < 0 {
			return w.cell("−"+model.Clock(-value).String(), isBold)
		}
		return styled(float64(value)/(60*minutesADay), annex.Style{Code: "[h]:mm:ss"})
	case model.Clock:
		format := annex.Format24Hours
		if w.words.Hour12 {
			format = annex.Format12Hours
		}
		// The seconds are dropped, as they are on paper.
		return styled(float64((value/60+minutesADay)%minutesADay)/minutesADay, annex.Style{Format: format})
	}
	return annex.Cell{Value: content}
}
