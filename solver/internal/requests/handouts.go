//go:build !core

package requests

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// FiguresRequest asks for the figures of any plan, judged by the session's files and rules.
type FiguresRequest struct {
	// Plan is by default that of the latest result.
	Plan *model.Plan `json:"plan,omitempty"`
	// SchoolDays is from 1 to 366. The default is 200.
	SchoolDays int `json:"school_days,omitempty"`
	// Retime brings a plan that breaks rules up to date first, so that pupils who have joined since count as unserved.
	Retime bool `json:"retime,omitempty"`
}

// FiguresReply is for comparing plans.
type FiguresReply struct {
	Figures report.Figures `json:"figures"`
	Review  model.Review   `json:"review"`
	Faults  []model.Fault  `json:"faults"`
}

// OfficeRequest is what the requests for hand-outs and for exports share.
type OfficeRequest struct {
	// Plan or Rounds is written in place of the latest result. For rounds, the bus is a truck.
	Plan   *model.Plan           `json:"plan,omitempty"`
	Rounds *model.CollectionPlan `json:"rounds,omitempty"`
	// Settings are for a plan that is a cover, as in CoverRequest.
	Settings map[string]string `json:"settings,omitempty"`
	// Duties are the vehicles and crews of one date.
	Duties *handout.Duties `json:"duties,omitempty"`
	OnDay
	paper.Style
	handout.Only
	handout.Issue
}

// Clerk writes about a school plan or about collection rounds.
type Clerk interface {
	Drivers(handout.Only) *paper.Document
	Wall(handout.Only) *paper.Document
	TableNames() []string
	Table(name string, only handout.Only) export.Table
	OnEarth() bool
	GPX(handout.Only) ([]byte, error)
}

// Office gives the clerk for a school plan, if it has what the request is narrowed to.
func (r OfficeRequest) Office(d *locality.District, plan *model.Plan, judge handout.Judge, openStreetMap bool) (*handout.Office, error) {
	for _, id := range r.BusIDs() {
		if !slices.ContainsFunc(plan.Runs, func(run model.Run) bool { return run.Bus == id }) {
			return nil, refusal("handout_no_such_bus", model.Values{"id": id})
		}
	}
	for _, id := range r.PupilIDs() {
		if !slices.ContainsFunc(d.Pupils, func(p model.Pupil) bool { return p.ID == id }) {
			return nil, refusal("handout_no_such_pupil", model.Values{"id": id})
		}
	}
	if r.School != "" && !slices.ContainsFunc(d.Schools, func(s model.School) bool { return s.ID == r.School }) {
		return nil, refusal("handout_no_such_school", model.Values{"id": r.School})
	}
	return handout.New(r.Style, d, plan, judge, openStreetMap).Issued(r.Issue).OnDuty(r.Duties), nil
}

// Depot is Office for rounds.
func (r OfficeRequest) Depot(d *locality.District, rounds handout.Rounds, openStreetMap bool) (Clerk, error) {
	if r.PupilIDs() != nil || r.School != "" {
		return nil, refusal("handout_rounds_by_truck", nil)
	}
	for _, id := range r.BusIDs() {
		if !slices.ContainsFunc(rounds.Plan.Rounds, func(round model.Round) bool { return round.ID() == id || round.Truck == id }) {
			return nil, refusal("handout_no_such_truck", model.Values{"id": id})
		}
	}
	rounds.Duties = r.Duties
	return handout.NewDepot(r.Style, d, rounds, openStreetMap), nil
}

func (r OfficeRequest) clerk(find func(OfficeRequest) (Clerk, error)) (Clerk, error) {
	if !r.KnowsPaper() {
		return nil, notOneOf("paper", r.Paper, "a4", "letter", "a3", "tabloid")
	}
	return find(r)
}

func notOneOf(name, value string, choices ...string) error {
	return refusal("handout_not_one_of", model.Values{"name": name, "value": value, "choices": strings.Join(choices, ", ")})
}

// fileName adds to a stem the ids that the file is narrowed to, in letters that any system takes.
func (r OfficeRequest) fileName(stem, extension string) string {
	return export.FileName(strings.Join(slices.Concat([]string{stem, r.School}, r.BusIDs(), r.PupilIDs()), " "), extension)
}

// HandoutRequest asks for sheets to print, or for a file for each driver's phone or each family's calendar.
type HandoutRequest struct {
	OfficeRequest
	Kind string `json:"kind"` // ts: "drivers" | "families" | "schools" | "wall" | "phones" | "calendars"
	handout.Extras
}

