package branches

import (
	"math"
	"slices"
)

// writer puts a function's segments out in their new order.
type writer struct {
	*function
	out   []byte
	loops [][]int // by segment: the first segments of the loops around it, outermost first
	pcOf  []int   // by segment: a value of PC_B that leads to it
	// By segment: the levels of the tables that must lead to it begin here. It is noTable for most.
	firstTable []int
	depth      int // the blocks and loops now open, counting from the function's outer block
	// By segment: the depth of the label that leads to it, or zero if there is none in scope.
	label []int
}

const noTable = math.MaxInt

func (f *function) write() []byte {
	count := len(f.segments)
	w := writer{function: f, loops: make([][]int, count+1), pcOf: make([]int, count), label: make([]int, count+1)}
	for pc, i := range slices.Backward(f.segmentAt) {
		w.pcOf[i] = pc
	}
	reached := f.simplify()
	regions := f.order(reached, unwind)
	w.noteLoops(regions, nil)
	w.noteTables(reached)
	w.out = append(w.out, f.head...)
	w.open(openBlock, count) // in place of Go's loop; a trap follows it
	w.writeRegions(regions, 0)
	return append(append(w.out, opEnd), f.tail...)
}

func (w *writer) noteLoops(regions []region, around []int) {
	for _, r := range regions {
		w.loops[r.first] = around
		if r.parts != nil {
			w.noteLoops(r.parts, append(slices.Clip(around), r.first))
		}
	}
}

func (w *writer) noteTables(reached []int) {
	w.firstTable = slices.Repeat([]int{noTable}, len(w.segments))
	for _, i := range reached {
		if w.segments[i].resumes {
			w.firstTable[i] = 0
		}
		for _, next := range w.successors(i) {
			if via, direct := w.route(i, next); !direct {
				w.firstTable[next] = min(w.firstTable[next], len(w.loops[via]))
			}
		}
	}
}

// route gives the segment to branch to: the target, or the head of the outermost loop that is in the way.
func (w *writer) route(from, to int) (via int, direct bool) {
	for level, head := range w.loops[to] {
		if level >= len(w.loops[from]) || w.loops[from][level] != head {
			return head, head == to
		}
	}
	return to, true
}

func (w *writer) open(code string, target int) {
	w.out = append(w.out, code...)
	w.depth++
	w.label[target] = w.depth
}

func (w *writer) close() {
	w.out = append(w.out, opEnd)
	w.depth--
}

// writeRegions writes the whole function, at level 0, or the inside of so many loops.
func (w *writer) writeRegions(regions []region, level int) {
	headLabel := w.label[regions[0].first]
	for _, r := range slices.Backward(regions) {
		w.open(openBlock, r.first)
	}
	w.writeDispatch(regions[0].first, level)
	w.label[regions[0].first] = headLabel
	for i, r := range regions {
		w.close()
		if r.parts != nil {
			w.open(openLoop, r.first)
			w.writeRegions(r.parts, level+1)
			w.close()
			continue
		}
		following := unwind
		if i+1 < len(regions) {
			following = regions[i+1].first
		}
		w.writeSegment(r.first, following)
	}
}

// writeDispatch sends a PC_B that is not zero on towards its segment.
func (w *writer) writeDispatch(head, level int) {
	trap := w.depth - w.label[len(w.segments)]
	var table []int
	lowest, used := 0, 0
	for pc, i := range w.segmentAt {
		loops := w.loops[i]
		if w.firstTable[i] > level || level > 0 && (len(loops) < level || loops[level-1] != head) { // never sent this way
			if table != nil {
				table = append(table, trap)
			}
			continue
		}
		if table == nil {
			lowest = pc
		}
		if len(loops) > level {
			i = loops[level]
		}
		table = append(table, w.depth-w.label[i])
		used = len(table)
	}
	if table == nil {
		return
	}
	if level == 0 {
		head = 0
	}
	w.out = appendNumber(append(append(w.out, pcIsZero...), opBrIf), w.depth-w.label[head])
	w.out = append(w.out, getPC...)
	if lowest > 0 {
		w.out = append(appendConstant(w.out, lowest), opI32Sub)
	}
	table = table[:min(used+1, len(table))] // the last is the default
	w.out = appendNumber(append(w.out, opBrTable), len(table)-1)
	for _, label := range table {
		w.out = appendNumber(w.out, label)
	}
}

func (w *writer) writeSegment(i, following int) {
	s := &w.segments[i]
	if w.firstTable[i] != noTable {
		w.out = append(w.out, clearPC...)
	}
	for n, p := range s.pieces {
		w.out = foldFrameOffsets(w.out, p.code)
		if p.op == 0 {
			continue
		}
		depth := w.depth + p.depth
		if p.target == unwind {
			w.out = appendNumber(append(w.out, p.op), depth)
			continue
		}
		via, direct := w.route(i, p.target)
		switch {
		case direct && via == following && p.op == opBr && n == len(s.pieces)-1:
		case direct:
			w.out = appendNumber(append(w.out, p.op), depth-w.label[via])
		case p.op == opBr:
			w.writeJumpByPC(p.target, depth-w.label[via])
		default:
			w.out = append(w.out, openIf...)
			w.writeJumpByPC(p.target, depth+1-w.label[via])
			w.out = append(w.out, opEnd)
		}
	}
}

func (w *writer) writeJumpByPC(target, label int) {
	w.out = append(appendConstant(w.out, w.pcOf[target]), setPC...)
	w.out = appendNumber(append(w.out, opBr), label)
}

// appendConstant writes i32.const, whose operand is signed, for a number that is not negative.
func appendConstant(out []byte, n int) []byte {
	out = append(out, opI32Const)
	for ; n >= 0x40; n >>= 7 {
		out = append(out, byte(n)|0x80)
	}
	return append(out, byte(n))
}
