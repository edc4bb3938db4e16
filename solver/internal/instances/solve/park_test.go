package solve

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/instances/instance"
)

func parkOf(t *testing.T, schools, stops string) *instance.Instance {
	t.Helper()
	in, problems := instance.Read([]instance.File{
		{Name: "Schools.txt", Data: []byte("ID X Y AMEARLY AMLATE\n" + schools)},
		{Name: "Stops.txt", Data: []byte("ID X_COORD Y_COORD EP_ID STUDENT_COUNT\n" + stops)},
	}, instance.Options{})
	if len(problems) > 0 {
		t.Fatal(problems)
	}
	return in
}

// finishPark steps a crew until its lead is done.
func finishPark(t *testing.T, members []*Solver) *instance.Solution {
	t.Helper()
	inboxes := make([][][]byte, len(members))
	for turn := 0; ; turn++ {
		worker := turn % len(members)
		status, err := members[worker].Step(inboxes[worker])
		if err != nil {
			t.Fatal(err)
		}
		inboxes[worker] = nil
		for other := range inboxes {
			if other != worker && status.News != nil {
				inboxes[other] = append(inboxes[other], status.News)
			}
		}
		if worker == 0 && status.Done {
			return members[0].Solution()
		}
	}
}

func parkCrew(in *instance.Instance, workers int, live bool) (members []*Solver) {
	for worker := range workers {
		members = append(members, New(in, crew.Options{Budget: crew.Budget{Iterations: 4000}, Seed: 1, Worker: worker, Workers: workers, Live: live}))
	}
	return members
}

func busesOf(t *testing.T, in *instance.Instance, solution *instance.Solution) float64 {
	t.Helper()
	buses, faults := instance.Verify(in, solution)
	if len(faults) > 0 {
		t.Fatal(faults)
	}
	return buses
}

// One run could serve both stops of the later school, but only on a third bus: the two buses of
// the earlier school have time for one stop each. The last school has no stops.
func TestParkSplitsARunToFreeABus(t *testing.T) {
	in := parkOf(t, "A 0 0 0700 0730\nB 0 0 0715 0745\nC 0 0 0800 0830\n", "a1 900 0 A 60\na2 0 900 A 60\nb1 9000 0 B 5\nb2 -9000 0 B 5\n")
	if buses := busesOf(t, in, finishPark(t, parkCrew(in, 1, false))); buses != 2 {
		t.Errorf("%v buses, want 2", buses)
	}
}

func TestParkIsRepeatableAndCanBeStoppedOrExtended(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	var schools, stops string
	for school := range 6 {
		schools += fmt.Sprintf("S%d %d %d %02d%02d 1100\n", school, random.IntN(30000), random.IntN(30000), 7+school/2, random.IntN(60))
	}
	for stop := range 80 {
		stops += fmt.Sprintf("%d %.2f %.2f S%d %d\n", stop, 30000*random.Float64(), 30000*random.Float64(), random.IntN(6), 1+random.IntN(30))
	}
	in := parkOf(t, schools, stops)

	members := parkCrew(in, 2, false)
	first := finishPark(t, members)
	if !reflect.DeepEqual(first, finishPark(t, parkCrew(in, 2, true))) {
		t.Error("two searches differ")
	}
	for _, member := range members {
		member.Extend(crew.Budget{Iterations: 1000})
	}
	if busesOf(t, in, finishPark(t, members)) > busesOf(t, in, first) {
		t.Error("more time gave more buses")
	}
	stopped := parkCrew(in, 1, false)
	stopped[0].Stop()
	if busesOf(t, in, finishPark(t, stopped)) < busesOf(t, in, first) {
		t.Error("no search beat a search")
	}
}
