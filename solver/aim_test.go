package solver_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

const bothWays = "morning,afternoon"

// tiers has three schools whose bells are 40 minutes apart, and pupils all over town.
func tiers(seed uint64, buses int, settings ...string) *scene {
	s := newScene(append([]string{"periods", bothWays, "max_walk_m", "200"}, settings...)...).grid(20, 6).buses("B", buses, 14)
	random := rand.New(rand.NewPCG(seed, 16))
	for i, id := range []string{"S", "T", "U"} {
		s.school(id, float64(700+1200*i), 595, props{"start": model.Clock(7*3600 + 2400*i).String()[:5], "end": model.Clock(13*3600 + 2400*i).String()[:5]})
		for k := range 36 {
			s.pupil(fmt.Sprint(id, k), float64(200*random.IntN(20)+30+random.IntN(140)), float64(200*random.IntN(7)+10), props{"school": id})
		}
	}
	return s
}

func expectDependable(t *testing.T, p planned) {
	t.Helper()
	r := p.result.Review
	expect(t, "unloading after the bell", *r.UnloadingAfterBellPct, 0)
	expect(t, "late on the slow day", *r.SlowDayAfterBellPct, 0)
	expect(t, "late starts", *r.SlowDayLateStartPct, 0)
	expect(t, "short layovers", r.ShortLayoverPct == nil || *r.ShortLayoverPct == 0, true)
	expect(t, "second runs", r.SecondRuns, 0)
	expect(t, "gave way", r.GaveWay == nil, true)
}

func TestTheDefaultPlanIsOnTimeAndKeepsPupilsOnOneBus(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		s := tiers(seed, 9)
		s.workers = 1 + int(seed%2)
		p := s.planForAll(t)
		expectDependable(t, p)
		expect(t, "the aim", p.Aim, model.AimDependable)
		if same := *p.result.Review.SameBusPct; same < 95 || p.Summary.Buses == p.Summary.Runs/2 {
			t.Errorf("seed %d: %v%% keep their bus, with %+v", seed, same, p.Summary)
		}
	}
	cheapest := tiers(0, 9, "aim", "cheapest").planForAll(t)
	expect(t, "the cheapest plan is late on the slow day", *cheapest.result.Review.SlowDayAfterBellPct > 0, true)
	expect(t, "its aim", cheapest.Aim, "")
}

func TestUnloadingEndsBeforeTheBell(t *testing.T) {
	chairs := newScene().grid(4, 1).school("S", 100, -5).buses("L", 3, 0, props{"wheelchairs": 8}).row("chair", 8, 450, 10, props{"wheelchair": true})
	p := chairs.planForAll(t)
	expectDependable(t, p)
	expect(t, "buses, as eight chairs take 32 minutes", p.Summary.Buses, 2)
}

// twoBells can be served by one bus only if it turns round at once.
func twoBells(buses int, settings ...string) *scene {
	return newScene(append([]string{"school_window_min", "0"}, settings...)...).grid(8, 1).buses("B", buses, 9).
		school("S", 100, -5).school("T", 300, -5, props{"start": "08:09"}).pupil("s", 1500, 10).pupil("t", 1500, 10, props{"school": "T"})
}

func TestMarginsGiveWayOnlyBeforeAnyoneIsLeftOut(t *testing.T) {
	ample, short := twoBells(2).planForAll(t), twoBells(1).planForAll(t)
	expectDependable(t, ample)
	expect(t, "buses with margins", ample.Summary.Buses, 2)
	expect(t, "buses for cost alone", twoBells(2, "aim", "cheapest").planForAll(t).Summary.Buses, 1)
	expect(t, "the plan says that they gave way", short.result.Review.GaveWay != nil, true)
	expect(t, "served when the layover is a rule", twoBells(1, "layover_min", "3").plan(t).Summary.Served, 1)
}

func TestTheAimServesAsManyAsCostAlone(t *testing.T) {
	eachTightTown(t, func(t *testing.T, s *scene, _ uint64) {
		const tolerance = 1
		served := s.plan(t).Summary.Served
		s.settings["aim"] = "cheapest"
		if cheapest := s.plan(t).Summary; served < cheapest.Served-tolerance || served < cheapest.Served && cheapest.Unserved == 0 {
			t.Errorf("%d are served, and for cost alone %+v", served, cheapest)
		}
	})
}

func TestASecondRunToOneBellNeedsAShortFleet(t *testing.T) {
	expectDependable(t, nearAndFar("20", 3).planForAll(t))
	expect(t, "second runs with a bus fewer", nearAndFar("20", 2).planForAll(t).result.Review.SecondRuns, 2)
}

func stopsOf(run model.Run) (places []string) {
	for _, v := range run.Visits {
		if v.Place != "S" {
			places = append(places, v.Place)
		}
	}
	return places
}

