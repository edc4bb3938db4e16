// Package indexes works on things that are numbered from 0: it lists them, so that they can be
// sorted without being moved, and joins them into groups.
package indexes

import "sort"

// Of lists the indexes of so many things, in order.
func Of[I int | int32](count int) []I {
	all := make([]I, count)
	for i := range all {
		all[i] = I(i)
	}
	return all
}

// SortStable gives the order of slices.SortStableFunc, a little more slowly. That function is compiled
// anew for each type of item, at 2 kB of the first download each time, so the core module keeps it for hot loops.
func SortStable[T any](items []T, compare func(a, b T) int) {
	sort.SliceStable(items, func(i, j int) bool { return compare(items[i], items[j]) < 0 })
}

// Groups is a union-find forest.
type Groups []int32

// NewGroups puts each of so many things in a group of its own.
func NewGroups(count int) Groups { return Of[int32](count) }

// Find gives the member that stands for a thing's group.
func (g Groups) Find(i int32) int32 {
	for g[i] != i {
		g[i] = g[g[i]]
		i = g[i]
	}
	return i
}

// Join puts the group of a into that of b.
func (g Groups) Join(a, b int32) { g[g.Find(a)] = g.Find(b) }
