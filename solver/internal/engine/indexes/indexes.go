// Package indexes works on things that are numbered from 0: it lists them, so that they can be
// sorted without being moved, and joins them into groups.
package indexes

// Of lists the indexes of so many things, in order.
func Of[I int | int32](count int) []I {
	all := make([]I, count)
	for i := range all {
		all[i] = I(i)
	}
	return all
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
