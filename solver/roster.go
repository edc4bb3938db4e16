//go:build !core

package solver

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/fleet"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/output/handout/export"
	"example.com/schoolrun/solver/internal/output/handout/paper"
	"example.com/schoolrun/solver/internal/project"
	"example.com/schoolrun/solver/model"
)

// rosterRequests plan the day's fleet. Each brings its tables along, and none uses the session.
func rosterRequests() map[string]handler {
	return map[string]handler{
		"read_roster":   decoding(readRoster),
		"roster_tables": decoding(rosterTables),
		"roster":        decoding(planRoster),
		"change_roster": decoding(changeRoster),
		"close_roster":  decoding(closeRoster),
		"export_roster": decoding(exportRoster),
	}
}

// fleetDay is the input of a roster. The page keeps it in a project, as the note "roster".
type fleetDay struct {
	fleet.Tables
	Settings map[string]string `json:"settings,omitempty"`
	Language string            `json:"language,omitempty"`
}

func (f fleetDay) read() (*fleet.Day, error) {
	day, problems := fleet.Read(f.Tables, f.Settings)
	return day, errorIfFatal(problems)
}

func readRoster(request fileRequest, data []byte) (answer, error) {
	if !project.Sniff(request.Name, data) {
		tables, problems := fleet.ReadFile(request.Name, data)
		return answer{body: tables}, errorIfFatal(problems)
	}
	kept, refused := project.Read(data)
	if refused != nil {
		return answer{}, fileRefusal(request.Name, *refused)
	}
	var day fleetDay
	if json.Unmarshal([]byte(kept.Page["roster"]), &day) != nil || day.Vehicles == nil {
		return answer{}, fileRefusal(request.Name, model.Message{Code: "roster_not_in_project"})
	}
	return answer{body: day}, nil
}

type rosterTablesRequest struct {
	fleet.Project
	Example  bool         `json:"example"`
	Earlier  *fleet.Table `json:"earlier"`
	Language string       `json:"language"`
}

func rosterTables(request rosterTablesRequest, _ []byte) (answer, error) {
	if request.Example {
		return answer{body: fleet.Example(request.Language)}, nil
	}
	tables, problems := request.Tables(request.Earlier, request.Language)
	return answer{body: tables}, errorIfFatal(problems)
}

func planRoster(request fleetDay, _ []byte) (answer, error) {
	day, err := request.read()
	if err != nil {
		return answer{}, err
	}
	return answer{body: day.Plan()}, nil
}

type changeRosterRequest struct {
	fleetDay
	Changes []fleet.Change `json:"changes"`
}

func changeRoster(request changeRosterRequest, _ []byte) (answer, error) {
	changed, problems := request.Vehicles.Changed(request.Changes, request.Language)
	return answer{body: fleet.Tables{Vehicles: changed}}, errorIfFatal(problems)
}

type closeRosterRequest struct {
	fleetDay
	// Load names the assignment that was driven. Empty means "mean".
	Load string `json:"load"`
}

func closeRoster(request closeRosterRequest, _ []byte) (answer, error) {
	level := slices.Index(fleet.Levels(), cmp.Or(request.Load, "mean"))
	if level < 0 {
		return answer{}, refusal("roster_unknown_load", model.Values{"value": request.Load})
	}
	day, err := request.read()
	if err != nil {
		return answer{}, err
	}
	return changeRoster(changeRosterRequest{request.fleetDay, day.Close(day.Plan(), level)}, nil)
}

type exportRosterRequest struct {
	fleetDay
	// Content is "roster" or "tables", and Format "csv" or "xlsx".
	Content string `json:"content"`
	Format  string `json:"format"`
}

// exportRoster may be given the workbook that the vehicles came from, to write their table into.
func exportRoster(request exportRosterRequest, workbook []byte) (answer, error) {
	day, err := request.read()
	if err != nil {
		return answer{}, err
	}
	words := paper.Style{Language: request.Language}
	var data []byte
	switch kind := request.Content + "." + request.Format; {
	case kind == "roster.csv":
		data = export.CSV(words, day.Plan().Sheet(words))
	case kind == "roster.xlsx":
		data, err = export.XLSX(words, []export.Table{day.Plan().Sheet(words)})
	case kind == "tables.csv":
		data = request.CSV()
	case kind == "tables.xlsx" && sheet.IsWorkbook(workbook):
		data, err = request.Vehicles.Patch(workbook)
	case kind == "tables.xlsx":
		data, err = request.XLSX(words)
	default:
		return answer{}, refusal("bad_request", model.Values{"detail": "no export is named " + kind})
	}
	if err != nil {
		return answer{}, internalError(err)
	}
	name, mediaType := words.Text("roster_sheet_roster"), "text/csv"
	if request.Content == "tables" {
		name = words.Text("roster_sheet_vehicles")
	}
	if request.Format == "xlsx" {
		mediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	}
	return answer{map[string]string{"name": strings.ToLower(name) + "." + request.Format, "media_type": mediaType}, data}, nil
}
