//go:build !core

package requests

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/check/rosters"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/fleet"
	"example.com/schoolrun/solver/internal/input/sheet"
	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/project"
	"example.com/schoolrun/solver/model"
)

// FleetDay is the input of a roster. Each request brings it along. The page keeps it in a project, as the note "roster".
type FleetDay struct {
	fleet.Input
	// NoAreas says that the user wants none, not even those of the plan.
	NoAreas bool `json:"no_areas,omitempty"`
	// Job is the one whose fleet a project's note has.
	Job string `json:"job,omitempty"`
	// Currency labels the costs in a workbook.
	Currency string `json:"currency,omitempty"`
}

func (f FleetDay) read() (*fleet.Day, error) {
	day, problems := f.Read()
	return day, errorIfFatal(problems)
}

// ReadRoster reads the attached tables, or those of a project.
func ReadRoster(request FileName, data []byte) (FleetDay, error) {
	if !project.Sniff(request.Name, data) {
		tables, problems := fleet.ReadFile(request.Name, data)
		return FleetDay{Input: fleet.Input{Tables: tables}}, errorIfFatal(problems)
	}
	kept, refused := project.Read(data)
	if refused != nil {
		return FleetDay{}, fileRefusal(request.Name, *refused)
	}
	var day FleetDay
	if json.Unmarshal([]byte(kept.Page["roster"]), &day) != nil || day.Vehicles == nil {
		return FleetDay{}, fileRefusal(request.Name, model.Message{Code: "roster_not_in_project"})
	}
	return day, nil
}

// RosterTablesRequest asks for the tables of a plan, or for the example.
type RosterTablesRequest struct {
	fleet.Project
	Example  bool         `json:"example,omitempty"`
	Earlier  *fleet.Table `json:"earlier,omitempty"`
	Language string       `json:"language,omitempty"`
}

// RosterTables makes tables of a plan.
func RosterTables(request RosterTablesRequest, _ []byte) (fleet.Tables, error) {
	if request.Example {
		return fleet.Example(request.Language), nil
	}
	tables, problems := request.Tables(request.Earlier, request.Language)
	return tables, errorIfFatal(problems)
}

// FleetTablesRequest asks for the tables of a plan by the session's files and rules. The plan is by default that of the latest result.
type FleetTablesRequest struct {
	FleetDay
	Plan   *model.Plan           `json:"plan,omitempty"`
	Rounds *model.CollectionPlan `json:"rounds,omitempty"`
}

func isUsers(table *fleet.Table) bool { return table != nil && table.File != "" }

// WantsAreas is false if the user has their own, or wants none.
func (r FleetTablesRequest) WantsAreas() bool { return !r.NoAreas && !isUsers(r.Areas) }

// Make gives only the tables that are not the user's own.
func (r FleetTablesRequest) Make(project fleet.Project) (fleet.Tables, error) {
	tables, problems := project.Tables(r.Vehicles, r.Language)
	if isUsers(r.Vehicles) {
		tables.Vehicles = nil
	}
	if !r.WantsAreas() {
		tables.Areas = nil
	}
	return tables, errorIfFatal(problems)
}

// PlanRoster plans the day's fleet.
func PlanRoster(request FleetDay, _ []byte) (fleet.Roster, error) {
	day, err := request.read()
	if err != nil {
		return fleet.Roster{}, err
	}
	return *day.Plan(), nil
}

// ChangeRosterRequest corrects vehicles, crews or the log.
type ChangeRosterRequest struct {
	FleetDay
	fleet.Changes
}

// ChangeRoster gives the changed tables.
func ChangeRoster(request ChangeRosterRequest, _ []byte) (fleet.Changed, error) {
	changed, problems := request.Change(request.Changes)
	return changed, errorIfFatal(problems)
}

// AtLoad names an assignment.
type AtLoad struct {
	// Load is "mean" if empty.
	Load string `json:"load,omitempty"` // ts?: "low" | "mean" | "high"
}

func (a AtLoad) level() (int, error) {
	if level := slices.Index(fleet.Levels(), cmp.Or(a.Load, "mean")); level >= 0 {
		return level, nil
	}
	return 0, refusal("roster_unknown_load", model.Values{"value": a.Load})
}

// CloseRosterRequest ends a day, by the assignment that was driven.
type CloseRosterRequest struct {
	FleetDay
	AtLoad
}

// CloseRoster gives the vehicles and the log as the day's work leaves them.
func CloseRoster(request CloseRosterRequest, _ []byte) (fleet.Tables, error) {
	level, err := request.level()
	if err != nil {
		return fleet.Tables{}, err
	}
	tables, problems := request.Close(level)
	return tables, errorIfFatal(problems)
}

// ReopenRoster gives the vehicles and the log as if a day had not been closed.
func ReopenRoster(request FleetDay, _ []byte) (fleet.Tables, error) {
	tables, problems := request.Reopen()
	return tables, errorIfFatal(problems)
}

// CheckRosterRequest asks for the verdict on any roster, for the date that it names.
type CheckRosterRequest struct {
	FleetDay
	Roster fleet.Roster `json:"roster"`
}

// RosterVerdict lists the rules that a roster breaks.
type RosterVerdict struct {
	Faults []model.Fault `json:"faults"`
}

// CheckRoster judges a roster. For a closed day it takes that day's hours off the vehicles first.
func CheckRoster(request CheckRosterRequest, _ []byte) (RosterVerdict, error) {
	request.When = request.Roster.When
	if before, problems := request.Reopen(); problems == nil {
		request.Vehicles, request.Log = before.Vehicles, before.Log
	}
	day, err := request.read()
	if err != nil {
		return RosterVerdict{}, err
	}
	return RosterVerdict{lists.OrEmpty(rosters.Judge(day, &request.Roster))}, nil
}

// ExportRosterRequest asks for a file.
type ExportRosterRequest struct {
	FleetDay
	AtLoad
	Content string `json:"content"` // ts: "roster" | "tables" | "log"
	Format  string `json:"format"`  // ts: "csv" | "xlsx"
	Miles   bool   `json:"miles,omitempty"`
}

// ExportRoster may be given the workbook that the vehicles came from, to write their table and the log into.
func ExportRoster(request ExportRosterRequest, workbook []byte) (FileReply, error) {
	day, err := request.read()
	level, unknown := request.level()
	if err != nil {
		return FileReply{}, err
	} else if unknown != nil {
		return FileReply{}, unknown
	}
	words := paper.Style{Language: request.Language, Currency: request.Currency, Miles: request.Miles}
	var data []byte
	switch kind := request.Content + "." + request.Format; {
	case kind == "roster.csv":
		data = export.CSV(words, day.Plan().Sheet(words, level))
	case kind == "roster.xlsx":
		data, err = export.XLSX(words, day.Plan().Sheets(words, level))
	case kind == "log.csv":
		data = request.LogOnly(words).LogCSV()
	case kind == "log.xlsx":
		data, err = request.LogOnly(words).XLSX(words)
	case kind == "tables.csv":
		data = request.CSV()
	case kind == "tables.xlsx" && sheet.IsWorkbook(workbook):
		data, err = request.Patch(workbook, words)
	case kind == "tables.xlsx":
		data, err = request.XLSX(words)
	default:
		return FileReply{}, Bad("no export is named " + kind)
	}
	if err != nil {
		return FileReply{}, internalError(err)
	}
	name := strings.ToLower(words.Text("roster_sheet_" + strings.Replace(request.Content, "tables", "vehicles", 1)))
	if request.Content == "roster" && request.Date != "" {
		name += "-" + request.Date
	}
	return File(name+"."+request.Format, data), nil
}
