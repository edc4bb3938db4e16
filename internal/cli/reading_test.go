package cli

import (
	"os"
	"strings"
	"testing"
)

// gridTown is in the British National Grid, and its directions could be read in two ways.
const gridTown = `{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:27700"}},"features":[
{"properties":{"ONEWAY":"F"},"geometry":{"type":"LineString","coordinates":[[324000,673000],[326000,673000]]}},
{"properties":{"kind":"school","id":"S","start":"08:00","end":"15:00"},"geometry":{"type":"Point","coordinates":[324100,673010]}},
{"properties":{"kind":"pupil","id":"P","walk":0},"geometry":{"type":"Point","coordinates":[325900,673010]}}]}`

func TestReadFlagAndOwnPlane(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("grid.geojson", []byte(gridTown), 0o600); err != nil {
		t.Fatal(err)
	}
	expect(t, statusBadInput, `"direction:F"`, "inspect grid.geojson")
	expect(t, statusUsage, "KEY=VALUE", "inspect grid.geojson --read other.geojson:direction=none")
	expect(t, statusUsage, "KEY=VALUE", "inspect grid.geojson --read direction")
	got := expect(t, statusDone, "", "inspect grid.geojson --read ./grid.geojson:direction:F=both")
	if !strings.Contains(got.stdout, `"km": 2,`) {
		t.Errorf("the street is 2 km long:\n%s", got.stdout)
	}

	const town = " grid.geojson --read direction:F=both"
	expect(t, statusDone, "", "plan --iterations 5 --workers 1 -o plan.geojson"+town)
	plan, err := os.ReadFile("plan.geojson")
	if err != nil || !strings.Contains(string(plan), "EPSG::27700") || !strings.Contains(string(plan), "[[324") {
		t.Errorf("the plan is not in the grid: %s, %v", plan, err)
	}
	expect(t, statusDone, "", "check plan.geojson"+town)
}
