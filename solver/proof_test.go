package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"
	"github.com/paulmach/orb/geojson"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// madeUpRoster has 10 approved stops on some classes of Bangor's streets, and 200 pupils who can walk to one or more.
func madeUpRoster(t *testing.T, seed uint64, classes string, radiusM, walkM float64) *solver.Session {
	t.Helper()
	streets := solver.File{Name: "streets.geojson", Data: shareddata.Read(t, "streets/bangor-maine.geojson")}
	all, err := geojson.UnmarshalFeatureCollection(streets.Data)
	if err != nil {
		t.Fatal(err)
	}
	school, random := orb.Point{-68.77698, 44.80012}, rand.New(rand.NewPCG(seed, 0))
	draw := func(classes string, count int, suits func(orb.Point) bool) (drawn []orb.Point) {
		for len(drawn) < count {
			street := all.Features[random.IntN(len(all.Features))]
			if line, is := street.Geometry.(orb.LineString); is && slices.Contains(strings.Fields(classes), street.Properties.MustString("highway", "")) {
				if p := line[random.IntN(len(line))]; suits(p) {
					drawn = append(drawn, orb.Point{p[0] + (random.Float64()-0.5)/1e4, p[1] + (random.Float64()-0.5)/1e4})
				}
			}
		}
		return drawn
	}
	stops := draw(classes, 10, func(p orb.Point) bool { return geo.Distance(p, school) < radiusM })
	homes := draw("residential", 500, func(p orb.Point) bool {
		return slices.ContainsFunc(stops, func(stop orb.Point) bool { return geo.Distance(p, stop) < 0.6*walkM })
	})
	with := func(homes []orb.Point) *solver.Session {
		s := newScene("periods", "morning,afternoon", "stops", "approved", "max_walk_m", fmt.Sprint(walkM))
		s.add("Point", school, props{"kind": "school", "id": "S", "start": "08:00", "end": "14:30"})
		for i, stop := range stops {
			s.add("Point", stop, props{"kind": "stop", "id": fmt.Sprint("T", i)})
		}
		for i, home := range homes {
			s.add("Point", home, props{"kind": "pupil", "id": fmt.Sprint(i), "school": "S"})
		}
		session := s.session(t)
		session.Add(streets)
		return session
	}
	unserved := searchBy(t, with(homes), "nearest", 1).Plan.Unserved
	var walkers []orb.Point
	for i, home := range homes {
		if !slices.ContainsFunc(unserved, func(u model.Unserved) bool { return u.Pupil == fmt.Sprint(i) }) {
			walkers = append(walkers, home)
		}
	}
	return with(walkers[:200])
}

func TestTwoHundredPupilsAtTenStopsAreProved(t *testing.T) {
	for name, session := range map[string]*solver.Session{
		"far apart":  madeUpRoster(t, 1, "residential", 3000, 600),
		"close":      madeUpRoster(t, 2, "residential", 1000, 800),
		"main roads": madeUpRoster(t, 3, "primary secondary", 2000, 800),
	} {
		// An iteration is under a millisecond.
		proved := searchBy(t, session, "exact", 30_000)
		if proof := proved.Proof; proved.Plan.Summary.Served != 200 || !proof.Optimal || proof.Claim[0].Code != "proof_runs_optimal" {
			t.Errorf("%s: %d are served, with the proof %+v", name, proved.Plan.Summary.Served, proof)
		}
		if hasty := searchBy(t, session, "exact", 1).Proof; hasty.Optimal || hasty.Bound <= 0 || hasty.Bound > proved.Proof.Bound {
			t.Errorf("%s: one iteration gives %+v, and the optimum is %v", name, hasty, proved.Proof.Bound)
		}
	}
}

