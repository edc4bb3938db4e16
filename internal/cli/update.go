package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// update is plan --from. The fitted plan is written before the search for a saving begins, so
// interrupting that search loses nothing.
func (p *Program) update(command *cobra.Command, flags searchFlags, paths []string) error {
	session, err := p.prepare(command, solver.JobSchool, flags, paths)
	if err != nil {
		return err
	}
	file, err := p.readPlan(flags.from)
	if err != nil {
		return err
	}
	// A plan file may be updated in place, but not a table of routes, which holds what a plan does not.
	if jobOf(file) != solver.JobSchool {
		if err := p.vet(flags.out, []string{flags.from}); err != nil {
			return err
		}
	}
	earlier, err := session.Check(file)
	if err != nil {
		return err
	}
	p.printProblems(earlier.Warnings)
	result, err := session.Fit(earlier.Plan)
	if err != nil {
		return err
	}
	flags.options.From = result.Plan
	if flags.replan {
		if result, err = p.searchShowingProgress(command, session, flags.options); err != nil {
			return err
		}
	} else {
		p.printChanges(result.Changes)
		for _, left := range result.Left {
			p.say("cli_left", model.Values{"fault": catalogue.Text(p.language, left.Fault.Message), "why": catalogue.Text(p.language, left.Why)})
		}
	}
	if err := p.deliver(command, result, flags.out); err != nil {
		return err
	}
	if !flags.replan {
		anew, err := p.searchShowingProgress(command, session, flags.options)
		if err != nil {
			return err
		}
		p.printSaving(anew.SavingOn(result.Plan))
	}
	return brokenRules(result)
}

func (p *Program) printChanges(changes []model.JourneyChange) {
	describe := func(seat *model.Seat) string {
		if seat == nil {
			return p.text("cli_no_seat", nil)
		}
		minute := seat.Time.String()[:len("00:00")]
		return p.text("cli_seat", model.Values{"stop": cmp.Or(seat.Name, seat.Place), "time": minute, "bus": seat.Bus})
	}
	for _, change := range changes {
		code := "cli_journey_morning"
		if change.Journey == model.Afternoon {
			code = "cli_journey_afternoon"
		}
		p.say(code, model.Values{"pupil": change.Pupil, "before": describe(change.Before), "after": describe(change.After)})
	}
	if len(changes) == 0 {
		p.say("cli_no_journey_changes", nil)
	}
}

func (p *Program) printSaving(s solver.Saving) {
	if s.Cost <= 0 && s.Served <= 0 {
		p.say("cli_replan_saves_nothing", nil)
		return
	}
	p.say("cli_replan_saves", model.Values{"buses": s.Buses, "km": s.Km, "cost": s.Cost, "served": s.Served, "moved": s.Moved})
}
