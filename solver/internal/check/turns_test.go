package check_test

import (
	"testing"

	"example.com/schoolrun/solver/internal/streets/locality"
)

func TestTurnRulesAndBarriers(t *testing.T) {
	rule := func(only bool, path ...float64) func(*scene) {
		return func(s *scene) { s.TurnRules = []locality.TurnRule{{Path: line(path...), Only: only}} }
	}
	barrier := func(b locality.Barrier) func(*scene) { return func(s *scene) { s.Barriers = []locality.Barrier{b} } }
	acrossMain := func(s *scene) { s.pupil("bob").Home = at(900, -10); s.walk("bob", 900, 0, 800, 0, 600, 0) }
	judgeScenes(t, []sceneCase{
		{"a banned turn", "banned_turn", rule(false, 400, 0, 800, 0, 800, 200)},
		{"a ban on the way back", "", rule(false, 800, 200, 800, 0, 400, 0)},
		{"a ban through a link with a stop on it", "banned_turn", rule(false, 0, 0, 400, 0, 800, 0, 800, 200)},
		{"a ban that is left half way", "", rule(false, 0, 0, 400, 0, 800, 0, 1000, 0)},
		{"the only turn", "", rule(true, 400, 0, 800, 0, 800, 200)},
		{"not the only turn", "banned_turn", rule(true, 400, 0, 800, 0, 800, -200)},
		{"leaving the only way half way", "banned_turn", rule(true, 0, 0, 400, 0, 800, 0, 1000, 0)},
		{"the only turn leads into a closed street", "", func(s *scene) {
			rule(true, 0, 0, 400, 0, 400, -200)(s)
			s.street("Close").MaxHeightM = 2
		}},
		{"a bollard", "barrier", barrier(locality.Barrier{At: at(400, 400), StopsBuses: true})},
		{"a gate that buses may pass", "", barrier(locality.Barrier{At: at(400, 400), StopsWalkers: true})},
		{"turning at a bollard", "", func(s *scene) {
			s.detour(at(400, 0), 400, -200, 400, 0)
			s.addStreet("On", 400, -200, 500, -200)
			barrier(locality.Barrier{At: at(400, -200), StopsBuses: true})(s)
		}},
		{"walking through a fence", "walk_barrier", barrier(locality.Barrier{At: at(400, 0), StopsWalkers: true})},
		{"a crossing mapped as a point", "", func(s *scene) { acrossMain(s); s.Crossings = line(800, 0) }},
	})
}
