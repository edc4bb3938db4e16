//go:build !core

package solver

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"example.com/schoolrun/solver/internal/output/handout"
	"example.com/schoolrun/solver/internal/output/handout/export"
	"example.com/schoolrun/solver/internal/output/handout/paper"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/model"
)

func (s *Session) handoutsRequests() map[string]handler {
	return map[string]handler{
		"figures": decoding(s.figures),
		"handout": decoding(s.handout),
		"export":  decoding(s.exportAs),
	}
}

// planToReport gives the school task, and the given plan or else that of the latest result.
func (s *Session) planToReport(given *model.Plan) (*schoolTask, *model.Plan, error) {
	work, err := s.readyTask()
	if err != nil {
		return nil, nil, err
	}
	town, isSchool := work.(*schoolTask)
	if !isSchool {
		return nil, nil, refusal("report_needs_school_plan", nil)
	}
	if given != nil {
		return town, given, nil
	}
	result, err := s.latestResult()
	if err != nil {
		return nil, nil, err
	}
	return town, result.Plan, nil
}

type figuresRequest struct {
	Plan       *model.Plan `json:"plan"`
	SchoolDays int         `json:"school_days"`
}

func (s *Session) figures(request figuresRequest, _ []byte) (answer, error) {
	if request.SchoolDays < 0 || request.SchoolDays > 366 {
		return answer{}, refusal("bad_school_days", model.Values{"value": request.SchoolDays})
	}
	town, plan, err := s.planToReport(request.Plan)
	if err != nil {
		return answer{}, err
	}
	faults := town.judge(plan)
	figures := report.FiguresOf(town.district, plan, len(faults), request.SchoolDays)
	return answer{body: map[string]any{"figures": figures, "faults": orEmpty(faults)}}, nil
}

// officeRequest is what the requests for hand-outs and for exports share.
type officeRequest struct {
	Plan   *model.Plan           `json:"plan"`
	Rounds *model.CollectionPlan `json:"rounds"`
	paper.Style
	handout.Only
}

// clerk writes about a school plan or about collection rounds.
type clerk interface {
	Drivers(handout.Only) *paper.Document
	Wall(handout.Only) *paper.Document
	TableNames() []string
	Table(name string, only handout.Only) export.Table
	OnEarth() bool
	GPX(handout.Only) ([]byte, error)
}

func (s *Session) clerk(request officeRequest) (clerk, error) {
	if !request.KnowsPaper() {
		return nil, notOneOf("paper", request.Paper, "a4", "letter", "a3", "tabloid")
	}
	if _, isCollection := s.task().(*collectionTask); isCollection || request.Rounds != nil {
		return s.depot(request)
	}
	return s.office(request)
}

// collectionToReport gives the collection task, even of files that would be taken for a school's.
func (s *Session) collectionToReport() (*collectionTask, error) {
	work, isCollection := s.task().(*collectionTask)
	if !isCollection {
		work = newCollectionTask(s.inputs, s.config)
	}
	return work, errorIfFatal(work.problems())
}

func (s *Session) depot(request officeRequest) (clerk, error) {
	work, err := s.collectionToReport()
	if err != nil {
		return nil, err
	}
	plan := request.Rounds
	if plan == nil {
		result, err := s.latestResult()
		if err != nil {
			return nil, err
		}
		plan = result.Rounds
	}
	switch only := request.Only; {
	case only.Pupil+only.School != "":
		return nil, refusal("handout_rounds_by_truck", nil)
	case only.Bus != "" && !slices.ContainsFunc(plan.Rounds, func(r model.Round) bool { return r.Truck == only.Bus }):
		return nil, refusal("handout_no_such_truck", model.Values{"id": only.Bus})
	}
	rounds := handout.Rounds{Plan: plan, Faults: work.judge(plan), Tasks: work.work.Tasks, Rules: work.collection.Rules}
	return handout.NewDepot(request.Style, work.district, rounds, work.openStreetMap), nil
}

