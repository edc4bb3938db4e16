//go:build !core

package sheet

import (
	"errors"

	"github.com/xuri/excelize/v2"
)

// Workbook gives an XLSX file with a sheet for each form. Its cells are text, so that ids and
// telephone numbers keep their zeros.
func Workbook(forms []Form) ([]byte, error) {
	const textFormat = 49
	file := excelize.NewFile()
	text, badText := file.NewStyle(&excelize.Style{NumFmt: textFormat})
	bold, badBold := file.NewStyle(&excelize.Style{
		NumFmt: textFormat, Font: &excelize.Font{Bold: true}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FDE9A9"}},
	})
	errs := []error{badText, badBold, file.SetSheetName(file.GetSheetName(0), forms[0].Name)}
	for _, form := range forms {
		_, err := file.NewSheet(form.Name)
		errs = append(errs, err, file.SetPanes(form.Name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
		for i, column := range form.Columns {
			letter, err := excelize.ColumnNumberToName(i + 1)
			hint := &excelize.DataValidation{AllowBlank: true, Sqref: letter + "1:" + letter + "100000"}
			hint.SetInput(column.Header, column.Hint)
			errs = append(errs, err,
				file.SetColStyle(form.Name, letter, text),
				file.SetColWidth(form.Name, letter, letter, 24),
				file.SetCellStr(form.Name, letter+"1", column.Header),
				file.SetCellStyle(form.Name, letter+"1", letter+"1", bold),
				file.AddDataValidation(form.Name, hint))
		}
	}
	content, err := file.WriteToBuffer()
	if err = errors.Join(append(errs, err)...); err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}
