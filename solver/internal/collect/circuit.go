package collect

import (
	"cmp"
	"slices"
	"strings"

	"example.com/schoolrun/solver/internal/engine/search"
	"example.com/schoolrun/solver/model"
)

// A circuit is a zone that is planned by itself, or all the work that lies in no such zone. Each is a
// Work with its own tasks, rules and trucks, so that planning and changing need know nothing of zones.

// findCircuits parts the work, unless no zone is a circuit.
func (w *Work) findCircuits() {
	if !slices.ContainsFunc(w.Zones, func(zone model.Zone) bool { return zone.Circuit }) {
		return
	}
	var circuits []*Work
	for _, zone := range w.Zones {
		if zone.Circuit {
			circuits = append(circuits, w.circuitOf(zone))
		}
	}
	circuits = append(circuits, w.circuitOf(model.Zone{}))
	w.circuits = slices.DeleteFunc(circuits, func(c *Work) bool { return len(c.Tasks) == 0 })
}

func (w *Work) circuitOf(zone model.Zone) *Work {
	c, collection := *w, *w.Collection
	collection.Rules = *w.RulesOf(zone.ID)
	c.Collection, c.parent, c.zone, c.Tasks, c.chores, c.efforts = &collection, w, zone, nil, nil, map[drive]effort{}
	c.shiftS = int32(cmp.Or(c.Rules.ShiftMin*60, search.Unlimited/2))
	for i := range w.Tasks {
		if w.CircuitOf(w.Tasks[i].Zone) == zone.ID {
			c.Tasks, c.chores = append(c.Tasks, w.Tasks[i]), append(c.chores, w.chores[i])
		}
	}
	return &c
}

// ByCircuit makes a new plan of what do makes of each circuit's part of a plan. It gives do the circuit
// as work with one set of rules, whose available trucks are those that it may use and that are not out
// elsewhere. Work with no circuits is given as it is. If do gives nil, so does ByCircuit.
func (w *Work) ByCircuit(plan *model.CollectionPlan, do func(*Work, *model.CollectionPlan) *model.CollectionPlan) *model.CollectionPlan {
	if w.circuits == nil {
		return do(w, plan)
	}
	parts, b := w.partsOf(plan), w.newBookings()
	for i, c := range w.circuits {
		b.book(c, parts[i].Rounds)
	}
	for i, c := range w.circuits {
		if parts[i] = do(b.offer(c), parts[i]); parts[i] == nil {
			return nil
		}
		b.book(c, parts[i].Rounds)
	}
	return w.joined(parts)
}

// circuitsByTask gives the index of each task's circuit.
func (w *Work) circuitsByTask() map[string]int {
	indexes := make(map[string]int, len(w.Tasks))
	for i, c := range w.circuits {
		for task := range c.Tasks {
			indexes[c.Tasks[task].ID] = i
		}
	}
	return indexes
}

// partsOf shares a plan among the circuits. A round whose own circuit has none of its work any more goes
// to the one that has most.
func (w *Work) partsOf(plan *model.CollectionPlan) []*model.CollectionPlan {
	parts, indexes := make([]*model.CollectionPlan, len(w.circuits)), w.circuitsByTask()
	for i := range parts {
		part := *plan
		part.Rounds, part.Left = nil, nil
		parts[i] = &part
	}
	for _, r := range plan.Rounds {
		part := parts[w.homeOf(&r, indexes)]
		if slices.ContainsFunc(part.Rounds, func(other model.Round) bool { return other.Truck == r.Truck }) {
			r.Truck = ""
		}
		part.Rounds = append(part.Rounds, r)
	}
	for _, left := range plan.Left {
		if i, known := indexes[left.ID]; known {
			parts[i].Left = append(parts[i].Left, left)
		}
	}
	return parts
}

func (w *Work) homeOf(r *model.Round, indexes map[string]int) int {
	tasks := make([]int, len(w.circuits))
	for _, trip := range r.Trips {
		for k := range trip.Stretches {
			if i, known := indexes[trip.Stretches[k].Task]; known {
				tasks[i]++
			}
		}
	}
	if own := slices.IndexFunc(w.circuits, func(c *Work) bool { return c.zone.ID == r.Zone }); own >= 0 && r.Zone != "" && tasks[own] > 0 {
		return own
	}
	return slices.Index(tasks, slices.Max(tasks))
}

// joined gives the circuits' plans as one.
func (w *Work) joined(parts []*model.CollectionPlan) *model.CollectionPlan {
	plan := *parts[0]
	plan.Rounds, plan.Left = []model.Round{}, []model.LeftTask{}
	for _, part := range parts {
		plan.Rounds, plan.Left = append(plan.Rounds, part.Rounds...), append(plan.Left, part.Left...)
	}
	plan.Summary.Exact = plan.Summary.Exact && len(parts) == 1
	w.summarise(&plan)
	return &plan
}

// Change gives the plan with some tasks moved, or says why it cannot. It may break rules, but no task leaves its circuit.
func (w *Work) Change(plan *model.CollectionPlan, change model.RoundChange) (changed *model.CollectionPlan, why *model.Message) {
	indexes := w.circuitsByTask()
	changed = w.ByCircuit(plan, func(c *Work, part *model.CollectionPlan) *model.CollectionPlan {
		own := change
		if c.parent != nil {
			// A task that is unknown stays, to be reported.
			own.Tasks = slices.DeleteFunc(slices.Clone(change.Tasks), func(id string) bool {
				i, known := indexes[id]
				return known && w.circuits[i].zone.ID != c.zone.ID
			})
			if own.ToTruck, why = c.truckIn(plan, &own); why != nil {
				return nil
			}
		}
		part, why = c.change(part, own)
		return part
	})
	return changed, why
}

// truckIn gives the truck, or the kind, that a change names within a circuit.
func (w *Work) truckIn(plan *model.CollectionPlan, change *model.RoundChange) (string, *model.Message) {
	if len(change.Tasks) == 0 {
		return "", nil
	}
	if slices.ContainsFunc(plan.Rounds, func(r model.Round) bool { return r.ID() == change.ToTruck && r.Zone != w.zone.ID }) {
		return "", &model.Message{Code: "collect_change_other_circuit", Values: model.Values{}}
	}
	return strings.TrimSuffix(change.ToTruck, "@"+w.zone.ID), nil
}

// adoptZones takes a round that names no zone for one of the circuit in which it has most work.
func (w *Work) adoptZones(rounds []model.Round) {
	indexes := w.circuitsByTask()
	for i := range rounds {
		r := &rounds[i]
		if r.Zone == "" && w.circuits != nil {
			zone := &w.circuits[w.homeOf(r, indexes)].zone
			r.Zone, r.Days = zone.ID, cmp.Or(r.Days, zone.Days)
		}
		r.ZoneName = w.Zone(r.Zone).Name
	}
}
