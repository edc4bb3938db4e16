package intake

import (
	"strings"

	"example.com/schoolrun/solver/internal/input/osmfile"
	"example.com/schoolrun/solver/internal/streets/locality"
)

// numberKeys name the readings for the fields of house numbers, in the order of locality.HouseNumbers.
const numberKeys = "left_from left_to right_from right_to"

// numberFields finds the house numbers at both ends of both sides, such as L_From, LFROMADD,
// FromAddr_L or ini_esq. It gives all four or none.
func (s *survey) numberFields() (found [4]*field) {
	filler := strings.NewReplacer("address", "", "addr", "", "add", "", "house", "", "number", "", "numero", "", "num", "",
		"range", "", "hn", "", "alt", "", "nro", "")
	sides := [2]string{"l left lf esq e izq", "r right rt dir d der"}
	ends := [2]string{"f fr from low lo start ref min first ini inicio inicial", "t to high hi end nref max last fim fin final"}
	for _, f := range s.fields {
		key := filler.Replace(f.key)
		for i := range found {
			for side := range strings.FieldsSeq(sides[i/2]) {
				before, isLast := strings.CutSuffix(key, side)
				after, isFirst := strings.CutPrefix(key, side)
				if found[i] == nil && (isLast && among(before, ends[i%2]) || isFirst && among(after, ends[i%2])) {
					found[i] = f
				}
			}
		}
	}
	for _, f := range found {
		if f == nil {
			return [4]*field{}
		}
	}
	return found
}

func (d *dialect) detectNumbers() {
	guessed := d.numberFields()
	for i, key := range strings.Fields(numberKeys) {
		if _, given := d.reading[key]; given || guessed[i] != nil {
			d.numbers[i] = d.pick(key, guessed[i], true)
		}
	}
}

// numbersOf gives nil for a street with no houses.
func (d *dialect) numbersOf(r *record) *locality.HouseNumbers {
	var numbers [4]int
	for i, f := range d.numbers {
		// Files write -1 for none, and 12A for a house beside number 12.
		number, _ := osmfile.Quantity(d.code(r, f))
		numbers[i] = int(number)
	}
	if numbers == [4]int{} {
		return nil
	}
	return &locality.HouseNumbers{LeftFrom: numbers[0], LeftTo: numbers[1], RightFrom: numbers[2], RightTo: numbers[3]}
}
