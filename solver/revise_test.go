package solver_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

func TestRetimingAnUnchangedPlanChangesNothing(t *testing.T) {
	s := mixedTown()
	made := s.planForAll(t)
	d := s.desk(t)
	view := d.open(made.Plan, true)
	expect(t, "runs", asJSON(view.Plan.Runs), asJSON(made.Runs))
	expect(t, "summary", view.Plan.Summary, made.Summary)

	file, err := made.result.Export("en")
	if err != nil {
		t.Fatal(err)
	}
	read, err := d.session.Check(file)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "changes to the plan from a file", len(d.fit(read.Plan).Changes), 0)
}

func TestRetimingFollowsTheData(t *testing.T) {
	s := twoEnds(4).place("stop", "corner", 700, 5).pupil("pinned", 720, 60, props{"stop": "corner"})
	before := s.planForAll(t)
	s.without("w2", "e2", "corner").pupil("e2", 1700, 210).pupil("new", 900, 10).place("stop", "corner", 700, 205)
	d := s.desk(t)
	d.session.Configure(solver.Config{Settings: s.settings, Edits: []model.Edit{{Kind: model.KindStreet, Action: model.ActionClose, Points: points([]float64{1300, 0})}}})
	view := d.open(before.Plan, true)
	expect(t, "faults", fmt.Sprint(view.Faults), "[]")
	expect(t, "unserved", fmt.Sprint(view.planned().reasons()), "map[e2:unserved_not_yet_placed new:unserved_not_yet_placed]")
	expect(t, "orders", fmt.Sprint(ordersOf(view.Plan)), fmt.Sprint(ordersOf(before.Plan, "w2", "e2")))
	visit, _ := view.planned().boarding("pinned")
	_, north := metres(visit.At)
	expect(t, "the moved stop is followed", north > 190, true)
	expect(t, "the old plan uses the closed street", slices.Contains(d.open(before.Plan, false).codes(), "fault_closed_street"), true)
}

func TestAChangeThatBreaksARuleIsMadeAndMarked(t *testing.T) {
	s := twoEnds(3)
	before, d := s.planForAll(t), s.desk(t)
	d.open(before.Plan, false)
	from, seq := seqOf(before.Plan, "w1")
	to, _ := seqOf(before.Plan, "e1")
	view := d.change(props{"action": "move_stop", "run": from, "seq": seq, "to_run": to, "to_seq": 2})
	expect(t, "faults", fmt.Sprint(view.codes()), "[fault_too_few_seats]")
	expect(t, "where", fmt.Sprint(seqOf(view.Plan, "w1")), fmt.Sprint(to, 2))
	was, _ := before.boarding("w1")
	now, _ := view.planned().boarding("w1")
	expect(t, "the stop's id", now.Place, was.Place)

	view = d.change(props{"action": "move_stop", "run": to, "seq": 2})
	expect(t, "faults with a run of its own", len(view.Faults), 0)
	expect(t, "runs", len(view.Plan.Runs), 3)

	view = d.change(props{"action": "move_pupil", "pupil": "w1", "to_run": to, "to_seq": 1})
	expect(t, "the walk is marked", slices.Contains(view.codes(), "fault_walk_too_long"), true)
	expect(t, "the emptied run is gone", len(view.Plan.Runs), 2)
	expect(t, "retiming keeps it", busOf(d.open(view.Plan, true).Plan, "w1"), busOf(view.Plan, "e1"))
}

func TestARunMovedToABusyBusIsLate(t *testing.T) {
	s := twoEnds(3, "school_window_min", "0")
	before, d := s.planForAll(t), s.desk(t)
	d.open(before.Plan, false)
	view := d.change(props{"action": "move_run", "run": before.Runs[0].ID, "to_bus": before.Runs[1].Bus})
	expect(t, "faults", fmt.Sprint(view.codes()), "[fault_morning_bell]")
	view = d.change(props{"action": "move_run", "run": before.Runs[0].ID, "to_bus": "B#3"})
	expect(t, "faults on the spare bus", len(view.Faults), 0)
}

func TestPupilsAndStopsMoveForBothJourneys(t *testing.T) {
	s := newScene("periods", "morning,afternoon", "max_walk_m", "300", "stops", "approved").grid(6, 1).school("S", 100, -5).buses("B", 1, 9).
		place("stop", "west", 700, 5).place("stop", "east", 1100, 5).pupil("a", 560, 10).pupil("b", 880, 10).pupil("c", 1150, 10)
	before, d := s.planForAll(t), s.desk(t)
	d.open(before.Plan, false)
	run, seq := seqOf(before.Plan, "c")
	view := d.change(props{"action": "move_pupil", "pupil": "b", "to_run": run, "to_seq": seq})
	in, _ := view.planned().boarding("b")
	home, _ := view.planned().alighting("b")
	expect(t, "stops", in.Place+" "+home.Place+fmt.Sprint(view.Faults), "east east[]")

	s = newScene("periods", "morning,afternoon", "max_walk_m", "300").grid(6, 1).school("S", 100, -5).buses("B", 1, 9).pupil("a", 900, 10)
	before, d = s.planForAll(t), s.desk(t)
	d.open(before.Plan, false)
	view = d.change(props{"action": "place_stop", "place": "stop-1", "at": at(1100, 20)})
	in, _ = view.planned().boarding("a")
	home, _ = view.planned().alighting("a")
	east, _ := metres(in.At)
	expect(t, "moved", int(east+0.5), 1100)
	expect(t, "both journeys", home.At, in.At)
	expect(t, "walk", view.Plan.Walks[0].Metres > 190 && len(view.Faults) == 0, true)
}

