package cli

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

func (p *Program) demoCommand() *cobra.Command {
	var folder string
	command := &cobra.Command{
		Use:     "demo -o FOLDER",
		Short:   p.text("help_demo", nil),
		Example: "  schoolrun demo -o demo\n  schoolrun plan demo/streets.geojson demo/places.geojson -o demo/plan.geojson",
		Args:    p.takes(0, 0),
		RunE:    func(*cobra.Command, []string) error { return p.demo(folder) },
	}
	command.Flags().StringVarP(&folder, "output", "o", "", p.text("help_demo_output", nil))
	return command
}

// demo writes nothing if any of its files would replace one that was changed.
func (p *Program) demo(folder string) error {
	if output(folder).isStandard() {
		return p.misuse("cli_demo_needs_folder", nil)
	}
	files, err := p.demoFiles()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return output(folder).refusal(err)
	}
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		if err := p.vetForm(output(filepath.Join(folder, name)), files[name]); err != nil {
			return err
		}
	}
	for _, name := range names {
		if err := p.write(output(filepath.Join(folder, name)), files[name]); err != nil {
			return err
		}
		fmt.Fprintln(p.Stdout, filepath.Join(folder, name))
	}
	return nil
}

// demoFiles has the names by which the manual's commands know them.
func (p *Program) demoFiles() (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, file := range slices.Concat(solver.Demo(), solver.DemoOffice(), solver.DemoCollection(), solver.DemoTimetable()) {
		files[strings.TrimPrefix(file.Name, "alderford-")] = file.Data
	}
	var session solver.Session
	session.Add(solver.DemoTimetable()...)
	blocks, err := session.Blocks()
	if err != nil {
		return nil, err
	}
	files["trips.csv"], files["deadheads.csv"] = tablesOf(blocks.Timetable)
	files["fleet.xlsx"], err = p.exampleFleet("fleet.xlsx")
	return files, err
}

// tablesOf gives the demo's timetable as two tables. None of its names needs quoting.
func tablesOf(timetable *model.Timetable) (trips, drives []byte) {
	trips, drives = []byte("trip,line,from,depart,to,arrive\n"), []byte("from,to,minutes\n")
	terminals := timetable.Terminals
	for _, t := range timetable.Trips {
		trips = fmt.Appendf(trips, "%s,%s,%s,%s,%s,%s\n", t.ID, t.Line, terminals[t.From].ID, t.Depart, terminals[t.To].ID, t.Arrive)
	}
	for from := range terminals {
		for to := range terminals {
			if from != to {
				drives = fmt.Appendf(drives, "%s,%s,%d\n", terminals[from].ID, terminals[to].ID, timetable.Drive(from, to)/60)
			}
		}
	}
	return trips, drives
}
