package solver_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

const servingSeeds = 24

// tightTown is a small district with any of the rules, and a fleet that is often too small.
func tightTown(seed uint64) *scene {
	random := rand.New(rand.NewPCG(seed, 14))
	pick := func(values ...string) string { return values[random.IntN(len(values))] }
	s := newScene("periods", "morning,afternoon", "max_walk_m", pick("0", "250"), "max_ride_min", pick("4", "12", "30"), "school_window_min", pick("0", "5", "20"),
		"max_pupils_per_stop", pick("0", "0", "2"), "min_stop_spacing_m", pick("0", "0", "300"), "stops", pick("auto", "auto", "auto", "approved")).grid(8, 3)
	schools := []string{"S", "T", "U"}[:1+random.IntN(3)]
	for i, id := range schools {
		s.school(id, float64(100+600*i), float64(200*i-5), props{"start": pick("08:00", "08:20", "09:00"), "end": pick("14:00", "14:20", "15:00")})
	}
	for i := range 4 * random.IntN(3) {
		s.place("stop", fmt.Sprint("A", i), float64(200*random.IntN(8)+100), float64(200*random.IntN(4)+5))
	}
	var east, north float64
	var school string
	for i := range 12 + random.IntN(20) {
		if i == 0 || random.IntN(5) > 0 {
			east, north, school = float64(200*random.IntN(8)+30+random.IntN(140)), float64(200*random.IntN(4)+10-20*random.IntN(2)), pick(schools...)
		}
		s.pupil(fmt.Sprint("p", i), east, north, props{"school": school, "wheelchair": random.IntN(15) == 0, "kerb": random.IntN(10) == 0, "rides": pick("both", "both", "both", "both", "morning")})
	}
	s.buses("B", 1+random.IntN(3), 3+random.IntN(5))
	if random.IntN(2) == 0 {
		s.buses("L", 1, 3, props{"wheelchairs": 1})
	}
	return s
}

func eachTightTown(t *testing.T, test func(t *testing.T, s *scene, seed uint64)) {
	t.Parallel()
	for seed := range uint64(servingSeeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, tightTown(seed), seed) })
	}
}

func (s *scene) quickPlan(t *testing.T) planned {
	t.Helper()
	result, err := s.session(t).Search(t.Context(), solver.Options{Iterations: 400, Workers: 1})
	if err != nil || len(result.Faults) > 0 {
		t.Fatalf("the search gave %v, %+v", err, result)
	}
	return planned{result.Plan, result}
}

func (s *scene) fitted(t *testing.T, plan *model.Plan) planned {
	t.Helper()
	return s.desk(t).fit(plan).planned()
}

func (s *scene) clone() *scene {
	twin := &scene{settings: maps.Clone(s.settings), workers: s.workers}
	for _, feature := range s.features {
		feature = maps.Clone(feature)
		feature["properties"] = maps.Clone(feature["properties"].(props))
		twin.features = append(twin.features, feature)
	}
	return twin
}

func (s *scene) about(id string) props {
	for _, feature := range s.features {
		if about := feature["properties"].(props); about["id"] == id {
			return about
		}
	}
	return nil
}

func (p planned) rides(pupil string) (journeys int) {
	for _, run := range p.Runs {
		if slices.ContainsFunc(run.Visits, func(v model.Visit) bool { return slices.Contains(v.Board, pupil) }) {
			journeys++
		}
	}
	return journeys
}

func TestASearchLeavesNothingForRepairAndNoHalfDay(t *testing.T) {
	eachTightTown(t, func(t *testing.T, s *scene, _ uint64) {
		p := s.quickPlan(t)
		for _, u := range p.Unserved {
			expect(t, "rides of "+u.Pupil, p.rides(u.Pupil), 0)
		}
		view := s.desk(t).fit(p.Plan)
		expect(t, "served after a fit", view.Plan.Summary.Served, p.Summary.Served)
		expect(t, "changes", len(view.Changes), 0)
	})
}

