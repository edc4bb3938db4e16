package santos

import (
	"fmt"
	"slices"
)

// termsPerLine keeps lines within what every reader of LP files takes.
const termsPerLine = 5

type term struct {
	factor   int64
	variable string
}

// linear is a sum of terms, each with a variable of its own.
type linear []term

func (l *linear) add(factor int64, variable string) {
	if factor != 0 {
		*l = append(*l, term{factor, variable})
	}
}

// plus gives a new sum with a multiple of another added.
func (l linear) plus(factor int64, other linear) linear {
	total := slices.Clone(l)
	for _, t := range other {
		total.add(factor*t.factor, t.variable)
	}
	return total
}

func (l linear) with(factor int64, variable string) linear {
	return l.plus(factor, linear{{1, variable}})
}

func (l linear) appendTo(text []byte) []byte {
	if len(l) == 0 {
		return append(text, " 0 nothing"...) // the format has no empty sum
	}
	for i, t := range l {
		if i > 0 && i%termsPerLine == 0 {
			text = append(text, "\n  "...)
		}
		sign := '+'
		if t.factor < 0 {
			sign = '-'
		}
		text = fmt.Appendf(text, " %c %d %s", sign, max(t.factor, -t.factor), t.variable)
	}
	return text
}

// name gives the name of a variable with indexes.
func name(stem string, indexes ...any) string {
	for _, index := range indexes {
		stem += fmt.Sprint("_", fmt.Sprint(index))
	}
	return stem
}

// program is a mixed-integer programme to minimise. Its variables are at least 0.
type program struct {
	objective      linear
	rows, binaries []byte
	rowCount       int
}

func (p *program) binary(variable string) string {
	p.binaries = fmt.Appendf(p.binaries, " %s\n", variable)
	return variable
}

func (p *program) require(sum linear, relation string, value int64) {
	p.rowCount++
	p.rows = fmt.Appendf(sum.appendTo(fmt.Appendf(p.rows, " r%d:", p.rowCount)), " %s %d\n", relation, value)
}

// limitIf keeps a sum, which never exceeds the most, within a limit when all the conditions are 1.
func (p *program) limitIf(sum linear, limit, most int64, conditions ...string) {
	if most <= limit || len(sum) == 0 {
		return
	}
	for _, condition := range conditions {
		sum = sum.with(most-limit, condition)
	}
	p.require(sum, "<=", limit+(most-limit)*int64(len(conditions)))
}

// payIf charges a price for each unit of a sum, by way of a new variable, when the condition is 1.
func (p *program) payIf(price int64, variable string, sum linear, most int64, condition string) {
	if price > 0 {
		p.objective.add(price, variable)
		p.limitIf(sum.with(-1, variable), 0, most, condition)
	}
}

func (p *program) file(comment string) []byte {
	head := p.objective.appendTo([]byte(comment + "Minimize\n cost:"))
	return slices.Concat(head, []byte("\nSubject To\n"), p.rows, []byte("Binary\n"), p.binaries, []byte("End\n"))
}
