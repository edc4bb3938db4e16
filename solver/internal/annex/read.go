//go:build !js || annex

package annex

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"path"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// mostMergedMB is the largest workbook in which merged cells are looked for, which takes a second
// reading and much memory. Lists with merged cells are made by hand, and small.
const mostMergedMB = 4

var errDamaged = errors.New("the workbook is damaged")

// ReadXLSX gives a workbook's sheets.
func ReadXLSX(limits Limits, data []byte) (sheets []ReadSheet, err error) {
	defer func() {
		// Excelize trusts the indexes that a workbook's parts hold into each other.
		if recover() != nil {
			sheets, err = nil, errDamaged
		}
	}()
	unpackedMB, err := unpackedSizeMB(data, float64(limits.UnpackedMB))
	if err != nil {
		return nil, err
	}
	// With both limits alike nothing is unpacked to disk, so there is nothing to close.
	mostBytes := int64(limits.UnpackedMB) << 20
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: mostBytes, UnzipXMLSizeLimit: mostBytes})
	if err != nil {
		return nil, err
	}
	simplifyFormats(file)
	rowsDue, hasMerges := survey(file)
	unsaved := unsavedFormulas(file)
	left := room{limits.Cells, limits.UnpackedMB << 20}
	for _, name := range file.GetSheetList() {
		visible, _ := file.GetSheetVisible(name)
		table := ReadSheet{Name: name, Hidden: !visible}
		rows, err := readRows(file, &table, &left)
		if err != nil {
			return nil, err
		}
		if hasMerges && unpackedMB <= mostMergedMB && rows > 0 {
			table.Merges = mergesOf(file, name)
		}
		noteUnsaved(file, &table, unsaved)
		rowsDue -= rows
		sheets = append(sheets, table)
	}
	if rowsDue > 0 || len(sheets) == 0 {
		return nil, errDamaged
	}
	return sheets, nil
}

// unpackedSizeMB adds the sizes that a zip declares. Package zip refuses to unpack more than those.
func unpackedSizeMB(data []byte, mostMB float64) (mb float64, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return 0, err
	}
	for _, member := range archive.File {
		mb += float64(member.UncompressedSize64) / (1 << 20)
	}
	if mb > mostMB {
		return 0, ErrTooLarge
	}
	// Excelize passes over errors in unpacking, and would give half a list.
	for _, member := range archive.File {
		if path.Ext(member.Name) != ".xml" {
			continue
		}
		content, err := member.Open()
		if err == nil {
			_, err = io.Copy(io.Discard, content)
		}
		if err != nil {
			return 0, err
		}
	}
	return mb, nil
}

// survey adds up the numbers of the sheets' last rows, since excelize stops at broken XML without
// a word. A sheet that is cut short counts for more than it can give.
func survey(file *excelize.File) (rows int, hasMerges bool) {
	file.Pkg.Range(func(name, content any) bool {
		member, _ := name.(string)
		text, _ := content.([]byte)
		if path.Dir(member) != "xl/worksheets" || path.Ext(member) != ".xml" {
			return true
		}
		if last := bytes.LastIndex(text, []byte(`<row r="`)); last >= 0 {
			digits, rest, _ := bytes.Cut(text[last+len(`<row r="`):], []byte(`"`))
			number, _ := strconv.Atoi(string(digits))
			if rows += number; !bytes.Contains(rest, []byte("</sheetData>")) {
				rows += excelize.TotalRows
			}
			hasMerges = hasMerges || bytes.Contains(rest, []byte("<mergeCell "))
		}
		return true
	})
	return rows, hasMerges
}

// room is what may yet be read. Texts are counted, as a workbook can repeat them at no cost.
type room struct{ cells, textBytes int }

// readRows gives the number of the last row, blank or not.
func readRows(file *excelize.File, table *ReadSheet, left *room) (number int, err error) {
	rows, err := file.Rows(table.Name)
	if err != nil {
		return 0, err
	}
	for rows.Next() {
		number++
		cells, err := rows.Columns()
		if err != nil {
			return 0, err
		}
		for _, cell := range cells {
			left.textBytes -= len(cell)
		}
		if left.cells -= len(cells); left.cells < 0 || left.textBytes < 0 {
			return 0, ErrTooLarge
		}
		if len(cells) > 0 {
			table.Rows = append(table.Rows, ReadRow{number, cells})
		}
	}
	return number, rows.Close()
}

func mergesOf(file *excelize.File, name string) (merges []Merge) {
	// Without its merges the sheet is still read, and the empty cells are reported as such.
	cells, _ := file.GetMergeCells(name, true)
	for _, cell := range cells {
		column, top, badStart := excelize.CellNameToCoordinates(cell.GetStartAxis())
		_, bottom, badEnd := excelize.CellNameToCoordinates(cell.GetEndAxis())
		if badStart == nil && badEnd == nil {
			merges = append(merges, Merge{column - 1, top, bottom})
		}
	}
	return merges
}

// simplifyFormats has cells shown as what they hold. As formatted, a latitude could lose its
// decimals and a bell its afternoon; unformatted, an id would lose its zeros.
func simplifyFormats(file *excelize.File) {
	if file.Styles == nil || file.Styles.CellXfs == nil {
		return
	}
	// A style of our own makes sure that the list of formats exists.
	if _, err := file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd")}); err != nil {
		return
	}
	formats := file.Styles.NumFmts
	codes := map[int]string{}
	for _, format := range formats.NumFmt {
		codes[format.NumFmtID] = format.FormatCode
	}
	date := *formats.NumFmt[0]
	date.NumFmtID, date.FormatCode, date.FormatCode16 = ShownAsDate, "yyyy-mm-dd", ""
	formats.NumFmt = append(formats.NumFmt, &date)
	for i := range file.Styles.CellXfs.Xf {
		if style := &file.Styles.CellXfs.Xf[i]; style.NumFmtID != nil {
			style.NumFmtID = new(SimpleFormat(*style.NumFmtID, codes[*style.NumFmtID]))
		}
	}
}
