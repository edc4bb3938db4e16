package intake

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// The functions here rewrite what people type as what a property takes. What they do not know they
// leave as it is, for the property's own parser to report. Words are not folded first, so
// they are listed with their accents.
const (
	blankWords sheet.Glossary = "#n/a,#n/d,n/a,n/d,null,nan,-,--,–,—"
	flagWords  sheet.Glossary = "true yes y 1 x t sim s si sí v verdadeiro verdadero ✓ ✔ ☑,false no n 0 f nao não falso none ☐"
	ridesWords sheet.Glossary = "both ampm ambos ambas idaevolta idayvuelta idavolta,morning am in manha manana ida soida," +
		"afternoon pm out tarde volta vuelta regreso sovolta"
	dayWords sheet.Glossary = "mon monday mo seg segunda lun lunes 2a 2ª,tue tuesday tues tu ter terca terça mar martes 3a 3ª," +
		"wed wednesday we qua quarta mie mié miercoles miércoles 4a 4ª,thu thursday thur thurs th qui quinta jue jueves 5a 5ª," +
		"fri friday fr sex sexta vie viernes 6a 6ª,sat saturday sab sáb sabado sábado,sun sunday dom domingo," +
		"- a à al to through,and e y feira,all daily todos"
	pickupWords sheet.Glossary = "door d2d doortodoor home curbtocurb porta portaaporta casa puerta puertaapuerta domicilio," +
		"stop corner busstop parada ponto esquina"
)

func isBlank(cell string) bool {
	return cell == "" || len(cell) <= 4 && (cell[0] < '0' || cell[0] > '9') && cell != "Nan" && blankWords.Has(strings.ToLower(cell))
}

func isNumberField(field string) bool {
	kind := columnNamed(field).Type
	return kind == Number || kind == Whole
}

// plainValue rewrites one value of a place.
func plainValue(field, text string) string {
	plain := ""
	kind := columnNamed(field).Type
	if ofSchool, is := strings.CutPrefix(field, "school_"); is && findField(schoolColumns, ofSchool) != nil {
		kind = columnNamed(ofSchool).Type
	}
	switch {
	case kind == Flag || field == "door":
		plain = flagWords.Meaning(strings.TrimSuffix(strings.ToLower(text), ".0"))
	case field == "rides":
		plain = ridesWords.Meaning(squeezed(text))
	case field == "days":
		plain = plainDays(text)
	case kind == Bell:
		plain = plainBell(text)
	case kind == Position:
		plain = plainCoordinate(text)
	case kind == Number || kind == Whole:
		plain = plainNumber(text, 0)
	}
	if plain == "" {
		return text
	}
	return plain
}

// plainDays reads lists and ranges: "Mon, Wed", "seg a sex".
func plainDays(text string) string {
	var days []string
	week, through := strings.Fields(week), false
	text = strings.ReplaceAll(strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(text), "-feira", ""), "–", "-"), "-", " - ")
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,;/.+&|", r) })
	// "Mon-Wed-Fri" is a list.
	ranges := strings.Count(text, "-") != len(words)/2 || len(words) <= 3
	for _, word := range words {
		switch day := dayWords.Meaning(word); {
		case day == "" || day == "-" && len(days) == 0:
			return ""
		case day == "all":
			days = append(days, week...)
		case day == "-":
			through = ranges
		case day == "and":
		default:
			for through && days[len(days)-1] != day {
				days = append(days, week[(slices.Index(week, days[len(days)-1])+1)%len(week)])
			}
			days, through = append(days, day), false
		}
	}
	return strings.Join(days, ",")
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func isDate(text string) bool {
	return (strings.Count(text, "/") == 2 || strings.Count(text, "-") == 2) && !strings.Contains(text, ":")
}

