//go:build core

package solver

import "example.com/schoolrun/solver/internal/requests"

func (s *Session) fullRequests() map[string]requests.Handler { return nil }
