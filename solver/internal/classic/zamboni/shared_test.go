package zamboni_test

import (
	"testing"

	"example.com/schoolrun/internal/shareddata"
	"example.com/schoolrun/solver"
)

func TestThePipelineServesACitySchoolAtTheDoor(t *testing.T) {
	var session solver.Session
	for _, name := range []string{"streets/porto-alegre.geojson", "scenarios/porto-alegre.door.geojson"} {
		data := shareddata.Read(t, name)
		session.Add(solver.File{Name: name, Data: data})
	}
	result, err := session.Search(t.Context(), solver.Options{Method: "zamboni", Iterations: 1000, Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	// The seats allow no fewer than 22 buses. With doors on the pupils' side of major roads, the ride limit costs the method one more.
	if summary := result.Plan.Summary; summary.Served != 997 || summary.Buses > 23 || len(result.Faults) > 0 {
		t.Errorf("summary %+v, faults %v", summary, result.Faults)
	}
}
