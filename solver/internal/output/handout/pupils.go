package handout

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// needs names what the driver must know of a pupil's journey, from their record and from the rules.
func (o *Office) needs(p *model.Pupil) []string {
	return o.marks(p, o.district.Rules.MayNotCross(p), o.district.Rules.IsToBeMet(p))
}

func (o *Office) marks(p *model.Pupil, mayNotCross, isToBeMet bool) (marks []string) {
	for i, has := range [...]bool{p.Wheelchair, p.Attendant, p.NeedsAide, mayNotCross, isToBeMet} {
		if has {
			marks = append(marks, o.Text([...]string{"sheet_wheelchair", "sheet_attendant", "sheet_needs_aide", "sheet_kerb", "sheet_must_be_met"}[i]))
		}
	}
	if p.NotBefore > 0 {
		marks = append(marks, o.Text("sheet_not_before", "time", o.Time(p.NotBefore)))
	}
	for _, other := range p.ApartFrom {
		if !o.keepsToOwnBus {
			marks = lists.With(marks, o.Text("sheet_apart_from", "name", nameOf(o.pupil(other))))
		}
	}
	return marks
}

func (o *Office) printedColumns() (columns []string) {
	for column := range strings.SplitSeq(o.district.Rules.PrintColumns, ";") {
		columns = append(columns, strings.TrimSpace(column))
	}
	return columns
}

// alerts are what must not be overlooked. Only the driver and the pupil's own school may see them.
func (o *Office) alerts(p *model.Pupil) (alerts []string) {
	columns := o.printedColumns()
	if p.Alert != "" && slices.Contains(columns, "alert") {
		alerts = append(alerts, o.Text("sheet_alert", "text", p.Alert))
	}
	if p.Equipment != "" && slices.Contains(columns, "equipment") {
		alerts = append(alerts, o.Text("sheet_equipment", "text", p.Equipment))
	}
	if o.district.Rules.IsToBeMet(p) {
		alerts = append(alerts, o.Text("sheet_must_be_met"))
	}
	return alerts
}

// details are the other columns that the office has chosen to print.
func (o *Office) details(p *model.Pupil) string {
	var details []string
	for _, column := range o.printedColumns() {
		if text := p.Extra[column]; text != "" {
			details = append(details, column+": "+text)
		} else if column == "grade" && p.Grade != "" {
			details = append(details, o.Text("column_grade")+": "+p.Grade)
		} else {
			details = append(details, ownColumn(p, column))
		}
	}
	return paper.Dotted(details...)
}

func ownColumn(p *model.Pupil, key string) string {
	if i := slices.Index([]string{"id", "address", "guardian", "phone", "email", "language", "notes"}, key); i >= 0 {
		return [...]string{p.Person(), p.Address, p.Guardian, p.Phone, p.Email, p.Language, p.Notes}[i]
	}
	return ""
}

func tagged(selector string, texts ...string) (tags paper.HTML) {
	for _, text := range texts {
		if text != "" {
			tags += " " + paper.El(selector, text)
		}
	}
	return tags
}

// tags has alerts white on black, and lesser needs in a frame.
func (o *Office) tags(p *model.Pupil) paper.HTML {
	return tagged("span.tag.alert", o.alerts(p)...) + tagged("span.tag", o.marks(p, o.district.Rules.MayNotCross(p), false)...)
}

// pupilLine writes a pupil's name for the driver or the school, with their needs, days and details.
func (o *Office) pupilLine(p *model.Pupil, journey model.Period) paper.HTML {
	line := paper.Join(nameOf(p)) + tagged("strong", o.whenRides(p, journey), o.otherBuses(p, journey)) + o.tags(p)
	if place := p.PlaceIn(journey); place != nil {
		line += tagged("em", place.Name)
	}
	if o.isApproximate(p, journey) {
		line += tagged("span.tag", o.Text("sheet_approximate"))
	}
	if in, home := o.misses(p, model.Morning), o.misses(p, model.Afternoon); in != home && o.concerns(p, model.Morning) && o.concerns(p, model.Afternoon) {
		line += tagged("span.tag", o.Text(map[bool]string{false: "sheet_no_ride_morning", true: "sheet_no_ride_afternoon"}[home]))
	}
	return line + tagged("span.note", o.details(p))
}

// isApproximate reports whether the far end of a journey was planned at a guess.
func (o *Office) isApproximate(p *model.Pupil, journey model.Period) bool {
	return o.guessed[[2]string{p.Person(), cmp.Or(p.PlaceIn(journey), &model.Place{}).Key}]
}

// otherBuses says which bus takes a pupil on the days when it is not the usual one.
func (o *Office) otherBuses(p *model.Pupil, journey model.Period) string {
	usual, rides := o.rides[trip{p.ID, journey}]
	if !rides || o.otherDays == nil {
		return ""
	}
	return o.onOtherDays(o.busTitle(usual.run.Bus), func(other otherDay) string {
		if r, rides := other.rides[trip{p.Person(), journey}]; rides && p.DaysIn(journey)&other.on != 0 {
			return o.busTitle(r.run.Bus)
		}
		return ""
	})
}

// isCounted reports whether the pupil is one of a fixed stop's riders, of whom only the number is known.
func (o *Office) isCounted(p *model.Pupil) bool {
	stop := o.stops[p.Stop]
	return stop != nil && stop.Pupils > 0 && strings.HasPrefix(p.ID, stop.ID+"#") &&
		p.Name+p.Guardian+p.Phone+p.Notes+p.Alert+p.Equipment == "" && o.marks(p, p.Kerb, p.MustBeMet) == nil
}

// addressIn gives the far end of a journey, with its name if it has one.
func addressIn(p *model.Pupil, journey model.Period) string {
	if place := p.PlaceIn(journey); place != nil {
		return paper.Dotted(place.Name, place.Address)
	}
	return p.Address
}
