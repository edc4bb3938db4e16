package optimise

import "example.com/schoolrun/solver/internal/streets"

// openTables gives the group's tables, by profile. In a city, those of a worker's other groups are packed meanwhile.
func (g *group) openTables() []streets.Table {
	if g.tables == nil {
		g.takeOpenPlace()
		for i := range g.packed {
			g.tables = append(g.tables, g.packed[i].Unpack())
		}
	}
	return g.tables
}

// takeOpenPlace packs the tables that were open, for the group to make or unpack its own.
func (g *group) takeOpenPlace() {
	if last := g.open; last != nil {
		for i := len(last.packed); i < len(last.tables); i++ {
			last.packed = append(last.packed, last.tables[i].Pack(len(last.positions)))
		}
		last.tables = nil
	}
	if g.isCity() {
		g.open = g
	}
}
