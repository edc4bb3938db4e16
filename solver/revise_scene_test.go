package solver_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/schoolrun/solver"
	"example.com/schoolrun/solver/model"
)

// desk makes the requests of plan editing.
type desk struct {
	t       *testing.T
	session *solver.Session
}

// deskView has the fields of a plan's view, of a fit and of a preview.
type deskView struct {
	Plan    *model.Plan
	Faults  []model.Fault
	Changes []model.JourneyChange
	Runs    []model.Run
	Removed []string
	Summary model.Summary
}

func (v deskView) planned() planned { return planned{Plan: v.Plan} }

func (v deskView) codes() (codes []string) {
	for _, fault := range v.Faults {
		codes = append(codes, fault.Code)
	}
	return codes
}

func asJSON(value any) string {
	data, _ := json.Marshal(value)
	return string(data)
}

func (d desk) ask(request string, body props) deskView {
	d.t.Helper()
	view, _ := ask[deskView](d.t, d.session, request, asJSON(body), nil)
	return view
}

func (d desk) open(plan *model.Plan, retime bool) deskView {
	d.t.Helper()
	return d.ask("open_plan", props{"plan": plan, "retime": retime})
}

func (d desk) change(change props) deskView {
	d.t.Helper()
	return d.ask("change_plan", props{"change": change})
}

func (d desk) fit(plan *model.Plan) deskView {
	d.t.Helper()
	view := d.ask("fit_changes", props{"plan": plan})
	if len(view.Faults) > 0 {
		d.t.Fatalf("the fitted plan has faults: %+v", view.Faults)
	}
	return view
}

func (s *scene) desk(t *testing.T) desk { return desk{t, s.session(t)} }

// without removes the places with the ids.
func (s *scene) without(ids ...string) *scene {
	s.features = slices.DeleteFunc(s.features, func(f props) bool {
		id, _ := f["properties"].(props)["id"].(string)
		return slices.Contains(ids, id)
	})
	return s
}

// scatter adds pupils <prefix>1 to <prefix>n beside the east-west streets of a grid.
func (s *scene) scatter(prefix string, n, columns, rows int, more ...props) *scene {
	random := rand.New(rand.NewPCG(uint64(n), uint64(prefix[0])))
	for i := range n {
		east, north := 200*random.IntN(columns)+20+random.IntN(160), 200*random.IntN(rows+1)+24*random.IntN(2)-12
		s.pupil(fmt.Sprint(prefix, i+1), float64(east), float64(north), more...)
	}
	return s
}

// ordersOf gives each run's bus and its pupils in order, but for the strangers.
func ordersOf(plan *model.Plan, strangers ...string) map[string]string {
	orders := map[string]string{}
	for _, run := range plan.Runs {
		var stops [][]string
		for _, visit := range run.Visits {
			pupils := slices.DeleteFunc(slices.Concat(visit.Board, visit.Alight), func(id string) bool { return slices.Contains(strangers, id) })
			if slices.Sort(pupils); len(pupils) > 0 {
				stops = append(stops, pupils)
			}
		}
		orders[run.ID] = fmt.Sprint(run.Bus, stops)
	}
	return orders
}

// seqOf gives the run and the number of the visit at which a pupil boards in the morning.
func seqOf(plan *model.Plan, pupil string) (run string, seq int) {
	_, found := planned{Plan: plan}.boarding(pupil)
	return found.ID, 1 + slices.IndexFunc(found.Visits, func(v model.Visit) bool { return slices.Contains(v.Board, pupil) })
}

func busOf(plan *model.Plan, pupil string) string {
	_, run := planned{Plan: plan}.boarding(pupil)
	return run.Bus
}

// twoEnds has a school in the middle of a long town, and three pupils at each end.
func twoEnds(seats int, settings ...string) *scene {
	return newScene(settings...).grid(10, 1).school("S", 1100, -5).buses("B", 3, seats).
		pupil("w1", 100, 10).pupil("w2", 300, 10).pupil("w3", 500, 10).pupil("e1", 1900, 10).pupil("e2", 1700, 10).pupil("e3", 1500, 10)
}

// mixedTown has two schools with different bells, walkers to stops, and pupils with needs.
func mixedTown() *scene {
	return newScene("periods", "morning,afternoon", "max_walk_m", "250").grid(8, 4).buses("B", 8, 12, props{"wheelchairs": 1}).
		school("S", 700, 395).school("T", 1300, 205, props{"start": "08:40", "end": "14:50"}).
		scatter("s", 24, 8, 4).scatter("t", 20, 8, 4, props{"school": "T"}).
		scatter("k", 4, 8, 4, props{"kerb": true}).scatter("c", 2, 8, 4, props{"wheelchair": true, "walk_m": 0})
}
