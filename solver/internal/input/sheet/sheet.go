// Package sheet reads tables: CSV and its kin in any usual separator, encoding and line end, and
// XLSX, XLS and ODS workbooks. It gives rows of text with their true numbers, and leaves their meaning to the
// caller. [Read] takes a whole file, and [Scanner] passes through text that is too long to keep.
// The core module cannot read tables, so callers test edition.Full first.
package sheet

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/model"
)

// Limits on one file, several times what the largest district needs.
const (
	mostRows       = 1_000_000
	mostCells      = 20_000_000
	mostColumns    = 1_000
	mostUnpackedMB = 256
)

// Book is the tables of one file.
type Book struct {
	// Sheets has one sheet, with no name, for a text file.
	Sheets []Sheet
	// Options are those with which a text file was read. They are empty for a workbook.
	Options
}

// Sheet is one table.
type Sheet struct {
	Name   string
	Hidden bool
	// Rows leaves out the rows that are blank.
	Rows []Row
	// Unsaved has, for each column, the first cell whose formula was saved without its result.
	Unsaved []annex.CellAt
}

// Row is one row of a table.
type Row struct {
	// Number counts from 1, as a spreadsheet program shows it.
	Number int
	Cells  []string
	// Written counts the cells of a text file's row, the empty ones at its end included.
	Written int
	// Misquoted marks a row with a quotation mark that never closes. Its cells are a guess.
	Misquoted bool
}

// Cell gives the text in a column, or "" if there is no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Options say how a text file is written. What is left empty is guessed.
type Options struct {
	// Encoding is one of [Encodings].
	Encoding  string
	Separator rune
}

// Read reads a file, or says why it cannot. Cells are tidied (see clean), and a row ends with its
// last cell that is not empty. A workbook's numbers keep all their digits whatever their format,
// but for the zeros that it pads them with; its times come as 07:45:00 and its dates as 2024-03-31.
func Read(data []byte, options Options) (*Book, *model.Message) {
	if code := foreignFormat(data); code != "" {
		return nil, &model.Message{Code: code}
	}
	if isZip(data) || isCompound(data) {
		return readWorkbook(data)
	}
	if options.Encoding == "" {
		options.Encoding = guessEncoding(data)
	}
	if !strings.HasPrefix(options.Encoding, "utf-16") && isBinary(bytes.TrimRight(data, "\x00")) {
		return nil, &model.Message{Code: "table_not_text"}
	}
	scanner := NewScanner(bytes.NewReader(data), options)
	options.Separator = scanner.separator
	var table Sheet
	var size tally
	for {
		row, err := scanner.Next()
		row.Written = len(row.Cells)
		switch {
		case errors.Is(err, io.EOF):
			return &Book{Sheets: []Sheet{table}, Options: options}, nil
		case err != nil || !size.add(&table, row):
			return nil, tooLarge()
		}
	}
}

// isBinary allows for the stray control code that databases leave in text.
func isBinary(data []byte) bool {
	head, controls := data[:min(len(data), 4096)], 0
	for _, b := range head {
		if b < '\t' {
			controls++
		}
	}
	return controls > 1+len(head)/100
}

// tally counts what a file has taken.
type tally struct {
	rows, cells int
	// bytes counts texts where a workbook can repeat them at no cost.
	bytes int
}

// add tidies the row and keeps it unless it is blank. It reports whether the file is within limits.
func (t *tally) add(table *Sheet, row Row) bool {
	t.cells += len(row.Cells)
	width := 0
	for i, cell := range row.Cells {
		if row.Cells[i] = clean(cell); row.Cells[i] != "" {
			width = i + 1
		}
	}
	if width > 0 {
		row.Cells = row.Cells[:width]
		table.Rows = append(table.Rows, row)
		t.rows++
	}
	return t.rows <= mostRows && t.cells <= mostCells && width <= mostColumns
}

func tooLarge() *model.Message {
	return &model.Message{Code: "table_too_large", Values: model.Values{"rows": mostRows, "columns": mostColumns, "mb": mostUnpackedMB}}
}

func isZip(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06"))
}

// isCompound is true of the container of Microsoft's older formats.
func isCompound(data []byte) bool { return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) }

func isOpenDocument(data []byte) bool {
	return isZip(data) && !IsWorkbook(data) && bytes.Contains(data, []byte("content.xml"))
}

// IsWorkbook reports whether the file is an XLSX workbook, and not some other zip.
func IsWorkbook(data []byte) bool {
	return isZip(data) && (bytes.Contains(data, []byte("xl/workbook.xml")) || bytes.Contains(data, []byte(`xl\workbook.xml`)))
}

// foreignFormat gives the code of the message for a file that is known not to be readable.
func foreignFormat(data []byte) string {
	head := data[:min(len(data), 512)]
	switch {
	case isCompound(head):
		// An encrypted workbook comes in the old format's container, whose names are in UTF-16.
		if bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P")) {
			return "table_password"
		}
		return ""
	case bytes.HasPrefix(head, []byte("%PDF")):
		return "table_pdf"
	case !isZip(head):
		return ""
	case IsWorkbook(data) || isOpenDocument(data):
		return ""
	case bytes.Contains(data, []byte("xl/workbook.bin")):
		return "table_old_excel"
	case !bytes.Contains(data, []byte("PK\x05\x06")):
		return "table_damaged"
	}
	return "table_other_zip"
}

// clean drops what is not seen around a cell's text, and the marks with which spreadsheets are
// told that digits are text: ="007" and '007. Accents are composed, so that like names are equal.
func clean(cell string) string {
	cell = strings.TrimFunc(strings.ReplaceAll(cell, "\x00", ""), func(r rune) bool {
		return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r)
	})
	switch {
	case len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`):
		cell = cell[2 : len(cell)-1]
	case len(cell) > 1 && cell[0] == '\'' && strings.IndexByte("0123456789=+-@", cell[1]) >= 0:
		cell = cell[1:]
	}
	if isASCII(cell) {
		return cell
	}
	return composed(strings.ReplaceAll(cell, "\u00a0", " "))
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Fold gives text as it is compared: in lower case, without accents, and with one space for each
// run of punctuation. "Endereço_do  ALUNO:" becomes "endereco do aluno".
func Fold(text string) string {
	if !isASCII(text) {
		text = decomposed(text)
	}
	var folded strings.Builder
	folded.Grow(len(text))
	gap := false
	for _, r := range text {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			if gap && folded.Len() > 0 {
				folded.WriteByte(' ')
			}
			folded.WriteRune(unicode.ToLower(r))
			gap = false
		case !unicode.Is(unicode.Mn, r):
			gap = true
		}
	}
	return folded.String()
}

// UTF8 is the encoding of most files.
const UTF8 = "utf-8"

// Encodings lists those in which text can be read.
func Encodings() []string {
	return []string{UTF8, "utf-16le", "utf-16be", "windows-1252", "macintosh", "ibm850", "windows-1250", "windows-1251"}
}
