package accounts

import (
	"math"
	"slices"
	"strings"

	"example.com/schoolrun/internal/money"
	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/model"
)

// contractors lists those whose buses work in the period.
func (b *Books) contractors() (names []string) {
	for _, part := range b.partsOf(byContractor) {
		if part.id != "" {
			names = append(names, part.id)
		}
	}
	return names
}

// HasContractors reports whether there is anyone to write a statement for.
func (b *Books) HasContractors() bool { return b.contractors() != nil }

func (b *Books) vetContractor() *model.Message {
	if wanted := b.options.Contractor; wanted != "" && b.HasContractors() && !slices.Contains(b.contractors(), wanted) {
		return &model.Message{Code: "report_no_such_contractor", Values: model.Values{"name": wanted, "choices": strings.Join(b.contractors(), ", ")}}
	}
	return nil
}

func (b *Books) bus(id string) *model.Bus {
	for _, day := range b.days {
		if bus := b.usage[day].buses[id]; bus != nil {
			return bus
		}
	}
	return &model.Bus{ID: id}
}

// rate is a bus's cost for the reader's unit of distance, with up to two more decimals than money has.
func (b *Books) rate(bus *model.Bus) export.Figure {
	rate := b.amount(units.Round(bus.CostPerKm*b.Long().Metres/1000, money.Decimals(b.Currency)+2))
	for rate.Decimals < money.Decimals(b.Currency)+2 && units.Round(rate.Value, rate.Decimals) != rate.Value {
		rate.Decimals++
	}
	return rate
}

// charge is a line of a statement: the days on which a bus drives one distance. Its amount follows from the figures
// as they are printed, so that anyone can check it.
type charge struct {
	bus  *model.Bus
	name string
	days int
	// daily is in hundredths of the reader's unit.
	daily int64
}

func (b *Books) charges(contractor string, days []schoolDay) (all []charge) {
	for _, part := range b.partsOf(byBus) {
		for _, day := range days {
			w, bus := b.usage[day.Day].parts[byBus][part.id], b.bus(part.id)
			if w == nil || bus.Contractor != contractor {
				continue
			}
			km := w.loadedKm + w.emptyKm
			if b.District.Rules.PaysLoadedOnly {
				km = w.loadedKm
			}
			daily := int64(math.Round(100 * b.distance(km, 2).Value))
			at := slices.IndexFunc(all, func(c charge) bool { return c.bus == bus && c.daily == daily })
			if at < 0 {
				at, all = len(all), append(all, charge{bus: bus, name: part.name, daily: daily})
			}
			all[at].days++
		}
	}
	return all
}

// due works in whole numbers, as half a cent must go up whatever binary fractions make of it.
func (b *Books) due(c charge) (minorUnits int64) {
	const surplus = 100 * 100 // of the distance and of the rate
	rate := int64(math.Round(b.rate(c.bus).Value * math.Pow10(money.Decimals(b.Currency)+2)))
	return (int64(c.days)*c.daily*rate + surplus/2) / surplus
}

// chargeRows gives the lines of a statement and their total.
func (b *Books) chargeRows(charges []charge) (rows [][]any, total []any) {
	hundredths := func(count int64) any { return export.Figure{Value: float64(count) / 100, Decimals: 2} }
	paid := func(minorUnits int64) any {
		return b.amount(float64(minorUnits) / math.Pow10(money.Decimals(b.Currency)))
	}
	var distance, amount int64
	for _, c := range charges {
		name := c.name
		if !strings.Contains(name, c.bus.Plate) {
			name = paper.Dotted(name, c.bus.Plate)
		}
		rows = append(rows, []any{name, c.bus.Driver, c.days, hundredths(c.daily), hundredths(int64(c.days) * c.daily), b.rate(c.bus), paid(b.due(c))})
		distance, amount = distance+int64(c.days)*c.daily, amount+b.due(c)
	}
	return rows, []any{b.Text("report_total"), nil, nil, nil, hundredths(distance), nil, paid(amount)}
}

// statements has a sheet for each contractor and month. The workbook has all their lines in one table.
func (b *Books) statements() (report Report) {
	heads := b.heads("bus", "driver", "days", "distance_a_day", "distance", "rate", "amount")
	all := export.Table{Name: b.Text("report_tab_statements"), Heads: append(b.heads("contractor", "month"), heads...)}
	var allCharges []charge
	for _, contractor := range b.contractors() {
		for _, month := range b.months() {
			charges := b.charges(contractor, month)
			if charges == nil || b.options.Contractor != "" && contractor != b.options.Contractor {
				continue
			}
			rows, total := b.chargeRows(charges)
			for _, row := range rows {
				all.Rows = append(all.Rows, append([]any{contractor, b.periodName(month)}, row...))
			}
			allCharges = append(allCharges, charges...)
			s := b.statementSheet(charges, month)
			s.title, s.tables = contractor, []table{{Table: export.Table{Heads: heads, Rows: rows, Total: total}, heading: b.periodName(month)}}
			report.sheets = append(report.sheets, s)
		}
	}
	_, total := b.chargeRows(allCharges)
	all.Total = append([]any{total[0], nil, nil}, total[1:]...)
	report.tables = []export.Table{all}
	return report
}

func (b *Books) statementSheet(charges []charge, month []schoolDay) sheet {
	s := sheet{period: b.periodFacts(month), warnings: b.calendarDoubts(), notes: []string{b.Text("report_paid_all")}}
	if b.District.Rules.PaysLoadedOnly {
		s.notes[0] = b.Text("report_paid_loaded")
	}
	if slices.ContainsFunc(charges, func(c charge) bool { return !c.bus.HasCostPerKm }) {
		s.warnings = append(s.warnings, b.Text("report_rate_missing"))
	}
	if slices.ContainsFunc(charges, func(c charge) bool { return c.bus.HasCostPerDay && c.bus.CostPerDay > 0 }) {
		s.notes = append(s.notes, b.Text("report_day_cost_left_out"))
	}
	s.notes = append(s.notes, b.Text("report_as_planned"))
	if b.hasDates() {
		var days []string
		for _, day := range month {
			days = append(days, day.date.Format("2"))
		}
		s.ending = paper.El("p.note", b.Text("report_days_listed", "days", strings.Join(days, ", ")))
	}
	line := func(code string) paper.HTML { return paper.El("p", b.Text(code)) }
	s.ending += paper.El("div.signatures", line("report_sign_contractor"), line("report_sign_date"), line("report_sign_office"), line("report_sign_date"))
	return s
}
