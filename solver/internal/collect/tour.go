package collect

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/internal/engine/ints"
	"example.com/schoolrun/solver/internal/engine/postman"
	"example.com/schoolrun/solver/internal/engine/queue"
	"example.com/schoolrun/solver/internal/streets"
)

// unitsPerMetre keeps the lengths of the streets whole.
const unitsPerMetre = 128

// graph is the blocks, cut at the ends of all tasks. It knows nothing of turns.
type graph struct {
	edges []edge
	// incident lists the edges at each vertex, whatever their direction.
	incident [][]int32
	vertexAt map[streets.Station]int32
}

type edge struct {
	// The link runs the way of its block, unless only the other way is open.
	postman.Link
	isBack   bool
	from, to streets.Station
}

func (w *Work) graph() *graph {
	if w.parent != nil {
		return w.parent.graph()
	} else if w.builtGraph != nil {
		return w.builtGraph
	}
	g := &graph{incident: make([][]int32, w.junctions), vertexAt: map[streets.Station]int32{}}
	cuts := make([][]float64, len(w.blocks))
	for _, c := range w.chores {
		if c.ways != nil {
			cuts[c.from.Block] = append(cuts[c.from.Block], c.from.AlongM, c.to.AlongM)
		}
	}
	for _, garage := range w.garages {
		at := w.Network.StationOf(garage.Spot)
		cuts[at.Block] = append(cuts[at.Block], at.AlongM)
	}
	for i := range w.blocks {
		if block := &w.blocks[i]; block.Pieces != nil {
			g.addBlock(int32(i), block, slices.Compact(slices.Sorted(slices.Values(append(cuts[i], 0, block.Metres)))))
		}
	}
	w.builtGraph = g
	return g
}

func (g *graph) addBlock(index int32, block *streets.Block, cuts []float64) {
	from := streets.Station{Block: index}
	g.vertexAt[from] = block.Ends[0]
	for _, alongM := range cuts[1:] {
		to := streets.Station{Block: index, AlongM: alongM}
		if g.vertexAt[to] = block.Ends[1]; alongM < block.Metres {
			g.vertexAt[to], g.incident = int32(len(g.incident)), append(g.incident, nil)
		}
		e := g.edgeBetween(from, to, !block.Open[0], block.Open[0] && block.Open[1])
		for _, vertex := range [...]int32{e.From, e.To} {
			g.incident[vertex] = append(g.incident[vertex], int32(len(g.edges)))
		}
		g.edges, from = append(g.edges, e), to
	}
}

func (g *graph) edgeBetween(from, to streets.Station, back, twoWay bool) edge {
	link := postman.Link{From: g.vertexAt[from], To: g.vertexAt[to], Cost: max(1, int64((to.AlongM-from.AlongM)*unitsPerMetre)), TwoWay: twoWay}
	if back {
		link.From, link.To = link.To, link.From
	}
	return edge{link, back, from, to}
}

const (
	farAway    = math.MaxInt64 / 16
	wholeTownM = 1_000_000
)

// distances gives the way from the nearest of the sources to each vertex, one-ways aside, as far as most.
func (g *graph) distances(most int64, sources ...int32) []int64 {
	distances := slices.Repeat([]int64{farAway}, len(g.incident))
	var pending queue.Queue[int32]
	for _, source := range sources {
		distances[source] = 0
		pending.Push(0, source)
	}
	for pending.Len() > 0 {
		at, vertex := pending.Pop()
		for _, i := range g.incident[vertex] {
			e := &g.edges[i]
			if next := e.From + e.To - vertex; at+e.Cost < distances[next] && at+e.Cost <= most {
				distances[next] = at + e.Cost
				pending.Push(at+e.Cost, next)
			}
		}
	}
	return distances
}

func (w *Work) garageVertex(kind int32) int32 {
	return w.graph().vertexAt[w.Network.StationOf(w.garages[kind].Spot)]
}

