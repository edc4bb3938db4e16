package check

import (
	"math"
	"slices"
	"sort"

	"github.com/paulmach/orb"

	"example.com/schoolrun/solver/model"
)

// groupRides gathers the rides that have a key, in the order of each group's first ride.
func groupRides[K comparable](rides []ride, keyOf func(*ride) (K, bool)) (groups [][]*ride) {
	groupOf := make(map[K]int, len(rides))
	for i := range rides {
		key, ok := keyOf(&rides[i])
		if !ok {
			continue
		}
		g, known := groupOf[key]
		if !known {
			g, groups = len(groups), append(groups, nil)
			groupOf[key] = g
		}
		groups[g] = append(groups[g], &rides[i])
	}
	return groups
}

func (r *ride) home() orb.Point { return r.who.HomeIn(r.journey.period()) }

// checkSiblings keeps the pupils of one home and school on one bus at one stop.
func (t *trial) checkSiblings() {
	type family struct {
		home         orb.Point
		school, stop string
		journey      journey
	}
	families := groupRides(t.rides, func(r *ride) (family, bool) {
		// The riders of a fixed stop are strangers who have the stop for an address.
		stop := t.stops[r.ownStop()]
		return family{r.home(), r.who.School, r.ownStop(), r.journey}, stop == nil || stop.At != r.who.Home
	})
	for _, rides := range families {
		first := rides[0]
		apart := slices.IndexFunc(rides, func(r *ride) bool {
			return r.who != first.who && (r.run != first.run || t.town.apartM(r.stop.At, first.stop.At) > onStreetM)
		})
		if apart >= 0 && !anyKeptApart(rides) && t.fitOneBus(rides) {
			t.fault("fault_siblings_split", rides[apart].site, model.Values{"other": first.pupil})
		}
	}
}

func anyKeptApart(rides []*ride) bool {
	return slices.ContainsFunc(rides, func(r *ride) bool {
		return slices.ContainsFunc(rides, func(other *ride) bool { return slices.Contains(r.who.ApartFrom, other.pupil) })
	})
}

func (t *trial) fitOneBus(rides []*ride) bool {
	j := t.Judge
	return slices.ContainsFunc(j.district.Buses, func(bus model.Bus) bool {
		var l load
		for _, r := range rides {
			j.addTo(&l, &bus, r.who, 1)
			l.aide = l.aide || r.who.NeedsAide
		}
		_, reserved := j.reservedArea(rides[0].stop, &bus)
		return !reserved && !t.isOut(bus.ID) && chairShortage(l, &bus).by <= 0 && j.seatShortage(l, &bus).by <= 0 && (!l.aide || j.mayHaveAide(&bus))
	})
}

// checkChosenStops applies the rules on the size and spacing of the stops that pupils
// walk to. It looks at each school's morning and afternoon separately.
func (t *trial) checkChosenStops() {
	if t.rules.MaxPupilsPerStop <= 0 && t.rules.MinStopSpacingM <= 0 {
		return
	}
	stops := groupRides(t.rides, func(r *ride) (directTrip, bool) {
		return t.tripOf(r), r.walked && onEarth(r.stop.At)
	})
	for _, rides := range stops {
		// Siblings stay together even if they alone are too many.
		if most := t.rules.MaxPupilsPerStop; most > 0 && len(rides) > most &&
			slices.ContainsFunc(rides, func(r *ride) bool { return r.home() != rides[0].home() }) {
			t.fault("fault_stop_crowded", site{run: rides[0].run, seq: rides[0].seq}, model.Values{
				"pupils": len(rides), "limit": most, "journey": rides[0].journey.name(),
			})
		}
	}
	t.checkSpacing(stops)
}

func (t *trial) checkSpacing(stops [][]*ride) {
	northM := func(rides []*ride) float64 { return imag(t.town.metres(rides[0].stop.At)) }
	sort.SliceStable(stops, func(i, j int) bool { return northM(stops[i]) < northM(stops[j]) })
	leastM := t.rules.MinStopSpacingM - roundingM
	for i, here := range stops {
		for _, there := range stops[i+1:] {
			if northM(there)-northM(here) >= leastM {
				break
			}
			a, b := here[0], there[0]
			if a.journey != b.journey || a.who.School != b.who.School {
				continue
			}
			if metres := t.town.apartM(a.stop.At, b.stop.At); metres > onStreetM && metres < leastM {
				t.fault("fault_stops_too_close", site{run: a.run, seq: a.seq}, model.Values{
					"other": label(b.stop.Name, b.stop.Place), "metres": math.Round(metres), "limit": t.rules.MinStopSpacingM, "journey": a.journey.name(),
				})
				break
			}
		}
	}
}
