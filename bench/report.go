package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

const (
	instanceColumns = "%-28s %-8s %4v %12s %12s %8s %8s %10s %6s"
	scenarioColumns = "%-28s %-8s %4v %6v %10s %10s %9v %7v %8s %8s %10s %6s"
	// reachedWithin allows for listed values that are cut, not rounded, to two decimals.
	reachedWithin = 0.01
)

// report prints a row for each trial as it comes, and means at the end.
type report struct {
	out    io.Writer
	header string
	trials []trial
}

// gap is how far above the listed value a trial's cost is, in percent. A difference that may be no
// more than the rounding of that value is none.
func (t trial) gap() float64 {
	if math.Abs(t.cost-t.problem.listed.value) <= reachedWithin {
		return 0
	}
	return 100 * (t.cost/t.problem.listed.value - 1)
}

// figure prints a dash for a value that is not known.
func figure(format string, value float64) string {
	if value == 0 || math.IsNaN(value) || math.IsInf(value, 0) {
		return "-"
	}
	return fmt.Sprintf(format, value)
}

func (t trial) row() (header, row string) {
	seconds, rate, megabytes := figure("%.2f", t.seconds), figure("%.0f", t.iterations/t.seconds), figure("%.0f", t.memoryBytes/1e6)
	if t.problem.scenario {
		return fmt.Sprintf(scenarioColumns, "scenario", "solver", "seed", "buses", "km", "cost", "unserved", "faults", "first s", "seconds", "iter/s", "MB"),
			fmt.Sprintf(scenarioColumns, t.problem.name, t.contender.name, t.seed, t.summary.Buses, figure("%.1f", t.summary.Km),
				figure("%.1f", t.cost), t.summary.Unserved, len(t.faults), figure("%.2f", t.firstPlanSeconds), seconds, rate, megabytes)
	}
	gap := "-"
	if hasGap(t) {
		gap = fmt.Sprintf("%.3f", t.gap())
	}
	return fmt.Sprintf(instanceColumns, "instance", "solver", "seed", "cost", "listed", "gap %", "seconds", "iter/s", "MB"),
		fmt.Sprintf(instanceColumns, t.problem.name, t.contender.name, t.seed, figure("%.2f", t.cost),
			figure("%.2f", t.problem.listed.value), gap, seconds, rate, megabytes)
}

func (r *report) add(t trial) {
	header, row := t.row()
	if header != r.header {
		r.header = header
		fmt.Fprintln(r.out, header)
	}
	switch {
	case t.err != nil:
		row = fmt.Sprintf("%-28s %-8s %4d  %v", t.problem.name, t.contender.name, t.seed, t.err)
	case !t.sound():
		row += "  BROKEN: " + t.faults[0]
	case t.isProved():
		row += "  proved"
	case t.proof != nil:
		row += fmt.Sprintf("  not proved: bound %.2f, gap %.2f%%", t.proof.Bound, t.proof.GapPercent)
	}
	fmt.Fprintln(r.out, row)
	if !errors.Is(t.err, errNotApplicable) {
		t.solution = nil
		r.trials = append(r.trials, t)
	}
}

func where(trials []trial, keep func(trial) bool) []trial {
	return slices.DeleteFunc(slices.Clone(trials), func(t trial) bool { return !keep(t) })
}

// groupBy keeps the order in which keys first appear.
func groupBy(trials []trial, key func(trial) string) (groups [][]trial) {
	for i, first := range trials {
		same := func(t trial) bool { return key(t) == key(first) }
		if slices.IndexFunc(trials, same) == i {
			groups = append(groups, where(trials, same))
		}
	}
	return groups
}

func mean(trials []trial, value func(trial) float64) (sum float64) {
	for _, t := range trials {
		sum += value(t)
	}
	return sum / float64(len(trials))
}

func (t trial) isProved() bool { return t.proof != nil && t.proof.Optimal }

func hasGap(t trial) bool { return t.sound() && t.problem.listed.value > 0 }

