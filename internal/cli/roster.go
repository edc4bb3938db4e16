package cli

import (
	"cmp"
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

type rosterFlags struct {
	fleetFlags
	load                 string
	out, pins            []string
	example              bool
	to, closed, reopened output
}

func (p *Program) rosterCommand() *cobra.Command {
	var flags rosterFlags
	command := &cobra.Command{
		Use:   "roster FILE...",
		Short: p.text("help_roster", nil),
		Example: "  schoolrun roster --example -o fleet.xlsx\n" +
			"  schoolrun roster vehicles.csv areas.csv --set max_reserve=3 --set max_hours_on_end=12\n" +
			"  schoolrun roster fleet.xlsx --date 2027-01-04 --out T103 -o today.xlsx --close fleet.xlsx\n" +
			"  schoolrun roster rounds.geojson streets.geojson zones.geojson --fleet crews.csv -o roster.json",
		Args: func(command *cobra.Command, paths []string) error {
			if flags.example {
				return p.takes(0, 0)(command, paths)
			}
			return p.takes(1, noLimit)(command, paths)
		},
		RunE: func(command *cobra.Command, paths []string) error {
			if flags.example {
				return p.rosterExample(flags.to)
			}
			return p.roster(command, flags, paths)
		},
	}
	set := command.Flags()
	set.StringArrayVar(&flags.settings, "set", nil, p.text("help_roster_set", model.Values{"names": rosterLimits}))
	p.addFleetFlags(command, &flags)
	set.StringVar(&flags.date, "date", "", p.text("help_roster_date", nil))
	set.IntVar(&flags.shift, "shift", 0, p.text("help_roster_shift", nil))
	set.StringVar((*string)(&flags.closed), "close", "", p.text("help_roster_close", nil))
	set.StringVar((*string)(&flags.reopened), "reopen", "", p.text("help_roster_reopen", nil))
	set.StringVar(&flags.load, "load", "mean", p.text("help_roster_load", nil))
	set.BoolVar(&flags.example, "example", false, p.text("help_roster_example", nil))
	p.addOutputFlag(command, &flags.to)
	p.exclude(command, "example", "close", "reopen")
	p.exclude(command, "close", "reopen")
	return command
}

// fleetDay is the body of the roster's requests. Its tables pass through unread.
type fleetDay map[string]any

// ask sends the day with more members, and decodes the reply's body into any that is given.
func (d fleetDay) ask(request string, more fleetDay, attachment []byte, into any) (solver.Reply, error) {
	whole := maps.Clone(d)
	maps.Copy(whole, more)
	// All of it came from JSON, or is text.
	body, _ := json.Marshal(whole)
	reply, err := new(solver.Session).Handle(request, body, attachment)
	if err == nil && into != nil {
		err = json.Unmarshal(reply.Body, into)
	}
	return reply, err
}

func (o output) extension() string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(string(o)), "."))
}

// export gives a workbook if the output is named as one, and else CSV.
func (d fleetDay) export(content string, out output, workbook []byte) ([]byte, error) {
	format := "csv"
	if out.extension() == "xlsx" {
		format = "xlsx"
	}
	reply, err := d.ask("export_roster", fleetDay{"content": content, "format": format}, workbook, nil)
	return reply.Attachment, err
}

func (p *Program) rosterExample(out output) error {
	data, err := p.exampleFleet(out)
	if err != nil {
		return err
	}
	return p.writeForm(out, data)
}

// exampleFleet gives the example in the format that the output is named for.
func (p *Program) exampleFleet(out output) ([]byte, error) {
	day := fleetDay{"language": p.reader.Language}
	if _, err := day.ask("roster_tables", fleetDay{"example": true}, nil, &day); err != nil {
		return nil, err
	}
	return day.export("tables", out, nil)
}

func (p *Program) roster(command *cobra.Command, flags rosterFlags, paths []string) error {
	kept := cmp.Or(flags.closed, flags.reopened)
	if !slices.Contains([]string{"low", "mean", "high"}, flags.load) {
		return p.misuse("roster_unknown_load", model.Values{"value": flags.load})
	}
	if kept != "" && (kept.isStandard() || kept.is(flags.to)) {
		return p.misuse("roster_close_needs_file", nil)
	}
	in, err := p.readFleet(command, flags.fleetFlags, paths)
	if err != nil {
		return err
	}
	day, log := in.day, in.logOutput(kept)
	day["load"], day["miles"] = flags.load, p.reader.Miles
	// Closing may replace the table of vehicles and the log, and no other input.
	if err := cmp.Or(p.vet(kept, in.pathsBut("vehicles")), p.vet(log, in.pathsBut("log")), p.vet(flags.to, in.pathsBut(""))); err != nil {
		return err
	}
	if log != "" && log.is(flags.to) {
		return p.misuse("roster_close_needs_file", nil)
	}
	if flags.reopened != "" {
		if _, err := day.ask("reopen_roster", nil, nil, &day); err != nil {
			return err
		}
	}
	if err := p.amend(day, flags); err != nil {
		return err
	}
	// A day that cannot be closed is refused before anything is written.
	after := maps.Clone(day)
	if flags.closed != "" {
		if _, err := day.ask("close_roster", nil, nil, &after); err != nil {
			return err
		}
	}
	if err := p.writeRoster(day, flags); err != nil || kept == "" {
		return err
	}
	if in.hasPlanFile && in.files["areas"].Name == "" {
		// Read back, they would stand in for those of a newer plan.
		delete(after, "areas")
	}
	return p.keepFleet(after, in.files["vehicles"], kept, log, map[bool]string{true: "roster_closed", false: "roster_reopened"}[flags.closed != ""])
}

