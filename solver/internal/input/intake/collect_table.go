package intake

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// collectionWord gives the first word of the entry that lists a name, or "".
func collectionWord(name string, entries ...string) string {
	word := squeezed(name)
	for _, entry := range entries {
		if words := strings.Fields(entry); slices.Contains(words[1:], word) || word == squeezed(words[0]) {
			return words[0]
		}
	}
	return ""
}

func collectionKindOf(name string) string {
	return collectionWord(name,
		"truck trucks lorry lorries caminhao caminhoes",
		"dump dumps landfill landfills aterro aterros despejo despejos transbordo",
		"collection_point collectionpoints containers pontodecoleta pontosdecoleta conteineres")
}

func collectionFieldOf(header string) string {
	return collectionWord(header,
		"kind type tipo", "id code codigo truck caminhao", "name nome dump dumpname aterro", "garage garagem depot", "count quantity quantidade qtd",
		"capacity_kg capacity capacidade capacidadekg payloadkg",
		"capacity_t capacitytonnes capacidadet capacidadetoneladas payloadt", "cost_per_day custopordia custodiario", "cost_per_km custoporkm custokm",
		"load_kg load kg carga cargakg", "load_kg_low cargaminima", "load_kg_high cargamaxima",
		"houses casas residencias", "flats apartments apartamentos", "shops lojas comercios",
		"population pop people residents inhabitants populacao habitantes pessoas", "clinics clinicas", "special_sources special extras especiais fontesespeciais",
		"message crewmessage mensagem recado", "zone zones circuit zona zonas circuito",
		"service_min serviceminutes servicomin", "unload_min unloadminutes descargamin")
}

// readCollection reads a table of trucks, dumps or collection points, and reports whether it is one.
// It goes by a column of kinds, by the name of the sheet or file, or by a header in kilograms.
func (t *table) readCollection() bool {
	if _, told := t.reading[t.key("kind")]; told || len(t.rows) == 0 {
		return false
	}
	columns := map[string]int{}
	kind := cmp.Or(collectionKindOf(t.sheetName), collectionKindOf(strings.TrimSuffix(path.Base(t.source.File), path.Ext(t.source.File))))
	for _, col := range slices.Backward(t.columns) {
		columns[collectionFieldOf(col.header)] = col.index
		kind = cmp.Or(kind, map[string]string{"capacitykg": model.KindTruck, "loadkg": model.KindCollectionPoint, "unloadmin": model.KindDump}[squeezed(col.header)])
	}
	delete(columns, "")
	kindOf := func(row sheet.Row) string {
		if index, listed := columns["kind"]; listed {
			return cmp.Or(collectionKindOf(row.Cell(index)), kind)
		}
		return kind
	}
	if kindOf(t.rows[0]) == "" {
		return false
	}
	t.guessMeanings(kindStop)
	r := newRowReader(t, kindStop, nil)
	t.warnOfUnread(columns)
	for _, row := range slices.DeleteFunc(slices.Clone(t.rows), r.isNotAPlace) {
		r.takeValues(row)
		values := map[string]string{"lon": r.values["lon"], "lat": r.values["lat"], "address": r.values["address"]}
		for field, index := range columns {
			values[field] = row.Cell(index)
			if !among(field, "kind id name garage message zone") && values[field] != "" {
				values[field] = r.plain(&column{meaning: "cost_per_day"}, values[field])
			}
		}
		if tonnes := values["capacity_t"]; tonnes != "" && values["capacity_kg"] == "" {
			// What is not a number stays as it is, to be reported.
			values["capacity_kg"] = tonnes
			if number, err := strconv.ParseFloat(tonnes, 64); err == nil {
				values["capacity_kg"] = strconv.FormatFloat(number*1000, 'f', -1, 64)
			}
		}
		values["id"] = cmp.Or(values["id"], values["name"])
		if fault := r.fault(row); fault != nil || kindOf(row) == "" {
			t.parsed.problems.fail(r.sourceOf(row), named(values["id"], cmp.Or(fault, &model.Message{Code: "table_row_kindless"})))
		} else {
			t.addCollectionPlace(kindOf(row), recordOf(values, r.sourceOf(row)))
		}
	}
	return true
}

// warnOfUnread names the columns of numbers that are not understood, as a standard figure would take their place unseen.
func (t *table) warnOfUnread(read map[string]int) {
	indexes := slices.Collect(maps.Values(read))
	for _, col := range t.columns {
		if !slices.Contains(indexes, col.index) && !among(col.meaning, "lon lat position address house_number") && t.mostly(col, isNumeric) {
			t.parsed.problems.warn(t.source, message("collect_column_unread", model.Values{"column": excerpt(col.header)}))
		}
	}
}
