package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// rosterLimits are the settings that are the roster's. Beside a plan, any others are its rules.
const rosterLimits = "fuel_l_per_100km, max_hours_on_end, max_load, max_reserve, min_load, min_reserve, min_working, minimise, " +
	"service_hours, shift_hours, shifts, trip_hours"

type fleetFlags struct {
	inputFlags
	tables []string
	date   string
	shift  int
}

// fleetInput is a day, and the file that each of its tables came from, if not from a project or a plan.
type fleetInput struct {
	day   fleetDay
	files map[string]solver.File
	paths []string
	// job is that of a project's fleet, and unplanned says why a project has none.
	job       solver.Job
	unplanned error
	limits    map[string]string
	// hasPlanFile says that the first path is a plan, and the others are its files.
	hasPlanFile bool
}

// isStream tells what can be read only once, and so is not looked at beforehand.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

func isPlanFile(path string) bool {
	if isStream(path) {
		return false
	}
	file, err := read(path)
	return err == nil && jobOf(file) != ""
}

func (in *fleetInput) pathsBut(kind string) []string {
	return slices.DeleteFunc(slices.Clone(in.paths), func(path string) bool { return filepath.ToSlash(filepath.Clean(path)) == in.files[kind].Name })
}

// logBeside names the log of a table of vehicles that is no workbook, and so has no room for it.
func logBeside(vehicles string) string {
	return strings.TrimSuffix(vehicles, filepath.Ext(vehicles)) + "-log.csv"
}

// logOutput gives the file for the log, or none if it goes into the vehicles' workbook or nothing is logged.
func (in *fleetInput) logOutput(vehicles output) output {
	own := in.files["log"].Name
	switch isShared := slices.ContainsFunc([]string{"vehicles", "areas", "crews"}, func(kind string) bool { return in.files[kind].Name == own }); {
	case vehicles == "" || in.day["date"] == "":
		return ""
	case own != "" && !isShared && own != logBeside(in.files["vehicles"].Name):
		return output(own)
	case vehicles.extension() == "xlsx":
		return ""
	}
	return output(logBeside(string(vehicles)))
}

// readFleet reads tables, a project with any tables, or a plan and its files. A table takes the place of a project's.
func (p *Program) readFleet(command *cobra.Command, flags fleetFlags, paths []string) (*fleetInput, error) {
	given, err := p.parseSettings("set", flags.settings)
	if err != nil {
		return nil, err
	}
	in := &fleetInput{day: fleetDay{"language": p.reader.Language, "shift": flags.shift}, files: map[string]solver.File{}, paths: slices.Concat(paths, flags.tables)}
	tables, planned := in.paths, slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return isStream(path) || !isProject(path) })
	if in.hasPlanFile = isPlanFile(paths[0]); in.hasPlanFile {
		tables, planned = slices.Concat(planned, flags.tables), paths
	}
	for _, path := range tables {
		if err := p.addTables(in, path); err != nil {
			return nil, err
		}
	}
	if log := logBeside(in.files["vehicles"].Name); in.files["log"].Name == "" && in.files["vehicles"].Name != "" {
		if _, err := os.Stat(log); err == nil {
			in.paths = append(in.paths, log)
			if err := p.addTables(in, log); err != nil {
				return nil, err
			}
		}
	}
	date := cmp.Or(flags.date, given["date"])
	if date == "" && in.day["log"] != nil {
		date = time.Now().Format(time.DateOnly)
	}
	p.givenCurrency, flags.settings = strings.ToUpper(given["currency"]), nil
	delete(given, "date")
	for _, key := range slices.Sorted(maps.Keys(given)) {
		if key == "currency" || len(planned) > 0 && !slices.Contains(strings.Split(rosterLimits, ", "), key) {
			flags.settings = append(flags.settings, key+"="+given[key])
			delete(given, key)
		}
	}
	in.day["date"], in.day["settings"] = date, overlay(in.limits, given)
	if len(planned) > 0 {
		err = p.addPlan(command, in, flags.inputFlags, planned)
	}
	in.day["currency"] = p.currency()
	return in, err
}

