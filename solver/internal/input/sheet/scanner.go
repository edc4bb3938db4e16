package sheet

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	mostRowBytes = 1 << 20
	// mostRowLines is how many lines a quoted cell may span before its quote counts as left open.
	mostRowLines = 40
	// sampleLines are looked at to find the separator.
	sampleLines = 60
)

// ErrRowTooLong ends the reading of a file with a row of more than a megabyte.
var ErrRowTooLong = bufio.ErrTooLong

// Scanner reads separated text row by row.
type Scanner struct {
	lines     *bufio.Scanner
	decode    func([]byte) string
	separator rune
	// ahead holds the lines that have been looked at but not used.
	ahead  []string
	number int
	// buffer is lent to each csv.Reader, which would otherwise make its own.
	buffer *bufio.Reader
}

// NewScanner starts to read. Without an encoding in the options, UTF-16 is noticed, and a line that
// is not UTF-8 is read as Windows-1252.
func NewScanner(content io.Reader, options Options) *Scanner {
	content, decode := decoding(content, options.Encoding)
	s := &Scanner{lines: bufio.NewScanner(content), decode: decode, separator: options.Separator, buffer: bufio.NewReader(nil)}
	s.lines.Buffer(nil, mostRowBytes)
	s.lines.Split(splitLines)
	if s.look(1) {
		s.ahead[0] = strings.TrimLeft(s.ahead[0], "\ufeff")
		s.takeSeparatorLine()
	}
	if s.separator == 0 {
		s.look(sampleLines)
		s.separator = s.guessSeparator()
	}
	return s
}

// takeSeparatorLine reads Excel's "sep=;", which Excel does not count as a row.
func (s *Scanner) takeSeparatorLine() {
	rest, found := strings.CutPrefix(strings.ToLower(strings.ReplaceAll(s.ahead[0], `"`, "")), "sep=")
	if !found || rest == "" || rest[0] >= utf8.RuneSelf || rest[0] == 0 || strings.Trim(rest, rest[:1]+" ") != "" {
		return
	}
	if s.ahead = s.ahead[1:]; s.separator == 0 {
		s.separator = rune(rest[0])
	}
}

// splitLines ends a line at LF, CR or both.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		// DOS programs end a file with Ctrl-Z, and some others pad it.
		return len(data), data[:len(bytes.TrimRight(data, "\x1a\x00"))], nil
	case end < 0 || data[end] == '\r' && end+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// look reports whether there are so many more lines.
func (s *Scanner) look(lines int) bool {
	for len(s.ahead) < lines && s.lines.Err() == nil && s.lines.Scan() {
		s.ahead = append(s.ahead, s.decode(s.lines.Bytes()))
	}
	return len(s.ahead) >= lines
}

// guessSeparator takes the one that divides most rows, and then most evenly. The comma comes last,
// since it also stands in addresses and decimals.
func (s *Scanner) guessSeparator() rune {
	best, bestScore := ',', 0
	for _, separator := range "\t;|," {
		trial := Scanner{lines: bufio.NewScanner(strings.NewReader("")), separator: separator, ahead: s.ahead, buffer: s.buffer}
		divided, alike, widths := 0, 0, map[int]int{}
		for row, err := trial.Next(); err == nil; row, err = trial.Next() {
			if width := len(row.Cells); width > 1 && !row.Misquoted {
				widths[width]++
				divided, alike = divided+1, max(alike, widths[width])
			}
		}
		if score := divided*sampleLines + alike; score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// Next gives the next row that has any text, with its cells as written, or io.EOF.
func (s *Scanner) Next() (Row, error) {
	for s.look(1) {
		s.number++
		row, lines := s.row()
		s.ahead = s.ahead[lines:]
		if slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
			return row, nil
		}
	}
	if err := s.lines.Err(); err != nil {
		return Row{}, err
	}
	return Row{}, io.EOF
}

// row reads the row that starts on the next line. A quote that is left open costs only that line.
func (s *Scanner) row() (row Row, lines int) {
	first := s.ahead[0]
	row.Number = s.number
	if !strings.Contains(first, `"`) {
		row.Cells = strings.Split(first, string(s.separator))
		return row, 1
	}
	text, quotes := first, strings.Count(first, `"`)
	for lines = 1; ; lines++ {
		if lines == 1 || quotes%2 == 0 {
			cells, err := s.parse(text, false)
			if errors.Is(err, csv.ErrBareQuote) || err != nil && lines == 1 && quotes%2 == 0 {
				// Quotation marks inside a cell, as in 12" or "Zé" Silva, are text.
				cells, err = s.parse(text, true)
				row.Misquoted = slices.ContainsFunc(cells, func(cell string) bool {
					return strings.Contains(cell, `"`) && strings.ContainsRune(cell, s.separator)
				})
			}
			if err == nil && !row.Misquoted {
				row.Cells = cells
				return row, lines
			}
		}
		if quotes%2 == 0 || lines == mostRowLines || len(text) > mostRowBytes || !s.look(lines+1) {
			row.Cells, row.Misquoted = strings.Split(first, string(s.separator)), true
			return row, 1
		}
		text, quotes = text+"\n"+s.ahead[lines], quotes+strings.Count(s.ahead[lines], `"`)
	}
}

func (s *Scanner) parse(text string, lenient bool) ([]string, error) {
	s.buffer.Reset(strings.NewReader(text))
	reader := csv.NewReader(s.buffer)
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = s.separator, lenient, s.separator > ' '
	return reader.Read()
}
