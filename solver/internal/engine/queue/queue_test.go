package queue

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestItemsComeOutByRisingKey(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var q Queue[int64]
		var held []int64
		for _, key := range rapid.SliceOf(rapid.Int64Range(-5, 20)).Draw(t, "keys") {
			if key >= 0 || len(held) == 0 {
				q.Push(key, -key)
				held = append(held, key)
				slices.Sort(held)
			} else if got, item := q.Pop(); got == held[0] && item == -got {
				held = held[1:]
			} else {
				t.Fatalf("got %d with %d from %v", got, item, held)
			}
		}
		if q.Len() != len(held) {
			t.Fatalf("%d items, want %d", q.Len(), len(held))
		}
	})
}
