package flow

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The most items that can be placed is the least cut: some bins' room, and the items that reach another.
func TestAssignmentMeetsTheLeastCut(t *testing.T) {
	const items, bins = 12, 5
	var a Assignment
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		a.Reset(items, bins)
		rooms, reaches := make([]int, bins), make([]int, items)
		for bin := range int32(bins) {
			rooms[bin] = random.IntN(5)
			a.Widen(bin, int32(rooms[bin]))
			for item := range int32(items) {
				if random.IntN(3) == 0 {
					reaches[item] |= 1 << bin
					a.Link(item, bin)
				}
			}
		}
		placed, leastCut, left := 0, items, slices.Clone(rooms)
		for item := range int32(items) {
			a.Place(item, 1)
		}
		for item := range int32(items) {
			if bin := a.Bin(item); bin >= 0 {
				if placed, left[bin] = placed+1, left[bin]-1; left[bin] < 0 || reaches[item]&(1<<bin) == 0 {
					t.Fatalf("seed %d: item %d may not be in bin %d", seed, item, bin)
				}
			}
		}
		for side := range 1 << bins {
			cut := 0
			for bin, room := range rooms {
				cut += room * (side >> bin & 1)
			}
			for _, reach := range reaches {
				cut += min(1, reach&^side)
			}
			leastCut = min(leastCut, cut)
		}
		if placed != leastCut {
			t.Errorf("seed %d: placed %d, want %d", seed, placed, leastCut)
		}
	}
}
