// Package money writes amounts, for sheets and for the command line alike. It converts nothing.
package money

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"example.com/schoolrun/internal/units"
)

// OfCountry gives the currency of the country in a tag such as "en-US" or "pt_BR.UTF-8", or "". Plain Portuguese is Brazil's.
func OfCountry(tag string) string {
	tag, _, _ = strings.Cut(tag, ".")
	if strings.EqualFold(tag, "pt") {
		return "BRL"
	}
	region, confidence := language.Make(tag).Region()
	if unit, isKnown := currency.FromRegion(region); isKnown && confidence == language.Exact {
		return unit.String()
	}
	return ""
}

// Sign gives a currency's sign, or else its code.
func Sign(code string) string {
	unit, err := currency.ParseISO(code)
	if err != nil {
		return code
	}
	return fmt.Sprint(currency.NarrowSymbol(unit))
}

// Decimals gives the places to which a currency is paid.
func Decimals(code string) int {
	unit, _ := currency.ParseISO(code)
	places, _ := currency.Standard.Rounding(unit)
	return places
}

// Prefix is what stands before an amount.
func Prefix(tag, code string) string {
	sign := Sign(code)
	if last, _ := utf8.DecodeLastRuneInString(sign); sign != "" && (unicode.IsLetter(last) || isPortuguese(tag)) {
		return sign + "\u00a0"
	}
	return sign
}

// Text writes an amount. With no currency it is a bare number.
func Text(tag, code string, amount float64, decimals int) string {
	digits := Grouped(tag, math.Abs(amount), decimals)
	if amount < 0 && digits != Grouped(tag, 0, decimals) {
		return "-" + Prefix(tag, code) + digits
	}
	return Prefix(tag, code) + digits
}

// Grouped writes a number with marks between its thousands, and with all its decimals. A half is rounded up, as in a spreadsheet.
func Grouped(tag string, value float64, decimals int) string {
	marks := language.English
	if isPortuguese(tag) {
		marks = language.BrazilianPortuguese
	}
	return message.NewPrinter(marks).Sprintf(fmt.Sprintf("%%.%df", decimals), units.Round(value, decimals))
}

func isPortuguese(tag string) bool { return strings.HasPrefix(strings.ToLower(tag), "pt") }
