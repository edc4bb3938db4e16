package solver_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// busyWard has 6 km of streets, with 2 t to the km, and a dump.
func busyWard() ward {
	return gridWard(6, nil).zone("all", tagged{"load_kg_per_km": 2000}, -90, -90, 900, 900).place("dump", "tip", tagged{"unload_min": 5}, 450, 505)
}

func (w ward) withTrucks(id string, count, kg int) ward {
	return w.place("truck", id, tagged{"count": count, "capacity_kg": kg}, 50, -5)
}

func trucksByTask(plan *model.CollectionPlan) map[string]string {
	trucks := map[string]string{}
	for _, round := range plan.Rounds {
		for _, s := range stretchesOf(&model.CollectionPlan{Rounds: []model.Round{round}}, "") {
			trucks[s.Task] = round.Truck
		}
	}
	delete(trucks, "")
	return trucks
}

func tasksOf(round model.Round) (tasks []string) {
	for _, s := range stretchesOf(&model.CollectionPlan{Rounds: []model.Round{round}}, "") {
		if s.Task != "" {
			tasks = append(tasks, s.Task)
		}
	}
	return tasks
}

// fittedWhole insists that all is collected within the rules, also when written and read back.
func fittedWhole(t *testing.T, s *solver.Session, plan *model.CollectionPlan) *solver.Result {
	t.Helper()
	result, err := s.FitRounds(plan)
	if err != nil {
		t.Fatal(err)
	}
	file, _ := result.Export("en")
	if read, err := s.Check(file); err != nil || len(read.Faults) > 0 || len(read.Rounds.Left) > 0 {
		t.Fatalf("%v, faults %v, %+v", err, result.Faults, result.Rounds.Summary)
	}
	return result
}

func locking(t *testing.T, s *solver.Session, plan *model.CollectionPlan, action string, tasks ...string) *model.CollectionPlan {
	t.Helper()
	askRounds(t, s, "open_rounds", tagged{"plan": plan})
	return askRounds(t, s, "change_rounds", tagged{"change": model.RoundChange{Action: action, Tasks: tasks}}).Plan
}

func TestTheWorkOfATruckThatIsGoneGoesToAnIdleOne(t *testing.T) {
	const rules = "shift_min=60"
	plan := collected(t, busyWard().withTrucks("A", 1, 8000).withTrucks("B", 1, 8000).session(rules))
	s := busyWard().withTrucks("A", 1, 8000).withTrucks("spare", 2, 8000).session(rules)
	result := fittedWhole(t, s, plan)
	if m := result.Moves; len(m) != 1 || m[0].From != "B" || m[0].To != "spare#1" {
		t.Errorf("moves: %+v", m)
	}

	// In a comparison, the old rounds keep their figures.
	body, _ := json.Marshal(tagged{"plan": plan, "retime": true})
	answer, _ := s.Handle("round_figures", body, nil)
	var figures struct {
		model.CollectionSummary
		Faults []model.Fault
	}
	if err := json.Unmarshal(answer.Body, &figures); err != nil || figures.CollectionSummary != plan.Summary || len(figures.Faults) != 1 {
		t.Errorf("%v: %+v, not %+v", err, figures, plan.Summary)
	}

	// The same goes for putting each of its streets where it fits best.
	var left []string
	for _, task := range askRounds(t, s, "open_rounds", tagged{"plan": plan, "retime": true}).Plan.Left {
		left = append(left, task.ID)
	}
	placed := askRounds(t, s, "change_rounds", tagged{"change": model.RoundChange{Action: "move_tasks", Tasks: left}})
	if len(left) == 0 || len(placed.Faults) > 0 || placed.Plan.Summary.Left > 0 {
		t.Errorf("%d left, then %v", len(left), placed.Faults)
	}
}

