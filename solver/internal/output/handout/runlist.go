package handout

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// leg is the drive to one visit of a run, or from its last to its end.
type leg struct {
	// visit is an index, which for the drive to the end is the number of visits.
	visit int
	line  orb.LineString
	// turns are the steps and the railways on the way, as items of a list.
	turns []paper.HTML
	// firstM is the drive to the first of them, or to the visit if there is none.
	firstM float64
}

func (o *Office) legsOf(run *model.Run) []leg {
	const railway = -1
	var vertices, visits []int
	railways := o.railways(run)
	halt := func(vertex, visit int) {
		for ; len(railways) > 0 && railways[0] < vertex; railways = railways[1:] {
			vertices, visits = append(vertices, railways[0]), append(visits, railway)
		}
		vertices, visits = append(vertices, vertex), append(visits, visit)
	}
	for i, visit := range run.Visits {
		halt(visit.Vertex, i)
	}
	if _, _, after := split(run); len(after) > 1 {
		halt(len(run.Line)-1, len(run.Visits))
	}
	var legs []leg
	next, from := leg{}, 0
	for _, item := range o.atlas.Itinerary(run.Line, vertices) {
		distance := o.distanceCell(item.Metres)
		switch {
		case item.Step != nil:
			next.turns = append(next.turns, paper.El("li", paper.El("span.move."+string(item.Step.Move)), paper.El("span", item.Step.Text(o.Style)), distance))
		case visits[item.Halt] == railway:
			next.turns = append(next.turns, paper.El("li.railway", paper.El("span.badge.solid", "×"), paper.El("span", o.Text("sheet_railway")), distance))
		default:
			if next.visit = visits[item.Halt]; len(run.Line) > 0 {
				next.line = run.Line[from : item.Vertex+1]
			}
			legs, next, from = append(legs, next), leg{firstM: item.Metres}, item.Vertex
		}
	}
	return legs
}

func (o *Office) distanceCell(metres float64) paper.HTML {
	const leastM = 3
	if metres < leastM {
		return paper.El("span")
	}
	return paper.El("span", o.Distance(metres))
}

// runPart has a run's directions, stops, names and crossings in one list, in driving order.
func (in listing) runPart(d *paper.Document, withMaps bool) paper.HTML {
	o, day, index, run, title := in.Office, in.day, in.index, in.run(), in.title()
	var items []paper.HTML
	legs := o.legsOf(run)
	for i, l := range legs {
		onwardM := 0.0
		if i+1 < len(legs) {
			onwardM = legs[i+1].firstM
		}
		var badge, riders paper.HTML = paper.El("span"), ""
		if l.visit < len(run.Visits) {
			badge, riders = o.badge(run, l.visit), o.ridersAt(run, &run.Visits[l.visit], false, func(line paper.HTML) paper.HTML { return paper.El("span.tick", line) })
		}
		h := o.haltOf(day, run, l.visit)
		items = append(append(items, l.turns...),
			paper.El("li.halt", badge, paper.El("div", paper.El("span.onward", o.distanceCell(onwardM)), h.title(), paper.Unless("p.note", h.notes), riders)))
	}
	head := paper.El("div.run", paper.El("h2", title), paper.El("p", o.startText(day, index), o.railwayTag(run)))
	faults := o.faultsBox(o.faultsOf(func(f model.Fault) bool { return f.Run == run.ID }))
	if withMaps {
		head = paper.El("div.new-page", head, o.runMaps(d, run, title))
	}
	return head + faults + paper.El("ol.steps", items)
}

// startText says where a run sets off from, since a stranger may be given only this one.
func (o *Office) startText(day busDay, index int) string {
	run, from := day.runs[index], o.garageName(day.bus)
	if index > 0 {
		before := day.runs[index-1]
		if _, _, after := split(before); len(after) <= 1 && len(before.Visits) > 0 {
			from, _ = o.placeParts(&before.Visits[len(before.Visits)-1])
		} else if len(run.Line) > 0 && !atGarage(day, run.Line[0]) {
			from = o.location(run.Line[0])
		}
	}
	others := o.onMovedDays(run, o.Time(run.Start), func(t *twin) string { return o.Time(t.Start) })
	return o.Text("sheet_leave_garage", "time", withAside(o.Time(run.Start), others), "garage", from)
}

func atGarage(day busDay, p orb.Point) bool {
	first := day.runs[0].Line
	return len(first) > 0 && first[0] == p
}

// halt is the end of a leg in words.
type halt struct {
	// otherTimes are for days with other bells. days is empty unless it is made on only some of the run's.
	time, otherTimes, name, days, notes string
}

func (h halt) title() paper.HTML {
	return paper.El("strong", withAside(h.time, h.otherTimes)) + paper.Join(" · ", h.name) + tagged("span.tag", h.days)
}