func TestNobodyIsLeftOutWhileAnIdleBusCouldServeThem(t *testing.T) {
	eachTightTown(t, func(t *testing.T, s *scene, _ uint64) {
		p := s.quickPlan(t)
		for _, fleet := range []string{"B", "L"} {
			used := map[string]bool{}
			for _, run := range p.Runs {
				if strings.HasPrefix(run.Bus, fleet) {
					used[run.Bus] = true
				}
			}
			if s.about(fleet) == nil || s.about(fleet)["count"] == len(used) {
				continue
			}
			for _, u := range p.Unserved {
				// Those who share a home ride together, and the limits on stops bind everyone at once.
				alone, hasKin := s.clone().without(map[string]string{"B": "L", "L": "B"}[fleet]), false
				alone.features = slices.DeleteFunc(alone.features, func(f props) bool {
					about := f["properties"].(props)
					isOther := about["kind"] == "pupil" && about["id"] != u.Pupil
					hasKin = hasKin || isOther && f["geometry"].(props)["coordinates"] == *u.Home
					return isOther
				})
				if !hasKin && u.Reason.Code != "unserved_stop_limits" && alone.quickPlan(t).Summary.Served > 0 {
					t.Errorf("%s is left out (%v), and an idle bus of %s could serve them", u.Pupil, u.Reason, fleet)
				}
			}
		}
	})
}

func TestOneMoreBusServesNoFewer(t *testing.T) {
	eachTightTown(t, func(t *testing.T, s *scene, _ uint64) {
		const tolerance = 1
		before := s.quickPlan(t).Summary.Served
		s.about("B")["count"] = s.about("B")["count"].(int) + 1
		if after := s.quickPlan(t).Summary.Served; after < before-tolerance {
			t.Errorf("served %d, and with one more bus %d", before, after)
		}
	})
}

// follow does what a reason advises, and reports whether that is all that can be in the pupil's way.
func (s *scene) follow(t *testing.T, u model.Unserved) (isLast bool) {
	switch values := u.Reason.Values; u.Reason.Code {
	case "unserved_ride_too_long":
		s.about(u.Pupil)["max_ride"] = values["minutes"]
	case "unserved_stop_too_far":
		s.about(u.Pupil)["walk"] = values["metres"]
	case "unserved_sibling":
		s.about(u.Pupil)["walk"] = 0
	case "unserved_sibling_ride":
		s.about(u.Pupil)["max_ride"], s.about(values["sibling"].(string))["max_ride"] = values["minutes"], values["minutes"]
	case "unserved_stop_limits":
		s.settings["max_pupils_per_stop"], s.settings["min_stop_spacing_m"] = "0", "0"
	case "unserved_no_safe_walk":
		s.settings["stops"] = "auto"
	case "unserved_no_lift_bus":
		s.buses("L", 1, 3, props{"wheelchairs": 1})
	default:
		fleets, isShort := values["fleet"].(string)
		if !isShort {
			t.Fatalf("no remedy is known for %v", u.Reason)
		}
		for advice := range strings.SplitSeq(fleets, ", ") {
			var count int
			var fleet string
			if _, err := fmt.Sscanf(advice, "%d × %s", &count, &fleet); err != nil {
				t.Fatal(advice, err)
			}
			s.about(fleet)["count"] = s.about(fleet)["count"].(int) + count
		}
		return true
	}
	return false
}

