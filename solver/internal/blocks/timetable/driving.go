package timetable

import (
	"math"
	"slices"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/model"
)

const (
	// detour is how much longer than the straight line a drive is taken to be.
	detour = 1.3
	// snapM is how far from the loaded streets a terminal may lie.
	snapM = 200
)

// Driving counts the ordered pairs of terminals by where their empty driving time comes from.
type Driving struct {
	Table         int `json:"table"`
	Streets       int `json:"streets"`
	StraightLines int `json:"straight_lines"`
	// Unknown pairs are linked only by way of the garage.
	Unknown int `json:"unknown"`
}

// fillDrives gives each pair of terminals its time from the best source that has one.
func (c *combiner) fillDrives() {
	count := len(c.Terminals)
	if count > mostTerminals {
		c.fail(model.Source{}, "timetable_too_many_terminals", model.Values{"most": mostTerminals})
		return
	}
	c.DriveS = slices.Repeat([]int32{model.NoDrive}, count*count)
	for terminal := range count {
		c.DriveS[terminal*count+terminal] = 0
	}
	c.Driving.Table = c.fillFromTable()
	c.Driving.Streets = c.fillFromStreets()
	c.Driving.StraightLines = c.fill(c.straightS)
	pairs := count * (count - 1)
	c.Driving.Unknown = pairs - c.Driving.Table - c.Driving.Streets - c.Driving.StraightLines
	c.checkGarageDrives()

	for _, source := range []struct {
		code  string
		count int
	}{
		{"driving_from_table", c.Driving.Table}, {"driving_from_streets", c.Driving.Streets},
		{"driving_from_straight_lines", c.Driving.StraightLines}, {"driving_unknown", c.Driving.Unknown},
	} {
		if source.count > 0 {
			c.note(source.code, model.Values{"count": source.count, "pairs": pairs, "kmh": c.emptyKmh, "detour": detour})
		}
	}
}

// fill asks for each time that is still missing, and counts those that it gets.
func (c *combiner) fill(seconds func(from, to int) int32) (filled int) {
	count := len(c.Terminals)
	for pair, known := range c.DriveS {
		if known == model.NoDrive {
			if c.DriveS[pair] = seconds(pair/count, pair%count); c.DriveS[pair] != model.NoDrive {
				filled++
			}
		}
	}
	return filled
}

// fillFromTable takes the longest of the times given for a pair, and a time given one way for both.
func (c *combiner) fillFromTable() int {
	if len(c.drives) == 0 {
		return 0
	}
	count, listed, warned := len(c.Terminals), slices.Clone(c.DriveS), false
	for _, drive := range c.drives {
		from, knowsFrom := c.terminalOf[drive.from]
		to, knowsTo := c.terminalOf[drive.to]
		if knowsFrom && knowsTo {
			listed[from*count+to] = max(listed[from*count+to], drive.seconds)
		}
		for _, id := range []string{drive.from, drive.to} {
			if !warned && c.feed != nil && c.feed.stops[id] == nil && id != garageID && id != c.garage {
				warned = true
				c.warn(drive.at, "driving_stop_unknown", model.Values{"stop": id})
			}
		}
	}
	return c.fill(func(from, to int) int32 {
		if seconds := listed[from*count+to]; seconds != model.NoDrive {
			return seconds
		}
		return listed[to*count+from]
	})
}

func (c *combiner) fillFromStreets() int {
	// Tables name their terminals without placing them, so streets are of no use to them.
	if c.network == nil || !slices.ContainsFunc(c.Terminals, func(t model.Terminal) bool { return t.At != nil }) {
		return 0
	}
	var positions []streets.Position
	var missed []model.Terminal
	rowOf := map[int]int{}
	c.onStreets = map[int]streets.Position{}
	for i, terminal := range c.Terminals {
		if terminal.At != nil {
			if snapped, near := c.network.Snap(*terminal.At, snapM); near {
				c.onStreets[i] = streets.Position{Spot: snapped.Spot, Heading: streets.Either}
				rowOf[i], positions = len(positions), append(positions, c.onStreets[i])
				continue
			}
		}
		missed = append(missed, terminal)
	}
	if missed != nil {
		c.warn(model.Source{}, "terminals_off_streets", model.Values{"count": len(missed), "terminal": label(missed[0])})
	}
	if len(positions) < 2 {
		return 0
	}
	seconds := c.network.Router(nil).Table(positions, positions).Seconds
	return c.fill(func(from, to int) int32 {
		row, hasRow := rowOf[from]
		column, hasColumn := rowOf[to]
		if !hasRow || !hasColumn || seconds[row*len(positions)+column] >= streets.Unreachable {
			return model.NoDrive
		}
		return wholeMinutesS(float64(seconds[row*len(positions)+column]))
	})
}

func (c *combiner) straightS(from, to int) int32 {
	a, b := c.Terminals[from].At, c.Terminals[to].At
	if a == nil || b == nil {
		return model.NoDrive
	}
	return wholeMinutesS(metres(*a, *b) * detour / (c.emptyKmh / 3.6))
}

// wholeMinutesS rounds an estimate up, as schedulers do, and keeps it within a day.
func wholeMinutesS(seconds float64) int32 { return 60 * int32(min(math.Ceil(seconds/60), mostMinutes)) }

func (c *combiner) checkGarageDrives() {
	for i, terminal := range c.Terminals {
		if c.Drive(c.Garage, i) == model.NoDrive || c.Drive(i, c.Garage) == model.NoDrive {
			first := c.firstUse[i]
			c.fail(first.at, "terminal_unknown", model.Values{"trip": first.trip, "terminal": terminal.ID, "garage": c.Terminals[c.Garage].ID})
		}
	}
}
