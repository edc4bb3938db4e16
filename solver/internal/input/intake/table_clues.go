package intake

import (
	"slices"
	"strings"
	"unicode"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/input/sheet"
)

// clue knows a column on which a plan depends by the words of its header and by its cells, however the
// header is put together. It serves for the headers that no list of phrases has.
type clue struct {
	field string
	// kinds are those of table that may have it.
	kinds string
	// words has up to three groups: after "!" those that mean the field, after "?" those that may, and
	// after "-" those that go with them.
	words sheet.Glossary
	fits  func(cell string) bool
	// byCells is true if cells that fit are reason to ask about a header of which nothing is known.
	byCells bool
}

const (
	// cluePadding goes with any clue's words.
	cluePadding sheet.Glossary = "no number num nr n numero qty qtd qtde quantidade cantidad count max maximum maxima maximo total " +
		"y yes sim nao flag is has needs need needed requires req reqd uses usa precisa necessita necesita bus vehicle onibus veiculo pupil student aluno per"
	wheelchairWords = "! wc wheelchair wheelchairs wheelchr whlchr whch lift ramp cadeirante cadeirantes cadeirarodas cadeirasrodas sillaruedas"
	bellWords       = " time times bell bells school day class classes lessons hora horario horarios aula aulas escola clases"
	moneyWords      = "? cost costs rate rates price fee pay charge hire $ valor vl vlr preco custo tarifa diaria costo coste precio"
	// otherWords are in the headers of numbers, times and answers that plainly are nothing that a plan depends on.
	otherWords sheet.Glossary = "id code codigo cod objectid fid gid year yr ano model modelo make vin chassi chassis renavam serial asset age idade date data " +
		"odometer odometro mileage miles km quilometragem hours weight gvwr length height width axles doors fuel tank mpg hp engine " +
		"inspection insurance licence license permit camera cameras radio gps wifi ac air belts seatbelts cinto owned leased proprio " +
		"route rota run tier zone zona zip postcode cep phone tel fax telefone x y lat lon driver motorista garage yard lot space bay parking " +
		"active ativo enrolled matriculado new novo eligible eligibility approved verified confirmed paid fee consent permission photo media signed " +
		"sex gender sexo genero sibling siblings irmao twin lunch meal meals breakfast frl fsm ell esl eal lep iep 504 gifted hispanic migrant homeless foster " +
		"military resident rural urban urbana bolsa email sms text notify custody walker rider transport transporte pass " +
		"office secretaria recess recreio intervalo pickup stop created updated modified mon tue wed thu fri monday tuesday wednesday thursday friday"
)

