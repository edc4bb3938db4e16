package check_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/internal/output/report"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

func sharedFile(t testing.TB, name string) []byte {
	t.Helper()
	return shareddata.Read(t, name+".geojson")
}

func scenario(t testing.TB, name string) *locality.District {
	t.Helper()
	town, _, _ := strings.Cut(name, ".")
	var files []*intake.Parsed
	for _, file := range []string{"streets/" + town, "scenarios/" + name} {
		files = append(files, intake.Parse(intake.File{Name: file + ".geojson", Data: sharedFile(t, file)}))
	}
	district, problems := intake.Combine(files, nil)
	if slices.ContainsFunc(problems, func(p model.Problem) bool { return p.Fatal }) {
		t.Fatal(problems)
	}
	return district
}

func TestAnotherProgramsPlan(t *testing.T) {
	district := scenario(t, "bangor-maine.stops")
	plan, problems := report.ReadPlan("example", sharedFile(t, "scenarios/bangor-maine.stops.example-plan"), nil)
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	judge := check.New(district, streets.Build(district))
	// One bus turns round between the carriageways of Godfrey Boulevard, which are 9 m apart.
	if faults := judge.Plan(plan); len(faults) != 1 || faults[0].Code != "fault_no_room_to_turn" || faults[0].Values["at"] != "44.81743, -68.81111" {
		t.Errorf("got %v", faults)
	}
	if warnings := judge.SpeedWarnings(plan); len(warnings) > 0 {
		t.Errorf("got %v", warnings)
	}
	district.Rules.MaxRideMin = 10
	if got := codes(t, judge.Plan(plan)); got != "no_room_to_turn ride_too_long" {
		t.Errorf("with a short limit: got %q", got)
	}
}

// tours sends the router from school through the homes, ten to a run, with no pupils and no timetable.
func tours(t testing.TB, district *locality.District, network *streets.Network, homes int) *model.Plan {
	t.Helper()
	plan := &model.Plan{}
	yard, _ := network.Yard(district.Schools[0].At)
	for pupils := range slices.Chunk(district.Pupils[:min(homes, len(district.Pupils))], 10) {
		id := fmt.Sprint(len(plan.Runs))
		run, from := model.Run{ID: id, Bus: id, Line: orb.LineString{network.Point(yard.Spot)}}, yard
		for i := range pupils {
			snapped, _ := network.Snap(pupils[i].Home, 1000)
			kerbs := network.Positions(snapped.Spot)
			to := kerbs[i%len(kerbs)]
			leg, found := network.Router(nil).Path(from, to)
			if !found {
				t.Fatalf("no way to %s", pupils[i].ID)
			}
			run.Line, from = append(run.Line, leg.Line[1:]...), to
			run.Km, run.End = run.Km+float64(leg.Metres)/1000, run.End+model.Clock(leg.Seconds+60)
			run.Visits = append(run.Visits, model.Visit{
				Place: "door", At: network.Point(to.Spot), Vertex: len(run.Line) - 1, Arrive: run.End - 60, Depart: run.End,
			})
		}
		plan.Runs = append(plan.Runs, run)
	}
	plan.Summary = totals.Summarise(district, plan)
	return plan
}

func throughFile(t testing.TB, plan *model.Plan) *model.Plan {
	t.Helper()
	for i := range plan.Runs {
		plan.Runs[i].Period = model.Morning
	}
	data, err := report.GeoJSON(plan, nil, "en")
	plan, problems := report.ReadPlan("plan", data, nil)
	if err != nil || len(problems) > 0 {
		t.Fatal(err, problems)
	}
	return plan
}

func only(faults []model.Fault, wanted func(code string) bool) []model.Fault {
	return slices.DeleteFunc(faults, func(f model.Fault) bool { return !wanted(f.Code) })
}

var realScenarios = []string{"north-bayreuth.shifts", "portland.district", "porto-alegre.door"}

