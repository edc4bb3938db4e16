package report_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/model"
)

func TestTimeline(t *testing.T) {
	garage, home, school := orb.Point{0, 0}, orb.Point{0.01, 0}, orb.Point{0.02, 0}
	run := func(id string, start, end model.Clock, firstVisit int, line ...orb.Point) model.Run {
		arrive := start + model.Clock(100*firstVisit)
		return model.Run{ID: id, Bus: "B", Start: start, End: end, Line: line, Visits: []model.Visit{
			{Vertex: firstVisit, Arrive: arrive, Depart: arrive + 10}, {Vertex: firstVisit + 1, Arrive: arrive + 90, Depart: arrive + 100},
		}}
	}
	timeline := report.TimelineOf(&model.Plan{Runs: []model.Run{
		run("R3", 5000, 5400, 1, garage, school, home, garage),
		run("R1", 0, 200, 1, garage, home, school),
		run("R2", 260, 460, 0, school, home, garage),
		{ID: "no line", Bus: "C"},
	}})
	var got []string
	for _, s := range timeline.Blocks[0].Activities {
		got = append(got, fmt.Sprintf("%s %s %d-%d %d>%d", s.Run, s.Kind, s.Start, s.End, s.From, s.To))
	}
	want := []string{
		"R1 empty 0-100 0>1", "R1 trip 100-200 1>2", "R1 wait 200-260 2>2",
		"R2 trip 260-360 0>1", "R2 empty 360-460 1>2", "R2 garage 460-5000 2>2",
		"R3 empty 5000-5100 0>1", "R3 trip 5100-5200 1>2", "R3 empty 5200-5400 2>3",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	totals := report.TimelineTotals{Buses: 1, Trips: 3, TripS: 300, EmptyKm: 5.565, EmptyS: 500, WaitingS: 60, GarageReturns: 1, GarageS: 4540}
	if timeline.Totals != totals {
		t.Errorf("got %+v, want %+v", timeline.Totals, totals)
	}
}
