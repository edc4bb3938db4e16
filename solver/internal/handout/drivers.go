package handout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/handout/atlas"
	"example.com/schoolrun/solver/internal/handout/paper"
	"example.com/schoolrun/solver/model"
)

// Drivers writes the drivers' sheets, with each run on pages of its own. If the plan leaves
// pupils out or breaks rules, a page for the office leads the whole stack.
func (o *Office) Drivers(only Only) *paper.Document {
	d := &paper.Document{Style: o.Style, Title: o.Text("sheet_drivers")}
	if unserved := o.unserved(""); only == (Only{}) && len(unserved)+len(o.faults) > 0 {
		d.Add("", paper.Heading(d.Title, o.Text("sheet_for_office"), o.Text("sheet_for_office_note")),
			o.faultsBox(func(model.Fault) bool { return true }), o.unservedTable(unserved))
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
	title := paper.Dotted(o.Text("sheet_bus", "bus", day.bus), o.Text("sheet_run_of", "run", index+1, "runs", len(day.runs)))
	facts := paper.Dotted(
		o.periodName(run.Period), o.schoolsOf(run), o.Time(run.Start)+"–"+o.Time(run.End),
		o.Text("sheet_pupils", "count", pupilsOf(run)), o.Distance(1000*run.Km), run.ID,
	)
	faults := o.faultsBox(func(f model.Fault) bool { return f.Run == run.ID || f.Run == "" && f.Bus == day.bus })
	d.Add(paper.Dotted(title, o.periodName(run.Period)),
		paper.Heading(o.Text("sheet_driver"), title, facts), o.dayLine(day, index), faults, o.runMaps(d, run, title),
		paper.El("h2", o.Text("sheet_stops")), o.stopsTable(run), o.atlas.Itinerary(o.Style, run.Line, o.halts(day, index)))
}

// dayLine says where the run starts and what follows it.
func (o *Office) dayLine(day busDay, index int) paper.HTML {
	run := day.runs[index]
	start := o.Text("sheet_leave", "time", o.Time(run.Start))
	if len(run.Line) > 0 && (index == 0 || o.atGarage(day, run.Line[0])) {
		start = o.Text("sheet_leave_garage", "time", o.Time(run.Start), "garage", o.garageName(day.bus))
	}
	next := o.Text("sheet_last_run")
	if index+1 < len(day.runs) {
		next = o.Text("sheet_next_run", "time", o.Time(day.runs[index+1].Start))
	}
	return paper.El("p", start, " ", next)
}

func (o *Office) atGarage(day busDay, p orb.Point) bool {
	first := day.runs[0].Line
	return len(first) > 0 && first[0] == p
}

func (o *Office) garageName(bus string) string {
	if known := o.buses[bus]; known != nil {
		return paper.Dotted(o.Text("sheet_garage"), known.Garage)
	}
	return o.Text("sheet_garage")
}

// runMaps draws the run, and its stops once more if they are small beside the drive to school.
func (o *Office) runMaps(d *paper.Document, run *model.Run, title string) paper.HTML {
	before, loaded, after := split(run)
	whole := orb.MultiPoint(slices.Clone(loaded))
	var stops orb.MultiPoint
	var marks []atlas.Mark
	for i, visit := range run.Visits {
		mark := atlas.Mark{At: visit.At, Text: strconv.Itoa(i + 1)}
		if o.schools[visit.Place] != nil {
			mark.Text, mark.Solid = mark.Text+" "+o.schoolName(visit.Place), true
		} else {
			stops = append(stops, visit.At)
		}
		marks, whole = append(marks, mark), append(whole, visit.At)
	}
	if len(whole) == 0 {
		if whole = orb.MultiPoint(run.Line); len(whole) == 0 {
			return ""
		}
	}
	routes := []atlas.Route{{Line: before, Kind: atlas.Empty}, {Line: after, Kind: atlas.Empty}, {Line: loaded}}
	widthMM, heightMM := d.Room()
	overview := o.newMap(o.Text("sheet_map_of", "name", title), widthMM, 0.52*heightMM, whole)
	detail := o.newMap(o.Text("sheet_stops_close_up"), widthMM, 0.5*heightMM, stops)
	overview.Routes, overview.Marks, detail.Routes, detail.Marks = routes, marks, routes, marks
	legend := paper.El("p.note", routes[2].Sample(), o.Text("sheet_with_pupils"), " ", routes[0].Sample(), o.Text("sheet_empty"))
	if len(stops) < 6 || o.atlas.Scale(overview) < 1.8*o.atlas.Scale(detail) {
		return o.atlas.Draw(o.Style, overview) + legend
	}
	overview.HeightMM, overview.Marks = 0.28*heightMM, slices.Clone(marks)
	for i := 1; i+1 < len(marks); i++ {
		if !marks[i-1].Solid && !marks[i].Solid && !marks[i+1].Solid {
			overview.Marks[i].Text = ""
		}
	}
	return o.atlas.Draw(o.Style, overview) + o.atlas.Draw(o.Style, detail) + legend
}

func (o *Office) badge(run *model.Run, index int) paper.HTML {
	if o.schools[run.Visits[index].Place] != nil {
		return paper.El("span.badge.solid", index+1)
	}
	return paper.El("span.badge", index+1)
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
		name, where := o.placeName(visit)
		time := paper.Join(o.Time(o.timeAt(visit)))
		if visit.Depart-o.timeAt(visit) >= 120 {
			time += paper.El("p.note", o.Text("sheet_until", "time", o.Time(visit.Depart)))
		}
		pupils := o.pupilsAt(run, visit, false) + o.pupilsAt(run, visit, true)
		rows = append(rows, []any{o.badge(run, i), time, paper.El("strong", name) + paper.Unless("p.note", where), pupils, aboard})
	}
	return paper.Table(o.columns("order.narrow", "time.time", "stop", "pupils", "aboard.number"), rows)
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
	for _, id := range ids {
		p := o.pupil(id)
		if o.schools[visit.Place] != nil || o.isCounted(p) {
			continue
		}
		address := ""
		if o.walks[trip{id, journey}] == nil && p.HomeIn(journey) == p.Home {
			address = p.Address
		}
		lines = append(lines, paper.El("p.tick", o.pupilLine(p)), paper.Unless("p.note", paper.Dotted(address, p.Guardian, p.Phone, p.Notes)))
	}
	if run.Period == model.Midday || len(lines) < 2*len(ids) {
		return paper.Join(paper.El("p", paper.El("strong", o.Text(code, "count", len(ids)))), lines)
	}
	return paper.Join(lines)
}

// isCounted reports whether the pupil is one of a fixed stop's riders, of whom only the number is known.
func (o *Office) isCounted(p *model.Pupil) bool {
	stop := o.stops[p.Stop]
	return stop != nil && stop.Pupils > 0 && strings.HasPrefix(p.ID, stop.ID+"#") &&
		p.Name+p.Guardian+p.Phone+p.Notes == "" && o.needs(p) == nil
}

func (o *Office) halts(day busDay, index int) (halts []atlas.Halt) {
	run := day.runs[index]
	for i := range run.Visits {
		visit := &run.Visits[i]
		name, _ := o.placeName(visit)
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
