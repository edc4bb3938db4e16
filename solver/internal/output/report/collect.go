package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/catalogue"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// roundsFormat is the newest version of the file of rounds. Rounds with no circuit are written in format 1.
const roundsFormat = 2

const roundsJob = "collection"

type roundsHeader struct {
	Format  int                     `json:"format"`
	Job     string                  `json:"job"`
	Summary model.CollectionSummary `json:"summary"`
}

// roundProperties has the totals of the round and of its trips, which are not read back.
type roundProperties struct {
	Kind       string     `json:"kind"`
	Truck      string     `json:"truck"`
	Zone       string     `json:"zone,omitempty"`
	ZoneName   string     `json:"zone_name,omitempty"`
	Days       model.Days `json:"days,omitzero"`
	Fleet      string     `json:"fleet"`
	Garage     string     `json:"garage,omitempty"`
	CapacityKg float64    `json:"capacity_kg"`
	Cost       float64    `json:"cost"`
	model.RoundTotals
	Trips  []model.RoundTotals `json:"trips"`
	Locked bool                `json:"locked,omitempty"`
}

type stretchProperties struct {
	Kind   string  `json:"kind"`
	Truck  string  `json:"truck"`
	Zone   string  `json:"zone,omitempty"`
	Trip   int     `json:"trip"`
	Seq    int     `json:"seq"`
	Action string  `json:"action"`
	Name   string  `json:"name,omitempty"`
	Task   string  `json:"task,omitempty"`
	Dump   string  `json:"dump,omitempty"`
	Side   string  `json:"side,omitempty"`
	Start  string  `json:"start"`
	End    string  `json:"end"`
	Metres float64 `json:"metres"`
	WalkM  float64 `json:"walk_m,omitempty"`
	model.Load
	Message string `json:"message,omitempty"`
	Locked  bool   `json:"locked,omitempty"`
}

type leftProperties struct {
	Kind    string       `json:"kind"`
	Task    string       `json:"task"`
	Name    string       `json:"name,omitempty"`
	Reason  string       `json:"reason"`
	Message string       `json:"message"`
	Values  model.Values `json:"values,omitempty"`
}

// RoundsGeoJSON is GeoJSON for collection rounds.
func RoundsGeoJSON(plan *model.CollectionPlan, plane *locality.Plane, language string) ([]byte, error) {
	w, format := writer{plane: plane}, 1
	for i := range plan.Rounds {
		if w.round(&plan.Rounds[i]); plan.Rounds[i].Zone != "" {
			format = roundsFormat
		}
	}
	for _, left := range plan.Left {
		properties := leftProperties{"left", left.ID, left.Name, left.Reason.Code, catalogue.Text(language, left.Reason), left.Reason.Values}
		if len(left.Lines) == 1 {
			w.line(properties, left.Lines[0])
		} else {
			w.point(properties, &left.At)
		}
	}
	return w.file(roundsHeader{format, roundsJob, plan.Summary})
}

func (w *writer) round(r *model.Round) {
	properties := roundProperties{"round", r.Truck, r.Zone, r.ZoneName, r.Days, r.Fleet, r.Garage, r.CapacityKg, r.Cost, r.Totals, nil, r.Locked}
	for _, trip := range r.Trips {
		properties.Trips = append(properties.Trips, trip.Totals)
	}
	w.point(properties, nil)
	for i, trip := range r.Trips {
		for k, s := range trip.Stretches {
			properties := stretchProperties{
				"stretch", r.Truck, r.Zone, i + 1, k + 1, s.Action, s.Name, s.Task, s.Dump, s.Side,
				s.Start.String(), s.End.String(), s.Metres, s.WalkM, s.Load, s.Message, s.Locked,
			}
			if len(s.Line) == 1 {
				w.point(properties, &s.Line[0])
			} else {
				w.line(properties, s.Line)
			}
		}
	}
}

// IsRounds reports whether a file says that it holds collection rounds.
func IsRounds(data []byte) bool {
	var file struct {
		Header struct{ Job string } `json:"schoolrun"`
	}
	return bytes.Contains(data, []byte(`"`+roundsJob+`"`)) && json.Unmarshal(withoutMark(data), &file) == nil && file.Header.Job == roundsJob
}

