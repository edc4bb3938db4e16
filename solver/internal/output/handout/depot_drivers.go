package handout

import (
	"slices"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// mostNumbersOnMap is how many can be followed on one map. A longer trip is given in parts.
const mostNumbersOnMap = 60

// entry is a line of a driver's sheet: a drive from one instruction to the next, or a halt.
type entry struct {
	model.Stretch
	// step is the move with which it begins, if there is one.
	step *atlas.Step
	// number counts the entries in which something is collected, and is 0 for the rest.
	number int
}

// Drivers writes a sheet for each trip. If streets are left or rules are broken, a page for the
// office leads the whole stack.
func (d *Depot) Drivers(only Only) *paper.Document {
	document := &paper.Document{Style: d.Style, Title: d.Text("sheet_drivers")}
	if only.Bus == "" && len(d.Plan.Left)+len(d.Faults) > 0 {
		document.Add("", paper.Heading(document.Title, d.Text("sheet_for_office"), d.Text("sheet_for_office_note")),
			d.faultsBox(func(model.Fault) bool { return true }), d.leftTable())
	}
	for _, o := range d.outings(only) {
		d.addTrip(document, o)
	}
	return document
}

// leftTable has one row for all that is left of a street for one reason.
func (d *Depot) leftTable() paper.HTML {
	if len(d.Plan.Left) == 0 {
		return ""
	}
	type group struct{ name, reason string }
	var groups []group
	metres, kg := map[group]float64{}, map[group]float64{}
	for _, left := range d.Plan.Left {
		g := group{d.taskName(left.Task), d.Say(left.Reason)}
		if _, known := kg[g]; !known {
			groups = append(groups, g)
		}
		metres[g], kg[g] = metres[g]+left.Metres, kg[g]+left.Load.Kg
	}
	var rows [][]any
	for _, g := range groups {
		rows = append(rows, []any{g.name, d.anyDistance(metres[g]), d.anyKg(kg[g]), g.reason})
	}
	return paper.El("h2", d.leftLine()) + paper.Table(d.columns("street.quarter", "distance.number", "kg.number", "reason"), rows)
}

func (d *Depot) anyDistance(metres float64) string {
	if metres == 0 {
		return ""
	}
	return d.Distance(metres)
}

func (d *Depot) anyKg(kg float64) string {
	if kg == 0 {
		return ""
	}
	return d.Number(kg, 0)
}

func (d *Depot) addTrip(document *paper.Document, o outing) {
	title := d.titleOf(o)
	start, end := o.times()
	body := []paper.HTML{
		paper.Heading(d.Text("sheet_driver"), title, paper.Dotted(d.Time(start)+"–"+d.Time(end), d.totalsLine(o.Totals))),
		d.truckDuty(o),
		d.dayLines(o),
		d.zoneMessages(o),
		d.faultsBox(func(f model.Fault) bool {
			return f.Bus == o.round.ID() && (f.Run == "" || f.Run == strconv.Itoa(o.number))
		}),
	}
	parts := inParts(d.entriesOf(o))
	for i, entries := range parts {
		heading := ""
		if len(parts) > 1 {
			heading = d.Text("sheet_part_of", "part", i+1, "parts", len(parts))
		}
		body = append(body, paper.El("div.together", paper.Unless("h2", heading), d.tripMap(document, paper.Dotted(title, heading), entries)), d.entriesTable(entries))
	}
	document.Add(title, body)
}

func (d *Depot) dayLines(o outing) paper.HTML {
	start, _ := o.times()
	leave, next := d.Text("sheet_leave", "time", d.Time(start)), d.Text("sheet_trip_follows")
	if o.number == 1 {
		leave = d.Text("sheet_leave_garage", "time", d.Time(start), "garage", d.garageCalled(o.round.Garage))
	}
	if o.number == len(o.round.Trips) {
		next = d.Text("sheet_last_trip")
	}
	lines := paper.El("p", leave, " ", next)
	if len(o.round.Trips) > 1 {
		lines += paper.El("p.note", d.Text("sheet_whole_day", "totals", d.totalsLine(o.round.Totals)))
	}
	return lines
}

// entriesOf cuts a trip wherever the driver has to do something: turn, halt, or begin or end collecting.
func (d *Depot) entriesOf(o outing) (entries []entry) {
	steps, vertex, numbered := d.atlas.Directions(o.line()), 0, 0
	begin := func(e entry) {
		if e.Action == model.StretchCollect || e.Action == model.StretchPark {
			numbered++
			e.number = numbered
		}
		entries = append(entries, e)
	}
	for _, stretch := range o.Stretches {
		if stretch.Message = d.messageOn(stretch); stands(stretch) {
			begin(entry{Stretch: stretch})
		}
		for i, piece := range piecesOf(stretch) {
			var step *atlas.Step
			for len(steps) > 0 && steps[0].Vertex <= vertex+i {
				step, steps = &steps[0], steps[1:]
			}
			last := len(entries) - 1
			if step != nil || last < 0 || entries[last].Action != piece.Action || entries[last].Side != piece.Side || entries[last].Message != piece.Message {
				begin(entry{Stretch: piece, step: step})
				continue
			}
			e := &entries[last]
			e.Line, e.Metres, e.Load = append(e.Line, piece.Line[1]), e.Metres+piece.Metres, e.Load.Plus(piece.Load)
		}
		vertex += len(stretch.Line)
	}
	return entries
}

// piecesOf shares a drive's length, time and load among its straight pieces.
func piecesOf(stretch model.Stretch) (pieces []model.Stretch) {
	whole, before := geo.Length(stretch.Line), 0.0
	for i := 1; i < len(stretch.Line) && whole > 0 && !stands(stretch); i++ {
		piece := stretch
		piece.Line = orb.LineString{stretch.Line[i-1], stretch.Line[i]}
		share := geo.Length(piece.Line) / whole
		piece.Start += model.Clock(before * float64(stretch.End-stretch.Start))
		piece.Metres, piece.Load = share*stretch.Metres, stretch.Load.Times(share)
		pieces, before = append(pieces, piece), before+share
	}
	return pieces
}

// inParts cuts entries into parts with about as many numbers in each.
func inParts(entries []entry) (parts [][]entry) {
	numbers := 1
	for _, e := range entries {
		numbers = max(numbers, e.number)
	}
	count := (numbers + mostNumbersOnMap - 1) / mostNumbersOnMap
	for part := 1; part < count; part++ {
		cut := slices.IndexFunc(entries, func(e entry) bool { return e.number > part*numbers/count })
		parts, entries = append(parts, entries[:cut]), entries[cut:]
	}
	return append(parts, entries)
}

func (d *Depot) tripMap(document *paper.Document, title string, entries []entry) paper.HTML {
	var stretches []model.Stretch
	var marks []atlas.Mark
	for _, e := range entries {
		stretches = append(stretches, e.Stretch)
		switch {
		case len(e.Line) == 0:
		case e.Action == model.StretchUnload:
			marks = append(marks, atlas.Mark{At: e.Line[0], Text: d.haltText(e.Stretch), Solid: true})
		case e.number > 0:
			// A third of the way along, so that the two passes of a street are numbered apart.
			at, _ := geo.PointAtDistanceAlongLine(e.Line, geo.Length(e.Line)/3)
			marks = append(marks, atlas.Mark{At: at, Text: strconv.Itoa(e.number)})
		}
	}
	routes := d.routesOf(stretches, 0)
	inView := workIn(routes, marks)
	if len(inView) == 0 {
		return ""
	}
	widthMM, heightMM := document.Room()
	m := atlas.Map{
		Title: d.Text("sheet_map_of", "name", title), WidthMM: widthMM, HeightMM: 0.6 * heightMM,
		Frame: inView.Bound(), Routes: routes, Marks: marks, KeepsLeft: d.Rules.DriveOn == "left",
	}
	return d.atlas.Draw(d.Style, m) + paper.El("p.note",
		atlas.Route{}.Sample(false), d.Text("sheet_collecting"), " ",
		atlas.Route{Kind: atlas.Empty}.Sample(false), d.Text("sheet_passing"), " ",
		atlas.Route{Kind: atlas.OnFoot}.Sample(false), d.Text("sheet_on_foot"))
}

func (d *Depot) entriesTable(entries []entry) paper.HTML {
	var rows [][]any
	for _, e := range entries {
		var badge, arrow paper.HTML
		way, action := d.Text("sheet_go_on"), paper.Join(d.Text("sheet_do_"+e.Action))
		switch {
		case stands(e.Stretch):
			way = d.haltText(e.Stretch)
		case e.step != nil:
			way, arrow = e.step.Text(d.Style), paper.El("span.move."+string(e.step.Move))
		case e.Name != "":
			way = d.Text("sheet_go_on_along", "street", e.Name)
		}
		directions := paper.Join(way)
		if e.Action != model.StretchPass {
			directions, action = paper.El("strong", way), paper.El("span.tag", action)+" "+paper.Join(d.sideName(e.Side))
		}
		if e.Message != "" {
			directions += paper.El("div", paper.El("span.tag", d.Text("column_message")), " ", e.Message)
		}
		if e.number > 0 {
			badge = paper.El("span.badge", e.number)
		}
		rows = append(rows, []any{badge, d.Time(e.Start), arrow, directions, action, d.anyDistance(e.Metres), d.anyKg(e.Load.Kg)})
	}
	columns := slices.Insert(d.columns("order.narrow", "time.narrow", "way", "do.narrow", "distance.number", "kg.number"), 2, paper.Column{Class: "narrow"})
	return paper.El("div.compact", paper.Table(columns, rows))
}
