package handout

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"example.com/schoolrun/solver/internal/input/calendar"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// Duties are who does the plan's work on one date, as the day's fleet has it.
type Duties struct {
	// Date is YYYY-MM-DD. Without one, the duties hold for the rounds of every day.
	Date string       `json:"date,omitempty"`
	Jobs []model.Duty `json:"jobs"`
	// Regular asks for the sheets of every day. The duties are on the date's rounds, and on the bus days that they change.
	Regular bool `json:"regular,omitempty"`
}

// of gives the duty for the work of a vehicle of the plan, or nil.
func (d *Duties) of(vehicle string) *model.Duty {
	if d == nil {
		return nil
	}
	// The fleet may know the first of a kind with or without its number.
	for _, name := range []string{vehicle, vehicle + "#1", strings.TrimSuffix(vehicle, "#1")} {
		if at := slices.IndexFunc(d.Jobs, func(job model.Duty) bool { return job.Usual == name }); at >= 0 {
			return &d.Jobs[at]
		}
	}
	return nil
}

func (d *Duties) has(round *model.Round) bool {
	return d == nil || d.Date == "" || round.Days == 0 || round.Days&calendar.DayOf(d.Date, "") != 0
}

// dutyBox says who goes out, or that nobody does. title names a vehicle.
func (w writer) dutyBox(duties *Duties, duty *model.Duty, title func(string) string) paper.HTML {
	if duty == nil {
		return ""
	}
	parts := []string{"", title(duty.Vehicle)}
	if date, err := time.Parse(time.DateOnly, duties.Date); err == nil {
		parts[0] = w.Date(date)
	}
	switch {
	case duty.Vehicle == "":
		return paper.Warning(paper.Dotted(parts[0], w.Text("duty_no_vehicle")))
	case duty.Vehicle != duty.Usual:
		parts[1] = w.Text("duty_in_place", "name", parts[1], "usual", title(duty.Usual))
	}
	if crew := duty.Crew; crew != nil {
		if crew.ID != crew.Driver {
			parts = append(parts, w.Text("duty_crew", "name", crew.ID))
		}
		if crew.Driver != "" {
			parts = append(parts, w.Text("duty_driver", "name", crew.Driver))
		}
		parts = append(parts, crew.Phone, crew.Members)
	}
	return paper.El("p.lead", paper.El("strong", paper.Dotted(parts...)))
}

// OnDuty puts the day's buses and drivers on the sheets. A bus's day keeps its name, by which pupils know it.
func (o *Office) OnDuty(duties *Duties) *Office {
	if duties == nil {
		return o
	}
	o.duties = &Duties{Date: duties.Date}
	hasCrews := slices.ContainsFunc(duties.Jobs, func(job model.Duty) bool { return job.Crew != nil })
	onDuty := map[string]*model.Bus{}
	for _, day := range o.days {
		duty, bus := duties.of(day.bus), *o.bus(day.bus)
		if duty == nil {
			continue
		}
		bus.Plate, bus.Contractor = o.bus(duty.Vehicle).Plate, o.bus(duty.Vehicle).Contractor
		if crew := cmp.Or(duty.Crew, &model.Crew{}); hasCrews {
			bus.Driver, bus.DriverPhone = cmp.Or(crew.Driver, crew.ID), crew.Phone
		}
		if !duties.Regular || duty.Vehicle != duty.Usual || bus.Driver != o.bus(day.bus).Driver {
			onDuty[day.bus], o.duties.Jobs = &bus, append(o.duties.Jobs, *duty)
		}
	}
	maps.Copy(o.buses, onDuty)
	return o
}

func (o *Office) busDuty(bus string) paper.HTML {
	return o.dutyBox(o.duties, o.duties.of(bus), o.busTitle)
}

func (d *Depot) dutyOf(round *model.Round) *model.Duty {
	if !d.Duties.has(round) {
		return nil
	}
	return d.Duties.of(round.Truck)
}

// isWanted leaves out the rounds of other days.
func (d *Depot) isWanted(round *model.Round) bool { return d.Duties.has(round) || d.Duties.Regular }

// truckOf gives the truck that drives a round.
func (d *Depot) truckOf(round *model.Round) string {
	return cmp.Or(cmp.Or(d.dutyOf(round), &model.Duty{}).Vehicle, round.Truck)
}

// truckDuty also warns of a trip that is too heavy, as the roster may be older than the plan.
func (d *Depot) truckDuty(o outing) paper.HTML {
	duty, t := d.dutyOf(o.round), o.Totals
	box := d.dutyBox(d.Duties, duty, func(truck string) string { return d.Text("sheet_truck", "truck", truck) })
	kg := d.Rules.PlannedKg(model.Load{Kg: t.Tonnes, LowKg: t.LowTonnes, HighKg: t.HighTonnes}.Times(1000))
	if duty != nil && duty.CapacityKg > 0 && d.Rules.LoadLimit && kg > duty.CapacityKg+1 {
		box += paper.Warning(d.Text("duty_too_heavy", "name", duty.Vehicle, "most", d.tonnes(duty.CapacityKg/1000)))
	}
	return box
}
