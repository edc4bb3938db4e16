package rules

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/streets"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// ClosedRoad names the road that would lead to a party's home or stop if it were open, and the
// vehicles to open it to: the smallest that hold the party. It may give nil.
func (t *Town) ClosedRoad(p *Party) *model.Message {
	var vans []int
	for _, k := range t.Kinds {
		switch seats := t.Buses[k.Buses[0]].Seats; {
		case !k.Holds(p.Load):
		case vans == nil || seats < t.Buses[vans[0]].Seats:
			vans = slices.Clone(k.Buses)
		case seats == t.Buses[vans[0]].Seats:
			vans = append(vans, k.Buses...)
		}
	}
	if vans == nil {
		return nil
	}
	if t.closedWays == nil {
		t.closedWays = map[int]*streets.ClosedWays{}
	}
	if t.closedWays[vans[0]] == nil {
		t.closedWays[vans[0]] = t.Network.ClosedWaysFor(locality.VehicleOf(&t.Buses[vans[0]], &t.Rules))
	}
	place := p.Home
	if p.Stop != None {
		place = t.Stops[p.Stop].At
	}
	way := t.closedWays[vans[0]].To(place, SnapWithinM)
	if way.Points == nil {
		return nil
	}
	var names, points []string
	for _, bus := range vans {
		if name := cmp.Or(t.Buses[bus].Type, t.Buses[bus].Fleet); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, point := range way.Points {
		points = append(points, fmt.Sprintf("%.7f,%.7f", point.Lon(), point.Lat()))
	}
	position := "(" + locality.PositionText(way.Points[0]) + ")"
	reason := &model.Message{Code: "unserved_road_closed", Values: model.Values{
		"road": cmp.Or(way.Name, position), "vehicles": strings.Join(names, ", "), "points": strings.Join(points, " "),
	}}
	if way.OnlyTracks {
		reason.Code = "unserved_track_closed"
	}
	if way.From != "" {
		reason.Values["leaves"] = way.From
	}
	return reason
}
