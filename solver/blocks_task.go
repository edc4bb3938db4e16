package solver

import (
	"maps"
	"slices"

	"example.com/schoolrun/solver/internal/blocks"
	"example.com/schoolrun/solver/internal/blocks/timetable"
	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/requests"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// timetableTask chains a timetable's trips.
type timetableTask struct {
	day   *timetable.Day
	found []model.Problem
	// streets are those loaded for the empty driving.
	streets       []locality.Street
	openStreetMap bool
	// results are by method.
	results map[string]*Blocks
}

func newTimetableTask(inputs []*input, settings map[string]string) *timetableTask {
	t := &timetableTask{results: map[string]*Blocks{}}
	var tables []*timetable.Parsed
	var streetFiles []*intake.Parsed
	for _, in := range inputs {
		if !timetable.Claims(in.Name, in.Data) {
			streetFiles = append(streetFiles, in.parse())
			t.openStreetMap = t.openStreetMap || in.parse().Summary.OpenStreetMap
			continue
		}
		if in.timetable == nil {
			in.timetable = timetable.Parse(in.Name, in.Data)
		}
		tables = append(tables, in.timetable)
	}
	// Some school rules, such as the size of a bus, decide which streets are open.
	own, forStreets := maps.Clone(settings), map[string]string{}
	for _, key := range intake.KeysOf(intake.SchoolSettings) {
		if value, given := own[key]; given && !slices.Contains(intake.KeysOf(timetable.Settings()), key) {
			forStreets[key] = value
			delete(own, key)
		}
	}
	day, found := timetable.Combine(tables, t.readStreets(streetFiles, forStreets), own)
	t.day, t.found = day, append(t.found, found...)
	return t
}

// readStreets gives nil if there are no streets to drive on.
func (t *timetableTask) readStreets(files []*intake.Parsed, settings map[string]string) *streets.Network {
	if len(files) == 0 {
		return nil
	}
	district, found := intake.Combine(files, settings)
	t.found = slices.DeleteFunc(found, func(p model.Problem) bool {
		return slices.Contains([]string{"no_school", "no_pupils", "no_usable_pupils", "nobody_rides", "no_buses"}, p.Code)
	})
	if errorIfFatal(t.found) != nil {
		return nil
	}
	t.streets = district.Streets
	return streets.Build(district)
}

func (t *timetableTask) problems() []model.Problem { return t.found }

func (t *timetableTask) inspect(common requests.Inspected) requests.Inspection {
	return common.OfTimetable(t.day, len(t.streets), t.openStreetMap)
}

// check judges a table of blocks by the timetable as it stands.
func (t *timetableTask) check(file File) (*Result, error) {
	names, found := t.day.ReadBlocks(file.Name, file.Data)
	if err := errorIfFatal(found); err != nil {
		return nil, err
	}
	schedule := blocks.Given(t.day.Timetable, t.day.Rules, names)
	if schedule == nil {
		return nil, &Error{[]model.Problem{fatal(file.Name, "timetable_no_trips", nil)}}
	}
	result := &Result{Cost: schedule.Totals.Cost, Faults: check.Blocks(t.day.Timetable, t.day.Rules, schedule), Warnings: t.found}
	result.export = func(string) (File, error) { return File{file.Name, t.day.CSV(schedule)}, nil }
	result.view = func() requests.Verdict {
		return requests.BlocksVerdict{Job: string(JobTimetable), Schedule: *schedule, Faults: lists.OrEmpty(result.Faults)}
	}
	return result, nil
}

func (t *timetableTask) methodNames() []string { return []string{blocks.OutOfKilter, blocks.Boost} }

func (t *timetableTask) methodRefusal(method string) *model.Message {
	return blocks.Refusal(method, t.day.Timetable, t.day.Rules)
}

func (t *timetableTask) join(options crew.Options) (crew.Member, func() *Result) {
	return exactMember{t, options.Method, options.Worker == 0}, func() *Result {
		result := t.results[options.Method]
		if result == nil {
			return nil
		}
		export := func(string) (File, error) { return result.CSV(), nil }
		return &Result{Cost: result.Schedule.Totals.Cost, Proof: result.Proof, export: export, view: func() requests.Verdict { return result.view() }}
	}
}

// exactMember lets a host that searches chain a timetable too. The lead does it in one step.
type exactMember struct {
	task   *timetableTask
	method string
	lead   bool
}

func (m exactMember) Step([][]byte) (status crew.Status, err error) {
	if m.lead {
		_, err = m.task.blocks(m.method)
	}
	return crew.Status{Phase: crew.PhaseFinishing, Fraction: 1, Fresh: m.lead, Done: true}, err
}

func (exactMember) Stop()              {}
func (exactMember) Extend(crew.Budget) {}
