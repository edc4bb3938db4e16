// Package queue is a priority queue of plain values. Unlike container/heap, it neither allocates for
// each entry nor calls through an interface, which matters in WebAssembly.
package queue

// entry has the item first, because an empty last field would be padded.
type entry[T any] struct {
	item T
	key  int64
}

// Queue gives out its items by rising key. The zero value is empty.
type Queue[T any] struct{ entries []entry[T] }

// Len counts the items.
func (q *Queue[T]) Len() int { return len(q.entries) }

// Clear empties the queue, and keeps its memory.
func (q *Queue[T]) Clear() { q.entries = q.entries[:0] }

// Push adds an item.
func (q *Queue[T]) Push(key int64, item T) {
	q.entries = append(q.entries, entry[T]{})
	at := len(q.entries) - 1
	for ; at > 0 && q.entries[(at-1)/2].key > key; at = (at - 1) / 2 {
		q.entries[at] = q.entries[(at-1)/2]
	}
	q.entries[at] = entry[T]{item, key}
}

// Pop removes an item of least key. The queue must not be empty.
func (q *Queue[T]) Pop() (key int64, item T) {
	entries, size := q.entries, len(q.entries)-1
	least, last, at := entries[0], entries[size], 0
	for child := 1; child < size; at, child = child, 2*child+1 {
		if child+1 < size && entries[child+1].key < entries[child].key {
			child++
		}
		if entries[child].key >= last.key {
			break
		}
		entries[at] = entries[child]
	}
	entries[at], q.entries = last, entries[:size]
	return least.key, least.item
}