func TestEveryRemedyWorksWhenFollowed(t *testing.T) {
	eachTightTown(t, func(t *testing.T, town *scene, _ uint64) {
		first, tried := town.quickPlan(t), map[string]bool{}
		for _, u := range first.Unserved {
			if tried[u.Reason.Code] {
				continue
			}
			tried[u.Reason.Code] = true
			// One pupil may have several things in their way. Each remedy must clear the one that it is for.
			s, p, seen := town.clone(), first, []string{}
			for at := 0; at >= 0; u = p.Unserved[at] {
				seen = append(seen, u.Reason.Code)
				isLast := s.follow(t, u)
				p = s.fitted(t, p.Plan)
				if at = slices.IndexFunc(p.Unserved, func(other model.Unserved) bool { return other.Pupil == u.Pupil }); at < 0 {
					break
				}
				if isLast || p.Unserved[at].Reason.Code == u.Reason.Code || len(seen) > 5 {
					t.Fatalf("after the remedies for %v, %s has %v", seen, u.Pupil, p.Unserved[at].Reason)
				}
			}
			if len(p.Unserved) > 0 {
				continue
			}
			if anew := s.plan(t); len(anew.Unserved) > 0 {
				t.Errorf("after the remedies for %v, a fit serves all and a new search leaves %+v", seen, anew.Unserved)
			}
		}
	})
}

// upset changes a town in one of the ways that break a plan.
func (s *scene) upset(random *rand.Rand) {
	pupil := s.about(fmt.Sprint("p", random.IntN(12)))
	switch random.IntN(9) {
	case 0:
		s.add("LineString", points([]float64{float64(200*random.IntN(8) + 60), -50, 700, 700}), props{"kind": "hazard", "id": fmt.Sprint("H", len(s.features))})
	case 1:
		s.features = slices.Delete(s.features, 20, 22)
	case 2:
		s.about("S")["start"], s.about("S")["end"] = "08:40", "14:40"
	case 3:
		pupil["wheelchair"] = true
	case 4:
		s.settings["max_ride_min"], s.settings["max_walk_m"] = "6", "100"
	case 5:
		s.settings["spare_seats"] = "2"
	case 6:
		s.about("B")["count"] = max(1, s.about("B")["count"].(int)-1)
	case 7:
		s.settings["max_pupils_per_stop"], s.settings["min_stop_spacing_m"] = "1", "400"
	default:
		pupil["kerb"], s.settings["stop_s"], s.settings["max_ride_ratio"] = true, "90", "1.5"
	}
}

func TestAFitLeavesNoFaultButWhatIsLocked(t *testing.T) {
	eachTightTown(t, func(t *testing.T, s *scene, seed uint64) {
		random, p := rand.New(rand.NewPCG(seed, 15)), s.quickPlan(t)
		for range 3 {
			s.upset(random)
		}
		fitted := s.fitted(t, p.Plan)
		for _, u := range fitted.Unserved {
			expect(t, "rides of "+u.Pupil, fitted.rides(u.Pupil), 0)
		}
		if len(p.Runs) == 0 {
			return
		}
		run := p.Runs[random.IntN(len(p.Runs))]
		p.Locks.Runs = []string{run.ID}
		retimed := s.desk(t).open(p.Plan, true).Plan
		result, err := s.session(t).Fit(p.Plan)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, "faults that are explained", len(result.Left), len(result.Faults))
		for _, left := range result.Left {
			expect(t, fmt.Sprint("why ", left.Fault), left.Why.Code+fmt.Sprint(left.Why.Values["run"]), "left_locked_run"+run.ID)
		}
		// A locked run may gain pupils, and follows its bus's going.
		var newcomers []string
		for _, change := range result.Changes {
			if change.After != nil && change.After.Run == run.ID && !strings.Contains(ordersOf(retimed)[run.ID]+" ", change.Pupil+" ") && !strings.Contains(ordersOf(retimed)[run.ID], change.Pupil+"]") {
				newcomers = append(newcomers, change.Pupil)
			}
		}
		if !slices.ContainsFunc(s.desk(t).open(p.Plan, true).Faults, func(f model.Fault) bool { return f.Code == "fault_unknown_bus" }) {
			expect(t, "the locked run", ordersOf(result.Plan, newcomers...)[run.ID], ordersOf(retimed)[run.ID])
		}
	})
}