func TestTheWayHomeKeepsTheOrderThatIsAsked(t *testing.T) {
	for _, order := range []string{model.OrderReversed, model.OrderSame} {
		s := newScene("periods", bothWays, "afternoon_order", order).grid(8, 3).school("S", 100, -5).buses("B", 3, 9).scatter("p", 16, 8, 3)
		made := s.planForAll(t)
		for what, p := range map[string]planned{"planned": made, "fitted": s.pupil("new", 730, 410).fitted(t, made.Plan)} {
			for _, pupil := range []string{"p1", "p5", "p9", "p16"} {
				_, in := p.boarding(pupil)
				_, home := p.alighting(pupil)
				want := stopsOf(in)
				if order == model.OrderReversed {
					slices.Reverse(want)
				}
				expect(t, what+" "+order, fmt.Sprint(stopsOf(home)), fmt.Sprint(want))
			}
		}
	}
}

func TestOneBusBothWaysCanBeARule(t *testing.T) {
	s := tiers(1, 9, "aim", "cheapest")
	cheapest := s.planForAll(t)
	expect(t, "the cheapest plan parts them", *cheapest.result.Review.SameBusPct < 100, true)
	s.settings["same_bus"] = "always"
	expect(t, "planned", *s.planForAll(t).result.Review.SameBusPct, 100)
	fitted, err := s.session(t).Fit(cheapest.Plan)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, "fitted", fmt.Sprint(*fitted.Review.SameBusPct, len(fitted.Faults), fitted.Plan.Summary.Unserved), "100 0 0")
}

// The town's pupils live beside the way out to the country, on its far side for a bus that comes back.
func TestTownChildrenAreNotCarriedOutToTheCountry(t *testing.T) {
	town := func(aim string) *scene {
		return newScene("aim", aim).school("S", 50, -5).buses("B", 1, 30).grid(4, 1).street(nil, 800, 0, 5000, 0, 5000, 200, 800, 200).
			row("town", 12, 630, -10, props{"kerb": true}).pupil("far", 4900, 210, props{"kerb": true})
	}
	expect(t, "carried away for cost alone", *town("cheapest").planForAll(t).result.Review.CarriedAwayPct > 90, true)
	expect(t, "carried away", *town("dependable").planForAll(t).result.Review.CarriedAwayPct, 0)
}

func walkOf(p planned, pupil string, journey model.Period) (metres float64) {
	for _, walk := range p.Walks {
		if walk.Pupil == pupil && (walk.Journey == "" || walk.Journey == journey) {
			return walk.Metres
		}
	}
	return 0
}

func TestStopsAreSensible(t *testing.T) {
	daycare := at(1250, 10)
	s := newScene("periods", bothWays, "max_walk_m", "400").street(nil, 0, 0, 3000, 0).school("S", 50, -5).school("T", 150, -5, props{"start": "09:00", "end": "15:00"}).
		buses("B", 2, 30, props{"wheelchairs": 1}).row("far", 4, 2900, 10).row("near", 3, 1000, 10).row("passed", 2, 1700, 10).row("block", 5, 2060, 10).
		pupil("chair", 2750, 10, props{"wheelchair": true}).pupil("small", 1020, -10, props{"afternoon_lon": daycare[0], "afternoon_lat": daycare[1]}).
		pupil("sister", 2900, 10, props{"school": "T"})
	p := s.planForAll(t)
	expect(t, "the walk of the wheelchair user", walkOf(p, "chair", model.Morning), 0)
	expect(t, "the walk to the daycare", walkOf(p, "small", model.Afternoon), 0)
	expect(t, "a long walk where the bus passes", walkOf(p, "passed1", model.Morning) > 250 || walkOf(p, "block5", model.Morning) > 250, false)
	first, _ := p.boarding("block1")
	last, _ := p.boarding("block5")
	expect(t, "the stop of one block", first.Place, last.Place)
	brother, _ := p.boarding("far1")
	sister, _ := p.boarding("sister")
	expect(t, "the stop of siblings at two schools", sister.Place, brother.Place)
}

func turnsRoundAt(run model.Run) (vertices []int) {
	for i := 1; i+1 < len(run.Line); i++ {
		before, here, after := run.Line[i-1], run.Line[i], run.Line[i+1]
		if east, _ := metres(here); east > 200 && (here[0]-before[0])*(after[0]-here[0])+(here[1]-before[1])*(after[1]-here[1]) < -1e-12 {
			vertices = append(vertices, i)
		}
	}
	return vertices
}

