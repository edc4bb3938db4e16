package solver_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// shortCutTown has a short cut of 400 m between school and pupil, and a way round that is twice north longer.
func shortCutTown(cut props, north float64, settings ...string) *scene {
	return newScene(settings...).street(nil, 0, 0, 300, 0).street(cut, 300, 0, 500, 0, 700, 0).street(nil, 700, 0, 1000, 0).
		street(nil, 300, 0, 300, north, 700, north, 700, 0).school("S", 10, -10, props{"start": "08:00"}).pupil("child", 990, -10, props{"walk": 0})
}

func passes(plan *model.Plan, east, north float64) (times int) {
	for _, run := range plan.Runs {
		for _, p := range run.Line {
			if x, y := metres(p); math.Hypot(x-east, y-north) < 0.5 {
				times++
			}
		}
	}
	return times
}

func warningCodes(session *solver.Session) (codes []string) {
	warnings, _ := session.Validate()
	for _, warning := range warnings {
		codes = append(codes, warning.Code)
	}
	return codes
}

func osmTags(text string) props {
	tags := props{}
	for tag := range strings.SplitSeq(text, "|") {
		key, value, _ := strings.Cut(tag, "=")
		tags[key] = value
	}
	return tags
}

func TestTagsDecideWhetherAShortCutIsDriven(t *testing.T) {
	t.Parallel()
	through := soundPlan(t, shortCutTown(nil, 300).session(t))
	for tags, times := range map[string]int{
		"bus:backward=no": 1, "oneway=yes|bus:backward=designated": 2, "oneway=yes|bus=yes": 1, "bus=yes|school_bus=no": 0, "access=no|school_bus=yes": 2,
		"access:conditional=no @ (Mo-Fr 07:30-08:30)": 0, "access:conditional=no @ (Mo-Fr 10:00-12:00; Sa,Su 06:00-20:00)": 2,
		"vehicle:conditional=no @ (22:00-07:00)": 0, "vehicle:conditional=no @ (22:00-05:00)": 2, "access:conditional=no @ (Su,PH)": 2,
		"access:conditional=no @ (Mo-Fr 07:00-09:00; SH off)|bus=yes": 2, "access:conditional=no @ (Nov 15-Apr 1)": 0,
		"access=no|motor_vehicle:conditional=yes @ (05:00-11:00)": 2, "access=no|motor_vehicle:conditional=yes @ (07:45-11:00)": 0,
		"access=no|motor_vehicle:conditional=yes @ summer": 0, "oneway:conditional=-1 @ (Mo-Fr 07:00-09:00)": 1,
		"oneway=reversible|oneway:conditional=yes @ (05:00-11:00); -1 @ (14:00-20:00)": 1, "access:conditional=no @ (weight>7.5)": 0,
		"maxweight:conditional=5 @ (Mar-Apr)": 0, "ice_road=yes": 0, "smoothness=impassable": 0, "maxheight:physical=2.5|maxheight:bus=4": 0,
		"maxweight=3.5|maxweight:bus=none": 2, "maxaxleload=5": 0, "width=2": 0, "oneway=yes|maxheight:backward=2": 1,
	} {
		session := shortCutTown(osmTags(tags), 300).session(t)
		expect(t, tags+": passes", passes(soundPlan(t, session).Plan, 500, 0), times)
		expect(t, tags+": the judge objects", len(faultCodes(t, session, through)) > 0, times < 2)
	}
	for tags, times := range map[string]int{
		"barrier=gate|maxwidth=2": 0, "barrier=height_restrictor|maxheight=4": 2, "barrier=height_restrictor": 0,
		"barrier=gate|access:conditional=no @ (07:00-09:00)": 0, "barrier=gate|access:conditional=no @ (20:00-05:00)": 2,
	} {
		session := shortCutTown(nil, 300).node(500, 0, osmTags(tags)).session(t)
		expect(t, tags+": passes", passes(soundPlan(t, session).Plan, 500, 0), times)
		expect(t, tags+": the judge objects", slices.Contains(faultCodes(t, session, through), "fault_barrier"), times == 0)
	}
}

