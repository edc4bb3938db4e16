package solver_test

import (
	"fmt"
	"testing"
)

// Seven pupils need three runs of three seats. Only a run for those near the school is short
// enough to fit in its window.
func nearAndFar(windowMin string, buses int) *scene {
	s := newScene("school_window_min", windowMin, "periods", "morning,afternoon").grid(30, 1).school("S", 100, -5).buses("B", buses, 3)
	return s.row("near", 2, 300, 10).row("middle", 2, 4500, 10).row("far", 2, 5900, 10).row("next", 1, 500, 10)
}

func TestABusAddsAShortRunWithinTheWindowIfThatSavesABus(t *testing.T) {
	for _, workers := range []int{1, 2} {
		s := nearAndFar("20", 4)
		s.workers = workers
		expect(t, fmt.Sprint("buses with workers: ", workers), s.planForAll(t).Summary.Buses, 2)
	}
	expect(t, "buses with no window", nearAndFar("0", 4).planForAll(t).Summary.Buses, 3)
}

func TestASecondRunSeatsThoseWhomAShortFleetWouldLeave(t *testing.T) {
	nearAndFar("20", 2).planForAll(t)
	expect(t, "served with no window", nearAndFar("0", 2).plan(t).Summary.Served, 6)
}