// clues are tried in their order.
func clues() []clue {
	return []clue{
		{"wheelchairs", "bus", wheelchairWords + " chair chairs tiedown tiedowns cadeiras sillas elevador,? accessible accessibility ada handicap " +
			"disabled acessivel acessibilidade adaptado pcd,- places place positions position spaces space spots slots stations seats capacity cap equipped lugares vagas plazas", isFewOrFlag, true},
		{"seats", "bus", "! seats seat seating seated seater capacity cap passengers passenger pax pass psgr places maxstudents maxpupils maxriders maxload " +
			"lugares assentos capacidade lotacao passageiros vagas asientos plazas capacidad pasajeros cupo cupos," +
			"? size load students pupils riders children kids alunos alumnos tamanho,- rated licensed ambulatory amb regular available sentados", isSeatCount, true},
		{"cost_per_km", "bus", moneyWords, isBetween(0.01, 50), true},
		{"cost_per_day", "bus", moneyWords, isBetween(10, 1900), true},
		{"status", "bus", "? condition state estado condicao", isStatusWord, true},
		{"wheelchair", "pupil", wheelchairWords + " chair cadeira,? mobility ambulatory disability disabled handicap special accessible accessibility pcd " +
			"deficiencia deficiente mobilidade especial discapacidad,- user usuario van access bound equipped", isWheelchairFlag, true},
		{"needs_aide", "pupil", "! aide,? monitor assistant para paraprofessional supervision cuidador auxiliar", isFlag, false},
		{"attendant", "pupil", "! attendant escort onetoone acompanhante,? nurse companion carer chaperone,- aide personal own", isFlag, false},
		{"door", "pupil", "! doortodoor d2d curbtocurb kerbtokerb homepickup homestop doorstop portaporta,? door curb kerb porta puerta,- service pickup stop", isFlag, false},
		{"kerb", "pupil", "! nocross nocrossing cannotcross doorside rightside sameside,? cross crossing side atravessar travessia,- only pickup stop street road", isFlag, false},
		{"must_be_met", "pupil", "? met meet adult release unattended alone sozinho", isFlag, false},
		{"needs", "pupil", "! needs accommodations accommodation requirements mobility necessidade necessidades deficiencia necesidades," +
			"- special transport transportation travel additional especial especiais especiales tipo type", nil, true},
		{"shift", "pupil school stop", "! shift shifts session turno turnos,? period periodo turn horario,- school am pm aula escolar", isShiftName, true},
		{"pupils", "stop", "? count headcount load boardings passengers pax passageiros quantidade qtd cantidad", isBetween(0, mostPupilsAtStop), false},
		{"bells", "school", "! hours times time bells bell schedule day horario horarios funcionamento expediente," +
			"- school opening start end class aula aulas escola", isBellPair, true},
		{"end", "school", "! departure depart departs dep out leave release dismiss dismissal end ends finish close closing pm afternoon last hometime " +
			"partida saida termino fim encerramento salida,? pickup,- final" + bellWords, isLateBell, true},
		{"start", "school", "! arrival arrive arrives arr in begin begins opening open start starts am morning first tardy " +
			"chegada entrada inicio abertura llegada,? dropoff,-" + bellWords, isBellTime, true},
		{"school_bells", "pupil stop", "! schoolhours belltimes horarioaula horarioaulas horarioescola,? hours bell bells horario", isBellPair, true},
		{"school_end", "pupil stop", "? departure release dismissal bell", isLateBell, true},
		{"school_start", "pupil stop", "? arrival bell chegada", isBellTime, true},
	}
}

// clueWords gives a text's words, with those as one that are only written apart.
func clueWords(text string) (words []string) {
	const pairs sheet.Glossary = "wc,wheelchair,tiedown,tiedowns,onetoone 11 1on1,dropoff,pickup,cadeirarodas,cadeirasrodas,sillaruedas,nocross,nocrossing"
	apart := slices.DeleteFunc(headerWords(text), fillerWords.Has)
	for i := 0; i < len(apart); i++ {
		word := apart[i]
		if i+1 < len(apart) && pairs.Has(word+apart[i+1]) {
			word, i = pairs.Meaning(word+apart[i+1]), i+1
		}
		words = append(words, word)
	}
	if strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) }) {
		words = append(words, "$")
	}
	return words
}

// isMeantBy is true of words that say the field and nothing else.
func (c clue) isMeantBy(words []string) bool {
	says := func(word string) bool { return c.words.Meaning(word) == "!" }
	isStray := func(word string) bool { return !says(word) && c.words.Meaning(word) != "-" && !cluePadding.Has(word) }
	return says(strings.Join(words, "")) || slices.ContainsFunc(words, says) && !slices.ContainsFunc(words, isStray)
}

func (c clue) isHintedBy(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return among(c.words.Meaning(word), "! ?") })
}

func (t *table) bearsOut(c clue, col *column) bool {
	if c.fits == nil {
		// Needs are rare, so every row counts. A column with more values than any list of needs is not one.
		seen := map[string]bool{}
		return slices.ContainsFunc(t.cells(col, len(t.rows)), func(cell string) bool {
			isNew := !seen[cell] && len(seen) < sampleRows
			seen[cell] = true
			return isNew && needsIn(cell) != nil
		})
	}
	return t.mostly(col, c.fits)
}

