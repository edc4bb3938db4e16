package cli

import (
	"cmp"
	"encoding/json"
	"os"
	"path"
	"slices"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
)

// splitScenario takes "town.schoolrun#Name" apart. A path that exists is whole, whatever its name.
func splitScenario(argument string) (file, scenario string) {
	if _, err := os.Stat(argument); err == nil {
		return argument, ""
	}
	for at, letter := range argument {
		if letter != '#' {
			continue
		}
		if info, err := os.Stat(argument[:at]); err == nil && !info.IsDir() {
			return argument[:at], argument[at+1:]
		}
	}
	return argument, ""
}

// readArgument reads a path of the command line. The project is nil unless the file is one.
func (p *Program) readArgument(argument string) (solver.File, *solver.Project, error) {
	name, scenario := splitScenario(argument)
	file, err := p.readUnlocked(name)
	if err != nil || (scenario == "" && !solver.IsProject(file)) {
		return file, nil, err
	}
	project, err := solver.ReadProject(file, scenario)
	return file, project, err
}

// gather reads FILE... as a project. At most one of them is a project already; the others join its
// files, each in place of any with the same name.
func (p *Program) gather(paths []string) (*solver.Project, error) {
	var whole *solver.Project
	var loose []solver.File
	for _, argument := range paths {
		for _, member := range expand(argument) {
			file, project, err := p.readArgument(member)
			switch {
			case err != nil:
				return nil, err
			case project == nil:
				// The parts of a Shapefile may be named as well as found.
				loose = append(slices.DeleteFunc(loose, func(other solver.File) bool { return other.Name == file.Name }), file)
			case whole != nil:
				return nil, failure(member, "cli_two_projects", nil)
			default:
				whole = project
			}
		}
	}
	if whole == nil {
		return &solver.Project{Files: loose}, nil
	}
	replaceable := slices.Clone(whole.Files)
	for _, file := range loose {
		at := slices.IndexFunc(replaceable, func(kept solver.File) bool { return kept.Name == path.Base(file.Name) })
		if at < 0 {
			whole.Files = append(whole.Files, file)
			continue
		}
		// The name stays, as the project's readings go by it.
		whole.Files[at].Data, replaceable[at].Name = file.Data, ""
	}
	return whole, nil
}

// readPlan reads a PLAN: a plan file, a project with its saved plan, or PROJECT#SCENARIO.
func (p *Program) readPlan(argument string) (solver.File, error) {
	file, project, err := p.readArgument(argument)
	switch {
	case err != nil || project == nil:
		return file, err
	case project.Plan == nil:
		return file, failure(file.Name, "cli_project_has_no_plan", nil)
	}
	return *project.Plan, nil
}

// openWithPlan reads the arguments PLAN FILE... A project as PLAN also brings its files, unless
// another project follows it.
func (p *Program) openWithPlan(command *cobra.Command, flags inputFlags, paths []string) (*solver.Session, solver.File, error) {
	files := paths[1:]
	if isProject(paths[0]) && !slices.ContainsFunc(files, isProject) {
		files = paths
	}
	plan, err := p.readPlan(paths[0])
	if err != nil {
		return nil, plan, err
	}
	if len(files) == 0 {
		return nil, plan, p.misuse("cli_plan_needs_files", nil)
	}
	// Rounds may have been made from files that, left to themselves, are taken for a school's.
	job := cmp.Or(flags.job, jobOf(plan))
	if job != solver.JobCollection && !slices.ContainsFunc(paths[1:], isProject) {
		job = ""
	}
	flags.plan = paths[0]
	session, err := p.open(command, job, flags, files)
	return session, plan, err
}

// jobOf gives the job that a plan in GeoJSON is of, which outranks the one that a project was saved in.
func jobOf(plan solver.File) solver.Job {
	var file struct {
		Type      string
		Schoolrun struct{ Job solver.Job }
	}
	if json.Unmarshal(plan.Data, &file) != nil || file.Type != "FeatureCollection" {
		return ""
	}
	return cmp.Or(file.Schoolrun.Job, solver.JobSchool)
}

// isProject leaves it to others to report a file that cannot be read.
func isProject(argument string) bool {
	name, _ := splitScenario(argument)
	file, err := read(name)
	return err == nil && solver.IsProject(file)
}