// summarise prints each contender's means on each set, and returns how many of our trials failed.
func (r *report) summarise() (failed int) {
	bySet := func(t trial) string {
		if t.problem.scenario {
			return t.problem.name
		}
		return t.problem.set
	}
	for _, set := range groupBy(r.trials, bySet) {
		fmt.Fprintln(r.out)
		ours := where(set, func(t trial) bool { return !t.contender.peer })
		failed += len(ours) - len(where(ours, trial.sound))
		for _, trials := range groupBy(set, func(t trial) string { return t.contender.name }) {
			parts := totals(trials)
			if trials[0].contender.peer {
				parts = append(parts, ratio(ours, trials)...)
			}
			fmt.Fprintf(r.out, "%s, %s: %s\n", bySet(trials[0]), trials[0].contender.name, strings.Join(parts, "; "))
		}
	}
	return failed
}

func totals(trials []trial) []string {
	sound := where(trials, trial.sound)
	parts := []string{fmt.Sprintf("%d of %d sound", len(sound), len(trials))}
	if len(sound) == 0 {
		return parts
	}
	if listed := where(sound, hasGap); len(listed) > 0 {
		parts = append(parts, gaps(listed)...)
	}
	if slices.ContainsFunc(sound, func(t trial) bool { return t.proof != nil }) {
		parts = append(parts, fmt.Sprintf("%d of %d proved", len(where(sound, trial.isProved)), len(trials)))
	}
	if sound[0].problem.scenario {
		parts = append(parts, fmt.Sprintf("mean %.1f buses, %.1f km", mean(sound, func(t trial) float64 { return float64(t.summary.Buses) }), mean(sound, km)))
	}
	var longest, peakBytes float64
	for _, t := range sound {
		longest, peakBytes = max(longest, t.seconds), max(peakBytes, t.memoryBytes)
	}
	parts = append(parts, fmt.Sprintf("mean %.2f s, longest %.2f s", mean(sound, func(t trial) float64 { return t.seconds }), longest))
	if rate := mean(sound, func(t trial) float64 { return t.iterations / t.seconds }); rate > 0 {
		parts = append(parts, fmt.Sprintf("%.0f iterations a second", rate))
	}
	if peakBytes > 0 {
		parts = append(parts, fmt.Sprintf("peak %.0f MB", peakBytes/1e6))
	}
	return parts
}

func km(t trial) float64 { return t.summary.Km }

func gaps(listed []trial) []string {
	reached := func(t trial) bool { return t.gap() <= 0 }
	worst := slices.MaxFunc(listed, func(a, b trial) int { return cmp.Compare(a.gap(), b.gap()) })
	parts := []string{
		fmt.Sprintf("mean gap %.3f%%, worst %.3f%% (%s)", mean(listed, trial.gap), worst.gap(), worst.problem.name),
		fmt.Sprintf("%d of %d listed values reached", len(where(listed, reached)), len(listed)),
	}
	optima := where(listed, func(t trial) bool { return t.problem.listed.optimal })
	if len(optima) > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d optima reached", len(where(optima, reached)), len(optima)))
	}
	if open := where(listed, func(t trial) bool { return !t.problem.listed.optimal }); len(optima) > 0 && len(open) > 0 {
		parts = append(parts, fmt.Sprintf("mean gap %.3f%% on the other %d", mean(open, trial.gap), len(open)))
	}
	return parts
}

// ratio compares us with a peer on the trials in which both gave a sound answer.
func ratio(ours, theirs []trial) []string {
	alsoIn := func(others []trial) func(trial) bool {
		return func(t trial) bool {
			return t.sound() && (hasGap(t) || t.problem.scenario) && slices.ContainsFunc(others, func(other trial) bool {
				return other.sound() && other.problem.name == t.problem.name && other.seed == t.seed
			})
		}
	}
	ours, theirs = where(ours, alsoIn(theirs)), where(theirs, alsoIn(ours))
	if len(ours) == 0 {
		return nil
	}
	what, value := "mean gap", trial.gap
	if ours[0].problem.scenario {
		what, value = "distance", km
	}
	if mean(theirs, value) <= 0 {
		return nil
	}
	return []string{fmt.Sprintf("Schoolrun's %s is %.3f of this, over %d", what, mean(ours, value)/mean(theirs, value), len(ours))}
}
