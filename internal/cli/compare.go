package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver/model"
)

type compareFlags struct {
	inputFlags
	schoolDays    int
	miles, asJSON bool
	out           output
}

// compared is one side of a comparison, as the request "figures" gives it.
type compared struct {
	Plan    string         `json:"plan"`
	Figures map[string]any `json:"figures"`
	Faults  []model.Fault  `json:"faults"`
}

func (p *Program) compareCommand() *cobra.Command {
	var flags compareFlags
	command := &cobra.Command{
		Use:     "compare PLAN PLAN FILE...",
		Short:   p.text("help_compare", nil),
		Example: "  schoolrun compare today.csv plan.geojson streets.geojson places.geojson --school-days 180",
		Args:    p.takes(2, noLimit),
		RunE:    func(command *cobra.Command, paths []string) error { return p.compare(command, flags, paths) },
	}
	command.Flags().IntVar(&flags.schoolDays, "school-days", 200, p.text("help_school_days", nil))
	command.Flags().BoolVar(&flags.miles, "miles", false, p.text("help_miles", nil))
	command.Flags().BoolVar(&flags.asJSON, "json", false, p.text("help_compare_json", nil))
	p.addSettingsFlag(command, &flags.inputFlags)
	p.addOutputFlag(command, &flags.out)
	return command
}

// compare counts broken rules as one more figure, and not as a failure: today's routes often have some.
func (p *Program) compare(command *cobra.Command, flags compareFlags, paths []string) error {
	if flags.schoolDays < 1 || flags.schoolDays > 366 {
		return p.misuse("bad_school_days", model.Values{"value": flags.schoolDays})
	}
	if err := p.vet(flags.out, paths); err != nil {
		return err
	}
	// Both plans are judged by the same files and rules: those of the first project, if there is one.
	files := paths[2:]
	if first := slices.IndexFunc(paths[:2], isProject); first >= 0 && !slices.ContainsFunc(files, isProject) {
		files = slices.Concat(paths[first:first+1], files)
	}
	var sides [2]compared
	for i := range sides {
		session, result, err := p.judged(command, flags.inputFlags, slices.Concat(paths[i:i+1], files))
		if err != nil {
			return err
		}
		if _, err := ask(session, "figures", map[string]any{"plan": result.Plan, "school_days": flags.schoolDays}, &sides[i]); err != nil {
			return err
		}
		sides[i].Plan = paths[i]
	}
	if flags.asJSON {
		// It was JSON a moment ago.
		data, _ := json.MarshalIndent(sides, "", "  ")
		return p.write(flags.out, append(data, '\n'))
	}
	return p.write(flags.out, p.comparisonTable(flags, sides))
}

// figureRow is a line of the comparison. A part of the km is indented.
type figureRow struct {
	key      string
	isPart   bool
	decimals int
	unit     string
	per      float64
}

func figureRows(miles bool) []figureRow {
	long, short := figureRow{decimals: 1, unit: "km", per: 1}, figureRow{unit: "m", per: 1}
	if miles {
		long.unit, long.per, short.unit, short.per = "mi", 1.609344, "ft", 0.3048
	}
	count, fine, part := figureRow{per: 1}, figureRow{decimals: 1, per: 1}, long
	part.isPart = true
	var rows []figureRow
	add := func(row figureRow, keys ...string) {
		for _, row.key = range keys {
			rows = append(rows, row)
		}
	}
	add(count, "buses", "runs", "stops")
	add(long, "km")
	add(part, "to_first_stop", "between_stops", "to_school", "from_school", "between_schools", "to_garage")
	add(count, "cost_per_year")
	add(fine, "mean_ride_min", "longest_ride_min")
	add(short, "mean_walk_m", "longest_walk_m")
	add(fine, "seats_filled_percent")
	add(count, "served", "unserved", "broken_rules")
	return rows
}

// of gives the row's figure, rounded as it is shown, so that the difference is that of what is shown.
func (r figureRow) of(side compared) float64 {
	figures := side.Figures
	if r.isPart {
		figures, _ = figures["km_parts"].(map[string]any)
	}
	value, _ := figures[r.key].(float64)
	return math.Round(value/r.per*math.Pow10(r.decimals)) / math.Pow10(r.decimals)
}

func (p *Program) comparisonTable(flags compareFlags, sides [2]compared) []byte {
	const labelWidth = 30
	var out bytes.Buffer
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', tabwriter.AlignRight)
	first, second := filepath.Base(sides[0].Plan), filepath.Base(sides[1].Plan)
	if first == second {
		first, second = sides[0].Plan, sides[1].Plan
	}
	fmt.Fprintf(table, "\t%s\t%s\t%s\t\n", first, second, p.text("figure_change", nil))
	for _, row := range figureRows(flags.miles) {
		label := p.text("figure_"+row.key, model.Values{"unit": row.unit, "days": flags.schoolDays})
		if row.isPart {
			label = "  " + label
		}
		before, after := row.of(sides[0]), row.of(sides[1])
		change := p.number(after-before, row.decimals)
		if after > before {
			change = "+" + change
		}
		fmt.Fprintf(table, "%-*s\t%s\t%s\t%s\t\n", labelWidth, label, p.number(before, row.decimals), p.number(after, row.decimals), change)
	}
	// A buffer takes whatever it is given.
	_ = table.Flush()
	return out.Bytes()
}

func (p *Program) number(value float64, decimals int) string {
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if strings.HasPrefix(strings.ToLower(p.language), "pt") {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}
