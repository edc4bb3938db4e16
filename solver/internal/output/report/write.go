package report

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/paulmach/orb"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/school/totals"
	"example.com/schoolrun/solver/model"
)

// GeoJSON writes the plan as one FeatureCollection, a feature to a line. The messages about
// unserved pupils are in the given language. It fails only on a number that JSON cannot hold.
func GeoJSON(plan *model.Plan, language string) ([]byte, error) {
	var w writer
	w.text(`{"type":"FeatureCollection","schoolrun":`)
	w.value(header{planFormat, plan.Summary, plan.BellShift, plan.Locks})
	w.text(`,"features":[`)
	for _, run := range plan.Runs {
		w.line(runProperties{"run", run.ID, run.Bus, run.Period, run.Start.String(), run.End.String(), totals.Round(run.Km, 3)}, run.Line)
	}
	for _, run := range plan.Runs {
		for i, v := range run.Visits {
			w.point(visitProperties{
				"visit", run.ID, i + 1, v.Place, v.Name, v.Arrive.String(), v.Depart.String(),
				neverNil(v.Board), neverNil(v.Alight), &v.Vertex,
			}, &v.At)
		}
	}
	for _, walk := range plan.Walks {
		w.line(walkProperties{"walk", walk.Pupil, walk.Place, cmp.Or(walk.Journey, bothJourneys), totals.Round(walk.Metres, 1)}, walk.Line)
	}
	for _, walker := range plan.Walkers {
		w.point(walkerProperties{"walker", walker.Pupil, totals.Round(walker.Metres, 1)}, &walker.Home)
	}
	for _, u := range plan.Unserved {
		w.point(unservedProperties{"unserved", u.Pupil, u.Reason.Code, catalogue.Text(language, u.Reason), u.Reason.Values}, u.Home)
	}
	w.text("\n]}\n")
	if w.err != nil {
		return nil, fmt.Errorf("writing the plan: %w", w.err)
	}
	return w.out, nil
}

func neverNil[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// writer appends JSON and keeps the first error.
type writer struct {
	out      []byte
	features int
	err      error
}

func (w *writer) text(s string) { w.out = append(w.out, s...) }

func (w *writer) value(v any) {
	data, err := json.Marshal(v)
	w.out, w.err = append(w.out, data...), cmp.Or(w.err, err)
}

// open writes a feature as far as its geometry.
func (w *writer) open(properties any) {
	if w.features++; w.features > 1 {
		w.text(",")
	}
	w.text("\n" + `{"type":"Feature","properties":`)
	w.value(properties)
	w.text(`,"geometry":`)
}

func (w *writer) point(properties any, at *orb.Point) {
	w.open(properties)
	if at == nil {
		w.text("null}")
		return
	}
	w.text(`{"type":"Point","coordinates":`)
	w.position(*at)
	w.text("}}")
}

func (w *writer) line(properties any, line orb.LineString) {
	w.open(properties)
	if len(line) == 1 {
		// GeoJSON asks for two positions, even of a walk to a stop in front of the home.
		line = orb.LineString{line[0], line[0]}
	}
	w.text(`{"type":"LineString","coordinates":[`)
	for i, p := range line {
		if i > 0 {
			w.text(",")
		}
		w.position(p)
	}
	w.text("]}}")
}

func (w *writer) position(p orb.Point) {
	if sum := p[0] + p[1]; math.IsNaN(sum) || math.IsInf(sum, 0) {
		w.err = cmp.Or(w.err, errors.New("a coordinate is not a number"))
	}
	w.out = strconv.AppendFloat(append(w.out, '['), p[0], 'f', 7, 64)
	w.out = strconv.AppendFloat(append(w.out, ','), p[1], 'f', 7, 64)
	w.text("]")
}
