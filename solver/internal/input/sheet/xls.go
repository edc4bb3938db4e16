//go:build !core

package sheet

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/richardlehane/mscfb"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/model"
)

// The records of BIFF (Microsoft's MS-XLS) that bear on what cells hold.
const (
	biffFormula     = 0x0006
	biffEnd         = 0x000a
	biffDate1904    = 0x0022
	biffPassword    = 0x002f
	biffContinue    = 0x003c
	biffCodePage    = 0x0042
	biffSheet       = 0x0085
	biffShortRun    = 0x00bd
	biffRichLabel   = 0x00d6
	biffStyle       = 0x00e0
	biffMerges      = 0x00e5
	biffStrings     = 0x00fc
	biffSharedLabel = 0x00fd
	biffNumber      = 0x0203
	biffLabel       = 0x0204
	biffFlag        = 0x0205
	biffFormulaText = 0x0207
	biffShortNumber = 0x027e
	biffFormat      = 0x041e
	biffBegin       = 0x0809
)

// xls is a workbook of Excel 97 to 2003, or of Excel 5 and 95, whose texts are in a code page.
type xls struct {
	stream []byte
	// codePage is nil for Excel 97 and later.
	codePage encoding.Encoding
	from1904 bool
	strings  []string
	// styles has each style's number of a format, and formats the codes of those that are not built in.
	styles  []int
	formats map[int]string
	size    tally
}

func readXLS(data []byte) (*Book, *model.Message) {
	damaged := &model.Message{Code: "table_damaged"}
	stream, refusal := workbookStream(data)
	if refusal != nil {
		return nil, refusal
	}
	x, book := &xls{stream: stream, formats: map[int]string{}}, &Book{}
	var starts []int
	for r := x.next(); r.kind != biffEnd; r = x.next() {
		switch r.kind {
		case biffPassword:
			return nil, &model.Message{Code: "table_password"}
		case biffSheet:
			const worksheet = 0
			if start, state, kind := r.whole(4), r.whole(1), r.whole(1); kind == worksheet {
				starts, book.Sheets = append(starts, start), append(book.Sheets, Sheet{Name: x.text(r, 1), Hidden: state&3 != 0})
			}
		default:
			x.readGlobal(r)
		}
		if r.failed {
			return nil, damaged
		}
	}
	// The sheets are read in the order in which they lie, so that no byte is read twice.
	order := make([]int, len(starts))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return starts[a] - starts[b] })
	for _, i := range order {
		if starts[i] < len(stream)-len(x.stream) || starts[i] > len(stream) {
			return nil, damaged
		}
		x.stream = stream[starts[i]:]
		if refusal := x.readSheet(&book.Sheets[i]); refusal != nil {
			return nil, refusal
		}
	}
	if len(book.Sheets) == 0 {
		return nil, damaged
	}
	return book, nil
}

func workbookStream(data []byte) (stream []byte, refusal *model.Message) {
	damaged := &model.Message{Code: "table_damaged"}
	defer func() {
		// The library trusts some of the container's indexes.
		if recover() != nil {
			stream, refusal = nil, damaged
		}
	}()
	// It also makes room for as many sectors as the header claims.
	const leastSectorBytes = 512
	for _, countAt := range []int{40, 44, 64, 72} {
		if len(data) < leastSectorBytes || int(binary.LittleEndian.Uint32(data[countAt:])) > len(data)/leastSectorBytes {
			return nil, damaged
		}
	}
	container, err := mscfb.New(bytes.NewReader(data))
	if err != nil {
		return nil, damaged
	}
	for _, name := range []string{"Workbook", "Book"} {
		for _, member := range container.File {
			if len(member.Path) > 0 || !strings.EqualFold(member.Name, name) {
				continue
			}
			if member.Size > int64(len(data)) {
				return nil, damaged
			}
			stream = make([]byte, member.Size)
			if _, err := io.ReadFull(member, stream); err != nil {
				return nil, damaged
			}
			return stream, nil
		}
	}
	return nil, &model.Message{Code: "table_not_text"}
}

// biffRecord is a record with those that continue it. Past its end it gives zeros, and has failed.
type biffRecord struct {
	kind   int
	data   []byte
	more   [][]byte
	failed bool
}

