package timetable

import (
	"math"
	"slices"
	"strings"
	"time"

	"example.com/schoolrun/solver/model"
)

// Calendar gives the dates of a feed, as YYYY-MM-DD.
type Calendar struct {
	// First and Last are the first and last dates with a trip.
	First string `json:"first"`
	Last  string `json:"last"`
	// Busiest is the earliest of the dates with the most trips.
	Busiest string `json:"busiest"`
}

// date counts days from 1970-01-01.
type date int

const secondsPerDay = 24 * 3600

func (d date) time() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }
func (d date) String() string  { return d.time().Format(time.DateOnly) }

// parseDate reads YYYY-MM-DD or YYYYMMDD.
func (f *findings) parseDate(at model.Source, text string) date {
	layout := "20060102"
	if strings.Contains(text, "-") {
		layout = time.DateOnly
	}
	parsed, err := time.Parse(layout, text)
	if err != nil {
		f.fail(at, "timetable_bad_date", model.Values{"value": text})
		return 0
	}
	return date(parsed.Unix() / secondsPerDay)
}

// service is a set of dates.
type service struct {
	// weekdays begins with Sunday.
	weekdays   [7]bool
	start, end date
	exceptions map[date]bool
	departures int
}

func (s *service) regular(d date) bool {
	return d >= s.start && d <= s.end && s.weekdays[d.time().Weekday()]
}

func (s *service) runs(d date) bool {
	if runs, excepted := s.exceptions[d]; excepted {
		return runs
	}
	return s.regular(d)
}

func (f *feed) service(id string) *service {
	if f.services[id] == nil {
		f.services[id] = &service{exceptions: map[date]bool{}}
	}
	return f.services[id]
}

func (f *feed) readCalendar(found *findings) {
	for t := f.open(found, "calendar.txt", mostKeptRows, "service_id", "start_date", "end_date"); t.next(); {
		s := f.service(t.text("service_id"))
		s.start, s.end = t.parseDate(t.at, t.text("start_date")), t.parseDate(t.at, t.text("end_date"))
		for day := range s.weekdays {
			s.weekdays[day] = t.text(strings.ToLower(time.Weekday(day).String())) == "1"
		}
	}
	for t := f.open(found, "calendar_dates.txt", mostKeptRows, "service_id", "date", "exception_type"); t.next(); {
		f.service(t.text("service_id")).exceptions[t.parseDate(t.at, t.text("date"))] = t.number("exception_type", 1, 2) == 1
	}
}

func (f *feed) findSpan(found *findings) {
	first, counts := f.departuresByDate()
	most := 0
	for day, count := range counts {
		if count == 0 {
			continue
		}
		if f.span == nil {
			f.span = &Calendar{First: (first + date(day)).String()}
		}
		if count > most {
			most, f.span.Busiest = count, (first + date(day)).String()
		}
	}
	if f.span == nil {
		code := "timetable_no_trips"
		if slices.ContainsFunc(f.trips, func(t *feedTrip) bool { return t.unchainable() == "trip_on_demand" }) {
			code = "timetable_only_on_demand"
		}
		found.fail(model.Source{File: f.name}, code, nil)
		return
	}
	last := len(counts) - 1
	for counts[last] == 0 {
		last--
	}
	f.span.Last = (first + date(last)).String()
}

// departuresByDate counts the trips of each day from first on.
func (f *feed) departuresByDate() (first date, counts []int) {
	for _, trip := range f.trips {
		if trip.unchainable() == "" {
			trip.service.departures += trip.departures()
		}
	}
	first, last := date(math.MaxInt32), date(math.MinInt32)
	for _, s := range f.services {
		first, last = min(first, s.start), max(last, s.end)
		for d := range s.exceptions {
			first, last = min(first, d), max(last, d)
		}
	}
	if last < first {
		return 0, nil
	}
	// Calendars may run for centuries, so only the changes from the week before are noted.
	counts = make([]int, last-first+8)
	for _, s := range f.services {
		for offset := range date(7) {
			if s.regular(s.start + offset) {
				counts[s.start+offset-first] += s.departures
			}
			if s.regular(s.end - offset) {
				counts[s.end-offset+7-first] -= s.departures
			}
		}
	}
	for day := 7; day < len(counts); day++ {
		counts[day] += counts[day-7]
	}
	for _, s := range f.services {
		for d, runs := range s.exceptions {
			if runs && !s.regular(d) {
				counts[d-first] += s.departures
			} else if !runs && s.regular(d) {
				counts[d-first] -= s.departures
			}
		}
	}
	return first, counts
}