func TestAStreetThatIsCutAnewStaysOnItsRound(t *testing.T) {
	lane := tagged{"highway": "footway", "on_foot": "yes", "load_kg": 30}
	town := busyWard().withTrucks("T", 3, 8000).street("Alley", lane, 240, 300, 240, 340).street("Row 3", nil, 200, 300, 240, 300, 300, 300)
	for _, sides := range []string{"1", "2"} {
		rules := "shift_min=100 sides=" + sides
		without := town.session(rules)
		with := town.place("collection_point", "bin", nil, 250, 105).place("collection_point", "by-the-lane", nil, 248, 295).session(rules)
		plan := collected(t, without)
		plan = locking(t, without, plan, "lock_tasks", slices.Collect(maps.Keys(trucksByTask(plan)))...)
		cut := askRounds(t, with, "open_rounds", tagged{"plan": plan, "retime": true})
		if left := cut.Plan.Left; len(left) != 2 || left[0].ID != "bin" || left[1].ID != "by-the-lane" {
			t.Fatalf("sides %s: left %+v", sides, left)
		}
		joined := askRounds(t, without, "open_rounds", tagged{"plan": cut.Plan, "retime": true}).Plan
		for _, other := range []*model.CollectionPlan{cut.Plan, joined} {
			if km := other.Summary.Km - plan.Summary.Km; km > 0.05 || slices.ContainsFunc(stretchesOf(other, "collect"), func(s *model.Stretch) bool { return !s.Locked }) {
				t.Errorf("sides %s: %v km more, or a lock is lost", sides, km)
			}
		}
		if !maps.Equal(trucksByTask(joined), trucksByTask(plan)) {
			t.Errorf("sides %s: removing the points changed the rounds", sides)
		}
	}
}

func TestFittingChangesAsLittleAsItCan(t *testing.T) {
	plan := collected(t, busyWard().withTrucks("T", 3, 8000).session("shift_min=70"))
	for name, c := range map[string]struct {
		town      ward
		rules     string
		mostMoved int
	}{
		"nothing changed":       {busyWard().withTrucks("T", 3, 8000), "shift_min=70", 0},
		"smaller trucks unload": {busyWard().withTrucks("T", 3, 4000), "shift_min=100", 0},
		"a new point":           {busyWard().withTrucks("T", 3, 8000).place("collection_point", "bin", nil, 250, 105), "shift_min=80", 1},
		"a little less time":    {busyWard().withTrucks("T", 3, 8000), fmt.Sprint("shift_min=", max(plan.Rounds[0].Totals.Seconds, plan.Rounds[1].Totals.Seconds)/60-1), 8},
	} {
		moved := 0
		for _, m := range fittedWhole(t, c.town.session(c.rules), plan).Moves {
			moved += len(m.Tasks)
		}
		if moved > c.mostMoved {
			t.Errorf("%s: %d moved", name, moved)
		}
	}
}

func TestFittingSaysWhatItCouldNotMend(t *testing.T) {
	s := busyWard().withTrucks("T", 2, 8000).session("shift_min=70")
	plan := collected(t, s)
	for _, round := range plan.Rounds {
		plan = locking(t, s, plan, "lock_round", tasksOf(round)[0])
	}
	result, err := busyWard().withTrucks("T", 2, 3000).place("collection_point", "bin", nil, 250, 105).session("shift_min=200").FitRounds(plan)
	if err != nil || len(result.Left) == 0 || len(result.Left) != len(result.Faults) || result.Left[0].Why.Code != "rounds_why_locked" {
		t.Fatal(err, result.Left)
	}
	result, _ = busyWard().withTrucks("T", 2, 8000).place("collection_point", "bin", nil, 250, 105).session("shift_min=200").FitRounds(plan)
	if left := result.Rounds.Left; len(left) != 1 || left[0].Reason.Code != "rounds_left_locked" {
		t.Errorf("left: %+v", left)
	}
	result, _ = busyWard().withTrucks("T", 1, 8000).session("shift_min=70").FitRounds(locking(t, s, plan, "unlock_round", tasksOf(plan.Rounds[0])[0]))
	if left := result.Rounds.Left; len(result.Faults) > 0 || len(left) == 0 || left[0].Reason.Code == "" || result.Rounds.Rounds[0].Truck != "T#2" {
		t.Errorf("with one truck: %v, %+v", result.Faults, result.Rounds.Summary)
	}
}

