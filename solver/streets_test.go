package solver_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

type streetInspection struct {
	Streets struct {
		Km       float64
		OnewayKm float64 `json:"oneway_km"`
	}
	Problems []model.Problem
}

func (i streetInspection) count(code string) (n int) {
	for _, problem := range i.Problems {
		if problem.Code == code {
			n++
		}
	}
	return n
}

func soundPlan(t *testing.T, session *solver.Session) *solver.Result {
	t.Helper()
	result, err := session.Search(t.Context(), solver.Options{Iterations: 200, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Faults) > 0 {
		t.Fatalf("the plan has faults: %+v", result.Faults)
	}
	return result
}

func faultCodes(t *testing.T, session *solver.Session, result *solver.Result) (codes []string) {
	t.Helper()
	file, err := result.Export("en")
	if err != nil {
		t.Fatal(err)
	}
	checked, err := session.Check(file)
	if err != nil {
		t.Fatal(err)
	}
	for _, fault := range checked.Faults {
		codes = append(codes, fault.Code)
	}
	return slices.Compact(codes)
}

// osmGrid writes streets 200 m apart. Node 1xy is at a corner, and way 1xy or 2xy leads east or north from it.
func osmGrid(size int, relations string) solver.File {
	var text strings.Builder
	way := func(id, from, to int) {
		fmt.Fprintf(&text, `<way id="%d"><nd ref="%d"/><nd ref="%d"/><tag k="highway" v="residential"/></way>`, id, from, to)
	}
	for x := range size + 1 {
		for y := range size + 1 {
			id, p := 100+10*x+y, at(float64(200*x), float64(200*y))
			fmt.Fprintf(&text, `<node id="%d" lon="%.7f" lat="%.7f"/>`, id, p.Lon(), p.Lat())
			if x < size {
				way(id, id, id+10)
			}
			if y < size {
				way(id+100, id, id+1)
			}
		}
	}
	return solver.File{Name: "streets.osm", Data: []byte(`<osm version="0.6">` + text.String() + relations + `</osm>`)}
}

func TestTurnRulesOfAStreetFileAreObeyedAndJudged(t *testing.T) {
	const relation = `<relation id="1"><member type="way" ref="101" role="from"/><member type=%q ref="111" role="via"/>
<member type="way" ref=%q role="to"/><tag k="type" v="restriction"/><tag k="restriction" v=%q/></relation>`
	places := newScene().school("S", 500, 195).pupil("ann", 150, 195, props{"kerb": true}).buses("B", 1, 10)
	session := places.session(t)
	session.Add(osmGrid(3, ""))
	straightOn := soundPlan(t, session)
	for _, rule := range []string{fmt.Sprintf(relation, "node", "210", "only_right_turn"), fmt.Sprintf(relation, "way", "121", "no_straight_on")} {
		session.Add(osmGrid(3, rule))
		if plan := soundPlan(t, session).Plan; plan.Summary.Km <= straightOn.Plan.Summary.Km || len(plan.Unserved) > 0 {
			t.Errorf("%s: got %+v", rule, plan.Summary)
		}
		expect(t, "the plan made without the rule", fmt.Sprint(faultCodes(t, session, straightOn)), "[fault_banned_turn]")
	}
}

func TestGapsAreJoinedAndListedButNotABridge(t *testing.T) {
	s := newScene().street(nil, 0, 0, 1000, 0).street(props{"name": "Gap"}, 200, 300, 200, 0.3).street(nil, 400, 0, 400, 300).
		street(props{"name": "Over", "bridge": "yes"}, 600, -300, 600, 300).
		school("S", 900, -5).buses("B", 1, 10).pupil("ann", 210, 250).pupil("bob", 410, 250)
	s.planForAll(t)
	session := s.session(t)
	seen, _ := ask[streetInspection](t, session, "inspect", "", nil)
	expect(t, "warnings of joins", seen.count("street_gap_joined"), 1)
	expect(t, "islands", seen.count("street_islands"), 1)
	health, _ := ask[struct {
		Joins    []locality.Join
		Islands  []struct{ Names []string }
		UsableKm float64 `json:"usable_km"`
	}](t, session, "street_health", "", nil)
	expect(t, "health", fmt.Sprintf("%v %v %v %.1f", health.Joins[0].Names[0], health.Joins[0].GapM, health.Islands, health.UsableKm), "Gap 0.3 [{[Over]}] 1.6")
}

func TestAClosedStreetIsShownAvoidedAndJudged(t *testing.T) {
	s := newScene().grid(3, 1).school("S", 500, -5).buses("B", 1, 10).pupil("ann", 100, -5)
	session := s.session(t)
	before := soundPlan(t, session)
	type card struct {
		Block struct {
			At        orb.Point
			Direction string
		}
	}
	request, _ := json.Marshal(props{"at": at(300, 5)})
	shown, _ := ask[card](t, session, "street_at", string(request), nil)
	session.Configure(solver.Config{Settings: s.settings, Edits: []model.Edit{{Kind: model.KindStreet, Action: model.ActionClose, Points: []orb.Point{shown.Block.At}}}})
	shown, _ = ask[card](t, session, "street_at", string(request), nil)
	expect(t, "direction", shown.Block.Direction, "closed")
	expect(t, "the old plan", fmt.Sprint(faultCodes(t, session, before)), "[fault_closed_street]")
	expect(t, "unserved", len(soundPlan(t, session).Plan.Unserved), 0)
	const walkableAndEdited = 4 | 32
	header, arrays := ask[struct{ Lines int }](t, session, "streets", "", nil)
	expect(t, "on the map", slices.Contains(arrays[len(arrays)-header.Lines:], walkableAndEdited), true)
}

func sharedSession(t *testing.T, names ...string) *solver.Session {
	t.Helper()
	var session solver.Session
	for _, name := range names {
		data, err := os.ReadFile(shareddata.Path(t, name))
		if err != nil {
			t.Fatal(err)
		}
		session.Add(solver.File{Name: name, Data: data})
	}
	return &session
}

func TestPBFFilesMatchTheirGeoJSONTwins(t *testing.T) {
	for _, town := range []string{"bangor-maine", "porto-alegre"} {
		packed, _ := ask[streetInspection](t, sharedSession(t, "streets/"+town+".osm.pbf"), "inspect", "", nil)
		twin, _ := ask[streetInspection](t, sharedSession(t, "streets/"+town+".geojson"), "inspect", "", nil)
		if math.Abs(packed.Streets.Km-twin.Streets.Km) > 0.01*twin.Streets.Km || math.Abs(packed.Streets.OnewayKm-twin.Streets.OnewayKm) > 0.01*twin.Streets.OnewayKm {
			t.Errorf("%s: got %+v, want %+v", town, packed.Streets, twin.Streets)
		}
	}
}

// The edits are made where the buses drove, so that each of them matters.
func TestPlansOnARealTownObeyManyEdits(t *testing.T) {
	session := sharedSession(t, "streets/bangor-maine.osm.pbf", "scenarios/bangor-maine.stops.geojson")
	first, random := soundPlan(t, session), rand.New(rand.NewPCG(1, 1))
	expect(t, "unserved", len(first.Plan.Unserved), 0)
	var edits []model.Edit
	for i := range 300 {
		line := first.Plan.Runs[random.IntN(len(first.Plan.Runs))].Line
		k := 1 + random.IntN(len(line)-2)
		edit := model.Edit{Kind: model.KindStreet, Action: model.ActionBanTurn, Points: []orb.Point{line[k-1 : k+1].Bound().Center(), line[k : k+2].Bound().Center()}}
		if i%30 == 0 {
			edit.Action, edit.Points = model.ActionClose, edit.Points[:1]
		}
		edits = append(edits, edit)
	}
	session.Configure(solver.Config{Edits: edits})
	if codes := faultCodes(t, session, first); !slices.Contains(codes, "fault_banned_turn") {
		t.Errorf("the old plan has only %v", codes)
	}
	soundPlan(t, session)
}
