package demo_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/input/demo"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func district(t *testing.T) *locality.District {
	t.Helper()
	var files []*intake.Parsed
	for _, file := range demo.Files() {
		files = append(files, intake.Parse(file))
	}
	d, problems := intake.Combine(files, nil)
	if len(problems) > 0 || files[0].Summary.OpenStreetMap {
		t.Fatalf("problems %v, summary %+v", problems, files[0].Summary)
	}
	return d
}

func TestTownIsTheSameEveryTime(t *testing.T) {
	first, second := demo.Files(), demo.Files()
	if !reflect.DeepEqual(first, second) {
		t.Error("two calls gave different files")
	}
}

// A plan that was made before the office's files came must still hold after.
func TestTheOfficeAddsToTheSamePlaces(t *testing.T) {
	plain, office := district(t), demo.OfficeFiles()
	full, problems := intake.Combine([]*intake.Parsed{intake.Parse(demo.Files()[0]), intake.Parse(office[0]), intake.Parse(office[1])}, nil)
	if len(problems) > 0 || len(full.Grades) != 12 || len(full.Pupils) != len(plain.Pupils)+2 || len(full.Buses) != len(plain.Buses) {
		t.Fatalf("problems %v, grades %v, %d records, %d buses", problems, full.Grades, len(full.Pupils), len(full.Buses))
	}
	planned := func(p model.Pupil) []any {
		return []any{p.ID, p.Name, p.School, p.Home, p.Wheelchair, p.Kerb, p.WalkM, p.BoardingS}
	}
	for i, p := range full.Register() {
		if got, want := planned(p), planned(plain.Pupils[i]); !reflect.DeepEqual(got, want) {
			t.Errorf("%v is %v without the office's files", got, want)
		}
	}
}

func TestTownHasItsLandmarks(t *testing.T) {
	d := district(t)
	count := map[string]int{}
	for _, s := range d.Streets {
		for what, is := range map[string]bool{
			"bridge": s.Bridge, "crossing": s.Crossing, "one-way": s.Forward != s.Backward,
			"footpath": !s.Forward && !s.Crossing, "nameless": s.Forward && s.Name == "",
		} {
			if is {
				count[what]++
			}
		}
		for _, p := range s.Line {
			if !s.Bridge && planar.MultiPolygonContains(d.Hazards[0].Areas, p) {
				t.Errorf("%s runs into the river at %v", s.Name, p)
			}
		}
	}
	if count["bridge"] != 3 || count["crossing"] < 5 || count["one-way"] < 20 || count["footpath"] < 5 || count["nameless"] > 0 {
		t.Errorf("streets: %v", count)
	}
	if len(d.Schools) != 3 || len(d.Pupils) != 400 || !d.Hazards[0].Water {
		t.Errorf("%d schools and %d pupils, water %v", len(d.Schools), len(d.Pupils), d.Hazards[0].Water)
	}
}

func TestEveryStreetCanBeReachedAndLeft(t *testing.T) {
	d := district(t)
	for _, reversed := range []bool{false, true} {
		exits := map[orb.Point][]orb.Point{}
		for _, s := range d.Streets {
			for i := 1; i < len(s.Line) && s.Forward; i++ {
				from, to := s.Line[i-1], s.Line[i]
				if reversed {
					from, to = to, from
				}
				exits[from] = append(exits[from], to)
				if s.Backward {
					exits[to] = append(exits[to], from)
				} else {
					exits[to] = append(exits[to], to)
				}
			}
		}
		for stack := []orb.Point{d.Streets[0].Line[0]}; len(stack) > 0; {
			at := stack[len(stack)-1]
			stack = append(stack[:len(stack)-1], exits[at]...)
			delete(exits, at)
		}
		if len(exits) > 0 {
			t.Errorf("%d vertices are cut off (against the traffic: %v)", len(exits), reversed)
		}
	}
}

func TestStreetsCrossOnlyAtSharedVertices(t *testing.T) {
	side := func(a, b, p orb.Point) float64 { return (b[0]-a[0])*(p[1]-a[1]) - (b[1]-a[1])*(p[0]-a[0]) }
	var segments [][2]orb.Point
	for _, s := range district(t).Streets {
		for i := 1; i < len(s.Line); i++ {
			segments = append(segments, [2]orb.Point{s.Line[i-1], s.Line[i]})
		}
	}
	for i, a := range segments {
		for _, b := range segments[:i] {
			shareVertex := func() bool { return a[0] == b[0] || a[0] == b[1] || a[1] == b[0] || a[1] == b[1] }
			if side(a[0], a[1], b[0])*side(a[0], a[1], b[1]) < 0 && side(b[0], b[1], a[0])*side(b[0], b[1], a[1]) < 0 && !shareVertex() {
				t.Errorf("streets cross near %v", a[0])
			}
		}
	}
}

func TestHomesAreBesideAStreet(t *testing.T) {
	d := district(t)
	for _, pupil := range d.Pupils {
		yard, beside := geo.NewBoundAroundPoint(pupil.Home, 28), false
		for _, s := range d.Streets {
			for _, p := range s.Line {
				beside = beside || s.Forward && yard.Contains(p)
			}
		}
		if !beside {
			t.Errorf("%s is more than 40 m from a street", pupil.ID)
		}
	}
}

func TestABusCanTakeEveryPupilToSchool(t *testing.T) {
	d := district(t)
	network := streets.Build(d)
	var yards, doors []streets.Position
	for _, at := range []orb.Point{d.Schools[0].At, d.Schools[1].At, d.Schools[2].At, d.Buses[0].At, d.Buses[len(d.Buses)-1].At} {
		yard, found := network.Yard(at)
		if !found {
			t.Fatalf("no bus can stand at %v", at)
		}
		yards = append(yards, yard)
	}
	for _, pupil := range d.Pupils {
		door, found := network.Snap(pupil.Home, 40)
		if !found || door.Moved || pupil.Kerb && len(network.Positions(door.Spot)) < 2 {
			t.Fatalf("%s cannot be met at the door: %+v", pupil.ID, door)
		}
		doors = append(doors, network.Positions(door.Spot)...)
	}
	router := network.Router(nil)
	for _, table := range []streets.Table{router.Table(doors, yards), router.Table(yards, doors)} {
		if longest := slices.Max(table.Seconds); longest > 30*60 {
			t.Errorf("a drive takes %d s", longest)
		}
	}
}
