package segments

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

const customSection = "\x00\x03\x02hi"

func moduleWith(section []byte) []byte {
	return slices.Concat([]byte(moduleHeader+customSection), binary.AppendUvarint([]byte{dataSection}, uint64(len(section))), section, []byte(customSection))
}

func TestJoinsNearSegmentsAndKeepsFarOnesApart(t *testing.T) {
	given := moduleWith([]byte("\x03" + "\x00\x41\x80\x20\x0b\x01c" + "\x00\x41\xc0\x00\x0b\x01a" + "\x00\x41\xc3\x00\x0b\x01b"))
	given = slices.Insert(given, len(moduleHeader), countSection, 1, 3)
	want := moduleWith([]byte("\x02" + "\x00\x41\xc0\x00\x0b\x04a\x00\x00b" + "\x00\x41\x80\x20\x0b\x01c"))
	if got := Pack(given); !bytes.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMemoryIsFilledAsBefore(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var memory []byte
		for _, zeros := range rapid.SliceOfN(rapid.IntRange(0, 3*shortestGap), 1, 60).Draw(t, "gaps") {
			memory = append(append(memory, make([]byte, zeros)...), byte(zeros)|1)
		}
		if got := load(write(memory)); !bytes.Equal(got, memory) {
			t.Errorf("got %v, want %v", got, memory)
		}
	})
}

func TestEachFunctionKeepsItsFirstBucket(t *testing.T) {
	memory, want := make([]byte, 5*320), make([]byte, 5*320)
	for bucket := range 5 * 16 {
		memory[20*bucket], want[320*(bucket/16)] = byte(bucket/16), byte(bucket/16)
	}
	const next = "what follows the table"
	memory = append(memory, next...)
	if blankUnreadBuckets(memory); !bytes.Equal(memory, append(want, next...)) {
		t.Errorf("got %v", memory)
	}
}

func TestLeavesAloneWhatItCannotRead(t *testing.T) {
	whole := moduleWith([]byte("\x01\x00\x41\x05\x0b\x01a"))
	for name, module := range map[string][]byte{
		"no module": []byte("solver"),
		"cut short": whole[:len(whole)-len(customSection)-1],
		"passive":   moduleWith([]byte("\x01\x01\x01a")),
	} {
		if got := Pack(module); !bytes.Equal(got, module) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