func TestChangesThatMakeNoSenseAreRefused(t *testing.T) {
	s := twoEnds(6, "periods", "morning,afternoon")
	before, d := s.planForAll(t), s.desk(t)
	refused := func(change props, code string) {
		reply, err := d.session.Handle("change_plan", []byte(asJSON(props{"change": change})), nil)
		if err == nil || !bytes.Contains(reply.Body, []byte(code)) || !catalogue.Has(code) {
			t.Errorf("%v gave %.200s, want %s", change, reply.Body, code)
		}
	}
	refused(props{"action": "lock", "run": "R1"}, "no_open_plan")
	d.open(before.Plan, false)
	refused(props{"action": "fly"}, "bad_request")
	refused(props{"action": "move_stop", "run": "R9", "seq": 1}, "change_unknown_run")
	refused(props{"action": "move_stop", "run": "R1", "seq": 7}, "change_not_a_stop")
	refused(props{"action": "move_stop", "run": "R1", "seq": -1}, "change_not_a_stop")
	refused(props{"action": "move_stop", "run": "R1", "seq": 1, "to_run": "R2"}, "change_other_period")
	refused(props{"action": "move_run", "run": "R1", "to_bus": "X"}, "change_unknown_bus")
	refused(props{"action": "move_pupil", "pupil": "nobody"}, "change_unknown_pupil")
	refused(props{"action": "place_stop", "place": "stop-1", "at": at(0, 9000)}, "change_far_from_street")
	refused(props{"action": "lock", "place": "S"}, "change_unknown_stop")
}

func anyChange(r *rapid.T, plan *model.Plan) props {
	run, to := rapid.SampledFrom(plan.Runs).Draw(r, "run"), rapid.SampledFrom(plan.Runs).Draw(r, "to")
	seq := rapid.IntRange(1, len(run.Visits)).Draw(r, "seq")
	visit := run.Visits[seq-1]
	return props{
		"action": rapid.SampledFrom([]string{"move_stop", "move_pupil", "move_run", "place_stop"}).Draw(r, "action"),
		"run":    run.ID, "seq": seq, "place": visit.Place, "pupil": slices.Concat(visit.Board, visit.Alight)[0],
		"to_run": rapid.SampledFrom([]string{to.ID, to.ID, run.ID, ""}).Draw(r, "to_run"), "to_seq": rapid.IntRange(0, len(to.Visits)).Draw(r, "to_seq"),
		"to_bus": rapid.SampledFrom([]string{to.Bus, "B#8", ""}).Draw(r, "to_bus"),
		"at":     at(rapid.Float64Range(0, 1600).Draw(r, "east"), rapid.Float64Range(0, 800).Draw(r, "north")),
	}
}

func sortedJSON[T any](items []T) string {
	var lines []string
	for _, item := range items {
		lines = append(lines, asJSON(item))
	}
	slices.Sort(lines)
	return fmt.Sprint(lines)
}

func TestAnyChangeMatchesItsPreviewAndLosesNobody(t *testing.T) {
	s := mixedTown()
	made, d := s.planForAll(t), s.desk(t)
	// A change may break the rules of planning, but never gives a plan that cannot be driven.
	allowed := []string{
		"fault_too_few_seats", "fault_too_many_wheelchairs", "fault_ride_too_long", "fault_morning_bell", "fault_afternoon_bell",
		"fault_schools_mixed", "fault_walk_too_long", "fault_wrong_kerb", "fault_walk_crosses_kerb", "fault_siblings_split",
	}
	rapid.Check(t, func(r *rapid.T) {
		plan := d.open(made.Plan, false).Plan
		for range 3 {
			change := anyChange(r, plan)
			if reply, err := d.session.Handle("change_plan", []byte(asJSON(props{"change": change, "preview": true})), nil); err != nil {
				if !bytes.Contains(reply.Body, []byte(`"change_`)) {
					r.Fatalf("%v: %v", change, err)
				}
				continue
			}
			preview, view := d.ask("change_plan", props{"change": change, "preview": true}), d.change(change)
			runs := slices.Concat(preview.Runs, slices.DeleteFunc(plan.Runs, func(old model.Run) bool {
				return slices.Contains(preview.Removed, old.ID) || slices.ContainsFunc(preview.Runs, func(run model.Run) bool { return run.ID == old.ID })
			}))
			if sortedJSON(runs) != sortedJSON(view.Plan.Runs) || sortedJSON(preview.Faults) != sortedJSON(view.Faults) || preview.Summary != view.Plan.Summary {
				r.Fatalf("%v differs from its preview", change)
			}
			if plan = view.Plan; plan.Summary.Served != made.Summary.Served || slices.ContainsFunc(view.codes(), func(c string) bool { return !slices.Contains(allowed, c) }) {
				r.Fatalf("%v: served %d, faults %+v", change, plan.Summary.Served, view.Faults)
			}
		}
	})
}

