package check

import (
	"slices"
	"testing"

	"example.com/schoolrun/solver/model"
)

type blocksCase struct {
	*model.Timetable
	*model.Schedule
	rules model.BlockRules
}

// soundBlocks has one bus that runs two trips at a terminal ten minutes from the garage.
func soundBlocks() *blocksCase {
	return &blocksCase{
		&model.Timetable{Terminals: make([]model.Terminal, 2), DriveS: []int32{0, 600, 600, 0}, Trips: []model.Trip{
			{ID: "a", From: 1, To: 1, Depart: 600, Arrive: 1200}, {ID: "b", From: 1, To: 1, Depart: 3000, Arrive: 3600},
		}},
		&model.Schedule{
			Totals: model.BlockTotals{Buses: 1, Trips: 2, Cost: 70, EmptyS: 1200, WaitingS: 1800},
			Blocks: []model.Block{{ID: "1", Activities: []model.Activity{
				{Kind: model.DrivingEmpty, Start: 0, End: 600, From: 0, To: 1},
				{Kind: model.OnTrip, Start: 600, End: 1200, From: 1, To: 1, Trip: 0},
				{Kind: model.Waiting, Start: 1200, End: 3000, From: 1, To: 1},
				{Kind: model.OnTrip, Start: 3000, End: 3600, From: 1, To: 1, Trip: 1},
				{Kind: model.DrivingEmpty, Start: 3600, End: 4200, From: 1, To: 0},
			}}},
		},
		model.DefaultBlockRules(),
	}
}

func TestEachFlawInBlocksIsFound(t *testing.T) {
	if c := soundBlocks(); Blocks(c.Timetable, c.rules, c.Schedule) != nil {
		t.Fatal(Blocks(c.Timetable, c.rules, c.Schedule))
	}
	for name, flaw := range map[string]struct {
		code  string
		spoil func(*blocksCase)
	}{
		"trip left out":   {"block_trip_count", func(c *blocksCase) { c.Trips = append(c.Trips, c.Trips[0]) }},
		"trip run twice":  {"block_trip_count", func(c *blocksCase) { c.Blocks = append(c.Blocks, c.Blocks[0]) }},
		"over the fleet":  {"block_too_many_buses", func(c *blocksCase) { c.Blocks, c.rules.Buses = append(c.Blocks, c.Blocks[0]), 1 }},
		"too fast":        {"block_broken", func(c *blocksCase) { c.DriveS[1] = 601 }},
		"secret move":     {"block_broken", func(c *blocksCase) { c.Trips[1].Depart-- }},
		"unmade move":     {"block_broken", func(c *blocksCase) { c.Moves = []model.Move{{Trip: 1, ByS: 60}} }},
		"never home":      {"block_broken", func(c *blocksCase) { c.Blocks[0].Activities = c.Blocks[0].Activities[:4] }},
		"hole in the day": {"block_gap_unexplained", func(c *blocksCase) { c.Blocks[0].Activities[2].End-- }},
		"short layover":   {"block_late", func(c *blocksCase) { c.rules.LayoverS = 1801 }},
		"long wait":       {"block_garage_skipped", func(c *blocksCase) { c.rules.GarageStayS = 600 }},
		"bus to tram":     {"block_mixed_vehicles", func(c *blocksCase) { c.Trips[1].Vehicle = "tram" }},
		"wrong cost":      {"block_totals_wrong", func(c *blocksCase) { c.Totals.Cost-- }},
		"wrong waiting":   {"block_totals_wrong", func(c *blocksCase) { c.Totals.WaitingS-- }},
	} {
		c := soundBlocks()
		flaw.spoil(c)
		faults := Blocks(c.Timetable, c.rules, c.Schedule)
		if !slices.ContainsFunc(faults, func(f model.Fault) bool { return f.Code == flaw.code }) {
			t.Errorf("%s: got %v, want %s", name, faults, flaw.code)
		}
	}
}
