package export

import (
	"strings"

	"example.com/schoolrun/internal/money"
	"example.com/schoolrun/solver/internal/output/paper"
)

// Figure is a number that is shown to so many decimals. A workbook holds all of it, so that its columns add up.
type Figure struct {
	Value    float64
	Decimals int
	// IsMoney shows it in the style's currency, and IsShare as a percentage of 1.
	IsMoney, IsShare bool
}

// Money gives an amount to the places in which the style's currency is paid.
func Money(style paper.Style, amount float64) Figure {
	return Figure{Value: amount, Decimals: money.Decimals(style.Currency), IsMoney: true}
}

// Text writes the figure as it is printed.
func (f Figure) Text(style paper.Style) string {
	switch {
	case f.IsMoney:
		return money.Text(style.Language, style.Currency, f.Value, f.Decimals)
	case f.IsShare:
		return money.Grouped(style.Language, 100*f.Value, f.Decimals) + "%"
	}
	return money.Grouped(style.Language, f.Value, f.Decimals)
}

// format gives the number format of a workbook, whose marks the reader's program chooses.
func (f Figure) format(style paper.Style) string {
	format := strings.TrimSuffix("#,##0."+strings.Repeat("0", f.Decimals), ".")
	switch {
	case f.IsMoney && style.Currency != "":
		return `"` + strings.ReplaceAll(money.Prefix(style.Language, style.Currency), "\u00a0", " ") + `"` + format
	case f.IsShare:
		return format + "%"
	}
	return format
}
