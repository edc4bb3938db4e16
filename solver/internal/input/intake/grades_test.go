package intake

import (
	"fmt"
	"testing"
)

func TestGradesAreReadAsOfficesWriteThem(t *testing.T) {
	for want, texts := range map[string][]string{
		"-1..-1":      {"PK", "Pre-K", "PK4", "TK", "Nursery", "Creche"},
		"0..0":        {"K", "KG", "0", "00", "Kindergarten", "Reception", "Year R", "Pré II", "Pré-escola"},
		"1..1":        {"1", "01", "1st", "First grade", "1º ano", "1ª série", "Fundamental 1º ano"},
		"5..5":        {"5º ano", "5° ano B", "5-A", "5o ano", "Quinto ano", "Fundamental - 5º ano"},
		"7..7":        {"Year 7", "Y7", "7B", "Grade 7"},
		"9..9":        {"Year 9", "9º ano"},
		"9..9 high":   {"9", "09", "9th", "Freshman"},
		"10..10 high": {"Year 10", "1º ano EM", "1ª série do Ensino Médio", "Ensino médio - 1º ano", "1 EM"},
		"10..12 high": {"Ensino Médio", "EM", "1º-3º ano EM", "1º ao 3º ano do ensino médio"},
		"9..12 high":  {"9-12", "09–12", "9th to 12th", "HS"},
		"0..2":        {"K-2", "K,1,2", "KG - 2nd"},
		"-1..5":       {"PK-5", "Pre-K-5"},
		"1..5":        {"1º ao 5º ano", "Year 1-5", "Fundamental I", "Anos iniciais"},
		"6..9":        {"Fundamental II", "6º a 9º ano"},
		"1..12":       {"1º ano-3º ano EM", "Fundamental e Médio"},
		"none":        {"", "N/A", "UG", "2026", "12-Sep", "A", "5 6", "1, x"},
	} {
		for _, text := range texts {
			g, got := parseGrades(text), "none"
			if g.set != 0 {
				got = fmt.Sprint(g.first(), "..", g.last(), map[bool]string{true: " high"}[g.areHighSchool()])
			}
			if got != want {
				t.Errorf("%q is %s, not %s", text, got, want)
			}
		}
	}
}
