package atlas

import (
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/output/paper"
)

// Item is a line of an itinerary: a step, or else the halt with the index Halt.
type Item struct {
	Step *Step
	Halt int
	// Vertex is where it is on the line, and Metres the drive from there to the next item.
	Vertex int
	Metres float64
}

// Itinerary lists the directions for a line with its halts among them. The halts are vertices, in order.
func (a *Atlas) Itinerary(line orb.LineString, halts []int) (items []Item) {
	steps, last := a.Directions(line), max(0, len(line)-1)
	for halt, at := 0, 0; len(steps) > 0 || halt < len(halts); {
		var item Item
		if halt < len(halts) && (len(steps) == 0 || halts[halt] <= steps[0].Vertex) {
			item, halt = Item{Halt: halt, Vertex: halts[halt]}, halt+1
		} else {
			item, steps = Item{Step: &steps[0], Vertex: steps[0].Vertex}, steps[1:]
		}
		if item.Vertex = min(max(item.Vertex, at), last); item.Vertex > at && items != nil {
			items[len(items)-1].Metres = geo.Length(line[at : item.Vertex+1])
		}
		items, at = append(items, item), item.Vertex
	}
	return items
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
