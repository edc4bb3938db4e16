//go:build !core

package solver

import "github.com/paulmach/orb/geojson"

// FeatureCollection gives a school plan or rounds as the file of [Result.Export] has them. The
// totals are in the extra member "schoolrun".
func (r *Result) FeatureCollection(language string) (*geojson.FeatureCollection, error) {
	if r.Plan == nil && r.Rounds == nil {
		return nil, refusal("result_has_no_map", nil)
	}
	file, err := r.Export(language)
	if err != nil {
		return nil, err
	}
	collection, err := geojson.UnmarshalFeatureCollection(file.Data)
	if err != nil {
		return nil, internalError(err)
	}
	return collection, nil
}
