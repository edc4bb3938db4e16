package solver

import (
	"cmp"
	"strings"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

func tablesRequests() map[string]handler {
	return map[string]handler{"template": decoding(tableTemplate)}
}

type templateRequest struct {
	// Kind is "pupil", "school", "stop" or "bus". Empty means all four in a workbook, and pupils in CSV.
	Kind string `json:"kind"`
	// Format is "xlsx", the default, or "csv".
	Format   string `json:"format"`
	Language string `json:"language"`
}

// tableTemplate gives empty tables with headers that are understood. They have no example rows,
// which would be planned if they were left in.
func tableTemplate(request templateRequest, _ []byte) (answer, error) {
	text := func(code string) string {
		return catalogue.Text(request.Language, model.Message{Code: "template_" + code})
	}
	var forms []sheet.Form
	for _, table := range []struct{ kind, columns string }{
		{"pupil", "id name school address lat lon wheelchair walk rides days stop guardian phone notes"},
		{"school", "id name address lat lon start end group"},
		{"stop", "id name address lat lon pupils school"},
		{"bus", "id garage address lat lon seats wheelchairs count cost_per_day cost_per_km"},
	} {
		if request.Kind != "" && request.Kind != table.kind {
			continue
		}
		form := sheet.Form{Name: text("sheet_" + table.kind)}
		for column := range strings.FieldsSeq(table.columns) {
			header, hint, _ := strings.Cut(text(column), ": ")
			form.Columns = append(form.Columns, sheet.FormColumn{Header: header, Hint: hint})
		}
		forms = append(forms, form)
	}
	format := cmp.Or(request.Format, "xlsx")
	if forms == nil || format != "xlsx" && format != "csv" {
		return answer{}, refusal("template_unknown", nil)
	}
	file := func(name, mediaType string, data []byte) answer {
		return answer{map[string]string{"name": strings.ToLower(name) + "." + format, "media_type": mediaType}, data}
	}
	if format == "csv" {
		return file(forms[0].Name, "text/csv", forms[0].CSV(rune(text("separator")[0]))), nil
	}
	data, err := sheet.Workbook(forms)
	if err != nil {
		return answer{}, internalError(err)
	}
	name := forms[0].Name
	if len(forms) > 1 {
		name = text("workbook")
	}
	return file(name, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", data), nil
}
