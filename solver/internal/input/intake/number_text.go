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

// TableDate reads a date as YYYY-MM-DD. It gives "" for none, and where day and month could be either way round.
func TableDate(text string) string { return plainDate(text, "") }

// TableDays reads weekdays with any week, or gives "". The days have commas between them.
func TableDays(text string) (days, week string) {
	days, week = splitWeeks(text)
	return plainDays(days), week
}
