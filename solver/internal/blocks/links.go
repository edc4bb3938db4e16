package blocks

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/model"
)

// linker knows what lies between two trips.
type linker struct {
	*model.Timetable
	rules model.BlockRules
	// stayS is the least stay in the garage, which is a layover too.
	stayS int
	// outS and inS have each terminal's drives from and to the garage.
	outS, inS []int
	// groupOf numbers, from 1, the lines that a preference names. bonus is by group and group.
	groupOf map[string]int
	bonus   [][]int64
}

// weights are the whole-number costs of a second, and what multiplies a bonus.
type weights struct{ empty, wait, late, bonus int64 }

// Weights are kept to three decimals, and count seconds where the rules count minutes.
const (
	weightScale = 1000
	costScale   = 60 * weightScale
)

func newLinker(timetable *model.Timetable, rules model.BlockRules) *linker {
	l := &linker{Timetable: timetable, rules: rules, stayS: max(rules.GarageStayS, rules.LayoverS), groupOf: map[string]int{}}
	for terminal := range l.Terminals {
		l.outS, l.inS = append(l.outS, l.Drive(l.Garage, terminal)), append(l.inS, l.Drive(terminal, l.Garage))
	}
	for _, preference := range rules.Preferred {
		for _, line := range slices.Concat(preference.From, preference.To) {
			if l.groupOf[line] == 0 {
				l.groupOf[line] = len(l.groupOf) + 1
			}
		}
	}
	for range len(l.groupOf) + 1 {
		l.bonus = append(l.bonus, make([]int64, len(l.groupOf)+1))
	}
	for _, preference := range rules.Preferred {
		for _, from := range preference.From {
			for _, to := range preference.To {
				bonus := &l.bonus[l.groupOf[from]][l.groupOf[to]]
				*bonus = max(*bonus, int64(math.Round(preference.Bonus*costScale)))
			}
		}
	}
	return l
}

func (l *linker) costWeights() weights {
	return weights{
		empty: int64(math.Round(l.rules.EmptyCostPerMin * weightScale)),
		wait:  int64(math.Round(l.rules.WaitCostPerMin * weightScale)),
		bonus: 1,
	}
}

func (l *linker) pullOutS(terminal int) int { return l.outS[terminal] }
func (l *linker) pullInS(terminal int) int  { return l.inS[terminal] }

// gaps gives the least gap between a trip that ends at one terminal and a trip that starts at
// another, and the gap from which the link is long: spent in the garage.
func (l *linker) gaps(from, to int) (leastS, longS int) {
	longS = l.pullInS(from) + l.stayS + l.pullOutS(to)
	if drive := l.Drive(from, to); drive != model.NoDrive {
		return min(drive+l.rules.LayoverS, longS), longS
	}
	return longS, longS
}

// lateS says how much too late a bus is for one trip after another. It is negative for slack.
func (l *linker) lateS(before, after *model.Trip) int {
	leastS, _ := l.gaps(before.To, after.From)
	return leastS - int(after.Depart-before.Arrive)
}

// link prices going from one piece to another. A late link has no cost.
func (l *linker) link(w weights, before, after *piece) (cost int64, lateS int, long bool) {
	gapS := int(after.Depart - before.Arrive)
	leastS, longS := l.gaps(before.To, after.From)
	switch driveS := leastS - l.rules.LayoverS; {
	case gapS < leastS:
		return 0, leastS - gapS, false
	case gapS < longS:
		return w.empty*int64(driveS) + w.wait*int64(gapS-driveS) - w.bonus*l.bonus[before.lastGroup][after.firstGroup], 0, false
	}
	return w.empty*int64(longS-l.stayS) + w.wait*int64(l.stayS), 0, true
}
