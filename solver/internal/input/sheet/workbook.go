//go:build !core

package sheet

import (
	"errors"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/model"
)

func readWorkbook(data []byte) (*Book, *model.Message) {
	switch {
	case isCompound(data):
		return readXLS(data)
	case isOpenDocument(data):
		return readODS(data)
	}
	return readXLSX(data)
}

func readXLSX(data []byte) (*Book, *model.Message) {
	sheets, err := annex.ReadXLSX(annex.Limits{Cells: mostCells, UnpackedMB: mostUnpackedMB}, data)
	if errors.Is(err, annex.ErrTooLarge) {
		return nil, tooLarge()
	} else if err != nil {
		return nil, &model.Message{Code: "table_damaged"}
	}
	var book Book
	var size tally
	for _, read := range sheets {
		table := Sheet{Name: read.Name, Hidden: read.Hidden, Unsaved: read.Unsaved}
		for _, row := range read.Rows {
			if !size.add(&table, Row{Number: row.Number, Cells: row.Cells}) {
				return nil, tooLarge()
			}
		}
		if refusal := size.fillDown(&table, read.Merges); refusal != nil {
			return nil, refusal
		}
		book.Sheets = append(book.Sheets, table)
	}
	return &book, nil
}
