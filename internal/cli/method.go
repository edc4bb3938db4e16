package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// addMethodFlag gives --method to a command that has its RunE. Only the solver knows the names for
// a job, so its refusal of an unknown one is turned into wrong usage here.
func (p *Program) addMethodFlag(command *cobra.Command, name *string) {
	command.Flags().StringVar(name, "method", "", p.text("help_method", nil))
	run := command.RunE
	command.RunE = func(command *cobra.Command, arguments []string) error {
		err := run(command, arguments)
		var refused *solver.Error
		if errors.As(err, &refused) && refused.Problems[0].Code == "method_unknown" {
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
	fmt.Fprintln(w, p.text("cli_proof", model.Values{"objective": proof.Objective, "bound": proof.Bound, "gap": proof.GapPercent}))
	for _, sentence := range proof.Claim {
		fmt.Fprintln(w, catalogue.Text(p.language, sentence))
	}
}
