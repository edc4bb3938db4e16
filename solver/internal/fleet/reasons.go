package fleet

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/model"
)

// reason says why an area does not have its usual vehicle or, if it has none, the one that it was given before.
func (p *planner) reason(jobs []Job, a int, before Job, level int) *model.Message {
	job := jobs[a]
	if !p.isGivenOut() {
		// Nobody has seen the roster that this one stays close to, so there is no change from it to explain.
		before = Job{}
	}
	id := cmp.Or(job.Usual, before.Vehicle)
	why := func(code string) *model.Message { return &model.Message{Code: code, Values: model.Values{"name": id}} }
	entry := p.roster.entry(id)
	elsewhere := slices.IndexFunc(jobs, func(other Job) bool { return other.Vehicle == id })
	switch pinned := p.pins.vehicleOf[a]; {
	case pinned != nil && pinned.ID == job.Vehicle:
		id = pinned.ID
		return why("roster_why_pinned")
	case id == "" || job.Vehicle == job.Usual && job.Usual != "":
		return nil
	case id == job.Vehicle:
		return before.Reason
	case entry == nil:
		return why("roster_why_gone")
	case entry.Away:
		return why("roster_why_away")
	case entry.MustRest:
		return why("roster_why_rest")
	case entry.Pin == Reserve || p.pins.isTaken[entry]:
		return why("roster_why_pinned_elsewhere")
	case p.Areas[a].hindrance(&entry.Vehicle, level) != able:
		return why("roster_why_unable")
	case elsewhere >= 0:
		message := why("roster_why_needed")
		message.Values["area"] = jobs[elsewhere].Area
		return message
	case entry.Overdue:
		return why("roster_why_overdue")
	case job.Vehicle == before.Vehicle:
		id = job.Vehicle
		return why("roster_why_kept")
	}
	return why("roster_why_limits")
}

// explainUnserved names the areas with no vehicle at the mean load, and any more at the high one.
func (p *planner) explainUnserved() {
	r := p.roster
	var left []string
	for a, area := range p.Areas {
		if r.Assignments[meanLoad].Jobs[a].Vehicle != "" {
			continue
		}
		values := model.Values{"name": area.ID}
		nearest := slices.Max(mapped(p.Vehicles, func(v Vehicle) hindrance { return area.hindrance(&v, meanLoad) }))
		far := slices.IndexFunc(p.fit, func(e *Entry) bool {
			return area.hindrance(&e.Vehicle, meanLoad) == otherGarage &&
				!slices.ContainsFunc(r.Assignments[meanLoad].Jobs, func(job Job) bool { return job.Vehicle == e.ID })
		})
		switch {
		case far >= 0:
			r.fail("roster_area_garage", model.Values{"name": p.fit[far].ID, "area": area.names()[0], "garage": area.Garage})
		case nearest == tooSmall && area.Trips > 0:
			values["load"] = area.HeaviestTrip
			r.fail("roster_area_heavy_trip", values)
		case nearest == tooSmall:
			values["load"], values["count"] = area.Loads[meanLoad], area.MostTrips
			r.fail("roster_area_too_heavy", values)
		case nearest == tooSlow:
			values["hours"] = area.MostHours
			r.fail("roster_area_too_long", values)
		case nearest == noWheelchairs:
			values["count"] = area.Wheelchairs
			r.fail("roster_area_wheelchairs", values)
		default:
			left = append(left, area.ID)
		}
	}
	if len(left) > 0 {
		r.fail("roster_areas_left", model.Values{"count": len(left), "names": listed(left)})
	}
	if high := r.Assignments[meanLoad+1].unserved(); len(high) > len(r.Assignments[meanLoad].unserved()) {
		r.warn("roster_areas_left_high", model.Values{"names": listed(high)})
	}
}
