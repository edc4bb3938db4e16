// Package simplex solves small linear programmes by the dual simplex method on a dense tableau. It is
// made for branch and cut, which the Go libraries' solvers are not: rows are added and bounds narrowed
// on a solved programme, which goes on from where it stood, and a copy holds only what is still free.
package simplex

import (
	"iter"
	"math"
	"slices"
)

const (
	// Tolerance is how far a value may be from a bound, or from a whole number, and count as on it.
	Tolerance = 1e-6
	// Cut is the ID of a row that is forgotten once it no longer binds.
	Cut = -1

	leastPivot = 1e-7
	// blur is the most that breaking ties between costs adds to the objective.
	blur = 0.1
)

// Variable is one of the programme's own, whose IDs count from 0, or the sum of a row.
type Variable struct {
	ID               int
	Low, High, Value float64
}

// Fraction is how far the value is from a whole number.
func (v Variable) Fraction() float64 { return math.Abs(v.Value - math.Round(v.Value)) }

// Program is a cost to minimise. Costs are taken to be whole numbers, so the objective is exact to within half a unit.
type Program struct {
	Objective float64
	// Each basic variable changes by its row times the changes of the resting ones, which lie on a bound.
	basic, resting []Variable
	rows           [][]float64
	reduced        []float64
	// settled are the variables that are fixed at a value other than 0. Those fixed at 0 are forgotten.
	settled    []Variable
	infeasible bool
	spend      func(steps int) bool
}

// New makes a programme of variables from 0 to their highs, with no rows. Spend is told of the work done, and ends it if false.
func New(costs, highs []float64, spend func(steps int) bool) *Program {
	p := &Program{spend: spend, resting: make([]Variable, len(costs)), reduced: make([]float64, len(costs))}
	for id, cost := range costs {
		scatter := float64(1024+id*633%1024) / 2048
		p.resting[id], p.reduced[id] = Variable{ID: id, High: highs[id]}, cost+blur*scatter/float64(float64(len(costs))*max(1, highs[id]))
		if p.reduced[id] < 0 {
			p.move(id, highs[id])
		}
	}
	return p
}

// All gives the variables that are not fixed at 0, and perhaps some that are.
func (p *Program) All() iter.Seq[Variable] {
	return func(yield func(Variable) bool) {
		for _, list := range [...][]Variable{p.basic, p.resting, p.settled} {
			for _, v := range list {
				if v.ID != Cut && !yield(v) {
					return
				}
			}
		}
	}
}

// Require keeps a sum of variables, each times its factor, between two bounds. The sum becomes a variable with the ID.
func (p *Program) Require(id int, factor func(id int) float64, low, high float64) {
	sum, row := Variable{ID: id, Low: low, High: high}, make([]float64, len(p.resting))
	add := func(v Variable) (times float64) {
		if v.ID != Cut {
			times = factor(v.ID)
			sum.Value += float64(times * v.Value)
		}
		return times
	}
	for column, v := range p.resting {
		row[column] = add(v)
	}
	for i, v := range p.basic {
		addTimes(row, add(v), p.rows[i])
	}
	for _, v := range p.settled {
		add(v)
	}
	p.basic, p.rows, p.infeasible = append(p.basic, sum), append(p.rows, row), p.infeasible || low > high
	p.spend(4 * len(row))
}

// Narrow tightens a variable's bounds.
func (p *Program) Narrow(id int, low, high float64) {
	found := false
	p.NarrowAll(func(v Variable) (float64, float64) {
		if v.ID != id {
			return v.Low, v.High
		}
		found = true
		return low, high
	})
	p.infeasible = p.infeasible || !found && (low > 0 || high < 0)
}

// NarrowAll tightens the bounds of the variables of [Program.All].
func (p *Program) NarrowAll(bounds func(Variable) (low, high float64)) {
	for _, list := range [...][]Variable{p.basic, p.resting, p.settled} {
		for i := range list {
			if v := &list[i]; v.ID != Cut {
				low, high := bounds(*v)
				v.Low, v.High = max(v.Low, low), min(v.High, high)
				p.infeasible = p.infeasible || v.Low > v.High
			}
		}
	}
	for column, v := range p.resting {
		if v.Value < v.Low || v.Value > v.High {
			p.move(column, min(max(v.Value, v.Low), v.High)-v.Value)
		}
	}
}

func (p *Program) move(column int, by float64) {
	p.resting[column].Value += by
	p.Objective += float64(by * p.reduced[column])
	for i, row := range p.rows {
		p.basic[i].Value += float64(by * row[column])
	}
}