// roundsReader gathers the features of a file, which may come in any order.
type roundsReader struct {
	reader
	rounds model.CollectionPlan
	// stretches are by round, trip and seq.
	stretches map[string]map[[2]int]model.Stretch
}

// ReadRounds reads a file of rounds, without its totals. A task that is left has only its id. The
// plan is nil if a problem is fatal.
func ReadRounds(name string, data []byte, plane *locality.Plane) (*model.CollectionPlan, []model.Problem) {
	r := roundsReader{reader: reader{source: model.Source{File: name}, plane: plane}, stretches: map[string]map[[2]int]model.Stretch{}}
	switch file, isJSON := r.open(data); {
	case !isJSON:
	case file.job != roundsJob || file.format < 1:
		r.fail("collect_not_rounds", nil)
	case file.format > roundsFormat:
		r.fail("plan_too_new", model.Values{"format": file.format, "known": roundsFormat})
	default:
		r.each(file.Features, r.readFeature)
		r.assemble()
	}
	if r.failures > 0 {
		return nil, r.problems
	}
	return &r.rounds, r.problems
}

func (r *roundsReader) readFeature(kind string, feature feature) {
	var round roundProperties
	var stretch stretchProperties
	var left leftProperties
	switch {
	case kind == "round" && r.decode(feature.Properties, &round):
		r.rounds.Rounds = append(r.rounds.Rounds, model.Round{
			Truck: r.id("truck", round.Truck), Fleet: r.id("fleet", round.Fleet), Garage: round.Garage, CapacityKg: round.CapacityKg,
			Zone: round.Zone, Days: round.Days, Locked: round.Locked,
		})
	case kind == "stretch" && r.decode(feature.Properties, &stretch):
		r.readStretch(&stretch, decodeGeometry(feature.Geometry))
	case kind == "left" && r.decode(feature.Properties, &left):
		r.rounds.Left = append(r.rounds.Left, model.LeftTask{
			Task: model.Task{ID: r.id("task", left.Task)}, Reason: model.Message{Code: r.id("reason", left.Reason), Values: left.Values},
		})
	}
}

func (r *roundsReader) readStretch(p *stretchProperties, g orb.Geometry) {
	s := model.Stretch{
		Action: r.id("action", p.Action), Name: p.Name, Task: p.Task, Dump: p.Dump, Side: p.Side,
		Start: r.clock("start", p.Start), End: r.clock("end", p.End), Metres: p.Metres, WalkM: p.WalkM, Load: p.Load, Message: p.Message, Locked: p.Locked,
	}
	if _, stands := g.(orb.Point); stands {
		s.Line = orb.LineString{r.point(g)}
	} else {
		s.Line = r.line(g)
	}
	id := (&model.Round{Truck: p.Truck, Zone: p.Zone}).ID()
	if r.stretches[id] == nil {
		r.stretches[id] = map[[2]int]model.Stretch{}
	}
	if _, repeated := r.stretches[id][[2]int{p.Trip, p.Seq}]; repeated {
		r.fail("collect_stretch_repeated", model.Values{"truck": p.Truck, "trip": p.Trip, "seq": p.Seq})
	}
	r.stretches[id][[2]int{p.Trip, p.Seq}] = s
}

func (r *roundsReader) assemble() {
	for i := range r.rounds.Rounds {
		round := &r.rounds.Rounds[i]
		own := r.stretches[round.ID()]
		places := slices.SortedFunc(maps.Keys(own), func(a, b [2]int) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
		round.Trips = []model.RoundTrip{}
		for k, place := range places {
			if k == 0 || place[0] != places[k-1][0] {
				round.Trips = append(round.Trips, model.RoundTrip{})
			}
			trip := &round.Trips[len(round.Trips)-1]
			trip.Stretches = append(trip.Stretches, own[place])
		}
		delete(r.stretches, round.ID())
	}
	r.source.Feature = 0
	for _, truck := range slices.Sorted(maps.Keys(r.stretches)) {
		r.fail("collect_stretch_without_round", model.Values{"truck": truck})
	}
}
