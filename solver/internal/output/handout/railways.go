package handout

import (
	"github.com/paulmach/orb/geo"

	"example.com/schoolrun/solver/internal/engine/flat"
	"example.com/schoolrun/solver/internal/output/paper"
	"example.com/schoolrun/solver/internal/streets/locality"
	"example.com/schoolrun/solver/model"
)

// railways gives the vertex of each railway that a run crosses. Tracks that lie side by side are one railway.
func (o *Office) railways(run *model.Run) (vertices []int) {
	isCrossing, last := map[flat.Vertex]bool{}, -1
	for _, at := range o.district.RailCrossings {
		isCrossing[flat.VertexAt(at)] = true
	}
	for i, at := range run.Line {
		if !isCrossing[flat.VertexAt(at)] {
			continue
		}
		if last < 0 || geo.Length(run.Line[last:i+1]) > locality.OneCrossingM {
			vertices = append(vertices, i)
		}
		last = i
	}
	return vertices
}

func (o *Office) railwayTag(run *model.Run) paper.HTML {
	if count := len(o.railways(run)); count > 0 {
		return tagged("span.tag", o.Text("sheet_railways", "count", count))
	}
	return ""
}
