package streets

import "example.com/schoolrun/solver/internal/streets/hierarchy"

// mostGaugeEnds bounds a gauge's memory, at some kilobytes for each.
const mostGaugeEnds = 4000

// Gauge measures many drives among the same positions, when it is not known beforehand which. Each
// position costs half of a Path once, and each drive then very little.
type Gauge struct {
	router        *Router
	starts, goals map[Position]*gaugeEnd
}

type gaugeEnd struct {
	standings []standing
	label     hierarchy.Label
}

// Gauge gives a gauge that knows nothing yet.
func (r *Router) Gauge() *Gauge {
	r.prepare()
	return &Gauge{r, map[Position]*gaugeEnd{}, map[Position]*gaugeEnd{}}
}

// Drive gives exactly what Path does, but no line.
func (g *Gauge) Drive(from, to Position) (leg Leg, open bool) {
	if len(g.starts)+len(g.goals) > 2*mostGaugeEnds {
		clear(g.starts)
		clear(g.goals)
	}
	r, start, goal := g.router, g.starts[from], g.goals[to]
	if start == nil {
		start = &gaugeEnd{standings: r.standings(from)}
		start.label, g.starts[from] = r.hierarchy.From(r.departures(start.standings)), start
	}
	if goal == nil {
		goal = &gaugeEnd{standings: r.standings(to)}
		goal.label, g.goals[to] = r.hierarchy.To(r.arrivals(goal.standings)), goal
	}
	_, weight := straightOn(start.standings, goal.standings)
	if weight = min(weight, hierarchy.Between(start.label, goal.label)); weight == hierarchy.Infinite {
		return leg, false
	}
	leg.Metres, leg.Seconds, leg.Burden = r.tariff.unpack(weight)
	return leg, true
}
