package routetable

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// What a column of collection rounds may mean, besides the order.
const (
	Street = "street"
	Task   = "task"
	truck  = "truck"
	round  = "round"
	trip   = "trip"
	days   = "days"
	from   = "from"
	to     = "to"
	action = "action"
)

const (
	roundHeaders sheet.Glossary = "round roundname route routename circuit beat crew roteiro rota circuito itinerario equipe ruta recorrido," +
		"truck vehicle lorry plate unit caminhao veiculo camiao placa prefixo camion vehiculo,trip run viagem viaje," +
		"order seq sequence position ordem sequencia orden secuencia,days day weekday collectionday dia dias diasemana frequencia," +
		"street streets streetname road roads roadname streetplace onstreet rua ruas via logradouro nomerua rualocal calle calles," +
		"from fromstreet start between inicio desde entre,to tostreet end and fim ate final hasta e," +
		"task,action activity acao accion," +
		"name nome nombre zone sector area district zona setor"
	// passing names the actions that collect nothing.
	passing sheet.Glossary = "pass passing drive deadhead passar deslocamento pasar"
)

// RoundRow gives some streets to one of today's rounds: by name, by the id of a task, or by a shape.
type RoundRow struct {
	Source model.Source
	// Round or Truck is set.
	Round, Truck, Days, Trip string
	// Street may also be a list, a collection point or a dump. From and To are streets that cross it.
	Street, From, To, Task string
	Lines                  orb.MultiLineString
	Areas                  orb.MultiPolygon
	// IsOrdered says that its place among the round's rows is the order of work.
	IsOrdered bool
	order     float64
}

// Rounds is what a file of today's rounds holds, and how it was read.
type Rounds struct {
	Rows     []RoundRow
	Guesses  []intake.Guess
	Problems []model.Problem
}

func roundWords() vocabulary {
	return vocabulary{roundMeaningOf, (*layout).guessRounds, []string{round, truck, days, trip, order, Street, from, to, Task, action, unread}}
}

func roundMeaningOf(header string) string {
	if folded := sheet.Fold(header); folded == "de" || folded == "da" || folded == "do" {
		return from
	}
	return meaningIn(roundHeaders, header)
}

// guessRounds takes a name for the street or the round, whichever its cells suggest.
func (l *layout) guessRounds() {
	for at, col := range l.columns {
		if meaning := roundMeaningOf(col.Header); meaning != "" && meaning != name && meaning != number {
			l.take(at, meaning)
		}
	}
	for at, col := range l.columns {
		switch meaning := roundMeaningOf(col.Header); {
		case meaning == number && l.names(at, Task):
			l.take(at, Task)
		case meaning == number && l.counts(at) && sheet.Fold(col.Header) != "id":
			l.take(at, order)
		case !l.isNumbered(at) && l.names(at, Street) && l.take(at, Street):
			l.doubted[at] = meaning != name
		case meaning == name && !l.has(truck):
			l.take(at, round)
		}
	}
}

func (l *layout) hasRound() bool { return l.has(round) || l.has(truck) }

// ReadRounds reads a table of streets by round, or a map file of lines or polygons. The other files say where a
// map file lies if it does not. knows is asked about a [Street] and a [Task].
func ReadRounds(file intake.File, others []*intake.Parsed, knows Knows) (read Rounds) {
	var preview intake.Previewer
	var refusal *model.Message
	if intake.IsDrawing(file) {
		var features []intake.Drawn
		preview, features = intake.OpenDrawing(file, others)
		read.readDrawing(file, preview, features, knows)
	} else {
		var sheets []sheet.Sheet
		preview, sheets, refusal = intake.OpenTable(file)
		read.readSheets(file, preview, sheets, knows)
	}
	guesses, problems := preview.Outcome()
	read.Guesses, read.Problems = guesses, append(problems, read.Problems...)
	if len(read.Rows) == 0 && !slices.ContainsFunc(problems, func(p model.Problem) bool { return p.Fatal }) {
		why := cmp.Or(refusal, &model.Message{Code: "rounds_no_columns"})
		read.Problems = append(read.Problems, model.Problem{Source: model.Source{File: file.Name}, Message: *why, Fatal: true})
	}
	slices.SortStableFunc(read.Rows, func(a, b RoundRow) int { return cmp.Compare(a.order, b.order) })
	return read
}

func (r *Rounds) warn(at model.Source, code, text string) {
	r.Problems = append(r.Problems, model.Problem{Source: at, Message: model.Message{Code: code, Values: model.Values{"text": text}}})
}