func TestABusLoopsRatherThanTurnsRound(t *testing.T) {
	town := func(aim string) *scene {
		return newScene("aim", aim).school("S", 50, -5).buses("B", 1, 9).street(nil, 0, 0, 1000, 0).street(nil, 1000, 0, 1000, -30).
			street(nil, 1000, 0, 1200, 0).street(nil, 1200, 0, 1300, 0, 1300, 100, 1200, 100, 1200, 0).pupil("a", 900, 10)
	}
	expect(t, "turns for cost alone", len(turnsRoundAt(town("cheapest").planForAll(t).Runs[0])), 1)
	expect(t, "turns", len(turnsRoundAt(town("dependable").planForAll(t).Runs[0])), 0)
}

func TestNoChildIsOutsideABusThatTurnsRound(t *testing.T) {
	s := newScene("periods", bothWays).grid(4, 1).street(nil, 600, 200, 600, 900).school("S", 100, -5).buses("B", 1, 9).pupil("a", 610, 800)
	made := s.planForAll(t)
	for _, p := range []planned{made, s.fitted(t, &model.Plan{Aim: made.Aim})} {
		on, in := p.boarding("a")
		off, home := p.alighting("a")
		expect(t, "it loads, then turns", on.Vertex < turnsRoundAt(in)[0], true)
		expect(t, "it turns, then unloads", turnsRoundAt(home)[0] < off.Vertex, true)
	}
}

func TestABusPaysForCrossingAMainRoad(t *testing.T) {
	crossings := func(aim string) (count int) {
		s := newScene("aim", aim).school("S", 50, -5).buses("B", 1, 9).pupil("a", 1500, 10).
			street(nil, 0, 0, 200, 0).street(nil, 1400, 0, 1600, 0).street(nil, 200, 0, 200, -30, 1400, -30, 1400, 0).
			street(nil, 200, 0, 800, 0).street(nil, 800, 0, 1400, 0).street(props{"highway": "primary"}, 800, -20, 800, 0).street(props{"highway": "primary"}, 800, 0, 800, 300)
		for _, point := range s.planForAll(t).Runs[0].Line {
			if east, north := metres(point); math.Abs(east-800)+math.Abs(north) < 1 {
				count++
			}
		}
		return count
	}
	expect(t, "crossings for cost alone", crossings("cheapest"), 2)
	expect(t, "crossings", crossings("dependable"), 0)
}

func TestFittingChangesNothingForTheMarginsSake(t *testing.T) {
	for made, now := range map[string]string{"cheapest": "dependable", "dependable": "cheapest", "shortest_rides": "dependable"} {
		s := tiers(2, 9, "aim", made)
		p := s.planForAll(t)
		s.settings["aim"] = now
		expect(t, "changes to a plan that is "+made, len(s.desk(t).fit(p.Plan).Changes), 0)
	}
	s := tiers(2, 9)
	p := s.planForAll(t)
	atSchool := func(p planned) map[string]model.Clock {
		times := map[string]model.Clock{}
		for _, run := range p.Runs {
			if times[run.ID] = run.Visits[0].Arrive; run.Period == model.Morning {
				times[run.ID] = run.Visits[len(run.Visits)-1].Arrive
			}
		}
		return times
	}
	expect(t, "times at school with a new pupil", fmt.Sprint(atSchool(s.pupil("new", 3930, 1210, props{"school": "T"}).fitted(t, p.Plan))), fmt.Sprint(atSchool(p)))
}

func TestTheShortestRidesUseTheWholeFleet(t *testing.T) {
	usual, shortest := tiers(3, 7).planForAll(t).Summary, tiers(3, 7, "aim", "shortest_rides").planForAll(t)
	expectDependable(t, shortest)
	if got := shortest.Summary; got.Buses <= usual.Buses || got.MeanRideMin >= usual.MeanRideMin {
		t.Errorf("got %+v, and by default %+v", got, usual)
	}
}

func TestTheCloserASearchStaysTheFewerFamiliesChange(t *testing.T) {
	s := newScene().grid(14, 6).school("S", 1500, 595).buses("B", 8, 12).scatter("p", 60, 14, 6)
	published := s.planForAll(t).Plan
	s.without("p1", "p7", "p13", "p19", "p25", "p31", "p37").row("new", 7, 2700, 1210)
	from := s.fitted(t, published).Plan
	search := func(near *model.Plan, closeness float64) (moved int, cost float64) {
		result, err := s.session(t).Search(t.Context(), solver.Options{Iterations: 6000, Workers: 1, From: from, Near: near, Closeness: closeness})
		if err != nil || len(result.Faults)+result.Plan.Summary.Unserved > 0 {
			t.Fatal(err, result)
		}
		return result.SavingOn(published).Moved, result.Plan.Summary.Cost
	}
	free, least := search(nil, 0)
	some, cost := search(published, 1)
	fewest, _ := search(published, 100)
	if fewest > some || some >= free || cost > 1.05*least || cost > from.Summary.Cost {
		t.Errorf("%d, %d and %d pupils move; it costs %v, against %v with no care and %v fitted", fewest, some, free, cost, least, from.Summary.Cost)
	}
}
