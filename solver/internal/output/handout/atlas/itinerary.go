package atlas

import (
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/handout/paper"
)

// Halt is a place on a line where the vehicle stands.
type Halt struct {
	Vertex int
	Badge  paper.HTML
	Text   string
}

// Itinerary lists the directions for a line with its halts among them, each with the distance to
// the next. The halts are in order.
func (a *Atlas) Itinerary(style paper.Style, line orb.LineString, halts []Halt) paper.HTML {
	if len(line) == 0 {
		return ""
	}
	var items []paper.HTML
	steps, at := a.Directions(line), 0
	// next gives the vertex of the coming item, and whether that is a halt.
	next := func() (int, bool) {
		switch {
		case len(halts) > 0 && (len(steps) == 0 || halts[0].Vertex <= steps[0].Vertex):
			return min(max(halts[0].Vertex, at), len(line)-1), true
		case len(steps) > 0:
			return max(steps[0].Vertex, at), false
		}
		return len(line) - 1, false
	}
	for len(steps)+len(halts) > 0 {
		var isHalt bool
		var sign paper.HTML
		selector, text := "li", ""
		if at, isHalt = next(); isHalt {
			selector, sign, text, halts = "li.halt", halts[0].Badge, halts[0].Text, halts[1:]
		} else {
			sign = paper.El("span.move." + string(steps[0].Move))
			text, steps = steps[0].Text(style), steps[1:]
		}
		until, _ := next()
		distance := ""
		if metres := geo.Length(line[at : until+1]); metres >= 3 {
			distance = style.Distance(metres)
		}
		items = append(items, paper.El(selector, sign, paper.El("span", text), paper.El("span", distance)))
	}
	return paper.Join(paper.El("h2", style.Text("way_directions")), paper.El("p.note", style.Text("way_distances")), paper.El("ol.steps", items))
}

// Text words the step.
func (s Step) Text(style paper.Style) string {
	compass := style.Text("way_compass_" + strconv.Itoa(s.Compass))
	move := style.Text("way_"+string(s.Move), "exit", s.Exit, "compass", compass)
	if s.ExitRef != "" {
		move = style.Text("way_take_exit_number", "exit", s.ExitRef)
	}
	if s.Heads {
		return style.Text("way_heading", "move", s.withStreet(style, move), "compass", compass)
	}
	if s.Towards != "" {
		return style.Text("way_towards", "move", s.withStreet(style, move), "places", s.Towards)
	}
	return s.withStreet(style, move)
}

func (s Step) withStreet(style paper.Style, move string) string {
	code := "way_onto"
	switch {
	case s.Street == "":
		return move
	case s.Move == TakeExit || s.OnRamp:
		code = "way_for"
	case s.Move == Merge:
		code = "way_joining"
	case s.ToRamp:
		code = "way_ramp_for"
	case s.Move == SetOff || s.Move == TurnRound:
		code = "way_on"
	case s.Stays:
		code = "way_staying"
	}
	return style.Text(code, "move", move, "street", s.Street)
}