// readSheets takes each column of streets for a round if no column names one, or else each sheet.
func (r *Rounds) readSheets(file intake.File, preview intake.Previewer, sheets []sheet.Sheet, knows Knows) {
	sheets = slices.DeleteFunc(sheets, func(s sheet.Sheet) bool { return s.Hidden })
	for _, s := range sheets {
		p := &page{words: roundWords(), source: model.Source{File: file.Name}}
		if len(sheets) > 1 {
			p.source.Sheet = s.Name
		}
		if r.readColumns(p, s.Rows, file.Reading, knows) {
			continue
		}
		if p.settle(s.Rows, preview, file.Reading, knows); !p.has(Street) && !p.has(Task) || !p.hasRound() && len(sheets) == 1 {
			continue
		}
		r.Problems = append(r.Problems, p.questions...)
		above := RoundRow{}
		if !p.hasRound() {
			above.Round = s.Name
		}
		for _, line := range p.body {
			if slices.Equal(line.Cells, p.header.Cells) {
				continue
			}
			row := p.roundRowOf(line)
			row.Source.Row = line.Number
			// Merged cells leave a value in the first of their rows only.
			if row.Round == "" && (row.Truck == "" || p.has(round)) {
				row.Round, row.Truck, row.Days = above.Round, cmp.Or(row.Truck, above.Truck), cmp.Or(row.Days, above.Days)
			}
			if row.Round == above.Round && (row.Round != "" || row.Truck == above.Truck) {
				row.Truck, row.Trip, row.Days = cmp.Or(row.Truck, above.Truck), cmp.Or(row.Trip, above.Trip), cmp.Or(row.Days, above.Days)
			}
			r.add(p, line, &row, above.order)
			above = row
		}
	}
}

// readColumns reads a sheet that has a column of streets under the name of each round, and reports whether it is one.
func (r *Rounds) readColumns(p *page, rows []sheet.Row, reading map[string]string, knows Knows) bool {
	first := slices.IndexFunc(rows, func(row sheet.Row) bool { return row.Cell(1) != "" })
	if first < 0 || len(reading) > 0 {
		return false
	}
	l := layout{knows: knows}
	l.columns, rows = intake.ColumnsBelow(rows, rows[first].Number)
	for at, col := range l.columns {
		if len(l.columns) < 2 || slices.Contains([]string{Street, from, to}, roundMeaningOf(col.Header)) || knows(Street, col.Header) || !l.names(at, Street) {
			return false
		}
	}
	for _, col := range l.columns {
		for _, line := range rows {
			if row := (RoundRow{Source: p.source, Round: col.Header, Street: line.Cell(col.Index)}); row.Street != "" {
				row.Source.Row = line.Number
				r.Rows = append(r.Rows, row)
			}
		}
	}
	return true
}

// readDrawing takes each layer for a round if no property names one, or else each of a few features.
func (r *Rounds) readDrawing(file intake.File, preview intake.Previewer, features []intake.Drawn, knows Knows) {
	const mostUnnamedRounds = 100
	rows, columns := []sheet.Row{{Number: 1}}, map[string]int{}
	for i, f := range features {
		var cells []string
		for k, name := range f.Names {
			if _, known := columns[name]; !known {
				columns[name], rows[0].Cells = len(columns), append(rows[0].Cells, name)
			}
			cells = append(cells, make([]string, max(0, columns[name]+1-len(cells)))...)
			cells[columns[name]] = f.Values[k]
		}
		rows = append(rows, sheet.Row{Number: i + 2, Cells: cells})
	}
	p := &page{words: roundWords(), source: model.Source{File: file.Name}}
	p.settleColumns(rows, 1, preview, file.Reading, knows)
	hasLayers := slices.ContainsFunc(features, func(f intake.Drawn) bool { return f.Source.Sheet != features[0].Source.Sheet })
	for i, f := range features {
		row := p.roundRowOf(rows[i+1])
		row.Source, row.Lines, row.Areas = f.Source, f.Lines, f.Areas
		switch {
		case p.hasRound():
		case hasLayers:
			row.Round = f.Source.Sheet
		case len(features) > mostUnnamedRounds:
			return
		default:
			row.Round = strconv.Itoa(i + 1)
		}
		r.add(p, rows[i+1], &row, 0)
	}
}

func (p *page) roundRowOf(line sheet.Row) RoundRow {
	cell := func(meaning string) string { return p.cell(line, meaning) }
	return RoundRow{
		Source: p.source, Round: cell(round), Truck: cell(truck), Days: cell(days), Trip: cell(trip),
		Street: cell(Street), From: cell(from), To: cell(to), Task: cell(Task), IsOrdered: p.has(order),
	}
}

// add gives a row with no order of its own that of the row above.
func (r *Rounds) add(p *page, line sheet.Row, row *RoundRow, orderAbove float64) {
	var known bool
	if row.order, known = placeInOrder(p.cell(line, order)); !known {
		if row.order = orderAbove; p.cell(line, order) != "" {
			r.warn(row.Source, "routes_bad_order", p.cell(line, order))
		}
	}
	switch text := cmp.Or(row.Street, row.Task); {
	case passing.Has(sheet.Fold(p.cell(line, action))), text == "" && row.Lines == nil && row.Areas == nil:
	case row.Round == "" && row.Truck == "":
		r.warn(row.Source, "rounds_no_round", text)
	default:
		r.Rows = append(r.Rows, *row)
	}
}
