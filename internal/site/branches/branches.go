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
// block, or back to the head of a loop. Every segment clears PC_B, so it is set only on the way to
// a segment where a goroutine resumes, or which a jump reaches from outside its loop. Each loop
// tests PC_B at its head, and has a table of its own for when it is set. Every value of PC_B thus
// leads where it did, and nothing is assumed about where the runtime resumes.
//
// A function of any other shape is left as it is.
package branches

import (
	"bytes"
	"encoding/binary"
)

const (
	moduleHeader = "\x00asm\x01\x00\x00\x00"
	codeSection  = 10
)

// Rewrite gives a module that behaves as the given one does. What it cannot read it gives back
// unchanged. It must come before wasm-opt, which alters the shape that it looks for.
func Rewrite(module []byte) []byte {
	r := reader{rest: module}
	if !r.accept(moduleHeader) {
		return module
	}
	out := []byte(moduleHeader)
	for len(r.rest) > 0 {
		id, section := r.byte(), r.take(r.number())
		if id == codeSection {
			section = rewriteCode(section)
		}
		out = appendSized(append(out, id), section)
	}
	if r.failed {
		return module
	}
	return out
}

func rewriteCode(section []byte) []byte {
	r := reader{rest: section}
	count := r.number()
	out := appendNumber(make([]byte, 0, len(section)), count)
	for ; count > 0 && !r.failed; count-- {
		body := r.take(r.number())
		if f, ok := parse(body); ok {
			body = f.write()
		}
		out = appendSized(out, body)
	}
	if r.failed || len(r.rest) > 0 {
		return section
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

// accept consumes the code if it comes next.
func (r *reader) accept(code string) (found bool) {
	r.rest, found = bytes.CutPrefix(r.rest, []byte(code))
	return found
}

// since gives what was consumed since the reader had that much left.
func (r *reader) since(earlier []byte) []byte { return earlier[:len(earlier)-len(r.rest)] }
