package requests

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/model"
)

// TemplateRequest asks for empty tables.
type TemplateRequest struct {
	// Kind is by default all four in a workbook, and pupils in CSV.
	Kind string `json:"kind,omitempty"` // ts?: "pupil" | "school" | "stop" | "bus"
	// Format is by default "xlsx".
	Format   string `json:"format,omitempty"` // ts?: "xlsx" | "csv"
	Language string `json:"language"`
}

// Template gives empty tables with headers that are understood. They have no example rows,
// which would be planned if they were left in.
func Template(request TemplateRequest, _ []byte) (FileReply, error) {
	text := func(code string) string {
		return catalogue.Text(request.Language, model.Message{Code: "template_" + code})
	}
	var forms []sheet.Form
	for _, kind := range intake.Kinds {
		if request.Kind != "" && request.Kind != kind {
			continue
		}
		form := sheet.Form{Name: text("sheet_" + kind)}
		columns := slices.DeleteFunc(slices.Clone(intake.ColumnsOf(kind)), func(c intake.Field) bool { return c.Template == 0 })
		slices.SortFunc(columns, func(a, b intake.Field) int { return cmp.Compare(a.Template, b.Template) })
		for _, column := range columns {
			for _, key := range column.Keys() {
				header, hint, _ := strings.Cut(text(key), ": ")
				form.Columns = append(form.Columns, sheet.FormColumn{Header: header, Hint: hint})
			}
		}
		forms = append(forms, form)
	}
	format := cmp.Or(request.Format, "xlsx")
	if forms == nil || format != "xlsx" && format != "csv" {
		return FileReply{}, refusal("template_unknown", nil)
	}
	if format == "csv" {
		return File(strings.ToLower(forms[0].Name)+".csv", forms[0].CSV(rune(text("separator")[0]))), nil
	}
	data, err := sheet.Workbook(forms)
	if err != nil {
		return FileReply{}, internalError(err)
	}
	name := forms[0].Name
	if len(forms) > 1 {
		name = text("workbook")
	}
	return File(strings.ToLower(name)+".xlsx", data), nil
}