func (o *Office) haltOf(day busDay, run *model.Run, index int) (h halt) {
	const longStandS = 120
	if index == len(run.Visits) {
		if h.name = o.Text("sheet_end_of_run"); atGarage(day, run.Line[len(run.Line)-1]) {
			h.name = o.garageName(day.bus)
		}
		h.time, h.otherTimes = o.Time(run.End), o.onMovedDays(run, o.Time(run.End), func(t *twin) string { return o.Time(t.End) })
		return h
	}
	visit := &run.Visits[index]
	timesBy := func(timeOf func(*model.Visit) model.Clock) (usual, others string) {
		usual = o.Time(timeOf(visit))
		return usual, o.onMovedDays(run, usual, func(t *twin) string {
			if t.visits[index] == nil {
				return ""
			}
			return o.Time(timeOf(t.visits[index]))
		})
	}
	if needed, _ := o.daysAt(visit); o.runDays(run)&^needed != 0 {
		h.days = o.onlyOn(needed)
	}
	var stand, where string
	if at := o.timeAt(visit); at/60 > visit.Arrive/60 {
		stand = o.Text("sheet_be_there", "time", withAside(timesBy(func(v *model.Visit) model.Clock { return v.Arrive })))
	} else if visit.Depart-at >= longStandS {
		stand = o.Text("sheet_until", "time", withAside(timesBy(func(v *model.Visit) model.Clock { return v.Depart })))
	}
	h.time, h.otherTimes = timesBy(o.timeAt)
	h.name, where = o.placeParts(visit)
	h.notes = paper.Dotted(stand, where, o.doorsAt(visit, h.name), o.stopNote(visit.Place))
	return h
}

// doorsAt gives the addresses that a visit serves at the door, unless its name says the same.
func (o *Office) doorsAt(visit *model.Visit, name string) string {
	var doors []string
	for i, id := range slices.Concat(visit.Board, visit.Alight) {
		p, journey := o.pupil(id), o.journeyAt(visit, i < len(visit.Board))
		address := p.Address
		if place := p.PlaceIn(journey); place != nil {
			address = place.Address
		} else if p.HomeIn(journey) != p.Home {
			continue
		}
		if o.schools[visit.Place] == nil && o.walks[trip{id, journey}] == nil && phrase(address) != phrase(name) {
			doors = lists.With(doors, address)
		}
	}
	return paper.Dotted(doors...)
}

func (o *Office) badge(run *model.Run, index int) paper.HTML {
	if o.schools[run.Visits[index].Place] != nil {
		return paper.El("span.badge.solid", o.Text("sheet_school_letter"))
	}
	return paper.El("span.badge", o.stopNumber(run, index))
}

// timeAt gives the time that matters at a visit: a bus may wait at school before it leaves.
func (o *Office) timeAt(visit *model.Visit) model.Clock {
	if o.schools[visit.Place] != nil && len(visit.Alight) == 0 {
		return visit.Depart
	}
	return visit.Arrive
}

// ridersAt lists who gets off and on, with those who cross the street apart. At school they are counted, and named only if asked.
func (o *Office) ridersAt(run *model.Run, visit *model.Visit, namesAtSchool bool, tick func(paper.HTML) paper.HTML) paper.HTML {
	atSchool := o.schools[visit.Place] != nil
	var parts []paper.HTML
	for _, side := range []struct {
		code    string
		ids     []string
		journey model.Period
	}{{"sheet_off", visit.Alight, o.journeyAt(visit, false)}, {"sheet_on", visit.Board, o.journeyAt(visit, true)}} {
		var near, across []paper.HTML
		var ofCounted paper.HTML
		for _, p := range o.byName(side.ids) {
			approach := o.approaches[trip{p.ID, side.journey}]
			switch {
			case o.isCounted(p) && !atSchool:
				ofCounted = o.tags(p)
			case o.isCounted(p) || atSchool && !namesAtSchool:
			case atSchool:
				near = append(near, tick(o.pupilLine(p, side.journey)))
			case approach.Crosses:
				across = append(across, tick(o.pupilLine(p, side.journey)+o.fromHome(approach)))
			default:
				near = append(near, tick(o.pupilLine(p, side.journey)+o.fromHome(approach)))
			}
		}
		if len(side.ids) > 0 && (atSchool || run.Period == model.Midday || len(near)+len(across) < len(side.ids)) {
			if anyone, everyone := o.daysAt(visit); anyone&o.planDays() != everyone {
				side.code += "_at_most"
			}
			parts = append(parts, paper.El("p", paper.El("strong", o.Text(side.code, "count", len(side.ids))), ofCounted))
		}
		if near != nil {
			parts = append(parts, paper.El("div", near))
		}
		if across != nil {
			parts = append(parts, paper.El("div", paper.El("span.tag", o.Text("sheet_cross")), " ", across))
		}
	}
	return paper.El("div.riders", parts)
}

// fromHome tells the driver not to look for the house.
func (o *Office) fromHome(approach model.Approach) paper.HTML {
	if approach.FromHomeM == 0 {
		return ""
	}
	return tagged("span.note", o.Text("sheet_from_home", "distance", o.Distance(approach.FromHomeM)))
}

func (o *Office) byName(ids []string) (pupils []*model.Pupil) {
	for _, id := range ids {
		pupils = append(pupils, o.pupil(id))
	}
	return sortedByName(pupils)
}

func sortedByName(pupils []*model.Pupil) []*model.Pupil {
	slices.SortStableFunc(pupils, func(a, b *model.Pupil) int { return cmp.Compare(phrase(nameOf(a)), phrase(nameOf(b))) })
	return pupils
}
