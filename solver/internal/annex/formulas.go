//go:build !js || annex

package annex

import (
	"bytes"
	"path"
	"regexp"
	"slices"

	"github.com/xuri/excelize/v2"
)

// unsavedFormulas gives the references of cells, in any sheet, that have a formula and no result: the first of each column.
func unsavedFormulas(file *excelize.File) (references []string) {
	// A result that is an empty text is saved as such.
	cells := regexp.MustCompile(`<c r="([A-Z]+)(\d+)"([^>]*)><f[^>]*(?:/>|>[^<]*</f>)(<v ?/>|<v></v>)?</c>`)
	file.Pkg.Range(func(name, content any) bool {
		member, _ := name.(string)
		text, _ := content.([]byte)
		if path.Dir(member) != "xl/worksheets" || !bytes.Contains(text, []byte("</f>")) {
			return true
		}
		seen := map[string]bool{}
		for _, cell := range cells.FindAllSubmatch(text, -1) {
			if column := string(cell[1]); !seen[column] && (cell[4] == nil || !bytes.Contains(cell[3], []byte(`t="str"`))) {
				seen[column], references = true, append(references, column+string(cell[2]))
			}
		}
		return true
	})
	slices.Sort(references)
	return slices.Compact(references)
}

// noteUnsaved finds which of the references are of this sheet.
func noteUnsaved(file *excelize.File, table *ReadSheet, references []string) {
	for _, reference := range references {
		formula, _ := file.GetCellFormula(table.Name, reference)
		value, _ := file.GetCellValue(table.Name, reference)
		if column, row, err := excelize.CellNameToCoordinates(reference); err == nil && formula != "" && value == "" {
			table.Unsaved = append(table.Unsaved, CellAt{row, column - 1})
		}
	}
}
