package cli

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// inputFlags say how to understand the files.
type inputFlags struct {
	settings []string
	readings []string
	// plan is the path of a plan that is read beside the files. If it is a table, readings may name it.
	plan string
	// job, if set, is that of the plan, whatever its file says.
	job      solver.Job
	round    bool
	maxRideS float64
}

func (p *Program) addSettingsFlag(command *cobra.Command, flags *inputFlags) {
	command.Flags().StringArrayVar(&flags.settings, "set", nil, p.text("help_set", nil))
	command.Flags().StringArrayVar(&flags.readings, "read", nil, p.text("help_read", nil))
}

func (p *Program) addInstanceFlags(command *cobra.Command, flags *inputFlags) {
	command.Flags().BoolVar(&flags.round, "round", false, p.text("help_round", nil))
	command.Flags().Float64Var(&flags.maxRideS, "max-ride", 0, p.text("help_max_ride", nil))
}

// open makes a session of the files, of which one may be a project. An empty job follows from them.
func (p *Program) open(command *cobra.Command, job solver.Job, flags inputFlags, paths []string) (*solver.Session, error) {
	files, config, err := p.inputs(command, job, flags, paths)
	if err != nil {
		return nil, err
	}
	p.session = sessionOf(files, config)
	return p.session, nil
}

func sessionOf(files []solver.File, config solver.Config) *solver.Session {
	session := &solver.Session{}
	session.Configure(config)
	session.Add(files...)
	return session
}

func (p *Program) inputs(command *cobra.Command, job solver.Job, flags inputFlags, paths []string) (_ []solver.File, config solver.Config, _ error) {
	settings, err := p.parseSettings("set", flags.settings)
	if err != nil {
		return nil, config, err
	}
	if err := p.requirePositive(command, "max-ride", flags.maxRideS); err != nil {
		return nil, config, err
	}
	project, err := p.gather(paths)
	if err != nil {
		return nil, config, err
	}
	config, p.schoolDays = project.ConfigFor(job), project.SchoolDays
	if config.Readings, err = p.withReadings(project, flags); err != nil {
		return nil, config, err
	}
	config.Settings = overlay(config.Settings, settings)
	if command.Flags().Changed("round") {
		config.Instance.Round = &flags.round
	}
	config.Instance.MaxRideS = flags.maxRideS
	return project.Files, config, nil
}

// parseSettings reads the values of a flag such as --set.
func (p *Program) parseSettings(flag string, given []string) (map[string]string, error) {
	settings := map[string]string{}
	for _, setting := range given {
		key, value, found := strings.Cut(setting, "=")
		if !found {
			return nil, p.misuse("cli_bad_set", model.Values{"flag": flag, "text": setting})
		}
		settings[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	return settings, nil
}

// overlay gives the entries of both maps, and those of the second where they disagree.
func overlay(under, over map[string]string) map[string]string {
	both := map[string]string{}
	maps.Copy(both, under)
	maps.Copy(both, over)
	return both
}

// requirePositive refuses a flag that was given with a value that is not a finite number above 0.
func (p *Program) requirePositive(command *cobra.Command, flag string, value float64) error {
	if sensible := value > 0 && value < 1e18; command.Flags().Changed(flag) && !sensible {
		return p.misuse("cli_not_positive", model.Values{"flag": flag})
	}
	return nil
}

// expand gives the two files of a folder of Park's sets, a .shp with the files beside it that it
// needs, and any other path as it is.
func expand(path string) []string {
	if strings.EqualFold(filepath.Ext(path), ".shp") {
		return append([]string{path}, shapefileParts(path)...)
	}
	var members []string
	entries, _ := os.ReadDir(path)
	for _, entry := range entries {
		if name := strings.ToLower(entry.Name()); name == "schools.txt" || name == "stops.txt" {
			members = append(members, filepath.Join(path, entry.Name()))
		}
	}
	if members == nil {
		return []string{path}
	}
	return members
}

func shapefileParts(shp string) (parts []string) {
	folder, stem := filepath.Split(strings.TrimSuffix(shp, filepath.Ext(shp)))
	entries, _ := os.ReadDir(filepath.Clean(folder))
	for _, entry := range entries {
		for _, ending := range []string{".dbf", ".prj", ".cpg"} {
			if strings.EqualFold(entry.Name(), stem+ending) {
				parts = append(parts, folder+entry.Name())
			}
		}
	}
	return parts
}

// mostFileMegabytes is above the solver's own limits. It keeps a wrong file from filling the memory first.
const mostFileMegabytes = 512

func read(path string) (solver.File, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > mostFileMegabytes<<20 {
		return solver.File{}, failure(path, "limit_file_size", model.Values{"most": mostFileMegabytes})
	}
	data, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return solver.File{}, failure(path, "cli_no_such_file", nil)
	case err != nil:
		return solver.File{}, failure(path, "cli_cannot_read", detail(err))
	}
	return solver.File{Name: filepath.ToSlash(filepath.Clean(path)), Data: data}, nil
}

// detail gives an error as a message's values, without a path that the message has already.
func detail(err error) model.Values {
	if pathError, has := errors.AsType[*fs.PathError](err); has {
		err = pathError.Err
	} else if linkError, has := errors.AsType[*os.LinkError](err); has {
		err = linkError.Err
	}
	return model.Values{"detail": err.Error()}
}
