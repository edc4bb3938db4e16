package cli

import (
	"github.com/spf13/cobra"

	"example.com/schoolrun/internal/licences"
)

func (p *Program) licencesCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "licences",
		Aliases: []string{"licenses"},
		Short:   p.text("help_licences", nil),
		Args:    p.takes(0, 0),
		RunE:    func(*cobra.Command, []string) error { return p.write("", []byte(licences.Text)) },
	}
}
