package fleet

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// The limits of a table. With them no sum of cents or thousandths can overflow.
const (
	mostRows    = 1000
	mostRecords = 200_000
	mostKm      = 1e5
	mostCost    = 1e8
	mostLoad    = 1e8
	mostHours   = 1e7
)

// Table is one of the [Tables] as its cells were written, so that nothing is lost when it
// is written again.
//
//ts:name FleetTable
type Table struct {
	File  string `json:"file,omitempty"`
	Sheet string `json:"sheet,omitempty"`
	// Rows has every row from the first, blank ones too. Header is the index of that with the headers.
	Rows         [][]string `json:"rows"`
	Header       int        `json:"header"`
	DecimalComma bool       `json:"decimal_comma,omitempty"`
	// CostIsDaily says that a column headed only Cost is for a day, and not for a trip.
	CostIsDaily bool `json:"cost_is_daily,omitempty"`
	// Absent has the state of the vehicles that a project no longer has, in case they come back.
	Absent []Change `json:"absent,omitempty"`
}

// Tables are those of a day. Only the vehicles are needed.
//
//ts:name FleetTables
type Tables struct {
	Vehicles *Table `json:"vehicles,omitempty"`
	Areas    *Table `json:"areas,omitempty"`
	Crews    *Table `json:"crews,omitempty"`
	Log      *Table `json:"log,omitempty"`
}

// kind is what is known of one of the tables.
type kind struct {
	name    string
	headers sheet.Glossary
	// firstHeads are those of a new table, and heads those that are not named as their meanings are.
	firstHeads string
	heads      map[string]string
	mostRows   int
}

func vehicleKind() kind { return kind{name: "vehicles", headers: vehicleHeaders, mostRows: mostRows} }
func areaKind() kind    { return kind{name: "areas", headers: areaHeaders, mostRows: mostRows} }
func crewKind() kind {
	return kind{"crews", crewHeaders, "crew driver phone members prefers", map[string]string{"id": "crew"}, mostRows}
}

func logKind() kind {
	heads := map[string]string{"id": "vehicle", "hours": "area_hours", "load": "tonnes", "hours_on_end": "hours_on_end_before"}
	return kind{"log", logHeaders, "date vehicle duty area usual crew area_hours km fuel tonnes trips cost hours_on_end_before remark", heads, mostRecords}
}

func kinds() []kind { return []kind{vehicleKind(), areaKind(), crewKind(), logKind()} }

func (t *Tables) of(k kind) **Table {
	return map[string]**Table{"vehicles": &t.Vehicles, "areas": &t.Areas, "crews": &t.Crews, "log": &t.Log}[k.name]
}