// Solve finds the optimum. It gives false if there is none below the cutoff, or if the work was ended.
// The objective is a lower bound at any time.
func (p *Program) Solve(cutoff float64) bool {
	for pivots := 0; !p.infeasible && p.Objective < cutoff && p.spend(len(p.resting)*(4+len(p.rows)/2)); pivots++ {
		// Going by index is slow, but cannot cycle (Bland 1977).
		byIndex := pivots > 1000+20*len(p.rows)
		row := p.leaving(byIndex)
		if row < 0 {
			return true
		}
		v := p.basic[row]
		target := min(max(v.Value, v.Low), v.High)
		column := p.entering(p.rows[row], target > v.Value, byIndex)
		if p.infeasible = column < 0; !p.infeasible {
			p.move(column, (target-v.Value)/p.rows[row][column])
			p.basic[row].Value = target
			p.pivot(row, column)
		}
	}
	return false
}

// leaving gives the row that is furthest out of bounds for its length, or -1.
func (p *Program) leaving(byIndex bool) int {
	best, worst := -1, 0.0
	for i, v := range p.basic {
		excess := max(v.Low-v.Value, v.Value-v.High)
		if excess <= Tolerance {
			continue
		}
		length := 1.0
		for _, entry := range p.rows[i] {
			length += float64(entry * entry)
		}
		if steepness := excess * excess / length; best < 0 || byIndex && v.ID < p.basic[best].ID || !byIndex && steepness > worst {
			best, worst = i, steepness
		}
	}
	return best
}

// entering gives the column that moves a row the right way at least cost, or -1.
func (p *Program) entering(row []float64, raise, byIndex bool) int {
	best, least := -1, math.Inf(1)
	for column, entry := range row {
		v, size := &p.resting[column], math.Abs(entry)
		if size < leastPivot || v.Low == v.High || (entry > 0) == raise != (v.Value == v.Low) {
			continue
		}
		ratio := math.Abs(p.reduced[column]) / size
		if ratio < least || ratio == least && (byIndex && v.ID < p.resting[best].ID || !byIndex && size > math.Abs(row[best])) {
			best, least = column, ratio
		}
	}
	return best
}

func (p *Program) pivot(row, column int) {
	solved := p.rows[row]
	inverse := 1 / solved[column]
	for k := range solved {
		solved[k] *= -inverse
	}
	solved[column] = inverse
	substitute := func(other []float64) {
		times := other[column]
		other[column] = 0
		addTimes(other, times, solved)
	}
	for i, other := range p.rows {
		if i != row {
			substitute(other)
		}
	}
	substitute(p.reduced)
	p.basic[row], p.resting[column] = p.resting[column], p.basic[row]
}

func addTimes(sum []float64, times float64, row []float64) {
	const noise = 1e-13
	if math.Abs(times) > noise {
		for k, entry := range row[:len(sum)] {
			sum[k] += float64(times * entry)
		}
	}
}

// Price gives what the objective would gain for each unit that a variable's upper bound was raised.
func (p *Program) Price(id int) float64 {
	if column := slices.IndexFunc(p.resting, func(v Variable) bool { return v.ID == id }); column >= 0 {
		return max(0, -p.reduced[column])
	}
	return 0
}

// Shrink takes the variables of a solved programme to be whole numbers, and narrows them to what can stay below the
// cutoff. It then drops those that are fixed, and the cuts that do not bind.
func (p *Program) Shrink(cutoff float64) {
	var kept []int
	for column := range p.resting {
		v := &p.resting[column]
		if room := math.Floor((cutoff - p.Objective) / math.Abs(p.reduced[column])); v.ID != Cut && room < v.High-v.Low {
			v.Low, v.High = max(v.Low, v.Value-room), min(v.High, v.Value+room)
		}
		if v.Low < v.High {
			kept = append(kept, column)
		} else if v.Value != 0 && v.ID != Cut {
			p.settled = append(p.settled, *v)
		}
	}
	rows := 0
	for i, v := range p.basic {
		if v.ID != Cut {
			p.basic[rows], p.rows[rows] = v, pick(p.rows[i], kept)
			rows++
		}
	}
	p.basic, p.rows, p.resting, p.reduced = p.basic[:rows], p.rows[:rows], pick(p.resting, kept), pick(p.reduced, kept)
}

func pick[T any](list []T, kept []int) []T {
	if len(kept) < len(list) {
		for to, from := range kept {
			list[to] = list[from]
		}
	}
	return list[:len(kept)]
}

// Clone gives a copy that changes on its own.
func (p *Program) Clone() *Program {
	twin := *p
	twin.basic, twin.resting, twin.settled, twin.reduced = slices.Clone(p.basic), slices.Clone(p.resting), slices.Clone(p.settled), slices.Clone(p.reduced)
	twin.rows = make([][]float64, len(p.rows))
	cells, width := slices.Concat(p.rows...), len(p.resting)
	for i := range twin.rows {
		twin.rows[i] = cells[i*width : (i+1)*width]
	}
	return &twin
}
