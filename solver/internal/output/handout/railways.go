package handout

import (
	"slices"

	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/output/handout/atlas"
	"example.com/schoolrun/solver/internal/output/handout/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// railwayHalts gives a halt for each railway that a run crosses. Tracks that lie side by side are one railway.
func (o *Office) railwayHalts(run *model.Run) (halts []atlas.Halt) {
	isCrossing, last := map[flat.Vertex]bool{}, -1
	for _, at := range o.district.RailCrossings {
		isCrossing[flat.VertexAt(at)] = true
	}
	for i, at := range run.Line {
		if !isCrossing[flat.VertexAt(at)] {
			continue
		}
		if last < 0 || geo.Length(run.Line[last:i+1]) > locality.OneCrossingM {
			halts = append(halts, atlas.Halt{Vertex: i, Badge: paper.El("span.badge.solid", "×"), Text: o.Text("sheet_railway")})
		}
		last = i
	}
	return halts
}

// directions lists a run's turns, with its stops and railways among them.
func (o *Office) directions(run *model.Run, stops []atlas.Halt) paper.HTML {
	railways := o.railwayHalts(run)
	var warning paper.HTML
	if len(railways) > 0 {
		warning = paper.El("p", paper.El("span.tag", o.Text("sheet_railways", "count", len(railways))))
	}
	for _, halt := range railways {
		before := slices.IndexFunc(stops, func(stop atlas.Halt) bool { return stop.Vertex > halt.Vertex })
		if before < 0 {
			before = len(stops)
		}
		stops = slices.Insert(stops, before, halt)
	}
	return warning + o.atlas.Itinerary(o.Style, run.Line, stops)
}
