// Package annex holds all that needs the libraries for XLSX workbooks and for passphrases, which
// would double the size of the page's full module.
//
// A native build links them. In the browser they are a module of their own, built from ./wasm with
// the tag "annex", and the functions here call over to it. So what they take and give is plain data.
package annex

import "slices"

// Failure is an error that means the same on both sides of that call.
type Failure string

func (f Failure) Error() string { return string(f) }

// The failures that callers tell apart.
const (
	ErrTooLarge        Failure = "the workbook is beyond the limits"
	ErrWrongPassphrase Failure = "the passphrase is wrong"
	ErrLockTooHeavy    Failure = "the lock needs too much memory"
)

// Limits bound what is read of a workbook.
type Limits struct{ Cells, UnpackedMB int }

// ReadSheet is a sheet as its cells are shown. Rows count from 1, and columns from 0.
type ReadSheet struct {
	Name   string
	Hidden bool
	Rows   []ReadRow
	Merges []Merge
	// Unsaved has, for each column, the first cell whose formula was saved without its result.
	Unsaved []CellAt
}

// ReadRow is a row that has cells.
type ReadRow struct {
	Number int
	Cells  []string
}

// Merge is a cell that reaches down a column.
type Merge struct{ Column, Top, Bottom int }

// CellAt has a row's number, and a column's index.
type CellAt struct{ Row, Column int }

// Book is what to write into a workbook.
type Book struct {
	Sheets []Sheet
	Styles []Style
}

// Sheet is what to write into the sheet with a name, which is added if need be.
type Sheet struct {
	Name    string
	Columns []Column
	Rows    [][]Cell
	// HasHead keeps the first row in view.
	HasHead bool
	// FilteredRows is how many rows, with the head, can be sorted and filtered.
	FilteredRows int
}

// Column has a width in letters, and may have a hint that shows while one of its cells is chosen.
type Column struct {
	Width           int
	Style           StyleID
	HintTitle, Hint string
}

// Cell has a text or a number. The zero value leaves a cell as it is.
type Cell struct {
	Value any     `json:"v,omitzero"`
	Style StyleID `json:"s,omitzero"`
}

// Style is the look of a cell. Its numbers follow Code, or else one of Excel's own formats.
type Style struct {
	Format int
	Code   string
	Bold   bool
	// Fill is a colour such as "FDE9A9".
	Fill string
}

// Excel's own number formats.
const (
	FormatDate    = 14
	Format12Hours = 18
	Format24Hours = 20
	FormatText    = 49
)

// StyleID counts a book's styles from 1.
type StyleID int

// Style gives the id of a style, which it adds if it is new.
func (b *Book) Style(style Style) StyleID {
	if !slices.Contains(b.Styles, style) {
		b.Styles = append(b.Styles, style)
	}
	return StyleID(slices.Index(b.Styles, style) + 1)
}
