package cli

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// officeRequest is the body of the requests "handout" and "export", which the flags fill in.
type officeRequest struct {
	Plan         *model.Plan           `json:"plan"`
	Rounds       *model.CollectionPlan `json:"rounds,omitempty"`
	Language     string                `json:"language"`
	Kind         string                `json:"kind,omitempty"`
	Format       string                `json:"format,omitempty"`
	Table        string                `json:"table,omitempty"`
	Paper        string                `json:"paper,omitempty"`
	Miles        bool                  `json:"miles"`
	Feet         bool                  `json:"feet"`
	Hour12       bool                  `json:"hour12"`
	Bus          string                `json:"bus"`
	Pupil        string                `json:"pupil"`
	School       string                `json:"school"`
	Changed      bool                  `json:"changed"`
	Maps         bool                  `json:"maps"`
	Contacts     bool                  `json:"contacts"`
	Ticks        string                `json:"ticks"`
	Published    []publication         `json:"published,omitempty"`
	UnixMs       int64                 `json:"unix_ms"`
	UTCOffsetMin int                   `json:"utc_offset_min"`
	Duties       any                   `json:"duties,omitempty"`
	// since is the path of the plan that families know.
	since string
}

func (p *Program) addOfficeFlags(command *cobra.Command, flags *inputFlags, request *officeRequest) {
	set := command.Flags()
	set.BoolVar(&request.Miles, "miles", false, p.text("help_miles", nil))
	set.BoolVar(&request.Feet, "feet", false, p.text("help_feet", nil))
	set.BoolVar(&request.Hour12, "hour12", false, p.text("help_hour12", nil))
	set.StringVar(&request.Bus, "bus", "", p.text("help_only_bus", nil))
	set.StringVar(&request.Pupil, "pupil", "", p.text("help_only_pupil", nil))
	set.StringVar(&request.School, "school", "", p.text("help_only_school", nil))
	set.BoolVar(&request.Changed, "changed", false, p.text("help_only_changed", nil))
	set.StringVar(&request.since, "since", "", p.text("help_since", nil))
	p.addSettingsFlag(command, flags)
}

// judged reads PLAN FILE... and judges the plan, having printed the warnings about its file.
func (p *Program) judged(command *cobra.Command, flags inputFlags, paths []string) (*solver.Session, *solver.Result, error) {
	session, plan, err := p.openWithPlan(command, flags, paths)
	if err != nil {
		return nil, nil, err
	}
	result, err := session.Check(plan)
	if err != nil {
		return nil, nil, err
	}
	if result.Plan == nil && result.Rounds == nil {
		return nil, nil, failure(plan.Name, "report_needs_school_plan", nil)
	}
	p.printProblems(result.Warnings)
	return session, result, nil
}

// ask sends a request and decodes its reply. It gives the reply's attachment.
func ask(session *solver.Session, name string, request, reply any) ([]byte, error) {
	body, err := json.Marshal(request)
	if err != nil {
		return nil, failure("", "internal_error", detail(err))
	}
	answer, err := session.Handle(name, body, nil)
	if err != nil {
		return nil, err
	}
	return answer.Attachment, json.Unmarshal(answer.Body, reply)
}

// writingCommand makes a command that writes about a plan. As with `plan`, all is written even if
// the plan breaks rules, and the exit status then says so.
func (p *Program) writingCommand(request *officeRequest, vet func(paths []string) error, write func(*solver.Session, []string) error) *cobra.Command {
	var flags inputFlags
	command := &cobra.Command{
		Args: p.takes(1, noLimit),
		RunE: func(command *cobra.Command, paths []string) error {
			if err := vet(paths); err != nil {
				return err
			}
			session, result, err := p.judged(command, flags, paths)
			if err != nil {
				return err
			}
			request.Plan, request.Rounds, request.Language = result.Plan, result.Rounds, p.reader.Language
			if !command.Flags().Changed("feet") {
				request.Feet = request.Miles
			}
			if err := p.addHistory(request, session, paths[0]); err != nil {
				return err
			}
			if err := write(session, paths); err != nil {
				return err
			}
			p.printUnserved(result)
			return brokenRules(result)
		},
	}
	p.addOfficeFlags(command, &flags, request)
	return command
}

func (p *Program) requireOneOf(flag, value string, choices ...string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return p.misuse("handout_not_one_of", model.Values{"name": "--" + flag, "value": value, "choices": strings.Join(choices, ", ")})
}

func allKinds() []string {
	return []string{"drivers", "families", "schools", "wall", "phones", "calendars"}
}

