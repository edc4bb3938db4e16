// Package routetable reads the routes that an office drives today, given as a table with one row
// for each pupil or stop in a bus's order, or its collection rounds as streets
// by round. It knows the table's words, and asks the caller about the district.
package routetable

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// Row is one line of a route. Bus is set, and so is Pupil or Stop.
type Row struct {
	Source                        model.Source
	Bus, Run, Pupil, Stop, School string
	// Name is the pupil's, if the table has it beside an id.
	Name string
	// Period is Morning or Afternoon, or empty if the table does not say.
	Period model.Period
	// Time is that at the stop, or 0.
	Time  model.Clock
	order float64
}

// Table is what a file holds, and how it was read.
type Table struct {
	// Rows has each route in its order.
	Rows     []Row
	Guesses  []intake.Guess
	Problems []model.Problem
	// IsExport is true of a table that was exported from a plan.
	IsExport bool
}

// Knows reports whether a text names a [Pupil], a [Stop] or a [Bus] of the district.
type Knows func(kind, text string) bool

func periodOf(cell string) (model.Period, bool) {
	is := func(names string) bool { return slices.Contains(strings.Split(names, ","), sheet.Fold(cell)) }
	switch {
	case is("morning,am,a m,in,inbound,to school,pickup,pick up,manha,ida,entrada,manana"):
		return model.Morning, true
	case is("afternoon,pm,p m,out,outbound,from school,home,dropoff,drop off,tarde,volta,saida,retorno,vuelta,salida,regreso"):
		return model.Afternoon, true
	}
	return "", is(",both,am pm,ambos,ida e volta,ida y vuelta")
}

// Sniff reports whether a plan file is a table, and not GeoJSON.
func Sniff(data []byte) bool {
	text := bytes.TrimLeft(data, "\ufeff \t\r\n\x1e")
	return len(text) > 0 && text[0] != '{' && text[0] != '['
}

// page is a sheet whose columns have been settled.
type page struct {
	layout
	words  vocabulary
	source model.Source
	body   []sheet.Row
	header sheet.Row
	// questions are about its unread columns.
	questions []model.Problem
}

// Read takes every visible sheet that has the columns. If none has one for the bus, each of several sheets is a bus.
func Read(file intake.File, knows Knows) (table Table) {
	preview, sheets, refusal := intake.OpenTable(file)
	sheets = slices.DeleteFunc(sheets, func(s sheet.Sheet) bool { return s.Hidden })
	var pages []*page
	for _, s := range sheets {
		p := &page{words: routeWords(), source: model.Source{File: file.Name}}
		if len(sheets) > 1 {
			p.source.Sheet = s.Name
		}
		if p.settle(s.Rows, preview, file.Reading, knows); p.hasRiders() {
			pages = append(pages, p)
		}
	}
	table.Guesses, table.Problems = preview.Outcome()
	namesBuses := slices.ContainsFunc(pages, (*page).hasBus)
	for _, p := range pages {
		if p.hasBus() || !namesBuses && len(pages) > 1 {
			table.IsExport = table.IsExport || intake.IsExportedPlan(p.header)
			table.Problems = append(table.Problems, p.questions...)
			table.readRows(p)
		}
	}
	if len(table.Rows) == 0 {
		why := cmp.Or(refusal, &model.Message{Code: "routes_no_columns"})
		table.Problems = append(table.Problems, model.Problem{Source: model.Source{File: file.Name}, Message: *why, Fatal: true})
	}
	slices.SortStableFunc(table.Rows, func(a, b Row) int { return cmp.Compare(a.order, b.order) })
	return table
}

func (p *page) key(name string) string { return strings.TrimPrefix(p.source.Sheet+"/"+name, "/") }

// settle lists the sheet's guesses. What the user gives to one column, another loses.
func (p *page) settle(rows []sheet.Row, preview intake.Previewer, reading map[string]string, knows Knows) {
	const mostTitleRows = 20
	top := rows[:min(len(rows), mostTitleRows)]
	number, isSure := p.words.findHeader(top)
	g := intake.Guess{Key: p.key("header_row"), Value: strconv.Itoa(number), Sure: isSure, Choices: []string{"0"}}
	for _, row := range top {
		g.Choices = append(g.Choices, strconv.Itoa(row.Number))
	}
	// The choices are all numbers.
	number, _ = strconv.Atoi(preview.Choose(g))
	if at := slices.IndexFunc(top, func(row sheet.Row) bool { return row.Number == number }); at >= 0 {
		p.header = top[at]
	}
	p.settleColumns(rows, number, preview, reading, knows)
}