func cluesFor(kind string) []clue {
	return slices.DeleteFunc(clues(), func(c clue) bool { return !among(kind, c.kinds) })
}

// lacks is true if no column gives the field, or stands in for it.
func (t *table) lacks(field string) bool {
	m := t.meant
	switch owner, name := splitOwner(field); name {
	case "start", "end":
		return m[field] == nil && m[owner+"bells"] == nil
	case "bells":
		return m[field] == nil && m[owner+"start"] == nil && m[owner+"end"] == nil
	case "door":
		return m[field] == nil && m["pickup"] == nil
	}
	return m[field] == nil
}

func splitOwner(field string) (owner, name string) {
	name = strings.TrimPrefix(field, "school_")
	return strings.TrimSuffix(field, name), name
}

// guessByClues gives a meaning to the columns that are left, where both header and cells speak for it.
func (t *table) guessByClues(kind string) {
	for _, owner := range []string{"", "school_"} {
		if col := t.meant[owner+"start"]; col != nil && t.meant[owner+"end"] == nil && t.mostly(col, isBellPair) {
			delete(t.meant, col.meaning)
			col.meaning, t.meant[owner+"bells"] = owner+"bells", col
		}
	}
	for _, c := range cluesFor(kind) {
		var taken *column
		for _, col := range t.columns {
			switch {
			case !c.isMeantBy(clueWords(col.header)):
			case col.meaning == c.field:
				col.doubted = col.doubted && !col.loose
			case col.meaning != columnExtra || !t.bearsOut(c, col):
			case taken != nil:
				taken.doubted = true
			case t.lacks(c.field):
				col.meaning, col.isByClue, t.meant[c.field], taken = c.field, true, col, col
			}
		}
	}
}

// hasBellsByClues is for telling a table's kind, before its columns have meanings.
func (t *table) hasBellsByClues() bool {
	return !t.holdsBackNew() && slices.ContainsFunc(cluesFor(kindSchool), func(c clue) bool {
		return c.field != "shift" && slices.ContainsFunc(t.columns, func(col *column) bool { return c.isMeantBy(clueWords(col.header)) && t.bearsOut(c, col) })
	})
}

// suspects gives the fields that the table lacks, and that an unread column may hold.
func (t *table) suspects(col *column, kind string) []string {
	words := clueWords(col.header)
	isUnknown := col.value == unknownValue && !slices.ContainsFunc(words, otherWords.Has) && !otherWords.Has(squeezed(col.header))
	var byHeader, byCells []string
	for _, c := range cluesFor(kind) {
		isHinted := c.isHintedBy(words)
		if isHinted && c.byCells && c.fits != nil && !t.lacks(c.field) {
			// It says more of something that another column gives.
			isUnknown = false
		}
		switch {
		case !t.lacks(c.field):
		case c.isMeantBy(words) && c.fits != nil && len(t.cells(col, 1)) > 0 && (kind == kindBus || c.field == "wheelchair"),
			isHinted && (t.bearsOut(c, col) || c.words == moneyWords && c.field == "cost_per_day" && t.mostly(col, isNumeric)),
			c.fits == nil && t.bearsOut(c, col):
			byHeader = append(byHeader, c.field)
		case c.byCells && c.fits != nil && t.bearsOut(c, col) && (c.field != "wheelchair" || t.marksFew(col)):
			byCells = append(byCells, c.field)
		}
	}
	if byHeader == nil && isUnknown {
		return byCells
	}
	return byHeader
}

// marksFew is true of answers of which some are yes, and no more than half.
func (t *table) marksFew(col *column) bool {
	marked := 0
	for _, cell := range t.cells(col, len(t.rows)) {
		if !isWheelchairFlag(cell) {
			return false
		}
		marked += ints.OneIf(plainValue("wheelchair", cell) == "true")
	}
	return marked > 0 && 2*marked <= len(t.rows)+1
}

