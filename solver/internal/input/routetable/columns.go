package routetable

import (
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/sheet"
)

// What a column may mean.
const (
	Bus       = "bus"
	Pupil     = "pupil"
	Stop      = "stop"
	school    = "school"
	run       = "run"
	route     = "route"
	order     = "order"
	clock     = "time"
	period    = "period"
	name      = "name"
	firstName = "first_name"
	lastName  = "last_name"
	unread    = "extra"
	// number is a header that says no more than "No." or "ID".
	number = "number"
)

const (
	// headers are folded, without spaces and smallWords.
	headers sheet.Glossary = "bus vehicle coach van busname onibus veiculo autocarro autobus vehiculo camion placa plate prefixo," +
		"run trip tier viagem viaje vuelta recorrido,route line routename rota linha itinerario ruta linea," +
		"order seq sequence position stoporder stopseq stopsequence pickuporder ordem sequencia posicao ordemparada ordemembarque orden secuencia posicion ordenparada," +
		"pupil student child rider aluno aluna estudante matricula alumno alumna estudiante pupilstop stoppupil studentstop alunoparada alunoponto alumnoparada," +
		"name fullname pupilname studentname childname ridername nome nomealuno nomecompleto nombre nombrealumno," +
		"first_name firstname first givenname forename studentfirstname,last_name lastname last surname familyname studentlastname sobrenome apellido apellidos," +
		"stop busstop stopname stoplocation stopdescription place parada ponto paragem pontoparada paradero," +
		"school schoolname escola escuela colegio,period direction journey ampm periodo sentido trajeto trayecto," +
		"time timeatstop stoptime pickuptime pickup hora horario horanaparada"
	smallWords sheet.Glossary = "id no nr n o s num number numero code codigo cod of do da de del la or ou"
)

// vocabulary is what the columns of one kind of table may mean.
type vocabulary struct {
	meaningOf func(header string) string
	guess     func(*layout)
	choices   []string
}

func routeWords() vocabulary {
	return vocabulary{meaningOf, (*layout).guess, []string{Bus, route, run, order, clock, Pupil, name, firstName, lastName, Stop, school, period, unread}}
}

func meaningOf(header string) string { return meaningIn(headers, header) }

func meaningIn(glossary sheet.Glossary, header string) string {
	words := strings.Fields(sheet.Fold(header))
	phrase := strings.Join(slices.DeleteFunc(slices.Clone(words), smallWords.Has), "")
	if phrase == "" && (len(words) > 0 || header == "#") {
		return number
	}
	// Programs write StudentID and BusNo.
	for _, ending := range []string{"", "id", "no", "number"} {
		if meaning := glossary.Meaning(strings.TrimSuffix(phrase, ending)); meaning != "" {
			return meaning
		}
	}
	return ""
}

// findHeader gives the number of the row with most known headers. A title may come first.
func (v vocabulary) findHeader(rows []sheet.Row) (number int, isSure bool) {
	best := 0
	for _, row := range rows {
		known := map[string]bool{"": true}
		for _, cell := range row.Cells {
			known[v.meaningOf(cell)] = true
		}
		if len(known) > best {
			number, best = row.Number, len(known)
		}
	}
	return number, best > 2
}

// layout is one sheet's columns with their meanings.
type layout struct {
	columns []intake.TableColumn
	// meant gives a column's place among columns.
	meant   map[string]int
	doubted map[int]bool
	knows   Knows
}

func (l *layout) has(meaning string) bool {
	_, has := l.meant[meaning]
	return has
}

func (l *layout) meaningAt(at int) string {
	for meaning, place := range l.meant {
		if place == at {
			return meaning
		}
	}
	return unread
}

func (l *layout) cell(row sheet.Row, meaning string) string {
	if !l.has(meaning) {
		return ""
	}
	return row.Cell(l.columns[l.meant[meaning]].Index)
}