func (p *page) settleColumns(rows []sheet.Row, header int, preview intake.Previewer, reading map[string]string, knows Knows) {
	p.layout = layout{meant: map[string]int{}, doubted: map[int]bool{}, knows: knows}
	p.columns, p.body = intake.ColumnsBelow(rows, header)
	p.words.guess(&p.layout)
	keyAt := func(at int) string { return p.key("column:" + p.columns[at].Header) }
	for at := range p.columns {
		if given, isGiven := reading[keyAt(at)]; isGiven {
			maps.DeleteFunc(p.meant, func(_ string, place int) bool { return place == at })
			if given = strings.ToLower(given); given != unread {
				p.meant[given] = at
			}
		}
	}
	for at, col := range p.columns {
		g := intake.Guess{Key: keyAt(at), Value: p.meaningAt(at), Choices: p.words.choices, Samples: col.Samples, Sure: !p.doubted[at]}
		if _, isGiven := reading[g.Key]; !isGiven && g.Value == unread && slices.Contains(p.words.choices, p.mayOrder(at)) {
			g.Sure = false
			p.questions = append(p.questions, intake.UnreadColumn{Source: p.source, Key: g.Key, Header: col.Header, Meanings: []string{p.mayOrder(at)}}.Question())
		}
		preview.Choose(g)
	}
}

func (t *Table) readRows(p *page) {
	above := Row{}
	if !p.hasBus() {
		above.Bus = p.source.Sheet
	}
	for _, line := range p.body {
		if slices.Equal(line.Cells, p.header.Cells) {
			continue
		}
		row := p.rowOf(line)
		warn := func(code, text string) {
			t.Problems = append(t.Problems, model.Problem{Source: row.Source, Message: model.Message{Code: code, Values: model.Values{"text": text}}})
		}
		var known bool
		if row.Period, known = periodOf(p.cell(line, period)); !known {
			warn("routes_bad_period", p.cell(line, period))
			continue
		}
		// Merged cells leave a value in the first of their rows only.
		if row.Bus == "" {
			row.Bus, row.Run, row.Period = above.Bus, cmp.Or(row.Run, above.Run), cmp.Or(row.Period, above.Period)
		}
		if row.Bus == above.Bus && row.Run == above.Run {
			row.School, row.Time = cmp.Or(row.School, above.School), cmp.Or(row.Time, above.Time)
		}
		if row.order, known = placeInOrder(p.cell(line, order)); !known {
			if row.order = above.order; p.cell(line, order) != "" {
				warn("routes_bad_order", p.cell(line, order))
			}
		}
		if _, isTime := intake.TableTime(p.cell(line, clock)); !isTime && !p.has(order) && p.cell(line, clock) != "" {
			warn("routes_bad_time", p.cell(line, clock))
		}
		if row.Time != 0 && !p.has(order) {
			row.order = float64(row.Time)
		}
		switch above = row; {
		case row.Pupil == "" && row.Stop == "":
		case row.Bus == "":
			warn("routes_no_bus", cmp.Or(row.Pupil, row.Stop))
		default:
			t.Rows = append(t.Rows, row)
		}
	}
}

func (p *page) rowOf(line sheet.Row) Row {
	cell := func(meaning string) string { return p.cell(line, meaning) }
	row := Row{Source: p.source, Bus: cell(Bus), Run: cmp.Or(cell(run), cell(route)), Stop: cell(Stop), School: cell(school)}
	row.Source.Row = line.Number
	// A route is the bus if no other is given, and else a run of it.
	if !p.has(Bus) {
		row.Bus, row.Run = cell(route), cell(run)
	}
	row.Name = cmp.Or(cell(name), strings.TrimSpace(cell(firstName)+" "+cell(lastName)))
	row.Pupil = cmp.Or(cell(Pupil), row.Name)
	if at, isTime := intake.TableTime(cell(clock)); isTime {
		row.Time = at
	}
	return row
}
