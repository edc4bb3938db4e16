// Package promises has only tests. They hold what a release has made public, its Go declarations,
// flags and requests, against the lists in testdata. A line may be added to a list, and none removed.
package promises
