package accounts

import (
	"slices"
	"time"

	"example.com/schoolrun/internal/money"
	"example.com/schoolrun/solver/internal/output/export"
)

var divisionNames = [divisions]string{byContractor: "contractor", bySchool: "school", byBus: "bus", byRun: "run"}

// distances has a sheet for the period, and one for a day of it. The workbook adds each month in detail, and each date.
func (b *Books) distances() Report {
	notes := []string{b.Text("report_work_note"), b.Text("report_cost_note", "hourly", b.amount(b.District.Rules.CostPerHour).Text(b.Style))}
	period := sheet{title: b.periodName(b.dates), period: b.periodFacts(b.dates), warnings: slices.Concat(b.doubts(), b.calendarDoubts(), b.assumedCosts()), notes: notes}
	day := sheet{title: b.Text("report_school_day"), period: b.periodName(b.dates), warnings: b.assumedCosts(), notes: notes}
	months, tab := b.months(), "report_tab_month_by_"
	if b.options.Month == "" {
		tab = "report_tab_year_by_"
	}
	if len(months) > 1 {
		period.tables = append(period.tables, b.monthsTable(months))
	}
	if len(b.days) > 1 {
		day.title, day.tables = b.Text("report_average_day"), []table{b.weekdaysTable()}
		day.notes = append([]string{b.Text("report_average_note")}, day.notes...)
	}
	for _, division := range b.divisions() {
		period.tables = append(period.tables, b.divisionTable(division, tab, false))
		day.tables = append(day.tables, b.divisionTable(division, "report_tab_day_by_", true))
	}
	if holidays := b.calendarTable(); holidays.Rows != nil {
		period.tables = append(period.tables, holidays)
	}
	var report Report
	report.add(period)
	report.add(day)
	if len(months) > 1 {
		report.tables = append(report.tables, b.monthsInDetail(months))
	}
	if b.hasDates() {
		report.tables = append(report.tables, b.datesTable())
	}
	return report
}

// divisions leaves out contractors where no bus has one.
func (b *Books) divisions() []int {
	if b.contractors() == nil {
		return []int{bySchool, byBus, byRun}
	}
	return []int{byContractor, bySchool, byBus, byRun}
}

func (b *Books) workHeads(first ...string) []string {
	return b.heads(append(first, "days", "loaded", "empty", "distance", "hours", "riders_a_day", "seats_filled", "distance_cost", "cost")...)
}

// workRow gives all of some work, or the mean of its days.
func (b *Books) workRow(w work, isMean bool, first ...any) []any {
	days, per, decimals := float64(max(w.days, 1)), 1.0, 0
	if isMean {
		per, decimals = days, money.Decimals(b.Currency)
	}
	cost := func(all float64) any { return export.Figure{Value: all / per, Decimals: decimals, IsMoney: true} }
	return append(first, w.days,
		b.distance(w.loadedKm/per, 1), b.distance(w.emptyKm/per, 1), b.distance((w.loadedKm+w.emptyKm)/per, 1),
		export.Figure{Value: w.hours / per, Decimals: 1}, export.Figure{Value: float64(w.riders) / days}, share(w.taken, w.seats),
		cost(w.kmCost), cost(w.cost))
}

// allWork counts a school day on which no bus runs too.
func (b *Books) allWork(days []schoolDay) work {
	all := b.sum(days, whole, "")
	all.days = len(days)
	return all
}

func (b *Books) workTable(tab, by string, isMean bool) table {
	total := b.Text("report_total")
	if by == "weekday" {
		total = b.Text("report_all_days")
	}
	return table{Table: export.Table{Name: b.Text(tab), Heads: b.workHeads(by), Total: b.workRow(b.allWork(b.dates), isMean, total)}, heading: b.Text("report_by_" + by)}
}

func (b *Books) divisionTable(division int, tab string, isMean bool) table {
	t := b.workTable(tab+divisionNames[division], divisionNames[division], isMean)
	for _, part := range b.partsOf(division) {
		t.Rows = append(t.Rows, b.workRow(b.sum(b.dates, division, part.id), isMean, part.name))
	}
	return t
}

func (b *Books) monthsTable(months [][]schoolDay) table {
	t := b.workTable("report_by_month", "month", false)
	for _, month := range months {
		t.Rows = append(t.Rows, b.workRow(b.allWork(month), false, b.periodName(month)))
	}
	return t
}

func (b *Books) weekdaysTable() table {
	t := b.workTable("report_by_weekday", "weekday", true)
	for i := range 7 {
		weekday := time.Weekday((i + 1) % 7)
		if days := slices.DeleteFunc(slices.Clone(b.dates), func(day schoolDay) bool { return day.weekday != weekday }); len(days) > 0 {
			t.Rows = append(t.Rows, b.workRow(b.allWork(days), true, b.Text("notice_day_"+weekdayKey(weekday))))
		}
	}
	return t
}

// monthsInDetail has no total, as each division holds all the work.
func (b *Books) monthsInDetail(months [][]schoolDay) export.Table {
	t := export.Table{Name: b.Text("report_tab_months_in_detail"), Heads: b.workHeads("month", "division", "name")}
	for _, division := range b.divisions() {
		parts, by := b.partsOf(division), b.heads(divisionNames[division])[0]
		for _, month := range months {
			for _, part := range parts {
				if w := b.sum(month, division, part.id); w.days > 0 {
					t.Rows = append(t.Rows, b.workRow(w, false, b.periodName(month), by, part.name))
				}
			}
		}
	}
	return t
}

func (b *Books) datesTable() export.Table {
	t := b.workTable("report_by_date", "date", false).Table
	for i, day := range b.dates {
		t.Rows = append(t.Rows, b.workRow(b.allWork(b.dates[i:i+1]), false, day.date))
	}
	return t
}

// assumedCosts say which costs are not the office's own.
func (b *Books) assumedCosts() (notes []string) {
	var perDay, perKm []string
	for _, part := range b.partsOf(byBus) {
		bus := b.bus(part.id)
		if !bus.HasCostPerDay && bus.CostPerDay > 0 {
			perDay = append(perDay, b.amount(bus.CostPerDay).Text(b.Style))
		}
		if !bus.HasCostPerKm && bus.CostPerKm > 0 {
			perKm = append(perKm, b.rate(bus).Text(b.Style))
		}
	}
	if perDay != nil {
		notes = append(notes, b.Text("report_standard_day_cost", "count", len(perDay), "cost", perDay[0]))
	}
	if perKm != nil {
		notes = append(notes, b.Text("report_standard_rate", "count", len(perKm), "cost", perKm[0], "long", b.Long().Symbol))
	}
	return notes
}
