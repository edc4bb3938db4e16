package branches

import (
	"bytes"
	"slices"
)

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
	opCall        = 0x10
	opI32Const    = 0x41
	opI32Add      = 0x6a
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
	getSP       = "\x20\x01"
	loadSP      = "\x23\x00\x21\x01"
	lowerSP     = getSP + "\x41\x08\x6b\x22\x01\x24\x00" // by 8, as a call begins
	swapViaPC   = setPC + "\x41\x00" + getPC             // Go puts an argument under the callee of an indirect call
	plainEnding = "\x00\x0b"                             // unreachable; end
	// The block that a call leaves when its goroutine is suspended ends in "return 1".
	unwindEnding = plainEnding + "\x41\x01\x0b"
)

// function is a body in Go's shape.
type function struct {
	head, tail []byte // before and after the loop
	segmentAt  []int  // by value of PC_B; the last also serves all greater values
	segments   []segment
	deadEnds   map[int]bool // the module's functions that never return
}

type segment struct {
	pieces  []piece
	resumes bool // whether a goroutine may start or resume here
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

func parse(body []byte, deadEnds map[int]bool) (*function, bool) {
	r := reader{rest: body}
	skipLocals(&r)
	r.accept(loadSP)
	ending := plainEnding
	if r.accept(openBlock) {
		ending = unwindEnding
	}
	f := &function{head: r.since(body), deadEnds: deadEnds}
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
	f.segments[0].resumes = true
	for i := range f.segments {
		f.parseSegment(&r, i, ending == unwindEnding)
	}
	f.tail = r.rest
	return f, string(f.tail) == ending
}

// parseSegment reads up to the end that closes segment i, and fails the reader on a surprise.
func (f *function) parseSegment(r *reader, i int, canUnwind bool) {
	s := &f.segments[i]
	// After a recovery the runtime resumes at the call of deferreturn, which therefore begins a segment.
	s.resumes = s.resumes || bytes.HasPrefix(bytes.TrimLeft(r.rest, string(rune(opNop))), []byte(lowerSP))
	depth, fallsThrough := 0, true
	uncopied, at := r.rest, r.rest
	loopLabel := func() int { return depth + len(f.segments) - 1 - i }
	cut := func(op byte, target int) {
		s.pieces = append(s.pieces, piece{uncopied[:len(uncopied)-len(at)], op, depth, target})
		uncopied = r.rest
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
		case opCall:
			// Within a block only sigpanic and morestack may unwind. Neither comes back, and morestack resumes at the start.
			if !f.deadEnds[r.number()] && depth == 0 {
				continue
			}
			// The result can only be the order to unwind, which is passed on.
			ahead := *r
			if ahead.accept(loadSP) && ahead.byte() == opBrIf && ahead.number() == loopLabel()+1 && canUnwind {
				at, *r = r.rest, ahead
				cut(0, 0)
				s.pieces = append(s.pieces, piece{code: []byte{opReturn}})
				fallsThrough = fallsThrough && depth > 0
			}
		case opReturn, opUnreachable:
			fallsThrough = fallsThrough && depth > 0
		case opBr, opBrIf:
			if label := r.number(); canUnwind && label == loopLabel()+1 {
				cut(op, unwind)
				if i+1 < len(f.segments) {
					f.segments[i+1].resumes = true
				}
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
	pc := ahead.constant()
	if !ahead.accept(setPC) || ahead.byte() != opBr || ahead.number() != label || !ahead.accept(after) || ahead.failed {
		return 0, false
	}
	*r = ahead
	return f.segmentAt[min(pc, len(f.segmentAt)-1)], true
}

func skipLocals(r *reader) {
	for groups := r.number(); groups > 0 && !r.failed; groups-- {
		r.number() // so many locals
		r.byte()   // of this type
	}
}

// neverReturns reports whether a function can end only by a trap or by unwinding, as one that panics does.
// Go leaves a function in no other way than by return, or by reaching its end.
func neverReturns(body []byte) bool {
	r := reader{rest: body}
	skipLocals(&r)
	for len(r.rest) > 0 && r.rest[0] != opReturn {
		if string(r.rest) == plainEnding || string(r.rest) == unwindEnding {
			return true
		}
		skipInstruction(&r)
	}
	return false
}

// skipInstruction passes over any instruction that Go emits.
func skipInstruction(r *reader) {
	switch op := r.byte(); op {
	case opUnreachable, opEnd, opReturn:
	case opBlock, opLoop, opIf, opBr, opBrIf, getPC[0], setPC[0]:
		r.number()
	case opBrTable:
		for labels := r.number(); labels >= 0 && !r.failed; labels-- {
			r.number()
		}
	default:
		skipOperands(r, op)
	}
}

// skipOperands passes over an instruction that neither branches nor touches PC_B.
func skipOperands(r *reader, op byte) {
	switch {
	case op == opNop, op == opElse, op == 0x1a, op == 0x1b, 0x45 <= op && op <= 0xc4: // drop, select, arithmetic
	case 0x20 <= op && op <= 0x22: // locals
		if r.number() == 0 {
			r.fail()
		}
	case op == opCall, op == 0x23, op == 0x24, op == 0x3f, op == 0x40: // call, globals, memory size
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
