package intake

import "strconv"

// TableNumber reads a number as people write it in a table. The mark, '.' or ',', is the decimal
// one in a number such as 1,250.
func TableNumber(text string, mark byte) (number float64, ok bool) {
	number, err := strconv.ParseFloat(plainNumber(text, mark), 64)
	return number, err == nil
}

// DecimalMark gives the mark that a number shows to be the decimal one, or 0.
func DecimalMark(text string) byte {
	mark, _ := decimalMarkOf(bareNumber(text))
	return mark
}