func TestConditionsAreNamedAndFollowTheBells(t *testing.T) {
	t.Parallel()
	expect(t, "warnings", fmt.Sprint(warningCodes(shortCutTown(osmTags("access:conditional=no @ wet"), 300).session(t))), "[street_condition_unclear]")
	expect(t, "warnings of an exemption", len(warningCodes(shortCutTown(osmTags("maxweight=40|maxweight:conditional=none @ destination"), 300).session(t))), 0)
	town := shortCutTown(osmTags("access:conditional=no @ (Mo 07:00-09:00)"), 300)
	session := town.session(t)
	expect(t, "warnings of a closure", fmt.Sprint(warningCodes(session)), "[streets_closed_at_times]")
	expect(t, "passes on a Tuesday", passes(soundPlan(t, session.With(map[string]string{"day": "tue"})).Plan, 500, 0), 2)
	expect(t, "passes once made two-way", passes(soundPlan(t, town.edited(t, model.ActionTwoWay, 400, 0)).Plan, 500, 0), 2)
}

func TestTransitRoadsAreASetting(t *testing.T) {
	t.Parallel()
	for tags, times := range map[string]int{"highway=busway": 0, "access=no|psv=yes": 0, "oneway=yes|oneway:bus=no": 1, "highway=busway|school_bus=yes": 2, "bus=designated": 2} {
		expect(t, tags, passes(soundPlan(t, shortCutTown(osmTags(tags), 100).session(t)).Plan, 500, 0), 2)
		expect(t, tags+", avoided", passes(soundPlan(t, shortCutTown(osmTags(tags), 100, "avoid_transit_roads", "true").session(t)).Plan, 500, 0), times)
	}
}

func TestAlleysAreEnteredToServe(t *testing.T) {
	t.Parallel()
	for _, aim := range []string{"cheapest", "dependable"} {
		for _, tags := range []string{"motor_vehicle=destination", "highway=service|service=alley"} {
			plan := soundPlan(t, shortCutTown(osmTags(tags), 200, "aim", aim).session(t)).Plan
			expect(t, tags+": passes", passes(plan, 500, 0), 0)
			expect(t, tags+": km", math.Round(plan.Summary.Km*10), 28)
			stop, _ := shortCutTown(osmTags(tags), 200, "aim", aim).pupil("resident", 450, -10, props{"walk": 0}).planForAll(t).boarding("resident")
			east, _ := metres(stop.At)
			expect(t, tags+": the resident's stop", math.Round(east), 450)
		}
	}
	file, _ := soundPlan(t, shortCutTown(nil, 200).session(t)).Export("en")
	result, _ := shortCutTown(osmTags("access=destination"), 200).session(t).Check(file)
	expect(t, "warning", result.Warnings[0].Code, "plan_cuts_through")
}

func TestARailwayCostsAStopAndIsOnTheSheet(t *testing.T) {
	t.Parallel()
	rails, rideS := props{"kind": "rail_crossing"}, func(s *scene) float64 {
		stop, run := s.planForAll(t).boarding("child")
		return float64(run.Visits[1].Arrive - stop.Depart)
	}
	expect(t, "passes with a short way round", passes(shortCutTown(nil, 100, "aim", "cheapest").node(500, 0, rails).planForAll(t).Plan, 500, 0), 0)
	expect(t, "seconds lost", rideS(shortCutTown(nil, 600).node(500, 0, rails))-rideS(shortCutTown(nil, 600)), 20)
	session := shortCutTown(nil, 600).node(500, 0, rails).session(t)
	expect(t, "crossings on the sheet", strings.Count(driversSheet(t, session), "Railway crossing: stop"), 2)
}

func TestAFerryTakesItsTime(t *testing.T) {
	t.Parallel()
	island := func(tags string) *scene {
		return newScene("aim", "cheapest").street(nil, 0, 0, 500, 0).line(osmTags("route=ferry|name=Swan|"+tags), 500, 0, 2500, 0).street(nil, 2500, 0, 2600, 0).
			school("S", 490, -10).pupil("child", 2510, -10, props{"walk": 0})
	}
	for tags, minutes := range map[string]float64{"duration=00:25": 35, "duration=PT20M|interval=30": 35, "duration=5|wait=2": 7, "wait=3": 15} {
		expect(t, tags, math.Round(island("motor_vehicle=yes|"+tags).planForAll(t).Summary.LongestRideMin), minutes)
	}
	reason := island("foot=yes").pupil("near", 100, 10).plan(t).Unserved[0].Reason
	expect(t, "a ferry for people", fmt.Sprint(reason.Code, " ", reason.Values["road"]), "unserved_road_closed Swan")
}

