package solver_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// halfTheSeatsHome has two schools that start an hour apart and end together, and one bus.
func halfTheSeatsHome(settings ...string) *scene {
	return newScene(append([]string{"periods", "morning,afternoon", "school_window_min", "0"}, settings...)...).grid(8, 1).buses("B", 1, 3).
		school("S", 100, -5).school("T", 700, 205, props{"start": "09:00"}).row("s", 3, 1420, -10).row("t", 2, 1220, 10, props{"school": "T"})
}

func TestNobodyGetsHalfADayUnlessThatIsAllowed(t *testing.T) {
	p := halfTheSeatsHome().plan(t)
	expect(t, "served, and rides of one left over", fmt.Sprint(p.Summary.Served, p.rides("t1")), "3 0")
	expect(t, "reason", catalogue.Text("en", p.Unserved[0].Reason), "No bus has both the room and the time: 2 pupils of T are left over. "+
		"To serve all who are left over, add buses like those you have: 1 × B. The 14:00 bell needs 1 of them. Planning again may need fewer.")

	s := halfTheSeatsHome("one_way_rides", "true")
	p = s.plan(t)
	expect(t, "served, and rides of one left over", fmt.Sprint(p.Summary.Served, p.rides("t1")), "3 1")
	expect(t, "the missing journey is named", strings.HasPrefix(catalogue.Text("en", p.Unserved[0].Reason), "Rides to school, but has no ride home."), true)
	sheet, err := s.session(t).Handle("handout", []byte(asJSON(props{"plan": p.Plan, "kind": "drivers", "bus": "B#1"})), nil)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "marks on the driver's sheet", strings.Count(string(sheet.Attachment), "No ride home"), 2)

	s.settings["one_way_rides"] = "false"
	expect(t, "rides once it is forbidden again", s.fitted(t, p.Plan).rides("t1"), 0)
}

func TestAReasonThatWasSavedWithFewerValuesStillReadsWhole(t *testing.T) {
	text := catalogue.Text("pt", model.Message{Code: "unserved_too_few_seats", Values: model.Values{"count": 2, "school": "S"}})
	expect(t, "text", text, "Todos os lugares estão ocupados: sobram 2 alunos de S.")
}

func TestTwoSchoolsAtOneBellDoNotSplitTheirBusesBetweenJourneys(t *testing.T) {
	p := newScene("periods", "morning,afternoon", "school_window_min", "0").grid(8, 4).buses("B", 2, 8).school("S", 100, -5).school("T", 1500, 805).
		scatter("s", 20, 8, 4).scatter("t", 20, 8, 4, props{"school": "T"}).plan(t)
	expect(t, "served", p.Summary.Served, 16)
	expect(t, "buses to add", p.Unserved[0].Reason.Values["buses"], any(4))
}

func TestTheAdvisedWalkLimitIsEnoughInFeetToo(t *testing.T) {
	for east := 1500.0; east < 1503; east += 0.23 {
		town := func(walk any) *scene {
			return newScene("max_walk_m", "300", "stops", "approved").grid(8, 1).school("S", 100, -5).buses("B", 1, 4).
				place("stop", "A", 1153, 5).pupil("a", east, 10, props{"walk": walk})
		}
		p := town(nil).quickPlan(t)
		feet := math.Round(p.Unserved[0].Reason.Values["metres"].(float64) / 0.3048)
		expect(t, fmt.Sprint("served at ", east), town(feet*0.3048).fitted(t, p.Plan).Summary.Served, 1)
	}
}

func TestAKerbPupilIsToldHowFarToWalk(t *testing.T) {
	town := func(walk any) *scene {
		return newScene().grid(4, 1).street(props{"oneway": "yes"}, 200, 200, 200, 400, 600, 400, 600, 200).school("S", 100, -5).buses("B", 1, 4).
			pupil("a", 400, 410, props{"kerb": true, "walk": walk})
	}
	p := town(nil).quickPlan(t)
	expect(t, "reason", p.reasons()["a"], "unserved_kerb_side")
	expect(t, "served", town(p.Unserved[0].Reason.Values["walk"]).fitted(t, p.Plan).Summary.Served, 1)
}

// riverTown has its school on a small bank, across two bridges from the rest.
func riverTown(settings ...string) *scene {
	return newScene(settings...).grid(8, 2).street(props{"name": "Near Bridge"}, 0, 0, -1000, 0).street(props{"name": "Far Bridge"}, 1600, 400, 1600, 3000, -1200, 3000, -1200, 200).
		street(nil, -1000, 0, -1200, 0, -1200, 200, -1000, 200, -1000, 0).school("S", -1100, -5).buses("B", 2, 4).pupil("a", 300, 10)
}

