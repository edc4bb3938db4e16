package handout

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// Rounds are collection rounds, with what is known about them beyond the plan.
type Rounds struct {
	Plan   *model.CollectionPlan
	Faults []model.Fault
	// Tasks give the lines of the lanes, which the plan lacks.
	Tasks []model.Task
	Rules model.CollectionRules
	Zones []model.Zone
	// Duties is nil unless the sheets are for one date.
	Duties *Duties
}

// Depot is to collection rounds what [Office] is to a school plan. Of [Only] it heeds Bus, which
// names a round or a truck.
type Depot struct {
	writer
	Rounds
	tasks map[string]*model.Task
}

// NewDepot makes a depot for rounds on the district's streets.
func NewDepot(style paper.Style, district *locality.District, rounds Rounds, openStreetMap bool) *Depot {
	return &Depot{newWriter(style, district, openStreetMap), rounds, byID(rounds.Tasks, func(t *model.Task) string { return t.ID })}
}

// outing is one trip of a truck.
type outing struct {
	model.RoundTrip
	round *model.Round
	// number counts the truck's trips from 1.
	number int
}

func (d *Depot) outings(only Only) (outings []outing) {
	for i := range d.Plan.Rounds {
		round := &d.Plan.Rounds[i]
		if !d.isWanted(round) {
			continue
		}
		for k := range round.Trips {
			if only.has(round) {
				outings = append(outings, outing{filedTrip(round.Trips[k]), round, k + 1})
			}
		}
	}
	return outings
}

// filedTrip does for a trip what [asFiled] does for a school plan.
func filedTrip(trip model.RoundTrip) model.RoundTrip {
	trip.Stretches = slices.Clone(trip.Stretches)
	for i := range trip.Stretches {
		trip.Stretches[i].Line = filedLine(trip.Stretches[i].Line)
	}
	return trip
}

func (o outing) times() (start, end model.Clock) {
	if len(o.Stretches) == 0 {
		return 0, 0
	}
	return o.Stretches[0].Start, o.Stretches[len(o.Stretches)-1].End
}

func (o outing) line() (line orb.LineString) {
	for _, stretch := range o.Stretches {
		line = append(line, stretch.Line...)
	}
	return line
}

func (d *Depot) titleOf(o outing) string {
	return paper.Dotted(d.roundName(o.round), d.Text("sheet_trip_of", "trip", o.number, "trips", len(o.round.Trips)))
}

func (d *Depot) tonnes(value float64) string { return d.Number(value, 2) + "\u00a0t" }

// yield gives tonnes per km-hour, or per mile-hour.
func (d *Depot) yield(totals model.RoundTotals) float64 {
	return totals.TonnesPerKmHour * d.Long().Metres / 1000
}

// totalsLine leaves out the weights of a tour that carries nothing.
func (d *Depot) totalsLine(totals model.RoundTotals) string {
	driven := d.Text("sheet_driven", "distance", d.Distance(1000*totals.Km), "collecting", d.Distance(1000*totals.CollectKm))
	line := paper.Dotted(driven, d.Hours(totals.Seconds))
	if totals.Tonnes == 0 {
		return line
	}
	load := d.tonnes(totals.Tonnes)
	if totals.HighTonnes > totals.LowTonnes {
		load += " (" + d.Number(totals.LowTonnes, 2) + "–" + d.Number(totals.HighTonnes, 2) + ")"
	}
	return paper.Dotted(line, load, d.Text("sheet_yield", "value", d.Number(d.yield(totals), 3), "unit", d.Long().Symbol))
}

func (d *Depot) taskName(task model.Task) string {
	return cmp.Or(task.Name, d.Text("sheet_unnamed_"+task.Kind))
}

func (d *Depot) sideName(side string) string {
	if side == "" {
		return ""
	}
	return d.Text("sheet_side_" + side)
}

// haltText says what is done where the truck stands.
func (d *Depot) haltText(stretch model.Stretch) string {
	switch {
	case stretch.Action == model.StretchUnload:
		return cmp.Or(stretch.Name, stretch.Dump)
	case stretch.WalkM > 0:
		return d.Text("sheet_on_foot_along", "name", cmp.Or(stretch.Name, d.Text("sheet_unnamed_lane")), "distance", d.Distance(stretch.WalkM))
	}
	return cmp.Or(stretch.Name, stretch.Task)
}

func stands(stretch model.Stretch) bool {
	return stretch.Action == model.StretchPark || stretch.Action == model.StretchUnload
}

// routesOf draws collecting boldly, passing thinly and lanes dotted.
func (d *Depot) routesOf(stretches []model.Stretch, pen atlas.Pen) (routes []atlas.Route) {
	var lanes []atlas.Route
	for _, stretch := range stretches {
		kind := atlas.Empty
		if stretch.Action == model.StretchCollect {
			kind = atlas.Working
		}
		switch last := len(routes) - 1; {
		case stands(stretch):
			for _, line := range cmp.Or(d.tasks[stretch.Task], &model.Task{}).Lines {
				lanes = append(lanes, atlas.Route{Line: line, Kind: atlas.OnFoot, Pen: pen})
			}
		case len(stretch.Line) < 2:
		case last >= 0 && routes[last].Kind == kind:
			routes[last].Line = append(routes[last].Line, stretch.Line[1:]...)
		default:
			routes = append(routes, atlas.Route{Line: slices.Clone(stretch.Line), Kind: kind, Pen: pen})
		}
	}
	return append(routes, lanes...)
}

// workIn gives the points of a map that must be in view: all but the passing and the dumps.
func workIn(routes []atlas.Route, marks []atlas.Mark) (points orb.MultiPoint) {
	for _, route := range routes {
		if route.Kind != atlas.Empty {
			points = append(points, route.Line...)
		}
	}
	for _, mark := range marks {
		if !mark.Solid {
			points = append(points, mark.At)
		}
	}
	return points
}

func (d *Depot) faultsBox(concerns func(model.Fault) bool) paper.HTML {
	var lines []string
	for _, fault := range d.Faults {
		if concerns(fault) {
			lines = append(lines, d.Say(fault.Message))
		}
	}
	if lines == nil {
		return ""
	}
	return paper.Warning(d.Text("sheet_faults", "count", len(lines)), lines...)
}

// leftLine says how much is left, or is empty.
func (d *Depot) leftLine() string {
	if len(d.Plan.Left) == 0 {
		return ""
	}
	return d.Text("sheet_left", "count", len(d.Plan.Left), "percent", int(100*d.Plan.Summary.ServedShare))
}
