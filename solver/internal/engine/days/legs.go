package days

type leg struct{ distance, time int32 }

// legCache remembers the answers of Config.Travel. It is a hash table of its own because a Go map
// would take most of the search's time in wasm.
type legCache struct {
	travel  func(kind, from, to int32) (distance, time int32)
	entries []legEntry
	filled  int
}

type legEntry struct {
	// kindPlusOne is 0 in an empty entry.
	kindPlusOne, from, to int32
	leg
}

// mostLegEntries bounds the table at 40 MB. When that is full, it starts again.
const mostLegEntries = 1 << 21

func newLegCache(config Config) legCache {
	return legCache{travel: config.Travel, entries: make([]legEntry, 64)}
}

func (c *legCache) between(kind, from, to int32) leg {
	entry := c.find(kind+1, from, to)
	if entry.kindPlusOne != 0 {
		return entry.leg
	}
	distance, time := c.travel(kind, from, to)
	found := leg{distance, min(time, Impossible)}
	*entry = legEntry{kind + 1, from, to, found}
	if c.filled++; 2*c.filled > len(c.entries) {
		c.makeRoom()
	}
	return found
}

func (c *legCache) find(kindPlusOne, from, to int32) *legEntry {
	hash := (uint64(from)<<32 + uint64(to)<<6 + uint64(kindPlusOne)) * 0x9E3779B97F4A7C15
	for at := int(hash >> 40); ; at++ {
		entry := &c.entries[at&(len(c.entries)-1)]
		if entry.kindPlusOne == 0 || entry.from == from && entry.to == to && entry.kindPlusOne == kindPlusOne {
			return entry
		}
	}
}

func (c *legCache) makeRoom() {
	old := c.entries
	if len(old) >= mostLegEntries {
		clear(old)
		c.filled = 0
		return
	}
	c.entries = make([]legEntry, 2*len(old))
	for _, entry := range old {
		if entry.kindPlusOne != 0 {
			*c.find(entry.kindPlusOne, entry.from, entry.to) = entry
		}
	}
}
