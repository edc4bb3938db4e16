package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/internal/units"
	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// GeoJSON writes the plan as one FeatureCollection, in the plane of the user's files unless that is nil.
// The messages about unserved pupils are in the given language. It fails only on a number that JSON cannot hold.
func GeoJSON(plan *model.Plan, plane *locality.Plane, language string) ([]byte, error) {
	w := writer{plane: plane}
	for _, run := range plan.Runs {
		w.line(runProperties{"run", run.ID, run.Bus, run.Period, run.Start.String(), run.End.String(), units.Round(run.Km, 3)}, run.Line)
	}
	for _, run := range plan.Runs {
		for i, v := range run.Visits {
			w.point(visitProperties{
				"visit", run.ID, i + 1, v.Place, v.Name, v.Arrive.String(), v.Depart.String(),
				lists.OrEmpty(v.Board), lists.OrEmpty(v.Alight), v.Days, &v.Vertex,
			}, &v.At)
		}
	}
	for _, walk := range plan.Walks {
		w.line(walkProperties{"walk", walk.Pupil, walk.Place, cmp.Or(walk.Journey, bothJourneys), units.Round(walk.Metres, 1)}, walk.Line)
	}
	for _, walker := range plan.Walkers {
		w.point(walkerProperties{"walker", walker.Pupil, units.Round(walker.Metres, 1)}, &walker.Home)
	}
	for _, u := range plan.Unserved {
		w.point(unservedProperties{"unserved", u.Pupil, u.Reason.Code, catalogue.Text(language, u.Reason), u.Reason.Values}, u.Home)
	}
	return w.file(header{planFormat, plan.Summary, plan.BellShift, plan.Locks, plan.Aim, plan.Cover, plan.Day})
}

// writer gathers the features of a file, and keeps the first error.
type writer struct {
	plane    *locality.Plane
	features [][]byte
	err      error
}

func (w *writer) add(properties any, geometry orb.Geometry) {
	feature, err := encodeFeature(properties, geometry)
	w.features, w.err = append(w.features, feature), cmp.Or(w.err, err)
}

func (w *writer) point(properties any, at *orb.Point) {
	if at == nil {
		w.add(properties, nil)
	} else {
		w.add(properties, w.position(*at))
	}
}

func (w *writer) line(properties any, line orb.LineString) {
	if len(line) == 1 {
		// GeoJSON asks for two positions, even of a walk to a stop in front of the home.
		line = orb.LineString{line[0], line[0]}
	}
	w.add(properties, project.LineString(append(orb.LineString{}, line...), w.position))
}

// position has seven decimals of a degree, or three of the plane's unit.
func (w *writer) position(p orb.Point) orb.Point {
	if p = orb.Round(p, 1e7).(orb.Point); w.plane != nil {
		p = orb.Round(w.plane.Own(p), 1e3).(orb.Point)
	}
	return p
}

// file puts the totals first and a feature on each line, for those who read or compare it as text.
func (w *writer) file(header any) ([]byte, error) {
	crs := ""
	if w.plane != nil && strings.HasPrefix(w.plane.CRS, "EPSG:") {
		crs = `"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:` + strings.Replace(w.plane.CRS, ":", "::", 1) + `"}},`
	}
	own, err := json.Marshal(header)
	const frame = `{%s"type":"FeatureCollection","schoolrun":%s,"features":[` + "\n%s\n]}\n"
	return fmt.Appendf(nil, frame, crs, own, bytes.Join(w.features, []byte(",\n"))), cmp.Or(w.err, err)
}
