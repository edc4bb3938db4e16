package main

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
)

// figures gathers what is measured of each build of the page, over several rounds.
type figures struct {
	// names are in the order in which they were first noted.
	names  []string
	values map[figureKey][]float64
}

type figureKey struct{ name, build string }

const thisBuild, otherBuild = "this", "other"

func (f *figures) note(build, name string, value float64) {
	if f.values == nil {
		f.values = map[figureKey][]float64{}
	}
	if !slices.Contains(f.names, name) {
		f.names = append(f.names, name)
	}
	key := figureKey{name, build}
	f.values[key] = append(f.values[key], value)
}

// write gives each figure's median, and its ratio to the other build's.
func (f *figures) write(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "median\tthis\tother\tratio")
	for _, name := range f.names {
		ours, theirs := f.values[figureKey{name, thisBuild}], f.values[figureKey{name, otherBuild}]
		cells := []any{name, "-", "-", "-"}
		for i, values := range [][]float64{ours, theirs} {
			if values != nil {
				cells[1+i] = fmt.Sprintf("%.2f", median(values))
			}
		}
		if ours != nil && theirs != nil && median(theirs) > 0 {
			cells[3] = fmt.Sprintf("%.2f", median(ours)/median(theirs))
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", cells...)
	}
	return table.Flush()
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
