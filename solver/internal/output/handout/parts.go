package handout

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/handout/paper"
	"example.com/schoolrun/solver/model"
)

func listed(texts []string) string { return strings.Join(texts, ", ") }

func (o *Office) tags(p *model.Pupil) (tags paper.HTML) {
	for _, need := range o.needs(p) {
		tags += " " + paper.El("span.tag", need)
	}
	return tags
}

// pupilLine writes a pupil's name with their needs and days.
func (o *Office) pupilLine(p *model.Pupil) paper.HTML {
	line := paper.Join(nameOf(p)) + o.tags(p)
	if in, home := o.misses(p, model.Morning), o.misses(p, model.Afternoon); in != home && o.concerns(p, model.Morning) && o.concerns(p, model.Afternoon) {
		line += " " + paper.El("span.tag", o.Text(map[bool]string{false: "sheet_no_ride_morning", true: "sheet_no_ride_afternoon"}[home]))
	}
	if days := o.onDays(p); days != "" {
		line += " " + paper.El("span.note", days)
	}
	return line
}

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
		who := o.pupilLine(p) + contact("", p)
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
