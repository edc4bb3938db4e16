//go:build core

package solver

// handoutsRequests keeps the libraries for spreadsheets and XML out of the core module.
func (s *Session) handoutsRequests() map[string]handler { return nil }