func TestTurningRoundNeedsRoom(t *testing.T) {
	t.Parallel()
	avenue := props{"oneway": "yes"}
	divided := func(apartM, taperM float64, settings ...string) *scene {
		s := newScene(settings...).street(avenue, 0, apartM, -60, 60, -120, 3, -60, -55, 0, 0).street(nil, 600, 6, 750, 6, 900, 6).street(nil, 750, 6, 750, 150, 900, 150, 900, 6).
			street(avenue, 0, 0, 450, 0, 600-taperM, 0, 600, 6).street(avenue, 600, 6, 600-taperM, apartM, 450, apartM, 0, apartM)
		return s.school("S", 10, -10).pupil("child", 400, -10, props{"walk": 0})
	}
	gap := func(s *scene, apartM float64) *scene { return s.street(nil, 450, 0, 450, apartM) }
	expect(t, "round the block from a merge", passes(divided(12, 30).planForAll(t).Plan, 900, 150), 1)
	expect(t, "round the block from a narrow median", passes(gap(divided(8, 30), 8).planForAll(t).Plan, 900, 150), 1)
	expect(t, "round the block from a wide median", passes(gap(divided(16, 30), 16).planForAll(t).Plan, 900, 150), 0)
	short := soundPlan(t, gap(divided(8, 30, "bus_length_m", "5"), 8).session(t))
	expect(t, "a long bus in the gap", fmt.Sprint(faultCodes(t, gap(divided(8, 30), 8).session(t), short)), "[fault_no_room_to_turn]")
	marked := soundPlan(t, divided(12, 30).edited(t, model.ActionTurningPlace, 600, 6))
	expect(t, "at the merge without the mark", fmt.Sprint(faultCodes(t, divided(12, 30).session(t), marked)), "[fault_no_room_to_turn]")

	moor := func() *scene {
		return newScene().street(nil, 0, 0, 1100, 0, 9000, 0).school("S", 10, -10).pupil("child", 1000, -10, props{"walk": 0})
	}
	for name, session := range map[string]*solver.Session{
		"a turning circle": moor().node(1100, 0, props{"highway": "turning_circle"}).session(t),
		"a mark in a file": moor().node(1110, 20, props{"kind": "turning_place"}).session(t),
		"an edit":          moor().edited(t, model.ActionTurningPlace, 1110, 20),
	} {
		result := soundPlan(t, session)
		expect(t, name+": km", math.Round(result.Plan.Summary.Km*10), 22)
		expect(t, name+": faults without it", fmt.Sprint(faultCodes(t, moor().session(t), result)), "[fault_turns_round]")
	}
	expect(t, "a mark far from the road", fmt.Sprint(warningCodes(moor().node(1110, 90, props{"kind": "turning_place"}).session(t))), "[turning_place_lost]")
}

// farmTown has a farm at the end of a way that leaves the end of the public road.
func farmTown(way props, settings ...string) *scene {
	return newScene(settings...).street(props{"name": "Mill Road"}, 0, 0, 1000, 0).street(way, 1000, 0, 1400, 0, 1800, 0).street(way, 1800, 0, 1800, 700).
		school("S", 10, -10).buses("big", 1, 40).buses("small", 1, 2, props{"vehicle_type": "Van", "weight_t": 3, "width_m": 2}).
		pupil("farm", 1810, 690, props{"walk": 0}).row("p", 5, 900, 10, props{"walk": 0})
}

func TestAVanTakesWhatABusMayNot(t *testing.T) {
	t.Parallel()
	anyBus, _ := farmTown(nil).session(t).Check(solver.File{Name: "routes.csv", Data: []byte("bus,pupil\nbig#1,farm\n")})
	for fault, town := range map[string]*scene{
		"fault_street_too_small":       farmTown(props{"maxweight": "3.5"}),
		"fault_barrier":                farmTown(nil).node(1400, 0, props{"barrier": "gate", "maxwidth": "2.2"}),
		"fault_street_not_for_vehicle": farmTown(props{"highway": "track"}, "tracks_open_to", "van"),
	} {
		expect(t, fault+": the farm's bus", busOf(town.planForAll(t).Plan, "farm"), "small#1")
		expect(t, fault+" of the big bus", slices.Contains(faultCodes(t, town.session(t), anyBus), fault), true)
	}
	expect(t, "by a tag", busOf(farmTown(props{"access": "private", "open_to": "Van"}).planForAll(t).Plan, "farm"), "small#1")
	expect(t, "a misspelt type", slices.Contains(warningCodes(farmTown(props{"highway": "track"}, "tracks_open_to", "vna").session(t)), "open_to_unknown"), true)
}

