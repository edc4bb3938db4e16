package hierarchy

import (
	"cmp"
	"math"
	"slices"
)

// Edge joins two points of a map. Width is what it costs to cut it.
type Edge struct{ A, B, Width int32 }

// endShare is the share of a part, at each end of an axis, that a cut must keep together.
const endShare = 0.28

// axes are the directions in which cuts are tried.
func axes() [4][2]float64 { return [4][2]float64{{1, 0}, {0, 1}, {1, 1}, {1, -1}} }

// halfEdge is one direction of an edge in the flow network.
type halfEdge struct{ head, twin, edge, width, spare int32 }

type dissector struct {
	first   []int32
	halves  []halfEdge
	sorted  [4][]int32 // the points along each axis; a part is the same range of all four
	seen    []int32
	sink    []int32
	via     []int32
	stamp   int32
	queue   []int32
	near    []int32
	ordered []int32
}

// Dissect orders the edges from least to most important, by cutting the map in two along its
// narrowest waist, again and again (inertial flow; Schild and Sommer 2015).
func Dissect(points [][2]float64, edges []Edge) []int32 {
	n := len(points)
	d := dissector{first: make([]int32, n+1), seen: make([]int32, n), sink: make([]int32, n), via: make([]int32, n)}
	var loops []int32
	for _, e := range edges {
		if e.A != e.B {
			d.first[e.A+1]++
			d.first[e.B+1]++
		}
	}
	for v := range n {
		d.first[v+1] += d.first[v]
	}
	d.halves = make([]halfEdge, d.first[n])
	next := slices.Clone(d.first)
	for i, e := range edges {
		if e.A == e.B {
			loops = append(loops, int32(i))
			continue
		}
		a, b := next[e.A], next[e.B]
		d.halves[a] = halfEdge{head: e.B, twin: b, edge: int32(i), width: e.Width}
		d.halves[b] = halfEdge{head: e.A, twin: a, edge: int32(i), width: e.Width}
		next[e.A]++
		next[e.B]++
	}
	along := make([]float64, n)
	for k, axis := range axes() {
		d.sorted[k] = make([]int32, n)
		for v, p := range points {
			d.sorted[k][v] = int32(v)
			along[v] = float64(p[0]*axis[0]) + float64(p[1]*axis[1])
		}
		slices.SortFunc(d.sorted[k], func(a, b int32) int { return cmp.Or(cmp.Compare(along[a], along[b]), int(a-b)) })
	}
	d.split(0, n)
	d.ordered = append(d.ordered, loops...)
	slices.Reverse(d.ordered)
	return d.ordered
}

// split cuts the part lo..hi in two, notes the cut edges, and goes on with both halves.
func (d *dissector) split(lo, hi int) {
	if hi-lo < 2 {
		return
	}
	narrowest := int32(math.MaxInt32)
	for k := range d.sorted {
		if width := d.maxFlow(d.sorted[k][lo:hi], narrowest); width < narrowest {
			narrowest = width
			d.near = append(d.near[:0], d.queue...)
		}
	}
	d.stamp++
	for _, v := range d.near {
		d.seen[v] = d.stamp
	}
	for _, v := range d.near {
		for i := d.first[v]; i < d.first[v+1]; i++ {
			if h := &d.halves[i]; h.width > 0 && d.seen[h.head] != d.stamp {
				d.ordered = append(d.ordered, h.edge)
				h.width, d.halves[h.twin].width = 0, 0
			}
		}
	}
	for _, sorted := range d.sorted {
		near, far := sorted[lo:lo], d.queue[:0]
		for _, v := range sorted[lo:hi] {
			if d.seen[v] == d.stamp {
				near = append(near, v)
			} else {
				far = append(far, v)
			}
		}
		copy(sorted[lo+len(near):hi], far)
		d.queue = far
	}
	middle := lo + len(d.near)
	d.split(lo, middle)
	d.split(middle, hi)
}

// maxFlow gives the width of the narrowest cut between the two ends of part, and leaves the
// points on its near side in d.queue. It gives up once the width reaches limit.
func (d *dissector) maxFlow(part []int32, limit int32) int32 {
	ends := max(1, int(float64(len(part))*endShare))
	for _, v := range part {
		halves := d.halves[d.first[v]:d.first[v+1]]
		for i := range halves {
			halves[i].spare = halves[i].width
		}
	}
	d.stamp++
	sinkStamp := d.stamp
	for _, v := range part[len(part)-ends:] {
		d.sink[v] = sinkStamp
	}
	var flow int32
	for flow < limit {
		more := d.flood(part[:ends], sinkStamp)
		if more == 0 {
			break
		}
		flow += more
	}
	return flow
}

// flood searches breadth first from the sources, and sends flow along every branch that meets a sink.
func (d *dissector) flood(sources []int32, sinkStamp int32) (flow int32) {
	d.stamp++
	stamp, seen, halves := d.stamp, d.seen, d.halves
	queue := append(d.queue[:0], sources...)
	for _, v := range sources {
		seen[v], d.via[v] = stamp, -1
	}
	for at := 0; at < len(queue); at++ {
		v := queue[at]
		for i, end := d.first[v], d.first[v+1]; i < end; i++ {
			h := &halves[i]
			if h.spare == 0 || seen[h.head] == stamp {
				continue
			}
			if d.sink[h.head] == sinkStamp {
				flow += d.augment(i)
				continue
			}
			seen[h.head], d.via[h.head] = stamp, i
			queue = append(queue, h.head)
		}
	}
	d.queue = queue
	return flow
}

// augment sends what still fits along the branch that ends in the half edge last.
func (d *dissector) augment(last int32) int32 {
	halves := d.halves
	flow := halves[last].spare
	for i := last; i >= 0 && flow > 0; i = d.via[halves[halves[i].twin].head] {
		flow = min(flow, halves[i].spare)
	}
	for i := last; i >= 0 && flow > 0; i = d.via[halves[halves[i].twin].head] {
		halves[i].spare -= flow
		halves[halves[i].twin].spare += flow
	}
	return flow
}
