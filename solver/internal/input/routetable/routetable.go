// Package routetable reads the routes that an office drives today, given as a table with one row
// for each pupil or stop in a bus's order. It knows the table's words and nothing of the district.
package routetable

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// Row is one line of a route. Bus is set, and so is Pupil or Stop.
type Row struct {
	Source                        model.Source
	Bus, Run, Pupil, Stop, School string
	// Period is Morning or Afternoon, or empty if the table does not say.
	Period model.Period
	order  float64
}

type column int

const (
	bus column = iota
	run
	order
	pupil
	stop
	school
	period
	route
	// clock is the time at the stop, which gives the order if no column does.
	clock
	// either holds pupils and stops alike.
	either
	columns
)

func meaningOf(header string) (column, bool) {
	words := slices.DeleteFunc(strings.Fields(sheet.Fold(header)), func(word string) bool {
		return slices.Contains(strings.Fields("id no nr n o num number numero code codigo cod of do da de del la or ou"), word)
	})
	for meaning, names := range [columns]string{
		bus:    "bus,vehicle,coach,onibus,veiculo,autocarro,autobus,vehiculo,camion",
		run:    "run,trip,viagem,viaje,vuelta,recorrido",
		order:  "order,seq,sequence,position,stop order,stop sequence,ordem,sequencia,posicao,ordem parada,orden,secuencia,posicion,orden parada",
		pupil:  "pupil,student,child,rider,aluno,aluna,estudante,matricula,alumno,alumna,estudiante",
		stop:   "stop,bus stop,place,parada,ponto,paragem,ponto parada,paradero",
		school: "school,escola,escuela,colegio",
		period: "period,direction,journey,am pm,periodo,sentido,trajeto,trayecto",
		route:  "route,line,rota,linha,itinerario,ruta,linea",
		clock:  "time,time at stop,stop time,pickup time,pick up time,hora,horario,hora na parada",
		either: "pupil stop,stop pupil,student stop,aluno parada,aluno ponto,alumno parada",
	} {
		if slices.Contains(strings.Split(names, ","), strings.Join(words, " ")) {
			return column(meaning), true
		}
	}
	if isID := sheet.Fold(header) == "id"; isID {
		return either, true
	}
	return 0, false
}

func periodOf(cell string) (model.Period, bool) {
	is := func(names string) bool { return slices.Contains(strings.Split(names, ","), sheet.Fold(cell)) }
	switch {
	case is("morning,am,a m,in,inbound,to school,pickup,pick up,manha,ida,entrada,manana"):
		return model.Morning, true
	case is("afternoon,pm,p m,out,outbound,from school,home,dropoff,drop off,tarde,volta,saida,retorno,vuelta,salida,regreso"):
		return model.Afternoon, true
	}
	return "", is(",both,ambos,ida e volta,ida y vuelta")
}

// timeOf gives a time as a fraction of the day, which is how a spreadsheet holds it.
func timeOf(cell string) (float64, bool) {
	for _, layout := range []string{"15:04", "15:04:05", "15H04", "3:04 PM", "3:04PM"} {
		if at, err := time.Parse(layout, strings.ToUpper(cell)); err == nil {
			return float64(at.Hour()*3600+at.Minute()*60+at.Second()) / (24 * 3600), true
		}
	}
	fraction, err := strconv.ParseFloat(cell, 64)
	return fraction, err == nil
}

// Sniff reports whether a plan file is a table, and not GeoJSON.
func Sniff(data []byte) bool {
	text := bytes.TrimLeft(data, "\ufeff \t\r\n\x1e")
	return len(text) > 0 && text[0] != '{' && text[0] != '['
}

// Read gives the rows of every visible sheet that has the columns, each route in its order.
func Read(name string, data []byte) (rows []Row, problems []model.Problem) {
	book, refusal := sheet.Read(data, sheet.Options{})
	if refusal != nil {
		return nil, []model.Problem{{Source: model.Source{File: name}, Message: *refusal, Fatal: true}}
	}
	for _, table := range book.Sheets {
		if places, body := findHeader(table.Rows); !table.Hidden {
			more, found := readRows(name, places, body)
			rows, problems = append(rows, more...), append(problems, found...)
		}
	}
	if len(rows) == 0 {
		problems = append(problems, model.Problem{Source: model.Source{File: name}, Message: model.Message{Code: "routes_no_columns"}, Fatal: true})
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.order, b.order) })
	return rows, problems
}

// findHeader gives the place of each column, or -1, and the rows below. A title may come first.
func findHeader(rows []sheet.Row) (places []int, body []sheet.Row) {
	const mostTitleRows = 20
	for i, row := range rows[:min(len(rows), mostTitleRows)] {
		places = slices.Repeat([]int{-1}, int(columns))
		for place, cell := range slices.Backward(row.Cells) {
			if meaning, known := meaningOf(cell); known {
				places[meaning] = place
			}
		}
		// A route is the bus if no other is given, and else a run of it.
		if places[bus] < 0 {
			places[bus] = places[route]
		} else if places[run] < 0 {
			places[run] = places[route]
		}
		if places[pupil] < 0 && places[stop] < 0 {
			places[pupil] = places[either]
		}
		if places[bus] >= 0 && max(places[pupil], places[stop]) >= 0 {
			return places, rows[i+1:]
		}
	}
	return nil, nil
}

func readRows(name string, places []int, body []sheet.Row) (rows []Row, problems []model.Problem) {
	var above Row
	for _, line := range body {
		cell := func(c column) string { return line.Cell(places[c]) }
		row := Row{Source: model.Source{File: name, Row: line.Number}, Bus: cell(bus), Run: cell(run), Pupil: cell(pupil), Stop: cell(stop), School: cell(school)}
		warn := func(code, text string) {
			problems = append(problems, model.Problem{Source: row.Source, Message: model.Message{Code: code, Values: model.Values{"text": text}}})
		}
		var known bool
		if row.Period, known = periodOf(cell(period)); !known {
			warn("routes_bad_period", cell(period))
			continue
		}
		// Merged cells leave the bus in the first row of its route only.
		if row.Bus == "" {
			row.Bus, row.Run, row.Period = above.Bus, cmp.Or(row.Run, above.Run), cmp.Or(row.Period, above.Period)
		}
		var err error
		if row.order, err = strconv.ParseFloat(strings.TrimRight(strings.ReplaceAll(cell(order), ",", "."), "ºª°."), 64); err != nil {
			if row.order = above.order; cell(order) != "" {
				warn("routes_bad_order", cell(order))
			}
		}
		if at, given := timeOf(cell(clock)); given && places[order] < 0 {
			row.order = at
		}
		switch above = row; {
		case row.Pupil == "" && row.Stop == "":
		case row.Bus == "":
			warn("routes_no_bus", cmp.Or(row.Pupil, row.Stop))
		default:
			rows = append(rows, row)
		}
	}
	return rows, problems
}
