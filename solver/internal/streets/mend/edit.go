package mend

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// ReachM is how far the street of an edit may lie from its point.
const ReachM = 30

// The speeds that an edit may set.
const slowestKmh, fastestKmh = 3, 90

// The codes of what can be wrong with an edit.
const (
	malformed = "street_edit_malformed"
	lost      = "street_edit_lost"
	noTurn    = "street_edit_no_turn"
	badSpeed  = "street_edit_speed"
	looseLink = "street_edit_link_loose"
)

// editor holds its own copies of a district's streets, turn rules, barriers and crossings.
type editor struct {
	*atlas
	rules         []locality.TurnRule
	barriers      []locality.Barrier
	crossings     []orb.Point
	turningPlaces []orb.Point
}

// Apply makes the street edits among edits, in order. It gives the district new lists of streets,
// turn rules and barriers, and leaves them alone if there is no such edit. An edit that cannot be
// made is a warning.
func Apply(d *locality.District, edits []model.Edit) (warnings []model.Problem) {
	var e *editor
	for i, edit := range edits {
		if edit.Kind != model.KindStreet {
			continue
		}
		if e == nil {
			e = &editor{newAtlas(slices.Clone(d.Streets)), slices.Clone(d.TurnRules), slices.Clone(d.Barriers), slices.Clone(d.Crossings), slices.Clone(d.TurningPlaces)}
		}
		if code := e.apply(edit); code != "" {
			values := model.Values{"edit": i + 1}
			if code != malformed {
				values["at"] = locality.PositionText(edit.Points[0])
			}
			if code == badSpeed {
				values["least"], values["most"] = slowestKmh, fastestKmh
			}
			warnings = append(warnings, model.Problem{Source: model.Source{Edit: i + 1}, Message: model.Message{Code: code, Values: values}})
		}
	}
	if e != nil {
		d.Streets, d.TurnRules, d.Barriers, d.Crossings = e.streets, e.rules, e.barriers, e.crossings
		d.TurningPlaces = e.turningPlaces
	}
	return warnings
}

func wellFormed(edit model.Edit) bool {
	for _, p := range edit.Points {
		if onEarth := math.Abs(p.Lon()) <= 180 && math.Abs(p.Lat()) < 90; !onEarth {
			return false
		}
	}
	switch edit.Action {
	case model.ActionClose, model.ActionReverse, model.ActionTwoWay, model.ActionSpeed, model.ActionOpen, model.ActionTurningPlace,
		model.ActionAllowWalk, model.ActionBanWalk, model.ActionAllowCrossing, model.ActionBanCrossing, model.ActionGuard:
		return len(edit.Points) == 1
	case model.ActionOneWay, model.ActionBanTurn:
		return len(edit.Points) == 2
	}
	return edit.Action == model.ActionLink && len(edit.Points) >= 2
}

// apply gives the code of what went wrong, if anything.
func (e *editor) apply(edit model.Edit) string {
	if !wellFormed(edit) {
		return malformed
	}
	switch edit.Action {
	case model.ActionLink:
		return e.link(edit.Points, edit.Values["name"])
	case model.ActionGuard:
		return e.postGuard(edit.Points[0])
	case model.ActionTurningPlace:
		return e.markTurningPlace(edit.Points[0])
	}
	b, found := e.blockNear(edit.Points[0], ReachM)
	if !found {
		return lost
	}
	switch edit.Action {
	case model.ActionClose:
		e.change(b, func(s *locality.Street, _ bool) { s.Forward, s.Backward = false, false })
	case model.ActionReverse:
		e.change(b, func(s *locality.Street, _ bool) { s.Forward, s.Backward = s.Backward, s.Forward })
	case model.ActionTwoWay:
		e.reopen(b)
	case model.ActionOpen:
		e.openTo(b, edit.Values["to"])
	case model.ActionOneWay:
		return e.makeOneWay(b, edit.Points[0], edit.Points[1])
	case model.ActionSpeed:
		return e.setSpeed(b, edit.Values["kmh"])
	case model.ActionAllowWalk, model.ActionBanWalk, model.ActionAllowCrossing, model.ActionBanCrossing:
		e.ruleOnFoot(b, edit.Action)
	case model.ActionBanTurn:
		return e.banTurn(b, edit.Points[0], edit.Points[1])
	}
	return ""
}

func (e *editor) reopen(b block) {
	e.change(b, func(s *locality.Street, _ bool) { s.Forward, s.Backward = true, true })
	e.unbar(b)
}

// unbar lets buses through the block's barriers, if they fit.
func (e *editor) unbar(b block) {
	for _, p := range b.line() {
		for i := range e.barriers {
			if flat.VertexAt(e.barriers[i].At) == flat.VertexAt(p) {
				e.barriers[i].StopsBuses = false
			}
		}
	}
}

