package days

// moment is a time on a usual day, and on the slow day.
type moment struct{ usual, slow int32 }

var dawn, never = moment{-Never, -Never}, moment{Never, Never}

func (m moment) isAfter(other moment) bool { return m.usual > other.usual || m.slow > other.slow }

// passage is the way to a run: its time, unless the bus has rested, and its delay on the slow day.
type passage struct{ time, delay int32 }

// start gives the earliest that a run starts, on a bus that is free at a moment.
func (one *run) start(free moment, way passage) moment {
	usual := max(one.Earliest, free.usual+way.time)
	// No choice of bus mends a delay on the way that the run could not bear even at its earliest.
	return moment{usual, max(usual+min(way.delay, one.SlowLatest-one.Earliest), free.slow+way.time+way.delay)}
}

// free gives when a bus is free, if it starts a run at a moment.
func (one *run) free(start moment) moment {
	return moment{start.usual + one.Duration + one.Layover, start.slow + one.Duration + one.Overrun}
}

// latestFor gives the latest start of a run that leaves the bus free by a moment.
func (one *run) latestFor(due moment) moment {
	return moment{min(one.Latest, due.usual-one.Duration-one.Layover), min(one.SlowLatest, due.slow-one.Duration-one.Overrun)}
}

// dueFor gives when a bus must be free, to start a run by a moment.
func (one *run) dueFor(latest moment, way passage) moment {
	return moment{min(latest.usual, latest.slow-min(way.delay, one.SlowLatest-one.Earliest)) - way.time, latest.slow - way.time - way.delay}
}