// HandoutReply has the sheets attached, as HTML. Several files for phones or calendars come in a zip archive.
type HandoutReply struct {
	FileReply
	// Sheets counts them. Each starts a new page.
	Sheets int `json:"sheets"`
	// Languages are those in which some notices are, other than the request's.
	Languages []string `json:"languages,omitempty"` // ts?: ("en" | "es" | "pt")[]
}

// Write answers the request by the clerk that find gives for it.
func (r HandoutRequest) Write(find func(OfficeRequest) (Clerk, error)) (HandoutReply, error) {
	writer, err := r.clerk(find)
	if err != nil {
		return HandoutReply{}, err
	}
	kinds := map[string]func(handout.Only) *paper.Document{"drivers": writer.Drivers, "wall": writer.Wall}
	var languages []string
	if office, isSchool := writer.(*handout.Office); isSchool {
		if _, err := time.Parse(handout.MonthLayout, r.Ticks); r.Ticks != "" && err != nil {
			return HandoutReply{}, refusal("handout_bad_month", model.Values{"value": r.Ticks})
		}
		switch {
		case r.Kind == "phones":
			return r.packed(office.Phones(r.Only))
		case r.Kind == "calendars" && !office.HasDate():
			return HandoutReply{}, refusal("handout_needs_date", nil)
		case r.Kind == "calendars":
			return r.packed(office.Calendars(r.Only))
		}
		languages = office.OtherLanguages()
		kinds["families"], kinds["schools"] = office.Families, office.Schools
		kinds["drivers"] = func(only handout.Only) *paper.Document { return office.DriversWith(only, r.Extras) }
	}
	if kinds[r.Kind] == nil {
		return HandoutReply{}, notOneOf("kind", r.Kind, slices.Sorted(maps.Keys(kinds))...)
	}
	document := kinds[r.Kind](r.Only)
	return HandoutReply{File(r.fileName(r.Kind, "html"), document.Bytes()), document.Sheets(), languages}, nil
}

func (r HandoutRequest) packed(files []export.File) (HandoutReply, error) {
	switch len(files) {
	case 0:
		return HandoutReply{}, refusal("handout_no_rides", nil)
	case 1:
		return HandoutReply{FileReply: File(files[0].Name, files[0].Data), Sheets: 1}, nil
	}
	data, err := export.Zip(files)
	if err != nil {
		return HandoutReply{}, internalError(err)
	}
	return HandoutReply{FileReply: File(r.fileName(r.Kind, "zip"), data), Sheets: len(files)}, nil
}

// ExportRequest asks for a result as a file. The core module knows only the plan and the language.
type ExportRequest struct {
	OfficeRequest
	// Format is by default "geojson", which for a benchmark instance gives text.
	Format string `json:"format,omitempty"` // ts?: "geojson" | "csv" | "xlsx" | "gpx"
	// Table is the one table of a CSV file.
	Table string `json:"table,omitempty"` // ts?: "pupils" | "stops" | "runs" | "streets" | "trips" | "left" | "faults" | "buses" | "families"
}

// Write answers a request for any format but GeoJSON, by the clerk that find gives for it.
func (r ExportRequest) Write(find func(OfficeRequest) (Clerk, error)) (FileReply, error) {
	if formats := []string{"geojson", "csv", "xlsx", "gpx"}; !slices.Contains(formats, r.Format) {
		return FileReply{}, notOneOf("format", r.Format, formats...)
	}
	office, err := r.clerk(find)
	if err != nil {
		return FileReply{}, err
	}
	names, stem := office.TableNames(), "plan"
	if _, isSchool := office.(*handout.Office); isSchool && r.Table == handout.MailMerge {
		names, stem = []string{r.Table}, r.Table
	}
	table := cmp.Or(r.Table, names[0])
	if !slices.Contains(names, table) {
		return FileReply{}, notOneOf("table", table, names...)
	}
	if r.Format == "gpx" && !office.OnEarth() {
		return FileReply{}, refusal("own_plane", nil)
	}
	var data []byte
	switch r.Format {
	case "csv":
		stem, data = "plan "+table, export.CSV(r.Style, office.Table(table, r.Only))
	case "gpx":
		data, err = office.GPX(r.Only)
	default:
		var tables []export.Table
		for _, name := range names {
			tables = append(tables, office.Table(name, r.Only))
		}
		data, err = export.XLSX(r.Style, tables)
	}
	if err != nil {
		return FileReply{}, internalError(err)
	}
	return File(r.fileName(stem, r.Format), data), nil
}
