package export

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"example.com/schoolrun/solver/model"
)

// Event happens at the same time on each of some days.
type Event struct {
	// Key tells a calendar that has an earlier version which event this one replaces.
	Key string
	// Days are midnights in UTC, in order. There is at least one.
	Days                           []time.Time
	Start, End                     model.Clock
	Summary, Location, Description string
}

// Calendar writes iCalendar (RFC 5545). Times have no zone, so they stay as printed when the clocks change.
func Calendar(events []Event, issued time.Time, version int) []byte {
	const local = "20060102T150405"
	lines := []string{"BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Schoolrun//Schoolrun//EN"}
	for _, e := range events {
		at := func(day time.Time, clock model.Clock) string {
			return day.Add(time.Duration(clock/60) * time.Minute).Format(local)
		}
		first, last := e.Days[0], e.Days[len(e.Days)-1]
		var weekdays, skipped []string
		for _, day := range e.Days {
			if !slices.Contains(weekdays, weekdayCode(day)) {
				weekdays = append(weekdays, weekdayCode(day))
			}
		}
		for day := first; day.Before(last); day = day.AddDate(0, 0, 1) {
			if _, happens := slices.BinarySearchFunc(e.Days, day, time.Time.Compare); !happens && slices.Contains(weekdays, weekdayCode(day)) {
				skipped = append(skipped, "EXDATE:"+at(day, e.Start))
			}
		}
		sum := sha256.Sum256([]byte(e.Key))
		lines = append(lines, "BEGIN:VEVENT", fmt.Sprintf("UID:%x@schoolrun", sum[:12]), "DTSTAMP:"+issued.Format(local)+"Z", fmt.Sprint("SEQUENCE:", version),
			"DTSTART:"+at(first, e.Start), "DTEND:"+at(first, max(e.End, e.Start+60)),
			"RRULE:FREQ=WEEKLY;BYDAY="+strings.Join(weekdays, ",")+";UNTIL="+at(last, e.Start))
		lines = append(append(lines, skipped...),
			"SUMMARY:"+escaped(e.Summary), "LOCATION:"+escaped(e.Location), "DESCRIPTION:"+escaped(e.Description), "TRANSP:TRANSPARENT", "END:VEVENT")
	}
	var out []byte
	for _, line := range append(lines, "END:VCALENDAR") {
		out = appendFolded(out, line)
	}
	return out
}

func weekdayCode(day time.Time) string { return strings.ToUpper(day.Weekday().String()[:2]) }

func escaped(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, strings.NewReplacer(`\`, `\\`, ";", `\;`, ",", `\,`, "\r\n", `\n`, "\n", `\n`, "\r", `\n`).Replace(text))
}

// appendFolded breaks a line between letters, so that no part has more than 75 bytes.
func appendFolded(out []byte, line string) []byte {
	const mostBytes = 75
	used := 0
	for _, r := range line {
		if used += utf8.RuneLen(r); used > mostBytes {
			out, used = append(out, "\r\n "...), 1+utf8.RuneLen(r)
		}
		out = utf8.AppendRune(out, r)
	}
	return append(out, "\r\n"...)
}
