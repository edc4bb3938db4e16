package handout

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// TableNames lists the tables, in the order of a workbook's sheets.
func (o *Office) TableNames() []string { return []string{"pupils", "stops", "runs", "faults", "buses"} }

// Table gives one of the tables that [Office.TableNames] lists, or [MailMerge].
func (o *Office) Table(name string, only Only) export.Table {
	table := export.Table{Name: o.Text("table_of_" + name)}
	switch name {
	case "pupils":
		o.fillPupils(&table, only)
	case "stops":
		o.fillStops(&table, only)
	case "runs":
		o.fillRuns(&table, only)
	case "buses":
		o.fillBuses(&table, only)
	case MailMerge:
		o.fillFamilies(&table, only)
	default:
		o.fillFaults(&table, only)
	}
	return table
}

// fillPupils has a row for each journey that a pupil needs or makes, with or without a bus.
func (o *Office) fillPupils(table *export.Table, only Only) {
	extras := map[string]bool{}
	for _, p := range o.district.Pupils {
		for name := range p.Extra {
			extras[name] = true
		}
	}
	extraNames := slices.Sorted(maps.Keys(extras))
	table.Heads = append(o.heads("pupil", "name", "school", "journey", "status", "bus", "run", "stop_id", "stop", "stop_time", "school_time", "ride", "walk",
		"needs", "address", "guardian", "phone", "notes", "reason"), extraNames...)
	// These columns are there only if some pupil has a value.
	optional := func(p *model.Pupil) []string {
		return []string{p.Grade, p.Email, p.Language, p.Alert, p.Equipment, p.Town, p.Postcode}
	}
	var used []int
	for i, head := range o.heads("grade", "email", "language", "alert", "equipment", "town", "postcode") {
		if slices.ContainsFunc(o.district.Pupils, func(p model.Pupil) bool { return optional(&p)[i] != "" }) {
			table.Heads, used = append(table.Heads, head), append(used, i)
		}
	}
	for i := range o.district.Pupils {
		p := &o.district.Pupils[i]
		for _, journey := range journeys() {
			if !o.concerns(p, journey) || !o.keepsPupil(only, p) {
				continue
			}
			status, reason, facts := "sheet_status_walks", "", make([]any, 8)
			if r, rides := o.rides[trip{p.ID, journey}]; rides {
				status, facts = "sheet_status_rides", o.rideCells(r)
			} else if o.misses(p, journey) {
				status, reason = "sheet_status_unserved", o.reasonFor(p)
			}
			row := slices.Concat(
				[]any{p.ID, p.Name, o.schoolName(p.School), o.periodName(journey), o.Text(status)}, facts,
				[]any{paper.Dotted(listed(o.needs(p)), o.whenRides(p, journey)), addressIn(p, journey), p.Guardian, p.Phone, p.Notes, reason},
			)
			for _, name := range extraNames {
				row = append(row, p.Extra[name])
			}
			for _, column := range used {
				row = append(row, optional(p)[column])
			}
			table.Rows = append(table.Rows, row)
		}
	}
}

func (o *Office) rideCells(r ride) []any {
	var walked any
	if walk := o.walks[trip{r.Pupil, r.Journey}]; walk != nil {
		walked = o.Short().Of(walk.Metres, 0)
	} else if metres := o.approaches[trip{r.Pupil, r.Journey}].FromHomeM; metres > 0 {
		walked = o.Short().Of(metres, 0)
	}
	return []any{r.run.Bus, r.Run, r.stop.Place, o.placeName(r.stop), r.stop.Arrive, r.atSchool(), float64((r.Seconds+3)/6) / 10, walked}
}

func (o *Office) fillStops(table *export.Table, only Only) {
	table.Heads = append(o.heads("bus", "run", "journey", "order", "stop_id", "stop", "arrive", "depart", "on", "off", "aboard"), o.positionHeads()...)
	for _, run := range o.keptRuns(only) {
		aboard := 0
		for i := range run.Visits {
			v := &run.Visits[i]
			aboard += len(v.Board) - len(v.Alight)
			at := o.position(v.At)
			table.Rows = append(table.Rows, []any{
				run.Bus, run.ID, o.periodName(run.Period), i + 1, v.Place, o.placeName(v), v.Arrive, v.Depart, len(v.Board), len(v.Alight), aboard, at[0], at[1],
			})
		}
	}
}

