package streets

import (
	"encoding/binary"
	"slices"
)

// PackedTable is a square table in a fraction of its memory, with nothing lost. Each node is like the nearest node
// before it. Drives between two like pairs mostly share their middle, so that an entry follows from the other three,
// but for rounding. Only what is left over is kept: mostly one byte for the metres, seconds and burden together.
type PackedTable struct {
	like       []int32
	leftOver   []byte
	hasBurdens bool
}

// A byte below wide has metres and seconds that are within slight of 0, and no burden. After wide they follow as
// varints, and after wideWithBurden all three do.
const (
	slight         = 7
	wide           = 16 * (2*slight + 1)
	wideWithBurden = wide + 1
)

// entry is a table's values in one place, or their difference between two.
type entry struct{ metres, seconds, burden int32 }

func (c entry) plus(d entry) entry {
	return entry{c.metres + d.metres, c.seconds + d.seconds, c.burden + d.burden}
}

func (c entry) minus(d entry) entry {
	return entry{c.metres - d.metres, c.seconds - d.seconds, c.burden - d.burden}
}

func (t *Table) entry(at int) entry {
	c := entry{metres: t.Metres[at], seconds: t.Seconds[at]}
	if t.Burdens != nil {
		c.burden = int32(t.Burdens[at])
	}
	return c
}

// Pack packs a table of the drives among so many positions.
func (t *Table) Pack(nodes int) PackedTable {
	p := PackedTable{like: make([]int32, nodes), hasBurdens: t.Burdens != nil}
	for node := 1; node < nodes; node++ {
		earlier := t.Metres[node*nodes:][:node]
		p.like[node] = int32(slices.Index(earlier, slices.Min(earlier)))
	}
	// rise is how much each entry of a row exceeds that of the like row.
	bytes, rise := make([]byte, 0, 3*nodes*nodes), make([]entry, nodes)
	for row, likeRow := range p.like {
		rise[0] = entry{}
		for column, likeColumn := range p.like {
			here := t.entry(row*nodes + column)
			if row > 0 {
				here = here.minus(t.entry(int(likeRow)*nodes + column))
			}
			switch rest := here.minus(rise[likeColumn]); {
			case rest.burden != 0:
				bytes = appendVarints(append(bytes, wideWithBurden), rest.metres, rest.seconds, rest.burden)
			case max(rest.metres, -rest.metres, rest.seconds, -rest.seconds) > slight:
				bytes = appendVarints(append(bytes, wide), rest.metres, rest.seconds)
			default:
				bytes = append(bytes, byte((rest.metres+slight)<<4|(rest.seconds+slight)))
			}
			rise[column] = here
		}
	}
	p.leftOver = slices.Clone(bytes)
	return p
}

func appendVarints(bytes []byte, values ...int32) []byte {
	for _, value := range values {
		bytes = binary.AppendVarint(bytes, int64(value))
	}
	return bytes
}

// Unpack gives the table that was packed.
func (p *PackedTable) Unpack() Table {
	nodes := len(p.like)
	t := Table{Metres: make([]int32, nodes*nodes), Seconds: make([]int32, nodes*nodes)}
	if p.hasBurdens {
		t.Burdens = make([]uint8, nodes*nodes)
	}
	bytes, rise := p.leftOver, make([]entry, nodes)
	varint := func() int32 {
		value, size := binary.Varint(bytes)
		bytes = bytes[size:]
		return int32(value)
	}
	for row, likeRow := range p.like {
		rise[0] = entry{}
		for column, likeColumn := range p.like {
			var rest entry
			code := bytes[0]
			if bytes = bytes[1:]; code < wide {
				rest.metres, rest.seconds = int32(code>>4)-slight, int32(code&15)-slight
			} else if rest.metres, rest.seconds = varint(), varint(); code == wideWithBurden {
				rest.burden = varint()
			}
			rise[column] = rest.plus(rise[likeColumn])
			// The first row is like itself, which is still zero.
			here, at := rise[column].plus(t.entry(int(likeRow)*nodes+column)), row*nodes+column
			if t.Metres[at], t.Seconds[at] = here.metres, here.seconds; p.hasBurdens {
				t.Burdens[at] = uint8(here.burden)
			}
		}
	}
	return t
}
