// Package instance reads the benchmark files of the vehicle routing literature, and writes, reads
// and verifies their solutions. Verification works in floating point from the file's own numbers,
// and shares no arithmetic with the search.
package instance

import (
	"math"

	"github.com/paulmach/orb"
)

// Kind says which rules an instance is solved under.
type Kind string

// The kinds of instance.
const (
	// Capacitated visits every node but the depots once, with a fleet that may be mixed, at least cost.
	Capacitated Kind = "capacitated"
	// StopSelection (Schittekat et al. 2013) also chooses the stops, and a stop for each pupil.
	StopSelection Kind = "stop_selection"
	// ManySchools (Park, Tae and Kim 2012) chains runs to several schools on the fewest buses.
	ManySchools Kind = "many_schools"
	// ArcRouting serves the links and vertices of a network, perhaps unloading along the way.
	ArcRouting Kind = "arc_routing"
)

// Metric says how distances follow from coordinates.
type Metric int

// The metrics of TSPLIB (Reinelt 1991).
const (
	Euclidean Metric = iota
	Manhattan
	Maximum
	// Ceiling is Euclidean, rounded up.
	Ceiling
	// PseudoEuclidean is TSPLIB's ATT.
	PseudoEuclidean
	// Geographic is TSPLIB's GEO: whole kilometres. Nodes hold longitude and latitude in degrees.
	Geographic
)

// The fixed rules of ManySchools instances, whose coordinates are in feet.
const (
	ParkFeetPerS = 88.0 / 3
	ParkUnloadS  = 154.4

	parkSeats     = 66
	parkStopS     = 19
	parkBoardingS = 2.6
)

// Instance is one benchmark problem.
type Instance struct {
	Name string
	Kind Kind
	// Nodes are depots and customers; or the school, then the stops (StopSelection); or the stops
	// alone (ManySchools); or the vertices of Network.
	Nodes []Node
	// Depots indexes Nodes. ManySchools has none.
	Depots []int
	Fleet  []VehicleType
	Metric Metric
	// Rounded says that each distance is rounded to the nearest integer.
	Rounded bool
	// Matrix, if not nil, holds the distances row by row. Coordinates then serve only for drawing.
	Matrix []float64

	// Pupils and MaxWalk belong to StopSelection. Boarding, if not nil, has each pupil's time, in units of distance.
	Boarding []float64
	Pupils   []orb.Point
	MaxWalk  float64

	// Schools and MaxRideS belong to ManySchools.
	Schools  []School
	MaxRideS float64
	// Network belongs to ArcRouting.
	Network *Network
}

// Node is a place that a vehicle may visit.
type Node struct {
	At     orb.Point
	Demand int
	// Service is the time spent here: in units of distance, or in seconds for ManySchools.
	Service float64
	// School indexes Instance.Schools, and ID is the stop's name in the file, for ManySchools. A vertex has an ID too.
	School int
	ID     string
}

// VehicleType is a number of like vehicles at one depot.
type VehicleType struct {
	// Depot indexes Instance.Nodes. It is -1 for ManySchools.
	Depot int
	// Count is 0 for no limit.
	Count    int
	Capacity int
	// A route costs FixedCost plus UnitCost times its length. MaxDuration limits its length plus
	// service, and is 0 for no limit.
	FixedCost, UnitCost, MaxDuration float64
}

// School is where the runs of a ManySchools instance end, unloaded by BellS after midnight.
type School struct {
	At    orb.Point
	BellS float64
}

// Solution answers an Instance.
type Solution struct {
	Routes []Route
	// StopOf is each pupil's node, for StopSelection.
	StopOf []int
	// Buses lists each bus's routes in working order, for ManySchools.
	Buses [][]int
}

// Route is one vehicle's trip.
type Route struct {
	// Type indexes Instance.Fleet.
	Type int
	// Nodes leaves out the depot.
	Nodes []int
}

// Distance is the length of the way from node a to node b.
func (in *Instance) Distance(a, b int) float64 {
	var length float64
	switch {
	case a == b:
		return 0
	case in.Network != nil:
		length = float64(in.Network.DistancesFrom(a)[b])
	case in.Matrix != nil:
		length = in.Matrix[a*len(in.Nodes)+b]
	default:
		length = in.Metric.Between(in.Nodes[a].At, in.Nodes[b].At)
	}
	if in.Rounded {
		return math.Floor(length + 0.5)
	}
	return length
}

// Reaches says whether a pupil of a StopSelection instance may walk to a node.
func (in *Instance) Reaches(pupil, node int) bool {
	return node != in.Depots[0] && Euclidean.Between(in.Pupils[pupil], in.Nodes[node].At) <= in.MaxWalk+1e-9
}

// Between is the distance from a to b.
func (m Metric) Between(a, b orb.Point) float64 {
	dx, dy := math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1])
	// The conversions forbid a fused multiply-add, which would differ between processors.
	squared := float64(dx*dx) + float64(dy*dy)
	switch m {
	case Manhattan:
		return dx + dy
	case Maximum:
		return max(dx, dy)
	case Ceiling:
		return math.Ceil(math.Sqrt(squared))
	case PseudoEuclidean:
		return math.Ceil(math.Sqrt(squared / 10))
	case Geographic:
		return geographicKm(a, b)
	default:
		return math.Sqrt(squared)
	}
}

// geographicKm uses TSPLIB's own short value of pi, on which the published costs depend.
func geographicKm(a, b orb.Point) float64 {
	const radiusKm, radians = 6378.388, 3.141592 / 180
	q1 := math.Cos((a[0] - b[0]) * radians)
	q2 := math.Cos((a[1] - b[1]) * radians)
	q3 := math.Cos((a[1] + b[1]) * radians)
	cosine := 0.5 * (float64((1+q1)*q2) - float64((1-q1)*q3))
	return math.Floor(float64(radiusKm*math.Acos(max(-1, min(1, cosine)))) + 1)
}
