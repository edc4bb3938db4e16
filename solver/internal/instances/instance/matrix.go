package instance

import (
	"math"
	"strings"

	"example.com/schoolrun/solver/model"
)

// columnsOf returns which columns of a row a layout lists, as a half-open range; or nil for an
// unknown layout. A triangle listed by column is the opposite triangle listed by row.
func columnsOf(layout string, size int) func(row int) (from, to int) {
	switch layout {
	case "FULL_MATRIX":
		return func(int) (int, int) { return 0, size }
	case "LOWER_ROW", "UPPER_COL":
		return func(row int) (int, int) { return 0, row }
	case "LOWER_DIAG_ROW", "UPPER_DIAG_COL":
		return func(row int) (int, int) { return 0, row + 1 }
	case "UPPER_ROW", "LOWER_COL":
		return func(row int) (int, int) { return row + 1, size }
	case "UPPER_DIAG_ROW", "LOWER_DIAG_COL":
		return func(row int) (int, int) { return row, size }
	}
	return nil
}

// matrix reads an EDGE_WEIGHT_SECTION, whose line breaks mean nothing.
func (r *vrplibReader) matrix() {
	size := len(r.in.Nodes)
	columns := columnsOf(r.layout, size)
	r.require("EDGE_WEIGHT_FORMAT")
	switch {
	case !r.explicit:
		r.fail("instance_missing", model.Values{"what": "EDGE_WEIGHT_TYPE : EXPLICIT"})
	case columns == nil:
		r.unsupported("EDGE_WEIGHT_FORMAT " + r.layout)
	case size > maxMatrixNodes:
		r.fail("instance_too_large", model.Values{"most": maxMatrixNodes})
	}
	if !r.ok() {
		return
	}
	expected := 0
	for row := range size {
		from, to := columns(row)
		expected += to - from
	}
	listed := r.weights(expected)
	if !r.ok() {
		return
	}
	if r.layout == "FULL_MATRIX" {
		r.in.Matrix = listed
		return
	}
	r.in.Matrix = make([]float64, size*size)
	for row := range size {
		for column, to := columns(row); column < to; column++ {
			r.in.Matrix[row*size+column], r.in.Matrix[column*size+row] = listed[0], listed[0]
			listed = listed[1:]
		}
	}
}

func (r *vrplibReader) weights(expected int) []float64 {
	weights := make([]float64, 0, min(expected, len(r.rest)/2))
	for len(weights) < expected && startsWithNumber(r.peek()) {
		line := r.line()
		r.decimals = r.decimals || strings.Contains(line, ".")
		for word := range strings.FieldsSeq(line) {
			// Diagonals often hold the largest 32-bit integer.
			weights = append(weights, r.number(word, 0, math.MaxInt32))
		}
	}
	if len(weights) != expected {
		r.fail("instance_section_short", model.Values{"found": len(weights), "expected": expected})
	}
	return weights
}

// layOut gives positions to draw to nodes that have only distances. Each axis joins two nodes far
// apart in what the axis before left unexplained (FastMap; Faloutsos and Lin 1995).
func layOut(in *Instance) {
	for axis := range 2 {
		squared := func(a, b int) float64 {
			length := min(in.Distance(a, b), in.Distance(b, a))
			if length == NoPath {
				return 0
			}
			explained := float64(axis) * (in.Nodes[a].At[0] - in.Nodes[b].At[0])
			return max(0, float64(length*length)-float64(explained*explained))
		}
		farthest := func(from int) (best int) {
			for node := range in.Nodes {
				if squared(from, node) > squared(from, best) {
					best = node
				}
			}
			return best
		}
		a := farthest(0)
		b := farthest(a)
		span := squared(a, b)
		if span == 0 {
			return
		}
		for node := range in.Nodes {
			in.Nodes[node].At[axis] = (squared(a, node) + span - squared(b, node)) / (2 * math.Sqrt(span))
		}
	}
}
