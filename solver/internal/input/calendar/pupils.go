package calendar

import (
	"cmp"
	"slices"

	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// RecordMark parts a pupil's id from the key of a place, in the id of a further record.
const RecordMark = "@"

// when is the days, journeys and dates of a home or a place.
type when struct {
	days        model.Days
	journey     model.Period
	first, last string
}

// whenOf takes a nil place for the home.
func whenOf(p *model.Pupil, place *model.Place) when {
	place = cmp.Or(place, &model.Place{})
	days := Weekdays[:]
	if len(place.Days) > 0 {
		days = place.Days
	} else if len(p.Days) > 0 {
		days = p.Days
	}
	w := when{model.DaysOf(cmp.Or(place.Weeks, p.Weeks), days...), cmp.Or(place.Journey, p.Rides), place.FirstDate, place.LastDate}
	// A place that begins after the home has ended, or ends before it begins, is a move.
	if w.last == "" && p.LastDate >= place.FirstDate {
		w.last = p.LastDate
	}
	if w.first == "" && (place.LastDate == "" || p.FirstDate <= place.LastDate) {
		w.first = p.FirstDate
	}
	return w
}

// daysOn gives the days that it has for a journey, in a week like that of the date.
func (w when) daysOn(date string, journey model.Period) model.Days {
	if w.journey != journey && isOneWay(w.journey) || !isWithin(date, w.first, w.last) {
		return 0
	}
	return w.days
}

func isOneWay(journey model.Period) bool { return slices.Contains(journeys[:], journey) }

func hasOwnDays(place *model.Place) bool { return len(place.Days) > 0 || place.Weeks != "" }

// dropNeedlessDays makes a daycare of "M-F" one of every day, which needs no further record.
func dropNeedlessDays(p *model.Pupil, schoolDays model.Days) {
	for i, place := range p.Places {
		if isOneWay(place.Journey) && len(p.Days) == 0 && model.DaysOf("", place.Days...)&schoolDays == schoolDays {
			p.Places = slices.Clone(p.Places)
			p.Places[i].Days = nil
		}
	}
}

// byClaim gives the pupil's places, the one that wins a journey first, and then nil for the home. A place for one
// journey beats a place for both, one with days beats one without, and a newer beats an older.
func byClaim(p *model.Pupil) (places []*model.Place) {
	for i := range slices.Backward(p.Places) {
		// One that does not say when it is used would otherwise be used always.
		if place := &p.Places[i]; hasOwnDays(place) || place.Journey != "" || place.FirstDate+place.LastDate != "" {
			places = append(places, place)
		}
	}
	rank := func(place *model.Place) (rank int) {
		if isOneWay(place.Journey) {
			rank += 2
		}
		if hasOwnDays(place) {
			rank++
		}
		return rank
	}
	slices.SortStableFunc(places, func(a, b *model.Place) int { return cmp.Or(rank(b)-rank(a), cmp.Compare(b.FirstDate, a.FirstDate)) })
	return append(places, nil)
}

// legsOn shares out the days of a journey among the home and the places, in a week like that of the date.
func legsOn(p *model.Pupil, date string, journey model.Period) (legs []model.Leg) {
	taken := model.Days(0)
	for _, place := range byClaim(p) {
		if days := whenOf(p, place).daysOn(date, journey) &^ taken; days != 0 {
			leg := model.Leg{Days: days}
			leg.Record, leg.Place = recordFor(p, place, journey)
			legs, taken = append(legs, leg), taken|days
		}
	}
	return legs
}

// recordFor gives the id of the record that makes a journey to a place, and nil for a place that is the home. The id
// depends on no day and no date, so that every view of the week agrees on it.
func recordFor(p *model.Pupil, place *model.Place, journey model.Period) (string, *model.Place) {
	isAt := func(other model.Place) bool {
		return other.Key == place.Key || other.At == place.At && other.Unplaced == nil && place.Unplaced == nil
	}
	// The pupil's own record goes to the place of every afternoon, so that it has both journeys.
	daily := slices.IndexFunc(p.Places, func(other model.Place) bool {
		return journey == model.Afternoon && other.Journey == journey && !hasOwnDays(&other) && other.FirstDate+other.LastDate == "" && other.Unplaced == nil
	})
	switch {
	case place == nil:
		return p.ID, nil
	case daily >= 0 && isAt(p.Places[daily]):
		return p.ID, place
	case daily < 0 && place.At == p.Home && place.Unplaced == nil:
		return p.ID, nil
	}
	return p.ID + RecordMark + p.Places[slices.IndexFunc(p.Places, isAt)].Key, place
}

// spells gives the first date of each stretch of time in which the pupil's weeks are alike, from a date on.
func spells(p *model.Pupil, from string) []string {
	starts := []string{from}
	add := func(first, last string) {
		if first > from {
			starts = append(starts, first)
		}
		if last != "" && last >= from && last < "9999" {
			starts = append(starts, AddDays(last, 1))
		}
	}
	add(p.FirstDate, p.LastDate)
	for _, place := range p.Places {
		add(place.FirstDate, place.LastDate)
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// recordsOfWeek gives each pupil, followed by their further records.
func recordsOfWeek(d *locality.District) (all []model.Pupil) {
	further := map[string][]string{}
	for i := range d.Pupils {
		p := &d.Pupils[i]
		if !hasCalendar(p) {
			all = append(all, *p)
			continue
		}
		records := recordsOf(p, d.Rules.PlanFrom, d.Week.Days)
		for k, record := range records {
			if k > 0 {
				further[p.ID] = append(further[p.ID], record.ID)
			}
			for _, journey := range journeys {
				days := record.DaysIn(journey) & d.Week.Days
				d.Week.Differs = d.Week.Differs || days != 0 && days != d.Week.Days
			}
		}
		all = append(all, records...)
	}
	for i := range all {
		for _, id := range all[i].ApartFrom {
			all[i].ApartFrom = append(slices.Clip(all[i].ApartFrom), further[id]...)
		}
	}
	return all
}

func recordsOf(p *model.Pupil, from string, schoolDays model.Days) []model.Pupil {
	records := []model.Pupil{*p}
	records[0].Riding = &model.Riding{}
	for _, date := range spells(p, from) {
		for _, journey := range journeys {
			for _, leg := range legsOn(p, date, journey) {
				if leg.Days &= schoolDays; leg.Days == 0 {
					continue
				}
				if p.Excluded != nil {
					// One entry among the unserved is enough.
					leg.Record, leg.Place = p.ID, nil
				}
				at := slices.IndexFunc(records, func(r model.Pupil) bool { return r.ID == leg.Record })
				if at < 0 {
					at, records = len(records), append(records, furtherRecord(p, leg))
				}
				own := records[at].Riding.In(journey)
				own.Days, own.Place = own.Days|leg.Days, leg.Place
			}
		}
	}
	if place := records[0].Riding.Afternoon.Place; place != nil {
		records[0].AfternoonHome = &place.At
	}
	if *records[0].Riding == (model.Riding{Morning: model.Leg{Days: schoolDays}, Afternoon: model.Leg{Days: schoolDays}}) && p.Rides == "" {
		records[0].Riding = nil
	}
	return records
}

func furtherRecord(p *model.Pupil, leg model.Leg) model.Pupil {
	record := *p
	record.ID, record.Riding, record.Excluded = leg.Record, &model.Riding{Of: p.ID}, leg.Place.Unplaced
	record.Home, record.Address, record.AfternoonHome, record.Stop = leg.Place.At, leg.Place.Address, nil, ""
	return record
}

// settleDay makes the pupil a plain record of the chosen day. For a weekday with no date, it takes the first
// stretch of time in which the pupil rides at all.
func settleDay(p *model.Pupil, r *model.Rules) {
	if !hasCalendar(p) {
		return
	}
	date := r.Date
	if date == "" {
		starts := spells(p, r.PlanFrom)
		date = starts[max(0, slices.IndexFunc(starts, func(start string) bool {
			return legsOn(p, start, model.Morning) != nil || legsOn(p, start, model.Afternoon) != nil
		}))]
	}
	day, everyWeek, riding := model.DaysOf(cmp.Or(r.Week, "a"), r.Day), model.DaysOf("", r.Day), &model.Riding{}
	for _, journey := range journeys {
		for _, leg := range legsOn(p, date, journey) {
			// A leg names its week only if it alternates.
			if leg.Days &= everyWeek; leg.Days&day != 0 {
				*riding.In(journey) = leg
			}
		}
	}
	p.Riding = riding
	home, first, last := p.Home, riding.Morning.Place, riding.Afternoon.Place
	if riding.Morning.Days == 0 {
		first = last
	}
	if first != nil {
		p.Home, p.Address, p.Excluded = first.At, first.Address, cmp.Or(p.Excluded, first.Unplaced)
	}
	if last != nil {
		home, p.Excluded = last.At, cmp.Or(p.Excluded, last.Unplaced)
	}
	if riding.Afternoon.Days != 0 && home != p.Home {
		p.AfternoonHome = &home
	}
}
