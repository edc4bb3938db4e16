package fleet

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/schoolrun/solver/internal/input/calendar"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// Input is a day as the user gives it.
//
//ts:name FleetInput
type Input struct {
	Tables
	When
	Settings map[string]string `json:"settings,omitempty"`
	Earlier  *Earlier          `json:"earlier,omitempty"`
	Language string            `json:"language,omitempty"`
}

// Earlier is a roster that has been given out. That of the same day differs from it as little as it can.
//
//ts:name EarlierRoster
type Earlier struct {
	When
	Assignments []Assignment `json:"assignments"`
}

func (in Input) words() paper.Style { return paper.Style{Language: in.Language} }

// Read gives the day, or all that is wrong with the input.
func (in Input) Read() (*Day, []model.Problem) {
	limits, problems := readLimits(in.Settings)
	day, found := &Day{When: in.When, Limits: limits}, findings(problems)
	days := model.EveryDay
	if _, err := time.Parse(time.DateOnly, in.Date); err == nil {
		days = calendar.DayOf(in.Date, "")
	} else if in.Date != "" {
		found.refuse(model.Source{}, "roster_bad_date", model.Values{"value": in.Date})
	}
	if in.Shift < 0 || in.Shift > limits.Shifts {
		found.refuse(model.Source{}, "roster_bad_shift", model.Values{"shift": in.Shift, "most": limits.Shifts})
	}
	if in.Vehicles == nil {
		found.refuse(model.Source{}, "roster_no_vehicles", nil)
		return nil, found
	}
	day.readVehicles(newReader(in.Vehicles, vehicleKind(), &found))
	if in.Areas != nil {
		day.readAreas(newReader(in.Areas, areaKind(), &found))
	}
	if in.Crews != nil {
		day.readCrews(newReader(in.Crews, crewKind(), &found))
	}
	if in.Log != nil {
		day.readLog(newReader(in.Log, logKind(), &found))
	}
	if len(found) > 0 {
		return nil, found
	}
	if in.Earlier != nil && in.Earlier.compare(in.When) == 0 {
		day.Earlier = mapped(in.Earlier.Assignments, func(a Assignment) Assignment { return Assignment{Jobs: slices.Clone(a.Jobs)} })
	}
	day.NeedsCrews, day.Crews = len(day.Crews) > 0, withDrivers(day.Crews, day.Vehicles)
	day.HasAreas = len(day.allAreas) > 0
	day.resolveNames()
	day.Areas = areasOn(day.allAreas, days)
	return day, nil
}

// reader is on one row of a table at a time.
type reader struct {
	table    *Table
	mostRows int
	columns  map[string]column
	row      int
	found    *findings
}

func newReader(table *Table, k kind, found *findings) *reader {
	return &reader{table: table, mostRows: k.mostRows, columns: table.columns(k.headers), row: table.Header, found: found}
}

func (r *reader) has(meaning string) bool {
	_, has := r.columns[meaning]
	return has
}

func (r *reader) text(meaning string) string {
	if !r.has(meaning) {
		return ""
	}
	return strings.TrimSpace(r.table.cell(r.row, r.columns[meaning].at))
}

func (r *reader) source() model.Source {
	return model.Source{File: r.table.File, Sheet: r.table.Sheet, Row: r.row + 1}
}

func (r *reader) refuse(code string, values model.Values) { r.found.refuse(r.source(), code, values) }

// refuseCell names the cell by its column's own header.
func (r *reader) refuseCell(code, meaning string, values model.Values) {
	values["name"], values["value"] = r.table.cell(r.table.Header, r.columns[meaning].at), r.text(meaning)
	r.refuse(code, values)
}

// eachNamed is eachRow for a table in which no two rows have one id.
func (r *reader) eachNamed(required []string, read func()) {
	rowOf := map[string]int{}
	r.eachRow(required, func() {
		r.once(rowOf, r.text("id"))
		read()
	})
}

func (r *reader) once(rowOf map[string]int, id string) {
	if first, twice := rowOf[id]; twice && id != "" {
		r.refuse("roster_id_twice", model.Values{"value": id, "row": first + 1})
	}
	rowOf[id] = r.row
}

func (r *reader) eachRow(required []string, read func()) {
	before := len(*r.found)
	for _, meaning := range required {
		if !r.has(meaning) {
			r.refuse("roster_lacks_"+meaning, nil)
		}
	}
	if len(*r.found) > before {
		return
	}
	count := 0
	for r.row++; r.row < len(r.table.Rows); r.row++ {
		if strings.Join(r.table.Rows[r.row], "") == "" {
			continue
		}
		if count++; count > r.mostRows {
			r.refuse("roster_too_many_rows", model.Values{"most": r.mostRows})
			return
		}
		for _, meaning := range required {
			if r.text(meaning) == "" {
				r.refuseCell("roster_cell_empty", meaning, model.Values{})
			}
		}
		read()
	}
}

// number gives 0 for an empty cell.
func (r *reader) number(meaning string, least, most float64) float64 {
	text := r.text(meaning)
	number, ok := intake.TableNumber(text, r.table.mark())
	if text != "" && (!ok || number < least || number > most) {
		r.refuseCell("roster_cell_number", meaning, model.Values{"least": strconv.FormatFloat(least, 'f', -1, 64), "most": most})
	}
	return number
}

func (r *reader) whole(meaning string, least, most float64) int {
	number := r.number(meaning, least, most)
	if number != math.Trunc(number) {
		r.refuseCell("roster_cell_whole", meaning, model.Values{})
	}
	return int(number)
}

// hours also reads 7:30.
func (r *reader) hours(meaning string) float64 {
	parts := strings.Split(r.text(meaning), ":")
	if len(parts) < 2 || len(parts) > 3 {
		return r.number(meaning, 0, mostHours)
	}
	hours, perHour := 0.0, 1.0
	for at, part := range parts {
		count, err := strconv.ParseUint(part, 10, 20)
		if err != nil || at > 0 && count > 59 {
			return r.number(meaning, 0, mostHours)
		}
		hours, perHour = hours+float64(count)/perHour, perHour*60
	}
	return hours
}
