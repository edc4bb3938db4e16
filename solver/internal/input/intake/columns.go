package intake

import (
	"cmp"

	"example.com/schoolrun/solver/model"
)

// Kinds are the kinds of place that have columns.
var Kinds = []string{kindPupil, kindSchool, kindStop, kindBus}

// ColumnsOf gives the columns of a kind of place, in the order of its form. They are also the
// properties of its features, and the values of its edits.
func ColumnsOf(kind string) []Field {
	switch kind {
	case kindPupil:
		return pupilColumns
	case kindSchool:
		return schoolColumns
	case kindStop:
		return stopColumns
	case kindBus:
		return busColumns
	}
	return nil
}

// The town and the postcode of an address.
var (
	townColumn = Field{
		Key: "town", Group: "rare", Type: Text, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, WidthPx: 120,
		Headers: "city citytown towncity posttown municipality cityname townname residencecity addresscity physicalcity cidade municipio nomemunicipio ciudad",
	}
	postcodeColumn = Field{
		Key: "postcode", Group: "rare", Type: Text, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, WidthPx: 100,
		Headers: "zip zipcode zip5 postalcode zippostalcode residencezip addresszip physicalzip cep codigopostal codpostal",
	}
)

// Headers that go with an owner, as in "School name", or that make a position, are in table_headers.go.
var pupilColumns = append([]Field{
	{Key: "name", Group: "common", Type: Text, Clerical: true, Template: 2, WidthPx: 190},
	{Key: "id", Group: "common", Type: Text, Required: true, Template: 1, WidthPx: 100},
	{Key: "school", Group: "common", Type: Text, Names: kindSchool, Label: "office_kind_school", Required: true, Rider: true, Template: 3, WidthPx: 170},
	{
		Key: "grade", Group: "common", Type: Text, Loose: true, Rider: true, IsNew: true, WhenUsed: true, Template: 14, WidthPx: 90,
		Headers: "gradelevel grd yeargroup ncyear serie serieano anoserie anoescolar serieescolar grado",
	},
	{Key: "address", Group: "common", Type: Text, Clerical: true, Loose: true, Template: 4, WidthPx: 200},
	{Member: "home", Group: "common", Type: Position, Label: "office_place_pupil", Required: true, Template: 5},
	{Key: "guardian", Group: "common", Type: Text, Clerical: true, Loose: true, Template: 11, WidthPx: 160},
	{
		Key: "phone", Group: "common", Type: Phone, Clerical: true, Loose: true, Template: 12, WidthPx: 140,
		Headers: "telephone tel mobile cell phonenumber telefone fone celular whatsapp telefono movil",
	},
	{
		Key: "email", Group: "common", Type: Text, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, Template: 19, WidthPx: 220,
		Headers: "emails mail emailaddress contactemail familyemail enderecoeletronico correioeletronico correo correoelectronico",
	},
	{
		Key: "alert", Group: "common", Type: Notes, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, Template: 20, WidthPx: 180,
		Headers: "alerts medicalalert medicalalerts medalert healthalert healthalerts medical medicalnotes medicalneeds medicalcondition medicalconditions " +
			"healthcondition healthconcerns allergy allergies alerta alertas alertamedico alertasaude saude condicaosaude alergia alergias alertamedica",
	},
	{
		Key: "notes", Group: "common", Type: Notes, Clerical: true, Loose: true, Template: 13, WidthPx: 200,
		Headers: "note comments comment remarks observacoes observacao obs notas observaciones comentarios",
	},
	{
		Key: "wheelchair", Group: "common", Type: Flag, Rider: true, Template: 6,
		Headers: "wheelchairs cadeirante cadeirantes cadeirarodas cadeirasrodas sillaruedas sillasruedas",
	},
	{Key: "attendant", Group: "common", Type: Flag, Rider: true, Headers: "aide escort monitor acompanhante acompanante"},
	{Key: "kerb", Group: "common", Type: Flag, Rider: true, Headers: "curb kerbside curbside nocrossing naoatravessa nocruza"},
	{
		Key: "must_be_met", Group: "common", Type: Flag, Rider: true, IsNew: true, WhenUsed: true, Template: 15,
		Headers: "mustbemet mustmeet mbm metatstop mustbemetatstop handtohand handover adultatstop entregarao entregaraoadulto entregaraoresponsavel " +
			"entregaradulto entregarresponsavel deveserrecebido debeserrecibido",
	},
	{
		Key: "needs_aide", Group: "common", Type: Flag, Rider: true, IsNew: true, WhenUsed: true, Template: 16,
		Headers: "needsaide needsanaide aideneeded busaide sharedaide busmonitor needsmonitor passengerassistant precisamonitor necessitamonitor necesitamonitor",
	},
	{
		Key: "not_before", Member: "not_before_s", Group: "common", Type: Bell, Rider: true, IsNew: true, WhenUsed: true, Template: 17, WidthPx: 120,
		Headers: "notbefore pickupnotbefore nopickupbefore earliestpickup naoantes naobuscarantes noantes",
	},
	{
		Key: "apart_from", Group: "common", Type: Pupils, IsNew: true, WhenUsed: true, Template: 18, WidthPx: 190,
		Headers: "apartfrom keepapart keepapartfrom separatefrom notseatwith notsitwith notridewith notwith separar separado manterseparado " +
			"naosentarcom naotransportarcom nosentarcon",
	},
	{
		Key: "rides", Group: "rare", Type: Choice, Choices: "both morning afternoon", Offered: "morning afternoon", ChoiceLabels: "page_period_",
		Empty: "office_both", Rider: true, Template: 8, Headers: "journeys viagens trajeto trajetos viajes trayecto",
	},
	{Key: "stop", Group: "rare", Type: Text, Names: kindStop, Label: "office_own_stop", Empty: "office_any_stop", Template: 10},
	{Key: "days", Group: "rare", Type: Choices, Choices: week, ChoiceLabels: "office_day_", Rider: true, Template: 9, Headers: "weekdays dias diassemana"},
	{
		Key: "walk", Member: "walk_m", Group: "rare", Type: Number, Unit: "m", Most: mostWalkM, Empty: "office_by_rule", Template: 7,
		Headers: "maxwalk walklimit walkdistance maxwalkdistance maximumwalkdistance maximumwalk caminhada caminhadamaxima caminata caminatamaxima distanciape",
	},
	{
		Key: "max_ride", Member: "max_ride_min", Group: "rare", Type: Number, Unit: "min", Least: 1, Most: mostRideMin, Empty: "office_by_rule", Rider: true,
		Headers: "maxride maxridetime maximumride maximumridetime viagemmaxima tempomaximo tempomaximoviagem viajemaximo tiempomaximo",
	},
	{
		Key: "boarding", Member: "boarding_s", Group: "rare", Type: Whole, Unit: "s", Most: mostDoorTimeS, Empty: "office_by_rule", Rider: true,
		Headers: "boardingtime tempoembarque tiempoembarque tiemposubida",
	},
	{
		Key: "alighting", Member: "alighting_s", Group: "rare", Type: Whole, Unit: "s", Most: mostDoorTimeS, Empty: "office_by_rule", Rider: true,
		Headers: "alightingtime tempodesembarque tiempobajada",
	},
	{
		Key: "equipment", Group: "rare", Type: Text, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, WidthPx: 140,
		Headers: "specialequipment safetyequipment equipmentneeded restraint equipamento equipamentos equipo equipoespecial",
	},
	{
		Key: "language", Group: "rare", Type: Text, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, WidthPx: 110,
		Headers: "lang homelanguage familylanguage primarylanguage preferredlanguage correspondencelanguage idioma lingua idiomafamilia lengua",
	},
	{Key: "afternoon_", Member: "afternoon_home", Type: Position},
	townColumn, postcodeColumn,
	{Key: "weeks", Type: Choice, Choices: "both a b", IsNew: true},
	{Key: "first_date", Type: Date, IsNew: true},
	{Key: "last_date", Type: Date, IsNew: true},
}, columnsOfPlaces()...)

