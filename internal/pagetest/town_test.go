package pagetest

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"
)

type object = map[string]any

type collection struct {
	Type     string    `json:"type"`
	Features []feature `json:"features"`
}

type feature struct {
	Type       string `json:"type"`
	Properties object `json:"properties"`
	Geometry   struct {
		Type        string `json:"type"`
		Coordinates any    `json:"coordinates"`
	} `json:"geometry"`
}

// town is a square grid of two-way streets, with a school in the middle.
type town struct {
	streets, places *collection
}

// corner gives a position in blocks, of some 110 m, from the south-west corner.
func corner(east, north float64) orb.Point { return orb.Point{10 + east/1000, 5 + north/1000} }

func newTown(blocks int, schoolName string) *town {
	w := &town{&collection{Type: "FeatureCollection"}, &collection{Type: "FeatureCollection"}}
	for i := range blocks + 1 {
		var street, avenue orb.LineString
		for j := range blocks + 1 {
			street = append(street, corner(float64(j), float64(i)))
			avenue = append(avenue, corner(float64(i), float64(j)))
		}
		add(w.streets, street, object{"highway": "residential", "name": fmt.Sprint("Street ", i)})
		add(w.streets, avenue, object{"highway": "residential", "name": fmt.Sprint("Avenue ", i)})
	}
	middle := float64(blocks) / 2
	add(w.places, corner(middle, middle), object{
		"kind": "school", "id": "S", "name": schoolName, "start": "08:00", "end": "15:00",
	})
	return w
}

// smallTown has a pupil near each corner.
func smallTown(schoolName, pupilName string) *town {
	w := newTown(8, schoolName)
	for i, home := range []orb.Point{corner(0.5, 0.9), corner(7.5, 0.9), corner(0.5, 7.1), corner(7.5, 7.1)} {
		add(w.places, home, object{"kind": "pupil", "id": fmt.Sprint("P", i), "name": pupilName, "school": "S"})
	}
	return w
}

func add(to *collection, geometry orb.Geometry, properties object) {
	added := feature{Type: "Feature", Properties: properties}
	added.Geometry.Type, added.Geometry.Coordinates = geometry.GeoJSONType(), geometry
	to.Features = append(to.Features, added)
}

// files writes the streets and the places, and gives their paths.
func (w *town) files(t *testing.T) (streets, places string) {
	t.Helper()
	encode := func(name string, features *collection) string {
		data, err := json.Marshal(features)
		if err != nil {
			t.Fatal(err)
		}
		return writeFile(t, name, string(data))
	}
	return encode("streets.geojson", w.streets), encode("places.geojson", w.places)
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFeatures(t *testing.T, path, kind string) (features []feature) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var all collection
	if err := json.Unmarshal(data, &all); err != nil {
		t.Fatal(err)
	}
	for _, feature := range all.Features {
		if feature.Properties["kind"] == kind {
			features = append(features, feature)
		}
	}
	return features
}
