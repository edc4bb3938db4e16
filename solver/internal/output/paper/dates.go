package paper

import (
	"fmt"
	"strings"
	"time"
)

// Date writes a day with the month in words, so that nobody takes the one for the other.
func (s Style) Date(day time.Time) string {
	return s.Text("notice_date", "day", day.Day(), "month", s.monthName(day), "year", day.Year())
}

// Month writes a month and its year.
func (s Style) Month(day time.Time) string {
	return s.Text("notice_month", "month", s.monthName(day), "year", day.Year())
}

func (s Style) monthName(day time.Time) string {
	return strings.Fields(s.Text("notice_months"))[day.Month()-1]
}

// Hours writes a long duration, to the nearest minute.
func (s Style) Hours(seconds int) string {
	minutes := (seconds + 30) / 60
	if minutes < 60 {
		return s.Minutes(seconds)
	}
	return fmt.Sprintf("%d\u00a0h\u00a0%02d\u00a0min", minutes/60, minutes%60)
}
