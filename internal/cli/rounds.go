package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

func (p *Program) addRoundsUpdateFlags(command *cobra.Command, flags *searchFlags) {
	command.Flags().StringVar(&flags.from, "from", "", p.text("help_rounds_from", nil))
	command.Flags().BoolVar(&flags.replan, "replan", false, p.text("help_replan", nil))
	p.exclude(command, "from", "method")
}

// updateRounds is collect --from.
func (p *Program) updateRounds(command *cobra.Command, flags searchFlags, paths []string) error {
	if flags.from == "" {
		return p.misuse("cli_replan_needs_from", nil)
	}
	session, earlier, err := p.prepareUpdate(command, solver.JobCollection, flags, paths)
	if err != nil {
		return err
	}
	result, err := session.FitRounds(earlier.Rounds)
	if err != nil {
		return err
	}
	if flags.replan {
		flags.options.FromRounds = result.Rounds
		if result, err = p.searchShowingProgress(command, session, flags.options); err != nil {
			return err
		}
	} else {
		p.printTaskMoves(result.Moves)
		p.printUnmended(result)
	}
	if err := p.deliver(command, result, flags.out); err != nil {
		return err
	}
	return brokenRules(result)
}

func (p *Program) printTaskMoves(moves []model.TaskMove) {
	none := p.text("cli_rounds_no_truck", nil)
	for _, m := range moves {
		p.say("cli_rounds_moved", model.Values{
			"from": cmp.Or(m.From, none), "to": cmp.Or(m.To, none), "count": len(m.Tasks), "kg": m.Kg, "names": strings.Join(m.Names, ", "),
		})
	}
	if len(moves) == 0 {
		p.say("cli_rounds_none_moved", nil)
	}
}

func figuresOfRounds(session *solver.Session, result *solver.Result, name string) (compared, error) {
	side := compared{Plan: name, Faults: append([]model.Fault{}, result.Faults...), isRounds: true}
	_, err := ask(session, "round_figures", map[string]any{"plan": result.Rounds}, &side.Figures)
	if delete(side.Figures, "faults"); err == nil && result.Rounds.Summary.Week.Cost > 0 {
		side.Figures["cost_per_week"] = result.Rounds.Summary.Week.Cost
	}
	return side, err
}

func roundFigureRows(miles bool, first compared) []figureRow {
	unit, per := "km", 1.0
	if miles {
		unit, per = "mi", units.KmPerMile
	}
	cost := "cost"
	if first.Figures["week"] != nil {
		cost = "cost_per_week"
	}
	return []figureRow{
		{key: "trucks", per: 1}, {key: "trips", per: 1}, {key: cost, per: 1},
		{key: "km", label: "rounds_km", decimals: 1, unit: unit, per: per}, {key: "collect_km", decimals: 1, unit: unit, per: per},
		{key: "pass_share", decimals: 1, per: 0.01}, {key: "seconds", decimals: 1, per: 3600},
		{key: "longest_round_s", per: 60}, {key: "shortest_round_s", per: 60}, {key: "tonnes", decimals: 1, per: 1},
		{key: "served_share", decimals: 2, per: 0.01}, {key: "left", per: 1}, {key: "broken_rules", per: 1},
	}
}

// fairOptions begins every side of a what-if from the same plan or rounds.
func (p *Program) fairOptions(session *solver.Session, given *solver.Result, flags whatIfFlags) (solver.Options, error) {
	const leastIterations, iterationsPerTask = 2000, 50
	if given.Rounds == nil {
		return session.FairOptions(given.Plan)
	} else if flags.aims {
		return solver.Options{}, p.misuse("cli_rounds_have_no_aims", nil)
	}
	return solver.Options{FromRounds: given.Rounds, Iterations: max(leastIterations, iterationsPerTask*int64(given.Rounds.Summary.Served))}, nil
}