func (x *xls) next() *biffRecord {
	r := &biffRecord{}
	for first := true; first || len(x.stream) >= 4 && binary.LittleEndian.Uint16(x.stream) == biffContinue; first = false {
		if len(x.stream) < 4 || int(binary.LittleEndian.Uint16(x.stream[2:])) > len(x.stream)-4 {
			return &biffRecord{failed: true}
		}
		end := 4 + int(binary.LittleEndian.Uint16(x.stream[2:]))
		if first {
			r.kind, r.data = int(binary.LittleEndian.Uint16(x.stream)), x.stream[4:end]
		} else {
			r.more = append(r.more, x.stream[4:end])
		}
		x.stream = x.stream[end:]
	}
	return r
}

// goOn moves to the next part if this one is used up, and reports whether it did.
func (r *biffRecord) goOn() (moved bool) {
	for len(r.data) == 0 && len(r.more) > 0 {
		r.data, r.more, moved = r.more[0], r.more[1:], true
	}
	return moved
}

// whole reads a little-endian number of so many bytes. Of more than eight, it passes over the rest.
func (r *biffRecord) whole(size int) (number int) {
	for i := 0; i < size && !r.failed; i++ {
		if r.goOn(); len(r.data) == 0 {
			r.failed = true
			return 0
		}
		number, r.data = number|int(r.data[0])<<(8*i), r.data[1:]
	}
	return number
}

// text reads a string whose length takes so many bytes.
func (x *xls) text(r *biffRecord, lengthBytes int) string {
	const wide, hasPhonetics, hasRuns = 1, 4, 8
	length := r.whole(lengthBytes)
	if x.codePage != nil {
		var letters []byte
		for len(letters) < length && !r.failed {
			letters = append(letters, byte(r.whole(1)))
		}
		// Decoders replace what they cannot read, and give no error.
		letters, _ = x.codePage.NewDecoder().Bytes(letters)
		return string(letters)
	}
	flags, after := r.whole(1), 0
	if flags&hasRuns != 0 {
		after += 4 * r.whole(2)
	}
	if flags&hasPhonetics != 0 {
		after += r.whole(4)
	}
	var units []uint16
	for len(units) < length && !r.failed {
		// Each part of a string says anew how wide its letters are.
		if r.goOn() {
			flags = r.whole(1)
		}
		units = append(units, uint16(r.whole(1+flags&wide)))
	}
	r.whole(after)
	return string(utf16.Decode(units))
}

func (x *xls) readGlobal(r *biffRecord) {
	const excel97 = 0x0600
	switch r.kind {
	case biffBegin:
		if r.whole(2) < excel97 {
			x.codePage = charmap.Windows1252
		}
	case biffCodePage:
		if page := CodePage(strconv.Itoa(r.whole(2))); page != nil && x.codePage != nil {
			x.codePage = page
		}
	case biffDate1904:
		x.from1904 = r.whole(2) == 1
	case biffFormat:
		id, lengthBytes := r.whole(2), 2
		if x.codePage != nil {
			lengthBytes = 1
		}
		const longestCode = 255
		if code := x.text(r, lengthBytes); len(code) <= longestCode {
			x.formats[id] = code
		}
	case biffStyle:
		r.whole(2)
		x.styles = append(x.styles, r.whole(2))
	case biffStrings:
		// Some writers give a wrong count, so the strings are read to their end.
		r.whole(8)
		for r.goOn(); len(r.data) > 0 && !r.failed && len(x.strings) < mostCells; r.goOn() {
			x.strings = append(x.strings, x.text(r, 2))
		}
	}
}

