package optimise

import (
	"slices"

	"example.com/schoolrun/solver/internal/edition"
	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/streets"
)

// tablesFor gives the group's tables with the driving times of a bell's time of day.
func (g *group) tablesFor(bell rules.Bell) (tables []search.Table) {
	for profile, table := range g.openTables() {
		if edition.Full && g.IsPaced(g.Paced(0, bell)) {
			table.Seconds = g.pacedSeconds(g.Paced(int32(profile), bell))
		}
		tables = append(tables, search.Table{Distance: table.Metres, Time: table.Seconds})
	}
	return tables
}

func (g *group) pacedSeconds(profile int32) []int32 {
	if g.pacedS == nil {
		g.pacedS = map[int32][]int32{}
	}
	if g.pacedS[profile] == nil {
		seconds := g.PacedRouter(profile).Seconds(g.positions, g.positions)
		for cell, usualS := range g.openTables()[profile%g.Profiles()].Seconds {
			if usualS == streets.Unreachable {
				seconds[cell] = usualS
			}
		}
		g.pacedS[profile] = seconds
	}
	return g.pacedS[profile]
}

// pace gives a table the seconds of the slowest of some paces.
func (e *terminals) pace(table streets.Table, profile int32, paces []int32, from, to []streets.Position) {
	if !slices.Contains(paces, 0) {
		clear(table.Seconds)
	}
	for _, pace := range paces {
		if pace == 0 {
			continue
		}
		for cell, seconds := range e.town.PacedRouter(profile+pace).Seconds(from, to) {
			table.Seconds[cell] = max(table.Seconds[cell], seconds)
		}
	}
}
