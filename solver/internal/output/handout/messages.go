package handout

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"time"

	"example.com/schoolrun/solver/internal/input/calendar"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// MailMerge names the table of messages to families. It is in no workbook of the plan.
const MailMerge = "families"

// fillFamilies has a row for each family, with its notice as plain text in its own language.
func (o *Office) fillFamilies(table *export.Table, only Only) {
	table.Heads = o.heads("email", "subject", "message", "guardian", "pupils", "address", "phone", "language", "changed", "to_school", "from_school", "calendar_file")
	for _, family := range o.families(only) {
		own := o.forFamily(family)
		groups := own.alike(family)
		message, lines := own.remarks(groups)
		byJourney, changed := map[model.Period][]string{}, "sheet_no"
		for _, g := range groups {
			part := []string{paper.Dotted(namesOf(g.pupils), o.schoolName(g.pupils[0].School))}
			for _, t := range g.told {
				part = append(part, own.sentence(t))
				if byJourney[t.journey] = append(byJourney[t.journey], namesOf(g.pupils)+". "+own.sentence(t)); t.isChanged() {
					changed = "sheet_yes"
				}
			}
			message = append(message, strings.Join(part, "\n"))
		}
		message = append(append(message, lines...), paper.Dotted(own.districtLine(), own.versionText(), own.planDaysText(), own.fromText()))
		var emails []string
		for _, p := range family {
			if p.Email != "" && !slices.Contains(emails, p.Email) {
				emails = append(emails, p.Email)
			}
		}
		calendar := ""
		if own.events(family) != nil {
			calendar = calendarName(family)
		}
		table.Rows = append(table.Rows, []any{
			strings.Join(emails, "; "), own.Text("notice_title") + ": " + namesOf(family), strings.Join(message, "\n\n"),
			family[0].Guardian, namesOf(family), family[0].Address, family[0].Phone, own.language(), o.Text(changed),
			strings.Join(byJourney[model.Morning], "\n"), strings.Join(byJourney[model.Afternoon], "\n"), calendar,
		})
	}
}

// sentence words a journey as plain text.
func (o *Office) sentence(t told) string {
	texts := []string{paper.Dotted(o.Text("notice_"+string(t.journey)), t.days, t.place) + ":", t.instead}
	if t.instead == "" {
		texts[1] = o.Text("notice_sentence_"+string(t.journey), "bus", o.titleOfBus(t.bus), "stop", paper.Dotted(t.stop, t.stopNotes), "at_stop", t.atStop, "at_school", t.atSchool)
	}
	if t.crosses {
		texts = append(texts, o.Text("notice_crosses"))
	}
	if t.newBell != "" {
		texts = append(texts, t.newBell)
	}
	if t.wasBus != "" {
		t.wasBus = o.titleOfBus(t.wasBus)
	}
	if was := paper.Dotted(t.wasBus, t.wasStop, t.wasAtStop); was != "" {
		texts = append(texts, "("+o.Text("notice_was", "value", was)+")")
	}
	return strings.ReplaceAll(strings.Join(texts, " "), "\u00a0", " ")
}

// calendarName goes by an id, as names repeat. The sum keeps apart ids that differ only in signs or capitals.
func calendarName(family []*model.Pupil) string {
	return export.FileName(fmt.Sprintf("%04x %s", crc32.ChecksumIEEE([]byte(family[0].ID))&0xffff, family[0].ID), "ics")
}

// Calendars writes a calendar file for each family that rides.
func (o *Office) Calendars(only Only) (files []export.File) {
	for _, family := range o.families(only) {
		own := o.forFamily(family)
		if events := own.events(family); events != nil {
			files = append(files, export.File{Name: calendarName(family), Data: export.Calendar(events, o.edition.from, o.edition.version)})
		}
	}
	return files
}

// HasDate reports whether it is known from when the plan holds, without which there is no calendar.
func (o *Office) HasDate() bool { return !o.edition.from.IsZero() }

func (o *Office) events(family []*model.Pupil) (events []export.Event) {
	if !o.HasDate() {
		return nil
	}
	first, last := o.edition.from, o.edition.from.AddDate(1, 0, -1)
	if end, err := time.Parse(time.DateOnly, o.district.Calendar.Last); err == nil {
		last = end
	}
	if date, err := time.Parse(time.DateOnly, o.district.Rules.Date); err == nil {
		first, last = date, date
	}
	schoolDays := o.schoolDays(first, last)
	for _, g := range o.alike(family) {
		p := g.pupils[0]
		for _, t := range g.told {
			days := slices.DeleteFunc(slices.Clone(schoolDays), func(day time.Time) bool { return !o.happens(t, p, day.Format(time.DateOnly)) })
			if t.instead != "" || len(days) == 0 {
				continue
			}
			events = append(events, export.Event{
				Key: paper.Dotted(o.district.Rules.DistrictName, p.ID, string(t.journey), t.record, t.on.String()), Days: days,
				Start: min(t.stopS, t.schoolS), End: max(t.stopS, t.schoolS),
				Summary:  paper.Dotted(o.titleOfBus(t.bus), o.Text("notice_"+string(t.journey)), namesOf(g.pupils)),
				Location: t.stop, Description: o.sentence(t) + "\n" + paper.Dotted(o.districtLine(), o.versionText()),
			})
		}
	}
	return events
}

// happens reports whether a child makes a journey on a school day.
func (o *Office) happens(t told, p *model.Pupil, date string) bool {
	rules := &o.district.Rules
	return t.on&calendar.DayOf(date, rules.WeekA) != 0 && !calendar.IsClosed(cmp.Or(o.schools[p.School], &model.School{}), date) &&
		(rules.Day != "" || calendar.RecordOn(p, date, rules.WeekA, t.journey) == p.ID+t.record)
}
