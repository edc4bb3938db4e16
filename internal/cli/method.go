package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// addMethodFlag gives --method to a command that has its RunE. Only the solver knows the names for
// a job, so its refusal of an unknown one is turned into wrong usage here.
func (p *Program) addMethodFlag(command *cobra.Command, name *string) {
	example := cmp.Or(map[string]string{"collect": "ulusoy", "blocks": "boost"}[command.Name()], "savings")
	command.Flags().StringVar(name, "method", "", p.text("help_method", model.Values{"example": example}))
	run := command.RunE
	command.RunE = func(command *cobra.Command, arguments []string) error {
		err := run(command, arguments)
		var refused *solver.Error
		if errors.As(err, &refused) && slices.Contains([]string{"method_unknown", "method_has_no_options", "method_bad_sizes"}, refused.Problems[0].Code) {
			return p.misuse(refused.Problems[0].Code, refused.Problems[0].Values)
		}
		return err
	}
}

// printProof writes nothing for nil.
func (p *Program) printProof(w io.Writer, proof *model.Proof) {
	if proof == nil {
		return
	}
	if proof.Optimal || proof.Bound > 0 {
		fmt.Fprintln(w, p.text("cli_proof", model.Values{"objective": proof.Objective, "bound": proof.Bound, "gap": proof.GapPercent}))
	}
	for _, sentence := range proof.Claim {
		fmt.Fprintln(w, p.reader.Text(sentence))
	}
}

// lpFlags ask for the mixed-integer model in place of a search.
type lpFlags struct {
	file      output
	objective string
}

func (p *Program) addLPFlags(command *cobra.Command, flags *lpFlags) {
	command.Flags().StringVar((*string)(&flags.file), "lp", "", p.text("help_lp", nil))
	command.Flags().StringVar(&flags.objective, "lp-objective", string(solver.LPByLegs), p.text("help_lp_objective", nil))
	p.exclude(command, "lp", "method", "output", "from", "seconds", "iterations")
}

func (p *Program) vetLPFlags(command *cobra.Command, flags lpFlags) error {
	if flags.file == "" && (command.Flags().Changed("lp") || command.Flags().Changed("lp-objective")) {
		return p.misuse("cli_lp_needs_file", nil)
	}
	if objective := solver.LPObjective(flags.objective); flags.file != "" && objective != solver.LPByLegs && objective != solver.LPByStops {
		return p.misuse("lp_unknown_objective", model.Values{"name": flags.objective})
	}
	return nil
}

// writeLP writes one model to the file itself, and several beside it, each under its own ending.
func (p *Program) writeLP(session *solver.Session, flags lpFlags, inputs []string) error {
	files, err := session.ExportLP(solver.LPObjective(flags.objective))
	if err != nil {
		return err
	}
	if len(files) > 1 && flags.file.isStandard() {
		return p.misuse("cli_lp_needs_file", nil)
	}
	for _, file := range files {
		out := flags.file
		if len(files) > 1 {
			out = output(strings.TrimSuffix(string(out), ".lp") + strings.TrimPrefix(file.Name, "model"))
		}
		if err := p.vet(out, inputs); err != nil {
			return err
		}
		if err := p.write(out, file.Data); err != nil {
			return err
		}
		if !out.isStandard() {
			p.say("cli_lp_written", model.Values{"file": string(out)})
		}
	}
	return nil
}
