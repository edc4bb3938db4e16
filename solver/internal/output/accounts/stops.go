package accounts

import (
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/export"
	"example.com/schoolrun/solver/model"
)

// stopUse is what happens at a stop on any day of the period.
type stopUse struct {
	id, name string
	at       orb.Point
	buses    []string
	on, off  map[string]bool
}

// stops lists each stop once, by name.
func (b *Books) stops() (report Report) {
	uses := map[string]*stopUse{}
	for _, school := range b.District.Schools {
		uses[school.ID] = nil
	}
	var stops []*stopUse
	for _, day := range b.days {
		for _, run := range day.Plan.Runs {
			for i := range run.Visits {
				visit := &run.Visits[i]
				use, isKnown := uses[visit.Place]
				if !isKnown {
					use = &stopUse{id: visit.Place, name: b.office.StopName(visit), at: b.office.Position(visit.At), on: map[string]bool{}, off: map[string]bool{}}
					uses[visit.Place], stops = use, append(stops, use)
				}
				if use != nil {
					use.add(visit, b.office.BusTitle(run.Bus))
				}
			}
		}
	}
	slices.SortStableFunc(stops, func(s, t *stopUse) int { return inOrder(s.name, t.name) })
	t := export.Table{Name: b.Text("report_tab_stops"), Heads: slices.Concat(b.heads("id", "stop", "buses", "on", "off"), b.office.PositionHeads())}
	coordinate := func(value float64) export.Figure {
		return export.Figure{Value: value, Decimals: map[bool]int{true: 6, false: 2}[b.District.Plane == nil]}
	}
	on, off := 0, 0
	for _, s := range stops {
		slices.SortFunc(s.buses, inOrder)
		t.Rows = append(t.Rows, []any{s.id, s.name, strings.Join(s.buses, ", "), len(s.on), len(s.off), coordinate(s.at[0]), coordinate(s.at[1])})
		on, off = on+len(s.on), off+len(s.off)
	}
	t.Total = []any{b.Text("report_total"), nil, nil, on, off, nil, nil}
	report.add(sheet{
		title: b.Text("report_count_stops", "count", len(stops)), period: b.periodName(b.dates), warnings: b.doubts(),
		tables: []table{{Table: t}}, notes: []string{b.Text("report_stops_note")},
	})
	return report
}

func (s *stopUse) add(visit *model.Visit, bus string) {
	if !slices.Contains(s.buses, bus) {
		s.buses = append(s.buses, bus)
	}
	for _, pupil := range visit.Board {
		s.on[pupil] = true
	}
	for _, pupil := range visit.Alight {
		s.off[pupil] = true
	}
}