func TestTheRoutersDrivesAreLegal(t *testing.T) {
	ofDriving := func(code string) bool { return code != "fault_unknown_bus" && !strings.HasSuffix(code, "_ride") }
	for _, name := range realScenarios {
		t.Run(name, func(t *testing.T) {
			district := scenario(t, name)
			network := streets.Build(district)
			judge, plan := check.New(district, network), tours(t, district, network, 1000)
			if faults := only(append(judge.Plan(plan), judge.Plan(throughFile(t, plan))...), ofDriving); len(faults) > 0 {
				t.Errorf("%d faults, first %v", len(faults), faults[0])
			}
			for i := range plan.Runs {
				plan.Runs[i].Visits = nil
				slices.Reverse(plan.Runs[i].Line)
			}
			if got := codes(t, only(judge.Plan(plan), ofDriving)); !strings.Contains(got, "wrong_way") {
				t.Errorf("driven backwards: got %q", got)
			}
		})
	}
}

// strolls gives each pupil a run of their own, past one of the stops that they can walk to.
func strolls(t testing.TB, district *locality.District, network *streets.Network) *model.Plan {
	t.Helper()
	plan, random := &model.Plan{}, rand.New(rand.NewPCG(1, 2))
	stops := network.Candidates(network.Bound())
	walker := network.Walker(stops)
	for _, pupil := range district.Pupils {
		limitM := district.Rules.WalkLimitM(&pupil)
		reaches := walker.Reach(pupil.Home, limitM, pupil.Kerb)
		if len(reaches) == 0 {
			continue
		}
		reach := reaches[random.IntN(len(reaches))]
		stop := streets.Position{Spot: stops[reach.Stop], Heading: reach.Kerb}
		if reach.Kerb == streets.Either {
			stop = network.Positions(stop.Spot)[0]
		}
		next := streets.Position{Spot: stops[(reach.Stop+1)%len(stops)], Heading: streets.Either}
		in, _ := network.Router(nil).Path(next, stop)
		out, driven := network.Router(nil).Path(stop, next)
		line, metres, walked := network.WalkPath(pupil.Home, stop, limitM, pupil.Kerb)
		if !driven || !walked {
			t.Fatalf("pupil %s cannot use the stop", pupil.ID)
		}
		plan.Walks = append(plan.Walks, model.Walk{Pupil: pupil.ID, Place: "stop", Metres: metres, Line: line})
		plan.Runs = append(plan.Runs, model.Run{ID: pupil.ID, Bus: pupil.ID, Line: slices.Concat(in.Line, out.Line), Visits: []model.Visit{
			{Place: "stop", At: out.Line[0], Vertex: len(in.Line), Board: []string{pupil.ID}},
			{Place: pupil.School, At: out.Line[len(out.Line)-1], Vertex: len(in.Line) + len(out.Line) - 1, Alight: []string{pupil.ID}},
		}})
	}
	return plan
}

func TestThePlannersWalksAreSafe(t *testing.T) {
	ofWalking := func(code string) bool { return strings.HasPrefix(code, "fault_walk") || code == "fault_wrong_kerb" }
	for _, name := range realScenarios {
		t.Run(name, func(t *testing.T) {
			district := scenario(t, name)
			district.Pupils = district.Pupils[:min(len(district.Pupils), 400)]
			for i := range district.Pupils {
				district.Pupils[i].WalkM, district.Pupils[i].Kerb = new(600.0), i%3 == 0
			}
			district.Rules.MajorRoads = []string{"trunk", "primary", "secondary"}
			fence := orb.MultiLineString{{district.Pupils[0].Home, district.Schools[0].At}}
			fence[0][0][0] += 1e-4
			careless := *district
			district.Hazards = append(district.Hazards, model.Hazard{ID: "fence", Lines: fence})
			network := streets.Build(district)
			judge, plan := check.New(district, network), strolls(t, district, network)
			if faults := only(append(judge.Plan(plan), judge.Plan(throughFile(t, plan))...), ofWalking); len(faults) > 0 {
				t.Errorf("%d faults in %d walks: %v", len(faults), len(plan.Walks), faults[:min(len(faults), 8)])
			}
			careless.Rules.MajorRoads = nil
			got := codes(t, only(judge.Plan(strolls(t, &careless, streets.Build(&careless))), ofWalking))
			if !strings.Contains(got, "walk_crosses_major") || !strings.Contains(got, "walk_hazard") {
				t.Errorf("walks planned without major roads or the fence: got %q", got)
			}
		})
	}
}
