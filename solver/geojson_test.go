package solver_test

import (
	"testing"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver"
)

func TestAResultAsAFeatureCollection(t *testing.T) {
	made := newScene().grid(2, 1).school("S", 10, -5).pupil("ann", 300, 10).pupil("lost", 300, 10, props{"school": "X"}).plan(t)
	collection, err := made.result.FeatureCollection("en")
	if err != nil {
		t.Fatal(err)
	}
	run, last := collection.Features[0], collection.Features[len(collection.Features)-1]
	expect(t, "the run's bus", run.Properties.MustString("bus"), made.Runs[0].Bus)
	expect(t, "its line", orb.Equal(run.Geometry, orb.Round(made.Runs[0].Line.Clone(), 1e7)), true)
	expect(t, "the unserved", last.Properties.MustString("pupil"), "lost")
	expect(t, "the format", collection.ExtraMembers["schoolrun"].(props)["format"], any(1.0))

	rounds, err := gridWard(2, nil).allZoned().session("").Search(t.Context(), solver.Options{Iterations: 10, Workers: 1})
	if err == nil {
		collection, err = rounds.FeatureCollection("en")
	}
	if err != nil || collection.Features[0].Properties["kind"] != "round" || collection.Features[0].Geometry != nil {
		t.Errorf("%v: %+v", err, collection)
	}
	_, err = new(solver.Result).FeatureCollection("en")
	expect(t, "with no map", refusedAs(err), "result_has_no_map")
}
