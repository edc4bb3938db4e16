package solver_test

import (
	"strings"
	"testing"
)

func TestAKeptStopHasOneNameAndKeepsItsPupils(t *testing.T) {
	for _, walkM := range []string{"0", "150"} {
		s := newScene("max_walk_m", walkM).street(props{"name": "Oak Lane"}, 0, 0, 1000, 0, 2000, 0).street(props{"name": "Mill Road"}, 1000, 0, 1000, 300).
			school("S", 100, -5).buses("B", 1, 9).pupil("a", 1500, 10)
		before := s.planForAll(t)
		chosen, _ := before.boarding("a")
		if !strings.HasPrefix(chosen.Name, "Oak Lane, ") || !strings.HasSuffix(chosen.Name, " m east of Mill Road") {
			t.Errorf("the planner's stop is called %q", chosen.Name)
		}
		east, north := metres(chosen.At)
		d := s.place("stop", chosen.Place, east, north, props{"name": "Old Pump", "public_note": "Wait by the wall"}).desk(t)
		for how, after := range map[string]planned{"opened": d.open(before.Plan, false).planned(), "fitted": d.fit(before.Plan).planned(), "planned anew": s.planForAll(t)} {
			kept, _ := after.boarding("a")
			expect(t, how+" with a walk of "+walkM, kept.Place+" "+kept.Name, chosen.Place+" Old Pump")
		}
		for _, kind := range []string{"drivers", "families"} {
			_, sheet := ask[props](t, d.session, "handout", asJSON(props{"plan": before.Plan, "kind": kind, "language": "pt"}), nil)
			for _, part := range []string{"Old Pump", "Wait by the wall", "m a leste de Mill Road"} {
				expect(t, kind+" shows "+part, strings.Contains(string(sheet), part), true)
			}
		}
	}
}
