package solver

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/project"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// Project is what a session needs of a project file. docs/reference/outputs.md describes the file.
type Project struct {
	// Files and Config are for [Session.Add] and [Session.Configure].
	Files  []File
	Config Config
	// Plan is a file of the plan or the rounds, as for [Session.Check], or nil if the project's job has none.
	Plan *File
	// Scenarios lists the names of the project's scenarios.
	Scenarios []string
	// SchoolDays is the length of a year that has no calendar, or 0.
	SchoolDays int

	// settingsOf is nil if the file does not say whose its settings are.
	settingsOf map[Job]map[string]string
}

// ConfigFor gives Config for a job that need not be the one that the project was saved in. Each job
// has its own settings. An empty job is the project's own.
func (p *Project) ConfigFor(job Job) Config {
	config := p.Config
	if job != "" && p.settingsOf != nil {
		config.Settings = p.settingsOf[job]
	}
	config.Job = cmp.Or(job, config.Job)
	return config
}

// settingsByJob joins the settings in use with those that the page put aside on changing jobs.
func settingsByJob(kept *project.Project) map[Job]map[string]string {
	jobs := cmp.Or(kept.JobSettings(), &project.JobSettings{})
	inUse := cmp.Or(jobs.InUse, kept.Job)
	if inUse == "" {
		return nil
	}
	byJob := map[Job]map[string]string{}
	for job, settings := range jobs.Others {
		byJob[Job(job)] = settings
	}
	byJob[Job(inUse)] = kept.Settings
	return byJob
}

// IsProject reports whether a file is meant to be a project, by its name or by its first bytes.
func IsProject(file File) bool { return project.Sniff(file.Name, file.Data) }

// ReadProject reads a project file. Given the name of a scenario or a variant, it has that one's plan and
// settings in place of the project's own.
func ReadProject(file File, scenario string) (read *Project, err error) {
	defer guard(&err)
	kept, refused := project.Open(file.Data)
	if refused != nil {
		return nil, fileRefusal(file.Name, *refused)
	}
	if scenario == "" {
		retimeDrafts(kept)
	}
	read = inputsOf(kept)
	read.SchoolDays = kept.SchoolDays()
	plan, planName := kept.Plan, file.Name
	for _, candidate := range slices.Concat(kept.Scenarios, kept.RoundScenarios) {
		read.Scenarios = append(read.Scenarios, candidate.Name)
		if candidate.Name == scenario {
			plan, planName, read.Config.Settings, read.Config.Job = candidate.Plan, scenario, candidate.Settings, JobSchool
			if candidate.Plan == nil && candidate.Rounds != nil {
				kept.Rounds, read.Config.Job = candidate.Rounds, JobCollection
			}
			read.settingsOf = requests.OrEmptyMap(read.settingsOf)
			read.settingsOf[read.Config.Job] = candidate.Settings
		}
	}
	if scenario != "" && !slices.Contains(read.Scenarios, scenario) {
		values := model.Values{"name": scenario, "names": "[" + strings.Join(read.Scenarios, ", ") + "]"}
		return nil, fileRefusal(file.Name, model.Message{Code: "project_no_scenario", Values: values})
	}
	var exported File
	switch {
	case kept.Rounds != nil && (read.Config.Job == JobCollection || plan == nil && read.Config.Job == ""):
		if exported.Data, err = report.RoundsGeoJSON(kept.Rounds, nil, "en"); err != nil {
			err = internalError(err)
		}
	case plan != nil && read.Config.Job != JobCollection:
		exported, err = exportPlan(plan, nil, "en")
	default:
		return read, nil
	}
	if err != nil {
		return nil, err
	}
	read.Plan = &File{planName, exported.Data}
	return read, nil
}

func inputsOf(kept *project.Project) *Project {
	read := &Project{Config: Config{Job: Job(kept.Job), Settings: kept.Settings, Readings: kept.Readings, Edits: kept.Edits}}
	read.settingsOf = settingsByJob(kept)
	for _, member := range kept.Files {
		read.Files = append(read.Files, File(member))
	}
	return read
}

// retimeDrafts gives a project the plans that the page showed. A draft that cannot be retimed stays
// as it is, and whatever uses it meets the same refusal.
func retimeDrafts(kept *project.Project) {
	sessionFor := func(job Job) *Session {
		s, read := new(Session), inputsOf(kept)
		for _, file := range read.Files {
			s.Add(file)
		}
		s.Configure(read.ConfigFor(job))
		return s
	}
	if kept.PlanOutdated {
		if shown, err := sessionFor(JobSchool).openPlan(requests.OpenPlanRequest{Plan: kept.Plan, Retime: true}, nil); err == nil {
			kept.Plan = &shown.Plan
		}
	}
	if kept.RoundsOutdated {
		if shown, err := sessionFor(JobCollection).openRounds(requests.OpenRoundsRequest{Plan: kept.Rounds, Retime: true}, nil); err == nil {
			kept.Rounds = &shown.Plan
		}
	}
}

func readProject(request requests.ReadProjectRequest, data []byte) (requests.AttachedProject, error) {
	reply, err := requests.ReadProject(request, data)
	retimeDrafts(&reply.Project)
	return reply, err
}

func fileRefusal(name string, reason model.Message) error {
	return &Error{[]model.Problem{fatal(name, reason.Code, reason.Values)}}
}