// amend makes the pins and then the absences one at a time, so that each moves as little as it can.
func (p *Program) amend(day fleetDay, flags rosterFlags) error {
	var changes []fleetDay
	for _, pin := range flags.pins {
		name, area, found := strings.Cut(pin, "=")
		if !found {
			return p.misuse("cli_bad_set", model.Values{"flag": "pin", "text": pin})
		}
		changes = append(changes, fleetDay{"id": strings.TrimSpace(name), "pin": strings.TrimSpace(area)})
	}
	for _, name := range flags.out {
		changes = append(changes, fleetDay{"id": name, "away": true})
	}
	for _, change := range changes {
		var now rosterSummary
		if _, err := day.ask("roster", nil, nil, &now); err != nil {
			return err
		}
		member, isIt := "changes", func(other rostered) bool { return other.ID == change["id"] }
		if !slices.ContainsFunc(now.Vehicles, isIt) {
			if member = "crew_changes"; !slices.ContainsFunc(now.Crews, isIt) {
				return failure("", "roster_nobody_named", model.Values{"name": change["id"]})
			}
		}
		changed := fleetDay{"earlier": nil}
		if _, err := day.ask("change_roster", fleetDay{member: []fleetDay{change}}, nil, &changed); err != nil {
			return err
		}
		maps.Copy(day, changed)
	}
	return nil
}

func (p *Program) writeRoster(day fleetDay, flags rosterFlags) error {
	var summary rosterSummary
	reply, err := day.ask("roster", nil, nil, &summary)
	data := append(reply.Body, '\n')
	if err == nil && flags.to.extension() != "json" {
		data, err = day.export("roster", flags.to, nil)
	}
	if err == nil {
		err = p.write(flags.to, data)
	}
	if err == nil {
		p.printRoster(summary, flags.load)
	}
	return err
}

// keepFleet writes the vehicles, and the log with them unless it has a file of its own.
func (p *Program) keepFleet(day fleetDay, fleetFile solver.File, out, log output, done string) error {
	var logData []byte
	if log != "" {
		var err error
		if logData, err = day.export("log", log, nil); err != nil {
			return err
		}
		delete(day, "log")
	}
	data, err := day.export("tables", out, fleetFile.Data)
	if err == nil {
		err = p.write(out, data)
	}
	if err != nil {
		return err
	}
	if p.say(done, model.Values{"name": string(out)}); log == "" {
		return nil
	}
	if err := p.write(log, logData); err != nil {
		return err
	}
	p.say("roster_log_written", model.Values{"name": string(log)})
	return nil
}

type rostered struct{ ID, Duty string }

// rosterSummary is the part of a roster that is told on standard error.
type rosterSummary struct {
	Date, Unit      string
	Vehicles, Crews []rostered
	Cost, Capacity  float64
	Assignments     []struct {
		Load  string
		Trips int
		Cost  float64
		Jobs  []struct {
			model.Duty
			Reason *model.Message
		}
	}
	Warnings []model.Problem
	Closed   []struct{}
}

func (p *Program) printRoster(roster rosterSummary, load string) {
	if p.printProblems(roster.Warnings); roster.Closed != nil {
		p.say("roster_is_closed", model.Values{"date": roster.Date})
	}
	withDuty := map[string][]string{}
	for _, vehicle := range roster.Vehicles {
		withDuty[vehicle.Duty] = append(withDuty[vehicle.Duty], vehicle.ID)
	}
	unit := map[string]string{"kg": " kg", "t": " t", "seats": " " + p.text("roster_seats", nil)}[roster.Unit]
	p.say("roster_working", model.Values{"count": len(withDuty["works"]), "cost": p.money(roster.Cost), "load": roster.Capacity, "unit": unit})
	if reserve := withDuty["reserve"]; reserve != nil {
		p.say("roster_in_reserve", model.Values{"names": strings.Join(reserve, ", ")})
	}
	for _, assignment := range roster.Assignments {
		p.say("roster_assigned", model.Values{"load": p.text("roster_load_"+assignment.Load, nil), "count": assignment.Trips, "cost": p.money(assignment.Cost)})
	}
	for _, assignment := range roster.Assignments {
		for _, job := range assignment.Jobs {
			if assignment.Load == load && job.Reason != nil && job.Vehicle != "" {
				p.say("roster_stands_in", model.Values{"area": job.Area, "name": job.Vehicle, "reason": p.reader.Text(*job.Reason)})
			}
		}
	}
}
