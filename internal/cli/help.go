package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver/model"
)

// translateHelp puts the words that cobra adds to the help into the user's language. The root must
// have all its commands.
func (p *Program) translateHelp(root *cobra.Command) {
	root.PersistentFlags().BoolP("help", "h", false, p.text("usage_help_flag", nil))
	root.Flags().BoolP("version", "v", false, p.text("usage_version_flag", nil))
	root.InitDefaultHelpCmd()
	for _, command := range root.Commands() {
		if command.Name() == "help" {
			command.Short, command.Long = p.text("usage_help_command", nil), ""
		}
	}
	pairs := []string{
		`Use "{{.CommandPath}} [command] --help" for more information about a command.`,
		p.text("usage_more", model.Values{"command": "{{.CommandPath}} " + p.text("usage_command_word", nil)}),
	}
	for _, word := range [][2]string{
		{"Usage:", "usage_usage"}, {"Aliases:", "usage_aliases"}, {"Examples:", "usage_examples"}, {"Available Commands:", "usage_commands"},
		{"Global Flags:", "usage_global_flags"}, {"Flags:", "usage_flags"}, {"[command]", "usage_command_word"},
	} {
		pairs = append(pairs, word[0], p.text(word[1], nil))
	}
	root.SetUsageTemplate(strings.NewReplacer(pairs...).Replace(root.UsageTemplate()))

	// These two are not in the template, but in what fills it.
	filled := strings.NewReplacer("[flags]", p.text("usage_flags_word", nil), "(default ", "("+p.text("usage_default", nil)+" ")
	writeHelp := root.HelpFunc()
	root.SetHelpFunc(func(command *cobra.Command, arguments []string) {
		var help strings.Builder
		command.SetOut(&help)
		writeHelp(command, arguments)
		command.SetOut(p.Stdout)
		// Nothing can be done about help that cannot be written.
		_, _ = filled.WriteString(p.Stdout, help.String())
	})
}