func TestFittingKeepsToTheTrucksAndShiftOfEachZone(t *testing.T) {
	town := func(westTrucks string, eastMin int) ward {
		return gridWard(6, nil).withTrucks("A", 1, 8000).withTrucks("B", 1, 8000).withTrucks("C", 2, 8000).
			zone("west", tagged{"trucks": westTrucks}, -90, -90, 240, 900).zone("east", tagged{"trucks": "B,C", "shift_min": eastMin}, 240, -90, 900, 900)
	}
	s := town("C#1", 45).session("")
	result := fittedWhole(t, s, collected(t, town("A", 300).session("")))
	again, err := s.Search(t.Context(), solver.Options{Iterations: 500, Workers: 2, FromRounds: result.Rounds})
	if err != nil || len(again.Faults) > 0 || again.Rounds.Summary.Left > 0 {
		t.Fatal(err, again.Faults)
	}
	for _, plan := range []*model.CollectionPlan{result.Rounds, again.Rounds} {
		if len(plan.Rounds) != 3 || plan.Rounds[0].ID() != "C#1@west" {
			t.Errorf("%d rounds, the first %s", len(plan.Rounds), plan.Rounds[0].ID())
		}
	}
}

// expectLocksHeld compares the tasks that both plans have.
func expectLocksHeld(t *testing.T, before, after *model.CollectionPlan) {
	t.Helper()
	was, is := trucksByTask(before), trucksByTask(after)
	for _, s := range stretchesOf(before, "") {
		if now, exists := is[s.Task]; s.Locked && exists && now != was[s.Task] {
			t.Errorf("%s was locked to %s, and is on %s", s.Task, was[s.Task], now)
		}
	}
	for _, s := range stretchesOf(before, "") {
		if s.Locked && slices.ContainsFunc(after.Left, func(left model.LeftTask) bool { return left.ID == s.Task }) {
			t.Errorf("%s was locked, and is left", s.Task)
		}
	}
	for _, round := range before.Rounds {
		if !round.Locked {
			continue
		}
		at := slices.IndexFunc(after.Rounds, func(r model.Round) bool { return r.Truck == round.Truck && r.Locked })
		if at < 0 {
			t.Fatalf("the locked round of %s is gone", round.Truck)
		}
		kept := slices.DeleteFunc(tasksOf(round), func(task string) bool { return is[task] == "" })
		has := slices.DeleteFunc(tasksOf(after.Rounds[at]), func(task string) bool { return was[task] == "" && strings.HasPrefix(task, "street") })
		if !slices.Equal(kept, has) || len(after.Rounds[at].Trips) != len(round.Trips) {
			t.Errorf("the locked round of %s has changed", round.Truck)
		}
	}
}

func TestASearchFromRoundsImprovesAroundTheirLocks(t *testing.T) {
	s := busyWard().withTrucks("T", 4, 8000).session("shift_min=50")
	plan := collected(t, s)
	// Streets that are far from their round are what a search would take back first.
	strays := tasksOf(plan.Rounds[1])[3:5]
	askRounds(t, s, "open_rounds", tagged{"plan": plan})
	askRounds(t, s, "change_rounds", tagged{"change": model.RoundChange{Action: "move_tasks", Tasks: strays[:1], ToTruck: "T"}})
	plan = askRounds(t, s, "change_rounds", tagged{"change": model.RoundChange{Action: "move_tasks", Tasks: strays[1:], ToTruck: "T"}}).Plan
	plan = locking(t, s, locking(t, s, plan, "lock_tasks", strays[0], tasksOf(plan.Rounds[1])[0]), "lock_round", tasksOf(plan.Rounds[0])[0])
	result, err := s.Search(t.Context(), solver.Options{Iterations: 3000, Workers: 2, FromRounds: plan})
	if err != nil || len(result.Faults) > 0 || result.Rounds.Summary.Left > 0 || result.Rounds.Summary.Trucks >= plan.Summary.Trucks {
		t.Fatal(err, result.Faults, plan.Summary, result.Rounds.Summary)
	}
	expectLocksHeld(t, plan, result.Rounds)
	file, _ := result.Export("en")
	read, _ := s.Check(file)
	expectLocksHeld(t, result.Rounds, read.Rounds)
	if !slices.ContainsFunc(stretchesOf(read.Rounds, ""), func(s *model.Stretch) bool { return s.Locked && s.Task == strays[0] }) {
		t.Error("the file lost a street's lock")
	}
}

