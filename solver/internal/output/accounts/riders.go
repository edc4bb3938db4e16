package accounts

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/internal/output/paper"
)

var statusNames = [statuses]string{rides: "riders", walks: "walkers", leftOut: "unserved"}

// riders counts the pupils by their right to a ride and by columns, and then lists them with their walks.
func (b *Books) riders() (report Report) {
	pupils := b.pupils()
	counts := sheet{title: b.periodName(b.dates), period: b.periodFacts(b.dates), warnings: b.doubts(), notes: []string{b.Text("report_riders_note")}}
	var grounds []string
	for _, ground := range []string{beyond, unsafe, inNeed, near, unmeasured, ""} {
		if ground == beyond || ground == unsafe || ground == near || slices.ContainsFunc(pupils, func(p pupilFacts) bool { return p.ground == ground }) {
			grounds = append(grounds, ground)
		}
	}
	if slices.ContainsFunc(pupils, func(p pupilFacts) bool { return p.limitM > 0 }) {
		counts.tables = append(counts.tables, b.eligibilityTable(pupils, grounds))
		counts.notes = append(counts.notes, b.Text("report_walks_note"))
	} else {
		grounds, counts.warnings = nil, append(counts.warnings, b.Text("report_no_distance"))
	}
	var byColumns export.Table
	for _, column := range b.chosenColumns() {
		t := b.columnTable(pupils, column, grounds)
		counts.tables, byColumns.Heads = append(counts.tables, t), slices.Concat(b.heads("column", "value"), t.Heads[1:])
		for _, row := range t.Rows {
			byColumns.Rows = append(byColumns.Rows, append([]any{column.head}, row...))
		}
	}
	byColumns.Name = b.Text("report_tab_by_column")
	list := sheet{title: b.Text("report_each_pupil"), period: b.periodName(b.dates), notes: []string{b.Text("report_walks_note")}}
	list.tables = []table{{Table: b.pupilsTable(pupils, grounds != nil, nil)}}
	if report.sheets = []sheet{counts, list}; grounds != nil {
		report.tables = append(report.tables, counts.tables[0].Table)
	}
	report.tables = append(report.tables, byColumns, b.pupilsTable(pupils, grounds != nil, b.chosenColumns()))
	return report
}

func (b *Books) groundName(ground string) string {
	return b.Text("report_ground_" + cmp.Or(ground, "unset"))
}

// countRow counts the pupils who pass, by what the plan does for them, and then the riders by their grounds.
func countRow(name string, pupils []pupilFacts, grounds []string, passes func(*pupilFacts) bool) []any {
	var byStatus [statuses]int
	byGround := map[string]int{}
	for i := range pupils {
		if p := &pupils[i]; passes(p) {
			if byStatus[p.status]++; p.status == rides {
				byGround[p.ground]++
			}
		}
	}
	row := []any{name, byStatus[rides] + byStatus[walks] + byStatus[leftOut], byStatus[walks], byStatus[leftOut], byStatus[rides]}
	for _, ground := range grounds {
		row = append(row, byGround[ground])
	}
	return row
}

func (b *Books) countTable(head string, pupils []pupilFacts, grounds []string) export.Table {
	t := export.Table{Heads: append([]string{head}, b.heads("pupils", "walkers", "unserved", "riders")...)}
	for _, ground := range grounds {
		t.Heads = append(t.Heads, b.Text("report_riding_"+cmp.Or(ground, "unset")))
	}
	t.Total = countRow(b.Text("report_total"), pupils, grounds, func(*pupilFacts) bool { return true })
	return t
}

func (b *Books) eligibilityTable(pupils []pupilFacts, grounds []string) table {
	t := table{Table: b.countTable(b.heads("eligibility")[0], pupils, nil), heading: b.Text("report_by_eligibility")}
	t.Name, t.note = t.heading, b.limitNote()
	for _, ground := range grounds {
		t.Rows = append(t.Rows, countRow(b.groundName(ground), pupils, nil, func(p *pupilFacts) bool { return p.ground == ground }))
	}
	return t
}

func (b *Books) columnTable(pupils []pupilFacts, c column, grounds []string) table {
	t := table{Table: b.countTable(c.head, pupils, grounds), heading: b.Text("report_by_column", "column", c.head)}
	groups := map[string][]pupilFacts{}
	for _, p := range pupils {
		value := c.of(p.Pupil)
		groups[value] = append(groups[value], p)
	}
	for _, value := range slices.SortedFunc(maps.Keys(groups), func(v, w string) int {
		return cmp.Or(c.rank(v)-c.rank(w), inOrder(v, w))
	}) {
		t.Rows = append(t.Rows, countRow(cmp.Or(value, b.Text("report_not_given")), groups[value], grounds, func(*pupilFacts) bool { return true }))
	}
	return t
}

// limitNote gives the distances that the office has set.
func (b *Books) limitNote() string {
	length := func(metres float64) string {
		if metres >= b.Long().Metres/2 {
			return b.Number(metres/b.Long().Metres, 3) + "\u00a0" + b.Long().Symbol
		}
		return b.Number(metres/b.Short().Metres, 0) + "\u00a0" + b.Short().Symbol
	}
	var limits []string
	if rules := &b.District.Rules; cmp.Or(rules.EligibleBeyondM, rules.WalkZoneM) > 0 {
		limits = append(limits, length(cmp.Or(rules.EligibleBeyondM, rules.WalkZoneM)))
	}
	for _, rule := range b.District.ScopedRules {
		if rule.Rule == "eligible_beyond_m" || rule.Rule == "walk_zone_m" && b.District.Rules.EligibleBeyondM == 0 {
			metres, _ := strconv.ParseFloat(rule.Value, 64)
			limits = append(limits, b.Text("report_limit_for", "distance", length(metres), "scope", rule.Scope))
		}
	}
	return b.Text("report_limits", "limits", paper.Dotted(limits...))
}

func (b *Books) pupilsTable(pupils []pupilFacts, hasGrounds bool, columns []column) export.Table {
	t := export.Table{Name: b.heads("pupils")[0], Heads: b.heads("id", "name", "school", "status", "shortest_walk", "safe_walk")}
	if hasGrounds {
		t.Heads = append(t.Heads, b.heads("limit", "eligibility")...)
	}
	// Only the workbook, which has columns, has room for more.
	isWide := columns != nil
	columns = slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.key == "school" })
	if isWide {
		t.Heads = append(t.Heads, b.heads("rides")...)
	}
	for _, c := range columns {
		t.Heads = append(t.Heads, c.head)
	}
	walk := func(metres float64) any {
		switch {
		case math.IsNaN(metres) || metres < 0:
			return nil
		case math.IsInf(metres, 1):
			return b.Text("report_no_walk")
		}
		return b.distance(metres/1000, 3)
	}
	pupils = slices.Clone(pupils)
	slices.SortStableFunc(pupils, func(p, q pupilFacts) int { return cmp.Or(cmp.Compare(p.School, q.School), inOrder(p.Name, q.Name)) })
	for _, p := range pupils {
		row := []any{p.ID, p.Name, b.schoolName(p.School), b.Text("report_status_" + statusNames[p.status]), walk(p.shortestM), walk(p.safeM)}
		if hasGrounds {
			ground := b.groundName(p.ground)
			if p.ground == near {
				ground = b.Text(map[bool]string{true: "report_courtesy_rider", false: "report_within_walk"}[p.status == rides])
			}
			row = append(row, walk(cmp.Or(p.limitM, -1)), ground)
		}
		if isWide {
			row = append(row, p.rides)
		}
		for _, c := range columns {
			row = append(row, c.of(p.Pupil))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
