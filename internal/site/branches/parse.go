package branches

import "slices"

const (
	opUnreachable = 0x00
	opNop         = 0x01
	opBlock       = 0x02
	opLoop        = 0x03
	opIf          = 0x04
	opElse        = 0x05
	opEnd         = 0x0b
	opBr          = 0x0c
	opBrIf        = 0x0d
	opBrTable     = 0x0e
	opReturn      = 0x0f
	opI32Const    = 0x41
	opI32Sub      = 0x6b
)

// Sequences of instructions. PC_B is local 0.
const (
	openBlock   = "\x02\x40"
	openLoop    = "\x03\x40"
	openIf      = "\x04\x40"
	closeBlock  = "\x0b"
	getPC       = "\x20\x00"
	setPC       = "\x21\x00"
	clearPC     = "\x41\x00" + setPC
	pcIsZero    = getPC + "\x45"
	loadSP      = "\x23\x00\x21\x01"
	swapViaPC   = setPC + "\x41\x00" + getPC // Go puts an argument under the callee of an indirect call
	plainEnding = "\x00\x0b"                 // unreachable; end
	// The block that a call leaves when its goroutine is suspended ends in "return 1".
	unwindEnding = plainEnding + "\x41\x01\x0b"
)

// function is a body in Go's shape.
type function struct {
	head, tail []byte // before and after the loop
	segmentAt  []int  // by value of PC_B; the last also serves all greater values
	segments   []segment
}

type segment struct {
	pieces []piece
	next   []int // the segments that may follow
}

// piece is code that is copied, and then a branch, if op is not zero.
type piece struct {
	code   []byte
	op     byte // opBr or opBrIf
	depth  int  // the blocks open within the segment
	target int  // a segment, unwind, or the number of segments to leave the loop
}

// unwind is the target of a call that returns because its goroutine is suspended.
const unwind = -1

func parse(body []byte) (*function, bool) {
	r := reader{rest: body}
	for groups := r.number(); groups > 0 && !r.failed; groups-- {
		r.number() // so many locals
		r.byte()   // of this type
	}
	r.accept(loadSP)
	ending := plainEnding
	if r.accept(openBlock) {
		ending = unwindEnding
	}
	f := &function{head: r.since(body)}
	if !r.accept(openLoop) {
		return nil, false
	}
	for r.accept(openBlock) {
		f.segments = append(f.segments, segment{})
	}
	if !r.accept(getPC) || r.byte() != opBrTable {
		return nil, false
	}
	for left := r.number(); left >= 0; left-- {
		f.segmentAt = append(f.segmentAt, r.number())
		if r.failed || f.segmentAt[len(f.segmentAt)-1] >= len(f.segments) {
			return nil, false
		}
	}
	// The table must name every segment, in order.
	if !r.accept(closeBlock) || !slices.IsSorted(f.segmentAt) || len(slices.Compact(slices.Clone(f.segmentAt))) != len(f.segments) {
		return nil, false
	}
	for i := range f.segments {
		f.parseSegment(&r, i, ending == unwindEnding)
	}
	f.tail = r.rest
	return f, string(f.tail) == ending
}

// parseSegment reads up to the end that closes segment i, and fails the reader on a surprise.
func (f *function) parseSegment(r *reader, i int, canUnwind bool) {
	s := &f.segments[i]
	depth, fallsThrough := 0, true
	uncopied, at := r.rest, r.rest
	loopLabel := func() int { return depth + len(f.segments) - 1 - i }
	cut := func(op byte, target int) {
		s.pieces = append(s.pieces, piece{uncopied[:len(uncopied)-len(at)], op, depth, target})
		uncopied = r.rest
		if op != 0 && target != unwind && target < len(f.segments) {
			s.next = append(s.next, target)
		}
	}
	for ; !r.failed; at = r.rest {
		if target, ok := f.acceptJump(r, openIf, loopLabel()+1, closeBlock); ok {
			cut(opBrIf, target)
			continue
		}
		if target, ok := f.acceptJump(r, "", loopLabel(), ""); ok {
			cut(opBr, target)
			fallsThrough = fallsThrough && depth > 0
			continue
		}
		if r.accept(swapViaPC) {
			at = r.rest
			cut(0, 0)
			s.pieces = append(s.pieces, piece{code: []byte(clearPC)})
			continue
		}
		switch op := r.byte(); op {
		case opBlock, opLoop, opIf:
			if r.byte()&0xc0 != 0x40 { // not a simple type of result
				r.fail()
			}
			depth++
		case opEnd:
			if depth > 0 {
				depth--
				continue
			}
			if fallsThrough {
				cut(opBr, i+1)
			} else {
				cut(0, 0)
			}
			return
		case opReturn, opUnreachable:
			fallsThrough = fallsThrough && depth > 0
		case opBr, opBrIf:
			if label := r.number(); canUnwind && label == loopLabel()+1 {
				cut(op, unwind)
			} else if label >= depth {
				r.fail()
			}
		default:
			skipOperands(r, op)
		}
	}
}

// acceptJump consumes a jump by way of the loop's label, if it comes next between before and after.
func (f *function) acceptJump(r *reader, before string, label int, after string) (target int, ok bool) {
	ahead := *r
	if !ahead.accept(before) || ahead.byte() != opI32Const {
		return 0, false
	}
	digits := ahead.rest
	pc := ahead.number()
	if ahead.failed || digits[len(ahead.since(digits))-1]&0x40 != 0 { // negative
		return 0, false
	}
	if !ahead.accept(setPC) || ahead.byte() != opBr || ahead.number() != label || !ahead.accept(after) || ahead.failed {
		return 0, false
	}
	*r = ahead
	return f.segmentAt[min(pc, len(f.segmentAt)-1)], true
}

// skipOperands passes over an instruction that neither branches nor touches PC_B.
func skipOperands(r *reader, op byte) {
	switch {
	case op == opNop, op == opElse, op == 0x1a, op == 0x1b, 0x45 <= op && op <= 0xc4: // drop, select, arithmetic
	case 0x20 <= op && op <= 0x22: // locals
		if r.number() == 0 {
			r.fail()
		}
	case op == 0x10, op == 0x23, op == 0x24, op == 0x3f, op == 0x40: // call, globals, memory size
		r.number()
	case op == 0x11, 0x28 <= op && op <= 0x3e: // call_indirect, loads, stores
		r.number()
		r.number()
	case op == opI32Const, op == 0x42: // integers
		for r.byte() >= 0x80 {
			continue
		}
	case op == 0x43: // f32.const
		r.take(4)
	case op == 0x44: // f64.const
		r.take(8)
	case op == 0xfc: // memory.copy, memory.fill, saturating conversions
		if !r.accept("\x0a\x00\x00") && !r.accept("\x0b\x00") && r.number() > 7 {
			r.fail()
		}
	default:
		r.fail()
	}
}
