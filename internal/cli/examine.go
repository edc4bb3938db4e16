package cli

import (
	"bytes"
	"encoding/json"

	"github.com/spf13/cobra"
)

func (p *Program) checkCommand() *cobra.Command {
	var fleet rosterFlags
	command := p.examiningCommand("check PLAN FILE...", "help_check", func(command *cobra.Command, flags inputFlags, paths []string) ([]byte, error) {
		if roster := readRoster(paths[0]); roster != nil {
			fleet.inputFlags = flags
			return p.checkRoster(command, roster, fleet, paths[1:])
		}
		if given := command.Flags().Changed; given("fleet") || given("out") || given("pin") {
			return nil, failure(paths[0], "roster_not_a_roster", nil)
		}
		return p.check(command, flags, paths)
	})
	p.addFleetFlags(command, &fleet)
	return command
}

func (p *Program) inspectCommand() *cobra.Command {
	return p.examiningCommand("inspect FILE...", "help_inspect", p.inspect)
}

// examination gives a report, which is written even if it also gives an error.
type examination func(command *cobra.Command, flags inputFlags, paths []string) ([]byte, error)

func (p *Program) examiningCommand(use, help string, examine examination) *cobra.Command {
	var flags inputFlags
	var out output
	command := &cobra.Command{
		Use:   use,
		Short: p.text(help, nil),
		Args:  p.takes(1, noLimit),
		RunE: func(command *cobra.Command, paths []string) error {
			if err := p.vet(out, paths); err != nil {
				return err
			}
			report, verdict := examine(command, flags, paths)
			if report != nil {
				if err := p.write(out, report); err != nil {
					return err
				}
			}
			return verdict
		},
	}
	p.addSettingsFlag(command, &flags)
	p.addInstanceFlags(command, &flags)
	p.addOutputFlag(command, &out)
	return command
}

func (p *Program) check(command *cobra.Command, flags inputFlags, paths []string) ([]byte, error) {
	session, plan, err := p.openWithPlan(command, flags, paths)
	if err != nil {
		return nil, err
	}
	result, err := session.Check(plan)
	if err != nil {
		return nil, err
	}
	p.printProblems(result.Warnings)
	p.printUnserved(result)
	var report bytes.Buffer
	p.printVerdict(&report, result)
	p.printReview(&report, result.Review)
	return report.Bytes(), brokenRules(result)
}

func (p *Program) inspect(command *cobra.Command, flags inputFlags, paths []string) ([]byte, error) {
	session, err := p.open(command, "", flags, paths)
	if err != nil {
		return nil, err
	}
	request, _ := json.Marshal(map[string]string{"language": p.reader.Language})
	reply, err := session.Handle("inspect", request, nil)
	if err != nil {
		return nil, err
	}
	var report bytes.Buffer
	// The reply is JSON, so indenting cannot fail.
	_ = json.Indent(&report, append(reply.Body, '\n'), "", "  ")
	_, err = session.Validate()
	return report.Bytes(), err
}
