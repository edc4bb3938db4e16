package annex

import "strings"

// Numbers of formats. Those of our own lie far above any that a workbook defines.
const (
	ShownPlain = 1<<20 + iota
	ShownAsDate
	ShownAsTime = 21
)

// SimpleFormat takes a format's number, and its code unless it is built in (ECMA-376, 18.8.30).
func SimpleFormat(id int, code string) int {
	symbols := formatSymbols(code)
	switch {
	case strings.Contains(symbols, "h") || code == "" && (id >= 18 && id <= 22 || id == 46):
		return ShownAsTime
	case strings.ContainsAny(symbols, "dy") || code == "" && id >= 14 && id <= 17:
		return ShownAsDate
	case len(symbols) > 1 && symbols[0] == '0' && strings.Trim(symbols, "0#- ") == "":
		return id
	}
	return ShownPlain
}

// formatSymbols gives the first section of a format's code, less its literal text and colours.
func formatSymbols(code string) string {
	code = strings.NewReplacer("[h]", "h", "[hh]", "h").Replace(strings.ToLower(code))
	var symbols []byte
	for i := 0; i < len(code) && code[i] != ';'; i++ {
		switch code[i] {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + strings.IndexByte(code[i+1:], '"')
		case '[':
			i += 1 + strings.IndexByte(code[i+1:], ']')
		default:
			symbols = append(symbols, code[i])
		}
	}
	return string(symbols)
}
