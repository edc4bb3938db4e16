package report

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

type geometry struct {
	Type        string          `json:"type"`
	Coordinates json.RawMessage `json:"coordinates"`
}

func (r *reader) readFeature(data []byte) {
	var feature struct {
		Properties json.RawMessage `json:"properties"`
		Geometry   geometry        `json:"geometry"`
	}
	var kind struct {
		Kind string `json:"kind"`
	}
	if !r.decode(data, &feature) || feature.Properties != nil && !r.decode(feature.Properties, &kind) {
		return
	}
	switch kind.Kind {
	case "run":
		r.readRun(feature.Properties, feature.Geometry)
	case "visit":
		r.readVisit(feature.Properties, feature.Geometry)
	case "walk":
		r.readWalk(feature.Properties, feature.Geometry)
	case "walker":
		var p walkerProperties
		if r.decode(feature.Properties, &p) {
			r.plan.Walkers = append(r.plan.Walkers, model.Walker{Pupil: r.id("pupil", p.Pupil), Home: r.point(feature.Geometry), Metres: p.Metres})
		}
	case "unserved":
		r.readUnserved(feature.Properties, feature.Geometry)
	default:
		r.skipped++
	}
}

func (r *reader) readRun(properties []byte, g geometry) {
	var p runProperties
	if !r.decode(properties, &p) {
		return
	}
	if _, taken := r.runOf[p.ID]; taken {
		r.fail("plan_repeated_run", model.Values{"run": p.ID})
	}
	r.runOf[p.ID] = len(r.plan.Runs)
	r.plan.Runs = append(r.plan.Runs, model.Run{
		ID: r.id("id", p.ID), Bus: r.id("bus", p.Bus), Period: r.period("period", p.Period, model.Midday),
		Start: r.clock("start", p.Start), End: r.clock("end", p.End), Km: p.Km, Line: r.line(g), Visits: []model.Visit{},
	})
}

func (r *reader) readVisit(properties []byte, g geometry) {
	var p visitProperties
	if !r.decode(properties, &p) {
		return
	}
	visit := model.Visit{
		Place: r.id("place", p.Place), Name: p.Name, At: r.point(g), Vertex: -1,
		Arrive: r.clock("arrive", p.Arrive), Depart: r.clock("depart", p.Depart),
		Board: neverNil(p.Board), Alight: neverNil(p.Alight),
	}
	if p.Vertex != nil {
		visit.Vertex = *p.Vertex
	}
	r.visits = append(r.visits, looseVisit{visit, r.id("run", p.Run), p.Seq, r.source})
}

func (r *reader) readWalk(properties []byte, g geometry) {
	var p walkProperties
	if !r.decode(properties, &p) {
		return
	}
	walk := model.Walk{Pupil: r.id("pupil", p.Pupil), Place: r.id("place", p.Place), Metres: p.Metres, Line: r.line(g)}
	if p.Journey != "" && p.Journey != bothJourneys {
		walk.Journey = r.period("journey", p.Journey, bothJourneys)
	}
	r.plan.Walks = append(r.plan.Walks, walk)
}

func (r *reader) readUnserved(properties []byte, g geometry) {
	var p unservedProperties
	if !r.decode(properties, &p) {
		return
	}
	unserved := model.Unserved{Pupil: r.id("pupil", p.Pupil), Reason: model.Message{Code: r.id("reason", p.Reason), Values: p.Values}}
	if g.Type != "" {
		unserved.Home = new(r.point(g))
	}
	r.plan.Unserved = append(r.plan.Unserved, unserved)
}

// The readers of single values report what is wrong and go on, so that one pass names it all.

func (r *reader) decode(data []byte, into any) bool {
	err := json.Unmarshal(data, into)
	if wrong, is := errors.AsType[*json.UnmarshalTypeError](err); is && wrong.Field != "" {
		r.fail("plan_wrong_type", model.Values{"property": wrong.Field})
	} else if err != nil {
		r.fail("plan_not_a_feature", nil)
	}
	return err == nil
}

func (r *reader) id(property, value string) string {
	if value == "" {
		r.fail("plan_missing_property", model.Values{"property": property})
	}
	return value
}

func (r *reader) period(property string, value, third model.Period) model.Period {
	if !slices.Contains([]model.Period{model.Morning, model.Afternoon, third}, value) {
		r.fail("plan_bad_period", model.Values{"property": property, "value": string(value), "third": string(third)})
	}
	return value
}

func (r *reader) clock(property, value string) (seconds model.Clock) {
	parts := strings.Split(value, ":")
	good := len(parts) == 2 || len(parts) == 3
	for i := 0; good && i < len(parts); i++ {
		n, err := strconv.ParseUint(parts[i], 10, 8)
		good = err == nil && (i == 0 || n < 60)
		seconds += model.Clock(n) * [...]model.Clock{3600, 60, 1}[i]
	}
	if !good {
		r.fail("plan_bad_time", model.Values{"property": property, "value": value})
	}
	return seconds
}

// coordinate is NaN for null, which encoding/json would read as 0.
type coordinate float64

func (c *coordinate) UnmarshalJSON(data []byte) error {
	value, err := strconv.ParseFloat(string(data), 64)
	if err != nil {
		value = math.NaN()
	}
	*c = coordinate(value)
	return nil
}

func (r *reader) point(g geometry) orb.Point {
	var position []coordinate
	if g.Type != "Point" || json.Unmarshal(g.Coordinates, &position) != nil {
		r.fail("plan_bad_geometry", model.Values{"type": "Point"})
		return orb.Point{}
	}
	return r.positions([][]coordinate{position})[0]
}

func (r *reader) line(g geometry) orb.LineString {
	var positions [][]coordinate
	if g.Type != "LineString" || json.Unmarshal(g.Coordinates, &positions) != nil || len(positions) < 2 {
		r.fail("plan_bad_geometry", model.Values{"type": "LineString"})
		return nil
	}
	return r.positions(positions)
}

func (r *reader) positions(positions [][]coordinate) orb.LineString {
	line := make(orb.LineString, len(positions))
	for i, p := range positions {
		onEarth := len(p) >= 2 && p[0] >= -180 && p[0] <= 180 && p[1] >= -90 && p[1] <= 90
		if !onEarth {
			r.fail("plan_bad_position", model.Values{"position": i + 1})
			break
		}
		line[i] = orb.Point{float64(p[0]), float64(p[1])}
	}
	return line
}
