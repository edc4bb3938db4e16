package cli

import (
	"fmt"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// shownCloseness has the points between families changed and money saved. 0 stands for --replan.
var shownCloseness = []float64{4, 1, 0.25, 0}

// otherPointsDivisor gives each point that is not written its part of the budget.
const otherPointsDivisor = 3

// toTell is the reply to the request "families_to_tell".
type toTell struct {
	Changes           []model.JourneyChange
	Reseated, Retimed int
}

// improvement is plan --from --improve.
type improvement struct {
	*Program
	command *cobra.Command
	session *solver.Session
	// known is the plan that families know, and fitted the same with the changes fitted in.
	known, fitted *model.Plan
}

func (m improvement) run(flags searchFlags) error {
	result, err := m.search(flags.options)
	if err != nil {
		return err
	}
	told, err := m.familiesToTell(result.Plan)
	if err != nil {
		return err
	}
	m.printChanges(told.Changes)
	if err := m.deliver(m.command, result, flags.out); err != nil {
		return err
	}
	m.say("cli_improve_families", model.Values{"reseated": told.Reseated, "retimed": told.Retimed})
	m.printGain("cli_improve", result, m.fitted)
	if err := m.printPoints(flags.options, result); err != nil {
		return err
	}
	return brokenRules(result)
}

func (m improvement) search(options solver.Options) (*solver.Result, error) {
	if options.From = m.fitted; options.Closeness > 0 {
		options.Near = m.known
	}
	return m.searchShowingProgress(m.command, m.session, options)
}

func (m improvement) familiesToTell(plan *model.Plan) (told toTell, err error) {
	_, err = ask(m.session, "families_to_tell", map[string]any{"published": m.known, "plan": plan}, &told)
	return told, err
}

// point is a line of the table: a plan, and the flags that give it.
type point struct {
	flags string
	plan  *model.Plan
	saved float64
}

// points searches briefly at each other closeness. An interruption leaves out those that it cut short.
func (m improvement) points(options solver.Options, written *solver.Result) ([]point, error) {
	all := append([]float64{options.Closeness}, shownCloseness...)
	slices.Sort(all)
	points := []point{{flags: m.text("cli_point_fitted", nil), plan: m.fitted}}
	for _, closeness := range slices.Backward(slices.Compact(all)) {
		flags, result := "--replan", written
		if closeness > 0 {
			flags = fmt.Sprint("--improve --closeness ", closeness)
		}
		if closeness == options.Closeness {
			flags = m.text("cli_point_written", model.Values{"flags": flags})
		} else {
			var err error
			if result, err = m.searchBriefly(options, closeness); err != nil {
				return nil, err
			}
		}
		if result != nil {
			points = append(points, point{flags, result.Plan, result.SavingOn(m.fitted).Cost})
		}
	}
	return points, nil
}

// searchBriefly gives nil once the user has interrupted.
func (m improvement) searchBriefly(options solver.Options, closeness float64) (*solver.Result, error) {
	if m.command.Context().Err() != nil {
		return nil, nil
	}
	options.Closeness, options.Seconds = closeness, options.Seconds/otherPointsDivisor
	options.Iterations = (options.Iterations + otherPointsDivisor - 1) / otherPointsDivisor
	result, err := m.search(options)
	if m.command.Context().Err() != nil {
		return nil, err
	}
	return result, err
}

func (m improvement) printPoints(options solver.Options, written *solver.Result) error {
	if m.command.Context().Err() != nil {
		return nil
	}
	m.say("cli_points_begin", nil)
	points, err := m.points(options, written)
	if err != nil {
		return err
	}
	width := 0
	for _, point := range points {
		width = max(width, len(point.flags))
	}
	table := tabwriter.NewWriter(m.Stderr, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, heading := range []string{"reseated", "retimed", "buses", "unserved", "saved"} {
		fmt.Fprint(table, "\t", m.text("figure_"+heading, nil))
	}
	fmt.Fprintln(table, "\t")
	for _, point := range points {
		told, err := m.familiesToTell(point.plan)
		if err != nil {
			return err
		}
		totals := point.plan.Summary
		fmt.Fprintf(table, "%-*s\t%d\t%d\t%d\t%d\t%s\t\n", width, point.flags, told.Reseated, told.Retimed, totals.Buses, totals.Unserved, m.number(point.saved, 2))
	}
	// As with all that goes to standard error, a failure has nowhere to be told.
	_ = table.Flush()
	return nil
}
