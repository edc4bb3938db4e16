package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/internal/wording"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

type compareFlags struct {
	inputFlags
	schoolDays    int
	miles, asJSON bool
	out           output
	whatIf        whatIfFlags
}

// compared is one side of a comparison, as the request "figures" gives it.
type compared struct {
	Plan     string         `json:"plan"`
	Figures  map[string]any `json:"figures"`
	Review   map[string]any `json:"review,omitempty"`
	Faults   []model.Fault  `json:"faults"`
	isRounds bool
}

func (p *Program) compareCommand() *cobra.Command {
	var flags compareFlags
	command := &cobra.Command{
		Use:   "compare PLAN [PLAN] FILE...",
		Short: p.text("help_compare", nil),
		Example: "  schoolrun compare today.csv plan.geojson streets.geojson places.geojson --school-days 180\n" +
			"  schoolrun compare plan.geojson streets.geojson places.geojson --aims\n" +
			"  schoolrun compare plan.geojson streets.geojson places.geojson --what-if walk_zone_m=1000",
		Args: func(command *cobra.Command, paths []string) error {
			if flags.whatIf.isAsked() {
				return p.takes(1, noLimit)(command, paths)
			}
			return p.takes(2, noLimit)(command, paths)
		},
		RunE: func(command *cobra.Command, paths []string) error { return p.compare(command, flags, paths) },
	}
	command.Flags().IntVar(&flags.schoolDays, "school-days", 0, p.text("help_school_days", nil))
	command.Flags().BoolVar(&flags.miles, "miles", false, p.text("help_miles", nil))
	command.Flags().BoolVar(&flags.asJSON, "json", false, p.text("help_compare_json", nil))
	p.addWhatIfFlags(command, &flags.whatIf)
	p.addSettingsFlag(command, &flags.inputFlags)
	p.addOutputFlag(command, &flags.out)
	return command
}

// compare counts broken rules as one more figure, and not as a failure: today's routes often have some.
func (p *Program) compare(command *cobra.Command, flags compareFlags, paths []string) error {
	if command.Flags().Changed("school-days") && flags.schoolDays < 1 || flags.schoolDays > 366 {
		return p.misuse("bad_school_days", model.Values{"value": flags.schoolDays})
	}
	if err := p.vetWhatIf(command, flags.whatIf); err != nil {
		return err
	}
	if err := p.vet(flags.out, paths); err != nil {
		return err
	}
	gather := p.twoPlans
	if flags.whatIf.isAsked() {
		gather = p.whatIf
	}
	sides, err := gather(command, flags, paths)
	if err != nil {
		return err
	}
	if sides[0].isRounds && sides[0].Figures["left"] != sides[1].Figures["left"] {
		p.say("cli_rounds_unlike_work", nil)
	}
	if flags.asJSON {
		// It was JSON a moment ago.
		data, _ := json.MarshalIndent(sides, "", "  ")
		return p.write(flags.out, append(data, '\n'))
	}
	return p.write(flags.out, p.comparisonTable(flags, sides))
}

// twoPlans judges both by the same files and rules: those of the first project, if there is one.
func (p *Program) twoPlans(command *cobra.Command, flags compareFlags, paths []string) ([]compared, error) {
	files := paths[2:]
	if first := slices.IndexFunc(paths[:2], isProject); first >= 0 && !slices.ContainsFunc(files, isProject) {
		files = slices.Concat(paths[first:first+1], files)
	}
	// Today's rounds do not say what they are, but the other side may.
	for _, path := range paths[:2] {
		if plan, err := p.readPlan(path); err != nil {
			return nil, err
		} else if jobOf(plan) == solver.JobCollection {
			flags.job = solver.JobCollection
		}
	}
	sides := make([]compared, 2)
	for i := range sides {
		session, result, err := p.judged(command, flags.inputFlags, slices.Concat(paths[i:i+1], files))
		if err != nil {
			return nil, err
		}
		if sides[i], err = figuresOf(session, result, paths[i], cmp.Or(flags.schoolDays, p.schoolDays)); err != nil {
			return nil, err
		}
	}
	return sides, nil
}

