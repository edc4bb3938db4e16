package handout

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

func listed(texts []string) string { return strings.Join(texts, ", ") }

// contact says whom to ring, with the number in one piece.
func contact(address string, p *model.Pupil) paper.HTML {
	line := paper.Dotted(address, p.Guardian)
	if line != "" && p.Phone != "" {
		line += " · "
	}
	return paper.El("p.note", line, paper.Unless("span.whole", p.Phone))
}

func (o *Office) faultsOf(concerns func(model.Fault) bool) []model.Fault {
	return slices.DeleteFunc(slices.Clone(o.faults), func(f model.Fault) bool { return !concerns(f) })
}

// faultsBox lists broken rules. It calls pupils by name, as the rest of a sheet does.
func (o *Office) faultsBox(faults []model.Fault) paper.HTML {
	if len(faults) == 0 {
		return ""
	}
	var lines []string
	for _, fault := range faults {
		if fault.Values = maps.Clone(fault.Values); fault.Values["pupil"] != nil {
			fault.Values["pupil"] = nameOf(o.pupil(fmt.Sprint(fault.Values["pupil"])))
		}
		lines = append(lines, o.Say(fault.Message))
	}
	return paper.Warning(o.Text("sheet_faults", "count", len(lines)), lines...)
}

// unservedTable lists pupils who miss a journey, with whom to ring and why.
func (o *Office) unservedTable(pupils []*model.Pupil) paper.HTML {
	if len(pupils) == 0 {
		return ""
	}
	var rows [][]any
	for _, p := range pupils {
		var missed []string
		for _, journey := range journeys() {
			if o.misses(p, journey) {
				missed = append(missed, o.periodName(journey))
			}
		}
		who := paper.El("p", nameOf(p)) + contact("", p)
		rows = append(rows, []any{who, o.schoolName(p.School), listed(missed), o.reasonFor(p)})
	}
	return paper.El("h2", o.Text("sheet_unserved", "count", len(pupils))) +
		paper.Table(o.columns("pupil", "school", "journey", "reason"), rows)
}

// schoolsOf names the schools at which a run calls.
func (o *Office) schoolsOf(run *model.Run) string {
	var names []string
	for _, visit := range run.Visits {
		if name := o.schoolName(visit.Place); o.schools[visit.Place] != nil && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return listed(names)
}

// runName is the one that the page and the exports have.
func (o *Office) runName(run *model.Run) string { return o.Text("sheet_run", "run", run.ID) }

// timesOf gives a run's one pair of times: those of its first and last lines. The drives from and to the garage are not in it.
func (o *Office) timesOf(run *model.Run) (from, to model.Clock) {
	if len(run.Visits) == 0 {
		return run.Start, run.End
	}
	first := &run.Visits[0]
	if from = first.Arrive; o.schools[first.Place] != nil {
		from = first.Depart
	}
	return from, run.Visits[len(run.Visits)-1].Arrive
}

func (o *Office) runTimes(run *model.Run) string {
	from, to := o.timesOf(run)
	return o.Time(from) + "–" + o.Time(to)
}

// runPurpose says which way a run goes, and for which schools.
func (o *Office) runPurpose(run *model.Run) string {
	return o.Text("sheet_run_"+string(run.Period), "schools", o.schoolsOf(run))
}

// stopNumber counts a run's stops up to and with a visit. As on the page's map, schools do not count.
func (o *Office) stopNumber(run *model.Run, index int) (number int) {
	for _, visit := range run.Visits[:index+1] {
		if o.schools[visit.Place] == nil {
			number++
		}
	}
	return number
}

func pupilsOf(run *model.Run) (count int) {
	for _, visit := range run.Visits {
		count += len(visit.Board)
	}
	return count
}

// split divides a run's line at its first and last visits. The middle carries the pupils.
func split(run *model.Run) (before, loaded, after orb.LineString) {
	if len(run.Visits) == 0 || len(run.Line) == 0 {
		return run.Line, nil, nil
	}
	first := min(max(run.Visits[0].Vertex, 0), len(run.Line)-1)
	last := min(run.Visits[len(run.Visits)-1].Vertex, len(run.Line)-1)
	if last < first {
		last = len(run.Line) - 1
	}
	return run.Line[:first+1], run.Line[first : last+1], run.Line[last:]
}

// newMap makes a map that has the points in view.
func (o *Office) newMap(title string, widthMM, heightMM float64, inView orb.MultiPoint) atlas.Map {
	return atlas.Map{Title: title, WidthMM: widthMM, HeightMM: heightMM, Frame: inView.Bound(), KeepsLeft: o.district.Rules.DriveOn == "left"}
}