var schoolColumns = append([]Field{
	{Key: "name", Group: "common", Type: Text, Clerical: true, Template: 2, WidthPx: 190},
	{Key: "id", Group: "common", Type: Text, Required: true, Template: 1, WidthPx: 100},
	{Key: "address", Group: "common", Type: Text, Clerical: true, Loose: true, Template: 3},
	{Member: "at", Group: "common", Type: Position, Label: "office_place_school", Required: true, Template: 4},
	{
		Key: "start", Member: "start_s", Group: "common", Type: Bell, Required: true, Template: 5, WidthPx: 130,
		Headers: "starttime starts bell belltime morningbell ambell amtime opens entrada inicio horarioentrada horaentrada horarioinicio horainicio",
	},
	{
		Key: "end", Member: "end_s", Group: "common", Type: Bell, Required: true, Template: 6, WidthPx: 140,
		Headers: "endtime ends dismissal dismissaltime finish finishtime closes saida salida fim fin termino horariosaida horasaida " +
			"horariosalida horasalida horariotermino horatermino horariofim horafim horafin",
	},
	{Key: "group", Group: "common", Type: Text, Template: 7, WidthPx: 200, Headers: "grupo"},
	{
		Key: "grades", Group: "common", Type: Text, Loose: true, IsNew: true, WhenUsed: true, Template: 8, WidthPx: 110,
		Headers: "gradespan graderange gradelevels gradesserved yeargroups series anosatendidos etapas grados",
	},
	townColumn, postcodeColumn,
	{Key: "closed_from", Type: Date, IsNew: true, Headers: "closedfrom closurestart fechadadesde fechadaapartir"},
	{Key: "closed_until", Type: Date, IsNew: true, Headers: "closeduntil closedto closedthrough closureend fechadaate"},
}, columnsOfDayBells()...)

