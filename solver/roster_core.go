//go:build core

package solver

// rosterRequests keeps the library for spreadsheets out of the core module.
func rosterRequests() map[string]handler { return nil }