func (s *scene) planClosed(t *testing.T, xy ...float64) (*solver.Session, *model.Plan) {
	t.Helper()
	session, config := s.session(t), solver.Config{Settings: s.settings}
	for pair := range slices.Chunk(xy, 2) {
		config.Edits = append(config.Edits, model.Edit{Kind: model.KindStreet, Action: model.ActionClose, Points: points(pair)})
	}
	session.Configure(config)
	result, err := session.Search(t.Context(), solver.Options{Iterations: 100, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return session, result.Plan
}

func TestClosuresAreNamedAsTheCause(t *testing.T) {
	session, p := riverTown().planClosed(t, -500, 0, 0, 3000)
	expect(t, "with every bridge closed", catalogue.Text("en", p.Unserved[0].Reason), "No bus can make this journey while these streets are closed: Near Bridge. Open them again.")
	warnings, _ := session.Validate()
	for _, warning := range warnings {
		expect(t, "advice to move the school", warning.Code == "school_unreachable", false)
	}
	_, p = riverTown().planClosed(t, 0, 3000)
	expect(t, "served with that one open", p.Summary.Served, 1)

	_, p = riverTown("max_ride_min", "8").planClosed(t, -500, 0)
	expect(t, "a detour", fmt.Sprint(p.Unserved[0].Reason.Code, " ", p.Unserved[0].Reason.Values["streets"]), "unserved_closure_detour Near Bridge")

	s := riverTown()
	s.features = slices.DeleteFunc(s.features, func(f props) bool { return strings.HasSuffix(fmt.Sprint(f["properties"].(props)["name"]), "Bridge") })
	expect(t, "with no bridge in the file", s.quickPlan(t).reasons()["a"], "unserved_school_cut_off")
}

func hazardTown(settings ...string) *scene {
	return newScene(append([]string{"max_walk_m", "300"}, settings...)...).grid(8, 1).school("S", 100, -5).buses("B", 1, 4).place("stop", "A", 1300, 5).pupil("a", 1500, 10)
}

func (s *scene) hazard(name string, xy ...float64) *scene {
	return s.add("LineString", points(xy), props{"kind": "hazard", "id": "H", "name": name})
}

func TestAHazardDrawnOnAKeptPlanIsWalkedRoundOrNamed(t *testing.T) {
	before := hazardTown().planForAll(t)
	view := hazardTown("max_walk_m", "900").hazard("Ditch", 1450, -50, 1450, 50).desk(t).open(before.Plan, true)
	expect(t, "walked round", len(view.Faults) == 0 && view.Plan.Walks[0].Metres > 500, true)

	s := hazardTown().hazard("Canal", 1450, -50, 1450, 250)
	view = s.desk(t).open(before.Plan, true)
	expect(t, "named", fmt.Sprint(view.codes(), view.Faults[0].Values["hazard"]), "[fault_walk_hazard]Canal")
	expect(t, "drawn along the street", len(view.Plan.Walks[0].Line) > 2, true)
	expect(t, "served by a fit", s.fitted(t, view.Plan).Summary.Served, 1)

	s.settings["stops"] = "approved"
	reason := s.fitted(t, view.Plan).Unserved[0].Reason
	expect(t, "with approved stops only", fmt.Sprint(reason.Code, " ", reason.Values["hazard"]), "unserved_hazard Canal")
}

func TestASiblingWhoCannotShareTheStopIsNamed(t *testing.T) {
	// The near stop is on the wrong side for the one, and the far one too far for the other.
	s := newScene("max_walk_m", "150", "stops", "approved").grid(8, 1).street(props{"oneway": "yes"}, 400, 200, 400, 400, 800, 400, 800, 200).school("S", 100, -5).buses("B", 1, 4).
		place("stop", "near", 600, 395).place("stop", "far", 300, 205).pupil("a", 600, 410, props{"name": "Ann"}).pupil("b", 600, 410, props{"kerb": true, "walk": 900})
	reason := s.quickPlan(t).Unserved[0].Reason
	expect(t, "reason", fmt.Sprint(reason.Code, " ", reason.Values["sibling"]), "unserved_sibling Ann")
}

func TestAPreviewSaysWhatGetsWorseAndWhenThereIsNoSeat(t *testing.T) {
	type verdict struct {
		Worse  []model.Fault
		NoSeat *model.Message `json:"no_seat"`
		Loads  []struct{ Seats, More, Room int }
	}
	s := twoEnds(3, "school_window_min", "0")
	before := s.planForAll(t)
	d := s.pupil("chair", 700, 10, props{"wheelchair": true}).desk(t)
	preview := func(change props) verdict {
		v, _ := ask[verdict](t, d.session, "change_plan", asJSON(props{"change": change, "preview": true}), nil)
		return v
	}
	d.open(before.Plan, true)
	expect(t, "no seat", preview(props{"action": "move_pupil", "pupil": "chair"}).NoSeat.Code, "unserved_no_lift_bus")

	east, _ := seqOf(before.Plan, "e1")
	west, _ := seqOf(before.Plan, "w1")
	d.change(props{"action": "move_pupil", "pupil": "w1", "to_run": east})
	worse := preview(props{"action": "move_pupil", "pupil": "w2", "to_run": east})
	expect(t, "a greater overload", fmt.Sprint(worse.Worse[0].Code, worse.Worse[0].Values["needed"]), "fault_too_few_seats5")
	expect(t, "its load is given", slices.Contains(worse.Loads, struct{ Seats, More, Room int }{5, 1, 3}), true)
	expect(t, "worse by mending it", len(preview(props{"action": "move_pupil", "pupil": "w1", "to_run": west}).Worse), 0)
}