var stopColumns = []Field{
	{Key: "name", Group: "common", Type: Text, Clerical: true, Template: 2, WidthPx: 190},
	{Key: "id", Group: "common", Type: Text, Required: true, Template: 1, WidthPx: 100},
	{Key: "address", Group: "common", Type: Text, Clerical: true, Loose: true, Template: 3},
	{Member: "at", Group: "common", Type: Position, Label: "office_place_stop", Required: true, Template: 4},
	{Key: "pupils", Group: "common", Type: Whole, Most: mostPupilsAtStop, Label: "office_riders", Template: 5, WidthPx: 190},
	{Key: "school", Group: "common", Type: Text, Names: kindSchool, Label: "office_kind_school", Rider: true, Template: 6, WidthPx: 170},
	townColumn, postcodeColumn,
	{Key: "public_note", Group: "common", Type: Notes, Clerical: true, Label: "stop_public_note", WidthPx: 220},
}

var busColumns = []Field{
	{Key: "id", Group: "common", Type: Text, Required: true, Template: 1, WidthPx: 100},
	{
		Key: "count", Group: "common", Type: Whole, Least: 1, Most: mostBusesInFleet, Default: 1, OwnCode: true, Template: 7, WidthPx: 130,
		Headers: "quantity qty total quantidade qtd qtde cantidad",
	},
	{Key: "address", Group: "common", Type: Text, Clerical: true, Loose: true, Template: 3},
	{Member: "at", Group: "common", Type: Position, Label: "office_place_bus", Required: true, Template: 4},
	{Key: "garage", Group: "common", Type: Text, Clerical: true, Template: 2, WidthPx: 150},
	{
		Key: "seats", Group: "common", Type: Whole, Most: mostSeats, Default: model.StandardSeats, Template: 5, WidthPx: 90,
		Headers: "capacity seatingcapacity lugares assentos capacidade lotacao asientos plazas capacidad",
	},
	{
		Key: "older_seats", Group: "common", Type: Whole, Most: mostSeats, IsNew: true, WhenUsed: true, Template: 10, WidthPx: 170,
		Headers: "olderseats hscapacity hcapacity capacityhs hsseats highschoolcapacity highschoolseats secondarycapacity secondaryseats adultcapacity " +
			"adultseats lugaresensinomedio capacidadeensinomedio lugaresadultos capacidadeadultos",
	},
	{
		Key: "driver", Group: "common", Type: Text, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, Template: 12, WidthPx: 160,
		Headers: "drivers drivername motorista nomemotorista condutor conductor chofer nombreconductor",
	},
	{
		Key: "driver_phone", Group: "common", Type: Phone, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, Template: 13, WidthPx: 140,
		Headers: "driverphone driverphonenumber drivertelephone drivertel drivercell drivercellphone drivermobile telefonemotorista celularmotorista " +
			"fonemotorista telefonecondutor telefonoconductor",
	},
	{Key: "aide", Group: "common", Type: Text, IsNew: true, WhenUsed: true, Template: 11, WidthPx: 140, Headers: "aidename monitorname nomemonitor monitora"},
	{
		Key: "aide_phone", Group: "rare", Type: Phone, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, WidthPx: 140,
		Headers: "aidephone aidephonenumber aidecell aidemobile monitorphone attendantphone escortphone telefonemonitor celularmonitor telefonomonitor",
	},
	{
		Key: "status", Group: "common", Type: Choice, Choices: "in_service spare out_of_service", Offered: "spare out_of_service", ChoiceLabels: "office_status_",
		Empty: "office_status_in_service", OwnCode: true, IsNew: true, WhenUsed: true, Template: 14, WidthPx: 140,
		Headers: "servicestatus inservice available availability active situacao disponivel ativo situacion disponible",
	},
	{
		Key: "must_use", Group: "rare", Type: Flag, IsNew: true, WhenUsed: true,
		Headers: "mustuse mustbeused mustrun mustwork alwaysuse alwaysused mandatory compulsory obrigatorio usoobrigatorio deveserusado usarsempre obligatorio usoobligatorio",
	},
	{
		Key: "contractor", Group: "rare", Type: Text, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, WidthPx: 160,
		Headers: "contractorname operator company vendor provider owner empresa transportador transportadora prestador contratada proprietario contratista",
	},
	{
		Key: "plate", Group: "rare", Type: Text, Clerical: true, Loose: true, IsNew: true, WhenUsed: true, WidthPx: 110,
		Headers: "licenseplate licenceplate numberplate platenumber registration placa patente",
	},
	{Key: "wheelchairs", Group: "common", Type: Whole, Most: 30, Template: 6, WidthPx: 160},
	{
		Key: "seats_per_wheelchair", Group: "rare", Type: Whole, Most: 20,
		Headers: "seatsperwheelchair seatslostperwheelchair lugaresporcadeira lugaresporcadeirarodas assentosporcadeira asientosporsilla",
	},
	{
		Key: "cost_per_day", Group: "common", Type: Number, Most: mostCost, Default: model.StandardCostPerDay, Label: "page_cost_a_day", Template: 8, WidthPx: 120,
		Headers: "costperday dailycost custopordia custodia custodiario costopordia costepordia costodiario",
	},
	{
		Key: "cost_per_km", Group: "common", Type: Number, Unit: "/km", Most: mostCost, Default: model.StandardCostPerKm, Template: 9, WidthPx: 120,
		Headers: "costperkm custoporkm custokm costoporkm costeporkm",
	},
	{
		Key: "vehicle_type", Group: "rare", Type: Text, Loose: true, IsNew: true, WhenUsed: true, WidthPx: 120,
		Headers: "vehicletype bustype tipoveiculo tipovehiculo",
	},
	{Key: "height_m", Group: "rare", Type: Number, Unit: "m", Most: 6, Empty: "office_by_rule", IsNew: true, Headers: "vehicleheight busheight alturaveiculo"},
	{Key: "width_m", Group: "rare", Type: Number, Unit: "m", Most: 4, Empty: "office_by_rule", IsNew: true, Headers: "vehiclewidth buswidth larguraveiculo"},
	{Key: "length_m", Group: "rare", Type: Number, Unit: "m", Most: 30, Empty: "office_by_rule", IsNew: true, Headers: "vehiclelength buslength comprimentoveiculo"},
	{Key: "weight_t", Group: "rare", Type: Number, Unit: "t", Most: 60, Empty: "office_by_rule", IsNew: true, Headers: "vehicleweight busweight pesoveiculo"},
	townColumn, postcodeColumn,
	{Key: "out_from", Type: Date, IsNew: true, Headers: "outfrom outservicefrom outservicesince offroadfrom foraservicodesde paradodesde"},
	{Key: "out_until", Type: Date, IsNew: true, Headers: "outuntil outto outserviceuntil outserviceto outservicethrough offroaduntil foraservicoate paradoate"},
}

// columnNamed gives the first column of any kind with the key, or one of no type.
func columnNamed(key string) *Field {
	for _, kind := range Kinds {
		if column := findField(ColumnsOf(kind), key); column != nil {
			return column
		}
	}
	return &Field{}
}

// read fills a place from its own columns, or a pupil from those that are for riders. Positions are left to the caller.
func (f *fields) read(place any, columns []Field, rider bool) {
	for i := range columns {
		column := &columns[i]
		if column.Type == Position || column.OwnCode || column.Rider != rider {
			continue
		}
		text := f.get(column.Key).text()
		if text != "" && column.Type == Text && !column.Loose {
			text = f.text(column.Key)
		}
		if text != "" {
			f.wrong = cmp.Or(f.wrong, column.set(place, text))
		} else if column.Default != 0 {
			column.store(place, column.Default)
		}
	}
}
