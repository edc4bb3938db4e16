package handout

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// Wall writes a map of who collects where, and of the streets left. For one truck it tells the trips apart.
func (d *Depot) Wall(only Only) *paper.Document {
	document := &paper.Document{Style: d.Style, Title: d.Text("sheet_wall")}
	title, totals, trouble := d.Text("sheet_all_rounds"), d.Plan.Summary.RoundTotals, d.leftLine()
	outings := d.outings(only)
	byTrip := len(outings) > 0 && outings[0].round == outings[len(outings)-1].round
	if byTrip {
		title, totals = d.roundName(outings[0].round), outings[0].round.Totals
	}
	m := atlas.Map{Title: d.Text("sheet_map_of", "name", title), KeepsLeft: d.Rules.DriveOn == "left", Fine: len(outings) > mostRunsToRead}
	var legend []paper.HTML
	for _, o := range outings {
		name := d.roundName(o.round)
		if byTrip {
			name = d.Text("sheet_trip_of", "trip", o.number, "trips", len(o.round.Trips))
		}
		if byTrip || o.number == 1 {
			legend = append(legend, paper.El("li", paper.El("span.badge", len(legend)+1), atlas.Route{Pen: atlas.Pen(len(legend))}.Sample(m.Fine), name))
		}
		d.drawOnWall(&m, o, len(legend))
	}
	if only.Bus == "" && len(d.Plan.Left) > 0 {
		d.drawLeft(&m)
		legend = append(legend, paper.El("li", atlas.Route{Kind: atlas.Missed}.Sample(false), d.Text("table_of_left")))
	}
	inView := workIn(m.Routes, m.Marks)
	if len(inView) == 0 {
		return document
	}
	if len(d.Faults) > 0 {
		trouble = paper.Dotted(trouble, d.Text("sheet_faults", "count", len(d.Faults)))
	}
	var warning paper.HTML
	if trouble != "" {
		warning = paper.Warning(trouble)
	}
	m.Frame = inView.Bound()
	document.Landscape = geo.BoundWidth(m.Frame) > 1.3*geo.BoundHeight(m.Frame)
	widthMM, heightMM := document.Room()
	m.WidthMM, m.HeightMM = widthMM, wallHeightMM(widthMM, heightMM, len(legend), trouble != "")
	document.Add("", paper.Heading(document.Title, title, d.totalsLine(totals)), warning, d.atlas.Draw(d.Style, m), paper.El("ul.columns", legend))
	return document
}

// drawOnWall adds a trip's work without its passing. The longest line carries the number.
func (d *Depot) drawOnWall(m *atlas.Map, o outing, number int) {
	pen := atlas.Pen(number - 1)
	routes := slices.DeleteFunc(d.routesOf(o.Stretches, pen), func(r atlas.Route) bool { return r.Kind == atlas.Empty })
	slices.SortStableFunc(routes, func(a, b atlas.Route) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(geo.Length(b.Line), geo.Length(a.Line)))
	})
	if len(routes) > 0 {
		routes[0].Label = strconv.Itoa(number)
	}
	m.Routes = append(m.Routes, routes...)
	for _, stretch := range o.Stretches {
		if !stands(stretch) || len(stretch.Line) == 0 {
			continue
		}
		mark := atlas.Mark{At: stretch.Line[0], Pen: pen}
		if stretch.Action == model.StretchUnload {
			mark = atlas.Mark{At: mark.At, Text: d.haltText(stretch), Solid: true}
		}
		if !slices.Contains(m.Marks, mark) {
			m.Marks = append(m.Marks, mark)
		}
	}
}

func (d *Depot) drawLeft(m *atlas.Map) {
	var missed []atlas.Route
	for _, left := range d.Plan.Left {
		for _, line := range left.Lines {
			missed = append(missed, atlas.Route{Line: line, Kind: atlas.Missed})
		}
		if len(left.Lines) == 0 {
			m.Marks = append(m.Marks, atlas.Mark{At: left.At, Text: "!"})
		}
	}
	m.Routes = append(missed, m.Routes...)
}