func (o *Office) fillRuns(table *export.Table, only Only) {
	table.Heads = o.heads("bus", "run", "journey", "school", "depart", "arrive", "distance", "pupils", "seats", "seats_taken", "sets_off", "finishes", "driver")
	loader := totals.NewLoader(&o.district.Rules, o.district.Pupils, o.district.Buses)
	for _, run := range o.keptRuns(only) {
		var seats any
		load := loader.Peak(run.Visits, run.Bus)
		if o.buses[run.Bus] != nil {
			seats = load.Places
		}
		from, to := o.timesOf(run)
		table.Rows = append(table.Rows, []any{
			run.Bus, run.ID, o.periodName(run.Period), o.schoolsOf(run), from, to, o.Long().Of(1000*run.Km, 2), pupilsOf(run), seats, load.Taken,
			run.Start, run.End, o.bus(run.Bus).Driver,
		})
	}
}

// fillBuses has each driver's whole day. The office's own buses that have no work follow.
func (o *Office) fillBuses(table *export.Table, only Only) {
	table.Heads = o.heads("bus", "runs", "sets_off", "finishes", "paid", "distance", "name", "driver", "phone", "aide", "aide_phone", "contractor", "plate", "status")
	add := func(bus *model.Bus, work ...any) {
		status := o.Text("sheet_bus_" + cmp.Or(bus.Status, "in_service"))
		table.Rows = append(table.Rows, slices.Concat([]any{bus.ID}, work,
			[]any{o.busTitle(bus.ID), bus.Driver, bus.DriverPhone, bus.Aide, bus.AidePhone, bus.Contractor, bus.Plate, status}))
	}
	for _, day := range o.days {
		if slices.ContainsFunc(day.runs, func(run *model.Run) bool { return o.keepsRun(only, run) }) {
			duty, metres := totals.DutyOf(day.runs), 0.0
			for _, run := range day.runs {
				metres += 1000 * run.Km
			}
			add(o.bus(day.bus), len(day.runs), duty.Start, duty.End, units.Round(float64(duty.PaidS)/3600, 2), o.Long().Of(metres, 2))
		}
	}
	for i := range o.district.Buses {
		if bus := &o.district.Buses[i]; only.IsWhole() && !bus.Standard && o.badges[bus.ID] == "" {
			add(bus, 0, nil, nil, nil, nil)
		}
	}
}

func (o *Office) fillFaults(table *export.Table, only Only) {
	table.Heads = o.heads("bus", "run", "pupil", "reason")
	for _, f := range o.faults {
		run, p := o.runs[f.Run], o.pupils[f.Pupil]
		if only.IsWhole() || p != nil && o.keepsPupil(only, p) || p == nil && run != nil && o.keepsRun(only, run) {
			table.Rows = append(table.Rows, []any{f.Bus, f.Run, f.Pupil, o.Say(f.Message)})
		}
	}
}

// GPX writes the runs for a satnav. It lists no pupils.
func (o *Office) GPX(only Only) ([]byte, error) {
	var routes []export.Route
	for _, run := range o.keptRuns(only) {
		route := export.Route{Name: paper.Dotted(o.busTitle(run.Bus), o.runName(run), o.runTimes(run), o.schoolsOf(run)), Line: run.Line}
		for i := range run.Visits {
			visit := &run.Visits[i]
			name, where := o.placeParts(visit)
			if o.schools[visit.Place] == nil {
				name = strconv.Itoa(o.stopNumber(run, i)) + ". " + name
			}
			route.Halts = append(route.Halts, export.Waypoint{
				At: visit.At, Name: name,
				Description: paper.Dotted(o.Time(o.timeAt(visit)), o.busTitle(run.Bus), where),
			})
		}
		routes = append(routes, route)
	}
	return o.gpx(routes)
}
