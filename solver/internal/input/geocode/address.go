package geocode

import (
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/sheet"
)

// Bounds on what is read of an address, so that a page of text in a cell costs little.
const (
	mostAddressBytes = 300
	mostNameWords    = 9
	mostParts        = 3
)

func wordsOf(text string) []string {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "'", ""), "’", "")
	return strings.Fields(sheet.Fold(text[:min(len(text), mostAddressBytes)]))
}

// partsOf gives the words between an address's commas, without flats and floors.
func partsOf(address string) (parts [][]string) {
	for _, text := range strings.Split(punctuated(address[:min(len(address), mostAddressBytes)]), ",") {
		words := wordsOf(text)
		for i := 0; i < len(words); i++ {
			numbered := i+1 < len(words) && isNumber(words[i+1])
			switch {
			case numbered && numberWords.Has(words[i]) && (i == 0 || !isNumber(words[i-1])) && houseNumber(words[i+1]) > 0:
				words = slices.Delete(words, i, i+1)
			case flatWords.Has(words[i]) && (numbered || i+1 < len(words) && len(words[i+1]) == 1):
				words = slices.Delete(words, i, i+2)
				i--
			}
		}
		if len(words) > 0 {
			parts = append(parts, words)
		}
	}
	return parts
}

// punctuated turns the marks that matter into commas or words, before folding drops them.
func punctuated(address string) string {
	isDigit := func(i int) bool { return i >= 0 && i < len(address) && address[i] >= '0' && address[i] <= '9' }
	var text strings.Builder
	for i := 0; i < len(address); i++ {
		switch mark := address[i]; {
		case mark == '.' && isDigit(i-1) && isDigit(i+1) && isDigit(i+3):
			// 1.250
		case (mark == '-' || mark == '/') && isDigit(i-1) && isDigit(i+1):
			// Of 12-14 and 120/301, the first number is the house.
			for isDigit(i + 1) {
				i++
			}
		case strings.HasPrefix(address[i:], " 1/2"):
			i += len(" 1/2") - 1
		case strings.IndexByte(";()\n", mark) >= 0 || strings.HasPrefix(address[i:], "- ") && i > 0 && address[i-1] == ' ':
			text.WriteByte(',')
		case mark == '&' || mark == '@':
			text.WriteString(" and ")
		default:
			text.WriteByte(mark)
		}
	}
	return text.String()
}

func isNumber(word string) bool { return word[0] >= '0' && word[0] <= '9' }

// houseNumber reads 12 or 12b, but not 12th. It gives 0 for anything else.
func houseNumber(word string) int {
	digits, rest := splitNumber(word)
	if len(rest) > 1 || len(digits) > 5 {
		return 0
	}
	number, _ := strconv.Atoi(digits)
	return number
}

// reading is one way to take an address.
type reading struct {
	words []string
	// number is 0 if there is none.
	number int
	// rest is what follows the name with no comma between, and is taken for the town.
	rest []string
	// late is true if the words come after others that may have been the street.
	late bool
}

// fit lowers the fit of a street's name for what the reading leaves unexplained.
func (r *reading) fit(s *street) float64 {
	fit := 1.0
	if r.late {
		fit = 0.9
	}
	if len(r.rest) == 0 {
		return fit
	}
	nameEnded := len(r.words) > 1 && kindsAfter.Has(r.words[len(r.words)-1]) || s.kind == ""
	if !nameEnded || kindsAfter.Has(r.rest[0]) || isCompass(r.rest[0]) && len(r.rest) == 1 || cornerWords.Has(r.rest[0]) {
		return fit * doubtful
	}
	return fit * 0.96
}

func readingsOf(parts [][]string) (readings []reading) {
	for i, words := range parts[:min(len(parts), mostParts)] {
		add := func(words []string, number int, open bool) {
			for end := min(len(words), mostNameWords); end > 0 && (open || end == len(words)); end-- {
				readings = append(readings, reading{words[:end], number, words[end:], i > 0})
			}
		}
		var next []string
		if i+1 < len(parts) {
			next = parts[i+1]
		}
		before := len(readings)
		if number := houseNumber(words[0]); number > 0 && len(words) == 1 {
			add(next, number, true)
		} else if number > 0 {
			add(words[1:], number, true)
			if len(words) > 3 && len(words[1]) == 1 && !isCompass(words[1]) {
				// 12 B Main Street
				add(words[2:], number, true)
			}
		}
		for at := 1; at < len(words); at++ {
			// The first numbers of "Rua 24" and "7 de Setembro" are part of the name.
			named := (at > 1 || !kindsBefore.Has(words[0])) && (houseNumber(words[0]) == 0 || at > 1 && linkWords.Has(words[1]))
			if number := houseNumber(words[at]); number > 0 && named {
				add(words[:at], number, false)
			}
		}
		if next != nil && houseNumber(next[0]) > 0 {
			add(words, houseNumber(next[0]), houseNumber(words[0]) == 0)
		} else if i == 0 {
			add(words, 0, len(readings) == before)
		}
		// What follows a street with its number is the district or the town, but a house may have a name.
		if !slices.ContainsFunc(next, kindsAfter.Has) && slices.ContainsFunc(readings[before:], func(r reading) bool { return r.number > 0 }) {
			break
		}
	}
	return readings
}

// cornersOf gives the pairs of names of which the address may be the corner.
func cornersOf(parts [][]string) (pairs [][2][]string) {
	if len(parts) == 0 || len(parts[0]) > 2*mostNameWords {
		return nil
	}
	words := parts[0]
	for at := 1; at < len(words)-1; at++ {
		if cornerWords.Has(words[at]) {
			other := words[at+1:]
			if len(other) > 1 && cornerWords.Has(other[0]) && len(other[0]) > 1 {
				other = other[1:]
			}
			pairs = append(pairs, [2][]string{words[:at], other})
		}
	}
	return pairs
}
