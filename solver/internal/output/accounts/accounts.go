// Package accounts writes the treasurer's reports on a school plan: distances, hours and costs over the
// school calendar, riders and their right to a ride, contractors' statements, and the list of stops.
// Each is a few tables, which are printed, put in a workbook or shown as text.
package accounts

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/money"
	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Kinds lists the reports in the order of a workbook.
func Kinds() []string { return []string{"distances", "riders", "statements", "stops"} }

// Options say what a report covers.
//
//ts:name ReportOptions
type Options struct {
	// Month is YYYY-MM. Without it a report covers the school year.
	Month string `json:"month,omitempty"`
	// SchoolDays is the length of the year if there is no calendar. The default is 200.
	SchoolDays int `json:"school_days,omitempty"`
	// By has the columns by which riders are counted. The default is those with few values.
	By []string `json:"by,omitempty"`
	// Contractor narrows the statements to one.
	Contractor string `json:"contractor,omitempty"`
}

// Office words a plan and its parts as its sheets do.
type Office interface {
	Version() string
	BrokenRules() int
	BusTitle(id string) string
	RunTitle(run *model.Run) string
	StopName(visit *model.Visit) string
	// Position is in the order of PositionHeads.
	Position(at orb.Point) orb.Point
	PositionHeads() []string
}

// Day is the plain district and plan of the school days that are alike.
type Day struct {
	District *locality.District
	Plan     *model.Plan
}

// Source is what reports are made from.
type Source struct {
	// Plan is the one that the days are taken from.
	Plan     *model.Plan
	District *locality.District
	Office   func(paper.Style) Office
	// DayOf gives the same pointer for days that are alike. With no date it goes by the weekday, "mon" to "sun", of week "a" or "b".
	DayOf func(date, weekday, week string) (*Day, error)
	// WalksTo measures walks to a school. One that is beyond the limit is infinite.
	WalksTo func(school orb.Point, homes []orb.Point, limitM float64) (safeM, shortestM []float64)
}

// Books has a plan's days, ready to be added up.
type Books struct {
	paper.Style
	Source
	options Options
	office  Office
	// register has each pupil once.
	register []model.Pupil
	// dates are the school days that the report covers, and days the different ones among them, the commonest first.
	dates []schoolDay
	days  []*Day
	usage map[*Day]*usage
	// parts are filled as they are asked for.
	parts [divisions][]part
}

// Open gives the books of a period, or says why there are none.
func Open(style paper.Style, source Source, options Options) (*Books, *model.Message, error) {
	style.Currency = cmp.Or(source.District.Rules.Currency, style.Currency, money.OfCountry(style.Language))
	b := &Books{Style: style, Source: source, options: options, office: source.Office(style), register: source.District.Register(), usage: map[*Day]*usage{}}
	if refusal, err := b.findDates(); refusal != nil || err != nil {
		return nil, refusal, err
	}
	counts := map[*Day]int{}
	for _, date := range b.dates {
		if counts[date.Day]++; counts[date.Day] == 1 {
			b.days, b.usage[date.Day] = append(b.days, date.Day), b.usageOf(date.Day)
		}
	}
	slices.SortStableFunc(b.days, func(d, e *Day) int { return counts[e] - counts[d] })
	return b, cmp.Or(b.vetColumns(), b.vetContractor()), nil
}

// Report is one kind of report, in its two layouts.
type Report struct {
	Title  string
	sheets []sheet
	// tables are those of a workbook.
	tables []export.Table
}

// sheet starts a new page.
type sheet struct {
	title, period string
	warnings      []string
	tables        []table
	notes         []string
	// ending follows the notes.
	ending paper.HTML
}

// table has a heading for paper, besides its name as a workbook's sheet.
type table struct {
	export.Table
	heading, note string
}

func (r *Report) add(s sheet) {
	r.sheets = append(r.sheets, s)
	for _, t := range s.tables {
		r.tables = append(r.tables, t.Table)
	}
}

// Report gives one of the [Kinds].
func (b *Books) Report(kind string) Report {
	report := map[string]func() Report{"distances": b.distances, "riders": b.riders, "statements": b.statements, "stops": b.stops}[kind]()
	report.Title = b.Text("report_" + kind)
	return report
}

// heads takes the ends of the heads' codes.
func (b *Books) heads(names ...string) (heads []string) {
	for _, name := range names {
		heads = append(heads, b.Text("report_head_"+name, "long", b.Long().Symbol, "short", b.Short().Symbol))
	}
	return heads
}

func (b *Books) distance(km float64, decimals int) export.Figure {
	return export.Figure{Value: 1000 * km / b.Long().Metres, Decimals: decimals}
}

func (b *Books) amount(value float64) export.Figure {
	return export.Money(b.Style, value)
}

// share is an empty cell if it is a share of nothing.
func share(part, whole float64) any {
	if whole == 0 {
		return nil
	}
	return export.Figure{Value: part / whole, Decimals: 1, IsShare: true}
}

// doubts are what anyone who quotes a figure must know.
func (b *Books) doubts() (lines []string) {
	unserved, brokenRules := map[string]bool{}, b.office.BrokenRules()
	for _, day := range b.days {
		for _, u := range day.Plan.Unserved {
			unserved[u.Pupil] = true
		}
	}
	if len(unserved) > 0 {
		lines = append(lines, b.Text("report_unserved", "count", len(unserved)))
	}
	if brokenRules > 0 {
		lines = append(lines, b.Text("report_broken_rules", "count", brokenRules))
	}
	return lines
}

func (b *Books) schoolName(id string) string {
	for i := range b.District.Schools {
		if school := &b.District.Schools[i]; school.ID == id {
			return cmp.Or(school.Name, id)
		}
	}
	return cmp.Or(id, b.Text("report_not_given"))
}
