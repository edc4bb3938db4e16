package santos

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"example.com/schoolrun/solver/internal/classic"
	"example.com/schoolrun/solver/internal/engine/search"
)

const (
	// The proof by stops takes so many spots. Each side of a street may be a stop of its own, and so may either side.
	mostSpots = 14
	mostStops = 30
	// Its tables have an entry for each vehicle and set of districts. It makes do with so few if they would be too large.
	mostDistrictSets = 1 << 14
	fewestDistricts  = 9
)

// stop is the sites that are the same in all respects. As many routes may call there, each once.
type stop struct {
	*search.Site
	sites []int32
	// rivals are the stops that may not be used together with it.
	rivals   set
	at       orb.Point
	district int
}

// cohort is the riders who are the same in all respects.
type cohort struct {
	*search.Rider
	riders []int32
	// reach is of stops, and districts has theirs.
	reach, districts set
	// options are by stop.
	options []search.Option
}

func (c *cohort) count() int64 { return int64(len(c.riders)) }

// roll is a problem told by stops and cohorts.
type roll struct {
	*search.Problem
	stops   []stop
	cohorts []cohort
	// districts are the sets of stops that the master does not tell apart. Where stops are few, each is one.
	districts []set
}

func (s set) has(item int) bool { return s>>item&1 != 0 }

func (s set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for left := s; left != 0 && yield(int(left.first())); {
			left &= left - 1
		}
	}
}

// newRoll gives nil if there are more stops than the most.
func newRoll(p *classic.Problem) *roll {
	r, users := &roll{Problem: withClock(p.Problem)}, usersOf(p.Problem)
	for site := range p.Sites {
		if at := slices.IndexFunc(r.stops, func(s stop) bool { return areTwins(r.Problem, users, int(s.sites[0]), site) }); at != none {
			r.stops[at].sites = append(r.stops[at].sites, int32(site))
		} else if len(users[site]) > 0 {
			r.stops = append(r.stops, stop{Site: &r.Sites[site], sites: []int32{int32(site)}, at: p.Points[p.Sites[site].Ways[0]]})
		}
		if len(r.stops) > mostStops {
			return nil
		}
	}
	alone := make([]cohort, len(p.Riders))
	for rider := range alone {
		alone[rider] = cohort{Rider: &r.Riders[rider], options: make([]search.Option, len(r.stops))}
	}
	for index, s := range r.stops {
		for _, u := range users[s.sites[0]] {
			alone[u.rider].reach, alone[u.rider].options[index] = alone[u.rider].reach|1<<index, u.Option
		}
		for other, rival := range r.stops {
			if s.Place > 0 && slices.Contains(p.Places[s.Place-1].Rivals, rival.Place-1) {
				r.stops[index].rivals |= 1 << other
			}
		}
	}
	cohortOf := map[string]int{}
	for rider, c := range alone {
		likeness := fmt.Sprint(c.Heads, c.Seats, c.Chairs, c.ServiceTime, c.LoadingTime, c.Outbound, c.Class, c.reach, c.options)
		at, known := cohortOf[likeness]
		if !known {
			at, cohortOf[likeness], r.cohorts = len(r.cohorts), len(r.cohorts), append(r.cohorts, c)
		}
		r.cohorts[at].riders = append(r.cohorts[at].riders, int32(rider))
	}
	return r
}

// divide joins the nearest stops, the least used first, until there are no more than so many districts.
func (r *roll) divide(most int) *roll {
	users := make([]float64, len(r.stops))
	for s := range r.stops {
		r.districts = append(r.districts, 1<<s)
		for _, c := range r.cohorts {
			if c.reach.has(s) {
				users[s] += float64(c.count()*int64(c.Heads)) / float64(c.reach.size())
			}
		}
	}
	for len(r.districts) > most {
		var pair [2]int
		var least []float64
		for i := range r.districts {
			for j := range i {
				rank := make([]float64, 2)
				for a := range r.districts[i].all() {
					for b := range r.districts[j].all() {
						rank[0], rank[1] = max(rank[0], planar.DistanceSquared(r.stops[a].at, r.stops[b].at)), max(rank[1], min(users[a], users[b]))
					}
				}
				if least == nil || slices.Compare(rank, least) < 0 {
					pair, least = [2]int{j, i}, rank
				}
			}
		}
		r.districts[pair[0]] |= r.districts[pair[1]]
		r.districts = slices.Delete(r.districts, pair[1], pair[1]+1)
	}
	for d, stops := range r.districts {
		for s := range stops.all() {
			r.stops[s].district = d
		}
	}
	for i := range r.cohorts {
		r.cohorts[i].districts = r.districtsOf(r.cohorts[i].reach)
	}
	return r
}

// mostDistricts is how many the tables have room for.
func (r *roll) mostDistricts() int {
	return bits.Len(uint(mostDistrictSets/max(1, len(r.Vehicles)))) - 1
}

func (r *roll) allDistricts() set { return 1<<len(r.districts) - 1 }

func (r *roll) districtsOf(stops set) (districts set) {
	for s := range stops.all() {
		districts |= 1 << r.stops[s].district
	}
	return districts
}

func (r *roll) stopsOf(districts set) (stops set) {
	for d := range districts.all() {
		stops |= r.districts[d]
	}
	return stops
}

// sureStops gives the stops that are districts on their own.
func (r *roll) sureStops(districts set) (stops set) {
	for d := range districts.all() {
		if r.districts[d].size() == 1 {
			stops |= r.districts[d]
		}
	}
	return stops
}

// mostCalls is how many routes may call in a district.
func (r *roll) mostCalls(district int) (calls int) {
	for s := range r.districts[district].all() {
		calls += len(r.stops[s].sites)
	}
	return calls
}

// ruledOut gives the districts in which no route can call if one calls in each of these.
func (r *roll) ruledOut(districts set) set {
	return r.allDistricts() &^ r.districtsOf(r.stopsOf(r.allDistricts())&^r.rivalsOf(r.sureStops(districts)))
}

// rivalsOf gives the stops that some of these rule out.
func (r *roll) rivalsOf(stops set) (rivals set) {
	for s := range stops.all() {
		rivals |= r.stops[s].rivals
	}
	return rivals
}

func (r *roll) hasFewSpots() bool {
	spots := map[orb.Point]bool{}
	for i := 0; r != nil && i < len(r.stops); i++ {
		spots[r.stops[i].at] = true
	}
	return r != nil && len(spots) <= mostSpots
}

func (r *roll) isProvable() bool {
	return r.hasFewSpots() && !r.goesBothWays() && r.mostDistricts() >= min(len(r.stops), fewestDistricts)
}

func (r *roll) goesBothWays() bool {
	return slices.ContainsFunc(r.cohorts, func(c cohort) bool { return c.Outbound != r.cohorts[0].Outbound })
}
