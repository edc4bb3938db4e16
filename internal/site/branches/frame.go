package branches

// Go addresses much of a function's frame as "wrap(extend(SP) + offset)", in 64 bits.
const (
	frameAddressHead = getSP + "\xad\x42" // i64.extend_i32_u; i64.const
	frameAddressTail = "\x7c\xa7"         // i64.add; i32.wrap_i64
)

// foldFrameOffsets moves the offset of each such address into the load or store that uses it, or else adds it in
// 32 bits. That leaves the browser fewer values to keep in registers. A frame never lies across the end of memory.
func foldFrameOffsets(out, code []byte) []byte {
	r := reader{rest: code}
	for len(r.rest) > 0 {
		at := r.rest
		if r.accept(string(rune(opNop))) { // Go marks inlined calls with these
			continue
		}
		offset, found := acceptFrameAddress(&r)
		if !found {
			skipInstruction(&r)
			out = append(out, r.since(at)...)
			continue
		}
		out = append(out, getSP...)
		ahead := r
		if !seekAccess(&ahead) {
			out = append(appendConstant(out, offset), opI32Add)
			continue
		}
		out = foldFrameOffsets(out, ahead.since(r.rest))
		op, alignment := ahead.byte(), ahead.byte()
		out = appendNumber(append(out, op, alignment), offset+ahead.number())
		r = ahead
	}
	return out
}

func acceptFrameAddress(r *reader) (offset int, found bool) {
	ahead := *r
	if !ahead.accept(frameAddressHead) {
		return 0, false
	}
	if offset = ahead.constant(); ahead.failed || !ahead.accept(frameAddressTail) {
		return 0, false
	}
	*r = ahead
	return offset, true
}

// seekAccess advances to the load or store that takes the top of the stack as its address, if plain arithmetic leads there.
func seekAccess(r *reader) bool {
	for above := 0; len(r.rest) > 0; skipInstruction(r) {
		op := r.rest[0]
		switch isLoad, isStore := 0x28 <= op && op <= 0x35, 0x36 <= op && op <= 0x3e; {
		case isLoad && above == 0, isStore && above == 1:
			return true
		case op == 0x20, op == 0x23, opI32Const <= op && op <= 0x44: // variables and constants
			above++
		case (isLoad || op == 0x50 || 0xa7 <= op && op <= 0xc4) && above >= 1: // i64.eqz, conversions
		case (0x51 <= op && op <= 0x66 || 0x7c <= op && op <= 0x8a) && above >= 2: // comparisons, i64 arithmetic
			above--
		default:
			return false
		}
	}
	return false
}
