package report_test

import (
	"reflect"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// east gives a line along the equator, through so many hundredths of a degree.
func east(steps ...float64) (line orb.LineString) {
	for _, step := range steps {
		line = append(line, orb.Point{step / 100, 0})
	}
	return line
}

func TestFigures(t *testing.T) {
	district := &locality.District{
		Schools: []model.School{{ID: "S"}, {ID: "T"}},
		Pupils:  []model.Pupil{{ID: "a"}, {ID: "b", Wheelchair: true, Attendant: true}},
		Buses:   []model.Bus{{ID: "B", Seats: 10, SeatsPerWheelchair: 2, CostPerDay: 100, CostPerKm: 1}},
	}
	plan := &model.Plan{Runs: []model.Run{
		{ID: "1", Bus: "B", Period: model.Morning, Km: 15, Line: east(0, 1, 3, 6, 10, 15), Visits: []model.Visit{
			{Place: "x", Vertex: 1, Board: []string{"a"}}, {Place: "y", Vertex: 2, Board: []string{"b"}},
			{Place: "S", Vertex: 3, Alight: []string{"a"}}, {Place: "T", Vertex: 4, Alight: []string{"b"}},
		}},
		{ID: "2", Bus: "B", Period: model.Afternoon, Km: 7, Line: east(0, 1, 7), Visits: []model.Visit{
			{Place: "S", Vertex: 1, Board: []string{"a"}}, {Place: "x", Vertex: 2, Alight: []string{"a"}},
		}},
	}}
	got := report.FiguresOf(district, plan, 3, 180)
	want := report.KmParts{ToFirstStop: 2, BetweenStops: 2, ToSchool: 3, BetweenSchools: 4, ToGarage: 5, FromSchool: 6}
	if got.KmParts != want || got.CostPerYear != 122*180 || got.SeatsFilledPercent != 25 || got.BrokenRules != 3 {
		t.Errorf("got %+v", got)
	}

	plan.Runs[0].Visits[1].Vertex, plan.Runs[1].Line = -1, nil
	got = report.FiguresOf(district, plan, 0, 0)
	if k := got.KmParts; k.ToFirstStop+k.BetweenStops+k.ToSchool+k.FromSchool+k.BetweenSchools+k.ToGarage != 22 || got.SchoolDays != 200 {
		t.Errorf("with a visit off its line and a run with no line: %+v", got)
	}
}

func TestLocksAreKept(t *testing.T) {
	plan := read(t, fixture(t))
	plan.Locks = model.Locks{Stops: []string{"x"}, Runs: []string{"R1"}, Buses: []string{"B#1"}}
	data, err := report.GeoJSON(plan, nil, "en")
	if err != nil || !reflect.DeepEqual(read(t, data), plan) {
		t.Errorf("error %v, or the plan has changed:\n%s", err, data)
	}
}
