package streets

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/streets/locality"
)

func scenarioPaths(t testing.TB, scenario string) []string {
	place, _, _ := strings.Cut(scenario, ".")
	return []string{shareddata.Path(t, "streets/"+place+".geojson"), shareddata.Path(t, "scenarios/"+scenario+".geojson")}
}

func readScenario(t testing.TB, scenario string) *locality.District {
	var files []*intake.Parsed
	for _, path := range scenarioPaths(t, scenario) {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, intake.Parse(intake.File{Name: filepath.Base(path), Data: data}))
	}
	d, problems := intake.Combine(files, nil)
	if d == nil {
		t.Fatal(problems)
	}
	return d
}

// verifyLines runs the path rules of the independent verifier on the lines of its standard input.
const verifyLines = `
import json, sys
sys.path.insert(0, sys.argv[1])
from verify_plan import Verifier
verifier = Verifier(*sys.argv[2:])
for line in json.load(sys.stdin):
    verifier.check_path({"id": "", "km": 0, "line": [verifier.streets.metres([round(x, 7) for x in p]) for p in line]})
for fault in verifier.faults:
    if fault[0] != "km":
        print(fault)
`

func TestRealStreetsPassTheVerifier(t *testing.T) {
	scenarios := []string{"bangor-maine.stops", "north-bayreuth.shifts", "portland.district", "porto-alegre.door"}
	if os.Getenv("SCHOOLRUN_LONG") != "" {
		scenarios = append(scenarios, "milan.city")
	}
	for _, scenario := range scenarios {
		t.Run(scenario, func(t *testing.T) {
			d := readScenario(t, scenario)
			n := Build(d)
			lines, err := json.Marshal(append(sharpTurns(n), tour(t, n, d)))
			if err != nil {
				t.Fatal(err)
			}
			emptyPlan := filepath.Join(t.TempDir(), "plan.geojson")
			if err := os.WriteFile(emptyPlan, []byte(`{"features": [], "schoolrun": {"summary": {}}}`), 0o600); err != nil {
				t.Fatal(err)
			}
			tools := filepath.Dir(shareddata.Tool(t, "verify_plan.py"))
			python := exec.CommandContext(t.Context(), "python3", slices.Concat([]string{"-B", "-c", verifyLines, tools}, scenarioPaths(t, scenario), []string{emptyPlan})...)
			python.Stdin = bytes.NewReader(lines)
			if faults, err := python.CombinedOutput(); err != nil || len(faults) > 0 {
				t.Errorf("%v\n%s", err, faults)
			}
		})
	}
}

// sharpTurns draws every place where a bus may turn round.
func sharpTurns(n *Network) (lines []orb.LineString) {
	r := &n.roads
	for _, turn := range r.turns {
		back, on := r.leaving(n, turn.From^1), r.leaving(n, turn.To)
		if corner := n.flat[r.junctions[r.start(turn.To)].vertex]; r.usable[turn.From] && back.Cosine(on) > -turnRoundCosine {
			lines = append(lines, orb.LineString{n.plane.LonLat(corner.Plus(back)), n.plane.LonLat(corner), n.plane.LonLat(corner.Plus(on))})
		}
	}
	return lines
}

// tour checks that every place of the district can be served, and draws a drive through some of the homes.
func tour(t *testing.T, n *Network, d *locality.District) (line orb.LineString) {
	for _, school := range d.Schools {
		if _, ok := n.Yard(school.At); !ok {
			t.Errorf("no yard for school %s", school.ID)
		}
	}
	for _, bus := range d.Buses {
		if _, ok := n.Yard(bus.At); !ok {
			t.Errorf("no yard for bus %s", bus.ID)
		}
	}
	doors := doorsOf(t, n, d)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(doors), func(i, j int) { doors[i], doors[j] = doors[j], doors[i] })
	doors = doors[:20]
	table := n.Router(nil).Table(doors, doors)
	for i := 1; i < len(doors); i++ {
		leg, cell := drive(t, n.Router(nil), doors[i-1], doors[i]), (i-1)*len(doors)+i
		if leg.Metres != table.Metres[cell] || leg.Seconds != table.Seconds[cell] {
			t.Errorf("path of %d m, %d s; table has %d m, %d s", leg.Metres, leg.Seconds, table.Metres[cell], table.Seconds[cell])
		}
		line = append(line, leg.Line...)
	}
	return line
}

// doorsOf checks that each pupil has a door or a walk to a stop, and gives the doors.
func doorsOf(t *testing.T, n *Network, d *locality.District) (doors []Position) {
	walker := n.Walker(n.Candidates(n.Bound()))
	for i := range d.Pupils {
		pupil := &d.Pupils[i]
		if snapped, ok := n.Snap(pupil.Home, 59); ok {
			doors = append(doors, n.Positions(snapped.Spot)...)
		} else if len(walker.Reach(pupil.Home, d.Rules.WalkLimitM(pupil), pupil.Kerb)) == 0 {
			t.Errorf("no stop for pupil %s", pupil.ID)
		}
	}
	return doors
}
