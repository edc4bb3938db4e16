package requests

import (
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/lists"
	"example.com/schoolrun/solver/internal/instances/instance"
	"example.com/schoolrun/solver/model"
)

// InstanceResult is a judged solution of a benchmark instance.
type InstanceResult struct {
	Job  string  `json:"job"` // ts: "instance"
	Cost float64 `json:"cost"`
	// Routes are lines on the plane, and Walks go from each pupil to their stop.
	Routes []orb.LineString `json:"routes"`
	Walks  []orb.LineString `json:"walks"`
	Faults []model.Fault    `json:"faults"`
	// Text is the solution in the manner of CVRPLIB.
	Text  string       `json:"text"`
	Proof *model.Proof `json:"proof,omitempty"`
	// Longest is the duration of the longest route, where pupils have boarding times.
	Longest float64 `json:"longest,omitempty"`
}

// Instance gives a solution as a reply.
func Instance(in *instance.Instance, solution *instance.Solution, cost float64, faults []model.Fault, proof *model.Proof) InstanceResult {
	return InstanceResult{
		"instance", cost, routeLines(in, solution), walkLines(in, solution), lists.OrEmpty(faults), instance.Format(in, solution), proof,
		instance.LongestRoute(in, solution),
	}
}

// routeLines draws each route from its depot and back, or to its school if it has no depot.
func routeLines(in *instance.Instance, solution *instance.Solution) []orb.LineString {
	lines := []orb.LineString{}
	for _, route := range solution.Routes {
		line := orb.LineString{}
		for _, node := range route.Nodes {
			if in.Network == nil {
				line = append(line, in.Nodes[node].At)
			} else {
				from, to, _ := in.Network.Step(node)
				line = append(line, in.Nodes[from].At, in.Nodes[to].At)
			}
		}
		if depot := in.Fleet[route.Type].Depot; depot >= 0 {
			line = append(slices.Insert(line, 0, in.Nodes[depot].At), in.Nodes[depot].At)
		} else if len(route.Nodes) > 0 {
			line = append(line, in.Schools[in.Nodes[route.Nodes[0]].School].At)
		}
		lines = append(lines, line)
	}
	return lines
}

func walkLines(in *instance.Instance, solution *instance.Solution) []orb.LineString {
	lines := []orb.LineString{}
	for pupil, node := range solution.StopOf {
		if pupil < len(in.Pupils) && node >= 0 && node < len(in.Nodes) {
			lines = append(lines, orb.LineString{in.Pupils[pupil], in.Nodes[node].At})
		}
	}
	return lines
}

// InstanceInspection is a benchmark file.
type InstanceInspection struct {
	Job string `json:"job"` // ts: "instance"
	Inspected
	// Instance is missing if the file could not be read.
	Instance *InstanceView `json:"instance,omitempty"`
}

// InstanceView is a benchmark instance on the plane. It has its points if places were asked for, as Engine.inspect does.
type InstanceView struct {
	Name   string        `json:"name"`
	Format instance.Kind `json:"format"`
	// Size counts customers or stops.
	Size      int         `json:"size"`
	Depots    []orb.Point `json:"depots,omitzero"`    // ts: Point[]
	Schools   []orb.Point `json:"schools,omitzero"`   // ts: Point[]
	Customers []orb.Point `json:"customers,omitzero"` // ts: Point[]
	Pupils    []orb.Point `json:"pupils,omitzero"`    // ts: Point[]
}

// OfInstance completes the inspection of an instance, which is nil if it could not be read.
func (i Inspected) OfInstance(in *instance.Instance) InstanceInspection {
	if in == nil {
		return InstanceInspection{"instance", i, nil}
	}
	view := &InstanceView{Name: in.Name, Format: in.Kind, Size: len(in.Nodes) - len(in.Depots)}
	if in.Network != nil {
		view.Size = len(in.Network.Tasks)
	}
	if i.Asked.Places {
		view.addPoints(in)
	}
	return InstanceInspection{"instance", i, view}
}

func (v *InstanceView) addPoints(in *instance.Instance) {
	v.Depots, v.Schools, v.Customers, v.Pupils = []orb.Point{}, []orb.Point{}, []orb.Point{}, lists.OrEmpty(in.Pupils)
	for index, node := range in.Nodes {
		if slices.Contains(in.Depots, index) {
			v.Depots = append(v.Depots, node.At)
		} else {
			v.Customers = append(v.Customers, node.At)
		}
	}
	for _, school := range in.Schools {
		v.Schools = append(v.Schools, school.At)
	}
}
