package blocks

import (
	"testing"

	"pgregory.net/rapid"

	"example.com/schoolrun/solver/internal/check"
)

func TestOutOfKilterAgreesWithTheAuctionAndBoostKnowsItsGap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		timetable, rules := drawCase(t, 40)
		linkSome(t, timetable)
		best, _ := Plan(timetable, rules)
		for _, method := range []string{OutOfKilter, Boost} {
			schedule, fewest, proof := PlanBy(method, timetable, rules)
			if faults := check.Blocks(timetable, rules, schedule); faults != nil || fewest != best.Totals.Buses {
				t.Fatal(method, faults, fewest)
			}
			if method == OutOfKilter && !proof.Optimal || proof.GapPercent < 0 || proof.Optimal != (proof.GapPercent == 0) {
				t.Fatalf("%s: %+v", method, proof)
			}
			got, want := schedule.Totals, best.Totals
			if len(rules.Preferred) == 0 && got.Buses == fewest && (proof.Objective != got.Cost || proof.Bound != want.Cost) || proof.Optimal && got.Buses != fewest {
				t.Fatalf("%s: %+v, for %+v against %+v", method, proof, got, want)
			}
		}
	})
}

func TestBoostKeepsToAGivenFleet(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		timetable, rules := drawCase(t, 25)
		linkSome(t, timetable)
		rules.Buses = rapid.IntRange(2, 30).Draw(t, "buses")
		schedule, _, proof := PlanBy(Boost, timetable, rules)
		if faults := check.Blocks(timetable, rules, schedule); faults != nil {
			t.Fatal(faults)
		}
		if schedule.Moves != nil && (proof.Optimal || rules.Buses >= len(timetable.Trips)) {
			t.Fatalf("%d buses, and the moves %v with %+v", rules.Buses, schedule.Moves, proof)
		}
	})
}
