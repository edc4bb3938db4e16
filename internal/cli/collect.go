package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

func (p *Program) collectCommand() *cobra.Command {
	var flags searchFlags
	command := &cobra.Command{
		Use:     "collect FILE...",
		Short:   p.text("help_collect", nil),
		Example: "  schoolrun collect streets.geojson zones.geojson --set shift_min=420 -o rounds.geojson",
		Args:    p.takes(1, noLimit),
		RunE: func(command *cobra.Command, paths []string) error {
			if flags.from != "" || flags.replan {
				return p.updateRounds(command, flags, paths)
			}
			return p.search(command, solver.JobCollection, flags, paths)
		},
	}
	p.addSettingsFlag(command, &flags.inputFlags)
	p.addSearchFlags(command, &flags)
	p.addRoundsUpdateFlags(command, &flags)
	return command
}

// printLeft says what share of the work is done, and names the first tasks that are not. Those that
// no truck can do were named when the input was read.
func (p *Program) printLeft(plan *model.CollectionPlan) {
	if len(plan.Left) == 0 {
		return
	}
	share := model.Values{"count": len(plan.Left), "percent": percent(plan.Summary.ServedShare)}
	warnings := []model.Problem{{Message: model.Message{Code: "collect_share_served", Values: share}}}
	for _, left := range plan.Left {
		if left.Excluded == nil && len(warnings) <= shownUnserved {
			warnings = append(warnings, model.Problem{Message: left.Reason})
		}
	}
	p.printProblems(warnings)
}

// percent has one decimal, and is 100 only for the whole.
func percent(share float64) float64 { return float64(int(share*1000+1e-6)) / 10 }

// printCircuits gives a line to each round, if any is a zone's own.
func (p *Program) printCircuits(w io.Writer, rounds []model.Round) {
	if !slices.ContainsFunc(rounds, func(r model.Round) bool { return r.Zone != "" }) {
		return
	}
	for _, r := range rounds {
		var when []string
		for day := range strings.FieldsSeq(r.Days.String()) {
			name, week, alternates := strings.Cut(day, ":")
			if name = p.text("notice_day_"+name, nil); alternates {
				name = p.text("notice_in_week", model.Values{"days": name, "week": strings.ToUpper(week)})
			}
			when = append(when, name)
		}
		if len(r.Trips) > 0 && len(r.Trips[0].Stretches) > 0 {
			start := r.Trips[0].Stretches[0].Start
			when = append(when, start.String()[:len("07:00")]+"–"+((start + model.Clock(r.Totals.Seconds)) % (24 * 3600)).String()[:len("07:00")])
		}
		fmt.Fprintln(w, p.text("collect_circuit_line", model.Values{
			"zone": cmp.Or(r.ZoneName, r.Zone, p.text("collect_other_work", nil)), "truck": r.Truck, "when": strings.Join(when, " "),
			"km": r.Totals.Km, "tonnes": r.Totals.Tonnes,
		}))
	}
}

func (p *Program) roundsTotals(s model.CollectionSummary) (code string, values model.Values) {
	if code = "collect_totals"; s.Exact {
		code = "collect_totals_exact"
	}
	if s.Week != (model.WeekTotals{}) {
		code = "collect_totals_week"
	}
	return code, model.Values{
		"trucks": s.Trucks, "trips": s.Trips, "km": s.Km, "passing": percent(s.PassShare), "tonnes": s.Tonnes,
		"served": percent(s.ServedShare), "week_km": s.Week.Km, "week_tonnes": s.Week.Tonnes, "week_cost": p.money(s.Week.Cost),
	}
}
