package cli

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// whatIfFlags make compare search from one plan under several sets of rules.
type whatIfFlags struct {
	aims    bool
	changes []string
	options solver.Options
	plans   string
}

func (f whatIfFlags) isAsked() bool { return f.aims || len(f.changes) > 0 }

func (p *Program) addWhatIfFlags(command *cobra.Command, flags *whatIfFlags) {
	set := command.Flags()
	set.BoolVar(&flags.aims, "aims", false, p.text("help_aims", nil))
	set.StringArrayVar(&flags.changes, "what-if", nil, p.text("help_what_if", nil))
	set.Int64Var(&flags.options.Iterations, "iterations", 0, p.text("help_what_if_iterations", nil))
	set.Uint64Var(&flags.options.Seed, "seed", 1, p.text("help_seed", nil))
	set.IntVar(&flags.options.Workers, "workers", 1, p.text("help_what_if_workers", nil))
	set.StringVar(&flags.plans, "plans", "", p.text("help_what_if_plans", nil))
	p.exclude(command, "aims", "what-if")
}

func (p *Program) vetWhatIf(command *cobra.Command, flags whatIfFlags) error {
	own := []string{"iterations", "seed", "workers", "plans"}
	if i := slices.IndexFunc(own, command.Flags().Changed); i >= 0 && !flags.isAsked() {
		return p.misuse("cli_needs_what_if", model.Values{"flag": own[i]})
	}
	if err := p.vetOptions(command, flags.options); err != nil || flags.plans == "" {
		return err
	}
	return vetFolder(flags.plans)
}

// ruleSet is one side of a what-if. The stem names its plan's file.
type ruleSet struct {
	title, stem string
	settings    map[string]string
}

func (p *Program) ruleSets(flags whatIfFlags) (sets []ruleSet, err error) {
	if flags.aims {
		for _, aim := range []string{model.AimCheapest, model.AimDependable, model.AimShortestRides} {
			sets = append(sets, ruleSet{aim, aim, map[string]string{"aim": aim}})
		}
		return sets, nil
	}
	changed, err := p.parseSettings("what-if", flags.changes)
	return []ruleSet{{p.text("figure_same_rules", nil), "same-rules", nil}, {strings.Join(flags.changes, " "), "what-if", changed}}, err
}

// whatIf searches from PLAN once for each set of rules, and judges each outcome by its own.
func (p *Program) whatIf(command *cobra.Command, flags compareFlags, paths []string) ([]compared, error) {
	sets, err := p.ruleSets(flags.whatIf)
	if err != nil {
		return nil, err
	}
	session, given, err := p.judged(command, flags.inputFlags, paths)
	if err != nil {
		return nil, err
	}
	options, err := p.fairOptions(session, given, flags.whatIf)
	if err != nil {
		return nil, err
	}
	asked := flags.whatIf.options
	options.Iterations, options.Seed, options.Workers = cmp.Or(asked.Iterations, options.Iterations), asked.Seed, asked.Workers
	// A mistyped rule is refused before any search.
	sessions := make([]*solver.Session, len(sets))
	for i, set := range sets {
		sessions[i] = session.With(set.settings)
		if _, err := sessions[i].Validate(); err != nil {
			return nil, err
		}
	}
	sides := make([]compared, len(sets))
	for i, set := range sets {
		p.say("cli_what_if_side", model.Values{"rules": set.title, "plan": paths[0], "iterations": options.Iterations})
		result, err := p.searchShowingProgress(command, sessions[i], options)
		if err != nil {
			return nil, err
		}
		if command.Context().Err() != nil {
			return nil, failure("", "cli_what_if_interrupted", nil)
		}
		if sides[i], err = figuresOf(sessions[i], result, set.title, cmp.Or(flags.schoolDays, p.schoolDays)); err != nil {
			return nil, err
		}
		if folder := flags.whatIf.plans; folder != "" {
			if err := p.writeInFolder(folder, set.stem, result, paths); err != nil {
				return nil, err
			}
		}
	}
	return sides, nil
}

// writeInFolder writes a plan as GeoJSON, in a folder that need not exist.
func (p *Program) writeInFolder(folder, stem string, result *solver.Result, inputs []string) error {
	if err := output(folder).refusal(os.MkdirAll(folder, 0o755)); err != nil {
		return err
	}
	out := output(filepath.Join(folder, stem+".geojson"))
	if err := p.vet(out, inputs); err != nil {
		return err
	}
	file, err := result.Export(p.reader.Language)
	if err != nil {
		return err
	}
	return p.write(out, file.Data)
}