func TestABusThatMustBeUsedGetsWork(t *testing.T) {
	town := func(mustUse string, settings ...string) *scene {
		s := specialSchool(append([]string{"periods", "morning,afternoon"}, settings...)...).buses("Big", 1, 9)
		return s.place("bus", "Van", 790, 795, props{"seats": 2, "count": 2, "cost_per_day": 900, "cost_per_km": 9, "must_use": mustUse})
	}
	usesVans := func(plan *model.Plan) bool {
		drives := func(bus string) bool {
			return slices.ContainsFunc(plan.Runs, func(run model.Run) bool { return run.Bus == bus })
		}
		return drives("Van#1") && drives("Van#2") && len(plan.Unserved) == 0
	}
	free, bound := town("no").planForAll(t), town("yes")
	expect(t, "buses if none must be used", free.Summary.Buses, 1)
	expect(t, "the verdict on that plan", strings.Join(bound.faultsOf(t, free), " "), "fault_bus_unused fault_bus_unused")
	expect(t, "fitting uses the vans", usesVans(bound.fitted(t, free.Plan).Plan), true)
	for _, s := range []*scene{bound, town("yes", "aim", "cheapest"), town("yes", "same_bus", "always")} {
		expect(t, "the search uses the vans", usesVans(s.planForAll(t).Plan), true)
	}
	methods, _ := bound.session(t).Methods()
	for _, method := range methods {
		if method.Refusal == nil {
			expect(t, method.Name+" uses the vans", usesVans(searchBy(t, bound.session(t), method.Name, 40).Plan), true)
		}
	}
	if proof := searchBy(t, bound.session(t), "exact", 1e6).Proof; proof.Optimal || proof.Bound < 1800 || proof.Claim[0].Code != "proof_open_must_use" {
		t.Errorf("with vans that the best runs leave idle, the proof is %+v", proof)
	}
	needed := specialSchool("ride_cost_per_hour", "0").buses("Dear", 1, 4, props{"cost_per_day": 900, "must_use": true})
	if result := searchBy(t, needed.session(t), "exact", 1e6); !result.Proof.Optimal || math.Abs(result.Proof.Bound-result.Cost) > 0.02 {
		t.Errorf("the plan costs %v, and the proof is %+v", result.Cost, result.Proof)
	}
	expect(t, "buses if it is out of service", specialSchool().buses("X", 1, 4, props{"must_use": true, "status": "out of service"}).planForAll(t).Summary.Buses, 2)
}

func instanceSession(text string) *solver.Session {
	var session solver.Session
	session.Add(solver.File{Name: "instance.txt", Data: []byte(text)})
	return &session
}

func TestBoardingTimesBreakTiesAndMeetTheLimit(t *testing.T) {
	// Two stops lie 5 from the school and 6 apart. Each has five pupils of its own, and twelve can reach both.
	pupils := strings.Repeat("-5 4 1\n5 4 1\n", 5) + strings.Repeat("0 4 6\n0 4 1\n0 4 1\n", 4)
	for head, want := range map[string]string{"2 22 9 30 3": "Longest 58.00\nCost 16\n", "2 22 9 20 3": "Longest 31.00\nCost 20\n", "2 22 9 30 3 57": "Longest 31.00\nCost 20\n"} {
		result := searchBy(t, instanceSession(head+"\n0 0\n-3 4\n3 4\n"+pupils), "exact", 1e6)
		if file, _ := result.Export("en"); !strings.HasSuffix(string(file.Data), want) || !result.Proof.Optimal {
			t.Errorf("%s: got %s with the proof %+v", head, file.Data, result.Proof)
		}
	}
	oneRoute := solver.File{Name: "one.sol", Data: []byte("Route #1: 1 2\nStops: " + strings.Repeat("1 2 ", 11))}
	if result, err := instanceSession("2 22 9 30 3 57\n0 0\n-3 4\n3 4\n" + pupils).Check(oneRoute); err != nil || len(result.Faults) != 1 || result.Faults[0].Code != "solution_too_long" {
		t.Errorf("got %+v and %v", result, err)
	}
}

func TestScatterSearchReadsItsStudysFilesAndTakesSizes(t *testing.T) {
	text, random := "30 10 999999\n0 50 50\n", rand.New(rand.NewPCG(1, 0))
	for range 30 {
		text += fmt.Sprintln(random.IntN(100), random.IntN(100), 1+random.IntN(4))
	}
	cost := func(method string) float64 { return searchBy(t, instanceSession(text), method, 1e6).Cost }
	expect(t, "the study's sizes are the default", cost("scatter:starts=30,best=5,diverse=5"), cost("scatter"))
	expect(t, "one start is worse", cost("scatter:starts=1,best=1,diverse=0") > cost("scatter"), true)
	for method, want := range map[string]string{"scatter:best=0": "method_bad_sizes", "scatter:b=3": "method_bad_sizes", "sweep:best=2": "method_has_no_options"} {
		_, err := instanceSession(text).Search(t.Context(), solver.Options{Method: method})
		expect(t, method, strings.Join(refusalCodes(err), " "), want)
	}
}