func (s *Session) office(request officeRequest) (clerk, error) {
	town, plan, err := s.planToReport(request.Plan)
	if err != nil {
		return nil, err
	}
	switch d, only := town.district, request.Only; {
	case only.Bus != "" && !slices.ContainsFunc(plan.Runs, func(r model.Run) bool { return r.Bus == only.Bus }):
		return nil, refusal("handout_no_such_bus", model.Values{"id": only.Bus})
	case only.Pupil != "" && !slices.ContainsFunc(d.Pupils, func(p model.Pupil) bool { return p.ID == only.Pupil }):
		return nil, refusal("handout_no_such_pupil", model.Values{"id": only.Pupil})
	case only.School != "" && !slices.ContainsFunc(d.Schools, func(s model.School) bool { return s.ID == only.School }):
		return nil, refusal("handout_no_such_school", model.Values{"id": only.School})
	}
	return handout.New(request.Style, town.district, plan, town.judge, town.openStreetMap), nil
}

func notOneOf(name, value string, choices ...string) error {
	return refusal("handout_not_one_of", model.Values{"name": name, "value": value, "choices": strings.Join(choices, ", ")})
}

// fileName adds to a stem the ids that the file is narrowed to, in letters that any system takes.
func (r officeRequest) fileName(stem, extension string) string {
	const mostLetters = 60
	words := strings.FieldsFunc(strings.Join([]string{stem, r.School, r.Bus, r.Pupil}, " "), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	letters := []rune(strings.Join(words, "-"))
	return string(letters[:min(len(letters), mostLetters)]) + "." + extension
}

type handoutRequest struct {
	officeRequest
	Kind string `json:"kind"`
}

func (s *Session) handout(request handoutRequest, _ []byte) (answer, error) {
	writer, err := s.clerk(request.officeRequest)
	if err != nil {
		return answer{}, err
	}
	kinds := map[string]func(handout.Only) *paper.Document{"drivers": writer.Drivers, "wall": writer.Wall}
	if office, isSchool := writer.(*handout.Office); isSchool {
		kinds["families"], kinds["schools"] = office.Families, office.Schools
	}
	if kinds[request.Kind] == nil {
		return answer{}, notOneOf("kind", request.Kind, slices.Sorted(maps.Keys(kinds))...)
	}
	document := kinds[request.Kind](request.Only)
	body := map[string]any{"name": request.fileName(request.Kind, "html"), "media_type": "text/html", "sheets": document.Sheets()}
	return answer{body, document.Bytes()}, nil
}

func (s *Session) roundsFile(request officeRequest) (answer, error) {
	work, err := s.collectionToReport()
	if err != nil {
		return answer{}, err
	}
	file, err := work.exportRounds(request.Rounds, request.Language)
	return answer{map[string]string{"name": file.Name, "media_type": "application/geo+json"}, file.Data}, err
}

type exportAsRequest struct {
	officeRequest
	Format string `json:"format"`
	Table  string `json:"table"`
}

func (s *Session) exportAs(request exportAsRequest, _ []byte) (answer, error) {
	format := cmp.Or(request.Format, "geojson")
	mediaType := map[string]string{
		"csv": "text/csv", "gpx": "application/gpx+xml", "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	}[format]
	switch {
	case format == "geojson" && request.Only != handout.Only{}:
		return answer{}, refusal("export_plan_is_whole", nil)
	case format == "geojson" && request.Rounds != nil:
		return s.roundsFile(request.officeRequest)
	case format == "geojson":
		return s.export(exportRequest{Language: request.Language, Plan: request.Plan}, nil)
	case mediaType == "":
		return answer{}, notOneOf("format", format, "geojson", "csv", "xlsx", "gpx")
	}
	office, err := s.clerk(request.officeRequest)
	if err != nil {
		return answer{}, err
	}
	table := cmp.Or(request.Table, office.TableNames()[0])
	if !slices.Contains(office.TableNames(), table) {
		return answer{}, notOneOf("table", table, office.TableNames()...)
	}
	if format == "gpx" && !office.OnEarth() {
		return answer{}, refusal("own_plane", nil)
	}
	var data []byte
	stem := "plan"
	switch format {
	case "csv":
		stem, data = "plan "+table, export.CSV(request.Style, office.Table(table, request.Only))
	case "gpx":
		data, err = office.GPX(request.Only)
	default:
		var tables []export.Table
		for _, name := range office.TableNames() {
			tables = append(tables, office.Table(name, request.Only))
		}
		data, err = export.XLSX(request.Style, tables)
	}
	if err != nil {
		return answer{}, internalError(err)
	}
	return answer{map[string]string{"name": request.fileName(stem, format), "media_type": mediaType}, data}, nil
}