func (l *layout) mostly(at int, passes func(string) bool) bool {
	cells := l.columns[at].Cells
	failed := slices.DeleteFunc(slices.Clone(cells), passes)
	return 2*len(failed) < len(cells)
}

func (l *layout) names(at int, kind string) bool {
	return l.mostly(at, func(cell string) bool { return l.knows(kind, cell) })
}

func placeInOrder(cell string) (float64, bool) {
	place, err := strconv.ParseFloat(strings.TrimRight(strings.ReplaceAll(cell, ",", "."), "ºª°."), 64)
	return place, err == nil
}

func (l *layout) isNumbered(at int) bool {
	return l.mostly(at, func(cell string) bool { _, isNumber := placeInOrder(cell); return isNumber })
}

// counts is true of numbers that begin at the beginning, as an order does and ids seldom do.
func (l *layout) counts(at int) bool {
	return l.isNumbered(at) && slices.ContainsFunc(l.columns[at].Cells, func(cell string) bool { place, _ := placeInOrder(cell); return place == 1 })
}

// take gives a column a meaning, if both are free.
func (l *layout) take(at int, meaning string) bool {
	isFree := !l.has(meaning) && l.meaningAt(at) == unread
	if isFree {
		l.meant[meaning] = at
	}
	return isFree
}

// guess goes by the headers, and by the cells where a header can mean two things or none.
func (l *layout) guess() {
	namesRiders := func(other int) bool {
		return slices.ContainsFunc(l.columns, func(col intake.TableColumn) bool {
			return col.Index != l.columns[other].Index && slices.Contains([]string{Pupil, Stop, name, lastName}, meaningOf(col.Header))
		})
	}
	var numbers []int
	for at, col := range l.columns {
		switch meaning := meaningOf(col.Header); {
		case meaning == number, meaning == Stop && l.counts(at) && !l.names(at, Stop) && namesRiders(at):
			numbers = append(numbers, at)
		case meaning != "":
			l.take(at, meaning)
		}
	}
	if at, has := l.meant[name]; has && l.has(Stop) && !l.names(at, Pupil) {
		delete(l.meant, name)
	}
	for _, at := range numbers {
		isID := sheet.Fold(l.columns[at].Header) == "id"
		if (isID || !l.counts(at) && l.names(at, Pupil)) && (!l.has(Stop) || l.names(at, Pupil)) && l.take(at, Pupil) {
			continue
		}
		if !isID && l.counts(at) && !l.has(clock) {
			l.take(at, order)
		}
	}
	for _, kind := range []string{Pupil, Stop, Bus} {
		for at := range l.columns {
			if isLacking := kind == Bus && !l.hasBus() || kind != Bus && !l.hasRiders(); isLacking && !l.counts(at) && l.names(at, kind) && l.take(at, kind) {
				l.doubted[at] = true
			}
		}
	}
}

func (l *layout) hasBus() bool { return l.has(Bus) || l.has(route) }

func (l *layout) hasRiders() bool {
	return slices.ContainsFunc([]string{Pupil, Stop, name, lastName}, l.has)
}

// mayOrder gives the meaning by which an unread column could order the rows, or "".
func (l *layout) mayOrder(at int) string {
	const otherWords sheet.Glossary = "grade year serie ano age idade phone tel telefone zip cep lat lon lng latitude longitude x y km miles m min minutes " +
		"distance seats capacity lugares pupils students riders alunos count load total"
	switch {
	case l.has(order) || l.has(clock) || slices.ContainsFunc(strings.Fields(sheet.Fold(l.columns[at].Header)), otherWords.Has):
	case len(slices.Compact(slices.Clone(l.columns[at].Cells))) < 2:
	case l.mostly(at, func(cell string) bool {
		_, isTime := intake.TableTime(cell)
		return isTime && strings.ContainsAny(cell, ":hH")
	}):
		return clock
	case l.mostly(at, func(cell string) bool { place, isNumber := placeInOrder(cell); return isNumber && place < 1000 }):
		return order
	}
	return ""
}
