package check_test

import (
	"slices"
	"testing"

	"example.com/schoolrun/solver/internal/check"
	"example.com/schoolrun/solver/internal/collect"
	"example.com/schoolrun/solver/internal/input/demo"
	"example.com/schoolrun/solver/internal/input/intake"
	"example.com/schoolrun/solver/model"
)

func TestStreetsThatTheSurveyMissesAreFound(t *testing.T) {
	var files []*intake.Parsed
	for _, file := range demo.CollectionFiles() {
		files = append(files, intake.Parse(file))
	}
	district, collection, _ := intake.CombineCollection(files, nil)
	work := collect.Survey(district, collection)
	for missed, wantsFaults := range map[string]bool{"no such street": false, "High Street": true} {
		tasks, plan := slices.DeleteFunc(slices.Clone(work.Tasks), func(task model.Task) bool { return task.Name == missed }), &model.CollectionPlan{}
		for _, task := range tasks {
			plan.Left = append(plan.Left, model.LeftTask{Task: task})
		}
		faults := check.NewRounds(district, work.Network, work.Collection, tasks).Plan(plan)
		if len(faults) > 0 != wantsFaults || wantsFaults && faults[0].Values["name"] != missed {
			t.Errorf("without %s: %v", missed, faults)
		}
	}
}