func (x *xls) readSheet(table *Sheet) *model.Message {
	rows := map[int][]string{}
	var merges []annex.Merge
	room := 0
	put := func(row, column int, text string) {
		if missing := column + 1 - len(rows[row]); missing > 0 {
			rows[row], room = append(rows[row], make([]string, missing)...), room+missing
		}
		rows[row][column], x.size.bytes = text, x.size.bytes+len(text)
	}
	// A chart lies in its sheet as a stream of its own. A formula's text comes in a later record.
	var formulaRow, formulaColumn int
	for depth := 0; ; {
		r := x.next()
		switch {
		case r.kind == biffBegin:
			depth++
		case r.kind == biffEnd:
			depth--
		case depth != 1:
		case r.kind == biffFormulaText:
			put(formulaRow, formulaColumn, x.text(r, 2))
		case r.kind == biffMerges:
			for count := r.whole(2); count > 0 && !r.failed; count-- {
				merges = append(merges, annex.Merge{Top: r.whole(2) + 1, Bottom: r.whole(2) + 1, Column: r.whole(4) & 0xffff})
			}
		case slices.Contains([]int{biffFormula, biffShortRun, biffRichLabel, biffSharedLabel, biffNumber, biffLabel, biffFlag, biffShortNumber}, r.kind):
			row, column := r.whole(2), r.whole(2)
			formulaRow, formulaColumn = row, column
			put(row, column, x.cell(r))
			for ; r.kind == biffShortRun && len(r.data) > 2 && !r.failed; column++ {
				put(row, column+1, x.cell(r))
			}
		}
		if r.failed {
			return &model.Message{Code: "table_damaged"}
		} else if x.size.cells+room > mostCells || x.size.bytes > mostUnpackedMB<<20 {
			return tooLarge()
		} else if depth <= 0 {
			break
		}
	}
	for _, number := range slices.Sorted(maps.Keys(rows)) {
		if !x.size.add(table, Row{Number: number + 1, Cells: rows[number]}) {
			return tooLarge()
		}
	}
	return x.size.fillDown(table, merges)
}

// cell reads a style and a value.
func (x *xls) cell(r *biffRecord) string {
	style := r.whole(2)
	flag := func(value int) string { return strings.ToUpper(strconv.FormatBool(value != 0)) }
	switch r.kind {
	case biffLabel, biffRichLabel:
		return x.text(r, 2)
	case biffSharedLabel:
		if index := r.whole(4); index < len(x.strings) {
			return x.strings[index]
		}
		r.failed = true
		return ""
	case biffFlag:
		if value, isError := r.whole(1), r.whole(1); isError == 0 {
			return flag(value)
		}
		return errorCell
	case biffShortNumber, biffShortRun:
		const inHundredths, isWhole = 1, 2
		bits := r.whole(4)
		number := math.Float64frombits(uint64(bits&^3) << 32)
		if bits&isWhole != 0 {
			number = float64(int32(bits) >> 2)
		}
		if bits&inHundredths != 0 {
			number /= 100
		}
		return x.number(number, style)
	}
	bits := uint64(r.whole(8))
	if isNoNumber := r.kind == biffFormula && bits>>48 == 0xffff; isNoNumber {
		return map[byte]string{1: flag(int(bits >> 16 & 1)), 2: errorCell}[byte(bits)]
	}
	return x.number(math.Float64frombits(bits), style)
}

// errorCell stands for any formula that failed.
const errorCell = "#N/A"

// number writes a value as [Read] promises.
func (x *xls) number(value float64, style int) string {
	id := 0
	if style < len(x.styles) {
		id = x.styles[style]
	}
	const lastDay = 2958465
	switch format := annex.SimpleFormat(id, x.formats[id]); {
	case value < 0 || format == annex.ShownPlain:
	case format == annex.ShownAsTime && value <= lastDay:
		return clockText(value * secondsPerDay)
	case format == annex.ShownAsDate && value <= lastDay:
		day := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if x.from1904 {
			day = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		return day.AddDate(0, 0, int(value)).Format(time.DateOnly)
	case format != annex.ShownAsTime && format != annex.ShownAsDate && value == math.Trunc(value):
		return padded(numberText(value), x.formats[id])
	}
	return numberText(value)
}

// padded lays digits into a format such as 00000-000, from the right.
func padded(digits, code string) string {
	code, _, _ = strings.Cut(code, ";")
	text := ""
	for _, symbol := range slices.Backward([]byte(code)) {
		switch last := max(len(digits)-1, 0); {
		case symbol == '0' || symbol == '#' && digits != "":
			text, digits = cmp.Or(digits[last:], "0")+text, digits[:last]
		case strings.IndexByte("-. /", symbol) >= 0:
			text = string(symbol) + text
		}
	}
	return digits + text
}