// Headers are compared folded, without spaces, units or small words. Each group opens with its meaning.
const (
	commonHeaders = "id code codigo cod name nome nombre," +
		"wheelchairs wheelchair wheelchairplaces cadeiras cadeirasrodas cadeirantes sillas sillasruedas," +
		"garage depot garagem garaje cochera,"
	usualHeaders = "usual usualvehicle usualtruck usualbus ownvehicle owntruck ownbus veiculohabitual caminhaohabitual onibushabitual vehiculohabitual camionhabitual,"
	stateHeaders = "available disponivel disponible availability inservice active ativo,pin pinned pinnedto fixado fijado," +
		"driver drivername motorista conductor chofer,"
	kmHeaders                     = "km distancekm distanciakm kilometres kilometers quilometros kilometros,"
	vehicleHeaders sheet.Glossary = "id vehicle vehicleid truck bus plate fleetnumber veiculo caminhao onibus placa prefixo vehiculo camion autobus matricula," +
		commonHeaders +
		"capacity capacidade capacidad seats lugares assentos lotacao asientos plazas payload carganominal size," +
		"cost custo costo coste costtrip custoviagem costoviaje costeviaje tripcost custooperacional," +
		"day_cost costday daycost dailycost costdaily dayrate dailyrate rateday custodia custodiario diaria costodia costedia costodiario costediario," +
		"km_cost costkm kmcost custokm costokm costekm,mile_cost costmile costmi," +
		"l_per_100km l100km fuell100km consumptionl100km consumol100km combustivell100km,km_per_l kml fuelkml consumptionkml consumokml,mpg fuelmpg," +
		stateHeaders + "phone driverphone telefone telefono telefonemotorista telefonoconductor," +
		"hours horas ts hoursservice hourslastservice servicehours horasservico temposervico horasrevisao horasultimarevisao " +
		"horasmanutencao horasservicio horasrevision horasmantenimiento," +
		"hours_on_end hoursend tsc consecutivehours continuoushours hoursrest horasseguidas horascorridas tempocorrido " +
		"temposervicocorrido horasconsecutivas horascontinuas," +
		"status servicestatus vehiclestatus situacao situacion," +
		"count quantity quantidade cantidad"
	areaHeaders sheet.Glossary = "id area areaid zone round route sector busday trecho zona setor rota roteiro circuito jornada ruta," +
		commonHeaders +
		"load meanload loadmean averageload mean carga cargamedia media pupils alunos alumnos passengers passageiros pasajeros," +
		"low loadlow lowload minload loadmin cargabaixa cargaminima baixa minima cargabaja baja," +
		"high loadhigh highload maxload loadmax cargaalta cargamaxima alta maxima," +
		"spread deviation desvio desviopadrao desviacion," +
		"hours horas duration duracao duracion," +
		usualHeaders + kmHeaders + "miles distancemi distancemiles," +
		"trip_hours hourstrip triphours horasviagem horasviaje,most_hours mosthours maxhours shifthours maximohoras horasturno," +
		"heaviest heaviesttrip viagemmaispesada viajemaspesado,trips viagens viajes,days weekdays dias diassemana," +
		"zones zonas,not_for notfor exceto excepto," +
		"max_trips maxtrips mosttrips maxviagens maximoviagens maxviajes maximoviajes"
	crewHeaders sheet.Glossary = "id crew crewid team equipe guarnicao tripulacao cuadrilla equipo name nome nombre," + stateHeaders +
		"phone driverphone mobile telefone celular telefono,members crewmembers helpers loaders collectors integrantes coletores garis ajudantes ayudantes," +
		"prefers preferredareas preferredarea preferred preferences preferredzones areaspreferidas areapreferida trechospreferidos preferencias zonaspreferidas," +
		usualHeaders + "usual vehicle truck bus veiculo caminhao onibus vehiculo camion"
	logHeaders sheet.Glossary = "date data fecha,shift turno,id vehicle veiculo vehiculo,duty situacao situacion,area,crew equipe equipo," + usualHeaders + kmHeaders +
		"remark observacao observacion,hours horas,fuel fuell combustivel combustivell combustiblel,trips viagens viajes,cost custo coste," +
		"hours_on_end hoursendbefore horasseguidasantes"
	seatWords  sheet.Glossary = "seats lugares assentos lotacao asientos plazas pupils alunos alumnos passengers passageiros pasajeros"
	smallWords sheet.Glossary = "of the per on since h de do da por em no desde a o el la en"
	loadUnits  sheet.Glossary = "t ton tons tonne tonnes tonelada toneladas,kg kgs quilos kilos"
)

// column is where a meaning is found, and the unit that its header names, if any.
type column struct {
	at   int
	unit string
}

// columnsOf gives the first column with each meaning.
func columnsOf(headers []string, glossary sheet.Glossary) map[string]column {
	columns := map[string]column{}
	for at, header := range headers {
		var words, unit string
		for word := range strings.FieldsSeq(sheet.Fold(strings.NewReplacer("R$", "", "US$", "").Replace(header))) {
			if loadUnits.Has(word) {
				unit = loadUnits.Meaning(word)
			} else if !smallWords.Has(word) {
				words += word
			}
		}
		meaning := glossary.Meaning(words)
		if seatWords.Has(words) {
			unit = "seats"
		}
		if words == "" && unit != "" {
			meaning = cmp.Or(glossary.Meaning("capacity"), "load")
		}
		if _, taken := columns[meaning]; meaning != "" && !taken {
			columns[meaning] = column{at, unit}
		}
	}
	return columns
}