func (e *editor) makeOneWay(b block, from, to orb.Point) string {
	fromM, toM := b.locate(from), b.locate(to)
	if fromM == toM {
		return malformed
	}
	if fromM > toM {
		b = b.reversed()
	}
	e.change(b, func(s *locality.Street, against bool) { s.Forward, s.Backward = !against, against })
	return ""
}

func (e *editor) setSpeed(b block, text string) string {
	kmh, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), ",", "."), 32)
	if sound := err == nil && kmh >= slowestKmh && kmh <= fastestKmh; !sound {
		return badSpeed
	}
	e.change(b, func(s *locality.Street, _ bool) { s.BusSpeedKmh = float32(kmh) })
	return ""
}

// change alters what the block is to a bus.
func (e *editor) change(b block, alter func(s *locality.Street, against bool)) {
	e.cutOut(b, func(s *locality.Street, against bool) {
		alter(s, against)
		if s.Edited = true; s.Forward || s.Backward {
			s.Closure = 0
		}
	})
}

// cutOut cuts the block out of every line that draws it, and alters those parts. against says that
// a part is drawn against the block's direction.
func (e *editor) cutOut(b block, alter func(s *locality.Street, against bool)) {
	const outside, along, against = 0, 1, 2
	course := map[segment]int{}
	var lines []int
	for _, p := range b {
		course[segmentOf(p.from, p.to)], course[segmentOf(p.to, p.from)] = along, against
		for _, twin := range e.twins(p) {
			lines = append(lines, twin.street)
		}
	}
	slices.Sort(lines)
	for _, index := range slices.Compact(lines) {
		whole := e.streets[index]
		line := slices.CompactFunc(slices.Clone(whole.Line), func(p, q orb.Point) bool { return flat.VertexAt(p) == flat.VertexAt(q) })
		for start, end := 0, 1; end < len(line); end++ {
			kind := course[segmentOf(line[start], line[start+1])]
			if end+1 < len(line) && course[segmentOf(line[end], line[end+1])] == kind {
				continue
			}
			part := whole
			part.Line = line[start : end+1 : end+1]
			if len(part.Line) < len(line) {
				part.Numbers = nil // they are those of the whole line
			}
			if kind != outside {
				alter(&part, kind == against)
			}
			e.put(index, part)
			start, index = end, len(e.streets)
		}
	}
}

// banTurn bans the turn at the junction of two blocks that is nearest to the points.
func (e *editor) banTurn(from block, onFrom, onInto orb.Point) string {
	into, found := e.blockNear(onInto, ReachM)
	if !found {
		return lost
	}
	var path orb.LineString
	r, leastM := rulerAt(onFrom), math.Inf(1)
	for _, in := range [...]piece{from.last(), from[0].reversed()} {
		for _, out := range [...]piece{into[0], into.last().reversed()} {
			meet := flat.VertexAt(in.to) == flat.VertexAt(out.from) && flat.VertexAt(in.from) != flat.VertexAt(out.to)
			if metres := r.metres(onFrom, in.to) + r.metres(onInto, in.to); meet && metres < leastM {
				path, leastM = orb.LineString{in.from, in.to, out.to}, metres
			}
		}
	}
	if path == nil {
		return noTurn
	}
	e.rules = append(e.rules, locality.TurnRule{Path: path})
	return ""
}

func (e *editor) link(points []orb.Point, name string) (code string) {
	line, loose := orb.LineString(slices.Clone(points)), 0
	for _, end := range [...]int{0, len(line) - 1} {
		if !e.attach(&line[end]) {
			code, loose = looseLink, loose+1
		}
	}
	if loose == 2 {
		return lost
	}
	if len(line) == 2 && flat.VertexAt(line[0]) == flat.VertexAt(line[1]) {
		return malformed
	}
	e.put(len(e.streets), locality.Street{
		Name: name, Class: "residential", Line: line, Forward: true, Backward: true, Walkable: true, Edited: true,
	})
	return code
}

// attach moves a point to a vertex of the nearest road, which it makes if none is close by.
func (e *editor) attach(p *orb.Point) bool {
	const pullM = 5
	target, foot, found := e.nearest(*p, ReachM, true)
	if !found {
		return false
	}
	var added bool
	if *p, added = target.vertexFor(foot, pullM); added {
		redraw := redrawing{added: map[segment][]orb.Point{}}
		redraw.add(target, *p)
		for _, twin := range e.twins(target) {
			street := e.streets[twin.street]
			street.Line = redraw.line(street.Line)
			e.put(twin.street, street)
		}
		e.rules = redraw.rules(e.rules)
	}
	return true
}
