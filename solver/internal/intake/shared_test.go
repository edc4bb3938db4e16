package intake_test

import (
	"os"
	"path/filepath"
	"testing"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver/internal/intake"
)

func readFile(t testing.TB, path string) intake.File {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return intake.File{Name: filepath.Base(path), Data: data}
}

func parseShared(t *testing.T, name string) *intake.Parsed {
	t.Helper()
	return intake.Parse(readFile(t, shareddata.Path(t, name)))
}

func TestScenariosLoadWithoutProblems(t *testing.T) {
	for _, c := range []struct {
		streets, kind   string
		schools, pupils int
	}{
		{"bangor-maine", "stops", 1, 389},
		{"porto-alegre", "door", 1, 997},
		{"milan", "city", 60, 20400},
	} {
		streets := parseShared(t, "streets/"+c.streets+".geojson")
		places := parseShared(t, "scenarios/"+c.streets+"."+c.kind+".geojson")
		d, problems := intake.Combine([]*intake.Parsed{streets, places}, nil)
		if len(problems) > 0 || len(d.Schools) != c.schools || len(d.Pupils) != c.pupils || !streets.Summary.OpenStreetMap {
			t.Errorf("%s: %d schools, %d pupils, problems %v", c.streets, len(d.Schools), len(d.Pupils), problems)
		}
	}
}

func BenchmarkParseMilan(b *testing.B) {
	file := readFile(b, shareddata.Path(b, "streets/milan.geojson"))
	b.ReportAllocs()
	for b.Loop() {
		intake.Parse(file)
	}
}
