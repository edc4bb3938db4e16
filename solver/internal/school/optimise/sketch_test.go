package optimise

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/school/rules"
	"example.com/schoolrun/solver/internal/school/schooltest"
	"example.com/schoolrun/solver/model"
)

// city has just enough pupils to be one, at four schools.
func city() *rules.Town {
	d, random := schooltest.Grid(120, 60), rand.New(rand.NewPCG(1, 1))
	d.Rules.MaxWalkM, d.Rules.Periods = 150, []model.Period{model.Morning}
	for _, id := range []string{"T", "U", "V"} {
		d.Schools = append(d.Schools, d.Schools[0])
		d.Schools[len(d.Schools)-1].ID = id
	}
	for i := range mostPupilsInTown + 1 {
		pupil := schooltest.Pupil(fmt.Sprint("P", i), float64(300+random.IntN(1300)), float64(10+200*random.IntN(4)))
		pupil.School = d.Schools[i%len(d.Schools)].ID
		d.Pupils = append(d.Pupils, pupil)
	}
	return schooltest.Town(d)
}

// stepUntil gives the plan, once it has been judged.
func stepUntil(t *testing.T, p *Planner, enough func(crew.Status) bool) *model.Plan {
	t.Helper()
	for {
		status, err := p.Step(nil)
		if err != nil {
			t.Fatal(err)
		}
		if enough(status) {
			break
		}
	}
	made := p.Plan().Model()
	if faults := check.New(p.town.District, p.town.Network).Plan(made); len(faults) > 0 || len(made.Unserved) > 0 {
		t.Fatalf("%d are unserved, and the faults are %v", len(made.Unserved), faults)
	}
	return made
}

func TestACityHasAWholeFirstPlanBeforeItsTablesAndKeepsOnlyOneOpen(t *testing.T) {
	options := crew.Options{Budget: crew.Budget{Iterations: 500}, Seed: 1}
	isFresh, isDone := func(s crew.Status) bool { return s.Fresh }, func(s crew.Status) bool { return s.Done }
	p := New(city(), options)
	first := stepUntil(t, p, isFresh)
	for _, g := range p.groups {
		if g.isPrepared {
			t.Errorf("the first plan waited for the tables of group %d", g.index)
		}
	}
	last, open := stepUntil(t, p, isDone), 0
	for _, g := range p.groups {
		if g.tables != nil {
			open++
		}
	}
	if open != 1 {
		t.Errorf("%d groups have their tables open", open)
	}
	if last.Summary.Cost > first.Summary.Cost {
		t.Errorf("the cost rose from %v to %v", first.Summary.Cost, last.Summary.Cost)
	}
	if again := stepUntil(t, New(city(), options), isDone); !reflect.DeepEqual(again, last) {
		t.Error("two searches differ")
	}

	g := p.groups[0]
	from, to := g.positions[0], g.positions[len(g.positions)-1]
	if got, want := g.drive(0, from, to), g.Drive(0, from, to); got != want {
		t.Errorf("the unpacked table has %v for a drive of %v", got, want)
	}
}

func TestASketchThatLeavesSomebodyOutIsNotTaken(t *testing.T) {
	town := city()
	town.Journeys[0].RideLimitS = 1
	p := New(town, crew.Options{Budget: crew.Budget{Iterations: 1}})
	p.setUp()
	for _, g := range p.groups[:2] {
		g.findParties()
		if _, servesAll := p.sketch(g); servesAll != (g.index != 0) {
			t.Errorf("the sketch of group %d serves all: %v", g.index, servesAll)
		}
	}
}
