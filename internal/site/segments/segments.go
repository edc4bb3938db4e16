// Package segments shrinks the data of a WebAssembly module compiled by Go.
//
// Go's linker leaves out every run of eight zeros, and so makes up to 100,000 segments. Their
// addresses compress far worse than the zeros did, and each costs time whenever a worker starts.
// [Pack] cuts only at long runs. It first blanks what is never read of the largest table.
package segments

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
)

const (
	moduleHeader = "\x00asm\x01\x00\x00\x00"
	dataSection  = 11
	countSection = 12
	// An active segment is this, its address, the end of that expression, and its bytes with their length.
	segmentStart, expressionEnd = "\x00\x41", 0x0b
	// shortestGap is the fewest zeros that are left out.
	shortestGap = 128
)

// Pack gives a module that behaves as the given one does. What it cannot read it gives back unchanged.
func Pack(module []byte) []byte {
	before, section, after := cutSection(module, dataSection)
	memory := load(section)
	if memory == nil {
		return module
	}
	// Only instructions that Go never uses need the count of segments, but wasm-opt may write it.
	if head, count, tail := cutSection(before, countSection); count != nil {
		before = slices.Concat(head, tail)
	}
	blankUnreadBuckets(memory)
	section = write(memory)
	return slices.Concat(before, binary.AppendUvarint([]byte{dataSection}, uint64(len(section))), section, after)
}

func cutSection(module []byte, id byte) (before, section, after []byte) {
	rest, isModule := bytes.CutPrefix(module, []byte(moduleHeader))
	for isModule && len(rest) > 0 {
		if section, after, isModule = cutSized(rest[1:]); rest[0] == id {
			return module[:len(module)-len(rest)], section, after
		}
		rest = after
	}
	return nil, nil, nil
}

func cutSized(data []byte) (content, rest []byte, ok bool) {
	size, used := binary.Uvarint(data)
	if used <= 0 || size > uint64(len(data)-used) {
		return nil, nil, false
	}
	return data[used:][:size], data[used:][size:], true
}

// load gives the memory as the segments fill it, or nil unless they are all active.
func load(section []byte) (memory []byte) {
	_, used := binary.Uvarint(section)
	for rest := section[max(used, 0):]; len(rest) > 0; {
		tail, isActive := bytes.CutPrefix(rest, []byte(segmentStart))
		address, used := binary.Uvarint(tail)
		if !isActive || used <= 0 || address > math.MaxInt32 || !bytes.HasPrefix(tail[used:], []byte{expressionEnd}) {
			return nil
		}
		content, after, ok := cutSized(tail[used+1:])
		if !ok {
			return nil
		}
		memory = append(memory, make([]byte, max(0, int(address)+len(content)-len(memory)))...)
		copy(memory[address:], content)
		rest = after
	}
	return memory
}

// blankUnreadBuckets thins out the table in which runtime.findfunc looks up a function. The linker
// gives each function 16 buckets with its index, of which WebAssembly reads only the first. A blank
// one would be right too, as it only says where a search forwards begins.
func blankUnreadBuckets(memory []byte) {
	const bucketBytes, bucketsPerFunction = 20, 16
	bucketsOf := func(function uint32) []byte {
		bucket := make([]byte, bucketBytes)
		binary.LittleEndian.PutUint32(bucket, function)
		return bytes.Repeat(bucket, bucketsPerFunction)
	}
	at := bytes.Index(memory, slices.Concat(bucketsOf(1), bucketsOf(2), bucketsOf(3)))
	for function := uint32(1); at >= 0 && bytes.HasPrefix(memory[at:], bucketsOf(function)); function++ {
		clear(memory[at+bucketBytes : at+bucketsPerFunction*bucketBytes])
		at += bucketsPerFunction * bucketBytes
	}
}

func write(memory []byte) []byte {
	var segments []byte
	count, gap := 0, make([]byte, shortestGap)
	for rest := bytes.TrimLeft(memory, "\x00"); len(rest) > 0; count++ {
		content, after, _ := bytes.Cut(rest, gap)
		segments = append(appendAddress(append(segments, segmentStart...), len(memory)-len(rest)), expressionEnd)
		segments = append(binary.AppendUvarint(segments, uint64(len(content))), content...)
		rest = bytes.TrimLeft(after, "\x00")
	}
	return append(binary.AppendUvarint(nil, uint64(count)), segments...)
}

// appendAddress writes a signed number, whose last byte must leave the sign's bit clear.
func appendAddress(out []byte, address int) []byte {
	for ; address >= 0x40; address >>= 7 {
		out = append(out, byte(address)|0x80)
	}
	return append(out, byte(address))
}
