package classic

import "example.com/schoolrun/solver/internal/engine/postman"

// Streets is the graph of a problem whose sites are streets. Such a problem has one table, rider i
// is served at site i, all service is counted in the legs, and the only rules are seats, MaxDuration
// and pools.
type Streets struct {
	// The first links are the sites, in order, and only they are required. A point is a loop.
	postman.Problem
	// Ends has the vertices at which each table node begins and ends.
	Ends [][2]int32
}
