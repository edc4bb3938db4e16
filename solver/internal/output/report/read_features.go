package report

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/model"
)

func (r *reader) readFeature(kind string, feature feature) {
	g := decodeGeometry(feature.Geometry)
	switch kind {
	case "run":
		r.readRun(feature.Properties, g)
	case "visit":
		r.readVisit(feature.Properties, g)
	case "walk":
		r.readWalk(feature.Properties, g)
	case "walker":
		var p walkerProperties
		if r.decode(feature.Properties, &p) {
			r.plan.Walkers = append(r.plan.Walkers, model.Walker{Pupil: r.id("pupil", p.Pupil), Home: r.point(g), Metres: p.Metres})
		}
	case "unserved":
		r.readUnserved(feature, g)
	default:
		r.skipped++
	}
}

func (r *reader) readRun(properties []byte, g orb.Geometry) {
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

func (r *reader) readVisit(properties []byte, g orb.Geometry) {
	var p visitProperties
	if !r.decode(properties, &p) {
		return
	}
	visit := model.Visit{
		Place: r.id("place", p.Place), Name: p.Name, At: r.point(g), Vertex: -1,
		Arrive: r.clock("arrive", p.Arrive), Depart: r.clock("depart", p.Depart),
		Board: lists.OrEmpty(p.Board), Alight: lists.OrEmpty(p.Alight), Days: p.Days,
	}
	if p.Vertex != nil {
		visit.Vertex = *p.Vertex
	}
	r.visits = append(r.visits, looseVisit{visit, r.id("run", p.Run), p.Seq, r.source})
}

func (r *reader) readWalk(properties []byte, g orb.Geometry) {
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

func (r *reader) readUnserved(feature feature, g orb.Geometry) {
	var p unservedProperties
	if !r.decode(feature.Properties, &p) {
		return
	}
	unserved := model.Unserved{Pupil: r.id("pupil", p.Pupil), Reason: model.Message{Code: r.id("reason", p.Reason), Values: p.Values}}
	if len(feature.Geometry) > len("null") {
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

func (r *reader) point(g orb.Geometry) orb.Point {
	point, is := g.(orb.Point)
	if !is {
		r.fail("plan_bad_geometry", model.Values{"type": "Point"})
		return point
	}
	return r.positions(orb.LineString{point})[0]
}

func (r *reader) line(g orb.Geometry) orb.LineString {
	line, _ := g.(orb.LineString)
	if len(line) < 2 {
		r.fail("plan_bad_geometry", model.Values{"type": "LineString"})
		return nil
	}
	return r.positions(line)
}

// positions moves a line from the user's plane to its stand-in degrees, unless it is in those already.
func (r *reader) positions(line orb.LineString) orb.LineString {
	const standInDegrees = 10
	earth := orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}
	for i, p := range line {
		if r.plane != nil && !r.plane.StandIn(r.plane.Origin).Bound().Pad(standInDegrees).Contains(p) {
			line[i] = r.plane.StandIn(p)
		}
		if !earth.Contains(line[i]) {
			r.fail("plan_bad_position", model.Values{"position": i + 1})
			break
		}
	}
	return line
}
