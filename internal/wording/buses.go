package wording

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// NamesItsKind is true of a word and a number, such as "Van 3", which needs no "Bus" before it. web/ui/text.ts has the same.
func NamesItsKind(name string) bool {
	word, number, _ := strings.Cut(name, " ")
	return utf8.RuneCountInString(word) >= 3 && strings.TrimFunc(word, unicode.IsLetter) == "" && number != "" && strings.Trim(number, "0123456789") == ""
}
