package fleet

import (
	"slices"
	"strconv"

	"example.com/schoolrun/solver/model"
)

func refused(code string, values model.Values) []model.Problem {
	var found findings
	found.refuse(model.Source{}, code, values)
	return found
}

// Close ends the day by the assignment at one of the [Levels], and gives the vehicles and the log. A vehicle
// that worked gains its hours, and all others have rested.
func (in Input) Close(level int) (Tables, []model.Problem) {
	day, problems := in.Read()
	if day == nil {
		return Tables{}, problems
	}
	if day.records() != nil {
		return Tables{}, refused("roster_day_closed", model.Values{"date": in.Date})
	}
	records := day.recordsOf(day.Plan(), level, in.words().Say)
	var changes []Change
	isLatest := day.isLatest()
	for _, record := range records {
		v := day.vehicle(record.Vehicle)
		change := Change{ID: v.ID}
		if record.Hours > 0 {
			change.Hours, change.HoursOnEnd = new(v.Hours+record.Hours), new(v.HoursOnEnd+record.Hours)
		} else if v.HoursOnEnd > 0 {
			change.HoursOnEnd = new(0.0)
		}
		if !isLatest {
			// A day that is closed late says nothing of the last rest.
			change.HoursOnEnd = nil
		}
		changes = append(changes, change)
	}
	closed := Tables{Log: in.Log}
	if in.Date != "" {
		log := in.Log.edit(logKind(), in.words())
		for _, record := range records {
			record.When = in.When
			log.addRecord(record)
		}
		closed.Log = log.Table
	}
	closed.Vehicles, problems = in.Vehicles.Changed(changes, in.Language)
	return closed, problems
}

// vehicle gives the zero value for one that the fleet lacks.
func (d *Day) vehicle(id string) Vehicle {
	if at := slices.IndexFunc(d.Vehicles, func(v Vehicle) bool { return v.ID == id }); at >= 0 {
		return d.Vehicles[at]
	}
	return Vehicle{ID: id}
}

func (e *editor) addRecord(r Record) {
	row := e.addRow()
	texts := [][2]string{
		{"date", r.Date}, {"id", r.Vehicle}, {"duty", e.words.Text("roster_duty_" + r.Duty)},
		{"area", r.Area}, {"usual", r.Usual}, {"crew", r.Crew}, {"remark", r.Remark},
	}
	if r.Shift > 1 {
		texts = append(texts, [2]string{"shift", strconv.Itoa(r.Shift)})
	}
	for _, cell := range texts {
		if cell[1] != "" {
			e.set(row, cell[0], cell[1])
		}
	}
	for i, number := range []float64{r.Hours, r.Km, r.FuelL, r.Tonnes, float64(r.Trips), r.Cost, r.hoursOnEndBefore} {
		if meaning := []string{"hours", "km", "fuel", "load", "trips", "cost", "hours_on_end"}[i]; number > 0 {
			e.setNumber(row, meaning, &number)
		}
	}
}

// Reopen takes a closed day out of the log, and its hours off the vehicles.
func (in Input) Reopen() (Tables, []model.Problem) {
	day, problems := in.Read()
	if day == nil {
		return Tables{}, problems
	}
	records := day.records()
	if records == nil {
		return Tables{}, refused("roster_day_open", model.Values{"date": in.Date})
	}
	var changes []Change
	log, isLatest := in.Log.edit(logKind(), in.words()), day.isLatest()
	for _, record := range slices.Backward(records) {
		log.removeRow(record.row)
		v := in.Vehicles.stateOf(day, record.Vehicle)
		change := Change{ID: v.ID}
		if record.Hours > 0 {
			change.Hours = new(max(0, v.Hours-record.Hours))
		}
		if isLatest && v.HoursOnEnd != record.hoursOnEndBefore {
			change.HoursOnEnd = &record.hoursOnEndBefore
		}
		changes = append(changes, change)
	}
	vehicles, problems := in.Vehicles.Changed(changes, in.Language)
	return Tables{Vehicles: vehicles, Log: log.Table}, problems
}

// stateOf also knows the hours of a vehicle that the project has dropped.
func (t *Table) stateOf(day *Day, id string) Vehicle {
	v := day.vehicle(id)
	for _, absent := range t.Absent {
		if absent.ID == id && absent.Hours != nil && absent.HoursOnEnd != nil {
			v.Hours, v.HoursOnEnd = *absent.Hours, *absent.HoursOnEnd
		}
	}
	return v
}

// Correction sets what is given of a vehicle's work on a closed day.
//
//ts:name LogCorrection
type Correction struct {
	ID     string   `json:"id"`
	Hours  *float64 `json:"hours,omitempty"`
	Km     *float64 `json:"km,omitempty"`
	FuelL  *float64 `json:"fuel_l,omitempty"`
	Tonnes *float64 `json:"tonnes,omitempty"`
}

// correct gives the log with a correction, and what that changes of the vehicle's hours.
func (in Input) correct(day *Day, c Correction) (*Table, Change, []model.Problem) {
	records := day.records()
	at := slices.IndexFunc(records, func(r Record) bool { return r.Vehicle == c.ID })
	if at < 0 {
		return nil, Change{}, refused("roster_not_logged", model.Values{"name": c.ID, "date": in.Date})
	}
	record, log, change := records[at], in.Log.edit(logKind(), in.words()), Change{ID: c.ID}
	for i, number := range []*float64{c.Hours, c.Km, c.FuelL, c.Tonnes} {
		log.setNumber(record.row, []string{"hours", "km", "fuel", "load"}[i], number)
	}
	if c.Hours != nil {
		change.Hours = new(max(0, in.Vehicles.stateOf(day, c.ID).Hours+*c.Hours-record.Hours))
		if day.isLatest() && *c.Hours > 0 {
			change.HoursOnEnd = new(record.hoursOnEndBefore + *c.Hours)
		} else if day.isLatest() {
			change.HoursOnEnd = new(0.0)
		}
	}
	return log.Table, change, nil
}
