package intake_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver/internal/input/intake"
)

func readFile(t testing.TB, path string) intake.File {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return intake.File{Name: filepath.Base(path), Data: data}
}

func parseShared(t testing.TB, name string) *intake.Parsed {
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
		{"north-bayreuth", "shifts", 2, 100},
	} {
		streets := parseShared(t, "streets/"+c.streets+".geojson")
		places := parseShared(t, "scenarios/"+c.streets+"."+c.kind+".geojson")
		d, problems := intake.Combine([]*intake.Parsed{streets, places}, nil)
		// Milan has streets that close by the hour, and one whose condition is misspelt.
		want := map[string]string{"milan": "street_condition_unclear streets_closed_at_times"}[c.streets]
		var codes []string
		for _, problem := range problems {
			codes = append(codes, problem.Code)
		}
		if strings.Join(codes, " ") != want || len(d.Schools) != c.schools || len(d.Pupils) != c.pupils || !streets.Summary.OpenStreetMap {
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

func BenchmarkCombineMilanWithAnEdit(b *testing.B) {
	files := []*intake.Parsed{parseShared(b, "streets/milan.geojson"), parseShared(b, "scenarios/milan.city.geojson")}
	d, _ := intake.Combine(files, nil)
	for b.Loop() {
		intake.Combine(files, nil, set("pupil", d.Pupils[0].ID, "walk", "0"))
	}
}

// None of the conformance files has a school, so each must be refused; the good ones only for what they lack.
func TestConformanceFilesAreAnswered(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(shareddata.Path(t, "geojson-conformance"), "*", "*.geojson"))
	if len(paths) == 0 {
		t.Fatal("no files")
	}
	for _, path := range paths {
		_, problems := load(t, nil, string(readFile(t, path).Data))
		if len(problems) == 0 || !problems[0].Fatal {
			t.Errorf("%s was accepted", path)
			continue
		}
		for _, p := range problems {
			isLack := strings.HasPrefix(p.Code, "no_") || strings.HasPrefix(p.Code, "features_")
			if filepath.Base(filepath.Dir(path)) == "good" && !isLack {
				t.Errorf("%s is sound, but got %s", path, p.Code)
			}
		}
	}
}

// The verifier's own reading of each way, one line each: may be driven forward, backward; must be.
// It overlooks two-way roads that are one-way for buses alone, which we obey. It reads neither conditions
// nor access by direction, so it has no verdict on ways with those.
const verifierScript = `
import json, sys
sys.dont_write_bytecode = True
sys.path.insert(0, sys.argv[1])
from streets import NO_VEHICLES, Streets
MODES = ("access", "vehicle", "motor_vehicle", "motorcar", "psv", "bus")
reader = Streets.__new__(Streets)
for way in json.load(open(sys.argv[2], encoding="utf-8"))["features"]:
    reader.segments, reader.grid = [], {(0, 0): []}
    reader._add(way["properties"], [(0, 0), (1, 0)])
    s, road = reader.segments[-1], way["properties"]["highway"] not in NO_VEHICLES
    is_open = s.open_road and "oneway:bus" not in way["properties"]
    if any(key.endswith(":conditional") and not key.startswith("max") or key.split(":")[0] in MODES and key.endswith("ward") for key in way["properties"]):
        print("110")
        continue
    print("%d%d%d" % (road and s.forward, road and s.backward, is_open))
`

func TestDrivingAgreesWithTheVerifier(t *testing.T) {
	tools := filepath.Dir(shareddata.Tool(t, "streets.py"))
	for _, town := range []string{"north-bayreuth", "portland", "porto-alegre", "milan", "bangor-maine"} {
		path := shareddata.Path(t, "streets/"+town+".geojson")
		output, err := exec.CommandContext(t.Context(), "python3", "-c", verifierScript, tools, path).Output()
		if err != nil {
			t.Fatal(err)
		}
		d, _ := load(t, nil, string(readFile(t, path).Data))
		verdicts := strings.Fields(string(output))
		if len(verdicts) != len(d.Streets) {
			t.Fatalf("%s: %d ways, %d streets", town, len(verdicts), len(d.Streets))
		}
		for i, s := range d.Streets {
			forward, backward, open := verdicts[i][0] == '1', verdicts[i][1] == '1', verdicts[i][2] == '1'
			if s.Forward && !forward || s.Backward && !backward || open && (s.Forward != forward || s.Backward != backward) {
				t.Errorf("%s, way %d: the verifier says %s of %+v", town, i+1, verdicts[i], s)
			}
		}
	}
}
