package handout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// told is all that a family is told of one journey. The notice, the message and the calendar have nothing else.
type told struct {
	journey model.Period
	// record is what follows the child's id in that of the record which makes the journey.
	record         string
	on             model.Days
	stopS, schoolS model.Clock
	// days is empty for every day of the plan, and place if the child has only their home.
	days, place string
	// instead stands in place of the rest if there is no ride.
	instead              string
	bus, stop, stopNotes string
	atStop, atSchool     string
	ride, walk           string
	crosses, mayChange   bool
	isApproximate        bool
	// These are as the version before had them, where that differs.
	wasBus, wasStop, wasAtStop string
	isNew                      bool
	// newBell says which weekday's bell has moved since then.
	newBell string
}

func (o *Office) toldOf(p *model.Pupil) (all []told) {
	trips := o.tripsOf(p)
	for _, key := range trips {
		record := o.pupil(key.pupil)
		if o.walkers[record.ID] && slices.ContainsFunc(all, func(t told) bool { return t.record == record.ID[len(p.ID):] }) {
			continue
		}
		usual := o.journeyTold(record, key.journey)
		usual.record, usual.on = record.ID[len(p.ID):], record.DaysIn(key.journey)&o.planDays()
		if record.PlaceIn(key.journey) != nil {
			usual.place = addressIn(record, key.journey)
		} else if len(trips) > len(journeys()) {
			usual.place = o.Text("notice_home")
		}
		for _, t := range o.byBells(usual, record) {
			t.days = paper.Dotted(o.onlyOn(t.on), o.spell(record, key.journey))
			t.newBell, t.isApproximate = o.newBellText(key, t.on), t.instead == "" && o.isApproximate(record, key.journey)
			all = append(all, t)
		}
	}
	return all
}

func (o *Office) newBellText(key trip, on model.Days) string {
	var texts []string
	for _, bell := range o.edition.movedBells[key.pupil] {
		if bell.Journey == key.journey && on&model.DaysOf("", bell.Day) != 0 {
			texts = append(texts, o.Text("notice_new_bell_"+string(key.journey), "day", o.Text("notice_day_"+bell.Day), "time", o.Time(bell.After), "was", o.Time(bell.Before)))
		}
	}
	return strings.Join(texts, " ")
}

// byBells parts a journey into the days on which it is as usual, and those on which other bells change it.
func (o *Office) byBells(usual told, record *model.Pupil) []told {
	all := []told{usual}
	for _, other := range o.otherDays {
		if usual.instead != "" || usual.on&other.on == 0 {
			continue
		}
		reader := *other.Office
		reader.Style = o.Style
		p := other.pupil(record.Person())
		t := reader.journeyTold(p, usual.journey)
		if p.HomeIn(usual.journey) != record.HomeIn(usual.journey) || !other.concerns(p, usual.journey) {
			// A pupil who moves house has only one of their homes in the other day's plan.
			t = o.moved(usual, other.bellOf(record, usual.journey)-o.bellOf(record, usual.journey))
		}
		if t.bus == usual.bus && t.stop == usual.stop && t.atStop == usual.atStop {
			continue
		}
		t.record, t.place, t.on, all[0].on = usual.record, usual.place, usual.on&other.on, all[0].on&^other.on
		if at := slices.IndexFunc(all[1:], func(like told) bool { like.on = t.on; return like == t }); at >= 0 {
			all[1+at].on |= t.on
		} else {
			all = append(all, t)
		}
	}
	return slices.DeleteFunc(all, func(t told) bool { return t.on == 0 && usual.on != 0 })
}

func (o *Office) bellOf(p *model.Pupil, journey model.Period) model.Clock {
	school := cmp.Or(o.schools[p.School], &model.School{})
	if journey == model.Afternoon {
		return school.End
	}
	return school.Start
}

func (o *Office) moved(t told, by model.Clock) told {
	t.stopS, t.schoolS, t.wasAtStop = t.stopS+by, t.schoolS+by, ""
	t.atStop, t.atSchool = o.Time(t.stopS), o.Time(t.schoolS)
	return t
}

func (o *Office) journeyTold(p *model.Pupil, journey model.Period) told {
	key := trip{p.ID, journey}
	t := told{journey: journey}
	r, rides := o.rides[key]
	switch {
	case !rides && o.walkers[p.ID]:
		t.instead = o.Text("notice_walks")
	case !rides:
		t.instead = o.Text("notice_unserved")
	default:
		var where string
		t.stop, where = o.publicStop(r.stop.Place, r.stop.At)
		t.bus, t.stopNotes, t.atStop, t.atSchool = o.busName(r.run.Bus), paper.Dotted(where, o.stopNote(r.stop.Place)), o.Time(r.stop.Arrive), o.Time(r.atSchool())
		t.stopS, t.schoolS = r.stop.Arrive, r.atSchool()
		t.ride, t.walk, t.crosses = o.Minutes(r.Seconds), o.walkText(p, r), o.approaches[key].Crosses
		t.mayChange = slices.ContainsFunc(o.faults, func(f model.Fault) bool {
			return f.Run == r.Run && f.Pupil == "" || f.Pupil == p.ID && (f.Run == "" || f.Run == r.Run)
		})
	}
	was := o.edition.before[totals.SeatKey{Pupil: p.ID, Journey: journey}]
	if t.isNew = was == nil && o.edition.changed[key]; was == nil || !o.edition.changed[key] {
		return t
	}
	if !rides || was.Bus != r.run.Bus {
		t.wasBus = o.busName(was.Bus)
	}
	if !rides || totals.IsMoved(was, &model.Seat{Bus: was.Bus, At: r.stop.At}) {
		t.wasStop = o.location(was.At)
	}
	if o.Time(was.Time) != t.atStop {
		t.wasAtStop = o.Time(was.Time)
	}
	return t
}

func (t told) isChanged() bool { return t.isNew || t.wasBus+t.wasStop+t.wasAtStop+t.newBell != "" }

func (r ride) atSchool() model.Clock {
	if r.Journey == model.Afternoon {
		return r.Depart
	}
	return r.Arrive
}

// publicStop names a stop for families, and says where it is if the name is not the map's.
func (o *Office) publicStop(place string, at orb.Point) (name, where string) {
	name, where = o.publicName(place), o.location(at)
	if strings.HasPrefix(where, name) {
		return where, ""
	}
	return name, where
}

// walkText is empty for a pupil whose home is not known.
func (o *Office) walkText(p *model.Pupil, r ride) string {
	const doorM = 60
	home := p.HomeIn(r.Journey)
	switch walk := o.walks[trip{p.ID, r.Journey}]; {
	case walk != nil:
		return o.Distance(walk.Metres)
	case !o.hasHome(p):
		return ""
	case geo.Distance(home, r.stop.At) <= doorM:
		return o.Text("notice_at_door")
	}
	return o.Text("notice_straight_line", "distance", o.Distance(geo.Distance(home, r.stop.At)))
}

func (o *Office) hasHome(p *model.Pupil) bool { return p.Home != orb.Point{} && !o.isCounted(p) }
