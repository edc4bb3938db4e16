package solver_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"example.com/schoolrun/solver"
)

// Seven pupils need three runs of three seats. Only a run for those near the school is short
// enough to fit in its window.
func nearAndFar(windowMin string, buses int) *scene {
	s := newScene("school_window_min", windowMin, "periods", "morning,afternoon").grid(30, 1).school("S", 100, -5).buses("B", buses, 3)
	return s.row("near", 2, 300, 10).row("middle", 2, 4500, 10).row("far", 2, 5900, 10).row("next", 1, 500, 10)
}

func TestForCostAloneABusAddsAShortRunWithinTheWindowIfThatSavesABus(t *testing.T) {
	for _, workers := range []int{1, 2} {
		s := nearAndFar("20", 4)
		s.workers, s.settings["aim"] = workers, "cheapest"
		expect(t, fmt.Sprint("buses with workers: ", workers), s.planForAll(t).Summary.Buses, 2)
	}
	expect(t, "buses with no window", nearAndFar("0", 4).planForAll(t).Summary.Buses, 3)
}

func TestASecondRunSeatsThoseWhomAShortFleetWouldLeave(t *testing.T) {
	nearAndFar("20", 2).planForAll(t)
	expect(t, "served with no window", nearAndFar("0", 2).plan(t).Summary.Served, 6)
}

func TestAFleetWithNoSeatsStillCarriesItsWheelchairs(t *testing.T) {
	p := newScene().grid(3, 1).school("S", 100, -5).buses("B", 1, 0, props{"wheelchairs": 2}).
		row("chair", 2, 450, 10, props{"wheelchair": true}).planForAll(t)
	expect(t, "buses", p.Summary.Buses, 1)
}

func TestSmallFleetsGiveSoundPlansWithAnyWindowAndBudget(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := newScene("periods", "morning,afternoon", "school_window_min", fmt.Sprint(10*random.IntN(5)), "max_walk_m", fmt.Sprint(300*random.IntN(2))).
			grid(8, 2).school("S", 100, -5)
		for kind := range 1 + random.IntN(3) {
			s.buses(fmt.Sprint("B", kind), 1+random.IntN(3), random.IntN(6), props{"wheelchairs": 1})
		}
		pupils := 1 + random.IntN(20)
		for i := range pupils {
			s.pupil(fmt.Sprint("p", i), 1600*random.Float64(), float64(10+200*random.IntN(3)), props{"wheelchair": random.IntN(8) == 0})
		}
		result, err := s.session(t).Search(t.Context(), solver.Options{Iterations: 1 << random.IntN(12), Workers: 1 + random.IntN(3)})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if sum := result.Plan.Summary; len(result.Faults) > 0 || sum.Served+sum.Unserved != pupils {
			t.Fatalf("seed %d: %d pupils gave %+v, with the faults %+v", seed, pupils, sum, result.Faults)
		}
	}
}
