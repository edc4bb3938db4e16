package handout

import (
	"cmp"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/handout/paper"
	"example.com/schoolrun/solver/model"
)

// Drivers writes the drivers' sheets, with each run on pages of its own. If the plan leaves
// pupils out or breaks rules, a page for the office leads the whole stack.
func (o *Office) Drivers(only Only) *paper.Document {
	d := &paper.Document{Style: o.Style, Title: o.Text("sheet_drivers")}
	if unserved := o.unserved(""); only == (Only{}) && len(unserved)+len(o.faults) > 0 {
		d.Add("", paper.Heading(d.Title, o.Text("sheet_for_office"), o.Text("sheet_for_office_note")),
			o.faultsBox(o.faults), o.unservedTable(unserved))
	}
	for _, day := range o.days {
		for i, run := range day.runs {
			if o.keepsRun(only, run) {
				o.addRun(d, day, i)
			}
		}
	}
	return d
}

func (o *Office) addRun(d *paper.Document, day busDay, index int) {
	run := day.runs[index]
	title := paper.Dotted(o.busTitle(day.bus), o.Text("sheet_run_of", "run", index+1, "runs", len(day.runs)))
	facts := paper.Dotted(
		o.periodName(run.Period), o.schoolsOf(run), o.Time(run.Start)+"–"+o.Time(run.End),
		o.Text("sheet_pupils", "count", pupilsOf(run)), o.Distance(1000*run.Km), run.ID,
	)
	faults := o.faultsOf(func(f model.Fault) bool { return f.Run == run.ID || f.Run == "" && f.Bus == day.bus })
	d.Add(paper.Dotted(title, o.periodName(run.Period)),
		paper.Heading(o.Text("sheet_driver"), title, facts), o.dayLine(day, index, len(faults)), o.runMaps(d, run, title), o.faultsBox(faults),
		paper.El("h2", o.Text("sheet_stops")), o.stopsTable(run), o.directions(run, o.halts(day, index)))
}

// dayLine says where the run starts and what follows it, and warns of the broken rules that come after the maps.
func (o *Office) dayLine(day busDay, index, faults int) paper.HTML {
	run := day.runs[index]
	start := o.Text("sheet_leave", "time", o.Time(run.Start))
	if len(run.Line) > 0 && (index == 0 || o.atGarage(day, run.Line[0])) {
		start = o.Text("sheet_leave_garage", "time", o.Time(run.Start), "garage", o.garageName(day.bus))
	}
	next := o.Text("sheet_last_run")
	if index+1 < len(day.runs) {
		next = o.Text("sheet_next_run", "time", o.Time(day.runs[index+1].Start))
	}
	if faults > 0 {
		return paper.El("p", start, " ", next, " ", paper.El("span.tag", o.Text("sheet_faults", "count", faults)))
	}
	return paper.El("p", start, " ", next)
}

func (o *Office) atGarage(day busDay, p orb.Point) bool {
	first := day.runs[0].Line
	return len(first) > 0 && first[0] == p
}

func (o *Office) garageName(bus string) string {
	return o.garageCalled(cmp.Or(o.buses[bus], &model.Bus{}).Garage)
}

func (o *Office) badge(run *model.Run, index int) paper.HTML {
	if o.schools[run.Visits[index].Place] != nil {
		return paper.El("span.badge.solid", o.Text("sheet_school_letter"))
	}
	return paper.El("span.badge", o.stopNumber(run, index))
}

// timeAt gives the time that matters at a visit: a bus may wait at school before it leaves.
func (o *Office) timeAt(visit *model.Visit) model.Clock {
	if o.schools[visit.Place] != nil && len(visit.Alight) == 0 {
		return visit.Depart
	}
	return visit.Arrive
}

func (o *Office) stopsTable(run *model.Run) paper.HTML {
	var rows [][]any
	aboard := 0
	for i := range run.Visits {
		visit := &run.Visits[i]
		aboard += len(visit.Board) - len(visit.Alight)
		name, where := o.placeParts(visit)
		time := paper.Join(o.Time(o.timeAt(visit)))
		if visit.Depart-o.timeAt(visit) >= 120 {
			time += paper.El("p.note", o.Text("sheet_until", "time", o.Time(visit.Depart)))
		}
		pupils := o.pupilsAt(run, visit, false) + o.pupilsAt(run, visit, true)
		rows = append(rows, []any{o.badge(run, i), time, paper.El("strong", name) + paper.Unless("p.note", where) + paper.Unless("p.note", o.stopNote(visit.Place)), pupils, aboard})
	}
	return paper.Table(o.columns("order.narrow", "time.time", "stop.quarter", "pupils", "aboard.number"), rows)
}

// pupilsAt lists who gets on or off. They are named at their stop, and only counted at school.
func (o *Office) pupilsAt(run *model.Run, visit *model.Visit, boarding bool) paper.HTML {
	code, ids, journey := "sheet_off", visit.Alight, model.Afternoon
	if boarding {
		code, ids, journey = "sheet_on", visit.Board, model.Morning
	}
	if len(ids) == 0 {
		return ""
	}
	var lines []paper.HTML
	var ofCounted paper.HTML
	for _, id := range ids {
		p := o.pupil(id)
		if o.schools[visit.Place] != nil {
			break
		}
		if o.isCounted(p) {
			ofCounted = o.tags(p)
			continue
		}
		address := ""
		if o.walks[trip{id, journey}] == nil && p.HomeIn(journey) == p.Home {
			address = p.Address
		}
		lines = append(lines, paper.El("div.beside", paper.El("p.tick", o.pupilLine(p), o.approachTags(trip{id, journey})), contact(address, p), paper.Unless("p.note.remark", p.Notes)))
	}
	if run.Period == model.Midday || len(lines) < len(ids) {
		return paper.Join(paper.El("p", paper.El("strong", o.Text(code, "count", len(ids))), ofCounted), lines)
	}
	return paper.Join(lines)
}

// isCounted reports whether the pupil is one of a fixed stop's riders, of whom only the number is known.
func (o *Office) isCounted(p *model.Pupil) bool {
	stop := o.stops[p.Stop]
	return stop != nil && stop.Pupils > 0 && strings.HasPrefix(p.ID, stop.ID+"#") &&
		p.Name+p.Guardian+p.Phone+p.Notes == "" && o.marks(p, p.Kerb, p.MustBeMet) == nil
}

func (o *Office) halts(day busDay, index int) (halts []atlas.Halt) {
	run := day.runs[index]
	for i := range run.Visits {
		visit := &run.Visits[i]
		name, _ := o.placeParts(visit)
		halts = append(halts, atlas.Halt{Vertex: visit.Vertex, Badge: o.badge(run, i), Text: paper.Dotted(o.Time(o.timeAt(visit)), name)})
	}
	if _, _, after := split(run); len(after) > 1 {
		end := o.Text("sheet_end_of_run")
		if o.atGarage(day, after[len(after)-1]) {
			end = o.garageName(day.bus)
		}
		halts = append(halts, atlas.Halt{Vertex: len(run.Line) - 1, Badge: paper.El("span"), Text: paper.Dotted(o.Time(run.End), end)})
	}
	return halts
}