// usualKinds gives the sheets to write when none are named.
func (r *officeRequest) usualKinds() []string {
	switch {
	case r.Pupil != "":
		return []string{"families"}
	case r.Bus != "" || r.Duties != nil:
		return []string{"drivers"}
	case r.Changed && (r.Plan == nil || r.Plan.Cover == nil):
		return []string{"drivers", "families"}
	case r.Changed:
		return []string{"drivers", "schools"}
	case r.Rounds != nil:
		return []string{"drivers", "wall"}
	}
	return []string{"drivers", "families", "schools", "wall"}
}

func (p *Program) handoutsCommand() *cobra.Command {
	var request officeRequest
	var folder, roster string
	var kinds []string
	vet := func([]string) error {
		if folder == "" || folder == "-" {
			return p.misuse("cli_needs_folder", nil)
		}
		err := p.requireOneOf("paper", strings.ToLower(request.Paper), "a4", "letter", "a3", "tabloid")
		if err == nil {
			request.Duties, err = dutiesIn(roster)
		}
		for _, kind := range kinds {
			err = cmp.Or(err, p.requireOneOf("kind", kind, allKinds()...))
		}
		return cmp.Or(err, vetFolder(folder))
	}
	command := p.writingCommand(&request, vet, func(session *solver.Session, paths []string) error {
		request.Changed = request.Changed || request.Plan != nil && request.Plan.Cover != nil && request.Bus+request.Pupil == ""
		if len(kinds) == 0 {
			kinds = request.usualKinds()
		}
		for _, request.Kind = range kinds {
			if err := p.writeHandout(session, request, folder, paths); err != nil {
				return err
			}
		}
		return nil
	})
	command.Use, command.Short = "handouts PLAN FILE... -o FOLDER", p.text("help_handouts", nil)
	command.Example = "  schoolrun handouts plan.geojson streets.geojson places.geojson --paper letter --miles -o sheets"
	command.Flags().StringVarP(&folder, "output", "o", "", p.text("help_handouts_folder", nil))
	command.Flags().StringSliceVar(&kinds, "kind", nil, p.text("help_handouts_kind", nil))
	command.Flags().StringVar(&roster, "roster", "", p.text("help_handouts_roster", nil))
	command.Flags().BoolVar(&request.Maps, "maps", false, p.text("help_maps", nil))
	command.Flags().BoolVar(&request.Contacts, "contacts", false, p.text("help_contacts", nil))
	command.Flags().StringVar(&request.Ticks, "ticks", "", p.text("help_ticks", nil))
	command.Flags().StringVar(&request.Paper, "paper", "a4", p.text("help_paper", nil))
	return command
}

func (p *Program) writeHandout(session *solver.Session, request officeRequest, folder string, inputs []string) error {
	var reply struct {
		Name   string `json:"name"`
		Sheets int    `json:"sheets"`
	}
	data, err := ask(session, "handout", request, &reply)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return failure(folder, "cli_cannot_write", detail(err))
	}
	out := output(filepath.Join(folder, reply.Name))
	if err := p.vet(out, inputs); err != nil {
		return err
	}
	if err := p.write(out, data); err != nil {
		return err
	}
	code := "cli_wrote_sheets"
	if request.Kind == "phones" || request.Kind == "calendars" {
		code = "cli_wrote_files"
	}
	p.say(code, model.Values{"file": string(out), "count": reply.Sheets})
	return nil
}

func (p *Program) exportCommand() *cobra.Command {
	var request officeRequest
	var out output
	vet := func(paths []string) error {
		request.Format = strings.ToLower(cmp.Or(request.Format, strings.TrimPrefix(filepath.Ext(string(out)), ".")))
		if request.Format == "" {
			return p.misuse("cli_needs_format", nil)
		}
		return cmp.Or(
			p.requireOneOf("format", request.Format, "csv", "xlsx", "gpx", "geojson"),
			p.requireOneOf("table", cmp.Or(request.Table, "pupils"), "pupils", "stops", "runs", "streets", "trips", "left", "faults", "buses", "families"),
			p.vet(out, paths),
		)
	}
	command := p.writingCommand(&request, vet, func(session *solver.Session, _ []string) error {
		data, err := ask(session, "export", request, &struct{}{})
		if err != nil {
			return err
		}
		return p.write(out, data)
	})
	command.Use, command.Short = "export PLAN FILE...", p.text("help_export", nil)
	command.Example = "  schoolrun export plan.geojson streets.geojson places.geojson -o plan.xlsx"
	command.Flags().StringVar(&request.Format, "format", "", p.text("help_export_format", nil))
	command.Flags().StringVar(&request.Table, "table", "", p.text("help_export_table", nil))
	p.addOutputFlag(command, &out)
	return command
}