// openings gives the edits that the page makes of the reasons.
func openings(plan *model.Plan) (edits []model.Edit) {
	for _, unserved := range plan.Unserved {
		points, _ := unserved.Reason.Values["points"].(string)
		for text := range strings.FieldsSeq(points) {
			var p orb.Point
			_, _ = fmt.Sscanf(text, "%f,%f", &p[0], &p[1])
			to := map[string]string{"to": fmt.Sprint(unserved.Reason.Values["vehicles"])}
			edits = append(edits, model.Edit{Kind: model.KindStreet, Action: model.ActionOpen, Points: []orb.Point{p}, Values: to})
		}
	}
	return edits
}

func TestTheReasonNamesTheClosedRoadAndItsRemedyWorks(t *testing.T) {
	t.Parallel()
	for tags, code := range map[string]string{"highway=track": "unserved_track_closed", "highway=service|service=driveway": "unserved_road_closed"} {
		town := farmTown(osmTags(tags + "|name=Farm Way"))
		before := town.plan(t).Plan
		reason, session := before.Unserved[0].Reason, town.session(t)
		expect(t, "reason", fmt.Sprintln(reason.Code, reason.Values["road"], reason.Values["leaves"], reason.Values["vehicles"]), code+" Farm Way Mill Road Van\n")
		session.Configure(solver.Config{Settings: town.settings, Edits: openings(before)})
		after, err := session.Fit(before)
		if err != nil || len(after.Faults) > 0 {
			t.Fatal(err, after)
		}
		expect(t, "the farm's bus", busOf(after.Plan, "farm"), "small#1")
	}
}

func TestDrivingTagsInAnOpenStreetMapFile(t *testing.T) {
	t.Parallel()
	var elements []props
	for i, east := range []float64{0, 500, 1500, 2000, 2100, 9000} {
		p := at(east, 0)
		tags := map[int]props{3: {"railway": "level_crossing"}, 4: {"highway": "turning_circle"}}[i]
		elements = append(elements, props{"type": "node", "id": i, "lon": p[0], "lat": p[1], "tags": tags})
	}
	elements = append(elements, props{"type": "way", "id": 1, "nodes": []int{0, 1}, "tags": osmTags("highway=residential")},
		props{"type": "way", "id": 2, "nodes": []int{1, 2}, "tags": osmTags("route=ferry|motorcar=yes|duration=00:20")},
		props{"type": "way", "id": 3, "nodes": []int{2, 3, 4, 5}, "tags": osmTags("highway=residential")})
	session := newScene().school("S", 10, -10).pupil("child", 2060, -10, props{"walk": 0}).session(t)
	session.Add(solver.File{Name: "streets.json", Data: []byte(asJSON(props{"elements": elements}))})
	summary := soundPlan(t, session).Plan.Summary
	expect(t, "km", math.Round(summary.Km*10), 42)
	expect(t, "ride", math.Round(summary.LongestRideMin), 33)
	expect(t, "railway on the sheet", strings.Contains(driversSheet(t, session), "crosses a railway 2 times"), true)
}

func driversSheet(t *testing.T, session *solver.Session) string {
	t.Helper()
	reply, err := session.Handle("handout", []byte(asJSON(props{"kind": "drivers", "plan": soundPlan(t, session).Plan})), nil)
	if err != nil {
		t.Fatal(err)
	}
	return string(reply.Attachment)
}

func TestARoughRoadIsSlower(t *testing.T) {
	t.Parallel()
	// The ride is 5.18 km at 50, 30, 15 and 10 km/h, and a minute to turn round.
	for tags, minutes := range map[string]float64{"surface=asphalt": 7, "surface=gravel": 11, "surface=sand": 21, "surface=gravel|smoothness=horrible": 32} {
		town := newScene("aim", "cheapest").street(osmTags("highway=unclassified|maxspeed=80|"+tags), 0, 0, 5100, 0).school("S", 10, -10).pupil("child", 5010, -10)
		expect(t, tags, math.Floor(town.planForAll(t).Summary.LongestRideMin), minutes)
	}
}
