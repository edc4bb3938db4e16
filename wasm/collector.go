//go:build js && wasm

package main

import (
	"runtime"
	"runtime/debug"
)

// WebAssembly memory never shrinks, so the peak is what counts. A small input can afford to collect garbage
// seldom. A city's heap may only grow by about spareBytes between collections.
const (
	leastPercent, mostPercent = 20, 200
	spareBytes                = 64 << 20
	// softLimitBytes holds within one long request, during which nothing sets the pace.
	softLimitBytes = 640 << 20
)

// collector paces Go's garbage collector.
type collector struct{ percent uint64 }

func newCollector() *collector {
	debug.SetGCPercent(mostPercent)
	debug.SetMemoryLimit(softLimitBytes)
	return &collector{mostPercent}
}

func (c *collector) pace() {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	liveBytes := stats.NextGC * 100 / (100 + c.percent)
	c.percent = min(max(100*spareBytes/liveBytes, leastPercent), mostPercent)
	debug.SetGCPercent(int(c.percent))
}
