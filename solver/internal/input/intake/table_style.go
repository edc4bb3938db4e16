package intake

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/model"
)

// style is how one table writes its values.
type style struct {
	// decimalMark settles numbers such as 1,250. It is 0 while that is an open question.
	decimalMark byte
	walkUnit    string
	lonFirst    bool
	// dateOrder settles dates such as 09/02/2026. It is empty if there are none.
	dateOrder string
	// extraNames are the headers, by column, changed where they would be taken for a field.
	extraNames map[int]string
}

func (t *table) chooseStyle() style {
	s := style{decimalMark: t.chooseDecimalMark(), dateOrder: t.chooseDateOrder(), extraNames: map[int]string{}}
	if col := t.meant["walk"]; col != nil {
		s.walkUnit = t.chooseWalkUnit(col, s.decimalMark)
	}
	if col := cmp.Or(t.meant["position"], t.meant["school_position"]); col != nil {
		orders := map[bool]string{false: "lat_lon", true: "lon_lat"}
		lonFirst, sure := t.lonComesFirst(col)
		g := Guess{Key: t.key("position_order"), Value: orders[lonFirst], Choices: []string{orders[false], orders[true]}, Samples: t.samples(col), Sure: sure}
		s.lonFirst = t.choose(g) == orders[true]
	}
	fields := fieldsOf(kindMixed)
	for _, col := range t.columns {
		if s.extraNames[col.index] = col.header; columnNamed(col.header).IsNew {
			s.extraNames[col.index] = extraName(col.header)
		} else if slices.Contains(fields, col.header) && col.meaning != "shift" && col.header != "needs" {
			s.extraNames[col.index] += " (" + columnLetter(col.index) + ")"
		}
	}
	return s
}

// chooseDecimalMark matters only if some number is unclear. It goes by the table's other numbers,
// and asks if they do not tell.
func (t *table) chooseDecimalMark() byte {
	var unclear []string
	seen := map[byte]bool{}
	for _, col := range t.columns {
		if !isNumberField(col.meaning) && col.meaning != "lon" && col.meaning != "lat" {
			continue
		}
		for _, cell := range t.cells(col, len(t.rows)) {
			number, _ := splitUnit(cell)
			switch mark, isUnclear := decimalMarkOf(bareNumber(number)); {
			case isUnclear && isNumberField(col.meaning) && len(unclear) < 3:
				unclear = append(unclear, excerpt(cell))
			case mark != 0 && (isNumberField(col.meaning) || mark == ','):
				// Coordinates are pasted with points even where people write commas.
				seen[mark] = true
			}
		}
	}
	if len(unclear) == 0 {
		return 0
	}
	g := Guess{Key: t.key("decimal_mark"), Choices: []string{"point", "comma"}, Samples: unclear, Sure: true}
	switch {
	case seen[','] && !seen['.']:
		g.Value = "comma"
	case !seen[','] && (seen['.'] || t.header.Written == 0 && strings.Contains(unclear[0], ".")):
		// A workbook's own numbers come with points.
		g.Value = "point"
	default:
		g.Question = new(message("table_decimal_unclear", model.Values{"value": unclear[0]}))
	}
	return map[string]byte{"point": '.', "comma": ','}[t.choose(g)]
}

// chooseWalkUnit takes metres unless the header names a unit or the numbers are too small for them.
func (t *table) chooseWalkUnit(col *column, decimalMark byte) string {
	const mostMilesOrKm = 10
	g := Guess{Key: t.key("walk_unit"), Value: "m", Choices: []string{"m", "km", "mi", "ft"}, Samples: t.samples(col), Sure: true}
	longest := 0.0
	for _, cell := range t.cells(col, len(t.rows)) {
		// A cell with its own unit is not a number, and counts as 0.
		walk, _ := strconv.ParseFloat(plainNumber(cell, decimalMark), 64)
		longest = max(longest, walk)
	}
	if slices.Contains(g.Choices, col.unit) {
		g.Value = col.unit
	} else if longest > 0 && longest < mostMilesOrKm {
		g.Value, g.Sure = "km", false
		if strings.Contains(strings.ToLower(col.header), "walk") && decimalMark != ',' {
			g.Value = "mi"
		}
		if _, given := t.reading[g.Key]; !given {
			t.parsed.problems.warn(t.source, message("table_walks_in_"+g.Value, model.Values{"column": col.header, "value": g.Samples[0]}))
		}
	}
	return t.choose(g)
}

// plain rewrites a cell as its field takes it.
func (s *style) plain(col *column, cell string) string {
	switch field := col.meaning; {
	case field == "id" || field == "school" || field == "stop" || field == "house_number" || field == "grade" || field == "apart_from":
		// Programs that count in floating point write 12 as 12.0.
		if whole, found := strings.CutSuffix(cell, ".0"); found && isDigits(whole) {
			return whole
		}
		return cell
	case field == "seats" && withoutSeatWord(cell) != cell:
		return withoutSeatWord(cell)
	case field == "wheelchairs" && !isNumeric(cell):
		return cmp.Or(map[string]string{"true": "1", "false": "0"}[plainValue("wheelchair", cell)], cell)
	case columnNamed(field).Type == Date:
		if strings.Trim(cell, "0/-. ") == "" {
			return ""
		}
		return cmp.Or(plainDate(cell, s.dateOrder), cell)
	case !isNumberField(field):
		return plainValue(field, cell)
	}
	text, unit := splitUnit(cell)
	number, err := strconv.ParseFloat(plainNumber(text, s.decimalMark), 64)
	factors := map[string]float64{"": 1}
	switch columnNamed(col.meaning).Unit {
	case "m":
		unit, factors = cmp.Or(unit, s.walkUnit), map[string]float64{"m": 1, "km": 1000, "mi": units.MetresPerMile, "ft": units.MetresPerFoot}
	case "/km":
		if err == nil && cmp.Or(unit, col.unit) == "mi" {
			return strconv.FormatFloat(number/units.KmPerMile, 'f', -1, 64)
		}
	case "s":
		unit, factors["s"], factors["min"] = cmp.Or(unit, col.unit), 1, 60
	case "min":
		unit, factors["min"], factors["m"], factors["s"] = cmp.Or(unit, col.unit), 1, 1, 1.0/60
	}
	if err != nil || factors[unit] == 0 {
		return cell
	}
	if factors[unit] != 1 {
		number = math.Round(number * factors[unit])
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}