// plainBell reads 7:45, 7h45, 7.45, 0745, 7:45 AM, a date with a time, or a fraction of a day.
func plainBell(text string) string {
	text = strings.ToLower(text)
	if at := strings.IndexAny(text, " t"); at > 0 && isDate(text[:at]) {
		text = text[at+1:]
	}
	if share, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil && share > 0 && share < 1 {
		return clockText(int(math.Round(share*24*60)), 0)
	}
	end := strings.LastIndexAny(text, "0123456789") + 1
	parts := strings.FieldsFunc(text[:end], func(r rune) bool { return strings.ContainsRune(":h. ", r) })
	if len(parts) == 1 && (len(parts[0]) == 3 || len(parts[0]) == 4) {
		parts = []string{parts[0][:len(parts[0])-2], parts[0][len(parts[0])-2:]}
	}
	var numbers [3]int
	for i, part := range parts {
		if i == len(numbers) || !isDigits(part) || len(part) > 2 || i > 0 && (len(part) < 2 || part > "59") {
			return ""
		}
		numbers[i], _ = strconv.Atoi(part)
	}
	hour := numbers[0]
	switch suffix := squeezed(text[end:]); {
	case len(parts) == 0:
		return ""
	case (suffix == "pm" || suffix == "p") && hour <= 12:
		hour = hour%12 + 12
	case (suffix == "am" || suffix == "a") && hour <= 12:
		hour %= 12
	case !slices.Contains([]string{"", "h", "hs", "hr", "hrs", "horas", "min", "m", "pm"}, suffix):
		return ""
	}
	return clockText(hour*60+numbers[1], numbers[2])
}

func clockText(minutes, seconds int) string {
	return strings.TrimSuffix(model.Clock(minutes*60+seconds).String(), ":00")
}

// decimalMarkOf gives the mark that a number shows to be the decimal one, or 0. It is unclear in a
// number such as 1,250.
func decimalMarkOf(number string) (mark byte, unclear bool) {
	last := strings.LastIndexAny(number, ".,")
	if last < 0 {
		return 0, false
	}
	whole, other := strings.TrimLeft(number[:last], "+-"), '.'+','-number[last]
	switch {
	case strings.IndexByte(whole, number[last]) >= 0:
		return other, false
	case len(number)-last == 4 && isDigits(whole) && len(whole) <= 3 && whole[0] != '0':
		return 0, true
	}
	return number[last], false
}

// bareNumber drops a currency sign, and spaces or apostrophes between thousands. Formats for
// accounts write -5 as (5) or 5-.
func bareNumber(text string) string {
	text = strings.TrimPrefix(strings.TrimPrefix(text, "R$"), "US$")
	if last := len(text) - 1; last > 0 && (text[last] == '-' || text[0] == '(' && text[last] == ')') {
		text = "-" + strings.TrimPrefix(text[:last], "(")
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '−' || r == '–':
			return '-'
		case r >= '！' && r <= '９':
			return r - '０' + '0'
		case unicode.IsSpace(r) || r == '\'' || r == '’' || unicode.Is(unicode.Sc, r):
			return -1
		}
		return r
	}, text)
}

// plainNumber gives a number with a decimal point, or "". The mark, if not 0, settles what the
// number leaves unclear.
func plainNumber(text string, mark byte) string {
	number := bareNumber(text)
	own, unclear := decimalMarkOf(number)
	switch {
	case unclear && mark == 0 || strings.Contains(text, " ") && !groupsThousands(strings.Fields(text)):
		return ""
	case !unclear:
		mark = own
	}
	if mark != 0 {
		whole, fraction, divided := strings.Cut(number, string(mark))
		groups := strings.Split(whole, string('.'+','-mark))
		if !groupsThousands(groups) {
			return ""
		}
		if number = strings.Join(groups, ""); divided {
			number += "." + fraction
		}
	}
	if _, err := strconv.ParseFloat(number, 64); err != nil || strings.ContainsAny(number, "nNxX_") {
		return ""
	}
	return number
}

// groupsThousands is false of "12 14" and "1.2.3", which are not one number.
func groupsThousands(groups []string) bool {
	for i := 1; i < len(groups); i++ {
		digits := len(groups[i]) - len(strings.TrimLeft(groups[i], "0123456789"))
		if digits > 0 && digits != 3 && strings.ContainsAny(groups[i-1], "0123456789") {
			return false
		}
	}
	return true
}

func isNumeric(text string) bool { return plainNumber(text, '.') != "" }

// splitUnit parts "0,5 km".
func splitUnit(text string) (number, unit string) {
	number = strings.TrimRightFunc(text, unicode.IsLetter)
	if unit = unitWords.Meaning(strings.ToLower(text[len(number):])); unit == "" {
		return text, ""
	}
	return strings.TrimSpace(number), unit
}
