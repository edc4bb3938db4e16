package plan_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/school/plan"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/school/schooltest"
	"example.com/schoolrun/solver/model"
)

// callAtDoorOf serves a journey at the door of another, or of itself.
func callAtDoorOf(town *rules.Town, id, host rules.JourneyID) plan.Call {
	door, _ := town.Door(town.Journeys[host].Doorstep)
	return plan.ForcedCall(town, door.Spot, rules.None, []plan.Rider{{Journey: id}})
}

func TestARunIsTimedFromItsBell(t *testing.T) {
	town := schooltest.Town(schooltest.Grid(1, 9, schooltest.Pupil("a", 900, 10), schooltest.Pupil("b", 500, 10)))
	p := plan.New(town)
	in := &plan.Run{Calls: []plan.Call{callAtDoorOf(town, 0, 0), callAtDoorOf(town, 2, 2)}}
	home := &plan.Run{Calls: []plan.Call{callAtDoorOf(town, 3, 3), callAtDoorOf(town, 1, 1)}}
	p.Put(p.Days[0].Adding(home).Adding(in))
	runs := p.Model().Runs
	a, school, boarding := runs[0].Visits[0], runs[0].Visits[2], runs[1].Visits[0]
	got := fmt.Sprint(a.Depart-a.Arrive, " ", school.Arrive, " ", school.Depart, " ", school.Alight, " ", boarding.Arrive, " ", boarding.Depart)
	if want := "00:00:25 07:55:00 07:55:30 [a b] 14:00:00 14:00:30"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// anyPlan deals journeys to stops, runs and buses with no regard for the rules.
func anyPlan(seed uint64) *plan.Plan {
	random := rand.New(rand.NewPCG(seed, 0))
	d := schooltest.Grid(4, 2+random.IntN(4))
	d.Schools = append(d.Schools, model.School{ID: "T", At: schooltest.At(900, 405), Start: 8*3600 + 600, End: 14*3600 + 600})
	d.Rules.MaxWalkM, d.Rules.MaxRideMin, d.Rules.SchoolWindowMin = 300, float64(5+random.IntN(15)), 10*random.IntN(4)
	d.Rules.MaxPupilsPerStop, d.Rules.MinStopSpacingM = random.IntN(2), float64(300*random.IntN(2))
	for i := range 6 {
		pupil := schooltest.Pupil(fmt.Sprint("p", i), float64(200*random.IntN(4)+330+random.IntN(40)), float64(200*random.IntN(2)+10))
		if i > 0 && random.IntN(5) == 0 {
			pupil.Home = d.Pupils[i-1].Home
		}
		pupil.School, pupil.Wheelchair = []string{"S", "S", "S", "T"}[random.IntN(4)], random.IntN(20) == 0
		d.Pupils = append(d.Pupils, pupil)
	}
	p := plan.New(schooltest.Town(d))
	for id := range rules.JourneyID(len(p.Journeys)) {
		host, day := id, p.Days[random.IntN(len(p.Days))]
		if random.IntN(3) == 0 {
			host = rules.JourneyID(random.IntN(len(p.Journeys)))
		}
		at := callAtDoorOf(p.Town, id, host)
		index := slices.IndexFunc(day.Runs, func(r *plan.Run) bool { return r.Bells[0].Outbound == p.Journeys[id].Outbound })
		if index < 0 || random.IntN(4) == 0 {
			p.Put(day.Adding(&plan.Run{Calls: []plan.Call{at}}))
		} else {
			p.Put(plan.Slot{Day: day, Index: index}.With(day.Runs[index].With(0, at)))
		}
	}
	return p
}

func TestViolationsAgreeWithTheCheck(t *testing.T) {
	kinds := map[string]plan.Kind{
		"fault_too_few_seats": plan.Overload, "fault_too_many_wheelchairs": plan.Overload, "fault_ride_too_long": plan.LongRide,
		"fault_morning_bell": plan.Late, "fault_afternoon_bell": plan.Late, "fault_schools_mixed": plan.Mixed, "fault_walk_too_long": plan.Astray,
		"fault_siblings_split": plan.SiblingsApart, "fault_stop_crowded": plan.StopLimit, "fault_stops_too_close": plan.StopLimit,
	}
	seen := map[plan.Kind]bool{}
	for seed := range uint64(300) {
		p := anyPlan(seed)
		found, judged := map[plan.Kind]bool{}, map[plan.Kind]bool{}
		for _, v := range p.Violations() {
			found[v.Kind], seen[v.Kind] = true, true
		}
		for _, fault := range check.New(p.District, p.Network).Plan(p.Model()) {
			kind, known := kinds[fault.Code]
			if judged[kind] = true; !known {
				t.Fatalf("seed %d: %v", seed, fault)
			}
		}
		// A family that must leave its stop for one cause is not named again for a lesser.
		for kind := range judged {
			if kind > plan.Astray && (found[plan.Astray] || found[plan.SiblingsApart] || found[plan.StopLimit]) {
				found[kind] = true
			}
		}
		if !reflect.DeepEqual(found, judged) {
			t.Errorf("seed %d: the plan finds the kinds %v, and the check %v", seed, found, judged)
		}
	}
	if len(seen) != 7 {
		t.Errorf("only the kinds %v came up", seen)
	}
}

func TestAPlanComesBackFromItsModelAsItWas(t *testing.T) {
	for seed := range uint64(60) {
		p := anyPlan(seed)
		read, refusal := plan.Read(p.Town, p.Model())
		if refusal != nil {
			t.Fatal(refusal)
		}
		if read.Retime(nil); !reflect.DeepEqual(read.Model(), p.Model()) || len(read.Violations()) != len(p.Violations()) {
			t.Errorf("seed %d: the plan differs once read and retimed", seed)
		}
	}
}

func TestAForkLeavesItsPlanAlone(t *testing.T) {
	p := anyPlan(1)
	before, fork := fmt.Sprint(p.Model().Runs, p.Cost()), p.Fork()
	fork.Lift(0, 1, 2)
	if waiting := fork.Waiting(); !slices.Equal(waiting, []int32{0, 1}) || fork.Model().Unserved[1].Reason.Values["no_ride_to_school"] != 1 {
		t.Errorf("waiting %v, unserved %v", waiting, fork.Model().Unserved)
	}
	if fmt.Sprint(p.Fork().Model().Runs, p.Cost()) != before {
		t.Error("the plan changed with its fork")
	}
}
