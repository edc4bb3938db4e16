package timetable

import (
	"slices"

	"example.com/schoolrun/solver/model"
)

// linkedTrips are two trips, by id, that one vehicle must run in turn.
type linkedTrips struct {
	from, to string
	at       model.Source
}

// isLinking reports whether a row of transfers.txt keeps the vehicle. The passengers stay aboard for type 4,
// and must get off and on again for type 5.
func isLinking(t *table) bool {
	return t.text("transfer_type") == "4" || t.text("transfer_type") == "5"
}

func (f *feed) readTransfers(found *findings) {
	var alighting []linkedTrips
	// Nothing else in the file matters here, so its flaws are no bar.
	flaws := &findings{}
	for t := f.open(flaws, "transfers.txt", anyRows); t.next() && len(f.links)+len(alighting) < mostKeptRows; {
		switch link := (linkedTrips{t.text("from_trip_id"), t.text("to_trip_id"), t.at}); {
		case !isLinking(t):
		case t.text("transfer_type") == "4":
			f.links = append(f.links, link)
		default:
			alighting = append(alighting, link)
		}
	}
	// Where two links clash the first is kept, which should be one with passengers aboard.
	f.links = append(f.links, alighting...)
	for _, flaw := range flaws.list {
		found.warn(flaw.Source, flaw.Code, flaw.Values)
	}
}

// link sets the trips' Next. departures has the day's trips, in order of time, for every id that is known.
// A link that no block can keep is left out, with one warning for each reason.
func (c *combiner) link(links []linkedTrips, departures map[string][]int) {
	follows, made := make([]bool, len(c.Trips)), map[[2]string]bool{}
	var reasons []string
	unkept := map[string][]linkedTrips{}
	for _, link := range links {
		from, knowsFrom := departures[link.from]
		to, knowsTo := departures[link.to]
		reason := ""
		switch pair := [2]string{link.from, link.to}; {
		case !knowsFrom || !knowsTo:
			reason = "link_trip_unknown"
		case from == nil || to == nil || made[pair]:
			// A trip may go on as different ones on different dates.
		case c.Trips[from[0]].Vehicle != c.Trips[to[0]].Vehicle:
			reason = "link_other_vehicle"
		default:
			reason, made[pair] = c.pairOff(from, to, follows), true
		}
		if reason != "" {
			if unkept[reason] = append(unkept[reason], link); len(unkept[reason]) == 1 {
				reasons = append(reasons, reason)
			}
		}
	}
	for _, reason := range reasons {
		first := unkept[reason][0]
		c.warn(first.at, reason, model.Values{"before": first.from, "trip": first.to, "count": len(unkept[reason])})
	}
	if count := len(slices.DeleteFunc(follows, func(is bool) bool { return !is })); count > 0 {
		c.note("timetable_links_kept", model.Values{"count": count})
	}
}

// pairOff links each departure of the second trip to the last arrival of the first since the departure before.
// Only trips that run by frequency have several. If it links none, it says why.
func (c *combiner) pairOff(from, to []int, follows []bool) (reason string) {
	reason = "link_out_of_order"
	arrived := 0
	for _, second := range to {
		earlier := arrived
		for arrived < len(from) && c.precedes(from[arrived], second) {
			arrived++
		}
		if arrived == earlier {
			continue
		}
		if first := &c.Trips[from[arrived-1]]; first.Next == "" && !follows[second] {
			first.Next, follows[second], reason = c.Trips[second].ID, true, ""
		} else if reason != "" {
			reason = "link_branches"
		}
	}
	return reason
}

// precedes takes trips of no length at one moment in the order of the file, so that links form no ring.
func (c *combiner) precedes(first, second int) bool {
	a, b := &c.Trips[first], &c.Trips[second]
	return a.Arrive <= b.Depart && (a.Depart < b.Arrive || first < second)
}

// linkFeedTrips applies transfers.txt.
func (c *combiner) linkFeedTrips() {
	departures := map[string][]int{}
	for _, trip := range c.feed.trips {
		departures[trip.id] = nil
	}
	for index, origin := range c.origins {
		departures[origin.id] = append(departures[origin.id], index)
	}
	c.link(c.feed.links, departures)
}