func (t *Table) columns(glossary sheet.Glossary) map[string]column {
	if t.Header < 0 || t.Header >= len(t.Rows) {
		return map[string]column{}
	}
	return columnsOf(t.Rows[t.Header], glossary)
}

func (t *Table) cell(row, column int) string { return sheet.Row{Cells: t.Rows[row]}.Cell(column) }

func (t *Table) mark() byte {
	if t.DecimalComma {
		return ','
	}
	return '.'
}

// ReadFile finds any of the tables in a CSV file or a workbook.
func ReadFile(name string, data []byte) (Tables, []model.Problem) {
	var tables Tables
	var found findings
	book, refusal := sheet.Read(data, sheet.Options{})
	if refusal != nil {
		found.refuse(model.Source{File: name}, refusal.Code, refusal.Values)
		return tables, found
	}
	for _, page := range book.Sheets {
		header, k := findHeader(page.Rows)
		if header == 0 || page.Hidden {
			continue
		}
		at, place := model.Source{File: name, Sheet: page.Name}, tables.of(k)
		last := page.Rows[len(page.Rows)-1].Number
		if *place != nil {
			found.refuse(at, "roster_two_sheets", model.Values{"first": (*place).Sheet, "second": page.Name})
			continue
		} else if last > 2*k.mostRows {
			found.refuse(at, "roster_too_many_rows", model.Values{"most": k.mostRows})
			continue
		}
		table := &Table{File: name, Sheet: page.Name, Header: header - 1, Rows: slices.Repeat([][]string{{}}, last)}
		for _, row := range page.Rows {
			if table.Rows[row.Number-1] = row.Cells; row.Misquoted {
				at.Row = row.Number
				found.refuse(at, "roster_misquoted", nil)
			}
		}
		// A workbook's own numbers come with points.
		table.DecimalComma = book.Separator != 0 && table.showsDecimalComma(k.headers, book.Separator == ';')
		*place = table
	}
	if tables == (Tables{}) && found == nil {
		found.refuse(model.Source{File: name}, "roster_no_table", nil)
	}
	return tables, found
}

// findHeader gives the number of the row of headers, which may lie under a title, and their kind.
func findHeader(rows []sheet.Row) (number int, k kind) {
	const mostTitleRows = 20
	for _, row := range rows[:min(len(rows), mostTitleRows)] {
		vehicles, areas := columnsOf(row.Cells, vehicleHeaders), columnsOf(row.Cells, areaHeaders)
		has := func(columns map[string]column, meaning string) bool { _, found := columns[meaning]; return found }
		log, crews := columnsOf(row.Cells, logHeaders), columnsOf(row.Cells, crewHeaders)
		hasNoLoads := !has(vehicles, "capacity") && !has(areas, "load") && !has(areas, "low")
		switch {
		case has(log, "date") && has(log, "duty") && has(log, "hours_on_end"):
			return row.Number, logKind()
		case hasNoLoads && (has(crews, "prefers") || has(crews, "members") || has(crews, "driver") && !has(vehicles, "cost") && !has(vehicles, "day_cost")):
			return row.Number, crewKind()
		case len(vehicles) < 2 && len(areas) < 2:
		case len(vehicles) > len(areas), len(vehicles) == len(areas) && has(vehicles, "cost"):
			return row.Number, vehicleKind()
		default:
			return row.Number, areaKind()
		}
	}
	return 0, kind{}
}

// measures are the columns whose numbers may have decimals.
func measures() []string {
	return strings.Fields("capacity cost hours hours_on_end load low high spread day_cost km_cost mile_cost l_per_100km km_per_l mpg " +
		"km miles trip_hours most_hours heaviest fuel")
}

// showsDecimalComma goes by the first number that tells.
func (t *Table) showsDecimalComma(glossary sheet.Glossary, otherwise bool) bool {
	columns := t.columns(glossary)
	for row := t.Header + 1; row < len(t.Rows); row++ {
		for _, meaning := range measures() {
			if found, has := columns[meaning]; has {
				if mark := intake.DecimalMark(t.cell(row, found.at)); mark != 0 {
					return mark == ','
				}
			}
		}
	}
	return otherwise
}
