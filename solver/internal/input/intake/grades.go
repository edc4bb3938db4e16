package intake

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/schoolrun/solver/internal/input/sheet"
)

// Grades keep the numbers that they are written with, so that "7" and "Year 7" are one. Kindergarten and
// Reception are 0, all before them -1, and Brazil's ensino médio follows its ninth year.
const (
	firstGrade, lastGrade = -1, 14
	yearsBeforeMedio      = 9
	firstHighSchoolGrade  = 9
)

// gradeWords are folded. A group that is headed by grades stands for them; "." is passed over.
const gradeWords sheet.Glossary = "-1 pk prek prekindergarten tk ps preschool nursery n creche maternal bercario," +
	"0 k kg kn kf kinder kindergarten r reception rec pre preescola jardim,-1:0 infantil,1:9 fundamental ef," +
	"1:5 iniciais fundamentali,6:9 finais fundamentalii,9:12 hs high,10:12 em medio," +
	"1 first primeiro primeira,2 second segundo segunda,3 third terceiro terceira,4 fourth quarto,5 fifth quinto,6 sixth sexto," +
	"7 seventh setimo,8 eighth oitavo,9 ninth nono freshman,10 tenth sophomore,11 eleventh junior,12 twelfth senior," +
	"year years yr y ano anos serie series," +
	". grade grades gr g grado st nd rd th º ª o a b c d e do da de ensino educacao school i ii"

// grades is a set of grades. The empty one says that nothing is known.
type grades struct {
	set uint32
	// areYears is true in Britain and Brazil, where high school's age is reached in the tenth.
	areYears bool
}

func gradesBetween(first, last int) uint32 { return 2<<(last-firstGrade) - 1<<(first-firstGrade) }

func (g grades) first() int { return bits.TrailingZeros32(g.set) + firstGrade }
func (g grades) last() int  { return bits.Len32(g.set) - 1 + firstGrade }

func (g grades) areAllIn(set uint32) bool { return g.set != 0 && g.set&^set == 0 }

func (g grades) areHighSchool() bool {
	return g.set != 0 && (g.first() > firstHighSchoolGrade || g.first() == firstHighSchoolGrade && !g.areYears)
}

// at gives a pupil's grades at a school: the school's if the pupil has none. In a school of ensino médio, "1º ano" is its first.
func (g grades) at(school grades) grades {
	switch {
	case g.set == 0:
		return school
	case g.areAllIn(gradesBetween(1, 3)) && school.areYears && school.first() == yearsBeforeMedio+1:
		g.set <<= yearsBeforeMedio
	}
	return g
}

// parseGrades reads a grade, a range or a list of them: "09", "K-2", "Year 7", "1º ao 5º ano", "K, 1". It gives none if any is unreadable.
func parseGrades(text string) (all grades) {
	if isBlank(text) {
		return all
	}
	for item := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return r == ',' || r == ';' }) {
		span := parseGradeRange(item)
		if span.set == 0 {
			return grades{}
		}
		all = grades{all.set | span.set, all.areYears || span.areYears}
	}
	return all
}

func parseGradeRange(text string) (span grades) {
	text = strings.NewReplacer("pre-k", "prek", "pre k", "prek", "pre-s", "pres", "pré-e", "pree", "pre-e", "pree",
		"fundamental 1º", "ef 1", "fundamental 2º", "ef 2", "fundamental i", "fundamentali", "fundamental 1", "fundamentali", "fundamental 2", "fundamentalii",
		"–", "-", "/", "-", " to ", "-", " ao ", "-", " a ", "-", " à ", "-", " e ", "-", " and ", "-").Replace(text)
	var numbered []rangeEnd
	var stages uint32
	for part := range strings.SplitSeq(text, "-") {
		end, readable := parseRangeEnd(part)
		if !readable {
			return grades{}
		}
		span.areYears = span.areYears || end.areYears
		if end.number != 0 {
			numbered = append(numbered, end)
		} else {
			stages |= end.stage
		}
	}
	// A stage alone may be an end, as in "K-2", or say which the numbers are of, as in "1º ano - EM".
	medio := gradesBetween(yearsBeforeMedio+1, yearsBeforeMedio+3)
	isMedio := stages == medio || slices.ContainsFunc(numbered, func(end rangeEnd) bool { return end.stage == medio })
	for _, end := range numbered {
		if end.number <= 3 && (end.stage == medio || end.stage == 0 && (stages == medio || isMedio && !end.areYears)) {
			end.number += yearsBeforeMedio
		}
		span.set |= gradesBetween(end.number, end.number)
	}
	if span.set&stages == 0 {
		span.set |= stages
	}
	if span.set != 0 {
		span.set = gradesBetween(span.first(), span.last())
	}
	return span
}

// rangeEnd is what stands on one side of a dash: a number from 1, the grades that its words stand for, or both.
type rangeEnd struct {
	number   int
	stage    uint32
	areYears bool
}

func parseRangeEnd(text string) (end rangeEnd, readable bool) {
	for _, word := range digitsAndWords(sheet.Fold(text)) {
		meaning := word
		if !isDigits(word) {
			meaning = gradeWords.Meaning(word)
		}
		from, to, isStage := strings.Cut(meaning, ":")
		first, err := strconv.Atoi(from)
		switch last, _ := strconv.Atoi(to); {
		case meaning == ".":
		case meaning == "year":
			end.areYears = true
		case err != nil || first > lastGrade || !isStage && first > 0 && end.number != 0:
			return end, false
		case isStage:
			end.stage, end.areYears = gradesBetween(first, last), end.areYears || first != firstHighSchoolGrade
		case first <= 0:
			end.stage = gradesBetween(first, first)
		default:
			end.number = first
		}
	}
	// The 4 of "PK4" is an age.
	if end.stage != 0 && end.stage&^gradesBetween(firstGrade, 0) == 0 {
		end.number = 0
	}
	return end, true
}

// digitsAndWords parts "9th" and "y7".
func digitsAndWords(folded string) []string {
	var spaced strings.Builder
	wasDigit := false
	for _, letter := range folded {
		if unicode.IsDigit(letter) != wasDigit {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(letter)
		wasDigit = unicode.IsDigit(letter)
	}
	return strings.Fields(spaced.String())
}

func isGrade(text string) bool { return parseGrades(text).set != 0 }