// tour orders tasks as a postman would who starts and ends at a vertex, keeping to the streets within
// marginM of them unless that leaves no way. It gives the tour's length if none is shorter, else 0.
func (w *Work) tour(tasks []int32, start int32, marginM int64) (visits []visit, leastM float64) {
	found, err := postman.Solve(w.postmanProblem(w.edgesAround(tasks, start, marginM), start), postman.Best)
	if err != nil && marginM < wholeTownM {
		return w.tour(tasks, start, 3*marginM)
	} else if err != nil {
		// Only a block on which no truck may stand joins them. The router can still drive between them.
		for _, task := range tasks {
			visits = append(visits, visit{Task: task})
		}
	}
	for _, step := range found.Steps {
		if step.Serves {
			v := visit{Task: tasks[step.Link]}
			if len(w.chores[v.Task].ways) == 2 && step.Backward {
				v.Way = 1
			}
			visits = append(visits, v)
		}
	}
	if found.Exact {
		leastM = float64(found.Cost) / unitsPerMetre
	}
	return visits, leastM
}

// edgesAround gives the edges of the tasks, in order, and then those of the streets near them.
func (w *Work) edgesAround(tasks []int32, start int32, marginM int64) []edge {
	g, sources := w.graph(), []int32{start}
	var edges []edge
	for _, task := range tasks {
		c := &w.chores[task]
		e := g.edgeBetween(c.from, c.to, c.ways[0].back, len(c.ways) == 2)
		e.Required = true
		edges, sources = append(edges, e), append(sources, e.From, e.To)
	}
	near, doubled := g.distances(marginM*unitsPerMetre, sources...), map[[2]streets.Station]bool{}
	for _, e := range edges {
		doubled[[2]streets.Station{e.from, e.to}] = e.TwoWay || !w.blocks[e.from.Block].Open[0] || !w.blocks[e.from.Block].Open[1]
	}
	for _, e := range g.edges {
		if near[e.From] < farAway && near[e.To] < farAway && !doubled[[2]streets.Station{e.from, e.to}] {
			edges = append(edges, e)
		}
	}
	return edges
}

// postmanProblem numbers the vertices anew, so that the work is in line with the edges.
func (w *Work) postmanProblem(edges []edge, start int32) postman.Problem {
	numbers := map[int32]int32{start: 0}
	number := func(vertex int32) int32 {
		if _, known := numbers[vertex]; !known {
			numbers[vertex] = int32(len(numbers))
		}
		return numbers[vertex]
	}
	// leaving has the direction in which each edge sets out from its From, and from its To.
	links, leaving := make([]postman.Link, len(edges)), make([][2]orb.Point, len(edges))
	for i, e := range edges {
		links[i] = e.Link
		links[i].From, links[i].To = number(e.From), number(e.To)
		if leaving[i] = [2]orb.Point{w.heading(e.from, 1), w.heading(e.to, -1)}; e.isBack {
			slices.Reverse(leaving[i][:])
		}
	}
	// Even where turns are free, they choose among tours of one length.
	turns := streets.Driving{AcrossS: int64(max(1, w.Rules.TurnAcrossS)), RoundS: int64(max(6, w.Rules.TurnRoundS))}
	return postman.Problem{Vertices: len(numbers), Links: links, TurnCost: func(from, to postman.Step) int64 {
		if a, b := &edges[from.Link], &edges[to.Link]; a.from == a.to || b.from == b.to {
			return 0
		}
		behind, out := leaving[from.Link][ints.OneIf(!from.Backward)], leaving[to.Link][ints.OneIf(to.Backward)]
		return w.Network.TurnS(turns, orb.Point{-behind[0], -behind[1]}, out)
	}}
}

// heading gives the direction of a block just after a station, or with a sign of -1 that back along it.
func (w *Work) heading(at streets.Station, sign float64) orb.Point {
	pieces := w.blocks[at.Block].Pieces
	i := 0
	for i+1 < len(pieces) && pieces[i+1].AlongM < at.AlongM+sign/unitsPerMetre {
		i++
	}
	from, to := w.Network.Flatten(pieces[i].From), w.Network.Flatten(pieces[i].To)
	return orb.Point{sign * (to[0] - from[0]), sign * (to[1] - from[1])}
}
