package solver

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/input/demo"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/routetable"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/model"
)

// File is a file's contents, and the name by which messages refer to it.
type File struct {
	Name string
	Data []byte
}

// Demo gives the files of an invented town that is ready to plan.
func Demo() []File { return filesOf(demo.Files()) }

// DemoOffice gives four more files for the streets of [Demo]. The first two stand in for its places, and add grades,
// families and second homes. The third is a later list of pupils, and the fourth a table of today's routes.
func DemoOffice() []File { return filesOf(demo.OfficeFiles()) }

func filesOf(made []intake.File) (files []File) {
	for _, file := range made {
		files = append(files, File{file.Name, file.Data})
	}
	return files
}

// Config holds the choices that are not in the files.
type Config struct {
	// Job, if empty, follows from the files.
	Job Job `json:"job"` // ts?
	// Settings override the rules in the files. The keys are the JSON names of [model.Rules], and
	// the values are written as on the command line.
	Settings map[string]string `json:"settings"`
	Instance InstanceOptions   `json:"instance"`
	// Readings override what is guessed about a file, such as what its columns mean. They are
	// keyed by the file's name, and then by the names in docs/reference/input.md.
	Readings map[string]map[string]string `json:"readings"`
	// Edits correct the places and streets of the files.
	Edits []model.Edit `json:"edits"`
}

// InstanceOptions settle what a benchmark file leaves open.
type InstanceOptions struct {
	// Round says whether distances are rounded to integers. Nil follows the custom of the file's set.
	Round *bool `json:"round"` // ts?
	// MaxRideS is the ride limit of Park's sets. 0 means 2,700.
	MaxRideS float64 `json:"max_ride_s"` // ts?
}

// Session holds the input of one piece of work. The zero value is an empty session. It is not safe
// for concurrent use.
type Session struct {
	inputs []*input
	config Config
	// packer is nil unless the host has asked for packed results.
	packer *requests.Packer
	// prepared is made from inputs and config when first needed.
	prepared task
	// earlier is the last school task, whose street network the next may inherit.
	earlier  *schoolTask
	stepped  *steppedSearch
	advising *advising
	// costAlone is the session that published methods work in, once one has been asked for.
	costAlone *Session
	// covering is the session of the latest cover, if that needs other settings or streets.
	covering *Session
	// applied is the result that came with a change of bells, until the next search.
	applied *Result
}

// Add adds files, each in place of any with its name. The session keeps their bytes, and parses
// each once. What is wrong with them shows in [Session.Validate]. The loose files of a Shapefile
// find each other by their names, in any order.
func (s *Session) Add(files ...File) {
	for _, file := range files {
		s.Remove(file.Name)
		s.inputs = append(s.inputs, &input{File: file, reading: s.config.Readings[file.Name]})
		if edition.Full {
			s.joinShapefile(file.Name)
		}
	}
}

// Remove removes the file with the name, if there is one.
func (s *Session) Remove(name string) {
	s.inputs = slices.DeleteFunc(s.inputs, func(in *input) bool { return in.Name == name })
	if edition.Full {
		s.joinShapefile(name)
	}
	s.forget()
}

// Configure replaces the session's configuration.
func (s *Session) Configure(config Config) {
	config.Settings = maps.Clone(config.Settings)
	config.Readings, config.Edits = maps.Clone(config.Readings), slices.Clone(config.Edits)
	s.config = config
	for _, in := range s.inputs {
		in.readAs(config.Readings[in.Name])
	}
	s.forget()
}

// With gives a session of the same input, in which some settings are others. The two share their
// streets, so they are not safe for concurrent use either.
func (s *Session) With(settings map[string]string) *Session {
	other := &Session{config: s.config, earlier: s.earlier}
	other.config.Settings = map[string]string{}
	maps.Copy(other.config.Settings, s.config.Settings)
	maps.Copy(other.config.Settings, settings)
	for _, in := range s.inputs {
		other.inputs = append(other.inputs, new(*in))
	}
	return other
}

// forget drops all that was made from the input.
func (s *Session) forget() {
	s.covering = nil
	s.prepared, s.stepped, s.advising, s.applied, s.costAlone = nil, nil, nil, nil, nil
}

// Validate reads the input. It gives the warnings, or an error if no search can start.
func (s *Session) Validate() (warnings []model.Problem, err error) {
	defer guard(&err)
	work, err := s.readyTask()
	if err != nil {
		return nil, err
	}
	return work.problems(), nil
}

// Check judges a plan, a table of routes or a benchmark solution by the session's input. Broken rules are not an
// error: they are the result's faults.
func (s *Session) Check(plan File) (result *Result, err error) {
	defer guard(&err)
	work, err := s.taskFor(plan)
	if err != nil {
		return nil, err
	}
	if t, isSchool := work.(*schoolTask); isSchool && routetable.Sniff(plan.Data) {
		if !edition.Full {
			return nil, refusal(edition.Needed, nil)
		}
		return t.checkRoutes(plan, s.config.Readings[plan.Name])
	}
	if t, isCollection := work.(*collectionTask); edition.Full && isCollection && isOfficesOwn(plan) {
		return t.checkToday(plan, s.config.Readings[plan.Name])
	}
	if result, err = work.check(plan); edition.Full && err == nil && result.Plan != nil && result.Plan.Cover != nil {
		return s.checkCover(plan, result)
	}
	return result, err
}

func (s *Session) task() task {
	if s.prepared == nil {
		s.prepared = newTask(s.inputs, s.config)
		t, isSchool := s.prepared.(*schoolTask)
		if isSchool {
			t.inherit(s.earlier)
		}
		s.earlier = t
	}
	return s.prepared
}

func (s *Session) readyTask() (task, error) {
	work := s.task()
	return work, errorIfFatal(work.problems())
}
