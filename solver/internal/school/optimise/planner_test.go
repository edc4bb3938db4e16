package optimise

import (
	"testing"

	"example.com/schoolrun/solver/internal/engine/crew"
	"example.com/schoolrun/solver/internal/school/schooltest"
)

func TestOthersLeaveTheCoresToTheLeadUntilAWatchedSchoolHasAPlan(t *testing.T) {
	member := func(worker int, isLive bool) *Planner {
		town := schooltest.Town(schooltest.Grid(1, 4, schooltest.Pupil("a", 300, 700)))
		return New(town, crew.Options{Budget: crew.Budget{Seconds: 3600, Started: crew.Now()}, Worker: worker, Workers: 2, Live: isLive})
	}
	step := func(p *Planner, inbox ...[]byte) crew.Status {
		t.Helper()
		status, err := p.Step(inbox)
		if err != nil {
			t.Fatal(err)
		}
		return status
	}
	lead, helper, stopped := member(0, true), member(1, true), member(1, true)
	if !step(helper).Waiting || !step(stopped).Waiting || step(member(1, false)).Waiting {
		t.Fatal("those who are watched should wait, and no others")
	}
	var inbox [][]byte
	for lead.Plan() == nil {
		if news := step(lead).News; news != nil {
			inbox = append(inbox, news)
		}
	}
	if step(helper, inbox...).Waiting {
		t.Error("the lead has a plan, and the other still waits")
	}
	if stopped.Stop(); step(stopped).Waiting {
		t.Error("a member that was stopped still waits")
	}
}