func TestLocksHoldWhileALargeAreaIsDrained(t *testing.T) {
	town := gridWard(11, nil).allZoned().withTrucks("small", 8, 2000)
	planned, err := town.session("shift_min=100").Search(t.Context(), solver.Options{Iterations: 1, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	// With more time and a larger truck to be had, every round would rather go or change truck.
	s, plan := town.withTrucks("large", 3, 9000).session("shift_min=170"), planned.Rounds
	for _, round := range plan.Rounds[:3] {
		plan = locking(t, s, plan, "lock_tasks", tasksOf(round)[0])
	}
	result, err := s.Search(t.Context(), solver.Options{Iterations: 8000, Workers: 1, FromRounds: plan})
	if err != nil || len(result.Faults) > 0 || result.Rounds.Summary.Left > 0 || result.Cost >= plan.Summary.Cost {
		t.Fatal(err, result.Faults, result.Rounds.Summary)
	}
	expectLocksHeld(t, plan, result.Rounds)
}

func randomWard(random *rand.Rand, ownKg int) ward {
	w := gridWard(6, map[string]tagged{"Row 2": {"oneway": "yes"}}).place("dump", "tip", tagged{"unload_min": 5}, 450, 505).
		zone("all", tagged{"load_kg_per_km": 1000 + random.IntN(1500)}, -90, -90, 900, 900).withTrucks("own", 2, ownKg)
	for _, id := range []string{"A", "B", "C"} {
		if random.IntN(3) > 0 {
			w = w.place("truck", id, tagged{"count": 1 + random.IntN(2), "capacity_kg": 2000 + 1000*random.IntN(7)}, float64(50+100*random.IntN(5)), -5)
		}
	}
	for i := range random.IntN(5) {
		w = w.place("collection_point", fmt.Sprint("bin", i), tagged{"load_kg": 100 + random.IntN(4000)}, float64(random.IntN(500)), float64(5+100*random.IntN(5)))
	}
	return w
}

// A plan plainly exists if a search collects everything in nine tenths of the shift, with no truck that has a lock.
func TestFittingMendsRandomChangesAndKeepsLocks(t *testing.T) {
	const trials = 30
	feasible := 0
	for seed := range uint64(trials) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 1))
			options := solver.Options{Iterations: 100, Workers: 1}
			s := randomWard(random, 9000).session("shift_min=60")
			planned, err := s.Search(t.Context(), options)
			if err != nil {
				t.Fatal(err)
			}
			plan, locks := planned.Rounds, 0
			for _, round := range plan.Rounds {
				if tasks := tasksOf(round); round.Fleet == "own" && random.IntN(3) == 0 {
					plan, locks = locking(t, s, plan, []string{"lock_round", "lock_tasks"}[random.IntN(2)], tasks[random.IntN(len(tasks))]), locks+1
				}
			}
			after, shiftMin := randomWard(random, 5000+1000*random.IntN(5)), 50+random.IntN(40)
			result, err := after.session(fmt.Sprint("shift_min=", shiftMin)).FitRounds(plan)
			if err != nil {
				t.Fatal(err)
			}
			expectLocksHeld(t, plan, result.Rounds)
			for _, left := range result.Left {
				if left.Why.Code != "rounds_why_locked" && left.Why.Code != "rounds_why_pinned" {
					t.Errorf("not mended: %+v", left)
				}
			}
			fewer := model.Edit{Kind: "truck", Action: "set", ID: "own", Values: map[string]string{"count": fmt.Sprint(2 - locks)}}
			anew, err := after.session(fmt.Sprint("shift_min=", shiftMin*9/10), fewer).Search(t.Context(), options)
			if err == nil && anew.Rounds.Summary.Left == 0 {
				if feasible++; result.Rounds.Summary.Left > 0 {
					t.Errorf("%d left, the first %+v", result.Rounds.Summary.Left, result.Rounds.Left[0].Reason)
				}
			}
		})
	}
	if feasible < trials/2 {
		t.Errorf("only %d of the changes had a plan", feasible)
	}
}