func TestReplanningLeavesLockedPartsAlone(t *testing.T) {
	s := mixedTown()
	made, d := s.planForAll(t), s.desk(t)
	d.open(made.Plan, false)
	// Each lock holds something wasteful, which the search would otherwise undo.
	apart := func(pupil, bus string) (run, place string) {
		from, seq := seqOf(d.change(props{"action": "unlock", "bus": bus}).Plan, pupil)
		visit, moved := d.change(props{"action": "move_stop", "run": from, "seq": seq, "to_bus": bus}).planned().boarding(pupil)
		return moved.ID, visit.Place
	}
	_, place := apart("s1", "B#6")
	run, _ := apart("t1", "B#7")
	apart("c1", "B#8")
	apart("t2", "B#5")
	d.change(props{"action": "lock", "place": place})
	d.change(props{"action": "lock", "run": run})
	from := d.change(props{"action": "lock", "bus": "B#8"}).Plan
	dayOf := func(plan *model.Plan) string {
		return asJSON(slices.DeleteFunc(slices.Clone(plan.Runs), func(r model.Run) bool { return r.Bus != "B#8" }))
	}
	for workers := 1; workers <= 2; workers++ {
		result, err := d.session.Search(t.Context(), solver.Options{Iterations: 3000, Workers: workers, From: from})
		if err != nil {
			t.Fatal(err)
		}
		expect(t, "faults", fmt.Sprint(result.Faults, result.Plan.Unserved), "[] []")
		expect(t, "cheaper", result.SavingOn(from).Cost > 0, true)
		expect(t, "locks", asJSON(result.Plan.Locks), asJSON(from.Locks))
		visit, _ := planned{Plan: result.Plan}.boarding("s1")
		expect(t, "locked stop", visit.Place+busOf(result.Plan, "s1"), place+"B#6")
		expect(t, "locked run", ordersOf(result.Plan)[run], ordersOf(from)[run])
		expect(t, "locked bus", dayOf(result.Plan), dayOf(from))
	}
}

func TestALockedRunOfTheOnlySchoolKeepsItsBusBusy(t *testing.T) {
	s := twoEnds(3, "school_window_min", "0")
	from := s.planForAll(t).Plan
	run, _ := seqOf(from, "w1")
	from.Locks.Runs = []string{run}
	result, err := s.pupil("new", 1300, 10).session(t).Search(t.Context(), solver.Options{Iterations: 2000, Workers: 2, From: from})
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "faults", fmt.Sprint(result.Faults, result.Plan.Unserved), "[] []")
	expect(t, "locked run", ordersOf(result.Plan)[run], ordersOf(from)[run])
}

func TestTheSavingOfAReplanIsFoundOnTheSide(t *testing.T) {
	s := twoEnds(6)
	made, d := s.planForAll(t), s.desk(t)
	d.open(made.Plan, false)
	d.change(props{"action": "move_stop", "run": "R1", "seq": 1, "to_bus": "B#3"})
	type reply struct{ Saving *solver.Saving }
	var found reply
	for found.Saving == nil {
		found, _ = ask[reply](t, d.session, "replan_saving", `{"iterations": 2000}`, nil)
	}
	expect(t, "buses saved", found.Saving.Buses, 1)
	expect(t, "pupils moved", found.Saving.Moved, 1)
	expect(t, "the working plan's buses", d.change(props{"action": "lock", "run": "R1"}).Plan.Summary.Buses, 2)
}

func TestBellsAreAdvisedOnAPlanThatWasNotSearchedHere(t *testing.T) {
	s := newScene("school_window_min", "0").grid(10, 1).buses("B", 2, 9).school("S", 100, -5).school("T", 300, -5).
		row("s", 2, 1500, 10).row("t", 2, 1700, 10, props{"school": "T"})
	d := s.desk(t)
	d.ask("advise_bells", props{"from": s.planForAll(t).Plan, "minutes": 30, "schools": 1, "iterations": 20})
	type reply struct{ Advice *solver.BellAdvice }
	var found reply
	for found.Advice == nil {
		found, _ = ask[reply](t, d.session, "step_bells", "", nil)
	}
	expect(t, "an option saves a bus", len(found.Advice.Options) > 0 && found.Advice.Options[0].BusesSaved == 1, true)
}

func TestAStopWhereTheBusTurnsRoundKeepsItsTime(t *testing.T) {
	for _, east := range []float64{300, 700, 1100} {
		s := newScene("periods", "morning,afternoon").grid(8, 1).street(nil, 600, 0, 600, -300).street(nil, 1000, 500, 1000, 200).school("S", east, -5).buses("B", 1, 9).
			pupil("a", 600, -320).pupil("b", 1000, 520).pupil("c", 1500, 10)
		made := s.planForAll(t)
		expect(t, "runs", asJSON(s.desk(t).open(made.Plan, true).Plan.Runs), asJSON(made.Runs))
	}
}
