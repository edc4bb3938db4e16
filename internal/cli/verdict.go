package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// shownUnserved bounds the warnings about single pupils. The plan itself lists them all.
const shownUnserved = 10

func (p *Program) printUnserved(result *solver.Result) {
	if result.Rounds != nil {
		p.printLeft(result.Rounds)
	}
	if result.Plan == nil {
		return
	}
	var warnings []model.Problem
	warn := func(code string, values model.Values) {
		warnings = append(warnings, model.Problem{Message: model.Message{Code: code, Values: values}})
	}
	for index, unserved := range result.Plan.Unserved {
		if index == shownUnserved {
			warn("cli_more_unserved", model.Values{"count": len(result.Plan.Unserved) - index})
			break
		}
		warn("cli_unserved", model.Values{"pupil": unserved.Pupil, "reason": p.reader.Text(unserved.Reason)})
	}
	var vehicles []string
	for _, unserved := range result.Plan.Unserved {
		if names, _ := unserved.Reason.Values["vehicles"].(string); unserved.Reason.Code == "unserved_track_closed" {
			vehicles = append(vehicles, strings.Split(names, ", ")...)
		}
	}
	if slices.Sort(vehicles); vehicles != nil {
		warn("cli_open_tracks", model.Values{"vehicles": strings.Join(slices.Compact(vehicles), ",")})
	}
	p.printProblems(warnings)
}

// printVerdict writes each broken rule on a line, then the totals.
func (p *Program) printVerdict(w io.Writer, result *solver.Result) {
	for _, fault := range result.Faults {
		text := p.reader.Text(fault.Message)
		if day, is := fault.Values["on"].(string); is {
			text = p.text("cli_on_day", model.Values{"day": strings.Replace(day, ":", " week=", 1), "text": text})
		}
		fmt.Fprintln(w, text)
	}
	code, totals := "cli_solution_totals", model.Values{"cost": result.Cost}
	if result.Plan != nil {
		summary := result.Plan.Summary
		code = "cli_plan_totals"
		totals["buses"], totals["runs"], totals["km"] = summary.Buses, summary.Runs, summary.Km
		totals["served"], totals["unserved"] = summary.Served, summary.Unserved
	}
	if result.Rounds != nil {
		p.printCircuits(w, result.Rounds.Rounds)
		code, totals = p.roundsTotals(result.Rounds.Summary)
	}
	if result.Plan != nil || result.Rounds != nil {
		totals["cost"] = p.money(result.Cost)
	}
	fmt.Fprintln(w, p.text(code, totals))
	if result.Plan != nil && result.Plan.Summary.Served == 0 && result.Plan.Summary.Unserved > 0 {
		fmt.Fprintln(w, p.text("plan_serves_nobody", nil))
	} else if len(result.Faults) == 0 {
		fmt.Fprintln(w, p.text("cli_no_faults", nil))
	}
	p.printProof(w, result.Proof)
}

func brokenRules(result *solver.Result) error {
	if len(result.Faults) == 0 {
		return nil
	}
	return failure("", "cli_faults", model.Values{"count": len(result.Faults)})
}
