package cli

import (
	"strings"
	"testing"

	"example.com/schoolrun/solver"
)

func TestCollectThenCheck(t *testing.T) {
	files := solver.DemoCollection()
	enterTown(t, map[string]string{"town.geojson": string(files[0].Data), "work.geojson": string(files[1].Data)})
	const input, command = " town.geojson work.geojson", "collect --iterations 1 --workers 1 -o rounds.geojson"
	expect(t, 0, "does not fit in any truck's shift", command+input+" --set shift_min=90")
	expect(t, 0, "Served: 100%", command+input)
	if got := expect(t, 0, "", "check rounds.geojson"+input); !strings.Contains(got.stdout, "Southbank: truck small#1, Tue Fri 16:00") {
		t.Errorf("verdict:\n%s", got.stdout)
	}
	if got := expect(t, 1, "", "check rounds.geojson"+input+" --set shift_min=90"); !strings.Contains(got.stdout, "the shift has 90") {
		t.Errorf("verdict:\n%s", got.stdout)
	}
	if got := expect(t, 0, "", "inspect"+input); !strings.Contains(got.stdout, `"lanes": 2`) {
		t.Errorf("inspection:\n%s", got.stdout)
	}
	expect(t, 1, "nothing to collect", "collect town.geojson")
	expect(t, 1, "rounds.geojson", "collect rounds.geojson"+input)
}

func TestRoundsOfAZoneWithNoKindAreChecked(t *testing.T) {
	enterTown(t, map[string]string{
		"street.geojson": `{"type":"Feature","properties":{"highway":"residential"},"geometry":{"type":"LineString","coordinates":[[9,45],[9.004,45]]}}`,
		"zone.geojson":   `{"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[[8.99,44.99],[9.01,44.99],[9,45.01],[8.99,44.99]]]}}`,
	})
	expect(t, 0, "Served: 100%", "collect street.geojson zone.geojson --iterations 1 -o rounds.geojson")
	expect(t, 0, "", "check rounds.geojson street.geojson zone.geojson")
}

func TestPolygonsAmongStreetsBecomeZonesAsTheWarningSays(t *testing.T) {
	enterTown(t, map[string]string{"town.geojson": `{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"highway":"residential"},"geometry":{"type":"LineString","coordinates":[[9,45],[9.004,45]]}},
{"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[[8.99,44.99],[9.01,44.99],[9,45.01],[8.99,44.99]]]}}]}`})
	const remedy = "--read town.geojson:kind=zone"
	expect(t, 1, remedy, "collect town.geojson")
	expect(t, 0, "Served: 100%", "collect town.geojson --iterations 1 "+remedy)
}
