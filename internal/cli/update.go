package cli

import (
	"cmp"
	"math"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

func (p *Program) addUpdateFlags(command *cobra.Command, flags *searchFlags) {
	set := command.Flags()
	set.StringVar(&flags.from, "from", "", p.text("help_from", nil))
	set.BoolVar(&flags.replan, "replan", false, p.text("help_replan", nil))
	set.BoolVar(&flags.improve, "improve", false, p.text("help_improve", nil))
	set.Float64Var(&flags.options.Closeness, "closeness", 1, p.text("help_closeness", nil))
	p.exclude(command, "from", "method")
	p.exclude(command, "improve", "replan")
}

func (p *Program) vetUpdateFlags(command *cobra.Command, flags searchFlags) error {
	switch closeness := flags.options.Closeness; {
	case flags.replan && flags.from == "":
		return p.misuse("cli_replan_needs_from", nil)
	case flags.improve && flags.from == "":
		return p.misuse("cli_improve_needs_from", nil)
	case command.Flags().Changed("closeness") && !flags.improve:
		return p.misuse("cli_closeness_needs_improve", nil)
	case closeness > 0 && closeness <= solver.MostCloseness:
		return nil
	}
	return p.misuse("bad_closeness", model.Values{"most": solver.MostCloseness})
}

// update is plan --from. The fitted plan is written before the search for a saving begins, so
// interrupting that search loses nothing.
func (p *Program) update(command *cobra.Command, flags searchFlags, paths []string) error {
	session, earlier, err := p.prepareUpdate(command, solver.JobSchool, flags, paths)
	if err != nil {
		return err
	}
	result, err := session.Fit(earlier.Plan)
	if err != nil {
		return err
	}
	if flags.improve {
		return improvement{p, command, session, earlier.Plan, result.Plan}.run(flags)
	}
	flags.options.From = result.Plan
	if flags.replan {
		if result, err = p.searchShowingProgress(command, session, flags.options); err != nil {
			return err
		}
	} else {
		p.printChanges(append(earlier.Changes, result.Changes...))
		p.printUnmended(result)
	}
	if err := p.deliver(command, result, flags.out); err != nil {
		return err
	}
	if !flags.replan {
		anew, err := p.searchShowingProgress(command, session, flags.options)
		if err != nil {
			return err
		}
		if isOther := p.printGain("cli_replan", anew, result.Plan); isOther {
			p.say("cli_try_improve", nil)
		}
	}
	return brokenRules(result)
}

// prepareUpdate is prepare, and also gives the verdict on the plan that --from names.
func (p *Program) prepareUpdate(command *cobra.Command, job solver.Job, flags searchFlags, paths []string) (*solver.Session, *solver.Result, error) {
	session, err := p.prepare(command, job, flags, paths)
	if err != nil {
		return nil, nil, err
	}
	file, err := p.readPlan(flags.from)
	if err != nil {
		return nil, nil, err
	}
	// A plan file may be updated in place, but not a table of routes, which holds what a plan does not.
	if jobOf(file) != job {
		if err := p.vet(flags.out, []string{flags.from}); err != nil {
			return nil, nil, err
		}
	}
	earlier, err := session.Check(file)
	if err != nil {
		return nil, nil, err
	}
	p.printProblems(earlier.Warnings)
	return session, earlier, nil
}

func (p *Program) printUnmended(result *solver.Result) {
	for _, left := range result.Left {
		p.say("cli_left", model.Values{"fault": p.reader.Text(left.Fault.Message), "why": p.reader.Text(left.Why)})
	}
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

// printGain says what a search gains on the plan that it began from, in the texts whose codes have the prefix,
// and reports whether it found another. That may well be dearer, as it may have margins or serve more.
func (p *Program) printGain(prefix string, found *solver.Result, from *model.Plan) (isOther bool) {
	s := found.SavingOn(from)
	values := model.Values{
		"buses": s.Buses, "km": s.Km, "cost": p.money(math.Abs(s.Cost)), "served": s.Served, "moved": s.Moved,
		"before": from.Summary.Buses, "after": found.Plan.Summary.Buses,
	}
	switch {
	case s == solver.Saving{}:
		p.say(prefix+"_saves_nothing", nil)
		return false
	case s.Cost > 0 && s.Buses >= 0 && s.Km >= 0:
		p.say(prefix+"_saves", values)
	case s.Cost > 0:
		p.say(prefix+"_costs_less", values)
	default:
		p.say(prefix+"_costs_more", values)
		if aim := found.Plan.Aim; aim != "" && aim != model.AimCheapest {
			p.say("cli_dearer_for_aim", model.Values{"aim": aim})
		}
	}
	return true
}
