// Package search is the routing engine: string removal and greedy reinsertion under annealing
// (Christiaens and Vanden Berghe 2020), over an abstract problem that knows nothing of schools or
// maps. Riders are served at one of several sites, a site is passed in one of several ways, and
// vehicles of several types drive from site to site. The engine serves as many riders as it can,
// then at least cost. A problem pays only for the rules that it uses.
//
// All quantities are integers in units that the caller chooses, so a seed and a number of
// iterations give the same solution on every platform.
package search

import "slices"

// Unlimited is a limit that never binds. Times that matter must stay well below it.
const Unlimited = 1 << 29

// Barred is the lag that keeps a class of rider off a vehicle.
const Barred = Unlimited + 1

// Problem is a routing problem. The engine does not change it.
type Problem struct {
	// Nodes is the side of every table.
	Nodes int
	// Tables has more than one entry if some vehicles may not drive where others do.
	Tables []Table
	// Symmetric promises that a stretch of sites is as long in reverse. Where a site has two ways,
	// each must then be the reverse of the other.
	Symmetric bool
	Sites     []Site
	Places    []Place
	Riders    []Rider
	Vehicles  []Vehicle
	// Pools holds how many routes the vehicles of each pool may drive between them.
	Pools []int
	// RideCost is paid for each head for each unit of time that it is aboard beyond its option's DirectTime.
	RideCost int64
	// RotatesAbsent makes a rider dearer to leave out the longer it has been. The hard ones then get seats, and
	// the easy ones, who are likelier to fit elsewhere, take their turn outside.
	RotatesAbsent bool
	// GrowsRoutes makes a start from nothing build one compact route after another. It is for problems with no dump.
	// Those with one type of vehicle and no rule but seats always start so.
	GrowsRoutes bool
	// Dump, if not nil, is where a vehicle may empty itself along the way, as often as it needs to.
	// Its ways may be several dumps. A route's last unloading is not a call: it belongs in the legs
	// to the vehicle's End. With a dump, rider i is served at site i alone, and the only rules are
	// seats, MaxDuration and pools.
	Dump *Site
	// Neighbours, if not nil, is shared with earlier problems that have the same distances.
	Neighbours *Neighbours
}

// DumpSite is the Site of a call at the dump.
const DumpSite = -1

// Table holds travel between nodes, row by row. Without Time, seats are the only limit that is
// looked at: times, chairs, classes and directions of travel need it.
type Table struct {
	Distance, Time []int32
}

// Site is somewhere that at most one route calls at. Where two routes may call at one spot, the
// caller gives two sites with the same ways.
type Site struct {
	// Ways are the nodes by which the site can be passed.
	Ways        []int32
	ServiceTime int32
	// Cost is paid for calling there. It needs a table with times.
	Cost int64
	// Place is 1 + an index into Places, or 0 for a site with no such limits.
	Place int32
}

// Place holds the limits that several sites share.
type Place struct {
	// MaxHeads does not bind one rider who is alone there.
	MaxHeads int32
	// Rivals are the indexes of the places that may not be used together with this one.
	Rivals []int32
}

// Rider is a load that travels whole: a customer, a pupil, or pupils who stay together.
type Rider struct {
	Options []Option
	// Heads weighs the rider when not all can be served, and for RideCost. It is at least 1.
	Heads         int32
	Seats, Chairs int32
	ServiceTime   int32
	// DayLoad is taken besides Seats and Chairs, for the whole route.
	DayLoad DayLoad
	// LoadingTime is spent before the route starts. It counts against MaxDuration, MaxLoaded and deadlines, but is no part of a ride.
	LoadingTime int32
	// UnloadingTime is spent after the route ends. It counts only against margins and the mirror.
	UnloadingTime int32
	// Outbound riders go from the start of the route to their site, the others from their site
	// to its end.
	Outbound bool
	// Class indexes Vehicle.Lags.
	Class int32
	// Steepness, over SteepnessScale, is paid for the square of the time aboard beyond the option's DirectTime.
	Steepness int32
	// Deadline, if not 0, is the earliest time of day at which an inbound rider's site may be reached, or the
	// latest for an outbound rider's.
	Deadline int32
	// AwayCost is paid on a vehicle whose Home is not the rider's.
	Home     int32
	AwayCost int64
	// Rank, if not 0, keeps the riders who are on their home vehicle in rising order.
	Rank int16
	// Marks keep riders off each other's routes. They are made by Apart.
	Marks uint32
}

// SteepnessScale lets Steepness be a fraction of a unit of cost.
const SteepnessScale = 1 << steepnessBits

// Apart gives the marks of two riders who may not share a route. Pairs are numbered from 0. There are
// only so many marks, and pairs that share one also keep apart from each other.
func Apart(pair int) (one, other uint32) { return 1 << (pair % markPairs), 1 << (pair%markPairs + 16) }

