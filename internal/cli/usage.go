package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/schoolrun/solver/model"
)

// This file words wrong usage. Cobra's own words for it are a programmer's, and only in English.

// noLimit is for a command that takes any number of files.
const noLimit = -1

// takes accepts from least to most arguments, which must be among the command's ValidArgs if it has any.
func (p *Program) takes(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, arguments []string) error {
		form := command.Root().Name() + " " + command.Use
		if len(arguments) < least {
			return p.misuse("cli_too_few_arguments", model.Values{"form": form})
		}
		for i, argument := range arguments {
			if i == most || command.ValidArgs != nil && !slices.Contains(command.ValidArgs, argument) {
				return p.misuse("cli_unexpected_argument", model.Values{"text": argument, "form": form})
			}
		}
		return nil
	}
}

// unknownCommand refuses any argument of the root, and suggests the commands that are spelt much like it.
func (p *Program) unknownCommand(root *cobra.Command, arguments []string) error {
	if len(arguments) == 0 {
		return nil
	}
	if near := root.SuggestionsFor(arguments[0]); len(near) > 0 {
		return p.misuse("cli_mistyped_command", model.Values{"text": arguments[0], "near": strings.Join(near, ", ")})
	}
	return p.misuse("cli_unknown_command", model.Values{"text": arguments[0]})
}

func (p *Program) flagError(command *cobra.Command, err error) error {
	// After a mistyped command, its flags are unknown too.
	if before := command.Flags().Args(); !command.HasParent() && len(before) > 0 {
		return p.unknownCommand(command, before)
	}
	if unknown, is := errors.AsType[*pflag.NotExistError](err); is {
		dashes := "--"
		if unknown.GetSpecifiedShortnames() != "" {
			dashes = "-"
		}
		return p.misuse("cli_unknown_flag", model.Values{"flag": dashes + unknown.GetSpecifiedName()})
	}
	if bare, is := errors.AsType[*pflag.ValueRequiredError](err); is {
		return p.misuse("cli_flag_needs_value", model.Values{"flag": bare.GetFlag().Name})
	}
	if invalid, is := errors.AsType[*pflag.InvalidValueError](err); is {
		values := model.Values{"flag": invalid.GetFlag().Name, "text": invalid.GetValue()}
		switch invalid.GetFlag().Value.Type() {
		case "float64":
			return p.misuse("cli_flag_needs_number", values)
		case "int", "int64", "uint64":
			return p.misuse("cli_flag_needs_whole_number", values)
		}
	}
	return err
}

// exclude makes it wrong usage to give a flag together with any of the others.
func (p *Program) exclude(command *cobra.Command, flag string, others ...string) {
	earlier := command.PreRunE
	command.PreRunE = func(command *cobra.Command, arguments []string) error {
		given := command.Flags().Changed
		if i := slices.IndexFunc(others, given); i >= 0 && given(flag) {
			return p.misuse("cli_flags_exclude", model.Values{"flag": flag, "other": others[i]})
		}
		if earlier == nil {
			return nil
		}
		return earlier(command, arguments)
	}
}