func figuresOf(session *solver.Session, result *solver.Result, name string, schoolDays int) (compared, error) {
	if result.Rounds != nil {
		return figuresOfRounds(session, result, name)
	}
	side := compared{Plan: name}
	_, err := ask(session, "figures", map[string]any{"plan": result.Plan, "school_days": schoolDays}, &side)
	return side, err
}

// figureRow is a line of the comparison. A part of the km is indented.
type figureRow struct {
	key string
	// label stands for the key in the code of its text, if it is set.
	label    string
	isPart   bool
	decimals int
	unit     string
	per      float64
}

func figureRows(miles bool) []figureRow {
	long, short := figureRow{decimals: 1, unit: "km", per: 1}, figureRow{unit: "m", per: 1}
	if miles {
		long.unit, long.per, short.unit, short.per = "mi", units.KmPerMile, "ft", units.MetresPerFoot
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
	add(fine, "same_bus_both_ways_pct", "slow_day_after_bell_pct", "carried_away_pct", "near_yet_long_ride_pct")
	add(count, "turn_rounds_aboard", "served", "walkers", "unserved", "broken_rules")
	return rows
}

// of gives the row's figure, rounded as it is shown, so that the difference is that of what is shown.
// A share of nothing is NaN.
func (r figureRow) of(side compared) float64 {
	figures := side.Figures
	if r.isPart {
		figures, _ = figures["km_parts"].(map[string]any)
	}
	value, isKnown := cmp.Or(figures[r.key], side.Review[r.key]).(float64)
	if !isKnown {
		return math.NaN()
	}
	return math.Round(value/r.per*math.Pow10(r.decimals)) / math.Pow10(r.decimals)
}

// headings names two plans by their files alone, if those differ. Two sides also get a column for the change.
func (p *Program) headings(flags compareFlags, sides []compared) (headings []string) {
	for _, side := range sides {
		headings = append(headings, side.Plan)
	}
	if first, second := filepath.Base(headings[0]), filepath.Base(headings[1]); first != second && !flags.whatIf.isAsked() {
		headings = []string{first, second}
	}
	if len(sides) == 2 {
		headings = append(headings, p.text("figure_change", nil))
	}
	return headings
}

func (p *Program) comparisonTable(flags compareFlags, sides []compared) []byte {
	const labelWidth = 36
	var out bytes.Buffer
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(table, "\t%s\t\n", strings.Join(p.headings(flags, sides), "\t"))
	rows := figureRows(flags.miles)
	if sides[0].isRounds {
		rows = roundFigureRows(flags.miles, sides[0])
	}
	for _, row := range rows {
		label := p.text("figure_"+cmp.Or(row.label, row.key), model.Values{"unit": row.unit, "days": sides[0].Figures["school_days"]})
		if code := p.currency(); code != "" && strings.HasPrefix(row.key, "cost") {
			label += ", " + code
		}
		if row.isPart {
			label = "  " + label
		}
		var cells []string
		for _, side := range sides {
			cells = append(cells, p.number(row.of(side), row.decimals))
		}
		if len(sides) == 2 {
			change, sign := row.of(sides[1])-row.of(sides[0]), ""
			if change > 0 {
				sign = "+"
			}
			cells = append(cells, sign+p.number(change, row.decimals))
		}
		fmt.Fprintf(table, "%-*s\t%s\t\n", labelWidth, label, strings.Join(cells, "\t"))
	}
	// A buffer takes whatever it is given.
	_ = table.Flush()
	return out.Bytes()
}

func (p *Program) number(value float64, decimals int) string {
	if math.IsNaN(value) {
		return "-"
	}
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	if wording.Language(p.reader.Language) == wording.Portuguese {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}
