package accounts

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

const monthLayout = "2006-01"

// schoolDay has no date in a year that has no calendar.
type schoolDay struct {
	*Day
	weekday time.Weekday
	date    time.Time
}

// findDates takes the calendar's days. Without one, a month has all its weekdays, and a year so many days from Monday to Friday in turn.
// The settings day and date keep only those.
func (b *Books) findDates() (*model.Message, error) {
	calendar := &b.District.Calendar
	rules, dates := &b.District.Rules, calendar.Days()
	if date, err := time.Parse(time.DateOnly, rules.Date); err == nil {
		dates = []time.Time{date}
	}
	if b.options.Month != "" {
		first, err := time.Parse(monthLayout, b.options.Month)
		if err != nil {
			return &model.Message{Code: "report_bad_month", Values: model.Values{"value": b.options.Month}}, nil
		}
		if dates == nil {
			dates = calendar.DaysBetween(first, first.AddDate(0, 1, -1))
		}
		dates = slices.DeleteFunc(dates, func(date time.Time) bool { return date.Format(monthLayout) != b.options.Month })
	}
	var wanted []schoolDay
	for _, date := range dates {
		wanted = append(wanted, schoolDay{weekday: date.Weekday(), date: date})
	}
	if dates == nil && b.options.Month == "" {
		for i := range cmp.Or(b.options.SchoolDays, report.StandardSchoolDays) {
			wanted = append(wanted, schoolDay{weekday: time.Monday + time.Weekday(i%5)})
		}
	}
	for i, day := range wanted {
		date, weekday := "", weekdayKey(day.weekday)
		if !day.date.IsZero() {
			date = day.date.Format(time.DateOnly)
		}
		var err error
		if rules.Day != "" && rules.Day != weekday {
			continue
		} else if day.Day, err = b.DayOf(date, weekday, []string{"a", "b"}[i/5%2]); err != nil {
			return nil, err
		}
		b.dates = append(b.dates, day)
	}
	if b.dates == nil {
		return &model.Message{Code: "report_no_school_days"}, nil
	}
	return nil, nil
}

func weekdayKey(weekday time.Weekday) string { return strings.ToLower(weekday.String()[:3]) }

func (b *Books) hasDates() bool { return !b.dates[0].date.IsZero() }

// months parts the school days by month. A year with no calendar is one part.
func (b *Books) months() (months [][]schoolDay) {
	for i, day := range b.dates {
		if i == 0 || day.date.Format(monthLayout) != b.dates[i-1].date.Format(monthLayout) {
			months = append(months, nil)
		}
		months[len(months)-1] = append(months[len(months)-1], day)
	}
	return months
}

// periodName names the month that some days lie in, or else the year.
func (b *Books) periodName(days []schoolDay) string {
	first, last := days[0].date, days[len(days)-1].date
	if first.IsZero() || first.Format(monthLayout) != last.Format(monthLayout) {
		return b.Text("report_school_year")
	}
	name := b.Month(first)
	return strings.ToUpper(name[:1]) + name[1:]
}

// periodFacts says which days are counted.
func (b *Books) periodFacts(days []schoolDay) string {
	count := b.Text("report_school_days", "count", len(days))
	if !b.hasDates() {
		return count
	}
	return b.Text("report_from_to", "from", b.Date(days[0].date), "to", b.Date(days[len(days)-1].date)) + " · " + count
}

// calendarDoubts says so if the days were counted without a calendar.
func (b *Books) calendarDoubts() []string {
	switch {
	case b.District.Calendar.SchoolDays > 0 || b.District.Rules.Date != "":
		return nil
	case b.hasDates():
		return []string{b.Text("report_month_without_calendar")}
	}
	return []string{b.Text("report_year_without_calendar", "count", len(b.dates))}
}

// calendarTable lists the holidays and the extra days that touch the period, so that its days can be checked.
func (b *Books) calendarTable() table {
	t := table{Table: export.Table{Name: b.Text("report_tab_holidays"), Heads: b.heads("from", "to", "name", "days_change")}, heading: b.Text("report_holidays")}
	c := &b.District.Calendar
	first, last := c.First, c.Last
	if month := b.options.Month; month != "" {
		first, last = max(first, month+"-01"), min(cmp.Or(last, "9"), month+"-31")
	}
	// Each is laid on those before it, so that a holiday within a break takes no day a second time.
	var laid locality.Calendar
	add := func(list *[]locality.Dates, dates locality.Dates) {
		from, _ := time.Parse(time.DateOnly, dates.From)
		to, _ := time.Parse(time.DateOnly, dates.To)
		count := func() int {
			return len(slices.DeleteFunc(laid.DaysBetween(from, to), func(day time.Time) bool {
				return day.Format(time.DateOnly) < first || day.Format(time.DateOnly) > last
			}))
		}
		if dates.From <= last && dates.To >= first {
			before := count()
			*list = append(*list, dates)
			t.Rows = append(t.Rows, []any{from, to, dates.Name, count() - before})
		}
	}
	for _, dates := range c.Holidays {
		add(&laid.Holidays, dates)
	}
	for _, dates := range c.ExtraDays {
		add(&laid.ExtraDays, dates)
	}
	return t
}
