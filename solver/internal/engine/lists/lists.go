// Package lists has the operations on slices that the standard library lacks.
package lists

import "slices"

// OrEmpty keeps null out of JSON, where readers expect a list.
func OrEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// With appends an item, unless the list has it.
func With[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