// Option is a site at which a rider may be served.
type Option struct {
	Site int32
	// MaxRide limits the time from leaving the boarding site to reaching the alighting one.
	MaxRide int32
	// DirectTime, if not 0, is set against the ride with its lag.
	DirectTime int32
	Cost       int64
}

// Vehicle is a type of vehicle, with the nodes at which its route starts and ends.
type Vehicle struct {
	Start, End  int32
	Table, Pool int32
	Seats       int32
	// Each chair aboard takes one of Chairs, and SeatsPerChair of Seats.
	Chairs, SeatsPerChair             int32
	MaxDuration                       int32
	FixedCost, DistanceCost, TimeCost int64
	// Lags gives for each class of rider the time spent aboard beyond the route's ends, or Barred.
	// Nil means no lag for any class.
	Lags []int32
	Home int32
	// For riders' deadlines: the latest time of day at which the route may end, and the earliest at which it may start.
	EndsAt, StartsAt int32
	// MaxLoaded, if not 0, limits the time from reaching an inbound rider's site to the end, and from the start to
	// reaching an outbound rider's.
	MaxLoaded int32
	// A route keeps Margins. It pays for falling short of Wishes, and of Mirror.
	Margins, Wishes *Margins
	Mirror          *Mirror
}

// Solution is a set of routes that breaks no rule.
type Solution struct {
	Routes []Route `json:"routes"`
	// UnservedHeads counts the heads on no route. Fewer is better, whatever the cost.
	UnservedHeads int64 `json:"unserved_heads"`
	Cost          int64 `json:"cost"`
}

// Route is the calls of one vehicle, in order.
type Route struct {
	Vehicle int32  `json:"vehicle"`
	Calls   []Call `json:"calls"`
}

// Call is a route's visit to a site, by one of the site's ways.
type Call struct {
	Site   int32   `json:"site"`
	Node   int32   `json:"node"`
	Riders []int32 `json:"riders"`
}

// Beats reports whether s is strictly better than other. Any solution beats nil.
func (s *Solution) Beats(other *Solution) bool {
	return other == nil || score{s.UnservedHeads, s.Cost}.beats(score{other.UnservedHeads, other.Cost})
}

type score struct{ unservedHeads, cost int64 }

func (a score) beats(b score) bool {
	return a.unservedHeads < b.unservedHeads || a.unservedHeads == b.unservedHeads && a.cost < b.cost
}

// traits say which rules a problem uses, and so which work the engine may skip.
type traits struct {
	clocked   bool // time counts
	timed     bool // routes are judged by segments, not by sums of seats, distance and time
	unloading bool // there is a dump
	choice    bool // rider i is not simply served at site i
	multiway  bool // some site has several ways
	bothWays  bool // inbound and outbound riders may share a route
	arcs      bool // neither timed nor choice, with several ways or a dump: the sites are streets, most of them end to end
	plain     bool // none of these, and one symmetric table
	rehearsed bool // plain, with one type of vehicle
}

func traitsOf(p *Problem) traits {
	t := traits{clocked: p.Tables[0].Time != nil, unloading: p.Dump != nil, choice: len(p.Riders) != len(p.Sites) || len(p.Places) > 0}
	for i := range p.Riders {
		rider := &p.Riders[i]
		t.choice = t.choice || len(rider.Options) != 1 || rider.Options[0].Site != int32(i)
		t.bothWays = t.bothWays || rider.Outbound != p.Riders[0].Outbound
		t.timed = t.timed || t.choice || rider.Chairs > 0 || rider.DayLoad > 0 || rider.LoadingTime > 0 || rider.Options[0].MaxRide < Unlimited ||
			rider.Steepness > 0 || rider.Deadline > 0 || rider.AwayCost > 0 || rider.Rank > 0 || rider.Marks > 0
	}
	for i := range p.Vehicles {
		t.timed = t.timed || p.Vehicles[i].Lags != nil || p.Vehicles[i].MaxLoaded > 0 ||
			p.Vehicles[i].Margins != nil || p.Vehicles[i].Wishes != nil || p.Vehicles[i].Mirror != nil
	}
	t.timed = t.timed || slices.ContainsFunc(p.Sites, func(site Site) bool { return site.Cost > 0 })
	t.timed = t.clocked && (t.timed || t.choice || t.bothWays || p.RideCost > 0)
	t.multiway = t.unloading && len(p.Dump.Ways) > 1
	for i := range p.Sites {
		t.multiway = t.multiway || len(p.Sites[i].Ways) > 1
	}
	t.arcs = !t.timed && !t.choice && (t.multiway || t.unloading)
	t.plain = !t.clocked && !t.unloading && !t.choice && !t.multiway && p.Symmetric && len(p.Tables) == 1
	t.rehearsed = t.plain && len(p.Vehicles) == 1 && p.Vehicles[0].DistanceCost > 0
	return t
}
