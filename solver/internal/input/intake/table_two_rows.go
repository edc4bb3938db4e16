package intake

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/input/sheet"
)

// joinHeaderRows makes one row of a header that takes two, and gives the number of the lower.
func joinHeaderRows(rows []sheet.Row, number int) ([]sheet.Row, int) {
	at := slices.IndexFunc(rows, func(row sheet.Row) bool { return row.Number == number })
	for _, top := range []int{at, at - 1} {
		if top < 0 || top+2 >= len(rows) || !areOneHeader(rows[top], rows[top+1]) {
			continue
		}
		upper, lower := rows[top], rows[top+1]
		joint := sheet.Row{Number: lower.Number, Written: max(upper.Written, lower.Written)}
		group := ""
		for i := range max(len(upper.Cells), len(lower.Cells)) {
			// A cell that is merged across columns stands in the first.
			group = cmp.Or(upper.Cell(i), group)
			own := lower.Cell(i)
			switch both := group + " " + own; {
			case own == "" || own == group:
				own, group = upper.Cell(i), ""
			case group != "" && (isPlainHeader(both) || !isPlainHeader(own) || placeWords.Has(squeezed(group))):
				own = both
			}
			joint.Cells = append(joint.Cells, own)
		}
		return slices.Replace(slices.Clone(rows), top, top+2, joint), joint.Number
	}
	return rows, number
}

func isPlainHeader(cell string) bool {
	h := headingOf(cell)
	return h.value != unknownValue && !h.loose
}

// areOneHeader is true if both rows hold only words, the lower mostly headers, and it needs the upper to name every column.
func areOneHeader(upper, lower sheet.Row) bool {
	hasDigit := func(cell string) bool { return strings.ContainsAny(cell, "0123456789") }
	if upper.Number+1 != lower.Number || slices.Equal(upper.Cells, lower.Cells) || slices.ContainsFunc(slices.Concat(upper.Cells, lower.Cells), hasDigit) {
		return false
	}
	groups, filled, known, isNeeded := 0, 0, 0, false
	for i := range max(len(upper.Cells), len(lower.Cells)) {
		above, own := upper.Cell(i), lower.Cell(i)
		if groups += ints.OneIf(above != ""); own == "" || own == above {
			isNeeded = isNeeded || isPlainHeader(above)
			continue
		}
		filled, known = filled+1, known+ints.OneIf(isPlainHeader(own))
		isNeeded = isNeeded || slices.Index(lower.Cells, own) < i
	}
	return isNeeded && groups > 1 && known > 1 && 2*known >= filled
}