func isFlag(cell string) bool { return among(plainValue("door", cell), "true false") }

func isWheelchairFlag(cell string) bool { return among(plainValue("wheelchair", cell), "true false") }

func isBetween(least, most float64) func(string) bool {
	return func(cell string) bool {
		number, isNumber := TableNumber(cell, '.')
		return isNumber && number >= least && number <= most
	}
}

func isStatusWord(cell string) bool { return statusWords.Has(squeezed(cell)) && !isFlag(cell) }

func isFewOrFlag(cell string) bool { return isFlag(cell) || isDigits(cell) && isBetween(0, 8)(cell) }

func isSeatCount(cell string) bool {
	cell = strings.TrimSuffix(withoutSeatWord(cell), ".0")
	return isDigits(cell) && isBetween(3, 130)(cell)
}

// withoutSeatWord reads "72 passenger" and "16-seater".
func withoutSeatWord(cell string) string {
	const seatWords sheet.Glossary = "seat seats seater passenger passengers pass pax p lugares lug assentos passageiros plazas asientos pasajeros"
	if rest := strings.TrimLeft(cell, "0123456789"); seatWords.Has(sheet.Fold(rest)) && rest != cell {
		return strings.TrimSuffix(cell, rest)
	}
	return cell
}

// isBellTime is false of a small whole number, which could be anything.
func isBellTime(cell string) bool {
	bell := plainBell(cell)
	return bell >= "01" && bell < "24" && (!isDigits(cell) || len(cell) > 2 && strings.ContainsAny(cell[len(cell)-1:], "05") && bell >= "06")
}

func isLateBell(cell string) bool {
	return isBellTime(cell) && (plainBell(cell) >= "11" || plainBell(cell) < "06")
}

func isBellPair(cell string) bool {
	start, _ := splitBells(cell)
	return start != ""
}

// splitBells parts "9:30 - 16:30", "8am to 3pm" and "das 7h às 11h30".
func splitBells(cell string) (start, end string) {
	cell = strings.ToLower(cell)
	for _, lead := range []string{"das ", "de ", "from "} {
		cell = strings.TrimPrefix(cell, lead)
	}
	for _, separator := range []string{"-", "–", "—", " to ", " until ", " às ", " as ", " até ", " a ", "/"} {
		start, end, _ = strings.Cut(cell, separator)
		if start, end = strings.TrimSpace(start), strings.TrimSpace(end); plainBell(start) != "" && plainBell(end) != "" && (isBellTime(start) || isBellTime(end)) {
			return start, end
		}
	}
	return "", ""
}

// mentionsWheelchair is false of "no wheelchair".
func mentionsWheelchair(text string) bool {
	const denials sheet.Glossary = "no not non without nao sem sin"
	words := clueWords(text)
	at := slices.IndexFunc(words, func(word string) bool {
		// In a sentence, a lift is a ride in a car.
		return word != "!" && sheet.Glossary(wheelchairWords).Has(word) && (len(words) <= 3 || word != "lift" && word != "ramp")
	})
	return at >= 0 && !slices.ContainsFunc(words[max(0, at-2):at], denials.Has)
}

// needsIn gives the flags that a list such as "W/C, aide, harness" sets.
func needsIn(cell string) (fields []string) {
	for _, item := range splitAtAny(cell, ",;|+\n") {
		words := clueWords(item)
		if mentionsWheelchair(item) {
			fields = append(fields, "wheelchair")
			continue
		}
		for _, c := range cluesFor(kindPupil) {
			if among(c.field, "needs_aide attendant door kerb") && c.isMeantBy(words) && words[0] != "no" && words[0] != "nao" {
				fields = append(fields, c.field)
				break
			}
		}
	}
	return fields
}
