package instance

import (
	"math"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// Limits on what a file may ask for.
const (
	maxNodes       = 50_000
	maxMatrixNodes = 5_000
	maxTypes       = 1_000
	maxValue       = 1_000_000_000
	maxQuotedRunes = 40
)

// scanner walks the rows of a file that are neither blank nor comments. It keeps the first problem
// and reads nothing after it, so that readers need only check once, at their end.
type scanner struct {
	file    string
	rest    string
	row     int
	problem *model.Problem
	// keepsHashes is for the format in which # means "number of".
	keepsHashes bool
}

func newScanner(name string, data []byte) *scanner {
	text := strings.TrimPrefix(string(data), "\ufeff")
	if !strings.Contains(text, "\n") {
		text = strings.ReplaceAll(text, "\r", "\n")
	}
	return &scanner{file: name, rest: text}
}

func (s *scanner) ok() bool { return s.problem == nil }

func (s *scanner) fail(code string, values model.Values) {
	if s.ok() {
		problem := fatal(model.Source{File: s.file, Row: s.row}, code, values)
		s.problem = &problem
	}
}

func fatal(source model.Source, code string, values model.Values) model.Problem {
	return model.Problem{Source: source, Message: model.Message{Code: code, Values: values}, Fatal: true}
}

// quoted cuts a file's text to a length that suits a message.
func quoted(text string) string {
	if runes := []rune(text); len(runes) > maxQuotedRunes {
		return string(runes[:maxQuotedRunes]) + "…"
	}
	return strings.ToValidUTF8(text, "\ufffd")
}

// line returns the next row, or "" at the end or after a problem.
func (s *scanner) line() string {
	for s.ok() && s.rest != "" {
		var line string
		line, s.rest, _ = strings.Cut(s.rest, "\n")
		s.row++
		// Old files end in a control-Z.
		line = strings.Trim(line, " \t\r\f\v\x1a")
		if strings.TrimSpace(line) != "" && !strings.HasPrefix(line, "//") && (line[0] != '#' || s.keepsHashes) {
			return line
		}
	}
	return ""
}

// words returns the next row, which must have from least to most words. Even after a problem it
// returns as many as least.
func (s *scanner) words(least, most int) []string {
	words := strings.Fields(s.line())
	switch {
	case len(words) == 0:
		s.fail("instance_ends_early", nil)
	case len(words) < least || len(words) > most:
		s.fail("instance_row_length", model.Values{"found": len(words), "expected": max(least, min(most, len(words)))})
	default:
		return words
	}
	return make([]string, least)
}

// end refuses rows beyond those that the file announced.
func (s *scanner) end() {
	if s.line() != "" {
		s.fail("instance_extra_rows", nil)
	}
}

func (s *scanner) number(word string, least, most float64) float64 {
	value, err := strconv.ParseFloat(word, 64)
	switch {
	case err != nil || math.IsNaN(value):
		s.fail("instance_not_number", model.Values{"text": quoted(word)})
	case value < least || value > most:
		s.fail("instance_out_of_range", model.Values{"text": quoted(word), "least": int(least), "most": int(most)})
	default:
		return value
	}
	return least
}

func (s *scanner) amount(word string) float64 { return s.number(word, 0, maxValue) }

func (s *scanner) whole(word string, least, most int) int {
	value := s.number(word, float64(least), float64(most))
	if value != math.Trunc(value) {
		s.fail("instance_not_whole", model.Values{"text": quoted(word)})
	}
	return int(value)
}

func (s *scanner) point(words []string) orb.Point {
	return orb.Point{s.number(words[0], -maxValue, maxValue), s.number(words[1], -maxValue, maxValue)}
}

// points reads count rows of two coordinates.
func (s *scanner) points(count int) []orb.Point {
	var points []orb.Point
	for len(points) < count && s.ok() {
		points = append(points, s.point(s.words(2, 2)))
	}
	return points
}

func (s *scanner) unsupported(what string) {
	s.fail("instance_unsupported", model.Values{"what": quoted(what)})
}

// peek returns the next row without moving on.
func (s *scanner) peek() string {
	ahead := *s
	return ahead.line()
}
