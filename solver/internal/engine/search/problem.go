// Package search is the routing engine: string removal and greedy reinsertion under annealing
// (Christiaens and Vanden Berghe 2020), over an abstract problem that knows nothing of schools or
// maps. Riders are served at one of several sites, a site is passed in one of several ways, and
// vehicles of several types drive from site to site. The engine serves as many riders as it can,
// then at least cost. A problem pays only for the rules that it uses.
//
// All quantities are integers in units that the caller chooses, so a seed and a number of
// iterations give the same solution on every platform.
package search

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
	// RideCost is paid for each head aboard for each unit of time.
	RideCost int64
	// Dump, if not nil, is where a vehicle may empty itself along the way, as often as it needs to.
	// Its ways may be several dumps. A route's last unloading is not a call: it belongs in the legs
	// to the vehicle's End. With a dump, rider i is served at site i alone, and the only rules are
	// seats, MaxDuration and pools.
	Dump *Site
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
	// LoadingTime is spent before the route starts. It counts against MaxDuration alone.
	LoadingTime int32
	// Outbound riders go from the start of the route to their site, the others from their site
	// to its end.
	Outbound bool
	// Class indexes Vehicle.Lags.
	Class int32
}

// Option is a site at which a rider may be served.
type Option struct {
	Site int32
	// MaxRide limits the time from leaving the boarding site to reaching the alighting one.
	MaxRide int32
	Cost    int64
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
}

func traitsOf(p *Problem) traits {
	t := traits{clocked: p.Tables[0].Time != nil, unloading: p.Dump != nil, choice: len(p.Riders) != len(p.Sites) || len(p.Places) > 0}
	for i := range p.Riders {
		rider := &p.Riders[i]
		t.choice = t.choice || len(rider.Options) != 1 || rider.Options[0].Site != int32(i)
		t.bothWays = t.bothWays || rider.Outbound != p.Riders[0].Outbound
		t.timed = t.timed || t.choice || rider.Chairs > 0 || rider.LoadingTime > 0 || rider.Options[0].MaxRide < Unlimited
	}
	for i := range p.Vehicles {
		t.timed = t.timed || p.Vehicles[i].Lags != nil
	}
	t.timed = t.clocked && (t.timed || t.choice || t.bothWays || p.RideCost > 0)
	t.multiway = t.unloading && len(p.Dump.Ways) > 1
	for i := range p.Sites {
		t.multiway = t.multiway || len(p.Sites[i].Ways) > 1
	}
	t.arcs = !t.timed && !t.choice && (t.multiway || t.unloading)
	t.plain = !t.clocked && !t.unloading && !t.choice && !t.multiway && p.Symmetric && len(p.Tables) == 1
	return t
}