func (p *Program) addTables(in *fleetInput, path string) error {
	path, _ = splitScenario(path)
	file, err := p.readUnlocked(path)
	if err != nil {
		return err
	}
	var found struct {
		Vehicles, Areas, Crews, Log, Earlier json.RawMessage
		Settings                             map[string]string
		NoAreas                              bool `json:"no_areas"`
		Job                                  solver.Job
	}
	_, err = fleetDay{}.ask("read_roster", fleetDay{"name": file.Name}, file.Data, &found)
	if err != nil && solver.IsProject(file) {
		// Its plan may still give the tables.
		in.unplanned = err
		return nil
	} else if err != nil {
		return err
	}
	if solver.IsProject(file) {
		in.job, in.limits, in.day["earlier"], in.day["no_areas"] = found.Job, found.Settings, found.Earlier, found.NoAreas
	}
	for i, table := range []json.RawMessage{found.Vehicles, found.Areas, found.Crews, found.Log} {
		switch kind := []string{"vehicles", "areas", "crews", "log"}[i]; {
		case table == nil || solver.IsProject(file) && in.day[kind] != nil:
		case solver.IsProject(file):
			in.day[kind] = table
		case in.files[kind].Name != "":
			return failure(file.Name, "roster_two_files", model.Values{"first": in.files[kind].Name})
		default:
			in.day[kind], in.files[kind] = table, file
		}
	}
	return nil
}

// addPlan makes afresh the tables that are not the user's own. A project with no plan for its fleet keeps those that it has.
func (p *Program) addPlan(command *cobra.Command, in *fleetInput, flags inputFlags, paths []string) error {
	_, project, err := p.readArgument(paths[0])
	switch {
	case err != nil:
		return err
	case project != nil && project.Plan == nil && in.day["vehicles"] == nil:
		return in.unplanned
	case project != nil && (project.Plan == nil || in.job != "" && in.job != jobOf(*project.Plan)):
		return nil
	}
	session, result, err := p.judged(command, flags, paths)
	if err != nil {
		return err
	}
	request := maps.Clone(in.day)
	request["plan"], request["rounds"] = result.Plan, result.Rounds
	_, err = ask(session, "fleet_tables", request, &in.day)
	return err
}

// dayRoster is what the command line needs of a roster in a JSON file.
type dayRoster struct {
	Date        string
	Vehicles    []struct{ Duty string }
	Assignments []struct {
		Load string
		Jobs []model.Duty
	}
	whole json.RawMessage
}

// readRoster gives nil for any other file.
func readRoster(path string) *dayRoster {
	if isStream(path) {
		return nil
	}
	file, err := read(path)
	roster := &dayRoster{whole: bytes.TrimPrefix(file.Data, []byte("\uFEFF"))}
	if err != nil || !bytes.Contains(file.Data, []byte(`"duty"`)) || json.Unmarshal(roster.whole, roster) != nil || len(roster.Vehicles) == 0 {
		return nil
	}
	return roster
}

// dutiesIn gives a roster's duties at the mean load, for the sheets. It gives nil for no path.
func dutiesIn(path string) (any, error) {
	if path == "" {
		return nil, nil
	}
	roster := readRoster(path)
	if roster == nil {
		_, err := read(path)
		return nil, cmp.Or(err, failure(path, "roster_not_a_roster", nil))
	}
	duties := map[string]any{"date": roster.Date}
	for _, assignment := range roster.Assignments {
		if assignment.Load == "mean" {
			duties["jobs"] = assignment.Jobs
		}
	}
	return duties, nil
}

// checkRoster judges a roster by what `roster` would read, after the same --out and --pin.
func (p *Program) checkRoster(command *cobra.Command, roster *dayRoster, flags rosterFlags, paths []string) ([]byte, error) {
	if len(paths) == 0 {
		return nil, p.misuse("cli_plan_needs_files", nil)
	}
	flags.date = roster.Date
	in, err := p.readFleet(command, flags.fleetFlags, paths)
	if err != nil {
		return nil, err
	}
	if err := p.amend(in.day, flags); err != nil {
		return nil, err
	}
	var verdict solver.Result
	if _, err := in.day.ask("check_roster", fleetDay{"roster": roster.whole}, nil, &struct{ Faults *[]model.Fault }{&verdict.Faults}); err != nil {
		return nil, err
	}
	var report bytes.Buffer
	for _, fault := range verdict.Faults {
		fmt.Fprintln(&report, p.reader.Text(fault.Message))
	}
	if len(verdict.Faults) == 0 {
		fmt.Fprintln(&report, p.text("cli_no_faults", nil))
	}
	return report.Bytes(), brokenRules(&verdict)
}

// addFleetFlags adds what `roster` and `check` share.
func (p *Program) addFleetFlags(command *cobra.Command, flags *rosterFlags) {
	set := command.Flags()
	set.StringArrayVar(&flags.tables, "fleet", nil, p.text("help_roster_fleet", nil))
	set.StringArrayVar(&flags.out, "out", nil, p.text("help_roster_out", nil))
	set.StringArrayVar(&flags.pins, "pin", nil, p.text("help_roster_pin", nil))
}
