// Package cli is the command line: it reads files, calls package solver and writes what comes back.
// Results go to standard output or -o; progress, warnings and errors go to standard error.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/internal/site"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// The exit statuses.
const (
	statusDone     = 0
	statusBadInput = 1
	statusUsage    = 2
)

// Program is the command line and its surroundings.
type Program struct {
	// Stdin may be nil. If it is a terminal, passphrases are asked for on it.
	Stdin          *os.File
	Stdout, Stderr io.Writer
	Getenv         func(string) string
	// Site gives the site to serve. It calls compiling first if that will take a while.
	Site func(ctx context.Context, compiling func()) (*site.Site, error)

	reader catalogue.Reader
	// session is the last that was opened, whose currency amounts are in.
	session *solver.Session
	// givenCurrency is for the roster, which has no session.
	givenCurrency string
	// schoolDays is the length of the year in the last project that was read, or 0.
	schoolDays int
	keys       keyring
}

// Run runs one command and gives its exit status. Cancelling the context ends a search, keeping its
// best result, or ends the server.
func (p Program) Run(ctx context.Context, arguments []string) int {
	p.reader = p.chooseReader(arguments)
	root := p.rootCommand()
	root.SetArgs(append([]string{}, arguments...))
	command, err := root.ExecuteContextC(ctx)
	var refused *solver.Error
	switch {
	case err == nil:
		return statusDone
	case errors.As(err, &refused):
		p.printProblems(refused.Problems)
		return statusBadInput
	default:
		p.say("cli_error", model.Values{"text": err.Error()})
		p.say("cli_see_help", model.Values{"command": command.CommandPath()})
		return statusUsage
	}
}

func (p *Program) rootCommand() *cobra.Command {
	root := p.serveCommand()
	root.Use, root.Short, root.Version = "schoolrun", p.text("help_root", nil), version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.Args, root.SuggestionsMinimumDistance = p.unknownCommand, 2
	root.SetFlagErrorFunc(p.flagError)
	root.CompletionOptions.HiddenDefaultCmd = true
	root.SetOut(p.Stdout)
	root.SetErr(p.Stderr)
	root.PersistentFlags().String("lang", "", p.text("help_lang", nil))
	root.SetGlobalNormalizationFunc(languageAsLang)
	root.AddCommand(p.planCommand(), p.checkCommand(), p.inspectCommand(), p.solveCommand(), p.blocksCommand(), p.bellsCommand(), p.collectCommand())
	root.AddCommand(p.compareCommand(), p.handoutsCommand(), p.exportCommand(), p.reportCommand(), p.rosterCommand(), p.rolloverCommand(), p.lockCommand(), p.unlockCommand())
	root.AddCommand(p.learnCommand())
	for _, readsProjects := range root.Commands() {
		p.addPassphraseFlag(readsProjects)
		p.addCustomsFlags(readsProjects)
	}
	root.AddCommand(p.serveCommand(), p.templateCommand(), p.demoCommand(), p.licencesCommand())
	p.translateHelp(root)
	return root
}

func version() string {
	if info, known := debug.ReadBuildInfo(); known && info.Main.Version != "" {
		return strings.Trim(info.Main.Version, "()")
	}
	return "devel"
}

func (p *Program) text(code string, values model.Values) string {
	return p.reader.Text(model.Message{Code: code, Values: values})
}

// say writes a line to standard error.
func (p *Program) say(code string, values model.Values) {
	fmt.Fprintln(p.Stderr, p.text(code, values))
}

func (p *Program) printProblems(problems []model.Problem) {
	for _, problem := range problems {
		code := "cli_warning"
		if problem.Fatal {
			code = "cli_error"
		}
		p.say(code, model.Values{"text": p.reader.Problem(problem)})
	}
}

// failure is an error that ends the program with the status for bad input.
func failure(file, code string, values model.Values) error {
	return &solver.Error{Problems: []model.Problem{{
		Source: model.Source{File: file}, Message: model.Message{Code: code, Values: values}, Fatal: true,
	}}}
}

// misuse is an error that ends the program with the status for wrong usage, as cobra's own do.
func (p *Program) misuse(code string, values model.Values) error {
	return errors.New(p.text(code, values))
}
