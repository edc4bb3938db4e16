package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"slices"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// mostProblems keeps a file that is wrong throughout from burying the user.
const mostProblems = 20

// ReadPlan reads a plan file, ours or another program's. The plan is nil if a problem is fatal.
// A visit that is not on its run's line gets the vertex -1, for package check to report.
func ReadPlan(name string, data []byte, plane *locality.Plane) (*model.Plan, []model.Problem) {
	r := reader{source: model.Source{File: name}, plane: plane, runOf: map[string]int{}}
	var h header
	switch file, isJSON := r.open(data); {
	case !isJSON:
	case file.format < 1:
		r.fail("plan_not_a_plan", nil)
	case file.job != "" && file.job != "school":
		r.fail("plan_of_other_job", nil)
	case file.format > planFormat:
		r.fail("plan_too_new", model.Values{"format": file.format, "known": planFormat})
	case r.decode(file.Header, &h):
		r.plan.Summary, r.plan.BellShift, r.plan.Locks, r.plan.Aim = h.Summary, h.BellShift, h.Locks, h.Aim
		r.plan.Cover = h.Cover
		r.plan.Day = h.Day
		r.each(file.Features, r.readFeature)
		r.joinVisits()
	}
	if r.failures > 0 {
		return nil, r.problems
	}
	return r.finish(), r.problems
}

type reader struct {
	source   model.Source
	plane    *locality.Plane
	problems []model.Problem
	failures int
	plan     model.Plan
	runOf    map[string]int
	visits   []looseVisit
	skipped  int
}

// looseVisit waits for its run, which may come later in the file.
type looseVisit struct {
	model.Visit
	run    string
	seq    int
	source model.Source
}

func (r *reader) fail(code string, values model.Values) {
	if r.failures++; r.failures <= mostProblems {
		r.problems = append(r.problems, model.Problem{Source: r.source, Message: model.Message{Code: code, Values: values}, Fatal: true})
	}
}

// collection and feature leave their parts undecoded. Orb's own types would stop at the first
// error without saying where it is, and refuse a feature that lacks its "type".
type collection struct {
	Header   json.RawMessage `json:"schoolrun"`
	Features []json.RawMessage
	// format is 0 if the file is none of ours.
	format int
	job    string
}

type feature struct{ Properties, Geometry json.RawMessage }

func (r *reader) open(data []byte) (file collection, isJSON bool) {
	data = withoutMark(data)
	err := json.Unmarshal(data, &file)
	if syntax, is := errors.AsType[*json.SyntaxError](err); is {
		r.fail("plan_not_json", model.Values{"line": 1 + bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n"))})
		return file, false
	}
	// The version is read alone, since a newer file may have changed everything else.
	var version struct {
		Format int
		Job    string
	}
	if err == nil && file.Features != nil && json.Unmarshal(file.Header, &version) == nil {
		file.format, file.job = version.Format, version.Job
	}
	return file, true
}

func (r *reader) each(features []json.RawMessage, read func(kind string, f feature)) {
	for i, data := range features {
		r.source.Feature = i + 1
		var f feature
		var properties struct {
			Kind string `json:"kind"`
		}
		if r.decode(data, &f) && (f.Properties == nil || r.decode(f.Properties, &properties)) {
			read(properties.Kind, f)
		}
	}
}

func (r *reader) joinVisits() {
	if r.failures > 0 {
		return // A broken run would make strays of all its visits.
	}
	slices.SortStableFunc(r.visits, func(a, b looseVisit) int {
		return cmp.Or(cmp.Compare(a.run, b.run), cmp.Compare(a.seq, b.seq))
	})
	for i, visit := range r.visits {
		r.source = visit.source
		switch run, known := r.runOf[visit.run]; {
		case !known:
			r.fail("plan_visit_without_run", model.Values{"run": visit.run})
		case i > 0 && r.visits[i-1].run == visit.run && r.visits[i-1].seq == visit.seq:
			r.fail("plan_repeated_visit", model.Values{"run": visit.run, "seq": visit.seq})
		default:
			r.plan.Runs[run].Visits = append(r.plan.Runs[run].Visits, visit.Visit)
		}
	}
}

func (r *reader) finish() *model.Plan {
	if r.skipped > 0 {
		r.problems = append(r.problems, model.Problem{
			Source:  model.Source{File: r.source.File},
			Message: model.Message{Code: "plan_features_ignored", Values: model.Values{"count": r.skipped}},
		})
	}
	plan := &r.plan
	rank := map[string]int{}
	for i := range plan.Runs {
		run := &plan.Runs[i]
		rank[run.Bus] = cmp.Or(rank[run.Bus], i+1)
		placeVisits(run)
	}
	slices.SortStableFunc(plan.Runs, func(a, b model.Run) int {
		return cmp.Or(cmp.Compare(rank[a.Bus], rank[b.Bus]), cmp.Compare(a.Start, b.Start))
	})
	plan.Runs, plan.Walks = lists.OrEmpty(plan.Runs), lists.OrEmpty(plan.Walks)
	plan.Walkers, plan.Unserved = lists.OrEmpty(plan.Walkers), lists.OrEmpty(plan.Unserved)
	return plan
}

// withoutMark drops a byte order mark.
func withoutMark(data []byte) []byte { return bytes.TrimPrefix(data, []byte("\uFEFF")) }
