// Package branches speeds up a WebAssembly module compiled by Go by making its jumps direct.
//
// WebAssembly has no goto, and a goroutine must be able to resume in the middle of a function.
// Go solves both at once (see cmd/internal/obj/wasm): it cuts a function into segments and puts
// a table at its head, indexed by the parameter PC_B.
//
//	loop
//	  block block ... block
//	    local.get PC_B; br_table
//	  end; segment 0
//	  end; segment 1 ...
//	end
//
// Every jump is "i32.const pc; local.set PC_B; br loop". That costs an indirect branch, and hides
// the real loops from the browser's compiler, which then allocates registers badly.
//
// Rewrite sorts the segments into nested loops, so that a jump is one br: forward to the end of a
// block, or back to the head of a loop. PC_B is set only on the way to a segment where a goroutine
// resumes, or which a jump reaches from outside its loop. A loop that holds such a segment tests
// PC_B at its head, and has a table of its own for when it is set.
//
// Go's output also has many paths that are never taken: from the table to every segment, and on
// from each call that panics. A browser must keep variables alive along them all, which makes its
// optimiser slow. Rewrite removes them. Should the runtime ever resume at a place that is not
// expected here, the module traps.
//
// A function of any other shape is left as it is.
package branches

import (
	"bytes"
	"encoding/binary"
)

const (
	moduleHeader  = "\x00asm\x01\x00\x00\x00"
	importSection = 2
	codeSection   = 10
)

// Rewrite gives a module that behaves as the given one does. What it cannot read it gives back
// unchanged. It must come before wasm-opt, which alters the shape that it looks for.
func Rewrite(module []byte) []byte {
	r := reader{rest: module}
	if !r.accept(moduleHeader) {
		return module
	}
	out := []byte(moduleHeader)
	imports := 0
	for len(r.rest) > 0 {
		id, section := r.byte(), r.take(r.number())
		switch id {
		case importSection:
			// Go imports nothing but functions. They are numbered before the module's own.
			imports = (&reader{rest: section}).number()
		case codeSection:
			section = rewriteCode(section, imports)
		}
		out = appendSized(append(out, id), section)
	}
	if r.failed {
		return module
	}
	return out
}

func rewriteCode(section []byte, imports int) []byte {
	r := reader{rest: section}
	var bodies [][]byte
	deadEnds := map[int]bool{}
	for count := r.number(); len(bodies) < count && !r.failed; {
		body := r.take(r.number())
		deadEnds[imports+len(bodies)] = neverReturns(body)
		bodies = append(bodies, body)
	}
	if r.failed || len(r.rest) > 0 {
		return section
	}
	out := appendNumber(make([]byte, 0, len(section)), len(bodies))
	for _, body := range bodies {
		if f, ok := parse(body, deadEnds); ok {
			body = f.write()
		}
		out = appendSized(out, body)
	}
	return out
}

func appendNumber(out []byte, n int) []byte { return binary.AppendUvarint(out, uint64(n)) }

func appendSized(out, content []byte) []byte {
	return append(appendNumber(out, len(content)), content...)
}

// reader consumes bytes. After a failure it is empty and gives zeros.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) fail() { r.rest, r.failed = nil, true }

func (r *reader) take(n int) (taken []byte) {
	if n < 0 || n > len(r.rest) {
		r.fail()
		return nil
	}
	taken, r.rest = r.rest[:n], r.rest[n:]
	return taken
}

func (r *reader) byte() byte {
	if taken := r.take(1); taken != nil {
		return taken[0]
	}
	return 0
}

// number reads an unsigned LEB128 number.
func (r *reader) number() int {
	n, size := binary.Uvarint(r.rest)
	if size <= 0 || n >= 1<<31 {
		r.fail()
		return 0
	}
	r.rest = r.rest[size:]
	return int(n)
}

// constant reads a signed LEB128 number, and fails if it is negative.
func (r *reader) constant() int {
	digits := r.rest
	n := r.number()
	if !r.failed && digits[len(r.since(digits))-1]&0x40 != 0 {
		r.fail()
	}
	return n
}

// accept consumes the code if it comes next.
func (r *reader) accept(code string) (found bool) {
	r.rest, found = bytes.CutPrefix(r.rest, []byte(code))
	return found
}

// since gives what was consumed since the reader had that much left.
func (r *reader) since(earlier []byte) []byte { return earlier[:len(earlier)-len(r.rest)] }
