//go:build !core

package sheet

import (
	"math"
	"slices"
	"strconv"
	"time"

	"example.com/schoolrun/solver/internal/annex"
	"example.com/schoolrun/solver/model"
)

const secondsPerDay = 24 * 3600

// numberText keeps the 15 digits that spreadsheets do, so that 0.1 + 0.2 is 0.3.
func numberText(number float64) string {
	text := strconv.FormatFloat(number, 'g', 15, 64)
	if rounded, _ := strconv.ParseFloat(text, 64); math.Abs(rounded) < 1e21 && math.Abs(rounded) > 1e-9 {
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return text
}

func clockText(seconds float64) string {
	return time.Unix(int64(math.Round(seconds)), 0).UTC().Format(time.TimeOnly)
}

// fillDown repeats each merged cell, such as a school beside its pupils.
func (t *tally) fillDown(table *Sheet, merges []annex.Merge) *model.Message {
	for _, m := range merges {
		first, found := slices.BinarySearchFunc(table.Rows, m.Top, func(row Row, number int) int { return row.Number - number })
		if !found || table.Rows[first].Cell(m.Column) == "" {
			continue
		}
		for i := first + 1; i < len(table.Rows) && table.Rows[i].Number <= m.Bottom; i++ {
			row := &table.Rows[i]
			missing := max(0, m.Column+1-len(row.Cells))
			if t.cells += max(missing, 1); t.cells > mostCells {
				return tooLarge()
			}
			row.Cells = append(row.Cells, make([]string, missing)...)
			row.Cells[m.Column] = table.Rows[first].Cells[m.Column]
		}
	}
	return nil
}
